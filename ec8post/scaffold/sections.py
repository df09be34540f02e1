"""Members grouped into sections, with the sizes and bars that the model reveals."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import count

import numpy as np
import pandas as pd

from ec8post.model.kinds import Kind
from ec8post.model.schedule import is_wall_shaped
from ec8post.model.source import Table
from ec8post.reading.cells.cleaning import converted, factor, positions, texts
from ec8post.reading.geometry.geometry import Geometry
from ec8post.reading.schedule.fibres import Reinforcement, beam_faces, modelled_bars
from ec8post.scaffold.bars import ASSUMED_HOOP, Cells, Grades, bar_cells, grades_of
from ec8post.scaffold.sizes import Size, is_whole, size_from_stiffness
from ec8post.util.arrays import Bools, Floats, Ints, Texts
from ec8post.util.text import names, natural_key, quoted

_REVEALED = ("b", "h", "diameter", "area", "Iy", "Iz")
_CROSSWISE = [1, 0, 2, 3, 5, 4]
"""The same values, of a section that is turned by 90 degrees."""
_GROSS = (0.95, 1.02)
"""A mesh of fibres has a little less than the gross second moment."""
_BY_TAG = re.compile(r"(beam|column|brace)-s\d+")
"""The label of an OpenSees section that is known only by its tag."""
_STEEPEST_BEAM = math.radians(45.0)
_BENDING = 0.02
"""A sloping member works in bending if its largest moment is above this share of its axial force times its length."""


@dataclass(frozen=True)
class DraftSection:
    name: str
    kind: Kind
    pieces: Ints
    turned: Ints
    """Those of the pieces that need another 90 degrees for this size to fit them."""
    size: Size
    share: float | None
    """Where the size was worked out from stiffnesses, the least share of a gross second moment that they have."""
    renamed: bool
    """The name is not the one that its members had."""
    steel: Reinforcement | None = None
    """The model's own bars, if all the pieces have the same."""
    cells: Cells = field(default_factory=dict)
    """Those bars, as the schedule writes them."""

    @property
    def grades(self) -> Grades:
        return grades_of(self.steel) if self.steel else Grades()


def group_sections(frame: Geometry, tables: Mapping[str, Table]) -> list[DraftSection]:
    """Members share a section if they share its name and size, or without a name all that the model reveals.

    Unless the project has assigned them, members with other bars are parted, and like sections of other tags joined.
    """
    properties, assigned = tables.get("properties"), "assignments" in tables
    revealed = _revealed(frame, properties)
    steel = modelled_bars(frame, tables["fibres"]) if "fibres" in tables else {}
    labels = frame.pieces["section"].to_numpy(dtype=object)
    given = labels if assigned else _first_of_like(labels, revealed, steel)
    step = 25.4 if properties and _is_imperial(properties) else 25.0
    walls = frame.standing & ~frame.checked & ~_is_flanged(frame)
    as_modelled, variants = _sizes(revealed, frame.upright, step)
    wide = np.array([(size.b or 0) > (size.h or np.inf) for size, _ in as_modelled])[variants]
    walls |= frame.standing & frame.checked & np.array([_is_wall(size) for size, _ in as_modelled])[variants]
    # A wall's h is its length.
    across = _standing_across(revealed, given, frame.upright & (frame.checked | walls)) | (walls & wide)
    revealed = np.where(across[:, None], revealed[:, _CROSSWISE], revealed)
    steel = {piece: own.turned() if across[piece] else own for piece, own in steel.items()}
    sizes, variants = _sizes(revealed, frame.upright, step)

    groups: dict[tuple[Kind, str, Size, int, Reinforcement | None], list[int]] = {}
    for piece in np.flatnonzero(frame.checked | walls | _sloping_beams(frame, tables.get("forces"), revealed)).tolist():
        size = sizes[variants[piece]][0]
        kind = Kind.BEAM if not frame.upright[piece] else Kind.WALL if walls[piece] else Kind.COLUMN
        size = Size() if kind is not Kind.COLUMN and size.diameter else size
        # With neither a name nor a size, only the stiffnesses tell sections apart.
        variant = 0 if any(size) or given[piece] else variants[piece]
        groups.setdefault((kind, given[piece], size, variant, None if assigned else steel.get(piece)), []).append(piece)

    sections, taken, used = [], {name.casefold() for name in given}, set()
    for (kind, own, size, _, _), pieces in groups.items():
        name = own if own and (kind, own) not in used else _fresh_name(kind, own, taken)
        taken.add(name.casefold())
        used.add((kind, name))
        share = sizes[variants[pieces[0]]][1] if any(size) else None
        members = np.array(pieces)
        bars = steel.get(pieces[0]) if len({steel.get(piece) for piece in pieces}) == 1 else None
        cells = bar_cells(kind, size, bars) if bars and kind is not Kind.WALL else {}
        renamed = bool(np.any(labels[members] != name))
        sections.append(DraftSection(name, kind, members, members[across[members]], size, share, renamed, bars, cells))
    return sorted(sections, key=lambda section: (section.kind, natural_key(section.name)))


def usual_grades(sections: list[DraftSection]) -> Grades:
    """Those of the most members. If the model has a strength that no grade covers, that material is left open."""
    counts = Counter(section.grades for section in sections if section.steel for _ in section.pieces)
    commonest = counts.most_common(1)[0][0] if counts else Grades()
    return Grades(*(grade if all(own[k] for own in counts) else "" for k, grade in enumerate(commonest)))


def _first_of_like(labels: Texts, revealed: Floats, steel: Mapping[int, Reinforcement]) -> Texts:
    """Many scripts give each member a section tag of its own. Those that show the same take the first one's label."""
    first: dict[object, str] = {}
    joined = labels.copy()
    for piece, label in enumerate(labels.tolist()):
        if (by_tag := _BY_TAG.fullmatch(label)) and revealed[piece].any():
            joined[piece] = first.setdefault((by_tag[1], *revealed[piece], steel.get(piece)), label)
    return joined


def _sloping_beams(frame: Geometry, forces: Table | None, revealed: Floats) -> Bools:
    """Rafters and stair flights: too steep to be beams by themselves, but beams once beams.csv has their section."""
    gentle = np.abs(frame.span[:, 2]) <= math.sin(_STEEPEST_BEAM) * frame.length
    sloping: Bools = frame.used & gentle & ~frame.level & (frame.pieces["role"] != "wall").to_numpy(dtype=bool)
    if forces is None:
        pinned = (frame.pieces[["release_i", "release_j"]] == "yes").all(axis=1).to_numpy(dtype=bool)
        return sloping & ~pinned & (revealed[:, [1, 4]] > 0).any(axis=1)
    piece, largest = positions(forces.rows["member"], frame.member_ids), np.zeros((2, len(sloping) + 1))
    for row, name in zip(largest, ("My", "N"), strict=True):
        np.maximum.at(row, piece, np.abs(converted("forces", forces, name)))
    bending: Bools = largest[0, :-1] > _BENDING * largest[1, :-1] * frame.length
    return sloping & bending


def _fresh_name(kind: Kind, own: str, taken: set[str]) -> str:
    """B1 or C1 for a section without a name, and `own`_2 for a second size under one name."""
    candidates = (f"{own}_{k + 1}" if own else f"{kind[0].upper()}{k}" for k in count(1))
    return next(name for name in candidates if name.casefold() not in taken)


def _revealed(frame: Geometry, properties: Table | None) -> Floats:
    """(pieces, 6) in mm, and 0 where not known. Six digits are kept, so that round-off parts no members."""
    if properties is None:
        return np.zeros((len(frame.pieces), len(_REVEALED)))
    values = pd.DataFrame({name: converted("properties", properties, name) for name in _REVEALED})
    values = values.set_axis(texts(properties, "member")).groupby(level=0).first().reindex(frame.member_ids)
    return values.fillna(0.0).map(lambda value: float(f"{value:.6g}")).to_numpy(dtype=float)


def _standing_across(revealed: Floats, given: Texts, columns: Bools) -> Bools:
    """The columns that are wider than deep, where others of the same section stand the other way."""
    b, h, _, _, Iy, Iz = revealed.T
    wide = columns & np.where(b * h > 0, b > 1.001 * h, Iz > 1.01 * Iy)
    deep = {(given[k], *revealed[k]) for k in np.flatnonzero(columns & ~wide)}
    wide[wide] = [(given[k], *revealed[k, _CROSSWISE]) in deep for k in np.flatnonzero(wide)]
    across: Bools = wide
    return across


def _is_imperial(properties: Table) -> bool:
    return round(math.sqrt(factor("properties", properties, "area")), 6) in (25.4, 304.8)


def _is_flanged(frame: Geometry) -> Bools:
    return frame.standing & (frame.pieces["outline"] != "").to_numpy(dtype=bool)


def _sizes(revealed: Floats, upright: Bools, step: float) -> tuple[list[tuple[Size, float | None]], list[int]]:
    """The size of each distinct section with its share of the gross stiffness, and which of them each piece has."""
    distinct, of_piece = np.unique(np.column_stack([revealed, upright]), axis=0, return_inverse=True)
    sizes = [_size(values[:-1], step, upright=values[-1] > 0) for values in np.where(distinct > 0, distinct, np.nan)]
    return sizes, of_piece.ravel().tolist()


def _size(values: Floats, step: float, *, upright: bool) -> tuple[Size, float | None]:
    # The sides that a mesh of fibres gives are a little out, but their product is not.
    sides, whole = values[:2], np.round(values[:2] / step) * step
    if np.allclose(sides, whole, rtol=0.01) and np.isclose(sides.prod(), whole.prod(), rtol=1e-4):
        sides = whole
    b, h, diameter = (round(float(value), 1) if value > 0 else None for value in (*sides, values[2]))
    if b or h or diameter:
        return Size(diameter=diameter) if diameter else Size(b, h), None
    area, Iy, Iz = map(float, values[3:])
    return size_from_stiffness(area, Iy, Iz, step, upright=upright) or (Size(), None)


def _is_wall(size: Size) -> bool:
    return bool(size.b and size.h and is_wall_shaped(size.b, size.h))


def remarks_on(sections: list[DraftSection], frame: Geometry) -> Iterator[str]:
    if gross := [section.name for section in sections if section.share and _GROSS[0] < section.share < _GROSS[1]]:
        listed = ", ".join(map(quoted, gross))
        yield f"Confirm the sizes of {listed}: they follow from the model's A and I, taken as uncracked."
    if cracked := [f"{quoted(s.name)} ({s.share:.0%})" for s in sections if s.share and s.share <= _GROSS[0]]:
        listed = ", ".join(cracked)
        yield f"Confirm the sizes of {listed}: they follow from the model's A, with I cracked to that share."
    if stiff := [f"{quoted(s.name)} ({s.share:.0%})" for s in sections if s.share and s.share >= _GROSS[1]]:
        yield f"Confirm the sizes of {', '.join(stiff)}: they follow from the model's A, with I raised to that share."
    if blank := list(dict.fromkeys(section.name for section in sections if not is_whole(section.size))):
        yield f"The sizes of {names(blank)} are left blank: the model does not reveal them beyond doubt."
    if flat := [s.name for s in sections if s.kind is Kind.BEAM and (s.size.b or 0) > (s.size.h or np.inf)]:
        yield f"Beams of {names(flat)} are wider than deep. If they should not be, their axes are turned in the model."
    if walls := [section.name for section in sections if section.kind is Kind.WALL]:
        yield (
            f"The members of {names(walls)} are walls: b is the thickness, and h the length. A wall whose row you "
            "delete from walls.csv is listed as not checked."
        )
    if flanged := list(frame.member_ids[_is_flanged(frame)]):
        yield f"Walls {names(flanged)} are no plain rectangles. They get no row in walls.csv, and are not checked."
    sloping = frame.used & ~frame.level & ~frame.upright
    in_beams = np.isin(np.arange(len(sloping)), [k for s in sections if s.kind is Kind.BEAM for k in s.pieces])
    if rafters := list(frame.member_ids[sloping & in_beams]):
        yield f"Members {names(rafters)} slope by 20° to 45°, and bend. They are beams while beams.csv has their row."
    if braces := list(frame.member_ids[sloping & ~in_beams]):
        yield f"Members {names(braces)} are neither beams nor columns. They need no section, and are not checked."

    yield from _remarks_on_bars([section for section in sections if section.kind is not Kind.WALL])


def _remarks_on_bars(sections: list[DraftSection]) -> Iterator[str]:
    steel = {section.name: section.steel for section in sections if section.steel}
    if drafted := [section.name for section in sections if section.cells]:
        yield (
            f"Confirm the bars of {names(drafted)}: they are those of the model's fibres. Fibres show no hoops, so "
            f"the cover allows for hoops of {ASSUMED_HOOP:g} mm."
        )
    if odd := [name for name in steel if name not in drafted]:
        yield f"The bars of {names(odd)} are left blank: their fibres are lumped, or lie as no schedule row can say."
    beams = [section.name for section in sections if section.kind is Kind.BEAM and section.cells]
    if webbed := [name for name in beams if any(beam_faces(bars).web for bars in steel[name].layouts)]:
        yield f"The fibres of {names(webbed)} have bars between the faces too, for which beams.csv has no place."
    if strengths := sorted({(own.f_c, own.f_y) for own in steel.values() if own.f_c and own.f_y}):
        listed = names([f"{f_c:g} and {f_y:g} MPa" for f_c, f_y in strengths])
        yield (
            f"Confirm the grades: the fibres have strengths of {listed}, which were taken as characteristic. If they "
            "are mean or confined strengths, the grades are lower. The steel's class, B, is a guess."
        )

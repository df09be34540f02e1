"""Drafts of members.csv and the schedule: members grouped by section, with the sizes that the model reveals."""

import csv
import io
import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import count, groupby

import numpy as np
import pandas as pd

from ec8post.model.kinds import Kind
from ec8post.model.schedule import is_wall_shaped
from ec8post.model.source import Table
from ec8post.reading.cells.cleaning import converted, factor, texts
from ec8post.reading.geometry.geometry import Geometry
from ec8post.scaffold.sizes import Size, size_from_stiffness
from ec8post.util.arrays import Bools, Floats, Ints, Texts
from ec8post.util.text import names, natural_key, natural_sorted, quoted, spreadsheet_safe

_HEADERS = {
    Kind.BEAM: "section b h cover top_i bottom_i top_mid bottom_mid top_j bottom_j hoops_end hoops_mid end_length "
    "slab_h slab_steel slab_sides first_hoop lap_spacing",
    Kind.COLUMN: "section shape b h diameter cover bar corner_bar bars_b bars_h bars hoops_end hoops_mid legs_b legs_h "
    "end_length hoops_joint lap_spacing",
}
_REVEALED = ("b", "h", "diameter", "area", "Iy", "Iz")
_CROSSWISE = [1, 0, 2, 3, 5, 4]
"""The same values, of a section that is turned by 90 degrees."""
_NUMBERED = re.compile(r"([A-Za-z_]*)([1-9][0-9]{0,8})")
_LAST_MONTH = 12
_GROSS = 0.95
"""A mesh of fibres has a little less than the gross second moment."""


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


def group_sections(frame: Geometry, properties: Table | None) -> list[DraftSection]:
    """Members share a section if they share its name and size, or without a name all that the model reveals."""
    revealed = _revealed(frame, properties)
    given = frame.pieces["section"].to_numpy(dtype=object)
    across = _standing_across(revealed, given, frame.upright & frame.checked)
    revealed = np.where(across[:, None], revealed[:, _CROSSWISE], revealed)
    step = 25.4 if properties and _is_imperial(properties) else 25.0
    distinct, of_piece = np.unique(revealed, axis=0, return_inverse=True)
    sizes = [_size(values, step) for values in np.where(distinct > 0, distinct, np.nan)]
    variants = of_piece.ravel().tolist()

    groups: dict[tuple[Kind, str, Size, int], list[int]] = {}
    for piece in np.flatnonzero(frame.checked).tolist():
        size = sizes[variants[piece]][0]
        kind = Kind.BEAM if frame.level[piece] else Kind.WALL if _is_wall(size) else Kind.COLUMN
        size = Size() if kind is Kind.BEAM and size.diameter else size
        # With neither a name nor a size, only the stiffnesses tell sections apart.
        variant = 0 if any(size) or given[piece] else variants[piece]
        groups.setdefault((kind, given[piece], size, variant), []).append(piece)

    sections, taken, used = [], {name.casefold() for name in given}, set()
    for (kind, own, size, _), pieces in groups.items():
        name = own if own and (kind, own) not in used else _fresh_name(kind, own, taken)
        taken.add(name.casefold())
        used.add((kind, name))
        share = sizes[variants[pieces[0]]][1] if any(size) else None
        members = np.array(pieces)
        sections.append(DraftSection(name, kind, members, members[across[members]], size, share, renamed=name != own))
    return sorted(sections, key=lambda section: (section.kind, natural_key(section.name)))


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


def _size(values: Floats, step: float) -> tuple[Size, float | None]:
    # The sides that a mesh of fibres gives are a little out, but their product is not.
    sides, whole = values[:2], np.round(values[:2] / step) * step
    if np.allclose(sides, whole, rtol=0.01) and np.isclose(sides.prod(), whole.prod(), rtol=1e-4):
        sides = whole
    b, h, diameter = (round(float(value), 1) if value > 0 else None for value in (*sides, values[2]))
    if b or h or diameter:
        return Size(diameter=diameter) if diameter else Size(b, h), None
    area, Iy, Iz = map(float, values[3:])
    return size_from_stiffness(area, Iy, Iz, step) or (Size(), None)


def _is_wall(size: Size) -> bool:
    return bool(size.b and size.h and is_wall_shaped(size.b, size.h))


def remarks_on(sections: list[DraftSection], frame: Geometry) -> Iterator[str]:
    if gross := [section.name for section in sections if section.share and section.share > _GROSS]:
        listed = ", ".join(map(quoted, gross))
        yield f"Confirm the sizes of {listed}: they follow from the model's A and I, taken as uncracked."
    if cracked := [f"{quoted(s.name)} ({s.share:.0%})" for s in sections if s.share and s.share <= _GROSS]:
        listed = ", ".join(cracked)
        yield f"Confirm the sizes of {listed}: they follow from the model's A, with I cracked to that share."
    if blank := list(dict.fromkeys(section.name for section in sections if not any(section.size))):
        yield f"The sizes of {names(blank)} are left blank: the model does not reveal them beyond doubt."
    if flat := [s.name for s in sections if s.kind is Kind.BEAM and (s.size.b or 0) > (s.size.h or np.inf)]:
        yield f"Beams of {names(flat)} are wider than deep. If they should not be, their axes are turned in the model."
    if walls := [section.name for section in sections if section.kind is Kind.WALL]:
        yield f"Sections {names(walls)} have sides beyond 4:1. Their members are walls, which are not checked."
    if braces := list(frame.member_ids[frame.used & ~frame.level & ~frame.upright]):
        yield f"Members {names(braces)} are neither beams nor columns. They need no section, and are not checked."


def members_text(sections: list[DraftSection], frame: Geometry) -> str:
    # A frame that the adapter cut into pieces is assigned as the user knows it: whole.
    objects = texts(frame.members, "object")
    ids = np.where(objects != "", objects, texts(frame.members, "member"))
    known = {*ids, *frame.member_ids}
    angles, rows = frame.pieces["angle"].to_numpy(dtype=float), []
    for section in sections:
        by_angle = {"": set(ids[np.setdiff1d(section.pieces, section.turned)])}
        for piece in section.turned:
            by_angle.setdefault(f"{angles[piece] + 90:.10g}", set()).add(ids[piece])
        rows += [
            {
                "member": cell,
                "section": section.name,
                "angle": angle,
                "role": "wall" if section.kind is Kind.WALL else "",
            }
            for angle, members in sorted(by_angle.items())
            for cell in _in_ranges(members, known)
        ]
    return _csv(["member", "section", *["angle"] * any(row["angle"] for row in rows), "role"], rows)


def _in_ranges(ids: Iterable[str], known: set[str]) -> Iterator[str]:
    def run_of(item: tuple[int, str]) -> object:
        match = _NUMBERED.fullmatch(item[1])
        # A spreadsheet would make a date of a range such as 3-20.
        if not match or (not match[1] and int(match[2]) <= _LAST_MONTH):
            return item
        return match[1], int(match[2]) - item[0]

    for _, items in groupby(enumerate(natural_sorted(ids)), run_of):
        run = [name for _, name in items]
        whole = f"{run[0]}-{run[-1]}"
        yield from [whole] if len(run) > 2 and whole not in known else run


def schedule_text(sections: list[DraftSection], kind: Kind) -> str:
    own = [section for section in sections if section.kind == kind]
    headers = _HEADERS[kind].split()
    if not any(section.size.diameter for section in own):
        headers = [header for header in headers if header not in ("shape", "diameter", "bars")]
    rows = [
        {"section": section.name, "shape": "circle" if section.size.diameter else ""}
        | {name: f"{value:g}" for name, value in section.size._asdict().items() if value}
        for section in own
    ]
    return _csv(headers, rows)


def _csv(headers: list[str], rows: list[dict[str, str]]) -> str:
    text = io.StringIO()
    cells = ([spreadsheet_safe(row.get(header, "")) for header in headers] for row in rows)
    csv.writer(text, lineterminator="\n").writerows([headers, *cells])
    return text.getvalue()

"""The bars of the analysis model's own sections, and whether the schedule has the same steel."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from ec8post.model.schedule import BeamSection, ColumnSection, bar_area
from ec8post.model.source import Table
from ec8post.reading.cells.cleaning import converted, positions
from ec8post.reading.faults import Faults
from ec8post.reading.geometry.geometry import Geometry
from ec8post.sections.layouts import column_bars
from ec8post.util.text import names, natural_sorted, quoted

SAME = 0.05
"""Areas, lever arms and strengths within this share of each other agree."""
FACE_DEPTH = 100.0
"""mm: a beam's bars this close to its outermost ones, and in the outer half of their side, belong to that face."""


class Fibre(NamedTuple):
    """A bar, in mm and mm2 about the member's axes."""

    y: float
    z: float
    area: float


Layout = tuple[Fibre, ...]


class Reinforcement(NamedTuple):
    """A piece's bars at end i, in the middle and at end j, and its least strengths in MPa; 0 where not known."""

    layouts: tuple[Layout, Layout, Layout]
    f_y: float
    f_c: float

    def turned(self) -> "Reinforcement":
        """About axes that are turned by 90 degrees."""
        i, mid, j = (tuple(sorted(Fibre(bar.z, 0.0 - bar.y, bar.area) for bar in bars)) for bars in self.layouts)
        return self._replace(layouts=(i, mid, j))


class Faces(NamedTuple):
    top: Layout
    bottom: Layout
    web: Layout


def modelled_bars(frame: Geometry, fibres: Table) -> dict[int, Reinforcement]:
    """By piece, for those that have any. A bar without a position runs all along its piece."""
    digits = {"position": 2, "y": 1, "z": 1, "area": 1, "f_y": 1, "f_c": 1}
    rows = pd.DataFrame({name: converted("fibres", fibres, name) for name in digits}).round(digits) + 0.0
    piece = positions(fibres.rows["member"], frame.member_ids)
    # A source gives a column an angle from -44 to 46 degrees. Any other was assigned, and has turned its axes.
    turned = frame.upright & ((frame.pieces["angle"].to_numpy(dtype=float) + 44) % 180 >= 90)
    values, found = rows.to_numpy(), {}
    for k, own in rows.groupby(piece).indices.items():
        bars = values[own]
        at = np.round(2 * bars[:, 0])
        chosen = (bars[np.isnan(at) | (at == place), 1:4].tolist() for place in range(3))
        i, mid, j = (tuple(sorted(map(Fibre._make, layout))) for layout in chosen)
        f_y, f_c = np.nan_to_num(np.fmin.reduce(bars[:, 4:])).tolist()
        if (index := int(str(k))) >= 0:
            steel = Reinforcement((i, mid, j), f_y, f_c)
            found[index] = steel.turned() if turned[index] else steel
    return found


def beam_faces(bars: Layout) -> Faces:
    def face(side: int) -> Layout:
        reach = max((side * bar.z for bar in bars), default=0.0)
        return tuple(bar for bar in bars if side * bar.z > max(reach - FACE_DEPTH, reach / 2, 0.0))

    top, bottom = face(1), face(-1)
    return Faces(top, bottom, tuple(bar for bar in bars if bar not in top + bottom))


def area_of(bars: Layout) -> float:
    return sum(bar.area for bar in bars)


def compare_fibres(
    frame: Geometry,
    fibres: Table,
    beams: Mapping[str, BeamSection],
    columns: Mapping[str, ColumnSection],
    faults: Faults,
) -> None:
    """One warning for each section and way of differing. The schedule is what is checked, so none is an alert."""
    sections, alike = frame.pieces["section"].to_numpy(), defaultdict(list)
    for piece, steel in modelled_bars(frame, fibres).items():
        if frame.used[piece]:
            alike[sections[piece], bool(frame.upright[piece]), steel].append(frame.member_ids[piece])
    members: dict[tuple[str, str], list[str]] = defaultdict(list)
    for (name, upright, steel), ids in alike.items():
        section = columns.get(name) if upright else beams.get(name)
        for difference in dict.fromkeys(_differences(section, steel)) if section else ():
            members[name, difference] += ids
    faults.warnings += [
        f"Section {quoted(name)} differs from the fibres of {names(natural_sorted(ids))} in the analysis model: "
        f"{difference}. The schedule is what is checked."
        for (name, difference), ids in sorted(members.items())
    ]


def _differences(section: BeamSection | ColumnSection, steel: Reinforcement) -> Iterator[str]:
    if isinstance(section, BeamSection):
        yield from _beam_differences(section, steel.layouts)
    else:
        yield from (text for bars in steel.layouts if bars and (text := _column_difference(section, bars)))
    # A model often has mean strengths, which lie above the characteristic ones. Only a weaker model is at odds.
    for symbol, own, modelled in (("f_yk", section.steel.f_yk, steel.f_y), ("f_ck", section.concrete.f_ck, steel.f_c)):
        if 0 < modelled < (1 - SAME) * own:
            yield f"it has {symbol} = {own:g} MPa, and they have a strength of {modelled:g} MPa"


def _beam_differences(section: BeamSection, layouts: Sequence[Layout]) -> Iterator[str]:
    """A piece may lie anywhere along its beam, so it need only agree with one of the section's three places."""
    scheduled = [(top.area, bottom.area) for top, bottom in zip(section.top, section.bottom, strict=True)]
    for place, bars in enumerate(layouts):
        top, bottom, web = map(area_of, beam_faces(bars))
        if bars and not any(np.allclose((top, bottom), areas, rtol=SAME) for areas in scheduled):
            own_top, own_bottom = scheduled[place]
            yield (
                f"it has {own_top:.0f} mm2 at the top and {own_bottom:.0f} mm2 at the bottom, and they have "
                f"{top:.0f} and {bottom:.0f} mm2"
            )
        if web:
            yield f"they have {web:.0f} mm2 of bars between the faces, which would raise the moments of capacity design"


def _column_difference(section: ColumnSection, bars: Layout) -> str:
    scheduled = tuple(Fibre(bar.y, bar.z, bar_area(bar.diameter)) for bar in column_bars(section))
    if not np.isclose(area_of(bars), area_of(scheduled), rtol=SAME):
        return f"it has {area_of(scheduled):.0f} mm2 of bars, and they have {area_of(bars):.0f} mm2"
    for axis, side in ((0, "b"), (1, "h")):
        own, modelled = (_gyration(layout, axis) for layout in (scheduled, bars))
        if modelled and not np.isclose(own, modelled, rtol=SAME):  # A 2D model has no spread along b.
            return f"along {side}, its bars have a radius of gyration of {own:.0f} mm, and theirs of {modelled:.0f} mm"
    return ""


def _gyration(bars: Layout, axis: int) -> float:
    return float(np.sqrt(sum(bar.area * bar[axis] ** 2 for bar in bars) / area_of(bars)))

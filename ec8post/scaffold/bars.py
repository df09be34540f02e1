"""Cells of the schedule, from the bars that the analysis model has in its fibre sections."""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from ec8post.model.kinds import Kind
from ec8post.model.schedule import Bars, bar_area
from ec8post.reading.schedule.fibres import Fibre, Layout, Reinforcement, beam_faces
from ec8post.scaffold.sizes import Size

ASSUMED_HOOP = 8.0
"""mm. Fibres show where the bars lie, and cover is measured to the hoops."""
_DIAMETERS = (6.0, 58.0)
"""A fibre outside these stands for a smeared layer, or for several bars."""
_LEAST_COVER = 10.0
_IN_LINE = 10.0
"""mm: bars this close in depth are one layer."""
_CUBES = {
    12: 15,
    16: 20,
    20: 25,
    25: 30,
    30: 37,
    35: 45,
    40: 50,
    45: 55,
    50: 60,
    55: 67,
    60: 75,
    70: 85,
    80: 95,
    90: 105,
}

Cells = dict[str, str]


class Grades(NamedTuple):
    """Empty where the model shows none that Eurocode 2 covers."""

    concrete: str = ""
    steel: str = ""


def grades_of(steel: Reinforcement) -> Grades:
    """The grades at or below the model's strengths. A model shows no ductility class, so that is B."""
    f_ck = max((f_ck for f_ck in _CUBES if f_ck <= steel.f_c + 0.05), default=None)
    f_yk = math.floor(steel.f_y + 0.05)
    return Grades(f"C{f_ck}/{_CUBES[f_ck]}" if f_ck else "", f"B{f_yk}B" if 400 <= f_yk <= 600 else "")


def bar_cells(kind: Kind, size: Size, steel: Reinforcement) -> Cells:
    """Nothing, if the schedule has no way to describe the bars."""
    if not all(_DIAMETERS[0] <= _diameter(bar) <= _DIAMETERS[1] for bars in steel.layouts for bar in bars):
        return {}
    if kind is Kind.BEAM:
        return _beam_cells(size, steel.layouts)
    if len(layouts := set(filter(None, steel.layouts))) != 1:
        return {}
    return _round_cells(size.diameter, *layouts) if size.diameter else _rectangle_cells(size, *layouts)


def _diameter(bar: Fibre) -> float:
    """A whole number where the area is that of one, as tables round it."""
    exact = math.sqrt(4 * bar.area / math.pi)
    return float(round(exact)) if math.isclose(bar_area(round(exact)), bar.area, rel_tol=0.01) else round(exact, 1)


def _cover(clear: Sequence[float]) -> Cells:
    """From the distances between the faces and their bars. The largest gives the least lever arm."""
    cover = max(clear, default=0.0) - ASSUMED_HOOP
    return {"cover": f"{cover:.0f}"} if cover >= _LEAST_COVER else {}


def _layers(bars: Layout) -> list[list[Fibre]]:
    """Those of one face, the outer layer first."""
    layers: list[list[Fibre]] = []
    for bar in sorted(bars, key=lambda bar: -abs(bar.z)):
        if not layers or abs(layers[-1][0].z - bar.z) > _IN_LINE:
            layers.append([])
        layers[-1].append(bar)
    return layers


def _beam_cells(size: Size, layouts: Sequence[Layout]) -> Cells:
    cells, clear = {}, []
    for place, bars in zip(("i", "mid", "j"), layouts, strict=True):
        for side, face in zip(("top", "bottom"), beam_faces(bars), strict=False) if bars else ():
            layers = _layers(face)
            if sum(map(len, layers)) == 1:  # One fibre for a whole face is no bar.
                return {}
            cells[f"{side}_{place}"] = str(Bars(tuple(tuple(map(_diameter, layer)) for layer in layers)))
            if layers and size.h:
                clear.append(size.h / 2 - abs(layers[0][0].z) - max(map(_diameter, layers[0])) / 2)
    return cells | _cover(clear)


def _round_cells(diameter: float, bars: Layout) -> Cells:
    radii, sizes = [math.hypot(bar.y, bar.z) for bar in bars], set(map(_diameter, bars))
    if not any(bar.y for bar in bars):  # A 2D model shows only depths. Evenly spaced bars have a mean z² of r²/2.
        radius = math.sqrt(2 * sum(bar.z**2 for bar in bars) / len(bars))
        on_one_circle = len(bars) > 2 and radius * math.cos(math.pi / len(bars)) - 1 < max(radii) < radius + 1
        if not on_one_circle:
            return {}
        radii = [radius]
    if len(sizes) != 1 or max(radii) - min(radii) > _IN_LINE:
        return {}
    bar = sizes.pop()
    return {"bar": f"{bar:g}", "bars": str(len(bars))} | _cover([diameter / 2 - min(radii) - bar / 2])


def _rectangle_cells(size: Size, bars: Layout) -> Cells:
    """The schedule has evenly spaced bars, like faces opposite each other, and one other diameter for the corners."""
    rows = [list(row) for _, row in groupby(sorted(bars, key=lambda bar: (bar.z, bar.y)), lambda bar: round(bar.z))]
    across, half_h, half_b = len(rows[0]), rows[-1][0].z, max(bar.y for bar in bars)
    if len(rows) < 2 or across < 2 or len(rows[-1]) != across:
        return {}
    if any(len(row) != 2 or any(abs(abs(bar.y) - half_b) > _IN_LINE for bar in row) for row in rows[1:-1]):
        return {}
    if any(abs(row[0].z - half_h * (2 * k / (len(rows) - 1) - 1)) > 2 * _IN_LINE for k, row in enumerate(rows)):
        return {}
    counts = Counter(map(_diameter, bars))
    corner, bar = max(counts), min(counts)
    at_corners = all(_diameter(row[end]) == corner for row in (rows[0], rows[-1]) for end in (0, -1))
    if len(counts) > 2 or (len(counts) == 2 and not (counts[corner] == 4 and at_corners)):
        return {}
    clear = [side / 2 - half - corner / 2 for side, half in ((size.h, half_h), (size.b, half_b)) if side and half > 0]
    cells = {"bar": f"{bar:g}", "bars_b": str(across), "bars_h": str(len(rows))} | _cover(clear)
    return cells | ({"corner_bar": f"{corner:g}"} if corner != bar else {})

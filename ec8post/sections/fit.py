"""Whether the reinforcement of a section can exist. Each misfit is a column of the schedule, a message and a mend.

Only the impossible is refused: bars that would all but touch, or lie outside the hoops. The unlikely is warned of.
"""

import math
from collections.abc import Iterator, Sequence

from ec8post.model.schedule import Bars, BeamSection, ColumnSection, bar_area
from ec8post.util.text import names

Misfit = tuple[str, str, str]
_CHECK_SIZES = "Check the bars, the sizes and their units"
_TOUCHING = 5.0
"""mm. No concrete gets between bars that are closer."""
_LEAST_GAP = 20.0
"""mm between bars, or their diameter if that is more. EN 1992-1-1, 8.2(2)."""
_LEAST_PITCH = 40.0
"""mm. Hoops that are closer were probably written in cm, as d8/30."""


def _depth(bars: Bars) -> float:
    """From the hoop to the far side of the innermost layer."""
    sizes = [max(layer) for layer in bars.layers]
    return sum(sizes) + 25.0 * max(len(sizes) - 1, 0)


def _oversized(b: float, h: float, steel: float) -> Iterator[Misfit]:
    """Sizes in mm under a header in cm leave a huge section with a hundredth of its steel."""
    if min(b, h) >= 1500 and steel < 0.0005 * b * h:
        yield (
            "b",
            f"Not a plausible size for its bars: {b:g} by {h:g} mm",
            "Check b and h, and the unit in their header",
        )


def beam_misfits(beam: BeamSection) -> Iterator[Misfit]:
    yield from _oversized(beam.b, beam.h, max(bars.area for bars in (*beam.top, *beam.bottom)))
    for place, top, bottom in zip(("i", "mid", "j"), beam.top, beam.bottom, strict=True):
        edge = beam.cover + (beam.hoops_mid if place == "mid" else beam.hoops_end).diameter
        for face, bars in (("top", top), ("bottom", bottom)):
            if any(sum(layer) + _TOUCHING * (len(layer) - 1) > beam.b - 2 * edge for layer in bars.layers):
                message = f"The bars cannot fit: {bars} in {beam.b - 2 * edge:g} mm between the hoop's legs"
                yield f"{face}_{place}", message, "Check b and its unit, or start a second layer with |"
        if _depth(top) + _depth(bottom) >= beam.h - 2 * edge:
            yield f"top_{place}", f"The bars cannot fit: {top} and {bottom} in a depth of {beam.h:g} mm", _CHECK_SIZES
    for column, hoops in (("hoops_end", beam.hoops_end), ("hoops_mid", beam.hoops_mid)):
        if hoops.legs * hoops.diameter > beam.b - 2 * beam.cover:
            yield column, f"The legs cannot fit: {hoops} in a width of {beam.b:g} mm", _CHECK_SIZES
    if beam.slab_h > beam.h:
        yield "slab_h", f"The slab is deeper than the beam: {beam.slab_h:g} mm", "The beam's h includes the slab"
    if beam.slab_steel and not beam.slab_h:
        yield "slab_h", "Slab steel is given without a slab", "Give slab_h, or leave slab_steel blank"


def column_misfits(column: ColumnSection) -> Iterator[Misfit]:
    yield from _oversized(column.b, column.h, column.bars * bar_area(column.bar))
    hoops = {"hoops_end": column.hoops_end, "hoops_mid": column.hoops_mid, "hoops_joint": column.hoops_joint}
    for name, own in hoops.items():
        if own and own.legs != 2 and not own.legs == column.legs_b == column.legs_h:
            yield name, f"A column's hoops have a number of legs: {own}", "Write d8/100, and use legs_b and legs_h"
    hoop = max(column.hoops_end.diameter, column.hoops_mid.diameter)
    edge = column.cover + hoop
    if column.is_round:
        if (column.b - 2 * edge - column.bar) * math.sin(math.pi / column.bars) < column.bar + _TOUCHING:
            message = f"The bars cannot fit: {column.bars}d{column.bar:g} in a diameter of {column.b:g} mm"
            yield "bars", message, _CHECK_SIZES
        if column.corner_bar != column.bar:
            yield "corner_bar", "A round column has corner bars", "Leave it blank"
        return
    for side, size, bars, legs in (
        ("b", column.b, column.bars_b, column.legs_h),
        ("h", column.h, column.bars_h, column.legs_b),
    ):
        if 2 * column.corner_bar + (bars - 2) * column.bar + (bars - 1) * _TOUCHING > size - 2 * edge:
            yield f"bars_{side}", f"The bars cannot fit: {bars} along {side} = {size:g} mm", _CHECK_SIZES
        if legs * hoop > size - 2 * column.cover:
            name = "legs_h" if side == "b" else "legs_b"
            yield name, f"The legs cannot fit: {legs} across {side} = {size:g} mm", _CHECK_SIZES


def doubts(sections: Sequence[BeamSection | ColumnSection]) -> Iterator[str]:
    """Warnings on reinforcement that can exist, but could hardly be built."""
    if crowded := [s.name for s in sections if any(gap < max(bar, _LEAST_GAP) - 1e-6 for gap, bar in _gaps(s))]:
        yield (
            f"Bars lie closer than their diameter or {_LEAST_GAP:g} mm (EN 1992-1-1, 8.2) in {names(crowded)}."
            " They are checked as given; a second layer would have a smaller lever arm."
        )
    if close := [s.name for s in sections if min(s.hoops_end.spacing, s.hoops_mid.spacing) < _LEAST_PITCH]:
        yield f"Hoops are less than {_LEAST_PITCH:g} mm apart in {names(close)}. Their spacing is read in mm, not cm."


def _gaps(section: BeamSection | ColumnSection) -> Iterator[tuple[float, float]]:
    """The clear distance between the bars of each row, and its largest bar."""
    edge = section.cover + max(section.hoops_end.diameter, section.hoops_mid.diameter)
    if isinstance(section, BeamSection):
        rows = [(section.b, layer) for bars in (*section.top, *section.bottom) for layer in bars.layers]
    elif section.is_round:
        yield (section.b - 2 * edge - section.bar) * math.sin(math.pi / section.bars) - section.bar, section.bar
        return
    else:
        sides = ((section.b, section.bars_b), (section.h, section.bars_h))
        rows = [(size, (section.corner_bar,) * 2 + (section.bar,) * (bars - 2)) for size, bars in sides]
    yield from (((size - 2 * edge - sum(row)) / (len(row) - 1), max(row)) for size, row in rows if len(row) > 1)

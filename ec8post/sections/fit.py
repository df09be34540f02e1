"""Whether the reinforcement of a section can exist. Each misfit is a column of the schedule, a message and a mend.

Only the impossible is refused: bars that would all but touch, or lie outside the hoops. The unlikely is warned of.
"""

from collections.abc import Iterator, Sequence

from ec8post.model.schedule import AnySection, Bars, BeamSection, ColumnSection, WallSection, bar_area, is_wall_shaped
from ec8post.sections.room import column_rows, face_rows
from ec8post.util.text import names

Misfit = tuple[str, str, str]
_CHECK_SIZES = "Check the bars, the sizes and their units"
_TOUCHING = 5.0
"""mm. No concrete gets between bars that are closer."""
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
    for number, (place, top, bottom) in enumerate(zip(("i", "mid", "j"), beam.top, beam.bottom, strict=True)):
        edge = beam.cover + (beam.hoops_mid if place == "mid" else beam.hoops_end).diameter
        for face, bars in (("top", top), ("bottom", bottom)):
            if any(row.gap < _TOUCHING for row in face_rows(beam, face, number)):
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
    touching = {row.column for row in column_rows(column) if row.gap < _TOUCHING}
    if column.is_round:
        if touching:
            message = f"The bars cannot fit: {column.bars}d{column.bar:g} in a diameter of {column.b:g} mm"
            yield "bars", message, _CHECK_SIZES
        if column.corner_bar != column.bar:
            yield "corner_bar", "A round column has corner bars", "Leave it blank"
        return
    for side, size, bars, legs in (
        ("b", column.b, column.bars_b, column.legs_h),
        ("h", column.h, column.bars_h, column.legs_b),
    ):
        if f"bars_{side}" in touching:
            yield f"bars_{side}", f"The bars cannot fit: {bars} along {side} = {size:g} mm", _CHECK_SIZES
        if legs * hoop > size - 2 * column.cover:
            name = "legs_h" if side == "b" else "legs_b"
            yield name, f"The legs cannot fit: {legs} across {side} = {size:g} mm", _CHECK_SIZES


def wall_misfits(wall: WallSection) -> Iterator[Misfit]:
    if wall.b > wall.h:
        yield "b", f"The thickness b is above the length h: {wall.b:g} mm", "Swap them, and turn the wall by its angle"
    elif not is_wall_shaped(wall.b, wall.h):
        yield "h", f"Sides within 4:1 make a column: {wall.b:g} by {wall.h:g} mm", "Move the row to columns.csv"
    elif 2 * wall.boundary > wall.h:
        yield "boundary", f"The two boundary elements overlap: {wall.boundary:g} mm", "Each is at most half of h"
    for column, message, mend in column_misfits(wall.boundary_element):
        yield "hoops" if column.startswith("hoops") else column, message.replace(" h = ", " boundary = "), mend
    for column, bars in (("web_vertical", wall.web_vertical), ("web_horizontal", wall.web_horizontal)):
        if bars.legs != 2:
            yield column, f"Web bars have a number in front: {bars}", "Write d10/200: they lie on both faces"


def doubts(sections: Sequence[AnySection]) -> Iterator[str]:
    """Warnings on hoops that can exist, but could hardly be built."""
    zones = ((s.name, (s.hoops,) if isinstance(s, WallSection) else (s.hoops_end, s.hoops_mid)) for s in sections)
    if close := [name for name, hoops in zones if min(own.spacing for own in hoops) < _LEAST_PITCH]:
        yield f"Hoops are less than {_LEAST_PITCH:g} mm apart in {names(close)}. Their spacing is read in mm, not cm."

"""Where the schedule's bars lie. Cover is clear to the hoops."""

import math
from typing import NamedTuple

from ec8post.model.schedule import Bars, BeamSection, ColumnSection, Hoops, WallSection, bar_area

LAYER_GAP = 25.0
_WEB_STRIPS = 12


class Bar(NamedTuple):
    """y to the right and z up, from the centre of the web or column."""

    y: float
    z: float
    diameter: float


def beam_hoops(section: BeamSection, location: int) -> Hoops:
    """`location` is 0, 1 or 2 for i, mid or j."""
    return section.hoops_mid if location == 1 else section.hoops_end


def bar_depths(bars: Bars, inset: float) -> list[tuple[float, float]]:
    """(distance from the face, diameter) of each bar, where the inside of the hoops lies at `inset`."""
    depths: list[tuple[float, float]] = []
    for layer, following in zip(bars.layers, (*bars.layers[1:], ()), strict=False):
        depths += [(inset + diameter / 2, diameter) for diameter in layer]
        inset += max(layer, default=0.0) + max((LAYER_GAP, *layer, *following))
    return depths


def centroid_depth(bars: Bars, inset: float) -> float:
    moment = sum(depth * bar_area(diameter) for depth, diameter in bar_depths(bars, inset))
    return moment / bars.area if bars.area else inset


def column_inset(section: ColumnSection) -> float:
    """To the inside of the hoops. The bars are straight, so the thicker hoop places them."""
    return section.cover + max(section.hoops_end.diameter, section.hoops_mid.diameter)


def corner_distance(section: ColumnSection, side: float) -> float:
    """Between the centres of the corner bars along a side; the diameter of the bars' circle in a round column."""
    return side - 2 * column_inset(section) - (section.bar if section.is_round else section.corner_bar)


def column_bars(section: ColumnSection) -> list[Bar]:
    """Corner bars first. A round column's first bar lies on +z."""
    half_b, half_h = corner_distance(section, section.b) / 2, corner_distance(section, section.h) / 2
    if section.is_round:
        turns = (2 * math.pi * k / section.bars for k in range(section.bars))
        return [Bar(half_h * math.sin(turn), half_h * math.cos(turn), section.bar) for turn in turns]
    outward = (section.corner_bar - section.bar) / 2
    bars = [Bar(y, z, section.corner_bar) for y in (-half_b, half_b) for z in (-half_h, half_h)]
    for sign in (-1, 1):
        bars += [Bar(y, sign * (half_h + outward), section.bar) for y in _between(half_b, section.bars_b)]
        bars += [Bar(sign * (half_b + outward), z, section.bar) for z in _between(half_h, section.bars_h)]
    return bars


def boundary_bars(section: WallSection) -> list[Bar]:
    """Those of both boundary elements."""
    offset = (section.h - section.boundary) / 2
    return [bar._replace(z=bar.z + side * offset) for side in (-1, 1) for bar in column_bars(section.boundary_element)]


def web_inset(section: WallSection) -> float:
    """To the centres of the vertical web bars, which lie inside the horizontal ones."""
    return section.cover + section.web_horizontal.diameter + section.web_vertical.diameter / 2


def wall_steel(section: WallSection) -> list[tuple[float, float, float]]:
    """(y, z, area) of the boundary elements' bars, and of strips over which the web's vertical bars are smeared."""
    web, y = section.h - 2 * section.boundary, section.b / 2 - web_inset(section)
    area = section.web_ratio(section.web_vertical) * section.b * web / (2 * _WEB_STRIPS)
    strips = [(side * y, web * ((k + 0.5) / _WEB_STRIPS - 0.5), area) for k in range(_WEB_STRIPS) for side in (-1, 1)]
    return [(bar.y, bar.z, bar_area(bar.diameter)) for bar in boundary_bars(section)] + (strips if web > 0 else [])


def engaged_gaps(bars: int, legs: int) -> list[int]:
    """Along a face, the number of bar spacings from each engaged bar to the next, as even as they can be."""
    gaps = min(bars, legs) - 1
    return [(bars - 1) * (k + 1) // gaps - (bars - 1) * k // gaps for k in range(gaps)]


def restraint(section: ColumnSection) -> tuple[list[float], float]:
    """The distances b_i between engaged bars all round, and the greatest from a free bar to an engaged one."""
    if section.is_round:
        return [math.pi * corner_distance(section, section.h) / section.bars] * section.bars, 0.0
    distances: list[float] = []
    free = 0.0
    # The legs parallel to one side hold the bars on the other two faces.
    for side, bars, legs in ((section.b, section.bars_b, section.legs_h), (section.h, section.bars_h, section.legs_b)):
        spacing, gaps = corner_distance(section, side) / (bars - 1), engaged_gaps(bars, legs)
        distances += 2 * [gap * spacing for gap in gaps]
        free = max(free, max(gaps) // 2 * spacing)
    return distances, free


def _between(half: float, count: int) -> list[float]:
    return [half * (2 * k - (count - 1)) / (count - 1) for k in range(1, count - 1)]

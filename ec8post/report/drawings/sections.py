"""Cross-sections to scale, with their bars, hoops and ties."""

import math
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import accumulate

from ec8post.model.schedule import Bars, BeamSection, ColumnSection, WallSection
from ec8post.report.drawings import svg
from ec8post.sections.layouts import (
    Bar,
    bar_depths,
    beam_hoops,
    boundary_bars,
    column_bars,
    column_inset,
    engaged_gaps,
    web_inset,
)

_FLANGE_SHOWN = 170.0
"""mm on each side of the web. A wider flange is broken off, so that the bars stay large enough to count."""
_TOP, _CENTRES = 34, (135, 380, 625)
_COLUMN_SIZE = 150.0
_WALL_LENGTH, _WALL_THICKNESS = 660.0, 90.0
_SMALLEST_BAR = 4.0
"""Pixels. Where a wall's bars come out thinner, one of its ends is drawn again, larger."""


class BeamSections:
    """One row of the schedule at i, mid and j, side by side. Only the flange differs between its beams."""

    def __init__(self, section: BeamSection) -> None:
        self._section = section
        self._scale = min(128 / section.h, 170 / (section.b + 2 * _FLANGE_SHOWN * (section.slab_h > 0)))
        self._cages = [_beam_cage(section, place) for place in range(3)]
        self._labels = [self._label(place) for place in range(3)]
        self._one = cache(self._draw_one)

    def draw(self, b_eff: Sequence[float], A_s_slab: Sequence[float]) -> str:
        content = "".join(map(self._one, range(3), b_eff, A_s_slab))
        return svg.drawing(760, _TOP + self._section.h * self._scale + 40, "Sections at i, mid and j", content)

    def _label(self, place: int) -> str:
        section, x = self._section, _CENTRES[place]
        half, depth = section.b * self._scale / 2, section.h * self._scale
        return (
            svg.text(x, _TOP + depth + 13, str(section.bottom[place]))
            + svg.text(x + half + 7, _TOP + 0.72 * depth, str(beam_hoops(section, place)), "l")
            + ("" if place else svg.width_mark(x - half, x + half, _TOP + depth + 32, f"{section.b:g}"))
        )

    def _draw_one(self, place: int, b_eff: float, A_s_slab: float) -> str:
        section, scale, x = self._section, self._scale, _CENTRES[place]
        outline, (left, right) = _beam_outline(section, b_eff - section.b)
        slab = ""
        if A_s_slab > 0:
            outline += svg.path("slab", f"M{15 - left:g} {section.slab_h / 2:g}H{right - 15:g}")
            slab = f" + {A_s_slab:.0f} mm² in the slab"
        flange = f" · {svg.symbol('b', 'eff')} = {b_eff:.0f}" if b_eff > section.b else ""
        return (
            f'<g transform="translate({x} {_TOP})scale({scale:.4f})">{outline}{self._cages[place]}</g>'
            + svg.text(x, 11, f"<tspan class=b>{('end i', 'mid', 'end j')[place]}</tspan>{flange}")
            + svg.text(x, _TOP - 6, f"{section.top[place]}{slab}")
            + (
                ""
                if place
                else svg.height_mark(x - left * scale - 10, _TOP, _TOP + section.h * scale, f"{section.h:g}")
            )
            + self._labels[place]
        )


def _beam_outline(section: BeamSection, overhang: float) -> tuple[str, tuple[float, float]]:
    """In mm from the middle of the top face, and how far it reaches to the left and right."""
    half, h, h_f = section.b / 2, section.h, section.slab_h
    sides = (overhang / 2, overhang / 2) if section.slab_sides == 2 else (0.0, overhang)
    left, right = (half + min(side, _FLANGE_SHOWN) for side in sides)
    course = f"M{-left:g} 0H{right:g}V{h_f:g}H{half:g}V{h:g}H{-half:g}V{h_f:g}H{-left:g}z"
    cuts = (x for x, side in zip((-left, right), sides, strict=True) if side > _FLANGE_SHOWN)
    breaks = "".join(f"M{x:g} -18V{h_f / 2 - 16:g}l-16 10l32 12l-16 10V{h_f + 18:g}" for x in cuts)
    return svg.path("concrete", course) + (svg.path("dim", breaks) if breaks else ""), (left, right)


def _beam_cage(section: BeamSection, place: int) -> str:
    hoops = beam_hoops(section, place)
    inset, centre = section.cover + hoops.diameter, section.cover + hoops.diameter / 2
    half = section.b / 2 - centre
    legs = "".join(
        f"M{half * (2 * k / (hoops.legs - 1) - 1):.0f} {centre:g}V{section.h - centre:g}"
        for k in range(1, hoops.legs - 1)
    )
    bars = list(_beam_bars(section.top[place], section.b / 2 - inset, inset))
    bars += [Bar(y, section.h - z, d) for y, z, d in _beam_bars(section.bottom[place], section.b / 2 - inset, inset)]
    largest = max((bar.diameter for bar in bars), default=12.0)
    return _steel(_hoop(-half, centre, 2 * half, section.h - 2 * centre, largest) + legs, hoops.diameter) + _dots(bars)


def _beam_bars(bars: Bars, half: float, inset: float) -> Iterator[Bar]:
    """Spread evenly, with the largest bars outermost. z is the distance from their face."""
    depths = iter(bar_depths(bars, inset))
    for layer in bars.layers:
        by_size = sorted((next(depths) for _ in layer), key=lambda bar: -bar[1])
        for k, (depth, diameter) in enumerate(by_size[::2] + by_size[1::2][::-1]):
            share = 2 * k / (len(layer) - 1) - 1 if len(layer) > 1 else 0.0
            yield Bar(share * (half - diameter / 2), depth, diameter)


def column_scale(section: ColumnSection) -> float:
    return _COLUMN_SIZE / max(section.b, section.h)


def column_outline(section: ColumnSection) -> str:
    """In mm about its centre."""
    if section.is_round:
        return f'<circle class="concrete" r="{section.h / 2:g}"/>'
    return svg.path("concrete", svg.box(-section.b / 2, -section.h / 2, section.b, section.h))


def column_dots(section: ColumnSection) -> str:
    return _dots([Bar(bar.y, -bar.z, bar.diameter) for bar in column_bars(section)])


def column_section(section: ColumnSection, plane_h: str, plane_b: str) -> str:
    """With the depth h up the page, and the names of the planes that h and b lie in."""
    scale, x, y = column_scale(section), 122.0, 112.0
    half_b, half_h = section.b * scale / 2, section.h * scale / 2
    cage = column_outline(section) + _column_hoops(section) + column_dots(section)
    parts = [
        f'<g transform="translate({x:g} {y:g})scale({scale:.4f})">{cage}</g>',
        svg.path("axis", f"M{x:g} {y - half_h - 3:.0f}v-14m-3 5l3-5l3 5M{x + half_b + 3:.0f} {y:g}h14m-5-3l5 3l-5 3"),
        svg.text(x + 7, y - half_h - 9, f"along {plane_h}", "l"),
        svg.text(x + half_b + 4, y - 7, f"along {plane_b}", "l"),
    ]
    letter = "D" if section.is_round else "b"
    parts.append(svg.width_mark(x - half_b, x + half_b, y + half_h + 22, f"{svg.symbol(letter)} = {section.b:g}"))
    if not section.is_round:
        parts.append(svg.height_mark(x - half_b - 12, y - half_h, y + half_h, f"{svg.symbol('h')} = {section.h:g}"))
    return svg.drawing(250, 222, "Section", "".join(parts))


def wall_section(section: WallSection) -> str:
    """With its length across the page: both boundary elements, and the web's bars between them."""
    scale, x, top = min(_WALL_LENGTH / section.h, _WALL_THICKNESS / section.b), 390.0, 40.0
    half, end, bottom = section.h * scale / 2, section.boundary * scale, top + section.b * scale
    element = f"{section.boundary_element.bars}d{section.bar:g}, hoops {section.hoops}"
    web = f"web, each face: {section.web_vertical} vertical, {section.web_horizontal} horizontal"
    outline = svg.path("concrete", svg.box(-section.h / 2, -section.b / 2, section.h, section.b))
    cage = outline + _web(section, section.h / 2) + _boundary(section, -1) + _boundary(section, 1)
    parts = [
        f'<g transform="translate({x:g} {(top + bottom) / 2:.1f})scale({scale:.4f})">{cage}</g>',
        svg.width_mark(x - half, x + half, top - 26, f"{svg.symbol('l', 'w')} = {section.h:g}"),
        svg.height_mark(x - half - 10, top, bottom, f"{section.b:g}"),
        svg.text(x - half, bottom + 14, element, "l"),
        svg.text(x + half, bottom + 14, element, "r"),
        svg.text(x, bottom + (14 if half > 260 else 28), web),
    ]
    for left in (x - half, x + half - end):
        parts.append(svg.width_mark(left, left + end, top - 8, f"{svg.symbol('l', 'c')} = {section.boundary:g}"))
    height = bottom + 34
    if section.bar * scale < _SMALLEST_BAR:
        parts.append(_wall_end(section, x - half, height))
        height += _WALL_THICKNESS + 22
    return svg.drawing(760, height, "Section", "".join(parts))


def wall_dots(section: WallSection) -> str:
    """The boundary elements' bars, with the wall's length up the page."""
    return _dots(boundary_bars(section))


def _wall_end(section: WallSection, left: float, top: float) -> str:
    """A boundary element with the start of the web."""
    shown = min(section.boundary + 1.6 * section.web_vertical.spacing, section.h - section.boundary)
    scale, reach = min(_WALL_THICKNESS / section.b, _WALL_LENGTH / shown), shown - section.h / 2
    outline = svg.path("concrete", f"M{reach:g} {-section.b / 2:g}h{-shown:g}v{section.b:g}h{shown:g}")
    cage = outline + _web(section, reach) + _boundary(section, -1)
    centre = f"{left + section.h * scale / 2:.1f} {top + section.b * scale / 2:.1f}"
    legs = f"Each end, enlarged: {section.legs_b} legs across the wall and {section.legs_h} along it"
    return f'<g transform="translate({centre})scale({scale:.4f})">{cage}</g>' + svg.text(
        left, top + section.b * scale + 14, legs, "l"
    )


def _boundary(section: WallSection, side: int) -> str:
    element = section.boundary_element
    placed = f"translate({side * (section.h - section.boundary) / 2:g})rotate({side * 90})"
    return f'<g transform="{placed}">{_column_hoops(element)}{column_dots(element)}</g>'


def _web(section: WallSection, reach: float) -> str:
    """Up to `reach` from the centre. The horizontal bars run on into the boundary elements."""
    vertical, horizontal = section.web_vertical, section.web_horizontal
    count = max(round((section.h - 2 * section.boundary) / vertical.spacing), 0)
    along = [z for k in range(count) if (z := (k - (count - 1) / 2) * vertical.spacing) < reach]
    across, outer = section.b / 2 - web_inset(section), section.b / 2 - section.cover - horizontal.diameter / 2
    end = section.h / 2 - section.boundary / 2
    course = "".join(f"M{-end:g} {side * outer:g}H{min(reach, end):g}" for side in (-1, 1))
    bars = [Bar(z, side * across, vertical.diameter) for z in along for side in (-1, 1)]
    return _steel(course, horizontal.diameter) + _dots(bars)


def _column_hoops(section: ColumnSection) -> str:
    d_bw = section.hoops_end.diameter
    centre = column_inset(section) - d_bw / 2
    half_b, half_h = section.b / 2 - centre, section.h / 2 - centre
    if section.is_round:
        return _steel(f"M{-half_h:g} 0a{half_h:g} {half_h:g} 0 1 1 0 .1z", d_bw)
    course = _hoop(-half_b, -half_h, 2 * half_b, 2 * half_h, section.corner_bar)
    r, corner = (section.bar + d_bw) / 2, (section.corner_bar + d_bw) / 2
    hook = 2.5 * d_bw
    for y in _engaged(half_b - corner, section.bars_b, section.legs_h):
        course += f"M{y + r:.0f} {r - half_h + hook:.0f}v{-hook:g}a{r:g} {r:g} 0 0 0 {-2 * r:g} 0"
        course += f"V{half_h - r:.0f}a{r:g} {r:g} 0 0 0 {2 * r:g} 0v{-hook:g}"
    for z in _engaged(half_h - corner, section.bars_h, section.legs_b):
        course += f"M{r - half_b + hook:.0f} {r - z:.0f}h{-hook:g}a{r:g} {r:g} 0 0 1 0 {-2 * r:g}"
        course += f"H{half_b - r:.0f}a{r:g} {r:g} 0 0 1 0 {2 * r:g}h{-hook:g}"
    return _steel(course, d_bw)


def _engaged(half: float, bars: int, legs: int) -> list[float]:
    """Where, along a face, the bars between the corners are that a tie holds."""
    return [half * (2 * k / (bars - 1) - 1) for k in accumulate(engaged_gaps(bars, legs)[:-1])]


def _hoop(left: float, top: float, width: float, height: float, bar: float) -> str:
    """A closed hoop with rounded corners, and its two 135° hooks."""
    r = bar / 2 + 4
    turn, hook, aside = f"a{r:g} {r:g} 0 0 1", min(50.0, width / 4), r * math.sqrt(0.5)
    return (
        f"M{left + r:g} {top:g}h{width - 2 * r:g}{turn} {r:g} {r:g}v{height - 2 * r:g}{turn} {-r:g} {r:g}"
        f"h{2 * r - width:g}{turn} {-r:g} {-r:g}v{2 * r - height:g}{turn} {r:g} {-r:g}"
        f"M{left + r + aside:.0f} {top + r - aside:.0f}l{hook:g} {hook:g}"
        f"M{left + r - aside:.0f} {top + r + aside:.0f}l{hook:g} {hook:g}"
    )


def _steel(course: str, diameter: float) -> str:
    return f'<path class=hoop stroke-width={diameter:g} d="{course}"/>'


def _dots(bars: list[Bar]) -> str:
    """A line of no length, with round ends, is a dot as wide as the line."""
    courses: dict[float, str] = {}
    for y, z, diameter in bars:
        courses[diameter] = courses.get(diameter, "") + f"M{y:.0f} {z:.0f}h0"
    return "".join(f'<path class=bars stroke-width={size:g} d="{course}"/>' for size, course in courses.items())

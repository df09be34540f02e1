"""A beam's elevation, with its hoops, and its bars to the lengths that they need."""

import math
from collections import Counter
from collections.abc import Sequence
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from ec8post.model.kinds import Place
from ec8post.model.schedule import Bars, BeamSection
from ec8post.report.drawings import svg
from ec8post.report.text.numbers import number_text

LEFT, RIGHT, WIDTH = 84, 704, 760
_WIDEST_SUPPORT, _STUB, _LONGEST_TAIL = 52, 28, 56


class Run(IntEnum):
    END = 0
    """Bars that an end has and the span has not, from the face to where they stop."""
    SPAN = 1
    """Bars that the span has and an end has not, from the face to where they start."""
    TAIL = 2
    LAP = 3


class BarLength(NamedTuple):
    run: Run
    end: str
    face: str
    needed: float
    given: float | None

    @property
    def drawn(self) -> float:
        return self.needed if self.given is None else self.given

    @property
    def label(self) -> str:
        return f"≥ {self.needed:.0f}" if self.given is None else f"{self.given:g}"


def beam_elevation(
    section: BeamSection, lengths: Sequence[BarLength], clear: float, l_cr: float, hoop_reach: float, *supports: float
) -> str:
    """`l_cr` is 0 without critical regions; `supports` are the columns' sides along the beam, or 0."""
    scale = (RIGHT - LEFT) / clear
    top, depth = 42.0, min(max(section.h * scale, 34.0), 76.0)
    bottom, inset, reach = top + depth, max(3.0, section.cover / section.h * depth), hoop_reach * scale
    sides = [min(side * scale, _WIDEST_SUPPORT) for side in supports]
    columns = "".join(
        svg.box(face, top - _STUB, way * side, depth + 2 * _STUB)
        for face, way, side in zip((LEFT, RIGHT), (-1, 1), sides, strict=True)
        if side
    )
    parts = [svg.path("beyond", columns), svg.path("concrete", svg.box(LEFT, top, RIGHT - LEFT, depth))]
    if l_cr:
        zone = min(l_cr, clear / 2) * scale
        label = f"{svg.symbol('l', 'cr')} = {number_text(l_cr)}"
        parts.append(svg.path("critical", svg.box(LEFT, top, zone, depth) + svg.box(RIGHT, top, -zone, depth)))
        parts += [svg.width_mark(left, left + zone, top - 22, label) for left in (LEFT, RIGHT - zone)]
    for start, length, spacing in hoop_runs(clear, hoop_reach, section.hoops_end.spacing, section.hoops_mid.spacing):
        first = (LEFT + start * scale, top + depth / 2)
        parts.append(svg.hoops(first, "h", length * scale, depth - 2 * inset, spacing * scale))
    known = [length for length in lengths if not math.isnan(length.drawn)]
    parts += [
        _bars(section, "top", known, sides, scale, top + inset + 1, top - 4),
        _bars(section, "bottom", known, sides, scale, bottom - inset - 1, bottom + 12),
        svg.text(LEFT + max(reach / 2, 26), bottom + 26, str(section.hoops_end)),
        svg.text((LEFT + RIGHT) / 2, bottom + 26, str(section.hoops_mid)),
        svg.text(RIGHT - max(reach / 2, 26), bottom + 26, str(section.hoops_end)),
        svg.text(LEFT - 12, top - 14, "i", "b"),
        svg.text(RIGHT + 12, top - 14, "j", "b"),
        svg.width_mark(LEFT, RIGHT, bottom + 44, f"{number_text(clear)} between the faces"),
    ]
    for tail in (length for length in known if length.run is Run.TAIL and length.drawn):
        x = LEFT - sides[0] - 4 if tail.end == "i" else RIGHT + sides[1] + 12
        parts.append(svg.upright_text(x, top + depth / 2, f"tail {tail.label}"))
    return svg.drawing(WIDTH, bottom + 52, "Elevation", "".join(parts))


def _bars(
    section: BeamSection,
    face: str,
    lengths: list[BarLength],
    sides: list[float],
    scale: float,
    y: float,
    label_y: float,
) -> str:
    """Those of one face. The ones that run through lie outermost, and those that stop are drawn inside them."""
    bars, inward = getattr(section, face), 1 if face == "top" else -1
    found = {(one.run, one.end): one for one in lengths if one.face == face or one.run is Run.TAIL}
    ends = (("i", Place.START, LEFT, 1, sides[0]), ("j", Place.END, RIGHT, -1, sides[1]))
    through, stopped, labels, starts = "", "", "", []
    for end, place, x, way, side in ends:
        tail, outer = found.get((Run.TAIL, end)), x - way * side
        if _share_a_size(bars[place], bars[Place.MID]):
            through += f"M{x} {y:.0f}H{(LEFT + RIGHT) // 2}"
        if bars[place].layers and side:
            # Bottom bars turn up inside the top bars' tails. A long tail is cut short.
            turn = outer + way * (6 - 2 * inward) if tail else outer
            bend = f"v{inward * min(tail.drawn * scale, _LONGEST_TAIL):.0f}" if tail else ""
            through += f"M{x} {y:.0f}H{turn:.0f}{bend}"
        if extra := found.get((Run.END, end)):
            stop = x + way * min(extra.drawn * scale, RIGHT - LEFT)
            level = y + inward * (4 if way > 0 or (RIGHT - stop) < (RIGHT - LEFT) / 2 else 7)
            stopped += f"M{x - way * max(side - 12, 0):.0f} {level:.0f}H{stop:.0f}l{way * 3} {inward * 4}"
            label = f"{_beyond(bars[place], bars[Place.MID])} to {extra.label}"
            labels += svg.text(x + way * 4, label_y, label, "l" if way > 0 else "r")
        span = found.get((Run.SPAN, end))
        starts.append(x + way * min(max(span.needed * scale, -side), (RIGHT - LEFT) / 2) if span else x)
    if more := [_beyond(bars[Place.MID], bars[place]) for end, place, *_ in ends if (Run.SPAN, end) in found]:
        stopped += f"M{starts[0]:.0f} {y + inward * 10:.0f}H{starts[1]:.0f}"
        labels += svg.text((LEFT + RIGHT) / 2, label_y, f"{' / '.join(dict.fromkeys(more))} in the span")
    return svg.path("rebar", through) + (
        f"<g class=stopped>{svg.path('rebar', stopped)}{labels}</g>" if stopped else ""
    )


@lru_cache(maxsize=256)
def _beyond(bars: Bars, others: Bars) -> str:
    return str(Bars((tuple((Counter(bars.diameters) - Counter(others.diameters)).elements()),)))


@lru_cache(maxsize=256)
def _share_a_size(bars: Bars, others: Bars) -> bool:
    return not set(bars.diameters).isdisjoint(others.diameters)


def hoop_runs(clear: float, reach: float, at_ends: float, between: float) -> list[tuple[float, float, float]]:
    """(start, length, spacing) of the hoops to draw: closely over `reach` from each face, and evenly between."""
    first = min(50.0, reach)
    last = first + (reach - first) // at_ends * at_ends
    rest = clear - 2 * last
    even, close = rest / max(1, round(rest / between)), last - first + at_ends / 2
    return [(first, close, at_ends), (last, rest, even), (clear - first, -close, at_ends)]

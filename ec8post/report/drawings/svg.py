"""Small parts that the drawings share. Colours and line weights are in the stylesheet."""

import math
from functools import cache

from ec8post.report.text.numbers import number_text

_TICK = "m-3 3l6-6m-3 3"
"""The stroke across the end of a dimension line. It ends where it started."""


def drawing(width: float, height: float, label: str, content: str) -> str:
    """`label` is HTML already."""
    return f'<svg viewBox="0 0 {width:.0f} {height:.0f}" width="{width:.0f}" aria-label="{label}">{content}</svg>'


def path(style: str, course: str) -> str:
    return f'<path{_styled(style)} d="{course}"/>'


def text(x: float, y: float, content: str, style: str = "") -> str:
    """Centred, unless the style has `l` or `r`."""
    return f"<text x={x:.0f} y={y:.0f}{_styled(style)}>{content}</text>"


def upright_text(x: float, y: float, content: str, style: str = "") -> str:
    return f'<text transform="translate({x:.0f} {y:.0f})rotate(-90)"{_styled(style)}>{content}</text>'


@cache
def symbol(letter: str, below: str = "") -> str:
    return f"<tspan class=v>{letter}</tspan>" + (f"<tspan class=sub>{below}</tspan>" if below else "")


@cache
def _styled(style: str) -> str:
    """Drawings are only ever part of an HTML page, where one word needs no quotes."""
    return f' class="{style}"' if " " in style else f" class={style}" if style else ""


def polyline(coordinates: list[int]) -> str:
    """From x and y in turn."""
    return "M" + ("%d " * len(coordinates) % tuple(coordinates))[:-1]


def box(left: float, top: float, width: float, height: float) -> str:
    return f"M{left:.1f} {top:.1f}h{width:.1f}v{height:.1f}h{-width:.1f}z".replace(".0", "")


def width_mark(left: float, right: float, y: float, label: str) -> str:
    course = f"M{left:.0f} {y:.0f}{_TICK}H{right:.0f}{_TICK}"
    return path("dim", course) + text((left + right) / 2, y - 4, label)


def height_mark(x: float, top: float, bottom: float, label: str) -> str:
    course = f"M{x:.0f} {top:.0f}{_TICK}V{bottom:.0f}{_TICK}"
    return path("dim", course) + upright_text(x - 5, (top + bottom) / 2, label)


def hoops(start: tuple[float, float], axis: str, length: float, breadth: float, spacing: float) -> str:
    """A run of hoops from `start` along the `axis` h or v: a broad line with thin dashes. `length` may be negative."""
    return (
        f'<path class="links" stroke-width="{breadth:.0f}" stroke-dasharray=".7 {max(spacing - 0.7, 0.8):.2f}" '
        f'd="M{start[0]:.1f} {start[1]:.1f}{axis}{length:.1f}"/>'
    )


def round_step(span: float, most: int) -> float:
    """The least of 1, 2 and 5 times a power of ten that divides a span into at most so many steps."""
    rough = max(span, 1e-6) / most
    power = 10.0 ** math.floor(math.log10(rough))
    return next(step * power for step in (1, 2, 5, 10) if step * power >= rough)


def ticks(low: float, high: float, most: int) -> list[tuple[float, str]]:
    step = round_step(high - low, most)
    return [(k * step, number_text(k * step)) for k in range(math.ceil(low / step), math.floor(high / step) + 1)]

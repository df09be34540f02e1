"""A joint in one plane and sway, with the resistance of each member that meets it."""

from functools import cache
from typing import NamedTuple

from ec8post.report.drawings import svg
from ec8post.report.text.numbers import fixed_text

_X, _Y, _HALF = 185, 112, 17
_ARC = "M36-24q17 24 0 48m1-8l-1 8l7-3"
_M_RB, _M_RC, _N = svg.symbol("M", "Rb"), svg.symbol("M", "Rc"), svg.symbol("N")


class BeamEnd(NamedTuple):
    name: str
    cosine: float
    """Positive ahead of the joint, which is on the right."""
    M_Rb: tuple[float, float]
    """In each sway, with the cosine, in kNm."""


class ColumnEnd(NamedTuple):
    name: str
    is_below: bool
    M_Rc: float
    N: float


def joint_sketch(
    plane: str, sway: int, beams: list[BeamEnd], columns: list[ColumnEnd], sum_M_Rb: float, governs: bool
) -> str:
    """Names are HTML already."""
    sides = [[beam for beam in beams if (beam.cosine > 0) == ahead] for ahead in (False, True)]
    below, above = any(end.is_below for end in columns), not all(end.is_below for end in columns)
    title = f"Sway {'+−'[sway]}{plane}"
    parts = [
        _outline(bool(sides[0]), bool(sides[1]), below, above, sway),
        f'<text x="8" y="14" class="l b">{title}{" (governs)" * governs}</text>',
        f'<text x="8" y="198" class="l b">Σ{_M_RB} = {sum_M_Rb:.1f} kNm</text>',
        f'<text x="8" y="214" class="l b">Σ{_M_RC} = {sum([end.M_Rc for end in columns]):.1f} kNm</text>',
    ]
    for ahead, own in enumerate(sides):
        if own:
            x, sense = _X + (112 if ahead else -112), "sagging" if ahead != sway else "hogging"
            names = f"beam {own[0].name}" if len(own) == 1 else f"{len(own)} beams"
            M_Rb = " + ".join([f"{beam.M_Rb[sway]:.1f}" for beam in own])
            parts += [
                svg.text(x, _Y + 4, names),
                svg.text(x, _Y + 31, f"{_M_RB} = {M_Rb}"),
                svg.text(x, _Y + 44, sense),
            ]
    for name, is_below, M_Rc, N in columns:
        x, y = _X + _HALF + 8, _Y + 74 if is_below else _Y - 88
        lines = (f"column {name}", f"{_M_RC} = {M_Rc:.1f}", f"at {_N} = {fixed_text(N)} kN")
        parts += [svg.text(x, y + 14 * k, line, "l") for k, line in enumerate(lines)]
    return svg.drawing(370, 222, title, "".join(parts))


@cache
def _outline(left: bool, right: bool, below: bool, above: bool, sway: int) -> str:
    """With the moments that the members put on the joint. In a sway to the right, the beams' turn anticlockwise."""
    start, end = -170 if left else -_HALF, 170 if right else _HALF
    top, bottom = -100 if above else -_HALF, 104 if below else _HALF
    members = svg.box(start, -_HALF, end - start, 2 * _HALF), svg.box(-_HALF, top, 2 * _HALF, bottom - top)
    parts = [svg.path("concrete", course) for course in members]
    parts.append(svg.path("core", svg.box(-_HALF, -_HALF, 2 * _HALF, 2 * _HALF)))
    for present, turn, of_beam in ((right, 0, True), (below, 90, False), (left, 180, True), (above, 270, False)):
        if present:
            mirror = 1 if of_beam == bool(sway) else -1
            style = "turn" if of_beam else "turn column"
            parts.append(f'<path class="{style}" transform="rotate({turn})scale(1 {mirror})" d="{_ARC}"/>')
    arrow = "M-177-86h44m-6-4l6 4l-6 4" if sway == 0 else "M-133-86h-44m6-4l-6 4l6 4"
    return f'<g transform="translate({_X} {_Y})">{"".join(parts)}{svg.path("turn column", arrow)}</g>'

"""A beam's elevation, over its envelopes of moment and shear."""

from collections.abc import Iterator, Sequence

import numpy as np

from ec8post.checks.beams.inputs import Beams
from ec8post.checks.beams.shear import BeamShear
from ec8post.model.schedule import BeamSection
from ec8post.report.drawings import svg
from ec8post.report.text.numbers import number_text
from ec8post.util.arrays import Floats, Ints
from ec8post.util.grouping import best_per

_LEFT, _MIDDLE, _RIGHT, _WIDTH = 84, 394, 704, 760
_MOMENT_TOP, _SHEAR_TOP, _BAND = 20, 190, 124
_V_ZERO, _BOTTOM = _SHEAR_TOP + _BAND // 2, _SHEAR_TOP + _BAND + 4

_AXES = (
    svg.upright_text(16, _MOMENT_TOP + _BAND / 2, f"{svg.symbol('M')}, kNm (hogging up)")
    + svg.upright_text(16, _V_ZERO, f"{svg.symbol('V')}, kN")
    + svg.path("grid", f"M{_LEFT} 4V{_BOTTOM}M{_RIGHT} 4V{_BOTTOM}")
)
_LABEL = '<text x="{}" y="%d"{}>%.1f</text>'
_OVERLAY = (
    svg.path("axis", f"M{_LEFT} %dH{_RIGHT}M{_LEFT} {_V_ZERO}H{_RIGHT}")
    + svg.path("resistance", 4 * f"M{_LEFT} %dH%dV%dH%dV%dH{_RIGHT}")
    + '<g class="resisted">'
    + 3 * "".join(_LABEL.format(x, "") for x in (_LEFT + 20, _MIDDLE, _RIGHT - 20))
    + '</g><g class="acting">'
    + 2 * (_LABEL.format(_LEFT - 5, ' class="r"') + _LABEL.format(_RIGHT + 5, ' class="l"'))
    + _LABEL.format("%d", "")
    + "</g>"
)
"""The zero lines, four stepped resistances, their nine values, the demands at the faces, and the span's moment."""


class BeamDiagrams:
    """Scales all beams' envelopes at once, so that a page only has to write its own out."""

    def __init__(self, beams: Beams, shear: BeamShear) -> None:
        demands, diagram = beams.demands, beams.demands.diagram
        self._first, self._last = first, last = diagram.first, diagram.last
        owner = np.repeat(np.arange(len(first)), last - first + 1)
        added = shear.capacity.shift_at(owner, diagram.x.mean(axis=1))
        self._has_sways = np.isfinite(added[first, 0])

        def greatest(values: Floats) -> Floats:
            return np.maximum.reduceat(values.max(axis=1), first)

        sways = diagram.V_G[:, :, None] + added[:, None, :]
        V_max, V_min = np.fmax(diagram.V_max, sways.max(axis=2)), np.fmin(diagram.V_min, sways.min(axis=2))
        V = np.where(V_max > -V_min, V_max, V_min)
        hogging, sagging, V_Rd = beams.M_Rb[:, :, 0], beams.M_Rb[:, :, 1], np.nan_to_num(shear.V_Rd)
        above = np.maximum(greatest(-diagram.M_min), hogging.max(axis=1))[:, None]
        below = np.maximum(greatest(diagram.M_max), sagging.max(axis=1))[:, None]
        M_scale = _BAND / np.maximum(above + below, 1.0)
        V_scale = _BAND / 2 / np.maximum(greatest(np.abs(V)), V_Rd.max(axis=1, initial=1.0))[:, None]
        M_zero, x_scale = _MOMENT_TOP + above * M_scale, (_RIGHT - _LEFT) / demands.clear

        x = _LEFT + diagram.x * x_scale[owner, None]
        moments = [M_zero[owner] + M * M_scale[owner] for M in (diagram.M_min, diagram.M_max)]
        shears = [_V_ZERO - own * V_scale[owner] for own in (V_max, V_min, diagram.V_max, diagram.V_min)]
        self._points = np.rint(np.nan_to_num([np.stack([x, y], axis=2) for y in (*moments, *shears)])).astype(np.int16)

        levels = [
            M_zero - hogging * M_scale,
            M_zero + sagging * M_scale,
            *(_V_ZERO + way * V_Rd * V_scale for way in (-1, 1)),
        ]
        reaches = np.array([demands.clear / 4, demands.sagging_reach, beams.shears.reach, beams.shears.reach]) * x_scale
        figures: list[Floats] = [M_zero]
        for level, reach in zip(np.rint(levels), reaches, strict=True):
            figures += [level[:, 0], _LEFT + reach, level[:, 1], _RIGHT - reach, level[:, 2]]
        for level, shift, values in zip(levels, (-4, 12, -4), (hogging / 1e6, sagging / 1e6, V_Rd / 1e3), strict=False):
            figures += [part for place in range(3) for part in (level[:, place] + shift, values[:, place])]
        for M in np.maximum(demands.hogging.value[:, ::2], 0).T:
            figures += [M_zero[:, 0] - M * M_scale[:, 0] + 4, M / 1e6]
        for at_face in (V[first, 0], V[last, 1]):
            figures += [_V_ZERO - at_face * V_scale[:, 0] + 4, np.abs(at_face) / 1e3]
        in_span = np.abs(x - _MIDDLE) <= (_RIGHT - _LEFT) / 2 - reaches[1][owner, None] + 0.5
        peak = best_per(np.repeat(owner, 2), np.where(in_span, diagram.M_max, -np.inf).ravel())
        M_span = np.maximum(demands.sagging.value[:, 1], 0)
        y, room = M_zero[:, 0] + M_span * M_scale[:, 0], levels[1][:, 1]
        figures += [x.ravel()[peak], np.where(room - y > 13, y + 11, np.minimum(y, room) - 5), M_span / 1e6]
        self._figures = np.nan_to_num(np.column_stack(figures))

    def draw(self, ranks: Ints) -> Iterator[str]:
        for rank, figures in zip(ranks.tolist(), self._figures[ranks].tolist(), strict=True):
            points = self._points[:, self._first[rank] : self._last[rank] + 1].reshape(3, 2, -1, 2)
            outlines = np.concatenate([points[:, 0], points[:, 1, ::-1]], axis=1)
            # Intervals share their ends unless the force jumps, so about every second point repeats.
            is_new = np.ones(outlines.shape[1], dtype=bool)
            is_new[1:] = (outlines[:, 1:] != outlines[:, :-1]).any(axis=(0, 2))
            moment, shear, analysis = map(svg.polyline, outlines[:, is_new].reshape(3, -1).tolist())
            curves = svg.path("demand", f"{moment}z{shear}z")
            curves += svg.path("analysis", f"{analysis}z") if self._has_sways[rank] else ""
            content = f"{_AXES}{curves}{_OVERLAY % tuple(figures)}"
            yield svg.drawing(_WIDTH, _BOTTOM + 2, "Envelopes of moment and shear", content)


def beam_elevation(
    section: BeamSection, clear: float, l_cr: float, hoop_reach: float, supports: Sequence[float]
) -> str:
    """`l_cr` is 0 without critical regions; `supports` are the columns' sides along the beam, or 0."""
    scale = (_RIGHT - _LEFT) / clear
    top, depth = 30.0, min(max(section.h * scale, 26.0), 76.0)
    bottom, inset, reach = top + depth, max(3.0, section.cover / section.h * depth), hoop_reach * scale
    columns = "".join(
        svg.box(face, top - 16, way * min(side * scale, 52), depth + 32)
        for face, way, side in zip((_LEFT, _RIGHT), (-1, 1), supports, strict=True)
        if side
    )
    parts = [svg.path("beyond", columns), svg.path("concrete", svg.box(_LEFT, top, _RIGHT - _LEFT, depth))]
    if l_cr:
        zone = min(l_cr, clear / 2) * scale
        label = f"{svg.symbol('l', 'cr')} = {number_text(l_cr)}"
        parts.append(svg.path("critical", svg.box(_LEFT, top, zone, depth) + svg.box(_RIGHT, top, -zone, depth)))
        parts += [svg.width_mark(left, left + zone, top - 10, label) for left in (_LEFT, _RIGHT - zone)]
    for start, length, spacing in hoop_runs(clear, hoop_reach, section.hoops_end.spacing, section.hoops_mid.spacing):
        first = (_LEFT + start * scale, top + depth / 2)
        parts.append(svg.hoops(first, "h", length * scale, depth - 2 * inset, spacing * scale))
    parts += [
        svg.path("rebar", "".join(f"M{_LEFT} {y:.0f}H{_RIGHT}" for y in (top + inset + 1, bottom - inset - 1))),
        svg.text(_LEFT + max(reach / 2, 26), bottom + 13, str(section.hoops_end)),
        svg.text((_LEFT + _RIGHT) / 2, bottom + 13, str(section.hoops_mid)),
        svg.text(_RIGHT - max(reach / 2, 26), bottom + 13, str(section.hoops_end)),
        svg.text(_LEFT - 12, top + depth / 2 + 4, "i", "b"),
        svg.text(_RIGHT + 12, top + depth / 2 + 4, "j", "b"),
        svg.width_mark(_LEFT, _RIGHT, bottom + 34, f"{number_text(clear)} between the faces"),
    ]
    return svg.drawing(_WIDTH, bottom + 42, "Elevation", "".join(parts))


def hoop_runs(clear: float, reach: float, at_ends: float, between: float) -> list[tuple[float, float, float]]:
    """(start, length, spacing) of the hoops to draw: closely over `reach` from each face, and evenly between."""
    first = min(50.0, reach)
    last = first + (reach - first) // at_ends * at_ends
    rest = clear - 2 * last
    even, close = rest / max(1, round(rest / between)), last - first + at_ends / 2
    return [(first, close, at_ends), (last, rest, even), (clear - first, -close, at_ends)]

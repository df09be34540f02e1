"""A beam's elevation, over its envelopes of moment and shear."""

from functools import lru_cache
from itertools import groupby

import numpy as np

from ec8post.checks.analysis import Beams
from ec8post.checks.beam_shear import BeamShear
from ec8post.graph.frame import Frame
from ec8post.model.arrays import Floats
from ec8post.model.schedule import BeamSection
from ec8post.report import svg
from ec8post.report.numbers import number_text

_LEFT, _RIGHT, _WIDTH = 84, 704, 760
_MOMENT_TOP, _SHEAR_TOP, _BAND = 20, 190, 124
_MOST_HOOPS = 150


class BeamDiagrams:
    """Scales all beams' envelopes at once, so that a page only has to write its own out."""

    def __init__(self, frame: Frame, beams: Beams, shear: BeamShear) -> None:
        demands, diagram = beams.demands, beams.demands.diagram
        count = len(frame.beams)
        owner = np.repeat(np.arange(count), diagram.last - diagram.first + 1)
        self._first, self._last = diagram.first, diagram.last

        def greatest(values: Floats) -> Floats:
            return np.maximum.reduceat(values.max(axis=1), diagram.first)

        sways = diagram.V_G[:, :, None] + shear.shift[owner, None, :]
        V_max, V_min = np.fmax(diagram.V_max, sways.max(axis=2)), np.fmin(diagram.V_min, sways.min(axis=2))
        M_Rb, V_Rd = beams.table.M_Rb, np.nan_to_num(shear.V_Rd)
        hogging = np.maximum(greatest(-diagram.M_min), M_Rb[:, :, 0].max(axis=1))
        sagging = np.maximum(greatest(diagram.M_max), M_Rb[:, :, 1].max(axis=1))
        M_scale = _BAND / np.maximum(hogging + sagging, 1.0)
        V_scale = _BAND / 2 / np.maximum(np.maximum(greatest(np.maximum(V_max, -V_min)), V_Rd.max(axis=1)), 1.0)
        M_zero, V_zero = _MOMENT_TOP + hogging * M_scale, _SHEAR_TOP + _BAND / 2

        x_scale = (_RIGHT - _LEFT) / demands.clear
        x = _LEFT + diagram.x * x_scale[owner, None]
        moments = [M_zero[owner, None] + M * M_scale[owner, None] for M in (diagram.M_min, diagram.M_max)]
        shears = [V_zero - V * V_scale[owner, None] for V in (V_max, V_min, diagram.V_max, diagram.V_min)]
        self._curves = np.rint(np.nan_to_num([np.stack([x, y], axis=2) for y in (*moments, *shears)])).astype(np.int16)
        reaches = np.column_stack([demands.clear / 4, demands.sagging_reach, demands.hoop_reach]) * x_scale[:, None]
        levels = [
            M_zero[:, None] - M_Rb[:, :, 0] * M_scale[:, None],
            M_zero[:, None] + M_Rb[:, :, 1] * M_scale[:, None],
            V_zero - V_Rd * V_scale[:, None],
            V_zero + V_Rd * V_scale[:, None],
        ]
        self._steps = np.rint(np.column_stack([M_zero, reaches, *levels])).astype(int)
        self._resistances = np.column_stack([M_Rb[:, :, 0] / 1e6, M_Rb[:, :, 1] / 1e6, V_Rd / 1e3])
        peaks = [demands.hogging.value[:, 0], demands.sagging.value[:, 1], demands.hogging.value[:, 2]]
        at_faces = np.maximum(V_max, -V_min)
        faces = [at_faces[diagram.first, 0], at_faces[diagram.last, 1]]
        self._peaks = np.maximum(np.column_stack([np.transpose(peaks) / 1e6, np.transpose(faces) / 1e3]), 0)
        self._has_sways = np.isfinite(shear.shift[:, 0])

    def draw(self, rank: int) -> str:
        curves = self._curves[:, self._first[rank] : self._last[rank] + 1].reshape(6, -1, 2)
        hogging, sagging, upper, lower, *analysis = curves.tolist()
        M_zero, quarter, sagging_reach, hoop_reach, *levels = self._steps[rank].tolist()
        bands = _band(hogging, sagging) + _band(upper, lower)
        parts = [_AXES, f'<path class="demand" d="{bands}"/>']
        if self._has_sways[rank]:
            parts.append(f'<path class="analysis" d="{_band(*analysis)}"/>')
        parts.append(f'<path class="axis" d="M{_LEFT} {M_zero}H{_RIGHT}M{_LEFT} {_SHEAR_TOP + _BAND // 2}H{_RIGHT}"/>')

        course = ""
        for k, reach in enumerate((quarter, sagging_reach, hoop_reach, hoop_reach)):
            at_i, at_mid, at_j = levels[3 * k : 3 * k + 3]
            course += f"M{_LEFT} {at_i}h{reach}V{at_mid}H{_RIGHT - reach}V{at_j}H{_RIGHT}"
        parts.append(f'<path class="resistance" d="{course}"/><g class="resisted">')
        for k, value in enumerate(self._resistances[rank].tolist()):
            x, y = (_LEFT + 20, (_LEFT + _RIGHT) // 2, _RIGHT - 20)[k % 3], levels[k] + (12 if 3 <= k < 6 else -4)
            parts.append(f'<text x="{x}" y="{y}">{value:.1f}</text>')
        M_i, M_mid, M_j, V_i, V_j = self._peaks[rank].tolist()
        M_ends, V_zero = (hogging[0][1], hogging[-1][1]), _SHEAR_TOP + _BAND // 2
        V_ends = [max(upper[end][1], lower[end][1], key=lambda y: abs(y - V_zero)) for end in (0, -1)]
        span = [(y, x) for x, y in sagging if _LEFT + sagging_reach <= x <= _RIGHT - sagging_reach]
        y, x = max(span, default=(M_zero, (_LEFT + _RIGHT) // 2))
        y = max(y, M_zero) + 11 if levels[4] - max(y, M_zero) > 13 else min(y, levels[4]) - 5
        parts.append(
            f'</g><g class="acting"><text x="{_LEFT - 5}" y="{min(M_ends[0], M_zero) + 4}" class="r">{M_i:.1f}</text>'
            f'<text x="{_RIGHT + 5}" y="{min(M_ends[1], M_zero) + 4}" class="l">{M_j:.1f}</text>'
            f'<text x="{x}" y="{y}">{M_mid:.1f}</text>'
            f'<text x="{_LEFT - 5}" y="{V_ends[0] + 4}" class="r">{V_i:.1f}</text>'
            f'<text x="{_RIGHT + 5}" y="{V_ends[1] + 4}" class="l">{V_j:.1f}</text></g>'
        )
        return svg.drawing(_WIDTH, _SHEAR_TOP + _BAND + 6, "Envelopes of moment and shear", "".join(parts))


def _band(upper: list[list[int]], lower: list[list[int]]) -> str:
    """The outline between two curves. Intervals share their ends unless the force jumps, so most points repeat."""
    return f"M{' '.join([f'{x} {y}' for (x, y), _ in groupby(upper + lower[::-1])])}z"


_AXES = (
    svg.upright_text(16, _MOMENT_TOP + _BAND / 2, f"{svg.symbol('M')}, kNm (hogging up)")
    + svg.upright_text(16, _SHEAR_TOP + _BAND / 2, f"{svg.symbol('V')}, kN")
    + svg.path("grid", f"M{_LEFT} 4V{_SHEAR_TOP + _BAND + 4}M{_RIGHT} 4V{_SHEAR_TOP + _BAND + 4}")
)


@lru_cache(maxsize=1024)
def beam_elevation(
    section: BeamSection, clear: float, l_cr: float, hoop_reach: float, supports: tuple[float, float]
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
    stations = hoop_stations(clear, hoop_reach, section.hoops_end.spacing, section.hoops_mid.spacing)
    hoops = "".join(f"M{_LEFT + x * scale:.1f} {top + inset:.0f}v{depth - 2 * inset:.0f}" for x in stations)
    parts += [
        svg.path("links", hoops),
        svg.path("rebar", "".join(f"M{_LEFT} {y:.0f}H{_RIGHT}" for y in (top + inset + 1, bottom - inset - 1))),
        svg.text(_LEFT + max(reach / 2, 26), bottom + 13, str(section.hoops_end)),
        svg.text((_LEFT + _RIGHT) / 2, bottom + 13, str(section.hoops_mid)),
        svg.text(_RIGHT - max(reach / 2, 26), bottom + 13, str(section.hoops_end)),
        svg.text(_LEFT - 12, top + depth / 2 + 4, "i", "b"),
        svg.text(_RIGHT + 12, top + depth / 2 + 4, "j", "b"),
        svg.width_mark(_LEFT, _RIGHT, bottom + 34, f"{number_text(clear)} between the faces"),
    ]
    return svg.drawing(_WIDTH, bottom + 42, "Elevation", "".join(parts))


def hoop_stations(clear: float, reach: float, at_ends: float, between: float) -> list[float]:
    """Where to draw hoops along a member: closely over `reach` from each face, and evenly between."""
    at_ends, between = (max(spacing, clear / _MOST_HOOPS) for spacing in (at_ends, between))
    near = [min(50.0, reach) + k * at_ends for k in range(int(max(reach - 50, 0) // at_ends) + 1)]
    rest = clear - 2 * near[-1]
    gaps = max(1, round(rest / between))
    return [*near, *(near[-1] + rest * k / gaps for k in range(1, gaps)), *(clear - x for x in near)]

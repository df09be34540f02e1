"""A column's elevation, its N-M curves and its biaxial contour."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ec8post.checks.analysis import Columns
from ec8post.checks.column_table import AXIS_ANGLES
from ec8post.model.arrays import Floats, Ints
from ec8post.model.schedule import ColumnSection
from ec8post.report import svg
from ec8post.report.beam_drawings import hoop_stations
from ec8post.report.column_states import ColumnStates
from ec8post.report.numbers import number_text

_LEFT, _RIGHT, _TOP, _BOTTOM = 52, 238, 22, 208
_WIDTH, _HEIGHT = 250, 242
_CURVE_POINTS, _QUADRANT_POINTS = 41, 10


@dataclass(frozen=True)
class _Axes:
    """Ranges in kN or kNm."""

    x: tuple[float, float]
    y: tuple[float, float]

    def place(self, x: Floats, y: Floats) -> list[str]:
        across = _LEFT + (x - self.x[0]) * ((_RIGHT - _LEFT) / (self.x[1] - self.x[0]))
        down = _BOTTOM - (y - self.y[0]) * ((_BOTTOM - _TOP) / (self.y[1] - self.y[0]))
        return [f"{a:.1f} {b:.1f}" for a, b in zip(across.tolist(), down.tolist(), strict=True)]


@lru_cache(maxsize=1024)
def _grid(axes: _Axes, x_title: str, y_title: str) -> str:
    lines, zero, labels = "", "", ""
    for value, label in svg.ticks(*axes.x, 5):
        x = np.interp(value, axes.x, (_LEFT, _RIGHT))
        lines, labels = f"{lines}M{x:.0f} {_TOP}V{_BOTTOM}", labels + svg.text(x, _BOTTOM + 12, label)
        zero += f"M{x:.0f} {_TOP}V{_BOTTOM}" * (value == 0)
    for value, label in svg.ticks(*axes.y, 6):
        y = np.interp(value, axes.y, (_BOTTOM, _TOP))
        lines, labels = f"{lines}M{_LEFT} {y:.0f}H{_RIGHT}", labels + svg.text(_LEFT - 4, y + 3, label, "r")
        zero += f"M{_LEFT} {y:.0f}H{_RIGHT}" * (value == 0)
    titles = svg.text((_LEFT + _RIGHT) / 2, _BOTTOM + 28, x_title) + svg.upright_text(10, (_TOP + _BOTTOM) / 2, y_title)
    return f'{svg.path("grid", lines)}{svg.path("axis", zero)}<g class="tick">{labels}</g>{titles}'


_M_TITLES = (f"{svg.symbol('M', 'y')}, kNm", f"{svg.symbol('M', 'z')}, kNm")
_N_TITLE = f"{svg.symbol('N')}, kN"


class ColumnCharts:
    """Solves for the curves of all sections, and for the contours of the columns in `ranks`, in two batches."""

    def __init__(self, columns: Columns, states: ColumnStates, ranks: Ints) -> None:
        resistance, self._demands, self._states = columns.table.resistance, columns.demands, states
        self._section = np.asarray(columns.table.columns["section"])
        low, high = resistance.sections.N_min, resistance.sections.N_max
        shares = (1 - np.cos(np.linspace(0, np.pi, _CURVE_POINTS))) / 2
        N = low[:, None] + (high - low)[:, None] * shares
        request = np.broadcast_arrays(np.arange(len(N))[:, None, None], N[:, None], AXIS_ANGLES[:, None])
        self._M = resistance.weakest(*(part.ravel() for part in request))[0].reshape(len(N), 2, -1) / 1e6
        self._N = N / 1e3

        # Points are spread as they would be evenly on a circle that is stretched to the section's two resistances.
        section, turns = self._section[ranks], np.linspace(0, np.pi / 2, _QUADRANT_POINTS)
        peaks = self._M.max(axis=2)[section]
        angle = np.arctan2(peaks[:, :1] * np.sin(turns), peaks[:, 1:] * np.cos(turns))
        own = np.arctan2(np.abs(states.M_y[ranks]), np.abs(states.M_z[ranks]))
        angle = np.sort(np.column_stack([angle, own]), axis=1)
        request = np.broadcast_arrays(section[:, None], states.N[ranks, None], angle)
        M_Rd = resistance.weakest(*(part.ravel() for part in request))[0].reshape(angle.shape) / 1e6
        self._quadrant = np.zeros((len(self._section), 2, angle.shape[1]))
        self._quadrant[ranks] = np.stack([M_Rd * np.cos(angle), M_Rd * np.sin(angle)], axis=1)
        self._curves: dict[tuple[int, int, _Axes], str] = {}

    def draw(self, rank: int, planes: tuple[str, str]) -> list[str]:
        """The curves along h and along b, for each of `planes` that is not empty, then the contour."""
        demands, states, section = self._demands, self._states, int(self._section[rank])
        N = np.concatenate([demands.N_min[:, rank, ::2], demands.N_max[:, rank, ::2]]).ravel() / 1e3
        M = np.abs([demands.M_y[:, rank, ::2].ravel(), demands.M_z[:, rank, ::2].ravel()]) / 1e6
        if (N[: len(N) // 2] == N[len(N) // 2 :]).all():
            N = N[: len(N) // 2]
        else:
            M = np.tile(M, 2)
        # The governing point comes last.
        N = np.append(N, states.N[rank] / 1e3)
        M = np.column_stack([M, np.abs([states.M_y[rank], states.M_z[rank]]) / 1e6])
        curve_N, curve_M = self._N[section], self._M[section]
        M_range = _covering(0.0, max(curve_M.max(), M.max()))
        axes = _Axes(M_range, _covering(min(curve_N[0], N.min()), max(curve_N[-1], N.max())))

        charts = []
        for axis, plane in enumerate(planes):
            if plane:
                key = (section, axis, axes)
                if key not in self._curves:
                    curve = svg.path("capacity", f"M{' '.join(axes.place(curve_M[axis], curve_N))}")
                    self._curves[key] = _grid(axes, _M_TITLES[axis], _N_TITLE) + curve
                title = f"Bending along {plane} ({'depth h' if axis == 0 else 'width b'})"
                charts.append(_chart(title, self._curves[key], axes.place(M[axis], N)))

        axes = _Axes(M_range, M_range)
        origin, *contour = axes.place(*np.column_stack([(0, 0), self._quadrant[rank]]))
        points = axes.place(M[1], M[0])
        content = _grid(axes, _M_TITLES[1], _M_TITLES[0]) + svg.path("capacity", f"M{' '.join(contour)}")
        content += svg.path("ray", f"M{origin} {points[-1]}")
        return [*charts, _chart(f"Biaxial, at N = {number_text(N[-1])} kN", content, points)]


def _covering(low: float, high: float) -> tuple[float, float]:
    step = svg.round_step(high - low, 16)
    return math.floor(low / step) * step, (math.floor(high / step) + 1) * step


def _chart(title: str, content: str, points: list[str]) -> str:
    dots = f'<path class="points" d="M{"h0M".join(dict.fromkeys(points))}h0"/>'
    governing = f'<path class="governing" d="M{points[-1]}m-5 0l5-5l5 5l-5 5z"/>'
    heading = f'<text x="{(_LEFT + _RIGHT) // 2}" y="12" class="b">{title}</text>'
    return svg.drawing(_WIDTH, _HEIGHT, title, heading + content + dots + governing)


@lru_cache(maxsize=1024)
def column_elevation(
    section: ColumnSection, clear: float, l_cr: float, is_short: bool, beams: tuple[float, float]
) -> str:
    """`beams` are the lengths that the joints take at the bottom and the top, or 0."""
    top, bottom, x = 20.0, 202.0, 125.0
    scale = (bottom - top) / clear
    half = min(max(section.h * scale, 22.0), 70.0) / 2
    zone = (clear / 2 if is_short else min(l_cr, clear / 2)) * scale
    reach = min(section.end_length or l_cr, clear / 2)
    ends = "".join(
        svg.box(x - half - 22 * bool(depth), face, 2 * half + 44 * bool(depth), way * 16)
        for face, way, depth in zip((bottom, top), (1, -1), beams, strict=True)
    )
    stations = hoop_stations(clear, reach, section.hoops_end.spacing, section.hoops_mid.spacing)
    critical = svg.box(x - half, top, 2 * half, zone) + svg.box(x - half, bottom, 2 * half, -zone)
    label = "all critical" if is_short else f"{svg.symbol('l', 'cr')} = {number_text(l_cr)}"
    parts = [
        svg.path("beyond", ends),
        svg.path("concrete", svg.box(x - half, top, 2 * half, bottom - top)),
        svg.path("critical", critical),
        svg.path(
            "links", "".join(f"M{x - half + 2:.0f} {bottom - z * scale:.1f}h{2 * half - 4:.0f}" for z in stations)
        ),
        svg.path("rebar", "".join(f"M{x + side * (half - 3):.0f} {top:g}V{bottom:g}" for side in (-1, 1))),
        svg.height_mark(x - half - 34, top, bottom, f"{number_text(clear)} between the faces"),
        svg.text(x + half + 8, (top + bottom) / 2 + 4, str(section.hoops_mid), "l"),
    ]
    for y in (top + 14, bottom - 18):
        parts += [svg.text(x + half + 8, y, str(section.hoops_end), "l"), svg.text(x + half + 8, y + 12, label, "l")]
    return svg.drawing(250, 222, "Elevation", "".join(parts))

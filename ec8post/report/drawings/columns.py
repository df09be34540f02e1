"""A column's elevation, its N-M curves and its biaxial contour."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from ec8post.checks.columns.inputs import AXIS_ANGLES, Columns
from ec8post.model.schedule import ColumnSection
from ec8post.report.drawings import svg
from ec8post.report.drawings.beams import hoop_runs
from ec8post.report.drawings.column_states import ColumnStates
from ec8post.report.text.numbers import number_text
from ec8post.util.arrays import Floats, Ints, Texts

_LEFT, _RIGHT, _TOP, _BOTTOM = 52, 238, 22, 208
_WIDTH, _HEIGHT = 250, 242
_FINE = 4
"""Curves and points are placed to a quarter of a pixel."""
_CURVE_POINTS, _QUADRANT_POINTS = 41, 10
_M_TITLES = (f"{svg.symbol('M', 'y')}, kNm", f"{svg.symbol('M', 'z')}, kNm")
_N_TITLE = f"{svg.symbol('N')}, kN"

Range = tuple[float, float]


class ColumnCharts:
    """Forces are in kN and kNm."""

    def __init__(self, columns: Columns, states: ColumnStates) -> None:
        self._resistance, self._demands, self._states = columns.resistance, columns.demands, states
        self._section = columns.whole.section
        low, high = self._resistance.sections.N_min, self._resistance.sections.N_max
        N = low[:, None] + (high - low)[:, None] * (1 - np.cos(np.linspace(0, np.pi, _CURVE_POINTS))) / 2
        self._N, self._M = N / 1e3, self._solve(np.arange(len(N))[:, None, None], N[:, None], AXIS_ANGLES[:, None])

    def draw(self, ranks: Ints, planes: Texts) -> Iterator[str]:
        """For each column, the curves along h and along b where `planes` names them, and then the contour."""
        section = self._section[ranks]
        curve_N, curve_M, (N, M) = self._N[section], self._M[section], self._demand_points(ranks)
        M_range = _covering(np.zeros(len(ranks)), np.maximum(curve_M.max(axis=(1, 2)), M.max(axis=(1, 2))))
        N_range = _covering(np.minimum(curve_N[:, 0], N.min(axis=1)), np.maximum(curve_N[:, -1], N.max(axis=1)))
        contour = self._contours(ranks, M[:, :, -1])
        lines = [_placed(curve_M[:, axis], curve_N, M_range, N_range) for axis in (0, 1)]
        dots = [_placed(M[:, axis], N, M_range, N_range) for axis in (0, 1)]
        lines.append(_placed(contour[:, 1], contour[:, 0], M_range, M_range))
        dots.append(_placed(M[:, 1], M[:, 0], M_range, M_range))
        ranges = zip(map(tuple, M_range.tolist()), map(tuple, N_range.tolist()), strict=True)
        for k, (moments, forces) in enumerate(ranges):
            charts = [
                _chart(
                    f"Bending along {plane} ({'width b' if axis else 'depth h'})",
                    _grid(moments, forces, _M_TITLES[axis], _N_TITLE),
                    _curve(lines[axis][k].tobytes()),
                    dots[axis][k],
                )
                for axis, plane in enumerate(planes[k].tolist())
                if plane
            ]
            ray = svg.path("ray", svg.polyline([_FINE * _LEFT, _FINE * _BOTTOM, *dots[2][k, -1].tolist()]))
            title, grid = f"Biaxial, at N = {number_text(N.item(k, -1))} kN", _grid(moments, moments, *_M_TITLES[::-1])
            yield "".join([*charts, _chart(title, grid, _curve(lines[2][k].tobytes()) + ray, dots[2][k])])

    def _solve(self, section: Ints, N: Floats, angle: Floats) -> Floats:
        request = np.broadcast_arrays(section, N, angle)
        return self._resistance.weakest(*(part.ravel() for part in request))[0].reshape(request[0].shape) / 1e6

    def _demand_points(self, ranks: Ints) -> tuple[Floats, Floats]:
        """N (columns, points) and the sizes of M (columns, axis, points). The governing point comes last."""
        demands, states = self._demands, self._states

        def points(arrays: list[Floats], governing: Floats) -> Floats:
            at_faces = np.concatenate([array[:, ranks, ::2] for array in arrays]).transpose(1, 0, 2)
            return np.column_stack([at_faces.reshape(len(ranks), -1), governing[ranks]])

        bounds = [demands.N_min] + [demands.N_max] * bool((demands.N_max[:, ranks] > demands.N_min[:, ranks]).any())
        M = [points([own] * len(bounds), last) for own, last in ((demands.M_y, states.M_y), (demands.M_z, states.M_z))]
        return points(bounds, states.N) / 1e3, np.abs(np.stack(M, axis=1)) / 1e6

    def _contours(self, ranks: Ints, governing: Floats) -> Floats:
        """(columns, axis, points) over a quadrant: spread as on an ellipse, and through the governing direction."""
        section, turns = self._section[ranks], np.linspace(0, np.pi / 2, _QUADRANT_POINTS)
        peaks = self._M.max(axis=2)[section]
        angle = np.arctan2(peaks[:, :1] * np.sin(turns), peaks[:, 1:] * np.cos(turns))
        angle = np.sort(np.column_stack([angle, np.arctan2(*governing.T)]), axis=1)
        M_Rd = self._solve(section[:, None], self._states.N[ranks, None], angle)
        return np.stack([M_Rd * np.sin(angle), M_Rd * np.cos(angle)], axis=1)


def _covering(low: Floats, high: Floats) -> Floats:
    """(columns, 2): ranges with round ends, so that columns of one section mostly share theirs."""
    step = np.array([svg.round_step(span, 16) for span in (high - low).tolist()])
    return np.column_stack([np.floor(low / step) * step, (np.floor(high / step) + 1) * step])


def _placed(x: Floats, y: Floats, x_range: Floats, y_range: Floats) -> Ints:
    """(columns, points, 2)"""
    across = _LEFT + (x - x_range[:, :1]) / np.diff(x_range) * (_RIGHT - _LEFT)
    down = _BOTTOM - (y - y_range[:, :1]) / np.diff(y_range) * (_BOTTOM - _TOP)
    return np.rint(_FINE * np.stack([across, down], axis=2)).astype(np.intp)


@lru_cache(maxsize=512)
def _grid(x_range: Range, y_range: Range, x_title: str, y_title: str) -> str:
    lines, zero, labels = "", "", ""
    for value, label in svg.ticks(*x_range, 5):
        x = np.interp(value, x_range, (_LEFT, _RIGHT))
        lines, labels = f"{lines}M{x:.1f} {_TOP}V{_BOTTOM}", labels + svg.text(x, _BOTTOM + 12, label)
        zero += f"M{x:.1f} {_TOP}V{_BOTTOM}" * (value == 0)
    for value, label in svg.ticks(*y_range, 6):
        y = np.interp(value, y_range, (_BOTTOM, _TOP))
        lines, labels = f"{lines}M{_LEFT} {y:.1f}H{_RIGHT}", labels + svg.text(_LEFT - 4, y + 3, label, "r")
        zero += f"M{_LEFT} {y:.1f}H{_RIGHT}" * (value == 0)
    titles = svg.text((_LEFT + _RIGHT) / 2, _BOTTOM + 28, x_title) + svg.upright_text(10, (_TOP + _BOTTOM) / 2, y_title)
    return f'{svg.path("grid", lines)}{svg.path("axis", zero)}<g class="tick">{labels}</g>{titles}'


@lru_cache(maxsize=64)
def _curve(points: bytes) -> str:
    return svg.path("capacity", svg.polyline(np.frombuffer(points, dtype=np.intp).tolist()))


def _chart(title: str, grid: str, curve: str, points: Ints) -> str:
    coordinates = tuple(points.ravel().tolist())
    marks = (
        svg.path("points", "M%d %dh0" * len(points) % coordinates),
        svg.path("governing", f"M{coordinates[-2] - 20} {coordinates[-1]}l20-20l20 20l-20 20z"),
    )
    heading = f'<text x="{(_LEFT + _RIGHT) // 2}" y="12" class="b">{title}</text>'
    content = f'{heading}{grid}<g transform="scale({1 / _FINE})">{curve}{marks[0]}{marks[1]}</g>'
    return svg.drawing(_WIDTH, _HEIGHT, title, content)


def column_elevation(section: ColumnSection, clear: float, l_cr: float, is_short: float, *beams: float) -> str:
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
    runs = hoop_runs(clear, reach, section.hoops_end.spacing, section.hoops_mid.spacing)
    critical = svg.box(x - half, top, 2 * half, zone) + svg.box(x - half, bottom, 2 * half, -zone)
    label = "all critical" if is_short else f"{svg.symbol('l', 'cr')} = {number_text(l_cr)}"
    parts = [
        svg.path("beyond", ends),
        svg.path("concrete", svg.box(x - half, top, 2 * half, bottom - top)),
        svg.path("critical", critical),
        *(svg.hoops((x, bottom - start * scale), "v", -run * scale, 2 * half - 4, s * scale) for start, run, s in runs),
        svg.path("rebar", "".join(f"M{x + side * (half - 3):.0f} {top:g}V{bottom:g}" for side in (-1, 1))),
        svg.height_mark(x - half - 34, top, bottom, f"{number_text(clear)} between the faces"),
        svg.text(x + half + 8, (top + bottom) / 2 + 4, str(section.hoops_mid), "l"),
    ]
    for y in (top + 14, bottom - 18):
        parts += [svg.text(x + half + 8, y, str(section.hoops_end), "l"), svg.text(x + half + 8, y + 12, label, "l")]
    return svg.drawing(250, 222, "Elevation", "".join(parts))

"""The N-M curves and the biaxial contour of a column or a wall, with the demands of each design situation."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np

from ec8post.checks.columns.inputs import AXIS_ANGLES
from ec8post.report.drawings import svg
from ec8post.report.drawings.column_states import ColumnStates
from ec8post.report.text.numbers import number_text
from ec8post.util.arrays import Floats, Ints

_LEFT, _RIGHT, _TOP, _BOTTOM = 52, 238, 22, 208
_WIDTH, _HEIGHT = 250, 242
_FINE = 4
"""Curves and points are placed to a quarter of a pixel."""
_CURVE_POINTS, _QUADRANT_POINTS = 33, 10
_M_TITLES = (f"{svg.symbol('M', 'y')}, kNm", f"{svg.symbol('M', 'z')}, kNm")
_N_TITLE = f"{svg.symbol('N')}, kN"

Range = tuple[float, float]


class _Curves:
    """Of each section in one situation, in kN and kNm: N (sections, points) and M (sections, axis, points)."""

    def __init__(self, states: ColumnStates) -> None:
        self.states = states
        low, high = states.resistance.sections.N_min, states.resistance.sections.N_max
        N = low[:, None] + (high - low)[:, None] * (1 - np.cos(np.linspace(0, np.pi, _CURVE_POINTS))) / 2
        self.N, self.M = N / 1e3, self._solve(np.arange(len(N))[:, None, None], N[:, None], AXIS_ANGLES[:, None])

    def contours(self, ranks: Ints, governing: Floats) -> Floats:
        """(members, axis, points) over a quadrant: spread as on an ellipse, and through the governing direction."""
        section, turns = self.states.section[ranks], np.linspace(0, np.pi / 2, _QUADRANT_POINTS)
        peaks = self.M.max(axis=2)[section]
        angle = np.arctan2(peaks[:, :1] * np.sin(turns), peaks[:, 1:] * np.cos(turns))
        angle = np.sort(np.column_stack([angle, np.arctan2(*governing.T)]), axis=1)
        M_Rd = self._solve(section[:, None], self.states.N[ranks, None], angle)
        return np.stack([M_Rd * np.sin(angle), M_Rd * np.cos(angle)], axis=1)

    def _solve(self, section: Ints, N: Floats, angle: Floats) -> Floats:
        request = np.broadcast_arrays(section, N, angle)
        return self.states.resistance.weakest(*(part.ravel() for part in request))[0].reshape(request[0].shape) / 1e6


class InteractionCharts:
    def __init__(self, situations: Sequence[ColumnStates], *, one_scale: bool) -> None:
        """The seismic situation comes first. With `one_scale`, both moments are drawn to the same."""
        self._curves, self._one_scale = [_Curves(states) for states in situations], one_scale

    def draw(self, ranks: Ints, titles: Sequence[Sequence[str]]) -> Iterator[str]:
        """For each member, the curves along h and along b that have a title, and then the contour."""
        section = self._curves[0].states.section[ranks]
        points = [curves.states.points(ranks) for curves in self._curves]
        lines = [(curves.N[section], curves.M[section]) for curves in self._curves]
        all_N, all_M = (np.concatenate(parts, axis=-1) for parts in zip(*points, *lines, strict=True))
        reach = all_M.max(axis=2)
        M_ranges = [_covering(0 * own, reach.max(axis=1) if self._one_scale else own) for own in reach.T]
        N_range = _covering(all_N.min(axis=1), all_N.max(axis=1))

        layers: list[list[Iterator[str]]] = [[], [], []]
        for number, (curves, (N, M), (curve_N, curve_M)) in enumerate(zip(self._curves, points, lines, strict=True)):
            has_own_curve = not number or not np.array_equal(curves.M, self._curves[0].M)
            for axis, M_range in enumerate(M_ranges):
                line = _placed(curve_M[:, axis], curve_N, M_range, N_range) if has_own_curve else None
                layers[axis].append(_layers(line, _placed(M[:, axis], N, M_range, N_range), with_ray=False))
            contour, ranges = curves.contours(ranks, M[:, :, -1]), (M_ranges[1], M_ranges[0])
            line, dots = (_placed(own[:, 1], own[:, 0], *ranges) for own in (contour, M))
            layers[2].append(_layers(line, dots, with_ray=True))

        forces = zip(*(N[:, -1].tolist() for N, _ in points), strict=True)
        ranges_of = zip(*(map(tuple, own.tolist()) for own in (*M_ranges, N_range)), strict=True)
        drawn = zip(*(zip(*own, strict=True) for own in layers), strict=True)
        for named, at_N, (about_y, about_z, of_N), content in zip(titles, forces, ranges_of, drawn, strict=True):
            charts = [
                _chart(title, _grid(moments, of_N, M_title, _N_TITLE), own)
                for title, moments, M_title, own in zip(named, (about_y, about_z), _M_TITLES, content, strict=False)
                if title
            ]
            title = f"Biaxial, at N = {' and '.join(map(number_text, at_N))} kN"
            yield "".join([*charts, _chart(title, _grid(about_z, about_y, *_M_TITLES[::-1]), content[2])])


def _covering(low: Floats, high: Floats) -> Floats:
    """(members, 2): ranges with round ends, so that members of one section mostly share theirs."""
    step = np.array([svg.round_step(span, 16) for span in (high - low).tolist()])
    return np.column_stack([np.floor(low / step) * step, (np.floor(high / step) + 1) * step])


def _placed(x: Floats, y: Floats, x_range: Floats, y_range: Floats) -> Ints:
    """(members, points, 2)"""
    across = _LEFT + (x - x_range[:, :1]) / np.diff(x_range) * (_RIGHT - _LEFT)
    down = _BOTTOM - (y - y_range[:, :1]) / np.diff(y_range) * (_BOTTOM - _TOP)
    return np.rint(_FINE * np.stack([across, down], axis=2)).astype(np.intp)


@lru_cache(maxsize=512)
def _grid(x_range: Range, y_range: Range, x_title: str, y_title: str) -> str:
    lines, zero, across, up = "", "", "", ""
    for value, label in svg.ticks(*x_range, 4 if x_range[1] >= 1e4 else 5):
        x = np.interp(value, x_range, (_LEFT, _RIGHT))
        line, across = f"M{x:.0f} {_TOP}V{_BOTTOM}", across + svg.text(x, _BOTTOM + 12, label)
        lines, zero = (lines + line, zero) if value else (lines, line)
    for value, label in svg.ticks(*y_range, 6):
        y = np.interp(value, y_range, (_BOTTOM, _TOP))
        line, up = f"M{_LEFT} {y:.0f}H{_RIGHT}", up + svg.text(_LEFT - 4, y + 3, label)
        lines, zero = (lines + line, zero) if value else (lines, zero + line)
    titles = svg.text((_LEFT + _RIGHT) / 2, _BOTTOM + 28, x_title) + svg.upright_text(10, (_TOP + _BOTTOM) / 2, y_title)
    labels = f"<g class=tick>{across}<g text-anchor=end>{up}</g></g>"
    return svg.path("grid", lines) + svg.path("axis", zero) + labels + titles


@lru_cache(maxsize=64)
def _curve(points: bytes) -> str:
    return svg.path("capacity", svg.polyline(np.frombuffer(points, dtype=np.intp).tolist()))


def _layers(lines: Ints | None, dots: Ints, *, with_ray: bool) -> Iterator[str]:
    """One situation on one chart, for each member."""
    # Dots that would hide each other are drawn once.
    cells = dots[..., 0] // _FINE * 1000 + dots[..., 1] // _FINE
    for k, (own, in_cells) in enumerate(zip(dots.tolist(), cells.tolist(), strict=True)):
        marks = "".join([f"M{x} {y}h0" for x, y in dict(zip(in_cells, own, strict=True)).values()])
        x, y = own[-1]
        yield (
            ("" if lines is None else _curve(lines[k].tobytes()))
            + (svg.path("ray", f"M{_FINE * _LEFT} {_FINE * _BOTTOM} {x} {y}") if with_ray else "")
            + svg.path("points", marks)
            + svg.path("governing", f"M{x - 20} {y}l20-20 20 20-20 20z")
        )


def _chart(title: str, grid: str, situations: Sequence[str]) -> str:
    seismic, *persistent = situations
    lasting = f"<g class=lasting>{persistent[0]}</g>" if persistent else ""
    heading = svg.text((_LEFT + _RIGHT) / 2, 12, title, "b")
    content = f'{heading}{grid}<g transform="scale({1 / _FINE})">{seismic}{lasting}</g>'
    return svg.drawing(_WIDTH, _HEIGHT, title, content)

"""A beam's envelopes of moment and shear, in each design situation, against its resistances."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ec8post.actions.demands import Diagram
from ec8post.checks.beams.inputs import Beams
from ec8post.checks.beams.shear import BeamShear
from ec8post.checks.reinforced import PersistentBeams
from ec8post.report.drawings import svg
from ec8post.report.drawings.beam_elevation import LEFT, RIGHT, WIDTH
from ec8post.util.arrays import Bools, Floats, Ints
from ec8post.util.grouping import best_per

_MIDDLE = (LEFT + RIGHT) // 2
_MOMENT_TOP, _SHEAR_TOP, _BAND = 20, 190, 124
_V_ZERO, _BOTTOM = _SHEAR_TOP + _BAND // 2, _SHEAR_TOP + _BAND + 4

_AXES = (
    svg.upright_text(16, _MOMENT_TOP + _BAND / 2, f"{svg.symbol('M')}, kNm (hogging up)")
    + svg.upright_text(16, _V_ZERO, f"{svg.symbol('V')}, kN")
    + svg.path("grid", f"M{LEFT} 4V{_BOTTOM}M{RIGHT} 4V{_BOTTOM}")
)
_LABEL = "<text x={} y=%d{}>%.1f</text>"
_STEPS = f"M{LEFT} %dH%dV%dH%dV%dH{RIGHT}"
_OVERLAY = (
    svg.path("axis", f"M{LEFT} %dH{RIGHT}M{LEFT} {_V_ZERO}H{RIGHT}")
    + svg.path("resistance", 4 * _STEPS)
    + '<g class="resisted">'
    + 3 * "".join(_LABEL.format(x, "") for x in (LEFT + 20, _MIDDLE, RIGHT - 20))
    + '</g><g class="acting">'
    + 2 * (_LABEL.format(LEFT - 5, " class=r") + _LABEL.format(RIGHT + 5, " class=l"))
    + _LABEL.format("%d", "")
    + "</g>"
)
"""The zero lines, four stepped resistances, their nine values, the demands at the faces, and the span's moment."""


class _Outlines:
    """Closed outlines of each beam: along the upper line, and back along the lower."""

    def __init__(self, diagram: Diagram, points: NDArray[np.int16]) -> None:
        """`points` are (upper and lower line of each outline, both ends of each interval, x and y)."""
        # Intervals share their ends unless the force jumps, so about every second point repeats.
        is_new = np.ones(points.shape[1], dtype=bool)
        is_new[1:] = (points[:, 1:] != points[:, :-1]).any(axis=(0, 2))
        is_new[2 * diagram.first] = True
        self._points = points[:, is_new].reshape(len(points) // 2, 2, -1, 2)
        self._starts = [*(np.cumsum(is_new)[2 * diagram.first] - 1).tolist(), np.count_nonzero(is_new)]

    def of(self, rank: int) -> list[str]:
        points = self._points[:, :, self._starts[rank] : self._starts[rank + 1]]
        outlines = np.concatenate([points[:, 0], points[:, 1, ::-1]], axis=1)
        return list(map(svg.polyline, outlines.reshape(len(points), -1).tolist()))


class _Scales(NamedTuple):
    """Of each beam's drawing. All but `x` are columns."""

    x: Floats
    M_zero: Floats
    M: Floats
    V: Floats

    def outlines(self, diagram: Diagram, *shears: tuple[Floats, Floats]) -> _Outlines:
        """Of the moments, and of each pair of greatest and least shears."""
        owner = np.repeat(np.arange(len(self.x)), diagram.last - diagram.first + 1)
        x = LEFT + diagram.x * self.x[owner, None]
        lines = [self.M_zero[owner] + M * self.M[owner] for M in (diagram.M_min, diagram.M_max)]
        lines += [_V_ZERO - V * self.V[owner] for pair in shears for V in pair]
        points = np.rint(np.nan_to_num([np.column_stack([x.ravel(), y.ravel()]) for y in lines]))
        return _Outlines(diagram, points.astype(np.int16))

    def levels(self, beams: Beams, V_Rd: Floats) -> Floats:
        """(4, beams, places): of the resistances in hogging, in sagging, and in shear both ways."""
        hogging, sagging = beams.M_Rb.transpose(2, 0, 1) * self.M
        return np.array(
            [self.M_zero - hogging, self.M_zero + sagging, *(_V_ZERO + way * V_Rd * self.V for way in (-1, 1))]
        )


class BeamDiagrams:
    """Scales all beams' envelopes at once, so that a page only has to write its own out."""

    def __init__(self, beams: Beams, shear: BeamShear, persistent: PersistentBeams | None) -> None:
        demands, diagram = beams.demands, beams.demands.diagram
        first, last = diagram.first, diagram.last
        owner = np.repeat(np.arange(len(first)), last - first + 1)
        added = shear.capacity.shift_at(owner, diagram.x.mean(axis=1))
        self._has_sways = np.isfinite(added[first, 0])

        sways = diagram.V_G[:, :, None] + added[:, None, :]
        V_max, V_min = np.fmax(diagram.V_max, sways.max(axis=2)), np.fmin(diagram.V_min, sways.min(axis=2))
        V = np.where(V_max > -V_min, V_max, V_min)
        hogging, sagging, V_Rd = beams.M_Rb[:, :, 0], beams.M_Rb[:, :, 1], np.nan_to_num(shear.V_Rd)
        extents = [_extents(beams, V_Rd, V)]
        if persistent:
            lasting = persistent.beams.demands.diagram
            extents.append(_extents(persistent.beams, persistent.V_Rd, np.maximum(lasting.V_max, -lasting.V_min)))
        above, below, sideways = np.max(extents, axis=0)[:, :, None]
        M_scale, V_scale = _BAND / np.maximum(above + below, 1.0), _BAND / 2 / np.maximum(sideways, 1.0)
        M_zero, x_scale = _MOMENT_TOP + above * M_scale, (RIGHT - LEFT) / demands.clear
        scales = _Scales(x_scale, M_zero, M_scale, V_scale)
        self._outlines = scales.outlines(diagram, (V_max, V_min), (diagram.V_max, diagram.V_min))
        x, levels = LEFT + diagram.x * x_scale[owner, None], scales.levels(beams, V_Rd)
        reaches = np.array([demands.clear / 4, demands.sagging_reach, beams.shears.reach, beams.shears.reach]) * x_scale
        figures: list[Floats] = [M_zero, _steps(levels, reaches)]
        for level, shift, values in zip(levels, (-4, 12, -4), (hogging / 1e6, sagging / 1e6, V_Rd / 1e3), strict=False):
            figures += [part for place in range(3) for part in (level[:, place] + shift, values[:, place])]
        for M in np.maximum(demands.hogging.value[:, ::2], 0).T:
            figures += [M_zero[:, 0] - M * M_scale[:, 0] + 4, M / 1e6]
        for at_face in (V[first, 0], V[last, 1]):
            figures += [_V_ZERO - at_face * V_scale[:, 0] + 4, np.abs(at_face) / 1e3]
        in_span = np.abs(x - _MIDDLE) <= (RIGHT - LEFT) / 2 - reaches[1][owner, None] + 0.5
        peak = best_per(np.repeat(owner, 2), np.where(in_span, diagram.M_max, -np.inf).ravel())
        M_span = np.maximum(demands.sagging.value[:, 1], 0)
        y, room = M_zero[:, 0] + M_span * M_scale[:, 0], levels[1][:, 1]
        figures += [x.ravel()[peak], np.where(room - y > 13, y + 11, np.minimum(y, room) - 5), M_span / 1e6]
        self._figures = np.nan_to_num(np.column_stack(figures))

        self._persistent = (
            _PersistentDiagrams(persistent, scales, levels, reaches, self._figures[:, -3:]) if persistent else None
        )

    def draw(self, ranks: Ints) -> Iterator[str]:
        for rank, figures in zip(ranks.tolist(), self._figures[ranks].tolist(), strict=True):
            moment, shear, analysis = self._outlines.of(rank)
            curves = svg.path("demand", f"{moment}z{shear}z")
            curves += svg.path("analysis", f"{analysis}z") if self._has_sways[rank] else ""
            curves += self._persistent.draw(rank) if self._persistent else ""
            content = f"{_AXES}{curves}{_OVERLAY % tuple(figures)}"
            yield svg.drawing(WIDTH, _BOTTOM + 2, "Envelopes of moment and shear", content)


class _PersistentDiagrams:
    """Its envelopes, its span moment, and those of its resistances that differ from the seismic ones."""

    def __init__(
        self, persistent: PersistentBeams, scales: _Scales, seismic: Floats, reaches: Floats, span_label: Floats
    ) -> None:
        demands, levels = persistent.beams.demands, scales.levels(persistent.beams, persistent.V_Rd)
        self._outlines = scales.outlines(demands.diagram, (demands.diagram.V_max, demands.diagram.V_min))
        self._steps: Floats = _steps(levels, reaches).reshape(len(scales.x), 4, -1)
        self._differs: Bools = np.asarray((np.abs(levels - seismic) > 0.5).any(axis=2)).T
        M_span = np.maximum(demands.sagging.value[:, 1], 0)
        y = scales.M_zero[:, 0] + M_span * scales.M[:, 0] - 4
        # It gives way to the seismic span moment's label.
        is_near = (np.abs(span_label[:, 0] - _MIDDLE) < 36) & (np.abs(span_label[:, 1] - y) < 12)
        self._labels = np.nan_to_num(
            np.column_stack([np.where(is_near, span_label[:, 0] + 38, _MIDDLE), y, M_span / 1e6])
        )

    def draw(self, rank: int) -> str:
        moment, shear = self._outlines.of(rank)
        steps = "".join(_STEPS % tuple(own) for own in self._steps[rank, self._differs[rank]].tolist())
        label = _LABEL.format("%d", " class=acting") % tuple(self._labels[rank].tolist())
        resistance = svg.path("resistance", steps) if steps else ""
        return f"<g class=lasting>{svg.path('persistent', f'{moment}z{shear}z')}{resistance}{label}</g>"


def _extents(beams: Beams, V_Rd: Floats, V: Floats) -> Floats:
    """(3, beams): how far the drawing reaches in hogging, in sagging and in shear."""
    diagram = beams.demands.diagram
    acting = [np.maximum.reduceat(own.max(axis=1), diagram.first) for own in (-diagram.M_min, diagram.M_max, np.abs(V))]
    return np.fmax(acting, [*beams.M_Rb.max(axis=1).T, V_Rd.max(axis=1)])


def _steps(levels: Floats, reaches: Floats) -> Floats:
    """For each beam, the figures that fill `_STEPS` four times."""
    i, mid, j = np.rint(np.nan_to_num(levels)).transpose(2, 1, 0)
    return np.stack([i, LEFT + reaches.T, mid, RIGHT - reaches.T, j], axis=2).reshape(len(i), -1)

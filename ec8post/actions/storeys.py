"""Storey weight, shear and drift, and the second-order factor that follows from them. EN 1998-1, 4.4.2.2."""

from dataclasses import dataclass

import numpy as np

from ec8post.actions.combinations import (
    Combination,
    for_both_directions,
    gravity,
    less_gravity,
    per_direction,
    seismic_cases,
)
from ec8post.actions.grid import forces_at
from ec8post.actions.interpolation import VY, VZ, N
from ec8post.clauses.spectrum import cqc, cqc_correlation
from ec8post.clauses.storeys import design_drift, drift_sensitivity, second_order_factor
from ec8post.clauses.thresholds import SENSITIVE_THETA
from ec8post.graph.frame import Frame
from ec8post.graph.plane_frames import axes_touched
from ec8post.graph.storeys import SAME_LEVEL
from ec8post.model.kinds import Kind
from ec8post.model.source import UNREAD_SUPPORTS
from ec8post.util.arrays import Floats, Ints, Texts

_ASKEW = np.cos(np.radians(20.0))
NO_DISPLACEMENTS = "the displacements of the columns' ends were not given"
NO_SIGNS = "spectral results and envelopes give drifts only when they are combined mode by mode"
NO_WALLS = "walls carry shear but are not in the model"
NO_SHEAR = "the storey carries no shear in this direction"


@dataclass(frozen=True)
class Response:
    """To one seismic action, per storey: shear, the walls' part of it, and elastic mean drift."""

    name: str
    V: Floats
    V_walls: Floats
    d_e: Floats
    signed: bool = True


@dataclass(frozen=True)
class StoreyActions:
    """One direction; arrays over the storeys, NaN where a value could not be had."""

    q: float
    P_tot: Floats
    V_tot: Floats
    d_e: Floats
    theta_case: Texts
    theta_measured: Floats
    theta_stated: float
    why_unmeasured: Texts
    d_e_max: Floats
    drift_case: Texts
    wall_fraction: float
    """As stated, else as measured, else 0."""
    wall_fraction_measured: float
    amplification: float
    warnings: list[str]

    @property
    def theta(self) -> Floats:
        """A stated theta never hides a larger measured one."""
        return np.fmax(self.theta_measured, self.theta_stated)


def storey_actions(frame: Frame) -> dict[str, StoreyActions]:
    gauge = _Gauge(frame)
    loading = frame.model.loading
    P_tot = gauge.total(gauge.forces(gravity(frame))[0][:, 2])
    found = {}
    for name, direction in frame.directions.items():
        warnings: list[str] = []
        responses = [gauge.response(less_gravity(frame, case), direction) for case in loading.combinations]
        for case in seismic_cases(frame)[name]:
            acting = gauge.line_of_action(case, direction)
            if acting is not direction:
                angle = np.degrees(np.arctan2(acting[1], acting[0])) % 180
                warnings.append(
                    f"Case {case} is given as the action along {name}, but its base shear points {angle:.0f}° from "
                    "global x. Its drift is measured that way. Check [loads]."
                )
            responses.append(gauge.modal_response(case, acting))
        found[name] = _summarise(frame, name, P_tot, responses, warnings)
    return found


def _summarise(frame: Frame, name: str, P_tot: Floats, responses: list[Response], warnings: list[str]) -> StoreyActions:
    design, axis = frame.model.settings.design, "xy".index(name)
    q = float(for_both_directions(design.q or design.q0)[axis])
    names = np.array([response.name for response in responses], dtype=object)
    V, V_walls, d_e = (np.array([getattr(one, key) for one in responses]) for key in ("V", "V_walls", "d_e"))
    storeys = np.arange(len(P_tot))
    # Of ready-made combinations, those that this direction leads: the others' small shear would inflate theta.
    leading_shear = 0.8 * V.max(axis=0) if frame.model.loading.combinations else 0.0
    noise = max(1e-6 * V.max(initial=0.0), 1e-3)
    carries = (leading_shear <= V) & (noise < V)
    theta = drift_sensitivity(P_tot, design_drift(q, d_e), np.where(carries, V, np.nan), frame.storeys.heights)
    lead = np.nan_to_num(theta, nan=-1.0).argmax(axis=0)

    has_walls = bool(frame.members.kind.among(Kind.WALL).any())
    shares = V_walls[:, :1][carries[:, :1]] / V[:, :1][carries[:, :1]]
    measured = float(shares.min()) if has_walls and len(shares) else np.nan
    stated = float(per_direction(design.wall_shear_fraction)[axis])
    unread = any(alert.startswith(UNREAD_SUPPORTS) for alert in frame.model.alerts)
    why = np.select(
        [
            not all(one.signed for one in responses),
            np.isnan(d_e).any(axis=0),
            (stated > 0 and not has_walls) or unread,
            ~carries.any(axis=0),
        ],
        [NO_SIGNS, NO_DISPLACEMENTS, NO_WALLS, NO_SHEAR],
        "",
    ).astype(object)
    theta_measured = np.where(why == "", theta[lead, storeys], np.nan)
    theta_stated = float(np.fmax.reduce(per_direction(design.theta)[axes_touched(frame.directions[name])]))
    largest = float(np.nan_to_num(np.fmax(theta_measured, theta_stated)).max(initial=0.0))
    amplify = SENSITIVE_THETA + 1e-9 < largest < 1 - 1e-9 and not design.second_order_included
    return StoreyActions(
        q=q,
        P_tot=P_tot,
        V_tot=V[lead, storeys],
        d_e=d_e[lead, storeys],
        theta_case=names[lead],
        theta_measured=theta_measured,
        theta_stated=theta_stated,
        why_unmeasured=why,
        d_e_max=d_e.max(axis=0),
        drift_case=names[d_e.argmax(axis=0)],
        wall_fraction=float(np.nan_to_num(measured if np.isnan(stated) else stated)),
        wall_fraction_measured=measured,
        amplification=float(second_order_factor(largest)) if amplify else 1.0,
        warnings=warnings,
    )


class _Gauge:
    """Cuts every piece at the foot of each storey, and measures the columns' tilt over its height."""

    def __init__(self, frame: Frame) -> None:
        self._frame = frame
        pieces, levels = frame.pieces, frame.storeys.levels
        z = frame.xyz[pieces.nodes, 2]
        low, high = z.min(axis=1, keepdims=True), z.max(axis=1, keepdims=True)
        cut = levels[:-1] + np.minimum(SAME_LEVEL + 1, frame.storeys.heights / 2)
        on_footing = frame.support[pieces.end_at(top=False)][:, None] & (low > cut) & (low < levels[1:] - SAME_LEVEL)
        crossing = (
            (((low <= cut) & (high > cut)) | on_footing) & (high - low > 1.0) & ~pieces.kind.among(Kind.BEAM)[:, None]
        )
        self._piece, self._storey = np.nonzero(crossing)
        foot = np.maximum(levels[self._storey], low[self._piece, 0])
        rise = pieces.axes[self._piece, 0, 2]
        self._station = ((foot - z[self._piece, 0]) / rise)[:, None]
        # Turns (N, Vy, Vz) into what the part above passes down: Hx, Hy and the weight.
        self._to_global = pieces.axes[self._piece] * np.sign(rise)[:, None, None] * np.array([-1.0, -1.0, 1.0])
        self._is_wall = pieces.kind.among(Kind.WALL)[self._piece]

    def total(self, values: Floats) -> Floats:
        return np.bincount(self._storey, values, len(self._frame.storeys)).astype(float)

    def forces(self, action: Combination) -> tuple[Floats, Floats]:
        """Centre and spread of (Hx, Hy, weight) through each cut."""
        centre, spread = np.zeros((2, len(self._piece), 3))
        for name, factor in action.factors.items():
            case = self._frame.model.cases[name]
            own_centre, own_spread = forces_at(case, self._piece, self._station, cubic=False)
            passed = np.nan_to_num(own_centre[:, :, [N, VY, VZ]] @ self._to_global)[:, 0]
            if case.shears is not None and case.signed:
                given = case.shears[self._piece]
                passed[:, :2] = np.where(np.isnan(given), passed[:, :2], given)
            centre += factor * passed
            if own_spread is not None:
                spread += abs(factor) * np.nan_to_num(own_spread[:, :, [N, VY, VZ]] @ np.abs(self._to_global))[:, 0]
        return centre, spread

    def line_of_action(self, case: str, named: Floats) -> Floats:
        """The named direction, unless the case's base shear clearly points elsewhere."""
        shear = self.forces(Combination(case, {case: 1.0}))[0][self._storey == 0, :2]
        resultant = shear.sum(axis=0)
        size = float(np.linalg.norm(resultant))
        is_clear = size > 0.5 * np.linalg.norm(shear, axis=1).sum() and self._frame.model.plane is None
        return resultant / size if is_clear and abs(resultant @ named) < _ASKEW * size else named

    def response(self, action: Combination, direction: Floats) -> Response:
        V, V_walls, d_e = np.abs(self._signed_response(action, direction))
        signed = all(self._frame.model.cases[name].signed for name in action.factors)
        return Response(action.name, V, V_walls, d_e if signed else np.full_like(V, np.nan), signed)

    def modal_response(self, case: str, direction: Floats) -> Response:
        modes = self._frame.model.loading.modes.get(case)
        if not modes:
            return self.response(Combination(case, {case: 1.0}), direction)
        each = np.array([self._signed_response(Combination(mode.case, {mode.case: 1.0}), direction) for mode in modes])
        correlation = cqc_correlation(
            np.array([mode.period for mode in modes]), np.array([mode.damping for mode in modes])
        )
        V, V_walls, d_e = cqc(each, correlation)
        return Response(case, V, V_walls, d_e)

    def _signed_response(self, action: Combination, direction: Floats) -> Floats:
        centre, spread = self.forces(action)
        shear, doubt = centre[:, :2] @ direction, spread[:, :2] @ np.abs(direction)
        shear = shear + np.copysign(doubt, self.total(shear)[self._storey])
        return np.array([self.total(shear), self.total(shear * self._is_wall), self._drift(action, direction)])

    def _drift(self, action: Combination, direction: Floats) -> Floats:
        frame = self._frame
        sway = np.zeros(len(frame.xyz))
        for name, factor in action.factors.items():
            displacements = frame.model.cases[name].displacements
            if displacements is None:
                return np.full(len(frame.storeys), np.nan)
            sway += factor * (displacements[:, direction != 0] @ direction[direction != 0])
        sway[frame.support & np.isnan(sway)] = 0.0
        by_pieces = self._mean_drift(sway, frame.pieces.nodes[frame.pieces.upright])
        if not np.isnan(by_pieces).any():
            return by_pieces
        # Displacements are often written for the joints alone.
        return np.where(
            np.isnan(by_pieces), self._mean_drift(sway, frame.members.nodes[frame.members.upright]), by_pieces
        )

    def _mean_drift(self, sway: Floats, nodes: Ints) -> Floats:
        storeys, z = self._frame.storeys, self._frame.xyz[nodes, 2]
        tilt = np.diff(sway[nodes], axis=1) / np.diff(z, axis=1)
        inside = np.diff(np.clip(np.sort(z, axis=1)[:, :, None], storeys.levels[:-1], storeys.levels[1:]), axis=1)[:, 0]
        length = np.where(inside.sum(axis=0) > 0, inside.sum(axis=0), np.nan)
        drift: Floats = np.where(inside > 1e-3, inside * tilt, 0.0).sum(axis=0) / length * storeys.heights
        return drift

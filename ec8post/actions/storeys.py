"""Storey weight, shear and drift, and the second-order factor that follows from them. EN 1998-1, 4.4.2.2."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ec8post.actions.combinations import (
    Combination,
    behaviour_factors,
    gravity,
    less_gravity,
    per_direction,
    seismic_cases,
)
from ec8post.actions.gauge import Response, StoreyGauge
from ec8post.actions.storey_tables import tabled_weight, with_tabled
from ec8post.clauses.storeys import design_drift, drift_sensitivity, second_order_factor
from ec8post.clauses.thresholds import HELD_SHARE, SENSITIVE_THETA
from ec8post.graph.frame import Frame
from ec8post.graph.plane_frames import axes_touched
from ec8post.model.axes import ALIGNED, MAX_TILT
from ec8post.model.kinds import Kind
from ec8post.model.source import UNREAD_SUPPORTS
from ec8post.util.arrays import Bools, Floats, Texts

_GRAVITY = 9810.0
"""mm/s2"""
_SAME_DRIFT = 0.02
"""Towers that drift within this share of the whole storey are tied together."""
NO_DISPLACEMENTS = "the displacements of the columns' ends were not given"
NO_SIGNS = "spectral results and envelopes give drifts only when they are combined mode by mode"
NO_WALLS = "walls carry shear but are not in the model"
NO_SHEAR = "the storey carries no shear in this direction"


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
    second_order_included: bool
    lines: dict[str, Floats]
    """For each case, the direction in plan along which it pushes."""
    direction: Floats
    """That of the first case."""
    V_secondary: Floats
    V_primary: Floats
    """Of the secondary columns and of the rest, under the action that gives the first their greatest share."""
    walls_unseen: bool
    """Something that is not among the members carries shear."""
    held: Bools
    """The storey has next to no shear, or one against that of the storey above."""
    towers: Bools
    """The storey's values are those of its worst tower."""
    period: float
    """By Rayleigh's method, from the weights, shears and drifts. NaN where they do not give it."""

    @property
    def amplification(self) -> float:
        largest = float(np.nan_to_num(self.theta).max(initial=0.0))
        amplify = SENSITIVE_THETA + 1e-9 < largest < 1 - 1e-9 and not self.second_order_included
        return float(second_order_factor(largest)) if amplify else 1.0

    def touches(self, directions: Floats) -> Bools:
        """Which of these vertical planes have a part along the action."""
        return np.asarray(np.abs(directions @ self.direction) > np.sin(ALIGNED))

    @property
    def theta(self) -> Floats:
        """A stated theta never hides a larger measured one."""
        return np.fmax(self.theta_measured, self.theta_stated)


def storey_actions(frame: Frame) -> dict[str, StoreyActions]:
    gauge = StoreyGauge(frame)
    towers = [StoreyGauge(frame, tower) for tower in range(frame.towers.max() + 1)]
    found = {}
    for name, direction in frame.directions.items():
        lines = {case: gauge.line_of_action(case, direction) for case in seismic_cases(frame)[name]}
        found[name] = _summarise(frame, name, gauge, lines, whole=True)
        for tower in towers:
            found[name] = _with_tower(found[name], _summarise(frame, name, tower, lines, whole=False))
    return found


def persistent_sensitivity(
    frame: Frame, storeys: dict[str, StoreyActions], combinations: Iterable[Combination]
) -> Floats:
    """Over the storeys: θ at the elastic drift, under the heaviest of these combinations. 0 where it is not known."""
    gauge = StoreyGauge(frame)
    own, *others = (gauge.total(np.add(*gauge.forces(one))[:, 2]) for one in (gravity(frame), *combinations))
    heavier = np.divide(np.max(others, axis=0), own, out=np.ones_like(own), where=own > 0)
    return np.asarray(np.nan_to_num([actions.theta / actions.q for actions in storeys.values()]).max(axis=0) * heavier)


def _responses(
    frame: Frame, gauge: StoreyGauge, named: Floats, lines: dict[str, Floats], unseen: bool
) -> list[Response]:
    responses = [gauge.response(less_gravity(frame, case), named) for case in frame.model.loading.combinations]
    for case, line in lines.items():
        responses.append(gauge.modal_response(case, line))
        # Walls that are not in the model can turn the columns' shear a little off the line of the action.
        if unseen and line is not named and abs(line @ named) > np.cos(MAX_TILT):
            responses.append(gauge.modal_response(case, named))
    return responses


def _summarise(frame: Frame, name: str, gauge: StoreyGauge, lines: dict[str, Floats], *, whole: bool) -> StoreyActions:
    """The analysis program's storey tables are for the `whole` building, and say nothing of one tower."""
    design, axis, q = frame.model.settings.design, "xy".index(name), behaviour_factors(frame)[name]
    P_tot = gauge.total(gauge.forces(gravity(frame))[0][:, 2])
    has_walls = bool(frame.members.kind.among(Kind.WALL).any())
    stated = float(per_direction(design.wall_shear_fraction)[axis])
    unseen = (stated > 0 and not has_walls) or any(alert.startswith(UNREAD_SUPPORTS) for alert in frame.model.alerts)
    responses = _responses(frame, gauge, frame.directions[name], lines, unseen)
    walls_counted = False
    if whole and lines:
        tabled = [with_tabled(frame, one, lines[one.name], walls_unseen=unseen) for one in responses]
        responses, weight = [one for one, _ in tabled], tabled_weight(frame)
        walls_counted = all(has_shear for _, has_shear in tabled) and not np.isnan(weight).any()
        P_tot = np.fmax(P_tot, weight)
    names = np.array([response.name for response in responses], dtype=object)
    V, V_walls, V_secondary, d_e = (
        np.array([getattr(one, key) for one in responses]) for key in ("V", "V_walls", "V_secondary", "d_e")
    )
    storeys = np.arange(len(P_tot))
    # Of ready-made combinations, those that this direction leads: the others' small shear would inflate theta.
    leading_shear = 0.8 * V.max(axis=0) if frame.model.loading.combinations else 0.0
    noise = max(1e-6 * V.max(initial=0.0), 1e-3)
    carries = (leading_shear <= V) & (noise < V)
    theta = drift_sensitivity(P_tot, design_drift(q, d_e), np.where(carries, V, np.nan), frame.storeys.heights)
    lead = np.nan_to_num(theta, nan=-1.0).argmax(axis=0)

    shares = V_walls[:, :1][carries[:, :1]] / V[:, :1][carries[:, :1]]
    measured = float(shares.min()) if has_walls and len(shares) else np.nan
    why = np.select(
        [
            not all(one.signed for one in responses),
            np.isnan(d_e).any(axis=0),
            unseen and not walls_counted,
            ~carries.any(axis=0),
        ],
        [NO_SIGNS, NO_DISPLACEMENTS, NO_WALLS, NO_SHEAR],
        "",
    ).astype(object)
    theta_measured = np.where(why == "", theta[lead, storeys], np.nan)
    theta_stated = float(np.fmax.reduce(per_direction(design.theta)[axes_touched(frame.directions[name])]))
    shared = np.where(carries, V_secondary / np.where(carries, V, 1.0), -1.0).argmax(axis=0)
    main = int(V.sum(axis=1).argmax())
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
        second_order_included=design.second_order_included,
        lines=lines,
        direction=next(iter(lines.values()), frame.directions[name]),
        V_secondary=V_secondary[shared, storeys],
        V_primary=np.abs(V - V_secondary)[shared, storeys],
        walls_unseen=unseen,
        held=(V[main] < HELD_SHARE * np.append(V[main, 1:], 0.0)) | responses[main].backwards,
        towers=np.zeros(len(P_tot), dtype=bool),
        period=_rayleigh_period(P_tot, V[main], d_e[main]),
    )


def _rayleigh_period(P_tot: Floats, V: Floats, d_e: Floats) -> float:
    inertia, work = np.maximum(-np.diff(P_tot, append=0.0), 0.0) @ np.cumsum(d_e) ** 2, V @ d_e
    return float(2 * np.pi * np.sqrt(inertia / (_GRAVITY * work))) if work > 0 and inertia > 0 else np.nan


def _with_tower(whole: StoreyActions, tower: StoreyActions) -> StoreyActions:
    """A mean over two towers would hide the softer one, so each storey takes the worse of the two sets of values."""
    apart = np.abs(tower.d_e_max - whole.d_e_max) > _SAME_DRIFT * whole.d_e_max
    sways, drifts = apart & (tower.theta_measured > whole.theta_measured), apart & (tower.d_e_max > whole.d_e_max)
    worse = dict.fromkeys(("P_tot", "V_tot", "d_e", "theta_case", "theta_measured"), sways)
    worse |= dict.fromkeys(("d_e_max", "drift_case"), drifts)
    values: dict[str, Any] = {
        key: np.where(own, getattr(tower, key), getattr(whole, key)) for key, own in worse.items()
    }
    return replace(whole, **values, towers=whole.towers | sways | drifts)

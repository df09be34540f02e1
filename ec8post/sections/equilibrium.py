"""Find, for each row of a batch, the ultimate plane that carries its N and leaves no moment across its direction.

There are three methods, from the fastest to the surest:

1. `uniaxial`, where the outline is symmetric about the moment: no tilt, and Newton's method on t within a bracket.
   That is the answer if the bars are symmetric too, which shows in the balance itself.
2. `newton`: Newton's method on t and the tilt together. It can cycle between the kinks of the steel's law.
3. `bracketed`: a bracketed search for the tilt around a bracketed search for t.

A row stops when its own residuals are small, so its answer does not depend on the other rows of its batch.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ec8post.sections.batch import Batch, Shape
from ec8post.sections.planes import Resultants, Varying, View
from ec8post.util.arrays import Bools, Floats, Ints

TOLERANCE = 1e-13  # Of N_max - N_min for a force, and of that times the section's size for a moment.
TILT_RANGE = (-np.pi / 2, np.pi / 2)
_T_RANGE = (1e-15, 2 - 1e-15)
_NEWTON_STEPS = 12
_LARGEST_TURN = 0.4  # rad in one step
_BRACKETED_STEPS = 200
_DEEPEST_AXIS = 100.0  # Times the outline's extent. Pure compression has no neutral axis.

Residual = Callable[[Floats], tuple[Floats, Floats]]
Bracket = tuple[Floats | float, Floats | float]


class Solution(NamedTuple):
    """Each row's plane and forces. M is negative where the plane's moment points the other way."""

    t: Floats
    tilt: Floats
    x: Floats
    eps_top: Floats
    F_s: Floats
    M_s: Floats
    M: Floats
    M_by_N: Floats


def uniaxial(batch: Batch, t: Floats) -> tuple[Solution, Bools]:
    """Like the other methods, starts from `t`, and returns the planes and which of them are in balance."""
    view = View(batch, None)
    return _solution(view, t_carrying_N(view, t))


def newton(batch: Batch, t: Floats) -> tuple[Solution, Bools]:
    t, tilt = t.copy(), _first_tilt(batch)
    rows, active = np.arange(len(t)), batch
    for _ in range(_NEWTON_STEPS):
        forces = Resultants(View(active, tilt[rows]), t[rows])
        N, across = forces.N, forces.M_across()
        going = ~_balanced(active, N, across, TOLERANCE)
        if not going.any():
            break
        excess = N.value - active.N
        turn = _ratio(excess * across.by_t - across.value * N.by_t, _determinant(N, across)) * going
        turn = np.clip(turn, -_LARGEST_TURN, _LARGEST_TURN)
        tilt[rows] = _step_within(tilt[rows], turn, TILT_RANGE)
        t[rows] = _step_within(t[rows], -_ratio(excess + N.by_tilt * turn, N.by_t) * going, _T_RANGE)
        if _worth_thinning(going):
            rows, active = rows[going], active.take(np.flatnonzero(going))
    return _solution(View(batch, tilt), t)


def bracketed(batch: Batch, t: Floats, tilts: Bracket = TILT_RANGE) -> tuple[Solution, Bools]:
    t = t.copy()

    def unbalance(rows: Ints) -> Residual:
        active = batch.take(rows)
        scale = _force_scale(active) * active.properties.size

        def at(tilt: Floats) -> tuple[Floats, Floats]:
            view = View(active, tilt)
            t[rows] = t_carrying_N(view, t[rows])
            forces = Resultants(view, t[rows])
            across = forces.M_across()
            return across.value / scale, _ratio(_determinant(forces.N, across), forces.N.by_t) / scale

        return at

    view = View(batch, _root(unbalance, np.clip(_first_tilt(batch), *tilts), tilts))
    return _solution(view, t_carrying_N(view, t))


def t_carrying_N(view: View, t: Floats) -> Floats:
    """The t that carries each row's N at the view's tilt, searched for from `t`."""

    def unbalance(rows: Ints) -> Residual:
        active = view if len(rows) == len(t) else view.take(rows)
        scale = _force_scale(active.batch)

        def at(trial: Floats) -> tuple[Floats, Floats]:
            N, N_by_t = active.axial_force(trial)
            return (N - active.batch.N) / scale, N_by_t / scale

        return at

    return _root(unbalance, t, _T_RANGE)


def _root(residual_of: Callable[[Ints], Residual], start: Floats, bracket: Bracket) -> Floats:
    """Where each row's residual, negative at the bracket's low end and positive at its high end, is zero.

    `residual_of(rows)` gives the function that returns those rows' residuals and slopes. A Newton step is taken where
    it stays in the bracket and is under half the step before last; elsewhere the bracket is halved.
    """
    rows: Ints = np.arange(len(start))
    roots, x = start.copy(), start
    low, high = np.full_like(x, bracket[0]), np.full_like(x, bracket[1])
    last = before_last = 2 * (high - low)
    residual = residual_of(rows)
    for _ in range(_BRACKETED_STEPS):
        value, slope = residual(x)
        low, high = np.where(value < 0, x, low), np.where(value > 0, x, high)
        going = (np.abs(value) > TOLERANCE) & (high - low > 1e-15)
        if not going.any():
            break
        step = _ratio(value, slope)
        trial = x - step
        trusted = (low < trial) & (trial < high) & (2 * np.abs(step) < before_last)
        trial = np.where(going, np.where(trusted, trial, (low + high) / 2), x)
        x, last, before_last = trial, np.abs(trial - x), last
        if _worth_thinning(going):
            roots[rows] = x
            kept = np.flatnonzero(going)
            rows, x, low, high = rows[kept], x[kept], low[kept], high[kept]
            last, before_last = last[kept], before_last[kept]
            residual = residual_of(rows)
    roots[rows] = x
    return roots


def _solution(view: View, t: Floats) -> tuple[Solution, Bools]:
    forces = Resultants(view, t)
    N, along, across, plane = forces.N, forces.M_along(), forces.M_across(), forces.plane
    solution = Solution(
        t=t,
        tilt=np.zeros_like(t) if view.tilt is None else view.tilt,
        x=view.extent * np.minimum(plane.top / plane.fall, _DEEPEST_AXIS),
        eps_top=plane.top * view.properties.eps_c2,
        F_s=forces.steel.F,
        M_s=forces.M_steel(),
        M=along.value,
        M_by_N=_ratio(_determinant(along, across), _determinant(N, across)),
    )
    return solution, _balanced(view.batch, N, across, 10 * TOLERANCE)


def first_t(N: Floats, N_min: Floats, N_max: Floats) -> Floats:
    """A guess: N is roughly linear on either side of t = 1, where it has covered about 80 % of its range."""
    return np.interp((N - N_min) / (N_max - N_min), (0.0, 0.8, 1.0), (_T_RANGE[0], 1.0, _T_RANGE[1]))


def _first_tilt(batch: Batch) -> Floats:
    """A guess: the tilt of an elastic section whose area lies at the outline's corners."""
    if batch.shape is Shape.CIRCLE:
        return np.zeros_like(batch.N)
    u, v = batch.corner_u[1:], batch.corner_v[1:]
    tilt: Floats = np.arctan2(-(u * v).sum(axis=0), (v * v).sum(axis=0))
    return tilt


def _force_scale(batch: Batch) -> Floats:
    properties = batch.properties
    return properties.N_max - properties.N_min


def _balanced(batch: Batch, N: Varying, across: Varying, tolerance: float) -> Bools:
    force = tolerance * _force_scale(batch)
    return (np.abs(N.value - batch.N) <= force) & (np.abs(across.value) <= force * batch.properties.size)


def _determinant(first: Varying, second: Varying) -> Floats:
    return first.by_t * second.by_tilt - first.by_tilt * second.by_t


def _ratio(numerator: Floats, denominator: Floats) -> Floats:
    """The quotient, huge but finite where the denominator is not positive."""
    return numerator / np.maximum(denominator, 1e-100)


def _step_within(x: Floats, step: Floats, limits: tuple[float, float]) -> Floats:
    """x + step, going at most three quarters of the way to either limit."""
    return x + np.minimum(np.maximum(step, 0.75 * (limits[0] - x)), 0.75 * (limits[1] - x))


def _worth_thinning(going: Bools) -> bool:
    """Whether enough rows have stopped to repay copying the others."""
    stopped = len(going) - int(np.count_nonzero(going))
    return stopped > max(len(going) // 4, 64)

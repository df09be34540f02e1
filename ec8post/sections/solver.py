"""Find, for each row, the ultimate strain plane that carries its N and leaves no moment across its direction.

Three methods are tried in turn, each on the rows that the one before left out of balance:

1. `uniaxial`, where the outline is symmetric about the moment: no tilt, and Newton's method on t within a bracket.
   That is the answer if the bars are symmetric too, which shows in the balance itself.
2. `newton`: Newton's method on t and the tilt together. Fast, but it can cycle between the kinks of the steel's law.
3. `bracketed`: a bracketed search for the tilt around a bracketed search for t. It cannot fail where a plane exists
   within a quarter turn of the moment.

A row stops when its own residuals are small, so its answer does not depend on the other rows of its batch.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ec8post.model.arrays import Bools, Floats, Ints
from ec8post.sections.batch import Batch, Shape, Table
from ec8post.sections.planes import Forces, Varying, View

TOLERANCE = 1e-13  # Of N_max - N_min for a force, and of that times the section's size for a moment.
_T_RANGE = (1e-15, 2 - 1e-15)
_TILT_RANGE = (-np.pi / 2, np.pi / 2)
_NEWTON_STEPS = 12
_LARGEST_TURN = 0.4  # rad in one step
_BRACKETED_STEPS = 200
_CHUNK_CELLS = 48_000  # Rows times bars in a batch: few enough for the cache.
_DEEPEST_AXIS = 100.0  # Times the outline's extent. Pure compression has no neutral axis.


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


def solve(table: Table, index: Ints, N: Floats, angle: Floats) -> tuple[Solution, Bools]:
    """Solve rows whose N lies from N_min to N_max. Also says for which of them a plane was found."""
    angle, symmetric = table.snap_to_axes(index, angle)
    columns = np.zeros((len(Solution._fields), len(index)))
    t = columns[0]
    t[:] = _first_t(N, table.properties.N_min[index], table.properties.N_max[index])
    found = np.zeros(len(index), dtype=bool)
    for method, eligible in ((uniaxial, symmetric), (newton, True), (bracketed, True)):
        for rows in _chunks(table, index, np.flatnonzero(eligible & ~found)):
            batch = table.batch(index[rows], N[rows], angle[rows])
            columns[:, rows], found[rows] = _solution(*method(batch, t[rows]))
    return Solution(*columns), found


def _chunks(table: Table, index: Ints, rows: Ints) -> list[Ints]:
    """The rows in batches of one family, with like numbers of bars together."""
    if not rows.size:
        return []
    family, bar_count = table.family[index[rows]], table.bar_count[index[rows]]
    order = np.lexsort((bar_count.astype(np.int16), family.astype(np.int8)))
    rows, family = rows[order], family[order]
    chunk = np.cumsum(np.maximum(bar_count[order], 12)) // _CHUNK_CELLS
    return np.split(rows, np.flatnonzero((family[1:] != family[:-1]) | (chunk[1:] != chunk[:-1])) + 1)


def uniaxial(batch: Batch, t: Floats) -> tuple[View, Floats]:
    view = View(batch, None)
    return view, _t_carrying_N(view, t)


def newton(batch: Batch, t: Floats) -> tuple[View, Floats]:
    t, tilt = t.copy(), _first_tilt(batch)
    rows, active = np.arange(len(t)), batch
    for _ in range(_NEWTON_STEPS):
        forces = Forces(View(active, tilt[rows]), t[rows])
        N, across = forces.N, forces.M_across()
        going = ~_balanced(active, N, across, TOLERANCE)
        if not going.any():
            break
        excess = N.value - active.N
        turn = _ratio(excess * across.by_t - across.value * N.by_t, _determinant(N, across)) * going
        turn = np.clip(turn, -_LARGEST_TURN, _LARGEST_TURN)
        tilt[rows] = _step_within(tilt[rows], turn, _TILT_RANGE)
        t[rows] = _step_within(t[rows], -_ratio(excess + N.by_tilt * turn, N.by_t) * going, _T_RANGE)
        if _worth_thinning(going):
            rows, active = rows[going], active.take(np.flatnonzero(going))
    return View(batch, tilt), t


def bracketed(batch: Batch, t: Floats) -> tuple[View, Floats]:
    t = t.copy()

    def unbalance(rows: Ints) -> Residual:
        active = batch.take(rows)
        scale = _force_scale(active) * active.properties.size

        def at(tilt: Floats) -> tuple[Floats, Floats]:
            view = View(active, tilt)
            t[rows] = _t_carrying_N(view, t[rows])
            forces = Forces(view, t[rows])
            across = forces.M_across()
            return across.value / scale, _ratio(_determinant(forces.N, across), forces.N.by_t) / scale

        return at

    view = View(batch, _root(unbalance, _first_tilt(batch), _TILT_RANGE))
    return view, _t_carrying_N(view, t)


Residual = Callable[[Floats], tuple[Floats, Floats]]


def _t_carrying_N(view: View, t: Floats) -> Floats:
    def unbalance(rows: Ints) -> Residual:
        active = view if len(rows) == len(t) else view.take(rows)
        scale = _force_scale(active.batch)

        def at(trial: Floats) -> tuple[Floats, Floats]:
            N, N_by_t = active.axial_force(trial)
            return (N - active.batch.N) / scale, N_by_t / scale

        return at

    return _root(unbalance, t, _T_RANGE)


def _root(residual_of: Callable[[Ints], Residual], start: Floats, bracket: tuple[float, float]) -> Floats:
    """Where each row's residual, negative at the bracket's low end and positive at its high end, is zero.

    `residual_of(rows)` gives the function that returns those rows' residuals and slopes. A Newton step is taken where
    it stays in the bracket and is under half the step before last; elsewhere the bracket is halved.
    """
    roots, rows, x = start.copy(), np.arange(len(start)), start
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
            rows, x, low, high, last, before_last = (a[kept] for a in (rows, x, low, high, last, before_last))
            residual = residual_of(rows)
    roots[rows] = x
    return roots


def _solution(view: View, t: Floats) -> tuple[Solution, Bools]:
    forces = Forces(view, t)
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


def _first_t(N: Floats, N_min: Floats, N_max: Floats) -> Floats:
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

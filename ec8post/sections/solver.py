"""Share rows out among batches and methods, and decide which rows their sections carry.

Each method of `equilibrium` takes the rows that the one before left out of balance. A section whose bars are centred
on the origin carries every N from N_min to N_max. An eccentric one carries N only where its contour of moments
encloses the origin. Bent along its axis of symmetry, that means that it resists the opposite moment too; bent any
other way, `contour` decides.
"""

from collections.abc import Callable, Iterator

import numpy as np

from ec8post.sections import contour
from ec8post.sections.batch import Batch, SectionArrays
from ec8post.sections.equilibrium import TOLERANCE, Solution, bracketed, first_t, newton, uniaxial
from ec8post.util.arrays import Bools, Floats, Ints

_ROUNDING = 20 * TOLERANCE  # Forces and moments below this share of a section's range count as 0.
_BATCH_CELLS = 72_000  # Rows times bars: few enough to stay in the cache, and enough to repay NumPy's overhead.
_OUTLINE_CELLS = 12  # An outline takes the room of about this many bars.


def solve(table: SectionArrays, index: Ints, N: Floats, angle: Floats) -> tuple[Ints, Solution]:
    """The rows whose N is carried, and their solutions."""
    N_min, N_max = table.properties.N_min[index], table.properties.N_max[index]
    slack = _ROUNDING * (N_max - N_min)
    in_range = np.flatnonzero((N_min - slack <= N) & (N_max + slack >= N) & np.isfinite(angle))
    rows = _Rows(table, index[in_range], np.clip(N, N_min, N_max)[in_range], angle[in_range])

    rows.attempt(uniaxial, rows.symmetric_outline)
    eccentric = table.eccentric[rows.index]
    # Without N there is nothing to be eccentric, and the origin is always inside.
    refused = rows.lack_opposite_resistance(eccentric & rows.balanced & (rows.N != 0))
    marginal = rows.lie_near_edge(eccentric & ~rows.balanced)
    rows.attempt(newton, ~marginal)
    rows.attempt(bracketed, ~marginal)
    rows.attempt_nearest_crossing(marginal)

    M = rows.solution.M
    carried = np.flatnonzero(rows.balanced & ~refused & (-rows.M_noise <= M))
    M[rows.M_noise >= M] = 0.0
    return in_range[carried], Solution(*rows.columns[:, carried])


class _Rows:
    """Rows with N from N_min to N_max, and the best plane found so far for each."""

    def __init__(self, table: SectionArrays, index: Ints, N: Floats, angle: Floats) -> None:
        self.table, self.index, self.N = table, index, N
        self.angle, self.symmetric_outline = table.snap_to_axes(index, angle % (2 * np.pi))
        N_min, N_max = table.properties.N_min[index], table.properties.N_max[index]
        self.M_noise = _ROUNDING * (N_max - N_min) * table.properties.size[index]
        self.balanced = np.zeros(len(index), dtype=bool)
        self.columns = np.zeros((len(Solution._fields), len(index)))
        self.solution = Solution(*self.columns)
        self.solution.t[:] = first_t(N, N_min, N_max)

    def attempt(self, method: Callable[[Batch, Floats], tuple[Solution, Bools]], chosen: Bools) -> None:
        for rows, batch in self._batches(chosen & ~self.balanced):
            self.columns[:, rows], self.balanced[rows] = method(batch, self.solution.t[rows])

    def attempt_nearest_crossing(self, chosen: Bools) -> None:
        enclosed, (low, high) = np.zeros_like(chosen), np.zeros((2, len(chosen)))
        for rows, batch in self._batches(chosen, contour.FINE_POINTS):
            enclosed[rows], low[rows], high[rows] = contour.nearest_crossing(batch, self.solution.t[rows])
        for rows, batch in self._batches(enclosed):
            tilts = low[rows], high[rows]
            self.columns[:, rows], self.balanced[rows] = bracketed(batch, self.solution.t[rows], tilts)

    def lie_near_edge(self, chosen: Bools) -> Bools:
        """Those of the chosen rows whose origin is outside their contour, or not far inside it."""
        near = np.zeros_like(chosen)
        for rows, batch in self._batches(chosen, contour.COARSE_POINTS):
            near[rows] = ~contour.well_inside(batch, self.solution.t[rows])
        return near

    def lack_opposite_resistance(self, chosen: Bools) -> Bools:
        """Those of the chosen uniaxial rows whose N needs some moment along their own direction."""
        lacking = np.zeros_like(chosen)
        for rows, batch in self._batches(chosen, turn=np.pi):
            lacking[rows] = -self.M_noise[rows] > uniaxial(batch, self.solution.t[rows])[0].M
        return lacking

    def _batches(self, chosen: Bools, solves_per_row: int = 1, turn: float = 0.0) -> Iterator[tuple[Ints, Batch]]:
        """The chosen rows in batches of one family, with like numbers of bars together."""
        rows = np.flatnonzero(chosen)
        if not rows.size:
            return
        family, bar_count = self.table.family[self.index[rows]], self.table.bar_count[self.index[rows]]
        order = np.lexsort((bar_count.astype(np.int16), family.astype(np.int8)))  # Narrow keys sort in linear time.
        part = np.cumsum(np.maximum(bar_count[order], _OUTLINE_CELLS)) * solves_per_row // _BATCH_CELLS
        for share in np.split(rows[order], np.flatnonzero(np.diff(family[order]) | np.diff(part)) + 1):
            yield share, self.table.batch(self.index[share], self.N[share], self.angle[share] + turn)

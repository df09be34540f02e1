"""The resistances of many sections, each at many axial forces and in many directions.

At a given N, the moments that a section can carry fill a contour in the plane of the two moments. M_Rd is the distance
from the origin to that contour along the direction in which the *moment* compresses, which in general is not square
to the neutral axis. Every answer is solved for, and none is interpolated.

M_Rd promises that **every moment from 0 to M_Rd** is carried together with N, because that is what M_Ed <= M_Rd
assumes. Where the bars' centroid is off the origin, the contour drifts off the origin as N nears either limit. The
section then needs some least moment to stand at all, and the far side of the contour would pass moments below it.
Such an N counts as not carried, and M_Rd is 0 in every direction.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from ec8post.sections.batch import SectionArrays
from ec8post.sections.equilibrium import Solution
from ec8post.sections.many import Sections
from ec8post.sections.memory import Memory
from ec8post.sections.peak import N_at_peaks
from ec8post.sections.section import Section
from ec8post.sections.solver import solve
from ec8post.util.arrays import Bools, Floats, Ints
from ec8post.util.grouping import distinct_rows, greatest_per

_BLOCK_ROWS = 65_536  # Bounds the working memory, however many rows are asked for.


@dataclass(frozen=True)
class Ultimate:
    """M_Rd and its working: F_c + F_s = N and M_c + M_s = M_Rd. Everything is 0 where N is not carried."""

    M_Rd: Floats
    carried: Bools  # The section stands under N alone, acting at the origin.
    na_angle: Floats  # The direction of increasing compressive strain, measured like `angle`.
    x: Floats  # Neutral-axis depth from the most compressed fibre, capped at 100 times the outline's extent.
    eps_top: Floats  # Strain of that fibre.
    F_c: Floats
    M_c: Floats  # About the origin and along `angle`, as is M_s.
    F_s: Floats
    M_s: Floats


class SectionSet:
    """Sections of any mix of shapes, solved together.

    The methods take arrays that broadcast: `index` into `sections`, `N` positive in compression, and `angle`, the
    direction in which the moment compresses, from +y towards +z.
    """

    def __init__(self, sections: Sequence[Section] | Sections, memory: Memory | None = None) -> None:
        self.sections = sections if isinstance(sections, Sections) else Sections.of(sections)
        self._table = SectionArrays(self.sections)
        self.memory = memory
        self._solve = (
            partial(memory.solve, self._table, self.sections.signatures()) if memory else partial(solve, self._table)
        )
        # Candidates often differ only in their hoops' spacing.
        self._first_alike = self.sections.first_alike() if len(self.sections) else np.arange(0)

    @property
    def N_min(self) -> Floats:
        """Each section's resistance to pure tension, a negative force."""
        return self._table.properties.N_min.copy()

    @property
    def N_max(self) -> Floats:
        """Each section's resistance to pure compression, at a uniform eps_c2."""
        return self._table.properties.N_max.copy()

    def M_Rd(self, index: ArrayLike, N: ArrayLike, angle: ArrayLike) -> Floats:
        """The moment resistance along `angle`; 0 where N is not carried."""
        shape, index, N, angle = self._rows(index, N, angle)
        M_Rd = np.zeros(len(index))
        for rows, solution in self._carried(index, N, angle):
            M_Rd[rows] = solution.M
        return M_Rd.reshape(shape)

    def ultimate(self, index: ArrayLike, N: ArrayLike, angle: ArrayLike) -> Ultimate:
        """M_Rd together with the strain plane and the forces behind it."""
        shape, index, N, angle = self._rows(index, N, angle)
        carried, columns = np.zeros(len(index), dtype=bool), np.zeros((8, len(index)))
        for rows, (_, tilt, x, eps_top, F_s, M_s, M, _) in self._carried(index, N, angle):
            carried[rows] = True
            columns[:, rows] = M, angle[rows] + tilt, x, eps_top, N[rows] - F_s, M - M_s, F_s, M_s
        M_Rd, *working = (column.reshape(shape) for column in columns)
        return Ultimate(M_Rd, carried.reshape(shape), *working)

    def N_at_peak(self, index: ArrayLike, angle: ArrayLike, up_to: ArrayLike = np.inf) -> Floats:
        """The N at which M_Rd along `angle` is greatest, or `up_to` if that is less."""
        shape, index, up_to, angle = self._rows(index, up_to, angle)
        pairs, pair_of_row = np.unique(index + 1j * np.nan_to_num(angle), return_inverse=True)
        sections, angles = pairs.real.astype(np.intp), pairs.imag

        def curve(which: Ints, N: Floats) -> tuple[Floats, Floats]:
            M, slope = np.zeros((2, len(N)))
            for rows, solution in self._carried(sections[which], N, angles[which]):
                M[rows], slope[rows] = solution.M, solution.M_by_N
            return M, slope

        wanted = greatest_per(pair_of_row, up_to, len(pairs), np.inf)
        peaks = N_at_peaks(curve, self.N_min[sections], self.N_max[sections], wanted)
        return np.minimum(peaks[pair_of_row], up_to).reshape(shape)

    def _rows(self, index: ArrayLike, N: ArrayLike, angle: ArrayLike) -> tuple[tuple[int, ...], Ints, Floats, Floats]:
        """The shape that the arguments broadcast to, and each of them flattened."""
        index = np.asarray(index)
        # A negative index usually marks a missing section, so it must not count from the end.
        if index.size and (index.dtype.kind not in "iu" or index.min() < 0 or index.max() >= len(self.sections)):
            raise IndexError(f"a section index must be a whole number from 0 to {len(self.sections) - 1}")
        index, N, angle = np.broadcast_arrays(
            self._first_alike[index.astype(np.intp, copy=False)],
            np.asarray(N, dtype=float),
            np.asarray(angle, dtype=float),
        )
        return index.shape, index.ravel(), N.ravel(), angle.ravel()

    def _carried(self, index: Ints, N: Floats, angle: Floats) -> Iterator[tuple[Ints, Solution]]:
        """Block by block, the rows whose N is carried and their solutions. Equal rows are solved once."""
        for start in range(0, len(index), _BLOCK_ROWS):
            block = slice(start, start + _BLOCK_ROWS)
            first, alike = distinct_rows(index[block], N[block], angle[block])
            carried, solution = self._solve(index[block][first], N[block][first], angle[block][first])
            position = np.full(len(first), -1)
            position[carried] = np.arange(len(carried))
            rows = np.flatnonzero(position[alike] >= 0)
            yield start + rows, Solution(*np.array(solution)[:, position[alike[rows]]])

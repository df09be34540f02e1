"""Answers that the solver has given, for a search that asks about the same sections again and again."""

from collections.abc import Sequence

import numpy as np

from ec8post.sections.batch import SectionArrays
from ec8post.sections.equilibrium import Solution
from ec8post.sections.solver import solve
from ec8post.util.arrays import Floats, Ints

_MOST_ROWS = 2_000_000
"""About 200 MB."""


class Memory:
    """An answer is reused only for the very same section, forces and angles, so no result depends on it."""

    def __init__(self) -> None:
        self._known: dict[tuple[bytes, bytes, bytes], Floats] = {}
        self._rows = 0

    def solve(
        self, table: SectionArrays, signatures: Sequence[bytes], index: Ints, N: Floats, angle: Floats
    ) -> tuple[Ints, Solution]:
        """As `solver.solve`, for rows that are sorted by section."""
        if self._rows > _MOST_ROWS:
            self._known, self._rows = {}, 0
        bounds = [*np.flatnonzero(np.diff(index, prepend=-1)).tolist(), len(index)]
        found: Floats = np.full((len(Solution._fields), len(index)), np.nan)
        is_new, new = np.zeros(len(index), dtype=bool), {}
        for rows in map(slice, bounds, bounds[1:]):
            key = signatures[index[rows.start]], N[rows].tobytes(), angle[rows].tobytes()
            if key in self._known:
                found[:, rows] = self._known[key]
            else:
                is_new[rows], new[key] = True, rows
        if new:
            carried, solution = solve(table, index[is_new], N[is_new], angle[is_new])
            found[:, np.flatnonzero(is_new)[carried]] = solution
            self._known |= {key: found[:, rows].copy() for key, rows in new.items()}
            self._rows += int(is_new.sum())
        carried = np.flatnonzero(~np.isnan(Solution(*found).M))
        return carried, Solution(*found[:, carried])

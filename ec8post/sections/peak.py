"""The axial force at which a moment resistance is greatest.

The peak of M_Rd(N) is a kink where a bar starts to yield, or else smooth, and there can be several of nearly one
height. So every cell of a grid in which the slope turns from rising to falling is divided again and again, and the
highest of the peaks so found is taken.
"""

from collections.abc import Callable

import numpy as np

from ec8post.util.arrays import Floats, Ints

_DIVISIONS = (32, 8, 8, 8, 8, 8)  # Leaves a millionth of the range of N, and the last step squares that.
_KINK = 1e-3  # A larger fall of slope across the last cell, in units of M/range, is no mere curvature.

Curve = Callable[[Ints, Floats], tuple[Floats, Floats]]


def N_at_peaks(curve: Curve, N_min: Floats, N_max: Floats, up_to: Floats) -> Floats:
    """`curve(which, N)` gives M and dM/dN of the curves so numbered, with M = 0 where N is not carried.

    A curve whose peaks all lie beyond `up_to` is not followed there, and gives infinity.
    """
    which = np.arange(len(N_min))
    # N, M and slope, at both ends of each cell.
    cells = np.zeros((3, len(which), 2))
    cells[0], cells[2] = np.column_stack((N_min, N_max)), (1.0, -1.0)
    for divisions in _DIVISIONS:
        N = cells[0, :, :1] + np.diff(cells[0]) * (np.arange(1, divisions) / divisions)
        M, slope = (values.reshape(N.shape) for values in curve(np.repeat(which, divisions - 1), N.ravel()))
        grid = np.concatenate((cells[:, :, :1], np.stack((N, M, slope)), cells[:, :, 1:]), axis=2)
        # Where nothing is carried, the way up is towards the highest point.
        rising = np.where(grid[1] > 0, grid[2] > 0, np.arange(divisions + 1) <= grid[1].argmax(axis=1)[:, None])
        rising[:, 0], rising[:, -1] = True, False
        cell, point = np.nonzero(rising[:, :-1] & ~rising[:, 1:])
        which, cells = which[cell], grid[:, cell[:, None], point[:, None] + (0, 1)]
        wanted = np.isin(which, which[cells[0, :, 0] < up_to[which]])
        which, cells = which[wanted], cells[:, wanted]
        if not len(which):
            break

    N = _peak_within(cells, (N_max - N_min)[which])
    highest_first = np.lexsort((-cells[1].max(axis=1), which))
    followed, first = np.unique(which[highest_first], return_index=True)
    peaks = np.full(len(N_min), np.inf)
    peaks[followed] = N[highest_first[first]]
    return peaks


def _peak_within(cells: Floats, N_range: Floats) -> Floats:
    """Where the tangents at a cell's ends meet if it holds a kink, and else where the slope passes through 0."""
    (N_0, N_1), (M_0, M_1), (slope_0, slope_1) = cells.transpose(0, 2, 1)
    width, fall = N_1 - N_0, np.maximum(slope_0 - slope_1, 1e-100)
    kink = fall * N_range > _KINK * M_0
    offset = np.where(kink, M_1 - M_0 - slope_1 * width, slope_0 * width) / fall
    # An eccentric section's curve may rise all the way to where it is cut off.
    N: Floats = np.where(M_0 == 0, N_1, np.where(M_1 == 0, N_0, N_0 + np.clip(offset, 0.0, width)))
    return N

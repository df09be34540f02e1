"""Section forces between the stations of a piece."""

import numpy as np

from ec8post.model.model import ForceRows
from ec8post.util.arrays import Floats, Ints

N, VY, VZ, MY, MZ = range(5)
SAME_STATION = 0.02
"""mm"""


def interpolate(rows: ForceRows, piece: Ints, stations: Floats, cubic: bool) -> Floats:
    """Forces, (n, k, 5), at (n, k) stations. The k stations of a row lie between the same two given ones.

    With `cubic`, M matches M and V at both and V is its slope. Otherwise all is linear. A piece without rows gives NaN.
    """
    opens = np.flatnonzero((np.diff(rows.piece) == 0) & (np.diff(rows.station) > SAME_STATION))
    if not len(opens):
        return np.full((*stations.shape, 5), np.nan)
    owner = rows.piece[opens]
    first, last = np.searchsorted(owner, piece, "left"), np.searchsorted(owner, piece, "right") - 1
    stride = 4 * (np.abs(rows.station).max() + np.abs(stations).max(initial=0.0))
    found = np.searchsorted(owner * stride + rows.station[opens], piece * stride + stations.mean(axis=1)) - 1
    left = opens[np.clip(found, first, last)]
    values = _in_order(rows) if cubic else rows.values

    a, b = values[left][:, None], values[left + 1][:, None]
    length = (rows.station[left + 1] - rows.station[left])[:, None]
    t = (stations - rows.station[left][:, None]) / length
    forces: Floats = a + (b - a) * t[..., None]
    if cubic:
        for moment, shear in ((MY, VZ), (MZ, VY)):
            chord = (b[..., moment] - a[..., moment]) / length
            lead, trail = a[..., shear] - chord, b[..., shear] - chord
            forces[..., moment] += length * t * (1 - t) * (lead * (1 - t) - trail * t)
            forces[..., shear] = chord + lead * (1 - t) * (1 - 3 * t) + trail * t * (3 * t - 2)
    forces[last < first] = np.nan
    return forces


def outermost(rows: ForceRows, upper: bool) -> ForceRows:
    """One row per station. Without signs nothing tells which of two rows at a station is which side's."""
    opens = _station_starts(rows)
    if len(opens) == len(rows.station):
        return rows
    values = (np.maximum if upper else np.minimum).reduceat(rows.values, opens)
    return ForceRows(rows.piece[opens], rows.station[opens], values)


def cubic_peak(ends: Floats, slopes: Floats, length: Floats) -> Floats:
    """The greatest value of cubics with these (n, 2) end values and end slopes."""
    c1 = slopes[:, 0] * length
    rise, c1_far = ends[:, 1] - ends[:, 0], slopes[:, 1] * length
    c2, c3 = 3 * rise - 2 * c1 - c1_far, c1 + c1_far - 2 * rise
    # The root at which the slope falls through zero, in the form that survives c3 = 0.
    divisor = np.sqrt(np.maximum(c2**2 - 3 * c1 * c3, 0.0)) - c2
    t = np.divide(c1, divisor, out=np.zeros_like(c1), where=divisor != 0)
    t = np.divide(-2 * c2, 3 * c3, out=t, where=(np.abs(divisor) <= 1e-9 * np.abs(c2)) & (c3 != 0))
    t = np.clip(t, 0.0, 1.0)
    return np.maximum(np.maximum(ends[:, 0], ends[:, 1]), ends[:, 0] + t * (c1 + t * (c2 + t * c3)))


def _station_starts(rows: ForceRows) -> Ints:
    return np.flatnonzero((np.diff(rows.piece, prepend=-1) != 0) | (np.diff(rows.station, prepend=0.0) > SAME_STATION))


def _in_order(rows: ForceRows) -> Floats:
    """Puts the rows at a point load in the order that statics shows, so that the order in the file does not matter."""
    opens = _station_starts(rows)
    if len(opens) == len(rows.station):
        return rows.values
    group = np.repeat(np.arange(len(opens)), np.diff(opens, append=len(rows.station)))
    values = rows.values[np.lexsort((*(-rows.values[:, [N, MZ, MY, VY, VZ]].T), group))]
    closes = np.append(opens[1:], len(values)) - 1
    a, b = opens[closes > opens], closes[closes > opens]
    before, after = np.maximum(a - 1, 0), np.minimum(b + 1, len(values) - 1)

    def misfit(row: Ints, neighbour: Ints) -> Floats:
        run = (rows.station[row] - rows.station[neighbour])[:, None]
        gained = values[row][:, [MY, MZ]] - values[neighbour][:, [MY, MZ]]
        expected = run * (values[row][:, [VZ, VY]] + values[neighbour][:, [VZ, VY]]) / 2
        counts = (rows.piece[row] == rows.piece[neighbour]) & (group[row] != group[neighbour])
        return np.where(counts, np.abs(gained - expected).sum(axis=1), 0.0)

    # Neighbours may be doubled too. Turning alternate stations keeps two wrong neighbours from swapping for ever.
    for sweep in range(6):
        better = misfit(b, before) + misfit(a, after) < misfit(a, before) + misfit(b, after)
        turn = better & (group[a] % 2 == sweep % 2)
        values[a[turn]], values[b[turn]] = values[b[turn]], values[a[turn]]
    return values

"""What a member's end forces reveal of its load and its joint offsets, neither of which is in the file.

End forces are (..., members, 2, 6), in the order of `signs.FORCES`.
"""

import numpy as np

from ec8post.util.arrays import Bools, Floats

SHEARS = [1, 2]
MOMENTS = [5, 4]
"""Mz and My, whose slopes are Vy and Vz."""
NOISE = 1e-6
MISMATCH = 0.01


def flexible_length(ends: Floats, length: Floats) -> Floats:
    """The distance between the two sections that the forces act on, from (states, members, 2, 6).

    Where a state puts no load on a member, its shear is its change of moment over that distance.
    """
    shear = np.moveaxis(ends[..., SHEARS], -1, 0).reshape(-1, len(length), 2)
    moment = np.moveaxis(ends[..., MOMENTS], -1, 0).reshape(-1, len(length), 2)
    unloaded = np.abs(shear[..., 1] - shear[..., 0]) <= NOISE * np.abs(shear[..., 0])
    size = np.where(unloaded, np.abs(shear[..., 0]), 0.0)
    best = size.argmax(axis=0), np.arange(len(length))
    telling = size[best] > NOISE * np.nan_to_num(np.abs(ends[..., :3])).max()
    implied = (moment[best][:, 1] - moment[best][:, 0]) / np.where(telling, shear[best][:, 0], 1.0)
    return np.where(telling & (implied > 0) & (implied < (1 - MISMATCH) * length), implied, length)


def is_loaded(ends: Floats) -> Bools:
    """Which members carry a transverse load in this state."""
    change = np.abs(np.diff(ends[..., SHEARS], axis=-2)).max(axis=(-2, -1))
    return np.asarray(change > NOISE * np.nan_to_num(np.abs(ends[..., :3])).max())


def is_uneven(ends: Floats, length: Floats) -> Bools:
    """Which members have end forces that no uniform load explains."""
    shear, moment = ends[..., SHEARS], ends[..., MOMENTS]
    unexplained = np.abs(moment[:, 1] - moment[:, 0] - shear.mean(axis=1) * length[:, None]).max(axis=1)
    load = np.abs(shear[:, 1] - shear[:, 0]).max(axis=1)
    return np.asarray(is_loaded(ends) & (unexplained > MISMATCH * load * length))

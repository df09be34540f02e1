"""Trace the whole contour of moments at one N, for a section bent off its axes whose bars are eccentric.

Ultimate planes do not obey the normality rule, so a contour has shallow dents. They do no harm while the origin lies
well inside. Where it lies near the edge, a ray from it can graze the contour and cross it several times, and only the
nearest crossing is safe. A row costs tens of solves here, and hundreds if it is near the edge.
"""

import numpy as np

from ec8post.sections.batch import Batch, Shape
from ec8post.sections.equilibrium import t_carrying_N
from ec8post.sections.planes import Resultants, View
from ec8post.util.arrays import Bools, Floats

# Multiples of 4, so that the traced points include the kinks where the neutral axis is parallel to a side.
COARSE_POINTS = 16
FINE_POINTS = 256


def well_inside(batch: Batch, t: Floats) -> Bools:
    """Whether the contour reaches comparably far from the origin on every side."""
    tilt, along, across = _trace(batch, t, COARSE_POINTS)
    reach = along * np.cos(tilt) + across * np.sin(tilt)
    inside: Bools = reach.min(axis=1) > 0.25 * reach.max(axis=1)
    return inside


def nearest_crossing(batch: Batch, t: Floats) -> tuple[Bools, Floats, Floats]:
    """Whether the contour winds round the origin, and the tilts between which the moment's ray first leaves it."""
    tilt, along, across = _trace(batch, t, FINE_POINTS)
    next_along, next_across = np.roll(along, -1, axis=1), np.roll(across, -1, axis=1)
    crosses = (across > 0) != (next_across > 0)
    distance = along + (next_along - along) * across / np.where(crosses, across - next_across, 1.0)
    on_ray = crosses & (distance > 0)
    leaves = on_ray & (next_across > 0)
    winding = leaves.sum(axis=1) - (on_ray & ~leaves).sum(axis=1)
    nearest = np.arange(len(t)), np.where(leaves, distance, np.inf).argmin(axis=1)
    next_tilt = np.column_stack((tilt[:, 1:], tilt[:, 0] + 2 * np.pi))
    return winding == 1, tilt[nearest], next_tilt[nearest]


def _trace(batch: Batch, t: Floats, points: int) -> tuple[Floats, Floats, Floats]:
    """The tilt and the moments along and across, with a column for each neutral axis, in order of tilt."""
    tilt = np.arange(points) * (2 * np.pi / points) - batch.angle[:, None]
    if batch.shape is Shape.TEE:
        # The deepest dents are where the foot of the web and a tip of the flange are strained alike.
        corners = batch.corner_u + 1j * batch.corner_v
        square_to_chords = np.angle(corners[[2, 7]] - corners[[0, 5]]).T - np.pi / 2
        tilt = np.column_stack((tilt, square_to_chords, square_to_chords + np.pi))
    tilt = np.sort((tilt + np.pi) % (2 * np.pi) - np.pi)
    rows = np.repeat(np.arange(len(t)), tilt.shape[1])
    view = View(batch.take(rows), tilt.ravel())
    forces = Resultants(view, t_carrying_N(view, t[rows]))
    return tilt, forces.M_along().value.reshape(tilt.shape), forces.M_across().value.reshape(tilt.shape)

"""OpenSees's axes and end forces, turned into ec8post's. Arrays only: nothing here needs openseespy.

A reader takes these steps:

    points = z_up(coordinates, up)                      likewise the elements' own axes and the displacements
    own = section_forces(local_force)                   (n, 2, 6), in the elements' own axes
    angle = column_angle(span, axes[:, 1])
    forces = to_member_axes(own, axes, span, angle)     N, Vy, Vz, T, My, Mz
"""

import numpy as np

from ec8post.model.axes import is_upright, local_axes, unit
from ec8post.util.arrays import Floats

FORCES = ("N", "Vy", "Vz", "T", "My", "Mz")
"""The last axis of every array of section forces."""


def z_up(vectors: Floats, up: str) -> Floats:
    """Points or vectors along the last axis, as (..., 3) with Z up.

    A Y-up model is turned about X. A 2D model is Y-up whatever `up` says, and ends in the X-Z plane.
    """
    if vectors.shape[-1] == 2:
        return np.stack([vectors[..., 0], np.zeros_like(vectors[..., 0]), vectors[..., 1]], axis=-1)
    if up == "y":
        return np.stack([vectors[..., 0], 0.0 - vectors[..., 2], vectors[..., 1]], axis=-1)
    return vectors


def plane_axes(span: Floats) -> Floats:
    """(n, 3, 3): the x, y and z of 2D elements, from their (n, 3) spans, all with Z up."""
    x = unit(span)
    z = np.broadcast_to(np.array([0.0, -1.0, 0.0]), x.shape)
    return np.stack([x, np.cross(z, x), z], axis=1)


def space_axes(span: Floats, vecxz: Floats) -> Floats:
    """(n, 3, 3): the x, y and z of 3D elements, from their spans and the vecxz of their geomTransf."""
    x = unit(span)
    y = unit(np.cross(vecxz, x))
    return np.stack([x, y, np.cross(x, y)], axis=1)


def element_axes(span: Floats, vecxz: Floats | None) -> Floats:
    """`plane_axes` without a vecxz, else `space_axes`. A truss, whose vecxz is zero, gets axes of its own."""
    if vecxz is None:
        return plane_axes(span)
    any_side = local_axes(span, np.zeros(len(span)))[2]
    return space_axes(span, np.where(vecxz.any(axis=1, keepdims=True), vecxz, any_side))


def in_space(plane_force: Floats) -> Floats:
    """The (..., 6) end forces of 2D elements, laid out as the (..., 12) of 3D ones."""
    force = np.zeros((*plane_force.shape[:-1], 12))
    force[..., [0, 1, 5, 6, 7, 11]] = plane_force
    return force


def section_forces(local_force: Floats) -> Floats:
    """(..., 2, 6): section forces at ends i and j, from `localForce` (..., 6) in 2D or (..., 12) in 3D.

    They have ec8post's signs, but in the element's own axes: My compresses its +z face and Mz its +y face.
    """
    force = in_space(local_force) if local_force.shape[-1] == 6 else local_force
    at_i = force[..., :6] * np.array([1.0, 1.0, 1.0, -1.0, 1.0, -1.0])
    at_j = force[..., 6:] * np.array([-1.0, -1.0, -1.0, 1.0, -1.0, 1.0])
    return np.stack([at_i, at_j], axis=-2)


def column_angle(span: Floats, side: Floats) -> Floats:
    """`angle` in degrees that puts a column's local z along `side` or across it, whichever is nearer to global X.

    So it is 0 for a column that stands square to the axes, whatever its vecxz, and for any other member.
    """
    # Of a leaning column, take the horizontal direction that lies in the plane of its axis and that side.
    x = unit(span)
    upright = is_upright(span)
    level = side - x * (side[:, 2] / np.where(upright, x[:, 2], 1.0))[:, None]
    # The turn is folded at 46 degrees, so that rounding cannot part the pieces of a column at 45.
    angle = (np.round(np.degrees(np.arctan2(level[:, 1], level[:, 0])), 9) + 44.0) % 90.0 - 44.0
    return np.where(upright, angle, 0.0)


def to_member_axes(own: Floats, axes: Floats, span: Floats, angle: Floats) -> Floats:
    """Section forces (n, ..., 6) in the elements' own (n, 3, 3) `axes`, turned into the axes of ec8post's members.

    `span` runs from node_i to node_j. Shears and moments turn alike, since each pair points to a side of the section.
    """
    _, y, z = local_axes(span, angle)
    shape = (len(own),) + (1,) * (own.ndim - 2)
    y_y, y_z, z_y, z_z = (np.sum(axes[:, k] * ours, axis=1).reshape(shape) for k in (1, 2) for ours in (y, z))
    N, Vy, Vz, T, My, Mz = np.moveaxis(own, -1, 0)
    turned = [N, Vy * y_y + Vz * z_y, Vy * y_z + Vz * z_z, T, Mz * y_z + My * z_z, Mz * y_y + My * z_y]
    return np.stack(turned, axis=-1)

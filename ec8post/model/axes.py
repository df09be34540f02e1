"""Local axes and signs, the same for every source.

Local x runs from node_i to node_j, z lies along the depth h, and y = z cross x. For a column z is global +X, turned by
`angle` about global +Z; for anything else it points up. N is positive in compression, My compresses the +z face and Mz
the +y face; Vz = dMy/dx and Vy = dMz/dx.
"""

import math

import numpy as np

from ec8post.util.arrays import Bools, Floats

MAX_TILT = np.radians(20.0)
"""A member within this of the vertical is a column, within this of the horizontal a beam, and otherwise a brace."""
MAX_SLOPE = np.radians(45.0)
"""A member that bends is a beam up to this slope, if the schedule of beams has its section."""
ALIGNED = float(np.radians(2.0))
"""Directions within this angle count as one: drawings and exports round their coordinates."""


def unit(vectors: Floats) -> Floats:
    """Vectors along the last axis, scaled to length 1. Zero vectors stay zero."""
    length: Floats = np.linalg.norm(vectors, axis=-1, keepdims=True)
    return vectors / np.where(length > 0, length, 1.0)


def is_upright(span: Floats) -> Bools:
    """Which of the (n, 3) vectors from node_i to node_j are columns or walls."""
    return np.abs(unit(span)[:, 2]) >= math.cos(MAX_TILT)


def is_level(span: Floats) -> Bools:
    """Which of the (n, 3) vectors from node_i to node_j are beams."""
    return np.abs(unit(span)[:, 2]) <= math.sin(MAX_TILT)


def local_axes(span: Floats, angle: Floats) -> tuple[Floats, Floats, Floats]:
    """Unit vectors x, y and z, each (n, 3), of members with this span and `angle` in degrees."""
    x = unit(span)
    turn = np.radians(angle)
    sideways = np.stack([np.cos(turn), np.sin(turn), np.zeros_like(turn)], axis=1)
    towards = np.where(is_upright(span)[:, None], sideways, np.array([0.0, 0.0, 1.0]))
    z = unit(towards - x * np.sum(towards * x, axis=1, keepdims=True))
    return x, np.cross(z, x), z

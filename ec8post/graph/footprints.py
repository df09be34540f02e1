"""Which nodes lie in a wall. A wall is a line along its axis, but beams meet it anywhere along its length."""

import numpy as np

from ec8post.graph.members import WALL_MARGIN, Pieces
from ec8post.graph.storeys import SAME_LEVEL
from ec8post.model.axes import unit
from ec8post.model.kinds import Kind
from ec8post.util.arrays import Floats, Ints
from ec8post.util.grouping import best_per


def wall_under(pieces: Pieces, xyz: Floats) -> Ints:
    """Over nodes: the piece of a wall of known size that holds the node, or ends just under it; or -1."""
    walls = np.flatnonzero(pieces.kind.among(Kind.WALL) & ~np.isnan(pieces.size[:, 0]))
    low, high = np.sort(xyz[pieces.nodes[walls], 2], axis=1).T
    centre, along = xyz[pieces.nodes[walls], :2].mean(axis=1), unit(pieces.axes[walls, 2, :2])
    outlines, outline = np.unique(np.column_stack([centre, along, pieces.size[walls]]), axis=0, return_inverse=True)
    found = [(np.empty(0, dtype=np.intp), np.empty(0, dtype=np.intp), np.empty(0))]
    for number, (x, y, cos, sin, b, h) in enumerate(outlines.tolist()):
        dx, dy = xyz[:, 0] - x, xyz[:, 1] - y
        inside = (np.abs(dx * cos + dy * sin) <= h / 2 + WALL_MARGIN) & (
            np.abs(dy * cos - dx * sin) <= b / 2 + WALL_MARGIN
        )
        nodes, own = np.flatnonzero(inside), np.flatnonzero(outline.ravel() == number)
        z = xyz[nodes, 2, None]
        node, piece = np.nonzero((z > low[own] + 1) & (z <= high[own] + SAME_LEVEL))
        # Where walls meet, the one that the node is not above wins, and then the one whose axis is nearer.
        distance = np.hypot(dx, dy)[nodes[node]] + 1e3 * np.maximum(z[node, 0] - high[own[piece]], 0.0)
        found.append((nodes[node], walls[own[piece]], distance))
    node, piece, distance = map(np.concatenate, zip(*found, strict=True))
    under, nearest = np.full(len(xyz), -1), best_per(node, -distance)
    under[node[nearest]] = piece[nearest]
    return under

"""Ends at which the frame stops: supports, the tips of cantilevers, and ends that something unseen holds."""

import numpy as np

from ec8post.graph.members import Pieces
from ec8post.graph.storeys import SAME_LEVEL
from ec8post.model.kinds import Kind
from ec8post.model.model import COMPONENTS, ForceRows, Model
from ec8post.util.arrays import Bools, Floats, Ints

_HOLDING_MOMENT = 5e6
"""Nmm. A slab in the analysis leaves a little seismic moment even at the tip of a cantilever."""


def degrees(pieces: Pieces, node_count: int) -> Ints:
    """The number of pieces that end at each node."""
    return np.bincount(pieces.nodes[~pieces.kind.among(Kind.IGNORED)].ravel(), minlength=node_count)


def find_supports(model: Model, pieces: Pieces, xyz: Floats) -> Bools:
    """Marked nodes, and the feet of columns that stand on nothing. A restraint on top of a column is no support."""
    degree = degrees(pieces, len(xyz))
    support: Bools = model.nodes["support"].to_numpy(dtype=bool) & (degree > 0)
    feet = pieces.end_at(top=False)[pieces.upright]
    if len(feet) and not support[feet].any():
        support[feet[xyz[feet, 2] <= xyz[feet, 2].min() + SAME_LEVEL]] = True
    support[feet[degree[feet] == 1]] = True
    support[pieces.end_at(top=True)[pieces.upright]] = False
    return support


def find_held(model: Model, pieces: Pieces, loose: Bools) -> Bools:
    """Of the `loose` nodes, those at which the earthquake bends a beam.

    A free tip carries no moment, so a shell wall or a link that is not among the members must be holding it.
    """
    piece, end = np.nonzero(loose[pieces.nodes] & pieces.kind.among(Kind.BEAM)[:, None])

    def tip_moment(rows: ForceRows) -> Floats:
        first, last = np.searchsorted(rows.piece, piece, "left"), np.searchsorted(rows.piece, piece, "right") - 1
        return np.asarray(rows.values[np.where(end == 0, first, last), COMPONENTS.index("My")])

    loading, held = model.loading, np.zeros_like(loose)
    gravity = sum(share * tip_moment(model.cases[name].rows) for name, share in loading.gravity.items())
    for name in (*loading.x, *loading.y, *loading.combinations):
        case = model.cases[name]
        for rows in (case.rows, case.lower or case.rows):
            seismic = tip_moment(rows) - (gravity if loading.combinations else 0.0)
            held[pieces.nodes[piece, end][np.abs(seismic) > _HOLDING_MOMENT]] = True
    return held

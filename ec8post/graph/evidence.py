"""What the forces show of the way in which the frame is held together."""

from dataclasses import dataclass

import numpy as np

from ec8post.model.model import COMPONENTS, ForceRows, Model
from ec8post.util.arrays import Bools, Floats, Ints
from ec8post.util.grouping import greatest_per

NOTICEABLE_MOMENT = 5e6
"""Nmm. A slab in the analysis leaves a little seismic moment even at the tip of a cantilever."""
_BENDING_MOMENT = 1e5
"""Nmm. Less is what a strut gets from rounding."""
_VZ, _MY, _MZ = map(COMPONENTS.index, ("Vz", "My", "Mz"))


@dataclass(frozen=True)
class EndForces:
    reaction: Floats
    """What holds the end up under gravity. It is negative where a load hangs on it."""
    seismic_shear: Floats
    seismic_moment: Floats
    """The greatest sizes in any case. Where the stations start at a face, the moment is the lesser of face and node."""


def end_forces(model: Model, piece: Ints, end: Ints, length: Floats) -> EndForces:
    """At node_i (`end` 0) or node_j (1) of each piece, whose lengths are given."""

    def at_end(rows: ForceRows) -> Floats:
        first, last = np.searchsorted(rows.piece, piece, "left"), np.searchsorted(rows.piece, piece, "right") - 1
        row = np.where(end == 0, first, last)
        V, M = rows.values[row, _VZ], rows.values[row, _MY]
        return np.stack([V, M, M + V * (end * length - rows.station[row])])

    loading, greatest = model.loading, np.zeros((3, len(piece)))
    gravity = np.sum([share * at_end(model.cases[name].rows) for name, share in loading.gravity.items()], axis=0)
    for name in (*loading.x, *loading.y, *loading.combinations) if len(piece) else ():
        case = model.cases[name]
        for rows in (case.rows, case.lower or case.rows):
            greatest = np.maximum(greatest, np.abs(at_end(rows) - (gravity if loading.combinations else 0.0)))
    return EndForces(np.where(end == 0, gravity[0], -gravity[0]), greatest[0], greatest[1:].min(axis=0))


def bends(model: Model, asked: Bools) -> Bools:
    """Of the pieces `asked` about, those that some case bends."""
    greatest = np.zeros(len(asked))
    for case in model.cases.values() if asked.any() else ():
        for rows in (case.rows, case.lower or case.rows):
            own = asked[rows.piece]
            moments = np.abs(rows.values[own][:, [_MY, _MZ]]).max(axis=1)
            greatest = np.maximum(greatest, greatest_per(rows.piece[own], moments, len(asked)))
    return greatest > _BENDING_MOMENT

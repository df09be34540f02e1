"""Whether the joints of a live model are in equilibrium. An analysis can return 0 and leave them far from it."""

from dataclasses import dataclass

import numpy as np

from ec8post.util.arrays import Floats
from ec8post.util.grouping import components

from ..model.domain import Domain
from ..model.scale import figure
from ..model.signs import z_up
from ..model.state import State
from .queries import OpenSees, nodal_loads

NOTICEABLE = 0.01
GROSS = 0.1
LEAST_LATERAL = 0.05
"""Horizontal forces are judged against at least this share of the vertical load."""


@dataclass(frozen=True)
class Misfit:
    """The forces that the joints lack, as a share of the load; and the node that lacks most, and how much."""

    share: float
    node: int
    force: float

    def __str__(self) -> str:
        return f"is not in equilibrium: the forces on node {self.node} are out by {figure(self.force)}"


def likely_mend(domain: Domain) -> str:
    iterate = "A nonlinear model needs algorithm('Newton') or the like, and a tight test()"
    if not len(chained := domain.chained_nodes):
        return iterate
    return (
        f"Constraints follow one another, as at node {domain.node_tags[chained[0]]}, which Plain and Transformation "
        f"get wrong. Use constraints('Penalty', ...), or stiff springs in place of equalDOF. {iterate}"
    )


def joint_misfit(ops: OpenSees, domain: Domain, state: State) -> Misfit:
    """Nodes that are tied along an axis are summed along it, so that the forces in the constraints cancel."""
    loads = nodal_loads(ops, domain)
    lacking = _pushes_of_others(ops, domain) - loads
    np.add.at(lacking, domain.ends, state.pushes)
    np.add.at(lacking, domain.panel_nodes, state.panel_forces[:, :3])
    applied = np.abs(loads).sum(axis=0) + np.abs(state.pushes.sum(axis=1)).sum(axis=0)
    misfit, reactions = np.zeros_like(lacking), np.zeros(3)
    for axis in range(3):
        group = components(len(lacking), [(tie.retained, tie.constrained) for tie in domain.ties if tie.moves[axis]])
        sums = np.nan_to_num(np.abs(np.bincount(group, lacking[:, axis], len(group))))
        held = np.bincount(group, domain.fixed[:, axis], len(group)) > 0
        misfit[:, axis], reactions[axis] = np.where(held, 0.0, sums), sums[held].sum()
    x, y, vertical = np.maximum(applied, reactions)
    lateral = max(x + y, LEAST_LATERAL * vertical)
    share = (misfit.sum(axis=0) / (lateral, lateral, max(vertical, lateral))).max() if lateral > 0 else 0.0
    return Misfit(float(share), int(domain.node_tags[misfit.max(axis=1).argmax()]), float(misfit.max()))


def _pushes_of_others(ops: OpenSees, domain: Domain) -> Floats:
    """(nodes, 3): the force of each node on springs, slabs and the like; NaN if an element does not tell it."""
    pushes = np.zeros((len(domain.node_tags), domain.ndm))
    for other in domain.besides_panels:
        force = ops.eleForce(other.tag)
        counts = [ops.getNDF(int(domain.node_tags[node]))[0] for node in other.nodes]
        known = len(force) == sum(counts) and min(counts, default=0) >= domain.ndm
        for node, start in zip(other.nodes, np.cumsum([0, *counts]), strict=False):
            pushes[node] += force[start : start + domain.ndm] if known else np.nan
    return z_up(pushes, domain.up)

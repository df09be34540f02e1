"""Masses from the gravity load, and a gravity load from the masses. Weights are by node tag, positive downwards."""

import numpy as np
import pandas as pd

from ..live.queries import OpenSees, dof_numbers, nodal_loads
from ..model.domain import Domain
from ..model.frame import ElementFrame
from ..model.state import State
from ..spectrum.solver import Solver
from .patterns import Call


def nodal_weights(ops: OpenSees, domain: Domain, state: State) -> "pd.Series[float]":
    """The vertical load that is acting, with each element's shared equally between its nodes."""
    weights = -nodal_loads(ops, domain)[:, 2]
    np.add.at(weights, domain.ends, state.pushes[:, :, 2].sum(axis=1, keepdims=True) / 2)
    up = dof_numbers(domain.ndm, domain.up)[2] - 1
    _, panel, counts = np.unique(domain.panel_tags, return_inverse=True, return_counts=True)
    np.add.at(weights, domain.panel_nodes, (np.bincount(panel, state.panel_forces[:, 2]) / counts)[panel])
    for other in domain.besides_panels:
        force, count = ops.eleForce(other.tag), len(other.nodes)
        if force and len(force) % count == 0 and len(force) // count > up:
            np.add.at(weights, list(other.nodes), np.reshape(force, (count, -1))[:, up].mean())
    return pd.Series(weights, index=domain.node_tags)


def set_masses(ops: OpenSees, domain: Domain, weights: "pd.Series[float]", g: float) -> None:
    """Replace the mass of every node by its weight over g, along the horizontal axes."""
    horizontal, usual = dof_numbers(domain.ndm, domain.up)[:2], ops.getNDF()[0]
    masses = weights.reindex(domain.node_tags, fill_value=0.0).clip(lower=0.0) / g
    for tag, mass in zip(domain.node_tags.tolist(), masses.tolist(), strict=True):
        # `mass` takes only nodes like those of the last `model` command. Any weight lost so shows in the total.
        if ops.getNDF(tag)[0] == usual:
            ops.mass(tag, *(mass if dof in horizontal else 0.0 for dof in range(1, usual + 1)))


def weight_of_masses(ops: OpenSees, frame: ElementFrame) -> list[Call]:
    """`load` commands for g times each node's horizontal mass, elements' included. None if there is no mass."""
    domain = frame.domain
    solver, count = Solver(ops, domain, frame.scale), len(domain.node_tags)
    motions = np.array([solver.field(np.tile(axis, (count, 1))) for axis in np.eye(3)[: domain.ndm - 1]])
    weights = frame.scale.g * np.sum(solver.inertia(motions) * motions, axis=2).max(axis=0)
    # The master of a diaphragm stands on nothing, so the joints that follow it share its weight.
    on_frame = np.isin(frame.joints.of_node, frame.nodes)
    for master in np.flatnonzero(~on_frame & (weights > 0)).tolist():
        followers = [tie.constrained for tie in domain.ties if tie.retained == master and on_frame[tie.constrained]]
        if followers:
            np.add.at(weights, followers, weights[master] / len(followers))
            weights[master] = 0.0
    loads = solver.field(weights[:, None] * (0.0, 0.0, -1.0))
    loaded = np.flatnonzero((weights > 0) & ~frame.joints.supported[frame.joints.of_node])
    tags = domain.node_tags[loaded].tolist()
    return [
        ("load", (tag, *load[: ops.getNDF(tag)[0]])) for tag, load in zip(tags, loads[loaded].tolist(), strict=True)
    ]

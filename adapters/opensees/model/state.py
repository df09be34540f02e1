"""The response of a model at one moment, and the check that its members are in equilibrium."""

from dataclasses import dataclass, field, replace

import numpy as np

from ec8post.model.problems import InputError, Problem
from ec8post.util.arrays import Bools, Floats

from .domain import Domain, named
from .spans import MemberLoads, imbalance, whole_effects

TOLERANCE = 1e-4
"""Of an element's own forces. It covers six printed digits, and the rounding in very stiff elements."""


@dataclass(frozen=True)
class State:
    """In the order of a Domain's nodes and elements, with Z up."""

    ends: Floats
    """(elements, 2, 6): section forces at both ends, in each element's own axes."""
    pushes: Floats
    """(elements, 2, 3): the global force of each node on the element."""
    displacements: Floats
    """(nodes, 3), NaN where not known."""
    loads: MemberLoads
    nodal_load: Floats
    """The global sum of the loads on nodes."""
    panel_forces: Floats = field(default_factory=lambda: np.zeros((0, 6)))
    """The global force and moment of each of `Domain.panel_nodes` on its element."""

    @property
    def forces(self) -> Floats:
        """Those of every element, in one row."""
        return np.append(self.ends, self.panel_forces)

    def plus(self, other: "State", factor: float) -> "State":
        return State(
            self.ends + factor * other.ends,
            self.pushes + factor * other.pushes,
            self.displacements + factor * other.displacements,
            MemberLoads.from_rows(np.concatenate([self.loads.rows(), other.loads.rows(factor)])),
            self.nodal_load + factor * other.nodal_load,
            self.panel_forces + factor * other.panel_forces,
        )

    def times(self, factor: float) -> "State":
        loads = MemberLoads.from_rows(self.loads.rows(factor))
        return State(
            factor * self.ends,
            factor * self.pushes,
            factor * self.displacements,
            loads,
            factor * self.nodal_load,
            factor * self.panel_forces,
        )

    def total_load(self, domain: Domain) -> Floats:
        """The global sum of the loads on nodes, members and walls."""
        on_walls: Floats = -self.panel_forces[:, :3].sum(axis=0)
        return member_total(self.loads, domain) + self.nodal_load + on_walls

    def widened(self, earlier: Domain, later: Domain) -> "State":
        """This state of an earlier model, in a later one whose added elements carry none of it."""
        rows = np.searchsorted(later.tags, earlier.tags)
        ends, pushes = np.zeros((len(later.tags), 2, 6)), np.zeros((len(later.tags), 2, 3))
        ends[rows], pushes[rows] = self.ends, self.pushes
        displacements = np.zeros_like(later.points)
        _, new, old = np.intersect1d(later.node_tags, earlier.node_tags, return_indices=True)
        displacements[new] = self.displacements[old]
        panel_forces = np.zeros((len(later.panel_nodes), 6))
        panel_forces[np.isin(later.panel_tags, earlier.panel_tags)] = self.panel_forces
        loads = replace(self.loads, element=rows[self.loads.element])
        return State(ends, pushes, displacements, loads, self.nodal_load, panel_forces)


def member_total(loads: MemberLoads, domain: Domain) -> Floats:
    """The global sum of member loads."""
    total: Floats = np.einsum("nk,nkd->d", whole_effects(loads, domain.lengths)[:, :3], domain.axes)
    return total


def in_equilibrium(state: State, loads: MemberLoads, domain: Domain) -> Bools:
    """Which elements balance their end forces with these loads."""
    lever = np.ones((len(domain.tags), 6))
    lever[:, 3:] = domain.lengths[:, None]
    sizes = np.abs(state.ends).max(axis=1) / lever
    allowed = np.empty_like(sizes)
    allowed[:] = TOLERANCE * sizes[:, 1:].max(axis=1, keepdims=True) + 1e-7 * sizes.max(initial=0.0)
    allowed[:, 0] += TOLERANCE * sizes[:, 0]
    if domain.second_order:
        # Some elements count the axial force times their own sway among their moments.
        moved = np.nan_to_num(state.displacements[domain.ends[:, 1]] - state.displacements[domain.ends[:, 0]])
        allowed[:, 4:] += (1.1 * sizes[:, 0] * np.linalg.norm(moved, axis=1) / domain.lengths)[:, None]
    balanced: Bools = np.all(np.abs(imbalance(state.ends, loads, domain.lengths)) <= allowed * lever, axis=1)
    return balanced


def with_applied_loads(state: State, domain: Domain) -> tuple[State, Bools]:
    """The state with the loads that its elements really carry, and which elements did not apply the listed ones.

    Some elements take a trapezoid for a uniform load, and some drop partial or point loads.
    """
    listed = state.loads
    unexplained = ~in_equilibrium(state, listed, domain)
    if not unexplained.any():
        return state, unexplained
    misapplied = unexplained.copy()
    rows = listed.rows()
    applied = [rows[~unexplained[listed.element]]]
    for candidate in (
        replace(listed, at_b=listed.at_a).rows(),
        rows[~listed.is_partial],
        rows[~listed.is_partial & ~listed.is_point],
        rows[:0],
    ):
        fits = unexplained & in_equilibrium(state, MemberLoads.from_rows(candidate), domain)
        applied.append(candidate[fits[candidate[:, 0].astype(np.int64)]])
        unexplained &= ~fits
    if unexplained.any():
        message = f"The end forces of {named(domain.tags[unexplained])} do not balance the loads on them"
        mend = "Record straight after an analysis that converged, before any load is added or removed"
        raise InputError(Problem(message, mend=mend))
    return replace(state, loads=MemberLoads.from_rows(np.concatenate(applied))), misapplied

"""Finding the joints of a model whose members reach them through springs, constraints or rigid stubs."""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ec8post.model.axes import is_level, is_upright
from ec8post.util.arrays import Bools, Floats, Ints
from ec8post.util.grouping import components

from .domain import Domain, Other, Tie
from .scale import Scale

COINCIDENT = 0.002
"""m: nodes this close are in one place."""
STUB_LENGTH = 1.5
"""m: the longest rigid stub within a beam-column joint."""
ARM_LENGTH = 4.0
"""m: the longest rigid arm, such as that from a wall's axis to its edge."""
STUB_RATIO = 9.0
"""A short element this much stiffer in bending than the one that it continues is a stub; an arm needs the square."""
RIGID = 1e10
"""N m²: a short element this stiff is a stub whatever it meets. A 400 mm concrete section would be 2.2 m deep."""
CONCRETE = 30e9
"""N/m²: stands in for the modulus of a fibre section, to compare stiffnesses."""


@dataclass(frozen=True)
class JointNodes:
    of_node: Ints
    """For each node, the node that stands for its joint."""
    points: Floats
    """For each node that stands for a joint, where the joint is."""
    supported: Bools
    stubs: Bools
    """The beam-column elements that are part of a joint."""
    connectors: tuple[Other, ...]
    """The springs and panel elements that are part of a joint."""


class WallNodes(NamedTuple):
    """Over nodes."""

    holder: Ints
    """The number of the wall that it lies in, or -1."""
    is_foot: Bools


def find_places(domain: Domain, scale: Scale) -> tuple[Ints, tuple[Other, ...]]:
    """A number that nodes share if springs, panel elements or ties join them in one place; and those elements."""
    points = domain.points * scale.metres
    connectors = tuple(other for other in domain.others if _is_connector(other, points))
    links = [(other.nodes[0], node) for other in connectors for node in other.nodes[1:]]
    links += [(tie.retained, tie.constrained) for tie, gap in _bearing_ties(domain, points) if gap <= COINCIDENT]
    return components(len(points), links), connectors


def _bearing_ties(domain: Domain, points: Floats) -> list[tuple[Tie, float]]:
    """Each with its length. Only a tie that carries weight makes a joint: a diaphragm does not."""
    bearing = (tie for tie in domain.ties if tie.moves[2])
    return [(tie, float(np.linalg.norm(points[tie.retained] - points[tie.constrained]))) for tie in bearing]


def find_joint_nodes(
    domain: Domain, scale: Scale, places: Ints, connectors: tuple[Other, ...], walls: WallNodes
) -> JointNodes:
    """Nothing within a wall makes a joint: beams end on it where they meet it."""

    def in_one_wall(i: int, j: int) -> bool:
        return bool(walls.holder[i] == walls.holder[j] >= 0)

    points = domain.points * scale.metres
    # A wall of unknown length has its arms as stubs, and those on its two sides are not one run.
    axes = [
        node for panel in domain.panels if len(panel.nodes) == 2 and np.isnan(panel.size.length) for node in panel.nodes
    ]
    stubs = _stubs(domain, places[domain.ends], places[axes], scale)
    links = [(node, place) for node, place in enumerate(places.tolist()) if node != place]
    links += [(i, j) for i, j in domain.ends[stubs].tolist() if not in_one_wall(i, j)]
    whole = 3 * domain.ndm - 3
    arms = [
        (tie.retained, tie.constrained)
        for tie, gap in _bearing_ties(domain, points)
        if COINCIDENT < gap <= ARM_LENGTH and sum(tie.moves) == whole and not in_one_wall(tie.retained, tie.constrained)
    ]
    links += _rigid_links(domain, arms, components(len(points), links), ~stubs, points)
    group = components(len(points), links)

    held = _held(domain)
    of_node, centres = _centres(domain, group, ~stubs, held[:, 2], walls.holder >= 0, connectors, scale)
    return JointNodes(of_node, centres, _supports(domain, of_node, held, ~stubs, walls), stubs, connectors)


def _is_panel(other: Other) -> bool:
    return "joint" in other.kind.lower() or "tubularj" in other.kind.lower()


def _is_connector(other: Other, points: Floats) -> bool:
    size = np.ptp(points[list(other.nodes)], axis=0).max()
    return bool(size <= (2 * STUB_LENGTH if _is_panel(other) else COINCIDENT))


def _stubs(domain: Domain, ends: Ints, wall_axes: Ints, scale: Scale) -> Bools:
    """Short runs of elements that are far stiffer than the member that they continue, or than any member."""
    E = np.nan_to_num(domain.section_values("E") * scale.newtons / scale.metres**2, nan=CONCRETE)
    EI = E * np.fmax(domain.section_values("Iy"), domain.section_values("Iz")) * scale.metres**4
    EI[domain.is_truss | ~(EI > 0)] = np.nan

    # Pairs of elements that meet with no third one there, in both orders.
    bending = np.flatnonzero(~domain.is_truss)
    node, element = ends[bending].ravel(), np.repeat(bending, 2)
    in_chain = (np.bincount(node)[node] == 2) & ~np.isin(node, wall_axes)
    pairs = element[in_chain][np.argsort(node[in_chain], kind="stable")].reshape(-1, 2)
    this, that = np.concatenate([pairs, pairs[:, ::-1]]).T
    ratio = EI[this] / EI[that]
    in_line = np.abs(np.sum(domain.axes[this, 0] * domain.axes[that, 0], axis=1)) > 0.999

    # The pieces of a split member are short, so judge the run that they form.
    alike = in_line & (ratio < STUB_RATIO) & (ratio > 1 / STUB_RATIO)
    run = components(len(EI), np.column_stack([this, that])[alike])
    length = np.bincount(run, domain.lengths * scale.metres)[run]

    def in_run_with(elements: Ints) -> Bools:
        return np.isin(run, run[elements])

    stiff = in_run_with(this[(in_line & (ratio >= STUB_RATIO)) | (ratio >= STUB_RATIO**2)]) | (EI >= RIGID)
    arm = in_run_with(this[in_line & (ratio >= STUB_RATIO**2)]) & is_level(domain.axes[:, 0])
    stubs: Bools = (stiff & (length <= STUB_LENGTH)) | (arm & (length <= ARM_LENGTH))
    return stubs


def _rigid_links(
    domain: Domain, arms: list[tuple[int, int]], group: Ints, members: Bools, points: Floats
) -> list[tuple[int, int]]:
    """The ties of every freedom that are arms of a joint, and not an equalDOF between two joints."""
    ends = group[domain.ends[members]]
    spanned = {frozenset(pair) for pair in ends.tolist()}
    on_column = set(ends[is_upright(domain.axes[members, 0])].ravel().tolist())
    kept = []
    for i, j in arms:
        apart = np.linalg.norm(points[i, :2] - points[j, :2]) > STUB_LENGTH / 3
        two_columns = apart and group[i] in on_column and group[j] in on_column
        far_support = apart and (domain.fixed[i].all() or domain.fixed[j].all())
        if not two_columns and not far_support and frozenset((group[i], group[j])) not in spanned:
            kept.append((i, j))
    return kept


def _held(domain: Domain) -> Bools:
    """(nodes, 3): translations that are fixed, or tied to a fixed one."""
    held = domain.fixed.copy()
    if domain.ndm == 2:
        held[:, 1] = True
    while True:  # Ties may follow one another, in any order.
        before = held.sum()
        for tie in domain.ties:
            held[tie.constrained] |= held[tie.retained] & tie.moves[:3]
        if held.sum() == before:
            return held


def _centres(
    domain: Domain,
    group: Ints,
    members: Bools,
    held: Bools,
    on_wall: Bools,
    connectors: tuple[Other, ...],
    scale: Scale,
) -> tuple[Ints, Floats]:
    """The node of each group that is on a wall; then, that lies best on the axes of its members, columns first."""
    nodes, arriving = defaultdict(list), defaultdict(list)
    shared = np.bincount(group)[group] > 1
    for node in np.flatnonzero(shared).tolist():
        nodes[group[node]].append(node)
    for element, end in np.argwhere(shared[domain.ends] & (members & ~domain.is_truss)[:, None]).tolist():
        arriving[group[domain.ends[element, end]]].append(element)
    upright = is_upright(domain.axes[:, 0])
    # Of nodes in one place, the joint is the one that no member ends at, or else a column's.
    rank = np.zeros(len(group))
    rank[domain.ends[members & ~upright]] = 2
    rank[domain.ends[members & upright]] = 1

    of_node, points = group.copy(), domain.points.copy()
    for key, candidates in nodes.items():
        elements = arriving[key]
        away = domain.points[candidates][:, None] - domain.points[domain.ends[elements, 0]]
        missed = np.linalg.norm(np.cross(away, domain.axes[elements, 0]), axis=2) @ np.where(upright[elements], 100, 1)
        missed = np.round((missed - missed.min()) * scale.metres / COINCIDENT)
        of_node[candidates] = candidates[
            np.lexsort((rank[candidates], ~held[candidates], missed, ~on_wall[candidates]))[0]
        ]
    for panel in filter(_is_panel, connectors):
        # Some panel elements have no node at their centre.
        points[of_node[panel.nodes[0]]] = domain.points[list(panel.nodes)].mean(axis=0)
    return of_node, points


def _supports(domain: Domain, of_node: Ints, held: Bools, members: Bools, walls: WallNodes) -> Bools:
    """The ends of members that are held vertically. On top of a column, only those that cannot sway either."""
    of_joint = np.zeros_like(held)
    np.logical_or.at(of_joint, of_node, held)
    pinned, bearing = np.all(of_joint, axis=1), of_joint[:, 2]
    columns = members & is_upright(domain.axes[:, 0])
    rising = (domain.axes[columns, 0, 2] > 0).astype(int)
    tops, feet = of_node[domain.ends[columns, rising]], of_node[domain.ends[columns, 1 - rising]]
    tops = np.append(tops, of_node[(walls.holder >= 0) & ~walls.is_foot])
    feet = np.append(feet, of_node[walls.is_foot])
    nodes = np.arange(len(held))
    # A shear building holds its floors vertically, so there only the foot of a column can stand on a roller.
    may_roll = np.isin(nodes, feet) | ~np.any(bearing[tops] & ~pinned[tops])
    supported: Bools = pinned | (bearing & may_roll & ~np.isin(nodes, tops))
    return supported & (np.isin(nodes, of_node[domain.ends[members]]) | np.isin(nodes, of_node[walls.holder >= 0]))

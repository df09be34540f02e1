"""Which wall elements make one wall, where it can be cut, and which line elements lie within it."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from ec8post.model.axes import is_level
from ec8post.util.arrays import Bools, Floats, Ints
from ec8post.util.grouping import clusters, components

from .domain import Domain
from .joints import COINCIDENT, WallNodes
from .scale import Scale

ON_THE_WALL = 0.01
"""m: a point this near to a wall's middle plane is on it."""
LOWEST_STOREY = 2.0
"""m"""


@dataclass(frozen=True)
class Wall:
    """Elements that share nodes, directly or through others. `corners` and `edges` are over its `panels`."""

    panels: Ints
    """Positions in `Domain.panels`."""
    corners: Floats
    """(panels, 4, 3)"""
    edges: Floats
    """(panels, 2, 2): the ends of each in plan."""
    cuts: Floats
    """The levels that no element passes through, from the foot up."""
    bars: Ints
    """The trusses that rise within it, such as its reinforcement. Their forces are part of its own."""
    has_columns: bool
    """Beam-columns rise within it, and take part of its forces."""


@dataclass(frozen=True)
class Walls:
    each: tuple[Wall, ...]
    nodes: WallNodes
    embedded: Bools
    """Over line elements: the level beam-columns that lie within a wall."""

    @property
    def bars(self) -> Ints:
        return np.concatenate([np.zeros(0, dtype=np.int64), *(wall.bars for wall in self.each)])


def find_walls(domain: Domain, places: Ints, scale: Scale) -> Walls:
    """`places` gives the nodes that are joined in one place the same number."""
    count, tolerance, z = len(places), COINCIDENT / scale.metres, domain.points[:, 2]
    holder, is_foot = np.full(count, -1), np.zeros(count, dtype=bool)
    embedded, walls = np.zeros(len(domain.tags), dtype=bool), list[Wall]()
    if not domain.panels:
        return Walls((), WallNodes(holder, is_foot), embedded)

    shared = components(count, [(places[own.nodes[0]], places[node]) for own in domain.panels for node in own.nodes])
    of_panel = shared[places[[panel.nodes[0] for panel in domain.panels]]]
    ties = np.array([(tie.retained, tie.constrained) for tie in domain.ties if tie.moves[2]], dtype=np.int64)
    links = np.concatenate([domain.ends, ties.reshape(-1, 2)])
    met = np.isin(places, places[_met_nodes(domain)])
    level = is_level(domain.axes[:, 0])
    for number in np.unique(of_panel).tolist():
        panels = np.flatnonzero(of_panel == number)
        own = shared[places] == number
        corners = domain.points[[domain.panels[k].corners for k in panels]]
        cuts = _cuts(corners[:, :, 2], tolerance)
        if (np.abs(z[own & met, None] - cuts).min(axis=1) > tolerance).any():
            continue  # A floor meets it where it cannot be cut, so its storeys' forces cannot be told apart.
        if cuts[0] > z.min() + tolerance and np.ptp(cuts) * scale.metres < LOWEST_STOREY:
            continue  # A spandrel or a parapet, whose shear is not its storey's.
        edges = _plan_ends(corners, np.array([domain.panels[k].size.length for k in panels]))

        start, end = domain.points[links.T]
        points = np.concatenate([start, (start + end) / 2, end])
        inside = _holds(edges, corners[:, :, 2], points, ON_THE_WALL / scale.metres).reshape(3, -1).all(axis=0)
        # The frames of a plane model may be drawn over a wall without touching it.
        reach = components(count, places[links[inside]])[places]
        reached = np.isin(reach, reach[own])
        within = (inside & reached[links[:, 0]])[: len(domain.tags)]
        has_columns = bool((within & ~level & ~domain.is_truss).any())
        if not has_columns:  # Between columns it may be an infill, under a real beam.
            embedded |= within & level & ~domain.is_truss
        holder[reached & (holder < 0) | own] = len(walls)
        is_foot |= reached & (z <= cuts[0] + tolerance)
        bars = np.flatnonzero(within & ~level & domain.is_truss)
        walls.append(Wall(panels, corners, edges, cuts, bars, has_columns))
    return Walls(tuple(walls), WallNodes(holder, is_foot), embedded)


def _met_nodes(domain: Domain) -> Ints:
    """The nodes of members, slabs and constraints."""
    others = [node for other in domain.besides_panels for node in other.nodes]
    tied = [node for tie in domain.ties for node in (tie.retained, tie.constrained)]
    return np.array([*domain.ends.ravel(), *others, *tied], dtype=np.int64)


def _cuts(z: Floats, tolerance: float) -> Floats:
    """From the (panels, 4) heights of the corners."""
    row = clusters(z.ravel(), tolerance)
    levels = np.bincount(row, z.ravel()) / np.bincount(row)
    rows, passing = row.reshape(z.shape), np.zeros(len(levels) + 1)
    np.add.at(passing, np.minimum(rows.min(axis=1) + 1, rows.max(axis=1)), 1)
    np.add.at(passing, rows.max(axis=1), -1)
    cuts: Floats = levels[np.cumsum(passing)[:-1] == 0]
    return cuts


def _plan_ends(corners: Floats, lengths: Floats) -> Floats:
    """The two corners of each element that are farthest apart in plan. One with two nodes lies along x."""
    plan, each = corners[:, :, :2], np.arange(len(corners))
    apart = np.linalg.norm(plan[:, :, None] - plan[:, None], axis=3).reshape(len(plan), -1)
    one, other = np.divmod(apart.argmax(axis=1), 4)
    ends = np.stack([plan[each, one], plan[each, other]], axis=1)
    is_line = (corners[:, 1] == corners[:, 2]).all(axis=1)
    ends[is_line] = plan[is_line, :1] + np.nan_to_num(lengths[is_line, None, None]) * [[-0.5, 0.0], [0.5, 0.0]]
    return ends


def _holds(edges: Floats, z: Floats, points: Floats, margin: float) -> Bools:
    """Which of the points lie on any of the elements."""
    stacked = defaultdict(list)
    for panel, ends in enumerate(edges.reshape(-1, 4).tolist()):
        stacked[tuple(ends)].append(panel)
    held = np.zeros(len(points), dtype=bool)
    for panels in stacked.values():
        start, end = edges[panels[0]]
        offset, side = points[:, :2] - start, end - start
        share = np.clip(offset @ side / max(side @ side, margin**2), 0.0, 1.0)
        near = np.flatnonzero(np.linalg.norm(offset - share[:, None] * side, axis=1) <= margin)
        height = points[near, 2, None]
        held[near] |= ((height >= z[panels].min(axis=1) - margin) & (height <= z[panels].max(axis=1) + margin)).any(1)
    return held

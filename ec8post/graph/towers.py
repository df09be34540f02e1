"""Storeys that fall into separate towers, as above a podium."""

import numpy as np

from ec8post.graph.joints import NONE
from ec8post.graph.members import Members
from ec8post.graph.storeys import SAME_LEVEL, Storeys
from ec8post.model.kinds import Kind
from ec8post.util.arrays import Floats, Ints
from ec8post.util.grouping import components

_ALONG = np.cos(np.radians(60.0))


def find_towers(z: Floats, members: Members, in_wall: Ints, storeys: Storeys, directions: list[Floats]) -> Ints:
    """For each column and wall, the number of its tower within its storey, from 0. NONE where the storey is one piece.

    A tower is what the beams of one floor join together, if they run in every direction. Anything less, such as a wall
    or a plane frame that stands apart, must lean on the rest through the slab, and belongs to no tower.
    """
    foot = z[members.nodes[:, 0]]
    from_floor = members.upright & (np.abs(foot[:, None] - storeys.levels).min(axis=1) <= SAME_LEVEL)
    # Beams may end anywhere along a wall, which joins them all.
    held = np.flatnonzero((in_wall != NONE) & (np.abs(z - z[members.nodes[in_wall, 1]]) <= SAME_LEVEL))
    links = [members.nodes[~from_floor & ~members.kind.among(Kind.IGNORED)]]
    links.append(np.column_stack([held, members.nodes[in_wall[held], 1]]))
    part = components(len(z), np.concatenate(links))[members.nodes[:, 1]]
    is_beam = members.kind.among(Kind.BEAM)
    stands = from_floor.copy()
    for direction in directions:
        stands &= np.isin(part, part[is_beam & (np.abs(members.axes[:, 0, :2] @ direction) > _ALONG)])
    # A column that passes a floor joins the one above, and is no tower in the storey below.
    storey = storeys.over(foot)
    own_storey = np.zeros(len(z), dtype=np.intp)
    np.maximum.at(own_storey, part[stands], storey[stands])
    parts = np.unique(own_storey[part[stands]] * len(z) + part[stands])
    of_storey, root = np.divmod(parts, len(z))
    number = np.full(len(z), NONE)
    several = (np.bincount(of_storey)[of_storey] > 1) & (of_storey > 0)
    number[root[several]] = (np.arange(len(parts)) - np.searchsorted(of_storey, of_storey))[several]
    return np.where(members.upright & (storey == own_storey[part]), number[part], NONE)

"""Walls as stacks of members, and which of them resist a direction."""

from dataclasses import dataclass

import numpy as np

from ec8post.graph.frame import Frame
from ec8post.graph.joints import quarter_turn
from ec8post.graph.storeys import SAME_LEVEL
from ec8post.model.axes import MAX_TILT, unit
from ec8post.model.kinds import Kind
from ec8post.util.arrays import Bools, Floats, Ints
from ec8post.util.grouping import best_per, components, greatest_per, least_per

_OVERHANG = 300.0
"""mm. Less than this is a step in thickness or a node that is a little off."""


@dataclass(frozen=True)
class WallStacks:
    """Arrays over `members`: every wall member, checked or not. A stack is one wall, from its foot to its top."""

    members: Ints
    base: Ints
    """The position of the member that stands on the base of its stack."""
    y: Floats
    """(n, 2): the heights of its ends above that base; below 0 in a basement."""
    h_w: Floats
    depth: Floats
    """Of the stack's basement."""
    h_s: Floats
    along: Floats
    """(n, 2): in plan, along the depth h."""
    on_nothing: Bools
    """It is the lowest of its stack, and stands on neither a support nor another wall."""
    branches: Bools
    """Its stack divides, joins another, or has a member that overhangs the one below."""
    is_whole: Bools
    """Every member of its stack is checked."""


def find_stacks(frame: Frame) -> WallStacks:
    members = np.flatnonzero(frame.members.kind.among(Kind.WALL))
    count, (foot, top) = len(members), frame.members.nodes[members].T
    z, along = frame.xyz[frame.members.nodes[members], 2], unit(frame.members.axes[members, 2, :2])
    # A wall that shortens has its axis elsewhere, so it is found by where it stands.
    under = np.searchsorted(members, frame.joints.wall[foot]) % max(count, 1)
    stands = frame.on_a_wall[foot] & ~frame.support[foot]
    upper = np.flatnonzero(stands)
    offset = np.linalg.norm(frame.xyz[foot[upper], :2] - frame.xyz[top[under[upper]], :2], axis=1)
    upper = upper[best_per(under[upper], -offset)]
    stack = components(count, np.column_stack([upper, under[upper]]))

    level = frame.storeys.levels[0]
    rises = z[:, 1] > level + SAME_LEVEL
    lowest = best_per(stack, np.where(rises, 1e9, 0.0) - z[:, 0])
    base = lowest[np.searchsorted(stack[lowest], stack)]
    forks = stands.copy()
    forks[upper] = False
    # Two walls under one: the top of the second lies at the foot of the upper, inside its outline.
    gap = frame.xyz[top[:, None], :] - frame.xyz[foot[None, stands], :]
    sizes = np.nan_to_num(frame.members.size[members[stands]]) / 2
    inside = (np.abs(np.sum(gap[..., :2] * along[stands], axis=2)) < sizes[:, 1]) & (np.abs(gap[..., 2]) <= SAME_LEVEL)
    inside &= np.abs(np.sum(gap[..., :2] * quarter_turn(along[stands]), axis=2)) < sizes[:, 0]
    joining, joined = np.nonzero(
        inside & (stack[:, None] != stack[stands]) & ~np.isin(np.arange(count), under[upper])[:, None]
    )
    overhanging = upper[_overhangs(frame, members[upper], members[under[upper]])]
    odd = np.concatenate([np.flatnonzero(forks), under[forks], joining, np.flatnonzero(stands)[joined], overhanging])

    # A landing or a change of section divides a storey's wall, but does not shorten the storey.
    length, middle = frame.members.length[members], z.mean(axis=1)
    storey = np.where(middle > level, np.searchsorted(frame.storeys.levels, middle), -1 - np.arange(count))
    part = np.unique(np.column_stack([stack, storey]), axis=0, return_inverse=True)[1].ravel()
    h_s = np.bincount(part, length, count)[part]

    given = least_per(
        frame.members.of_piece, frame.model.pieces["clear_length"].to_numpy(dtype=float), len(frame.members), np.nan
    )[members]
    marked = frame.model.nodes["support"].to_numpy(dtype=bool)
    return WallStacks(
        members=members,
        base=base,
        y=z - z[base, :1],
        h_w=greatest_per(stack, z[:, 1], count)[stack] - z[base, 0],
        depth=z[base, 0] - least_per(stack, z[:, 0], count)[stack],
        h_s=np.where(np.isnan(given), h_s, given),
        along=along,
        on_nothing=~stands & ~marked[foot] & (z[:, 0] > level + SAME_LEVEL) & (marked.any() | ~frame.support[foot]),
        branches=np.isin(stack, stack[odd]),
        is_whole=~np.isin(stack, stack[~frame.checked[members]]),
    )


def _overhangs(frame: Frame, upper: Ints, lower: Ints) -> Bools:
    """An end of the upper wall lies outside the lower one's outline, so that a beam or a slab must carry it."""
    members = frame.members
    centre = frame.xyz[members.nodes[upper, 0], :2] - frame.xyz[members.nodes[lower, 1], :2]
    reach = unit(members.axes[upper, 2, :2]) * members.size[upper, 1:] / 2
    ends, along = centre + np.array([-1, 1])[:, None, None] * reach, unit(members.axes[lower, 2, :2])
    offsets = np.stack([np.sum(ends * quarter_turn(along), axis=2), np.sum(ends * along, axis=2)], axis=2)
    return np.asarray((np.abs(offsets) > members.size[lower] / 2 + _OVERHANG).any(axis=(0, 2)))


def walls_above_base(frame: Frame) -> Bools:
    tops = frame.xyz[frame.members.nodes[:, 1], 2]
    return np.asarray(frame.members.kind.among(Kind.WALL) & (tops > frame.storeys.levels[0] + SAME_LEVEL))


def walls_along(frame: Frame, direction: Floats) -> Bools:
    """Over members: the walls above the base that do not lie nearly across it. One of unknown size may lie any way."""
    b, h = frame.members.size.T
    depth = unit(frame.members.axes[:, 2, :2])
    along = np.where((b > h)[:, None], quarter_turn(depth), depth)
    return np.asarray(walls_above_base(frame) & ((np.abs(along @ direction) > np.sin(MAX_TILT)) | np.isnan(h)))

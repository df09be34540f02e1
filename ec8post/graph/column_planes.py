"""The vertical planes in which each column is checked."""

from dataclasses import dataclass

import numpy as np

from ec8post.graph.joints import quarter_turn
from ec8post.graph.plane_frames import axes_touched, bearing, distinct_planes, heading, plane_names, skew_names
from ec8post.model.axes import ALIGNED
from ec8post.util.arrays import Bools, Floats, Ints, Texts
from ec8post.util.grouping import matches


@dataclass(frozen=True)
class ColumnPlanes:
    """Sorted by column. A rectangle has its two principal planes. A round column has none, so it takes the plane of
    each beam that meets it and the one across that, whatever its `angle`."""

    rank: Ints
    direction: Floats
    axis: Ints
    """0 along a rectangle's depth h, and 1 along its width b. 0 for a round column."""
    name: Texts
    checked: Bools
    """In a plane frame, it has a part in the frame's plane."""
    square_on: Bools
    """The column has just two planes, at right angles, or the one of its plane frame."""


def find_column_planes(
    axes: Floats, is_round: Bools, ends: Ints, beams: tuple[Ints, Floats], plane: tuple[float, float] | None
) -> ColumnPlanes:
    """Over columns, `axes` are the depth and width in plan, and `ends` the nodes. `beams` are nodes and directions."""
    rectangles = np.flatnonzero(~is_round)
    round_rank, round_direction = _of_round_columns(np.flatnonzero(is_round), ends, beams, plane)
    rank = np.append(np.repeat(rectangles, 2), round_rank)
    direction = np.concatenate([axes[rectangles].reshape(-1, 2), round_direction])
    axis = np.append(np.tile([0, 1], len(rectangles)), np.zeros_like(round_rank))
    square_on = np.bincount(rank)[rank] <= 2
    name = plane_names(direction)
    skew = ~square_on & axes_touched(direction).all(axis=1)
    name[skew] = skew_names(direction[skew])
    checked = np.ones(len(rank), dtype=bool) if plane is None else np.abs(direction @ plane) > np.sin(ALIGNED)
    order = np.lexsort((name == "y", rank))
    return ColumnPlanes(rank[order], direction[order], axis[order], name[order], checked[order], square_on[order])


def _of_round_columns(
    ranks: Ints, ends: Ints, beams: tuple[Ints, Floats], plane: tuple[float, float] | None
) -> tuple[Ints, Floats]:
    if plane is not None:
        return ranks, np.tile(plane, (len(ranks), 1))
    end, beam = matches(ends[ranks].ravel(), beams[0])
    lonely = np.setdiff1d(ranks, ranks[end // 2])
    rank = np.append(ranks[end // 2], lonely)
    along = np.concatenate([beams[1][beam], np.tile([1.0, 0.0], (len(lonely), 1))])
    rank, direction = np.tile(rank, 2), np.concatenate([along, quarter_turn(along)])
    first = distinct_planes(rank, direction)[0]
    return rank[first], heading(bearing(direction[first]))

"""The vertical planes through each joint that some check needs, and the member ends that act in each."""

from dataclasses import dataclass

import numpy as np

from ec8post.graph.frame import Frame
from ec8post.graph.joints import NONE
from ec8post.graph.plane_frames import bearing, heading, plane_names
from ec8post.model.axes import ALIGNED
from ec8post.util.arrays import Bools, Floats, Ints, Texts
from ec8post.util.grouping import best_per, clusters, greatest_per, matches

_GLANCING = np.sin(np.radians(20.0))


@dataclass(frozen=True)
class BeamsInPlanes:
    """Sorted by plane. A primary beam gives its resistance times |cosine| to each plane of its joint."""

    plane: Ints
    arm: Ints
    cosine: Floats


@dataclass(frozen=True)
class ColumnsInPlanes:
    """Sorted by plane. The ends of the primary columns."""

    plane: Ints
    column: Ints
    """A position in the frame's members."""
    end: Ints
    angle: Floats
    """The direction in which bending in the plane compresses the section, from its y axis."""


@dataclass(frozen=True)
class JointPlanes:
    """Sorted by node."""

    node: Ints
    direction: Floats
    name: Texts
    is_principal: Bools
    """It is a principal plane of the joint's column, and so named x or y."""
    audited: Bools
    """The strong-column rule applies in it."""
    has_beam: Bools
    capped_by_beams: Bools
    """Yielding beams limit the columns' moments: not at a support or a wall, nor if all lie nearly across it."""
    lead_arm: Ints
    """The primary beam that lies most nearly in it, or NONE."""
    beams: BeamsInPlanes
    columns: ColumnsInPlanes
    column_at: Ints
    """Over nodes: the primary column below, else the one above, else NONE."""
    of_arm: Ints
    """Over the frame's arms: a primary beam's own plane, or NONE without a primary column."""
    of_column: Ints
    """(columns, end, axis): the planes of each primary column's own axes."""


def joint_planes(frame: Frame) -> JointPlanes:
    arms, members = frame.arms, frame.members
    primary = frame.columns[frame.primary[frame.columns]]
    column_at = np.full(len(frame.xyz), NONE)
    for end in (0, 1):
        column_at[members.nodes[primary[::-1], end]] = primary[::-1]
    nodes = np.flatnonzero(column_at != NONE)
    own_arms = np.flatnonzero(frame.primary[arms.beam] & (column_at[arms.node] != NONE))

    principal = frame.column_directions[frame.rank[column_at[nodes]]]
    if frame.model.plane is not None:
        principal = np.tile(frame.model.plane, (len(nodes), 1, 1))
    own_axes = np.repeat(frame.column_directions[frame.rank[primary]], 2, axis=0)
    wanted = [
        (np.repeat(nodes, principal.shape[1]), principal.reshape(-1, 2)),
        (arms.node[own_arms], arms.direction[own_arms]),
        (np.repeat(members.nodes[primary].ravel(), 2), own_axes.reshape(-1, 2)),
    ]
    node, angle, (of_principal, of_own_arm, of_axis) = _distinct_planes(wanted, len(frame.xyz))
    direction, count = heading(angle), len(node)
    is_principal = np.isin(np.arange(count), of_principal)
    name = plane_names(direction)
    name[~is_principal] = [f"skew {degrees:.0f}" for degrees in np.degrees(angle[~is_principal]) % 180]

    beams = _beams_in_planes(frame, node, direction, own_arms)
    lead = best_per(beams.plane, np.abs(beams.cosine))
    lead = lead[np.abs(beams.cosine[lead]) > np.sin(ALIGNED)]
    lead_arm, of_arm = np.full(count, NONE), np.full(len(arms.node), NONE)
    lead_arm[beams.plane[lead]], of_arm[own_arms] = beams.arm[lead], of_own_arm
    of_column = np.full((len(frame.columns), 2, 2), NONE)
    of_column[frame.rank[primary]] = of_axis.reshape(-1, 2, 2)

    has_beam = lead_arm != NONE
    restrained = (greatest_per(beams.plane, np.abs(beams.cosine), count) > _GLANCING) | (frame.model.plane is not None)
    return JointPlanes(
        node=node,
        direction=direction,
        name=name,
        is_principal=is_principal,
        audited=has_beam & ~frame.support[node] & (is_principal | np.isin(np.arange(count), of_own_arm)),
        has_beam=has_beam,
        capped_by_beams=has_beam & restrained & ~frame.support[node] & ~frame.joints.has_wall[node],
        lead_arm=lead_arm,
        beams=beams,
        columns=_columns_in_planes(frame, node, direction, primary),
        column_at=column_at,
        of_arm=of_arm,
        of_column=of_column,
    )


def _distinct_planes(wanted: list[tuple[Ints, Floats]], node_count: int) -> tuple[Ints, Floats, list[Ints]]:
    """Node and bearing of each plane, and the plane of each request. Of aligned requests, the first counts."""
    node = np.concatenate([nodes for nodes, _ in wanted])
    angle = bearing(np.concatenate([directions for _, directions in wanted]))
    # Measured from one of the joint's own planes, so that no family of directions straddles the wrap.
    datum = np.zeros(node_count)
    datum[node[::-1]] = angle[::-1]
    family = clusters(10.0 * node + (angle - datum[node] + ALIGNED) % np.pi, ALIGNED)
    first = np.unique(family, return_index=True)[1]
    order = np.lexsort((angle[first], node[first]))
    bounds = np.cumsum([len(nodes) for nodes, _ in wanted])[:-1]
    return node[first[order]], angle[first[order]], np.split(np.argsort(order)[family], bounds)


def _beams_in_planes(frame: Frame, node: Ints, direction: Floats, own_arms: Ints) -> BeamsInPlanes:
    arms = frame.arms
    plane, position = matches(node, arms.node[own_arms])
    cosine = np.sum(direction[plane] * arms.direction[own_arms[position]], axis=1)
    counts = np.abs(cosine) > 1e-9
    return BeamsInPlanes(plane[counts], own_arms[position[counts]], cosine[counts])


def _columns_in_planes(frame: Frame, node: Ints, direction: Floats, primary: Ints) -> ColumnsInPlanes:
    plane, position = matches(node, frame.members.nodes[primary].ravel())
    which, end = np.divmod(position, 2)
    column = primary[which]
    along_h, along_b = np.sum(frame.column_directions[frame.rank[column]] * direction[plane, None], axis=2).T
    return ColumnsInPlanes(plane, column, end, np.arctan2(along_h, along_b))

"""The vertical planes through each joint that some check needs, and the member ends that act in each."""

from dataclasses import dataclass

import numpy as np

from ec8post.graph.frame import Frame
from ec8post.graph.joints import NONE
from ec8post.graph.plane_frames import axes_touched, bearing, distinct_planes, heading, plane_names, skew_names
from ec8post.model.axes import ALIGNED
from ec8post.util.arrays import Bools, Floats, Ints, Texts
from ec8post.util.grouping import best_per, greatest_per, matches

_GLANCING = np.sin(np.radians(20.0))


@dataclass(frozen=True)
class BeamsInPlanes:
    """Sorted by plane. A beam gives its resistance times |cosine| to each plane of its joint."""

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
    plain: Bools
    """Only beams and columns meet at its node: no support, wall or bending brace."""
    protectable: Bools
    """It is plain, and has beams that do not all lie nearly across it, so weak ones would yield first."""
    capped_by_beams: Bools
    """The same, of primary beams, which then limit the columns' shears."""
    lead_arm: Ints
    """The beam that lies most nearly in it, or NONE."""
    beams: BeamsInPlanes
    columns: ColumnsInPlanes
    column_at: Ints
    """Over nodes: the primary column below, else the one above, else NONE."""
    of_arm: Ints
    """Over the frame's arms: a beam's own plane, or NONE where it counts in no sums."""
    of_column: Ints
    """(`Frame.column_planes`, end): that plane at each end of a primary column."""


def joint_planes(frame: Frame) -> JointPlanes:
    arms, members, own = frame.arms, frame.members, frame.column_planes
    primary = frame.columns[frame.primary[frame.columns]]
    column_at = np.full(len(frame.xyz), NONE)
    for end in (0, 1):
        column_at[members.nodes[primary[::-1], end]] = primary[::-1]
    nodes = np.flatnonzero(column_at != NONE)
    own_arms = np.flatnonzero(frame.bends_joint & (column_at[arms.node] != NONE))
    of_primary = np.flatnonzero(frame.primary[frame.columns[own.rank]])

    if frame.model.plane is None:
        position, source = matches(frame.rank[column_at[nodes]], own.rank)
        position, source = position[own.square_on[source]], source[own.square_on[source]]
        principal = (nodes[position], own.direction[source])
    else:
        principal = (nodes, np.tile(frame.model.plane, (len(nodes), 1)))
    wanted = [
        principal,
        (arms.node[own_arms], arms.direction[own_arms]),
        (members.nodes[frame.columns[own.rank[of_primary]]].ravel(), np.repeat(own.direction[of_primary], 2, axis=0)),
    ]
    node, direction = np.concatenate([at for at, _ in wanted]), np.concatenate([way for _, way in wanted])
    first, plane = distinct_planes(node, direction)
    of_principal, of_own_arm, of_end = np.split(plane, np.cumsum([len(at) for at, _ in wanted])[:-1])
    node, direction, count = node[first], heading(bearing(direction[first])), len(first)
    is_principal = np.isin(np.arange(count), of_principal)
    is_round = members.is_round[column_at[node]]
    name = plane_names(direction)
    skew = ~is_principal & (~is_round | axes_touched(direction).all(axis=1))
    name[skew] = skew_names(direction[skew])

    beams = _beams_in_planes(frame, node, direction, own_arms)
    share = np.abs(beams.cosine)
    lead = best_per(beams.plane, share)
    lead = lead[share[lead] > np.sin(ALIGNED)]
    lead_arm, of_arm = np.full(count, NONE), np.full(len(arms.node), NONE)
    lead_arm[beams.plane[lead]], of_arm[own_arms] = beams.arm[lead], of_own_arm
    of_column = np.full((len(own.rank), 2), NONE)
    of_column[of_primary] = of_end.reshape(-1, 2)

    plain = ~(frame.support | frame.joints.has_wall | frame.joints.has_bending_brace)[node]
    least_share = _GLANCING if frame.model.plane is None else np.sin(ALIGNED)
    by_primary = np.where(frame.primary[arms.beam[beams.arm]], share, 0.0)
    has_beam = lead_arm != NONE
    return JointPlanes(
        node=node,
        direction=direction,
        name=name,
        is_principal=is_principal,
        audited=has_beam & ~frame.support[node] & (is_principal | np.isin(np.arange(count), of_own_arm)),
        has_beam=has_beam,
        plain=plain,
        protectable=plain & (greatest_per(beams.plane, share, count) > least_share),
        capped_by_beams=plain & (greatest_per(beams.plane, by_primary, count) > least_share),
        lead_arm=lead_arm,
        beams=beams,
        columns=_columns_in_planes(frame, node, direction, primary),
        column_at=column_at,
        of_arm=of_arm,
        of_column=of_column,
    )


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

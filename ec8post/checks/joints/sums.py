"""The sums of beam and column resistances at each joint, in every vertical plane that some check needs.

Sway 0 moves the floor along the plane's direction, sway 1 against it. The beam ahead of the joint then sags at its
end, and the one behind hogs.
"""

from dataclasses import dataclass

import numpy as np

from ec8post.actions.demands import ColumnDemands
from ec8post.checks.columns.inputs import ColumnTable
from ec8post.graph.frame import Frame
from ec8post.graph.joints import NONE
from ec8post.graph.plane_frames import bearing, heading, plane_names
from ec8post.model.axes import ALIGNED
from ec8post.util.arrays import Bools, Floats, Ints, Texts
from ec8post.util.grouping import best_per, clusters, greatest_per, matches

SWAYS = np.array(["sway +", "sway -"], dtype=object)
"""With a plane's name after it, what results give as the combination."""
_GLANCING = np.sin(np.radians(20.0))


@dataclass(frozen=True)
class BeamTerms:
    """Sorted by plane. A primary beam gives its resistance times |cosine| to each plane of its joint."""

    plane: Ints
    arm: Ints
    cosine: Floats
    M_Rb: Floats
    """(terms, 2): hogging and sagging, before the cosine."""

    def by_sway(self, hogging: Floats, sagging: Floats) -> Floats:
        """(terms, sway), with the cosine."""
        ahead = self.cosine[:, None] * np.array([1, -1]) > 0
        return np.abs(self.cosine)[:, None] * np.where(ahead, sagging[:, None], hogging[:, None])


@dataclass(frozen=True)
class ColumnTerms:
    """Sorted by plane. A primary column's end, with its lowest and highest resistance and the N of each."""

    plane: Ints
    column: Ints
    """A position in the frame's members."""
    end: Ints
    N_min: Floats
    N_max: Floats
    M_low: Floats
    N_low: Floats
    M_high: Floats
    N_high: Floats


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
    sum_M_Rb: Floats
    """(planes, sway)"""
    sum_M_Rc_low: Floats
    sum_M_Rc_high: Floats
    beams: BeamTerms
    columns: ColumnTerms
    column_at: Ints
    """Over nodes: the primary column below, else the one above, else NONE."""
    of_arm: Ints
    """Over the frame's arms: a primary beam's own plane, or NONE without a primary column."""
    of_column: Ints
    """(columns, end, axis): the planes of each primary column's own axes."""
    M_Rc_high: Floats
    """(columns, end, axis)"""

    def total(self, values: Floats) -> Floats:
        """Sums (beam terms, sway) per plane."""
        return _per_plane(self.beams.plane, values, len(self.node))


def joint_planes(frame: Frame, M_Rb: Floats, table: ColumnTable, demands: ColumnDemands) -> JointPlanes:
    arms, members = frame.arms, frame.members
    primary = frame.columns[frame.primary[frame.columns]]
    column_at = np.full(len(frame.xyz), NONE)
    for end in (0, 1):
        column_at[members.nodes[primary[::-1], end]] = primary[::-1]
    nodes = np.flatnonzero(column_at != NONE)
    own_arms = np.flatnonzero(frame.primary[arms.beam] & (column_at[arms.node] != NONE))

    principal = table.directions[frame.rank[column_at[nodes]]]
    if frame.model.plane is not None:
        principal = np.tile(frame.model.plane, (len(nodes), 1, 1))
    own_axes = np.repeat(table.directions[frame.rank[primary]], 2, axis=0)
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

    beams = _beam_terms(frame, node, direction, own_arms, M_Rb)
    columns = _column_terms(frame, node, direction, primary, table, demands)
    lead = best_per(beams.plane, np.abs(beams.cosine))
    lead = lead[np.abs(beams.cosine[lead]) > np.sin(ALIGNED)]
    lead_arm, of_arm = np.full(count, NONE), np.full(len(arms.node), NONE)
    lead_arm[beams.plane[lead]], of_arm[own_arms] = beams.arm[lead], of_own_arm
    of_column = np.full((len(frame.columns), 2, 2), NONE)
    of_column[frame.rank[primary]] = of_axis.reshape(-1, 2, 2)
    M_Rc_high = np.full(of_column.shape, np.nan)
    for axis in (0, 1):
        own = of_column[frame.rank[columns.column], columns.end, axis] == columns.plane
        M_Rc_high[frame.rank[columns.column[own]], columns.end[own], axis] = columns.M_high[own]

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
        sum_M_Rb=_per_plane(beams.plane, beams.by_sway(*beams.M_Rb.T), count),
        sum_M_Rc_low=np.bincount(columns.plane, columns.M_low, count).astype(float),
        sum_M_Rc_high=np.bincount(columns.plane, columns.M_high, count).astype(float),
        beams=beams,
        columns=columns,
        column_at=column_at,
        of_arm=of_arm,
        of_column=of_column,
        M_Rc_high=M_Rc_high,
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


def _beam_terms(frame: Frame, node: Ints, direction: Floats, own_arms: Ints, M_Rb: Floats) -> BeamTerms:
    arms = frame.arms
    plane, position = matches(node, arms.node[own_arms])
    cosine = np.sum(direction[plane] * arms.direction[own_arms[position]], axis=1)
    counts = np.abs(cosine) > 1e-9
    arm = own_arms[position[counts]]
    return BeamTerms(plane[counts], arm, cosine[counts], M_Rb[frame.rank[arms.beam[arm]], arms.location[arm]])


def _column_terms(
    frame: Frame, node: Ints, direction: Floats, primary: Ints, table: ColumnTable, demands: ColumnDemands
) -> ColumnTerms:
    plane, position = matches(node, frame.members.nodes[primary].ravel())
    column, end = primary[position // 2], position % 2
    rank = frame.rank[column]
    along_h, along_b = np.sum(table.directions[rank] * direction[plane, None], axis=2).T
    N_min, N_max = demands.N_min.min(axis=0)[rank, 2 * end], demands.N_max.max(axis=0)[rank, 2 * end]
    request = (table.columns["section"][rank], N_min, N_max, np.arctan2(along_h, along_b))
    resistance = table.resistance
    return ColumnTerms(plane, column, end, N_min, N_max, *resistance.lowest(*request), *resistance.highest(*request))


def _per_plane(plane: Ints, values: Floats, count: int) -> Floats:
    return np.stack([np.bincount(plane, sway, count) for sway in values.T], axis=1).astype(float)

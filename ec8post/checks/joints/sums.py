"""The sums of beam and column resistances at each joint, in each of its planes.

Sway 0 moves the floor along the plane's direction, sway 1 against it. The beam ahead of the joint then sags at its
end, and the one behind hogs.
"""

from dataclasses import dataclass

import numpy as np

from ec8post.checks.beams.inputs import Beams
from ec8post.checks.columns.inputs import Columns
from ec8post.checks.pairs import Overlay
from ec8post.graph.frame import Frame
from ec8post.graph.joint_planes import JointPlanes
from ec8post.model.kinds import Place
from ec8post.util.arrays import Floats, Ints
from ec8post.util.grouping import matches

SWAYS = np.array(["sway +", "sway -"], dtype=object)
"""With a plane's name after it, what results give as the combination."""


@dataclass(frozen=True)
class BeamTerms:
    """Sorted by row of the sums."""

    row: Ints
    arm: Ints
    pair: Ints
    cosine: Floats
    M_Rb: Floats
    """(terms, 2): hogging and sagging, before the cosine."""

    def by_sway(self, hogging: Floats, sagging: Floats) -> Floats:
        """(terms, sway), with the cosine."""
        ahead = self.cosine[:, None] * np.array([1, -1]) > 0
        return np.abs(self.cosine)[:, None] * np.where(ahead, sagging[:, None], hogging[:, None])

    def total(self, hogging: Floats, sagging: Floats, count: int) -> Floats:
        """(rows, sway)"""
        sums = [np.bincount(self.row, sway, count) for sway in self.by_sway(hogging, sagging).T]
        return np.stack(sums, axis=1).astype(float)


@dataclass(frozen=True)
class ColumnTerms:
    """Sorted by row of the sums. A primary column's end, with its lowest and highest resistance and the N of each."""

    row: Ints
    pair: Ints
    end: Ints
    angle: Floats
    N_min: Floats
    N_max: Floats
    M_low: Floats
    N_low: Floats
    M_high: Floats
    N_high: Floats

    def highest(self, row: Ints, pair: Ints) -> Floats:
        """M_high of these pairs in these rows of the sums."""
        asked, term = matches(row, self.row)
        return np.asarray(self.M_high[term[self.pair[term] == pair[asked]]])


@dataclass(frozen=True)
class JointSums:
    """A row for each of the `planes` as scheduled, or else for those at the joints of each candidate's members."""

    planes: JointPlanes
    overlay: Overlay
    joint: Ints
    """A number that the rows of one node and candidate share."""
    sum_M_Rb: Floats
    """(rows, sway)"""
    sum_M_Rc_low: Floats
    sum_M_Rc_high: Floats
    beams: BeamTerms
    columns: ColumnTerms
    scheduled: "JointSums | None"


def joint_sums(
    frame: Frame, planes: JointPlanes, beams: Beams | None, columns: Columns, scheduled: JointSums | None = None
) -> JointSums:
    """With the sums as `scheduled`, only at the joints that the candidates among these pairs touch."""
    nodes = _touched_nodes(frame, beams, columns) if scheduled else Overlay.whole(len(frame.xyz))
    overlay, joint = nodes.parts(planes.node)
    beam_terms = _beam_terms(frame, planes, overlay, beams)
    terms = _column_terms(frame, planes, overlay, columns, scheduled.columns if scheduled else None)
    return JointSums(
        planes=planes,
        overlay=overlay,
        joint=joint,
        sum_M_Rb=beam_terms.total(beam_terms.M_Rb[:, 0], beam_terms.M_Rb[:, 1], len(overlay)),
        sum_M_Rc_low=np.bincount(terms.row, terms.M_low, len(overlay)).astype(float),
        sum_M_Rc_high=np.bincount(terms.row, terms.M_high, len(overlay)).astype(float),
        beams=beam_terms,
        columns=terms,
        scheduled=scheduled,
    )


def _touched_nodes(frame: Frame, beams: Beams | None, columns: Columns) -> Overlay:
    candidate, node = [np.repeat(columns.whole.candidate, 2)], [frame.members.nodes[columns.pairs.member].ravel()]
    if beams and beams.scheduled:
        # A beam's capacity shear reads the joints at the ends of its span, which may be other members'.
        mechanisms, arms = frame.hinges.mechanisms, frame.arms
        owners = np.concatenate([arms.beam, np.repeat(mechanisms.beam, 2)])
        pair, own = matches(beams.pairs.member, owners)
        candidate.append(beams.whole.candidate[pair])
        node.append(np.append(arms.node, arms.node[mechanisms.arm])[own])
    number, at = np.concatenate(candidate), np.concatenate(node)
    return Overlay.of(len(frame.xyz), number[number > 0], at[number > 0])


def _beam_terms(frame: Frame, planes: JointPlanes, overlay: Overlay, beams: Beams | None) -> BeamTerms:
    terms, row = overlay.parts(planes.beams.plane)
    arm, cosine = planes.beams.arm[terms.item], planes.beams.cosine[terms.item]
    if beams is None:
        return BeamTerms(row, arm, arm, cosine, np.empty((0, 2)))
    pair = beams.pairs.overlay.find(terms.candidate, frame.rank[frame.arms.beam[arm]])
    return BeamTerms(row, arm, pair, cosine, beams.all_M_Rb[pair, frame.arms.location[arm]])


def _column_terms(
    frame: Frame, planes: JointPlanes, overlay: Overlay, columns: Columns, scheduled: ColumnTerms | None
) -> ColumnTerms:
    terms, row = overlay.parts(planes.columns.plane)
    rank = frame.rank[planes.columns.column[terms.item]]
    end, angle = planes.columns.end[terms.item], planes.columns.angle[terms.item]
    pair, place = columns.pairs.overlay.find(terms.candidate, rank), np.where(end, Place.END, Place.START)
    N_min, N_max = columns.demands.N_min.min(axis=0)[rank, place], columns.demands.N_max.max(axis=0)[rank, place]
    found: Floats = np.empty((4, len(row)))
    new = np.arange(len(row))
    if scheduled:
        found = np.array([scheduled.M_low, scheduled.N_low, scheduled.M_high, scheduled.N_high])[:, terms.item]
        new = new[pair < len(columns.whole)] if columns.scheduled else new[:0]
    if len(new):
        request = (columns.pairs.section[pair[new]], N_min[new], N_max[new], angle[new])
        found[:, new] = *columns.resistance.lowest(*request), *columns.resistance.highest(*request)
    return ColumnTerms(row, pair, end, angle, N_min, N_max, *found)

"""Where beams can hinge, and the pairs of hinges from which their capacity-design shears follow."""

from dataclasses import dataclass

import numpy as np

from ec8post.graph.ends import BeamEnds
from ec8post.graph.joints import NONE, Arms, Faces, Joints
from ec8post.graph.members import Members
from ec8post.model.kinds import Kind, Place
from ec8post.util.arrays import Bools, Floats, Ints
from ec8post.util.grouping import matches

_SHORTEST_PART = 50.0
"""mm. A column that stands nearer to a joint's face leaves no room for two hinges."""


@dataclass(frozen=True)
class Mechanisms:
    """A row for each beam and each pair of hinges that it lies between: those at the ends of its span, and those of
    each part between the columns that the span carries. Sorted by beam, with the whole span first."""

    beam: Ints
    arm: Ints
    """(n, 2): the arms of the two hinges, the one towards the beam's end i first."""
    x: Floats
    """(n, 2): where they lie, from the beam's own face i. On a span of several members, that can be beyond it."""
    l_cl: Floats
    is_part: Bools


@dataclass(frozen=True)
class Hinges:
    x: Floats
    """Over arms: from its beam's face i to the face that it leaves."""
    can_form: Bools
    """Over arms: at an end of a span or beside a primary column on it, and not pinned."""
    beside_column: Bools
    """Over arms: a primary column or a wall stands here, inside the span."""
    mechanisms: Mechanisms


def find_hinges(members: Members, joints: Joints, arms: Arms, faces: Faces, ends: BeamEnds, resisting: Bools) -> Hinges:
    """`resisting` marks the primary columns and the walls, among the members."""
    clear, above = faces.between[arms.beam], joints.above[arms.node]
    inside = arms.station - faces.loss[arms.beam, 0] + np.where(arms.far, -0.5, 0.5) * np.nan_to_num(arms.h_c)
    x = np.where(arms.location == Place.MID, np.clip(inside, 0.0, clear), arms.far * clear)
    beside_column = ~ends.outer & (above != NONE) & resisting[above]
    bounds = np.flatnonzero(ends.outer | beside_column | ends.pinned)
    mechanisms = _mechanisms(members, arms, faces, x, bounds)
    return Hinges(x, (ends.outer | beside_column) & ~ends.pinned, beside_column, mechanisms)


def _mechanisms(members: Members, arms: Arms, faces: Faces, x: Floats, bounds: Ints) -> Mechanisms:
    origin, sense = _along_spans(members, faces)
    beam = arms.beam[bounds]
    s = origin[beam] + sense[beam] * x[bounds]
    opens = (arms.far[bounds] == 0) == (sense[beam] > 0)
    # Of the two faces of one column, the one that closes a part comes first.
    along = origin[beam] + sense[beam] * (arms.station[bounds] - faces.loss[beam, 0]) + np.where(opens, 0.1, 0.0)
    order = np.lexsort((along, members.span[beam]))
    bounds, s, span = bounds[order], s[order], members.span[beam[order]]

    spans, first, count = np.unique(span, return_index=True, return_counts=True)
    follows = np.flatnonzero((np.diff(span) == 0) & (np.diff(s) > _SHORTEST_PART))
    # The two faces of one column follow each other too, with no beam between them.
    parts = follows[
        (arms.node[bounds[follows]] != arms.node[bounds[follows + 1]]) & np.isin(span[follows], spans[count > 2])
    ]
    pair = np.column_stack([np.append(first, parts), np.append(first + count - 1, parts + 1)])

    beams = np.flatnonzero(members.kind.among(Kind.BEAM))
    position, row = matches(members.span[beams], span[pair[:, 0]])
    beam, is_part = beams[position], row >= len(spans)
    pair = np.where(sense[beam, None] > 0, pair[row], pair[row, ::-1])
    own_x = (s[pair] - origin[beam, None]) * sense[beam, None]
    between = own_x[:, 1] - own_x[:, 0]
    l_cl = np.where(is_part, between, between + members.over_span(faces.l_cl - faces.between)[beam])
    covers = (own_x[:, 0] < faces.between[beam]) & (own_x[:, 1] > 0)
    return Mechanisms(beam[covers], bounds[pair][covers], own_x[covers], l_cl[covers], is_part[covers])


def _along_spans(members: Members, faces: Faces) -> tuple[Floats, Floats]:
    """For each member, where its face i lies along its span, and 1 or -1 as it runs with the span or against it."""
    origin, sense = np.zeros(len(members)), np.ones(len(members))
    starts = np.flatnonzero((members.onward == NONE).sum(axis=1) == 1)
    member = starts[np.unique(members.span[starts], return_index=True)[1]]
    entry, run = (members.onward[member, 1] == NONE).astype(np.intp), np.zeros(len(member))
    while len(member):
        sense[member] = 1 - 2 * entry
        origin[member] = run + entry * members.length[member] + sense[member] * faces.loss[member, 0]
        following, run = members.onward[member, 1 - entry], run + members.length[member]
        node, goes_on = members.nodes[member, 1 - entry], following != NONE
        member, run = following[goes_on], run[goes_on]
        entry = (members.nodes[member, 1] == node[goes_on]).astype(np.intp)
    return origin, sense

"""Ends at which the frame stops: supports, the tips of cantilevers, and ends that something unseen holds."""

from dataclasses import dataclass

import numpy as np

from ec8post.graph.evidence import NOTICEABLE_MOMENT, end_forces
from ec8post.graph.joints import NONE, Arms, Joints
from ec8post.graph.members import Members, Pieces
from ec8post.graph.storeys import SAME_LEVEL
from ec8post.model.kinds import Kind, Place
from ec8post.model.model import Model
from ec8post.util.arrays import Bools, Floats, Ints
from ec8post.util.grouping import components, matches

_ONWARD = np.cos(np.radians(40.0))
_NOTICEABLE_REACTION = 1e3
"""N"""


@dataclass(frozen=True)
class BeamEnds:
    held: Bools
    """Over nodes: a beam is fixed here to something that is not among the members, such as a shell wall."""
    propped: Bools
    """Over nodes: a beam is pinned here to such a thing."""
    outer: Bools
    """Over arms: an end of a span."""
    run: Ints
    """Over members: a number that spans share if they carry on into each other, as the flights of a stair do."""
    pinned: Bools
    """Over arms: it takes no moment, being released, propped, or a free tip."""
    false_release: Bools
    """Over arms: it is given as released, but the earthquake bends it. It is taken as fixed."""
    cantilever: Bools
    """Over members."""
    overhanging: Bools
    """Over members: the span has a free tip, beyond a beam that holds it up."""


def degrees(pieces: Pieces, node_count: int) -> Ints:
    """The number of pieces that end at each node."""
    return np.bincount(pieces.nodes[~pieces.kind.among(Kind.IGNORED)].ravel(), minlength=node_count)


def find_supports(model: Model, pieces: Pieces, xyz: Floats, in_wall: Bools) -> Bools:
    """Marked nodes, and the feet of columns that stand on nothing. A restraint on top of a column is no support."""
    degree = degrees(pieces, len(xyz))
    support: Bools = model.nodes["support"].to_numpy(dtype=bool) & (degree > 0)
    feet = pieces.end_at(top=False)[pieces.upright]
    if len(feet) and not support[feet].any():
        support[feet[xyz[feet, 2] <= xyz[feet, 2].min() + SAME_LEVEL]] = True
    support[feet[(degree[feet] == 1) & ~in_wall[feet]]] = True
    support[pieces.end_at(top=True)[pieces.upright]] = False
    return support


def find_beam_ends(
    model: Model, pieces: Pieces, members: Members, joints: Joints, arms: Arms, support: Bools
) -> BeamEnds:
    node, span = arms.node, members.span[arms.beam]
    at_end = arms.location != Place.MID
    outer = at_end & (members.onward[arms.beam, arms.far] == NONE)
    own_end = arms.far ^ members.piece_reversed[arms.piece]
    released = at_end & (model.pieces[["release_i", "release_j"]].to_numpy(dtype=object)[arms.piece, own_end] != "")
    asked = released | (outer & (joints.below[node] == NONE))
    forces = end_forces(model, arms.piece[asked], own_end[asked], pieces.length[arms.piece[asked]])
    bent, lifted, sheared = np.zeros((3, len(node)), dtype=bool)
    bent[asked] = forces.seismic_moment > NOTICEABLE_MOMENT
    lifted[asked] = forces.reaction > _NOTICEABLE_REACTION
    sheared[asked] = forces.seismic_shear * members.over_span(members.length)[arms.beam[asked]] > NOTICEABLE_MOMENT

    # A free tip carries no moment and takes no reaction, so where it does, something unseen holds it.
    in_wall = joints.wall != NONE
    loose = (degrees(pieces, len(support))[node] == 1) & ~in_wall[node]
    held, propped = np.zeros((2, len(support)), dtype=bool)
    held[node[loose & bent & ~support[node]]] = True
    propped[node[loose & ~bent & (lifted | sheared) & ~support[node]]] = True

    grounded = support | held | propped | in_wall | (joints.below != NONE)
    grounded[pieces.nodes[pieces.kind.among(Kind.BRACE, Kind.ARM)]] = True
    firm = _with_girders(pieces, members, arms, outer, grounded)
    rooted = np.bincount(span[outer & grounded[node]], minlength=len(members))[span] > 0
    # Beams that meet tip to tip, as rafters do, hold each other.
    meeting = np.bincount(node[outer & rooted], minlength=len(support))[node] > 1
    run = _runs(members, arms, outer & ~grounded[node])
    bridging = np.bincount(run[arms.beam[outer & grounded[node]]], minlength=len(members))[run] > 1
    free = outer & ~firm[node] & ~lifted & ~(meeting & rooted) & ~bridging[arms.beam]
    has_one_tip = np.bincount(span[free], minlength=len(members))[members.span] == 1

    on_the_way = firm[pieces.nodes].sum(axis=1) * pieces.kind.among(Kind.BEAM)
    firm_ends = np.bincount(span[outer & firm[node]], minlength=len(members))
    held_on_the_way = (np.bincount(members.span[members.of_piece], on_the_way, len(members)) > firm_ends)[members.span]
    bare_tip = free & (joints.column[node] == NONE) & has_one_tip[arms.beam]
    return BeamEnds(
        held=held,
        propped=propped,
        outer=outer,
        run=run,
        pinned=((released | loose & ~support[node]) & ~bent) | bare_tip,
        false_release=released & bent,
        cantilever=has_one_tip & ~held_on_the_way,
        overhanging=has_one_tip & held_on_the_way,
    )


def _runs(members: Members, arms: Arms, in_the_air: Bools) -> Ints:
    """Joins the spans whose ends meet `in_the_air` and head on in plan, however they kink in elevation."""
    own = np.flatnonzero(in_the_air)
    a, b = (own[side] for side in matches(arms.node[own], arms.node[own]))
    onward = np.sum(arms.direction[a] * arms.direction[b], axis=1) < -_ONWARD
    return components(len(members), members.span[arms.beam[np.column_stack([a, b])[onward]]])[members.span]


def _with_girders(pieces: Pieces, members: Members, arms: Arms, outer: Bools, grounded: Bools) -> Bools:
    """Adds the nodes along each span whose two ends are held up, until there are no more."""
    firm, span = grounded.copy(), members.span[arms.beam[outer]]
    while True:
        carried = np.bincount(span[firm[arms.node[outer]]], minlength=len(members)) == 2
        nodes = pieces.nodes[carried[members.span[members.of_piece]]]
        if firm[nodes].all():
            return firm
        firm[nodes] = True

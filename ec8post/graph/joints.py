"""What meets at each node, and where the members' faces lie."""

from dataclasses import dataclass

import numpy as np

from ec8post.clauses.thresholds import TRANSVERSE_DEPTH
from ec8post.graph.members import Members, Pieces
from ec8post.graph.refusals import refusal
from ec8post.model.axes import unit
from ec8post.model.kinds import Kind, Place
from ec8post.model.model import Model
from ec8post.util.arrays import Bools, Floats, Ints
from ec8post.util.grouping import greatest_per, least_per, matches

NONE = -1
_DIAGONAL = np.cos(np.radians(45.0)) + 1e-9


@dataclass(frozen=True)
class Joints:
    """Arrays over all nodes. Members are named by position, or NONE."""

    below: Ints
    above: Ints
    column: Ints
    """The column or wall below, else the one above."""
    wall: Ints
    """The wall that the node lies in or on top of, or else one that starts at it."""
    has_wall: Bools
    has_bending_brace: Bools
    on_a_brace: Bools
    """A brace holds it up from below."""


@dataclass(frozen=True)
class Arms:
    """A beam as it leaves a node: one for each end, and two where a column stands on its span."""

    node: Ints
    beam: Ints
    location: Ints
    """The `Place` of the beam that lies there."""
    station: Floats
    piece: Ints
    far: Ints
    """1 where the node lies towards the beam's end j, and 0 where towards its end i."""
    direction: Floats
    """(n, 2): in plan, away from the node."""
    h_c: Floats
    b_c: Floats
    """The joint's column along and across the beam; NaN where there is none, or its size is unknown."""
    interior: Bools
    transverse: Bools
    """A beam at least 3/4 as deep crosses or meets it here."""


@dataclass(frozen=True)
class Faces:
    loss: Floats
    """(members, 2): from each end's node to the face at which demands are taken."""
    between: Floats
    """The distance between the two faces."""
    l_cl: Floats
    """The same, unless a `clear_length` is given."""
    unknown: Bools
    """A beam ends on a wall of unknown size, so its clear length may be shorter than l_cl."""


def find_joints(pieces: Pieces, members: Members, wall_piece: Ints) -> Joints:
    """`wall_piece` is, for each node, the piece of a wall that lies under it."""
    node_count = len(wall_piece)
    below, above = np.full(node_count, NONE), np.full(node_count, NONE)
    upright = np.flatnonzero(members.upright)[::-1]
    below[members.nodes[upright, 1]] = upright
    above[members.nodes[upright, 0]] = upright
    wall, walls = np.full(node_count, NONE), np.flatnonzero(members.kind.among(Kind.WALL))
    for end in (0, 1):
        wall[members.nodes[walls, end]] = walls
    from_below = (below != NONE) & (wall == below)
    wall = np.where((wall_piece != NONE) & ~from_below, members.of_piece[wall_piece], wall)
    on_a_brace = np.isin(np.arange(node_count), pieces.end_at(top=True)[pieces.kind.among(Kind.BRACE)])
    has_brace = np.isin(np.arange(node_count), pieces.nodes[pieces.bending_brace])
    return Joints(below, above, np.where(below != NONE, below, above), wall, wall != NONE, has_brace, on_a_brace)


def width_along(members: Members, column: Ints, direction: Floats) -> Floats:
    """The chord through the centre of each column along a direction in plan; NaN for NONE."""
    depth = unit(members.axes[column, 2, :2])
    cos = np.abs(np.sum(depth * direction, axis=1))
    sin = np.abs(np.sum(depth * quarter_turn(direction), axis=1))
    b, h = np.where(column == NONE, np.nan, members.size[column].T)
    chord: Floats = 1 / np.maximum(cos / h, sin / b)
    return np.where(members.is_round[column], h, chord)


def quarter_turn(direction: Floats) -> Floats:
    return np.stack([-direction[:, 1], direction[:, 0]], axis=1)


def find_arms(pieces: Pieces, members: Members, joints: Joints) -> Arms:
    of_beams = np.flatnonzero(pieces.kind.among(Kind.BEAM))
    piece, far = np.repeat(of_beams, 2), np.tile([0, 1], len(of_beams))
    beam = members.of_piece[piece]
    node = pieces.nodes[piece, far ^ members.piece_reversed[piece]]
    at_end = members.end_pieces[beam, far] == piece
    keep = at_end | (joints.above[node] != NONE)
    piece, far, beam, node, at_end = piece[keep], far[keep], beam[keep], node[keep], at_end[keep]

    outward = np.where(far ^ members.piece_reversed[piece], -1.0, 1.0)
    direction = unit(pieces.axes[piece, 0, :2]) * outward[:, None]
    column = joints.column[node]
    a, b = matches(node, node)
    cosine = np.sum(direction[a] * direction[b], axis=1)
    depth = members.size[beam, 1]
    crosses = (np.abs(cosine) <= _DIAGONAL) & (depth[b] >= TRANSVERSE_DEPTH * depth[a] * (1 - 1e-9))
    return Arms(
        node=node,
        beam=beam,
        location=np.where(at_end, 2 * far, 1),
        piece=piece,
        far=far,
        station=members.piece_start[piece] + far * pieces.length[piece],
        direction=direction,
        h_c=width_along(members, column, direction),
        b_c=width_along(members, column, quarter_turn(direction)),
        interior=np.bincount(a[cosine < -_DIAGONAL], minlength=len(node)) > 0,
        transverse=np.bincount(a[crosses], minlength=len(node)) > 0,
    )


def _to_wall_face(members: Members, joints: Joints, arms: Arms, xyz: Floats) -> Floats:
    """Over arms: from a node inside a wall to where the beam leaves it. 0 outside, and for a beam that never does."""
    wall = joints.wall[arms.node]
    along = unit(members.axes[wall, 2, :2])
    axes, offset = np.stack([quarter_turn(along), along], axis=1), (xyz[arms.node] - xyz[members.nodes[wall, 0]])[:, :2]
    start, heading = (np.sum(axes * vector[:, None], axis=2) for vector in (offset, arms.direction))
    run = ((members.size[wall] / 2 - np.sign(heading) * start) / np.maximum(np.abs(heading), 1e-9)).min(axis=1)
    leaves = (wall != NONE) & (run > 0) & (run < 0.9 * members.length[arms.beam])
    return np.where(leaves, run, 0.0)


def find_faces(model: Model, members: Members, joints: Joints, arms: Arms, support: Bools, xyz: Floats) -> Faces:
    loss = np.zeros((len(members), 2))
    ends = arms.location != Place.MID
    in_column = np.where(joints.column[arms.node] == NONE, 0.0, arms.h_c / 2)
    in_column = np.where(joints.column[arms.node] == NONE, _to_wall_face(members, joints, arms, xyz), in_column)
    loss[arms.beam[ends], arms.location[ends] // 2] = in_column[ends]
    deepest = np.where(support, 0.0, greatest_per(arms.node, members.size[arms.beam, 1], len(support)))
    is_column = members.kind.among(Kind.COLUMN)
    loss[is_column] = deepest[members.nodes[is_column]] / 2

    own_end = members.piece_reversed[members.end_pieces] ^ np.array([0, 1])
    offsets = model.pieces[["offset_i", "offset_j"]].to_numpy(dtype=float)[members.end_pieces, own_end]
    loss = np.where(np.isnan(offsets), loss, offsets)

    given = least_per(members.of_piece, model.pieces["clear_length"].to_numpy(dtype=float), len(members), np.nan)
    if too_long := members.id[given > members.length + 10].tolist():
        message = f"The clear_length of member {too_long[0]} exceeds its length"
        raise refusal(model, too_long, message, "Give the distance between its faces, and check the unit")
    unknown = np.isnan(loss).any(axis=1) & np.isnan(given)
    loss = np.nan_to_num(loss)
    lost = loss.sum(axis=1)
    l_cl = np.where(np.isnan(given), members.length - lost, given)
    # A longer clear length moves the faces out. A shorter one, as beside an infill, leaves the moments at the joints.
    shrink = np.divide(members.length - l_cl, lost, out=np.ones_like(lost), where=lost > 0)
    loss *= np.clip(shrink, 0.0, 1.0)[:, None]

    between = members.length - loss.sum(axis=1)
    if buried := members.id[(is_column | members.kind.among(Kind.BEAM)) & (between < 10.0)].tolist():
        mend = (
            "Check its nodes; if it is a rigid link, join its neighbours at one node, or give it the role ignore. "
            "A wall's rigid arm takes the role wall"
        )
        raise refusal(model, buried, f"Member {buried[0]} has no length between its joints' faces", mend)
    return Faces(loss, between, l_cl, unknown)

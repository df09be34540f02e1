"""Members that run from joint to joint, merged from the analysis model's pieces."""

from dataclasses import dataclass

import numpy as np

from ec8post.graph.evidence import bends
from ec8post.graph.refusals import refusal
from ec8post.model.axes import ALIGNED, MAX_SLOPE, is_level, is_upright, local_axes, unit
from ec8post.model.kinds import UPRIGHT, Kind, Kinds
from ec8post.model.model import Model
from ec8post.util.arrays import Bools, Floats, Ints, Texts
from ec8post.util.grouping import best_per, components, matches

WALL_MARGIN = 100.0
"""mm. A node this near to a wall's outline is on it."""
_OVERLAP = np.radians(0.2)
_KINK = np.radians(20.0)
"""A beam that turns by less than this between two supports is still one span."""


@dataclass(frozen=True)
class Pieces:
    """The analysis members, in the order of `Model.pieces`. `axes` is (n, 3, 3): local x, y and z as rows."""

    nodes: Ints
    length: Floats
    axes: Floats
    kind: Kinds
    bending_brace: Bools
    upright: Bools
    """A column or a wall."""
    size: Floats
    """(n, 2): b and h, NaN without a section."""
    has_section: Bools
    """It is checked: a beam, a column, or a rectangular wall with a row in walls.csv."""
    is_round: Bools

    def end_at(self, top: bool) -> Ints:
        rising = self.axes[:, 0, 2] > 0
        return np.where(rising == top, self.nodes[:, 1], self.nodes[:, 0])


@dataclass(frozen=True)
class Members:
    """In natural order of id. End 0 is a beam's i and a column's bottom; end 1 is j or the top."""

    id: Texts
    first_piece: Ints
    """The piece whose id, section and axes the member takes."""
    nodes: Ints
    end_pieces: Ints
    length: Floats
    axes: Floats
    kind: Kinds
    section: Texts
    size: Floats
    is_round: Bools
    span: Ints
    """The first of the members that run from joint to joint with this one: itself, unless it changes or kinks."""
    onward: Ints
    """(members, 2): the member of the same span that carries on from each end, or -1."""
    of_piece: Ints
    piece_start: Floats
    """For each piece, the distance from its member's end 0 to its own nearer end."""
    piece_reversed: Bools
    turned_on_the_way: Bools
    """A square column, one of whose pieces lies at right angles to the first."""

    def __len__(self) -> int:
        return len(self.id)

    def over_span(self, values: Floats | Bools) -> Floats:
        """For each member, the sum of these values over the members of its span."""
        return np.bincount(self.span, values, len(self))[self.span].astype(float)

    @property
    def pieces_in_order(self) -> Ints:
        """Member by member, and along each from its end 0."""
        return np.lexsort((self.piece_start, self.of_piece))

    @property
    def upright(self) -> Bools:
        return self.kind.among(*UPRIGHT)


def classify_pieces(model: Model, xyz: Floats) -> Pieces:
    table = model.pieces
    nodes = table[["node_i", "node_j"]].to_numpy(dtype=np.intp)
    span = xyz[nodes[:, 1]] - xyz[nodes[:, 0]]
    upright, level = is_upright(span), is_level(span)
    role = table["role"].to_numpy(dtype=object)
    names = table["section"].to_numpy(dtype=object)
    sloping = bends(model, ~upright & ~level & (role != "ignore"))
    gentle = np.abs(unit(span)[:, 2]) <= np.sin(MAX_SLOPE) + 1e-9
    level |= sloping & gentle & table["section"].isin(list(model.sizes[Kind.BEAM])).to_numpy()
    columns = [model.sizes[Kind.COLUMN].get(name) if up else None for name, up in zip(names, upright, strict=True)]
    wall = (role == "wall") | np.array([column is not None and column.is_wall for column in columns])
    # A row of columns.csv wins over one of walls.csv, unless it is a wall's too.
    scheduled = upright & table["section"].isin(list(model.sizes[Kind.WALL])).to_numpy()
    scheduled &= wall | np.array([column is None for column in columns])
    for piece in np.flatnonzero(scheduled).tolist():
        columns[piece] = model.sizes[Kind.WALL][names[piece]]
    wall |= scheduled
    beams = [model.sizes[Kind.BEAM].get(name) if flat else None for name, flat in zip(names, level, strict=True)]
    sections = [column or beam for column, beam in zip(columns, beams, strict=True)]
    size = np.array([(section.b, section.h) if section else (np.nan, np.nan) for section in sections])
    arm = _arms(nodes, xyz, size, wall & upright, (role == "wall") & level)
    kind = Kinds.select(
        {
            Kind.IGNORED: role == "ignore",
            Kind.WALL: upright & wall,
            Kind.COLUMN: upright,
            Kind.BEAM: level & ~wall,
            Kind.ARM: arm,
        },
        otherwise=Kind.BRACE,
    )
    return Pieces(
        nodes=nodes,
        length=np.linalg.norm(span, axis=1),
        axes=np.stack(local_axes(span, table["angle"].to_numpy(dtype=float)), axis=1),
        kind=kind,
        bending_brace=sloping & kind.among(Kind.BRACE),
        upright=upright & (role != "ignore"),
        size=size,
        has_section=kind.among(Kind.BEAM, Kind.COLUMN)
        | (kind.among(Kind.WALL) & scheduled & (table["outline"].to_numpy(dtype=object) == "")),
        is_round=np.array([column is not None and column.is_round for column in columns]),
    )


def _arms(nodes: Ints, xyz: Floats, size: Floats, walls: Bools, level: Bools) -> Bools:
    """Of the `level` pieces with the role wall, those that lead from a wall's axis and stay within its length."""
    group = components(len(xyz), nodes[level])
    piece, end = matches(group[nodes[level, 0]], group[nodes[walls].ravel()])
    axis, length = xyz[nodes[walls].ravel()[end], :2], np.repeat(size[walls].max(axis=1), 2)[end]
    reach = np.linalg.norm(xyz[nodes[level][piece], :2] - axis[:, None], axis=2).max(axis=1)
    return np.isin(np.arange(len(nodes)), np.flatnonzero(level)[piece[~(reach > length / 2 + WALL_MARGIN)]])


def merge_pieces(
    model: Model, pieces: Pieces, xyz: Floats, support: Bools, on_floor: Bools, wall_piece: Ints
) -> Members:
    """Walls are cut at the nodes that are `on_floor`, whether or not a beam meets them there.

    `wall_piece` is the wall that holds each node, or -1.
    """
    links, alike, at = _links(model, pieces, support, on_floor)
    kept = ~_through_walls(pieces, xyz, wall_piece, links, at)
    links, alike = links[kept], alike[kept]
    first, of_piece = np.unique(components(len(pieces.length), links[alike]), return_inverse=True)

    axes = pieces.axes[first].copy()
    # Columns are symmetric about local z, so all can run upwards whichever way they were drawn.
    axes[pieces.upright[first] & (axes[:, 0, 2] < 0), :2] *= -1
    along = axes[of_piece, 0]
    is_reversed = np.sum(pieces.axes[:, 0] * along, axis=1) < 0
    order = np.lexsort((np.sum(xyz[pieces.nodes].sum(axis=1) * along, axis=1), of_piece))
    opens = np.flatnonzero(np.diff(of_piece[order], prepend=-1))
    end_pieces = np.stack([order[opens], order[np.append(opens[1:], len(order)) - 1]], axis=1)
    run = np.cumsum(pieces.length[order]) - pieces.length[order]
    start = np.empty(len(order))
    start[order] = run - run[opens][of_piece[order]]
    turned = (
        pieces.upright
        & ~pieces.is_round
        & (np.abs(np.sum(pieces.axes[:, 2] * axes[of_piece, 2], axis=1)) < np.sin(np.pi / 4))
    )
    nodes = pieces.nodes[end_pieces, is_reversed[end_pieces] ^ np.array([0, 1])]
    member, other = np.concatenate([of_piece[links[~alike]], of_piece[links[~alike, ::-1]]]).T
    onward = np.full(nodes.shape, -1)
    onward[member, (nodes[member, 1:] == nodes[other]).any(axis=1).astype(np.intp)] = other

    return Members(
        id=model.pieces["member"].to_numpy(dtype=object)[first],
        first_piece=first,
        nodes=nodes,
        end_pieces=end_pieces,
        length=np.bincount(of_piece, pieces.length).astype(float),
        axes=axes,
        kind=pieces.kind.take(first),
        section=model.pieces["section"].to_numpy(dtype=object)[first],
        size=pieces.size[first],
        is_round=pieces.is_round[first],
        span=components(len(first), of_piece[links[~alike]]),
        onward=onward,
        of_piece=of_piece,
        piece_start=start,
        piece_reversed=is_reversed,
        turned_on_the_way=np.bincount(of_piece[turned], minlength=len(first)) > 0,
    )


def _links(model: Model, pieces: Pieces, support: Bools, on_floor: Bools) -> tuple[Ints, Bools, Ints]:
    """Pairs of pieces that carry on through a node which is no joint, whether they are one member, and that node."""
    used = np.flatnonzero(~pieces.kind.among(Kind.IGNORED))
    piece, node = np.repeat(used, 2), pieces.nodes[used].ravel()
    outward = pieces.axes[piece, 0] * np.tile([1.0, -1.0], len(used))[:, None]
    one, other = matches(node, node)
    one, other = one[one < other], other[one < other]
    a, b, at = piece[one], piece[other], node[one]
    cosine = np.sum(outward[one] * outward[other], axis=1)
    if (overlap := cosine > np.cos(_OVERLAP)).any():
        ids = model.pieces["member"].to_numpy(dtype=object)[np.column_stack([a, b])[overlap]]
        message = f"Members {ids[0, 0]} and {ids[0, 1]} overlap"
        raise refusal(model, ids[:, 0].tolist(), message, "Remove one, or give it the role ignore")

    is_beam = pieces.kind.among(Kind.BEAM)
    stops_beams, stops_columns = support.copy(), np.zeros_like(support)
    stops_beams[pieces.end_at(top=True)[pieces.upright]] = True
    stops_columns[pieces.nodes[pieces.kind.among(Kind.BEAM, Kind.BRACE, Kind.ARM)]] = True
    stops_braces = np.bincount(node, minlength=len(support)) > 2
    stopped = np.select([is_beam[a], pieces.upright[a]], [stops_beams[at], stops_columns[at]], stops_braces[at])
    stopped |= pieces.kind.among(Kind.WALL)[a] & on_floor[at]
    straight = cosine < -np.cos(ALIGNED)
    onward = (straight | (is_beam[a] & (cosine < -np.cos(_KINK) - 1e-9))) & pieces.kind.same(a, b) & ~stopped
    # At a fork, a beam carries on into the straightest branch alone.
    ends, turns = np.append(one[onward], other[onward]), np.tile(cosine[onward], 2)
    best = np.zeros(len(ends), dtype=bool)
    best[best_per(ends, -turns)] = True
    onward[onward] = best.reshape(2, -1).all(axis=0)

    section, role = (model.pieces[name].to_numpy(dtype=object) for name in ("section", "role"))
    # One row of the schedule describes a whole member, so one that changes on the way is two, each checked as it is.
    alike = straight & (section[a] == section[b]) & (role[a] == role[b])
    alike &= ~pieces.upright[a] | _face_the_same_way(pieces, a, b)
    return np.column_stack([a, b])[onward], alike[onward], at[onward]


def _through_walls(pieces: Pieces, xyz: Floats, wall_piece: Ints, links: Ints, at: Ints) -> Bools:
    """Over links: where a run of beam pieces passes through a wall off its axis. The wall holds it there."""
    cut = np.zeros(len(links), dtype=bool)
    inside = np.flatnonzero(pieces.kind.among(Kind.BEAM)[links[:, 0]] & (wall_piece[at] >= 0))
    if not len(inside):
        return cut
    count = len(pieces.length)
    run = components(count, links)
    nodes, uses = np.unique(run[:, None] * len(xyz) + pieces.nodes, return_counts=True)
    ending, end = np.divmod(nodes[uses == 1], len(xyz))
    wall = wall_piece[at[inside]]
    crossing = run[links[inside, 0]] * (count + 1) + wall
    # A run that ends in the same wall is held at that end.
    passes = ~np.isin(crossing, ending * (count + 1) + wall_piece[end])
    off_axis = np.linalg.norm(xyz[at[inside], :2] - xyz[pieces.nodes[wall, 0], :2], axis=1)
    cut[inside[passes][best_per(crossing[passes], -off_axis[passes])]] = True
    return cut


def _face_the_same_way(pieces: Pieces, a: Ints, b: Ints) -> Bools:
    cosine = np.abs(np.sum(pieces.axes[a, 2] * pieces.axes[b, 2], axis=1))
    is_square = pieces.size[a, 0] == pieces.size[a, 1]
    return np.asarray(pieces.is_round[a] | (cosine > np.cos(ALIGNED)) | (is_square & (cosine < np.sin(ALIGNED))))

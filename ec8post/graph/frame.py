"""The frame as the checks see it."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from ec8post.clauses.tags import Tag
from ec8post.clauses.thresholds import LOW_STOREYS
from ec8post.graph.column_planes import ColumnPlanes, find_column_planes
from ec8post.graph.ends import BeamEnds, find_beam_ends, find_supports
from ec8post.graph.footprints import wall_under
from ec8post.graph.hinges import Hinges, find_hinges
from ec8post.graph.joints import NONE, Arms, Faces, Joints, find_arms, find_faces, find_joints, quarter_turn
from ec8post.graph.members import Members, Pieces, classify_pieces, merge_pieces
from ec8post.graph.plane_frames import PlaneFrame, beam_lines, find_plane_frames, plane_names
from ec8post.graph.storeys import SAME_LEVEL, Storeys, base_ends, find_storeys
from ec8post.graph.towers import find_towers
from ec8post.model.axes import unit
from ec8post.model.kinds import Kind
from ec8post.model.model import Model
from ec8post.model.problems import InputError, Problem
from ec8post.util.arrays import Bools, Floats, Ints, Texts
from ec8post.util.grouping import best_per, components

if TYPE_CHECKING:
    import networkx as nx

_SAME_LENGTH = 10.0
"""mm"""


@dataclass(frozen=True)
class Frame:
    model: Model
    node_id: Texts
    xyz: Floats
    support: Bools
    pieces: Pieces
    members: Members
    joints: Joints
    arms: Arms
    ends: BeamEnds
    faces: Faces
    hinges: Hinges
    storeys: Storeys
    primary: Bools
    """Over members: checked members that resist the earthquake."""
    carrying: Bools
    """Over members: beams whose span carries a primary column or a wall."""
    at_base: Bools
    """(members, 2): the column ends at which the frame is meant to hinge."""

    @cached_property
    def beams(self) -> Ints:
        return np.flatnonzero(self.members.kind.among(Kind.BEAM))

    @cached_property
    def columns(self) -> Ints:
        return np.flatnonzero(self.members.kind.among(Kind.COLUMN))

    @cached_property
    def walls(self) -> Ints:
        """Those that are checked."""
        return np.flatnonzero(self.members.kind.among(Kind.WALL) & self.checked)

    @cached_property
    def checked(self) -> Bools:
        return self.pieces.has_section[self.members.first_piece]

    @cached_property
    def on_a_wall(self) -> Bools:
        """Over nodes."""
        wall = self.joints.wall
        return np.asarray((wall != NONE) & (self.xyz[self.members.nodes[wall, 0], 2] < self.xyz[:, 2] - 1))

    @cached_property
    def rank(self) -> Ints:
        """Each member's position in `beams`, `columns` or `walls`."""
        rank = np.full(len(self.members), NONE)
        for own in (self.beams, self.columns, self.walls):
            rank[own] = np.arange(len(own))
        return rank

    @cached_property
    def carries_column(self) -> Bools:
        """Over nodes: a column or wall stands here on beams alone."""
        held_up = self.support | self.joints.on_a_brace | self.on_a_wall | (self.joints.below != NONE)
        return np.asarray((self.joints.above != NONE) & ~held_up)

    @cached_property
    def storey(self) -> Ints:
        """The storey in which each column starts, and the one under each beam."""
        z = self.xyz[self.members.nodes, 2]
        return np.where(self.members.upright, self.storeys.over(z[:, 0]), self.storeys.under(z.mean(axis=1)))

    @cached_property
    def directions(self) -> dict[str, Floats]:
        """The directions of the seismic action: x and y, or a plane frame's own, named for the nearer axis."""
        if self.model.plane is None:
            return {"x": np.array([1.0, 0.0]), "y": np.array([0.0, 1.0])}
        plane = np.array(self.model.plane)
        return {plane_names(plane[None])[0]: plane}

    @cached_property
    def lines(self) -> Ints:
        return beam_lines(self.arms, self.bends_joint, len(self.members))

    @cached_property
    def column_directions(self) -> Floats:
        """(columns, axis, 2): the depth h and the width b in plan."""
        depth = unit(self.members.axes[self.columns, 2, :2])
        return np.stack([depth, -quarter_turn(depth)], axis=1)

    @cached_property
    def column_planes(self) -> ColumnPlanes:
        ends = self.members.nodes[self.columns]
        beams = (self.arms.node[self.bends_joint], self.arms.direction[self.bends_joint])
        return find_column_planes(
            self.column_directions, self.members.is_round[self.columns], ends, beams, self.model.plane
        )

    @cached_property
    def bends_joint(self) -> Bools:
        """Over arms: those that count in their joint's sums. A secondary beam does; a cantilever or a pin does not."""
        beam = self.arms.beam
        return ~self.ends.pinned & (self.primary[beam] | ~self.ends.cantilever[beam])

    @cached_property
    def secondary(self) -> Bools:
        """Over members."""
        return self.checked & ~self.primary

    @cached_property
    def part_infilled(self) -> Bools:
        """Over `columns`: its clear length is shorter than the distance between its faces."""
        return np.asarray(self.faces.l_cl < self.faces.between - _SAME_LENGTH)[self.columns]

    @cached_property
    def infilled(self) -> Bools:
        """Over `columns`: masonry beside it makes it critical over its whole height. 5.9."""
        one_side = np.isin(
            self.columns, self.members.of_piece[self.model.pieces["infill"].to_numpy(dtype=object) != ""]
        )
        ground = (self.storey[self.columns] == 1) | self.at_base[self.columns, 0]
        return np.asarray(self.part_infilled | one_side | (ground & self.model.settings.design.infilled))

    @cached_property
    def towers(self) -> Ints:
        """Over members: see `find_towers`."""
        return find_towers(self.xyz[:, 2], self.members, self.joints.wall, self.storeys, list(self.directions.values()))

    def above_basement(self, storeys: int) -> "Frame":
        """The frame with its base on top of this many of its storeys."""
        above = replace(self.storeys, levels=self.storeys.levels[storeys:], basement=self.storeys.levels[:storeys])
        return replace(
            self, storeys=above, at_base=base_ends(above, self.xyz[:, 2], self.support, self.members, self.joints)
        )

    def also_hinging_at(self, level: float) -> "Frame":
        """The frame with the feet of the columns at this level as bases too."""
        feet = self.members.upright & (np.abs(self.xyz[self.members.nodes[:, 0], 2] - level) <= SAME_LEVEL)
        return replace(self, at_base=self.at_base | np.column_stack([feet, np.zeros_like(feet)]))

    @cached_property
    def in_low_storey(self) -> Bools:
        """Over `columns`: those of the two lowest storeys. On stepped ground these also count from each footing."""
        columns, on_base = self.columns, self.at_base[:, 0]
        below = self.joints.below[self.members.nodes[columns, 0]]
        near_footing = on_base[columns] | ((below != NONE) & on_base[below])
        return np.asarray(np.isin(self.storey[columns], LOW_STOREYS) | near_footing)

    def class_tags(self, primary: Bools | bool = True) -> dict[str, Bools]:
        """Secondary members are checked as DCL."""
        own = self.model.settings.design.ductility_class
        return {tag: np.where(primary, tag == own, tag == Tag.DCL) for tag in (Tag.DCH, Tag.DCM, Tag.DCL)}

    @cached_property
    def plane_frames(self) -> tuple[PlaneFrame, ...]:
        return find_plane_frames(self.xyz, self.members, self.joints, self.arms)

    @cached_property
    def piece_ids(self) -> list[tuple[str, ...]]:
        """For each member, the ids of its pieces, from end 0 on."""
        members = self.members
        ids = self.model.pieces["member"].to_numpy(dtype=object)[members.pieces_in_order].tolist()
        return [tuple(ids[start:end]) for start, end in pairwise([0, *np.cumsum(np.bincount(members.of_piece))])]

    def flipped(self, piece: Ints, distance: Floats) -> Floats:
        """A distance from a piece's own node_i as one along its member, or back."""
        return np.where(self.members.piece_reversed[piece], self.pieces.length[piece] - distance, distance)

    def to_networkx(self) -> "nx.Graph[str]":
        """Joints as nodes and members as edges, in mm. A node inside a member says `on` which."""
        import networkx as nx

        members = self.members
        used = np.flatnonzero(~members.kind.among(Kind.IGNORED))
        graph: nx.Graph[str] = nx.Graph()
        for node in np.unique(members.nodes[used]).tolist():
            x, y, z = self.xyz[node].tolist()
            graph.add_node(self.node_id[node], x=x, y=y, z=z, support=bool(self.support[node]))
        in_span = (self.pieces.nodes[:, :, None] != members.nodes[members.of_piece, None]).all(axis=2)
        piece, end = np.nonzero(in_span)
        hosts = dict(zip(self.node_id[self.pieces.nodes[piece, end]], members.id[members.of_piece[piece]], strict=True))
        nx.set_node_attributes(graph, hosts, "on")
        for member in used.tolist():
            node_i, node_j = self.node_id[members.nodes[member]]
            graph.add_edge(
                node_i,
                node_j,
                id=members.id[member],
                kind=members.kind.of(member).value,
                primary=bool(self.primary[member]),
                section=members.section[member],
                pieces=self.piece_ids[member],
                node_i=node_i,
                node_j=node_j,
                storey=int(self.storey[member]),
                length=float(members.length[member]),
                clear_length=float(self.faces.l_cl[member]),
            )
        return graph


def _at_floors(pieces: Pieces, z: Floats, storeys: Storeys) -> Bools:
    """Over nodes: for each floor and each line of wall pieces, the node that is nearest to the floor."""
    nodes = np.unique(pieces.nodes[pieces.kind.among(Kind.WALL)])
    line = components(len(z), pieces.nodes[pieces.kind.among(Kind.WALL)])[nodes]
    gaps = np.abs(z[nodes, None] - storeys.levels)
    nearest = best_per(line * len(storeys.levels) + gaps.argmin(axis=1), -gaps.min(axis=1))
    return np.isin(np.arange(len(z)), nodes[nearest[gaps.min(axis=1)[nearest] <= SAME_LEVEL]])


def build_frame(model: Model) -> Frame:
    xyz = model.nodes[["x", "y", "z"]].to_numpy(dtype=float)
    pieces = classify_pieces(model, xyz)
    if not pieces.has_section.any():
        mend = "Check the members' roles, and that Z is up"
        raise InputError(
            Problem("There is no beam, column or wall to check", model.source.tables["members"].file, mend=mend)
        )
    wall_piece = wall_under(pieces, xyz)
    support = find_supports(model, pieces, xyz, wall_piece != NONE)

    def assembled(on_floor: Bools) -> tuple[Members, Joints, Arms]:
        members = merge_pieces(model, pieces, xyz, support, on_floor, wall_piece)
        joints = find_joints(pieces, members, wall_piece)
        return members, joints, find_arms(pieces, members, joints)

    members, joints, arms = assembled(np.zeros(len(xyz), dtype=bool))
    storeys = find_storeys(model, xyz[:, 2], support, pieces, members, joints, arms)
    if pieces.kind.among(Kind.WALL).any():
        members, joints, arms = assembled(_at_floors(pieces, xyz[:, 2], storeys))

    ends = find_beam_ends(model, pieces, members, joints, arms, support)
    faces = find_faces(model, members, joints, arms, support, xyz)

    role = model.pieces["role"].to_numpy(dtype=object)
    wanted = role[members.first_piece] == "primary"
    resisting = members.upright & (role[members.first_piece] != "secondary")
    frames = (joints.column != NONE) | ends.held | joints.has_wall
    # A wall is often modelled as a column with level arms out to its edges.
    frames[pieces.nodes[role == "wall"]] = True
    standing = (joints.above != NONE) & resisting[joints.above] & (joints.below == NONE) & ~support
    standing &= ~joints.on_a_brace & (wall_piece == NONE)

    framed = wanted & ~ends.cantilever & np.isin(ends.run, ends.run[arms.beam[ends.outer & frames[arms.node]]])
    carrying = np.isin(members.span, members.span[arms.beam[standing[arms.node]]])
    return Frame(
        model=model,
        node_id=model.nodes["node"].to_numpy(dtype=object),
        xyz=xyz,
        support=support,
        pieces=pieces,
        members=members,
        joints=joints,
        arms=arms,
        ends=ends,
        faces=faces,
        hinges=find_hinges(members, joints, arms, faces, ends, resisting),
        storeys=storeys,
        primary=framed | carrying | (resisting & pieces.has_section[members.first_piece]),
        carrying=carrying,
        at_base=base_ends(storeys, xyz[:, 2], support, members, joints),
    )

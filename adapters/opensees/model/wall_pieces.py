"""Walls as line members along their axes: a piece for each row of elements, with the forces summed over its cuts."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ec8post.model.axes import local_axes, unit
from ec8post.util.arrays import Floats, Ints

from .domain import Domain
from .joints import COINCIDENT, JointNodes
from .panels import ALIKE
from .scale import Scale
from .signs import section_forces
from .state import State
from .walls import ON_THE_WALL, Wall, Walls


class Outline(NamedTuple):
    """A row of elements in plan. Sizes are NaN where they are not known, or where it is no rectangle."""

    centre: Floats
    angle: float
    thickness: float
    length: float


class AxisNode(NamedTuple):
    name: str
    point: Floats
    is_support: bool
    moves_with: Ints
    """The model's nodes whose mean displacement is its own."""


class Cut(NamedTuple):
    """An end of a piece."""

    node: int
    """A position in `WallPieces.nodes`."""
    rows: Ints
    """Of the nodal forces of the wall elements, followed by those of the line elements."""
    arms: Floats
    """From the axis to where each of them acts."""


class Piece(NamedTuple):
    name: str
    wall: int
    outline: Outline
    is_flanged: bool
    cuts: tuple[Cut, Cut]


@dataclass(frozen=True)
class WallPieces:
    nodes: tuple[AxisNode, ...]
    pieces: tuple[Piece, ...]

    @cached_property
    def spans(self) -> Floats:
        points = np.array([[self.nodes[cut.node].point for cut in piece.cuts] for piece in self.pieces])
        return np.diff(points.reshape(-1, 2, 3), axis=1)[:, 0]

    @cached_property
    def _summed(self) -> tuple[Ints, Ints, Floats]:
        cuts = [cut for piece in self.pieces for cut in piece.cuts]
        of_cut = np.repeat(np.arange(len(cuts)), [len(cut.rows) for cut in cuts])
        return of_cut, np.concatenate([cut.rows for cut in cuts]), np.concatenate([cut.arms for cut in cuts])

    def forces(self, state: State) -> Floats:
        """(pieces, 2, 6): section forces at the foot and the top, in ec8post's axes."""
        if not self.pieces:
            return np.zeros((0, 2, 6))
        of_cut, rows, arms = self._summed
        acting = np.concatenate([state.panel_forces, np.pad(state.pushes.reshape(-1, 3), ((0, 0), (0, 3)))])[rows]
        acting[:, 3:] += np.cross(arms, acting[:, :3])
        totals = np.zeros((2 * len(self.pieces), 6))
        np.add.at(totals, of_cut, acting)
        axes = np.stack(local_axes(self.spans, np.array([piece.outline.angle for piece in self.pieces])), axis=1)
        return section_forces(np.einsum("nvd,nad->nva", totals.reshape(-1, 4, 3), axes).reshape(-1, 12))

    @cached_property
    def _followed(self) -> tuple[Ints, Ints]:
        counts = np.array([len(node.moves_with) for node in self.nodes])
        return np.concatenate([node.moves_with for node in self.nodes]), counts

    def displacements(self, of_model: Floats) -> Floats:
        """(nodes, 3)"""
        if not self.nodes:
            return np.zeros((0, 3))
        followed, counts = self._followed
        means: Floats = np.add.reduceat(of_model[followed], np.cumsum(counts) - counts) / counts[:, None]
        return means


def cut_walls(domain: Domain, walls: Walls, joints: JointNodes, scale: Scale) -> WallPieces:
    cutter = _Cutter(domain, walls, joints, scale)
    pieces = [piece for number, wall in enumerate(walls.each) for piece in cutter.pieces_of(number, wall)]
    return WallPieces(tuple(cutter.nodes), tuple(pieces))


class _Cutter:
    def __init__(self, domain: Domain, walls: Walls, joints: JointNodes, scale: Scale) -> None:
        self._domain, self._joints, self._holder = domain, joints, walls.nodes.holder
        self._tolerance, self._margin = COINCIDENT / scale.metres, ON_THE_WALL / scale.metres
        self._node_of_row = np.append(domain.panel_nodes, domain.ends.ravel())
        self._first_row = np.cumsum([0, *(len(panel.nodes) for panel in domain.panels)])
        self.nodes: list[AxisNode] = []

    def pieces_of(self, number: int, wall: Wall) -> list[Piece]:
        tier = np.searchsorted(wall.cuts, wall.corners[:, :, 2].mean(axis=1)) - 1
        tiers = [np.flatnonzero(tier == k) for k in range(len(wall.cuts) - 1)]
        outlines = None if wall.has_columns else self._rectangles(wall, tiers)
        whole = Outline(wall.edges[tiers[0]].mean(axis=(0, 1)), 0.0, np.nan, np.nan)
        pieces: list[Piece] = []
        for k, own in enumerate(tiers):
            outline = outlines[k] if outlines else whole
            name = f"W{min(self._domain.panels[panel].tag for panel in wall.panels[own])}"
            cuts = []
            for end, rows in enumerate(self._rows(wall, own, *wall.cuts[k : k + 2])):
                point, nodes = np.append(outline.centre, wall.cuts[k + end]), self._node_of_row[rows]
                # The foot is the top of the piece below, unless the wall shortens there at one end.
                if end or not k or np.linalg.norm(self.nodes[-1].point - point) > self._margin:
                    edges = self._outermost(nodes, outline) if outlines else np.unique(nodes)
                    supported = not k and not end and self._joints.supported[self._joints.of_node[nodes]].any()
                    self.nodes.append(self._axis_node(number, f"{name}.{'ij'[end]}", point, bool(supported), edges))
                cuts.append(Cut(len(self.nodes) - 1, rows, self._domain.points[nodes] - point))
            pieces.append(Piece(name, number, outline, not outlines, (cuts[0], cuts[1])))
        return pieces

    def _rows(self, wall: Wall, tier: Ints, low: float, high: float) -> list[Ints]:
        """The nodal forces that act on the foot of a tier, and on its top."""
        domain, first = self._domain, self._first_row
        rows = np.concatenate([np.arange(first[panel], first[panel + 1]) for panel in wall.panels[tier]])
        z, bar_z = domain.points[self._node_of_row[rows], 2], domain.points[domain.ends[wall.bars], 2]
        # A truss has one force all along it, so either cut may take that at the nearer node.
        through = (bar_z.min(axis=1) <= low + self._tolerance) & (bar_z.max(axis=1) >= high - self._tolerance)
        bars = (first[-1] + 2 * wall.bars[:, None] + np.argsort(bar_z, axis=1))[through]
        return [np.append(rows[np.abs(z - at) <= self._tolerance], bars[:, end]) for end, at in enumerate((low, high))]

    def _outermost(self, nodes: Ints, outline: Outline) -> Ints:
        turn = np.radians(outline.angle)
        own = nodes[np.abs(self._domain.points[nodes, 2] - self._domain.points[nodes[0], 2]) <= 2 * self._tolerance]
        along = self._domain.points[own, :2] @ (np.cos(turn), np.sin(turn))
        outermost: Ints = own[[along.argmin(), along.argmax()]]
        return outermost

    def _axis_node(self, wall: int, name: str, point: Floats, is_support: bool, moves_with: Ints) -> AxisNode:
        """Where the wall has a node of its own on the axis, members may end there, so that one is taken."""
        joints = self._joints.of_node[self._holder == wall]
        gaps = np.linalg.norm(self._joints.points[joints] - point, axis=1)
        if gaps.min() > self._margin:
            return AxisNode(name, point, is_support, moves_with)
        own = joints[[gaps.argmin()]]
        return AxisNode(str(self._domain.node_tags[own[0]]), self._joints.points[own[0]], is_support, own)

    def _rectangles(self, wall: Wall, tiers: list[Ints]) -> list[Outline] | None:
        """The outline of each tier, if the wall is plane, solid, of one thickness in each, and never widens."""
        sides = wall.edges[:, 1] - wall.edges[:, 0]
        along = unit(sides[np.linalg.norm(sides, axis=1).argmax()]) if sides.any() else np.array([1.0, 0.0])
        angle = float(np.round(np.degrees(np.arctan2(along[1], along[0])), 6) % 180)
        origin = wall.edges[0, 0]
        if np.abs((wall.edges - origin) @ (-along[1], along[0])).max() > self._margin:
            return None
        stretches, areas = (wall.edges - origin) @ along, _areas(wall.corners)
        outlines, start, end = [], -np.inf, np.inf
        for own, height in zip(tiers, np.diff(wall.cuts).tolist(), strict=True):
            if stretches[own].min() < start - self._margin or stretches[own].max() > end + self._margin:
                return None
            start, end = stretches[own].min(), stretches[own].max()
            panels = [self._domain.panels[panel] for panel in wall.panels[own]]
            if self._domain.ndm == 2:
                is_solid = len(panels) == 1
            else:
                is_solid = abs(areas[own].sum() / height - (end - start)) <= self._margin
            thinnest, thickest = (extreme([panel.size.thickness for panel in panels]) for extreme in (np.min, np.max))
            if not is_solid or thickest > (1 + ALIKE) * thinnest or any(panel.size.uneven for panel in panels):
                return None
            outlines.append(Outline(origin + along * (start + end) / 2, angle, thinnest, end - start or np.nan))
        return outlines


def _areas(corners: Floats) -> Floats:
    """Half the product of the diagonals, in whichever order the corners come."""
    a, b, c, d = np.moveaxis(corners, 1, 0)
    products = [np.cross(c - a, d - b), np.cross(b - a, d - c), np.cross(d - a, c - b)]
    areas: Floats = np.linalg.norm(products, axis=2).max(axis=0) / 2
    return areas

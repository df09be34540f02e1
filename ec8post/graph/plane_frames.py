"""Beam lines and the vertical planes that they stack into."""

from dataclasses import dataclass

import numpy as np

from ec8post.graph.joints import NONE, Arms, Joints
from ec8post.graph.members import Members
from ec8post.model.axes import ALIGNED
from ec8post.model.kinds import Kind
from ec8post.util.arrays import Bools, Floats, Ints, Texts
from ec8post.util.grouping import clusters, components, matches

_SAME_PLANE = 200.0


@dataclass(frozen=True)
class PlaneFrame:
    name: str
    """X1, X2... run along x; Y1... along y; S1... are skew."""
    direction: tuple[float, float]
    offset: float
    """From the origin, at right angles to the frame: y for a frame along x, x for one along y."""
    members: Ints


def bearing(direction: Floats) -> Floats:
    """The angle of vertical planes from global x, in (-π/4, 3π/4]."""
    return 3 * np.pi / 4 + 1e-9 - (3 * np.pi / 4 + 1e-9 - np.arctan2(direction[:, 1], direction[:, 0])) % np.pi


def plane_names(direction: Floats) -> Texts:
    """For vertical planes along these directions, x or y: the nearer global axis."""
    return np.array(["x", "y"], dtype=object)[(bearing(direction) > np.pi / 4 + 1e-9).astype(np.intp)]


def skew_names(direction: Floats) -> Texts:
    return np.array([f"skew {degrees:.0f}" for degrees in np.degrees(bearing(direction)) % 180], dtype=object)


def distinct_planes(owner: Ints, direction: Floats) -> tuple[Ints, Ints]:
    """Sorted by owner and bearing, the first request for each distinct plane of an owner; and each request's plane."""
    angle = bearing(direction)
    # Measured from one of the owner's own planes, so that no family of directions straddles the wrap.
    datum = np.zeros(owner.max(initial=0) + 1)
    datum[owner[::-1]] = angle[::-1]
    family = clusters(10.0 * owner + (angle - datum[owner] + ALIGNED) % np.pi, ALIGNED)
    first = np.unique(family, return_index=True)[1]
    order = np.lexsort((angle[first], owner[first]))
    return first[order], np.argsort(order)[family]


def axes_touched(direction: Floats) -> Bools:
    """(..., 2): whether a plane along each direction has a part along global x, and along y."""
    return np.abs(direction) > float(np.sin(ALIGNED))


def heading(angle: Floats) -> Floats:
    return np.stack([np.cos(angle), np.sin(angle)], axis=1)


def beam_lines(arms: Arms, counted: Bools, members: int) -> Ints:
    """For each member, a number that beams with `counted` arms share when they follow in a straight line."""
    a, b = matches(arms.node, arms.node)
    straight = np.sum(arms.direction[a] * arms.direction[b], axis=1) < -np.cos(ALIGNED)
    linked = straight & (a < b) & counted[a] & counted[b]
    return components(members, arms.beam[np.column_stack([a, b])[linked]])


def find_plane_frames(xyz: Floats, members: Members, joints: Joints, arms: Arms) -> tuple[PlaneFrame, ...]:
    beams = np.unique(arms.beam[joints.column[arms.node] != NONE])
    angles = bearing(members.axes[beams, 0, :2])
    families = clusters(angles, ALIGNED / 2)
    frames: list[PlaneFrame] = []
    for family in np.unique(families):
        angle = float(np.median(angles[families == family]))
        letter = "X" if abs(angle) < ALIGNED else "Y" if abs(angle - np.pi / 2) < ALIGNED else "S"
        normal = np.array([-np.sin(angle), np.cos(angle)]) * (-1 if letter == "Y" else 1)
        offsets = xyz[members.nodes, :2] @ normal
        parallel = beams[families == family]
        planes = clusters(offsets[parallel].mean(axis=1), _SAME_PLANE)
        earlier = sum(frame.name[0] == letter for frame in frames)
        for plane in np.unique(planes):
            own = parallel[planes == plane]
            offset = float(np.median(offsets[own]))
            inside = (np.abs(offsets - offset) <= _SAME_PLANE).all(axis=1) & ~members.kind.among(Kind.IGNORED)
            inside[own] = True
            direction = (float(np.cos(angle)), float(np.sin(angle)))
            frames.append(PlaneFrame(f"{letter}{earlier + plane + 1}", direction, offset, np.flatnonzero(inside)))
    return tuple(frames)

"""The floors of a frame, and the torques that accidental eccentricity puts on them."""

from dataclasses import dataclass

import numpy as np

from ec8post.model.axes import is_level, is_upright
from ec8post.util.arrays import Floats, Ints

from ..model.frame import ElementFrame

SAME_FLOOR = 0.75
"""m: levels closer than this belong to one floor."""
FLOOR_SHARE = 0.15
"""A level with less than this share of the heaviest one's mass, such as a landing, is no floor."""


@dataclass(frozen=True)
class Floors:
    levels: Floats
    of_node: Ints
    """Each node's nearest floor."""


def plane_of(frame: ElementFrame) -> Floats | None:
    """The horizontal unit vector of a plane frame, or None."""
    plan = frame.joints.points[frame.nodes, :2]
    plan = plan - plan.mean(axis=0)
    if frame.domain.ndm == 2:
        return np.array([1.0, 0.0, 0.0])
    along = np.linalg.eigh(plan.T @ plan)[1][:, 1]
    if np.abs(plan).max() <= frame.tolerance or np.abs(plan @ (along[1], -along[0])).max() > frame.tolerance:
        return None
    return np.append(along * np.sign(along[np.argmax(np.abs(along))]), 0.0)


def find_floors(frame: ElementFrame, masses: Floats, base: float) -> Floors:
    """Floors are where beams or diaphragms meet columns, and there is mass."""
    domain, span, ends = frame.domain, frame.span[frame.members], frame.ends[frame.members]
    tied = frame.joints.of_node[[tie.constrained for tie in domain.ties if not tie.moves[2]]]
    joints = np.intersect1d(np.append(ends[is_upright(span)], frame.wall_nodes), np.union1d(ends[is_level(span)], tied))
    joints = joints if len(joints) else frame.nodes  # a stick model
    z = domain.points[:, 2]
    heights = np.unique(np.append(z[joints], z[frame.nodes].max()))
    heights = heights[heights > base + frame.tolerance]
    levels = heights[np.append(True, np.diff(heights) > SAME_FLOOR / frame.scale.metres)]
    on_level = np.bincount(_nearest(z, levels), masses, len(levels))
    levels = levels[on_level >= FLOOR_SHARE * on_level.max()]
    return Floors(levels, _nearest(z, levels))


def _nearest(z: Floats, levels: Floats) -> Ints:
    return np.searchsorted((levels[1:] + levels[:-1]) / 2 * (1 + 1e-9), z)


@dataclass(frozen=True)
class Torsion:
    """Nodal loads that turn every floor the same way."""

    forces: Floats
    torques: Floats
    missed: tuple[float, ...]
    """The levels that could not be turned."""
    without_diaphragm: bool


def storey_torques(
    frame: ElementFrame, floors: Floors, lateral: Floats, masses: Floats, direction: Floats, eccentricity: float
) -> Torsion:
    """M_a = e_a F on each floor, with e_a a share of its width across the direction. EN 1998-1, 4.3.3.3.3.

    A torque acts on the floor's rigid diaphragms, or else as a couple on its masses.
    """
    domain = frame.domain
    points, across = domain.points, np.cross((0.0, 0.0, 1.0), direction)
    master = np.full(len(points), -1)
    for tie in domain.ties:
        if all(tie.moves[k] for k in (0, 1, 5)) and not tie.moves[2]:
            master[[tie.retained, tie.constrained]] = tie.retained
    forces, torques = np.zeros_like(points), np.zeros(len(points))
    missed, without_diaphragm = [], False
    for floor, level in enumerate(floors.levels.tolist()):
        here = floors.of_node == floor
        carried = points[frame.nodes][points[frame.nodes, 2] >= level - frame.tolerance]
        torque = eccentricity * np.ptp(carried @ across) * lateral[here].sum()
        on_diaphragm = here & (master >= 0) & (masses > 0)
        if masses[on_diaphragm].sum() > 0.5 * masses[here].sum():
            np.add.at(torques, master[on_diaphragm], torque * masses[on_diaphragm] / masses[on_diaphragm].sum())
            continue
        arms = (points[here] - masses[here] @ points[here] / masses[here].sum()) * (1, 1, 0)
        polar = masses[here] @ np.sum(arms**2, axis=1)
        if polar <= masses[here].sum() * (0.05 * np.ptp(carried @ across)) ** 2 or torque == 0:
            missed.append(level)
        else:
            forces[here] = torque / polar * masses[here, None] * np.cross((0.0, 0.0, 1.0), arms)
            without_diaphragm = True
    return Torsion(forces, torques, tuple(missed), without_diaphragm)

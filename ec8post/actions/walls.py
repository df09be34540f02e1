"""Forces in walls, and what follows from them for each stack without knowing its steel."""

from dataclasses import dataclass

import numpy as np

from ec8post.actions.grid import Grid, Sampler
from ec8post.actions.interpolation import MY, MZ, VZ, N
from ec8post.actions.situations import Situation
from ec8post.actions.worst import Worst, larger_end
from ec8post.graph.frame import Frame
from ec8post.graph.walls import WallStacks
from ec8post.util.arrays import Floats, Ints


@dataclass(frozen=True)
class WallDemands:
    """Arrays over the members of `WallStacks`. In-plane bending is My, with the shear Vz."""

    N_max: Floats
    N_min: Floats
    M_y: Floats
    M_z: Floats
    """(combinations, members, 2): at the bottom and the top. Moments are the worst corner's."""
    shear: Worst
    M_an: Floats
    """(members, 2): the greatest in-plane moment of any combination."""
    curves: dict[int, tuple[Floats, Floats]]
    """For the base of each stack, the heights and moments of the least concave curve over M_an that never rises."""

    def design_moment(self, base: Ints, y: Floats) -> Floats:
        """The curves of these bases, at (n, 2) heights."""
        moments = np.empty(y.shape)
        for own in np.unique(base).tolist():
            moments[base == own] = np.interp(y[base == own], *self.curves[own])
        return moments


def wall_demands(frame: Frame, stacks: WallStacks, situation: Situation) -> WallDemands:
    count = len(stacks.members)
    grid = Grid(frame, stacks.members, np.empty((count, 0)), situation.cases)
    sampler, shear = Sampler(frame, grid), Worst.start(len(grid.owner))
    N_max, N_min, M_y, M_z = np.empty((4, len(situation.combinations), count, 2))
    for number, combination in enumerate(situation.combinations):
        forces = sampler.combine(combination)
        N_max[number], N_min[number] = grid.at_faces(forces.upper(N)), grid.at_faces(forces.lower(N))
        M_y[number], M_z[number] = grid.at_faces(forces.farthest(MY)), grid.at_faces(forces.farthest(MZ))
        shear.update(larger_end(np.abs(forces.farthest(VZ))), number)
    M_an, above = np.abs(M_y).max(axis=0), stacks.y[:, 0] >= 0
    curves = {
        base: _falling_hull(*(own[above & (stacks.base == base)].ravel() for own in (stacks.y, M_an)))
        for base in np.unique(stacks.base).tolist()
    }
    return WallDemands(N_max, N_min, M_y, M_z, shear.per(grid.owner, count), M_an, curves)


def _falling_hull(y: Floats, M: Floats) -> tuple[Floats, Floats]:
    hull: list[tuple[float, float]] = []
    order = np.lexsort((M, y))
    for height, moment in zip(y[order].tolist(), M[order].tolist(), strict=True):
        while len(hull) > 1:
            (y_0, M_0), (y_1, M_1) = hull[-2:]
            if (M_1 - M_0) * (height - y_0) > (moment - M_0) * (y_1 - y_0):
                break
            hull.pop()
        hull.append((height, moment))
    heights, moments = np.array(hull).T
    return heights, np.maximum.accumulate(moments[::-1])[::-1]

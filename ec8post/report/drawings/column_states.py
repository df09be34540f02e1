"""The forces on columns and walls, and the ultimate strain planes behind their resistances, for a checker to follow."""

from functools import cached_property

import numpy as np

from ec8post.checks.columns import rules as column_rules
from ec8post.checks.columns.inputs import AXIS_ANGLES, Columns
from ec8post.checks.joints.sums import ColumnTerms
from ec8post.checks.sheet import utilisation
from ec8post.checks.verification import Verification
from ec8post.checks.walls import rules as wall_rules
from ec8post.checks.walls.inputs import Walls
from ec8post.graph.plane_frames import plane_names
from ec8post.model.kinds import Kind
from ec8post.sections import Ultimate
from ec8post.util.arrays import Floats, Ints
from ec8post.util.grouping import best_per


class ColumnStates:
    """Each column or wall under the forces that govern its bending check in one situation. Arrays are over ranks."""

    def __init__(self, verification: Verification, members: Columns | Walls) -> None:
        frame, is_wall = verification.frame, isinstance(members, Walls)
        self.members, self.resistance, self.section = members, members.resistance, members.whole.section
        is_seismic, rules = (
            members.situation is verification.analysis.seismic.situation,
            wall_rules if is_wall else column_rules,
        )
        rule = rules.FLEXURE if is_seismic else rules.PERSISTENT_FLEXURE
        blocks = [block for block in verification.checks if block.calculation is rule]
        element = np.concatenate([block.element for block in blocks])
        rows = np.flatnonzero(
            (frame.members.kind.among(Kind.WALL if is_wall else Kind.COLUMN) & frame.checked)[element]
        )

        def value(name: str) -> Floats:
            return np.concatenate([block.values.get(name, np.zeros(len(block.element))) for block in blocks])[rows]

        # A row that is not checked has no utilisation, but it has both its moments.
        used = np.nan_to_num(utilisation(value("M_Ed"), value("M_Rd")))
        rows = rows[best_per(frame.rank[element[rows]], np.where(value("M_Rd") > 0, used, np.inf))]
        self.location, self.plane, self.combination = (
            np.concatenate([getattr(block, name) for block in blocks])[rows]
            for name in ("location", "plane", "combination")
        )
        self.N, self.M_y, self.M_z = value("N_Ed"), value("M_y"), value("M_z")
        angle = np.arctan2(self.M_y, self.M_z)
        if frame.model.settings.design.biaxial == "uniaxial" and not is_wall:
            axis = (plane_names(verification.frame.column_directions[:, 0]) != self.plane).astype(int)
            by_axes = self.plane != ""
            angle = np.where(by_axes, AXIS_ANGLES[axis], angle)
            self.M_y = np.where(by_axes, np.where(axis == 0, value("M_Ed"), 0.0), self.M_y)
            self.M_z = np.where(by_axes, np.where(axis == 1, value("M_Ed"), 0.0), self.M_z)
        self._moment_angle = angle
        self._designed = verification.walls if is_wall and is_seismic else None

    @cached_property
    def angle(self) -> Floats:
        return self.resistance.weakest(self.section, self.N, self._moment_angle)[1]

    @cached_property
    def ultimate(self) -> Ultimate:
        return self.resistance.sections.ultimate(self.section, self.N, self.angle)

    def points(self, ranks: Ints) -> tuple[Floats, Floats]:
        """At both ends in every combination, in kN and kNm: N (members, points), and the sizes of M (members, axis,
        points). The governing point comes last."""
        demands, own = self.members.demands, self.members.whole.get("in_stack", self.members.whole.rank)[ranks]
        N_min, N_max, M_y, M_z = (
            array[:, own][..., [0, -1]] for array in (demands.N_min, demands.N_max, demands.M_y, demands.M_z)
        )
        if self._designed:
            envelope = np.column_stack([self._designed[name][ranks] for name in ("M_foot", "M_head")])
            M_y = np.where(self._designed["shifted"][ranks, None], envelope, M_y)

        def points(arrays: list[Floats], governing: Floats) -> Floats:
            return np.column_stack(
                [np.concatenate(arrays).transpose(1, 0, 2).reshape(len(ranks), -1), governing[ranks]]
            )

        bounds = [N_min, N_max] if (N_max > N_min).any() else [N_min]
        M = [points([moments] * len(bounds), last) for moments, last in ((M_y, self.M_y), (M_z, self.M_z))]
        return points(bounds, self.N) / 1e3, np.abs(np.stack(M, axis=1)) / 1e6


def states_per_situation(verification: Verification, members: Columns | Walls) -> list[ColumnStates]:
    """The seismic situation's, and the persistent one's if there is one."""
    persistent = verification.persistent_walls if isinstance(members, Walls) else verification.persistent_columns
    return [ColumnStates(verification, own) for own in (members, persistent) if own]


def states_at_joints(columns: Columns, terms: ColumnTerms) -> Ultimate:
    """Each column end at its lowest resistance."""
    section = columns.pairs.section[terms.pair]
    angle = columns.resistance.weakest(section, terms.N_low, terms.angle)[1]
    return columns.resistance.sections.ultimate(section, terms.N_low, angle)

"""The ultimate strain planes behind the columns' resistances, for a checker to follow."""

import numpy as np

from ec8post.checks.columns import rules as column_rules
from ec8post.checks.columns.inputs import AXIS_ANGLES, Columns
from ec8post.checks.joints.sums import ColumnTerms
from ec8post.checks.verification import Verification
from ec8post.graph.plane_frames import plane_names
from ec8post.model.kinds import Kind
from ec8post.sections import Ultimate
from ec8post.util.arrays import Floats
from ec8post.util.grouping import best_per


class ColumnStates:
    """Each column under the forces that govern its bending check. Arrays are over `Frame.columns`."""

    def __init__(self, verification: Verification, columns: Columns) -> None:
        frame = verification.frame
        blocks = [block for block in verification.checks if block.calculation is column_rules.FLEXURE]
        element = np.concatenate([block.element for block in blocks])
        rows = np.flatnonzero(frame.members.kind.among(Kind.COLUMN)[element])
        used = np.concatenate([block.utilisation for block in blocks])
        rows = rows[best_per(frame.rank[element[rows]], np.nan_to_num(used[rows]))]

        def value(name: str) -> Floats:
            return np.concatenate([block.values.get(name, np.zeros(len(block.element))) for block in blocks])[rows]

        self.location, self.plane, self.combination = (
            np.concatenate([getattr(block, name) for block in blocks])[rows]
            for name in ("location", "plane", "combination")
        )
        self.N, self.M_y, self.M_z = value("N_Ed"), value("M_y"), value("M_z")
        angle = np.arctan2(self.M_y, self.M_z)
        if frame.model.settings.design.biaxial == "uniaxial":
            axis = (plane_names(verification.frame.column_directions[:, 0]) != self.plane).astype(int)
            by_axes = self.plane != ""
            angle = np.where(by_axes, AXIS_ANGLES[axis], angle)
            self.M_y = np.where(by_axes, np.where(axis == 0, value("M_Ed"), 0.0), self.M_y)
            self.M_z = np.where(by_axes, np.where(axis == 1, value("M_Ed"), 0.0), self.M_z)
        resistance, section = columns.resistance, columns.whole.section
        self.angle = resistance.weakest(section, self.N, angle)[1]
        self.ultimate = resistance.sections.ultimate(section, self.N, self.angle)


def states_at_joints(columns: Columns, terms: ColumnTerms) -> Ultimate:
    """Each column end at its lowest resistance."""
    section = columns.pairs.section[terms.pair]
    angle = columns.resistance.weakest(section, terms.N_low, terms.angle)[1]
    return columns.resistance.sections.ultimate(section, terms.N_low, angle)

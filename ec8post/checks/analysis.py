"""Everything that the checks read: the frame, its actions and its resistances."""

from dataclasses import dataclass

import numpy as np

from ec8post.actions.combinations import Combination, combinations
from ec8post.actions.demands import BeamDemands, ColumnDemands, beam_demands, column_demands
from ec8post.actions.storeys import StoreyActions, storey_actions
from ec8post.checks.beams import rules as beam_rules
from ec8post.checks.beams.inputs import BeamTable, beam_table
from ec8post.checks.columns import rules as column_rules
from ec8post.checks.columns.inputs import ColumnTable, column_table
from ec8post.checks.joints.sums import JointPlanes, joint_planes
from ec8post.checks.sheet import compute
from ec8post.graph.frame import Frame
from ec8post.util.arrays import Floats, Ints, Texts


@dataclass(frozen=True)
class Beams:
    table: BeamTable
    demands: BeamDemands
    l_cr: Floats


@dataclass(frozen=True)
class Columns:
    table: ColumnTable
    demands: ColumnDemands
    l_cr: Floats
    planes: JointPlanes


@dataclass(frozen=True)
class Analysis:
    """`beams` or `columns` is None in a frame that has none."""

    frame: Frame
    storeys: dict[str, StoreyActions]
    combinations: list[Combination]
    beams: Beams | None
    columns: Columns | None

    def combination_names(self, positions: Ints) -> Texts:
        return np.array([combination.name for combination in self.combinations], dtype=object)[positions]


def analyse(frame: Frame) -> Analysis:
    storeys = storey_actions(frame)
    combined = combinations(frame, {name: actions.amplification for name, actions in storeys.items()})
    beams = _beams(frame, combined) if len(frame.beams) else None
    M_Rb = beams.table.M_Rb if beams else np.empty((0, 3, 2))
    return Analysis(frame, storeys, combined, beams, _columns(frame, combined, M_Rb) if len(frame.columns) else None)


def _beams(frame: Frame, combined: list[Combination]) -> Beams:
    table = beam_table(frame)
    l_cr, given = compute(beam_rules.CRITICAL_LENGTH, table.beams)
    return Beams(table, beam_demands(frame, combined, l_cr, np.where(np.isnan(given), l_cr, given)), l_cr)


def _columns(frame: Frame, combined: list[Combination], M_Rb: Floats) -> Columns:
    table = column_table(frame)
    l_cr, given = compute(column_rules.CRITICAL_LENGTH, table.columns.add(l_cl=table.columns["l_span"]))
    demands = column_demands(frame, combined, np.where(np.isnan(given), l_cr, given))
    return Columns(table, demands, l_cr, joint_planes(frame, M_Rb, table, demands))

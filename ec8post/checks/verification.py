"""Runs every check on a model."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from ec8post.actions.analysis import Analysis, analyse
from ec8post.checks.beams.shear import BeamShear
from ec8post.checks.building.behaviour import check_behaviour_factor
from ec8post.checks.building.doubts import find_doubts, list_doubts
from ec8post.checks.building.materials import check_materials
from ec8post.checks.building.storeys import check_storeys
from ec8post.checks.building.uncovered import list_uncovered
from ec8post.checks.columns.inputs import Columns
from ec8post.checks.joints.strong_column import Audit
from ec8post.checks.quantities import Quantities, measure
from ec8post.checks.reinforced import PersistentBeams, Reinforced, Schedule, check_members, reinforce
from ec8post.checks.rows import Rows
from ec8post.checks.scope import Scope, describe_scope
from ec8post.checks.sheet import STATUSES, Block, CheckBlock, Sheet
from ec8post.checks.table import CheckTable, tabulate
from ec8post.checks.walls.inputs import Walls
from ec8post.graph.frame import Frame
from ec8post.model.model import Model

AUDIT_COLUMNS = (
    "joint",
    "plane",
    "storey",
    "sum_M_Rb",
    "sum_M_Rc",
    "ratio",
    "utilisation",
    "status",
    "exemption",
    "why",
)


@dataclass(frozen=True)
class Verification:
    """Every verdict, with all that it rests on."""

    reinforced: Reinforced
    checks: list[CheckBlock]
    workings: list[Block]
    table: CheckTable
    audit: Audit | None
    """None where the strong-column rule binds no joint."""
    beam_shear: BeamShear | None
    persistent_beams: PersistentBeams | None
    persistent_columns: Columns | None
    persistent_walls: Walls | None
    walls: Rows | None
    """A row for each checked wall, with its design actions."""
    scope: Scope

    @property
    def analysis(self) -> Analysis:
        return self.reinforced.analysis

    @property
    def frame(self) -> Frame:
        return self.analysis.frame

    @cached_property
    def counts(self) -> dict[str, int]:
        return dict(zip(STATUSES, np.bincount(self.table.status, minlength=len(STATUSES)).tolist(), strict=True))

    @cached_property
    def quantities(self) -> Quantities:
        return measure(self.reinforced)

    @property
    def verdict(self) -> str:
        return "fail" if self.counts["fail"] else "incomplete" if self.counts["not_checked"] else "pass"

    def audit_frame(self) -> pd.DataFrame:
        """A row per joint and plane. Sums are in kNm; `ratio` is the columns' over the beams', and must reach 1.3."""
        audit, planes = self.audit, self.analysis.planes
        if audit is None:
            return pd.DataFrame(columns=list(AUDIT_COLUMNS))
        node = planes.node[audit.plane]
        values = (
            self.frame.node_id[node],
            planes.name[audit.plane],
            self.frame.storeys.under(self.frame.xyz[node, 2]),
            audit.sum_M_Rb / 1e6,
            audit.sum_M_Rc / 1e6,
            np.divide(audit.sum_M_Rc, audit.sum_M_Rb, out=np.full(len(node), np.inf), where=audit.sum_M_Rb > 0),
            audit.utilisation,
            audit.status,
            audit.exemption,
            audit.why,
        )
        return pd.DataFrame(dict(zip(AUDIT_COLUMNS, values, strict=True)))


def run_checks(model: Model) -> Verification:
    return check_schedule(analyse(model), Schedule.of(model))


def check_schedule(analysis: Analysis, schedule: Schedule) -> Verification:
    sheet, reinforced = Sheet(), reinforce(analysis, schedule)
    found = check_members(sheet, reinforced)
    list_uncovered(sheet, analysis.frame)
    check_storeys(sheet, analysis)
    materials, remarks = check_materials(sheet, reinforced), check_behaviour_factor(sheet, analysis)
    doubts = find_doubts(analysis)
    list_doubts(sheet, doubts, analysis.frame.model.settings.accept)
    table, scope = tabulate(reinforced, sheet.checks, materials), describe_scope(analysis, doubts, remarks)
    return Verification(
        reinforced,
        sheet.checks,
        sheet.workings,
        table,
        found.audit,
        found.beam_shear,
        found.persistent_beams,
        found.persistent_columns,
        found.persistent_walls,
        found.walls,
        scope,
    )

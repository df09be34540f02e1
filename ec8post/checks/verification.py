"""Runs every check on a model."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from ec8post.checks.analysis import Analysis, analyse
from ec8post.checks.beams.detailing import check_beams
from ec8post.checks.beams.shear import BeamShear, check_beam_shear
from ec8post.checks.building.storeys import check_materials, check_storeys, list_uncovered
from ec8post.checks.columns.bending import check_column_bending, check_column_shear
from ec8post.checks.columns.detailing import check_columns
from ec8post.checks.joints.detailing import check_joints
from ec8post.checks.joints.strong_column import Audit, check_strong_columns
from ec8post.checks.scope import Scope, describe_scope
from ec8post.checks.sheet import STATUSES, Block, CheckBlock, Sheet
from ec8post.checks.table import CheckTable, tabulate
from ec8post.graph.frame import Frame, build_frame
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

    analysis: Analysis
    checks: list[CheckBlock]
    workings: list[Block]
    table: CheckTable
    audit: Audit | None
    """None where the strong-column rule binds no joint."""
    beam_shear: BeamShear | None
    scope: Scope

    @property
    def frame(self) -> Frame:
        return self.analysis.frame

    @cached_property
    def counts(self) -> dict[str, int]:
        return dict(zip(STATUSES, np.bincount(self.table.status, minlength=len(STATUSES)).tolist(), strict=True))

    @property
    def verdict(self) -> str:
        return "fail" if self.counts["fail"] else "incomplete" if self.counts["not_checked"] else "pass"

    def audit_frame(self) -> pd.DataFrame:
        """A row per joint and plane. Sums are in kNm; `ratio` is the columns' over the beams', and must reach 1.3."""
        audit, columns = self.audit, self.analysis.columns
        if audit is None or columns is None:
            return pd.DataFrame(columns=list(AUDIT_COLUMNS))
        node = columns.planes.node[audit.plane]
        values = (
            self.frame.node_id[node],
            columns.planes.name[audit.plane],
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
    analysis = analyse(build_frame(model))
    frame, beams, columns = analysis.frame, analysis.beams, analysis.columns
    sheet, audit, beam_shear = Sheet(), None, None
    if beams:
        check_beams(sheet, analysis, beams)
        beam_shear = check_beam_shear(sheet, analysis, beams)
    if columns:
        check_column_bending(sheet, analysis, columns)
        check_column_shear(sheet, analysis, columns)
        check_columns(sheet, analysis, columns)
    if beams and columns and columns.planes.audited.any() and model.settings.design.ductility_class != "DCL":
        audit = check_strong_columns(sheet, analysis, columns)
        check_joints(sheet, analysis, beams, columns)
    list_uncovered(sheet, frame)
    check_storeys(sheet, analysis)
    materials = check_materials(sheet, frame)
    table = tabulate(analysis, sheet.checks, materials)
    return Verification(analysis, sheet.checks, sheet.workings, table, audit, beam_shear, describe_scope(analysis))

"""The strong-column audit."""

from dataclasses import dataclass

import numpy as np

from ec8post.checks.analysis import Analysis, Columns
from ec8post.checks.joints import rules
from ec8post.checks.joints.exemptions import Exemptions, find_exemptions
from ec8post.checks.joints.sums import SWAYS
from ec8post.checks.members import class_tags
from ec8post.checks.rows import Rows
from ec8post.checks.sheet import TOLERANCE, Sheet, compute, utilisation
from ec8post.clauses.materials import axial_ratio
from ec8post.util.arrays import Floats, Ints, Texts


@dataclass(frozen=True)
class Audit:
    """Arrays over the audited planes, which `plane` finds in `JointPlanes`."""

    plane: Ints
    sway: Ints
    sum_M_Rb: Floats
    sum_M_Rc: Floats
    utilisation: Floats
    status: Texts
    exemption: Texts
    why: Texts
    exemptions: Exemptions


def check_strong_columns(sheet: Sheet, analysis: Analysis, columns: Columns) -> Audit:
    frame, planes, whole = analysis.frame, columns.planes, columns.table.columns
    plane = np.flatnonzero(planes.audited)
    sway = planes.sum_M_Rb[plane].argmax(axis=1)
    names = planes.name[plane]
    rows = Rows(len(plane), class_tags(frame)).add(
        element=planes.node[plane],
        plane=names,
        sum_M_Rb=planes.sum_M_Rb[plane, sway],
        sum_M_Rc=planes.sum_M_Rc_low[plane],
        combination=SWAYS[sway] + names,
    )
    used = utilisation(*compute(rules.STRONG_COLUMN, rows))
    nu_d = axial_ratio(columns.demands.N_max.max(axis=(0, 2)), whole["A_c"], whole["f_cd"])
    exemptions = find_exemptions(
        frame, planes, used, nu_d[frame.primary[frame.columns]].max(initial=0.0), analysis.storeys
    )

    weak = ~(used <= 1 + TOLERANCE)
    letter = np.where(weak, exemptions.letter, "")
    why = np.full(len(plane), "", dtype=object)
    for row in np.flatnonzero(weak).tolist():
        reasons = exemptions.reasons(row)
        why[row] = reasons[letter[row]] if letter[row] else f"No exemption applies. {reasons['d']}"
    sheet.check(rules.STRONG_COLUMN, rows.add(waiver=letter, note=why))
    status = np.select([~weak, letter != ""], ["pass", "exempt"], "fail").astype(object)
    return Audit(plane, sway, rows["sum_M_Rb"], rows["sum_M_Rc"], used, status, letter, why, exemptions)

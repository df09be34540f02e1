"""The strong-column audit."""

from dataclasses import dataclass

import numpy as np

from ec8post.actions.analysis import Analysis
from ec8post.checks.columns.inputs import Columns
from ec8post.checks.joints import rules
from ec8post.checks.joints.exemptions import Exemptions, find_exemptions
from ec8post.checks.joints.inputs import braced
from ec8post.checks.joints.sums import SWAYS, JointSums
from ec8post.checks.rows import Rows, text_where
from ec8post.checks.sheet import TOLERANCE, Sink, compute, utilisation
from ec8post.clauses.materials import axial_ratio
from ec8post.graph.frame import Frame
from ec8post.util.arrays import Floats, Ints, Texts


@dataclass(frozen=True)
class Audit:
    """Arrays over the audited rows of the sums. `plane` is a position in `JointPlanes`."""

    plane: Ints
    sway: Ints
    sum_M_Rb: Floats
    sum_M_Rc: Floats
    utilisation: Floats
    status: Texts
    exemption: Texts
    why: Texts
    exemptions: Exemptions


def check_strong_columns(sink: Sink, analysis: Analysis, columns: Columns, sums: JointSums) -> Audit:
    frame, whole, rows = analysis.frame, (columns.scheduled or columns).whole, _audited(analysis.frame, sums)
    plane, sway, used = rows["position"], rows["sway"], rows["used"]
    names = analysis.planes.name[plane]
    rows = rows.add(plane=names, combination=SWAYS[sway] + names)
    nu_d = axial_ratio(columns.demands.N_max.max(axis=(0, 2))[whole.rank], whole["A_c"], whole["f_cd"])
    nu_max = nu_d[frame.primary[whole.element]].max(initial=0.0)
    scheduled = _audited(frame, sums.scheduled)["used"] if sums.scheduled else used
    exemptions = find_exemptions(analysis, rows.candidate, plane, used, scheduled, nu_max)

    weak = ~(used <= 1 + TOLERANCE)
    letter = text_where(weak, exemptions.letter)
    why = np.full(len(rows), "", dtype=object)
    for k in np.flatnonzero(weak).tolist() if sink.keeps_text else ():
        reasons = exemptions.reasons(k)
        why[k] = reasons[letter[k]] if letter[k] else f"No exemption applies. {reasons['d']}"
    undecided = braced(frame, rows)
    sink.check(rules.STRONG_COLUMN, rows.add(note=why), waiver=letter, undecided=undecided)
    unknown = undecided != ""
    status = np.select([unknown, ~weak, letter != ""], ["not_checked", "pass", "exempt"], "fail").astype(object)
    used, letter, why = (
        np.where(unknown, np.nan, used),
        text_where(~unknown, letter),
        text_where(unknown, undecided, why),
    )
    return Audit(plane, sway, rows["sum_M_Rb"], rows["sum_M_Rc"], used, status, letter, why, exemptions)


def _audited(frame: Frame, sums: JointSums) -> Rows:
    """A row for each audited plane of the sums, in its worse sway."""
    row = np.flatnonzero(sums.planes.audited[sums.overlay.item])
    plane, sway = sums.overlay.item[row], sums.sum_M_Rb[row].argmax(axis=1)
    rows = Rows(len(row), frame.class_tags()).add(
        element=sums.planes.node[plane],
        candidate=sums.overlay.candidate[row],
        position=plane,
        sway=sway,
        sum_M_Rb=sums.sum_M_Rb[row, sway],
        sum_M_Rc=sums.sum_M_Rc_low[row],
    )
    return rows.add(used=utilisation(*compute(rules.STRONG_COLUMN, rows)))

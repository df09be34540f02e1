"""Storeys, materials, and the members that no rule covers."""

import numpy as np

from ec8post.actions.storeys import NO_SHEAR
from ec8post.checks.analysis import Analysis
from ec8post.checks.beams import rules as beam_rules
from ec8post.checks.building import rules
from ec8post.checks.columns import rules as column_rules
from ec8post.checks.members import class_tags
from ec8post.checks.rows import Rows, text_where
from ec8post.checks.sheet import Sheet
from ec8post.graph.frame import Frame
from ec8post.model.schedule import BeamSection, ColumnSection

_UNCOVERED = {
    "wall": (column_rules.FLEXURE, "This member is a wall. ec8post checks no rule for walls: verify it separately."),
    "brace": (
        beam_rules.FLEXURE,
        "This member is neither a beam nor a column. No rule is checked: verify it separately.",
    ),
}


def check_storeys(sheet: Sheet, analysis: Analysis) -> None:
    frame, design = analysis.frame, analysis.frame.model.settings.design
    storeys = Rows(len(frame.storeys), class_tags(frame)).add(
        {"second-order analysis": design.second_order_included},
        element=np.arange(len(frame.storeys)),
        h_st=frame.storeys.heights,
        nu_dl=design.drift_reduction,
        k_dl=design.drift_limit,
    )
    for name, actions in analysis.storeys.items():
        rows = storeys.add(plane=name, q=actions.q)
        measured = actions.theta == actions.theta_measured
        mend = text_where(actions.why_unmeasured == NO_SHEAR, ". Check the seismic cases", ". Supply them")
        unknown = "θ cannot be measured: " + actions.why_unmeasured + mend + ", or state theta under [design]."
        overruled = measured & (actions.theta_measured > actions.theta_stated)
        thetas = rows.add(
            stated=~measured,
            theta=actions.theta,
            P_tot=actions.P_tot,
            V_tot=actions.V_tot,
            d_e=actions.d_e,
            combination=text_where(measured, actions.theta_case),
            note=text_where(
                overruled, "measured, and larger than the stated theta", text_where(~measured, "as stated")
            ),
            undecided=text_where(np.isnan(actions.theta), unknown),
        )
        sheet.check(rules.THETA, thetas)
        drifts = rows.add(d_e=actions.d_e_max, combination=actions.drift_case)
        sheet.check(rules.DRIFT, drifts.where(~np.isnan(actions.d_e_max)))


def check_materials(sheet: Sheet, frame: Frame) -> list[str]:
    """Checks each material in use, under the stricter class of its members. Returns the names, by `element`."""
    model = frame.model
    f_ck: dict[str, float] = {}
    ductility: dict[str, int] = {}
    in_primary: set[str] = set()
    for members, schedule in ((frame.beams, model.beams), (frame.columns, model.columns)):
        for name, primary in set(zip(frame.members.section[members], frame.primary[members], strict=True)):
            section: BeamSection | ColumnSection = schedule[name]
            steels = {steel.name: "ABC".index(steel.ductility) + 1 for steel in (section.steel, section.hoop_steel)}
            f_ck[section.concrete.name] = section.concrete.f_ck
            ductility |= steels
            in_primary |= {section.concrete.name, *steels} if primary else set()

    names = sorted(f_ck) + sorted(ductility)
    rows = Rows(len(names), class_tags(frame, np.array([name in in_primary for name in names]))).add(
        element=np.arange(len(names)),
        f_ck=[f_ck.get(name, np.nan) for name in names],
        class_s=[ductility.get(name, np.nan) for name in names],
    )
    sheet.check(rules.CONCRETE, rows.where(rows["element"] < len(f_ck)))
    sheet.check(rules.STEEL, rows.where(rows["element"] >= len(f_ck)))
    return names


def list_uncovered(sheet: Sheet, frame: Frame) -> None:
    """Walls and braces get one row each, so that they are neither dropped nor passed."""
    for kind, (rule, reason) in _UNCOVERED.items():
        members = np.flatnonzero(frame.members.kind == kind)
        unknown = dict.fromkeys((*rule.plan(frozenset())[1], *rule.context), np.nan)
        sheet.check(rule, Rows(len(members), unknown).add(class_tags(frame), element=members, undecided=reason))

"""Inputs that the rows of beams and columns have in common."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ec8post.actions.combinations import for_both_directions
from ec8post.actions.situations import Situation
from ec8post.checks.beams import rules as beam_rules
from ec8post.checks.pairs import Pairs, S
from ec8post.checks.rows import Rows
from ec8post.checks.sheet import compute
from ec8post.clauses import thresholds
from ec8post.clauses.materials import E_S, concrete_design_strength, curvature_ductility, protected_curvature_ductility
from ec8post.clauses.tags import Tag
from ec8post.graph.frame import Frame
from ec8post.graph.plane_frames import axes_touched
from ec8post.model.kinds import Place
from ec8post.sections import Ultimate
from ec8post.util.arrays import Floats, Ints

OVERLOADED = "The section cannot carry this axial force."


def given(value: float | None) -> float:
    return np.nan if value is None else value


def section_state(ultimate: Ultimate) -> dict[str, Floats]:
    """The solver's strain plane and resultants, under the symbols of the bending formulas."""
    return {"epsilon_c": ultimate.eps_top} | {
        name: getattr(ultimate, name) for name in ("x", "F_c", "F_s", "M_c", "M_s")
    }


def member_rows(frame: Frame, situation: Situation, pairs: Pairs[S], describe: Callable[[S], dict[str, Any]]) -> Rows:
    """A row per pair: its section's values, its class, the project's settings and the situation's design strengths."""
    records = [
        {
            "b": section.b,
            "h": section.h,
            "c": section.cover,
            "f_ck": section.concrete.f_ck,
            "f_yk": section.steel.f_yk,
            "f_ywk": section.hoop_steel.f_yk,
            "k_phi": thresholds.DUCTILITY_FACTORS[section.steel.ductility],
        }
        | describe(section)
        for section in pairs.sections
    ]
    settings, members = frame.model.settings, pairs.member
    rows = Rows.of_records(records).take(pairs.section).tag({Tag.LEVER_ARM_BARS: settings.rules.lever_arm == "bars"})
    rows = rows.add(
        frame.class_tags(frame.primary[members]),
        element=members,
        candidate=pairs.overlay.candidate,
        pair=np.arange(len(members)),
        rank=pairs.overlay.item,
        section=pairs.section,
        l_cl=frame.faces.l_cl[members],
        l_span=frame.members.over_span(frame.faces.l_cl)[members],
        E_s=E_S,
        d_g=settings.materials.aggregate,
        T_C=given(settings.design.TC),
        k_nu=settings.national.strut_factor,
        cot_theta_min=settings.national.cot_theta_min,
        cot_theta_max=settings.national.cot_theta_max,
    )
    return with_strengths(rows, situation)


def with_strengths(rows: Rows, situation: Situation) -> Rows:
    """With this situation's partial factors and design strengths, in place of any other's."""
    rows, strengths = rows.add(vars(situation.factors)), beam_rules.STRENGTHS
    return rows.add(dict(zip(strengths.results, compute(strengths, rows), strict=True)))


def section_strengths(whole: Rows) -> tuple[Floats, Floats]:
    """f_cd and f_yd of each of the pairs' sections."""
    one_of_each = whole.take(np.unique(whole.section, return_index=True)[1])
    return one_of_each["f_cd"], one_of_each["f_yd"]


def for_struts(rows: Rows) -> Rows:
    """With the concrete's design strength in shear, where a country's α_cc differs there."""
    return rows.replace(f_cd=concrete_design_strength(rows["alpha_cc_shear"], rows["f_ck"], rows["gamma_c"]))


def end_zones(rows: Rows, l_cr: Floats) -> Floats:
    """How far the end hoops run from each face: `end_length`, or else the critical length."""
    return np.where(np.isnan(rows["l_w"]), l_cr[rows.rank], rows["l_w"])


def place_row(pair: Ints, place: Ints | Place) -> Ints:
    """Where a place of a pair is, in rows that have three for each."""
    return len(Place) * pair + place


def with_ductility_demand(frame: Frame, rows: Rows, direction: Floats) -> Rows:
    """Adds q0 and T1 of each row's plane. A skew plane takes those of the direction with the larger mu_phi."""
    design = frame.model.settings.design
    q_0, T_1, T_C = for_both_directions(design.q0), for_both_directions(design.T1), given(design.TC)
    full, reduced = (demand(1.0, q_0, T_1, T_C) for demand in (curvature_ductility, protected_curvature_ductility))
    mu_phi = np.where(rows.has(Tag.PROTECTED)[:, None], reduced, full)
    axis = np.where(axes_touched(direction), np.nan_to_num(mu_phi), -np.inf).argmax(axis=1)
    return rows.add(q_0=q_0[axis], T_1=T_1[axis])

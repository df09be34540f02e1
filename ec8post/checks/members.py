"""Inputs that the rows of beams and columns have in common."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import numpy as np

from ec8post.actions.combinations import for_both_directions
from ec8post.checks.beams import rules as beam_rules
from ec8post.checks.rows import Rows
from ec8post.checks.rule import ALL
from ec8post.checks.sheet import compute
from ec8post.clauses.materials import E_S, curvature_ductility, protected_curvature_ductility
from ec8post.graph.frame import Frame
from ec8post.graph.plane_frames import axes_touched
from ec8post.model.schedule import BeamSection, ColumnSection
from ec8post.sections import Ultimate
from ec8post.util.arrays import Bools, Floats, Ints

S = TypeVar("S", BeamSection, ColumnSection)


def given(value: float | None) -> float:
    return np.nan if value is None else value


def section_state(ultimate: Ultimate) -> dict[str, Floats]:
    """The solver's strain plane and resultants, under the symbols of the bending formulas."""
    return {"epsilon_c": ultimate.eps_top} | {
        name: getattr(ultimate, name) for name in ("x", "F_c", "F_s", "M_c", "M_s")
    }


def class_tags(frame: Frame, primary: Bools | bool = True) -> dict[str, Bools]:
    """Secondary members are checked as DCL."""
    own = frame.model.settings.design.ductility_class
    return {name: np.where(primary, name == own, name == "DCL") for name in ALL}


def member_rows(
    frame: Frame, members: Ints, schedule: Mapping[str, S], describe: Callable[[S], dict[str, Any]]
) -> tuple[list[S], Rows]:
    """The sections in use, and a row per member: its section's values, its class and the project's settings."""
    names, number = np.unique(frame.members.section[members], return_inverse=True)
    sections = [schedule[name] for name in names]
    records = [
        {
            "b": section.b,
            "h": section.h,
            "c": section.cover,
            "f_ck": section.concrete.f_ck,
            "f_yk": section.steel.f_yk,
            "f_ywk": section.hoop_steel.f_yk,
            "k_phi": 1.0 if section.steel.ductility == "C" else 1.5,
            "l_w": given(section.end_length),
            "s_lap": given(section.lap_spacing),
        }
        | describe(section)
        for section in sections
    ]
    settings = frame.model.settings
    materials, national = settings.materials, settings.national
    rows = Rows.of_records(records).take(number)
    rows = rows.add(
        {**class_tags(frame, frame.primary[members]), "lever_arm=bars": settings.rules.lever_arm == "bars"},
        element=members,
        rank=np.arange(len(members)),
        section=number,
        l_cl=frame.faces.l_cl[members],
        l_span=frame.members.over_span(frame.faces.l_cl)[members],
        E_s=E_S,
        T_C=given(settings.design.TC),
        gamma_c=materials.gamma_c,
        gamma_s=materials.gamma_s,
        alpha_cc=materials.alpha_cc,
        alpha_ct=materials.alpha_ct,
        k_nu=national.strut_factor,
        cot_theta_min=national.cot_theta_min,
        cot_theta_max=national.cot_theta_max,
    )
    strengths = beam_rules.STRENGTHS
    return sections, rows.add(dict(zip(strengths.results, compute(strengths, rows), strict=True)))


def with_ductility_demand(frame: Frame, rows: Rows, direction: Floats) -> Rows:
    """Adds q0 and T1 of each row's plane. A skew plane takes those of the direction with the larger mu_phi."""
    design = frame.model.settings.design
    q_0, T_1, T_C = for_both_directions(design.q0), for_both_directions(design.T1), given(design.TC)
    full, reduced = (demand(1.0, q_0, T_1, T_C) for demand in (curvature_ductility, protected_curvature_ductility))
    mu_phi = np.where(rows.get("protected", False)[:, None], reduced, full)
    axis = np.where(axes_touched(direction), np.nan_to_num(mu_phi), -np.inf).argmax(axis=1)
    return rows.add(q_0=q_0[axis], T_1=T_1[axis])

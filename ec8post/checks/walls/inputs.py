"""Walls as rows: sizes and steel, and what each takes from the base of its stack."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ec8post.actions.analysis import Analysis
from ec8post.actions.combinations import for_both_directions
from ec8post.actions.situations import Situation
from ec8post.actions.walls import WallDemands
from ec8post.checks.columns.inputs import describe_column
from ec8post.checks.columns.resistance import ColumnResistance
from ec8post.checks.members import member_rows, section_strengths, with_ductility_demand
from ec8post.checks.pairs import Candidates, Pairs
from ec8post.checks.rows import Rows, text_where
from ec8post.checks.sheet import TOLERANCE, compute
from ec8post.checks.walls import rules
from ec8post.clauses import thresholds
from ec8post.clauses.tags import Tag
from ec8post.graph.storeys import SAME_LEVEL
from ec8post.model.schedule import WallSection
from ec8post.sections import ConcreteLaw, Rectangle, Section
from ec8post.sections.layouts import wall_steel
from ec8post.util.arrays import Ints
from ec8post.util.grouping import greatest_per

IN_PLANE = np.pi / 2
"""The direction in which bending in its plane compresses a wall's section."""
_OF_ELEMENT = ("A_s", "b_min", "d_bL_min", "d_bL_max", "n_b", "n_h", "b_i", "sum_b_i2")
NOT_WHOLE = "A part of this wall has no section, so its design actions are not known. Give every storey one."
BRANCHES = (
    "This wall divides, joins another or overhangs its lower part, so its design actions are not known. Check it apart."
)


@dataclass(frozen=True)
class Walls:
    """The walls' pairs in one design situation."""

    pairs: Pairs[WallSection]
    situation: Situation
    demands: WallDemands
    whole: Rows
    """One for each pair. `in_stack` finds it among the demands, and `base_pair` finds the base of its stack."""
    resistance: ColumnResistance
    scheduled: "Walls | None" = None
    """Where these pairs are candidates': the walls around them."""

    def of(self, candidate: Ints, rank: Ints) -> Rows:
        """The row of each wall under each candidate."""
        rows = self.whole.followed_by(self.scheduled.whole if self.scheduled else None)
        return rows.take(self.pairs.overlay.find(candidate, rank))


def with_bases(analysis: Analysis, scheduled: Pairs[WallSection], candidates: Candidates) -> Candidates:
    """A wall's design actions come from the base of its stack, so a candidate that names a wall names that too."""
    frame, stacks, count = analysis.frame, analysis.stacks, len(analysis.frame.members)
    own = np.isin(candidates.member, scheduled.member)
    base = stacks.members[stacks.base[np.searchsorted(stacks.members, candidates.member[own])]]
    wanted = (candidates.number[own] * count + base)[frame.checked[base]]
    number, base = np.divmod(np.setdiff1d(wanted, candidates.number * count + candidates.member), count)
    return Candidates(
        np.append(candidates.number, number),
        np.append(candidates.member, base),
        np.append(candidates.section, len(candidates.sections) + scheduled.section[frame.rank[base]]),
        [*candidates.sections, *scheduled.sections],
    )


def wall_inputs(
    analysis: Analysis,
    situation: Situation,
    demands: WallDemands,
    pairs: Pairs[WallSection],
    scheduled: Walls | None = None,
) -> Walls:
    frame, stacks, readings = analysis.frame, analysis.stacks, analysis.frame.model.settings.rules
    own = np.searchsorted(stacks.members, pairs.member)
    rows = member_rows(frame, situation, pairs, _describe).tag(
        {
            Tag.CIRCULAR: False,
            Tag.PROTECTED: False,
            Tag.ALPHA_N_LEGS: readings.alpha_n == "legs",
            Tag.CORE_CENTRELINE: readings.dch_core == "centreline",
        }
    )
    strengths = zip(pairs.sections, *(own.tolist() for own in section_strengths(rows)), strict=True)
    sections = [
        Section(Rectangle(one.b, one.h), tuple(wall_steel(one)), ConcreteLaw.of(one.concrete.f_ck, f_cd), f_yd)
        for one, f_cd, f_yd in strengths
    ]
    # Where the base is not checked, a member stands in for it, and no verdict that rests on that is a pass.
    base = stacks.members[stacks.base[own]]
    base_pair = np.where(frame.checked[base], pairs.overlay.find(rows.candidate, frame.rank[base]), rows.pair)
    N_max = demands.N_max.max(axis=2)[:, own]
    # The formulas of columns read a boundary element as b by h.
    rows = rows.replace(h=rows["l_c"]).add(
        in_stack=own,
        base_pair=base_pair,
        h_s=stacks.h_s[own],
        N_min=demands.N_min.min(axis=(0, 2))[own],
        N_Ed=N_max.max(axis=0),
        most_compressed=situation.names(N_max.argmax(axis=0)),
        unsure=text_where(stacks.branches[own], BRANCHES, text_where(~stacks.is_whole[own], NOT_WHOLE)),
    )
    return Walls(pairs, situation, demands, rows, ColumnResistance(sections, np.zeros(len(sections))), scheduled)


def with_stack(analysis: Analysis, walls: Walls) -> Rows:
    """The walls' rows in the seismic situation, with the values of each one's base and its place in the stack."""
    frame, stacks, demands = analysis.frame, analysis.stacks, walls.demands
    rows = _with_critical_region(analysis, walls.whole)
    settings, own, base = frame.model.settings, rows["in_stack"], rows.take(rows["base_pair"])
    at_base = base["in_stack"]
    N_range = demands.N_min.min(axis=0)[at_base, 0], demands.N_max.max(axis=0)[at_base, 0]
    request = (base.section, *N_range, np.full(len(rows), IN_PLANE))
    touched = np.array([actions.touches(stacks.along[own]) for actions in analysis.storeys.values()])
    touched |= ~touched.any(axis=0)
    q, share = np.array(
        [(one.q, np.fmin(one.wall_fraction, one.wall_fraction_measured)) for one in analysis.storeys.values()]
    ).T
    T_1 = for_both_directions(settings.design.T1)[["xy".index(name) for name in analysis.storeys]]
    rows = with_ductility_demand(frame, rows, stacks.along[own]).add(
        M_0=demands.M_an[at_base, 0],
        M_Rd_min=walls.resistance.lowest(*request)[0],
        M_Rd_max=walls.resistance.highest(*request)[0],
        q=np.where(touched, q[:, None], 0.0).max(axis=0),
        longest_T_1=np.where(touched, T_1[:, None], 0.0).max(axis=0),
        T_D=settings.design.TD or (settings.spectrum.shape.TD if settings.spectrum else thresholds.USUAL_TD),
        k_al=settings.rules.wall_tension_shift,
        in_dual_system=(touched & (share[:, None] <= thresholds.WALL_SYSTEM + TOLERANCE)).any(axis=0),
    )
    # The highest critical member ends where the next one starts.
    every = _with_critical_region(analysis, walls.scheduled.whole) if walls.scheduled else rows
    critical = every["in_stack"][every.has(Tag.CRITICAL)]
    ends_at = greatest_per(stacks.base[critical], stacks.y[critical, 1], len(stacks.members), np.nan)
    foot = stacks.y[own, 0]
    return rows.tag(
        {
            Tag.NEXT_TO_CRITICAL: rows.has(Tag.DCH)
            & ~rows.has(Tag.CRITICAL)
            & (np.abs(foot - ends_at[stacks.base[own]]) <= SAME_LEVEL),
            Tag.SLENDER: rows["h_w"] > thresholds.SLENDER_WALL * rows["l_w_0"] * (1 + TOLERANCE),
            Tag.BASE: own == stacks.base[own],
            Tag.BASEMENT: ~rows.has(Tag.DCL) & (foot < 0),
        }
    )


def _with_critical_region(analysis: Analysis, rows: Rows) -> Rows:
    frame, stacks, own, base = analysis.frame, analysis.stacks, rows["in_stack"], rows.take(rows["base_pair"])
    rows = rows.add(
        l_w_0=base["l_wall"],
        h_s_0=base["h_s"],
        h_w=stacks.h_w[own],
        h_b=stacks.depth[own],
        n_cr=1 if len(frame.storeys) <= thresholds.LOW_RISE_STOREYS else 2,
    )
    (h_cr,), (foot, top) = compute(rules.CRITICAL_HEIGHT, rows), stacks.y[own].T
    reach = h_cr * (1 - TOLERANCE)
    within = ((foot < reach) & (top > -reach)) | frame.at_base[rows.element, 0]
    return rows.tag({Tag.CRITICAL: ~rows.has(Tag.DCL) & within})


def _describe(section: WallSection) -> dict[str, Any]:
    element, rho_v = describe_column(section.boundary_element), section.web_ratio(section.web_vertical)
    return {name: element[name] for name in _OF_ELEMENT} | {
        "b_w": section.b,
        "l_wall": section.h,
        "l_c": section.boundary,
        "A_c": section.b * section.h,
        "A_web": rho_v * section.b * (section.h - 2 * section.boundary),
        "s_bar": element["bars_span_h"] / (section.bars_h - 1),
        "rho_v": rho_v,
        "rho_h": section.web_ratio(section.web_horizontal),
        "d_v": section.web_vertical.diameter,
        "s_v": section.web_vertical.spacing,
        "d_h": section.web_horizontal.diameter,
        "s_h": section.web_horizontal.spacing,
        "d_bw": section.hoops.diameter,
        "s": section.hoops.spacing,
        "A_s_inc": section.inclined.area if section.inclined else 0.0,
        "alpha_inc": section.inclined_angle,
    }

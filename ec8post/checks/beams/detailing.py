"""Beams: bending, longitudinal steel, hoop detailing and geometry."""

import numpy as np

from ec8post.checks.analysis import Analysis, Beams
from ec8post.checks.beams import rules
from ec8post.checks.beams.inputs import SENSES
from ec8post.checks.members import section_state
from ec8post.checks.rows import Rows, text_where
from ec8post.checks.sheet import Sheet, compute, is_met
from ec8post.util.grouping import best_per, greatest_per

_NO_MOMENT = 1e3
"""Nmm. Less is rounding noise, and puts no face in tension."""
NO_SPAN_STATION = "An envelope that includes gravity has no station in the middle half of the span. Export one there."
FEW_STATIONS = "Between the envelope's stations, gravity may bend the beam past its resistance. Export more stations."
REVERSED_SIGNS = "The moments contradict the shears. Give My as positive when sagging, and Vz as dMy/dx."
NO_COLUMN = "The beam frames into a wall, or something that is not in the model. Check the anchorage of its bars there."


def check_beams(sheet: Sheet, analysis: Analysis, beams: Beams) -> None:
    whole, places = beams.table.beams, beams.table.places
    ends, axial = places.where(places["end"]), beams.demands.axial
    sheet.work(rules.STRENGTHS, whole)
    sheet.work(rules.FLANGE, places.where(places["slab"]))
    _bending(sheet, analysis, beams)
    sheet.check(
        rules.AXIAL_RATIO, whole.add(N_Ed=axial.value, combination=analysis.combination_names(axial.combination))
    )

    for rule in (rules.STEEL_MAX, rules.CONTINUOUS_BARS, rules.HOOP_SPACING, rules.RHO_W_MIN):
        sheet.check(rule, places)
    for rule in (rules.BOTTOM_SUPPORT, rules.HOOP_DIAMETER, rules.HOOP_SPACING_CRITICAL):
        sheet.check(rule, ends)
    for rule in (rules.WIDTH_MIN, rules.ASPECT):
        sheet.check(rule, whole)
    sheet.check(rules.SLENDERNESS, whole.add(l_cl=whole["l_span"]))
    sheet.check(rules.TOP_SPAN, places.where(~places["end"]))
    sheet.check(rules.FIRST_HOOP, whole.add(missing=np.isnan(whole["s_1"])))
    sheet.check(rules.LAP_SPACING, whole.add(missing=np.isnan(whole["s_lap"])))
    carrying = {"under a column": analysis.frame.carries_column[ends["node"]]}
    sheet.check(rules.CRITICAL_LENGTH, ends.add(carrying, missing=np.isnan(ends["l_w"])))
    _under_columns(sheet, analysis, beams)
    _at_joints(sheet, analysis, ends)


def _bending(sheet: Sheet, analysis: Analysis, beams: Beams) -> None:
    demands, ultimate = beams.demands, beams.table.ultimate
    rows = beams.table.places.each("note", SENSES)
    sagging, rank = rows["note"] == "sagging", rows["rank"]
    worst = (demands.hogging, demands.sagging)
    M_Ed = np.stack([sense.value for sense in worst], axis=2).ravel()
    faces = rows.add(
        sagging=sagging,
        M_Ed=np.where(M_Ed <= _NO_MOMENT, 0.0, M_Ed),
        A_s=np.where(sagging, rows["A_s_bot"], rows["A_s_top"]),
        d=np.where(sagging, rows["d_bot"], rows["d_top"]),
        d_2=rows["h"] - np.where(sagging, rows["d_top"], rows["d_bot"]),
        **section_state(ultimate),
    )

    may_yield = ~is_met(demands.sagging_bound, beams.table.M_Rb[..., 1])[rank, rows["place"]]
    span_unknown = demands.span_unknown[rank] & ~rows["end"]
    wrong_signs = text_where(rows["signs contradict"], REVERSED_SIGNS)
    loaded = faces.add(
        combination=analysis.combination_names(np.stack([sense.combination for sense in worst], axis=2)),
        doubt=text_where(rows["signs contradict"], REVERSED_SIGNS, text_where(may_yield, FEW_STATIONS)),
        undecided=text_where(span_unknown, NO_SPAN_STATION),
    )
    sheet.check(rules.FLEXURE, loaded, worst_of_group=True)
    sheet.check(rules.BOTTOM_HALF, loaded.add(note="", doubt=wrong_signs).where(rows["end"] & ~sagging))
    sheet.check(rules.RHO_MAX, faces.where(rows["end"]), worst_of_group=True)
    both_faces = rows["end"] & ~rows["DCL"]
    # Where the span moment is unknown, its bottom face is taken to be in tension.
    unsure = span_unknown | rows["signs contradict"]
    in_tension = (faces["M_Ed"] > 0) | both_faces | (sagging & unsure)
    named = faces.add(note=text_where(sagging, "bottom bars", "top bars"), doubt=text_where(~both_faces, wrong_signs))
    sheet.check(rules.RHO_MIN, named.where(in_tension), worst_of_group=True)


def _under_columns(sheet: Sheet, analysis: Analysis, beams: Beams) -> None:
    """The 2 h zone on each side of a column that stands on a beam's span."""
    frame, arms = analysis.frame, analysis.frame.arms
    carried = np.flatnonzero(arms.location == 1)
    rank = frame.rank[arms.beam[carried]]
    rows = beams.table.places.take(3 * rank + 1)
    from_face = arms.station[carried] - frame.faces.loss[arms.beam[carried], 0]
    clear = beams.demands.clear[rank]
    to_nearer_face = np.minimum(from_face, clear - from_face)
    half = np.nan_to_num(arms.h_c[carried]) / 2

    mid_hoops_serve = is_met(*compute(rules.HOOP_SPACING_CRITICAL, rows)) & is_met(*compute(rules.HOOP_DIAMETER, rows))
    all_close = mid_hoops_serve | (rows["l_w"] >= clear / 2)
    covered = np.where(all_close, clear, np.maximum(rows["l_w"] - to_nearer_face - half, 0.0))
    note = [f"beside the column at node {node}" for node in frame.node_id[arms.node[carried]]]
    rows = rows.add({"under a column": True}, l_w=covered, missing=np.isnan(covered), note=note, group=rank)
    sheet.check(rules.CRITICAL_LENGTH, rows, worst_of_group=True)


def _at_joints(sheet: Sheet, analysis: Analysis, ends: Rows) -> None:
    frame = analysis.frame
    given = np.abs(frame.model.pieces["eccentricity"].to_numpy(dtype=float))
    e = greatest_per(frame.members.of_piece, given, len(frame.members), np.nan)[ends["element"]]
    at_columns = ends.add(e=np.nan_to_num(e), note=text_where(np.isnan(e), "as modelled: the axes meet at the node"))
    sheet.check(rules.WIDTH_MAX, ends.where(ends["at_column"]))
    sheet.check(rules.ECCENTRICITY, at_columns.where(ends["at_column"]))

    rows = _with_joint_column(analysis, ends.where(ends["at_column"] | ends["at_wall"]))
    rows = rows.add(d=rows["d_top"], undecided=text_where(rows["at_wall"], NO_COLUMN))
    sheet.check(rules.BAR_THROUGH_JOINT, rows.where(rows["interior"]))
    sheet.check(rules.BAR_ANCHORED, rows.add(waiver=rows["anchorage"]).where(~rows["interior"]))


def _with_joint_column(analysis: Analysis, rows: Rows) -> Rows:
    """Adds the least compressed column end at each row's joint."""
    frame = analysis.frame
    N_min, A_c, f_cd, f_ctm = np.full((4, len(frame.xyz)), np.nan)
    combination = np.zeros(len(frame.xyz), dtype=np.intp)
    if analysis.columns:
        columns, at_faces = analysis.columns.table.columns, analysis.columns.demands.N_min[:, :, [0, 2]]
        node, N = frame.members.nodes[frame.columns].ravel(), at_faces.min(axis=0).ravel()
        end = best_per(node, -N / np.repeat(columns["A_c"] * columns["f_cd"], 2))
        at, least = node[end], columns.take(end // 2)
        N_min[at], A_c[at], f_cd[at] = N[end], least["A_c"], least["f_cd"]
        f_ctm[at] = columns["f_ctm"][frame.rank[frame.joints.column[at]]]
        combination[at] = at_faces.argmin(axis=0).ravel()[end]
    at = rows["node"]
    return rows.add(
        N_min=N_min[at],
        A_c_col=A_c[at],
        f_cd_col=f_cd[at],
        f_ctm_j=np.minimum(f_ctm[at], rows["f_ctm"]),
        combination=analysis.combination_names(combination[at]),
    )

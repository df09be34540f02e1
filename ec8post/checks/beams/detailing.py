"""Beams: geometry, hoop detailing, and bars in the joints."""

import numpy as np

from ec8post.checks.beams import rules
from ec8post.checks.beams.inputs import Beams
from ec8post.checks.columns.inputs import Columns, column_ends_at
from ec8post.checks.members import place_row
from ec8post.checks.rows import Rows, text_where
from ec8post.checks.sheet import Sink, compute, is_met
from ec8post.clauses.tags import Tag
from ec8post.graph.frame import Frame
from ec8post.model.kinds import Place
from ec8post.util.grouping import best_per, greatest_per, matches

NO_COLUMN = "The beam frames into a wall, or something that is not in the model. Check the anchorage of its bars there."


def check_beam_detailing(sink: Sink, frame: Frame, beams: Beams, columns: Columns | None) -> None:
    whole, places = beams.whole, beams.places
    ends = places.where(places["end"])
    sink.work(rules.STRENGTHS, whole)
    sink.work(rules.FLANGE, places.where(places.has(Tag.SLAB)))
    for rule in (rules.STEEL_MAX, rules.CONTINUOUS_BARS, rules.HOOP_SPACING, rules.RHO_W_MIN):
        sink.check(rule, places)
    for rule in (rules.BOTTOM_SUPPORT, rules.HOOP_DIAMETER, rules.HOOP_SPACING_CRITICAL):
        sink.check(rule, ends)
    for rule in (rules.WIDTH_MIN, rules.ASPECT):
        sink.check(rule, whole)
    sink.check(rules.SLENDERNESS, whole.replace(l_cl=whole["l_span"]))
    sink.check(rules.TOP_SPAN, places, where=~places["end"])
    sink.check(rules.FIRST_HOOP, whole, missing=np.isnan(whole["s_1"]))
    sink.check(rules.LAP_SPACING, whole, missing=np.isnan(whole["s_lap"]))
    carrying = ends.tag({Tag.UNDER_COLUMN: frame.carries_column[ends["node"]]})
    sink.check(rules.CRITICAL_LENGTH, carrying, missing=np.isnan(ends["l_w"]))
    _under_columns(sink, frame, beams)
    _at_joints(sink, frame, beams, columns, ends)


def _under_columns(sink: Sink, frame: Frame, beams: Beams) -> None:
    """The 2 h zone on each side of a column that stands on a beam's span."""
    arms = frame.arms
    carried = np.flatnonzero(arms.location == Place.MID)
    pair, position = matches(beams.pairs.member, arms.beam[carried])
    carried = carried[position]
    rows = beams.places.take(place_row(pair, Place.MID))
    from_face = arms.station[carried] - frame.faces.loss[arms.beam[carried], 0]
    clear = beams.demands.clear[rows.rank]
    to_nearer_face = np.minimum(from_face, clear - from_face)
    half = np.nan_to_num(arms.h_c[carried]) / 2

    mid_hoops_serve = is_met(*compute(rules.HOOP_SPACING_CRITICAL, rows)) & is_met(*compute(rules.HOOP_DIAMETER, rows))
    all_close = mid_hoops_serve | (rows["l_w"] >= clear / 2)
    covered = np.where(all_close, clear, np.maximum(rows["l_w"] - to_nearer_face - half, 0.0))
    note = [f"beside the column at node {node}" for node in frame.node_id[arms.node[carried]]]
    rows = rows.tag({Tag.UNDER_COLUMN: True}).replace(l_w=covered, group=pair).add(note=note)
    sink.check(rules.CRITICAL_LENGTH, rows, worst_of_group=True, missing=np.isnan(covered))


def _at_joints(sink: Sink, frame: Frame, beams: Beams, columns: Columns | None, ends: Rows) -> None:
    given = np.abs(frame.model.pieces["eccentricity"].to_numpy(dtype=float))
    e = greatest_per(frame.members.of_piece, given, len(frame.members), np.nan)[ends.element]
    at_columns = ends.add(e=np.nan_to_num(e), note=text_where(np.isnan(e), "as modelled: the axes meet at the node"))
    sink.check(rules.WIDTH_MAX, ends, where=ends["at_column"])
    sink.check(rules.ECCENTRICITY, at_columns, where=ends["at_column"])

    rows = _with_joint_column(frame, beams, columns, ends.where(ends["at_column"] | ends["at_wall"]))
    rows = rows.tag({Tag.SAGGING: False}).replace(d=rows["d_top"])
    undecided = text_where(rows["at_wall"], NO_COLUMN)
    sink.check(rules.BAR_THROUGH_JOINT, rows, where=rows["interior"], undecided=undecided)
    sink.check(rules.BAR_ANCHORED, rows, where=~rows["interior"], undecided=undecided, waiver=rows["anchorage"])


def _with_joint_column(frame: Frame, beams: Beams, columns: Columns | None, rows: Rows) -> Rows:
    """Adds the least compressed column end at each row's joint."""
    N_min, A_c, f_cd, f_ctm = np.full((4, len(rows)), np.nan)
    combination = np.zeros(len(rows), dtype=np.intp)
    if columns:
        row, ends = column_ends_at(frame, columns, rows["node"], rows.candidate)
        at_ends = (ends.rank, ends.place)
        N = columns.demands.N_min.min(axis=0)[at_ends]
        least = best_per(row, -N / (ends["A_c"] * ends["f_cd"]))
        at = row[least]
        N_min[at], A_c[at], f_cd[at] = N[least], ends["A_c"][least], ends["f_cd"][least]
        f_ctm[at] = columns.whole["f_ctm"][frame.rank[frame.joints.column[rows["node"][at]]]]
        combination[at] = columns.demands.N_min.argmin(axis=0)[at_ends][least]
    return rows.add(
        N_min=N_min,
        A_c_col=A_c,
        f_cd_col=f_cd,
        f_ctm_j=np.minimum(f_ctm, rows["f_ctm"]),
        combination=beams.situation.names(combination),
    )

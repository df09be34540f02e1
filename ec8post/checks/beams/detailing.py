"""Beams: geometry, hoop detailing, and bars in the joints."""

import numpy as np

from ec8post.checks.beams import rules
from ec8post.checks.beams.inputs import Beams
from ec8post.checks.columns.inputs import Columns, column_ends_at
from ec8post.checks.members import place_row
from ec8post.checks.rows import Rows, text_where
from ec8post.checks.sheet import Sink, compute, is_met
from ec8post.checks.walls.inputs import Walls
from ec8post.clauses.tags import Tag
from ec8post.graph.frame import Frame
from ec8post.graph.joints import NONE, width_along
from ec8post.model.kinds import Place
from ec8post.util.grouping import best_per, greatest_per, matches

NO_COLUMN = (
    "The beam frames into a wall whose section is not given, or that is not in the model. Check its anchorage there."
)


def check_beam_detailing(sink: Sink, frame: Frame, beams: Beams, columns: Columns | None, walls: Walls | None) -> None:
    whole, places = beams.whole, beams.places
    hinges = places.where(places["end"] & places["critical"])
    sink.work(rules.STRENGTHS, whole)
    sink.work(rules.FLANGE, places.where(places.has(Tag.SLAB)))
    for rule in (rules.STEEL_MAX, rules.CONTINUOUS_BARS, rules.HOOP_SPACING, rules.LEG_SPACING, rules.RHO_W_MIN):
        sink.check(rule, places)
    sink.check(rules.HOOP_DIAMETER, places, where=places["end"])
    sink.check(rules.HOOP_SPACING_CRITICAL, hinges)
    sink.check(rules.TOP_HALF, places, where=places["critical"])
    proportions = whole.tag({Tag.DCH: whole.has(Tag.DCH) | (frame.model.settings.rules.beam_geometry == "all")})
    for rule in (rules.WIDTH_MIN, rules.ASPECT, rules.SLENDERNESS):
        sink.check(rule, proportions.replace(l_cl=whole["l_span"]))
    sink.check(rules.FIRST_HOOP, whole, missing=np.isnan(whole["s_1"]))
    sink.check(rules.LAP_SPACING, whole, missing=np.isnan(whole["s_lap"]))
    carrying = hinges.tag({Tag.UNDER_COLUMN: frame.carries_column[hinges["node"]], Tag.BESIDE_COLUMN: False})
    sink.check(rules.CRITICAL_LENGTH, carrying, missing=np.isnan(hinges["l_w"]))
    _along_the_span(sink, frame, beams)
    carried = _at_carried_columns(frame, beams)
    _reach_to_columns(sink, frame, beams, carried)
    _at_joints(sink, frame, beams, columns, walls)
    through = _with_joint_column(frame, beams, columns, carried.where(frame.hinges.beside_column[carried["arm"]]))
    sink.check(
        rules.BAR_THROUGH_JOINT,
        through,
        worst_of_group=True,
        undecided=text_where(np.isnan(through["N_min"]), NO_COLUMN),
    )


def _along_the_span(sink: Sink, frame: Frame, beams: Beams) -> None:
    """Steel that must run on, from the ends of a span or from its middle, through all its members."""
    whole, places, mechanisms = beams.whole, beams.places, frame.hinges.mechanisms
    overlay, ends = beams.pairs.overlay, mechanisms.arm[~mechanisms.is_part][whole.rank]
    end_pairs = overlay.find(whole.candidate[:, None], frame.rank[frame.arms.beam[ends]])
    top_i, top_j = beams.all_places["A_s_top"][place_row(end_pairs, frame.arms.location[ends])][places.pair].T
    lighter = places["A_s_top"] < np.maximum(top_i, top_j)
    sink.check(rules.TOP_SPAN, places.add(A_s_top_i=top_i, A_s_top_j=top_j), where=~places["end"] | lighter)

    pair, rank = matches(frame.members.span[whole.element], frame.members.span[frame.beams])
    in_span = beams.all_places["A_s_bot"][place_row(overlay.find(whole.candidate[pair], rank), Place.MID)]
    rows = places.add(A_s_span=greatest_per(pair, in_span, len(whole))[places.pair])
    sink.check(rules.BOTTOM_SUPPORT, rows, where=places["end"])


def _at_carried_columns(frame: Frame, beams: Beams) -> Rows:
    """The `mid` row of a pair for each column that stands on it, grouped by pair."""
    arms = frame.arms
    carried = np.flatnonzero((arms.location == Place.MID) & (arms.far == 0))
    pair, position = matches(beams.pairs.member, arms.beam[carried])
    arm = carried[position]
    rows = beams.places.take(place_row(pair, Place.MID)).replace(
        arm=arm, node=arms.node[arm], h_c=arms.h_c[arm], group=pair
    )
    return rows.add(note=[f"beside the column at node {node}" for node in frame.node_id[arms.node[arm]]])


def _reach_to_columns(sink: Sink, frame: Frame, beams: Beams, rows: Rows) -> None:
    """The 2 h on each side of a column on the span need close hoops: the mid hoops, or else the end hoops."""
    from_face = frame.arms.station[rows["arm"]] - frame.faces.loss[rows.element, 0]
    clear = beams.demands.clear[rows.rank]
    mid_hoops_serve = is_met(*compute(rules.HOOP_SPACING_CRITICAL, rows)) & is_met(*compute(rules.HOOP_DIAMETER, rows))
    covered = np.where(mid_hoops_serve, np.maximum(clear, 2 * rows["h"]), rows["l_w"])
    rows = rows.tag({Tag.UNDER_COLUMN: True, Tag.BESIDE_COLUMN: ~mid_hoops_serve})
    rows = rows.add(a_col=np.minimum(from_face, clear - from_face), l_f=clear).replace(h_c=np.nan_to_num(rows["h_c"]))
    longest = best_per(rows.group, compute(rules.CRITICAL_LENGTH, rows)[0])
    sink.check(rules.CRITICAL_LENGTH, rows.replace(l_w=covered).take(longest), missing=np.isnan(covered[longest]))


def _at_joints(sink: Sink, frame: Frame, beams: Beams, columns: Columns | None, walls: Walls | None) -> None:
    ends = beams.places.where(beams.places["end"] & ~frame.ends.pinned[beams.places["arm"]])
    given = np.abs(frame.model.pieces["eccentricity"].to_numpy(dtype=float))
    e = greatest_per(frame.members.of_piece, given, len(frame.members), np.nan)[ends.element]
    at_columns = ends.add(e=np.nan_to_num(e), note=text_where(np.isnan(e), "as modelled: the axes meet at the node"))
    sink.check(rules.WIDTH_MAX, ends, where=ends["at_column"])
    sink.check(rules.ECCENTRICITY, at_columns, where=ends["at_column"])

    rows = _with_joint_column(frame, beams, columns, ends.where(ends["at_column"] | ends["at_wall"]))
    rows = _with_wall(frame, walls, rows) if walls else rows
    undecided = text_where(np.isnan(rows["h_c"]), NO_COLUMN)
    sink.check(rules.BAR_THROUGH_JOINT, rows, where=rows["interior"], undecided=undecided)
    sink.check(rules.BAR_ANCHORED, rows, where=~rows["interior"], undecided=undecided, waiver=rows["anchorage"])


def _with_wall(frame: Frame, walls: Walls, rows: Rows) -> Rows:
    """Where a beam ends in a checked wall, its bars have the wall's width along them to anchor in."""
    wall = frame.joints.wall[rows["node"]]
    known = rows["at_wall"] & (wall != NONE) & frame.checked[wall]
    own = walls.of(rows.candidate, np.where(known, frame.rank[wall], 0))
    values = {
        "h_c": width_along(frame.members, wall, frame.arms.direction[rows["arm"]]),
        "N_min": own["N_min"],
        "A_c_col": own["A_c"],
        "f_cd_col": own["f_cd"],
        "f_ctm_j": np.minimum(own["f_ctm"], rows["f_ctm"]),
        "combination": np.full(len(rows), "", dtype=object),
    }
    return rows.replace(**{name: np.where(known, value, rows[name]) for name, value in values.items()})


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
        f_ctm[at] = columns.of(rows.candidate[at], frame.rank[frame.joints.column[rows["node"][at]]])["f_ctm"]
        combination[at] = columns.demands.N_min.argmin(axis=0)[at_ends][least]
    return (
        rows.tag({Tag.SAGGING: False})
        .replace(d=rows["d_top"])
        .add(
            N_min=N_min,
            A_c_col=A_c,
            f_cd_col=f_cd,
            f_ctm_j=np.minimum(f_ctm, rows["f_ctm"]),
            combination=beams.situation.names(combination),
        )
    )

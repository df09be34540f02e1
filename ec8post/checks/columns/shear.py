"""Columns: capacity-design shear and shear resistance."""

import numpy as np

from ec8post.checks.columns import rules
from ec8post.checks.columns.inputs import AXIS_ANGLES, Columns, at_places, in_planes
from ec8post.checks.joints.sums import JointSums
from ec8post.checks.members import for_struts
from ec8post.checks.rows import Rows, text_where
from ec8post.checks.sheet import Sink, compute
from ec8post.clauses.shear import axial_shear
from ec8post.clauses.tags import Tag
from ec8post.graph.frame import Frame
from ec8post.util.grouping import best_per


def check_column_shear(sink: Sink, frame: Frame, columns: Columns, sums: JointSums | None) -> None:
    planes = in_planes(frame, columns.whole)
    V_cd = np.full(len(planes), np.nan)
    ductile = ~planes.has(Tag.DCL)
    if sums and ductile.any():
        sways = _sways(frame, sums, planes.where(ductile))
        shears = compute(rules.CAPACITY_SHEAR, sways)[0]
        worse = best_per(sways.group, shears)
        V_cd[ductile] = shears[worse]
        sink.work(rules.CAPACITY_SHEAR, sways.take(worse))

    rows = at_places(planes.add(V_cd=V_cd))
    rows = rows.take(np.lexsort((rows.place, rows.pair)))
    own, greatest = (rows.axis, rows.pair, rows.place), columns.shears.greatest
    V_an, V_cd = np.array([axis.value for axis in greatest])[own], rows["V_cd"]
    names = columns.situation.names(np.array([axis.combination for axis in greatest])[own])
    axial = frame.model.settings.rules.axial_shear_term
    rows = for_struts(rows).tag({Tag.AXIAL_SHEAR_TERM: axial, Tag.DCH_BEAM_HINGE: False, Tag.INCLINED_BARS: False})
    rows = rows.add(V_an=V_an, combination=text_where(V_cd > V_an, "capacity design", names))
    sink.check(rules.SHEAR_HOOPS, _with_axial_term(columns, rows) if axial else rows, doubt=rows["turned"])
    sink.check(rules.SHEAR_STRUT, rows, doubt=rows["turned"])


def _sways(frame: Frame, sums: JointSums, in_plane: Rows) -> Rows:
    planes, rows = sums.planes, in_plane.each("sway", range(2))
    for end, (suffix, tag) in enumerate((("bot", Tag.LIMITED_AT_BOTTOM), ("top", Tag.LIMITED_AT_TOP))):
        plane = planes.of_column[rows.column_plane, end]
        row = sums.overlay.find(rows.candidate, plane)
        sum_M_Rc = sums.sum_M_Rc_high[row]
        # The two joints may name the same plane by opposite directions.
        opposed = np.sum(planes.direction[plane] * frame.column_planes.direction[rows.column_plane], axis=1) < 0
        # Whatever the beams do, the column below holds a base, and the masonry holds the top of an infill.
        held = (frame.at_base[rows.element, 0] | frame.part_infilled[rows.rank]) & (end == 0)
        rows = rows.tag({tag: planes.capped_by_beams[plane] & (sum_M_Rc > 0) & ~held}).add(
            {
                f"M_Rc_{suffix}": sums.columns.highest(row, rows.pair),
                f"sum_M_Rb_{suffix}": sums.sum_M_Rb[row, rows["sway"] ^ opposed],
                f"sum_M_Rc_{suffix}": sum_M_Rc,
            }
        )
    return rows


def _with_axial_term(columns: Columns, rows: Rows) -> Rows:
    """The term rises and then falls with N, so the least favourable N is at one end of the column's range."""
    demands, resistance = columns.demands, columns.resistance
    N = np.stack([demands.N_min.min(axis=(0, 2)), demands.N_max.max(axis=(0, 2))])[:, rows.rank]
    section, angle = rows.section, AXIS_ANGLES[rows.axis]
    states = [resistance.sections.ultimate(section, N_Ed, resistance.weakest(section, N_Ed, angle)[1]) for N_Ed in N]
    x = np.stack(
        [np.where(state.carried | (N_Ed < 0), state.x, rows["h_c"]) for state, N_Ed in zip(states, N, strict=True)]
    )
    chosen = (axial_shear(N, rows["h_c"], x, rows["l_cl"]).argmin(axis=0), np.arange(len(rows)))
    return rows.add(N_Ed=N[chosen], x=x[chosen])


def check_persistent_column_shear(sink: Sink, frame: Frame, columns: Columns) -> None:
    rows = for_struts(in_planes(frame, at_places(columns.whole)))
    own, greatest = (rows.axis, rows.pair, rows.place), columns.shears.greatest
    rows = rows.tag({Tag.AXIAL_SHEAR_TERM: False, Tag.DCH_BEAM_HINGE: False}).add(
        V_an=np.array([axis.value for axis in greatest])[own],
        combination=columns.situation.names(np.array([axis.combination for axis in greatest])[own]),
    )
    for rule in (rules.PERSISTENT_SHEAR_HOOPS, rules.PERSISTENT_SHEAR_STRUT):
        sink.check(rule, rows, doubt=rows["turned"])

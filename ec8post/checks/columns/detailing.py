"""Columns: axial force, size, longitudinal steel, hoops and confinement."""

import numpy as np

from ec8post.actions.analysis import Analysis
from ec8post.checks.columns import rules
from ec8post.checks.columns.confinement import hoop_zones, low_q_waiver, with_confinement_demand
from ec8post.checks.columns.inputs import Columns, in_planes
from ec8post.checks.joints.sums import JointSums
from ec8post.checks.rows import text_where
from ec8post.checks.sheet import TOLERANCE, Sink, compute, is_met
from ec8post.clauses import thresholds
from ec8post.clauses.columns import size_for_theta
from ec8post.clauses.tags import Tag
from ec8post.graph.frame import Frame

THETA_UNKNOWN = "The column is too small if θ > 0.1, and θ is not known. Give displacements, or state theta."
INFLECTION_UNKNOWN = "Forces without signs do not show the inflection point. Give signed cases, or the modes."


def check_column_detailing(sink: Sink, analysis: Analysis, columns: Columns, sums: JointSums | None) -> None:
    whole = columns.whole
    greatest, is_dcl = columns.demands.N_max.max(axis=2)[:, whole.rank], whole.has(Tag.DCL)
    sink.work(rules.STRENGTHS, whole)
    loaded = whole.add(N_Ed=greatest.max(axis=0), combination=columns.situation.names(greatest.argmax(axis=0)))
    sink.check(rules.AXIAL_RATIO, loaded)
    sink.check(rules.RHO_MIN, loaded.replace(combination=text_where(is_dcl, loaded["combination"])))
    for rule in (rules.SIZE_MIN, rules.RHO_MAX, rules.BAR_DIAMETER, rules.BARS_PER_SIDE):
        sink.check(rule, whole)
    sink.check(rules.UNRESTRAINED_DISTANCE, whole, where=whole["a_free"] > 0)
    spans = whole.replace(l_cl=whole["l_span"]).add(note=whole["why_throughout"])
    sink.check(rules.CRITICAL_LENGTH, spans, missing=np.isnan(whole["l_w"]))
    sink.check(rules.LAP_SPACING, whole, where=~is_dcl | whole.has(Tag.LARGE_BARS), missing=np.isnan(whole["s_lap"]))
    # Laps may lie in either zone of hoops.
    laps = whole.tag({Tag.LAP_SPACING_GIVEN: ~np.isnan(whole["s_lap"])})
    sink.check(rules.LAP_HOOPS, laps.add(d_bw=np.minimum(whole["d_bw_end"], whole["d_bw_mid"])))
    _size_for_theta(sink, analysis, columns)
    _hoops(sink, analysis.frame, columns, sums)


def _hoops(sink: Sink, frame: Frame, columns: Columns, sums: JointSums | None) -> None:
    zones = hoop_zones(frame, columns, columns.whole)
    waiver, critical, confined = low_q_waiver(frame, zones), zones["critical"], zones["confined"]
    waived_throughout = ((waiver != "") | ~critical).reshape(-1, 3).all(axis=1)
    sink.check(rules.RESTRAINED_SPACING, columns.whole, waiver=text_where(waived_throughout, "low_q"))
    sink.check(rules.HOOP_DIAMETER, zones.tag({Tag.DCH_CRITICAL: False}))
    sink.check(rules.HOOP_SPACING, zones, where=~zones["end"])

    zones = zones.add(note=text_where(~zones["end"], zones["why_throughout"]), low_q=waiver)
    sink.check(rules.HOOP_DIAMETER_CRITICAL, zones.tag({Tag.DCH_CRITICAL: True}), where=critical, waiver=waiver)
    everywhere = zones.has(Tag.DCL) & (frame.model.settings.rules.dcl_column_spacing == "all")
    sink.check(rules.HOOP_SPACING_CRITICAL, zones, where=critical | everywhere, waiver=waiver)
    sink.check(rules.OMEGA_MIN, zones, where=confined, waiver=waiver)
    if sums:
        rows = with_confinement_demand(frame, columns, sums, zones.where(confined))
        sink.check(rules.CONFINEMENT, rows, waiver=rows["low_q"])


def _size_for_theta(sink: Sink, analysis: Analysis, columns: Columns) -> None:
    frame = analysis.frame
    rows = in_planes(frame, columns.whole)
    top = frame.storeys.under(frame.xyz[frame.members.nodes[rows.element, 1], 2])
    numbers = np.arange(1, len(frame.storeys) + 1)
    spanned = (numbers >= frame.storey[rows.element, None]) & (numbers <= top[:, None])
    direction = frame.column_planes.direction[rows.column_plane]
    sensitive, unknown = np.zeros((2, len(rows)), dtype=bool)
    for actions in analysis.storeys.values():
        counts = spanned & actions.touches(direction)[:, None]
        sensitive |= (counts & (actions.theta > thresholds.SENSITIVE_THETA + TOLERANCE)).any(axis=1)
        unknown |= (counts & np.isnan(actions.theta)).any(axis=1)

    M_bot, M_top = columns.demands.seismic_moments[rows.column_plane].T
    # The moments of one part of a column do not show where the whole turns.
    turns = (M_bot * M_top < 0) & (rows["l_span"] == rows["l_cl"])
    rows = rows.tag({Tag.DOUBLE_CURVATURE: turns}).add(M_E_bot=M_bot, M_E_top=M_top).replace(l_cl=rows["l_span"])
    too_small = ~is_met(*compute(rules.SIZE_THETA, rows))
    # h_v is at least half the clear length, so a column below that size fails wherever the inflection point lies.
    might_do = np.isnan(M_bot) & is_met(size_for_theta(rows["l_cl"] / 2), rows["h_c"])
    undecided = text_where(~sensitive, THETA_UNKNOWN, text_where(might_do, INFLECTION_UNKNOWN))
    note = text_where(~sensitive, "θ is not known, but the size suffices for any θ")
    sink.check(
        rules.SIZE_THETA, rows.add(note=note), where=sensitive | unknown, undecided=text_where(too_small, undecided)
    )

"""Columns: which hoop zones are critical or confined, and the ductility that each must have."""

import numpy as np

from ec8post.actions.combinations import for_both_directions
from ec8post.checks.columns import rules
from ec8post.checks.columns.inputs import Columns, at_places, in_planes
from ec8post.checks.joints.sums import JointSums
from ec8post.checks.members import with_ductility_demand
from ec8post.checks.rows import Rows, text_where
from ec8post.checks.sheet import TOLERANCE, compute, is_met
from ec8post.clauses import thresholds
from ec8post.clauses.joints import strong_column_demand
from ec8post.clauses.materials import axial_ratio
from ec8post.clauses.tags import Tag
from ec8post.graph.frame import Frame
from ec8post.graph.joints import NONE
from ec8post.model.kinds import Place
from ec8post.util.arrays import Bools, Texts


def hoop_zones(frame: Frame, columns: Columns, whole: Rows) -> Rows:
    """Three rows for each of `whole`, marked as `critical` and `confined`. `mid` takes the worse of the two ends."""
    rows = at_places(whole)
    at_base, N_max = frame.at_base[frame.columns], columns.demands.N_max.copy()
    N_max[:, :, Place.MID] = N_max.max(axis=2)
    own = (rows.rank, rows.place)
    base = np.column_stack([at_base[:, 0], at_base.any(axis=1), at_base[:, 1]])[own]
    critical = rows["end"] | rows["throughout"]
    all_ends = rows.has(Tag.DCH) | (frame.model.settings.rules.dcm_confinement == "all")
    return rows.tag({Tag.BASE: base}).add(
        critical=critical,
        confined=critical & ~rows.has(Tag.DCL) & (base | all_ends),
        N_Ed=N_max.max(axis=0)[own],
        most_compressed=N_max.argmax(axis=0)[own],
    )


def with_confinement_demand(frame: Frame, columns: Columns, sums: JointSums, zones: Rows) -> Rows:
    """A row for each plane of each zone, with the ductility that the strong-column result of its joint leaves."""
    rows = in_planes(frame, zones)
    unread = np.column_stack([rows.place == Place.END, rows.place == Place.START])
    planes = np.where(unread, NONE, sums.planes.of_column[rows.column_plane])
    at_ends = (_protects(sums)[sums.overlay.find(rows.candidate[:, None], planes)] | unread).all(axis=1)
    # No beam protects the hinge on top of a partial infill.
    at_ends &= ~frame.part_infilled[rows.rank] | (rows.place == Place.END)
    rows = rows.tag({Tag.PROTECTED: rows.has(Tag.DCH) & ~rows.has(Tag.BASE) & at_ends})
    rows = rows.add(combination=columns.situation.names(rows["most_compressed"]))
    return with_ductility_demand(frame, rows, frame.column_planes.direction[rows.column_plane])


def _protects(sums: JointSums) -> Bools:
    planes, plane = sums.planes, sums.overlay.item
    audited = planes.audited[plane]
    met = is_met(strong_column_demand(sums.sum_M_Rb.max(axis=1)), sums.sum_M_Rc_low)
    # A skew beam bends the column in both principal planes, so a failure in its own plane leaves neither protected.
    weak_askew = np.isin(sums.joint, sums.joint[audited & ~planes.is_principal[plane] & ~met])
    # The planes of a column that is turned against the one below are not audited, and lean on those that are.
    weak_elsewhere = ~audited & np.isin(sums.joint, sums.joint[audited & ~met])
    return met & planes.protectable[plane] & ~weak_askew & ~weak_elsewhere


def low_q_waiver(frame: Frame, zones: Rows) -> Texts:
    """5.4.3.2.2(12): with a low q and a light load, hoops to EC2 will do."""
    settings = frame.model.settings
    q = for_both_directions(settings.design.q or settings.design.q0).max()
    nu_d = axial_ratio(zones["N_Ed"], zones["A_c"], zones["f_cd"])
    if settings.rules.low_q_waiver == "all":
        light = nu_d <= thresholds.LOW_Q_AXIAL_RATIO + TOLERANCE
    else:
        light = zones.has(Tag.BASE) & (nu_d < thresholds.LOW_Q_AXIAL_RATIO - TOLERANCE)
    waived = zones.has(Tag.DCM) & light & (q <= thresholds.LOW_Q + TOLERANCE)
    if waived.any():
        as_dcl = zones.tag({Tag.DCH: False, Tag.DCM: False, Tag.DCL: True, Tag.DCH_CRITICAL: False})
        for rule in (rules.HOOP_SPACING_CRITICAL, rules.HOOP_DIAMETER, rules.UNRESTRAINED_DISTANCE):
            waived &= is_met(*compute(rule, as_dcl))
    return text_where(waived, "low_q")

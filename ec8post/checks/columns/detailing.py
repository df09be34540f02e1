"""Columns: axial force, size, longitudinal steel, hoops and confinement."""

import numpy as np

from ec8post.actions.combinations import for_both_directions
from ec8post.checks.analysis import Analysis, Columns
from ec8post.checks.columns import rules
from ec8post.checks.columns.inputs import at_places, in_planes
from ec8post.checks.joints.sums import JointPlanes
from ec8post.checks.members import with_ductility_demand
from ec8post.checks.rows import Rows, text_where
from ec8post.checks.sheet import TOLERANCE, Sheet, compute, is_met
from ec8post.clauses.joints import strong_column_demand
from ec8post.clauses.materials import axial_ratio
from ec8post.graph.plane_frames import axes_touched
from ec8post.util.arrays import Bools, Texts

SHORT = "a short column is critical over its whole height"
THETA_UNKNOWN = "The column is too small if θ > 0.1, and θ is not known. Give displacements, or state theta."
INFLECTION_UNKNOWN = "Forces without signs do not show the inflection point. Give signed cases, or the modes."


def check_columns(sheet: Sheet, analysis: Analysis, columns: Columns) -> None:
    whole, greatest = columns.table.columns, columns.demands.N_max.max(axis=2)
    sheet.work(rules.STRENGTHS, whole)
    loaded = whole.add(N_Ed=greatest.max(axis=0), combination=analysis.combination_names(greatest.argmax(axis=0)))
    sheet.check(rules.AXIAL_RATIO, loaded)
    sheet.check(rules.RHO_MIN, loaded.add(combination=text_where(whole["DCL"], loaded["combination"])))
    for rule in (rules.SIZE_MIN, rules.RHO_MAX, rules.BAR_DIAMETER, rules.BARS_PER_SIDE):
        sheet.check(rule, whole)
    sheet.check(rules.UNRESTRAINED_DISTANCE, whole.where(whole["a_free"] > 0))
    sheet.check(
        rules.CRITICAL_LENGTH,
        whole.add(l_cl=whole["l_span"], missing=np.isnan(whole["l_w"]), note=text_where(whole["short"], SHORT)),
    )
    laps = whole.add(missing=np.isnan(whole["s_lap"]))
    sheet.check(rules.LAP_SPACING, laps.where(~whole["DCL"] | whole["bars over 14 mm"]))
    _size_for_theta(sheet, analysis, columns)

    places = hoop_zones(analysis, columns)
    critical = places.add(note=text_where(~places["end"] & places["short"], SHORT), waiver=_low_q(analysis, places))
    waived_throughout = ((critical["waiver"] != "") | ~places["critical"]).reshape(-1, 3).all(axis=1)
    sheet.check(rules.RESTRAINED_SPACING, whole.add(waiver=text_where(waived_throughout, "low_q")))
    sheet.check(rules.HOOP_DIAMETER, places.add({"DCH critical region": False}))
    sheet.check(rules.HOOP_SPACING, places.where(~places["end"]))
    sheet.check(rules.HOOP_DIAMETER_CRITICAL, critical.where(places["critical"]))
    everywhere = analysis.frame.model.settings.rules.dcl_column_spacing == "all"
    sheet.check(rules.HOOP_SPACING_CRITICAL, critical.where(places["critical"] | (places["DCL"] & everywhere)))
    confined = critical.where(places["confined"])
    sheet.check(rules.OMEGA_MIN, confined)
    sheet.check(rules.CONFINEMENT, with_confinement_demand(analysis, columns, confined))


def hoop_zones(analysis: Analysis, columns: Columns) -> Rows:
    """Three rows for each column, marked as `critical` and `confined`. `mid` takes the worse of the two ends."""
    frame = analysis.frame
    rows = at_places(columns.table.columns)
    at_base, N_max = frame.at_base[frame.columns], columns.demands.N_max.copy()
    N_max[:, :, 1] = N_max.max(axis=2)
    base = np.column_stack([at_base[:, 0], at_base.any(axis=1), at_base[:, 1]]).ravel()
    critical = rows["end"] | rows["short"]
    all_ends = rows["DCH"] | (frame.model.settings.rules.dcm_confinement == "all")
    return rows.add(
        base=base,
        critical=critical,
        confined=critical & ~rows["DCL"] & (base | all_ends),
        N_Ed=N_max.max(axis=0),
        most_compressed=N_max.argmax(axis=0),
    )


def with_confinement_demand(analysis: Analysis, columns: Columns, zones: Rows) -> Rows:
    """A row for each plane of each zone, with the ductility that the strong-column result of its joint leaves."""
    rows = in_planes(analysis.frame, columns.table, zones)
    rank, axis, place = rows["rank"], rows["axis"], rows["place"]
    bottom, top = _protects(columns.planes)[columns.planes.of_column[rank, :, axis]].T
    protected = rows["DCH"] & ~rows["base"] & (bottom | (place == 2)) & (top | (place == 0))
    rows = rows.add(protected=protected, combination=analysis.combination_names(rows["most_compressed"]))
    return with_ductility_demand(analysis.frame, rows, columns.table.directions[rank, axis])


def _protects(planes: JointPlanes) -> Bools:
    met = is_met(strong_column_demand(planes.sum_M_Rb.max(axis=1)), planes.sum_M_Rc_low)
    # A skew beam bends the column in both principal planes, so a failure in its own plane leaves neither protected.
    weak_askew = np.isin(planes.node, planes.node[planes.audited & ~planes.is_principal & ~met])
    # The planes of a column that is turned against the one below are not audited, and lean on those that are.
    weak_elsewhere = ~planes.audited & np.isin(planes.node, planes.node[planes.audited & ~met])
    return met & planes.capped_by_beams & ~weak_askew & ~weak_elsewhere


def _low_q(analysis: Analysis, places: Rows) -> Texts:
    """5.4.3.2.2(12): with a low q and a light load, hoops to EC2 will do."""
    settings = analysis.frame.model.settings
    q = for_both_directions(settings.design.q or settings.design.q0).max()
    nu_d = axial_ratio(places["N_Ed"], places["A_c"], places["f_cd"])
    if settings.rules.low_q_waiver == "all":
        light = nu_d <= 0.2 + TOLERANCE
    else:
        light = places["base"] & (nu_d < 0.2 - TOLERANCE)
    waived = places["DCM"] & light & (q <= 2 + TOLERANCE)
    if waived.any():
        as_dcl = places.add(DCM=False, DCL=True)
        for rule in (rules.HOOP_SPACING_CRITICAL, rules.HOOP_DIAMETER, rules.UNRESTRAINED_DISTANCE):
            waived &= is_met(*compute(rule, as_dcl))
    return text_where(waived, "low_q")


def _size_for_theta(sheet: Sheet, analysis: Analysis, columns: Columns) -> None:
    frame, table = analysis.frame, columns.table
    rows = in_planes(frame, table, table.columns)
    rank, axis = rows["rank"], rows["axis"]
    top = frame.storeys.under(frame.xyz[frame.members.nodes[rows["element"], 1], 2])
    numbers = np.arange(1, len(frame.storeys) + 1)
    spanned = (numbers >= frame.storey[rows["element"], None]) & (numbers <= top[:, None])
    touched = axes_touched(table.directions[rank, axis]) | (frame.model.plane is not None)
    sensitive, unknown = np.zeros((2, len(rows)), dtype=bool)
    for name, actions in analysis.storeys.items():
        counts = spanned & touched[:, "xy".index(name), None]
        sensitive |= (counts & (actions.theta > 0.1 + TOLERANCE)).any(axis=1)
        unknown |= (counts & np.isnan(actions.theta)).any(axis=1)

    M_bot, M_top = columns.demands.seismic_moments[rank, axis].T
    # The moments of one part of a column do not show where the whole turns.
    turns = (M_bot * M_top < 0) & (rows["l_span"] == rows["l_cl"])
    rows = rows.add({"double curvature": turns}, M_E_bot=M_bot, M_E_top=M_top, l_cl=rows["l_span"])
    too_small = ~is_met(*compute(rules.SIZE_THETA, rows))
    # h_v is at least half the clear length, so a column below that size fails wherever the inflection point lies.
    might_do = np.isnan(M_bot) & is_met(rows["l_cl"] / 20, rows["h_c"])
    undecided = text_where(~sensitive, THETA_UNKNOWN, text_where(might_do, INFLECTION_UNKNOWN))
    note = text_where(~sensitive, "θ is not known, but the size suffices for any θ")
    rows = rows.add(undecided=text_where(too_small, undecided), note=note)
    sheet.check(rules.SIZE_THETA, rows.where(sensitive | unknown))

"""Every setting of [rules] and [national], and each partial factor, changes what it should."""

import math

import pytest

from ec8post.model.settings import National, Readings
from tests.builder import building, one, rows
from tests.checks.worked import D_BEAM, F_CD, F_CTM, F_YD, NU, V_MAX, area, close, coupling, near, pressed, truss

BEAM, COLUMN = ("XA1.1", "mid"), ("CA1.1", "mid")
BEAM_HOOPS = area(8, 2) / 150 * 0.9 * D_BEAM * F_YD / 1e3
COLUMN_HOOPS = truss(area(10, 4), 150, 500, 450)[0]
OMEGA = area(10) * 8 / (430 * 100) * F_YD / F_CD


def portal(ductility="DCM", **layout):
    return pressed(building(ductility=ductility, **layout), CA1_1=(2500, 500))


# Setting: its value, the frame, the row, and the demand or the capacity that follows.
RULES = {
    "critical_length_divisor": (5, portal(z=(0, 4.25)), ("column.critical_length", "CA1.1"), "demand", 800),
    "alpha_n": (
        "legs",
        portal(),
        ("column.confinement", "CA1.1"),
        "capacity",
        (1 - 2 / 9) * (1 - 100 / 860) ** 2 * OMEGA,
    ),
    "dcl_column_spacing": ("all", portal("DCL"), ("column.hoop_spacing_critical", *COLUMN), "capacity", 240),
    "dch_core": (
        "centreline",
        portal("DCH").column(b=400),
        ("column.hoop_spacing_critical", "CA1.1", "top"),
        "capacity",
        330 / 3,
    ),
    "lever_arm": ("bars", portal(), ("beam.shear_hoops", *BEAM), "capacity", BEAM_HOOPS * 2.5 * 408 / (0.9 * D_BEAM)),
    "dcm_confinement": ("all", portal(), ("joint.omega_min", "A1.1"), "demand", 0.08),
    "beam_geometry": ("all", portal("DCL"), ("beam.aspect", "XA1.1"), "demand", 500 / 300),
    "inclined_bar_factor": (
        2,
        coupling(),
        ("beam.inclined_bars", "XA1.1", "i"),
        "demand",
        V_MAX * 1e3 / (4 * F_YD * math.sqrt(0.5)),
    ),
}
NATIONAL = {
    "cot_theta_min": (
        1.5,
        portal().beam(hoops_mid="4d14/50", hoops_end="d14/50"),
        ("beam.shear_strut", *BEAM),
        "capacity",
        truss(area(14, 4), 50, 300, 448, 1.5)[1],
    ),
    "cot_theta_max": (2.0, portal(), ("beam.shear_hoops", *BEAM), "capacity", BEAM_HOOPS * 2),
    "strut_factor": (
        0.5,
        portal(),
        ("beam.shear_strut", *BEAM),
        "capacity",
        300 * 0.9 * D_BEAM * NU / 1.2 * F_CD / 2.9 / 1e3,
    ),
    "beam_rho_min_factor": (0.4, portal("DCL"), ("beam.rho_min", *BEAM), "demand", 0.4 * F_CTM / 500),
    "beam_rho_min": (0.002, portal("DCL"), ("beam.rho_min", *BEAM), "demand", 0.002),
    "beam_steel_max": (0.03, portal(), ("beam.steel_max", *BEAM), "capacity", 4500),
    "beam_bottom_support": (0.5, portal(), ("beam.bottom_support", "XA1.1", "i"), "demand", area(16, 1.5)),
    "beam_rho_w_factor": (0.1, portal(), ("beam.rho_w_min", *BEAM), "demand", 0.1 * math.sqrt(30) / 500),
    "beam_hoop_spacing": (0.6, portal(), ("beam.hoop_spacing", *BEAM), "capacity", 0.6 * D_BEAM),
    "beam_leg_spacing": (0.5, portal(), ("beam.leg_spacing", *BEAM), "capacity", 0.5 * D_BEAM),
    "beam_leg_spacing_max": (200, portal(), ("beam.leg_spacing", *BEAM), "capacity", 200),
    "column_bar_min": (12, portal(), ("column.bar_diameter", "CA1.1"), "demand", 12),
    "column_rho_min_axial": (0.15, portal("DCL"), ("column.rho_min", "CA1.1"), "demand", 0.15 * 12 / F_YD),
    "column_rho_min": (0.005, portal("DCL"), ("column.rho_min", "CA1.1"), "demand", 0.005),
    "column_rho_max": (0.09, portal("DCL"), ("column.rho_max", "CA1.1"), "capacity", 0.09),
    "column_spacing_bars": (12, portal(), ("column.hoop_spacing", *COLUMN), "capacity", 240),
    "column_spacing_max": (300, portal("DCL"), ("column.hoop_spacing_critical", "CA1.1", "top"), "capacity", 180),
}
MATERIALS = {
    "gamma_c": (1.2, portal(), ("column.axial_ratio", "CA1.1"), "demand", 12 / 25),
    "alpha_cc": (0.85, portal(), ("column.axial_ratio", "CA1.1"), "demand", 12 / 17),
    "gamma_s": (1.0, portal(), ("beam.shear_hoops", *BEAM), "capacity", BEAM_HOOPS * 2.5 * 1.15),
}
SETTINGS = {"rules": RULES, "national": NATIONAL, "materials": MATERIALS}


def test_every_setting_has_a_test():
    assert {*RULES, "axial_shear_term", "low_q_waiver", "wall_tension_shift"} == set(Readings.model_fields)
    assert set(NATIONAL) == set(National.model_fields)


@pytest.mark.parametrize(("group", "key"), [(group, key) for group, keys in SETTINGS.items() for key in keys])
def test_setting(group, key):
    value, frame, row, side, expected = SETTINGS[group][key]
    assert one(frame.copy().set(**{group: {key: value}}).check(), *row)[side] == near(expected)


def test_alpha_ct_lowers_the_limit_on_reversing_shear():
    full, reduced = (
        one(coupling().set(materials={"alpha_ct": alpha_ct}).check(), "beam.shear_reversal", "XA1.1", "i").capacity
        for alpha_ct in (1.0, 0.8)
    )
    assert reduced == close(0.8 * full)


def test_a_national_maximum_does_not_lift_the_four_percent_of_ductile_columns():
    assert one(portal().set(national={"column_rho_max": 0.09}).check(), "column.rho_max", "CA1.1").capacity == 0.04


def test_struts_are_never_made_steeper_than_pays():
    results = portal().beam(hoops_mid="4d14/50").set(national={"cot_theta_min": 0.58}).check()
    assert one(results, "beam.shear_strut", *BEAM).capacity == close(truss(area(14, 4), 50, 300, 448, 1)[1])


def neutral_axis(N):
    """Of the builder's column, by the stress block of 17/21 f_cd, to a hundredth of a millimetre."""

    def force(x):
        layers = ((4, 50), (2, 550 / 3), (2, 950 / 3), (4, 450))
        steel = sum(area(20, count) * max(min(700 * (1 - depth / x), F_YD), -F_YD) for count, depth in layers)
        return 17 / 21 * F_CD * 500 * x + steel

    return min((k / 100 for k in range(2000, 30_000)), key=lambda x: abs(force(x) - 1e3 * N))


@pytest.mark.parametrize(("axial", "least_favourable"), [((800, 300), 500), ((100, 400), -300)])
def test_the_axial_term_takes_the_least_favourable_N(axial, least_favourable):
    results = pressed(building(), CA1_1=axial).set(rules={"axial_shear_term": True}).check()
    gain = least_favourable * (500 - neutral_axis(least_favourable)) / 2750
    assert one(results, "column.shear_hoops", *COLUMN).capacity == close(COLUMN_HOOPS + gain, 1e-5)


@pytest.mark.parametrize(("N", "status"), [(1000, "exempt"), (1005, "fail")])
def test_the_low_q_waiver_can_reach_every_critical_region(N, status):
    frame = building().design(q=2).column(hoops_end="d6/240", legs_b=3, legs_h=3).set(rules={"low_q_waiver": "all"})
    results = pressed(frame, CA1_1=N).check()
    for rule in ("hoop_spacing_critical", "restrained_spacing"):
        assert set(rows(results, f"column.{rule}", "CA1.1").status) == {status}


def test_dcl_needs_no_ductility_settings():
    frame = building(y=(0, 5), ductility="DCL")
    bare = frame.copy().design(q0=None, T1=None, TC=None, q=1.5).check()
    assert bare.verdict == "pass"
    assert bare.checks.equals(frame.check().checks)

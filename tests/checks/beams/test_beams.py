"""Bending, steel and detailing of beams, against worked calculations."""

import math
from functools import cache

import pytest

from tests.builder import building, one, rows
from tests.checks.worked import (
    D_BEAM,
    EPS_YD,
    F_CD,
    F_CTM,
    F_YD,
    MU_PHI,
    SQUASH,
    area,
    beam_M_Rd,
    close,
    near,
    pressed,
    sides,
)

SLAB = {"slab_h": 150, "slab_steel": 400}
EXTRA_RHO = 0.0018 * F_CD / (MU_PHI * EPS_YD * F_YD)


@cache
def unequal(ductility):
    """End i is exterior, with 4d20 over 2d16+1d12; end j is interior."""
    frame = building(x=(0, 6, 12), z=(0, 3, 6), ductility=ductility).design(q0=3.9)
    frame.beam(top_i="4d20", bottom_i="2d16+1d12", top_j="3d18", top_mid="2d14", bottom_mid="4d16", first_hoop=40)
    frame.assign("XA1.1", eccentricity=-0.1).forces("XA1.1", "G", N=50).forces("XA1.1", "EX", N=70, My=(60, -60))
    return pressed(frame, CA1_1=(900, 200), CA1_2=(400, 100), CB1_1=1500, CB1_2=(700, -50)).check()


BOTTOM_I = area(16, 2) + area(12)
D_BOTTOM_I = 500 - (area(16, 2) * 46 + area(12) * 44) / BOTTOM_I
RHO_PRIME_J = area(16, 3) / (300 * 453)
BOND = 500 * F_CTM / F_YD
CRAMPED = RHO_PRIME_J / (RHO_PRIME_J + EXTRA_RHO)
WORKED = [
    ("HM", "axial_ratio", "", 120e3 / (300 * 500 * F_CD), 0.1),
    ("H", "critical_length", "i", 750, 750),
    ("M", "critical_length", "j", 500, 750),
    ("HM", "rho_min", "i", 0.5 * F_CTM / 500, BOTTOM_I / (300 * D_BOTTOM_I)),
    ("L", "rho_min", "mid", 0.26 * F_CTM / 500, area(14, 2) / (300 * 455)),
    ("HM", "rho_max", "i", area(20, 4) / (300 * 452), BOTTOM_I / (300 * 452) + EXTRA_RHO),
    ("HML", "steel_max", "mid", area(16, 4), 0.04 * 300 * 500),
    ("H", "continuous_bars", "i", 2, 2),
    ("H", "continuous_bars", "j", 2, 3),
    ("H", "top_span", "mid", area(20), area(14, 2)),
    ("HM", "bottom_half", "i", area(20, 2), BOTTOM_I),
    ("HML", "bottom_support", "i", area(16), BOTTOM_I),
    ("H", "bar_through_joint", "j", 18, 6.25 * BOND * (1 + 0.8 * 650 / SQUASH) / (1 + 0.75 * CRAMPED)),
    ("M", "bar_through_joint", "j", 18, 7.5 * BOND * (1 + 0.8 * 650 / SQUASH) / (1 + 0.5 * CRAMPED)),
    ("H", "bar_anchored", "i", 20, 6.25 * BOND * (1 + 0.8 * 300 / SQUASH)),
    ("M", "bar_anchored", "i", 20, 7.5 * BOND * (1 + 0.8 * 300 / SQUASH)),
    ("HM", "hoop_diameter", "i", 6, 8),
    ("H", "hoop_spacing_critical", "i", 90, 6 * 12),
    ("M", "hoop_spacing_critical", "i", 90, 8 * 12),
    ("M", "hoop_spacing_critical", "j", 90, 500 / 4),
    ("HM", "first_hoop", "", 40, 50),
    ("HML", "hoop_spacing", "i", 90, 0.75 * 452),
    ("HML", "hoop_spacing", "mid", 150, 0.75 * 454),
    ("HML", "rho_w_min", "mid", 0.08 * math.sqrt(30) / 500, area(8, 2) / (150 * 300)),
    ("HM", "lap_spacing", "", 75, 300 / 4),
    ("H", "width_min", "", 200, 300),
    ("H", "aspect", "", 500 / 300, 3.5),
    ("H", "slenderness", "", 5500 / 300, 70 / (500 / 300) ** (1 / 3)),
    ("HM", "width_max", "i", 300, 1000),
    ("HM", "eccentricity", "j", 100, 500 / 4),
]


@pytest.mark.parametrize(
    ("letter", "rule", "location", "demand", "capacity"), [(c, *rest) for classes, *rest in WORKED for c in classes]
)
def test_worked_values(letter, rule, location, demand, capacity):
    assert sides(one(unequal(f"DC{letter}"), f"beam.{rule}", "XA1.1", location)) == close((demand, capacity))


@pytest.mark.parametrize(
    ("ductility", "cells", "limit"),
    [
        ("DCH", {"h": 1000, "top": "3d32", "bottom": "3d32", "hoops_end": "d10/90"}, 175),
        ("DCM", {"h": 1000, "top": "3d32", "bottom": "3d32", "hoops_end": "d10/90"}, 225),
        ("DCM", {"h": 1000, "top": "3d32", "bottom": "3d32", "hoops_end": "d6/90"}, 24 * 6),
        ("DCH", {"h": 1000, "top": "3d32", "bottom": "3d32", "hoops_end": "d6/90"}, 24 * 6),
        ("DCH", {"h": 360}, 90),
    ],
)
def test_each_term_of_the_critical_spacing_can_govern(ductility, cells, limit):
    results = building(ductility=ductility).beam(**cells).check()
    assert one(results, "beam.hoop_spacing_critical", "XA1.1", "i").capacity == close(limit)


def test_a_wide_shallow_beam():
    results = building().beam(b=700, h=280).column(b=400, h=600).check()
    assert sides(one(results, "beam.width_max", "XA1.1", "i")) == close((700, 400 + 280))
    assert one(results, "beam.eccentricity", "XA1.1", "i").capacity == close(100)
    assert one(results, "beam.lap_spacing").capacity == close(280 / 4)


def test_a_broad_beam_has_hoops_at_100_along_laps_and_no_more_than_twice_the_column_width():
    results = building().beam(b=700, h=600).column(b=300).check()
    assert one(results, "beam.lap_spacing").capacity == close(100)
    assert one(results, "beam.width_max", "XA1.1", "j").capacity == close(600)


def test_each_stretch_is_checked_against_its_own_bars():
    """M = -200 + 100 x from the nodes, so the faces are at -175 and 375, and the clear length is 5.5 m."""
    frame = building().beam(top_i="4d20", top_mid="2d12", bottom_mid="3d20", bottom_j="4d25")
    results = frame.forces("XA1.1", "G", My=(-200, 400)).forces("XA1.1", "EX").check()
    i, mid, j = (one(results, "beam.flexure", "XA1.1", place) for place in ("i", "mid", "j"))
    assert (*sides(i), i.note) == (close(175), near(beam_M_Rd(top=(4, 20))[0]), "hogging")
    assert (*sides(mid), mid.note) == (close(375 - 50), near(beam_M_Rd((2, 12), (3, 20))[1]), "sagging")
    assert sides(j) == near((375, beam_M_Rd(bottom=(4, 25))[1]))

    results = frame.forces("XA1.1", "G", My=(-600, 0)).check()
    assert sides(one(results, "beam.flexure", "XA1.1", "mid")) == near((575 - 550 / 4, beam_M_Rd((2, 12), (3, 20))[0]))


@pytest.mark.parametrize(
    ("beam", "location", "sides_with_slab", "b_eff"),
    [
        ("XA1.1", "i", 2, 500 + 4 * 150),
        ("XA1.1", "j", 2, 500 + 8 * 150),
        ("XA1.1", "j", 1, 500 + 4 * 150),
        ("XA1.1", "mid", 2, 500 + 4 * 150),
        ("XA1.1", "j", 0, 300),
    ],
)
def test_the_slab_adds_a_flange_and_its_steel(beam, location, sides_with_slab, b_eff):
    frame = building(x=(0, 6, 12), y=(0, 5)).beam(**SLAB, slab_sides=sides_with_slab)
    hogging, sagging = beam_M_Rd(b_eff=b_eff, h_f=150, slab_steel=0.4 * (b_eff - 300))
    for moment, resistance in ((-100, hogging), (100, sagging)):
        results = frame.forces(beam, "G", My=moment).forces(beam, "EX").forces(beam, "EY").check()
        assert one(results, "beam.flexure", beam, location).capacity == near(resistance)


@pytest.mark.parametrize(("depth", "b_eff"), [(375, 500 + 4 * 150), (370, 500)])
def test_a_transverse_beam_widens_the_flange_if_it_is_three_quarters_as_deep(depth, b_eff):
    frame = building(y=(0, 5)).beam(**SLAB).beam("T", h=depth).assign("YA1.1", "YB1.1", section="T")
    required = one(frame.check(), "beam.bottom_half", "XA1.1", "i").demand
    assert required == close((area(16, 3) + 0.4 * (b_eff - 300)) / 2)


def test_rho_max_counts_slab_steel_in_hogging_and_the_flange_in_sagging():
    top = area(16, 3) + 0.4 * 200
    hogging = one(building().beam(**SLAB).check(), "beam.rho_max", "XA1.1", "i")
    assert sides(hogging) == close((top / (300 * D_BEAM), area(16, 3) / (300 * D_BEAM) + EXTRA_RHO))
    sagging = one(building().beam(**SLAB, bottom="4d28").check(), "beam.rho_max", "XA1.1", "i")
    assert sides(sagging) == close((area(28, 4) / (500 * 448), top / (500 * 448) + EXTRA_RHO))


def test_class_b_steel_and_a_short_period_raise_the_ductility_demand():
    frame = building(y=(0, 5)).design(q0={"x": 3.9, "y": 3.0}, T1={"x": 0.6, "y": 0.25}).beam(steel="B500B")
    results, rho = frame.check(), area(16, 3) / (300 * D_BEAM)
    for beam, mu_phi in (("XA1.1", 1.5 * 6.8), ("YA1.1", 1.5 * (1 + 2 * 2 * 0.5 / 0.25))):
        assert one(results, "beam.rho_max", beam, "i").capacity == close(rho + EXTRA_RHO * MU_PHI / mu_phi)


@pytest.mark.parametrize("q0", [{"x": 3.9, "y": 2.0}, {"x": 2.0, "y": 3.9}])
def test_a_skew_beam_takes_the_larger_ductility_demand(q0):
    results = building(y=(0, 3)).design(q0=q0).member("skew", "A1.1", "B2.1", "B").check()
    assert one(results, "beam.rho_max", "skew", "i").capacity == close(area(16, 3) / (300 * D_BEAM) + EXTRA_RHO)


def test_a_large_hogging_moment_needs_compression_steel_besides_half_the_top_steel():
    x = 0.0035 / (0.0035 + EPS_YD) * D_BEAM
    M_lim = 17 / 21 * F_CD * 300 * x * (D_BEAM - 99 / 238 * x)
    results = building().forces("XA1.1", "G", My=-600).forces("XA1.1", "EX").check()
    required = area(16, 3) / 2 + (600e6 - M_lim) / (F_YD * (D_BEAM - 46))
    assert one(results, "beam.bottom_half", "XA1.1", "j").demand == close(required)


def test_rho_min_spares_a_face_that_is_never_in_tension_except_at_ductile_ends():
    frame = building().beam(top="2d8").forces("XA1.1", "G", My=50).forces("XA1.1", "EX")
    assert list(rows(frame.check(), "beam.rho_min").status) == ["fail", "pass", "fail"]
    assert list(rows(frame.design(ductility_class="DCL").check(), "beam.rho_min").status) == ["pass"] * 3


def test_a_beam_with_no_bars_fails():
    results = building().beam(top="0", bottom="0").check()
    assert list(rows(results, "beam.flexure").utilisation) == [math.inf] * 3


@pytest.mark.parametrize("anchorage", ["stub", "plate", "bend"])
def test_an_anchorage_exempts_large_bars_at_exterior_joints_only(anchorage):
    results = building(x=(0, 6, 12)).beam(top="3d32", anchorage=anchorage).check()
    exterior = one(results, "beam.bar_anchored", "XA1.1")
    assert (exterior.location, exterior.status, exterior.exemption) == ("i", "exempt", anchorage)
    assert one(results, "beam.bar_through_joint", "XA1.1", "j").status == "fail"


def test_tension_in_the_column_shrinks_the_bar_that_the_joint_can_anchor():
    results = pressed(building(), CA1_1=(100, 600)).check()
    assert one(results, "beam.bar_anchored", "XA1.1", "i").capacity == close(7.5 * BOND * (1 - 0.8 * 500 / SQUASH))


def test_details_left_to_the_drawings_state_their_limits():
    frame = building().beam(end_length=None, first_hoop=None, lap_spacing=None)
    results = frame.column(end_length=None, hoops_joint=None, lap_spacing=None).check()
    left = results.checks[results.checks.status == "to_detail"]
    limits = {check: set(own.demand.fillna(own.capacity)) for check, own in left.groupby("check")}
    assert limits == {
        "beam.critical_length": {500},
        "beam.first_hoop": {50},
        "beam.lap_spacing": {75},
        "column.critical_length": {500},
        "column.lap_spacing": {100},
        "joint.hoop_diameter": {6},
        "joint.hoop_spacing": {160},
    }
    assert left.utilisation.isna().all()
    assert results.verdict == "pass"


def carrying(share, **cells):
    """A 400 x 400 column stands on the first-floor beam, which is 8 m long."""
    frame = building(x=(0, 8), z=(0, 3, 6)).beam(**cells).column("P", b=400, h=400)
    frame.split("XA1.1", share, "foot", "XA1.1b").split("XA1.2", share, "head", "XA1.2b")
    return frame.member("planted", "foot", "head", "P")


@pytest.mark.parametrize(
    ("share", "cells", "lengths", "status"),
    [
        (0.5, {}, (3750, 750), "fail"),
        (0.5, {"hoops_mid": "d8/125"}, (1000, 7500), "pass"),
        (0.5, {"hoops_mid": "d5/100"}, (3750, 750), "fail"),
        (0.5, {"end_length": 3750}, (3750, 3750), "pass"),
        (0.25, {"end_length": 2950}, (1750 + 200 + 1000, 2950), "pass"),
        (0.75, {"end_length": 2900}, (1750 + 200 + 1000, 2900), "fail"),
    ],
)
def test_close_hoops_must_cover_2h_on_each_side_of_a_carried_column(share, cells, lengths, status):
    row = one(carrying(share, **cells).check(), "beam.critical_length", "XA1.1", "mid")
    assert (sides(row), row.status) == (close(lengths), status)


def test_the_2h_zone_also_holds_where_the_beam_ends_under_the_column():
    results = building(y=(0, 5), z=(0, 3, 6)).remove("CA1.1").check()
    assert sides(one(results, "beam.critical_length", "XA1.1", "i")) == (1000, 750)
    assert sides(one(results, "beam.critical_length", "XA1.1", "j")) == (500, 750)


def test_moments_of_the_wrong_sign_pass_nowhere():
    def hogging_positive(tables):
        forces = tables["forces"]
        forces.loc[forces.member == "XA1.1", "My"] *= -1

    results = building(x=(0, 6, 12, 18)).edit(hogging_positive).check()
    for check in ("beam.flexure", "beam.shear_hoops"):
        assert set(rows(results, check, "XA1.1").status) == {"not_checked"}
        assert set(rows(results, check, "XB1.1").status) == {"pass"}
    assert set(rows(results, "beam.bottom_half", "XA1.1").status) == {"not_checked"}
    # At the ends both faces are checked, whichever is in tension.
    assert list(rows(results, "beam.rho_min", "XA1.1").status) == ["pass", "not_checked", "pass"]

"""Bending, shear and detailing of columns, against worked calculations."""

import math
from functools import cache

import pytest

from tests.builder import ROUND, building, one, rows
from tests.checks.worked import (
    F_CD,
    F_YD,
    SQUASH,
    area,
    beam_M_Rd,
    close,
    column_M_Rd,
    near,
    pressed,
    round_M_Rd,
    sides,
    truss,
)


@cache
def oblong(ductility):
    """350 x 600 in a third storey 4.5 m clear: d25 corners, d16 between, and a tie missing on each long face."""
    frame = building(z=(0, 3, 6, 11), ductility=ductility).set(materials={"hoop_steel": "B400C"})
    frame.column(b=350, h=600, bar=16, corner_bar=25, bars_b=3, bars_h=5, legs_b=4, legs_h=3, hoops_mid="d8/200")
    return pressed(frame, CA1_3=(2000, -300)).check()


A_S = area(25, 4) + area(16, 8)
WORKED = [
    ("HM", "axial_ratio", "", 2300e3 / (350 * 600 * F_CD), None),
    ("H", "axial_ratio", "", None, 0.55),
    ("M", "axial_ratio", "", None, 0.65),
    ("H", "size_min", "", 250, 350),
    ("H", "critical_length", "", 1.5 * 600, 1150),
    ("M", "critical_length", "", 4500 / 6, 1150),
    ("L", "critical_length", "", 600, 1150),
    ("HM", "rho_min", "", 0.01, A_S / (350 * 600)),
    ("L", "rho_min", "", 0.1 * 2300e3 / (F_YD * 350 * 600), A_S / (350 * 600)),
    ("HML", "rho_max", "", A_S / (350 * 600), 0.04),
    ("HML", "bar_diameter", "", 8, 16),
    ("HM", "bars_per_side", "", 3, 3),
    ("L", "bars_per_side", "", 2, 3),
    ("H", "restrained_spacing", "", (600 - 80 - 25) / 2, 150),
    ("M", "restrained_spacing", "", (600 - 80 - 25) / 2, 200),
    ("HML", "unrestrained_distance", "", (600 - 80 - 25) / 4, 150),
    ("HML", "hoop_diameter", "mid", 25 / 4, 8),
    ("H", "hoop_diameter_critical", "top", 0.4 * 25 * math.sqrt(500 / 400), 10),
    ("HML", "hoop_spacing", "mid", 200, 20 * 16),
    ("H", "hoop_spacing_critical", "top", 100, (350 - 60 - 20) / 3),
    ("M", "hoop_spacing_critical", "top", 100, 8 * 16),
    ("L", "hoop_spacing_critical", "bottom", 100, 12 * 16),
    ("HM", "lap_spacing", "", 100, 350 / 4),
    ("L", "lap_spacing", "", 100, 12 * 16),
]


@pytest.mark.parametrize(
    ("letter", "rule", "location", "demand", "capacity"), [(c, *rest) for classes, *rest in WORKED for c in classes]
)
def test_worked_values(letter, rule, location, demand, capacity):
    row = one(oblong(f"DC{letter}"), f"column.{rule}", "CA1.3", location)
    assert demand is None or row.demand == close(demand)
    assert capacity is None or row.capacity == close(capacity)


@pytest.mark.parametrize(
    ("ductility", "side", "bar", "critical", "mid", "lap", "l_cr"),
    [
        ("DCH", 700, 16, 96, 320, 100, 1.5 * 1050),
        ("DCH", 700, 28, 125, 400, 100, 1.5 * 1050),
        ("DCH", 300, 28, 220 / 3, 300, 75, 1.5 * 600),
        ("DCM", 700, 28, 175, 400, 100, 700),
        ("DCM", 300, 28, 230 / 2, 300, 75, 450),
        ("DCM", 700, 8, 64, 160, 100, 700),
        ("DCL", 700, 28, 240, 400, 240, 700),
        ("DCL", 300, 28, 180, 300, 180, 300),
        ("DCL", 300, 14, 168, 280, None, 300),
    ],
)
def test_each_term_of_the_limits_can_govern(ductility, side, bar, critical, mid, lap, l_cr):
    results = building(z=(0, 2.8), ductility=ductility).column(b=side, h=side, bar=bar).check()
    assert one(results, "column.hoop_spacing_critical", "CA1.1", "top").capacity == close(critical)
    assert one(results, "column.hoop_spacing", "CA1.1").capacity == close(mid)
    assert list(rows(results, "column.lap_spacing", "CA1.1").capacity) == ([lap] if lap else [])
    assert one(results, "column.critical_length", "CA1.1").demand == close(l_cr)


def test_the_two_lowest_storeys_of_dch_have_longer_critical_regions():
    results = building(z=(0, 3, 6, 9), ductility="DCH").check()
    assert [one(results, "column.critical_length", f"CA1.{k}").demand for k in (1, 2, 3)] == [1125, 1125, 750]


def test_on_stepped_ground_the_two_lowest_storeys_count_from_each_footing():
    frame = building(x=(0, 6, 12), z=(0, 3, 6, 9, 12, 15), ductility="DCH").remove("C1.0", "C1.1", "XB1.2")
    results = frame.node("C1.2", 12, 0, 6, support=True).check()
    assert [one(results, "column.critical_length", f"CC1.{k}").demand for k in (3, 4, 5)] == [1125, 1125, 750]
    assert one(results, "column.omega_min", "CC1.3", "bottom").demand == 0.12


def bent(frame, N, My, Mz=0.0):
    return frame.forces("CA1.1", "G", N=N, My=My, Mz=Mz).forces("CA1.1", "EX").forces("CA1.1", "EY")


@pytest.mark.parametrize("N", [-800, 0, 1500, 5800])
def test_uniaxial_bending_from_tension_to_a_wholly_compressed_section(N):
    results = (
        pressed(building(x=(0, 6, 12)), CB1_1=3000).forces("CA1.1", "G", N=N, My=-80).forces("CA1.1", "EX").check()
    )
    assert sides(one(results, "column.flexure", "CA1.1", "top")) == near((80, column_M_Rd(N)))


@pytest.mark.parametrize("angle", [0, 90, 33])
def test_biaxial_resistance_lies_along_the_moment(angle):
    frame = building(y=(0, 5)).column(b=300, h=600).assign("CA1.1", angle=angle)
    results = bent(frame, 900, -100 * math.sqrt(3), 100).check()
    assert sides(one(results, "column.flexure", "CA1.1", "bottom")) == near(
        (200, column_M_Rd(900, 300, 600, degrees=30))
    )


def test_the_uniaxial_setting_checks_each_axis_against_seven_tenths():
    results = bent(building(y=(0, 5)).column(b=300, h=600).design(biaxial="uniaxial"), 900, 150, -70).check()
    assert sides(one(results, "column.flexure", "CA1.1", "top", "x")) == near((150, 0.7 * column_M_Rd(900, 300, 600)))
    assert sides(one(results, "column.flexure", "CA1.1", "top", "y")) == near((70, 0.7 * column_M_Rd(900, 600, 300)))


def test_the_governing_combination_is_the_most_utilised_and_not_the_most_bent():
    frame = pressed(building(), CB1_1=500).forces("CA1.1", "G", N=600, My=10).forces("CA1.1", "EX", N=900, My=200)
    row = one(frame.check(), "column.flexure", "CA1.1", "bottom")
    assert (*sides(row), row.combination) == (close(190), near(column_M_Rd(-300)), "G-EX")


@pytest.mark.parametrize("N", [1.001 * (SQUASH + area(20, 12) * 0.4), -1.001 * area(20, 12) * F_YD / 1e3])
def test_an_axial_force_that_cannot_be_carried_fails_even_with_no_moment(N):
    frame = pressed(building(x=(0, 6, 12), ductility="DCL"), CB1_1=3000)
    results = frame.forces("CA1.1", "G", N=N).forces("CA1.1", "EX").check()
    row = one(results, "column.flexure", "CA1.1", "top")
    assert (*sides(row), row.utilisation, row.status) == (0, 0, math.inf, "fail")
    assert "axial force" in row.note


def test_a_load_between_the_faces_is_checked_where_it_bends_the_column_most():
    frame = building().split("CA1.1", 0.4, "corbel", "CA1.1b").forces("CA1.1", "EX").forces("CA1.1b", "EX")
    results = frame.forces("CA1.1", "G", N=300, My=(0, -60)).forces("CA1.1b", "G", N=100, My=(90, 0)).check()
    assert sides(one(results, "column.flexure", "CA1.1", "mid")) == near((90, column_M_Rd(100)))


@pytest.mark.parametrize(("ductility", "gamma_Rd"), [("DCH", 1.3), ("DCM", 1.1)])
def test_capacity_shear_with_beams_that_yield_first(ductility, gamma_Rd):
    """The base yields in full. Each joint shares its beam's moment among the columns by their resistances."""
    frame = building(z=(0, 3, 6), ductility=ductility).beam(top_i="4d20")
    results = pressed(frame, CA1_1=(900, 200), CA1_2=(400, 100)).check()
    lower, upper, beam = column_M_Rd(1100), column_M_Rd(500), beam_M_Rd(top=(4, 20))[0]
    ground = gamma_Rd * (lower + beam * lower / (lower + upper)) / 2.75
    first = gamma_Rd * (beam * upper / (lower + upper) + beam) / 2.5
    assert list(rows(results, "column.shear_hoops", "CA1.1").demand) == near([ground] * 3)
    assert list(rows(results, "column.shear_strut", "CA1.2").demand) == near([first] * 3)


@pytest.mark.parametrize("turned", [(), ("CA1.2",), ("CA1.1", "CA1.3")])
def test_both_ends_take_the_same_sway(turned):
    """The lower beam is strong in hogging and the upper one in sagging, which no sway asks of both."""
    frame = building(z=(0, 3, 6, 9)).beam("hog", top="4d20").beam("sag", bottom="4d20").assign(*turned, angle=180)
    frame.assign("XA1.1", section="hog").assign("XA1.2", section="sag")
    results = pressed(frame, CA1_1=500, CA1_2=500, CA1_3=500).check()
    expected = 1.1 * sum(beam_M_Rd(top=(4, 20))) / 2 / 2.5
    assert one(results, "column.shear_hoops", "CA1.2", "mid").demand == near(expected)


def with_beams_along_x_only(degrees=0.0):
    frame = building(y=(0, 5), ductility="DCH").remove("YA1.1", "YB1.1").assign("CA1.1", angle=degrees)
    return pressed(frame, CA1_1=500).check()


@pytest.mark.parametrize("degrees", [0, 3, 15])
def test_a_plane_that_no_beam_restrains_takes_the_columns_full_moments(degrees):
    results = with_beams_along_x_only(degrees)
    assert one(results, "column.shear_hoops", "CA1.1", "mid", "y").demand == near(1.3 * 2 * column_M_Rd(500) / 2.75)
    limited = 1.3 * (column_M_Rd(500) + beam_M_Rd()[0] * math.cos(math.radians(degrees))) / 2.75
    assert one(results, "column.shear_hoops", "CA1.1", "mid", "x").demand == near(limited)


def test_secondary_beams_limit_nothing():
    results = pressed(building().assign("XA1.1", role="secondary"), CA1_1=500).check()
    assert one(results, "column.shear_hoops", "CA1.1", "mid").demand == near(1.1 * 2 * column_M_Rd(500) / 2.75)


def test_shear_resistance_per_plane_counts_the_legs_that_lie_in_it():
    frame = building(y=(0, 5), ductility="DCL").column(b=300, h=600, legs_b=4, legs_h=2).assign("CA1.1", angle=90)
    results = bent(frame, 500, (-90, 90), (60, -60)).check()
    for plane, shear, legs, b_w, d in (("y", 60, 2, 300, 550), ("x", 40, 4, 600, 250)):
        for place, s in (("bottom", 100), ("mid", 150)):
            hoops, strut = (one(results, f"column.shear_{part}", "CA1.1", place, plane) for part in ("hoops", "strut"))
            assert (hoops.demand, hoops.capacity, strut.capacity) == close((shear, *truss(area(10, legs), s, b_w, d)))


@pytest.mark.parametrize(("ductility", "least"), [("DCH", 6), ("DCM", 6), ("DCL", 4)])
def test_a_circular_column(ductility, least):
    frame = building(ductility=ductility).column(**ROUND | {"bars": 8})
    results = pressed(frame, CA1_1=(1000, 200)).check()
    A_c, cage = area(550), 550 - 80 - 20
    assert one(results, "column.rho_max", "CA1.1").demand == close(area(20, 8) / A_c)
    assert sides(one(results, "column.bars_per_side", "CA1.1")) == (least, 8)
    turns = [k / 16 for k in range(9)]
    weakest = min(round_M_Rd(800, bars=8, turn=turn) for turn in turns)
    assert one(results, "column.flexure", "CA1.1", "bottom").capacity == near(weakest)
    hoops, strut = (one(results, f"column.shear_{part}", "CA1.1", "mid") for part in ("hoops", "strut"))
    assert (hoops.capacity, strut.capacity) == close(truss(math.pi / 2 * area(10), 150, 550, 275 + cage / math.pi))
    assert any("d = D/2" in line for line in results.assumptions)
    if ductility == "DCM":
        strongest = max(round_M_Rd(1200, bars=8, turn=turn) for turn in turns)
        assert hoops.demand == near(1.1 * (strongest + beam_M_Rd()[0]) / 2.75)
        assert one(results, "column.axial_ratio", "CA1.1").demand == close(1200e3 / (A_c * F_CD))
        assert one(results, "column.restrained_spacing", "CA1.1").demand == close(math.pi * cage / 8)


def slender(moments, **design):
    """240 deep and 4.75 m clear, of which a tenth is 475 and a twentieth 237.5."""
    frame = pressed(building(z=(0, 5)).column(b=300, h=240, bar=16), CB1_1=100).design(**design)
    return frame.forces("CA1.1", "EX", My=moments, Vz=(moments[1] - moments[0]) / 5)


@pytest.mark.parametrize(
    ("moments", "h_v", "status"),
    [((-47.5, 52.5), 2375, "pass"), ((-60, 40), 3000, "fail"), ((-20, 80), 3750, "fail"), ((-60, -10), 4750, "fail")],
)
def test_size_for_theta_runs_from_the_inflection_point_to_the_farther_face(moments, h_v, status):
    row = one(slender(moments, theta=0.11).check(), "column.size_theta", "CA1.1")
    assert (*sides(row), row.status) == (close(h_v / 10), 240, status)


def test_size_for_theta_does_not_bind_at_a_theta_of_a_tenth():
    assert rows(slender((-60, 40), theta=0.1).check(), "column.size_theta").empty


@pytest.mark.parametrize(("moments", "status"), [((-47.5, 52.5), "pass"), ((-60, 40), "not_checked")])
def test_with_theta_unknown_only_a_size_that_suffices_anyway_passes(moments, status):
    results = slender(moments).edit(lambda tables: tables.pop("displacements")).check()
    assert one(results, "column.size_theta", "CA1.1").status == status


@pytest.mark.parametrize(("h", "status"), [(480, "pass"), (300, "not_checked"), (230, "fail")])
def test_without_signs_the_inflection_point_may_lie_anywhere(h, status):
    results = slender((-47.5, 52.5), theta=0.11).column(h=h).set(loads={"spectral": True}).check()
    assert one(results, "column.size_theta", "CA1.1").status == status


def test_size_for_theta_binds_only_the_side_along_the_sensitive_direction():
    results = building(y=(0, 5)).design(theta={"x": 0.05, "y": 0.15}).column(b=400, h=600).check()
    row = one(results, "column.size_theta", "CA1.1")
    assert (row.plane, row.capacity) == ("y", 400)

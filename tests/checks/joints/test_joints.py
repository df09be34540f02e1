"""Hoops, confinement and shear of joints, against worked calculations."""

import math

import pytest

from tests.builder import ROUND, building, one, rows
from tests.checks.worked import EPS_YD, F_CD, F_CTD, F_YD, NU, SQUASH, area, close, pressed, sides

TOP, BOTTOM = area(20, 4), area(16, 3)
H_JW = 500 - 48 - 46


def frame_with(above=(600, 100), below=1200, shear=(5, 40), joint="B1"):
    """Two bays, with 4d20 on top at end j. The column above carries a gravity and a seismic shear."""
    frame = building(x=(0, 6, 12), z=(0, 3, 6), ductility="DCH").beam(top_j="4d20")
    pressed(frame, **{f"C{joint}_1": below, "CA1_1": 3000})
    frame.forces(f"C{joint}.2", "G", N=above[0], My=(0, 3 * shear[0]))
    return frame.forces(f"C{joint}.2", "EX", N=above[1], My=(-1.5 * shear[1], 1.5 * shear[1]))


def strut(nu_d, b_j=500, h_jc=400):
    return NU * F_CD * math.sqrt(1 - nu_d / NU) * b_j * h_jc / 1e3


def against_cracking(V_jhd, nu_d, b_j=500, h_jc=400):
    return ((V_jhd / (b_j * h_jc)) ** 2 / (F_CTD + nu_d * F_CD) - F_CTD) * b_j * H_JW / F_YD


def test_an_interior_joint():
    results = frame_with().check()
    V_jhd = 1.2 * (TOP + BOTTOM) * F_YD - 35e3
    assert sides(one(results, "joint.shear_strut", "B1.1")) == close((V_jhd / 1e3, strut(700 / SQUASH)))
    needed = min(against_cracking(V_jhd, 0.1), 1.2 * (TOP + BOTTOM) * (1 - 0.8 * 0.1))
    assert needed == 1.2 * (TOP + BOTTOM) * (1 - 0.8 * 0.1)
    assert sides(one(results, "joint.shear_hoops", "B1.1")) == close((needed, 4 * area(10, 4)))
    assert sides(one(results, "joint.vertical_bars", "B1.1")) == close((2 / 3 * needed * 400 / H_JW, area(20, 4)))


def test_a_well_compressed_joint_needs_only_the_hoops_against_cracking():
    needed = against_cracking(1.2 * (TOP + BOTTOM) * F_YD - 35e3, 0.3)
    assert 0 < needed < 1.2 * (TOP + BOTTOM) * (1 - 0.8 * 0.3)
    assert one(frame_with(above=(1600, 100)).check(), "joint.shear_hoops", "B1.1").demand == close(needed)


def test_an_exterior_joint_has_a_weaker_strut_and_hoops_for_the_bottom_steel():
    results = frame_with(above=(100, 100), below=(1200, 200), joint="C1").check()
    V_jhd = 1.2 * TOP * F_YD - 35e3
    assert sides(one(results, "joint.shear_strut", "C1.1")) == close((V_jhd / 1e3, 0.8 * strut(200 / SQUASH)))
    needed = 1.2 * BOTTOM * (1 - 0.8 * 1000 / SQUASH)
    assert needed < against_cracking(V_jhd, 0)
    assert one(results, "joint.shear_hoops", "C1.1").demand == close(needed)


def test_tension_in_the_column_does_not_turn_the_requirement_negative():
    nu_d = -500 / SQUASH
    assert F_CTD + nu_d * F_CD < 0
    row = one(frame_with(above=(200, 700)).check(), "joint.shear_hoops", "B1.1")
    assert (row.demand, row.status) == (close(1.2 * (TOP + BOTTOM) * (1 - 0.8 * nu_d)), "fail")


@pytest.mark.parametrize("N", [NU * SQUASH + 1e-6, 3000])
def test_the_strut_has_nothing_left_once_nu_d_reaches_eta(N):
    row = one(frame_with(above=(N, 0)).check(), "joint.shear_strut", "B1.1")
    assert (row.capacity, row.utilisation, row.status) == (0, math.inf, "fail")


def test_a_roof_joint_has_no_column_above_to_load_or_relieve_it():
    results = frame_with().check()
    assert sides(one(results, "joint.shear_strut", "B1.2")) == close((1.2 * (TOP + BOTTOM) * F_YD / 1e3, strut(0)))


def test_a_column_shear_that_never_reverses_relieves_nothing():
    row = one(frame_with(shear=(50, 40)).check(), "joint.shear_strut", "B1.1")
    assert row.demand == close(1.2 * (TOP + BOTTOM) * F_YD / 1e3)


def test_slab_steel_adds_to_the_joints_shear():
    row = one(frame_with().beam(slab_h=150, slab_steel=400).check(), "joint.shear_strut", "B1.2")
    assert row.demand == close(1.2 * (TOP + 0.4 * (500 + 600 - 300) + BOTTOM) * F_YD / 1e3)


@pytest.mark.parametrize(("b_c", "b_w", "b_j"), [(700, 300, 550), (400, 500, 500), (300, 600, 550)])
def test_the_joints_width(b_c, b_w, b_j):
    results = frame_with().column(b=b_c).beam(b=b_w).check()
    assert one(results, "joint.shear_strut", "B1.2").capacity == close(strut(0, b_j))


def test_each_plane_has_its_own_legs_and_side_bars():
    frame = building(y=(0, 5), ductility="DCH").column(b=400, h=600, bars_b=3, bars_h=5, legs_b=5, legs_h=3)
    results = frame.check()
    for plane, legs, side_bars, b_j, h_jc in (("x", 3, 6, 400, 500), ("y", 5, 2, 500, 300)):
        assert one(results, "joint.shear_hoops", "A1.1", plane=plane).capacity == close(4 * area(10, legs))
        assert one(results, "joint.vertical_bars", "A1.1", plane=plane).capacity == close(area(20, side_bars))
        assert one(results, "joint.shear_strut", "A1.1", plane=plane).capacity == close(0.8 * strut(0, b_j, h_jc))


@pytest.mark.parametrize(("spacing", "sets"), [(102, 4), (103, 3), (136, 3), (410, 0)])
def test_only_whole_sets_of_hoops_count(spacing, sets):
    results = building(ductility="DCH").column(hoops_joint=f"d10/{spacing}").check()
    assert one(results, "joint.shear_hoops", "A1.1").capacity == close(sets * area(10, 4))


def test_a_round_joint_is_taken_as_the_square_of_equal_area():
    results = building(ductility="DCH").column(**ROUND).check()
    side = math.sqrt(area(550))
    row = one(results, "joint.shear_strut", "A1.1")
    assert row.capacity == close(0.8 * strut(0, side, 450 * side / 550))
    assert "square of equal area" in row.note
    assert one(results, "joint.shear_hoops", "A1.1").capacity == close(4 * math.pi / 2 * area(10))


def test_on_a_column_turned_by_45_degrees_an_edge_joint_is_exterior_in_both_planes():
    frame = building(x=(0, 6, 12), y=(0, 5), ductility="DCH").assign("CB1.1", angle=45)
    assert list(rows(frame.check(), "joint.shear_strut", "B1.1").capacity) == close([0.8 * strut(0)] * 2)


def crossing(ductility, b_w, **cells):
    frame = building(x=(0, 6, 12), y=(0, 5, 10), ductility=ductility).beam(b=375).beam("last", b=b_w).column(**cells)
    return pressed(frame.assign("YB2.1", section="last"), CB2_1=2000).check()


@pytest.mark.parametrize(
    ("ductility", "bar", "b_w", "limit"),
    [("DCH", 12, 375, 144), ("DCH", 20, 375, 150), ("DCH", 20, 370, 120), ("DCM", 16, 375, 150), ("DCM", 20, 375, 160)],
)
def test_wide_beams_on_four_faces_relax_the_spacing(ductility, bar, b_w, limit):
    results = crossing(ductility, b_w, bar=bar)
    assert sides(one(results, "joint.hoop_spacing", "B2.1")) == close((100, limit))
    assert one(results, "joint.hoop_spacing", "B1.1").capacity == close(bar * (6 if ductility == "DCH" else 8))


@pytest.mark.parametrize(("b_w", "spacing", "counted"), [(375, 150, 75), (375, 155, 155), (370, 150, 150)])
def test_the_joint_is_confined_like_the_top_of_the_column_below(b_w, spacing, counted):
    results = crossing("DCH", b_w, hoops_joint=f"d8/{spacing}")
    omega = area(8) * 8 / (432 * counted) * F_YD / F_CD
    alpha = (1 - 12 * (400 / 3) ** 2 / (6 * 432**2)) * (1 - counted / 864) ** 2
    required = 30 * 4.2 * 2000 / SQUASH * EPS_YD * 500 / 432 - 0.035
    assert sides(one(results, "joint.omega_min", "B2.1")) == close((0.08, omega))
    assert sides(one(results, "joint.confinement", "B2.1", plane="y")) == close((required, alpha * omega))


@pytest.mark.parametrize(("ductility", "least"), [("DCH", 0.4 * 28), ("DCM", 28 / 4)])
def test_the_joints_hoops_follow_the_column_below(ductility, least):
    frame = building(z=(0, 3, 6), ductility=ductility).column("heavy", bar=28, hoops_joint="d6/70")
    results = frame.assign("CA1.1", section="heavy").check()
    assert sides(one(results, "joint.hoop_diameter", "A1.1")) == close((least, 6))


def test_without_joint_hoops_the_requirements_are_stated_and_the_concrete_is_still_checked():
    results = frame_with().column(hoops_joint=None).check()
    statuses = results.checks.query("id == 'B1.1'").set_index("check").status
    assert set(statuses[statuses != "to_detail"].index) == {
        "joint.strong_column",
        "joint.shear_strut",
        "joint.vertical_bars",
    }
    assert one(results, "joint.shear_hoops", "B1.1").demand == close(1.2 * (TOP + BOTTOM) * 0.92)


def test_a_joint_is_listed_under_the_section_that_gives_its_hoops():
    frame = building(z=(0, 3, 6)).column("post").assign("CA1.1", section="post", role="secondary")
    row = one(frame.column(hoops_joint="d10/300").check(), "joint.hoop_spacing", "A1.1")
    assert (row.status, row.section) == ("fail", "C")

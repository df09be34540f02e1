"""Capacity-design shear of beams, their resistance, and shear reversal, against worked calculations."""

import math

import pytest

from tests.builder import building, one, rows
from tests.checks.worked import (
    D_BEAM,
    F_CTD,
    F_YD,
    SWAY,
    V_MAX,
    area,
    beam_M_Rd,
    close,
    column_M_Rd,
    coupling,
    near,
    pressed,
    sides,
    truss,
)

HOG_I, SAG_I = beam_M_Rd(top=(4, 20))
HOG_J, SAG_J = beam_M_Rd(top=(3, 18), bottom=(4, 16))
V_0 = 20 * 5.5 / 2


def unequal(ductility, **layout):
    return building(ductility=ductility, **layout).beam(top_i="4d20", top_j="3d18", bottom_j="4d16")


def demands(results, beam="XA1.1"):
    return list(rows(results, "beam.shear_strut", beam).demand)


@pytest.mark.parametrize(("ductility", "gamma_Rd"), [("DCH", 1.2), ("DCM", 1.0)])
def test_each_end_takes_the_sway_in_which_it_hogs(ductility, gamma_Rd):
    at_i, at_j = (V_0 + gamma_Rd * sum(pair) / 5.5 for pair in ((HOG_I, SAG_J), (SAG_I, HOG_J)))
    assert demands(unequal(ductility).check()) == near([at_i, at_i - 20 * 0.75, at_j])


def test_unequal_gravity_moments_do_not_enter_the_capacity_shear():
    at_i, at_j = V_0 + (HOG_I + SAG_J) / 5.5, V_0 + (SAG_I + HOG_J) / 5.5
    frame = unequal("DCM").forces("XA1.1", "G", My=(-20, -80), Vz=(50, -70)).forces("XA1.1", "EX")
    assert demands(frame.check()) == near([at_i, at_i - 15, at_j])


def test_without_end_length_the_mid_hoops_start_at_the_critical_length():
    at_i = V_0 + (HOG_I + SAG_J) / 5.5
    assert demands(unequal("DCM").beam(end_length=None).check())[1] == near(at_i - 20 * 0.5)


def test_mid_hoops_are_checked_even_where_the_end_zones_meet():
    assert demands(unequal("DCM").beam(end_length=4000).check())[1] == near((HOG_I + SAG_J) / 5.5)


@pytest.mark.parametrize("ductility", ["DCL", "DCM"])
def test_the_analysis_governs_where_it_is_larger(ductility):
    frame = unequal(ductility).forces("XA1.1", "G", My=-60, Vz=(60, -60)).forces("XA1.1", "EX", My=(600, -600))
    results = frame.check()
    assert demands(results) == close([255, 240, 255])
    assert list(rows(results, "beam.shear_hoops").combination[::2]) == ["G-EX", "G+EX"]


def test_weak_columns_limit_the_end_moments_by_joint_and_sway():
    """At the interior joint, the sway towards j hogs end j and sags the next beam's end i."""
    frame = unequal("DCM", x=(0, 6, 12)).column(b=300, h=300, bar=16, bars_b=3, bars_h=3, legs_b=3, legs_h=3)
    results = pressed(frame, CA1_1=(200, 50), CB1_1=(300, 20)).forces("XA1.1", "EX").check()
    outer, inner = (column_M_Rd(N, 300, 300, 16, 3) for N in (250, 320))
    assert outer < SAG_I
    towards_i = outer + SAG_J * inner / (SAG_J + HOG_I)
    towards_j = outer + HOG_J * inner / (HOG_J + SAG_I)
    assert demands(results)[::2] == near([57 + towards_i / 5.7, 57 + towards_j / 5.7])


def test_the_columns_count_at_their_peak_even_inside_the_range_of_N():
    frame = building().beam(top="4d25", bottom="4d25").column(b=300, h=300, bar=16, bars_b=3, bars_h=3)
    results = pressed(frame, CA1_1=(700, 600), CB1_1=(700, 600)).check()
    peak = max(column_M_Rd(N, 300, 300, 16, 3) for N in range(560, 800, 5))
    assert peak > 1.1 * max(column_M_Rd(N, 300, 300, 16, 3) for N in (100, 1300))
    assert demands(results)[0] == near(57 + 2 * peak / 5.7)


def test_a_skew_beam_is_limited_by_the_columns_in_its_own_plane():
    """The beam runs at 30 degrees to the depth of both columns."""
    frame = building(y=(0, 3)).beam(top="4d25", bottom="4d25").column(b=250, h=350, bar=16)
    frame.remove("XA1.1", "XA2.1", "YA1.1", "YB1.1").member("skew", "A1.1", "B2.1", "B")
    frame.node("B2.0", 3 * math.sqrt(3), 3, 0, support=True).node("B2.1", 3 * math.sqrt(3), 3, 3)
    l_cl = 6 - 0.35 / math.cos(math.radians(30))
    expected = 2 * column_M_Rd(200, 250, 350, 16, degrees=30) / l_cl
    assert demands(pressed(frame, CA1_1=200, CB2_1=200).check(), "skew") == near([expected] * 3)


def test_in_dch_the_struts_beside_a_carried_column_lie_at_45_degrees():
    results = building(x=(0, 4, 8), z=(0, 3, 6), ductility="DCH").remove("CB1.1").check()
    assert one(results, "beam.shear_hoops", "XA1.1", "mid").capacity == close(truss(area(8, 2), 150, 300, D_BEAM, 1)[0])


def test_secondary_columns_limit_nothing():
    frame = unequal("DCM").column(b=300, h=300, bar=12).assign("CA1.1", "CB1.1", role="secondary")
    assert demands(frame.check())[0] == near(57 + (HOG_I + SAG_J) / 5.7)


def test_a_shorter_clear_length_raises_the_shear():
    results = unequal("DCM").assign("XA1.1", clear_length=4.0).check()
    assert demands(results)[0] == near(V_0 + (HOG_I + SAG_J) / 4)


@pytest.mark.parametrize(
    ("ductility", "hoops", "A_sw", "s", "cot"),
    [
        ("DCM", "d8/200", area(8, 2), 200, 2.5),
        ("DCM", "4d10/100", area(10, 4), 100, None),
        ("DCM", "4d14/50", area(14, 4), 50, 1),
        ("DCH", "d8/200", area(8, 2), 200, 1),
    ],
)
def test_hoops_and_struts_share_the_best_angle(ductility, hoops, A_sw, s, cot):
    results = building(ductility=ductility).beam(hoops_end=hoops).check()
    d = D_BEAM + 8 - float(hoops.split("d")[1].split("/")[0])
    for place, expected in (("i", truss(A_sw, s, 300, d, cot)), ("mid", truss(area(8, 2), 150, 300, D_BEAM))):
        found = [one(results, f"beam.shear_{part}", "XA1.1", place).capacity for part in ("hoops", "strut")]
        assert found == close(list(expected))


def test_hoops_have_their_own_steel():
    results = building().set(materials={"hoop_steel": "B400C"}).check()
    assert one(results, "beam.shear_hoops", "XA1.1", "mid").capacity == close(
        0.8 * truss(area(8, 2), 150, 300, D_BEAM)[0]
    )
    assert one(results, "beam.rho_w_min", "XA1.1", "mid").demand == close(0.08 * math.sqrt(30) / 400)


V_LIMIT = (2 + (15 - SWAY) / V_MAX) * F_CTD * 300 * 452 / 1e3


def test_reversing_shear_past_the_limit_needs_inclined_bars():
    results = coupling().check()
    for end in "ij":
        reversal, inclined = (
            one(results, f"beam.{rule}", "XA1.1", end) for rule in ("shear_reversal", "inclined_bars")
        )
        assert (*sides(reversal), reversal.status) == (near(V_MAX), near(V_LIMIT), "fail")
        assert sides(inclined) == near((0.5 * V_MAX * 1e3 / (F_YD * math.sqrt(0.5)), 0))
        assert inclined.utilisation == math.inf
        assert one(results, "beam.shear_hoops", "XA1.1", end).demand == near(V_MAX)


@pytest.mark.parametrize(("bars", "count", "status"), [("4d16", 4, "pass"), ("3d16", 3, "fail")])
def test_inclined_bars_take_half_of_the_shear_off_the_hoops_but_none_off_the_struts(bars, count, status):
    results = coupling(inclined=bars, inclined_angle=35).check()
    inclined = one(results, "beam.inclined_bars", "XA1.1", "i")
    assert sides(inclined) == near((0.5 * V_MAX * 1e3 / (F_YD * math.sin(math.radians(35))), area(16, count)))
    assert inclined.status == status
    assert one(results, "beam.shear_reversal", "XA1.1", "i").status == "exempt"
    assert list(rows(results, "beam.shear_hoops").demand) == near([V_MAX / 2, SWAY, V_MAX / 2])
    assert one(results, "beam.shear_strut", "XA1.1", "i").demand == near(V_MAX)


def test_inclined_bars_that_are_not_needed_leave_the_hoops_all_of_the_shear():
    results = building(ductility="DCH", load=3.0).beam(inclined="2d16").check()
    assert one(results, "beam.shear_reversal", "XA1.1", "i").status == "pass"
    assert rows(results, "beam.inclined_bars").empty
    assert one(results, "beam.shear_hoops", "XA1.1", "i").demand == near(3 * 2.75 + 2.4 * beam_M_Rd()[0] / 5.5)


@pytest.mark.parametrize(("share", "count"), [(0.99, 2), (1.01, 0)])
def test_reversal_is_checked_only_below_a_zeta_of_minus_a_half(share, count):
    """zeta = -0.5 where gravity gives a third of the sway's shear."""
    load = share * 2.4 * beam_M_Rd()[0] / 5.5 / 3 / 2.75
    assert len(rows(building(ductility="DCH", load=load).check(), "beam.shear_reversal")) == count


def test_a_wall_of_unknown_size_leaves_the_clear_length_and_so_the_shear_open():
    frame = building().assign("CB1.1", role="wall", section="core")
    assert set(rows(frame.check(), "beam.shear_hoops", "XA1.1").status) == {"not_checked"}
    results = frame.assign("XA1.1", offset_j=2.0).check()
    assert set(rows(results, "beam.shear_hoops", "XA1.1").status) == {"pass"}
    assert demands(results)[0] == near(20 * 3.75 / 2 + 2 * beam_M_Rd()[0] / 3.75)

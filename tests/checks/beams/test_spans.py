"""Hinges of beams: pinned ends, changes of section, kinks and carried columns. Values are model-computed."""

import math

import pytest

from tests.builder import building, one, rows
from tests.checks.worked import beam_M_Rd, close, column_M_Rd, near, pressed, sides

M = beam_M_Rd()[0]
"""Of the usual beam, in either sense."""


def shear(results, member, location):
    return one(results, "beam.shear_hoops", member, location).demand


def pinned_at_j():
    """20 kN/m on 6 m, with no moment at node j."""
    frame = building(x=(0, 6, 12), z=(0, 3, 6)).assign("XA1.1", release_j="yes")
    return frame.forces("XA1.1", "G", My=(-90, 0), Vz=(75, -45)).forces("XA1.1", "EX", My=(12, 0))


def test_a_released_end_has_no_hinge_and_gives_its_joint_nothing():
    results = pinned_at_j().check()
    assert shear(results, "XA1.1", "i") == near(20 * 5.5 / 2 + M / 5.5)
    assert one(results, "joint.strong_column", "B1.1").demand == near(1.3 * M)
    assert set(rows(results, "beam.rho_max", "XA1.1").location) == {"i"}


def test_a_release_that_the_forces_contradict_is_a_doubt_and_is_not_used():
    results = building(x=(0, 6, 12), z=(0, 3, 6)).assign("XA1.1", release_j="yes").check()
    assert one(results, "joint.strong_column", "B1.1").demand == near(1.3 * 2 * M)
    assert one(results, "analysis.releases").status == "not_checked"


@pytest.mark.parametrize("turned", [(), ("XA1.1",), ("middle", "last")])
def test_a_beam_of_three_sections_hinges_at_its_columns(turned):
    frame = building().beam("H", top="4d20").split("XA1.1", 0.25, "p", "middle").split("middle", 2 / 3, "q", "last")
    results = frame.assign("XA1.1", "last", section="H").reverse(*turned).check()
    sway = sum(beam_M_Rd(top=(4, 20))) / 5.5
    assert rows(results, "beam.shear_hoops", "XA1.1").demand.max() == near(55 + sway)
    assert rows(results, "beam.shear_hoops", "middle").demand.max() == near(30 + sway)
    # The least top steel is a quarter of the span's own ends', and not of the middle member's.
    as_dch = frame.design(ductility_class="DCH").check()
    assert one(as_dch, "beam.top_span", "middle", "mid").demand == close(math.pi * 100)


@pytest.mark.parametrize(("top", "critical"), [("2d14", False), ("5d28", True)])
def test_a_change_of_section_is_critical_if_it_yields_before_the_ends(top, critical):
    frame = (
        building(load=0.0)
        .beam("H", top=top, bottom="2d14")
        .split("XA1.1", 0.2, "p", "rest")
        .assign("XA1.1", section="H")
    )
    assert set(rows(frame.check(), "beam.rho_max", "rest").location) == ({"i", "j"} if critical else {"j"})


def test_a_kink_is_no_hinge():
    frame = building(load=0.0).split("XA1.1", 0.5, "ridge", "other").node("ridge", 3, 0, 3.3)
    frame.forces("XA1.1", "G").forces("other", "G")
    assert shear(frame.check(), "XA1.1", "i") == near(2 * M / (2 * math.hypot(3, 0.3) - 0.5))


def test_rafters_hold_each_other_and_are_beams():
    frame = building().split("XA1.1", 0.5, "ridge", "other").node("ridge", 3, 0, 4.8)
    results = frame.check()
    assert [results.graph.edges[end, "ridge"]["primary"] for end in ("A1.1", "B1.1")] == [True, True]
    assert one(results, "joint.strong_column", "A1.1").demand == near(1.3 * M)


def test_a_joint_that_a_bending_brace_meets_is_not_checked():
    results = building(x=(0, 2, 8), z=(0, 3, 6)).member("strut", "A1.0", "B1.1", "B").check()
    assert one(results, "joint.strong_column", "B1.1").status == "not_checked"
    assert results.joints.set_index("joint").status["B1.1"] == "not_checked"
    assert one(results, "joint.strong_column", "A1.1").status == "pass"


def test_a_brace_splits_the_column_that_it_meets():
    frame = building(x=(0, 1.2, 7)).split("CB1.1", 0.6, "p", "upper").member("strut", "A1.0", "p", "B")
    assert frame.check().graph.edges["p", "B1.1"]["id"] == "upper"


def test_a_beam_that_carries_a_column_off_centre_takes_the_shear_of_its_shorter_part():
    frame = building(x=(0, 8), z=(0, 3, 6), load=0.0).column("P", b=400, h=400)
    frame.split("XA1.1", 0.25, "foot", "XA1.1b").split("XA1.2", 0.25, "head", "XA1.2b").member(
        "post", "foot", "head", "P"
    )
    results = frame.assign("XA1.1", "XA1.1b", role="secondary").check()
    assert shear(results, "XA1.1", "i") == near(2 * M / (2 - 0.25 - 0.2))
    assert shear(results, "XA1.1", "j") == near(2 * M / (6 - 0.25 - 0.2))
    assert one(results, "beam.top_half", "XA1.1", "mid").status == "pass"


def test_a_beam_that_overhangs_a_girder_is_no_cantilever_and_its_shear_is_not_passed():
    frame = building(x=(0, 4), y=(0, 3, 6)).remove("CB2.1", "B2.0")
    results = frame.node("tip", 5.5, 3, 3).member("XA2.1b", "B2.1", "tip", "B", 20.0).check()
    assert results.graph.edges["A2.1", "tip"]["primary"]
    assert set(rows(results, "beam.shear_hoops", "XA2.1").status) == {"not_checked"}


def test_tension_lowers_the_bending_resistance():
    results = building().forces("XA1.1", "G", My=-40).forces("XA1.1", "EX", N=-200).check()
    # With the same steel on both faces, each layer gives up half of the tension, over the 408 mm between them.
    assert sides(one(results, "beam.flexure_tension", "XA1.1", "i")) == pytest.approx((40, M - 100 * 0.408), rel=0.04)
    slight = building().forces("XA1.1", "G", My=-40).forces("XA1.1", "EX", N=-26)
    assert rows(slight.check(), "beam.flexure_tension").empty


def test_a_secondary_beam_alone_does_not_limit_the_columns_shear():
    frame = pressed(building(z=(0, 3, 6)).assign("XA1.1", role="secondary"), CA1_1=800)
    assert one(frame.check(), "column.shear_hoops", "CA1.1", "top").demand == near(2 * 1.1 * column_M_Rd(800) / 2.75)


def cranked(rise):
    """A landing, a flight and a landing, from the first floor of one column to the second floor of the next."""
    frame = building(x=(0, 3 / math.tan(math.radians(rise)) + 2.4), z=(0, 3, 6, 9))
    end = frame.nodes["B1.2"]["x"]
    frame.remove("XA1.1", "XA1.2").node("p", 1.2, 0, 3).node("q", end - 1.2, 0, 6)
    return (
        frame.member("low", "A1.1", "p", "B", 10.0)
        .member("flight", "p", "q", "B", 10.0)
        .member("high", "q", "B1.2", "B", 10.0)
    )


def test_a_cranked_stair_between_two_columns_is_primary_and_bends_both_joints():
    results = cranked(27).check()
    assert all(results.graph.edges[ends]["primary"] for ends in (("A1.1", "p"), ("p", "q"), ("q", "B1.2")))
    assert [one(results, "joint.strong_column", joint).demand for joint in ("A1.1", "B1.2")] == near([1.3 * M] * 2)


def test_the_shear_of_a_kinked_beam_is_not_passed_if_its_axial_force_could_fail_it():
    def statuses(N):
        frame = cranked(17).forces("low", "EX", N=N)
        return set(rows(frame.check(), "beam.shear_hoops", "low").status)

    assert statuses(10) == {"pass"} and "not_checked" in statuses(300)

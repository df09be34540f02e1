"""Confinement of column ends, against worked calculations."""

import pytest

from tests.builder import ROUND, building, one, rows
from tests.checks.worked import EPS_YD, F_CD, F_YD, MU_PHI, SQUASH, area, close, pressed, sides

OMEGA = area(10) * 8 * 430 / (430**2 * 100) * F_YD / F_CD
ALPHA = (1 - 12 * (400 / 3) ** 2 / (6 * 430**2)) * (1 - 100 / 860) ** 2
PROTECTED = 2 * (2 / 3 * 3.9) - 1


def required(N, mu_phi=MU_PHI, squash=SQUASH, side=500):
    return 30 * mu_phi * N / squash * EPS_YD * side / (side - 70) - 0.035


def stacked(ductility="DCH", **layout):
    return pressed(building(z=(0, 3, 6), ductility=ductility, **layout), CA1_1=(1500, 300), CA1_2=(1000, -100))


def demand(results, column, location, plane="x"):
    return one(results, "column.confinement", column, location, plane).demand


def test_dcm_confines_the_base_alone():
    results = stacked("DCM").check()
    assert sides(one(results, "column.omega_min", "CA1.1")) == close((0.08, OMEGA))
    row = one(results, "column.confinement", "CA1.1")
    assert (row.location, *sides(row)) == ("bottom", close(required(1800)), close(ALPHA * OMEGA))
    assert rows(results, "column.confinement", "CA1.2").empty
    assert rows(results, "joint.confinement").empty
    assert rows(results, "joint.omega_min").empty


def test_dch_confines_every_end_and_protects_those_above_the_base():
    results = stacked().check()
    assert list(rows(results, "column.omega_min", "CA1.1").demand) == [0.12, 0.08]
    assert list(rows(results, "column.omega_min", "CA1.2").demand) == [0.08, 0.08]
    assert list(rows(results, "column.confinement", "CA1.1").demand) == close(
        [required(1800), required(1800, PROTECTED)]
    )
    assert list(rows(results, "column.confinement", "CA1.2").demand) == close([required(1100, PROTECTED)] * 2)


def test_protection_takes_two_thirds_of_q0_and_not_of_mu_phi():
    results = stacked().design(T1=0.25).check()
    assert demand(results, "CA1.1", "bottom") == close(required(1800, 1 + 2 * 2.9 * 2))
    assert demand(results, "CA1.1", "top") == close(required(1800, 1 + 2 * 1.6 * 2))


def test_a_joint_that_fails_or_is_exempt_protects_nothing_in_that_plane():
    frame = (
        stacked(y=(0, 5)).beam("strong", h=700, top="5d28", bottom="5d28").assign("XA1.1", "XA1.2", section="strong")
    )
    results = frame.check()
    assert [one(results, "joint.strong_column", node, plane="x").status for node in ("A1.1", "A1.2")] == [
        "fail",
        "exempt",
    ]
    for column, location, N in (("CA1.1", "top", 1800), ("CA1.2", "bottom", 1100), ("CA1.2", "top", 1100)):
        assert demand(results, column, location, "x") == close(required(N))
        assert demand(results, column, location, "y") == close(required(N, PROTECTED))


@pytest.mark.parametrize("degrees", [0, 5])
def test_a_plane_without_a_beam_is_not_protected(degrees):
    results = stacked(y=(0, 5)).remove("YA1.1").assign("CA1.1", angle=degrees).check()
    assert demand(results, "CA1.1", "top", "x") == close(required(1800, PROTECTED))
    assert demand(results, "CA1.1", "top", "y") == close(required(1800))


def test_a_column_turned_against_the_one_below_is_not_protected_by_a_failing_joint():
    frame = stacked(y=(0, 5)).beam("strong", h=700, top="5d28", bottom="5d28").assign("XA1.1", section="strong")
    results = frame.assign("CA1.2", angle=25).check()
    assert one(results, "joint.strong_column", "A1.1", plane="x").status == "fail"
    assert list(rows(results, "column.confinement", "CA1.2", "bottom").demand) == close([required(1100)] * 2)


def test_class_b_steel_needs_half_as_much_ductility_again():
    results = stacked("DCM").set(materials={"steel": "B500B"}).check()
    assert demand(results, "CA1.1", "bottom") == close(required(1800, 1.5 * MU_PHI))


def test_a_light_load_requires_nothing():
    row = one(pressed(building(), CA1_1=100).check(), "column.confinement", "CA1.1")
    assert (row.demand, row.utilisation, row.status) == (0, 0, "pass")


def test_an_oblong_column_per_plane():
    """Each plane takes its own q0, and the side across it. Three legs along b hold three of the five bars along h."""
    frame = stacked("DCM", y=(0, 5)).design(q0={"x": 3.9, "y": 3.0})
    results = frame.column(b=350, h=600, bars_b=3, bars_h=5, legs_b=3, legs_h=2).check()
    omega = area(10) * (3 * 280 + 2 * 530) / (280 * 530 * 100) * F_YD / F_CD
    alpha = (1 - (2 * 250**2 + 4 * 250**2) / (6 * 280 * 530)) * (1 - 100 / 560) * (1 - 100 / 1060)
    for plane, mu_phi, across in (("x", 6.8, 350), ("y", 5.0, 600)):
        expected = (required(1800, mu_phi, 350 * 600 * F_CD / 1e3, across), alpha * omega)
        assert sides(one(results, "column.confinement", "CA1.1", plane=plane)) == close(expected)


def test_two_negative_factors_do_not_make_confinement():
    frame = stacked("DCM").column(b=250, h=900, legs_b=2, legs_h=2, hoops_end="d10/400")
    assert one(frame.check(), "column.confinement", "CA1.1", "bottom").capacity == 0


@pytest.mark.parametrize(("shape", "power"), [("circle", 2), ("spiral", 1)])
def test_circular_hoops_and_spirals(shape, power):
    results = stacked("DCM").column(**ROUND, shape=shape).check()
    omega = 4 * area(10) / (480 * 100) * F_YD / F_CD
    assert one(results, "column.omega_min", "CA1.1").capacity == close(omega)
    expected = (required(1800, squash=area(550) * F_CD / 1e3, side=550), (1 - 100 / 960) ** power * omega)
    assert sides(one(results, "column.confinement", "CA1.1")) == close(expected)


@pytest.mark.parametrize("ductility", ["DCH", "DCM", "DCL"])
@pytest.mark.parametrize(("between", "short"), [(1.49, True), (1.5, False)])
def test_a_short_column_is_critical_at_mid_height_too(ductility, between, short):
    results = stacked(ductility).assign("CA1.1", offset_j=3 - between).check()
    at_mid = set(results.checks.query("id == 'CA1.1' and location == 'mid'").check)
    critical = {"column.hoop_spacing_critical", "column.omega_min", "column.confinement"}
    expected = {"DCH": critical | {"column.hoop_diameter_critical"}, "DCM": critical, "DCL": set()}[ductility]
    always = {"column.hoop_diameter", "column.hoop_spacing", "column.shear_hoops", "column.shear_strut"}
    assert at_mid - always == (expected if short else set())
    if short and ductility != "DCL":
        provided = ALPHA * OMEGA / 1.5 * ((860 - 150) / (860 - 100)) ** 2
        assert sides(one(results, "column.confinement", "CA1.1", "mid")) == close((required(1800), provided))


def low_q(q=2.0, N=990, hoops="d6/240", ductility="DCM"):
    return pressed(building(ductility=ductility).design(q=q).column(hoops_end=hoops), CA1_1=N)


def test_a_low_q_lets_base_hoops_follow_ec2():
    results = low_q().check()
    for rule in ("hoop_spacing_critical", "omega_min", "confinement"):
        row = one(results, f"column.{rule}", "CA1.1", "bottom")
        assert (row.status, row.exemption) == ("exempt", "low_q")
    assert one(results, "column.hoop_spacing_critical", "CA1.1", "top").status == "fail"


@pytest.mark.parametrize(
    "change", [{"q": 2.01}, {"N": 1000}, {"hoops": "d6/245"}, {"hoops": "d5/240"}, {"ductility": "DCH"}], ids=str
)
def test_the_low_q_waiver_ends_at_each_of_its_limits(change):
    assert one(low_q(**change).check(), "column.confinement", "CA1.1", "bottom").status == "fail"


def test_the_low_q_waiver_needs_a_low_q_in_both_directions():
    frame = building(y=(0, 5)).design(q={"x": 2.0, "y": 3.0}).column(hoops_end="d6/240")
    assert one(frame.check(), "column.omega_min", "CA1.1").status == "fail"

"""The critical height, design shear and design moment of walls, against model-computed workings."""

import math

import pytest

from tests.builder import building, one, rows, walled
from tests.checks.walls.worked import RHO_WEB, Z, cantilever, wall_M_Rd
from tests.checks.worked import F_YD, close, near

MOMENTS = (2400, 1500, 800, 300, 0)
SHEARS = (300, 700 / 3, 500 / 3, 100)


def design_shears(results):
    return rows(results, "wall.shear_strut").sort_values("id").demand.tolist()


def foot_moments(results):
    return rows(results, "wall.flexure", location="bottom").sort_values("id").demand.tolist()


@pytest.mark.parametrize(
    ("storeys", "length", "critical"),
    [
        (4, 3000, 1),  # max(3, 12/6) = 3 m
        (6, 5000, 1),  # 5 m, cut to one storey
        (7, 5000, 2),  # 5 m, within two storeys
        (7, 3000, 2),  # 21/6 = 3.5 m
        (7, 1400, 1),  # 3.5 m, cut to 2 l_w = 2.8 m
    ],
)
def test_critical_height(storeys, length, critical):
    frame = cantilever("DCM", [100 * k for k in range(storeys, -1, -1)]).wall(h=length, boundary=450)
    found = rows(frame.check(), "wall.boundary_thickness").id
    assert sorted(found) == [f"CA1.{k + 1}" for k in range(critical)]


def test_dcl_takes_the_forces_of_the_analysis():
    results = cantilever("DCL", MOMENTS).check()
    assert design_shears(results) == close(SHEARS)
    assert foot_moments(results) == close(MOMENTS[:-1])


def test_dcm_shear_is_half_as_large_again():
    assert design_shears(cantilever("DCM", MOMENTS).check()) == close([1.5 * V for V in SHEARS])


@pytest.mark.parametrize(("T1", "S"), [(0.4, 1), (0.6, 1.2), (2.2, 2.2**2 / (0.5 * 2))])
def test_dch_shear_of_a_slender_wall(T1, S):
    results = cantilever("DCH", MOMENTS).design(T1=T1, q0=4.0, q=4.0).check()
    epsilon = min(4, math.sqrt((1.2 * wall_M_Rd(1000) / 2400) ** 2 + 0.1 * (4 * S) ** 2))
    assert design_shears(results) == near([epsilon * V for V in SHEARS])


@pytest.mark.parametrize("M_0", [600, 3000, 9000])
def test_dch_shear_of_a_squat_wall_lies_between_1_and_q(M_0):
    epsilon = min(3, max(1, 1.2 * wall_M_Rd(1000) / M_0))
    assert design_shears(cantilever("DCH", (M_0, 0)).check()) == near([epsilon * M_0 / 3])


def test_a_wall_of_a_dual_system_has_a_shear_envelope():
    """A third of the height lies in the second storey, whose 100 kN the line joins to 300/2 at the top."""
    frame = walled(z=(0, 3, 6, 9, 12)).design(wall_shear_fraction=0.5).sway("EX", lambda z: (1e-6 * z, 0))
    for storey, (foot, head) in enumerate([(1350, 450), (450, 150), (150, 30), (30, 0)], start=1):
        frame.forces(f"CA1.{storey}", "EX", My=(-foot, -head)).forces(f"CA1.{storey}", "G", N=500)
    expected = [300, *(100 + 50 * (y - 4) / 8 for y in (6, 9, 12))]
    assert design_shears(frame.check()) == close([1.5 * V for V in expected])
    assert design_shears(frame.design(wall_shear_fraction=None).check())[1:] == close([150, 60, 15])


@pytest.mark.parametrize(("ductility", "share"), [("DCH", 1), ("DCM", 1), ("DCH", 0.5)])
def test_the_moment_envelope_is_straight_and_moves_up(ductility, share):
    """The analysis lies under the chord from 2400 kNm to 0. The web carries the shear with struts at 45 degrees."""
    a_l = share * Z / 1000
    results = cantilever(ductility, MOMENTS).set(rules={"wall_tension_shift": share}).check()
    assert foot_moments(results) == close([2400 * (1 - max(0, y - a_l) / 12) for y in (0, 3, 6, 9)])
    assert one(results, "wall.flexure", "CA1.4", "top").demand == close(2400 * a_l / 12)


def test_a_flatter_strut_moves_the_envelope_further():
    cot = 1.5 * 1200e3 / (RHO_WEB * 300 * Z * F_YD)
    assert 1 < cot < 2.5
    results = cantilever("DCM", [4 * M for M in MOMENTS]).check()
    assert foot_moments(results)[2] == close(9600 * (1 - (6 - cot * Z / 1000) / 12))


def test_the_envelope_never_rises():
    assert foot_moments(cantilever("DCH", (600, 900, 300, 100, 0)).check())[:2] == close([900, 900])


def test_a_squat_wall_keeps_the_moments_of_the_analysis():
    assert foot_moments(cantilever("DCM", (900, 300, 0)).check()) == close([900, 300])


@pytest.mark.parametrize(("ductility", "gamma_Rd"), [("DCM", 1.1), ("DCH", 1.2)])
def test_a_basement_carries_the_overstrength_of_the_base(ductility, gamma_Rd):
    frame = cantilever(ductility, (0, 300, 200, 100, 0)).design(base_level=3.0, q0=1.5)
    results = frame.check()
    assert design_shears(results)[0] == near(gamma_Rd * wall_M_Rd(1000) / 3)
    assert sorted(rows(results, "wall.boundary_thickness").id) == ["CA1.1", "CA1.2"]


def test_without_beams_the_floors_are_where_the_wall_takes_on_weight():
    frame = building(x=(0,), z=(0, 4, 7, 10)).wall().assign("CA1.1", "CA1.2", "CA1.3", section="W")
    for storey in (1, 2, 3):
        frame.split(f"CA1.{storey}", 0.7, f"in {storey}", f"CA1.{storey}b")
    results = frame.check()
    assert "The base is at z = 0 m, and the floors at 4, 7, 10 m." in results.assumptions
    assert rows(results, "wall.thickness").demand.tolist() == [200, 150, 150]


def test_a_change_of_section_does_not_shorten_the_storey():
    frame = walled(z=(0, 6, 9)).wall("W2").split("CA1.1", 0.4, "change", "upper").assign("upper", section="W2")
    found = rows(frame.check(), "wall.thickness").set_index("id").demand
    assert found.to_dict() == {"CA1.1": 300, "upper": 300, "CA1.2": 150}


@pytest.mark.parametrize(
    ("length", "angle", "status"),
    [(2000, 0, "pass"), (3000, 180, "pass"), (4000, 0, "not_checked"), (3000, 90, "not_checked")],
)
def test_a_wall_that_overhangs_its_lower_part_gets_no_pass(length, angle, status):
    frame = walled().wall("W2", h=length).assign("CA1.3", section="W2", angle=angle)
    assert set(rows(frame.check(), "wall.shear_web").status) == {status}


def test_no_design_action_passes_where_the_base_has_no_section():
    results = cantilever("DCH", MOMENTS).assign("CA1.1", section="unknown", role="wall").check()
    for check in ("wall.flexure", "wall.shear_web", "wall.shear_strut"):
        assert set(rows(results, check).status) == {"not_checked"}

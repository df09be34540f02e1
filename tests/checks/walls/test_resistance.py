"""Bending, shear, sliding and detailing of walls, against model-computed workings."""

import math

import pytest

from ec8post.clauses import wall_actions, walls
from tests.builder import one, rows
from tests.checks.test_rulebook import coupled
from tests.checks.walls.worked import A_ELEMENT, A_WEB, RHO_WEB, Z, cantilever, wall_M_Rd, wall_state
from tests.checks.worked import EPS_YD, F_CD, F_CTD, F_YD, NU, area, close, near, sides

SLENDER = (2400, 1500, 800, 300, 0)
A_C = 300 * 3000
B_O, H_O = 300 - 70, 600 - 70
OMEGA = area(10) * (5 * B_O + 3 * H_O) / (B_O * H_O * 70) * F_YD / F_CD
ALPHA = (1 - (4 * 102**2 + 8 * 126**2) / (6 * B_O * H_O)) * (1 - 70 / (2 * B_O)) * (1 - 70 / (2 * H_O))


@pytest.mark.parametrize("N", [-800, 1000, 6000])
def test_bending(N):
    row = one(cantilever("DCL", SLENDER, N).check(), "wall.flexure", "CA1.1", "bottom")
    assert sides(row) == near((2400, wall_M_Rd(N)))


def test_the_least_axial_force_of_the_earthquake_governs_bending():
    frame = cantilever("DCL", SLENDER).forces("CA1.1", "EX", N=1800, My=(-2400, -1500))
    assert one(frame.check(), "wall.flexure", "CA1.1", "bottom").capacity == near(wall_M_Rd(-800))


@pytest.mark.parametrize(("ductility", "limit"), [("DCM", 0.4), ("DCH", 0.35)])
def test_axial_ratio(ductility, limit):
    row = one(cantilever(ductility, SLENDER, 6600).check(), "wall.axial_ratio", "CA1.1")
    assert sides(row) == close((6600e3 / (A_C * F_CD), limit))


@pytest.mark.parametrize("ductility", ["DCL", "DCM"])
@pytest.mark.parametrize("bar", [12, 20])
def test_web_and_struts_share_the_best_angle(ductility, bar):
    rho = 2 * area(bar) / (300 * 200)
    cot = min(2.5, math.sqrt(NU * F_CD / (rho * F_YD) - 1))
    results = cantilever(ductility, SLENDER).wall(web_horizontal=f"d{bar}/200").check()
    assert one(results, "wall.shear_web", "CA1.1").capacity == close(rho * 300 * Z * F_YD * cot / 1e3)
    assert one(results, "wall.shear_strut", "CA1.1").capacity == close(300 * Z * NU * F_CD / (cot + 1 / cot) / 1e3)


def test_dch_struts_keep_two_fifths_in_the_critical_region():
    struts = rows(cantilever("DCH", SLENDER).check(), "wall.shear_strut").sort_values("id").capacity
    assert struts.tolist() == close([k * 300 * Z * NU * F_CD / 2e3 for k in (0.4, 1, 1, 1)])


@pytest.mark.parametrize("N", [1000, -100])
def test_dch_web_under_a_low_shear_span(N):
    results = cantilever("DCH", (3000, 0), N).check()
    row, d = one(results, "wall.shear_web"), 3000 - 300
    k, alpha_s = 1 + math.sqrt(200 / d), 3000 / (3 * row.demand)
    v = max(0.12 * k * (100 * A_ELEMENT / (300 * d) * 30) ** (1 / 3), 0.035 * k**1.5 * math.sqrt(30))
    V_Rd_c = (v + 0.15 * N * 1e3 / A_C) * 300 * d if N > 0 else 0
    assert row.capacity == close((V_Rd_c + 0.75 * RHO_WEB * F_YD * 300 * alpha_s * 3000) / 1e3)
    force = RHO_WEB * F_YD * 300 * Z / 1e3
    assert sides(one(results, "wall.web_balance")) == close((force, force + N))


def test_dch_web_under_a_high_shear_span():
    results = cantilever("DCH", (4800, 4500, 3000, 1500, 0)).check()
    assert one(results, "wall.shear_web", "CA1.1").capacity == close(RHO_WEB * 300 * Z * F_YD / 1e3)
    assert rows(results, "wall.web_balance", "CA1.1").empty


def test_sliding_and_inclined_bars():
    results = cantilever("DCH", (3000, 1000, 0)).wall(inclined="4d20", inclined_angle=30).check()
    xi, V_id = wall_state(1000)[1] / 3000, 2 * area(20, 4) * F_YD * math.cos(math.radians(30))
    friction = min(0.6 * ((A_WEB * F_YD + 1e6) * xi + 3000e6 / Z), 0.5 * NU * F_CD * xi * A_C)
    dowels = A_WEB * min(1.3 * math.sqrt(F_CD * F_YD), 0.25 * F_YD)
    assert one(results, "wall.sliding").capacity == close((dowels + V_id + friction) / 1e3, rel=3e-3)
    for name, share in (("CA1.1", 1 / 2), ("CA1.2", 1 / 4)):
        V_Ed = one(results, "wall.shear_strut", name).demand
        assert sides(one(results, "wall.inclined_bars", name)) == close((share * V_Ed, V_id / 1e3))


@pytest.mark.parametrize("N", [-500, 1000])
def test_construction_joint(N):
    needed = (1.3 * F_CTD - N * 1e3 / A_C) / (F_YD * (1 + 1.5 * math.sqrt(F_CTD / F_YD)))
    row = one(cantilever("DCH", SLENDER, N).check(), "wall.construction_joint", "CA1.1")
    assert sides(row) == close((max(0.0025, needed), (2 * A_ELEMENT + A_WEB) / A_C))


@pytest.mark.parametrize(("ductility", "least"), [("DCM", 0.08), ("DCH", 0.12)])
def test_boundary_elements(ductility, least):
    results = cantilever(ductility, [2 * M for M in SLENDER], 4500).check()
    mu_phi = 2 * 3 * 4800 / wall_M_Rd(4500) - 1
    compressed = 0.25 + RHO_WEB * F_YD / F_CD
    needed = 30 * mu_phi * compressed * EPS_YD * 300 / B_O - 0.035
    assert sides(one(results, "wall.omega_min", "CA1.1")) == close((least, OMEGA))
    assert sides(one(results, "wall.confinement", "CA1.1")) == close((needed, ALPHA * OMEGA), rel=3e-3)
    spalled = compressed * 3000 * 300 / B_O * (1 - 0.0035 / (0.0035 + 0.1 * ALPHA * OMEGA))
    assert sides(one(results, "wall.boundary_length", "CA1.1")) == close((spalled + 70, 600))
    assert one(results, "wall.boundary_length", "CA1.3").demand == close(3 / 7 * wall_state(4500)[1], rel=3e-3)
    assert rows(results, "wall.omega_min", "CA1.2").demand.tolist() == ([0.06] if ductility == "DCH" else [])


@pytest.mark.parametrize(("N", "status"), [(2700, "exempt"), (2710, "fail")])
def test_a_lightly_loaded_dcm_wall_needs_no_confinement(N, status):
    results = cantilever("DCM", SLENDER, N).wall(hoops="d6/300", legs_b=2).check()
    for rule in ("omega_min", "hoop_spacing_critical", "restrained_spacing"):
        assert one(results, f"wall.{rule}").status == status


@pytest.mark.parametrize(("boundary", "least"), [(600, 200), (610, 300)])
def test_a_long_boundary_element_must_be_thicker(boundary, least):
    row = one(cantilever("DCM", SLENDER).wall(boundary=boundary).check(), "wall.boundary_thickness")
    assert sides(row) == close((least, 300))


def test_a_coupling_beam_needs_diagonal_cages_once_it_cracks_both_ways():
    def row(M, bars):
        frame = coupled("DCH").beam(inclined="4d20", inclined_angle=15, top=bars, bottom=bars)
        frame.forces("XA1.1", "G").forces("XA1.1", "EX", My=(M, -M))
        return rows(frame.check(), "beam.coupling", "XA1.1")

    # The faces are 1.2 m apart, on a member of 4.2 m.
    (cracked,) = row(630, "4d20").itertuples()
    assert sides(cracked) == close((2 * 180 / 1.2, 2 * area(20, 4) * F_YD * math.sin(math.radians(15)) / 1e3))
    assert row(50, "2d12").empty


def test_the_calcpad_wall():
    """Model-computed from the default inputs of Calcpad's DCM sheet, whose M_Ed/M_Rd is 9591/13268."""
    f_cd = 25 / 1.5
    nu_d, omega_v = 2254e3 / (300 * 4000 * f_cd), walls.web_mechanical_ratio(2 * area(10) / (300 * 250), F_YD, f_cd)
    mu_phi = wall_actions.curvature_ductility(1, 0.6795, 0.4, wall_actions.reduced_behaviour_factor(3, 9591, 13268))
    assert wall_actions.critical_height(4000, 19000, 1, 3820) == 3820
    assert (omega_v, mu_phi) == close((0.054636, 3.337202), 1e-5)
    assert walls.confinement_required(1, mu_phi, nu_d, omega_v, EPS_YD, 300, 208) == close(0.017528, 1e-4)
    assert walls.depth_at_ultimate(nu_d, omega_v, 4000, 300, 208) == close(965.402, 1e-5)


def test_long_boundary_elements_do_not_stand_in_for_the_web():
    frame = cantilever("DCL", SLENDER).wall(boundary=1400, bar=12, bars_b=2, bars_h=2, legs_b=2, legs_h=2)
    results = frame.check()
    # Cover of 30 mm and hoops of 10 mm. The 200 mm of web between the elements hold one bar on each face.
    assert sides(one(results, "wall.boundary_spacing", "CA1.1")) == close((1400 - 2 * 40 - 12, 400))
    assert sides(one(results, "wall.rho_min", "CA1.1")) == close((0.002, 10 * area(12) / A_C))

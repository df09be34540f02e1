"""The persistent situation, against model-computed workings."""

import math

import pandas as pd
import pytest
from structuralcodes.codes import ec2_2004

from tests.builder import building, one, rows, walled
from tests.checks.random_frames import random_frame
from tests.checks.walls.worked import A_ELEMENT, RHO_WEB, cantilever
from tests.checks.worked import D_BEAM, EPS_YD, F_CD, F_YD, area, beam_M_Rd, close, column_M_Rd, near, sides, truss


def loaded_beam():
    """Parabolas of 20 and 10 kN/m on a clamped span of 6 m. The faces are 0.25 m in."""
    frame = building(ductility="DCH").load("Q", "A1.1", Fz=-1.0).persistent({"G": 1.35, "Q": 1.5})
    for case, w in (("G", 20), ("Q", 10)):
        frame.forces("XA1.1", case, station=(0, 3, 6), My=(-3 * w, 1.5 * w, -3 * w), Vz=(3 * w, 0, -3 * w))
    return frame


def strut(height, N, M_y=(0, 0), **cells):
    """A column with 1.0 G for its persistent combination, and next to no drift."""
    frame = building(z=(0, height)).forces("CA1.1", "G", N=N, My=M_y).assign("CA1.1", **cells)
    return one(
        frame.sway("EX", lambda z: (1e-9 * z, 0)).persistent({"G": 1.0}).check(), "column.persistent_flexure", "CA1.1"
    )


@pytest.mark.parametrize("make", [*(lambda seed=seed: random_frame(seed) for seed in range(3)), lambda: walled("DCH")])
def test_persistent_combinations_change_no_seismic_row(make):
    before = make().check().checks
    frame = make().persistent({"G": 3.0}, {"G": 0.2}).set(materials={"persistent": {"gamma_c": 1.8, "gamma_s": 1.3}})
    after = frame.check().checks
    added = after.check.str.contains("persistent")
    assert added.any() and not before.check.str.contains("persistent").any()
    pd.testing.assert_frame_equal(after[~added].reset_index(drop=True), before)


def test_a_beam():
    results, w = loaded_beam().check(), 1.35 * 20 + 1.5 * 10
    hogging, sagging = beam_M_Rd()
    at_face = w * (3 - 3 * 0.25 + 0.25**2 / 2)
    assert sides(one(results, "beam.persistent_flexure", location="i")) == near((at_face, hogging))
    assert sides(one(results, "beam.persistent_flexure", location="mid")) == near((1.5 * w, sagging))
    # The struts take their best angle even at the hinges of DCH.
    hoops, struts = truss(area(8, 2), 90, 300, D_BEAM)
    assert sides(one(results, "beam.persistent_shear_hoops", location="i")) == close((2.75 * w, hoops))
    assert one(results, "beam.persistent_shear_strut", location="i").capacity == close(struts)


def test_its_own_partial_factors():
    frame = loaded_beam().set(materials={"gamma_s": 1.0, "persistent": {"gamma_s": 1.15}})
    assert one(frame.check(), "beam.persistent_flexure", location="mid").capacity == near(beam_M_Rd()[1])


def test_ready_made_cases_are_found_by_a_pattern():
    frame = building().load("ULS1", "A1.1", Fz=-200.0).load("ULS2", "A1.1", Fz=-900.0).persistent("ULS*")
    assert one(frame.check(), "column.persistent_flexure", "CA1.1").combination == "ULS2"


def test_a_stocky_column_takes_the_least_eccentricity():
    assert sides(strut(2.25, 2000)) == near((2000 * 0.020, column_M_Rd(2000)))


def test_the_imperfection_adds_to_the_end_moment():
    assert sides(strut(3.25, 1000, (150, 150))) == near((150 + 1000 * 3 / 400, column_M_Rd(1000)))


@pytest.mark.parametrize(("height", "cells"), [(9.25, {}), (3.25, {"effective_length": 9.0})])
def test_a_slender_column_takes_a_second_order_moment(height, cells):
    n, omega, slenderness = 3000e3 / (500**2 * F_CD), area(20, 12) * F_YD / (500**2 * F_CD), 9000 / 500 * math.sqrt(12)
    assert slenderness > 20 * math.sqrt(1 + 2 * omega) * 0.7 / (1.4 * math.sqrt(n))
    d = 250 + math.sqrt((8 * 200**2 + 4 * (200 / 3) ** 2) / 12)
    K_r, K_phi = (1 + omega - n) / (0.6 + omega), 1 + 2 * (0.35 + 30 / 200 - slenderness / 150)
    M_2 = 3000 * K_r * K_phi * EPS_YD / (0.45 * d) * 9000**2 / 10 / 1e3
    assert strut(height, 3000, (100, 100), **cells).demand == close(math.hypot(100 + M_2 + 3000 * 9 / 400, M_2))


@pytest.mark.parametrize(
    ("N", "cells", "status"), [(100, {}, "pass"), (450, {}, "not_checked"), (450, {"effective_length": 4.75}, "pass")]
)
def test_a_post_with_a_free_top_must_also_stand_as_a_cantilever(N, cells, status):
    frame = building().column("P", b=250, h=250, bars_b=2, bars_h=2, legs_b=2, legs_h=2).persistent()
    frame.node("top", 0, 0, 8).member("post", "A1.1", "top", "P", **cells).load("G", "top", Fz=-N)
    assert one(frame.check(), "column.persistent_flexure", "post").status == status


def test_a_frame_that_sways_under_gravity_gets_no_pass():
    frame = building().design(theta=0.19).persistent({"G": 2.2})
    assert set(rows(frame.check(), "column.persistent_flexure").status) == {"not_checked"}
    assert set(rows(frame.persistent({"G": 1.35}).check(), "column.persistent_flexure").status) == {"pass"}


def test_shear_takes_its_own_alpha_cc():
    def capacities(**materials):
        results = building().set(materials=materials).check()
        return [one(results, f"beam.{rule}", location="mid").capacity for rule in ("flexure", "shear_strut")]

    plain, low = capacities(), capacities(alpha_cc=0.85)
    assert low[0] < plain[0] and low[1] == close(0.85 * plain[1])
    assert capacities(alpha_cc=0.85, alpha_cc_shear=1.0) == close([low[0], plain[1]])


def test_shear_against_structuralcodes():
    results, z, theta = loaded_beam().check(), 0.9 * D_BEAM, math.degrees(math.atan(1 / 2.5))
    struts = ec2_2004.VRdmax(300, z, 30, theta + 1e-9, 0, 300 * 500, F_CD)
    hoops = ec2_2004.VRds(area(8, 2), 150, z, theta + 1e-9, 500)
    found = [one(results, f"beam.persistent_shear_{part}", location="mid").capacity for part in ("strut", "hoops")]
    assert found == close([struts / 1e3, hoops / 1e3])


def test_the_concrete_share_of_a_wall_against_structuralcodes():
    row = one(cantilever("DCH", (3000, 0)).check(), "wall.shear_web")
    steel = 0.75 * RHO_WEB * F_YD * 300 * 3000e6 / (row.demand * 1e3)
    theirs = ec2_2004.VRdc(30, 2700, A_ELEMENT, 300, 1000e3, 300 * 3000, F_CD)
    assert row.capacity == close((theirs + steel) / 1e3)

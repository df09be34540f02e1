"""The seismic design situation, from cases of every kind."""

import itertools
import math

import pytest

from ec8post.actions.combinations import combinations
from ec8post.graph.frame import build_frame
from tests.actions.ready_made import as_combinations, as_envelope
from tests.builder import building, one
from tests.checks.worked import close, column_M_Rd, near, sides


def formed(frame, **amplification):
    found = combinations(build_frame(frame.model()), amplification)
    return {combination.name: combination.factors for combination in found}


def test_a_plane_frame_sways_both_ways():
    assert formed(building(), x=1.0) == {"G+EX": {"G": 1, "EX": 1}, "G-EX": {"G": 1, "EX": -1}}


def test_a_space_frame_has_eight_and_each_direction_its_own_second_order_factor():
    found = formed(building(y=(0, 5)), x=1.25, y=1.0)
    signs = list(itertools.product((1, -1), repeat=2))
    expected = {(1.25 * a * x, b * y) for a, b in signs for x, y in ((1, 0.3), (0.3, 1))}
    assert {(factors["EX"], factors["EY"]) for factors in found.values()} == expected
    assert found["G-0.3EX+EY"] == {"G": 1, "EX": -0.375, "EY": 1}


def test_every_mass_position_along_x_meets_every_one_along_y():
    frame = building(y=(0, 5)).load("EX2", "A2.1", Fx=60).load("EY2", "B1.1", Fy=60)
    found = formed(frame.set(loads={"x": ["EX", "EX2"], "y": ["EY*"]}), x=1.0, y=1.0)
    assert len(found) == 32
    assert found["G+0.3EX2-EY"] == {"G": 1, "EX2": 0.3, "EY": -1}


def test_gravity_is_a_sum_of_factored_cases():
    frame = building().load("Q", "A1.1", Fz=-50).set(loads={"gravity": {"G": 1.0, "Q": 0.3}})
    frame.forces("XA1.1", "G", My=40).forces("XA1.1", "Q", My=100).forces("XA1.1", "EX", My=-5)
    row = one(frame.check(), "beam.flexure", "XA1.1", "mid")
    assert (row.demand, row.combination) == (close(75), "G+0.3Q-EX")


@pytest.mark.parametrize("theta", [None, 0.18])
def test_ready_made_combinations_give_what_their_cases_give(theta):
    frame = building(x=(0, 6, 10), y=(0, 5), z=(0, 3, 6), ductility="DCH").design(theta=theta)
    expected, found = frame.check().checks, as_combinations(frame).check().checks
    assert list(found.check) == list(expected.check)
    # Which action bends a column most, and so its inflection point, differs once the directions are mixed.
    alike = found.check != "column.size_theta"
    assert list(found.utilisation[alike]) == close(list(expected.utilisation[alike]))


def test_an_envelope_is_never_kinder_than_the_combinations_in_it():
    frame = building(x=(0, 6, 10), y=(0, 5), z=(0, 3, 6), push=40.0).design(theta=0.05)
    frame.stations = 41
    key = ["id", "check", "location", "plane"]
    signed, enveloped = (own.check().checks.set_index(key).utilisation for own in (frame, as_envelope(frame.copy())))
    ratio = (enveloped / signed).dropna()
    assert len(ratio) > 800
    assert ratio.min() > 0.998


def cornered():
    """With signs, the greatest moment comes with the greatest compression."""
    frame = building(y=(0, 5)).design(theta=0.05).forces("CA1.1", "G", N=600, My=30, Mz=-10)
    return frame.forces("CA1.1", "EX", N=500, My=100, Mz=20).forces("CA1.1", "EY", N=100, My=10, Mz=50)


@pytest.mark.parametrize("kind", ["spectral", "envelope"])
def test_without_signs_every_corner_is_checked(kind):
    """Over an envelope, the greatest Mz of one combination meets the greatest My of another."""
    frame = cornered().set(loads={"spectral": True}) if kind == "spectral" else as_envelope(cornered())
    results = frame.check()
    M_y, M_z = 30 + 100 + 3, 10 + (20 + 15 if kind == "spectral" else 6 + 50)
    M_Rd = column_M_Rd(600 - 500 - 30, degrees=math.degrees(math.atan2(M_z, M_y)))
    assert sides(one(results, "column.flexure", "CA1.1", "bottom")) == near((math.hypot(M_y, M_z), M_Rd))
    assert any("every corner" in line for line in results.assumptions)


def test_a_spectral_moment_acts_both_ways_on_a_beam():
    frame = building().set(loads={"spectral": True}).forces("XA1.1", "G", My=-20).forces("XA1.1", "EX", My=90, Vz=30)
    results = frame.beam(top_i="5d20").check()
    i, j = (one(results, "beam.flexure", "XA1.1", end) for end in "ij")
    assert (i.demand, i.note, j.demand, j.note, j.combination) == (close(70), "sagging", close(110), "hogging", "G±EX")

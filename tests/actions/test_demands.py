"""Forces at the faces and between the stations."""

import itertools

import numpy as np
import pytest

from ec8post import InputError, check
from ec8post.actions.interpolation import cubic_peak
from tests.actions.ready_made import as_envelope
from tests.builder import building, one, rows
from tests.checks.worked import beam_M_Rd, close


def loaded(stations=(0, 6), ductility="DCL", w=20):
    """Under gravity M = -40 + 3 w x - w x²/2, and under the earthquake 57 - 19 x."""
    x = np.array(stations, dtype=float)
    frame = building(ductility=ductility).forces("XA1.1", "EX", station=x, My=57 - 19 * x, Vz=-19)
    return frame.forces("XA1.1", "G", station=x, My=-40 + 3 * w * x - w * x**2 / 2, Vz=3 * w - w * x)


@pytest.mark.parametrize("stations", [(0, 6), (0, 0.7, 4.1, 6), (0.25, 5.75)])
def test_the_span_moment_peaks_between_stations(stations):
    results = loaded(stations).check()
    assert one(results, "beam.flexure", "XA1.1", "mid").demand == close(17 + 41**2 / 40)
    assert one(results, "beam.flexure", "XA1.1", "i").demand == close(97 - 79 * 0.25 + 10 * 0.25**2)
    assert one(results, "beam.shear_hoops", "XA1.1", "j").demand == close(55 + 19)
    assert any("uniform load" in line for line in results.assumptions) == (len(stations) == 2)


def test_stations_that_stop_short_of_a_face_are_refused():
    with pytest.raises(InputError, match=r"XA1\.1 in case G stop short"):
        loaded((0, 3)).check()


def test_the_refusal_of_short_stations_points_to_their_first_row(tmp_path):
    with pytest.raises(InputError) as refused:
        check(loaded((0, 3)).write(tmp_path))
    lines = (tmp_path / "forces.csv").read_text().splitlines()
    assert lines[refused.value.problems[0].row - 1].startswith("XA1.1,G,0")


@pytest.mark.parametrize("order", list(itertools.product((1, -1), repeat=2)), ids=str)
@pytest.mark.parametrize("sign", [1, -1])
def test_point_loads_with_repeated_stations_in_any_row_order(order, sign):
    """90 kN at 2 m and 30 kN at 4 m on a simple span, downwards or upwards."""
    pairs = ([(2, 70, 140), (2, -20, 140)], [(4, -20, 100), (4, -50, 100)])
    x, V, M = np.array([(0, 70, 0), *pairs[0][:: order[0]], *pairs[1][:: order[1]], (6, -50, 0)]).T
    frame = building(x=(0, 6, 12, 18), ductility="DCL").forces("XA1.1", "G", station=x, Vz=sign * V, My=sign * M)
    results = frame.forces("XA1.1", "EX").check()
    assert one(results, "beam.flexure", "XA1.1", "mid").demand == close(140)
    assert list(rows(results, "beam.shear_hoops", "XA1.1").demand) == close([70, 70, 50])
    assert one(results, "beam.flexure", "XA1.1", "j").demand == close(50 * (0.75 if sign > 0 else 0.25 + 5.5 / 4))


def test_a_spectral_action_is_straight_between_stations_while_gravity_curves():
    results = loaded().set(loads={"spectral": True}).check()
    assert one(results, "beam.flexure", "XA1.1", "mid").demand == close(50 + 57)


@pytest.mark.parametrize("top_mid", ["3d16", "2d8"])
def test_an_envelope_without_a_span_station_leaves_mid_flexure_unchecked(top_mid):
    results = as_envelope(loaded().beam(top_mid=top_mid)).check()
    row = one(results, "beam.flexure", "XA1.1", "mid")
    assert row.status == "not_checked"
    assert "station" in row.note
    assert one(results, "beam.flexure", "XA1.1", "i").demand == close(97)


def test_an_envelope_is_straight_between_its_stations():
    results = as_envelope(loaded((0, 3, 6))).check()
    assert one(results, "beam.flexure", "XA1.1", "mid").demand == close(50)
    assert one(results, "beam.flexure", "XA1.1", "j").demand == close(97 - 147 * 0.25 / 3)
    assert set(rows(results, "beam.flexure").status) == {"pass"}


@pytest.mark.parametrize("drawn_back", [False, True])
def test_an_envelope_with_few_stations_does_not_pass_a_peak_that_it_misses(drawn_back):
    """The envelope reaches 108.5 at midspan, but 108.5 + 19²/66 = 114 beside it."""
    frame = loaded((0, 3, 6), w=33).reverse(*["XA1.1"] * drawn_back)
    row = one(as_envelope(frame.copy()).check(), "beam.flexure", "XA1.1", "mid")
    assert (row.demand, row.status) == (close(108.5), "not_checked")
    assert 108.5 < beam_M_Rd()[1] < 113.9
    assert one(as_envelope(frame.beam(bottom="4d16")).check(), "beam.flexure", "XA1.1", "mid").status == "pass"


def test_a_columns_axial_force_and_moment_are_taken_at_its_faces():
    frame = building(z=(0, 3, 6)).forces("CA1.2", "G", N=(530, 500), My=(-60, 120)).forces("CA1.2", "EX")
    results = frame.check()
    assert list(rows(results, "column.flexure", "CA1.2").demand) == close([45, 105])
    assert one(results, "column.axial_ratio", "CA1.2").demand == close(527.5 / 5000)


def test_the_peak_of_a_cubic_is_that_of_dense_samples():
    random = np.random.default_rng(8)
    coefficients = random.integers(-3, 4, (2000, 4)) * random.choice([1.0, 1e8], (2000, 1))
    t = np.linspace(0, 1, 1001)
    sampled = (coefficients @ t ** np.arange(4)[:, None]).max(axis=1)
    ends = np.column_stack([coefficients[:, 0], coefficients.sum(axis=1)])
    slopes = np.column_stack([coefficients[:, 1], coefficients @ np.arange(4)]) / 250
    error = cubic_peak(ends, slopes, np.full(2000, 250.0)) - sampled
    assert (np.abs(error) <= 1e-5 * np.abs(coefficients).max(axis=1)).all()

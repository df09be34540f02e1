import numpy as np
import pytest
from pytest import approx

from ec8post import InputError
from ec8post.clauses import spectrum
from ec8post.model.source_settings import Spectrum
from ec8post.reading.settings.parsing import validate_group

GROUND_B = spectrum.GROUND[1, "B"]


@pytest.mark.parametrize(
    ("T", "q", "expected"),
    [
        (0.0, 3, 1.2 * 2 / 3),
        (0.075, 3, (0.8 + 1.0) / 2),
        (0.15, 3, 1.0),
        (0.5, 3, 1.0),
        (1.0, 3, 0.5),
        (2.5, 1.5, 2.0 * 0.5 * 2 / 2.5**2),
        (2.5, 3, 0.2),
        (1.9, 6, 0.2),
    ],
)
def test_each_branch_of_the_design_spectrum_and_its_lower_bound(T, q, expected):
    assert spectrum.design_spectrum(T, 1.0, GROUND_B, q) == approx(expected)


@pytest.mark.parametrize(("T", "F_b"), [(0.92, 2676), (0.68, 3621)])
def test_base_shears_of_the_jrc_example(T, F_b):
    """JRC report EUR 25204, as quoted by others."""
    S_d = spectrum.design_spectrum(T, 0.25 * 9.81, GROUND_B, 3.0)
    assert spectrum.base_shear(S_d, 2362, spectrum.mass_correction(T, GROUND_B.TC, 6)) == approx(F_b, abs=0.6)


@pytest.mark.parametrize(("T1", "storeys", "expected"), [(1.0, 3, 0.85), (1.01, 3, 1.0), (0.3, 2, 1.0)])
def test_lambda(T1, storeys, expected):
    assert spectrum.mass_correction(T1, 0.5, storeys) == expected


def test_cqc_correlation_is_that_of_oscillators_under_white_noise():
    periods, damping = np.array([1.0, 0.9, 0.4]), np.array([0.05, 0.02, 0.1])
    omega, forcing = 2 * np.pi / periods[:, None], np.linspace(0, 200, 100_001)
    transfer = 1 / (omega**2 - forcing**2 + 2j * damping[:, None] * omega * forcing)
    covariance = (transfer @ transfer.conj().T).real
    expected = covariance / np.sqrt(np.outer(np.diag(covariance), np.diag(covariance)))
    assert spectrum.cqc_correlation(periods, damping) == approx(expected, abs=2e-4)


def test_cqc_adds_equal_periods_and_takes_the_root_of_far_ones():
    effects = np.array([[3.0, 3.0], [4.0, -4.0]])
    assert spectrum.cqc(effects, spectrum.cqc_correlation(np.array([1.0, 1.0]))) == approx([7, 1])
    assert spectrum.cqc(effects, spectrum.cqc_correlation(np.array([1.0, 1e-3]))) == approx([5, 5], rel=1e-5)


def test_given_values_win_over_those_of_the_ground_type():
    given = validate_group(Spectrum, {"a_g": 0.2, "importance": "III", "ground": "c", "type": 2, "TD": 2.5})
    assert (given.importance, given.shape) == (1.2, (1.5, 0.1, 0.25, 2.5))


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"a_g": 2.45, "ground": "B", "type": 1}, "give 0.250"),
        ({"a_g": 0.2, "ground": "B"}, "Give ground and type"),
        ({"a_g": 0.2, "S": 1, "TB": 0.5, "TC": 0.4, "TD": 2}, "out of order"),
    ],
)
def test_a_spectrum_that_cannot_be_right_is_refused(given, message):
    with pytest.raises(InputError, match=message):
        validate_group(Spectrum, given)

"""Frames analysed with OpenSees, against the results of a separate scalar program."""

import pytest

import ec8post
from tests.conftest import DATA
from tests.reference import differences


# In walls, the two programs' neutral axes differ by up to 0.2 %.
@pytest.mark.parametrize(
    ("name", "tolerance"), [("plane_dcm", 5e-4), ("space_dch", 5e-4), ("gravity_dcm", 5e-4), ("dual_dch", 2e-3)]
)
def test_every_expected_result_is_met(name, tolerance):
    results = ec8post.check(DATA / "frames" / name)
    assert differences(DATA / "frames" / name / "expected.csv", results.checks, tolerance) == []
    assert results.verdict == "fail"

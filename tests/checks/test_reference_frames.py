"""Two frames analysed with OpenSees, against the results of a separate scalar program."""

import pytest

import ec8post
from tests.conftest import DATA
from tests.reference import differences


@pytest.mark.parametrize("name", ["plane_dcm", "space_dch"])
def test_every_expected_result_is_met(name):
    results = ec8post.check(DATA / "frames" / name)
    assert differences(DATA / "frames" / name / "expected.csv", results.checks) == []
    assert results.verdict == "fail"

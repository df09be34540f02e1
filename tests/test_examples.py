"""The shipped projects: their verdicts, and that their scripts still give their tables."""

import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import ec8post

EXAMPLES = Path(__file__).parent.parent / "example_models"
MADE_BY_THE_SCRIPT = {
    "office": ["nodes.csv", "members.csv", "forces.csv", "displacements.csv"],
    "weak_columns": ["forces.csv", "displacements.csv"],
    "round_columns": ["frame.h5"],
}


def test_the_office_passes_with_nothing_left_open():
    results = ec8post.check(EXAMPLES / "office")
    assert results.verdict == "pass"
    assert set(results.checks.status) == {"pass", "exempt"}
    assert results.warnings == ()
    assert results.joints.storey.max() == 5
    assert set(results.joints.query("status == 'exempt'").storey) == {5}


def test_the_weak_frame_shows_failures_and_exemptions():
    results = ec8post.check(EXAMPLES / "weak_columns")
    assert set(results.checks.query("status == 'fail'").check) == {"joint.strong_column"}
    assert set(results.joints.exemption) == {"", "a", "d"}
    assert results.joints.why.str.contains("setback").any()


def test_the_round_columns_pass_in_dch():
    results = ec8post.check(EXAMPLES / "round_columns")
    assert results.verdict == "pass"
    assert "to_detail" not in set(results.checks.status)
    assert {section.shape for section in results.model.columns.values()} == {"circle", "spiral"}
    assert {"joint.shear_hoops", "column.confinement", "storey.theta"} <= set(results.checks.check)


def test_the_dual_system_passes_with_nothing_left_open():
    results = ec8post.check(EXAMPLES / "dual")
    checks = results.checks
    assert (results.verdict, results.warnings) == ("pass", ())
    assert set(checks.status) == {"pass", "exempt"}
    assert checks.query("check == 'wall.persistent_flexure'").id.nunique() == 4 * 8
    assert set(checks.query("check == 'building.behaviour_factor'").note) == {"as system = dual"}


@pytest.mark.parametrize("name", MADE_BY_THE_SCRIPT)
def test_the_script_gives_the_shipped_analysis(name, tmp_path):
    project = Path(shutil.copytree(EXAMPLES / name, tmp_path / name))
    for file in MADE_BY_THE_SCRIPT[name]:
        (project / file).unlink()
    subprocess.run([sys.executable, project / "model.py"], check=True, capture_output=True)

    shipped, again = ec8post.check(EXAMPLES / name), ec8post.check(project)
    assert again.checks.status.tolist() == shipped.checks.status.tolist()
    np.testing.assert_allclose(again.checks.utilisation, shipped.checks.utilisation, rtol=1e-3, atol=1e-4)
    loading = shipped.model.loading
    for case in (*loading.gravity, *loading.x, *loading.y):
        found, expected = (results.model.cases[case].rows.values for results in (again, shipped))
        np.testing.assert_allclose(found, expected, rtol=1e-4, atol=2e3)

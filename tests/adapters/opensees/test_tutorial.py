"""The tutorial's page and its finished project tell the same story. tests/test_manual.py runs the page's commands."""

import re
from importlib.resources import files
from pathlib import Path

import pytest

import ec8post
from tests.adapters.opensees.models import said

FINISHED = files("ec8post.example_models") / "tutorial"
PAGE = Path(__file__).parents[3] / "docs" / "tutorial.md"


def test_the_page_shows_the_files_of_the_finished_project():
    shown = re.findall(r"```(?:toml|csv)\n(.*?)```", PAGE.read_text("utf-8"), flags=re.DOTALL)
    assert shown == [(FINISHED / name).read_text() for name in ("ec8post.toml", "beams.csv", "columns.csv")]
    assert "ec8post" not in (FINISHED / "model.py").read_text()


def test_with_one_bar_less_the_beams_fail_as_the_page_says(ops, tmp_path, run):
    run("example", tmp_path, "--name", "tutorial")
    beams = tmp_path / "beams.csv"
    beams.write_text(beams.read_text().replace("550,30,4d14,3d14,3d14", "550,30,4d14,3d14,2d14"))
    model = ec8post.load(tmp_path)
    assert said(model.notes, "ec8post ran the script model.py")
    assert said(model.notes, f"mass {4455 / 9.81:.5g} t")
    assert not model.alerts
    failures = ec8post.check(model).checks.query("status == 'fail'")
    assert set(failures.check) == {"beam.rho_min"}
    # 0.5 f_ctm/f_yk b d, over two bars of 14.
    assert list(failures.utilisation) == pytest.approx([0.5 * 2.8965 / 500 * 300 * 505 / 307.88] * 27, rel=1e-4)


def test_the_design_is_the_one_shown_though_a_fussier_one_is_a_little_lighter(ops, tmp_path, run):
    run("example", tmp_path, "--name", "tutorial")
    design = ec8post.design(tmp_path, redo=True)
    assert design.changes.empty
    for page in (PAGE, PAGE.parents[1] / "README.md"):
        assert f"{design.quantities.steel_kg:,.0f} kg" in page.read_text("utf-8")
    columns = tmp_path / "columns.csv"
    two_diameters = "14,16,3,6,d8/100,d8/275,4,3,600,d8/100,100,750"
    columns.write_text(columns.read_text().replace("16,,3,5,d8/125,d8/300,5,3,600,d8/125,100,700", two_diameters))
    fussier = ec8post.check(tmp_path)
    assert fussier.verdict == "pass"
    assert 0.98 < fussier.quantities.steel_kg / design.quantities.steel_kg < 1


def test_the_readme_takes_the_steps_of_the_tutorial():
    blocks = re.findall(r"```bash\n(.*?)```", (PAGE.parents[1] / "README.md").read_text("utf-8"), flags=re.DOTALL)
    (story,) = (block for block in blocks if "ec8post design" in block)
    steps = [line.partition("#")[0].strip() for line in story.splitlines()[1:]]
    assert [line for line in PAGE.read_text("utf-8").splitlines() if line in steps] == steps

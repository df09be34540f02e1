"""Small projects with the habits of published models, run as a user would. Expected values are model-computed."""

import json
import math
import re
import shutil
import tomllib
from pathlib import Path

import pandas as pd
import pytest
from pytest import approx

import ec8post
from tests.adapters.opensees.models import cells, said

CASES = Path(__file__).parents[2] / "data" / "cases" / "opensees"
INIT = ("init", "model.py", "--units", "kN,m")


@pytest.fixture
def enter(ops, tmp_path, monkeypatch):
    return lambda name: monkeypatch.chdir(shutil.copytree(CASES / name, tmp_path / name))


def test_a_wall_that_prints_nothing_takes_no_size_from_other_members(enter, run):
    enter("wall_tagged_first")
    assert run(*INIT)[0] == 0
    assert cells("columns.csv", "b", "h") == [["300", "300"], ["600", "600"]]


def test_the_period_of_pinching_hinges_is_that_of_their_envelope(enter):
    enter("pinching_period")
    # A fixed portal with EI = 5000 throughout, less P/h.
    ratio = 3 / (2 * 5)
    stiffness = 24 * 5000 / 3**3 * (12 * ratio + 1) / (12 * ratio + 4) - 350 / 3
    model = ec8post.load(".")
    assert model.settings.design.T1.x == approx(2 * math.pi * math.sqrt(36 / stiffness), rel=0.003)
    assert said(model.warnings, "eigen gives periods of 0.666")


def test_a_sideways_load_in_gravity_hides_no_alert(enter):
    enter("mixed_gravity")
    alerts = ec8post.load(".").alerts
    assert said(alerts, "masses weigh 19.62 kN, against a gravity load of 400 kN")
    assert said(alerts, "The beams carry only 0 %")


@pytest.mark.parametrize("listed", [True, False])
def test_a_recorded_pushover_is_no_design_action(enter, listed):
    enter("recorded_pushover")
    if not listed:
        settings = Path("ec8post.toml")
        settings.write_text(re.sub(r"source = .*", 'source = "model.json"', settings.read_text()))
    model = ec8post.load(".")
    assert said(model.alerts, "Case EX was recorded at a load factor of 11.35")
    assert said(model.warnings, "'roof.out'") != listed


def test_bars_cover_and_grades_are_drafted_and_like_sections_make_one_row(enter, run):
    enter("fibre_bars")
    assert run(*INIT)[0] == 0
    # 200 - 156 mm to the centre of a bar, less half of it and a hoop of 8.
    assert cells("beams.csv", "cover", "top_i", "bottom_mid") == [["30", "2d12", "2d12"]]
    assert cells("columns.csv", "b", "h", "cover", "bar", "bars_b", "bars_h") == [["400", "400", "30", "12", "2", "2"]]
    assert tomllib.loads(Path("ec8post.toml").read_text("utf-8"))["materials"] == {
        "concrete": "C30/37",
        "steel": "B500B",
    }


def test_a_schedule_that_differs_from_the_fibres_is_pointed_out(enter):
    enter("fibre_bars_differ")
    warnings = ec8post.load(".").warnings
    assert said(warnings, "it has 2513 mm2 of bars, and they have 452 mm2")
    assert said(warnings, "804 mm2 at the bottom, and they have 226 and 226 mm2")


def test_a_pushover_to_collapse_is_a_warning(enter):
    enter("failed_pushover")
    model = ec8post.load(".")
    assert said(model.warnings, "stage 2 failed, at a load factor of 3")
    assert not model.alerts


@pytest.mark.parametrize("name", ["long_history", "gravity_never_static"])
def test_init_stops_at_a_time_history_and_has_the_gravity_load(enter, run, name):
    enter(name)
    status, output = run(*INIT)
    assert (status, "carry 150 down" in output) == (0, True)
    assert tomllib.loads(Path("ec8post.toml").read_text("utf-8"))["opensees"] == {"stop": "gravity"}


@pytest.mark.parametrize(("name", "file"), [("read_between_steps", "model.py"), ("notebook", "model.ipynb")])
def test_one_stage_is_captured(enter, run, name, file):
    enter(name)
    status, output = run("capture", file, "--units", "kN,m")
    assert (status, re.findall(r"(stage\d+) +(\d+)", output)) == (0, [("stage1", "150")])


def test_sizes_are_found_above_the_gross_stiffness(enter, run):
    enter("stiffened_sizes")
    assert "(110%)" in run(*INIT)[1]
    assert cells("beams.csv", "b", "h") == [["250", "400"]]


def test_a_tcl_script_takes_a_spectrum(enter, run):
    enter("tcl_portal")
    run("check", ".", "--no-html")
    checks = pd.read_csv("report/checks.csv", encoding="utf-8-sig")
    assert set(checks.status[checks.check == "beam.flexure"]) == {"pass"}
    summary = json.loads(Path("report/summary.json").read_text("utf-8"))
    assert "mass 15.2 t" in str(summary["assumptions"])
    assert not said(summary["warnings"], "differs from the fibres")

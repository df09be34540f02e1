"""`ec8post check`, `audit` and `rules`, as a user runs them."""

import io
import json
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

from ec8post.checks.rulebook import RULES
from tests.builder import building
from tests.reference import differences

ROOT = Path(__file__).parents[2]
CONTRACT_COLUMNS = [
    *("kind", "id", "check", "location", "plane", "demand", "capacity", "unit", "utilisation"),
    *("status", "exemption", "combination", "clause", "note"),
]


def with_a_wall():
    return building(x=(0, 6, 12)).assign("CC1.1", role="wall")


def test_a_passing_frame_exits_with_0_and_writes_into_its_folder(run, tmp_path):
    project = building().write(tmp_path / "portal")
    status, printed = run("check", project)
    assert status == 0
    assert "PASS" in printed
    assert str(project / "report" / "index.html") in printed
    assert (project / "report" / "members" / "XA1.1.html").is_file()
    assert json.loads((project / "report" / "summary.json").read_text("utf-8"))["verdict"] == "pass"


def test_a_failing_frame_exits_with_1_and_its_table_is_the_contract(run, frame_copy, tmp_path):
    project = frame_copy("plane_dcm")
    status, printed = run("check", project, "--no-html", "--out", tmp_path / "out")
    assert status == 1
    assert len(printed.splitlines()) < 25
    assert not (tmp_path / "out" / "index.html").exists()
    text = dict.fromkeys(("id", "plane", "exemption"), str)
    checks = pd.read_csv(tmp_path / "out" / "checks.csv", dtype=text).fillna(dict.fromkeys(text, ""))
    assert list(checks)[: len(CONTRACT_COLUMNS)] == CONTRACT_COLUMNS
    assert differences(project / "expected.csv", checks) == []


def test_the_package_is_named_beside_the_report(run, tmp_path):
    project = building().write(tmp_path / "portal")
    status, printed = run("check", project, "--package", "--only", "failing")
    assert status == 0 and f"Package: {project / 'report' / 'package.html'}" in printed
    assert "Beam XA1.1" in (project / "report" / "package.html").read_text("utf-8")


def test_something_unchecked_exits_with_3(run, tmp_path):
    status, printed = run("check", with_a_wall().write(tmp_path / "wall"), "--no-html")
    assert status == 3
    assert "not checked: wall CC1.1" in printed


@pytest.mark.parametrize(
    ("file", "old", "new", "named"),
    [
        ("members.csv", "30,1001,1002,B2", "30,1001,1002,B77", "B77"),
        ("members.csv", "30,1001,1002", "30,1001,4242", "4242"),
        ("members.csv", "210,3003,3004,B4,0", "210,3003,3004,B4,0\n777,1,2,B4,0", "777"),
        ("ec8post.toml", "q0", "q_0o", "q0"),
    ],
)
def test_bad_input_exits_with_2_and_is_named(run, frame_copy, file, old, new, named):
    project = frame_copy()
    (project / file).write_text((project / file).read_text().replace(old, new))
    status, printed = run("check", project)
    assert status == 2
    assert named in printed
    assert not (project / "report").exists()


@pytest.mark.parametrize("file", ["ec8post.toml", "nodes.csv", "forces.csv", "beams.csv"])
def test_a_missing_file_is_named(run, frame_copy, file):
    project = frame_copy()
    (project / file).unlink()
    status, printed = run("check", project)
    assert status == 2
    assert file in printed


def test_only_names_the_pages(run, tmp_path):
    project = building().write(tmp_path / "portal")
    assert run("check", project, "--only", "XA1.1, CA1.1")[0] == 0
    assert sorted(page.stem for page in (project / "report" / "members").iterdir()) == ["CA1.1", "XA1.1"]
    assert run("check", project, "--only", "failing", "--no-html")[0] == 2


def test_the_audit_prints_both_sums_the_verdict_and_why(run, frame_copy):
    status, printed = run("audit", frame_copy("plane_dcm"))
    lines = {line.split()[0]: line for line in printed.splitlines()}
    assert status == 1
    # From expected.csv: 1.3 sum M_Rb = 489.5608 and sum M_Rc = 445.2233.
    assert lines["1003"].split()[:8] == ["1003", "x", "1", "376.6", "445.2", "1.18", "exempt", "d"]
    assert "4 similar columns" in lines["1003"]
    assert lines["2003"].split()[6] == "fail"


def test_the_audit_says_that_dcl_has_none(run, tmp_path):
    status, printed = run("audit", building(ductility="DCL").write(tmp_path / "low"))
    assert (status, printed.splitlines()[-1]) == (0, "The rule does not bind DCL.")


def test_rules_lists_them_all(run):
    status, printed = run("rules")
    assert (status, len(printed.splitlines())) == (0, len(RULES))
    assert "joint.strong_column           DCH DCM      4.4.2.3(4)" in printed
    storeys = [line.split()[0] for line in run("rules", "storey")[1].splitlines()]
    assert "storey.theta" in storeys and all(rule.startswith("storey.") for rule in storeys)


def test_rules_shows_each_formula(run):
    assert all(run("rules", check)[0] == 0 for check in RULES)
    printed = run("rules", "beam.rho_max")[1]
    assert "rho_max = rho_prime + 0.0018 * f_cd / (mu_phi * epsilon_yd * f_yd)" in printed
    assert "(2 * q_0 - 1 if T_1 >= T_C else 1 + 2 * (q_0 - 1) * T_C / T_1)" in printed


def test_a_misspelt_rule_gets_a_suggestion(run):
    status, printed = run("rules", "beam.flexur")
    assert status == 2
    assert "'beam.flexure'" in printed


def test_the_manuals_page_of_rules_is_current(run):
    page = (ROOT / "docs" / "rules.md").read_text("utf-8")
    assert page == run("rules", "--markdown")[1], "run: ec8post rules --markdown > docs/rules.md"


def test_help_imports_nothing_heavy():
    code = "import sys, ec8post.cli; print(sorted({'numpy', 'pandas', 'pydantic', 'rich', 'h5py'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout == "[]\n"


@pytest.mark.parametrize("jobs", [1, 2])
def test_one_bad_project_does_not_stop_the_rest(run, tmp_path, jobs):
    good, open_ = building().write(tmp_path / "a" / "frame"), with_a_wall().write(tmp_path / "b" / "frame")
    out = tmp_path / "out"
    status, printed = run("check", good, tmp_path / "absent", open_, "--jobs", jobs, "--out", out, "--no-html")
    assert status == 2
    assert "absent" in printed
    assert pd.read_csv(out / "summary.csv").verdict.tolist() == ["pass", "error", "incomplete"]
    assert json.loads((out / "frame-2" / "summary.json").read_text("utf-8"))["verdict"] == "incomplete"
    assert run("check", good, open_, "--jobs", jobs, "--no-html")[0] == 3
    assert (good / "report" / "checks.csv").is_file()


def test_one_job_holds_for_the_pages_of_many_projects_too(run, tmp_path, monkeypatch):
    asked = []
    monkeypatch.setattr("ec8post.report.html.workers.process_count", lambda _pages, jobs: asked.append(jobs) or 1)
    assert run("check", *(building().write(tmp_path / name) for name in "ab"), "--jobs", 1)[0] == 0
    assert asked == [1, 1]


def test_a_cause_that_stops_several_rules_is_printed_once(run, tmp_path):
    frame = building(x=(0, 6, 12)).assign("CC1.1", role="wall", section=None)
    printed = run("check", frame.write(tmp_path / "wall"), "--no-html")[1]
    assert printed.count("wall of unknown size") == 1


def test_a_legacy_code_page_gets_signs_spelt_out(run, frame_copy, monkeypatch):
    terminal = io.TextIOWrapper(io.BytesIO(), encoding="cp1252")
    monkeypatch.setattr("sys.stdout", terminal)
    project = frame_copy("plane_dcm")
    assert run("check", project, "--no-html", "--out", project / "Ж")[0] == 1
    printed = terminal.buffer.getvalue().decode("cp1252")
    assert "sum M_Rc is" in printed
    assert r"\u0416" in printed

"""Where a script is stopped, what its errors cost, and that its process does not stay behind."""

import os
import subprocess
import sys
import time

import pytest
from pytest import approx

from ec8post import InputError
from tests.adapters.opensees.models import rows, said
from tests.adapters.opensees.script.watching import LIBRARY, SPECTRUM, G, stages, watched

STOP = {"opensees": {"stop": "gravity"}}
START = "from openseespy.opensees import *\n" + LIBRARY
LATERAL = "pattern('Plain', 2, 1); load(3, 50.0, 0.0, 0.0)"
NEVER = "raise AssertionError('the script went on')"


@pytest.mark.parametrize(
    ("lines", "where"),
    [
        (f"{LATERAL}; integrator('DisplacementControl', 3, 1, 0.01); analyze(10**9)", "pushover"),
        (f"{LATERAL}; analyze(10**6)", "pushover"),
        (f"{LATERAL}\nwhile analyze(1) == 0: pass", "pushover"),
        (f"setTime(1.0); {LATERAL}; integrator('ArcLength', 0.1, 1.0); analyze(1)", "pushover"),
        ("wipeAnalysis(); analysis('Transient'); analyze(10**9, 0.01)", "time history"),
    ],
)
def test_a_script_stops_after_its_masses_and_keeps_the_period_of_gravity(ops, lines, where):
    start = "build(material=('Steel01', 1, 15e3, 30e6, 0.2)); gravity(); mass(3, 6.0, 0.0, 0.0)\n"
    expected = watched(ops, start, SPECTRUM).findings.settings["design"]["T1"]
    recording = watched(ops, f"{start}{lines}\n{NEVER}", SPECTRUM | STOP)
    assert stages(recording) == [G]
    assert recording.findings.settings["design"]["T1"] == approx(expected)
    assert said(recording.findings.warnings, f"ended where its {where} begins")


def test_a_design_case_is_no_pushover(ops):
    recording = watched(ops, "build(); gravity(); push(); loadConst('-time', 0.0); gravity(5, 3.0)", STOP)
    assert stages(recording) == [G, ("stage1", 50, 0), ("stage2", 0, 18)]


def test_lateral_patterns_that_pile_up_are_a_cyclic_pushover(ops):
    lines = "build(); gravity()\nfor k in range(2, 10**6): push(k, k * (-1.0) ** k); loadConst('-time', 0.0)"
    recording = watched(ops, lines, STOP)
    assert len(recording.records) == 1 + 9
    assert said(recording.findings.warnings, "cyclic pushover")


def test_the_analysis_of_a_spring_does_not_stop_the_script(ops):
    spring = """model('basic', '-ndm', 1); node(1, 0.0); node(2, 0.0); fix(1, 1); uniaxialMaterial('Elastic', 1, 9.0)
element('zeroLength', 1, 1, 2, '-mat', 1, '-dir', 1); timeSeries('Linear', 1); pattern('Plain', 1, 1); load(2, 1.0)
integrator('DisplacementControl', 2, 1, 0.1); analysis('Static'); analyze(20)
build(); gravity()"""
    assert stages(watched(ops, spring, STOP)) == [G]


def test_a_failed_stage_keeps_its_name_and_is_an_error_if_it_is_used(ops):
    lines = """
        build(); gravity(); test('NormDispIncr', 1e-30, 1); push()
        remove('loadPattern', 2); static(); push(3, 9.0)
    """
    assert list(watched(ops, lines, STOP).records) == ["stage1", "stage3"]
    history = f"{lines.rstrip()}; wipeAnalysis(); analysis('Transient'); analyze(1, 0.01); {NEVER}"
    assert said(watched(ops, history, STOP).findings.warnings, "ended where its time history begins")
    with pytest.raises(InputError, match="stage 2 failed"):
        watched(ops, lines, STOP | {"loads": {"x": "stage*"}})
    with pytest.raises(InputError, match="stage 2 failed"):
        watched(ops, "build(); gravity(); test('NormDispIncr', 1e-30, 1); gravity(5)", STOP)


@pytest.mark.parametrize(
    ("rest", "settings", "kind"),
    [
        ("print('done')", {}, "warnings"),
        ("gravity(5, 3.0)", {}, "alerts"),
        ("gravity(5, 3.0)", {"loads": {"gravity": "stage1"}}, "warnings"),
    ],
)
def test_an_error_after_gravity_is_an_alert_only_if_more_may_have_been_needed(read, rest, settings, kind):
    source = read("model.py", f"{START}build(); gravity()\nimport a_library_that_is_gone\n{rest}", **settings)
    assert set(rows(source, "forces").case) == {"stage1"}
    assert said(getattr(source, kind), "model.py, row 36: The script raised ModuleNotFoundError")
    assert len(source.alerts + source.warnings) == 1


def test_an_error_before_a_case_that_is_used_stays_an_error(read):
    with pytest.raises(InputError, match="ZeroDivisionError"):
        read("model.py", f"{START}build(); gravity(); 1 / 0; push()", loads={"gravity": "stage1", "x": "stage2"})


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.05)
    return condition()


@pytest.mark.skipif(sys.platform != "linux", reason="It reads /proc")
def test_the_script_ends_when_ec8post_is_killed(ops, tmp_path):
    lines = "build(); import os; open('part', 'w').write(str(os.getpid())); os.rename('part', 'pid'); analyze(10**9)"
    (tmp_path / "model.py").write_text(START + lines)
    command = [sys.executable, "-c", "from ec8post.cli import main; main()", "capture", "model.py", "--units", "kN,m"]
    with subprocess.Popen(command, cwd=tmp_path, env=os.environ | {"TMPDIR": str(tmp_path)}) as parent:
        started = wait_for((tmp_path / "pid").exists)
        parent.kill()
    assert started
    pid = (tmp_path / "pid").read_text()

    def has_ended():
        try:
            return (tmp_path / f"/proc/{pid}/stat").read_text().rpartition(") ")[2].startswith("Z")
        except OSError:
            return True

    assert wait_for(has_ended)

"""Unmodified scripts: the stages that are found in them, and the child process that runs them."""

import textwrap
from functools import partial

import pytest
from pytest import approx
from typer.testing import CliRunner

from ec8post import InputError
from ec8post.adapters import opensees
from ec8post.cli import app
from ec8post.model.source import Request
from ec8post.project import read_source
from tests.adapters.opensees.models import forces, rows, said
from tests.adapters.opensees.script.watching import LIBRARY, SPECTRUM, UNITS, E, G, stages, watched


@pytest.fixture
def watch(ops):
    return partial(watched, ops)


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("build(); gravity(); push(); wipe()", [G, E]),
        ("build(); gravity(); push(); remove('loadPattern', 2); reset(); push(3, -20.0)", [G, E, ("stage1", -20, 0)]),
        ("build(); gravity(); remove('loadPattern', 1); reset(); push()", [G, (None, 50, 0)]),
        ("build(); gravity(); gravity(5, 3.0); push()", [G, ("stage1", 0, 18), ("stage2", 50, 0)]),
        ("build(); gravity(); gravity(5)", [G, ("stage1", 0, 60)]),
        ("build(); gravity(); build(); push()", [G, (None, 50, 0)]),
        ("build(); gravity(); push(); build(); gravity(); push(2, 9.0)", [G, E, ("stage1", 9, 0)]),
        ("build(); analyze(1); setTime(0.0); gravity(); build()", [G]),
        ("build(); gravity(); test('NormDispIncr', 1e-30, 1); assert push() < 0; static(); analyze(4)", [G, E]),
    ],
)
def test_stages_are_found_and_frozen_loads_taken_out(watch, lines, expected):
    recording = watch(lines)
    assert stages(recording) == expected
    source = recording.source("model.py")
    for number, (_, x, down) in enumerate(expected, 1):
        feet = [forces(source, tag, f"stage{number}").iloc[0] for tag in (1, 2)]
        assert (-feet[0].Vz - feet[1].Vz, feet[0].N + feet[1].N) == approx((x, down), abs=1e-6)
    assert not source.warnings + source.alerts


def test_the_trial_loads_of_a_script_that_uses_capture_are_no_stages(watch):
    lines = """
        import types
        from ec8post.adapters.opensees import Capture
        build(); gravity(); mass(3, 6.0, 0.0, 0.0)
        own = Capture(types.SimpleNamespace(**globals()), length_unit="m", force_unit="kN")
        own.seismic(q=3, a_g=0.25, ground="B", type=1)
        static(); push()
    """
    assert stages(watch(lines)) == [G, E]


def test_a_stage_of_a_model_with_other_sections_is_pointed_out_and_not_subtracted(watch):
    rebuilt = """
        def frame(I):
            build(); remove("element", 3); element("elasticBeamColumn", 3, 3, 4, 0.15, 30e6, I, 1); gravity()
        frame(0.001); frame(0.004); frame(0.001); push()
    """
    recording = watch(rebuilt)
    assert stages(recording) == [G, G, E]
    assert [text.split(",")[0] for text in recording.findings.alerts] == [
        "The script changes the sections after it has analysed stage2"
    ]


def test_assembling_the_mass_matrix_is_no_time_history(watch):
    matrix = "wipeAnalysis(); system('FullGeneral'); algorithm('Linear'); integrator('GimmeMCK', 1.0, 0.0, 0.0)"
    recording = watch(f"build(); gravity(); {matrix}; analysis('Transient'); analyze(1, 0.0)")
    assert (stages(recording), recording.findings.warnings) == ([G], [])


def test_ready_made_combinations_keep_their_gravity(watch):
    recording = watch("build(); gravity(); push()", keep_frozen=True, names=("G", "G+E"))
    assert stages(recording) == [G, (None, 50, 60)]
    with pytest.raises(InputError, match=r"G\+E is named as a seismic action, but has a vertical load of 60 kN"):
        recording.refuse_gravity_in(["G+E"], "")


@pytest.mark.parametrize(
    ("lines", "warning"),
    [
        ("build(4.0); gravity(); build(); gravity()", "more than one frame"),
        (
            "build(); gravity(); mass(3, 6.0, 0.0, 0.0); wipeAnalysis(); analysis('Transient'); analyze(2, 0.01)",
            "time-history",
        ),
        (
            "build(); gravity(); mass(3, 6.0, 0.0, 0.0); eigen('-fullGenLapack', 1); modalProperties()\n"
            "responseSpectrumAnalysis(1, '-Tn', 0.0, 9.0, '-Sa', 1.0, 1.0)",
            "combines no modes",
        ),
    ],
)
def test_what_is_not_recorded_is_said(watch, lines, warning):
    recording = watch(lines)
    assert stages(recording) == [G]
    assert said(recording.findings.warnings, warning)


@pytest.mark.parametrize(
    ("lines", "options", "message"),
    [
        ("build()", {}, "without a static analysis"),
        ("build(); gravity(); test('NormDispIncr', 1e-30, 1); push(); wipe()", {}, "stage 2 failed"),
        ("build(); gravity(); push()", {"names": ("G",)}, "2 stages, but names are given for 1"),
        ("build(); gravity()", {"settings": SPECTRUM}, "no mass"),
        ("build(); mass(3, 6.0, 0.0, 0.0); push()", {"settings": SPECTRUM}, "no gravity stage.*0 down, 50 along x"),
        (
            "build(); mass(3, 6.0, 0.0, 0.0); wipeAnalysis(); analysis('Transient'); analyze(1, 0.01)",
            {},
            "time-history.*Add a static analysis",
        ),
        (
            "build(material=('Steel01', 1, 5e3, 30e6, 0.05)); algorithm('Linear'); integrator('LoadControl', 1.0)\n"
            "pattern('Plain', 1, 1); load(3, 300.0, 0.0, 0.0); analyze(1)",
            {},
            "stage1 is not in equilibrium.*Newton",
        ),
        ("", {"settings": {"spectrum": SPECTRUM["spectrum"]}}, "design.q0"),
        ("", {"settings": SPECTRUM | {"design": {"q": 3, "TC": 0.6}}}, "not the spectrum's TC"),
    ],
)
def test_mistakes_are_explained(watch, lines, options, message):
    with pytest.raises(InputError, match=message):
        watch(lines, **options)


@pytest.mark.parametrize(
    "ending",
    ["wipe()", "push(2, 400.0)", "remove('loadPattern', 1)", "build(); gravity()", "build(4.0)"],
)
def test_the_spectrum_is_applied_to_the_undamaged_model_whatever_came_after_gravity(watch, ending):
    start = "build(material=('Steel01', 1, 15e3, 30e6, 0.2)); gravity(); mass(3, 6.0, 0.0, 0.0)\n"
    expected = watch(start, SPECTRUM).source("model.py")
    source = watch(start + ending, SPECTRUM).source("model.py")
    assert source.settings["design"]["T1"] == approx(expected.settings["design"]["T1"])
    assert source.settings["loads"] == {"gravity": "stage1", "x": ["EX"], "spectral": True}
    assert set(rows(source, "forces").case) == {"stage1", "EX", "mode 1 of EX"}


@pytest.fixture
def script(ops, tmp_path):
    def write(lines):
        (tmp_path / "model.py").write_text("from openseespy.opensees import *\n" + LIBRARY + textwrap.dedent(lines))
        return tmp_path / "model.py"

    return write


def test_the_command_runs_a_script_as_main_in_its_own_folder(script, tmp_path):
    (tmp_path / "neighbour.py").write_text("FORCE = float(open('force.txt').read())")
    (tmp_path / "force.txt").write_text("42")
    (tmp_path / "numbers.py").write_text("raise SystemExit('ec8post must not import this')")
    path = script("""
        import sys
        from neighbour import FORCE
        from opensees import analyze
        if __name__ == "__main__" and len(sys.argv) == 1:
            build(); gravity(); push(force=FORCE); wipe()
            sys.exit(0)
    """)
    out = tmp_path / "frame.h5"
    result = CliRunner().invoke(app, ["capture", str(path), "-o", str(out), "--units", "m, kN", "--names", "G,[b]"])
    assert result.exit_code == 0, result.exception
    assert [line.split() for line in result.stdout.splitlines()[2:4]] == [
        ["G", "60", "0", "0"],
        ["[b]", "0", "42", "0", "G"],
    ]
    source = read_source([out], {})
    assert sum(forces(source, tag, "[b]").Vz.iloc[0] for tag in (1, 2)) == approx(-42)
    assert said(source.notes, "ec8post ran the script model.py")


@pytest.mark.parametrize(
    ("lines", "timeout", "message"),
    [
        ("build(); gravity(); nodeEigenvector(3, 1)", 600, "exited with status 0 before it had finished"),
        ("build(); gravity(); import os; os.abort()", 600, r"(?s)crashed.*model\.py.*line 35"),
        (
            "print('so far so good'); 1 / 0",
            600,
            r"(?s)model.py, row 35: The script raised ZeroDivisionError.*so far so good",
        ),
        (
            "build(); test('NormDispIncr', 1e-30, 1)\ntry: push(); wipe()\nexcept BaseException: pass",
            600,
            "stage 1 failed",
        ),
        ("while True: pass", 0.3, "stopped after 0.3 s"),
    ],
)
def test_a_script_that_goes_wrong_is_a_clear_error(script, lines, timeout, message):
    with pytest.raises(InputError, match=message):
        opensees.read(Request((script(lines),), {"model": UNITS, "opensees": {"timeout": timeout}}))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["model.py", "--units", "kN"], "a force and a length"),
        (["model.py", "--units", "m,mm"], "a force and a length"),
        (["model.txt", "--units", "kN,m"], "not a script"),
        (["model.py", "--units", "kN,m", "--stop", "soon"], "gravity or end"),
        (["absent.py", "--units", "kN,m"], "No such file"),
        (["model.py", "--units", "kN,m", "--up", "x"], "up"),
    ],
)
def test_bad_arguments_are_refused(arguments, message):
    error = CliRunner().invoke(app, ["capture", *arguments]).exception
    assert isinstance(error, InputError)
    assert message in str(error)


def test_a_script_is_not_run_without_its_units(script):
    with pytest.raises(InputError, match="does not carry its units"):
        read_source([script("")], {})

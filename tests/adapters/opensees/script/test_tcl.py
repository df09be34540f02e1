"""Tcl scripts, against statics and against the same frame built in openseespy."""

import sys
from pathlib import Path

import pytest
from pytest import approx

from ec8post import InputError
from ec8post.adapters.opensees.model.cases import Findings
from ec8post.adapters.opensees.model.scale import Scale
from ec8post.adapters.opensees.script.tcl import run_tcl
from tests.adapters.opensees.models import analyse, capture, forces, pattern, portal, said

pytest.importorskip("tkinter")

FRAME = """model BasicBuilder -ndm 2
pset span 6.0
foreach {tag x y} [list 1 0 0 2 $span 0 3 0 3 4 $span 3] {node $tag $x $y}
fix 1 1 1 1 1 1 1; fix 2 1 1 1
geomTransf Linear 1
section Elastic 1 30e6 0.16 [expr pow(0.4, 4) / 12]; section Elastic 2 30e6 0.15 [expr 0.3 * pow(0.5, 3) / 12]
"""
MEMBERS = """element nonlinearBeamColumn 1 1 3 5 1 1 -mass 0.0
element dispBeamColumn 2 2 4 3 -sections 1 1 1 1
element forceBeamColumn 3 3 4 1 "Lobatto 2 5" -iter 20 1e-12
"""
ANALYSIS = """system Mumps; constraints Plain; numberer RCM; test NormDispIncr 1e-10 20
algorithm Newton # a comment without its semicolon
integrator LoadControl 0.5; analysis Static; analyze 2
"""
GRAVITY = 'pattern Plain 1 "Linear -factor 4" -factor 0.5 {eleLoad -ele 3 -type -beamUniform -5}\n' + ANALYSIS


@pytest.fixture
def run(ops, tmp_path, monkeypatch):
    """Runs Tcl in this process. Returns the error that ended it, and its remarks."""
    monkeypatch.chdir(tmp_path)

    def tcl(text):
        (tmp_path / "model.tcl").write_text(text)
        remarks = Findings()
        return run_tcl(tmp_path / "model.tcl", ops, Scale.of("m", "kN"), remarks, pytest.fail), remarks

    return tcl


def test_old_forms_give_the_forces_of_the_same_frame_in_python(read, ops):
    source = read("model.tcl", f"{FRAME}{MEMBERS}recorder display a 1 1 9 9; vup 0 1 0\n{GRAVITY}exit\nanalyze 9")
    portal(ops)
    pattern(ops, 1)
    ops.eleLoad("-ele", 3, "-type", "-beamUniform", -10.0)
    analyse(ops)
    twin = capture(ops)
    twin.record("G")
    for tag in (1, 2, 3):
        assert list(forces(source, tag, "stage1").My) == approx(list(forces(twin.source(), tag).My))
    assert said(source.notes, "passed over: recorder display, vup.")
    assert not source.alerts + source.warnings


def test_constant_loads_do_not_grow_with_their_pattern(run, ops):
    loads = "pattern Plain 1 Linear {load 3 0 -100 0 -const; load 4 0 -10 0 0 0 0}\n"
    assert run(f"{FRAME}{MEMBERS}{loads}{ANALYSIS}analyze 4; loadConst 0.0")[0] is None
    ops.reactions()
    assert (ops.nodeReaction(1, 2) + ops.nodeReaction(2, 2), ops.getTime()) == approx((130, 3))


@pytest.mark.parametrize("others", ["", "3 Vy"])
@pytest.mark.parametrize("kind", ["nonlinearBeamColumn", "dispBeamColumn"])
def test_fibres_without_torsion_take_that_of_their_aggregator(run, ops, kind, others):
    failure, remarks = run(f"""model basic -ndm 3 -ndf 6
        node 1 0 0 0; node 2 0 0 2; fixZ 0 1 1 1 1 1 1
        foreach {{tag E}} {{1 30e6 2 500.0 3 1e9}} {{uniaxialMaterial Elastic $tag $E}}
        section fiberSec 1 -noCentroid {{patch quadr 1 4 4 -.2 -.2 .2 -.2 .2 .2 -.2 .2}}
        section Aggregator 2 {others} 2 T -section 1
        geomTransf LinearWithPDelta 1 1 0 0
        element {kind} 1 1 2 4 2 1
        pattern Plain 1 Linear {{load 2 0 0 0 0 0 10}}
        {ANALYSIS}""")
    assert (failure, ops.nodeDisp(2, 6)) == (None, approx(10 * 2 / 500))
    assert said(remarks.warnings, "without -GJ")


def test_a_diaphragm_survives_lagrange_constraints(read):
    source = read(
        "model.tcl",
        """model basic -ndm 3 -ndf 6
        node 1 0 0 0; node 2 0 0 3; node 9 1 0 3; fix 1 1 1 1 1 1 1; fix 9 0 0 1 1 1 0; rigidDiaphragm 3 9 2
        geomTransf Linear 1 1 0 0; element elasticBeamColumn 1 1 2 0.1 30000000000 1e7 1e-3 1e-3 1e-3 1
        pattern Plain 1 Linear {load 9 7 0 0 0 0 0}
        constraints Lagrange; system BandGeneral; analysis Static; analyze 1""",
    )
    assert abs(forces(source, 1, "stage1").My.iloc[0]) == approx(21)


@pytest.mark.parametrize(
    ("lines", "row", "message"),
    [
        ("\nfrobnicate 1", 2, "Cannot run `frobnicate 1`"),
        ("proc make {} {\n  node 7 0 9\n  element noSuchBeam 4 3 7\n}\nmake", 3, "does not take `element noSuchBeam"),
        ("pattern Plain 1 Linear {\n  load 3 0 -1 0\n  load 4 0 -1\n}", 3, "each of the 3 freedoms"),
        ("set P -5\npattern Plain 1 Linear {load 3 0 -$P 0}", 2, "--5 is not a number"),
        ("pattern Plain 1 Linear {load 3 0 -1 0 -const}\nload 4 0 -1 0", 2, "inside the braces"),
        ("\n\nset a [expr 1/0]", 3, "divide by zero"),
    ],
)
def test_what_cannot_run_is_named_by_its_file_and_line(run, tmp_path, lines, row, message):
    (tmp_path / "Parts").mkdir()
    (tmp_path / "Parts" / "loads.tcl").write_text(lines)
    failure, remarks = run(f"{FRAME}{MEMBERS}source {{parts\\Loads.tcl}}")
    assert (failure.problem.file, failure.problem.row) == ("Parts/loads.tcl", row)
    assert message in str(failure.problem)
    assert not remarks.alerts + remarks.warnings


def test_a_command_whose_failure_the_script_catches_is_not_lost(run):
    failure, remarks = run(f"{FRAME}catch {{element noSuchBeam 4 3 4}}\ncatch {{console show}}")
    assert failure is None
    assert said(remarks.alerts, "model.tcl, row 7: openseespy does not take `element noSuchBeam")
    assert said(remarks.warnings, "row 8: Cannot run `console show`")


def test_an_unknown_command_is_an_error_even_after_gravity(read):
    with pytest.raises(InputError, match=r"model\.tcl, row 14: Cannot run `addFloor 2`"):
        read("model.tcl", f"{FRAME}{MEMBERS}{GRAVITY}addFloor 2")


def test_without_tkinter_the_message_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "tkinter", None)
    with pytest.raises(InputError, match="python3-tk"):
        run_tcl(Path("model.tcl"), None, Scale.of("m", "kN"), Findings(), pytest.fail)

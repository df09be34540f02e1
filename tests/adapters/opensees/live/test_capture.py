"""Recording cases, saving them, and what the model reveals of its sections."""

import subprocess
import sys

import numpy as np
import pytest
from pytest import approx

from ec8post import InputError
from ec8post.adapters.opensees import Capture, load_opensees
from ec8post.project import read_source
from tests.adapters.opensees.models import (
    Building,
    analyse,
    capture,
    captured,
    forces,
    member,
    pattern,
    portal,
    rows,
    said,
)


@pytest.fixture
def frozen(ops):
    """A portal whose gravity has been recorded and frozen, and that is then pushed."""
    portal(ops, "force")
    pattern(ops, 1)
    ops.eleLoad("-ele", 3, "-type", "-beamUniform", -10.0)
    ops.eleLoad("-ele", 3, "-type", "-beamPoint", -20.0, 0.3)
    analyse(ops, steps=10)
    recorder = capture(ops)
    recorder.record("G")
    ops.loadConst("-time", 0.0)
    pattern(ops, 2)
    ops.load(3, 50.0, 0.0, 0.0)
    return recorder


def test_minus_separates_a_lateral_case_from_frozen_gravity(ops, frozen):
    analyse(ops)
    frozen.record("EX", minus="G")
    frozen.record("G+EX")
    source = frozen.source()
    beam = forces(source, 3, "EX")
    assert list(beam.station) == [0, 6]
    assert beam.Vz.iloc[0] == approx(beam.Vz.iloc[1])
    assert [sum(forces(source, tag, case).N.iloc[0] for tag in (1, 2)) for case in ("EX", "G+EX")] == approx([0, 80])
    assert rows(source, "displacements", case="EX").uz.sum() == approx(0, abs=1e-12)
    assert source.settings == {"loads": {"gravity": "G"}}
    assert [text[:40] for text in source.warnings] == ["Case G+EX has a vertical load of 80 kN. "]
    assert not source.alerts


def test_minus_where_gravity_was_not_acting_is_an_alert(ops, frozen):
    ops.remove("loadPattern", 1)
    ops.reset()
    analyse(ops)
    frozen.record("EX", minus="G")
    assert said(frozen.source().alerts, "vertical load of -80 kN once G is taken")


@pytest.mark.parametrize(("minus", "message"), [("G", "has no forces"), (None, 'very forces of case "G"')])
def test_a_failed_analysis_is_not_recorded(ops, frozen, minus, message):
    ops.test("NormDispIncr", 1e-30, 1)
    assert ops.analyze(1) < 0
    with pytest.raises(InputError, match=message):
        frozen.record("EX", minus=minus)


def test_a_second_case_without_reset_is_an_alert(ops):
    portal(ops)
    recorder = capture(ops)
    for tag in (1, 2):
        pattern(ops, tag)
        ops.load(3, 10.0, 0.0, 0.0)
        analyse(ops)
        recorder.record(f"E{tag}")
    assert [text[:43] for text in recorder.source().alerts] == ["Case E2 was recorded at a load factor of 2,"]


def test_gravity_on_the_joints_alone_is_an_alert(ops):
    portal(ops)
    pattern(ops, 1)
    for node in (3, 4):
        ops.load(node, 0.0, -100.0, 0.0)
    assert said(captured(ops).alerts, "beams carry only 0 % of the gravity load")


@pytest.mark.parametrize("recorded", [False, True])
def test_a_force_based_element_is_not_read_once_its_load_is_removed(ops, frozen, recorded):
    if recorded:
        analyse(ops)
        frozen.record("EX", minus="G")
    ops.remove("loadPattern", 1)
    with pytest.raises(InputError, match="pattern that was removed"):
        (frozen if recorded else capture(ops)).record("late")


@pytest.mark.parametrize("tied", [False, True])
def test_a_fibre_beam_in_a_rigid_floor_is_pointed_out(ops, tied):
    portal(ops, beam=False)
    ops.uniaxialMaterial("ENT", 1, 30e6)
    ops.uniaxialMaterial("Elastic", 2, 2e8)
    ops.section("Fiber", 3)
    ops.patch("rect", 1, 10, 1, -0.25, -0.15, 0.25, 0.15)
    ops.layer("straight", 2, 2, 8e-4, -0.2, 0.0, 0.2, 0.0)
    ops.beamIntegration("Lobatto", 3, 3, 5)
    ops.element("forceBeamColumn", 3, 3, 4, 1, 3)
    if tied:
        ops.equalDOF(3, 4, 1)
    pattern(ops, 1)
    ops.eleLoad("-ele", 3, "-type", "-beamUniform", -20.0)
    source = captured(ops, steps=5)
    assert (forces(source, 3).N.iloc[0] > 60) == tied
    assert said(source.warnings, "nonlinear beams of element 3") == tied


def test_elements_added_later_carry_no_gravity(ops, frozen):
    ops.uniaxialMaterial("Elastic", 1, 2e8)
    ops.element("Truss", 0, 1, 4, 0.01, 1)
    analyse(ops)
    frozen.record("EX", minus="G")
    source = frozen.source()
    assert not forces(source, 0).N.any()
    assert forces(source, 0, "EX").N.iloc[0] < -40
    assert forces(source, 3).Vz.iloc[0] - forces(source, 3).Vz.iloc[-1] == approx(80)


def test_mistakes_are_explained(ops, frozen):
    analyse(ops)
    for mistake, message in [
        (lambda: frozen.record("G"), "already a case"),
        (lambda: frozen.record(" ", minus="G"), "cannot name a case"),
        (lambda: frozen.record("EX", minus="g"), "Recorded so far: G"),
        (lambda: capture(ops).source(), "Nothing has been recorded"),
        (lambda: capture(ops, up="x"), '"y" or "z"'),
        (lambda: Capture(ops, length_unit="kN", force_unit="m"), "wrong kind of unit"),
        (lambda: (ops.remove("element", 2), frozen.record("EX")), "new Capture for each model"),
        (lambda: (ops.wipe(), frozen.record("EX")), "before wipe"),
    ]:
        with pytest.raises(InputError, match=message):
            mistake()


@pytest.mark.parametrize("name", ["frame.h5", "tables"])
def test_what_is_saved_reads_back(frozen, tmp_path, name):
    for _ in range(2):
        frozen.save(tmp_path / name)
    source = read_source([tmp_path / name], {})
    assert list(forces(source, 3).My.astype(float)) == approx(list(forces(frozen.source(), 3).My))
    assert (source.force_unit or source.tables["forces"].units["N"]) == "kN"


def test_saving_does_not_overwrite_a_project(frozen, frame_copy):
    folder = frame_copy()
    before = {path: path.read_bytes() for path in folder.iterdir()}
    with pytest.raises(InputError, match="would be overwritten"):
        frozen.save(folder)
    with pytest.raises(InputError, match="kind of file"):
        frozen.save(folder / "forces.csv")
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


def test_members_of_equal_section_share_a_label(ops):
    Building(ops).gravity()
    source = captured(ops)
    assert rows(source, "members").section.value_counts().to_dict() == {"beam-1": 21, "column-1": 12, "column-2": 6}
    assert set(rows(source, "members").angle) == {0}


@pytest.mark.parametrize(("ndm", "shape"), [(2, "rectangle"), (3, "rectangle"), (3, "circle")])
def test_a_fibre_section_reveals_its_size_even_beside_invalid_json(ops, ndm, shape):
    ops.model("basic", "-ndm", ndm, "-ndf", 3 * ndm - 3)
    ops.node(1, *[0.0] * ndm)
    ops.node(2, *[0.0] * (ndm - 1), 3.0)
    ops.fix(1, *[1] * (3 * ndm - 3))
    for tag, E in ((1, 30e6), (2, 25e6), (3, 2e8)):
        ops.uniaxialMaterial("Elastic", tag, E)
    envelope = [1.0, 0.001, 2.0, 0.002, 3.0, 0.003, 1.0, 0.004]
    ops.uniaxialMaterial("Pinching4", 4, *envelope, 0.5, 0.25, 0.05, *[0.0] * 15, 10.0, "energy")
    ops.section("Fiber", 7, "-GJ", 1e5)
    if shape == "circle":
        ops.patch("circ", 1, 12, 4, 0.0, 0.0, 0.0, 0.25, 0.0, 360.0)
    else:
        ops.patch("rect", 1, 8, 4, -0.26, -0.11, 0.26, 0.11)
        for side in (1, -1):
            ops.patch("rect", 2, 2, 6, min(side * 0.26, side * 0.3), -0.15, max(side * 0.26, side * 0.3), 0.15)
            ops.patch("rect", 2, 8, 1, -0.26, min(side * 0.11, side * 0.15), 0.26, max(side * 0.11, side * 0.15))
    ops.layer("straight", 3, 3, 3e-4, 0.2, -0.1, 0.2, 0.1)
    ops.beamIntegration("Lobatto", 1, 7, 4)
    ops.geomTransf("Linear", 1, *([1, 0, 0] if ndm == 3 else []))
    ops.element("forceBeamColumn", 1, 1, 2, 1, 1)
    pattern(ops, 1)
    ops.load(2, 10.0, *[0.0] * (3 * ndm - 4))
    source = captured(ops)
    found = rows(source, "properties").iloc[0]
    assert rows(source, "members").section.item() == "column-s7"
    if shape == "circle":
        assert (found.diameter, found.h) == approx((0.5, np.nan), rel=0.03, nan_ok=True)
    else:
        # The long side lies along local y: in the plane in 2D, and along global Y in 3D.
        assert (found.b, found.h, found.Iy) == approx((0.3, 0.6, 0.0054) if ndm == 2 else (0.6, 0.3, 0.00135), rel=1e-4)
        assert rows(source, "members").angle.item() == 0


def test_a_square_column_is_not_turned_by_its_vecxz(ops):
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    for tag, vecxz in enumerate([(1, 0, 0), (0, 1, 0), (-1, 0, 0), (0, -1, 0)], 1):
        ops.node(tag, float(tag), 0.0, 0.0)
        ops.node(10 + tag, float(tag), 0.0, 3.0)
        ops.fix(tag, *[1] * 6)
        member(ops, tag, tag, 10 + tag, sides=(0.4, 0.4), transform=vecxz)
    pattern(ops, 1)
    ops.load(11, 1.0, *[0.0] * 5)
    assert list(rows(captured(ops), "members").angle) == [0] * 4


def test_without_openseespy_the_message_says_how_to_install_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "openseespy.opensees", None)
    with pytest.raises(InputError, match=r'pip install "\.\[opensees\]"'):
        load_opensees()


def test_importing_capture_lets_openseespy_load_without_a_system_blas(ops):
    code = (
        "import sys, ec8post.adapters.opensees\n"
        "assert not {'pandas', 'openseespy'} & set(sys.modules)\n"
        "from ec8post.adapters.opensees import Capture\n"
        "import openseespy.opensees\n"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_a_case_keeps_its_forces_when_those_frozen_before_it_are_dropped(ops):
    portal(ops)
    live = Capture(ops, length_unit="m", force_unit="kN")
    for tag, name, minus in ((1, "EX", None), (2, "more EX", "EX"), (3, "G", "more EX"), (4, "Q", "G")):
        pattern(ops, tag)
        ops.load(3, *((10.0, 0.0) if "EX" in name else (0.0, -100.0)), 0.0)
        analyse(ops)
        live.record(name, minus=minus)
        ops.loadConst("-time", 0.0)
    recording = live._recording
    recording.drop(["EX", "more EX"])
    assert list(recording.records) == ["G", "Q"]
    for total in recording.totals().values():
        assert total == approx([0, 0, 100])

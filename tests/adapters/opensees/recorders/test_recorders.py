"""Recorder files that OpenSees itself writes, against the live model that wrote them."""

import pytest
from pandas.testing import assert_frame_equal
from pytest import approx

from ec8post import InputError
from ec8post.project import read_source
from tests.adapters.opensees.models import Building, analyse, capture, forces, pattern, portal, rows, said

UNITS = {"length_unit": "m", "force_unit": "kN"}
COLUMNS = ["station", "N", "Vy", "Vz", "T", "My", "Mz"]


def record(ops, path, elements=None, response="localForce", time=True, kind="Element"):
    form = "-xml" if path.suffix == ".xml" else "-file"
    ops.recorder(kind, form, str(path), *["-time"] * time, "-ele", *(elements or sorted(ops.getEleTags())), response)


def read(ops, folder, *names, units=UNITS, **settings):
    if ops.getEleTags():
        ops.printModel("-JSON", "-file", str(folder / "model.json"))
    ops.wipe()
    return read_source([folder / name for name in ("model.json", *names)], {"model": units} | settings)


def gravity(ops, **options):
    pattern(ops, 1)
    ops.eleLoad("-ele", 3, "-type", "-beamUniform", -10.0)
    analyse(ops, **options)
    ops.loadConst("-time", 0.0)


@pytest.mark.parametrize(
    ("suffix", "time", "twin"), [(".xml", True, True), (".out", False, True), (".out", True, False)]
)
def test_recorder_files_give_what_the_live_model_gives(ops, tmp_path, suffix, time, twin):
    building = Building(ops, twin)
    live = capture(ops, **building.units)
    record(ops, tmp_path / f"G{suffix}", time=time)
    building.gravity()
    live.record("G")
    ops.remove("recorders")
    record(ops, tmp_path / f"EX{suffix}", time=time)
    building.push(2, (1, 0, 0))
    live.record("EX", minus="G")
    source, expected = read(ops, tmp_path, units=building.units, opensees={"minus": {"EX": "G"}}), live.source()
    for table in ("nodes", "members"):
        assert_frame_equal(rows(source, table), rows(expected, table), atol=1e-6)
    for case in ("G", "EX"):
        at_ends = rows(expected, "forces", case=case).groupby("member", sort=False).nth([0, -1])
        for column in COLUMNS:
            found = rows(source, "forces", case=case)[column]
            assert list(found) == approx(
                list(at_ends[column]), abs=1e-4 * at_ends[column].abs().max() + 1e-3 * building.kN
            )
    assert not source.alerts
    assert said(source.notes, f"G: {3600 * building.kN:.0f} down")
    assert said(source.warnings, "a step late") == twin


def test_a_recorder_left_open_gives_a_case_for_each_stage(ops, tmp_path):
    portal(ops, style="PDelta")
    record(ops, tmp_path / "run.xml")
    ops.recorder("Node", "-xml", str(tmp_path / "run.disp.xml"), "-time", "-node", 3, 4, "-dof", 1, 2, "disp")
    pattern(ops, 5)
    for node in (3, 4):
        ops.load(node, 0.0, -3000.0, 0.0)
    gravity(ops, steps=4)
    pattern(ops, 2)
    ops.load(3, 50.0, 0.0, 0.0)
    analyse(ops)
    moved = ops.nodeDisp(3, 1)
    for loads in ({"x": "run-2"}, {"x": "RUN-2"}, {"gravity": "run-1", "x": "run-*"}):
        with pytest.raises(InputError, match="run-2 is named as a seismic action, but has a vertical load of 6060 kN"):
            read(ops, tmp_path, loads=loads)
    for loads in ({"x": "run-*"}, {"gravity": "run-1", "x": "run-*"}):  # A pattern passes over gravity.
        read(ops, tmp_path, loads=loads, opensees={"minus": {"run-2": "run-1"}})
    for minus, message in [({"run-2": "G"}, "No file holds case G"), ({"run-2": "run-2"}, "from itself")]:
        with pytest.raises(InputError, match=message):
            read(ops, tmp_path, opensees={"minus": minus})
    source = read(ops, tmp_path, loads={"x": "run-2"}, opensees={"minus": {"run-2": "run-1"}})
    assert forces(source, 3, "run-1").Vz.iloc[0] == approx(30)
    assert rows(source, "shears", case="run-2").Hx.sum() == approx(50, rel=1e-4)
    assert rows(source, "displacements", node=3).ux.sum() == approx(moved, rel=1e-4)


def test_gravity_that_ran_on_into_the_next_stage_is_an_alert(ops, tmp_path):
    portal(ops)
    record(ops, tmp_path / "G.xml", time=False)
    gravity(ops)
    pattern(ops, 2)
    ops.load(3, 20.0, 0.0, 0.0)
    analyse(ops)
    assert said(read(ops, tmp_path).alerts, "No case is gravity alone")


def test_the_order_of_a_text_file_is_checked_by_equilibrium(ops, tmp_path):
    portal(ops)
    record(ops, tmp_path / "G.out", [3, 77, 1, 2])
    gravity(ops)
    with pytest.raises(InputError, match="do not balance"):
        read(ops, tmp_path)
    assert list(forces(read(ops, tmp_path, opensees={"elements": "3, 77, 1-2"}), 3).Vz) == approx([30, -30])
    with pytest.raises(InputError, match="19 columns, but 2 elements need 12"):
        read(ops, tmp_path, opensees={"elements": [1, 2]})


def test_stale_forces_are_an_alert(ops, tmp_path):
    portal(ops, "disp")
    record(ops, tmp_path / "G.xml")
    gravity(ops, algorithm="Linear")
    assert said(read(ops, tmp_path).alerts, "stale")


def test_a_load_that_is_not_uniform_is_an_alert(ops, tmp_path):
    portal(ops)
    record(ops, tmp_path / "G.xml")
    pattern(ops, 5)
    ops.eleLoad("-ele", 3, "-type", "-beamPoint", -40.0, 0.2)
    gravity(ops)
    assert said(read(ops, tmp_path).alerts, "not uniform on element 3")


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("G.xml", {"response": "globalForce"}, "neither localForce nor disp"),
        ("G.out", {"response": "globalForce"}, "do not balance"),
        ("G.xml", {"elements": [1, 2]}, "no forces for element 3"),
        ("G.xml", {"kind": "EnvelopeElement", "time": False}, "envelope"),
    ],
)
def test_the_wrong_recording_is_refused(ops, tmp_path, name, options, message):
    portal(ops)
    record(ops, tmp_path / name, **options)
    gravity(ops, steps=2)
    with pytest.raises(InputError, match=message):
        read(ops, tmp_path)


@pytest.mark.parametrize("name", ["G.xml", "G.out", "model.json"])
@pytest.mark.parametrize("share", [0.0, 0.35, 0.6, 0.9])
def test_a_file_that_was_cut_short_is_refused(ops, tmp_path, name, share):
    portal(ops)
    recorder = name if name.startswith("G") else "G.xml"
    record(ops, tmp_path / recorder)
    gravity(ops, steps=2)
    read(ops, tmp_path)
    text = (tmp_path / name).read_text()
    (tmp_path / name).write_text(text[: int(share * len(text))])
    with pytest.raises(InputError):
        read(ops, tmp_path)


def test_other_output_of_the_script_is_passed_over_unless_it_is_listed_or_used(ops, tmp_path):
    portal(ops)
    record(ops, tmp_path / "G.xml")
    record(ops, tmp_path / "column.xml", [1])
    record(ops, tmp_path / "global.out", response="globalForce")
    record(ops, tmp_path / "G.envelope.xml", kind="EnvelopeElement", time=False)
    ops.recorder("Node", "-xml", str(tmp_path / "roof.xml"), "-time", "-node", 3, "-dof", 1, "disp")
    (tmp_path / "log.out").write_text("Analysis done")
    gravity(ops, steps=2)
    source = read(ops, tmp_path)
    assert set(rows(source, "forces").case) == {"G"}
    assert said(source.warnings, "Passed over")
    with pytest.raises(InputError, match="Case column has no forces for elements 2-3"):
        read(ops, tmp_path, loads={"x": "col*"})
    with pytest.raises(InputError, match="not a table of numbers"):
        read(ops, tmp_path, "G.xml", "log.out")


@pytest.mark.parametrize(("time", "text"), [(True, "load factor of 3"), (False, "no -time")])
def test_a_pushover_is_an_alert(ops, tmp_path, time, text):
    portal(ops)
    record(ops, tmp_path / "EX.out", time=time)
    pattern(ops, 2)
    ops.load(3, 20.0, 0.0, 0.0)
    analyse(ops)
    ops.analyze(2)
    assert said(read(ops, tmp_path).alerts, text)


def test_a_broken_file_of_a_persistent_case_is_not_passed_over(ops, tmp_path):
    portal(ops)
    record(ops, tmp_path / "G.xml")
    gravity(ops)
    (tmp_path / "ULS2.out").write_text("1 2 3\n")
    assert set(rows(read(ops, tmp_path, loads={"gravity": "G"}), "forces")["case"]) == {"G"}
    with pytest.raises(InputError, match="ULS2"):
        read(ops, tmp_path, loads={"gravity": "G", "persistent": ["ULS*"]})

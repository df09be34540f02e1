import shutil
from dataclasses import replace

import h5py
import numpy as np
import pandas as pd
import pytest

import ec8post
from ec8post.adapters import hdf5
from ec8post.archive import provenance, storing
from ec8post.archive.provenance import trace_provenance
from ec8post.model.source import Request
from ec8post.reading import limits
from tests.archive.projects import analysis_of, attach, change, edit

KINDS = ["tables", "packed", "captured", "stko"]
REVISION = "ec8post/reports/1"
STKO_FORCES = "MODEL_STAGE[2]/RESULTS/ON_ELEMENTS/localForce/3-ElasticBeam2d[1:0:0]/DATA/STEP_10"


def changed(path):
    return set(trace_provenance(path).changed)


def alone(path):
    (path.parent.parent / "sent").mkdir()
    return shutil.copy(path, path.parent.parent / "sent" / path.name)


@pytest.mark.parametrize("kind", KINDS)
def test_a_fresh_report_belongs_and_the_file_stands_alone(attached, run, kind):
    project, file = attached(kind)
    status, said = run("verify", file)
    assert (status, "The report belongs" in said, "was compared too" in said) == (0, True, kind != "packed")
    sent = alone(file)
    assert trace_provenance(sent).belongs
    pd.testing.assert_frame_equal(ec8post.check(sent).checks, ec8post.check(project).checks)


@pytest.mark.parametrize(
    ("route", "index", "how", "part"),
    [
        ("model/tables/nodes/x", 5, lambda x: x + 1e-6, "geometry"),
        ("model/tables/nodes/x", 5, lambda x: x - 1, "geometry"),
        ("model/tables/members/angle", 0, lambda _: 180, "geometry"),
        ("model/tables/forces/My", 3, lambda M: M * 1.001, "forces"),
        ("model/tables/forces/My", 3, lambda _: np.nan, "forces"),
        ("model/tables/forces/T", 3, lambda T: T + 1, "forces"),
        ("model/tables/displacements/ux", 20, lambda u: u + 1e-4, "forces"),
        ("model/settings", (), lambda text: text.replace(b'"T1": 0.6', b'"T1": 0.7'), "settings"),
    ],
)
def test_a_change_in_the_files_own_model_is_named(attached, route, index, how, part):
    sent = alone(attached("captured")[1])
    change(sent, route, index, how)
    assert changed(sent) == {part}


def test_a_change_in_the_packed_schedule_is_named(attached, run):
    _, file = attached("packed")
    change(file, "model/tables/beams/top_i", 1, lambda _: b"5d16")
    status, said = run("verify", file)
    assert (status, "does NOT belong" in said, "schedule changed in the file's own model" in said) == (1, True, True)


def test_a_changed_stko_run_is_checked_as_it_is_now(attached):
    sent = alone(attached("stko")[1])
    before = ec8post.check(sent).checks
    change(sent, STKO_FORCES, ..., lambda forces: forces * 1.05)
    assert changed(sent) == {"forces"}
    assert ec8post.check(sent).checks["utilisation"].sum() > before["utilisation"].sum()


def test_a_model_that_has_gone_does_not_belong(attached):
    _, file = attached("packed")
    with h5py.File(file, "r+") as opened:
        del opened["model"]
    assert changed(file) == {"inputs"}


@pytest.mark.parametrize(
    ("kind", "name", "old", "new", "part"),
    [
        ("tables", "forces.csv", "152.5032", "152.5033", "forces"),
        ("tables", "beams.csv", "4d16,4d16", "5d16,4d16", "schedule"),
        ("stko", "beams.csv", "4d16,4d16", "nonsense,4d16", "schedule"),
        ("stko", "members.csv", ",B2", ",B3", "geometry"),
        ("stko", "ec8post.toml", "q0 = 3.9", "q0 = 3.0", "settings"),
        ("tables", "ec8post.toml", "q0 = 3.9", "q0 = ", "settings"),
        ("tables", "ec8post.toml", "TC = 0.5", "", "settings"),
    ],
)
def test_a_change_in_the_project_beside_it_is_named(attached, kind, name, old, new, part):
    project, file = attached(kind)
    edit(project / name, old, new)
    assert changed(file) == {part}


def test_a_lost_table_is_a_change(attached):
    project, file = attached("tables")
    (project / "displacements.csv").unlink()
    assert changed(file) == {"forces"}


@pytest.mark.parametrize(
    ("route", "index", "how", "part"),
    [
        ("files/content", 500, lambda byte: byte ^ 1, "report"),
        ("files/ends", 0, lambda end: end - 1, "report"),
        ("checks/status", ..., lambda _: b"pass", "report"),
        ("origin", (), lambda _: b"{}", "report"),
        ("inputs/tables/forces/N", 0, lambda N: N + 1, "forces"),
        ("inputs/tables/beams/cover", 0, lambda cover: cover + 1, "schedule"),
        ("added/tables/beams/cover", 0, lambda cover: cover + 1, "schedule"),
        ("added/settings", (), lambda text: text.replace(b"3.9", b"3.0"), "settings"),
    ],
)
def test_a_change_in_the_attachment_is_named(attached, route, index, how, part):
    sent = alone(attached("captured")[1])
    change(sent, f"{REVISION}/{route}", index, how)
    assert changed(sent) == {part}


def test_an_edited_verdict_is_a_changed_report(attached):
    _, file = attached("tables")
    with h5py.File(file, "r+") as opened:
        opened[REVISION].attrs["verdict"] = "pass"
    assert changed(file) == {"report"}


def test_checking_with_edited_inputs_warns(attached):
    sent = alone(attached("captured")[1])
    change(sent, f"{REVISION}/added/tables/beams/cover", 0, lambda cover: cover + 1)
    assert any("changed after they were attached" in warning for warning in ec8post.load(sent).warnings)


def test_the_fingerprint_is_of_content_and_not_of_bytes(attached):
    project, file = attached("tables")
    pd.read_csv(project / "forces.csv").iloc[::-1, ::-1].to_csv(project / "forces.csv", sep=";", index=False)
    edit(project / "ec8post.toml", "[design]", "# A remark\n[design]")
    with h5py.File(file) as old, h5py.File(project / "repacked.h5", "w") as new:

        def copy_plainly(name, member):
            made = new.create_group(name) if isinstance(member, h5py.Group) else new.create_dataset(name, data=member)
            made.attrs.update(member.attrs)

        new.attrs.update(old.attrs)
        old.visititems(copy_plainly)
    assert changed(project / "repacked.h5") == set()


def test_a_release_with_other_fingerprints_still_agrees(attached, monkeypatch):
    project, file = attached("tables")
    usual = provenance.fingerprints
    monkeypatch.setattr(provenance, "fingerprints", lambda model: {k: v[::-1] for k, v in usual(model).items()})
    assert changed(file) == set()
    edit(project / "ec8post.toml", "q0 = 3.9", "q0 = 3.0")
    assert changed(file) == {"settings"}


@pytest.mark.parametrize("kind", ["tables", "captured"])
def test_a_release_that_refuses_the_inputs_still_tells_whether_they_changed(attached, monkeypatch, kind):
    project, file = attached(kind)
    monkeypatch.setattr(limits, "MAX_CASES", 1)
    found = trace_provenance(file)
    assert found.belongs and "this release refuses the inputs" in found.remarks[-1]
    edit(project / "members.csv", "B2", "B1")
    assert changed(file)


def test_another_spelling_is_no_change_and_a_project_stands_for_its_file(attached, run, tmp_path):
    project, _ = attached("tables")
    edit(project / "beams.csv", "2d25+1d20", "1T20 + 2T25")
    edit(project / "ec8post.toml", '"C30/37"', '"c30"\ngamma_c = 1.5')
    assert run("verify", project)[0] == 0
    assert run("extract", project / "ec8post.toml", "--out", tmp_path / "out")[0] == 0
    assert "No differences" in run("diff", tmp_path / "out" / "summary.json", tmp_path / "out")[1]


def test_saving_the_model_again_keeps_its_reports(attached):
    _, file = attached("captured")
    source = hdf5.read(Request((file,), {"format": 1}))
    hdf5.write_source(source, file)
    assert changed(file) == set()
    hdf5.write_source(replace(source, settings={"design": {"T1": 0.4}}), file)
    assert changed(file) == {"settings"}
    assert ec8post.load(file).settings.design.T1.x == 0.4


def test_a_project_packed_later_wins_over_the_attached_schedule(attached):
    project, file = attached("captured")
    edit(project / "beams.csv", "B1,300,600,25", "B1,300,600,20")
    storing.convert(project, file)
    assert ec8post.load(file).beams["B1"].cover == 20
    assert changed(alone(file)) == {"schedule"}


def test_a_project_takes_nothing_from_an_attached_report(attached):
    project, _ = attached("captured")
    edit(project / "ec8post.toml", "TC = 0.5", "")
    with pytest.raises(ec8post.InputError, match="TC"):
        ec8post.load(project)


def test_a_file_checked_alone_can_be_attached_to_again(attached, tmp_path):
    project, file = attached("stko")
    attach(file, tmp_path / "again")
    found = trace_provenance(file)
    assert (found.revisions, found.belongs) == ((1, 2), True)
    edit(project / "ec8post.toml", "TC = 0.5", "TC = 0.4")
    assert (ec8post.load(file).settings.design.TC, changed(file)) == (0.5, {"settings"})


def test_a_project_elsewhere_counts_while_it_names_the_file(attached, tmp_path):
    project, file = attached("captured")
    file = alone(file)
    edit(project / "ec8post.toml", '"frame.h5"', '"../sent/frame.h5"')
    attach(project, tmp_path / "again")
    assert changed(file) == set()
    edit(project / "ec8post.toml", '"../sent/frame.h5"', '"frame.h5"')
    assert changed(file) == {"settings"}


@pytest.fixture
def scripted(frame_copy, monkeypatch):
    """A project whose script has run once, as far as ec8post can tell. It must not be run again."""
    from ec8post.adapters import opensees

    folder = frame_copy()
    source = analysis_of(folder)
    pd.read_csv(folder / "members.csv")[["member", "section"]].to_csv(folder / "members.csv", index=False)
    for name in ("nodes", "forces", "displacements"):
        (folder / f"{name}.csv").unlink()
    (folder / "frame.py").write_text("from parts import sizes\n")
    (folder / "parts").mkdir()
    (folder / "parts" / "sizes.py").write_text("depths = open('depths.json')\n")
    (folder / "depths.json").write_text("[600]")
    (folder / "plots.py").write_text("# 600")
    edit(folder / "ec8post.toml", 'source = "."', 'source = "frame.py"')
    monkeypatch.setattr(opensees, "read", lambda _: source)
    file = attach(folder, folder / "report")
    monkeypatch.setattr(opensees, "read", lambda _: pytest.fail("The script was run"))
    return folder, file


def test_a_script_is_compared_and_never_run(scripted):
    folder, file = scripted
    assert file.name == "frame.ec8post.h5"
    for name, old, new, parts in [
        ("plots.py", "600", "650", set()),
        ("frame.py", "sizes", "sizes as s", {"forces"}),
        ("parts/sizes.py", "depths =", "h =", {"forces"}),
        ("depths.json", "600", "650", {"forces"}),
        ("beams.csv", "4d16,4d16", "5d16,4d16", {"schedule"}),
        ("members.csv", ",B2", ",B3", {"geometry"}),
        ("ec8post.toml", "T1 = 0.6\n", "", {"settings"}),
    ]:
        before = (folder / name).read_bytes()
        edit(folder / name, old, new)
        assert changed(file) == parts, name
        (folder / name).write_bytes(before)


def test_a_file_without_a_report_is_bad_input(frame_copy, run):
    folder = frame_copy()
    storing.convert(folder, folder / "model.h5")
    for name, message in [("model.h5", "No report is attached"), ("nodes.csv", "not an HDF5"), ("no.h5", "No such")]:
        status, said = run("verify", folder / name)
        assert (status, message in said) == (2, True)

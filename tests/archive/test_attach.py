import errno
import json
import os
import signal
import subprocess
import sys
from datetime import datetime

import h5py
import numpy as np
import pandas as pd
import pytest

import ec8post
from ec8post import InputError
from ec8post.adapters import hdf5
from ec8post.adapters.hdf5 import digests, guarded, pages, rewriting
from ec8post.archive import storing
from ec8post.archive.provenance import trace_provenance
from ec8post.report.publish import published_files
from tests.archive.projects import attach, change, contents, edit, make_project

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals, limits or locks")


def report_in(folder):
    return {name: (folder / name).read_bytes() for name in published_files(folder)}


@pytest.fixture
def ready(attached):
    """Results, the folder of their report, and another program's file to attach it to."""
    project, file = attached("stko")
    return ec8post.check(project), project.parent / "report", file


@pytest.fixture
def unharmed(ready):
    """Fails the test unless the file keeps its every byte, with nothing left beside it."""
    file = ready[2]
    before, listing = file.read_bytes(), set(file.parent.iterdir())
    yield
    assert (file.read_bytes(), set(file.parent.iterdir())) == (before, listing)


@pytest.mark.parametrize("kind", ["stko", "packed"])
def test_everything_outside_the_group_is_unchanged(tmp_path, run, kind):
    project = make_project(kind, tmp_path)
    file = project / "run.mpco" if kind == "stko" else project
    file.chmod(0o640)
    before = contents(file), file.stat().st_mode
    status, _ = run("check", project, "--attach", "--no-html", "--out", tmp_path / "out")
    assert (status, trace_provenance(file).belongs) == (1, True)
    assert (contents(file), file.stat().st_mode) == before


def test_what_a_revision_holds(attached):
    project, file = attached("tables")
    assert file == project / "model.ec8post.h5"
    checks = pd.read_csv(project.parent / "report" / "checks.csv")
    summary = json.loads((project.parent / "report" / "summary.json").read_bytes())
    with h5py.File(file) as opened:
        revision = opened["ec8post/reports/1"]
        facts = {name: value.decode() for name, value in revision.attrs.items()}
        assert revision["checks/status"].asstr()[:].tolist() == checks["status"].tolist()
        assert revision["inputs/tables/beams/section"].asstr()[0] == "B1"
    assert (facts["version"], facts["verdict"]) == (ec8post.__version__, "fail")
    assert facts["fingerprint"] == summary["fingerprint"]
    assert datetime.fromisoformat(facts["time"]).tzinfo


def test_earlier_reports_stay_and_come_back_byte_for_byte(attached, tmp_path, run, monkeypatch):
    monkeypatch.setattr(pages, "CHUNK_BYTES", 9000)
    project, file = attached("tables")
    edit(project / "beams.csv", "4d16,4d16", "5d16,4d16")
    (tmp_path / "second").mkdir()
    (tmp_path / "second" / "my invoice.txt").write_text("private")
    attach(project, tmp_path / "second", html=True)

    assert run("extract", file, "--out", tmp_path / "out")[0] == 0
    assert report_in(tmp_path / "out") == report_in(tmp_path / "second")
    assert (tmp_path / "out" / "index.html").exists()
    assert not (tmp_path / "out" / "my invoice.txt").exists()
    assert run("extract", f"{file}@1", "--out", tmp_path / "out")[0] == 0
    assert report_in(tmp_path / "out") == report_in(project.parent / "report")
    assert [run("verify", f"{file}@{number}")[0] for number in (1, 2, 3)] == [1, 0, 2]


def test_another_models_report_is_not_attached(ready, unharmed):
    results, folder, file = ready
    edit(file.parent / "beams.csv", "4d16,4d16", "5d16,4d16")
    with pytest.raises(InputError, match="report on this model is not here"):
        storing.attach(ec8post.check(results.model.folder), folder)


def test_a_read_only_file_is_left_whole(ready, unharmed):
    results, folder, file = ready
    file.chmod(0o444)
    with pytest.raises(InputError, match="read-only"):
        storing.attach(results, folder)


@posix_only
@pytest.mark.parametrize("mode", ["r", "r+"])
def test_a_file_that_is_open_elsewhere_is_left_whole(ready, unharmed, mode):
    results, folder, file = ready
    hold = f"import h5py, sys\nwith h5py.File(sys.argv[1], {mode!r}, locking=True): print(flush=True); sys.stdin.read()"
    with subprocess.Popen([sys.executable, "-c", hold, file], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as other:
        other.stdout.readline()
        with pytest.raises(InputError, match="open in another program"):
            storing.attach(results, folder)


def test_a_write_by_a_program_that_takes_no_lock_is_not_lost(ready, monkeypatch):
    results, folder, file = ready
    monkeypatch.setattr(rewriting.os, "fsync", lambda _: file.write_bytes(b"a new analysis"))
    with pytest.raises(InputError, match="changed the file meanwhile"):
        storing.attach(results, folder)
    assert file.read_bytes() == b"a new analysis"


@posix_only
def test_a_disk_that_fills_up_leaves_the_file_whole(ready, unharmed):
    import resource

    results, folder, file = ready
    usual = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (file.stat().st_size + 1000, usual[1]))
    try:
        with pytest.raises(InputError, match=r"Could not write.*left as it was"):
            storing.attach(results, folder)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, usual)


def test_a_disk_that_reports_late_that_it_is_full(ready, unharmed, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(rewriting.os, "fsync", full)
    with pytest.raises(InputError, match="No space left"):
        storing.attach(*ready[:2])


KILLED_HALFWAY = """
import os, shutil, signal, sys
from pathlib import Path
import ec8post
from ec8post.archive import storing

def half(source, target, _):
    target.write(source.read(source.size // 2))
    target.flush()
    os.kill(os.getpid(), signal.SIGKILL)

shutil.copyfileobj = half
storing.attach(ec8post.check(sys.argv[1]), Path(sys.argv[2]))
"""


@posix_only
def test_a_kill_in_mid_write_leaves_the_file_whole(ready):
    results, folder, file = ready
    before = file.read_bytes()
    assert subprocess.run([sys.executable, "-c", KILLED_HALFWAY, file.parent, folder]).returncode == -signal.SIGKILL
    assert (file.read_bytes(), len(list(file.parent.glob(".*.partial")))) == (before, 1)
    storing.attach(results, folder)
    assert (trace_provenance(file).revisions, list(file.parent.glob(".*.partial"))) == ((1, 2), [])


@posix_only
def test_a_link_to_the_model_stays_a_link(ready):
    results, folder, file = ready
    file.symlink_to(file.rename(file.with_name("real.mpco")))
    storing.attach(results, folder)
    assert (file.is_symlink(), trace_provenance(file.with_name("real.mpco")).revisions) == (True, (1, 2))


@pytest.mark.parametrize(
    ("attribute", "value", "message"), [("format_version", 2, "newer format"), ("format", "theirs", "did not write")]
)
def test_a_newer_or_foreign_group_is_left_alone(ready, attribute, value, message):
    results, folder, file = ready
    with h5py.File(file, "r+") as opened:
        opened["ec8post"].attrs[attribute] = value
    before = file.read_bytes()
    for action in (lambda: storing.attach(results, folder), lambda: trace_provenance(file)):
        with pytest.raises(InputError, match=message):
            action()
    assert file.read_bytes() == before


def rewrite_files(file, names, content):
    """Replaces the report as a sender could, with digests to match."""
    with h5py.File(file, "r+") as opened:
        revision = opened["ec8post/reports/1"]
        del revision["files"]
        stored = revision.create_dataset("files/content", **content)
        revision["files/names"] = np.array(names, "S")
        revision["files/ends"] = np.linspace(0, len(stored), len(names) + 1)[1:].astype(int)
        if len(stored) < 100:
            revision.attrs["report_sha256"] = digests.report_digest(guarded.Reader(opened, file), revision)


@pytest.mark.parametrize(
    "name", ["../escaped", "{place}/escaped", "a/../../../escaped", "..\\escaped", "C:escaped", ""]
)
def test_extract_never_writes_outside_its_folder(attached, tmp_path, name):
    _, file = attached("packed")
    rewrite_files(file, ["index.html", name.format(place=tmp_path)], {"data": np.zeros(8, np.uint8)})
    before = set(tmp_path.rglob("*"))
    with pytest.raises(InputError, match="outside its folder"):
        storing.extract(file, tmp_path / "a" / "out")
    assert set(tmp_path.rglob("*")) == before


@posix_only
def test_extract_follows_no_link_in_its_folder(attached, tmp_path):
    _, file = attached("packed")
    rewrite_files(file, ["members/1.html"], {"data": np.zeros(8, np.uint8)})
    for name in ("out", "elsewhere"):
        (tmp_path / name).mkdir()
    (tmp_path / "out" / "members").symlink_to(tmp_path / "elsewhere")
    with pytest.raises(InputError, match="did not write"):
        storing.extract(file, tmp_path / "out")
    assert not list((tmp_path / "elsewhere").iterdir())


def test_a_report_that_inflates_hugely_is_refused(attached, tmp_path):
    _, file = attached("packed")
    rewrite_files(file, ["index.html"], {"shape": (10**10,), "dtype": np.uint8, "chunks": (10**6,)})
    with pytest.raises(InputError, match="past the limit"):
        storing.extract(file, tmp_path / "out")
    assert set(trace_provenance(file).changed) == {"report"}


def test_a_loop_of_groups_is_a_changed_report(attached):
    _, file = attached("packed")
    with h5py.File(file, "r+") as opened:
        opened["ec8post/reports/1/checks/again"] = opened["ec8post/reports/1/checks"]
    assert set(trace_provenance(file).changed) == {"report"}


def test_a_changed_report_is_not_extracted(attached, tmp_path):
    _, file = attached("packed")
    change(file, "ec8post/reports/1/files/content", 500, lambda byte: byte ^ 1)
    with pytest.raises(InputError, match="changed after it was attached"):
        storing.extract(file, tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_a_model_saved_over_an_archive_is_the_one_compared(attached):
    project, file = attached("tables")
    edit(project / "ec8post.toml", "q0 = 3.9", "q0 = 3.0")
    hdf5.write_source(ec8post.load(project).source, file)
    (project / "ec8post.toml").unlink()
    assert set(trace_provenance(file).changed) == {"settings"}

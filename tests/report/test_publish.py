"""A report is replaced whole or not at all, and other people's files are left alone."""

import json
import os
import signal

import pytest

from ec8post import InputError
from ec8post.report.publish import MANIFEST, is_safe_name, published_files, publishing
from tests.builder import building


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def publish(folder, files):
    with publishing(folder) as draft:
        for name, text in files.items():
            (draft / name).parent.mkdir(parents=True, exist_ok=True)
            (draft / name).write_text(text)


def test_a_rerun_removes_stale_pages_and_nothing_else(tmp_path):
    building(x=(0, 6, 12)).check().write_report(tmp_path)
    for name in ("notes.txt", "members/mine.html"):
        (tmp_path / name).write_text("mine")
    smaller = building().check()
    smaller.write_report(tmp_path)
    assert {path.stem for path in tmp_path.glob("members/*")} == {"CA1.1", "CB1.1", "XA1.1", "mine"}
    assert smaller.write_report(tmp_path, html=False) == tmp_path / "checks.csv"
    assert set(contents(tmp_path)) == {
        MANIFEST,
        "checks.csv",
        "summary.json",
        "notes.txt",
        "members",
        "members/mine.html",
    }


def test_many_stale_files_all_go(tmp_path):
    publish(tmp_path, {f"deep/er/{number}": "" for number in range(200)})
    publish(tmp_path, {"a": "new"})
    assert set(contents(tmp_path)) == {MANIFEST, "a"}


@pytest.mark.parametrize("name", ["index.html", "members"])
def test_a_users_file_is_never_overwritten(tmp_path, name):
    publish(tmp_path, {"a": "old"})
    (tmp_path / name).write_text("mine")
    before = contents(tmp_path)
    with pytest.raises(InputError, match=f"would overwrite {name}, which ec8post did not write"):
        publish(tmp_path, {"a": "new", "index.html": "new", "members/1.html": "new"})
    assert contents(tmp_path) == before


def test_a_file_is_no_folder(tmp_path):
    (tmp_path / "out").write_text("mine")
    with pytest.raises(InputError, match="needs a folder"):
        publish(tmp_path / "out", {"a": ""})


def test_a_manifest_cannot_reach_outside_its_folder(tmp_path):
    folder, outside = tmp_path / "report", tmp_path / "outside.txt"
    folder.mkdir()
    outside.write_text("mine")
    (folder / "link").symlink_to(tmp_path)
    (folder / MANIFEST).write_text(
        json.dumps({"files": ["../outside.txt", str(outside), "link/outside.txt", "link", 7]})
    )
    assert published_files(folder) == []
    publish(folder, {"a": ""})
    assert outside.read_text() == "mine" and (folder / "link").is_symlink()
    with pytest.raises(InputError, match="would overwrite link"):
        publish(folder, {"link/new.txt": ""})


@pytest.mark.parametrize("text", ["", "[]", '{"files": "a"}', '{"files": null}'])
def test_a_damaged_manifest_claims_nothing(tmp_path, text):
    publish(tmp_path, {"a": ""})
    (tmp_path / MANIFEST).write_text(text)
    assert published_files(tmp_path) == []


def test_safe_names():
    assert is_safe_name("members/B1.2.html")
    assert not any(map(is_safe_name, ["", "/a", "a/../b", "a//b", "C:a", "a\\b", ".. /a", MANIFEST]))


@pytest.mark.parametrize("single_file", [False, True])
def test_ctrl_c_leaves_the_earlier_report_whole(tmp_path, single_file):
    def interrupt(done, total):
        if done:
            raise KeyboardInterrupt

    building().check().write_report(tmp_path)
    before, changed = contents(tmp_path), building(x=(0, 5, 9)).check()
    for folder in (tmp_path, tmp_path / "new" / "folder"):
        with pytest.raises(KeyboardInterrupt):
            changed.write_report(folder, progress=interrupt, single_file=single_file)
    assert contents(tmp_path) == before


def on_moving(monkeypatch, name, action):
    replace = os.replace

    def watched(origin, place):
        if str(origin).endswith(f"new/{name}"):
            action()
        replace(origin, place)

    monkeypatch.setattr(os, "replace", watched)


def test_ctrl_c_during_the_exchange_waits_for_its_end(tmp_path, monkeypatch):
    publish(tmp_path, {"a": "old", "b": "old", "stale": "old"})
    on_moving(monkeypatch, "b", lambda: signal.raise_signal(signal.SIGINT))
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            publish(tmp_path, {"a": "new", "b": "new"})
    finally:
        signal.signal(signal.SIGINT, usual)
    assert contents(tmp_path) | {MANIFEST: ""} == {"a": b"new", "b": b"new", MANIFEST: ""}


def test_a_file_that_cannot_be_replaced_restores_the_rest(tmp_path, monkeypatch):
    def refuse():
        raise PermissionError("open in another program")

    publish(tmp_path, {"a": "old", "z": "old"})
    before = contents(tmp_path)
    on_moving(monkeypatch, "z", refuse)
    with pytest.raises(PermissionError):
        publish(tmp_path, {"a": "new", "members/1": "new", "z": "new"})
    assert contents(tmp_path) == before


def test_the_draft_of_a_killed_run_is_swept_up_but_not_that_of_a_live_one(tmp_path):
    (tmp_path / ".ec8post-writing-dead" / "new").mkdir(parents=True)
    (tmp_path / ".ec8post-writing-dead" / "lock").touch()
    with publishing(tmp_path) as draft:
        (draft / "slow").write_text("")
        publish(tmp_path, {"quick": ""})
    assert set(contents(tmp_path)) == {MANIFEST, "slow"}

"""What a run says, leaves behind and ends with when it goes wrong."""

import json
import os
import threading

import pytest

from ec8post.report.publish import MANIFEST, folder_in_turn, publishing
from tests.archive.projects import edit
from tests.file_cases import copy_of


@pytest.fixture
def checked(tmp_path, run):
    folder = copy_of("verify_wrong_project", tmp_path)
    run("check", folder, "--no-html")
    return folder


@pytest.mark.parametrize("many", [False, True])
def test_a_failed_run_says_that_the_old_report_is_out_of_date(checked, run, many):
    edit(checked / "beams.csv", "5d14", "five")
    status, said = run("check", checked, *([checked / "dch.toml", "--jobs", "1"] if many else []))
    assert (status, said.count("is out of date")) == (2, 1)
    assert not (checked / "dch_report").exists()


@pytest.mark.parametrize(
    ("error", "status", "words"),
    [
        (MemoryError, 2, "out of memory"),
        (EOFError, 2, "EOFError"),
        (KeyError, 2, "KeyError"),
        (KeyboardInterrupt, 130, ""),
    ],
)
@pytest.mark.parametrize("place", ["ec8post.checks.verification.run_checks", "ec8post.project.build_model"])
def test_no_error_ends_with_the_status_of_a_failed_check(checked, run, monkeypatch, error, status, words, place):
    def fail(*_, **__):
        raise error

    monkeypatch.setattr(place, fail)
    found, said = run("check", checked)
    assert (found, words in said, "out of date" in said, "Traceback" in said) == (status, True, True, False)


def test_control_characters_are_escaped(checked, run):
    edit(checked / "ec8post.toml", "[design]", '[design]\n"\\u001b[2J\\nPASS" = 1')
    status, said = run("check", checked)
    assert (status, "\x1b" in said, "\nPASS" in said, "\\x1b" in said) == (2, False, False, True)


@pytest.mark.parametrize("has_digests", [True, False])
def test_an_edited_report_file_is_kept(checked, run, has_digests):
    report = checked / "report"
    if not has_digests:
        (report / MANIFEST).write_text(json.dumps({"format": 1, "files": ["checks.csv", "summary.json"]}))
    (report / "checks.csv").write_text("my remarks")
    os.utime(report / "checks.csv", (0, (report / MANIFEST).stat().st_mtime + 60))
    assert "checks.edited-1.csv" in run("check", checked, "--no-html")[1]
    assert "edited" not in run("check", checked, "--no-html")[1].replace(str(checked), "")
    assert [file.read_text() for file in report.glob("*.edited-*")] == ["my remarks"]


def test_a_second_run_waits_for_the_first(tmp_path):
    folder, waiting, order = tmp_path / "report", threading.Event(), []

    def second():
        with folder_in_turn(folder, waiting.set), publishing(folder) as draft:
            order.append("second")
            (draft / "b").write_text("")

    thread = threading.Thread(target=second)
    with publishing(folder) as draft:
        thread.start()
        assert waiting.wait(20)
        order.append("first")
        (draft / "a").write_text("")
    thread.join()
    assert order == ["first", "second"] and {path.name for path in folder.iterdir()} == {MANIFEST, "b"}

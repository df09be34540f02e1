"""Two projects on one source attach to one file."""

import shutil

from tests.archive.projects import edit
from tests.file_cases import copy_of


def test_the_project_that_is_named_is_the_one_compared(tmp_path, run):
    folder = copy_of("verify_wrong_project", tmp_path)
    run("check", folder, "--attach", "--no-html")
    status, said = run("verify", folder / "dch.toml")
    assert (status, "settings changed" in said, "made from ec8post.toml" in said) == (1, True, True)
    assert "It was not made from" in run("extract", folder / "dch.toml", "--out", tmp_path / "out")[1]

    run("check", folder / "dch.toml", "--attach", "--no-html")
    for project, revision in ((folder, 1), (folder / "dch.toml", 2)):
        status, said = run("verify", project)
        assert (status, f"Revision {revision} of 2" in said) == (0, True)
    assert run("verify", f"{folder}@2")[0] == 1


def test_a_copy_elsewhere_is_judged_by_its_own_schedule(tmp_path, run):
    folder = copy_of("overlay_ignored", tmp_path)
    run("check", folder, "--attach", "--no-html")
    other = shutil.copytree(folder, tmp_path / "other", ignore=shutil.ignore_patterns("an"))
    edit(other / "ec8post.toml", '"an"', '"../overlay_ignored/an"')
    assert run("verify", other)[0] == 0
    edit(other / "beams.csv", "d8/100", "d8/125")
    assert (run("verify", other)[0], run("verify", folder)[0]) == (1, 0)


def test_a_new_doubt_in_the_source_is_a_change(tmp_path, run):
    folder = copy_of("verify_wrong_project", tmp_path)
    run("check", folder, "--attach", "--no-html")
    (folder / "overrides.csv").write_text("member,section\n101,C2\n")
    status, said = run("verify", folder)
    assert (status, "overrides.csv" in said) == (1, True)

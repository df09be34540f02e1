import pytest

from ec8post.archive.diff import compare, describe, read_checks
from tests.archive.projects import attach, edit

HEADER = "kind,id,check,location,plane,status,utilisation\n"
OLD = """beam,007,shear,i,,pass,0.9
beam,7,shear,i,,fail,1.2
beam,7,shear,j,,fail,1.3
beam,NA,shear,i,,fail,1.1
column,1,axial,,,pass,0.1
column,2,axial,,,fail,inf
column,3,axial,,,pass,0.5
joint,9,strong,,x,fail,1.5
"""
NEW = """joint,9,strong,,x,exempt,1.5
joint,9,strong,,y,fail,1.01
column,4,axial,,,pass,0.5
column,3,axial,,,not_checked,
column,2,axial,,,fail,inf
column,1,axial,,,pass,0.8
beam,7,shear,j,,not_checked,
beam,7,shear,i,,pass,0.95
beam,007,shear,i,,fail,1.05
"""


def checks(rows):
    return read_checks((HEADER + rows).encode(), "checks.csv")


def named(rows):
    return [f"{row.id}{row.location}{row.plane}" for row in rows.itertuples()]


def test_each_change_falls_in_its_place():
    difference = compare(checks(OLD), checks(NEW))
    assert named(difference.newly_failing) == ["007i", "9y"]
    assert named(difference.mended) == ["9x", "7i"]
    # A failure that is no longer checked, or no longer there, has not been mended.
    assert named(difference.undecided) == ["7j", "NAi", "3"]
    assert named(difference.moved) == ["1", "7i", "007i"]
    assert (named(difference.other), difference.still_failing) == (["4"], 1)


def test_the_text_lists_every_failure_and_the_largest_changes():
    lines = describe(compare(checks(OLD), checks(NEW)), top=1)
    assert lines[:3] == [
        "Newly failing: 2",
        "  beam 007  shear   i  pass 0.900  -> fail 1.050",
        "  joint 9   strong  y  absent      -> fail 1.010",
    ]
    assert "Largest changes in utilisation: 1 of 3" in lines
    assert lines[-1] == "2 newly failing, 2 mended, 1 still failing."


def test_repeated_rows_pair_off():
    rows = "beam,1,shear,,,pass,0.2\n", "beam,1,shear,,,fail,1.2\n"
    assert describe(compare(checks("".join(rows)), checks("".join(rows[::-1]))), 5)[0] == "No differences."


@pytest.mark.parametrize(("new", "expected"), [("pass,0.7", 0), ("fail,1.1", 1), ("pass,high", 2), ("not_checked,", 3)])
def test_exit_status(tmp_path, run, new, expected):
    (tmp_path / "old.csv").write_text(f"{HEADER}beam,1,shear,,,pass,0.5\n")
    (tmp_path / "checks.csv").write_text(f"{HEADER}beam,1,shear,,,{new}\n")
    assert run("diff", tmp_path / "old.csv", tmp_path, "--top", "0")[0] == expected


def test_revisions_and_folders(attached, run):
    project, file = attached("tables")
    status, said = run("diff", file)
    assert (status, "only one report" in said) == (2, True)
    edit(project / "beams.csv", "d8/80,d8/150", "d8/200,d8/150")
    attach(project, project / "report")

    status, worse = run("diff", file)
    assert (status, "Newly failing" in worse, "beam 30" in worse, "Mended" in worse) == (1, True, True, False)
    assert run("diff", project.parent / "report", project)[1].splitlines()[1:] == worse.splitlines()[1:]
    status, better = run("diff", file, f"{file}@1")
    assert (status, "Mended" in better) == (0, True)
    assert "No differences" in run("diff", file, project / "report")[1]

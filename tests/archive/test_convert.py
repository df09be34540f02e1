import shutil

import pandas as pd
import pytest

import ec8post
from ec8post.archive import storing
from ec8post.model.fingerprint import fingerprint
from tests.archive.projects import edit, make_project


@pytest.mark.parametrize("name", ["plane_dcm", "space_dch"])
def test_results_are_the_same_packed_and_unpacked(frame_copy, tmp_path, run, name):
    folder = frame_copy(name)
    first = ec8post.check(folder)
    assert run("convert", folder, tmp_path / "new" / "model.h5")[0] == 0
    shutil.rmtree(folder)
    assert run("convert", tmp_path / "new" / "model.h5", tmp_path / "back")[0] == 0
    for project in (tmp_path / "new" / "model.h5", tmp_path / "back"):
        again = ec8post.check(project)
        pd.testing.assert_frame_equal(again.checks, first.checks, check_exact=True)
        assert fingerprint(again.model) == fingerprint(first.model)


def test_an_stko_project_packs_whole(tmp_path):
    project = make_project("stko", tmp_path)
    storing.convert(project, tmp_path / "model.h5")
    assert fingerprint(ec8post.load(tmp_path / "model.h5")) == fingerprint(ec8post.load(project))


def test_an_analysis_alone_gives_its_tables(tmp_path):
    storing.convert(make_project("captured", tmp_path) / "frame.h5", tmp_path / "tables")
    written = {path.name for path in (tmp_path / "tables").iterdir()}
    assert written == {"ec8post.toml", "nodes.csv", "members.csv", "forces.csv", "displacements.csv"}


@pytest.mark.parametrize(("target", "message"), [(".", "here already"), ("model.xlsx", "Cannot write this kind")])
def test_nothing_is_overwritten(frame_copy, run, target, message):
    folder = frame_copy()
    before = {path: path.read_bytes() for path in folder.iterdir()}
    status, said = run("convert", folder, folder / target)
    assert (status, message in said) == (2, True)
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


def test_a_faulty_project_is_not_packed(frame_copy, tmp_path, run):
    folder = frame_copy()
    edit(folder / "beams.csv", "4d16,4d16", "nonsense,4d16")
    assert run("convert", folder, tmp_path / "model.h5")[0] == 2
    assert not (tmp_path / "model.h5").exists()

"""Reports that release 9c15bde attached, on files of which more is read now. The archives are never made again."""

import tarfile

import pytest

import ec8post
from ec8post.archive import storing
from ec8post.archive.provenance import trace_provenance
from tests.archive.projects import attach, edit
from tests.conftest import DATA
from tests.file_cases import copy_of

NAMES = [
    "etabs_renumbered",
    "joint_offsets_unnoticed",
    "releases_ignored",
    "section_concrete_ignored",
    "spacing_in_cm",
    "stko_spectrum_last_mode",
    "tee_beam",
    "two_row_header",
]


def with_old_report(name, tmp_path):
    folder = copy_of(name, tmp_path)
    with tarfile.open(DATA / "edition1" / "attached.tar.xz") as archive:
        (member,) = (member for member in archive if member.name.startswith(name))
        (tmp_path / member.name).write_bytes(archive.extractfile(member).read())
    return folder, tmp_path / member.name


@pytest.mark.parametrize("name", NAMES)
def test_an_old_report_belongs_until_its_project_changes(name, tmp_path, run):
    folder, file = with_old_report(name, tmp_path)
    status, said = run("verify", folder)
    assert (status, "check again" in said) == (0, True)
    edit(folder / "ec8post.toml", "q0 = 3.9", "q0 = 3.0")
    assert set(trace_provenance(file).changed) == {"settings"}


def test_an_old_report_on_recorder_files_with_a_release_and_fibres(tmp_path):
    with tarfile.open(DATA / "edition1" / "recorders.tar.xz") as archive:
        for member in archive:
            (tmp_path / member.name.rpartition("/")[2]).write_bytes(archive.extractfile(member).read())
    assert "yes" in set(ec8post.load(tmp_path).pieces["release_j"])
    assert trace_provenance(tmp_path / "model.ec8post.h5").belongs


def test_a_new_report_sees_what_the_old_one_could_not(tmp_path):
    folder, file = with_old_report("two_row_header", tmp_path)
    attach(folder, folder / "report")
    edit(folder / "columns.csv", "C12/15", "C16/20")
    assert trace_provenance(file, 1).belongs
    assert set(trace_provenance(file, 2).changed) == {"schedule"}


@pytest.mark.parametrize("name", ["section_concrete_ignored", "releases_ignored", "tee_beam", "ordinary_notation"])
def test_what_is_read_now_survives_packing_and_unpacking(name, tmp_path):
    folder = copy_of(name, tmp_path)
    storing.convert(folder, tmp_path / "packed.h5")
    storing.convert(tmp_path / "packed.h5", tmp_path / "tables")
    first, again = ec8post.load(folder), ec8post.load(tmp_path / "tables")
    assert (again.beams, again.columns, again.alerts) == (first.beams, first.columns, first.alerts)
    assert again.pieces.equals(first.pieces)
    assert trace_provenance(attach(folder, folder / "report")).belongs

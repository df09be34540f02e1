"""`ec8post design`: what it writes, and what it refuses."""

import pandas as pd
import pytest

import ec8post
from ec8post.model.fingerprint import fingerprint
from ec8post.model.source import Source, Table
from ec8post.reading.build import build_model
from tests.builder import building
from tests.design.frames import blank


def files_in(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def test_the_designed_project_stands_alone_and_the_first_is_untouched(run, tmp_path):
    project = blank(building()).write(tmp_path / "frame")
    before = files_in(project)
    status, printed = run("design", project)
    assert status == 0 and "beams B: cover 30, top_i" in printed and "PASS" in printed and "kg/m3" in printed
    assert files_in(project) == before and "frame: DCM" in printed
    moved = (project / "designed").rename(tmp_path / "moved")
    assert set(ec8post.check(moved).checks.status) <= {"pass", "exempt"}


def test_writing_in_place_keeps_the_old_table_and_its_units(run, tmp_path):
    project = building().beam(hoops_end="d8/15", hoops_mid="d8/15", end_length=None).write(tmp_path)
    beams = pd.read_csv(project / "beams.csv").assign(b=30, **{"end_length [cm]": None}).rename(columns={"b": "b [cm]"})
    beams.to_csv(project / "beams.csv", index=False)
    before = files_in(project)
    status, printed = run("design", project, "--mend", "--write")
    assert status == 0 and "hoops_end d8/15 -> d8/125mm" in printed and "end_length 50" in printed
    assert (project / "beams.csv.1.old").read_bytes() == before["beams.csv"]
    beam = ec8post.load(project).beams["B"]
    assert (beam.b, beam.end_length, beam.hoops_end.spacing, beam.hoops_mid.spacing) == (300, 500, 125, 150)


@pytest.mark.parametrize("source", ["tables", "hdf5", "workbook"])
def test_splitting_in_place_renames_the_members(source, run, tmp_path):
    frame = building(z=(0, 3, 6, 9), push=30).design(drift_limit=0.02)
    project = frame.write(tmp_path / "tables")
    if source != "tables":
        name = {"hdf5": "frame.h5", "workbook": "frame.xlsx"}[source]
        settings, project = (project / "ec8post.toml").read_text(), tmp_path / source
        project.mkdir()
        (project / "ec8post.toml").write_text(settings.replace("[model]", f'[model]\nsource = "{name}"'))
        (project / "members.csv").write_text("member,section,eccentricity\nX*,B,0.05\n")
        if source == "hdf5":
            run("convert", tmp_path / "tables", project / name)
        else:
            with pd.ExcelWriter(project / name) as book:
                for sheet, rows in frame.tables().items():
                    rows.to_excel(book, sheet_name=sheet, index=False)
    status, printed = run("design", project, "--redo", "--split", "--write")
    assert status == 0, printed
    pieces = ec8post.load(project).pieces.set_index("member")
    assert pieces.section["XA1.1"] == "B_1" != pieces.section["XA1.3"]
    assert source == "tables" or pieces.eccentricity["XA1.1"] == 50


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--redo", "--mend"], "Drop one"),
        (["--write", "--out", "elsewhere"], "Drop one"),
        (["--out", "."], "This is the project itself"),
        (["--out", "notes"], "Something is here already"),
        (["--out", "beams.csv"], "This is a file"),
    ],
)
def test_what_would_lose_something_is_refused(options, message, run, tmp_path, monkeypatch):
    monkeypatch.chdir(building().write(tmp_path))
    (tmp_path / "notes").mkdir()
    (tmp_path / "notes" / "beams.csv").write_text("mine")
    before = files_in(tmp_path)
    status, printed = run("design", ".", *options)
    assert status == 2 and message in printed
    assert files_in(tmp_path) == before and files_in(tmp_path / "notes") == {"beams.csv": b"mine"}


def test_a_blank_size_is_not_the_designers_to_choose(run, tmp_path):
    (building().write(tmp_path) / "beams.csv").write_text("section,b,h\nB,300,\n")
    status, printed = run("design", tmp_path)
    assert status == 2 and "beams.csv, row 2" in printed and "Cells to fill: h of" in printed


def test_the_catalogue_changes_no_fingerprint():
    plain, listed = (building().set(**groups).model() for groups in ({}, {"detailing": {"bars": [16], "cover": 40}}))
    assert fingerprint(plain) == fingerprint(listed)


def test_a_blank_row_takes_the_weaker_concrete_of_the_analysis_model():
    frame = blank(building())
    tables = frame.tables() | {"properties": pd.DataFrame({"member": list(frame.members), "f_c": 20_000.0})}
    source = Source({name: Table(rows, f"{name}.csv") for name, rows in tables.items()}, settings=frame.settings)
    assert [draft.concrete.f_ck for draft in build_model(source, need_bars=False).drafts] == [20, 20]

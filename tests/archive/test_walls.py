"""A frame with a wall, persistent combinations and bar lengths, from each source and through each store."""

import json
import shutil

import h5py
import pandas as pd
import pytest
import xlsxwriter

import ec8post
from ec8post.adapters.hdf5.needs import KEY
from ec8post.archive import storing
from ec8post.archive.provenance import trace_provenance
from ec8post.model.fingerprint import fingerprints
from ec8post.model.kinds import Kind
from ec8post.project import read_model, read_source
from tests.adapters.csi.exports import etabs18, sap2000
from tests.adapters.csi.pier_exports import as_line_members
from tests.adapters.csi.test_reference import assert_same_utilisations, exported, in_s2k
from tests.adapters.mpco.stko_files import as_stko_project
from tests.archive.projects import attach, edit
from tests.archive.test_editions import with_old_report
from tests.builder import walled
from tests.conftest import DATA
from tests.reading import editing

HEADER = "section,b,h,cover,boundary,bar,bars_b,bars_h,legs_b,legs_h,hoops,web_vertical,web_horizontal,lap_length\n"
WALLS = HEADER + "W,250,1600,30,400,18,2,4,4,2,d8/60,d10/200,d10/150,1200\n"
PERSISTENT = 'persistent = [{ G = 1.2 }, "ULS"]\n'


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    """The plane reference frame, whose first line of columns is a wall."""
    folder = shutil.copytree(DATA / "frames" / "plane_dcm", tmp_path_factory.mktemp("walls") / "project")
    nodes, members = (editing.read(folder, name) for name in ("nodes", "members"))
    first = nodes["node"][nodes["x"] == nodes["x"].min()]
    members.loc[members["node_i"].isin(first) & members["node_j"].isin(first), "section"] = "W"
    members.to_csv(folder / "members.csv", index=False)
    (folder / "walls.csv").write_text(WALLS)
    for name, columns in (("forces", editing.FORCES), ("displacements", ["ux", "uy", "uz"])):
        rows = editing.read(folder, name)
        factored = editing.scale(rows[rows["case"] == "G"].assign(case="ULS"), columns, 1.5)
        pd.concat([rows, factored]).to_csv(folder / f"{name}.csv", index=False)
    editing.edit(folder, "beams", lambda rows: rows.assign(top_length=1800, bottom_length=1200, tail=300))
    editing.edit(folder, "columns", lambda rows: rows.assign(lap_length=1000))
    with (folder / "ec8post.toml").open("a") as file:
        file.write(PERSISTENT)
    checks = ec8post.check(folder).checks
    assert {"pass"} <= set(checks["status"][checks["kind"] == "wall"])
    assert checks["combination"].str.contains("ULS").any()
    return folder, checks


@pytest.fixture
def folder(original, tmp_path):
    return shutil.copytree(original[0], tmp_path / "project")


def from_sap2000(folder):
    return exported(folder, as_line_members(folder, sap2000), in_s2k)


def from_etabs(folder):
    return exported(folder, as_line_members(folder, etabs18))


def from_stko(folder):
    as_stko_project(folder)
    with (folder / "ec8post.toml").open("a") as file:
        file.write('persistent = [{ stage1 = 1.2 }, "stage3.step11"]\n')
    return folder


def from_workbook(folder):
    with xlsxwriter.Workbook(folder / "tables.xlsx", {"strings_to_numbers": True}) as book:
        for path in sorted(set(folder.glob("*.csv")) - {folder / "expected.csv"}):
            sheet = book.add_worksheet(path.stem.title())
            for number, line in enumerate(path.read_text().splitlines()):
                sheet.write_row(number, 0, line.split(","))
            path.unlink()
    return folder


@pytest.mark.parametrize("source", [from_sap2000, from_etabs, from_stko, from_workbook])
def test_each_source_gives_the_same_checks(source, folder, original):
    assert_same_utilisations(ec8post.check(source(folder)).checks, original[1])


def test_packing_and_unpacking_change_nothing(folder, tmp_path):
    editing.edit(folder, "members", lambda rows: rows.assign(effective_length=4.5, outline=""))
    members = editing.read(folder, "members")
    editing.set_cells(folder, "members", members.index[members["section"] == "W"][-1] + 2, outline="flanged")
    with (folder / "ec8post.toml").open("a") as file:
        file.write("[materials.persistent]\nalpha_cc = 0.85\n")
    storing.convert(folder, tmp_path / "packed.h5")
    storing.convert(tmp_path / "packed.h5", tmp_path / "tables")
    first, *others = (ec8post.check(path) for path in (folder, tmp_path / "packed.h5", tmp_path / "tables"))
    for again in others:
        pd.testing.assert_frame_equal(again.checks, first.checks, check_exact=True)
        assert fingerprints(again.model) == fingerprints(first.model)


def test_verify_and_diff_see_a_changed_wall(folder, run):
    file = attach(folder, folder / "report")
    assert trace_provenance(file).belongs
    edit(folder / "walls.csv", "d10/150,1200", "d10/150,200")
    assert set(trace_provenance(file).changed) == {"schedule"}
    attach(folder, folder / "report")
    status, printed = run("diff", file)
    assert (status, "wall.lap" in printed) == (1, True)
    edit(folder / "ec8post.toml", "G = 1.2", "G = 1.3")
    assert set(trace_provenance(file).changed) == {"settings"}


@pytest.mark.parametrize(
    ("table", "cells", "part"),
    [
        ("walls", {"web_vertical": "d10/150"}, "schedule"),
        ("beams", {"top_length": 1900}, "schedule"),
        ("beams", {"bottom_length": 1300}, "schedule"),
        ("beams", {"tail": 0}, "schedule"),
        ("columns", {"lap_length": 1100}, "schedule"),
        ("members", {"effective_length": 4}, "geometry"),
        ("members", {"outline": "flanged"}, "geometry"),
    ],
)
def test_each_cell_counts_in_its_digest(table, cells, part, folder):
    before = fingerprints(ec8post.load(folder))
    editing.set_cells(folder, table, 2, **cells)
    assert [name for name, digest in fingerprints(ec8post.load(folder)).items() if digest != before[name]] == [part]


@pytest.mark.parametrize("text", [HEADER, "Wall,Finish\nNorth,plaster\n"])
def test_a_file_of_walls_that_schedules_none_changes_no_digest(text, frame_copy):
    folder = frame_copy()
    before, file = fingerprints(ec8post.load(folder)), attach(folder, folder / "report")
    (folder / "walls.csv").write_text(text)
    assert fingerprints(ec8post.load(folder)) == before
    assert trace_provenance(file).belongs


def test_an_old_report_knows_nothing_of_the_tables_and_columns_that_were_not_read_then(tmp_path):
    folder, file = with_old_report("tee_beam", tmp_path)
    (folder / "walls.csv").write_text(WALLS)
    editing.edit(folder, "beams", lambda rows: rows.assign(tail=300))
    assert trace_provenance(file).belongs


def test_a_file_names_the_columns_that_an_earlier_release_would_lose(folder, frame_copy, tmp_path):
    def settings_in(project):
        storing.convert(project, tmp_path / "packed.h5")
        with h5py.File(tmp_path / "packed.h5") as file:
            return json.loads(file["model/settings"][()])

    assert KEY not in settings_in(frame_copy())
    settings = settings_in(folder)
    assert {"walls.section", "beams.tail", "columns.lap_length"} <= set(settings[KEY])
    assert KEY not in read_source([tmp_path / "packed.h5"], {}).settings
    with h5py.File(tmp_path / "packed.h5", "r+") as file:
        del file["model/settings"]
        file["model/settings"] = pd.Series([json.dumps(settings | {KEY: ["slabs.h"]})]).to_numpy("S").reshape(())
    with pytest.raises(ec8post.InputError, match=KEY):
        ec8post.load(tmp_path / "packed.h5")


def test_a_file_of_walls_with_sizes_alone_is_a_schedule_to_design(tmp_path):
    folder = walled().write(tmp_path)
    (folder / "walls.csv").write_text("section,b,h\nW,300,3000\n")
    assert read_model(folder, need_bars=False).sizes[Kind.WALL]["W"].h == 3000

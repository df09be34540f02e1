"""Which files are claimed, the ways in which they are saved, and their units."""

import contextlib
import shutil

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pandas.testing import assert_frame_equal

from ec8post import InputError, plugins
from ec8post.adapters import csi
from ec8post.model.source import Request
from tests.adapters.csi.exports import force, portal, write_csvs, write_s2k, write_workbook

FORCES = "Element Forces - Frames"
CONTROL = {"Program Control": [{"CurrUnits": "KN, m, C"}]}


def read_files(*paths, **settings):
    return csi.read(Request(paths, settings))


def without_units(tables):
    return {title: [{key.partition("|")[0]: row[key] for key in row} for row in rows] for title, rows in tables.items()}


def in_one_csv(folder, tables):
    text = "\n".join(path.read_text() for path in sorted(write_csvs(folder / "parts", tables).iterdir()))
    (folder / "all.csv").write_text(text)
    return folder / "all.csv"


def in_other_letters(tables):
    return {
        title.upper(): [{f" {key.lower()}": row[key] for key in row} for row in rows] for title, rows in tables.items()
    }


@pytest.mark.parametrize(
    "save",
    [
        lambda folder, tables: write_workbook(folder / "inline.xlsx", tables, constant_memory=True),
        lambda folder, tables: write_workbook(folder / "lower.XLSX", in_other_letters(tables)),
        lambda folder, tables: write_csvs(folder / "csv", tables, encoding="utf-8-sig"),
        lambda folder, tables: write_csvs(folder / "csv", tables, "\t", ",", "utf-16"),
        lambda folder, tables: write_s2k(folder / "model.s2k", tables | CONTROL, ","),
        lambda folder, tables: write_s2k(folder / "model.$2k", tables | CONTROL, encoding="cp1252"),
        lambda folder, tables: write_s2k(folder / "model.txt", tables | CONTROL, encoding="utf-16"),
        in_one_csv,
    ],
)
def test_every_way_of_saving_reads_alike(read, tmp_path, save):
    tables = portal()
    tables["Frame Section Assignments"][2]["AnalSect"] = "Viga 30×60"
    tables[FORCES][0]["M3|KN-m"] = 1.25
    path = save(tmp_path, tables)
    assert plugins.adapter_for(path) is csi
    expected, source = read(tables), read_files(path)
    assert source.tables.keys() == expected.tables.keys()
    for name, table in source.tables.items():
        assert_frame_equal(*(t.rows.reset_index(drop=True) for t in (table, expected.tables[name])))


def test_other_files_are_not_claimed(frame_copy, tmp_path):
    folder = frame_copy()
    (tmp_path / "titled.csv").write_text("TABLE:  nodes\nnode,x,z\n")
    (tmp_path / "broken.xlsx").write_bytes(b"PK\3\4 no more")
    own = write_workbook(tmp_path / "own.xlsx", {"nodes": [{"node": 1}]})
    for path in (folder, folder / "forces.csv", own, tmp_path / "titled.csv", tmp_path / "broken.xlsx"):
        assert csi.recognises(path) == 0


def test_a_folder_with_its_own_nodes_is_not_claimed_for_an_export_in_it(frame_copy):
    folder = frame_copy()
    write_workbook(folder / "etabs.xlsx", portal())
    assert csi.recognises(folder) == 0
    (folder / "nodes.csv").unlink()
    assert plugins.adapter_for(folder) is csi


def test_files_that_hold_no_tables_say_what_to_export(tmp_path):
    for name in ("tower.EDB", "plain.csv"):
        (tmp_path / name).write_text("Frame,P\n1,2\n")
    assert plugins.adapter_for(tmp_path / "tower.EDB") is csi
    with pytest.raises(InputError, match=r"(?s)tower.EDB: A model file.*plain.csv: No table"):
        read_files(tmp_path / "tower.EDB", tmp_path / "plain.csv")


def test_several_files_may_repeat_tables_and_add_cases(tmp_path):
    first = write_workbook(tmp_path / "gravity.xlsx", portal())
    tables = portal()
    tables[FORCES] += [force(3, station, "EX") for station in (0, 3, 3, 6)]
    source = read_files(first, write_s2k(tmp_path / "all.s2k", tables | CONTROL))
    assert source.tables["forces"].rows["case"].value_counts().to_dict() == {"G": 6, "EX": 4}
    assert len(source.tables["members"].rows) == 3


@pytest.mark.parametrize(("title", "header"), [(FORCES, "P|KN"), ("Joint Coordinates", "Z|m")])
def test_files_that_disagree_are_refused(tmp_path, title, header):
    first, tables = write_workbook(tmp_path / "old.xlsx", portal()), portal()
    tables[title][1][header] += 0.5
    with pytest.raises(InputError, match=r"new\.xlsx, sheet .*, row 5: Given before with other values"):
        read_files(first, write_workbook(tmp_path / "new.xlsx", tables))


def test_files_of_one_name_in_two_folders_are_two_files(tmp_path):
    first = write_csvs(tmp_path / "a", portal())
    assert len(read_files(first, shutil.copytree(first, tmp_path / "b")).tables["forces"].rows) == 6


def test_a_columns_own_unit_wins(read):
    source = read(
        portal() | {"Program Control": [{"CurrUnits": "Kip, in, F"}]}, model={"length_unit": "mm", "force_unit": "N"}
    )
    assert (source.length_unit, source.force_unit) == ("mm", "N")
    assert source.tables["forces"].rows[["station", "Vz", "My"]].iloc[-1].tolist() == [6000, -60e3, -40e6]


def test_without_a_row_of_units_the_fallback_is_said(read, refusal):
    tables = without_units(portal())
    assert "The units are not given" in refusal(tables)
    tables["Program Control"] = [{"CurrUnits": "Tonf, cm, C"}]
    current, stated = read(tables), read(tables, model={"length_unit": "m", "force_unit": "kN"})
    assert (current.length_unit, current.force_unit, stated.length_unit) == ("cm", "Tonf", "m")
    assert "current units" in current.warnings[0]
    assert "those of the project" in stated.warnings[0]
    assert stated.tables["nodes"].rows["x"].max() == 6


def test_text_is_in_its_current_units_whatever_the_project_says(tmp_path):
    source = read_files(write_s2k(tmp_path / "m.s2k", portal() | CONTROL), model={"length_unit": "mm"})
    assert source.tables["nodes"].rows["x"].max() == 6000
    assert not source.warnings


def test_an_unknown_unit_is_refused(refusal):
    tables = portal()
    tables["Joint Coordinates"] = [row | {"GlobalX|cubit": 1} for row in tables["Joint Coordinates"]]
    assert "GlobalX: Unknown unit 'cubit'" in refusal(tables)


def test_a_broken_line_of_text_is_refused(tmp_path):
    path = write_s2k(tmp_path / "m.s2k", portal() | CONTROL)
    path.write_text(path.read_text().replace("AnalSect=B", 'AnalSect="B'))
    with pytest.raises(InputError, match=r"m\.s2k, row 17: Not a Key=Value pair"):
        read_files(path)


@settings(derandomize=True, deadline=None, database=None, max_examples=25)
@given(st.data())
def test_damaged_text_gives_a_source_or_an_input_error(tmp_path_factory, data):
    path = write_s2k(tmp_path_factory.mktemp("damaged") / "m.s2k", portal() | CONTROL)
    text = path.read_text()
    start = data.draw(st.integers(0, len(text)))
    stop = start + data.draw(st.sampled_from([0, 1, 3, 40, 400]))
    path.write_text(text[:start] + data.draw(st.text('01e9-,."= _\n', max_size=4)) + text[stop:])
    with contextlib.suppress(InputError):
        assert {"nodes", "members"} <= read_files(path).tables.keys()

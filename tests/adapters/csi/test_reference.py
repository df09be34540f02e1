"""The reference frames, exported in each layout and each kind of file, give their expected results."""

import json

import pytest

import ec8post
from tests.adapters.csi.exports import etabs17, etabs18, sap2000, write_csvs, write_s2k, write_workbook
from tests.reference import differences


def in_two_workbooks(folder, tables):
    forces = {title: rows for title, rows in tables.items() if "Forces" in title}
    rest = {title: rows for title, rows in tables.items() if title not in forces}
    return [write_workbook(folder / "forces.xlsx", forces).name, write_workbook(folder / "model.xlsx", rest).name]


def in_one_workbook(folder, tables):
    return write_workbook(folder / "model.xlsx", tables).name


def in_european_csvs(folder, tables):
    return write_csvs(folder / "export", tables, ";", ",", "cp1252").name


def in_csvs_beside_the_schedule(folder, tables):
    write_csvs(folder, tables)
    return "."


def in_s2k(folder, tables):
    return write_s2k(folder / "model.s2k", tables).name


@pytest.mark.parametrize("name", ["plane_dcm", "space_dch"])
@pytest.mark.parametrize(
    ("layout", "save"),
    [
        (sap2000, in_s2k),
        (sap2000, in_one_workbook),
        (sap2000, in_european_csvs),
        (etabs18, in_two_workbooks),
        (etabs18, in_csvs_beside_the_schedule),
        (etabs17, in_one_workbook),
    ],
)
def test_an_exported_frame_gives_its_expected_results(frame_copy, name, layout, save):
    folder = frame_copy(name)
    tables = layout(folder)
    for table in ("nodes", "members", "forces", "displacements"):
        (folder / f"{table}.csv").unlink()
    settings = folder / "ec8post.toml"
    text = settings.read_text().replace('length_unit = "m"', "").replace('force_unit = "kN"', "")
    settings.write_text(text.replace('source = "."', f"source = {json.dumps(save(folder, tables))}"))

    assert not differences(folder / "expected.csv", ec8post.check(folder).checks)

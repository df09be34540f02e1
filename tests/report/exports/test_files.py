"""checks.csv, summary.json and the workbook."""

import csv
import json
import subprocess
import sys
import zipfile

import numpy as np
import pandas as pd
import pytest
from python_calamine import CalamineWorkbook

from ec8post.model.fingerprint import fingerprint
from ec8post.report.exports import workbook
from ec8post.report.exports.csv_file import write_csv
from tests.builder import building
from tests.report.frames import HOSTILE_IDS


def test_the_csv_holds_the_table(report):
    results, folder = report("faulty")
    numbers = ["demand", "capacity", "utilisation"]
    read = pd.read_csv(folder / "checks.csv", dtype=str, keep_default_na=False)
    assert list(read.columns) == list(results.checks.columns)
    assert read.drop(columns=numbers).to_numpy().tolist() == results.checks.drop(columns=numbers).to_numpy().tolist()
    np.testing.assert_allclose(read[numbers].replace("", "nan").astype(float), results.checks[numbers], rtol=1e-9)


def test_cells_of_the_csv(tmp_path):
    ids = np.array(["=1+1", 'a,"b"\n', "-5", "x;=1"], dtype=object)
    write_csv({"id": ids, "value": np.array([np.nan, np.inf, 1 / 3, 250.0])}, tmp_path / "t.csv")
    with (tmp_path / "t.csv").open(newline="") as file:
        rows = list(csv.reader(file))
    assert rows == [["id", "value"], ["'=1+1", ""], ['a,"b"\n', "inf"], ["-5", "0.3333333333"], ["x;=1", "250"]]


def test_the_summary_is_strict_json(report):
    results, folder = report("crushed")
    summary = json.loads((folder / "summary.json").read_bytes(), parse_constant=pytest.fail)
    assert (summary["format"], summary["verdict"], summary["counts"]) == (1, "fail", results.counts)
    assert summary["fingerprint"] == fingerprint(results.model)
    assert summary["governing"]["utilisation"] == "inf"
    assert sum(cause["rows"] for cause in summary["failures"]) == results.counts["fail"]
    assert summary["design_basis"]["materials"]["gamma_c"] == {"value": 1.5, "origin": "default"}
    assert summary["assumptions"] == list(results.assumptions)


def test_an_exempt_row_does_not_govern(report):
    results, folder = report("weak_columns")
    governing = json.loads((folder / "summary.json").read_bytes())["governing"]
    assert results.checks["utilisation"].max() > governing["utilisation"]
    assert governing["utilisation"] == pytest.approx(results.checks.query("status == 'fail'")["utilisation"].max())


def test_the_workbook_keeps_text_as_text(report, tmp_path, monkeypatch):
    results = report("hostile")[0]
    monkeypatch.setattr(workbook, "MOST_ROWS", len(results.checks) - 3)
    path = results.write_report(tmp_path, html=False, xlsx=True)
    book = CalamineWorkbook.from_path(path)
    assert book.sheet_names == [
        "Summary",
        "Checks",
        "Checks 2",
        "Strong columns",
        "Design basis",
        "Lengths",
        "Quantities",
    ]
    header, *rows = book.get_sheet_by_name("Checks").to_python() + book.get_sheet_by_name("Checks 2").to_python()[1:]
    read = pd.DataFrame(rows, columns=header)
    assert read["id"].tolist() == results.checks["id"].tolist() and set(HOSTILE_IDS) <= set(read["id"])
    np.testing.assert_allclose(read["utilisation"].replace("", "nan").astype(float), results.checks["utilisation"])
    with zipfile.ZipFile(path) as parts:
        assert not any(b"<f>" in parts.read(name) for name in parts.namelist())
    assert {file.name for file in tmp_path.glob("[!.]*")} == {"checks.csv", "checks.xlsx", "summary.json"}


def test_the_workbook_has_the_lengths_and_the_quantities(tmp_path):
    results = building().column(lap_length=None).check()
    book = CalamineWorkbook.from_path(results.write_report(tmp_path, html=False, xlsx=True))
    lap = results.checks.query("check == 'column.lap_length'")["demand"].max()
    assert ["C", "lap_length", f"≥ {np.ceil(lap):.0f} mm", "to_detail"] in [
        [row[0], row[1], row[3], row[5]] for row in book.get_sheet_by_name("Lengths").to_python()
    ]
    _, whole, beams, columns, _ = book.get_sheet_by_name("Quantities").to_python()
    assert [whole[0], beams[0], columns[0]] == ["all", "beams", "columns"]
    assert whole[1] == pytest.approx(results.quantities.steel_kg, abs=0.05)


def test_without_html_nothing_of_the_pages_is_imported(tmp_path):
    script = (
        "import sys, ec8post; ec8post.check(sys.argv[1]).write_report(sys.argv[2], html=False); print(*sys.modules)"
    )
    arguments = [sys.executable, "-c", script, building().write(tmp_path / "project"), tmp_path / "out"]
    modules = subprocess.run(arguments, capture_output=True, text=True, check=True).stdout.split()
    assert "ec8post.report.exports.summary" in modules
    assert not {"jinja2", "xlsxwriter", "ec8post.report.drawings.svg"} & set(modules)

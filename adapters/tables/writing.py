"""A source as a project folder that reads back to the same model."""

import csv
import json
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import tomli_w

from ec8post.model.source import Source, Table
from ec8post.reading.cells.cleaning import clean_table
from ec8post.reading.cells.schema import SCHEMA, SOURCE_TABLES
from ec8post.reading.faults import Faults
from ec8post.reading.settings.carried import analysed_with
from ec8post.util.text import spreadsheet_safe

from .reading import ANALYSED_WITH, REMARK_KINDS

_ROWS_AT_ONCE = 100_000


def write_project(source: Source, folder: Path) -> None:
    settings = _without_none(source.settings)
    # The tables are written under ec8post's own names and in UTF-8.
    model = {key: value for key, value in settings.get("model", {}).items() if key not in ("columns", "encoding")}
    units = {"length_unit": source.length_unit, "force_unit": source.force_unit}
    settings["model"] = _without_none(units) | model | {"source": "."}
    length_unit, force_unit = (units[key] or model.get(key) for key in units)
    faults = Faults()
    tables = {
        name: clean_table(name, source.tables[name], length_unit, force_unit, faults)
        for name in SOURCE_TABLES
        if name in source.tables
    }
    faults.raise_if_any()
    said = zip(REMARK_KINDS, (source.notes, source.warnings, source.alerts), strict=True)
    remarks = [(kind, text) for kind, texts in said for text in texts]
    if used := analysed_with(settings):
        remarks.append((ANALYSED_WITH, json.dumps(used)))
    if remarks:
        tables["remarks"] = Table(pd.DataFrame(remarks, columns=["kind", "text"]), "")

    folder.mkdir(parents=True, exist_ok=True)
    (folder / "ec8post.toml").write_text(tomli_w.dumps(settings), encoding="utf-8")
    for name, table in tables.items():
        if table:
            _write_table(name, table, folder / f"{name}.csv")


def _without_none(settings: dict[str, Any]) -> dict[str, Any]:
    return {k: _without_none(v) if isinstance(v, dict) else v for k, v in settings.items() if v is not None}


def _write_table(name: str, table: Table, path: Path) -> None:
    headers = [str(column) for column in table.rows]
    numeric = {column for column in headers if SCHEMA[name][column].kind in ("number", "flag")}
    plain = all(text.isascii() for c in headers if c not in numeric for text in table.rows[c].unique())
    # Excel needs the byte-order mark to show anything but ASCII.
    with path.open("w", encoding="utf-8" if plain else "utf-8-sig", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(f"{column} [{table.units[column]}]" if column in table.units else column for column in headers)
        for start in range(0, len(table.rows), _ROWS_AT_ONCE):
            rows = table.rows.iloc[start : start + _ROWS_AT_ONCE]
            cells = (_numbers(rows[column]) if column in numeric else _texts(rows[column]) for column in headers)
            writer.writerows(zip(*cells, strict=True))


def _numbers(cells: "pd.Series[Any]") -> list[str]:
    """The shortest digits that give the same float again."""
    return ["" if value != value else repr(value).removesuffix(".0") for value in cells.tolist()]


def _texts(cells: "pd.Series[Any]") -> list[str]:
    codes, distinct = pd.factorize(cells)
    return list(np.array([spreadsheet_safe(text) for text in distinct], dtype=object)[codes])

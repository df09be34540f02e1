"""An export: CSI's tables from any number of files, as typed rows in N, mm and degrees."""

import re
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from ec8post.model.source import EDITION, Table
from ec8post.reading.cells.cleaning import cell_text
from ec8post.reading.cells.numbers import Numbers, parse_columns
from ec8post.reading.cells.units import ANGLE, FORCE, LENGTH, NO_UNIT, RATIO, compose, find_unit, unit_factor
from ec8post.reading.faults import Faults
from ec8post.util.arrays import Bools, Floats, Texts
from ec8post.util.text import fold, quoted

from .fields import Field
from .layouts import LAYOUTS
from .sheets import ExportedTable

Units = tuple[str | None, str | None]
"""Of length and of force."""


@dataclass
class Export:
    """`stated` are the project's units, which serve where a column has none of its own."""

    sheets: list[ExportedTable]
    stated: Units
    faults: Faults
    edition: int = EDITION
    units_read: dict[str, str] = field(default_factory=dict)
    """The unit in which each field first came."""
    _rows: dict[str, pd.DataFrame] = field(default_factory=dict)

    def has(self, kind: str) -> bool:
        return any(sheet.kind == kind for sheet in self.sheets)

    def has_rows(self, kind: str) -> bool:
        return any(sheet.kind == kind and len(sheet.cells) for sheet in self.sheets)

    def rows(self, kind: str) -> pd.DataFrame:
        """All sheets of one kind: a column per field, blank where a sheet lacks it, then `place` and `row`."""
        if kind not in self._rows:
            parts = [self._typed(sheet) for sheet in self.sheets if sheet.kind == kind and len(sheet.cells)]
            parts = [part for part in parts if len(part)] or [self._typed(ExportedTable(kind, "", "", pd.DataFrame()))]
            self._rows[kind] = pd.concat(parts, ignore_index=True)
        return self._rows[kind]

    def keyed(self, kind: str, key: str) -> pd.DataFrame:
        """The rows by their key. Two files may hold the same table, as long as they agree."""
        return self.without_copies(self.rows(kind), [key], key).set_index(key, drop=False).rename_axis(None)

    def without_copies(self, rows: pd.DataFrame, keys: list[str], named_by: str) -> pd.DataFrame:
        """The first row for each value of the keys. A later one that gives other values is a fault."""
        group = rows.groupby(keys, sort=False).ngroup().to_numpy()
        first = np.unique(group, return_index=True)[1]
        if len(first) == len(rows):
            return rows
        differs = np.zeros(len(rows), bool)
        for name in rows.columns.difference(["place", "row"]):
            values = rows[name].to_numpy()
            earlier = values[first[group]]
            if values.dtype.kind == "f":
                # Each file rounds in its own units.
                differs |= np.abs(values - earlier) > 1e-3 * np.abs(earlier) + _ROUNDING.get(name, 1.0)
            else:
                differs |= (values != earlier) & (values != "") & (earlier != "")
        mend = "Give each table once, and all from the same run of the same model"
        self.refuse(rows, differs, named_by, "Given before with other values", mend)
        return rows.iloc[first]

    def refuse(self, rows: pd.DataFrame, wrong: Any, named_by: str, message: str, mend: str) -> None:
        """Reports the `wrong` rows, each in its own sheet and by its cell under `named_by`."""
        for place, part in rows[np.asarray(wrong, dtype=bool)].groupby("place", sort=False):
            table = Table(part.set_index("row"), str(place))
            self.faults.in_rows(table, np.ones(len(part), bool), "", message, mend, part[named_by].array)

    def unread_offsets(self) -> dict[str, list[str]]:
        """For each sheet, the columns that seem to hold joint offsets, under headers that no layout knows."""
        unread: dict[str, list[str]] = {}
        for sheet in (sheet for sheet in self.sheets if sheet.kind in ("insertion", "offsets")):
            known = {fold(header) for f in LAYOUTS[sheet.kind].fields for header in f.headers}
            for header in sheet.cells.columns:
                likely = fold(header) not in known and _OFFSET.search(fold(header))
                if likely and np.nan_to_num(_numbers([sheet.cells[header]])[0].values).any():
                    unread.setdefault(sheet.place, []).append(header)
        return unread

    def _typed(self, sheet: ExportedTable) -> pd.DataFrame:
        fields = LAYOUTS[sheet.kind].fields
        headers = {fold(header): header for header in sheet.cells.columns}
        found = {f.name: next((headers[h] for h in map(fold, f.headers) if h in headers), "") for f in fields}
        found |= {f.name: "" for f in fields if f.since > self.edition}
        cells = sheet.cells
        if absent := [" or ".join(f.headers[:2]) for f in fields if f.required and not found[f.name] and len(cells)]:
            mend = "Export the table with all its fields, and keep its three header rows"
            self.faults.add(f"Missing column{'s' * (len(absent) > 1)}: {'; '.join(absent)}", sheet.place, mend=mend)
            cells = cells.iloc[:0]
        if found.get("case"):
            cells = cells[~_is_modal(cells, found)]

        table = Table(cells, sheet.place)
        numeric = [f.name for f in fields if f.dimension and found[f.name]]
        numbers = dict(zip(numeric, _numbers([cells[found[name]] for name in numeric]), strict=True))
        typed: dict[str, Any] = {}
        for f in fields:
            header = found[f.name]
            if f.name in numbers:
                typed[f.name] = self._converted(sheet, table, f, header, numbers[f.name])
            elif f.dimension:
                typed[f.name] = np.full(len(cells), np.nan)
            else:
                text = _texts(cells[header]) if header else np.full(len(cells), "", dtype=object)
                self.faults.in_rows(table, (text == "") & f.required, header, "Blank", "Export the table again")
                typed[f.name] = pd.Series(text, dtype=object)
        place = pd.Series(sheet.place, range(len(cells)), dtype=object)
        return pd.DataFrame({**typed, "place": place, "row": cells.index.to_numpy(dtype=int)})

    def _converted(self, sheet: ExportedTable, table: Table, f: Field, header: str, numbers: Numbers) -> Floats:
        cells, report = table.rows[header].array, self.faults.in_rows
        own = find_unit(sheet.units.get(header, ""))
        if f.dimension == RATIO and own and own.dimension != RATIO:
            self.faults.warnings.append(f"{sheet.place}: {header} is not a ratio, and was not used.")
            return np.full(len(cells), np.nan)
        if f.required:
            report(table, numbers.blank, header, "Blank or NaN", "Export the table again")
        report(table, numbers.invalid, header, "Not a finite number", "Export the table again", cells)
        message = "The mark could be a decimal mark or a thousands separator"
        report(table, numbers.ambiguous, header, message, "Give the workbook instead of this CSV", cells)
        if np.isfinite(numbers.values).any() and f.dimension:
            with self.faults.caught(sheet.place, column=header):
                if unit := self._unit(sheet, f, header):
                    factor = unit_factor(unit, f.dimension)
                    self.units_read.setdefault(f.name, unit)
                    return numbers.values * factor
        return numbers.values

    def _unit(self, sheet: ExportedTable, f: Field, header: str) -> str | None:
        assert f.dimension
        if (own := sheet.units.get(header, "")).casefold() not in NO_UNIT:
            return own
        if f.dimension == ANGLE:
            return "deg"
        if f.dimension == RATIO:
            return "-"
        # A text file is all in its CurrUnits; in a workbook they are only the last resort.
        current, stated = compose(f.dimension, *self._current_units(sheet)), compose(f.dimension, *self.stated)
        if sheet.is_text and current:
            return current
        if not (stated or current):
            mend = "Keep the row of units under the headers, or give length_unit and force_unit under [model]"
            self.faults.add("The units are not given", sheet.place, mend=mend)
            return None
        whose = "those of the project" if stated else "the program's current units, which tables need not follow"
        warning = f"{sheet.place} gives no units. They are taken as {whose}."
        if warning not in self.faults.warnings:
            self.faults.warnings.append(warning)
        return stated or current

    def _current_units(self, sheet: ExportedTable) -> Units:
        """From a cell such as `KN, m, C`, in the same file."""
        controls = [other for other in self.sheets if other.kind == "program" and other.file == sheet.file]
        for text in (text for control in controls for text in self._typed(control)["units"] if text):
            force, length, *_ = (*(part.strip() for part in text.split(",")), "")
            with self.faults.caught(controls[0].place, column=f"CurrUnits {quoted(text)}"):
                unit_factor(length, LENGTH)
                unit_factor(force, FORCE)
                return length, force
        return None, None


_OFFSET = re.compile("off|^[xyz123][ij]$|^[ij][xyz123]$")
_ROUNDING = {"P": 10.0, "V2": 10.0, "V3": 10.0, "M2": 1e4, "M3": 1e4, "angle": 0.01, "ux": 0.01, "uy": 0.01}
_ROUNDING |= {"f_c": 0.1, "length": 10.0}
"""Differences between copies that mean nothing, in N, mm and degrees; 1 for other fields."""


def _texts(cells: "pd.Series[Any]") -> Texts:
    codes, distinct = pd.factorize(cells)
    return np.array([*map(cell_text, distinct), ""], dtype=object)[codes]


def _numbers(columns: list["pd.Series[Any]"]) -> list[Numbers]:
    try:
        # Much the quickest way, and right whenever every cell is a plain number.
        columns = [cells.astype(float) for cells in columns]
    except (ValueError, TypeError):
        columns = [cells.infer_objects() for cells in columns]
    return parse_columns(columns)


def _is_modal(cells: pd.DataFrame, found: dict[str, str]) -> Bools:
    """Rows of mode shapes and buckling modes, which have no scale."""
    modal = np.zeros(len(cells), bool)
    for name, pattern in _MODAL.items():
        if found[name]:
            codes, distinct = pd.factorize(_texts(cells[found[name]]))
            modal |= pd.Series(distinct, dtype=object).str.fullmatch(pattern, case=False).to_numpy(dtype=bool)[codes]
    return modal


_MODAL = {"step": "Mode", "case_type": "Lin(Modal|ModEigen|ModRitz|Buckling)", "case_and_step": r"Modal \d+"}

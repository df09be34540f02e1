"""Turns the cells of a table into typed columns: text as text, numbers as floats in the units that they came in."""

import datetime
import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from ec8post.model.source import Table
from ec8post.reading import limits
from ec8post.reading.cells.marks import DIAMETER_SIGN
from ec8post.reading.cells.numbers import Numbers, parse_columns
from ec8post.reading.cells.schema import LONG_TABLES, SCHEMA, Column
from ec8post.reading.cells.units import LENGTH, NO_UNIT, RATIO, compose, find_unit, length_factor, unit_factor
from ec8post.reading.faults import Faults
from ec8post.util.arrays import Floats, Ints, Texts
from ec8post.util.text import first_few, fold, latin_cell, tidy

# Not 1,000, which may be a thousand.
_WHOLE_FLOAT = re.compile(r"(?![1-9][0-9]{0,2}[.,]000$)(-?(?:0|[1-9][0-9]*))[.,]0+")
_PLAIN = re.compile(r"[A-Za-z0-9_+/-]*")
_WITH_UNIT = r"(?P<number>[0-9]{1,6}(?:[.,][0-9]{1,6})?) ?(?P<unit>mm|cm|m)?"
_SIZE = re.compile(rf"(?P<sign>[øφ⌀∅ф])? ?{_WITH_UNIT}")
# A number cannot keep the doubt that an R bar may be mild steel, so that sign is refused.
_BAR = re.compile(rf"(?!r)(?P<sign>{DIAMETER_SIGN})? ?{_WITH_UNIT}")
_YES = {"1", "true", "yes", "y", "x", "fixed", "pinned", "fix", "pin", "support"}
_NO = {"", "0", "false", "no", "n", "free", "none"}
_RELEASES = dict.fromkeys(("", "0", "0.0", "false", "no", "none", "fixed"), "") | dict.fromkeys(
    ("yes", "1", "1.0", "true", "x", "pin", "pinned", "released"), "yes"
)
_WORDS = {
    "role": {word: word for word in ("", "primary", "secondary", "wall", "ignore")} | {"ignored": "ignore"},
    "infill": dict.fromkeys(("", "no", "none", "0"), "")
    | dict.fromkeys(("one_side", "one side", "oneside"), "one_side"),
    "outline": dict.fromkeys(("", "rect", "rectangular"), "") | {"flanged": "flanged"},
    "release_i": _RELEASES,
    "release_j": _RELEASES,
    "step": {"": "", "max": "Max", "maximum": "Max", "min": "Min", "minimum": "Min"},
}


def clean_table(
    name: str,
    table: Table,
    length_unit: str | None,
    force_unit: str | None,
    faults: Faults,
    settings_file: str = "ec8post.toml",
) -> Table | None:
    """The table with its known columns typed and their units filled in; None if it is too broken to look at further.

    A number that cannot be read is reported, and left as NaN. Cleaning a clean table changes nothing.
    """
    absent = [column.name for column in SCHEMA[name].values() if column.required and column.name not in table.rows]
    if absent:
        mend = "Add it, or say under [model.columns] what it is called here"
        faults.add(f"Missing column{'s' * (len(absent) > 1)}: {first_few(absent, shown=12)}", table.file, mend=mend)
        return None
    if len(table.rows) > limits.MAX_ROWS:
        faults.add(f"More than the limit of {limits.MAX_ROWS:,} rows", table.file, mend="Leave out unused cases")
        return None
    present = [column for column in SCHEMA[name].values() if column.name in table.rows]
    numeric = [column.name for column in present if column.kind == "number"]
    numbers = dict(
        zip(numeric, parse_columns(_number_cells(table, SCHEMA[name][header]) for header in numeric), strict=True)
    )
    # A plane frame's y or Mz, left blank from top to bottom, is a column that the table does not have.
    present = [c for c in present if c.required or not (c.full and len(table.rows) and numbers[c.name].blank.all())]
    typed: dict[str, Any] = {}
    for column in present:
        if column.kind == "number":
            typed[column.name] = _checked_numbers(table, column, numbers[column.name], faults)
        else:
            text = _checked_text(table, column, faults)
            if column.kind == "flag":
                typed[column.name] = _flags(table, column, text, faults)
            elif name in LONG_TABLES:
                typed[column.name] = text
            else:
                typed[column.name] = pd.Series(np.asarray(text), table.rows.index, object)
    units = _units(table, present, length_unit, force_unit, faults, settings_file)
    return None if units is None else Table(pd.DataFrame(typed, index=table.rows.index, copy=False), table.file, units)


def factor(name: str, table: Table, column: str) -> float:
    """What takes a column of a clean table to N, mm, degrees or seconds."""
    return unit_factor(table.units[column], SCHEMA[name][column].dimension) if column in table.units else 1.0


def converted(name: str, table: Table, column: str, absent: float = np.nan) -> Floats:
    """A column of a clean table in N, mm, degrees or seconds."""
    if column not in table.rows:
        return np.full(len(table.rows), absent)
    values: Floats = table.rows[column].to_numpy(dtype=float)
    return values * factor(name, table, column)


def texts(table: Table, column: str) -> Texts:
    """A text column of a clean table; blank if the table does not have it."""
    if column not in table.rows:
        return np.full(len(table.rows), "", dtype=object)
    return table.rows[column].to_numpy(dtype=object)


def positions(ids: "pd.Series[Any]", known: "pd.Index[Any]") -> Ints:
    """Where each id stands in `known`, or -1."""
    if isinstance(ids.dtype, pd.CategoricalDtype):
        return known.get_indexer(ids.cat.categories).astype(np.int32)[ids.cat.codes.to_numpy()]
    return known.get_indexer(pd.Index(ids, dtype=object))


def categories(codes: Any, labels: Sequence[str]) -> "pd.Categorical[str]":
    """The column `labels[codes]`, without a string for each row. The labels may repeat, or go unused."""
    used = np.zeros(len(labels), bool)
    used[codes] = True
    recode = np.zeros(len(labels), np.int32)
    recode[used], distinct = pd.factorize(np.array(labels, dtype=object)[used])
    return pd.Categorical.from_codes(recode[codes], pd.Index(distinct, dtype=object), validate=False)


def cell_text(cell: object) -> str:
    """A cell as text. A spreadsheet keeps 12 as 12.0; 007 stays 007."""
    if isinstance(cell, bool | np.bool_):
        return "TRUE" if cell else "FALSE"
    if isinstance(cell, float | np.floating):
        return "" if cell != cell else str(int(cell)) if float(cell).is_integer() else str(cell)
    text = "" if cell is None else tidy(cell.decode(errors="replace") if isinstance(cell, bytes) else str(cell))
    whole = text.endswith("0") and _WHOLE_FLOAT.fullmatch(text)
    return whole[1] if whole else text


def report_ambiguous(table: Table, column: str, numbers: Numbers, faults: Faults) -> bool:
    message = "The mark could be a decimal mark or a thousands separator"
    mend = "Write 1250 or 1.25, with one decimal mark throughout"
    return faults.in_rows(table, numbers.ambiguous, column, message, mend, table.rows[column].array)


def _number_cells(table: Table, column: Column) -> "pd.Series[Any]":
    """A size in the schedule may carry its unit, and a bar its diameter sign."""
    cells = table.rows[column.name]
    if column.unit != "mm" or cells.dtype.kind in "fiu":
        return cells
    own = find_unit(table.units.get(column.name, ""))
    mm = own.factor if own and own.dimension == LENGTH else 1.0
    form = _BAR if column.name in ("bar", "corner_bar") else _SIZE

    def number(cell: Any) -> Any:
        match = form.fullmatch(latin_cell(cell)) if isinstance(cell, str) else None
        if not match or not (match["sign"] or match["unit"]):
            return cell
        if not match["unit"]:
            return match["number"]
        if match["unit"] != "m" and re.search(r"[.,][0-9]{3}$", match["number"]):
            return cell  # The mark may part thousands.
        return round(float(match["number"].replace(",", ".")) * length_factor(match["unit"]) / mm, 9)

    return cells.astype(object).map(number)


def _checked_numbers(table: Table, column: Column, numbers: Numbers, faults: Faults) -> Floats:
    cells, name = table.rows[column.name].array, column.name
    invalid = numbers.invalid
    if invalid.any() and not column.full:
        invalid = invalid & ~table.rows[name].map(lambda cell: str(cell).strip() in ("-", "–", "—")).to_numpy(bool)
    faults.in_rows(table, invalid, name, "Not a finite number", "Write a plain number", cells)
    report_ambiguous(table, name, numbers, faults)
    if column.full:
        faults.in_rows(table, numbers.blank, name, "Blank or NaN", "Give a number, 0 if that is what is meant")
    huge = np.abs(numbers.values) > limits.MAX_MAGNITUDE
    if faults.in_rows(table, huge, name, "Far too large", "Check that the analysis converged", cells):
        return np.where(huge, np.nan, numbers.values)
    return numbers.values


def _are_plain(cells: list[Any], column: Column) -> bool:
    """Whether there is nothing to tidy or refuse. One look at them all is far quicker than one at each."""
    if set(map(type, cells)) != {str} or (column.full and "" in cells):
        return False
    return max(map(len, cells)) <= limits.MAX_ID_LENGTH and _PLAIN.fullmatch("".join(cells)) is not None


def _checked_text(table: Table, column: Column, faults: Faults) -> "pd.Categorical[str]":
    """Each distinct cell is tidied once, however long the table."""
    cells, name = table.rows[column.name], column.name
    if isinstance(cells.dtype, pd.CategoricalDtype):
        codes, distinct = cells.cat.codes.to_numpy(), cells.cat.categories
    else:
        codes, distinct = pd.factorize(cells)
    if name not in _WORDS and _are_plain(distinct.tolist(), column) and (codes >= 0).all():
        return categories(codes, distinct.tolist())
    raw = [*np.asarray(distinct, dtype=object), None]  # A missing cell has the code -1.
    tidied = [cell_text(cell) for cell in raw]

    def refuse(wrong: list[bool], message: str, mend: str, shown: Any = cells.array) -> None:
        if any(wrong):
            faults.in_rows(table, np.array(wrong)[codes], name, message, mend, shown)

    dates = [isinstance(cell, datetime.date | datetime.time | datetime.timedelta) for cell in raw]
    refuse(dates, "The spreadsheet has made a date of it", "Format the column as text, and type it again")
    if column.full:
        refuse([not text for text in tidied], "Blank", f"Give the {name} on every row", None)
    if column.kind == "id":
        unfit = [len(text) > limits.MAX_ID_LENGTH or not text.isprintable() for text in tidied]
        refuse(unfit, "Not usable as a name", f"Use up to {limits.MAX_ID_LENGTH} printable characters, on one line")
    if words := _WORDS.get(name):
        choices = ", ".join(dict.fromkeys(word for word in words.values() if word))
        refuse([fold(text) not in words for text in tidied], f"Unknown {name}", f"Use {choices}, or leave it blank")
        tidied = [words.get(fold(text), "") for text in tidied]
    return categories(codes, tidied)


def _flags(table: Table, column: Column, text: "pd.Categorical[str]", faults: Faults) -> Floats:
    words = [fold(word) for word in text.categories]
    unknown = np.array([word not in _YES | _NO for word in words], bool)[text.codes]
    faults.in_rows(table, unknown, column.name, "Neither yes nor no", "Write 1 or 0", text)
    return np.take(np.array([word in _YES for word in words], float), text.codes)


def _units(
    table: Table,
    present: list[Column],
    length_unit: str | None,
    force_unit: str | None,
    faults: Faults,
    settings_file: str,
) -> dict[str, str] | None:
    units, before = {}, len(faults.problems)
    for column in present:
        given = table.units.get(column.name, "").strip()
        given = "" if given.casefold() in NO_UNIT else given
        if column.kind != "number":
            stated = find_unit(given)
            if column.kind == "text" and stated and stated.dimension == LENGTH:
                if column.name.startswith("hoops"):
                    units[column.name] = given  # It is the unit of their spacing.
                elif stated.factor != 1:
                    faults.add(f"Bars are written in mm, not {given}", table.file, column=column.name)
            continue
        if column.dimension == RATIO and not given:
            continue
        unit = given or column.unit or compose(column.dimension, length_unit, force_unit)
        if unit is None:
            key, example = ("force_unit", "kN") if column.dimension.force and not force_unit else ("length_unit", "m")
            mend = f'Add {key} = "{example}" under [model], or give each column its unit in the header'
            faults.add("The unit is not given", settings_file, column=f"model.{key}", mend=mend)
            continue
        with faults.caught(table.file, column=column.name):
            unit_factor(unit, column.dimension)
        units[column.name] = unit
    return units if len(faults.problems) == before else None

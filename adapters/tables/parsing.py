"""One table, from a CSV file or a sheet, under ec8post's column names."""

from collections.abc import Iterable, Mapping
from itertools import islice
from typing import Any

import numpy as np
import pandas as pd

from ec8post.model.problems import InputError, Problem
from ec8post.model.source import Table
from ec8post.reading import limits
from ec8post.reading.cells.cleaning import categories, report_ambiguous
from ec8post.reading.cells.numbers import decimal_marks, is_number, negated, parse_columns
from ec8post.reading.cells.schema import SCHEDULE_TABLES, SCHEMA
from ec8post.reading.faults import Faults
from ec8post.util.text import first_few, from_spreadsheet_safe, quoted

from .grids import as_grid
from .headers import Layout, Renamed, columns_named, find_layout
from .sides import split_sides
from .text_files import TextFile
from .unread import report_bare_lengths, report_unread_columns

_TOP_ROWS = 100
_TYPED_ROWS = 20_000
"""A longer table was written by a program, which would get every row wrong or none."""
_CHUNK_CELLS = 2_000_000
_REMARKS = ("#", "```", "\x1a")
"""A comment, the fence of a code block, and the Ctrl-Z with which DOS programs end a file."""
_NUMERIC_TABLES = ("nodes", "members", "forces", "displacements", "shears", "properties")


def table_from_text(
    name: str, file: TextFile, renamed: Mapping[str, Renamed], faults: Faults, edition: int
) -> Table | None:
    label = file.path.name
    top = dict(islice(file.records(), _TOP_ROWS))
    layout = find_layout(name, top, renamed, label, faults, edition)
    if layout is None:
        return None
    numeric = {column: k for column, k in layout.places.items() if SCHEMA[name][column].kind == "number"}
    data = [cells for number, cells in top.items() if number > layout.last_row]
    marks = decimal_marks(cells[k] for cells in data for k in numeric.values() if k < len(cells))
    # Those who part cells with semicolons may well mean 1250 by 1.250.
    in_doubt = file.delimiter == ";" and not marks
    rows = None
    if name in _NUMERIC_TABLES and not in_doubt and all(len(cells) <= len(layout.header) + 1 for cells in data):
        decimal = "," if marks == {","} and file.delimiter != "," else "."
        rows = _plain_rows(file, layout, list(numeric.values()), decimal)
    # Where the last column is a number that every row needs, a shifted row spills past it and has been seen.
    last = next((SCHEMA[name][c] for c, k in layout.places.items() if k == len(layout.header) - 1), None)
    if file.delimiter == "," and not (last and (last.full or last.name == "step")):
        _refuse_shifted(file, layout)
    table = _finished(name, _tolerant_rows(file, layout) if rows is None else rows, layout, label, escaped=True)
    table = _reviewed(name, table, layout, file.records(), faults)
    return None if in_doubt and _has_lone_points(table, list(numeric), faults) else table


def _reviewed(
    name: str, table: Table, layout: Layout, records: Iterable[tuple[int, list[Any]]], faults: Faults
) -> Table:
    """The tables that people type get a second look, for what would otherwise be lost or misread."""
    if name in (*SCHEDULE_TABLES, "members", "assignments"):
        data = [cells for number, cells in islice(records, _TYPED_ROWS) if number in table.rows.index]
        report_unread_columns(table.file, layout, data, faults)
    if name in SCHEDULE_TABLES:
        if "b" in layout.places and layout.places["b"] == layout.places.get("h"):
            table = split_sides(table, layout.header[layout.places["b"]], faults)
        report_bare_lengths(table, faults)
    return table


def _has_lone_points(table: Table, numeric: list[str], faults: Faults) -> bool:
    """Reports the cells like 1.250, if no other cell proves the point to be the decimal mark."""
    found = zip(numeric, parse_columns((table.rows[column] for column in numeric), usual_mark=""), strict=True)
    return sum(report_ambiguous(table, column, numbers, faults) for column, numbers in found) > 0


def has_header(name: str, top: Iterable[tuple[int, list[Any]]], renamed: Mapping[str, Renamed], share: float) -> bool:
    """Whether these rows start with a header that has this share of the table's required columns.

    A schedule that is still to be designed may have its sizes alone.
    """
    required = {column.name for column in SCHEMA[name].values() if column.required}
    for _, cells in islice(top, _TOP_ROWS):
        own = columns_named(name, cells, renamed)
        sizes_alone = own >= {"section", "b", "h"} and len(own) == sum(bool(str(cell or "").strip()) for cell in cells)
        if sizes_alone or (len(own) > 1 and len(own & required) >= share * len(required)):
            return True
    return False


def _refuse_shifted(file: TextFile, layout: Layout) -> None:
    """A bare decimal comma moves the rest of its row along. Under a blank last column, only its length shows it."""
    width = len(layout.header)
    long, has_blank_end = [], False
    for number, cells in islice(file.records(), _TYPED_ROWS):
        if number > layout.last_row and len(cells) >= width:
            has_blank_end |= len(cells) == width and not cells[-1].strip()
            long += [number] * (len(cells) > width and is_number(cells[width - 1]))
    if long and has_blank_end:
        raise _too_long(file, long)


def _too_long(file: TextFile, rows: list[int]) -> InputError:
    message = f"More cells than the header has in row{'s' * (len(rows) > 1)} {first_few(list(map(str, rows)))}"
    mend = "Put quotes round a cell that holds the delimiter, such as a number with a decimal comma"
    return InputError(Problem(message, file.path.name, rows[0], mend=mend))


def _tolerant_rows(file: TextFile, layout: Layout) -> pd.DataFrame:
    records, width = file.all_records(), len(layout.header)
    if long := [n for n, cells in records.items() if n > layout.last_row and any(map(str.strip, cells[width:]))]:
        raise _too_long(file, long)
    return _cell_rows(layout, records)


def table_from_sheet(
    name: str, records: dict[int, list[Any]], label: str, renamed: Mapping[str, Renamed], faults: Faults, edition: int
) -> Table | None:
    layout = find_layout(name, dict(islice(records.items(), _TOP_ROWS)), renamed, label, faults, edition)
    if layout is None:
        return None
    table = _finished(name, _cell_rows(layout, records), layout, label, escaped=False)
    table = _reviewed(name, table, layout, records.items(), faults)
    numeric = [column for column in layout.places if SCHEMA[name][column].kind == "number"]
    # A spreadsheet that has kept 1.250 as text may not take the point for a decimal mark.
    in_doubt = any(isinstance(cell, str) and "." in cell for column in numeric for cell in table.rows[column].tolist())
    return None if in_doubt and _has_lone_points(table, numeric, faults) else table


def _cell_rows(layout: Layout, records: dict[int, list[Any]]) -> pd.DataFrame:
    """The rows under the header, less empty ones and repeats of the header, as where exports are joined."""
    heads = [records[layout.header_row], records[layout.last_row]]
    grid = as_grid(
        {number: cells for number, cells in records.items() if number > layout.last_row and cells not in heads}
    )
    rows = grid.reindex(columns=list(layout.places.values()), fill_value="").astype(object)
    return rows.set_axis(list(layout.places), axis=1)[(rows != "").any(axis=1)]


def _plain_rows(file: TextFile, layout: Layout, numeric: list[int], decimal: str) -> pd.DataFrame | None:
    """The rows as pandas' C parser reads them, if every number is plain. None if they must be read cell by cell."""
    spare = len(layout.header)  # Catches rows that are longer than the header.
    types = {k: object for k in range(spare) if k not in numeric}
    parts: list[pd.DataFrame] = []
    try:
        with file.chunks(layout.last_row, spare, decimal, types, _CHUNK_CELLS) as chunks:
            for chunk in chunks:
                chunk.index += layout.last_row + 1
                if odd := [k for k in numeric if chunk[k].dtype.kind not in "fiu"]:
                    _refuse_if_long(file, layout, chunk[odd[0]], odd[0])
                if odd or chunk[spare].notna().any():
                    return None
                if len(chunk) and chunk.index[-1] > limits.MAX_ROWS + layout.last_row:
                    raise InputError(Problem(f"More than the limit of {limits.MAX_ROWS:,} rows", file.path.name))
                parts.append(_without_empty(chunk[list(layout.places.values())].astype(dict.fromkeys(numeric, float))))
    except (ValueError, OverflowError):
        return None
    if not parts:
        return None
    return (pd.concat(parts) if len(parts) > 1 else parts[0]).set_axis(list(layout.places), axis=1)


def _without_empty(rows: pd.DataFrame) -> pd.DataFrame:
    numbers = rows.select_dtypes(float)
    empty = np.array(numbers.isna().all(axis=1), dtype=bool)
    if not empty.any():
        return rows
    empty[empty] = rows[empty].isna().all(axis=1).to_numpy()
    return rows[~empty]


def _refuse_if_long(file: TextFile, layout: Layout, cells: "pd.Series[Any]", place: int) -> None:
    """A file too long to be read cell by cell is told which cell keeps it from being read as plain numbers."""
    if file.line_count() * len(layout.header) <= limits.MAX_CELLS:
        return
    cells = cells.dropna().astype(str)
    wrong = next((row for row, cell in cells.items() if not is_number(cell)), None)
    row = int(str(wrong or cells.index[int(pd.to_numeric(cells, errors="coerce").isna().argmax())]))
    mend = f"In a file of over {limits.MAX_CELLS:,} cells, write numbers with one decimal mark and no other separator"
    raise InputError(
        Problem(f"Not a plain number: {quoted(cells[row])}", file.path.name, row, layout.header[place], mend)
    )


def _finished(name: str, rows: pd.DataFrame, layout: Layout, label: str, escaped: bool) -> Table:
    columns: dict[str, Any] = {column: rows[column] for column in layout.places}
    for column in layout.negated:
        columns[column] = negated(rows[column])
    if escaped:
        for column in (column for column in columns if SCHEMA[name][column].kind != "number"):
            columns[column] = _unescaped(rows[column])
    rows = pd.DataFrame(columns, index=rows.index, copy=False)
    return Table(_without_remarks(name, rows, layout), label, layout.units)


def _without_remarks(name: str, rows: pd.DataFrame, layout: Layout) -> pd.DataFrame:
    """Leaves out comments, and in the analysis, headings such as `Ground floor` that have a row to themselves."""
    first = next((column for column, place in layout.places.items() if place == 0), None)
    if first is None or rows[first].dtype.kind == "f":
        return rows
    texts = [cell for cell in rows[first].unique().tolist() if isinstance(cell, str)]
    comments = [cell for cell in texts if cell.startswith(_REMARKS)]
    headings = [cell for cell in texts if " " in cell.strip()] if name in _NUMERIC_TABLES else []
    if not (comments or headings):
        return rows
    rest = rows.drop(columns=first)
    dropped = np.array(rows[first].isin(comments + headings) & (rest.isna() | rest.isin([""])).all(axis=1), bool)
    # Commas in a comment spread it over several cells. A row with a number in it is data.
    spread = rows[first].isin([cell for cell in comments if cell.startswith("# ")]).to_numpy()
    if name in (*_NUMERIC_TABLES, *SCHEDULE_TABLES) and spread.any():
        dropped[spread] |= ~rest[spread].astype(object).map(is_number).any(axis=1).to_numpy(bool)
    return rows[~dropped]


def _unescaped(cells: "pd.Series[Any]") -> "pd.Categorical[str]":
    """Text as categories, without the apostrophes that keep a spreadsheet from running it as a formula."""
    codes, distinct = pd.factorize(cells.to_numpy(dtype=object))
    labels = [*distinct.tolist(), ""]  # An empty cell has the code -1.
    return categories(codes, list(map(from_spreadsheet_safe, labels)) if "'" in "".join(labels) else labels)

"""Finds CSI's tables in files: a row with the title, a row of headers, a row of units, and the cells."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

import numpy as np
import pandas as pd

from ec8post.reading.cells.cleaning import cell_text
from ec8post.reading.cells.encoding import detect_encoding, guess_warning
from ec8post.reading.cells.numbers import is_number
from ec8post.reading.cells.units import NO_UNIT
from ec8post.reading.faults import Faults
from ec8post.util.text import fold, quoted

from ..tables import grids, workbooks
from ..tables.first_cells import first_cells
from ..tables.text_files import TextFile
from . import long_csv
from .files import MODEL_SUFFIXES, exports_in, is_s2k
from .layouts import kind_of, title_in
from .s2k import read_blocks

# Results that are never used can be most of a workbook, so their sheets are not even opened.
_BULKY_SHEET = re.compile(r"Element (Joint Forces|Stresses|Strains|Forces - Area)|Shell (Forces|Stresses)", re.I)
_BULKY_BYTES = 1 << 20
"""A sheet that unpacks to more is judged by its first title. A smaller one may have other tables pasted below."""


@dataclass(frozen=True)
class ExportedTable:
    """One table under its own headers. The index of `cells` is the row number in `place`."""

    kind: str
    file: str
    place: str
    cells: pd.DataFrame
    units: dict[str, str] = field(default_factory=dict)
    is_text: bool = False


def read_exported_tables(paths: Iterable[Path], code_page: str | None, faults: Faults) -> list[ExportedTable]:
    sheets: list[ExportedTable] = []
    files = dict.fromkeys(file for path in paths for file in (exports_in(path) if path.is_dir() else [path]))
    for path in files:
        # Two folders may each hold a forces.csv.
        name = path.name if sum(other.name == path.name for other in files) == 1 else f"{path.parent.name}/{path.name}"
        with faults.caught(name):
            if path.suffix.lower() in MODEL_SUFFIXES:
                mend = "Export its tables to Excel, or from SAP2000 to a .s2k file, and give that"
                faults.add("A model file cannot be read", name, mend=mend)
            else:
                sheets += (
                    _in_text(path, name, code_page, faults)
                    if is_s2k(path)
                    else _in_grids(path, name, code_page, faults)
                )
    return sheets


def _in_text(path: Path, name: str, code_page: str | None, faults: Faults) -> Iterator[ExportedTable]:
    encoding = detect_encoding(path, code_page)
    faults.warnings += [] if code_page else guess_warning(path, encoding)
    with path.open(encoding=encoding) as lines:
        for title, cells in read_blocks(lines, name):
            yield ExportedTable(kind_of(title) or "", name, name, cells, is_text=True)


def _in_grids(path: Path, name: str, code_page: str | None, faults: Faults) -> Iterator[ExportedTable]:
    if path.suffix.lower() in workbooks.SUFFIXES:
        titles = {sheet: title_in(cell) for sheet, cell in first_cells(path, _BULKY_BYTES).items()}
        unused = {sheet for sheet, title in titles.items() if title and not kind_of(title)}
        records = workbooks.read_sheets(path, lambda sheet: sheet not in unused and not _BULKY_SHEET.match(sheet))
        places = {f"{name}, sheet {sheet}": grids.as_grid(rows) for sheet, rows in records.items()}
    elif file := long_csv.open_if_long(path, code_page):
        yield from _in_long_file(file, name, faults)
        return
    else:
        places, unused = {name: grids.text_grid(path, code_page)}, set()
    titled = [(place, *block) for place, grid in places.items() for block in _blocks(grid)]
    if not (titled or unused):
        mend = "Keep the first row, such as 'TABLE:  Element Forces - Beams', when saving a table"
        faults.add("No table of ETABS or SAP2000 was found", name, mend=mend)
    for place, title, block in titled:
        if kind := kind_of(title):
            yield ExportedTable(kind, name, place, *_under_headers(block, place, faults))


def _in_long_file(file: TextFile, name: str, faults: Faults) -> Iterator[ExportedTable]:
    blocks = list(_blocks(grids.as_grid(dict(islice(file.records(), 100)))))
    if len(blocks) != 1:
        mend = "Save each table in a file of its own, with its first row, such as 'TABLE:  Element Forces - Beams'"
        faults.add("A file this long must hold one table of ETABS or SAP2000", name, mend=mend)
    elif kind := kind_of(blocks[0][0]):
        top, units = _under_headers(blocks[0][1], name, faults)
        headers = [cell_text(cell) for cell in blocks[0][1].iloc[0]]
        yield ExportedTable(kind, name, name, long_csv.read_rows(file, kind, headers, top), units)


def _blocks(grid: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame]]:
    """Each title with the rows below it: tables may have been pasted one under another."""
    if grid.empty:
        return
    codes, distinct = pd.factorize(grid[0])
    titles = [title_in(cell) for cell in distinct]
    starts = np.flatnonzero(np.array([title is not None for title in titles])[codes])
    for start, stop in zip(starts, [*starts[1:], len(grid)], strict=False):
        yield titles[codes[start]] or "", grid.iloc[start + 1 : stop]


def _under_headers(block: pd.DataFrame, place: str, faults: Faults) -> tuple[pd.DataFrame, dict[str, str]]:
    if block.empty:
        return pd.DataFrame(), {}
    headers = [cell_text(cell) for cell in block.iloc[0]]
    folded = pd.Index([fold(header) for header in headers])
    for header in np.array(headers, dtype=object)[folded.duplicated() & (folded != "")]:
        faults.add(f"Repeated header {quoted(header)}", place, int(block.index[0]), mend="Rename or remove one")
    cells = block.iloc[1:].set_axis(headers, axis=1).loc[:, ~folded.duplicated() & (folded != "")]
    # A row of units that is wholly blank has been dropped, with every other empty row.
    first = [cell_text(cell) for cell in cells.iloc[0]] if len(cells) else []
    filled = [cell for cell in first if cell]
    # Data starts with a name, where the units have a blank or the word Text.
    if not filled or first[0].casefold() not in NO_UNIT or any(map(is_number, filled)):
        return cells, {}
    return cells.iloc[1:], dict(zip(cells.columns, first, strict=True))

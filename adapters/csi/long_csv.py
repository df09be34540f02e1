"""A table that is saved as a CSV file too long to be read cell by cell."""

from itertools import islice
from pathlib import Path

import pandas as pd

from ec8post.model.problems import InputError, Problem
from ec8post.reading import limits
from ec8post.reading.cells.numbers import decimal_marks, is_number
from ec8post.util.text import fold, quoted

from ..tables.text_files import TextFile, open_text
from .layouts import LAYOUTS

_TOP_ROWS = 100
_CHUNK_CELLS = 2_000_000


def open_if_long(path: Path, code_page: str | None) -> TextFile | None:
    if path.stat().st_size <= limits.MAX_CELLS:
        return None
    file = open_text(path, code_page)
    width = max((len(cells) for _, cells in islice(file.records(), _TOP_ROWS)), default=0)
    return file if file.line_count() * width > limits.MAX_CELLS else None


def read_rows(file: TextFile, kind: str, headers: list[str], top: pd.DataFrame) -> pd.DataFrame:
    """The columns that are used, for the whole file. `top` holds the first rows of the data, as text."""
    fields = {fold(header): field for field in LAYOUTS[kind].fields for header in field.headers}
    used = {k: header for k, header in enumerate(headers) if fold(header) in fields}
    numeric = [k for k, header in used.items() if fields[fold(header)].dimension]
    marks = decimal_marks(cell for k in numeric for cell in top[used[k]])
    decimal = "," if marks == {","} else "."
    types = {k: "category" for k in range(len(headers)) if k not in numeric}
    first, parts = int(top.index[0]), []
    try:
        with file.chunks(first - 1, len(headers), decimal, types, _CHUNK_CELLS) as chunks:
            for chunk in chunks:
                chunk.index += first
                _check(file, chunk, headers, numeric)
                parts.append(chunk[list(used)].dropna(how="all"))
    except ValueError as error:
        raise InputError(Problem(f"Not a sound table ({error})", file.path.name, mend="Export it again")) from None
    return pd.concat(parts).rename(columns=used)


def _check(file: TextFile, chunk: pd.DataFrame, headers: list[str], numeric: list[int]) -> None:
    name = file.path.name
    if chunk.index[-1] > limits.MAX_ROWS + _TOP_ROWS:
        raise InputError(Problem(f"More than the limit of {limits.MAX_ROWS:,} rows", name, mend="Export fewer cases"))
    if len(spilt := chunk[len(headers)].dropna()):
        raise InputError(Problem("More cells than the header has", name, spilt.index[0], mend="Export it again"))
    for k in (k for k in numeric if chunk[k].dtype.kind not in "fiu"):
        cells = chunk[k].dropna().astype(str)
        row = next((row for row, cell in zip(cells.index, cells, strict=True) if not is_number(cell)), cells.index[0])
        mend = (
            f"A file of over {limits.MAX_CELLS:,} cells holds one table, whose numbers have no separator of thousands"
        )
        raise InputError(Problem(f"Not a plain number: {quoted(cells[row])}", name, int(row), headers[k], mend))

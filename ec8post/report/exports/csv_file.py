"""checks.csv."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from ec8post.checks.rows import Array
from ec8post.util.text import spreadsheet_safe

_ROWS_AT_ONCE = 25_000


def write_csv(columns: Mapping[str, Array], path: Path) -> None:
    """Numbers have 10 significant digits, and NaN is an empty cell."""
    count = len(next(iter(columns.values())))
    with path.open("w", encoding="utf-8", newline="") as file:
        file.write(",".join(columns) + "\n")
        for start in range(0, count, _ROWS_AT_ONCE):
            cells = [_cells(column[start : start + _ROWS_AT_ONCE]) for column in columns.values()]
            file.write("\n".join(map(",".join, zip(*cells, strict=True))) + "\n")


def _cells(column: Array) -> list[str]:
    """Each distinct value is written out once. NaN gets the code -1, and so the last text."""
    codes, distinct = pd.factorize(column)
    write = "%.10g".__mod__ if column.dtype.kind == "f" else _text_cell
    cells: list[str] = np.array([*map(write, distinct.tolist()), ""], dtype=object)[codes].tolist()
    return cells


def _text_cell(text: str) -> str:
    text = spreadsheet_safe(text)
    # A spreadsheet in a country with a decimal comma splits at semicolons.
    return '"' + text.replace('"', '""') + '"' if any(mark in text for mark in ',;"\t\r\n') else text

"""The raw cells of a CSV file or a workbook, for adapters that look for their own headers."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from . import workbooks
from .text_files import open_text


def read_grids(path: Path, code_page: str | None = None) -> dict[str, pd.DataFrame]:
    """A grid for each sheet; a text file is one sheet, named by its stem. Raises InputError.

    The index is the row number, and empty rows are left out. An empty cell is "". The cells of a text file are all
    text; those of a workbook may also be numbers, truth values and dates.
    """
    if path.suffix.lower() in workbooks.SUFFIXES:
        return {name: as_grid(records) for name, records in workbooks.read_sheets(path).items()}
    return {path.stem: as_grid(open_text(path, code_page).all_records())}


def as_grid(records: Mapping[int, list[Any]]) -> pd.DataFrame:
    width = max(map(len, records.values()), default=0)
    rows = [cells if len(cells) == width else cells + [""] * (width - len(cells)) for cells in records.values()]
    return pd.DataFrame(rows, index=pd.Index(list(records), dtype="int64"), dtype=object)

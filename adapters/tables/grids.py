"""The raw cells of a CSV file or a workbook, for adapters that look for their own headers."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from .text_files import open_text


def text_grid(path: Path, code_page: str | None = None) -> pd.DataFrame:
    """The cells of a CSV file, all as text. Raises InputError."""
    return as_grid(open_text(path, code_page).all_records())


def as_grid(records: Mapping[int, list[Any]]) -> pd.DataFrame:
    """The index is the row number, and an empty cell is an empty string."""
    width = max(map(len, records.values()), default=0)
    rows = [cells if len(cells) == width else cells + [""] * (width - len(cells)) for cells in records.values()]
    return pd.DataFrame(rows, index=pd.Index(list(records), dtype="int64"), dtype=object)

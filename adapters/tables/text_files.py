"""CSV files, whatever their encoding and delimiter."""

import csv
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path
from typing import Any

import pandas as pd
from pandas.io.parsers import TextFileReader

from ec8post.model.problems import InputError, Problem
from ec8post.reading import limits
from ec8post.reading.cells.encoding import detect_encoding
from ec8post.reading.cells.numbers import is_number

SUFFIXES = (".csv", ".tsv", ".txt")
_DELIMITERS = ",;\t"
_LONGEST_LINE = 1 << 17
_END = "\uffff"
# Before 3.1, pandas reads floats to the last bit only if it is asked to.
_EXACT: dict[str, Any] = (
    {} if tuple(map(int, pd.__version__.split(".")[:2])) >= (3, 1) else {"float_precision": "round_trip"}
)


@dataclass(frozen=True)
class TextFile:
    path: Path
    encoding: str
    delimiter: str

    def records(self) -> Iterator[tuple[int, list[str]]]:
        """Each record, under its row number in a spreadsheet. Empty ones are left out."""
        number, cells = 0, list[str]()
        # A quote that is never closed swallows the rest of the file, and with it this last line.
        lines = chain(_lines(self.path, self.encoding), [_END])
        try:
            for number, cells in enumerate(csv.reader(lines, delimiter=self.delimiter, skipinitialspace=True), 1):
                if len(cells) > limits.MAX_COLUMNS and any(cells[limits.MAX_COLUMNS :]):
                    raise InputError(Problem(f"More than {limits.MAX_COLUMNS:,} columns", self.path.name, number))
                if number > limits.MAX_ROWS + 1000:
                    raise InputError(Problem(f"More than the limit of {limits.MAX_ROWS:,} rows", self.path.name))
                if any(cell.strip() for cell in cells) and not cells[-1].endswith(_END):
                    yield number, cells[: limits.MAX_COLUMNS]
        except csv.Error:
            number, cells = number + 1, []
        if cells != [_END]:
            raise InputError(Problem("A quotation mark is never closed", self.path.name, number, mend="Remove it"))

    def all_records(self) -> dict[int, list[str]]:
        records, width = {}, 0
        for number, cells in self.records():
            records[number], width = cells, max(width, len(cells))
            if len(records) * width > limits.MAX_CELLS:
                message = f"More than the limit of {limits.MAX_CELLS:,} cells"
                raise InputError(Problem(message, self.path.name, mend="Leave out unused cases and columns"))
        return records

    def chunks(self, skipped: int, width: int, decimal: str, types: dict[int, Any], cells: int) -> TextFileReader:
        """The rows below the first `skipped`, so many `cells` at a time. A spare column catches longer rows."""
        return pd.read_csv(
            self.path,
            sep=self.delimiter,
            decimal=decimal,
            encoding=self.encoding,
            compression=None,
            header=None,
            names=range(width + 1),
            index_col=False,
            skiprows=skipped,
            skip_blank_lines=False,
            skipinitialspace=True,
            dtype=types,
            keep_default_na=False,
            na_values=[""],
            chunksize=max(cells // width, 1),
            low_memory=False,
            **_EXACT,
        )

    def line_count(self) -> int:
        with self.path.open("rb") as raw:
            return sum(block.count(b"\n") for block in iter(lambda: raw.read(1 << 22), b""))


def open_text(path: Path, code_page: str | None = None) -> TextFile:
    encoding = detect_encoding(path, code_page)
    sample = list(islice(_lines(path, encoding), 60))
    if sample and (stated := re.fullmatch(r'"?sep=([^"\r\n])"?\s*', sample[0], re.IGNORECASE)):
        return TextFile(path, encoding, stated[1])
    return TextFile(path, encoding, max(_DELIMITERS, key=lambda delimiter: _whole_cells(sample, delimiter)))


def _lines(path: Path, encoding: str) -> Iterator[str]:
    with path.open(encoding=encoding, newline="") as file:
        while line := file.readline(_LONGEST_LINE):
            if len(line) == _LONGEST_LINE:
                raise InputError(Problem("A line is far too long for a table", path.name, mend="Export it again"))
            yield line


def _whole_cells(lines: Iterable[str], delimiter: str) -> int:
    """How many cells come out whole: as a number, which may hold a comma, or as text with no delimiter left in it."""
    try:
        cells = [cell.strip() for row in csv.reader(lines, delimiter=delimiter, skipinitialspace=True) for cell in row]
    except csv.Error:
        return 0
    return sum(bool(cell) and (not any(mark in cell for mark in _DELIMITERS) or is_number(cell)) for cell in cells)

"""Numbers in cells, with a decimal point or a decimal comma. What could be read in two ways is never guessed."""

import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ec8post.util.arrays import Bools, Floats
from ec8post.util.text import tidy

_DASHES = dict.fromkeys(map(ord, "−–—‐‑"), "-")
_EXPONENT = r"(?:[eEdD][+-]?[0-9]{1,3})?"
_SIMPLE = re.compile(rf"[+-]?(?:[0-9]+([.,])?[0-9]*|([.,])[0-9]+){_EXPONENT}")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,' ’])(?:[0-9]{2,3}\1)*[0-9]{3}(?:(?!\1)([.,])[0-9]*)?")
_TWO_WAYS = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}")


class _Reading(NamedTuple):
    value: float
    decimal: str = ""
    """The decimal mark that the cell proves."""
    grouping: str = ""
    """The thousands separator that the cell proves."""
    doubt: str = ""
    """The mark of a cell like 1,250, which `value` takes for a decimal mark."""


@dataclass(frozen=True)
class Numbers:
    """A column of cells as numbers. `values` is NaN wherever one of the three masks is set."""

    values: Floats
    blank: Bools
    invalid: Bools
    """Not a finite number."""
    ambiguous: Bools


def parse_columns(columns: Iterable["pd.Series[Any]"], usual_mark: str = ".") -> list[Numbers]:
    """The numeric columns of one table. A cell like 1,250 is read as the table's other cells prove it must be.

    Where they prove nothing, only `usual_mark` is taken for a decimal mark.
    """
    columns = list(columns)
    texts = {k: pd.factorize(cells) for k, cells in enumerate(columns) if cells.dtype.kind not in "fiu"}
    readings = {k: [_read(cell) for cell in np.asarray(distinct, dtype=object)] for k, (_, distinct) in texts.items()}
    styles = {(r.decimal, r.grouping) for column in readings.values() for r in column if r}
    scale = {mark: _scale_of_doubtful(mark, styles, usual_mark) for mark in ".,"} | {"": 1.0}
    return [
        _settle(readings[k], texts[k][0], scale) if k in texts else _from_floats(cells)
        for k, cells in enumerate(columns)
    ]


def decimal_marks(cells: Iterable[object]) -> set[str]:
    """The decimal marks that these cells prove to be in use."""
    return {reading.decimal for reading in map(_read, cells) if reading and reading.decimal}


def is_number(cell: object) -> bool:
    reading = _read(cell)
    return reading is not None and math.isfinite(reading.value)


def negated(cells: "pd.Series[Any]") -> "pd.Series[Any]":
    """The cells with the sign of each number reversed. Text stays text, to be read with the rest of its table."""

    def negate(cell: Any) -> Any:
        if not is_number(cell):
            return cell
        if not isinstance(cell, str):
            return -cell
        text = _plain(cell)
        return text[1:] if text[0] == "-" else "-" + text.removeprefix("+")

    return -cells if cells.dtype.kind == "f" else cells.map(negate).astype(object)


def _scale_of_doubtful(mark: str, styles: set[tuple[str, str]], usual_mark: str) -> float:
    """1 if the mark is the table's decimal mark, 1000 if it groups thousands, and NaN if that is not known."""
    decimals = {decimal for decimal, _ in styles if decimal}
    if any(grouping == mark for _, grouping in styles):
        return math.nan if mark in decimals else 1000.0
    return 1.0 if (decimals or {usual_mark}) == {mark} else math.nan


def _from_floats(cells: "pd.Series[Any]") -> Numbers:
    values = cells.to_numpy(dtype=float, na_value=np.nan)
    invalid = np.isinf(values)
    finite = np.where(invalid, np.nan, values) if invalid.any() else values
    return Numbers(finite, np.isnan(values), invalid, np.zeros(len(values), bool))


def _settle(readings: list[_Reading | None], codes: Any, scale: dict[str, float]) -> Numbers:
    readings = [*readings, None]  # A missing cell has the code -1.
    read = np.array([r.value if r else math.nan for r in readings])
    factor = np.array([scale[r.doubt] if r else 1.0 for r in readings])
    blank = np.array([r is None for r in readings])
    values = np.where(np.isfinite(read), read, np.nan) * factor
    values = np.where(factor == 1000, np.rint(values), values)
    return Numbers(values[codes], blank[codes], (~np.isfinite(read) & ~blank)[codes], np.isnan(factor)[codes])


def _read(cell: object) -> _Reading | None:
    """None for a blank cell; a value of NaN for one that is not a number."""
    if not isinstance(cell, str):
        if isinstance(cell, bool) or not isinstance(cell, int | float | np.number):
            return None if cell is None else _Reading(math.nan)
        return None if cell != cell else _Reading(float(str(cell)))
    text = _plain(cell)
    if not text:
        return None
    if len(text) > 400:
        return _Reading(math.nan)
    if match := _TWO_WAYS.fullmatch(text):
        return _Reading(float(text.replace(",", ".")), doubt=match[1])
    if match := _SIMPLE.fullmatch(text):
        return _Reading(float(text.replace(",", ".").lower().replace("d", "e")), match[1] or match[2] or "")
    if match := _GROUPED.fullmatch(text):
        return _Reading(float(text.replace(match[1], "").replace(",", ".")), match[2] or "", match[1])
    return _Reading(math.nan)


def _plain(cell: str) -> str:
    """The text with ASCII digits and signs, and with a minus in place of an accountant's brackets."""
    text = tidy(cell).removeprefix("'")
    if not text.isascii():
        # NFKC would turn a superscript into a digit: 10² is not 102.
        text = "".join(c if unicodedata.category(c) == "No" else unicodedata.normalize("NFKC", c) for c in text)
        text = text.translate(_DASHES)
    return "-" + text[1:-1].strip() if text.startswith("(") and text.endswith(")") else text

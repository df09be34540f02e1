"""SAP2000's text files: blocks headed `TABLE:  "NAME"`, with a record of `Key=Value` pairs to a line."""

import re
from collections.abc import Iterable, Iterator

import pandas as pd

from ec8post.model.problems import InputError, Problem
from ec8post.reading.limits import MAX_CELLS, MAX_COLUMNS
from ec8post.util.text import quoted

from .layouts import kind_of, title_in

_PAIR = re.compile(r'\s*+("[^"]++"|[^\s=]++)=(?:"([^"]*+)"|([^\s"]*+))')
# SAP2000 writes the decimal mark of its computer, and never a thousands separator.
_DECIMAL_COMMA = re.compile(r"(=-?[0-9]++),(?=[0-9]++(?:E[+-]?[0-9]++)?(?:\s|$))")

Records = dict[int, dict[str, str]]


def read_blocks(lines: Iterable[str], file: str) -> Iterator[tuple[str, pd.DataFrame]]:
    """The title and cells of each table that ec8post uses. The index holds the line at which each record starts."""
    blocks: list[tuple[str, Records]] = []
    records: Records | None = None
    for number, line in _joined(lines):
        if line[:5].upper() == "TABLE" and (title := title_in(line)) is not None:
            records = {} if kind_of(title) else None
            blocks += [] if records is None else [(title, records)]
        elif line.upper() == "END TABLE DATA":
            break
        elif records is not None and not line.startswith(("$", ";")):
            records[number] = _record(line, file, number)
    for title, records in blocks:
        columns = len(set().union(*records.values()))
        if columns > MAX_COLUMNS or columns * len(records) > MAX_CELLS:
            message = f"Table {quoted(title)} has over {MAX_CELLS:,} values, or over {MAX_COLUMNS:,} fields"
            raise InputError(Problem(message, file, mend="Export fewer cases"))
        yield title, pd.DataFrame(list(records.values()), index=list(records), dtype=object)


def _joined(lines: Iterable[str]) -> Iterator[tuple[int, str]]:
    """Lines that are not blank, each with those that continue it."""
    parts: list[str] = []
    number = 0
    for number, line in enumerate(map(str.strip, lines), 1):
        if line.endswith(" _"):
            parts.append(line[:-1])
        elif line or parts:
            yield number - len(parts), "".join([*parts, line])
            parts = []
    if parts:
        yield number - len(parts) + 1, "".join(parts)


def _record(line: str, file: str, number: int) -> dict[str, str]:
    if "," in line:
        line = _DECIMAL_COMMA.sub(r"\1.", line)
    record, position = {}, 0
    while match := _PAIR.match(line, position):
        record[match[1].strip('"')], position = match[2] or match[3] or "", match.end()
    if rest := line[position:].strip():
        raise InputError(Problem(f"Not a Key=Value pair: {quoted(rest)}", file, number, mend="Export the file again"))
    return record

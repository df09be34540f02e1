"""What a typed table holds that was not read, or may have been misread, and could change a verdict."""

import re
from collections.abc import Sequence
from typing import Any

from ec8post.model.doubts import Doubt
from ec8post.model.grades import CUBE_STRENGTHS
from ec8post.model.source import Table
from ec8post.reading.cells.cleaning import cell_text
from ec8post.reading.cells.marks import DIAMETER_SIGN
from ec8post.reading.cells.numbers import is_number, parse_columns
from ec8post.reading.cells.units import LENGTH, find_unit
from ec8post.reading.faults import Faults
from ec8post.util.text import latin_cell, plain_cell, quoted

from .headers import Layout

_BAR = rf"{DIAMETER_SIGN} ?(?:6|8|1[02468]|2[024568]|3[026]|40)(?![0-9])"
_CONTENTS = {
    "grades": re.compile(
        r"\bc ?[0-9]{2} ?/ ?[0-9]{2,3}\b|\b(?:[abs]|bst|fee?) ?(?:2[2-7]|[45][0-9])[05] ?[a-z]{0,4}\b"
    ),
    "hoops": re.compile(rf"{_BAR}(?: ?mm)? ?(?:/|@|c/|e ?=|at |-(?= ?[0-9]{{2}}[05]\b))"),
    "bars": re.compile(rf"\b[0-9]{{1,2}} ?{_BAR}|[øφ⌀∅ф] ?[0-9]"),
}
_SHORT_GRADE = re.compile(rf"(?:c|b|m|mb|h|ha)[ -]?(?:{'|'.join(map(str, CUBE_STRENGTHS))}|15)|[0-9]{{2}} ?mpa")
_MATERIAL = re.compile(
    r"\b(?:b[eé]t[oó]n\w*|bet[aã]o|concreto|hormig[oó]n|calcestruzzo|cls|σκυρ\w+|бетон\w*|f_?c[kd]?|f_?yw?[kd]?"
    r"|acier|stahl|acero|a[cç]o|acciaio|o[tțţ]el|[cčç]elik|χ[αά]λυβ\w+|стомана|сталь)\b"
)
"""Headers under which plain numbers are strengths."""
_MOST_IN_CM = {"cover": 15, "first_hoop": 30, "lap_spacing": 60, "slab_h": 60, "end_length": 300, "tail": 99}
_MOST_IN_CM |= dict.fromkeys(("b", "h", "diameter", "boundary", "lap_length", "top_length", "bottom_length"), 199)
"""The largest value of each that could be meant in cm."""


def report_unread_columns(file: str, layout: Layout, data: Sequence[list[Any]], faults: Faults) -> None:
    """A header that starts with # marks a column as the user's own."""
    for place in sorted(set(range(len(layout.header))) - set(layout.places.values())):
        header = layout.header[place]
        cells = [text for row in data if place < len(row) and (text := cell_text(row[place])) not in ("", "-")]
        if not cells or header.startswith("#"):
            continue
        column = f"the column {quoted(header)}" if header else f"column {place + 1}, which has no header,"
        mend = "Give it ec8post's name for it, or start its header with # if it is your own."
        if held := _what_is_held(header, cells):
            faults.alerts.append(Doubt.SCHEDULE.alert(f"{file}: {column} was not read, but holds {held}. {mend}"))
        elif not header and not (place == 0 and _are_row_numbers(cells)):
            faults.warnings.append(f"{file}: {column} was not read. It starts with {quoted(cells[0])}.")


def _what_is_held(header: str, cells: list[str]) -> str | None:
    distinct = {latin_cell(cell[:200]): cell for cell in cells}
    for what, form in _CONTENTS.items():
        if found := next(filter(form.search, distinct), None):
            return f"{what}, such as {quoted(distinct[found])}"
    # One cell like C25 may be a column's label. All of them together are not.
    has_numbers = any(map(is_number, distinct))
    if all(map(_SHORT_GRADE.fullmatch, distinct)) or (has_numbers and _MATERIAL.search(plain_cell(header))):
        return f"grades, such as {quoted(cells[0])}"
    if not header and has_numbers and not _are_row_numbers(cells):
        return f"numbers, such as {quoted(next(filter(is_number, cells), cells[0]))}"
    return None


def _are_row_numbers(cells: list[str]) -> bool:
    return any(cells == [str(first + k) for k in range(len(cells))] for first in (0, 1))


def report_bare_lengths(table: Table, faults: Faults) -> None:
    """A length without a unit is in mm, which is not what its writer may expect among others in cm."""
    units = {table.units[name]: find_unit(table.units[name]) for name in _MOST_IN_CM if name in table.units}
    larger = [name for name, unit in units.items() if unit and unit.dimension == LENGTH and unit.factor > 1]
    bare = [name for name in _MOST_IN_CM if larger and name in table.rows and name not in table.units]
    for name, numbers in zip(bare, parse_columns(table.rows[name] for name in bare), strict=True):
        values = numbers.values[numbers.values > 0]
        text = f"{table.file}: {name} has no unit, and was read in mm, although other lengths are in {larger[0]}."
        if (values <= _MOST_IN_CM[name]).any():
            faults.alerts.append(Doubt.SCHEDULE.alert(f"{text} Give its unit in the header, as in {name} [mm]."))
        elif len(values):
            faults.warnings.append(text)

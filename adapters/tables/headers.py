"""Finds a table's header among its first rows, and works out what each column holds and in which unit."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ec8post.reading.cells.cleaning import cell_text
from ec8post.reading.cells.numbers import is_number
from ec8post.reading.cells.schema import SCHEDULE_TABLES, SCHEMA, Column
from ec8post.reading.cells.units import LENGTH, NO_UNIT, RATIO, Dimension, find_unit
from ec8post.reading.faults import Faults
from ec8post.util.text import closest, did_you_mean, first_few, fold, latin_cell, one_slip_apart, quoted

from .sides import BOTH_SIDES
from .two_rows import joined_header

_BRACKETED = re.compile(r"(.*?)[\s_]*[\[({]([^\[\](){}]*)[\])}]", re.DOTALL)
_SUFFIX_START = re.compile(r"\s+in\s+(?=\S)|[\s_,/]+")
_OTHER_NAMES = {
    "angle": "rotation rot beta orientation",
    "step": "steptype",
    "support": "restraint restraints fixity",
    "concrete": "concreteclass concretegrade fck",
    "steel": "steelgrade steelclass fyk",
    "slab_h": "slabthickness slabdepth hf",
    "slab_steel": "slabas asslab slabreinforcement slabrebar slabbars",
    "eccentricity": "ecc",
    "corner_bar": "corner",
    "effective_length": "bucklinglength",
}
"""What people call the optional columns whose loss would change a verdict unseen."""
_FOR_ADAPTERS = ("object", "flange", "f_c", "other_material", "areas")
"""Users do not write these, so a header that is like one, such as `project`, is no slip."""


@dataclass(frozen=True)
class Renamed:
    """An entry of [model.columns]."""

    header: str
    negated: bool
    unit: str
    binding: bool
    """A table that lacks this header may not fall back on ec8post's own."""


@dataclass
class Layout:
    header_row: int
    header: list[str]
    places: dict[str, int] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    negated: set[str] = field(default_factory=set)
    units_row: int | None = None
    upper_row: int | None = None
    """The first row of a header that has two."""

    @property
    def last_row(self) -> int:
        """The last row above the data."""
        return self.units_row or self.header_row


def split_brackets(text: str) -> tuple[str, str]:
    match = _BRACKETED.fullmatch(text) if len(text) < 200 else None
    return (match[1], match[2].strip()) if match else (text, "")


def _unit_if_named(cell: str, header: str, column: Column) -> str | None:
    """The unit in a header cell, maybe "", if the cell is this header: `b`, `b [cm]`, `b (cm)` or `b_cm`."""
    name, unit = split_brackets(cell.lstrip("#").rstrip("*: "))
    if fold(name) == fold(header):
        return unit
    for gap in _SUFFIX_START.finditer(name[:100]):
        if fold(name[: gap.start()]) == fold(header):
            found = find_unit(name[gap.end() :])
            if found and found.dimension == _dimension(column) != RATIO:
                return name[gap.end() :]
    return None


def _dimension(column: Column) -> Dimension:
    """The unit of a column of hoops is that of their spacing."""
    return LENGTH if column.name.startswith("hoops") else column.dimension


def _matches(table: str, cells: Sequence[str], renamed: Mapping[str, Renamed]) -> dict[str, list[tuple[int, str]]]:
    """For each column, the places and units of the cells that name it. Renamings take their cells first."""
    found: dict[str, list[tuple[int, str]]] = {}
    taken: set[int] = set()
    wishes = [(name, entry.header) for name, entry in renamed.items()]
    wishes += [(name, name) for name in SCHEMA[table] if not (name in renamed and renamed[name].binding)]
    for name, header in wishes:
        # A leading # marks the header line of a text file, and anywhere else a column to be left alone.
        free = ((k, cell) for k, cell in enumerate(cells) if cell and k not in taken and (k == 0 or cell[0] != "#"))
        hits = [
            (k, unit) for k, cell in free if (unit := _unit_if_named(cell, header, SCHEMA[table][name])) is not None
        ]
        if hits and name not in found:
            found[name] = hits
            taken.update(k for k, _ in hits)
    if table in SCHEDULE_TABLES and not {"b", "h"} & found.keys():
        for k, cell in enumerate(cells):
            if k not in taken and (both := BOTH_SIDES.fullmatch(latin_cell(cell))):
                for side in "bh":
                    found.setdefault(side, []).append((k, both["unit"] or ""))
    return found


def _names_column(table: str, cell: str) -> bool:
    return bool(_matches(table, [cell], {}))


def columns_named(table: str, row: Sequence[Any], renamed: Mapping[str, Renamed]) -> set[str]:
    return set(_matches(table, [cell_text(cell) for cell in row], renamed))


def find_layout(
    table: str, top: Mapping[int, list[Any]], renamed: Mapping[str, Renamed], file: str, faults: Faults, edition: int
) -> Layout | None:
    """The layout that the first rows of a table show; None once it has been reported that they show none."""
    required = [column.name for column in SCHEMA[table].values() if column.required]
    best: dict[str, list[tuple[int, str]]] = {}
    layout = Layout(0, [])
    for number, row in top.items():
        cells = [cell_text(cell) for cell in row]
        found = _matches(table, cells, renamed)
        if len(found) > len(best):
            best, layout = found, Layout(number, cells)
        if len(best) > 1 and all(name in best for name in required):
            break
    if len(best) < 2:
        mend = f"It needs the columns {', '.join(required)}, separated by commas, semicolons or tabs"
        faults.add("No header row was found" if top else "The table is empty", file, mend=mend)
        return None
    for upper in (layout.header_row - 1, layout.header_row) if edition > 1 else ():
        cells = joined_header(top.get(upper, []), top.get(upper + 1, []), lambda cell: _names_column(table, cell))
        if (found := _matches(table, cells, renamed)).keys() > best.keys():
            best, layout = found, Layout(upper + 1, cells, upper_row=upper)
    if layout.upper_row:
        faults.notes.append(f"{file}: rows {layout.upper_row} and {layout.header_row} were read as one header.")

    before = len(faults.problems)
    for name, hits in best.items():
        layout.places[name], unit = hits[0]
        if len(hits) > 1:
            twice = first_few([quoted(layout.header[k]) for k, _ in hits])
            faults.add(f"More than one column is {name}: {twice}", file, layout.header_row, name, "Rename the others")
        _set_unit(table, layout, name, unit, file, faults)
    for name, entry in renamed.items():
        if name in best:
            _set_unit(table, layout, name, entry.unit, file, faults)
            layout.negated.update([name] if entry.negated else [])
        elif entry.binding or any(one_slip_apart(fold(cell), fold(entry.header)) for cell in _unread(layout, 4)):
            mend = did_you_mean(entry.header, layout.header, "Correct it there")
            faults.add(
                f"No column {quoted(entry.header)}, which [model.columns] names", file, layout.header_row, name, mend
            )
    _read_units_row(table, layout, top, file, faults)
    _read_units_above(table, layout, top, file, faults)
    sound = len(faults.problems) == before
    misspelt = _check_unknown(table, layout, file, faults)
    # Without a column that every row needs, more faults would only follow from this one.
    vital = any(SCHEMA[table][name].required or SCHEMA[table][name].full for name in misspelt)
    return layout if sound and not vital else None


def _set_unit(table: str, layout: Layout, name: str, unit: str, file: str, faults: Faults) -> None:
    if unit.casefold() in NO_UNIT or SCHEMA[table][name].kind in ("id", "flag"):
        return
    earlier = layout.units.setdefault(name, unit)
    if find_unit(earlier) != find_unit(unit):
        message = f"Two units are given: {quoted(earlier)} and {quoted(unit)}"
        faults.add(message, file, layout.header_row, name, "Keep the right one")


def _read_units_row(table: str, layout: Layout, top: Mapping[int, list[Any]], file: str, faults: Faults) -> None:
    number = next((number for number in top if number > layout.header_row), None)
    if number is None:
        return
    row = [cell_text(cell) for cell in top[number]]
    # A header cell that is merged downwards shows in this row too.
    cells = {name: row[k] for name, k in layout.places.items() if k < len(row) and row[k] != layout.header[k]}
    units = {name: cell.strip("[]() ") for name, cell in cells.items()}
    numeric = [unit for name, unit in units.items() if SCHEMA[table][name].kind == "number"]
    names_a_unit = any(unit.casefold() not in NO_UNIT and find_unit(unit) for unit in numeric)
    if not any(map(is_number, numeric)) and (names_a_unit or all(u.casefold() in NO_UNIT for u in units.values())):
        layout.units_row = number
        for name, unit in units.items():
            _set_unit(table, layout, name, unit, file, faults)


def _read_units_above(table: str, layout: Layout, top: Mapping[int, list[Any]], file: str, faults: Faults) -> None:
    """A row over the header is a title, unless all that stands over the numbers is their units."""
    row = [cell_text(cell).strip("[]() ") for cell in top.get(layout.header_row - 1, ())]
    columns = {name: SCHEMA[table][name] for name, k in layout.places.items() if k < len(row)}
    units = {name: row[layout.places[name]] for name, column in columns.items() if column.kind == "number"}
    hoops = {name: row[layout.places[name]] for name in columns if name.startswith("hoops")}
    units |= {name: unit for name, unit in hoops.items() if find_unit(unit)}
    found = {name: find_unit(unit) for name, unit in units.items() if unit.casefold() not in NO_UNIT}
    if all(unit and unit.dimension == _dimension(columns[name]) for name, unit in found.items()):
        for name in found:
            _set_unit(table, layout, name, units[name], file, faults)


def _unread(layout: Layout, shortest: int = 1) -> list[str]:
    """The headers that name no column, but for those that a # marks as the user's own."""
    known = set(layout.places.values())
    return [cell for k, cell in enumerate(layout.header) if len(cell) >= shortest and k not in known and cell[0] != "#"]


def _check_unknown(table: str, layout: Layout, file: str, faults: Faults) -> list[str]:
    """Extra columns are welcome, but not one that looks meant for a column that the table lacks. Returns those."""
    misspelt = []
    absent = [name for name in SCHEMA[table] if name not in layout.places and name not in _FOR_ADAPTERS]
    if unread := _unread(layout):
        faults.notes.append(f"{file}: columns that were not read: {first_few(list(map(quoted, unread)), shown=20)}.")
    for header in unread:
        word = fold(split_brackets(header)[0])
        if any(word == fold(name) for name in SCHEMA[table]):
            continue
        slips = [name for name in absent if is_slip(word, name)]
        alike = [name for name in absent if len(name) > 3 and fold(name) in word]
        alike += [name for name in absent if name.startswith("slab") and "slab" in word]
        if meant := next(iter(slips), None) or closest(word, absent, cutoff=0.85):
            mend = f"Did you mean {quoted(meant)}? If the column is your own, start its header with #"
            faults.add("Unknown column", file, layout.header_row, header, mend)
            misspelt.append(meant)
        elif meant := next(iter(alike), None) or closest(word, absent, cutoff=0.72):
            faults.warnings.append(f"{file}: the column {quoted(header)} was not read. Is it meant to be {meant}?")
    return misspelt


def is_slip(word: str, name: str) -> bool:
    if word in _OTHER_NAMES.get(name, "").split() or word == "".join(reversed(name.split("_"))):
        return True
    if len(name) < 4:  # Any two short names are one slip apart.
        return len(name) > 1 and set(word) == set(fold(name))
    return one_slip_apart(word, fold(name))

"""Reads each row of the clean tables of beams, columns and walls into a section of the schedule."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, Generic, Literal, TypeVar

from ec8post.model.grades import parse_concrete, parse_steel
from ec8post.model.schedule import Bars, BeamSection, ColumnSection, Concrete, Hoops, SectionSize, Steel, WallSection
from ec8post.model.source import Table
from ec8post.reading.cells.cleaning import converted
from ec8post.reading.cells.schema import SCHEMA
from ec8post.reading.faults import Faults, row_number
from ec8post.reading.geometry.geometry import without_repeats
from ec8post.reading.schedule.notation import BAR_DIAMETERS, MAX_BARS, parse_bars, parse_hoops
from ec8post.reading.schedule.remarks import Reading, remark_on_cells
from ec8post.reading.schedule.spacings import Spacings
from ec8post.sections.fit import Misfit, beam_misfits, column_misfits, doubts, wall_misfits
from ec8post.util.text import fold, quoted

T = TypeVar("T")
SectionT = TypeVar("SectionT", BeamSection, ColumnSection, WallSection)

_SHAPES: dict[str, Literal["rect", "circle", "spiral"]] = {
    **dict.fromkeys(("rect", "rectangle", "rectangular", "square"), "rect"),
    **dict.fromkeys(("circle", "circular", "circ", "round"), "circle"),
    **dict.fromkeys(("spiral", "helix", "helical"), "spiral"),
}
_ANCHORAGES: dict[str, Literal["stub", "plate", "bend"] | None] = {
    **dict.fromkeys(("stub", "stubs", "beamstub", "exteriorstub"), "stub"),
    **dict.fromkeys(("plate", "plates", "anchorplate", "anchorageplate", "endplate", "headed", "headedbars"), "plate"),
    **dict.fromkeys(("bend", "bends", "bent", "bendwithcrossbars"), "bend"),
    **dict.fromkeys(("", "none", "no", "straight"), None),
}
_RANGES = {
    "b": (80, 20_000),
    "h": (80, 20_000),
    "diameter": (100, 5000),
    "cover": (10, 150),
    "bar": BAR_DIAMETERS,
    "corner_bar": BAR_DIAMETERS,
    "end_length": (100, 20_000),
    "boundary": (100, 10_000),
    **dict.fromkeys(("top_length", "bottom_length", "lap_length"), (100, 50_000)),
    "tail": (1, 5000),
    "slab_h": (30, 1000),
    "first_hoop": (10, 1000),
    "lap_spacing": (25, 1000),
    "slab_steel": (0.02, 20),
    "slab_sides": (0, 2),
    "inclined_angle": (10, 80),
    "bars": (3, MAX_BARS),
    **dict.fromkeys(("bars_b", "bars_h", "legs_b", "legs_h"), (2, MAX_BARS)),
}
_FACES: tuple[Literal["top", "bottom"], ...] = ("top", "bottom")
_SIZES = {"b", "h", "diameter"}
_MAY_BE_ZERO = ("slab_h", "slab_steel", "first_hoop", "tail")


@dataclass(frozen=True)
class Grades:
    """The materials of [materials], for rows that name none."""

    concrete: Concrete
    steel: Steel
    hoop_steel: Steel | None


@dataclass(frozen=True)
class Scheduled(Generic[SectionT]):
    """The sound rows of one table. A row whose reinforcement is unfinished has a size alone."""

    sections: dict[str, SectionT]
    sizes: dict[str, SectionSize]
    drafts: dict[str, SectionT]
    """The unfinished rows, with None for each blank cell."""


class _Row:
    """One row of a schedule. Each reader reports what is wrong with its cell, and then returns None."""

    def __init__(self, spacings: Spacings, number: int | None, cells: dict[str, Any], faults: Faults) -> None:
        self.table, self.spacings = spacings.table, spacings
        self.number, self.cells, self.faults = number, cells, faults
        self.readings: dict[str, Reading] = {}
        self.to_fill: list[str] = []
        self.problems_before = len(faults.problems)

    def refuse(self, column: str, message: str, mend: str) -> None:
        self.faults.add(message, self.table.file, self.number, column, mend)

    def given(self, column: str) -> bool:
        cell = self.cells.get(column, "")
        return bool(cell == cell and cell != "")

    def parsed(self, column: str, parse: Callable[[Any], Any], needed: bool = False) -> Any:
        if not self.given(column) or (not needed and self.cells[column] in ("-", "–", "—")):
            if needed:
                self.to_fill.append(column)
            return None
        with self.faults.caught(self.table.file, self.number, column):
            value = parse(self.cells[column])
            if isinstance(value, Bars | Hoops | Concrete | Steel):
                self.readings[self.cells[column]] = value
            return value

    def hoops(self, column: str, needed: bool = False) -> Any:
        return self.parsed(column, partial(parse_hoops, unit=self.spacings.unit(column)), needed)

    def word(self, column: str, words: Mapping[str, T | None], mend: str) -> T | None:
        word = fold(self.cells.get(column, ""))
        if word and word not in words:
            self.refuse(column, f"Unknown {column}: {quoted(self.cells[column])}", mend)
        return words.get(word)

    def size(self, column: str, needed: bool = False) -> Any:
        value = self.parsed(column, lambda cell: round(cell, 9), needed)
        low, high = _RANGES[column]
        if value is None or low <= value <= high or (value == 0 and column in _MAY_BE_ZERO):
            return value
        scale, unit = {"slab_steel": (1000, " mm2/m"), "inclined_angle": (1, "°")}.get(column, (1, " mm"))
        if column in self.table.units:
            mend = f"Expected {low * scale:g} to {high * scale:g}{unit}. Correct it, or give its unit in the header"
            self.refuse(column, f"Not a plausible size: {value * scale:g}{unit}", mend + " as in b [cm]")
        else:
            self.refuse(column, f"Not a plausible number: {value:g}", f"Expected {low:g} to {high:g}")
        return None

    def count(self, column: str, needed: bool = False) -> Any:
        value = self.size(column, needed)
        if value is not None and value != int(value):
            self.refuse(column, f"Not a whole number: {value:g}", "It is a count")
        return None if value is None else int(value)

    def materials(self, grades: Grades) -> dict[str, Any]:
        steel = self.parsed("steel", parse_steel) or grades.steel
        return {
            "concrete": self.parsed("concrete", parse_concrete) or grades.concrete,
            "steel": steel,
            "hoop_steel": self.parsed("hoop_steel", parse_steel) or grades.hoop_steel or steel,
        }

    @property
    def sound(self) -> bool:
        return not self.to_fill and len(self.faults.problems) == self.problems_before

    @property
    def is_sized(self) -> bool:
        return _SIZES.isdisjoint(self.to_fill) and len(self.faults.problems) == self.problems_before

    def report_blanks(self, unreadable: set[str]) -> None:
        """Leaves out the columns in which a cell may be blank only because it could not be read."""
        if blank := [column for column in self.to_fill if column not in unreadable]:
            self.refuse("", f"Cells to fill: {', '.join(blank)} of section {quoted(self.cells['section'])}", "")


def _rows(name: str, spacings: Spacings, faults: Faults) -> Iterator[_Row]:
    table = without_repeats(spacings.table, "section", faults)
    columns = {
        column: converted(name, table, column).tolist() if SCHEMA[name][column].kind == "number" else list(cells)
        for column, cells in ((str(column), cells) for column, cells in table.rows.items())
    }
    for k, label in enumerate(table.rows.index):
        cells = {column: values[k] for column, values in columns.items()}
        yield _Row(spacings, row_number(label), cells, faults)


def _read(
    name: str,
    make: Callable[[_Row], SectionT],
    misfits: Callable[[SectionT], Iterator[Misfit]],
    table: Table | None,
    wanted: set[str] | None,
    faults: Faults,
    need_bars: bool,
    spacing_unit: str | None,
) -> Scheduled[SectionT]:
    if table is None:
        return Scheduled({}, {}, {})
    sections, sizes, drafts, readings = {}, {}, {}, {}
    unreadable = {problem.column for problem in faults.problems if problem.file == table.file}
    spacings = Spacings(table, spacing_unit)
    for row in _rows(name, spacings, faults):
        section = make(row)
        # A cell that could not be read is blank by now, and its default might make a misfit that is not there.
        if row.sound and all(row.given(column) for column in unreadable & row.cells.keys()):
            for misfit in misfits(section):
                row.refuse(*misfit)
        if row.sound:
            sections[row.cells["section"]] = section
            readings[row.cells["section"]] = row.readings
        elif row.is_sized and not need_bars:
            drafts[row.cells["section"]] = section
        if row.sound or (row.is_sized and not need_bars):
            sizes[row.cells["section"]] = section.size
        elif wanted is None or row.cells["section"] in wanted:
            row.report_blanks(unreadable if need_bars else unreadable | (set(row.to_fill) - _SIZES))
    used = {key: section for key, section in sections.items() if key in (wanted or ())}
    faults.warnings += doubts(list(used.values()))
    spacings.review(used, faults)
    remark_on_cells(table.file, used, readings, faults)
    return Scheduled(sections, sizes, drafts)


def read_beams(
    table: Table | None,
    grades: Grades,
    wanted: set[str] | None,
    faults: Faults,
    *,
    need_bars: bool = True,
    spacing_unit: str | None = None,
) -> Scheduled[BeamSection]:
    """A row that is not `wanted`, such as a wall's, may be left unfinished."""
    return _read("beams", partial(_beam, grades), beam_misfits, table, wanted, faults, need_bars, spacing_unit)


def read_columns(
    table: Table | None,
    grades: Grades,
    wanted: set[str] | None,
    faults: Faults,
    *,
    need_bars: bool = True,
    spacing_unit: str | None = None,
) -> Scheduled[ColumnSection]:
    """As `read_beams`."""
    return _read("columns", partial(_column, grades), column_misfits, table, wanted, faults, need_bars, spacing_unit)


def read_walls(
    table: Table | None,
    grades: Grades,
    wanted: set[str] | None,
    faults: Faults,
    *,
    need_bars: bool = True,
    spacing_unit: str | None = None,
) -> Scheduled[WallSection]:
    """As `read_beams`."""
    return _read("walls", partial(_wall, grades), wall_misfits, table, wanted, faults, need_bars, spacing_unit)


def _wall(grades: Grades, row: _Row) -> WallSection:
    inclined = row.parsed("inclined", parse_bars)
    return WallSection(
        name=row.cells["section"],
        **{name: row.size(name, needed=True) for name in ("b", "h", "cover", "boundary", "bar")},
        **{name: row.count(name, needed=True) for name in ("bars_b", "bars_h", "legs_b", "legs_h")},
        **{name: row.hoops(name, needed=True) for name in ("hoops", "web_vertical", "web_horizontal")},
        inclined=inclined if inclined and inclined.layers else None,
        inclined_angle=row.size("inclined_angle") or 45.0,
        lap_length=row.size("lap_length"),
        **row.materials(grades),
    )


def _beam(grades: Grades, row: _Row) -> BeamSection:
    b, h, cover = (row.size(column, needed=True) for column in ("b", "h", "cover"))
    top_i, bottom_i, top_mid, bottom_mid, top_j, bottom_j = (
        row.parsed(f"{face}_{place}", partial(parse_bars, face=face), needed=True)
        for place in ("i", "mid", "j")
        for face in _FACES
    )
    sides, inclined = row.count("slab_sides"), row.parsed("inclined", parse_bars)
    return BeamSection(
        name=row.cells["section"],
        b=b,
        h=h,
        cover=cover,
        top=(top_i, top_mid, top_j),
        bottom=(bottom_i, bottom_mid, bottom_j),
        hoops_end=row.hoops("hoops_end", needed=True),
        hoops_mid=row.hoops("hoops_mid", needed=True),
        end_length=row.size("end_length"),
        slab_h=row.size("slab_h") or 0.0,
        slab_steel=row.size("slab_steel") or 0.0,
        slab_sides=2 if sides is None else sides,
        first_hoop=row.size("first_hoop"),
        lap_spacing=row.size("lap_spacing"),
        anchorage=row.word("anchorage", _ANCHORAGES, "Write stub, plate or bend, or leave it blank"),
        inclined=inclined if inclined and inclined.layers else None,
        inclined_angle=row.size("inclined_angle") or 45.0,
        top_length=row.size("top_length"),
        bottom_length=row.size("bottom_length"),
        tail=row.size("tail"),
        **row.materials(grades),
    )


def _column(grades: Grades, row: _Row) -> ColumnSection:
    shape = row.word("shape", _SHAPES, "Write rect, circle or spiral")
    shape = shape or ("circle" if row.cells.get("diameter", math.nan) > 0 else "rect")
    outline = _rectangle(row) if shape == "rect" else _circle(row)
    cover, bar = row.size("cover", needed=True), row.size("bar", needed=True)
    hoops = {name: row.hoops(name, needed=True) for name in ("hoops_end", "hoops_mid")}
    hoops["hoops_joint"] = row.hoops("hoops_joint")
    return ColumnSection(
        name=row.cells["section"],
        shape=shape,
        cover=cover,
        bar=bar,
        corner_bar=row.size("corner_bar") or bar,
        end_length=row.size("end_length"),
        lap_spacing=row.size("lap_spacing"),
        lap_length=row.size("lap_length"),
        **outline,
        **hoops,
        **row.materials(grades),
    )


def _rectangle(row: _Row) -> dict[str, Any]:
    outline = {name: row.size(name, needed=True) for name in ("b", "h")}
    outline |= {name: row.count(name, needed=True) for name in ("bars_b", "bars_h", "legs_b", "legs_h")}
    bars = 2 * (outline["bars_b"] + outline["bars_h"]) - 4 if outline["bars_b"] and outline["bars_h"] else 0
    if bars and (stated := row.cells.get("bars", math.nan)) > 0 and stated != bars:
        message = f"The numbers of bars disagree: bars_b and bars_h make {bars}, not {stated:g}"
        row.refuse("bars", message, "Both count the corner bars; leave bars blank for a rectangle")
    if row.cells.get("diameter", math.nan) > 0:
        row.refuse("diameter", "A rectangular column has a diameter", "Leave it blank, or make the shape circle")
    return outline | {"bars": bars}


def _circle(row: _Row) -> dict[str, Any]:
    diameter = row.size("diameter", needed=True)
    for side in ("b", "h"):
        if diameter and (size := row.cells.get(side, math.nan)) > 0 and not math.isclose(size, diameter):
            row.refuse(side, f"A round column has a side: {size:g} mm", "Leave it blank, or make the shape rect")
    bars = row.count("bars", needed=True)
    return {"b": diameter, "h": diameter, "bars": bars, "bars_b": 0, "bars_h": 0, "legs_b": 0, "legs_h": 0}

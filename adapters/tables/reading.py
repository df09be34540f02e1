"""Finds the tables among a project's files, and reads them."""

import json
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from ec8post.model.problems import InputError, Problem
from ec8post.model.source import Request, Source, Table
from ec8post.reading.cells.cleaning import cell_text
from ec8post.reading.cells.encoding import guess_code_page, guess_warning
from ec8post.reading.cells.schema import LATER_COLUMNS, LATER_TABLES, SCHEDULE_TABLES, SOURCE_TABLES
from ec8post.reading.faults import Faults
from ec8post.reading.settings.carried import analysed_with
from ec8post.util.text import fold, one_slip_apart, quoted

from . import text_files, workbooks
from .headers import Renamed
from .parsing import has_header, table_from_sheet, table_from_text
from .renamings import read_renamings
from .strays import report_strays

ALL_TABLES = (*SOURCE_TABLES, "remarks")
OWN_TABLES = ("members", *SCHEDULE_TABLES)
_RARE_TABLES = ("shears", "storeys", "modes", "properties", "remarks")
"""Few projects have these, and many a folder has some other file of such a name."""
_OPTIONAL_TABLES = (*_RARE_TABLES, "walls")
REMARK_KINDS = ("note", "warning", "alert")
ANALYSED_WITH = "analysis"
"""The kind of remark that records, as JSON, the spectrum and behaviour factor with which ec8post made the forces."""
_CSI_HINT = ". A table of ETABS or SAP2000 needs its first row, 'TABLE:  <name>'"


@dataclass(frozen=True)
class _Place:
    table: str
    path: Path
    sheet: str | None = None

    def __str__(self) -> str:
        return self.path.name if self.sheet is None else f"{self.path.name}, sheet {self.sheet}"


def read_tables(request: Request) -> Source:
    faults = Faults()
    places = []
    for path in request.paths:
        places += _in_folder(path, ALL_TABLES, (), faults) if path.is_dir() else _in_named_file(path, faults)
    tables = _read(places, request, faults)
    return _source(tables, faults)


def read_own_tables(request: Request, skip: Collection[Path]) -> Source:
    faults = Faults()
    places = [place for folder in request.paths for place in _in_folder(folder, OWN_TABLES, skip, faults)]
    places = [_Place("assignments", p.path, p.sheet) if p.table == "members" else p for p in places]
    return _source(_read(places, request, faults), faults)


def _source(tables: dict[str, Table], faults: Faults) -> Source:
    said: dict[str, list[str]] = {kind: [] for kind in REMARK_KINDS}
    settings: dict[str, Any] = {}
    if remarks := tables.pop("remarks", None):
        for row, kind, text in remarks.rows.reindex(columns=["kind", "text"]).itertuples():
            if fold(cell_text(kind)) != ANALYSED_WITH:
                said.get(fold(cell_text(kind)), said["warning"]).append(cell_text(text))
                continue
            try:
                settings = analysed_with(json.loads(text))
            except (ValueError, TypeError, AttributeError):
                faults.add(
                    "The record of the analysis is damaged", remarks.file, row, "text", "Export the tables again"
                )
    return Source(
        tables,
        settings=settings,
        notes=(*said["note"], *faults.notes),
        warnings=(*said["warning"], *faults.warnings),
        alerts=(*said["alert"], *faults.alerts),
        problems=tuple(faults.problems),
    )


def _named(name: str, tables: Iterable[str]) -> str | None:
    word = fold(name).removesuffix(".csv")
    return word if word in tables else None


def _in_folder(folder: Path, tables: Sequence[str], skip: Collection[Path], faults: Faults) -> list[_Place]:
    places: list[_Place] = []
    unread: list[Problem] = []
    skipped = {path.resolve() for path in skip}
    # Names that start with ~ or a dot are the lock files of an open spreadsheet.
    files = [path for path in sorted(folder.iterdir()) if path.is_file() and not path.name.startswith(("~", "."))]
    files = [path for path in files if path.resolve() not in skipped]
    for path in files:
        table = _named(path.stem, tables)
        if path.suffix.lower() in text_files.SUFFIXES and table:
            places.append(_Place(table, path))
        elif path.suffix.lower() in workbooks.SUFFIXES:
            try:
                places += _in_workbook(path, tables, faults)
            except InputError as error:
                unread += error.problems
    # An analysis may leave its own forces.txt or columns.txt beside the tables.
    surer = {place.table for place in places if place.path.suffix.lower() != ".txt"}
    places = [place for place in places if place.path.suffix.lower() != ".txt" or place.table not in surer]
    absent = [table for table in tables if table not in {place.table for place in places}]
    _warn_of_near_names({path.name: path.stem for path in files if path.suffix.lower() == ".csv"}, absent, faults)
    # A workbook that cannot be opened matters only if a table is missing that it might have held.
    if {"nodes", "forces", "beams", "columns"} & set(absent):
        faults.problems += unread
    else:
        faults.warnings += [f"Not read: {problem}" for problem in unread]
    _report_strays(files, places, tables, faults)
    return places


def _report_strays(files: list[Path], places: list[_Place], tables: Sequence[str], faults: Faults) -> None:
    read = {(place.path, place.sheet) for place in places}
    present = {place.table for place in places}
    # Beside a source of its own, a project's members table holds its assignments.
    report_strays(files, read, tables, present, "nodes" not in tables and "members" in present, faults)


def _warn_of_near_names(stems: dict[str, str], absent: Sequence[str], faults: Faults) -> None:
    for label, stem in stems.items():
        for table in absent:
            if one_slip_apart(fold(stem), table) and not _named(stem, ALL_TABLES):
                faults.warnings.append(f"{label} was not read. Should it be named {table}?")


def _in_workbook(path: Path, tables: Sequence[str], faults: Faults) -> list[_Place]:
    sheets = workbooks.sheet_names(path)
    places = [_Place(table, path, sheet) for sheet in sheets if (table := _named(sheet, tables))]
    if places:
        absent = [table for table in tables if table not in {place.table for place in places}]
        _warn_of_near_names({f"{path.name}, sheet {sheet}": sheet for sheet in sheets}, absent, faults)
    elif sheets and (table := _named(path.stem, tables)):
        places = [_Place(table, path, sheets[0])]
    return places


def _in_named_file(path: Path, faults: Faults) -> list[_Place]:
    listing = ", ".join(SOURCE_TABLES[:4] + SCHEDULE_TABLES)
    if path.suffix.lower() in workbooks.SUFFIXES:
        places = _in_workbook(path, ALL_TABLES, faults)
        if not places:
            faults.add("No sheet is named after a table", path.name, mend=f"Name the sheets {listing}{_CSI_HINT}")
        _report_strays([path], places, ALL_TABLES, faults)
        return places
    within = [table for table in ALL_TABLES if table in fold(path.stem)]
    if len(within) != 1:
        faults.add(
            "The file's name does not say which table it holds",
            path.name,
            mend=f"Name it after one of {listing}{_CSI_HINT}",
        )
        return []
    return [_Place(within[0], path)]


def _without_namesakes(places: list[_Place], renamings: dict[str, dict[str, Renamed]], faults: Faults) -> list[_Place]:
    """Leaves out what has only the name of a table, such as a sheet `Beams` in a bill of quantities."""

    def is_table(place: _Place) -> bool:
        try:
            if place.sheet is None:
                top: Iterable[tuple[int, list[Any]]] = text_files.open_text(place.path, "latin-1").records()
            else:
                top = workbooks.read_sheets(place.path, place.sheet.__eq__)[place.sheet].items()
            return has_header(place.table, top, renamings[place.table], 0.7 if place.table in _RARE_TABLES else 0.5)
        except InputError:
            return place.table not in _RARE_TABLES

    counts = Counter(place.table for place in places)
    doubted = [place for place in places if counts[place.table] > 1 or place.table in _OPTIONAL_TABLES]
    namesakes = [place for place in doubted if not is_table(place)]
    found = {place.table for place in places if place not in namesakes}
    # With no other to take its place, a table that the project needs is read, so that its faults are told.
    namesakes = [place for place in namesakes if place.table in found or place.table in _OPTIONAL_TABLES]
    faults.warnings += [
        f"{place} was not read: it lacks the columns of ec8post's {place.table}." for place in namesakes
    ]
    return [place for place in places if place not in namesakes]


def _read(places: list[_Place], request: Request, faults: Faults) -> dict[str, Table]:
    """A table that cannot be read is reported, and stands in the result with no columns."""
    settings = request.settings.get("model", {})
    renamings = read_renamings(settings.get("columns", {}), request.settings_file, faults)
    chosen: dict[str, _Place] = {}
    if request.edition == 1:
        places = [place for place in places if place.table not in LATER_TABLES]
    for place in _without_namesakes(places, renamings, faults):
        if (first := chosen.setdefault(place.table, place)) != place:
            faults.add(f"The same table is also in {quoted(first)}", str(place), mend="Remove or rename one of them")
    # Only the schedule has diameter signs to show the code page, but the other tables must agree with it on names.
    schedule = [p.path for p in chosen.values() if p.table in SCHEDULE_TABLES and p.sheet is None]
    code_page = settings.get("encoding") or guess_code_page(schedule)
    tables: dict[str, Table | None] = dict.fromkeys(chosen)
    for path in dict.fromkeys(place.path for place in chosen.values()):
        here = {place.sheet: place for place in chosen.values() if place.path == path}
        with faults.caught(path.name):
            if None in here:
                name, file = here[None].table, text_files.open_text(path, code_page)
                faults.warnings += [] if "encoding" in settings else guess_warning(path, file.encoding)
                tables[name] = table_from_text(name, file, renamings[name], faults, request.edition)
                continue
            for sheet, records in workbooks.read_sheets(path, here.__contains__).items():
                name = here[sheet].table
                tables[name] = table_from_sheet(
                    name, records, str(here[sheet]), renamings[name], faults, request.edition
                )
    read = {name: table or Table(pd.DataFrame(), str(chosen[name])) for name, table in tables.items()}
    return {name: _as_first_read(name, table) for name, table in read.items()} if request.edition == 1 else read


def _as_first_read(name: str, table: Table) -> Table:
    later = LATER_COLUMNS.get(name, ())
    units = {column: unit for column, unit in table.units.items() if column not in later}
    return Table(table.rows.drop(columns=list(later), errors="ignore"), table.file, units)

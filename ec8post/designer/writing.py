"""Writes a design: as a whole project in a folder of its own, or into the project that it was made for."""

import csv
import io
import shutil
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import count
from pathlib import Path

import pandas as pd

from ec8post import plugins
from ec8post.designer.tables import cell_text
from ec8post.model.model import Model
from ec8post.model.problems import InputError, Problem
from ec8post.model.source import Source, Table
from ec8post.project import load, own_parts, read_project
from ec8post.reading.cells.cleaning import clean_table
from ec8post.reading.cells.schema import SCHEDULE_TABLES, SCHEMA
from ec8post.reading.faults import Faults
from ec8post.report.manifest import MANIFEST
from ec8post.report.publish import published_files, publishing
from ec8post.util.text import spreadsheet_safe

_TEXT_FILES = (".csv", ".tsv", ".txt")
_USE_OUT = "Leave out --write: the design then goes to a folder of its own"


def check_folder(folder: Path, model: Model) -> None:
    """Refuses, before the search, a folder that holds anything but an earlier design."""
    if model.folder and folder.resolve() == model.folder.resolve():
        raise InputError(Problem("This is the project itself", str(folder), mend="Use --write, or name another folder"))
    if folder.exists() and not folder.is_dir():
        raise InputError(Problem("This is a file, and the design needs a folder", str(folder), mend="Name another"))
    holds_more = folder.is_dir() and any(path.name != MANIFEST for path in folder.iterdir())
    if holds_more and "ec8post.toml" not in published_files(folder):
        raise InputError(Problem("Something is here already", str(folder), mend="Name a new or an empty folder"))


def write_folder(source: Source, folder: Path, name: str) -> Model:
    """Returns the project as it reads back. One that had its folder's name would now be called after this folder."""
    source = replace(
        source, settings=source.settings | {"project": source.settings.get("project", {}) | {"name": name}}
    )
    with publishing(folder) as draft:
        plugins.tables().write_project(source, draft)
    return load(folder)


class InPlace:
    """The files of a project that a design replaces. Refuses, before the search, tables that it cannot replace."""

    def __init__(self, model: Model, *, split: bool) -> None:
        if model.project_file is None:
            raise InputError(
                Problem("A single file cannot be changed in place", str(model.source_paths[0]), mend=_USE_OUT)
            )
        self._model, self._project = model, read_project(model.project_file)
        self._folder, self._own = model.project_file.parent, own_parts(self._project).tables
        names = [name for name in (*SCHEDULE_TABLES, *(["members"] if split else [])) if name in model.source.tables]
        self._files = {name: self._file_of(name) for name in names}

    def write(self, tables: Mapping[str, Table]) -> tuple[Model, list[Path]]:
        """Returns the project as it reads back, and the copies of the old tables. If it does not, nothing changes."""
        new = {name: self._members(table) if name == "members" else table for name, table in tables.items()}
        files = {self._files[name]: _csv(name, table, self._files[name]) for name, table in new.items()}
        copies = {file: _spare_name(file) for file in files if file.exists()}
        for file, copy in copies.items():
            shutil.copy2(file, copy)
        try:
            for file, text in files.items():
                file.write_text(text, encoding="utf-8" if text.isascii() else "utf-8-sig", newline="")
            return load(self._project.file), list(copies.values())
        except BaseException:
            for file in files:
                with suppress(OSError):
                    copies[file].replace(file) if file in copies else file.unlink()
            raise

    def _is_in_source(self, name: str) -> bool:
        """Whether the table is read, as part of the analysis, from a file in the project's folder."""
        file = (self._folder / self._model.source.tables[name].file.partition(", sheet ")[0]).resolve()
        sources = {path.resolve() for path in self._project.source_paths}
        return self._folder.resolve() in sources or (file in sources and file.stem.lower() == name)

    def _file_of(self, name: str) -> Path:
        own = self._own.get("assignments" if name == "members" else name)
        table = own or self._model.source.tables[name]
        file = self._folder / (table.file if own or self._is_in_source(name) else f"{name}.csv")
        if file.suffix.lower() not in _TEXT_FILES or ", sheet " in file.name:
            raise InputError(
                Problem("--write changes text files, and this table is in a workbook", table.file, mend=_USE_OUT)
            )
        sources = {path.resolve() for path in self._project.source_paths}
        if file.resolve() in sources and plugins.adapter_for(file) is not plugins.tables():
            raise InputError(Problem("--write would overwrite this export", file.name, mend=_USE_OUT))
        if name in self._model.settings.model.columns:
            raise InputError(Problem("--write cannot keep the headers of [model.columns]", file.name, mend=_USE_OUT))
        return file

    def _members(self, members: Table) -> Table:
        """The whole table if it is the analysis's. Otherwise the project's assignments, with a row for each section."""
        own = self._own.get("assignments")
        if own is None and self._is_in_source("members"):
            return members
        units = self._model.settings.model
        old = own and clean_table("assignments", own, units.length_unit, units.force_unit, Faults())
        named = members.rows.loc[members.rows["section"] != "", ["member", "section"]]
        if old is None:
            return Table(named, "")
        rest = old.rows.drop(columns="section", errors="ignore")
        says_more = [any(map(cell_text, row)) for row in rest.drop(columns="member").to_numpy().tolist()]
        return replace(old, rows=pd.concat([named, rest[says_more]]))


def _spare_name(file: Path) -> Path:
    """`beams.csv.1.old`, which is no table's name."""
    return next(path for number in count(1) if not (path := file.with_name(f"{file.name}.{number}.old")).exists())


def _csv(name: str, table: Table, file: Path) -> str:
    columns = [str(column) for column in table.rows]

    def header(column: str) -> str:
        unit = table.units.get(column)
        return f"{column} [{unit}]" if unit and unit != SCHEMA[name][column].unit else column

    def text(cell: object) -> str:
        return spreadsheet_safe(cell) if isinstance(cell, str) else cell_text(cell)

    buffer = io.StringIO()
    writer = csv.writer(buffer, delimiter="\t" if file.suffix.lower() == ".tsv" else ",", lineterminator="\n")
    writer.writerows([map(header, columns), *(map(text, row) for row in table.rows.itertuples(index=False))])
    return buffer.getvalue()

"""`ec8post init`: a project drafted from an analysis."""

import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ec8post import plugins
from ec8post.model.kinds import Kind
from ec8post.model.problems import InputError, Problem
from ec8post.model.source import Request, Source, Table
from ec8post.model.source_settings import SCRIPT_SUFFIXES
from ec8post.project import PROJECT_FILE, read_project, read_source
from ec8post.reading.cells.cleaning import clean_table, converted
from ec8post.reading.faults import Faults
from ec8post.reading.geometry.assignments import assign
from ec8post.reading.geometry.geometry import Geometry, read_geometry, without_repeats
from ec8post.reading.loads.cases import split_step_suffixes
from ec8post.reading.loads.turning import turn_columns
from ec8post.reading.settings.raw import raw_group
from ec8post.scaffold.bars import Grades
from ec8post.scaffold.cases import CaseSurvey, persistent_cases, survey_cases
from ec8post.scaffold.sections import DraftSection, group_sections, remarks_on, usual_grades
from ec8post.scaffold.settings import Known, case_lines, settings_text
from ec8post.scaffold.tables import members_text, schedule_text
from ec8post.util.arrays import Floats
from ec8post.util.text import names

_SURVEYED = ("nodes", "members", "assignments", "forces", "shears", "properties", "fibres", "modes")


@dataclass(frozen=True)
class Draft:
    written: list[Path]
    kept: list[str]
    """Files, or tables in a workbook or the source, that were there already."""
    cases: list[str]
    remarks: list[str]


@dataclass(frozen=True)
class _Survey:
    """What an analysis shows of its frame, sections and cases."""

    frame: Geometry
    sections: list[DraftSection]
    cases: CaseSurvey
    lacks_units: bool


def draft_project(paths: Sequence[Path], folder: Path, options: dict[str, str], stop: str | None = None) -> Draft:
    """Writes whichever of a project's files the folder lacks. `options` are settings of [model] for the source.

    `stop` is that of [opensees], for a script. A new project has "gravity".
    """
    if folder.exists() and not folder.is_dir():
        raise InputError(Problem("This is a file, not a folder", str(folder), mend="Give another --out"))
    has_settings = any(file.name.lower() == PROJECT_FILE for file in folder.glob("*"))
    settings = read_project(folder).settings if has_settings else {}
    settings["model"] = settings.get("model", {}) | options
    running = {}
    if paths[0].suffix.lower() in SCRIPT_SUFFIXES and (stop or not has_settings):
        running = {"stop": stop or "gravity"}
        # The weight of the masses is used only where a script has no gravity load, and the source then says so.
        fallback = {} if has_settings else {"gravity": "masses"}
        settings["opensees"] = dict(raw_group(settings, "opensees")) | fallback | running

    source = read_source(paths, settings)
    folder_is_source = folder.resolve() in (path.resolve() for path in paths) and _is_tables(folder)
    own = {} if folder_is_source else _own_tables(folder, paths, settings)
    survey = _survey(source, own, source.settings.get("model", {}) | settings["model"])

    present = {
        PROJECT_FILE: has_settings,
        "members.csv": folder_is_source or "assignments" in own,
        "beams.csv": "beams" in own or "beams" in source.tables,
        "columns.csv": "columns" in own or "columns" in source.tables,
        "walls.csv": "walls" in own or "walls" in source.tables,
    }
    remarks = _remarks_on_source(source, survey, present)
    sources = [_relative(path, folder) for path in paths]
    grades = Grades() if has_settings else usual_grades(survey.sections)
    cases, persistent = case_lines(survey.cases), persistent_cases(survey.cases.weights)
    known = Known(options, running | source.settings.get("opensees", {}), grades, persistent)
    drafts = {
        PROJECT_FILE: settings_text(paths, sources, source, known, survey.lacks_units, cases, remarks),
        "members.csv": members_text(survey.sections, survey.frame),
        "beams.csv": schedule_text(survey.sections, Kind.BEAM, grades),
        "columns.csv": schedule_text(survey.sections, Kind.COLUMN, grades),
    }
    if any(section.kind is Kind.WALL for section in survey.sections):
        drafts["walls.csv"] = schedule_text(survey.sections, Kind.WALL, grades)
    written = _write_absent(folder, {name: text for name, text in drafts.items() if not present[name]})
    kept = [name for name in drafts if folder / name not in written]
    return Draft(written, kept, cases, [*remarks, *_remarks_on_members(survey, "members.csv" in kept)])


def _survey(source: Source, own: dict[str, Table], model: dict[str, Any]) -> _Survey:
    """`own` are the tables that the project has already, and `model` its settings under [model]."""
    units = (source.length_unit or model.get("length_unit"), source.force_unit or model.get("force_unit"))
    tables, lacks_units, faults = _clean(source, own, units)
    frame, source_angles = _frame(tables, source, faults)
    tables |= turn_columns(tables, frame, source_angles, set(), Faults())
    in_units = ("properties", "fibres") if lacks_units else ()
    sections = group_sections(frame, {name: table for name, table in tables.items() if name not in in_units})
    return _Survey(frame, sections, survey_cases(tables, frame, None if lacks_units else model), lacks_units)


def _remarks_on_source(source: Source, survey: _Survey, present: dict[str, bool]) -> list[str]:
    drafted = [section for section in survey.sections if not present.get(f"{section.kind}s.csv")]
    remarks = [*remarks_on(drafted, survey.frame), *source.alerts, *source.warnings, *map(str, source.problems)]
    if survey.lacks_units:
        remarks.insert(0, "The source does not carry its units: give them under [model], or use --units kN,m.")
    return remarks


def _remarks_on_members(survey: _Survey, table_is_kept: bool) -> Iterator[str]:
    if table_is_kept and any(section.renamed for section in survey.sections):
        yield "Your members table does not yet give every member the section that was drafted for it."
    how = "Add 90 to their angle in your members table" if table_is_kept else "They get an angle in members.csv"
    for kind, what in (
        (Kind.COLUMN, "Columns {} stand across the others of their section"),
        (Kind.WALL, "Walls {} do not have their length along local z"),
    ):
        own = (section.turned for section in survey.sections if section.kind is kind)
        if turned := [name for pieces in own for name in survey.frame.member_ids[pieces]]:
            yield f"{what.format(names(turned))}. {how}."


def _is_tables(path: Path) -> bool:
    return plugins.adapter_for(path) is plugins.tables()


def _own_tables(folder: Path, paths: Sequence[Path], settings: dict[str, Any]) -> dict[str, Table]:
    if not folder.is_dir():
        return {}
    own: Source = plugins.tables().read_own_tables(Request((folder,), settings), paths)
    return own.tables


def _clean(
    source: Source, own: dict[str, Table], units: tuple[str | None, str | None]
) -> tuple[dict[str, Table], bool, Faults]:
    """The tables that are sound, whether their units are wanting, and the faults in the geometry.

    Faults elsewhere do not stop a draft: `check` will list them.
    """
    tables, lacks_units, geometry = {}, False, Faults()
    for name, table in (source.tables | own).items():
        if name not in _SURVEYED or table.rows.columns.empty:
            continue
        faults = Faults()
        clean = clean_table(name, table, *units, faults)
        if any(problem.column in ("model.length_unit", "model.force_unit") for problem in faults.problems):
            # Beams are told from columns in any unit.
            lacks_units, faults = True, Faults()
            clean = clean_table(name, table, units[0] or _likely_length_unit(source), units[1] or "kN", faults)
        if clean and not faults.problems:
            tables[name] = split_step_suffixes(clean) if name == "forces" else clean
        elif name in ("nodes", "members"):
            geometry.problems += faults.problems
    return tables, lacks_units, geometry


def _likely_length_unit(source: Source) -> str:
    """One in which the frame is of a building's height, so that its geometry can be looked at."""
    nodes = clean_table("nodes", source.tables["nodes"], "m", "kN", Faults()) if "nodes" in source.tables else None
    levels = nodes.rows["z"].drop_duplicates().sort_values() if nodes else None
    storey = 0.0 if levels is None else levels.diff().max()
    return "mm" if storey > 1000 else "cm" if storey > 25 else "m"


def _frame(tables: dict[str, Table], source: Source, faults: Faults) -> tuple[Geometry, Floats]:
    """The frame, and the angles that its pieces had before the assignments."""
    for name in ("nodes", "members"):
        if name not in source.tables:
            faults.add(f"The source has no table of {name}", mend="Give all the files of the analysis")
    if "nodes" not in tables or "members" not in tables:
        raise InputError([*source.problems, *faults.problems])
    members, origins = without_repeats(tables["members"], "member", faults), dict[str, Table]()
    source_angles = np.nan_to_num(converted("members", members, "angle"))
    if "assignments" in tables:
        members, origins = assign(members, tables["assignments"], Faults())
    frame = read_geometry(tables["nodes"], members, origins, faults)
    if frame is None:
        raise InputError(faults.problems)
    return frame, source_angles


def _relative(path: Path, folder: Path) -> str:
    try:
        return Path(os.path.relpath(path.parent.resolve() / path.name, folder.resolve())).as_posix()
    except ValueError:  # On another drive.
        return path.absolute().as_posix()


def _write_absent(folder: Path, texts: dict[str, str]) -> list[Path]:
    """Writes the files that are not there, and returns them."""
    folder.mkdir(parents=True, exist_ok=True)
    written = []
    for name, text in texts.items():
        # A spreadsheet needs the byte order mark to read anything but ASCII.
        encoding = "utf-8-sig" if name.endswith(".csv") and not text.isascii() else "utf-8"
        with suppress(FileExistsError), (folder / name).open("xb") as file:
            file.write(text.encode(encoding, errors="replace"))
            written.append(folder / name)
    return written

"""`ec8post init`: a project drafted from an analysis."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ec8post import plugins
from ec8post.model.assignments import assign
from ec8post.model.cases import split_step_suffixes
from ec8post.model.cleaning import clean_table, converted
from ec8post.model.faults import Faults, names
from ec8post.model.frame import Frame, build_frame, without_repeats
from ec8post.model.problems import InputError, Problem
from ec8post.model.source import Request, Source, Table
from ec8post.model.turning import turn_columns
from ec8post.project import PROJECT_FILE, read_project, read_source
from ec8post.scaffold.settings import describe_cases, settings_text
from ec8post.scaffold.tables import group_sections, members_text, remarks_on, schedule_text


@dataclass(frozen=True)
class Draft:
    written: list[Path]
    kept: list[str]
    """Files, or tables in a workbook or the source, that were there already."""
    cases: list[str]
    remarks: list[str]


def draft_project(paths: Sequence[Path], folder: Path, options: dict[str, str]) -> Draft:
    """Writes whichever of a project's files the folder lacks. `options` are settings of [model] for the source."""
    if folder.exists() and not folder.is_dir():
        raise InputError(Problem("This is a file, not a folder", str(folder), mend="Give another --out"))
    has_settings = any(file.name.lower() == PROJECT_FILE for file in folder.glob("*"))
    settings = read_project(folder).settings if has_settings else {}
    settings["model"] = settings.get("model", {}) | options
    source = read_source(paths, settings)
    in_place = folder.resolve() in (path.resolve() for path in paths) and _is_tables(folder)
    own = {} if in_place else _own_tables(folder, paths, settings)

    model = source.settings.get("model", {}) | settings["model"]
    units = (source.length_unit or model.get("length_unit"), source.force_unit or model.get("force_unit"))
    tables, lacks_units, faults = _clean(source, own, units)
    frame = _frame(tables, source, faults)
    angles = np.nan_to_num(converted("members", without_repeats(tables["members"], "member", Faults()), "angle"))
    tables |= turn_columns(tables, frame, angles, set(), Faults())
    sections = group_sections(frame, None if lacks_units else tables.get("properties"))
    cases = describe_cases(tables, frame, None if lacks_units else model)
    present = {PROJECT_FILE: has_settings, "members.csv": in_place or "assignments" in own}
    present |= {f"{name}.csv": name in own or name in source.tables for name in ("beams", "columns")}
    drafted = [section for section in sections if not present.get(f"{section.kind}s.csv")]
    remarks = [*remarks_on(drafted, frame), *source.alerts, *source.warnings, *map(str, source.problems)]
    if lacks_units:
        remarks.insert(0, "The source does not carry its units: give them under [model], or use --units kN,m.")

    sources = [_relative(path, folder) for path in paths]
    drafts = {PROJECT_FILE: settings_text(paths, sources, source, options, lacks_units, cases, remarks)}
    drafts["members.csv"] = members_text(sections, frame)
    drafts |= {f"{kind}s.csv": schedule_text(sections, kind) for kind in ("beam", "column")}
    folder.mkdir(parents=True, exist_ok=True)
    written = [folder / name for name, text in drafts.items() if not present[name] and _create(folder / name, text)]
    kept = [name for name in drafts if folder / name not in written]
    if "members.csv" in kept and any(section.renamed for section in sections):
        remarks.append("Your members table does not yet give every member the section that was drafted for it.")
    if turned := [name for section in sections for name in frame.member_ids[section.turned]]:
        how = (
            "Add 90 to their angle in your members table"
            if "members.csv" in kept
            else "They get an angle in members.csv"
        )
        remarks.append(f"Columns {names(turned)} stand across the others of their section. {how}.")
    return Draft(written, kept, cases, remarks)


def _is_tables(path: Path) -> bool:
    return plugins.adapter_for(path) is plugins.adapter_named("tables")


def _own_tables(folder: Path, paths: Sequence[Path], settings: dict[str, Any]) -> dict[str, Table]:
    if not folder.is_dir():
        return {}
    own: Source = plugins.adapter_named("tables").read_own_tables(Request((folder,), settings), paths)
    return own.tables


def _clean(
    source: Source, own: dict[str, Table], units: tuple[str | None, str | None]
) -> tuple[dict[str, Table], bool, Faults]:
    """The tables that are sound, whether their units are wanting, and the faults in the geometry.

    Faults elsewhere do not stop a draft: `check` will list them.
    """
    tables, lacks_units, geometry = {}, False, Faults()
    for name, table in (source.tables | own).items():
        if (
            name not in ("nodes", "members", "assignments", "forces", "shears", "properties", "modes")
            or table.rows.columns.empty
        ):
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


def _frame(tables: dict[str, Table], source: Source, faults: Faults) -> Frame:
    for name in ("nodes", "members"):
        if name not in source.tables:
            faults.add(f"The source has no table of {name}", mend="Give all the files of the analysis")
    if "nodes" not in tables or "members" not in tables:
        raise InputError([*source.problems, *faults.problems])
    members, origins = without_repeats(tables["members"], "member", faults), dict[str, Table]()
    if "assignments" in tables:
        members, origins = assign(members, tables["assignments"], Faults())
    frame = build_frame(tables["nodes"], members, origins, faults)
    if frame is None:
        raise InputError(faults.problems)
    return frame


def _relative(path: Path, folder: Path) -> str:
    try:
        return Path(os.path.relpath(path.parent.resolve() / path.name, folder.resolve())).as_posix()
    except ValueError:  # On another drive.
        return path.absolute().as_posix()


def _create(path: Path, text: str) -> bool:
    # A spreadsheet needs the byte order mark to read anything but ASCII.
    encoding = "utf-8-sig" if path.suffix == ".csv" and not text.isascii() else "utf-8"
    try:
        with path.open("xb") as file:
            file.write(text.encode(encoding, errors="replace"))
    except FileExistsError:
        return False
    return True

"""The tables of the schedule, read for a frame or on their own."""

from dataclasses import replace

from ec8post.model.problems import Problem
from ec8post.model.schedule import BeamSection, ColumnSection, WallSection
from ec8post.model.source import Source, Table
from ec8post.reading.cells.cleaning import clean_table
from ec8post.reading.cells.schema import SCHEMA
from ec8post.reading.faults import Faults
from ec8post.reading.geometry.geometry import Geometry
from ec8post.reading.schedule.model_sections import check_flanges, with_model_concrete
from ec8post.reading.schedule.parsing import Grades, Scheduled, read_beams, read_columns, read_walls
from ec8post.reading.settings import consistency
from ec8post.reading.settings.raw import raw_group


def read_schedule(
    source: Source, tables: dict[str, Table], frame: Geometry | None, grades: Grades, faults: Faults, *, need_bars: bool
) -> tuple[Scheduled[BeamSection], Scheduled[ColumnSection], Scheduled[WallSection]]:
    """`tables` are the source's, once cleaned."""
    unit = _spacing_unit(source)
    level, upright = (frame.sections_of(frame.level), frame.sections_of(frame.upright)) if frame else (None, None)
    beams = read_beams(tables.get("beams"), grades, level, faults, need_bars=need_bars, spacing_unit=unit)
    columns = read_columns(tables.get("columns"), grades, upright, faults, need_bars=need_bars, spacing_unit=unit)
    standing = set(frame.pieces["section"][frame.standing]) if frame else None
    walls = read_walls(tables.get("walls"), grades, standing, faults, need_bars=need_bars, spacing_unit=unit)
    if frame and (properties := tables.get("properties")):
        if "beams" in tables:
            beams = with_model_concrete(beams, tables["beams"], frame, frame.level, properties, faults)
            check_flanges(tables["beams"], frame, properties, faults)
        if "columns" in tables:
            columns = with_model_concrete(columns, tables["columns"], frame, frame.upright, properties, faults)
        if "walls" in tables:
            walls = with_model_concrete(walls, tables["walls"], frame, frame.upright, properties, faults)
    return beams, columns, walls


def with_blank_columns(name: str, table: Table) -> Table:
    """A schedule that is still to be designed may lack the columns of its reinforcement."""
    needed = (column.name for column in SCHEMA[name].values() if column.required)
    absent = [column for column in needed if column not in (*table.rows, "section", "b", "h")]
    return replace(table, rows=table.rows.assign(**dict.fromkeys(absent, ""))) if "section" in table.rows else table


def schedule_problems(own: Source, settings_file: str) -> list[Problem]:
    """What is wrong in a project's own tables, as far as it shows without the analysis."""
    faults, grades = Faults(list(own.problems)), consistency.read_grades(None, settings_file, Faults())
    for name, read in (("beams", read_beams), ("columns", read_columns), ("walls", read_walls)):
        if (table := own.tables.get(name)) and not table.rows.columns.empty:
            read(clean_table(name, table, None, None, faults), grades, set(), faults, spacing_unit=_spacing_unit(own))
    return faults.problems


def _spacing_unit(source: Source) -> str | None:
    """It is taken as written, so that a slip in another setting does not make faults of the hoops."""
    unit = str(raw_group(source.settings, "model").get("spacing_unit")).strip().lower()
    return unit if unit in ("mm", "cm", "m") else None

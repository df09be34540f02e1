"""From what an adapter read to a validated Model."""

from dataclasses import replace

import numpy as np

from ec8post.model.cases import build_cases, split_step_suffixes
from ec8post.model.cleaning import clean_table
from ec8post.model.faults import Faults
from ec8post.model.frame import build_frame, vertical_plane
from ec8post.model.loading import resolve_loading
from ec8post.model.model import Model
from ec8post.model.notation import parse_concrete, parse_steel
from ec8post.model.schema import SOURCE_TABLES
from ec8post.model.sections import Grades, read_beams, read_columns
from ec8post.model.settings import Settings
from ec8post.model.source import Source
from ec8post.model.units import length_factor
from ec8post.model.validation import validate_group


def build_model(source: Source, settings_file: str = "ec8post.toml") -> Model:
    """Validates a source whose `settings` are complete. Raises InputError with every problem found."""
    faults = Faults()
    settings = validate_group(Settings, source.settings, settings_file)
    length_unit = source.length_unit or settings.model.length_unit
    force_unit = source.force_unit or settings.model.force_unit
    tables = {}
    for name in SOURCE_TABLES:
        if name not in source.tables:
            if name in ("nodes", "members", "forces"):
                faults.add("Missing table", f"{name}.csv")
        elif table := clean_table(name, source.tables[name], length_unit, force_unit, faults):
            tables[name] = table
    faults.raise_if_any()
    tables["forces"] = split_step_suffixes(tables["forces"])
    frame = build_frame(tables["nodes"], tables["members"], faults)
    faults.raise_if_any()
    assert frame
    given = settings.materials
    hoop_steel = parse_steel(given.hoop_steel) if given.hoop_steel else None
    grades = Grades(parse_concrete(given.concrete), parse_steel(given.steel), hoop_steel)
    section = frame.pieces["section"].to_numpy()
    beams = read_beams(tables.get("beams"), grades, set(section[frame.checked & frame.level]), faults)
    columns = read_columns(tables.get("columns"), grades, set(section[frame.checked & frame.upright]), faults)
    faults.raise_if_any()
    known = np.where(frame.level, np.isin(section, list(beams)), np.isin(section, list(columns)))
    faults.in_rows(frame.members, frame.checked & ~known, "section", "Unknown section", "", section)
    case_names = list(tables["forces"].rows["case"].cat.categories)
    loading = resolve_loading(settings.loads, case_names, tables.get("modes"), settings_file, faults)
    cases = build_cases(tables, frame, loading, settings, faults)
    faults.raise_if_any()
    design, mm = settings.design, length_factor(settings.model.length_unit or length_unit or tables["nodes"].units["z"])
    return Model(
        settings=settings,
        nodes=frame.nodes,
        pieces=frame.pieces,
        cases=cases,
        loading=loading,
        beams=beams,
        columns=columns,
        plane=vertical_plane(frame, "x" * bool(loading.x) + "y" * bool(loading.y)),
        base_level=None if design.base_level is None else design.base_level * mm,
        floor_levels=None if design.floor_levels is None else tuple(sorted(z * mm for z in design.floor_levels)),
        source=replace(source, tables=tables),
        notes=source.notes,
        warnings=source.warnings,
        alerts=source.alerts,
    )

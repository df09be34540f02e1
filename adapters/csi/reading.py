"""From an ETABS or SAP2000 export to a Source."""

from typing import Any

import numpy as np
import pandas as pd

from ec8post.model.axes import is_level, is_upright, unit
from ec8post.model.doubts import Doubt
from ec8post.model.problems import Problem
from ec8post.model.source import STATE_THETA, UNREAD_SUPPORTS, Request, Source, Table
from ec8post.reading.cells.schema import SCHEMA
from ec8post.reading.cells.units import FORCE, LENGTH, Dimension, compose, find_unit, unit_factor
from ec8post.reading.faults import Faults
from ec8post.reading.settings.raw import CASE_KEYS, is_tension_positive, named_cases, raw_group
from ec8post.util.arrays import Floats
from ec8post.util.text import names, pattern_matcher

from .export import Export
from .geometry import XYZ, ends_of, read_frames, read_points, read_sizes
from .layouts import LAYOUTS
from .orientation import Orientation, orient, section_forces
from .pieces import cut_frames
from .results import read_displacements, read_forces
from .sheets import read_exported_tables

_CENTRED = ("", "2", "5", "8", "10", "11")
"""Cardinal points on the section's vertical axis."""


def read_export_source(request: Request) -> Source:
    model = raw_group(request.settings, "model")
    faults = Faults()
    sheets = read_exported_tables(request.paths, model.get("encoding"), faults)
    faults.raise_if_any()
    export = Export(sheets, (_stated(model, "length_unit", LENGTH), _stated(model, "force_unit", FORCE)), faults)
    for what, kinds in (("joint coordinates", ("points", "mesh_points")), ("frames", ("frames", "elements"))):
        if not any(map(export.has_rows, kinds)):
            faults.problems.append(_lacking(request, what, kinds))
    # Every table in use is read now, so that all bad cells are listed together.
    for kind in LAYOUTS:
        if kind != "elements" or not export.has_rows("frames"):
            export.rows(kind)
    export.faults.raise_if_any()

    points = read_points(export)
    frames = read_frames(export, points)
    matchers = [pattern_matcher(name) for name in named_cases(request.settings, *CASE_KEYS)]
    forces = read_forces(export, frames, lambda case: any(match(case) for match in matchers))
    export.faults.raise_if_any()

    start, end = ends_of(frames, points)
    orientation = orient(end - start, frames["csi_angle"].to_numpy(dtype=float))
    pieces, forces = cut_frames(export, frames, points, forces)
    nodes = points[points.index.isin(pieces["node_i"]) | points.index.isin(pieces["node_j"])]
    frame = pieces["frame"].to_numpy()
    turns = orientation.quarter_turns[frame]
    components = section_forces(forces, turns[forces["piece"].to_numpy()])
    # A project that says so will reverse N itself.
    if is_tension_positive(model):
        components["N"] = -components["N"]
    sizes = read_sizes(export, pieces["section"], sideways=turns % 2 == 1)
    tables = {
        "nodes": nodes,
        "members": pieces.assign(angle=orientation.angle[frame]),
        "forces": forces.assign(**components),
        "displacements": read_displacements(export, nodes.index),
        "properties": pd.concat([pieces[["member", "place", "row"]], sizes], axis=1)[sizes.notna().any(axis=1)],
    }
    _remark_on_frames(export, frames, end - start, orientation, pieces)
    _remark_on_areas(export, points)
    export.faults.raise_if_any()

    length_unit = export.stated[0] or export.units_read["z"]
    force_unit = export.stated[1] or export.units_read.get("P", "kN")
    found = {name: _table(name, rows, length_unit, force_unit) for name, rows in tables.items() if len(rows)}
    # Geometry alone is enough to draft a project from, so this fault is handed on and not raised.
    no_forces = _lacking(request, "frame forces of a load case", ("forces",))
    return Source(
        {"forces": Table(pd.DataFrame(), no_forces.file)} | found,
        length_unit,
        force_unit,
        notes=tuple(export.faults.notes),
        warnings=tuple(export.faults.warnings),
        alerts=tuple(export.faults.alerts),
        problems=() if len(forces) else (no_forces,),
    )


def _stated(model: dict[str, Any], key: str, dimension: Dimension) -> str | None:
    """A unit of the project's. One that makes no sense is left for the model to refuse."""
    found = find_unit(str(model.get(key, "")))
    return str(model[key]) if found and found.dimension == dimension else None


def _lacking(request: Request, what: str, kinds: tuple[str, ...]) -> Problem:
    titles = "; ".join(title for kind in kinds for title in LAYOUTS[kind].titles)
    mend = f"Export them, and list every file under [model] source. These tables serve: {titles}"
    return Problem(f"The export has no {what}", ", ".join(path.name or str(path) for path in request.paths), mend=mend)


def _table(name: str, rows: pd.DataFrame, length_unit: str, force_unit: str) -> Table:
    """The columns that ec8post knows, from N and mm to the units of the source."""
    columns = {}
    for column in (column for column in SCHEMA[name].values() if column.name in rows):
        values = rows[column.name].to_numpy()
        if column.kind == "number":
            values = values / unit_factor(compose(column.dimension, length_unit, force_unit) or "", column.dimension)
        columns[column.name] = values.astype(int) if column.kind == "flag" else values
    return Table(pd.DataFrame(columns, index=rows["row"].to_numpy()), " and ".join(rows["place"].unique()))


def _remark_on_frames(
    export: Export, frames: pd.DataFrame, span: Floats, orientation: Orientation, pieces: pd.DataFrame
) -> None:
    notes, alerts, level = export.faults.notes, export.faults.alerts, is_level(span)
    notes.insert(0, "Forces were read in the signs and axes of ETABS and SAP2000, with the depth h along local axis 2.")
    if cut := list(pieces["object"][pieces["object"].duplicated()].unique()):
        notes.append(f"Frames that run through joints are cut there, and their parts numbered _2, _3: {names(cut)}.")
    for what, present in (("beams", level), ("columns", is_upright(span))):
        if not present.any():
            alerts.append(Doubt.ELEMENTS.alert(f"The export has no {what}. If the model has, export their tables too."))
    if askew := list(frames.index[orientation.askew & level]):
        alerts.append(
            Doubt.GEOMETRY.alert(f"Beams turned by other than a right angle are checked as if upright: {names(askew)}.")
        )
    insertion = export.rows("insertion")
    sideways = insertion["member"][~insertion["cardinal"].str.extract(r"^(\d*)", expand=False).isin(_CENTRED)]
    if shifted := list(frames.index.intersection(pd.Index(sideways))):
        export.faults.warnings.append(
            f"Frames {names(shifted)} are inserted off their axis, but are taken as centred on their joints. "
            "Give the eccentricity of the beams in members.csv."
        )


def _remark_on_areas(export: Export, points: pd.DataFrame) -> None:
    areas = export.rows("areas")
    a, b, c = (points[XYZ].reindex(areas[f"corner{k}"]).to_numpy(dtype=float) for k in (1, 2, 3))
    normal = unit(np.nan_to_num(np.cross(b - a, c - a)))
    if export.has_rows("walls") or (is_level(normal) & normal.any(axis=1)).any():
        export.faults.alerts.append(
            Doubt.ELEMENTS.alert(f"{UNREAD_SUPPORTS} (walls that are area objects). {STATE_THETA}")
        )
    if export.has_rows("floors") or is_upright(normal).any():
        export.faults.notes.append(
            "Slabs that are area objects are not checked, and what they carry is not in the beams' forces."
        )

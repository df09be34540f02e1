"""From an ETABS or SAP2000 export to a Source."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from ec8post.model.axes import is_level, is_upright
from ec8post.model.doubts import Doubt
from ec8post.model.source import Request, Source, Table
from ec8post.reading.cells.schema import LONG_TABLES, SCHEMA
from ec8post.reading.cells.units import FORCE, LENGTH, RATIO, Dimension, compose, find_unit, unit_factor
from ec8post.reading.faults import Faults
from ec8post.reading.settings.raw import CASE_KEYS, is_tension_positive, named_cases, raw_group
from ec8post.util.arrays import Bools, Floats
from ec8post.util.text import names, pattern_matcher

from .areas import read_wall_areas, remark_on_areas
from .ends import with_faces, with_releases
from .export import Export
from .geometry import ends_of, read_frames, read_points
from .insertion import read_eccentricity
from .lacking import no_forces, remark_on_lacking, require_geometry
from .layouts import LAYOUTS
from .orientation import Orientation, orient, section_forces
from .pieces import cut_frames
from .pier_tables import on_piers, with_piers
from .piers import pier_forces, read_piers, with_all_forces
from .results import read_displacements, read_forces
from .sections import read_properties
from .sheets import read_exported_tables
from .storeys import read_storeys
from .versions import refuse_mixed_versions


def read_export_source(request: Request) -> Source:
    model = raw_group(request.settings, "model")
    faults = Faults()
    sheets = read_exported_tables(request.paths, model.get("encoding"), faults)
    faults.raise_if_any()
    sheets = [sheet for sheet in sheets if LAYOUTS[sheet.kind].since <= request.edition]
    stated = (_stated(model, "length_unit", LENGTH), _stated(model, "force_unit", FORCE))
    export = Export(sheets, stated, faults, request.edition)
    require_geometry(export, request)
    # Every table in use is read now, so that all bad cells are listed together.
    for kind in LAYOUTS:
        if export.has_rows(kind) and (kind != "elements" or not export.has_rows("frames")):
            export.rows(kind)
    export.faults.raise_if_any()

    points = read_points(export)
    frames = read_frames(export, points)
    matchers = [pattern_matcher(name) for name in named_cases(request.settings, *CASE_KEYS)]

    def is_wanted(case: str) -> bool:
        return any(match(case) for match in matchers)

    piers = read_piers(export, frames)
    forces = read_forces(export, frames, pier_forces(export, piers), is_wanted)
    piers = with_all_forces(piers, forces, is_wanted)
    of_piers, forces = (forces[forces["member"].isin(own.index)] for own in (piers, frames))
    if export.edition > 1 and not any(problem.message.startswith("Unknown joint") for problem in faults.problems):
        refuse_mixed_versions(export, frames, points)
    export.faults.raise_if_any()

    start, end = ends_of(frames, points)
    orientation = orient(end - start, frames["csi_angle"].to_numpy(dtype=float))
    level, upright, sideways = is_level(end - start), is_upright(end - start), orientation.quarter_turns % 2 == 1
    properties = read_properties(export, frames, sideways, level, upright)
    if export.edition > 1:
        frames = with_faces(export, frames, forces, np.linalg.norm(end - start, axis=1), properties, upright)
    concrete = (properties["other_material"] == "").to_numpy()
    frames = with_releases(export, frames, sideways, level & concrete, upright & concrete)
    pieces, forces = cut_frames(export, frames, points, forces, on_piers(piers, points))
    eccentricity = read_eccentricity(export, frames, points, _outlines(properties, sideways), pieces)
    if np.isfinite(eccentricity).any():
        pieces["eccentricity"] = eccentricity
    nodes = points[points.index.isin(pieces["node_i"]) | points.index.isin(pieces["node_j"])]
    frame = pieces["frame"].to_numpy()
    turns = orientation.quarter_turns[frame][forces["piece"].to_numpy()]
    forces = pd.concat([forces, of_piers], ignore_index=True)
    components = section_forces(forces, np.pad(turns, (0, len(of_piers))))
    # A project that says so will reverse N itself.
    if is_tension_positive(model):
        components["N"] = -components["N"]
    moved = read_displacements(export, points.index if len(piers) else nodes.index)
    tables = {
        "nodes": nodes,
        "members": pieces.assign(angle=orientation.angle[frame]),
        "forces": forces.assign(**components),
        "displacements": moved[moved["node"].isin(nodes.index)],
        "properties": _properties(pieces, properties),
        "storeys": read_storeys(export, frames, points, forces["case"]),
    }
    areas = read_wall_areas(export, points, piers)
    tables = with_piers(export, tables, points, piers, areas, moved)
    _remark_on_frames(export, frames, end - start, orientation, pieces)
    remark_on_lacking(export, request, has_spectra=bool(_spectra(forces, matchers)))
    remark_on_areas(export, points, piers, areas)
    export.faults.raise_if_any()

    length_unit = export.stated[0] or export.units_read["z"]
    force_unit = export.stated[1] or export.units_read.get("P", "kN")
    found = {name: _table(name, rows, length_unit, force_unit) for name, rows in tables.items() if len(rows)}
    # Geometry alone is enough to draft a project from, so this fault is handed on and not raised.
    lacking = no_forces(request)
    return Source(
        {"forces": Table(pd.DataFrame(), lacking.file)} | found,
        length_unit,
        force_unit,
        notes=tuple(export.faults.notes),
        warnings=tuple(export.faults.warnings),
        alerts=tuple(export.faults.alerts),
        problems=() if len(forces) else (lacking,),
    )


def _stated(model: dict[str, Any], key: str, dimension: Dimension) -> str | None:
    """A unit of the project's. One that makes no sense is left for the model to refuse."""
    found = find_unit(str(model.get(key, "")))
    return str(model[key]) if found and found.dimension == dimension else None


def _outlines(properties: pd.DataFrame, sideways: Bools) -> pd.DataFrame:
    """The depth t3 and width t2 of rectangles and circles, from which cardinal points are measured."""
    b, h = (properties[side].fillna(properties["diameter"]).where(properties["flange"].isna()) for side in "bh")
    return pd.DataFrame({"t3": h.mask(sideways, b), "t2": b.mask(sideways, h)})


def _properties(pieces: pd.DataFrame, of_frames: pd.DataFrame) -> pd.DataFrame:
    own = of_frames.iloc[pieces["frame"].to_numpy()].reset_index(drop=True).fillna({"other_material": ""})
    filled = own.notna() & (own != "")
    own = own.drop(columns=[name for name in ("flange", "f_c", "other_material") if not filled[name].any()])
    return pd.concat([pieces[["member", "place", "row"]], own], axis=1)[filled.any(axis=1)]


def _spectra(forces: pd.DataFrame, matchers: list[Callable[[str], object]]) -> list[str]:
    """The cases without signs that [loads] names, or all of them while it names none."""
    cases = forces["case"][forces["step"] != ""].unique()
    return [case for case in cases if not matchers or any(match(case) for match in matchers)]


def _table(name: str, rows: pd.DataFrame, length_unit: str, force_unit: str) -> Table:
    """The columns that ec8post knows, from N and mm to the units of the source."""
    columns = {}
    for column in (column for column in SCHEMA[name].values() if column.name in rows):
        values = rows[column.name].to_numpy()
        if column.kind == "text" and name not in LONG_TABLES:
            values = np.where(pd.isna(values), "", values)
        if column.kind == "number" and column.dimension != RATIO:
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
        elif export.has_rows("forces") and not frames.index[present].isin(export.rows("forces")["member"]).any():
            export.faults.warnings.append(f"The export has no forces of {what}: add Element Forces - {what.title()}.")
    if askew := list(frames.index[orientation.askew & level]):
        alerts.append(
            Doubt.GEOMETRY.alert(f"Beams turned by other than a right angle are checked as if upright: {names(askew)}.")
        )

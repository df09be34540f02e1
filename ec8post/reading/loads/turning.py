"""Turns a column's forces and properties into the axes that an assignment gives it."""

from dataclasses import replace
from typing import Any

import numpy as np

from ec8post.model.axes import local_axes
from ec8post.model.source import Table
from ec8post.reading.cells.cleaning import factor, positions
from ec8post.reading.faults import Faults
from ec8post.reading.geometry.geometry import Geometry
from ec8post.util.arrays import Bools, Floats

_SQUARE = 1e-3
"""A turn is a multiple of 90 degrees if the product of its sine and cosine is below this."""


def is_turned(frame: Geometry, source_angle: Floats) -> Bools:
    """Which pieces are columns that an assignment has given another angle."""
    angle: Floats = frame.pieces["angle"].to_numpy()
    return frame.upright & (np.abs((angle - source_angle + 180) % 360 - 180) > 1e-9)


def as_magnitudes(forces: Table, cases: set[str]) -> Table:
    """The forces, without the signs that turning has given to the shears and moments of these cases."""
    chosen = forces.rows["case"].isin(cases)
    bending = forces.rows[["Vy", "Vz", "My", "Mz"]]
    columns = {str(name): cells.mask(chosen, cells.abs()) for name, cells in bending.items()}
    return replace(forces, rows=forces.rows.assign(**columns))


def turn_columns(
    tables: dict[str, Table], frame: Geometry, source_angle: Floats, unsigned_cases: set[str], faults: Faults
) -> dict[str, Table]:
    """The tables that change when the columns go from `source_angle` to the frame's."""
    angle, turned = frame.pieces["angle"].to_numpy(), is_turned(frame, source_angle)
    if not turned.any():
        return {}
    _, old_y, old_z = local_axes(frame.span[turned], source_angle[turned])
    new_z = local_axes(frame.span[turned], angle[turned])[2]
    # One place more than there are pieces, for the rows of an unknown member.
    cos, sin = np.ones(len(turned) + 1), np.zeros(len(turned) + 1)
    places = np.flatnonzero(turned)
    cos[places], sin[places] = (np.round(np.sum(new_z * old, axis=1), 14) for old in (old_z, old_y))
    changed = {}
    if forces := tables.get("forces"):
        piece = positions(forces.rows["member"], frame.member_ids)
        unsigned = forces.rows["case"].isin(unsigned_cases).to_numpy()
        if "step" in forces.rows:
            unsigned = unsigned | (forces.rows["step"] != "").to_numpy()
        oblique = (np.abs(cos * sin) > _SQUARE) & np.isin(np.arange(len(cos)), piece[unsigned])
        message = "Forces without signs can only be turned by a multiple of 90 degrees"
        frame.refuse(faults, oblique[:-1] & frame.used, "angle", message, "Set the angle in the analysis model")
        changed["forces"] = _turn_forces(forces, cos[piece], sin[piece])
    if properties := tables.get("properties"):
        piece = positions(properties.rows["member"], frame.member_ids)
        changed["properties"] = _turn_properties(properties, cos[piece], sin[piece])
    return changed


def _pair(name: str, table: Table, one: str, other: str, absent: float) -> tuple[Floats, Floats, dict[str, str]]:
    """Two columns in one unit, which is that of the first that the table has, and the table's units after that."""
    kept = one if one in table.rows else other
    both = (
        table.rows[c].to_numpy() * (factor(name, table, c) / factor(name, table, kept))
        if c in table.rows
        else np.full(len(table.rows), absent)
        for c in (one, other)
    )
    return next(both), next(both), table.units | dict.fromkeys((one, other), table.units[kept])


def _turn_forces(forces: Table, cos: Floats, sin: Floats) -> Table:
    """(My, Mz) points to the compressed side, and (Vz, Vy) is its slope: both turn as a vector in (z, y)."""
    for along_z, along_y in (("Vz", "Vy"), ("My", "Mz")):
        z, y, units = _pair("forces", forces, along_z, along_y, absent=0.0)
        rows = forces.rows.assign(**{along_z: cos * z + sin * y, along_y: cos * y - sin * z})
        forces = replace(forces, rows=rows, units=units)
    return forces


def _turn_properties(properties: Table, cos: Floats, sin: Floats) -> Table:
    same: Bools = np.abs(sin) <= _SQUARE
    crosswise: Bools = np.abs(cos) <= _SQUARE
    for one, other in (("b", "h"), ("Iy", "Iz")):
        if one not in properties.rows and other not in properties.rows:
            continue
        a, b, units = _pair("properties", properties, one, other, absent=np.nan)
        columns: dict[str, Any] = {}
        for name, own, opposite in ((one, a, b), (other, b, a)):
            oblique = np.nan if one == "b" else cos**2 * own + sin**2 * opposite
            columns[name] = np.where(same, own, np.where(crosswise, opposite, oblique))
        properties = replace(properties, rows=properties.rows.assign(**columns), units=units)
    return properties

"""The tables and their columns."""

from dataclasses import dataclass
from typing import Literal

from ec8post.reading.cells.units import ANGLE, AREA, FORCE, INERTIA, LENGTH, MOMENT, RATIO, STRESS, TIME, Dimension


@dataclass(frozen=True)
class Column:
    name: str
    kind: Literal["id", "text", "number", "flag"]
    dimension: Dimension = RATIO
    required: bool = False
    """The table must have this column."""
    full: bool = False
    """If the table has it, no cell may be blank."""
    unit: str | None = None
    """Its unit where none is given, if that is not the model's."""


def _keys(names: str) -> list[Column]:
    return [Column(name, "id", required=True, full=True) for name in names.split()]


def _texts(names: str, required: bool = False) -> list[Column]:
    return [Column(name, "text", required=required) for name in names.split()]


def _needed(names: str, dimension: Dimension, required: bool = True) -> list[Column]:
    return [Column(name, "number", dimension, required, full=True) for name in names.split()]


def _optional(names: str, dimension: Dimension = RATIO) -> list[Column]:
    return [Column(name, "number", dimension) for name in names.split()]


def _sizes(names: str, required: bool = False) -> list[Column]:
    return [Column(name, "number", LENGTH, required, unit="mm") for name in names.split()]


_ASSIGNED = [
    Column("section", "id"),
    *_optional("angle", ANGLE),
    *_texts("role"),
    *_optional("clear_length eccentricity offset_i offset_j effective_length", LENGTH),
    *_texts("infill release_i release_j"),
]
_TABLES = {
    "nodes": [
        *_keys("node"),
        *_needed("x", LENGTH),
        *_needed("y", LENGTH, required=False),
        *_needed("z", LENGTH),
        Column("support", "flag"),
    ],
    "members": [*_keys("member node_i node_j"), *_ASSIGNED, Column("object", "id"), *_texts("outline")],
    "forces": [
        *_keys("member case"),
        *_needed("station", LENGTH),
        *_needed("N", FORCE),
        *_needed("Vy", FORCE, required=False),
        *_needed("Vz", FORCE),
        *_optional("T", MOMENT),
        *_needed("My", MOMENT),
        *_needed("Mz", MOMENT, required=False),
        *_texts("step"),
    ],
    "displacements": [
        *_keys("node case"),
        *_needed("ux", LENGTH),
        *_needed("uy", LENGTH, required=False),
        *_optional("uz", LENGTH),
        *_texts("step"),
    ],
    "shears": [*_keys("member case"), *_needed("Hx Hy", FORCE)],
    "storeys": [
        *_keys("case"),
        *_needed("level", LENGTH),
        *_optional("drift_x drift_y"),
        *_optional("Vx Vy weight", FORCE),
    ],
    "modes": [*_keys("case mode"), *_needed("period", TIME), *_optional("damping")],
    "properties": [
        *_keys("member"),
        *_optional("b h diameter", LENGTH),
        *_optional("area", AREA),
        *_optional("Iy Iz", INERTIA),
        *_optional("flange", LENGTH),
        *_optional("f_c", STRESS),
        *_texts("other_material"),
        *_optional("areas"),
    ],
    "fibres": [
        *_keys("member"),
        *_optional("position"),
        *_needed("y z", LENGTH),
        *_needed("area", AREA),
        *_optional("f_y f_c", STRESS),
    ],
    "beams": [
        *_keys("section"),
        *_sizes("b h cover", required=True),
        *_texts("top_i bottom_i top_mid bottom_mid top_j bottom_j hoops_end hoops_mid", required=True),
        *_sizes("end_length slab_h"),
        Column("slab_steel", "number", LENGTH, unit="mm2/m"),
        *_optional("slab_sides"),
        *_sizes("first_hoop lap_spacing top_length bottom_length tail"),
        *_texts("anchorage inclined"),
        *_optional("inclined_angle", ANGLE),
        *_texts("concrete steel hoop_steel"),
    ],
    "columns": [
        *_keys("section"),
        *_texts("shape"),
        *_sizes("b h diameter"),
        *_sizes("cover bar", required=True),
        *_sizes("corner_bar"),
        *_optional("bars bars_b bars_h"),
        *_texts("hoops_end hoops_mid", required=True),
        *_optional("legs_b legs_h"),
        *_sizes("end_length"),
        *_texts("hoops_joint"),
        *_sizes("lap_spacing lap_length"),
        *_texts("concrete steel hoop_steel"),
    ],
    "walls": [
        *_keys("section"),
        *_sizes("b h cover boundary bar", required=True),
        *[Column(name, "number", required=True) for name in ("bars_b", "bars_h", "legs_b", "legs_h")],
        *_texts("hoops web_vertical web_horizontal", required=True),
        *_texts("inclined"),
        *_optional("inclined_angle", ANGLE),
        *_sizes("lap_length"),
        *_texts("concrete steel hoop_steel"),
    ],
    "assignments": [*_keys("member"), *_ASSIGNED],
    "remarks": [*_keys("kind"), *_texts("text", required=True)],
}
SCHEMA = {table: {column.name: column for column in columns} for table, columns in _TABLES.items()}

SCHEDULE_TABLES = ("beams", "columns", "walls")
SOURCE_TABLES = (
    "nodes",
    "members",
    "forces",
    "displacements",
    "shears",
    "storeys",
    "modes",
    "properties",
    "fibres",
    *SCHEDULE_TABLES,
)
"""Those that a Source may hold."""
LONG_TABLES = ("forces", "displacements", "shears")
"""Those with a row per case, whose text is kept as pandas categories."""
LATER_TABLES = ("storeys", "fibres", "walls")
_LATER_ASSIGNED = ("effective_length", "infill", "release_i", "release_j")
LATER_COLUMNS = {
    "members": (*_LATER_ASSIGNED, "outline"),
    "assignments": _LATER_ASSIGNED,
    "properties": ("flange", "f_c", "other_material", "areas"),
    "beams": ("top_length", "bottom_length", "tail"),
    "columns": ("lap_length",),
    "walls": ("section",),
}
"""These tables and columns are those that the first edition did not read. See `Request.edition`."""

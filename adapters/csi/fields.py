"""The columns that several of CSI's tables share, under each program's headers."""

from dataclasses import dataclass, replace

from ec8post.reading.cells.units import ANGLE, FORCE, LENGTH, MOMENT, RATIO, Dimension


@dataclass(frozen=True)
class Field:
    name: str
    headers: tuple[str, ...]
    """The first that a table has is read."""
    dimension: Dimension | None
    """None for text."""
    required: bool
    since: int = 1
    """The first edition that read it. See `Request.edition`."""


def needed(name: str, headers: str, dimension: Dimension | None = None) -> Field:
    return Field(name, tuple(headers.split(", ")), dimension, required=True)


def optional(name: str, headers: str, dimension: Dimension | None = None) -> Field:
    return Field(name, tuple(headers.split(", ")), dimension, required=False)


def read_since(edition: int, *fields: Field) -> tuple[Field, ...]:
    return tuple(replace(field, since=edition) for field in fields)


NODE = needed("node", "Unique Name, Joint")
MEMBER = needed("member", "Unique Name, Frame")
SECTION = needed("section", "Name, SectionName")
PLACE_IN_STOREY = (optional("storey", "Story"), optional("label", "Label, Beam, Column, Brace, Object Label"))
FRAME_LABEL = read_since(2, optional("storey", "Story"), optional("label", "Label, BeamBay, ColumnBay, BraceBay"))
JOINT_LABEL = read_since(2, optional("storey", "Story"), optional("label", "Label, PointBay"))
MATERIAL = read_since(2, optional("material", "Material"))
FRAME_LENGTH = read_since(2, optional("length", "Length", LENGTH))
_JOINT_OFFSET_HEADERS = (
    "JtOffset{axis}{end}, Offset {end}-{axis}, Offset {axis}{end}, {axis}{end}, Joint {end} Offset {axis}, "
    "Offset {end}-{k}, Offset{k}{end}, JtOff{end}{k}"
)
JOINT_OFFSETS = {
    f"{axis}{end}": _JOINT_OFFSET_HEADERS.format(axis=axis, end=end, k=k)
    for end in "IJ"
    for k, axis in enumerate("XYZ", 1)
}
INSERTION = read_since(
    2,
    optional("cardinal", "Cardinal Point, CardinalPt"),
    optional("system", "Offset CSys, CoordSys, Coordinate System, Offset Coordinate System"),
    optional("mirror2", "Mirror2"),
    optional("mirror3", "Mirror3"),
    *(optional(name, headers, LENGTH) for name, headers in JOINT_OFFSETS.items()),
)
RELEASES = [f"{force}{end}" for force in ("P", "V2", "V3", "M2", "M3") for end in "IJ"]
STOREY = needed("storey", "Story")
XYZ = (
    needed("x", "Global X, X, XorR", LENGTH),
    needed("y", "Global Y, Y", LENGTH),
    needed("z", "Global Z, Z", LENGTH),
)
AREA_NAME = read_since(
    2,
    optional("area", "Object Name, Unique Name, AreaObject, Area"),
    optional("storey", "Story"),
    optional("label", "Object Label, Label, WallBay"),
)
CORNERS = tuple(optional(f"corner{k}", f"Joint {k}, Elm Jt{k}, ElemJt{k}, UniquePt{k}") for k in (1, 2, 3, 4))
CASE = (
    needed("case", "Output Case, Load Case/Combo"),
    optional("case_and_step", "Load Case/Combo"),
    optional("case_type", "Case Type"),
    optional("step", "Step Type"),
    optional("step_number", "Step Number, StepNum"),
)


def panel_properties(kind: str, size: str, *ends: str) -> tuple[Field, ...]:
    """Of piers or spandrels. None is needed: one that lacks a value is left unread, with an alert."""
    headers = {"h": size + " {}", "b": "Thickness {}"} | {axis: f"CG {{}} {axis.upper()}" for axis in "xyz"}
    return (
        optional("storey", "Story"),
        optional("label", kind),
        optional("angle", "AxisAngle", ANGLE),
        optional("areas", "# Area Objects, NumAreaObj", RATIO),
        optional("lines", "# Line Objects, NumLineObj", RATIO),
        *MATERIAL,
        *(
            optional(f"{name}_{end}", header.format(word), LENGTH)
            for end, word in zip("ij", ends, strict=True)
            for name, header in headers.items()
        ),
    )


def panel_forces(kind: str) -> tuple[Field, ...]:
    return (
        optional("storey", "Story"),
        optional("label", kind),
        *(replace(field, required=False) for field in CASE),
        optional("location", "Location"),
        *(optional(name, name, FORCE) for name in ("P", "V2", "V3")),
        *(optional(name, name, MOMENT) for name in ("M2", "M3")),
    )

"""The tables that are read, under the titles and headers of SAP2000, ETABS 18 and later, and ETABS 17."""

from dataclasses import dataclass, replace

from ec8post.reading.cells.units import ANGLE, AREA, FORCE, INERTIA, LENGTH, MOMENT, RATIO, STRESS, Dimension
from ec8post.util.text import fold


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


@dataclass(frozen=True)
class TableLayout:
    titles: tuple[str, ...]
    fields: tuple[Field, ...] = ()
    since: int = 1


def _needed(name: str, headers: str, dimension: Dimension | None = None) -> Field:
    return Field(name, tuple(headers.split(", ")), dimension, required=True)


def _optional(name: str, headers: str, dimension: Dimension | None = None) -> Field:
    return Field(name, tuple(headers.split(", ")), dimension, required=False)


def _since(edition: int, *fields: Field) -> tuple[Field, ...]:
    return tuple(replace(field, since=edition) for field in fields)


_NODE = _needed("node", "Unique Name, Joint")
_MEMBER = _needed("member", "Unique Name, Frame")
_SECTION = _needed("section", "Name, SectionName")
_PLACE_IN_STOREY = (_optional("storey", "Story"), _optional("label", "Label, Beam, Column, Brace, Object Label"))
_FRAME_LABEL = _since(2, _optional("storey", "Story"), _optional("label", "Label, BeamBay, ColumnBay, BraceBay"))
_JOINT_LABEL = _since(2, _optional("storey", "Story"), _optional("label", "Label, PointBay"))
_MATERIAL = _since(2, _optional("material", "Material"))
_LENGTH = _since(2, _optional("length", "Length", LENGTH))
_JOINT_OFFSET_HEADERS = (
    "JtOffset{axis}{end}, Offset {end}-{axis}, Offset {axis}{end}, {axis}{end}, Joint {end} Offset {axis}, "
    "Offset {end}-{k}, Offset{k}{end}, JtOff{end}{k}"
)
JOINT_OFFSETS = {
    f"{axis}{end}": _JOINT_OFFSET_HEADERS.format(axis=axis, end=end, k=k)
    for end in "IJ"
    for k, axis in enumerate("XYZ", 1)
}
_INSERTION = _since(
    2,
    _optional("cardinal", "Cardinal Point, CardinalPt"),
    _optional("system", "Offset CSys, CoordSys, Coordinate System, Offset Coordinate System"),
    _optional("mirror2", "Mirror2"),
    _optional("mirror3", "Mirror3"),
    *(_optional(name, headers, LENGTH) for name, headers in JOINT_OFFSETS.items()),
)
_RELEASES = [f"{force}{end}" for force in ("P", "V2", "V3", "M2", "M3") for end in "IJ"]
_STOREY = _needed("storey", "Story")
_XYZ = (
    _needed("x", "Global X, X, XorR", LENGTH),
    _needed("y", "Global Y, Y", LENGTH),
    _needed("z", "Global Z, Z", LENGTH),
)
_CASE = (
    _needed("case", "Output Case, Load Case/Combo"),
    _optional("case_and_step", "Load Case/Combo"),
    _optional("case_type", "Case Type"),
    _optional("step", "Step Type"),
    _optional("step_number", "Step Number, StepNum"),
)

LAYOUTS = {
    "points": TableLayout(
        ("Joint Coordinates", "Point Object Connectivity"),
        (
            _NODE,
            *_XYZ,
            _optional("global_x", "Global X", LENGTH),
            _optional("system", "CoordSys"),
            _optional("system_type", "CoordType"),
            *_JOINT_LABEL,
        ),
    ),
    "mesh_points": TableLayout(
        ("Objects and Elements - Joints",),
        (_needed("node", "Element Name, Element Label, JointElem, Unique Name"), *_XYZ),
    ),
    "frames": TableLayout(
        ("Connectivity - Frame", "Beam Object Connectivity", "Column Object Connectivity", "Brace Object Connectivity"),
        (
            _MEMBER,
            _needed("node_i", "UniquePtI, JointI"),
            _needed("node_j", "UniquePtJ, JointJ"),
            _optional("curved", "IsCurved, Curve Type"),
            *_FRAME_LABEL,
            *_LENGTH,
        ),
    ),
    "elements": TableLayout(
        ("Objects and Elements - Frames",),
        (
            _needed("element", "Element Name, Element Label, FrameElem, Unique Name"),
            _needed("node_i", "Elm JtI, Joint I, ElemJtI"),
            _needed("node_j", "Elm JtJ, Joint J, ElemJtJ"),
            _optional("member", "Object Name, FrameObject, Unique Name"),
            _optional("object_type", "Object Type"),
            *_PLACE_IN_STOREY,
        ),
    ),
    "restraints": TableLayout(
        ("Joint Restraint Assignments", "Joint Assignments - Restraints"),
        (_NODE, _needed("held", "UZ, U3"), *_JOINT_LABEL),
    ),
    "springs": TableLayout(
        ("Joint Spring Assignments 1 - Uncoupled", "Joint Assignments - Springs"),
        (_NODE, _optional("stiffness", "U3")),
    ),
    "assignments": TableLayout(
        ("Frame Section Assignments", "Frame Assignments - Section Properties", "Frame Assignments - Sections"),
        (
            _MEMBER,
            _needed("section", "Section Property, Analysis Section, AnalSect, SectProp, Section"),
            *_since(2, _optional("shape", "Shape, Section Type"), _optional("material", "MatProp")),
            *_PLACE_IN_STOREY,
        ),
    ),
    "summary": TableLayout(
        ("Frame Assignments - Summary",),
        (
            _MEMBER,
            _optional("section", "Analysis Section, AnalysisSect"),
            _optional("angle", "Axis Angle", ANGLE),
            *_since(2, _optional("releases", "Releases")),
            *_LENGTH,
            *_PLACE_IN_STOREY,
        ),
    ),
    "shapes": TableLayout(
        (
            "Frame Section Properties 01 - General",
            "Frame Section Property Definitions - Summary",
            "Frame Sections",
        ),
        (
            _SECTION,
            _optional("shape", "Shape"),
            _optional("t3", "t3", LENGTH),
            _optional("t2", "t2", LENGTH),
            _optional("area", "Area", AREA),
            _optional("I33", "I33", INERTIA),
            _optional("I22", "I22", INERTIA),
            *_since(2, _optional("tf", "tf", LENGTH), _optional("tw", "tw", LENGTH)),
            *_MATERIAL,
        ),
    ),
    "rectangles": TableLayout(
        ("Frame Section Property Definitions - Concrete Rectangular",),
        (_SECTION, _needed("h", "Depth, t3", LENGTH), _needed("b", "Width, t2", LENGTH), *_MATERIAL),
    ),
    "circles": TableLayout(
        ("Frame Section Property Definitions - Concrete Circle",),
        (_SECTION, _needed("diameter", "Diameter, t3", LENGTH), *_MATERIAL),
    ),
    "tees": TableLayout(
        ("Frame Section Property Definitions - Concrete Tee", "Frame Section Property Definitions - Concrete L"),
        (
            _SECTION,
            _optional("h", "Total Depth, Depth, t3", LENGTH),
            _optional("b", "Web Thickness At Flange, Vertical Leg Thickness At Corner, Web Thickness, tw", LENGTH),
            _optional("b_tip", "Web Thickness At Tip, Vertical Leg Thickness At Tip", LENGTH),
            _optional("flange", "Flange Thickness, Horizontal Leg Thickness, tf", LENGTH),
            *_MATERIAL,
        ),
        since=2,
    ),
    "overwrites": TableLayout(
        ("Frame Assignments - Material Overwrites",),
        (_MEMBER, _needed("material", "Material Overwrite, Material, MatProp")),
        since=2,
    ),
    "materials": TableLayout(
        ("Material Properties 01 - General", "Material Properties - General", "Material Properties - Summary"),
        (_needed("material", "Material, Name"), _optional("type", "Type")),
        since=2,
    ),
    "concretes": TableLayout(
        (
            "Material Properties 03b - Concrete Data",
            "Material Properties - Concrete Data",
            "Material Properties - Concrete",
        ),
        (
            _needed("material", "Material, Name"),
            _optional("f_c", "Fc, Fck", STRESS),
            _optional("lightweight", "LtWtConc, Lightweight?"),
        ),
        since=2,
    ),
    "steels": TableLayout(
        ("Material Properties 03a - Steel Data", "Material Properties - Steel Data", "Material Properties - Steel"),
        (_needed("material", "Material, Name"),),
        since=2,
    ),
    "releases": TableLayout(
        (
            "Frame Release Assignments 1 - General",
            "Frame Assignments - Releases and Partial Fixity",
            "Frame Assignments - Releases",
        ),
        (
            _MEMBER,
            *(_optional(name, name) for name in _RELEASES),
            *(_optional(f"{name} Spring", f"{name} Spring") for name in _RELEASES),
            _optional("partial", "PartialFix"),
            *_FRAME_LABEL,
        ),
        since=2,
    ),
    "angles": TableLayout(
        ("Frame Local Axes Assignments 1 - Typical", "Frame Assignments - Local Axes"),
        (_MEMBER, _needed("angle", "Angle", ANGLE), _optional("advanced", "AdvanceAxes"), *_FRAME_LABEL),
    ),
    "advanced_axes": TableLayout(("Frame Local Axes Assignments 2 - Advanced",), (_MEMBER,)),
    "offsets": TableLayout(
        (
            "Frame Offset Along Length Assignments",
            "Frame Assignments - End Length Offsets",
            "Frame Assignments - Offsets",
        ),
        (
            _MEMBER,
            _optional("offset_i", "Offset I, Offset I-end, LengthI", LENGTH),
            _optional("offset_j", "Offset J, Offset J-end, LengthJ", LENGTH),
            *_INSERTION,
            *_FRAME_LABEL,
        ),
    ),
    "insertion": TableLayout(
        ("Frame Insertion Point Assignments", "Frame Assignments - Insertion Point"),
        (_MEMBER, *_INSERTION, *_FRAME_LABEL),
    ),
    "forces": TableLayout(
        (
            "Element Forces - Frames",
            "Element Forces - Beams",
            "Element Forces - Columns",
            "Element Forces - Braces",
            "Beam Forces",
            "Column Forces",
            "Brace Forces",
        ),
        (
            _MEMBER,
            *_CASE,
            _needed("station", "Station", LENGTH),
            *(_needed(name, name, FORCE) for name in ("P", "V2", "V3")),
            *(_needed(name, name, MOMENT) for name in ("M2", "M3")),
            _optional("element_station", "Elem Station, Element Station", LENGTH),
            *_PLACE_IN_STOREY,
        ),
    ),
    "displacements": TableLayout(
        ("Joint Displacements",),
        # ETABS lists the points of its mesh too, without a name.
        (
            _optional("node", "Unique Name, Joint"),
            *_CASE,
            _needed("ux", "Ux, U1", LENGTH),
            _needed("uy", "Uy, U2", LENGTH),
            *_JOINT_LABEL,
        ),
    ),
    "drifts": TableLayout(
        ("Story Drifts",),
        (
            _STOREY,
            *_CASE,
            _needed("direction", "Direction, Item"),
            _needed("drift", "Drift", RATIO),
            _optional("z", "Z", LENGTH),
        ),
        since=2,
    ),
    "mean_drifts": TableLayout(
        ("Diaphragm Max Over Avg Drifts", "Diaphragm Max/Avg Drifts"),
        (_STOREY, *_CASE, _needed("direction", "Item, Direction"), _needed("drift", "Avg Drift, Average Drift", RATIO)),
        since=2,
    ),
    "storey_forces": TableLayout(
        ("Story Forces",),
        (
            _STOREY,
            *_CASE,
            _optional("location", "Location"),
            _optional("weight", "P", FORCE),
            *(_needed(name, name, FORCE) for name in ("Vx", "Vy")),
        ),
        since=2,
    ),
    "joint_axes": TableLayout(
        ("Joint Local Axes Assignments 1 - Typical",),
        (_NODE, *(_optional(axis, f"Angle{axis}", ANGLE) for axis in "ABC"), _optional("advanced", "AdvanceAxes")),
    ),
    "areas": TableLayout(
        ("Connectivity - Area", "Objects and Elements - Areas", "Objects and Elements - Shells"),
        tuple(_optional(f"corner{k}", f"Joint {k}, Elm Jt{k}, ElemJt{k}") for k in (1, 2, 3)),
    ),
    "walls": TableLayout(("Wall Object Connectivity", "Wall Connectivity", "Pier Forces", "Pier Section Properties")),
    "floors": TableLayout(("Floor Object Connectivity", "Floor Connectivity")),
    "program": TableLayout(("Program Control",), (_optional("units", "CurrUnits"),)),
}
_KINDS = {fold(title): kind for kind, layout in LAYOUTS.items() for title in layout.titles}


def title_in(cell: object) -> str | None:
    """The name in a cell or line such as `TABLE:  Joint Coordinates`."""
    word, colon, name = str(cell).partition(":")
    return name.strip().strip('"') if colon and fold(word) == "table" else None


def kind_of(title: str) -> str | None:
    return _KINDS.get(fold(title))

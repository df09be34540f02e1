"""The tables that are read, under the titles and headers of SAP2000, ETABS 18 and later, and ETABS 17."""

from dataclasses import dataclass

from ec8post.reading.cells.units import ANGLE, AREA, FORCE, INERTIA, LENGTH, MOMENT, Dimension
from ec8post.util.text import fold


@dataclass(frozen=True)
class Field:
    name: str
    headers: tuple[str, ...]
    """The first that a table has is read."""
    dimension: Dimension | None
    """None for text."""
    required: bool


@dataclass(frozen=True)
class TableLayout:
    titles: tuple[str, ...]
    fields: tuple[Field, ...] = ()


def _needed(name: str, headers: str, dimension: Dimension | None = None) -> Field:
    return Field(name, tuple(headers.split(", ")), dimension, required=True)


def _optional(name: str, headers: str, dimension: Dimension | None = None) -> Field:
    return Field(name, tuple(headers.split(", ")), dimension, required=False)


_NODE = _needed("node", "Unique Name, Joint")
_MEMBER = _needed("member", "Unique Name, Frame")
_SECTION = _needed("section", "Name, SectionName")
_PLACE_IN_STOREY = (_optional("storey", "Story"), _optional("label", "Label, Beam, Column, Brace, Object Label"))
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
        ("Joint Restraint Assignments", "Joint Assignments - Restraints"), (_NODE, _needed("held", "UZ, U3"))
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
            *_PLACE_IN_STOREY,
        ),
    ),
    "summary": TableLayout(
        ("Frame Assignments - Summary",),
        (
            _MEMBER,
            _optional("section", "Analysis Section, AnalysisSect"),
            _optional("angle", "Axis Angle", ANGLE),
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
        ),
    ),
    "rectangles": TableLayout(
        ("Frame Section Property Definitions - Concrete Rectangular",),
        (_SECTION, _needed("h", "Depth, t3", LENGTH), _needed("b", "Width, t2", LENGTH)),
    ),
    "circles": TableLayout(
        ("Frame Section Property Definitions - Concrete Circle",),
        (_SECTION, _needed("diameter", "Diameter, t3", LENGTH)),
    ),
    "angles": TableLayout(
        ("Frame Local Axes Assignments 1 - Typical", "Frame Assignments - Local Axes"),
        (_MEMBER, _needed("angle", "Angle", ANGLE), _optional("advanced", "AdvanceAxes")),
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
        ),
    ),
    "insertion": TableLayout(
        ("Frame Insertion Point Assignments", "Frame Assignments - Insertion Point"),
        (_MEMBER, _optional("cardinal", "Cardinal Point, CardinalPt")),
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
        ),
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

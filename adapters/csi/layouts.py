"""The tables that are read, under the titles and headers of SAP2000, ETABS 18 and later, and ETABS 17."""

from dataclasses import dataclass

from ec8post.reading.cells.units import ANGLE, AREA, FORCE, INERTIA, LENGTH, MOMENT, RATIO, STRESS
from ec8post.util.text import fold

from .fields import (
    AREA_NAME,
    CASE,
    CORNERS,
    FRAME_LABEL,
    FRAME_LENGTH,
    INSERTION,
    JOINT_LABEL,
    MATERIAL,
    MEMBER,
    NODE,
    PLACE_IN_STOREY,
    RELEASES,
    SECTION,
    STOREY,
    XYZ,
    Field,
    needed,
    optional,
    panel_forces,
    panel_properties,
    read_since,
)


@dataclass(frozen=True)
class TableLayout:
    titles: tuple[str, ...]
    fields: tuple[Field, ...] = ()
    since: int = 1


def _labelled(kind: str, size: str, *ends: str) -> dict[str, TableLayout]:
    """The three tables of piers or of spandrels, by the ends of their names."""
    labels = (*AREA_NAME, optional("group", f"{kind} Name, {kind}"))
    return {
        "s": TableLayout((f"{kind} Section Properties",), panel_properties(kind, size, *ends), since=2),
        "_forces": TableLayout((f"{kind} Forces",), panel_forces(kind), since=2),
        "_labels": TableLayout((f"Area Assignments - {kind} Labels",), labels, since=2),
    }


LAYOUTS = {
    "points": TableLayout(
        ("Joint Coordinates", "Point Object Connectivity"),
        (
            NODE,
            *XYZ,
            optional("global_x", "Global X", LENGTH),
            optional("system", "CoordSys"),
            optional("system_type", "CoordType"),
            *JOINT_LABEL,
        ),
    ),
    "mesh_points": TableLayout(
        ("Objects and Elements - Joints",),
        (needed("node", "Element Name, Element Label, JointElem, Unique Name"), *XYZ),
    ),
    "frames": TableLayout(
        ("Connectivity - Frame", "Beam Object Connectivity", "Column Object Connectivity", "Brace Object Connectivity"),
        (
            MEMBER,
            needed("node_i", "UniquePtI, JointI"),
            needed("node_j", "UniquePtJ, JointJ"),
            optional("curved", "IsCurved, Curve Type"),
            *FRAME_LABEL,
            *FRAME_LENGTH,
        ),
    ),
    "elements": TableLayout(
        ("Objects and Elements - Frames",),
        (
            needed("element", "Element Name, Element Label, FrameElem, Unique Name"),
            needed("node_i", "Elm JtI, Joint I, ElemJtI"),
            needed("node_j", "Elm JtJ, Joint J, ElemJtJ"),
            optional("member", "Object Name, FrameObject, Unique Name"),
            optional("object_type", "Object Type"),
            *PLACE_IN_STOREY,
        ),
    ),
    "restraints": TableLayout(
        ("Joint Restraint Assignments", "Joint Assignments - Restraints"),
        (NODE, needed("held", "UZ, U3"), *JOINT_LABEL),
    ),
    "springs": TableLayout(
        ("Joint Spring Assignments 1 - Uncoupled", "Joint Assignments - Springs"),
        (NODE, optional("stiffness", "U3")),
    ),
    "assignments": TableLayout(
        ("Frame Section Assignments", "Frame Assignments - Section Properties", "Frame Assignments - Sections"),
        (
            MEMBER,
            needed("section", "Section Property, Analysis Section, AnalSect, SectProp, Section"),
            *read_since(2, optional("shape", "Shape, Section Type"), optional("material", "MatProp")),
            *PLACE_IN_STOREY,
        ),
    ),
    "summary": TableLayout(
        ("Frame Assignments - Summary",),
        (
            MEMBER,
            optional("section", "Analysis Section, AnalysisSect"),
            optional("angle", "Axis Angle", ANGLE),
            *read_since(2, optional("releases", "Releases")),
            *FRAME_LENGTH,
            *PLACE_IN_STOREY,
        ),
    ),
    "shapes": TableLayout(
        (
            "Frame Section Properties 01 - General",
            "Frame Section Property Definitions - Summary",
            "Frame Sections",
        ),
        (
            SECTION,
            optional("shape", "Shape"),
            optional("t3", "t3", LENGTH),
            optional("t2", "t2", LENGTH),
            optional("area", "Area", AREA),
            optional("I33", "I33", INERTIA),
            optional("I22", "I22", INERTIA),
            *read_since(2, optional("tf", "tf", LENGTH), optional("tw", "tw", LENGTH)),
            *MATERIAL,
        ),
    ),
    "rectangles": TableLayout(
        ("Frame Section Property Definitions - Concrete Rectangular",),
        (SECTION, needed("h", "Depth, t3", LENGTH), needed("b", "Width, t2", LENGTH), *MATERIAL),
    ),
    "circles": TableLayout(
        ("Frame Section Property Definitions - Concrete Circle",),
        (SECTION, needed("diameter", "Diameter, t3", LENGTH), *MATERIAL),
    ),
    "tees": TableLayout(
        ("Frame Section Property Definitions - Concrete Tee", "Frame Section Property Definitions - Concrete L"),
        (
            SECTION,
            optional("h", "Total Depth, Depth, t3", LENGTH),
            optional("b", "Web Thickness At Flange, Vertical Leg Thickness At Corner, Web Thickness, tw", LENGTH),
            optional("b_tip", "Web Thickness At Tip, Vertical Leg Thickness At Tip", LENGTH),
            optional("flange", "Flange Thickness, Horizontal Leg Thickness, tf", LENGTH),
            *MATERIAL,
        ),
        since=2,
    ),
    "overwrites": TableLayout(
        ("Frame Assignments - Material Overwrites",),
        (MEMBER, needed("material", "Material Overwrite, Material, MatProp")),
        since=2,
    ),
    "materials": TableLayout(
        ("Material Properties 01 - General", "Material Properties - General", "Material Properties - Summary"),
        (needed("material", "Material, Name"), optional("type", "Type")),
        since=2,
    ),
    "concretes": TableLayout(
        (
            "Material Properties 03b - Concrete Data",
            "Material Properties - Concrete Data",
            "Material Properties - Concrete",
        ),
        (
            needed("material", "Material, Name"),
            optional("f_c", "Fc, Fck", STRESS),
            optional("lightweight", "LtWtConc, Lightweight?"),
        ),
        since=2,
    ),
    "steels": TableLayout(
        ("Material Properties 03a - Steel Data", "Material Properties - Steel Data", "Material Properties - Steel"),
        (needed("material", "Material, Name"),),
        since=2,
    ),
    "releases": TableLayout(
        (
            "Frame Release Assignments 1 - General",
            "Frame Assignments - Releases and Partial Fixity",
            "Frame Assignments - Releases",
        ),
        (
            MEMBER,
            *(optional(name, name) for name in RELEASES),
            *(optional(f"{name} Spring", f"{name} Spring") for name in RELEASES),
            optional("partial", "PartialFix"),
            *FRAME_LABEL,
        ),
        since=2,
    ),
    "angles": TableLayout(
        ("Frame Local Axes Assignments 1 - Typical", "Frame Assignments - Local Axes"),
        (MEMBER, needed("angle", "Angle", ANGLE), optional("advanced", "AdvanceAxes"), *FRAME_LABEL),
    ),
    "advanced_axes": TableLayout(("Frame Local Axes Assignments 2 - Advanced",), (MEMBER,)),
    "offsets": TableLayout(
        (
            "Frame Offset Along Length Assignments",
            "Frame Assignments - End Length Offsets",
            "Frame Assignments - Offsets",
        ),
        (
            MEMBER,
            optional("offset_i", "Offset I, Offset I-end, LengthI", LENGTH),
            optional("offset_j", "Offset J, Offset J-end, LengthJ", LENGTH),
            *INSERTION,
            *FRAME_LABEL,
        ),
    ),
    "insertion": TableLayout(
        ("Frame Insertion Point Assignments", "Frame Assignments - Insertion Point"),
        (MEMBER, *INSERTION, *FRAME_LABEL),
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
            MEMBER,
            *CASE,
            needed("station", "Station", LENGTH),
            *(needed(name, name, FORCE) for name in ("P", "V2", "V3")),
            *(needed(name, name, MOMENT) for name in ("M2", "M3")),
            optional("element_station", "Elem Station, Element Station", LENGTH),
            *PLACE_IN_STOREY,
        ),
    ),
    "displacements": TableLayout(
        ("Joint Displacements",),
        # ETABS lists the points of its mesh too, without a name.
        (
            optional("node", "Unique Name, Joint"),
            *CASE,
            needed("ux", "Ux, U1", LENGTH),
            needed("uy", "Uy, U2", LENGTH),
            *JOINT_LABEL,
        ),
    ),
    "drifts": TableLayout(
        ("Story Drifts",),
        (
            STOREY,
            *CASE,
            optional("direction", "Direction, Item"),
            optional("drift", "Drift, Max Drift", RATIO),
            optional("z", "Z", LENGTH),
        ),
        since=2,
    ),
    "mean_drifts": TableLayout(
        ("Diaphragm Max Over Avg Drifts", "Diaphragm Max/Avg Drifts"),
        (STOREY, *CASE, optional("direction", "Item, Direction"), optional("drift", "Avg Drift, Average Drift", RATIO)),
        since=2,
    ),
    "storey_heights": TableLayout(
        ("Story Definitions",),
        (needed("storey", "Name, Story"), optional("height", "Height", LENGTH), optional("tower", "Tower")),
        since=2,
    ),
    "storey_forces": TableLayout(
        ("Story Forces",),
        (
            STOREY,
            *CASE,
            optional("location", "Location"),
            optional("weight", "P", FORCE),
            *(optional(name, name, FORCE) for name in ("Vx", "Vy")),
        ),
        since=2,
    ),
    "joint_axes": TableLayout(
        ("Joint Local Axes Assignments 1 - Typical",),
        (NODE, *(optional(axis, f"Angle{axis}", ANGLE) for axis in "ABC"), optional("advanced", "AdvanceAxes")),
    ),
    "areas": TableLayout(
        ("Connectivity - Area", "Objects and Elements - Areas", "Objects and Elements - Shells"),
        (*AREA_NAME, *CORNERS),
    ),
    "walls": TableLayout(("Wall Object Connectivity", "Wall Connectivity"), (*AREA_NAME, *CORNERS)),
    "openings": TableLayout(("Null Area Object Connectivity",), CORNERS, since=2),
    "area_sections": TableLayout(
        ("Area Assignments - Section Properties", "Shell Assignments - Sections"),
        (optional("area", "Unique Name"), optional("section", "Section Property, Section")),
        since=2,
    ),
    "wall_sections": TableLayout(
        ("Wall Property Definitions - Specified",),
        (optional("section", "Name"), optional("thickness", "Wall Thickness", LENGTH)),
        since=2,
    ),
    **{
        f"{kind.lower()}{suffix}": layout
        for kind, *sizes in (("Pier", "Width", "Bottom", "Top"), ("Spandrel", "Depth", "Left", "Right"))
        for suffix, layout in _labelled(kind, *sizes).items()
    },
    "floors": TableLayout(("Floor Object Connectivity", "Floor Connectivity")),
    "program": TableLayout(("Program Control",), (optional("units", "CurrUnits"),)),
}
_KINDS = {fold(title): kind for kind, layout in LAYOUTS.items() for title in layout.titles}


def title_in(cell: object) -> str | None:
    """The name in a cell or line such as `TABLE:  Joint Coordinates`."""
    word, colon, name = str(cell).partition(":")
    return name.strip().strip('"') if colon and fold(word) == "table" else None


def kind_of(title: str) -> str | None:
    return _KINDS.get(fold(title))

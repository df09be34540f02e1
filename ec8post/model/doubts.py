"""Doubts about the analysis. Each makes the verdict incomplete, until the engineer accepts it by name.

An alert is a sentence, and is stored as one, so it names its doubt in a mark at its end.
"""

import re
from enum import StrEnum


class Doubt(StrEnum):
    SWAY_SENSES = "sway_senses"
    DIRECTION = "direction"
    GRAVITY = "gravity"
    MEMBER_LOADS = "member_loads"
    MASSES = "masses"
    MODAL_MASS = "modal_mass"
    METHOD = "method"
    TORSION = "torsion"
    LOAD_FACTOR = "load_factor"
    PERIOD = "period"
    EQUILIBRIUM = "equilibrium"
    WALL_SHARE = "wall_share"
    ELEMENTS = "elements"
    GEOMETRY = "geometry"
    SECTIONS = "sections"
    RELEASES = "releases"
    MATERIALS = "materials"
    SCHEDULE = "schedule"
    SOURCE = "source"

    def alert(self, text: str) -> str:
        return f"{text} [analysis.{self}]"


TITLES = {
    Doubt.SWAY_SENSES: "Both senses of each direction",
    Doubt.DIRECTION: "Direction of the seismic action",
    Doubt.GRAVITY: "The gravity case",
    Doubt.MEMBER_LOADS: "Loads on the members",
    Doubt.MASSES: "Masses against the gravity load",
    Doubt.MODAL_MASS: "Mass of the modes analysed",
    Doubt.METHOD: "Method of analysis",
    Doubt.TORSION: "Accidental torsion",
    Doubt.LOAD_FACTOR: "Load factor of a case",
    Doubt.PERIOD: "Period against the displacements",
    Doubt.EQUILIBRIUM: "Equilibrium of the joints",
    Doubt.WALL_SHARE: "The walls' share of the shear",
    Doubt.ELEMENTS: "Elements that are not checked",
    Doubt.GEOMETRY: "Geometry that could not be applied",
    Doubt.SECTIONS: "Sections of the analysis model",
    Doubt.RELEASES: "End releases",
    Doubt.MATERIALS: "Materials of the analysis model",
    Doubt.SCHEDULE: "How the schedule was read",
    Doubt.SOURCE: "Other gaps in the source",
}
_MARK = re.compile(rf" \[analysis\.({'|'.join(Doubt)})\]$")
_UNMARKED = {
    Doubt.SWAY_SENSES: r"No combination pushes the frame",
    Doubt.DIRECTION: r"but pushes across it",
    Doubt.GRAVITY: r"next to no weight|than its own weight would|No case is gravity alone|not a lateral load alone",
    Doubt.MEMBER_LOADS: r"The beams carry only|did not apply as written|not uniform",
    Doubt.MASSES: r"masses weigh",
    Doubt.MODAL_MASS: r"The modes analysed hold only",
    Doubt.METHOD: r"lateral force method is not allowed|\[spectrum\] was not used",
    Doubt.TORSION: r"Accidental torsion was not applied",
    Doubt.LOAD_FACTOR: r"recorded at a load factor",
    Doubt.EQUILIBRIUM: r"balance",
    Doubt.ELEMENTS: r"elements other than members|The export has no",
    Doubt.GEOMETRY: r"Curved frames|as if upright|as if they were not joined",
    Doubt.SECTIONS: r"lying on their side|turned by 90|changes the sections",
}
"""Files of format 1 may hold alerts without a mark, in these words."""


def read_alert(alert: str) -> tuple[Doubt, str]:
    """Its doubt, and its sentence alone. An alert of an unknown kind is a doubt too."""
    if mark := _MARK.search(alert):
        return Doubt(mark[1]), alert[: mark.start()]
    return next((doubt for doubt, words in _UNMARKED.items() if re.search(words, alert)), Doubt.SOURCE), alert

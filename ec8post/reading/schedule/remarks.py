"""What the report says of how a schedule's cells were read."""

import re
from collections.abc import Mapping

from ec8post.model.doubts import Doubt
from ec8post.model.grades import names_no_class
from ec8post.model.schedule import AnySection, Bars, BeamSection, Concrete, Hoops, Steel
from ec8post.reading.cells.marks import DIAMETER_SIGN, PLAIN_BAR
from ec8post.reading.faults import Faults
from ec8post.util.text import first_few, latin_cell, names, quoted

Reading = Bars | Hoops | Concrete | Steel
_LEAST_LEG_PITCH = 45.0
"""mm. Legs that would be closer are more likely a count of hoops along the beam, as in 12H8-200."""


def remark_on_cells(
    file: str,
    sections: Mapping[str, AnySection],
    readings: Mapping[str, Mapping[str, Reading]],
    faults: Faults,
) -> None:
    """`readings` has, for each section, the text of its cells and what each was read as."""
    unusual: dict[str, str] = {}
    plain_bars: dict[str, None] = {}
    for key, section in sections.items():
        for text, reading in readings[key].items():
            meaning = str(reading) if isinstance(reading, Bars | Hoops) else reading.name
            if _numbers_and_words(text) != _numbers_and_words(meaning) and meaning != "0":
                unusual[text] = f"{quoted(text)} as {meaning}"
            if isinstance(reading, Bars | Hoops) and re.search(PLAIN_BAR, latin_cell(text)):
                steel = section.hoop_steel if isinstance(reading, Hoops) else section.steel
                plain_bars[f"{quoted(text)} as {steel.name}"] = None
    if unusual:
        faults.notes.append(f"{file}: read {first_few(list(unusual.values()), shown=30)}.")
    if plain_bars:
        faults.warnings.append(
            f"{file}: R may mean plain bars of mild steel, which are far weaker. "
            f"These were checked as ribbed bars: {first_few(list(plain_bars))}."
        )
    if unclassed := sorted({own.steel.name for own in sections.values() if names_no_class(own.steel)}):
        text = f"Steel {', '.join(unclassed)} names no ductility class, and was taken as class B."
        faults.alerts.append(Doubt.MATERIALS.alert(f"{text} Write its class, as in B500B or B500C."))
    if crowded := [key for key, own in sections.items() if isinstance(own, BeamSection) and _has_crowded_legs(own)]:
        text = f"{file}: the number in front of the hoops of {names(crowded)} was read as their legs."
        faults.alerts.append(Doubt.SCHEDULE.alert(f"{text} If it counts the hoops along the beam, leave it out."))


def _numbers_and_words(text: str) -> list[str]:
    """What a cell says, whichever diameter sign it has and in whatever order."""
    return sorted(re.findall(r"[0-9.]+|[^\W0-9]+", re.sub(DIAMETER_SIGN, " ", latin_cell(text))))


def _has_crowded_legs(beam: BeamSection) -> bool:
    legs = max(beam.hoops_end.legs, beam.hoops_mid.legs)
    return legs > 4 and (beam.b - 2 * beam.cover) / (legs - 1) < _LEAST_LEG_PITCH

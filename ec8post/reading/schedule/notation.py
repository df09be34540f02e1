"""Bars and hoops, as a schedule writes them."""

import re
from typing import Literal, NamedTuple

from ec8post.model.problems import unreadable
from ec8post.model.schedule import Bars, Hoops
from ec8post.reading.cells.marks import DIAMETER_SIGN
from ec8post.reading.cells.units import length_factor
from ec8post.util.text import latin_cell

BAR_DIAMETERS = (4.0, 60.0)
HOOP_DIAMETERS = (3.0, 32.0)
HOOP_SPACINGS = (25.0, 1000.0)
MAX_BARS = 200
NO_BARS = ("0", "-", "–", "—", "none")

_DIAMETER = r"(?P<diameter>[0-9]{1,4}(?:[.,][0-9]{1,2})?)(?: ?mm)?"
_COUNT = r"(?P<count>[0-9]{1,3}) ?(?:(?:nos?|nr|pcs)\.? |nos?\.)? ?[-x×]? ?"
_GROUPS = (
    re.compile(rf"{_COUNT}{DIAMETER_SIGN} ?{_DIAMETER}"),
    re.compile(rf"{_COUNT}(?<![0-9]){_DIAMETER} ?(?:[øφ⌀∅ф]|dia\.?)"),
)
# A comma parts two groups only before a count and a sign: 2d12,5 is a bar of 12.5 mm.
_BETWEEN_GROUPS = re.compile(rf"[+&;]| and |, |,(?=[0-9]+ ?{DIAMETER_SIGN})")
_FACES = {"top": "top|sup|oben|haut", "bottom": "bottom|bot|btm|inf|unten|bas"}
_FACE = re.compile(rf" ?\(?(?:(?P<top>{_FACES['top']})|(?P<bottom>{_FACES['bottom']}))\.?\)?$")

_HOOP_WORD = r"(?:links?|stirrups?|hoops?|ties?|staffe|st|estr?|etr|cadres?|cad|bügel|bü|bg|uz|συνδ|σ|[ec])[.:]? ?"
_LEGS = r"(?P<legs>[0-9]{1,2}) ?-? ?(?:legs?|legged|l|br|bracci|brins|ram[ao]s)\.?"
_LEGS_FIRST, _LEGS_LAST = re.compile(rf"^{_LEGS}[ ,-]*"), re.compile(rf"(?:[ ,]+|[ ,]*\(){_LEGS}\)?$")
_HOOPS = re.compile(
    rf"(?:{_HOOP_WORD})?(?:(?P<legs>[0-9]{{1,2}}) ?{DIAMETER_SIGN}|{DIAMETER_SIGN})? ?{_DIAMETER}(?: ?{_HOOP_WORD})?"
    r" ?(?://?|@|[-–]|c/c|c/|[es] ?=|(?:at|a|esp|passo|cada)\.?) ?"
    r"(?P<spacing>[0-9]{1,4}(?:[.,][0-9]{1,2})?|0?[.,][0-9]{1,3})(?: ?(?P<unit>mm|cm|m))?"
    r"(?: ?(?:c/c|c-c|cc|crs|ctrs|centres|centers|o\.?c)\.?)?"
)


class WrittenHoops(NamedTuple):
    """A cell's numbers. `unit` is that of the spacing, if the cell names one."""

    legs: int
    diameter: float
    spacing: float
    unit: str | None


def _number(text: str) -> float:
    return float(text.replace(",", "."))


def _unbracketed(text: str) -> str:
    text = text.strip()
    return text[1:-1].strip() if re.fullmatch(r"\([^()]*\)", text) else text


def parse_bars(text: str, face: Literal["top", "bottom"] | None = None) -> Bars:
    """`3d20+2d16`, with a second layer after `|`. `0` or `-` is no bars. A cell may name its own `face`."""
    plain = _unbracketed(latin_cell(text))
    if plain in NO_BARS:
        return Bars(())
    if named := _FACE.search(plain):
        if face and named.lastgroup != face:
            raise unreadable(f"These are not {face} bars", text, "Move them to the column of their face")
        plain = _unbracketed(plain[: named.start()])
    layers = []
    for layer in plain.split("|"):
        diameters: list[float] = []
        for group in _BETWEEN_GROUPS.split(layer):
            match = next(filter(None, (form.fullmatch(group.strip()) for form in _GROUPS)), None)
            if not match:
                raise unreadable("Cannot read the bars", text, "Write them like 3d20+2d16, with a second layer after |")
            count, diameter = int(match["count"]), _number(match["diameter"])
            if not BAR_DIAMETERS[0] <= diameter <= BAR_DIAMETERS[1]:
                raise unreadable("Not a bar diameter", text, "Give it in mm, from {:g} to {:g}".format(*BAR_DIAMETERS))
            diameters += [diameter] * count
            if count == 0 or len(diameters) > MAX_BARS:
                raise unreadable("Not a number of bars", text, f"A layer has 1 to {MAX_BARS}; write 0 alone for none")
        layers.append(tuple(sorted(diameters, reverse=True)))
    return Bars(tuple(layers))


def written_hoops(text: str) -> WrittenHoops | None:
    """None if the cell is not hoops, or gives two numbers of legs."""
    plain, legs = _unbracketed(latin_cell(text)), set()
    for form in (_LEGS_FIRST, _LEGS_LAST):
        if stated := form.search(plain):
            legs.add(int(stated["legs"]))
            plain = form.sub("", plain)
    match = _HOOPS.fullmatch(plain)
    if match and match["legs"]:
        legs.add(int(match["legs"]))
    if not match or len(legs) > 1:
        return None
    return WrittenHoops(min(legs, default=2), _number(match["diameter"]), _number(match["spacing"]), match["unit"])


def parse_hoops(text: str, unit: str | None = None) -> Hoops:
    """`d8/100` or `Ø8@100`, with two legs unless it says `4d8/100`.

    A spacing that names no unit is in `unit`. Without that, it is in m if it is below 1, and otherwise in mm.
    """
    written = written_hoops(text)
    if not written:
        raise unreadable("Cannot read the hoops", text, "Write them like d8/100, or 4d8/100 for four legs")
    unit = written.unit or unit or ("m" if written.spacing < 1 else "mm")
    spacing = round(written.spacing * length_factor(unit), 9)
    if not HOOP_DIAMETERS[0] <= written.diameter <= HOOP_DIAMETERS[1]:
        raise unreadable("Not a hoop diameter", text, "Give it in mm, from {:g} to {:g}".format(*HOOP_DIAMETERS))
    if not max(HOOP_SPACINGS[0], written.diameter) < spacing <= HOOP_SPACINGS[1]:
        mend = "It must be above {:g} mm and up to {:g} mm".format(*HOOP_SPACINGS)
        if not written.unit and unit == "mm":
            mend += ". If it is not in mm, give its unit, as in d8/10cm, or spacing_unit under [model]"
        elif not written.unit:
            mend += f". If it is written in mm, not {unit}, say so, as in d8/100mm"
        raise unreadable("Not a hoop spacing", text, mend)
    if written.legs < 2:
        raise unreadable("Too few legs", text, "The number in front counts legs, not hoops: a closed hoop has two")
    return Hoops(written.diameter, spacing, written.legs)

"""Bars and hoops, as a schedule writes them."""

import re

from ec8post.model.problems import unreadable
from ec8post.model.schedule import Bars, Hoops
from ec8post.util.text import plain_cell

BAR_DIAMETERS = (4.0, 60.0)
HOOP_DIAMETERS = (3.0, 32.0)
HOOP_SPACINGS = (25.0, 1000.0)
MAX_BARS = 200

DIAMETER_SIGN = r"(?:[dthyrnfoøφ⌀∅ф]|fi|phi|ha|[x×](?:[døφ⌀∅ф]))"
_NUMBER = r"([0-9]{1,4}(?:[.,][0-9]{1,2})?)"
_GROUP = re.compile(rf"([0-9]{{1,3}}) ?-? ?{DIAMETER_SIGN} ?{_NUMBER}(?: ?mm)?")
_HOOPS = re.compile(
    rf"(?:([0-9]{{1,2}}) ?{DIAMETER_SIGN}|{DIAMETER_SIGN})? ?{_NUMBER} ?(?://?|@|-) ?{_NUMBER}(?: ?mm)?"
)
NO_BARS = ("0", "-", "–", "—", "none")


def _number(text: str) -> float:
    return float(text.replace(",", "."))


def parse_bars(text: str) -> Bars:
    """`3d20+2d16`, with a second layer after `|`. `0` or `-` is no bars."""
    plain = plain_cell(text)
    if plain in NO_BARS:
        return Bars(())
    layers = []
    for layer in plain.split("|"):
        diameters: list[float] = []
        for group in layer.split("+"):
            match = _GROUP.fullmatch(group.strip())
            if not match:
                raise unreadable("Cannot read the bars", text, "Write them like 3d20+2d16, with a second layer after |")
            count, diameter = int(match[1]), _number(match[2])
            if not BAR_DIAMETERS[0] <= diameter <= BAR_DIAMETERS[1]:
                raise unreadable("Not a bar diameter", text, "Give it in mm, from {:g} to {:g}".format(*BAR_DIAMETERS))
            diameters += [diameter] * count
            if count == 0 or len(diameters) > MAX_BARS:
                raise unreadable("Not a number of bars", text, f"A layer has 1 to {MAX_BARS}; write 0 alone for none")
        layers.append(tuple(sorted(diameters, reverse=True)))
    return Bars(tuple(layers))


def parse_hoops(text: str) -> Hoops:
    """`d8/100` or `Ø8@100`, with two legs unless it says `4d8/100`."""
    match = _HOOPS.fullmatch(plain_cell(text))
    if not match:
        raise unreadable("Cannot read the hoops", text, "Write them like d8/100, or 4d8/100 for four legs")
    legs, diameter, spacing = int(match[1] or 2), _number(match[2]), _number(match[3])
    if not HOOP_DIAMETERS[0] <= diameter <= HOOP_DIAMETERS[1]:
        raise unreadable("Not a hoop diameter", text, "Give it in mm, from {:g} to {:g}".format(*HOOP_DIAMETERS))
    if not max(HOOP_SPACINGS[0], diameter) < spacing <= HOOP_SPACINGS[1]:
        raise unreadable("Not a hoop spacing", text, "Give it in mm, above {:g} and up to {:g}".format(*HOOP_SPACINGS))
    if legs < 2:
        raise unreadable("Too few legs", text, "The number in front counts legs, not hoops: a closed hoop has two")
    return Hoops(diameter, spacing, legs)

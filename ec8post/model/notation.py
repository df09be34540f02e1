"""Bars, hoops and material grades, as a schedule writes them."""

import re
import unicodedata
from typing import Literal, cast

from ec8post.model.problems import InputError, Problem
from ec8post.model.schedule import Bars, Concrete, Hoops, Steel
from ec8post.model.text import quoted, tidy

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
_CUBE_STRENGTHS = {12: 15, 16: 20, 20: 25, 25: 30, 28: 35, 30: 37, 32: 40, 35: 45, 40: 50, 45: 55, 50: 60, 55: 67}
_CUBE_STRENGTHS |= {60: 75, 70: 85, 80: 95, 90: 105}
NO_BARS = ("0", "-", "–", "—", "none")


def _plain(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", tidy(text)).casefold().split())


def _number(text: str) -> float:
    return float(text.replace(",", "."))


def _refuse(message: str, text: str, mend: str) -> InputError:
    return InputError(Problem(f"{message}: {quoted(text)}", mend=mend))


def parse_bars(text: str) -> Bars:
    """`3d20+2d16`, with a second layer after `|`. `0` or `-` is no bars."""
    plain = _plain(text)
    if plain in NO_BARS:
        return Bars(())
    layers = []
    for layer in plain.split("|"):
        diameters: list[float] = []
        for group in layer.split("+"):
            match = _GROUP.fullmatch(group.strip())
            if not match:
                raise _refuse("Cannot read the bars", text, "Write them like 3d20+2d16, with a second layer after |")
            count, diameter = int(match[1]), _number(match[2])
            if not BAR_DIAMETERS[0] <= diameter <= BAR_DIAMETERS[1]:
                raise _refuse("Not a bar diameter", text, "Give it in mm, from {:g} to {:g}".format(*BAR_DIAMETERS))
            diameters += [diameter] * count
            if count == 0 or len(diameters) > MAX_BARS:
                raise _refuse("Not a number of bars", text, f"A layer has 1 to {MAX_BARS}; write 0 alone for none")
        layers.append(tuple(sorted(diameters, reverse=True)))
    return Bars(tuple(layers))


def parse_hoops(text: str) -> Hoops:
    """`d8/100` or `Ø8@100`, with two legs unless it says `4d8/100`."""
    match = _HOOPS.fullmatch(_plain(text))
    if not match:
        raise _refuse("Cannot read the hoops", text, "Write them like d8/100, or 4d8/100 for four legs")
    legs, diameter, spacing = int(match[1] or 2), _number(match[2]), _number(match[3])
    if not HOOP_DIAMETERS[0] <= diameter <= HOOP_DIAMETERS[1]:
        raise _refuse("Not a hoop diameter", text, "Give it in mm, from {:g} to {:g}".format(*HOOP_DIAMETERS))
    if not max(HOOP_SPACINGS[0], diameter) < spacing <= HOOP_SPACINGS[1]:
        raise _refuse("Not a hoop spacing", text, "Give it in mm, above {:g} and up to {:g}".format(*HOOP_SPACINGS))
    if legs < 2:
        raise _refuse("Too few legs", text, "The number in front counts legs, not hoops: a closed hoop has two")
    return Hoops(diameter, spacing, legs)


def parse_concrete(text: str) -> Concrete:
    """`C30/37` or `C30`."""
    match = re.fullmatch(r"c? ?([0-9]{2})(?: ?[/\-] ?([0-9]{2,3}))?", _plain(text))
    if not match or not 12 <= int(match[1]) <= 90:
        raise _refuse("Unknown concrete class", text, "Write it like C30/37, from C12/15 to C90/105")
    f_ck = int(match[1])
    cube = _CUBE_STRENGTHS.get(f_ck)
    name = f"C{f_ck}/{cube}" if cube else f"C{f_ck}"
    if match[2] and int(match[2]) != cube:
        raise _refuse("Unknown concrete class", text, f"Did you mean {name}?")
    return Concrete(name, float(f_ck))


def parse_steel(text: str) -> Steel:
    """`B500C`: the yield strength and the ductility class."""
    match = re.fullmatch(r"[bs]? ?([0-9]{3}) ?-?([abc])", _plain(text))
    if not match or not 400 <= int(match[1]) <= 600:
        mend = "Write it like B500C: f_yk from 400 to 600, then the ductility class A, B or C"
        raise _refuse("Unknown steel grade", text, mend)
    ductility = cast(Literal["A", "B", "C"], match[2].upper())
    return Steel(f"B{match[1]}{ductility}", float(match[1]), ductility)

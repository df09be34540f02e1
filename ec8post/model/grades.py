"""Grades of concrete and steel, by their names."""

import re
from typing import Literal

from ec8post.model.problems import unreadable
from ec8post.model.schedule import Concrete, Steel
from ec8post.util.text import latin_cell

CUBE_STRENGTHS = {12: 15, 16: 20, 20: 25, 25: 30, 28: 35, 30: 37, 32: 40, 35: 45, 40: 50, 45: 55, 50: 60, 55: 67}
CUBE_STRENGTHS |= {60: 75, 70: 85, 80: 95, 90: 105}
STRENGTHS = (12, 90)
"""The least and the greatest f_ck, in MPa."""

# The letters round the strength, which _ stands for. After the European names come Portugal's and Spain's.
_DUCTILITIES: dict[Literal["A", "B", "C"], str] = {
    "A": r"(|b|s|bst)_a|b_na|a_e[rl]|b_t",
    "B": r"(|b|s|bst)_b|b_nb|a_nr|b_s",
    "C": r"(|b|s|bst)_c|b_nc|a_nrsd|b_sd",
}
_UNCLASSED = r"(s|bst)_s?|a_c"
"""The last letter of S500s and of A500C says that the steel can be welded."""


def parse_concrete(text: str) -> Concrete:
    """`C30/37` or `C30`."""
    match = re.fullmatch(r"c? ?([0-9]{2})(?: ?[/\-] ?([0-9]{2,3}))?", latin_cell(text))
    if not match or not STRENGTHS[0] <= int(match[1]) <= STRENGTHS[1]:
        raise unreadable("Unknown concrete class", text, "Write it like C30/37, from C12/15 to C90/105")
    f_ck = int(match[1])
    cube = CUBE_STRENGTHS.get(f_ck)
    name = f"C{f_ck}/{cube}" if cube else f"C{f_ck}"
    if match[2] and int(match[2]) != cube:
        raise unreadable("Unknown concrete class", text, f"Did you mean {name}?")
    return Concrete(name, float(f_ck))


def concrete_of(f_ck: float) -> Concrete:
    """Of a cylinder strength in MPa, which need not be that of a class."""
    f_ck = round(f_ck, 1)
    return parse_concrete(f"C{f_ck:.0f}") if f_ck.is_integer() else Concrete(f"C{f_ck:g}", f_ck)


def parse_steel(text: str) -> Steel:
    """`B500C`: the yield strength and the ductility class. A grade that names no class is taken as B."""
    match = re.fullmatch(r"([a-z]{0,3})([0-9]{3})([a-z]*)", re.sub(r"[ \-]", "", latin_cell(text)))
    if match and 400 <= int(match[2]) <= 600:
        letters, f_yk = f"{match[1]}_{match[3]}", int(match[2])
        for ductility, forms in _DUCTILITIES.items():
            if re.fullmatch(forms, letters):
                return Steel(f"B{f_yk}{ductility}", float(f_yk), ductility)
        if re.fullmatch(_UNCLASSED, letters):
            return Steel(f"S{f_yk}", float(f_yk), "B")
    mend = "Write it like B500C: f_yk from 400 to 600, then the ductility class A, B or C"
    raise unreadable("Unknown steel grade", text, mend)


def names_no_class(steel: Steel) -> bool:
    return not steel.name.endswith(steel.ductility)

"""Grades of concrete and steel, by their names."""

import re
from typing import Literal, cast

from ec8post.model.problems import unreadable
from ec8post.model.schedule import Concrete, Steel
from ec8post.util.text import plain_cell

CUBE_STRENGTHS = {12: 15, 16: 20, 20: 25, 25: 30, 28: 35, 30: 37, 32: 40, 35: 45, 40: 50, 45: 55, 50: 60, 55: 67}
CUBE_STRENGTHS |= {60: 75, 70: 85, 80: 95, 90: 105}


def parse_concrete(text: str) -> Concrete:
    """`C30/37` or `C30`."""
    match = re.fullmatch(r"c? ?([0-9]{2})(?: ?[/\-] ?([0-9]{2,3}))?", plain_cell(text))
    if not match or not 12 <= int(match[1]) <= 90:
        raise unreadable("Unknown concrete class", text, "Write it like C30/37, from C12/15 to C90/105")
    f_ck = int(match[1])
    cube = CUBE_STRENGTHS.get(f_ck)
    name = f"C{f_ck}/{cube}" if cube else f"C{f_ck}"
    if match[2] and int(match[2]) != cube:
        raise unreadable("Unknown concrete class", text, f"Did you mean {name}?")
    return Concrete(name, float(f_ck))


def parse_steel(text: str) -> Steel:
    """`B500C`: the yield strength and the ductility class."""
    match = re.fullmatch(r"[bs]? ?([0-9]{3}) ?-?([abc])", plain_cell(text))
    if not match or not 400 <= int(match[1]) <= 600:
        mend = "Write it like B500C: f_yk from 400 to 600, then the ductility class A, B or C"
        raise unreadable("Unknown steel grade", text, mend)
    ductility = cast(Literal["A", "B", "C"], match[2].upper())
    return Steel(f"B{match[1]}{ductility}", float(match[1]), ductility)

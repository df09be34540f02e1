"""Units as people and programs write them, and their size in N and mm."""

import math
import re
import unicodedata
from typing import NamedTuple

from ec8post.model.problems import InputError, Problem
from ec8post.util.text import quoted


class Dimension(NamedTuple):
    force: int = 0
    length: int = 0
    angle: int = 0
    time: int = 0


class Unit(NamedTuple):
    factor: float
    """One of this unit in N, mm, degrees and seconds."""
    dimension: Dimension


RATIO = Dimension()
LENGTH = Dimension(length=1)
AREA = Dimension(length=2)
INERTIA = Dimension(length=4)
FORCE = Dimension(force=1)
MOMENT = Dimension(force=1, length=1)
STRESS = Dimension(force=1, length=-2)
ANGLE = Dimension(angle=1)
TIME = Dimension(time=1)

_KGF = 9.80665
_LBF = 4.4482216152605
_SPELLINGS = {
    "mm millimetre millimeter millimetres millimeters": Unit(1.0, LENGTH),
    "cm centimetre centimeter centimetres centimeters": Unit(10.0, LENGTH),
    "dm": Unit(100.0, LENGTH),
    "m metre meter metres meters": Unit(1000.0, LENGTH),
    "in inch inches": Unit(25.4, LENGTH),
    "ft foot feet": Unit(304.8, LENGTH),
    "n newton newtons": Unit(1.0, FORCE),
    "dan": Unit(10.0, FORCE),
    "kn kilonewton kilonewtons": Unit(1e3, FORCE),
    "mn meganewton meganewtons": Unit(1e6, FORCE),
    "kgf kg kp": Unit(_KGF, FORCE),
    "tonf tf t tonnef tonne tonnes": Unit(1000 * _KGF, FORCE),
    "lbf lb lbs": Unit(_LBF, FORCE),
    "kip kips kipf": Unit(1000 * _LBF, FORCE),
    "pa": Unit(1e-6, STRESS),
    "kpa": Unit(1e-3, STRESS),
    "mpa": Unit(1.0, STRESS),
    "gpa": Unit(1e3, STRESS),
    "psi": Unit(_LBF / 25.4**2, STRESS),
    "ksi": Unit(1000 * _LBF / 25.4**2, STRESS),
    "deg degree degrees °": Unit(1.0, ANGLE),
    "rad radian radians": Unit(180 / math.pi, ANGLE),
    "s sec second seconds": Unit(1.0, TIME),
    "%": Unit(0.01, RATIO),
}
_UNITS = {name: unit for names, unit in _SPELLINGS.items() for name in names.split()}
_EXAMPLES = {
    LENGTH: "a length (mm, cm, m, in, ft)",
    AREA: "an area (mm2, cm2, m2)",
    INERTIA: "a second moment of area (mm4, cm4, m4)",
    FORCE: "a force (N, daN, kN, MN, kgf, tonf, lbf, kip)",
    MOMENT: "a moment (Nmm, kNm, tonf-m, kip-in)",
    STRESS: "a stress (MPa, kN/m2, ksi)",
    ANGLE: "an angle (deg, rad)",
    TIME: "a time (s)",
    RATIO: "a plain number (-, %)",
}
NO_UNIT = frozenset({"", "-", "–", "—", "text", "unitless", "none", "yes/no", "no.", "nr", "pcs", "n/a"})
"""What stands in a row of units over a column that has none."""


def find_unit(name: str) -> Unit | None:
    """A simple or compound unit in any letter case: `m`, `kNm`, `KN-m`, `kip·in`, `cm²`, `mm^2/m`. Otherwise None."""
    text = unicodedata.normalize("NFKC", name).casefold().strip()
    if text in NO_UNIT:
        return Unit(1.0, RATIO)
    if len(text) > 40 or text.count("/") > 1:
        return None
    factor, powers = 1.0, [0, 0, 0, 0]
    for sign, side in zip((1, -1), text.replace("**", "").replace("^", "").split("/"), strict=False):
        for word in re.split(r"[\s\-*·⋅.×_]+", side.strip()):
            match = re.fullmatch(r"(\D+)([1-6]?)", word)
            parts = _split_word(match[1]) if match else []
            if not match or not parts:
                return None
            for part in parts:
                power = sign * (int(match[2] or 1) if part is parts[-1] else 1)
                factor *= part.factor**power
                powers = [total + power * own for total, own in zip(powers, part.dimension, strict=True)]
    return Unit(factor, Dimension(*powers))


def _split_word(word: str) -> list[Unit]:
    """One unit, or a force and a length run together."""
    if word in _UNITS:
        return [_UNITS[word]]
    for cut in range(1, len(word)):
        force, length = _UNITS.get(word[:cut]), _UNITS.get(word[cut:])
        if force and length and force.dimension == FORCE and length.dimension == LENGTH:
            return [force, length]
    return []


def unit_factor(name: str, dimension: Dimension) -> float:
    """The size of a unit that must have this dimension, in N, mm, degrees and seconds."""
    unit = find_unit(name)
    if unit is None or unit.dimension != dimension:
        message = f"Unknown unit {quoted(name)}" if unit is None else f"{quoted(name)} is the wrong kind of unit"
        raise InputError(Problem(message, mend=f"Give {_EXAMPLES.get(dimension, 'another')}"))
    return unit.factor


def length_factor(name: str) -> float:
    """Millimetres in one of this unit."""
    return unit_factor(name, LENGTH)


def force_factor(name: str) -> float:
    """Newtons in one of this unit."""
    return unit_factor(name, FORCE)


def compose(dimension: Dimension, length_unit: str | None, force_unit: str | None) -> str | None:
    """The unit of a dimension in a system of units, or None if the system lacks one that it needs."""
    if dimension in (ANGLE, TIME):
        return "deg" if dimension == ANGLE else "s"
    parts = [(force_unit, dimension.force), (length_unit, dimension.length)]
    if any(power and not name for name, power in parts):
        return None
    over, under = (
        "-".join(f"{name}{abs(power) if abs(power) > 1 else ''}" for name, power in parts if sign * power > 0)
        for sign in (1, -1)
    )
    return f"{over}/{under}" if under else over

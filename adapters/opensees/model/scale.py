"""The units that a model was written in."""

from dataclasses import dataclass

import numpy as np

from ec8post.reading.cells.units import force_factor, length_factor

GRAVITY = 9.81
"""m/s²"""


def figure(value: float) -> str:
    """Five digits, without an exponent."""
    return np.format_float_positional(value, precision=5, fractional=False, trim="-")


@dataclass(frozen=True)
class Scale:
    """Time is in seconds, so that mass is in force × s²/length."""

    length_unit: str
    force_unit: str
    metres: float
    newtons: float

    @staticmethod
    def of(length_unit: str, force_unit: str) -> "Scale":
        return Scale(length_unit, force_unit, length_factor(length_unit) / 1000, force_factor(force_unit))

    @property
    def g(self) -> float:
        return GRAVITY / self.metres

    @property
    def tonnes(self) -> float:
        return self.newtons / self.metres / 1000

"""One section: its outline, its bars and its materials."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Self, TypeVar

from ec8post.util.arrays import Floats

STEEL_MODULUS = 200_000.0
X = TypeVar("X", float, Floats)


def tee_area(b_f: X, h_f: X, b_w: X, h: X) -> X:
    return b_w * h + (b_f - b_w) * h_f


def tee_top(b_f: X, h_f: X, b_w: X, h: X) -> X:
    """The height of the top over the centroid."""
    return (b_w * h**2 + (b_f - b_w) * h_f**2) / (2 * tee_area(b_f, h_f, b_w, h))


def _require_positive(owner: object, *names: str) -> None:
    for name in names:
        value = getattr(owner, name)
        if not 0 < value < math.inf:
            raise ValueError(f"{type(owner).__name__}.{name} must be a positive number, not {value}")


@dataclass(frozen=True)
class Rectangle:
    """Side `b` lies along y and side `h` along z."""

    b: float
    h: float

    def __post_init__(self) -> None:
        _require_positive(self, "b", "h")

    @property
    def area(self) -> float:
        return self.b * self.h

    @property
    def z_top(self) -> float:
        return self.h / 2

    def contains(self, y: float, z: float) -> bool:
        return abs(y) < self.b / 2 and abs(z) < self.h / 2


@dataclass(frozen=True)
class Tee:
    """A web `b_w` wide under a flange `b_f` by `h_f`, `h` deep overall. The flange is on +z, and may be absent."""

    b_f: float
    h_f: float
    b_w: float
    h: float

    def __post_init__(self) -> None:
        _require_positive(self, "b_f", "b_w", "h")
        if not 0 <= self.h_f <= self.h:
            raise ValueError(f"Tee.h_f must lie between 0 and h = {self.h}, not {self.h_f}")

    @property
    def area(self) -> float:
        return tee_area(self.b_f, self.h_f, self.b_w, self.h)

    @cached_property
    def z_top(self) -> float:
        return tee_top(self.b_f, self.h_f, self.b_w, self.h)

    def contains(self, y: float, z: float) -> bool:
        depth = self.z_top - z
        return 0 < depth < self.h and abs(y) < (self.b_f if depth <= self.h_f else self.b_w) / 2


@dataclass(frozen=True)
class Circle:
    """A circle of diameter `D`."""

    D: float

    def __post_init__(self) -> None:
        _require_positive(self, "D")

    @property
    def area(self) -> float:
        return math.pi * self.D**2 / 4

    @property
    def z_top(self) -> float:
        return self.D / 2

    def contains(self, y: float, z: float) -> bool:
        return math.hypot(y, z) < self.D / 2


Outline = Rectangle | Tee | Circle


@dataclass(frozen=True)
class ConcreteLaw:
    """The parabola-rectangle of EN 1992-1-1 3.1.7(1): f_cd (1 - (1 - eps/eps_c2)^n), then f_cd. No tension."""

    f_cd: float
    eps_c2: float
    eps_cu2: float
    n: float

    def __post_init__(self) -> None:
        _require_positive(self, "f_cd", "eps_c2", "eps_cu2")
        if not 1 < self.n < math.inf:
            raise ValueError(f"ConcreteLaw.n must be above 1, not {self.n}")

    @classmethod
    def of(cls, f_ck: float, f_cd: float) -> Self:
        """The law of a strength class, by the formulas of EN 1992-1-1 Table 3.1 and not its rounded entries.

        At C90 they put eps_c2 a hair above eps_cu2, and the law then ends just short of its peak.
        """
        if not 0 < f_ck <= 90 * (1 + 1e-9):
            raise ValueError(f"EN 1992-1-1 Table 3.1 covers f_ck up to 90 MPa, not {f_ck}")
        if f_ck <= 50 * (1 + 1e-9):  # The formulas jump here, so a converted 50 MPa must stay C50.
            return cls(f_cd, 2.0e-3, 3.5e-3, 2.0)
        fall = ((90 - f_ck) / 100) ** 4
        return cls(f_cd, (2.0 + 0.085 * (f_ck - 50) ** 0.53) / 1000, (2.6 + 35 * fall) / 1000, 1.4 + 23.4 * fall)


@dataclass(frozen=True)
class Section:
    """An outline with bars, each (y, z, area).

    A bar is a point, elastic-perfectly-plastic without a strain limit, and is not deducted from the concrete.
    """

    outline: Outline
    bars: tuple[tuple[float, float, float], ...]
    concrete: ConcreteLaw
    f_yd: float
    E_s: float = STEEL_MODULUS

    def __post_init__(self) -> None:
        _require_positive(self, "f_yd", "E_s")
        for y, z, area in self.bars:
            if not 0 <= area < math.inf:
                raise ValueError(f"the bar at y = {y}, z = {z} has an area of {area}")
            if not self.outline.contains(y, z):
                raise ValueError(f"the bar at y = {y}, z = {z} lies outside {self.outline}")

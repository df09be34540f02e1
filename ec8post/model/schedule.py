"""The reinforcement schedule, as validated: lengths in mm, areas in mm2, strengths in MPa."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from ec8post.clauses.thresholds import WALL_ASPECT


def bar_area(diameter: float) -> float:
    return math.pi * diameter**2 / 4


def is_wall_shaped(b: float, h: float) -> bool:
    """Whether the sides are beyond 4:1. EN 1998-1, 5.1.2."""
    return max(b, h) > WALL_ASPECT * min(b, h) * (1 + 1e-9)


@dataclass(frozen=True)
class SectionSize:
    """All that the graph and the actions know of a section. A round one has b = h = its diameter."""

    b: float
    h: float
    is_round: bool = False

    @property
    def area(self) -> float:
        return bar_area(self.h) if self.is_round else self.b * self.h

    @property
    def is_wall(self) -> bool:
        return is_wall_shaped(self.b, self.h)


@dataclass(frozen=True)
class Concrete:
    name: str
    f_ck: float


@dataclass(frozen=True)
class Steel:
    name: str
    f_yk: float
    ductility: Literal["A", "B", "C"]


@dataclass(frozen=True)
class Bars:
    """The bars of one face of a beam: a tuple of diameters for each layer, the outer layer first. May be empty."""

    layers: tuple[tuple[float, ...], ...]

    @cached_property
    def diameters(self) -> tuple[float, ...]:
        return tuple(diameter for layer in self.layers for diameter in layer)

    @cached_property
    def area(self) -> float:
        return sum(map(bar_area, self.diameters))

    def __str__(self) -> str:
        groups = (
            "+".join(f"{layer.count(d)}d{d:g}" for d in sorted(set(layer), reverse=True)) for layer in self.layers
        )
        return "|".join(groups) or "0"


@dataclass(frozen=True)
class Hoops:
    """`legs` counts for beams only: a column's are its `legs_b` and `legs_h`."""

    diameter: float
    spacing: float
    legs: int = 2

    def __str__(self) -> str:
        return f"{'' if self.legs == 2 else self.legs}d{self.diameter:g}/{self.spacing:g}"


@dataclass(frozen=True)
class BeamSection:
    """One row of beams.csv. `top` and `bottom` hold the bars at i, mid and j."""

    name: str
    b: float
    h: float
    cover: float
    top: tuple[Bars, Bars, Bars]
    bottom: tuple[Bars, Bars, Bars]
    hoops_end: Hoops
    hoops_mid: Hoops
    concrete: Concrete
    steel: Steel
    hoop_steel: Steel
    end_length: float | None = None
    slab_h: float = 0.0
    slab_steel: float = 0.0
    """mm2 per mm of slab width."""
    slab_sides: int = 2
    first_hoop: float | None = None
    lap_spacing: float | None = None
    anchorage: Literal["stub", "plate", "bend"] | None = None
    inclined: Bars | None = None
    """The bars of each of the two diagonals."""
    inclined_angle: float = 45.0
    top_length: float | None = None
    bottom_length: float | None = None
    """From the face, of the end bars that the span does not have."""
    tail: float | None = None
    """Of the bars that are bent into an exterior joint."""

    @property
    def size(self) -> SectionSize:
        return SectionSize(self.b, self.h)


@dataclass(frozen=True)
class ColumnSection:
    """One row of columns.csv. A round one has b = h = its diameter, `bars` in all, and 0 for the counts per side."""

    name: str
    shape: Literal["rect", "circle", "spiral"]
    b: float
    h: float
    cover: float
    bar: float
    corner_bar: float
    bars: int
    bars_b: int
    bars_h: int
    hoops_end: Hoops
    hoops_mid: Hoops
    legs_b: int
    legs_h: int
    concrete: Concrete
    steel: Steel
    hoop_steel: Steel
    end_length: float | None = None
    hoops_joint: Hoops | None = None
    lap_spacing: float | None = None
    lap_length: float | None = None

    @property
    def is_round(self) -> bool:
        return self.shape != "rect"

    @property
    def size(self) -> SectionSize:
        return SectionSize(self.b, self.h, self.is_round)

    @property
    def is_alike_both_ways(self) -> bool:
        """Whether a quarter turn leaves the section as it was."""
        return (self.b, self.bars_b, self.legs_b) == (self.h, self.bars_h, self.legs_h)


@dataclass(frozen=True)
class WallSection:
    """One row of walls.csv: b is the thickness, and h the length. Each end has a boundary element."""

    name: str
    b: float
    h: float
    cover: float
    boundary: float
    """The length of a boundary element, whose bars and hoops are laid out as in a column of b by this."""
    bar: float
    bars_b: int
    bars_h: int
    legs_b: int
    legs_h: int
    hoops: Hoops
    web_vertical: Hoops
    web_horizontal: Hoops
    """The diameter and spacing of the web's bars, which lie on both faces."""
    concrete: Concrete
    steel: Steel
    hoop_steel: Steel
    inclined: Bars | None = None
    """The bars of each of the two diagonals."""
    inclined_angle: float = 45.0
    """To the horizontal."""
    lap_length: float | None = None

    @property
    def size(self) -> SectionSize:
        return SectionSize(self.b, self.h)

    @property
    def boundary_element(self) -> ColumnSection:
        shared = (
            "name",
            "b",
            "cover",
            "bar",
            "bars_b",
            "bars_h",
            "legs_b",
            "legs_h",
            "concrete",
            "steel",
            "hoop_steel",
        )
        return ColumnSection(
            shape="rect",
            h=self.boundary,
            corner_bar=self.bar,
            bars=2 * (self.bars_b + self.bars_h) - 4,
            hoops_end=self.hoops,
            hoops_mid=self.hoops,
            **{name: getattr(self, name) for name in shared},
        )

    def web_ratio(self, bars: Hoops) -> float:
        return 2 * bar_area(bars.diameter) / (self.b * bars.spacing)


AnySection = BeamSection | ColumnSection | WallSection

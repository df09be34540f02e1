"""What advice can say, as records. A `column` is a header of the schedule, and `present` is what its cell holds."""

from dataclasses import dataclass
from enum import Enum, auto

from ec8post.model.schedule import Bars, Hoops


class Bound(Enum):
    LEAST = auto()
    MOST = auto()


class Remedy(Enum):
    """A change to which no single value can be put."""

    DESIGN_AS_COLUMN = auto()
    WIDER_BEAM = auto()
    INCLINED_BARS = auto()
    LARGER_SECTION = auto()
    MORE_BARS = auto()
    MORE_BARS_OR_LARGER = auto()
    STRONGER_COLUMNS = auto()
    LARGER_JOINT = auto()
    SIDE_BARS = auto()
    DEEPER_COLUMN = auto()
    ANCHORAGE = auto()
    MID_HOOPS_AS_ENDS = auto()
    SECOND_ORDER_ANALYSIS = auto()
    FEWER_SECONDARY = auto()
    LARGER_WALL = auto()
    BOUNDARY_BARS = auto()
    AGAINST_SLIDING = auto()
    VERTICAL_STEEL = auto()
    CARRY_DOWN = auto()
    THICKER_WEB_BARS = auto()


@dataclass(frozen=True)
class Amount:
    value: float
    unit: str


@dataclass(frozen=True)
class Limit:
    """A number in the schedule must reach, or keep to, `value`. Without a bound it must be just that."""

    column: str
    present: float | Hoops | None
    """For hoops, the limit is on their spacing."""
    value: float
    bound: Bound | None


@dataclass(frozen=True)
class Area:
    """Of the bars in one cell, in mm2."""

    column: str
    present: Bars | None
    value: float
    bound: Bound
    example: Bars | None = None


@dataclass(frozen=True)
class TotalArea:
    """Of all a column's bars, in mm2."""

    value: float
    bound: Bound


@dataclass(frozen=True)
class IncludeBars:
    column: str
    present: Bars
    bars: Bars


@dataclass(frozen=True)
class ThinnerBars:
    cells: tuple[tuple[str, Bars], ...]
    diameter: float


@dataclass(frozen=True)
class ThickerHoops:
    column: str
    present: Hoops
    diameter: float


@dataclass(frozen=True)
class ThinnerWebBars:
    column: str
    present: Hoops
    diameter: float


@dataclass(frozen=True)
class MoreRoom:
    column: str
    gap: float


@dataclass(frozen=True)
class MoreLegs:
    column: str
    present: Hoops
    legs: int


@dataclass(frozen=True)
class NoSpacingServes:
    """Without a shortfall it is the limit on the spacing that is too small; with one, the hoops are too light."""

    column: str
    present: Hoops
    shortfall: Amount | None


@dataclass(frozen=True)
class AddSteel:
    column: str
    present: Bars


@dataclass(frozen=True)
class StrongerConcrete:
    present: str | None
    least: str


@dataclass(frozen=True)
class SteelClass:
    allowed: tuple[str, ...]


@dataclass(frozen=True)
class Enlarge:
    percent: float


@dataclass(frozen=True)
class LessEccentricity:
    most: float


@dataclass(frozen=True)
class LessDrift:
    percent: float


@dataclass(frozen=True)
class WeakerBeams:
    by: Amount


@dataclass(frozen=True)
class Shortfall:
    quantity: str
    amount: Amount
    mend: "Change"
    where: str = ""


@dataclass(frozen=True)
class Overloaded:
    """The axial force alone is more than the section can carry."""

    mend: Remedy


@dataclass(frozen=True)
class Either:
    first: "Change"
    second: "Change"


Change = (
    Remedy
    | Limit
    | Area
    | TotalArea
    | IncludeBars
    | ThinnerBars
    | ThickerHoops
    | ThinnerWebBars
    | MoreRoom
    | MoreLegs
    | NoSpacingServes
    | AddSteel
    | StrongerConcrete
    | SteelClass
    | Enlarge
    | LessEccentricity
    | LessDrift
    | WeakerBeams
    | Shortfall
    | Overloaded
    | Either
)
Advice = tuple[Change, ...]
"""All of these are needed. Empty for a row that does not fail."""

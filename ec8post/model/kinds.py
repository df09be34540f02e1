"""The kinds of member, and the subjects of checks. Their values are the words that results use."""

from dataclasses import dataclass
from enum import IntEnum, StrEnum

import numpy as np

from ec8post.util.arrays import Bools, Ints


class Kind(StrEnum):
    BEAM = "beam"
    COLUMN = "column"
    WALL = "wall"
    BRACE = "brace"
    ARM = "arm"
    """A level link from the axis of a wall to its edge."""
    IGNORED = "ignored"


class Subject(StrEnum):
    """What a check is about, in the order of the results. A rule's id begins with it."""

    BEAM = "beam"
    COLUMN = "column"
    WALL = "wall"
    JOINT = "joint"
    STOREY = "storey"
    MATERIAL = "material"
    BUILDING = "building"
    ANALYSIS = "analysis"


class Place(IntEnum):
    """Along a member: a beam's i, mid and j, or a column's bottom, mid and top."""

    START = 0
    MID = 1
    END = 2


@dataclass(frozen=True)
class MemberKind:
    upright: bool
    locations: tuple[str, str, str]
    """The names of its places."""
    end_labels: tuple[str, str]
    listed_as: Subject
    """The subject of its rows in the results."""
    table: str | None = None
    """The table of the schedule that holds its reinforcement. None for a kind that no rule checks."""
    unchecked: str = ""
    """What the results say of a member of this kind that has no section to check."""


_LYING = (False, ("i", "mid", "j"), ("End i", "End j"))
_STANDING = (True, ("bottom", "mid", "top"), ("Bottom", "Top"))
MEMBER_KINDS = {
    Kind.BEAM: MemberKind(*_LYING, Subject.BEAM, table="beams"),
    Kind.COLUMN: MemberKind(*_STANDING, Subject.COLUMN, table="columns"),
    Kind.WALL: MemberKind(
        *_STANDING,
        Subject.WALL,
        table="walls",
        unchecked="This wall's reinforcement is not given. Give its section a row in walls.csv.",
    ),
    Kind.BRACE: MemberKind(
        *_LYING,
        Subject.BEAM,
        unchecked="This member is neither a beam nor a column. No rule is checked: verify it separately.",
    ),
}
"""Every kind that a report lists. Ignored members and the arms of walls have no record."""
UPRIGHT = tuple(kind for kind, record in MEMBER_KINDS.items() if record.upright)


class Kinds:
    """The kind of each of many members. It cannot be compared with text, so a misspelt kind cannot pass unnoticed."""

    _ORDER = tuple(Kind)

    def __init__(self, codes: Ints) -> None:
        self._codes = codes

    @classmethod
    def select(cls, choices: dict[Kind, Bools], otherwise: Kind) -> "Kinds":
        """For each member, the first kind whose mask holds."""
        codes = [cls._ORDER.index(kind) for kind in choices]
        return cls(np.select(list(choices.values()), codes, cls._ORDER.index(otherwise)))

    def __eq__(self, other: object) -> bool:
        raise TypeError("Compare kinds with `among` or `same`")

    def among(self, *kinds: Kind) -> Bools:
        return np.array([kind in kinds for kind in self._ORDER])[self._codes]

    def same(self, one: Ints, other: Ints) -> Bools:
        return np.asarray(self._codes[one] == self._codes[other])

    def take(self, positions: Ints) -> "Kinds":
        return Kinds(self._codes[positions])

    def of(self, position: int) -> Kind:
        return self._ORDER[int(self._codes[position])]

    def tolist(self) -> list[Kind]:
        return [self._ORDER[code] for code in self._codes.tolist()]

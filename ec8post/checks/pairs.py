"""The (member, section) pairs that the checks run on: those of the schedule, or those of some candidates."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

from ec8post.graph.frame import Frame
from ec8post.model.schedule import AnySection, BeamSection, ColumnSection, WallSection
from ec8post.util.arrays import Ints
from ec8post.util.grouping import matches

S = TypeVar("S", BeamSection, ColumnSection, WallSection)


@dataclass(frozen=True)
class Candidates:
    """Rows that each give a member a section. Rows with one `number` are tried together, as one candidate, and every
    other member keeps its scheduled section. Only the members that a candidate names, and their joints, are checked
    for it: to see its effect on a neighbour, name that one too, with its own section."""

    number: Ints
    """From 1."""
    member: Ints
    """A position in the frame's members."""
    section: Ints
    """A position in `sections`."""
    sections: Sequence[AnySection]


@dataclass(frozen=True)
class Overlay:
    """Rows for `count` items: one for each as scheduled, or else one for each that a candidate touches, in order."""

    count: int
    candidate: Ints
    item: Ints

    @classmethod
    def whole(cls, count: int) -> "Overlay":
        return cls(count, np.zeros(count, dtype=np.intp), np.arange(count))

    @classmethod
    def of(cls, count: int, candidate: Ints, item: Ints) -> "Overlay":
        return cls(count, *np.divmod(np.unique(candidate * count + item), max(count, 1)))

    def __len__(self) -> int:
        return len(self.item)

    def find(self, candidate: Ints, item: Ints) -> Ints:
        """The candidate's own row for each item, or else the scheduled one, numbered on from the last of these rows.

        A negative item stays as it is.
        """
        if len(self) == self.count and not self.candidate.any():
            return item
        keys, wanted = np.append(self.candidate * self.count + self.item, -1), candidate * self.count + item
        row = np.searchsorted(keys[:-1], wanted)
        return np.where(item < 0, item, np.where(keys[row] == wanted, row, len(self) + item))

    def parts(self, owner: Ints) -> tuple["Overlay", Ints]:
        """The overlay of things that each belong to an item, `owner`, which is sorted; and each one's row here."""
        row, part = matches(self.item, owner)
        return Overlay(len(owner), self.candidate[row], part), row


@dataclass(frozen=True)
class Pairs(Generic[S]):
    """For one kind of member. The overlay's items are ranks, so the schedule's pair of a member is its rank."""

    overlay: Overlay
    member: Ints
    section: Ints
    sections: list[S]


def pair_up(frame: Frame, members: Ints, schedule: Mapping[str, S]) -> Pairs[S]:
    """`members` are the frame's of one kind."""
    names, section = np.unique(frame.members.section[members], return_inverse=True)
    if blank := [name for name in names if name not in schedule]:
        raise ValueError(f"Section {blank[0]} has no reinforcement to check")
    return Pairs(Overlay.whole(len(members)), members, section, [schedule[name] for name in names])


def pair_candidates(frame: Frame, scheduled: Pairs[S], candidates: Candidates) -> Pairs[S] | None:
    """Those of the kind of `scheduled`, if the candidates name any."""
    own = np.isin(candidates.member, scheduled.member)
    if not own.any():
        return None
    number, rank = candidates.number[own], frame.rank[candidates.member[own]]
    overlay = Overlay.of(len(scheduled.member), number, rank)
    if (number < 1).any() or len(overlay) != len(rank):
        raise ValueError("Candidates are numbered from 1, and each names a member once")
    used, tried = np.unique(candidates.section[own], return_inverse=True)
    offered, count = [candidates.sections[k] for k in used.tolist()], len(scheduled.sections)
    for key in np.unique(tried * count + scheduled.section[rank]).tolist():
        new, old = offered[key // count], scheduled.sections[key % count]
        if _concrete_part(new) != _concrete_part(old):
            raise ValueError(f"A candidate may change the reinforcement of {old.name}, and nothing else")
    section = np.empty_like(tried)
    section[overlay.find(number, rank)] = tried
    of_type = type(scheduled.sections[0])
    return Pairs(overlay, scheduled.member[overlay.item], section, [one for one in offered if isinstance(one, of_type)])


def _concrete_part(section: AnySection) -> object:
    return type(section), section.size, section.concrete

"""The (member, section) pairs that the checks run on: those of the schedule, and those of any candidates."""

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
    """A row for each of `count` items as scheduled, and then for those that each candidate touches, in order."""

    count: int
    candidate: Ints
    item: Ints

    @classmethod
    def of(cls, count: int, candidate: Ints, item: Ints) -> "Overlay":
        keys = np.union1d(np.arange(count), candidate * count + item)
        return cls(count, *np.divmod(keys, max(count, 1)))

    def __len__(self) -> int:
        return len(self.item)

    def find(self, candidate: Ints, item: Ints) -> Ints:
        """The candidate's own row for each item, or else the scheduled one. A negative item stays as it is."""
        if len(self) == self.count:
            return item
        keys, wanted = self.candidate * self.count + self.item, candidate * self.count + item
        row = np.minimum(np.searchsorted(keys, wanted), len(self) - 1)
        return np.where((keys[row] == wanted) & (item >= 0), row, item)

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


def pair_up(
    frame: Frame, members: Ints, schedule: Mapping[str, S], of_type: type[S], candidates: Candidates | None
) -> Pairs[S]:
    """`members` are the frame's of one kind, whose sections are `of_type`."""
    names, scheduled = np.unique(frame.members.section[members], return_inverse=True)
    if blank := [name for name in names if name not in schedule]:
        raise ValueError(f"Section {blank[0]} has no reinforcement to check")
    sections, count = [schedule[name] for name in names], len(members)
    if candidates is None:
        return Pairs(Overlay(count, np.zeros(count, dtype=np.intp), np.arange(count)), members, scheduled, sections)

    own = np.isin(candidates.member, members)
    number, rank = candidates.number[own], frame.rank[candidates.member[own]]
    overlay = Overlay.of(count, number, rank)
    if (number < 1).any() or len(overlay) != count + len(rank):
        raise ValueError("Candidates are numbered from 1, and each names a member once")
    used, tried = np.unique(candidates.section[own], return_inverse=True)
    offered = [candidates.sections[k] for k in used.tolist()]
    for new, old in np.unique(np.column_stack([tried, scheduled[rank]]), axis=0).tolist():
        if not isinstance(offered[new], of_type) or _concrete_part(offered[new]) != _concrete_part(sections[old]):
            raise ValueError(f"A candidate may change the reinforcement of {sections[old].name}, and nothing else")
    section = np.concatenate([scheduled, np.empty(len(rank), dtype=np.intp)])
    section[overlay.find(number, rank)] = len(sections) + tried
    sections += [one for one in offered if isinstance(one, of_type)]
    return Pairs(overlay, members[overlay.item], section, sections)


def _concrete_part(section: AnySection) -> object:
    return section.size, section.concrete

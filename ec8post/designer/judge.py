"""Asks the checks about a whole schedule, or about many trial sections at once, each on a few governing members."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from ec8post.actions.analysis import Analysis
from ec8post.checks.pairs import Candidates
from ec8post.checks.reinforced import Reinforced, Schedule, check_joints, check_members, reinforce, try_candidates
from ec8post.checks.rule import Rule
from ec8post.checks.sheet import EXEMPT, FAIL, NOT_CHECKED, TO_DETAIL, Outcomes, Tally, utilisation
from ec8post.designer.entries import Entry
from ec8post.model.kinds import Kind, Subject
from ec8post.model.schedule import AnySection
from ec8post.sections import Memory
from ec8post.util.arrays import Bools, Floats, Ints, Texts

Sections = Mapping[Entry, AnySection]
FAULT = 1000
"""What a failing row counts for. It gains up to 3 times as much with its utilisation, in whole steps."""
UNCHECKED = 100
_STEP, _WORST = 10, 3.0
_SIDES = ("hogging", "sagging", "top", "bottom", "vertical", "horizontal")


class _EveryRow(Tally):
    """Both faces of a beam are told apart, though a report shows only the worse."""

    keeps_whole_groups = True


@dataclass(frozen=True)
class Rulings:
    """A row for each verdict. An element is a member, or a joint numbered on from the members."""

    candidate: Ints
    element: Ints
    topic: Ints
    """A number for the rule, the location and the side."""
    used: Floats
    """The utilisation; NaN where it binds nothing."""
    status: Ints
    fault: Ints

    def where(self, mask: Bools | Ints) -> "Rulings":
        return Rulings(*(values[mask] for values in vars(self).values()))


@dataclass(frozen=True)
class Watch:
    """The elements on which trial sections are judged, and the members that must be checked for them."""

    elements: Ints
    members: Ints


class Judge:
    def __init__(self, analysis: Analysis, entries: Sequence[Entry]) -> None:
        self.analysis, self.entries = analysis, entries
        frame = analysis.frame
        self.first_joint, self.elements = len(frame.members), len(frame.members) + len(frame.xyz)
        self.entry_of = np.full(len(frame.members), -1)
        for number, entry in enumerate(entries):
            self.entry_of[entry.members] = number
        upright = np.concatenate([frame.columns, frame.walls])
        self._member = np.concatenate([frame.arms.beam, np.repeat(upright, 2)])
        self._node = np.concatenate([frame.arms.node, frame.members.nodes[upright].ravel()])
        self.topics: list[tuple[Rule, str, str]] = []
        self._numbers: dict[tuple[Rule, str, str], int] = {}
        self._memory = Memory()
        self._last: Reinforced | None = None
        self._outcomes: list[Outcomes] | None = None

    def outcomes(self, sections: Sections) -> list[Outcomes]:
        """Of the whole frame."""
        reinforced = self._reinforced(sections)
        if self._outcomes is None:
            check_members(tally := _EveryRow(), reinforced)
            self._outcomes = tally.outcomes
        return self._outcomes

    def _reinforced(self, sections: Sections) -> Reinforced:
        """The last is kept, since one schedule serves many batches of trials."""
        tables: list[dict[str, Any]] = [
            {entry.name: section for entry, section in sections.items() if entry.kind is kind}
            for kind in (Kind.BEAM, Kind.COLUMN, Kind.WALL)
        ]
        if self._last is None or self._last.schedule != Schedule(*tables):
            self._last, self._outcomes = reinforce(self.analysis, Schedule(*tables), self._memory), None
        return self._last

    def whole(self, sections: Sections) -> Rulings:
        return self.rulings(self.outcomes(sections))

    def on_joints(self, sections: Sections) -> Rulings | None:
        """None where no rule binds a joint."""
        check_joints(tally := _EveryRow(), self._reinforced(sections))
        return self.rulings(tally.outcomes) if tally.outcomes else None

    def trials(self, sections: Sections, trials: Sequence[tuple[Watch, Sections]]) -> Rulings:
        """The rulings on the watched elements of each trial, whose position is the `candidate`."""
        offered, place = list(sections.values()), {entry: number for number, entry in enumerate(sections)}
        scheduled = np.array([place[entry] for entry in self.entries])
        chosen = []
        for watch, own in trials:
            entry = self.entry_of[watch.members]
            section = scheduled[entry]
            for one, new in own.items():
                section[entry == self.entry_of[one.members[0]]] = len(offered)
                offered.append(new)
            chosen.append(section)
        number = np.repeat(np.arange(len(trials)) + 1, [len(watch.members) for watch, _ in trials])
        members = np.concatenate([watch.members for watch, _ in trials])
        candidates = Candidates(number, members, np.concatenate(chosen), offered)
        found = self.rulings(try_candidates(self._reinforced(sections), candidates, _EveryRow))
        watched = np.concatenate([(k + 1) * self.elements + watch.elements for k, (watch, _) in enumerate(trials)])
        found = found.where(np.isin(found.candidate * self.elements + found.element, watched))
        found.candidate[:] -= 1
        return found

    def watch(self, own: Ints, elements: Iterable[int]) -> Watch:
        """For trial sections on the members `own`: those of them that bear on the elements are checked with them."""
        chosen = np.array(sorted(elements), dtype=np.intp)
        # A joint is checked for a trial only if the trial names one of its members.
        members = np.union1d(chosen[chosen < self.first_joint], np.intersect1d(self.around(chosen), own))
        unmet = np.setdiff1d(chosen[chosen >= self.first_joint], self.joints_of(members))
        return Watch(chosen, np.union1d(members, self.member_of(unmet)))

    def around(self, elements: Ints) -> Ints:
        """The checked members that these elements' verdicts depend on: at their joints, in their span or stack."""
        frame, stacks = self.analysis.frame, self.analysis.stacks
        members = elements[elements < self.first_joint]
        span = np.flatnonzero(np.isin(frame.members.span, frame.members.span[members]))
        nodes = np.append(
            elements[elements >= self.first_joint] - self.first_joint, self._node[np.isin(self._member, span)]
        )
        walls = frame.joints.wall[nodes]
        bases = stacks.members[stacks.base[np.isin(stacks.members, members)]]
        near = np.concatenate([span, self._member[np.isin(self._node, nodes)], walls[walls >= 0], bases])
        return np.unique(near[self.entry_of[near] >= 0])

    def joints_of(self, members: Ints) -> Ints:
        return np.asarray(self.first_joint + np.unique(self._node[np.isin(self._member, members)]))

    def is_on_a_cell(self, topics: Ints) -> Bools:
        """Whether each rule names the cell of the schedule that settles it."""
        return np.array([bool(rule.detail) for rule, _, _ in self.topics]).take(topics)

    def member_of(self, elements: Ints) -> Ints:
        """A joint's is the column whose hoops it has."""
        column = self.analysis.planes.column_at[np.maximum(elements - self.first_joint, 0)]
        return np.where(elements < self.first_joint, elements, column)

    def element_of(self, outcomes: Outcomes) -> Ints:
        return outcomes.element + (self.first_joint if outcomes.rule.kind is Subject.JOINT else 0)

    def rulings(self, outcomes: list[Outcomes]) -> Rulings:
        candidate, status, demand, capacity, shown = (
            np.concatenate([getattr(one, name) for one in outcomes])
            for name in ("candidate", "status", "demand", "capacity", "utilisation")
        )
        # A row that is not checked still has numbers, and the reinforcement should meet them.
        used = np.where(status == NOT_CHECKED, utilisation(demand, capacity), shown)
        used[(status == EXEMPT) | (status == TO_DETAIL)] = np.nan
        excess = np.minimum(np.log(np.fmax(used, 1.0)), _WORST)
        fault = np.select([status == FAIL, status == NOT_CHECKED], [FAULT, UNCHECKED], 0)
        fault += np.where(fault > 0, np.ceil(excess * FAULT / _STEP - 1e-6).astype(np.intp) * _STEP, 0)
        element, topic = (np.concatenate(list(map(read, outcomes))) for read in (self.element_of, self._topics))
        return Rulings(candidate, element, topic, used, status, fault)

    def _topics(self, outcomes: Outcomes) -> Ints:
        (location, locations), (note, notes) = _coded(outcomes.location), _coded(outcomes.note)
        numbers = [self._number((outcomes.rule, place, _side(text))) for place in locations for text in notes]
        return np.array(numbers, dtype=np.intp).take(location * len(notes) + note)

    def _number(self, topic: tuple[Rule, str, str]) -> int:
        if topic not in self._numbers:
            self._numbers[topic] = len(self.topics)
            self.topics.append(topic)
        return self._numbers[topic]


def _coded(texts: Texts) -> tuple[Ints, list[str]]:
    if texts.strides == (0,) or (texts == texts[0]).all():
        return np.zeros(len(texts), dtype=np.intp), list(texts[:1])
    listed = texts.tolist()
    codes = {text: code for code, text in enumerate(dict.fromkeys(listed))}
    return np.fromiter(map(codes.__getitem__, listed), np.intp, len(listed)), list(codes)


@cache
def _side(note: str) -> str:
    return next((side for side in _SIDES if note.startswith(side)), "")

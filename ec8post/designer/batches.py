"""Runs the searches of many groups side by side, and turns the rulings on each batch into their trials."""

from collections.abc import Callable, Generator, Mapping, Sequence
from typing import Any

import numpy as np

from ec8post.checks.sheet import FAIL
from ec8post.designer.entries import Cells, misfit
from ec8post.designer.groups import Group
from ec8post.designer.judge import Judge, Rulings, Sections
from ec8post.designer.responses import Trial
from ec8post.designer.searches import Search, T, side_by_side
from ec8post.util.arrays import Bools, Ints
from ec8post.util.grouping import greatest_per

_BATCH = 20_000
"""Pairs of a member and a section, which bounds the memory."""
_IMPOSSIBLE = 10**12


class Batches:
    def __init__(self, judge: Judge, groups: Sequence[Group]) -> None:
        self._judge, self._group_of = judge, np.full(judge.first_joint, -1)
        self._scheduled: Sections = {}
        self._known: dict[tuple[Any, ...], Trial] = {}
        for number, group in enumerate(groups):
            self._group_of[group.members] = number

    def run(
        self, scheduled: Sections, searches: Mapping[Group, Search[T]], step: Callable[[], None], *, alone: bool
    ) -> dict[Group, T]:
        """`alone` passes over the faults that neighbours answer for, as when those have not been designed yet."""
        every = side_by_side([_named(group, search) for group, search in searches.items()])
        if scheduled != self._scheduled:
            self._scheduled, self._known = scheduled, {}
        known = self._known
        try:
            asked = next(every)
            while True:
                step()
                keys = [
                    (group, alone, len(group.watched), len(group.refused), *cells.values()) for group, cells in asked
                ]
                new = {key: one for key, one in zip(keys, asked, strict=True) if key not in known}
                known |= zip(new, self._try(scheduled, list(new.values()), alone), strict=True)
                asked = every.send([known[key] for key in keys])
        except StopIteration as stop:
            return dict(zip(searches, stop.value, strict=True))

    def owner_of(self, elements: Ints) -> Ints:
        """The number of each one's group. A joint is in that of the column whose hoops it has."""
        return np.asarray(self._group_of[self._judge.member_of(elements)])

    def number(self, group: Group) -> int:
        return int(self._group_of[group.members[0]])

    def is_answered_by(self, rulings: Rulings, number: Ints | int) -> Bools:
        """The rows that tell these groups what they need: not a neighbour's, nor those on a neighbour's joint hoops."""
        is_shared = (rulings.element >= self._judge.first_joint) & ~self._judge.is_on_a_cell(rulings.topic)
        return np.asarray(is_shared | (self.owner_of(rulings.element) == number))

    def _try(self, scheduled: Sections, asked: list[tuple[Group, Cells]], alone: bool) -> list[Trial]:
        sections = [group.sections(cells) for group, cells in asked]
        nothing = np.empty(0)
        trials = [
            Trial(cells, _IMPOSSIBLE, np.inf, nothing, nothing.astype(np.intp), _IMPOSSIBLE) for _, cells in asked
        ]
        possible = [
            k
            for k, (group, cells) in enumerate(asked)
            if not any(map(misfit, sections[k].values()))
            and not (group.refused and tuple(cells.values()) in group.refused)
        ]
        batch = np.cumsum([len(asked[k][0].watch.members) for k in possible]) // _BATCH
        for number in np.unique(batch):
            own = np.array(possible)[batch == number].tolist()
            found = self._judge.trials(scheduled, [(asked[k][0].watch, sections[k]) for k in own])
            shape = (len(own), len(self._judge.topics))
            cell, size = found.candidate * shape[1] + found.topic, shape[0] * shape[1]
            group = np.array([self.number(asked[k][0]) for k in own])[found.candidate]
            is_own = self.is_answered_by(found, group)
            faults = np.bincount(cell, found.fault * (is_own | (not alone)), size).astype(np.intp).reshape(shape)
            itself = (found.status == FAIL) & (self.owner_of(found.element) == group)
            own_fault = np.bincount(found.candidate, itself * found.fault, len(own))
            with np.errstate(divide="ignore"):
                used = np.log(greatest_per(cell[is_own], found.used[is_own], size, np.nan)).reshape(shape)
            for row, k in enumerate(own):
                cost = asked[k][0].cost(asked[k][1], sections[k])
                trials[k] = Trial(
                    asked[k][1], int(faults[row].sum()), cost, used[row], faults[row], int(own_fault[row])
                )
        return trials


def _named(group: Group, search: Search[T]) -> Generator[list[tuple[Group, Cells]], list[Trial], T]:
    try:
        asked = next(search)
        while True:
            asked = search.send((yield [(group, cells) for cells in asked]))
    except StopIteration as stop:
        result: T = stop.value
        return result

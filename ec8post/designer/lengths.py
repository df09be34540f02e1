"""Detailing lengths. A check that is left to the drawings states its limit, and the cell is filled from that."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ec8post.checks.sheet import TO_DETAIL, Outcomes
from ec8post.designer.entries import LENGTHS, Cells, Entry
from ec8post.designer.judge import Judge

_WHERE_ASKED = ("hoops_joint", "lap_spacing")
"""Searched, but left blank where no check asks for them."""
_LEAST_STEP, _MOST_STEP = 50.0, 5.0
"""mm. A least length is rounded up to the first, and a greatest spacing down to the second."""
_SHORTEST = 100.0
"""mm. No length or tail is written shorter than this."""


class Limit(NamedTuple):
    value: float
    is_least: bool

    def allows(self, length: float) -> bool:
        return length >= self.value * (1 - 1e-10) if self.is_least else length <= self.value * (1 + 1e-10)


def limits_asked(judge: Judge, outcomes: list[Outcomes]) -> dict[Entry, dict[str, Limit]]:
    """For each entry, the blank cells that a check asks for, and the strictest limit on each."""
    asked: dict[Entry, dict[str, Limit]] = {entry: {} for entry in judge.entries}
    for own in (own for own in outcomes if own.rule.detail):
        rows = np.flatnonzero(own.status == TO_DETAIL)
        member = judge.member_of(judge.element_of(own)[rows])
        # The side of the rule that the blank cell would give is the unknown one.
        is_least = np.isnan(own.capacity[rows])
        value = np.where(is_least, own.demand[rows], own.capacity[rows])
        for number, note, least, limit in set(
            zip(judge.entry_of[member].tolist(), own.note[rows], is_least.tolist(), value.tolist(), strict=True)
        ):
            limits, cell = asked[judge.entries[number]], own.rule.cell(note)
            if cell not in limits or not Limit(limit, least).allows(limits[cell].value):
                limits[cell] = Limit(limit, least)
    return asked


def with_lengths(judge: Judge, chosen: Mapping[Entry, Cells]) -> dict[Entry, Cells]:
    """The cells with all that the checks ask for. In mending, a length that serves is kept."""
    outcomes = judge.outcomes({entry: entry.section(cells) for entry, cells in chosen.items()})
    asked = limits_asked(judge, outcomes)
    read = {
        (judge.entries[number], own.rule.detail)
        for own in outcomes
        if own.rule.detail in _WHERE_ASKED
        for number in np.unique(judge.entry_of[judge.member_of(judge.element_of(own))]).tolist()
    }
    finished = {}
    for entry, cells in chosen.items():
        own = {name: entry.preferred.get(name) for name in _WHERE_ASKED if name in cells and (entry, name) not in read}
        for name in LENGTHS[entry.kind]:
            old, limit = entry.preferred.get(name), asked[entry].get(name)
            serves = limit is None or not math.isfinite(limit.value) or (old is not None and limit.allows(old))
            own[name] = _rounded(name, limit) if limit and not serves else old
        finished[entry] = cells | own | entry.locks
    return finished


def _rounded(name: str, limit: Limit) -> float:
    if limit.is_least:
        return max(math.ceil(limit.value / _LEAST_STEP - 1e-10) * _LEAST_STEP, _SHORTEST)
    return max(math.floor(limit.value / _MOST_STEP + 1e-10) * _MOST_STEP, 25.0)

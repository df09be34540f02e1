"""Designs the frame again at other sizes, under the present forces and with nothing locked."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from ec8post.actions.analysis import analyse
from ec8post.checks.sheet import FAIL
from ec8post.designer.board import Progress
from ec8post.designer.entries import Entry
from ec8post.designer.judge import Judge, Rulings
from ec8post.designer.solving import Chosen, set_up
from ec8post.model.kinds import Kind, Subject
from ec8post.model.model import Model
from ec8post.model.problems import InputError

STEP = 50.0
Growth = tuple[int, int]
"""Steps on b and on h."""
AS_GIVEN: Growth = (0, 0)
Sizes = Mapping[Entry, Growth]
"""An entry that is left out has its own size."""


@dataclass(frozen=True)
class Failure:
    """One rule, on the members of one entry, or on the joints that have its hoops."""

    owner: Entry
    check: str
    used: float
    near: frozenset[Entry]
    """The entries that the verdict depends on."""
    is_joint: bool


@dataclass(frozen=True)
class Attempt:
    sizes: Sizes
    cells: Chosen
    failures: list[Failure] = field(default_factory=list)
    """The most utilised first."""
    ran_out: bool = False
    """The search ended on its budget, so that its failures show nothing."""
    broke_off: bool = False
    """It ended at these failures, and says nothing of the other entries."""

    def checks_of(self, entry: Entry) -> list[str]:
        return [one.check for one in self.failures if one.owner is entry]

    @property
    def worst(self) -> dict[Entry, float]:
        """The greatest utilisation of each entry that fails."""
        return {one.owner: one.used for one in self.failures[::-1]}


def attempt(
    model: Model, start: Attempt, sizes: Sizes, again: Collection[Entry], vital: Collection[Entry], progress: Progress
) -> Attempt | None:
    """Entries whose size changes are designed afresh, as are those of `again`. The others change only to mend a fault.

    With all of them in `again`, it is the search that a user would run. It breaks off if a beam of `vital` fails.
    None if members this large leave no room between their joints.
    """
    tried = {entry: grown(entry, sizes.get(entry, AS_GIVEN)) for entry in start.cells}
    fresh = {one for one in tried if one in again or sizes.get(one, AS_GIVEN) != start.sizes.get(one, AS_GIVEN)}
    known = {tried[entry]: cells for entry, cells in start.cells.items() if entry not in fresh}
    table = {kind: dict(own) for kind, own in model.sizes.items()}
    for entry in tried.values():
        table[entry.kind][entry.name] = entry.draft.size
    try:
        board = set_up(analyse(replace(model, sizes=table)), list(tried.values()), progress, known=known)
    except InputError:
        return None
    groups = dict(zip(tried, board.groups, strict=True))
    board.design([groups[entry] for entry in tried if entry in fresh], until_passing=len(set(again)) < len(tried))
    # No neighbour is asked to mend a beam's own failure, so that is known soonest.
    lost = board.mend(board.groups, vital=[groups[one] for one in tried if one in vital and one.kind is Kind.BEAM])
    cells = {entry: board.cells[group] for entry, group in groups.items()}
    failures = [
        one for one in failures_in(board.judge, board.rulings, list(tried)) if not lost or groups[one.owner] in lost
    ]
    return Attempt(dict(sizes), cells, failures, board.ran_out, broke_off=bool(lost))


def failures_in(judge: Judge, rulings: Rulings, entries: list[Entry]) -> list[Failure]:
    """`entries` stand for the judge's, in their order."""
    failing = rulings.where(rulings.status == FAIL)
    owners, found = judge.entry_of[judge.member_of(failing.element)], []
    rules = [judge.topics[topic][0] for topic in failing.topic.tolist()]
    checks = np.array([rule.id for rule in rules])
    for number, check, kind in {(k, rule.id, rule.kind) for k, rule in zip(owners.tolist(), rules, strict=True)}:
        own = failing.where((owners == number) & (checks == check))
        near = frozenset(entries[k] for k in np.unique(judge.entry_of[judge.around(own.element)]).tolist())
        found.append(Failure(entries[number], check, float(own.used.max()), near, kind is Subject.JOINT))
    return sorted(found, key=lambda one: (-round(one.used, 6), one.check, entries.index(one.owner)))


def grown(entry: Entry, growth: Growth) -> Entry:
    draft = replace(entry.draft, b=entry.draft.b + STEP * growth[0], h=entry.draft.h + STEP * growth[1])
    return replace(entry, draft=draft, mode="redo")


def keeps_its_kind(entry: Entry, growth: Growth) -> bool:
    """A wall that is thickened may become a column, and a column that is deepened a wall."""
    return entry.kind is Kind.BEAM or grown(entry, growth).draft.size.is_wall == entry.draft.size.is_wall

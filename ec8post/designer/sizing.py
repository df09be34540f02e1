"""The least sizes at which a frame passes.

The members of a joint share its rules, so often no one of them can be sized alone. All that fail grow together until
the frame passes, and then each gives back what it can.
"""

import math
from collections.abc import Collection, Generator, Sequence
from dataclasses import dataclass, field, replace
from typing import Protocol

from ec8post.clauses.thresholds import WALL_ASPECT
from ec8post.designer.attempts import AS_GIVEN, STEP, Attempt, Failure, Growth, Sizes, keeps_its_kind
from ec8post.designer.entries import Entry
from ec8post.model.kinds import Kind

Shrinking = Generator[Growth, bool, None]
"""Yields sizes, and is told whether each passes."""

MOST_STEPS = 16
_ALONE = 3
"""The steps that an entry grows by itself, before its neighbours grow too."""
_HELPS = 0.97
"""Growth helps if it brings the worst utilisation below this share of the best so far."""
_PATIENCE = 3
_ROUNDS = 16
_CONFIRMATIONS = 3


class Designer(Protocol):
    def __call__(
        self, start: Attempt, sizes: Sizes, again: Collection[Entry] = (), vital: Collection[Entry] = ()
    ) -> Attempt | None:
        """As `attempts.attempt`."""


@dataclass
class Sizing:
    passing: Attempt
    """Only the `hopeless` entries fail in it."""
    hopeless: set[Entry]
    refusals: dict[Entry, Attempt] = field(default_factory=dict)
    """For each entry, the failures that it last caused by being smaller."""
    outgrown: dict[Entry, Growth] = field(default_factory=dict)
    """The last size at which a column or a wall failed by itself. Larger neighbours would not have helped."""


def least_sizes(design: Designer, start: Attempt) -> Sizing:
    steps, sizing = _grow(design, start)
    _shrink(design, start, steps, sizing)
    _confirm(design, sizing)
    return sizing


def _confirm(design: Designer, sizing: Sizing) -> None:
    """Bars that were carried from size to size can pass where a new design does not. The user will make a new one."""
    sizes, refusals = dict(sizing.passing.sizes), dict(sizing.refusals)
    for _ in range(_CONFIRMATIONS if any(own != AS_GIVEN for own in sizes.values()) else 0):
        if not (found := design(sizing.passing, sizes, again=sizing.passing.cells)):
            return
        if not (failing := found.worst.keys() - sizing.hopeless):
            sizing.passing, sizing.refusals = found, refusals
            return
        for entry in failing:
            sizes[entry], refusals[entry] = _next_larger(entry, sizes.get(entry, AS_GIVEN)), found


def _next_larger(entry: Entry, growth: Growth) -> Growth:
    b, h = growth
    larger = b + 1, max(h, _along(entry, b + 1)[1]) if entry.kind is Kind.WALL else h + 1
    return larger if keeps_its_kind(entry, larger) else growth


def _along(entry: Entry, steps: int) -> Growth:
    """A beam mostly deepens. A wall's length changes the forces most, so it lengthens only to remain a wall."""
    if entry.kind is Kind.WALL:
        return steps, max(math.floor((WALL_ASPECT * (entry.draft.b + STEP * steps) - entry.draft.h) / STEP) + 1, 0)
    return (steps + 1) // 2 if entry.kind is Kind.BEAM else steps, steps


def _grow(design: Designer, start: Attempt) -> tuple[dict[Entry, int], Sizing]:
    steps, idle = dict.fromkeys(start.cells, 0), dict.fromkeys(start.cells, 0)
    now, best, hopeless = start, dict[Entry, float](), set[Entry]()
    refusals: dict[Entry, Attempt] = {}
    for _ in range(_ROUNDS):
        failing = {entry: used for entry, used in now.worst.items() if entry not in hopeless}
        if not failing:
            outgrown = {entry: own.sizes.get(entry, AS_GIVEN) for entry, own in refusals.items()}
            return steps, Sizing(now, hopeless, refusals, outgrown)
        helpers: set[Entry] = set()
        for entry, used in failing.items():
            idle[entry] = 0 if entry not in best or used < _HELPS * best[entry] else idle[entry] + 1
            best[entry] = min(used, best.get(entry, used))
            own = [one for one in now.failures if one.owner is entry]
            if any(_is_its_own(one, failing) for one in own):
                refusals[entry] = replace(now, failures=own)
            if (idle[entry] or steps[entry] >= _ALONE) and (entry.kind is Kind.BEAM or own[0].is_joint):
                near = {other for one in own for other in one.near}
                helpers |= {other for other in near if other.kind not in (entry.kind, Kind.WALL)}
        more = {entry: _more(entry, steps[entry], 1.0) for entry in helpers - hopeless}
        more |= {entry: _more(entry, steps[entry], used) for entry, used in failing.items()}
        possible = {entry: own for entry, own in more.items() if keeps_its_kind(entry, _along(entry, own))}
        hopeless |= {
            entry for entry in failing if idle[entry] >= _PATIENCE or possible.get(entry, steps[entry]) == steps[entry]
        }
        wanted = steps | possible | dict.fromkeys(hopeless, 0)
        found = design(now, {entry: _along(entry, own) for entry, own in wanted.items() if own})
        if found is None:
            hopeless |= failing.keys()
            wanted = steps | dict.fromkeys(hopeless, 0)
            found = design(now, {entry: _along(entry, own) for entry, own in wanted.items() if own}) or start
        now, steps = found, wanted if found is not start else dict.fromkeys(steps, 0)
    return dict.fromkeys(steps, 0), Sizing(start, set(start.worst))


def _is_its_own(failure: Failure, failing: Collection[Entry]) -> bool:
    """A beam's bars must pass through the columns, and a column must resist whatever a failing beam was given."""
    is_beside_failing = any(other.kind is Kind.BEAM and other in failing for other in failure.near)
    return not failure.is_joint and (failure.owner.kind is Kind.WALL or not is_beside_failing)


def _more(entry: Entry, steps: int, used: float) -> int:
    """A resistance goes at most with the cube of the size, so it takes at least this."""
    side = (entry.draft.b if entry.kind is Kind.WALL else entry.draft.h) / STEP + steps
    return min(steps + max(round(side * (min(used, 3.0) ** (1 / 3) - 1)), math.ceil(steps / 3), 1), MOST_STEPS)


def _shrink(design: Designer, start: Attempt, steps: dict[Entry, int], sizing: Sizing) -> None:
    """Entries shrink side by side, unless they are of unlike kinds and meet, or have been blamed for one failure."""
    # Those that passed as they were give back first, and then the columns, which have grown on both sides.
    order = sorted(filter(steps.get, steps), key=lambda entry: (entry in start.worst, entry.kind is not Kind.COLUMN))
    searches = {
        entry: _smaller(entry, steps[entry], sizing.outgrown.get(entry), passed=entry not in start.worst)
        for entry in order
    }
    asked = {entry: growth for entry, search in searches.items() if (growth := next(search, None))}
    now, sizes, rivals = sizing.passing, dict(sizing.passing.sizes), set[frozenset[Entry]]()
    while asked:
        turn: list[Entry] = []
        for entry in asked:
            if all(entry.kind is other.kind and frozenset((entry, other)) not in rivals for other in turn):
                turn.append(entry)
        found = design(now, sizes | {entry: asked[entry] for entry in turn}, vital=steps.keys() - sizing.hopeless)
        failures = [one for one in found.failures if one.owner not in sizing.hopeless] if found else []
        blamed = [(one, _blamed(one, turn)) for one in failures]
        guilty = {own[0] for _, own in blamed if len(own) == 1} if found else set(turn)
        unsure = [own for _, own in blamed if guilty.isdisjoint(own)]
        rivals |= {frozenset((one, other)) for own in unsure for one in own for other in own}
        for entry in turn:
            if entry in guilty and found:
                sizing.refusals[entry] = replace(found, failures=[one for one, own in blamed if own == [entry]])
            elif entry not in guilty and found and (found.broke_off or any(entry in own for _, own in blamed)):
                continue
            elif entry not in guilty and found:
                sizes[entry] = asked[entry]
                now = replace(now, sizes=dict(sizes), cells=now.cells | {entry: found.cells[entry]})
            try:
                asked[entry] = searches[entry].send(entry not in guilty)
            except StopIteration:
                del asked[entry]
        if found and not failures:
            now = sizing.passing = found
    # Sizes that passed beside a neighbour's failure have not yet been seen to pass together.
    if now is not sizing.passing and (found := design(now, sizes)) and sizing.hopeless.issuperset(found.worst):
        sizing.passing = found


def _blamed(failure: Failure, turn: list[Entry]) -> list[Entry]:
    if failure.owner in turn and not failure.is_joint:
        return [failure.owner]
    return [entry for entry in turn if entry in failure.near] or turn


def _smaller(entry: Entry, steps: int, outgrown: Growth | None, *, passed: bool) -> Shrinking:
    """Back along the way that it grew, and then each side alone."""
    refused = [outgrown] if outgrown else []

    def passes(growth: Growth) -> Generator[Growth, bool, bool]:
        if not keeps_its_kind(entry, growth) or any(growth[0] <= b and growth[1] <= h for b, h in refused):
            return False
        if not (answer := (yield growth)):
            refused.append(growth)
        return answer

    def least(path: Sequence[Growth]) -> Generator[Growth, bool, Growth]:
        """The last of the path passes. It goes step by step, since a size that fails takes far longer to try."""
        at = len(path) - 1
        while at and (yield from passes(path[at - 1])):
            at -= 1
        return path[at]

    if passed and (yield from passes(AS_GIVEN)):
        return
    is_round = entry.draft.size.is_round
    b, h = yield from least([_along(entry, k) for k in range(0 if is_round else 1, steps + 1)])
    if not is_round:
        b, h = yield from least([(k, h) for k in range(b + 1)])
        yield from least([(b, k) for k in range(h + 1)])

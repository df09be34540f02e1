"""The least sizes at which a frame passes.

The members of a joint share its rules, so often no one of them can be sized alone. All that fail grow together until
the frame passes, and then each gives back what it can.
"""

import math
from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass, field, replace

from ec8post.clauses.thresholds import WALL_ASPECT
from ec8post.designer.attempts import AS_GIVEN, STEP, Attempt, Failure, Growth, Sizes, keeps_its_kind
from ec8post.designer.entries import Entry
from ec8post.model.kinds import Kind

Designer = Callable[[Attempt, Sizes], Attempt | None]
"""Designs the frame at these sizes, starting from an earlier attempt."""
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


@dataclass
class Sizing:
    passing: Attempt
    """Only the `hopeless` entries fail in it."""
    hopeless: set[Entry]
    refusals: dict[Entry, Attempt] = field(default_factory=dict)
    """For each entry, the failures that it last caused by being smaller."""


def least_sizes(design: Designer, afresh: Designer, start: Attempt) -> Sizing:
    steps, sizing = _grow(design, start)
    _shrink(design, start, steps, sizing)
    _confirm(afresh, sizing)
    return sizing


def _confirm(afresh: Designer, sizing: Sizing) -> None:
    """Bars that were carried from size to size can pass where a new design does not. The user will make a new one."""
    sizes, refusals = dict(sizing.passing.sizes), dict(sizing.refusals)
    for _ in range(_CONFIRMATIONS if any(own != AS_GIVEN for own in sizes.values()) else 0):
        if not (found := afresh(sizing.passing, sizes)):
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
    for _ in range(_ROUNDS):
        failing = {entry: used for entry, used in now.worst.items() if entry not in hopeless}
        if not failing:
            return steps, Sizing(now, hopeless)
        helpers: set[Entry] = set()
        for entry, used in failing.items():
            idle[entry] = 0 if entry not in best or used < _HELPS * best[entry] else idle[entry] + 1
            best[entry] = min(used, best.get(entry, used))
            if idle[entry] or steps[entry] >= _ALONE:
                near = {other for one in now.failures if one.owner is entry for other in one.near}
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


def _more(entry: Entry, steps: int, used: float) -> int:
    """A resistance goes at most with the cube of the size, so it takes at least this."""
    side = (entry.draft.b if entry.kind is Kind.WALL else entry.draft.h) / STEP + steps
    return min(steps + max(round(side * (min(used, 3.0) ** (1 / 3) - 1)), math.ceil(steps / 3), 1), MOST_STEPS)


def _shrink(design: Designer, start: Attempt, steps: dict[Entry, int], sizing: Sizing) -> None:
    """Entries shrink side by side, unless they are of unlike kinds and meet, or have been blamed for one failure."""
    # Those that passed as they were give back first, and then the columns, which have grown on both sides.
    order = sorted(filter(steps.get, steps), key=lambda entry: (entry in start.worst, entry.kind is not Kind.COLUMN))
    searches = {entry: _smaller(entry, steps[entry], passed=entry not in start.worst) for entry in order}
    asked = {entry: next(search) for entry, search in searches.items()}
    now, sizes, rivals = sizing.passing, dict(sizing.passing.sizes), set[frozenset[Entry]]()
    while asked:
        turn: list[Entry] = []
        for entry in asked:
            if all(entry.kind is other.kind and frozenset((entry, other)) not in rivals for other in turn):
                turn.append(entry)
        found = design(now, sizes | {entry: asked[entry] for entry in turn})
        failures = [one for one in found.failures if one.owner not in sizing.hopeless] if found else []
        blamed = [(one, _blamed(one, turn)) for one in failures]
        guilty = {own[0] for _, own in blamed if len(own) == 1} if found else set(turn)
        unsure = [own for _, own in blamed if guilty.isdisjoint(own)]
        rivals |= {frozenset((one, other)) for own in unsure for one in own for other in own}
        for entry in turn:
            if entry in guilty and found:
                sizing.refusals[entry] = replace(found, failures=[one for one, own in blamed if own == [entry]])
            elif entry not in guilty and any(entry in own for _, own in blamed):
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


def _smaller(entry: Entry, steps: int, *, passed: bool) -> Shrinking:
    """Back along the way that it grew, and then each side alone."""
    known = {_along(entry, steps): True}

    def passes(growth: Growth) -> Generator[Growth, bool, bool]:
        if growth not in known:
            known[growth] = keeps_its_kind(entry, growth) and (yield growth)
        return known[growth]

    def least(path: Sequence[Growth]) -> Generator[Growth, bool, Growth]:
        """The last of the path passes. The one before it is tried first, since that usually ends the matter."""
        low, high, middle = -1, len(path) - 1, len(path) - 2
        while high - low > 1:
            low, high = (low, middle) if (yield from passes(path[middle])) else (middle, high)
            middle = (low + high) // 2
        return path[high]

    if passed and (yield from passes(AS_GIVEN)):
        return
    is_round = entry.draft.size.is_round
    b, h = yield from least([_along(entry, k) for k in range(0 if is_round else 1, steps + 1)])
    if not is_round:
        b, h = yield from least([(k, h) for k in range(b + 1)])
        yield from least([(b, k) for k in range(h + 1)])

"""Moves between the families of a catalogue, and sizes each by the responses."""

from collections.abc import Callable
from functools import cache, partial
from itertools import product

from ec8post.designer.choices import Choice, Family
from ec8post.designer.entries import Cells
from ec8post.designer.groups import Group
from ec8post.designer.responses import Trial
from ec8post.designer.searches import Search, best_of

GENERATIONS = 2
NEARLY = 0.25
"""The logarithm of a utilisation that misses by little."""
_STEPS_IN_A_FAMILY = 6
_PARENTS = 3
_OFFSPRING = 8
_SWEPT = 16
_ABOUT_AS_MUCH = 0.5
"""The logarithm of a ratio of areas."""
_WORTH_FOLLOWING = 1.04


def follow(
    group: Group,
    starts: dict[Family, Cells],
    found: dict[Family, Trial],
    until_passing: bool = False,
    within: float = _WORTH_FOLLOWING,
) -> Search[dict[Family, Trial]]:
    """Sizes each family by the utilisations of its last trial, until it repeats itself or falls behind."""
    assert group.responses
    found, seen, live = dict(found), set(), starts
    for step in range(_STEPS_IN_A_FAMILY):
        seen |= {(family, *cells.values()) for family, cells in live.items()}
        trials = dict(zip(live, (yield list(live.values())), strict=True))
        found |= {
            family: min(trial, found.get(family, trial), key=lambda one: one.rank) for family, trial in trials.items()
        }
        leader, live = best_of(found)[1], {}
        # Some rules bind only other sections than the usual one, such as those with large bars.
        hopeful = (family for family, trial in trials.items() if leader.own_fault or trial.cost < leader.cost)
        if strange := [family for family in hopeful if group.responses.is_strange(trials[family])]:
            family = min(strange, key=lambda family: trials[family].rank)
            group.responses.extend((yield from group.probe(family, trials[family].cells))[1])
        unavoidable = min(map(group.responses.ungoverned, (*found.values(), *trials.values())))
        for family, trial in trials.items():
            is_behind = group.responses.ungoverned(trial) > unavoidable and trial is not leader
            if not len(trial.used) or (is_behind and (not leader.own_fault or trial.worst > leader.worst + NEARLY)):
                continue
            only_mend = step > 0 and trial.fault > unavoidable
            cells = group.responses.proposal(group.catalogue.choices(family), trial, only_mend=only_mend)
            if (family, *cells.values()) not in seen and (
                leader.own_fault or leader.fault > unavoidable or group.cost(cells) <= within * leader.cost
            ):
                live[family] = cells
        if not live or (until_passing and not leader.fault):
            break
    return found


def breed(group: Group, found: dict[Family, Trial], until_passing: bool) -> Search[dict[Family, Trial]]:
    tried = set(found)
    for _ in range(GENERATIONS):
        leader, trial = best_of(found)
        if (until_passing and not trial.fault) or not (starts := _offspring(group, found, tried)):
            break
        tried |= set(starts)
        found = yield from follow(group, starts, found, until_passing)
        if best_of(found)[0] == leader:
            break
    return found


def _offspring(group: Group, found: dict[Family, Trial], tried: set[Family]) -> dict[Family, Cells]:
    """Untried families near the best ones, that are expected to be lighter."""
    responses = group.responses
    assert responses
    parents = [item for item in sorted(found.items(), key=lambda item: item[1].rank) if len(item[1].used)]
    expected: dict[Family, tuple[float, Cells]] = {}
    for family, trial in parents[:_PARENTS]:
        expect = cache(partial(expected_in, group, trial, cache(partial(responses.hoped_for, trial))))
        kept = []
        for k, parts in enumerate(group.catalogue.alternatives(family)):
            costs = {part: expect((*family[:k], part, *family[k + 1 :]))[0] for part in (family[k], *parts)}
            ranked = sorted(costs, key=costs.__getitem__)
            kept.append(ranked if len(family) == 1 else [*ranked[:2], family[k]])
        expected = {own: expect(own) for own in product(*kept) if own not in tried} | expected
    leader = best_of(found)[1]
    ranked = sorted(expected, key=lambda own: expected[own][0])
    worth = [own for own in ranked if leader.fault or expected[own][0] < leader.cost * 1.002]
    return {own: expected[own][1] for own in worth[:_OFFSPRING]}


def expected_in(group: Group, parent: Trial, option: Callable[[Choice], Cells], family: Family) -> tuple[float, Cells]:
    cells = dict(parent.cells)
    for choice in group.catalogue.choices(family):
        cells |= option(choice)
    return group.cost(cells), cells


def sweep(group: Group, found: dict[Family, Trial], until_passing: bool = False) -> Search[dict[Family, Trial]]:
    """Between a least and a greatest amount of steel there can be room for one or two patterns alone."""
    assert group.responses
    near, base = min(found.items(), key=lambda item: item[1].worst)
    if base.worst > NEARLY:
        return found
    asked = [
        (family, cells)
        for family in group.catalogue.every_family(near)
        for cells in group.responses.guesses(group.catalogue.choices(family), base)
    ]
    found = yield from _follow_nearest(group, asked, found, until_passing)
    return found if best_of(found)[1].own_fault else (yield from breed(group, found, until_passing))


def enumerate_patterns(group: Group, found: dict[Family, Trial]) -> Search[dict[Family, Trial]]:
    """For a column or a wall, whose bars are one choice: all of about as much steel as the best so far."""
    near, base = best_of(found)
    area = group.catalogue.choices(near)[0].measure(base.cells)[0]
    asked = [
        (family, base.cells | option)
        for family in group.catalogue.every_family(near)
        for bars in group.catalogue.choices(family)[:1]
        for option, own in zip(bars.options, bars.strengths[:, 0], strict=True)
        if abs(own - area) < _ABOUT_AS_MUCH
    ]
    return (yield from _follow_nearest(group, asked, found, until_passing=False))


def _follow_nearest(
    group: Group, asked: list[tuple[Family, Cells]], found: dict[Family, Trial], until_passing: bool
) -> Search[dict[Family, Trial]]:
    trials = list(zip(asked, (yield [cells for _, cells in asked]), strict=True))
    starts: dict[Family, Cells] = {}
    for key in (lambda trial: trial.rank, lambda trial: (trial.worst, trial.rank)):
        most = len(starts) + _SWEPT // 2
        for (family, cells), trial in sorted(trials, key=lambda one: key(one[1])):
            if len(trial.used) and len(starts) < most:
                starts.setdefault(family, cells)
    return (yield from follow(group, starts, found, until_passing)) if starts else found

"""The searches for a group's reinforcement: from nothing, and after something has changed."""

from collections.abc import Iterable

import numpy as np

from ec8post.designer.choices import Choice, Family
from ec8post.designer.entries import Cells
from ec8post.designer.families import NEARLY, breed, enumerate_patterns, follow, sweep
from ec8post.designer.groups import Group
from ec8post.designer.lightening import lighten
from ec8post.designer.responses import Trial
from ec8post.designer.searches import Found, Search, best_of, side_by_side

_STEPS_OF_A_SCAN = 6
_WORTH_SCANNING_ON = 50
"""A fall in fault: 5 % of one utilisation."""
_SCANNED = 5
_SCANNED_FAMILIES = 3
_WITHIN_REACH = np.log(2)


def explore(group: Group, *, until_passing: bool = False) -> Search[Found]:
    """Follows every first family to its lightest, and then the most promising of those near the best."""
    if not group.has_learnt:
        yield from group.learn()
    found = yield from _through_families(group, {}, until_passing)
    family, best = yield from _scan_nearest(group, found)
    # A bend or inclined bars are a last resort, but once they are there, other families may do better.
    resorts = [choice for choice in group.catalogue.choices(family) if not choice.scale.strengths]
    taken = {name: best.cells[name] for choice in resorts for name in choice.options[0]}
    if best.own_fault:
        taken = yield from _generous(group, resorts)
    if taken.items() <= found[family].cells.items() or (until_passing and not best.fault):
        return family, best
    # The rules that those answer would otherwise go on asking for more bars.
    before = group.runners_up
    yield from group.learn(taken)
    other, again = yield from _scan_nearest(group, (yield from _through_families(group, taken, until_passing)))
    if again.merit <= best.merit:
        other, again = yield from lighten(group, again.cells, other)
    if again.rank < best.rank:
        return other, again
    group.runners_up = before
    return family, best


def _generous(group: Group, resorts: list[Choice]) -> Search[Cells]:
    """The last resorts that lessen the fault of the plain section, each a step further than that needs."""
    cells, taken = group.usual()[1], Cells()
    spreads = [sorted(_spread(choice, cells), key=choice.scale.steel) for choice in resorts]
    plain, *trials = yield [cells, *(cells | option for own in spreads for option in own)]
    for own in spreads:
        merits, trials = [trial.merit for trial in trials[: len(own)]], trials[len(own) :]
        if min(merits) < plain.merit:
            taken |= [option for option, merit in zip(own, merits, strict=True) if merit == min(merits)][:2][-1]
    return taken


def adjust(group: Group, cells: Cells) -> Search[Found]:
    """After a neighbour has changed, or another member has come to govern: the best few families once more."""
    if group.runners_up:
        starts = {family: trial.cells for family, trial in group.runners_up.items()} | {group.family: cells}
        found = yield from follow(group, starts, {})
        if all(0 < one.own_fault == found[family].own_fault for family, one in group.runners_up.items()):
            # The neighbours have changed nothing about what it fails itself.
            return group.family, (yield [cells])[0]
        known = {topic for trial in group.runners_up.values() for topic in np.flatnonzero(trial.faults).tolist()}
        if best_of(found)[1].fault == 0 or (
            all(trial.fault for trial in group.runners_up.values())
            and known.issuperset(np.flatnonzero(best_of(found)[1].faults).tolist())
        ):
            found = (yield from sweep(group, found)) if best_of(found)[1].own_fault else found
            group.keep_best(found)
            return (yield from _scan_nearest(group, found))
    family, best = yield from explore(group)
    if best.fault or group.is_being_mended:
        (now,) = yield [cells]
        if (now := (yield from _scan(group, group.family, now))).rank <= best.rank:
            return group.family, now
    return family, best


def exhaust(group: Group, cells: Cells) -> Search[Found]:
    """The last effort before a failure stands: every pattern of bars, with the hoops that have served best."""
    (now,) = yield [cells]
    if not 0 < now.worst < _WITHIN_REACH or _is_stuck(group, now):
        return group.family, now
    if group.responses is None:
        yield from group.learn()
    found = {group.family: now}
    found = yield from (enumerate_patterns if len(group.family) == 1 else sweep)(group, found)
    family, best = yield from _scan_nearest(group, found)
    return (family, best) if best.merit < now.merit else (group.family, now)


def _is_stuck(group: Group, now: Trial) -> bool:
    """Whether it fails a rule by just as much as the plain section and the other families did."""
    others = [trial.used for trial in (group.plain, *group.runners_up.values()) if trial and len(trial.used)]
    if len(others) < 3:
        return False
    used = np.array([own[: min(map(len, others))] for own in (now.used, *others)])
    return bool(((used[0] > 0) & np.isclose(used, used[0], rtol=0, atol=1e-9).all(axis=0)).any())


def _through_families(group: Group, resorts: Cells, until_passing: bool) -> Search[dict[Family, Trial]]:
    assert group.plain and group.responses
    starts = {
        family: group.responses.proposal(group.catalogue.choices(family), group.plain) | resorts
        for family in group.catalogue.families()
    }
    if group.is_being_mended:
        starts[group.catalogue.family_of(group.as_given())] = group.as_given() | resorts
    found = yield from follow(group, starts, {}, until_passing)
    found = yield from breed(group, found, until_passing)
    if best_of(found)[1].own_fault:
        found = yield from sweep(group, found, until_passing)
    group.keep_best(found)
    return found


def _scan_nearest(group: Group, found: dict[Family, Trial]) -> Search[Found]:
    """The best family, and those that miss by least, since one rule missed by far outranks three by a hair."""
    if not best_of(found)[1].fault:
        return best_of(found)
    nearest = sorted((own for own in found if found[own].worst < NEARLY), key=lambda own: found[own].worst)
    families = dict.fromkeys([best_of(found)[0], *nearest[: _SCANNED_FAMILIES if best_of(found)[1].own_fault else 0]])
    starts = [(family, found[family]) for family in families]
    # A neighbour's failure that cannot be cleared draws every family to more steel than it may have.
    if 0 < starts[0][1].own_fault < starts[0][1].fault and group.plain and group.has_learnt:
        starts.append((group.usual()[0], group.plain))
    scanned = yield from side_by_side([_scan(group, *start) for start in starts])
    return min(zip((family for family, _ in starts), scanned, strict=True), key=lambda one: one[1].rank)


def _scan(group: Group, family: Family, best: Trial) -> Search[Trial]:
    """For a fault that is left: tries options from the whole range of each choice, and keeps what helps."""
    choices = [choice for choice in group.catalogue.choices(family) if len(choice.options) > 1]
    for _ in range(_STEPS_OF_A_SCAN):
        if not best.fault or not choices:
            break
        asked = [best.cells | option for choice in choices for option in _spread(choice, best.cells)]
        if group.responses and len(best.used):
            asked += [group.responses.proposal(choices, best, only_mend=True)]
            asked += [group.responses.lightest(choices, best)]
        better = min((yield asked), key=lambda trial: trial.rank)
        gain, best = (
            max(best.fault - better.fault, best.own_fault - better.own_fault),
            min(best, better, key=lambda trial: trial.merit),
        )
        if gain < (1 if best.worst < NEARLY else _WORTH_SCANNING_ON):
            break
    return best


def _spread(choice: Choice, cells: Cells) -> Iterable[Cells]:
    """Options from end to end of the choice and of the present series, and those beside the present one."""
    by_steel = sorted(choice.options, key=choice.scale.steel)
    series: dict[object, list[Cells]] = {}
    for option in by_steel:
        series.setdefault(choice.scale.series(option), []).append(option)
    own = series.get(choice.scale.series(cells), by_steel)
    lighter = sum(choice.scale.steel(option) < choice.scale.steel(cells) for option in own)
    yield from own[max(lighter - 2, 0) : lighter + 3]
    for options in series.values() if choice.scale.strengths is None else (by_steel, own):
        yield from (options[k] for k in np.unique(np.linspace(0, len(options) - 1, _SCANNED).astype(int)))

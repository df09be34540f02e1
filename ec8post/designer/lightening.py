"""The searches for less steel in a group that has its reinforcement."""

from functools import cache, partial
from itertools import product

import numpy as np

from ec8post.designer.choices import Choice, Family
from ec8post.designer.entries import Cells
from ec8post.designer.families import GENERATIONS, expected_in, follow
from ec8post.designer.groups import Group
from ec8post.designer.responses import Trial
from ec8post.designer.searches import Found, Search, best_of
from ec8post.model.kinds import Kind

_STEPS_DOWN = 12
_WORTH_TRYING = 0.05
"""The logarithm of the greatest utilisation that is expected of an option, if it is tried all the same."""
_RIVALS = 60
_AS_LIGHT = 1.01
_NEAR_IN_STEEL = 0.4


def lighten(group: Group, cells: Cells, family: Family) -> Search[Found]:
    """Takes single steps to more wanted options for as long as no fault comes of it."""
    choices = group.catalogue.choices(family)
    steps = [cells | option for choice in choices for option in _steps_down(group, choice, cells, None)]
    best, *trials = yield [cells, *steps]
    for _ in range(_STEPS_DOWN):
        better = sorted(
            (one for one in trials if one.merit <= best.merit and one.rank[-1] < best.rank[-1]),
            key=lambda trial: trial.rank,
        )
        if not better:
            break
        together = dict(best.cells)
        for trial, choice in product(better[::-1], choices):
            if any(trial.cells[name] != best.cells[name] for name in choice.options[0]):
                together |= {name: trial.cells[name] for name in choice.options[0]}
        best = better[0]
        steps = [best.cells | option for choice in choices for option in _steps_down(group, choice, best.cells, best)]
        jumps = [together, group.responses.proposal(choices, best)] if group.responses else [together]
        trials = yield [*jumps, *steps]
    return family, best


def polish(group: Group, cells: Cells) -> Search[Found]:
    """Tries every rival pattern that is expected to be about as light, whichever families have led so far."""
    found = {group.family: (yield [cells])[0]}
    tried = {group.family}
    for _ in range(GENERATIONS if group.responses else 0):
        assert group.responses
        leader, best = best_of(found)
        option = cache(partial(group.responses.hoped_for, best))
        rivals = {
            own: expected_in(group, best, option, own) for own in group.catalogue.rivals(leader) if own not in tried
        }
        light = sorted(
            (own for own in rivals if rivals[own][0] < _AS_LIGHT * best.cost), key=lambda own: -rivals[own][0]
        )
        if not (starts := {own: rivals[own][1] for own in light[:_RIVALS]}):
            break
        tried |= set(starts)
        found = yield from follow(group, starts, found, within=_AS_LIGHT)
        if best_of(found)[1].cost > best.cost / _AS_LIGHT:
            break
    return best_of(found)


def variants(group: Group, cells: Cells, most: int) -> Search[list[Found]]:
    """A beam's runners-up, or a column's cages of a little more or less steel, each with hoops to suit."""
    if group.responses is None:
        return []
    near = [(family, trial.cells) for family, trial in group.runners_up.items()]
    if group.kind is Kind.COLUMN:
        own = dict.fromkeys(
            (*group.catalogue.alternatives(group.family)[0], *(one for (one,) in group.catalogue.families()))
        )
        cages = ((family, group.catalogue.choices(family)[0]) for family in (group.family, *((one,) for one in own)))
        now = group.catalogue.choices(group.family)[0].measure(cells)[0]
        every = [
            (family, cells | option)
            for family, cage in cages
            for option, area in zip(cage.options, cage.strengths[:, 0], strict=True)
            if abs(area - now) < _NEAR_IN_STEEL
        ]
        cost = group.cost(cells)
        near = sorted(every, key=lambda one: abs(group.cost(one[1]) - cost))[:most]
    first = yield [own for _, own in near]
    suited = []
    for (family, _), trial in zip(near, first, strict=True):
        hoops = [choice for choice in group.catalogue.choices(family) if choice.name.startswith(("hoops", "lap"))]
        suited.append(group.responses.proposal(hoops, trial))
    second = yield suited
    return [
        (family, min(pair, key=lambda trial: trial.rank))
        for (family, _), *pair in zip(near, first, second, strict=True)
    ]


def _steps_down(group: Group, choice: Choice, cells: Cells, trial: Trial | None) -> list[Cells]:
    """In each series, the option next before the present one. In its own series, whatever is expected of it."""
    position, series = choice.position(cells), choice.scale.series
    excess = group.responses.excess(choice, trial) if group.responses and trial else np.zeros(len(choice.options))
    nearest = {series(option): k for k, option in enumerate(choice.options[:position])}
    chosen = {k for own, k in nearest.items() if own == series(cells) or excess[k] <= _WORTH_TRYING}
    if position and (choice.scale.strengths is None or group.is_being_mended):
        chosen |= {0, position // 2}
    return [choice.options[k] for k in sorted(chosen)]

"""How each rule responds to each choice, measured by trying it, and the cells that those responses point to.

They only say what to try next. No section is taken on their word.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ec8post.designer.choices import Choice
from ec8post.designer.entries import Cells
from ec8post.util.arrays import Floats, Ints

_PROBE = 0.3
"""The logarithm of the ratio by which a measure is changed."""
_FELT = 0.12
"""A utilisation that goes with a smaller power of a measure is not governed by it."""
_AS_GOOD = 0.8
_SLACK = 1e-6
_HOPE = 0.03
_EXTREME = 3.0


@dataclass(frozen=True)
class Trial:
    """Cells, and what the checks made of them."""

    cells: Cells
    fault: int
    """0 if all passes."""
    cost: float
    used: Floats
    """Over the topics, the logarithm of the greatest utilisation; NaN where none binds."""
    faults: Ints
    """Over the topics."""
    own_fault: int
    """Of the failures on the section's own members and joints, and not on a neighbour's."""

    @property
    def merit(self) -> tuple[int, int]:
        """Less is better. No section is made to fail, only so that its neighbour fails by less."""
        return self.own_fault, self.fault

    @property
    def rank(self) -> tuple[int, int, float]:
        return *self.merit, round(self.cost, 9)

    @property
    def worst(self) -> float:
        """The logarithm of its greatest utilisation."""
        return float(np.fmax.reduce(self.used, initial=-np.inf)) if len(self.used) else np.inf


def probes(choice: Choice, cells: Cells) -> list[Cells]:
    """For each measure, the cells with the option that comes nearest to changing that one alone."""
    change, found = choice.strengths - choice.measure(cells), []
    for measure in range(change.shape[1] if len(choice.options) > 1 else 0):
        own = change[:, measure]
        # Less is tried before more: where a rule takes the weaker of two cells, only that shows both.
        miss = np.abs(np.abs(own) - _PROBE) + 0.3 * (own > 0) + 5 * (np.abs(change).sum(axis=1) - np.abs(own))
        if (differs := np.abs(own) > 1e-6).any():
            found.append(cells | choice.options[int(np.where(differs, miss, np.inf).argmin())])
    return found


class Responses:
    """Each topic is governed by at most one choice, and goes with some power of each of its measures."""

    def __init__(self, choices: Sequence[Choice], base: Trial, probed: Sequence[Sequence[Trial]]) -> None:
        count = len(base.used)
        powers = {}
        for choice, trials in zip(choices, probed, strict=True):
            if trials := [trial for trial in trials if len(trial.used)]:
                steps = np.array([choice.measure(trial.cells) - choice.measure(base.cells) for trial in trials])
                with np.errstate(invalid="ignore"):
                    changes = np.array([trial.used[:count] - base.used for trial in trials])
                powers[choice.name] = (np.linalg.pinv(steps) @ np.where(np.isfinite(changes), changes, 0.0)).T
        help_given = np.array([-own.min(axis=1) for own in powers.values()]).reshape(len(powers), count)
        enough = help_given >= np.maximum(_AS_GOOD * help_given.max(axis=0, initial=0.0), _FELT)
        self._governed: dict[str, tuple[Ints, Floats]] = {}
        self._last, self._binding = base, dict[str, tuple[Floats, Floats, Floats]]()
        self._measured = set(np.flatnonzero(~np.isnan(base.used) | (base.faults > 0)).tolist())
        is_governed = np.zeros(count, dtype=bool)
        # Of two choices that help about as much, the later is the one that weighs less.
        for (name, own), helps in reversed(list(zip(powers.items(), enough, strict=True))):
            topics = np.flatnonzero(helps & ~is_governed)
            self._governed[name] = topics, np.where(np.abs(own[topics]) < _FELT / 4, 0.0, own[topics])
            is_governed[topics] = True

    def is_strange(self, trial: Trial) -> bool:
        """Whether it fails a topic whose response has not been measured."""
        return not self._measured.issuperset(np.flatnonzero(trial.faults).tolist())

    def extend(self, other: "Responses") -> None:
        """Takes the topics that only the other has measured."""
        for name, (topics, powers) in other._governed.items():
            new = ~np.isin(topics, list(self._measured))
            old_topics, old_powers = self._governed.get(name, (topics[:0], powers[:0]))
            self._governed[name] = np.append(old_topics, topics[new]), np.vstack([old_powers, powers[new]])
        self._measured |= other._measured
        self._binding = {}

    def ungoverned(self, trial: Trial) -> int:
        """The part of its fault that no choice is known to mend."""
        topics = np.concatenate([np.arange(0), *(topics for topics, _ in self._governed.values())])
        return trial.fault - int(trial.faults[topics[topics < len(trial.faults)]].sum())

    def excess(self, choice: Choice, trial: Trial) -> Floats:
        """Over the options: the logarithm of the greatest utilisation that each is expected to leave."""
        return np.asarray(self._expected(choice, trial).max(axis=1, initial=-np.inf))

    def _expected(self, choice: Choice, trial: Trial) -> Floats:
        """(options, topics)."""
        if trial is not self._last:
            self._last, self._binding = trial, {}
        if choice.name not in self._binding:
            self._binding[choice.name] = self._binding_topics(choice, trial)
        now, powers, used = self._binding[choice.name]
        return (choice.strengths - now) @ powers + used if len(used) else np.empty((len(choice.options), 0))

    def _binding_topics(self, choice: Choice, trial: Trial) -> tuple[Floats, Floats, Floats]:
        """The trial's measures, and the powers and utilisations of those of the choice's topics that bind it."""
        topics, powers = self._governed.get(choice.name, (np.empty(0, dtype=np.intp), np.empty((0, 0))))
        used = np.append(trial.used, np.nan)[np.minimum(topics, len(trial.used))]
        if not (binds := used > -np.inf).any():
            return used[:0], used[:0], used[:0]
        return choice.measure(trial.cells), powers[binds].T, np.minimum(used[binds], _EXTREME)

    def best(self, choice: Choice, trial: Trial, *, only_mend: bool = False, hope: float = 0.0) -> Cells:
        """The most wanted option that is expected to pass, or to miss by at most `hope`; or else the nearest."""
        if len(choice.options) == 1:
            return choice.options[0]
        if choice.scale.strengths is None:
            return choice.options[choice.position(trial.cells) or 0]
        excess = self.excess(choice, trial)
        if only_mend and (now := choice.position(trial.cells)) is not None and excess[now] <= _SLACK:
            return choice.options[now]
        is_nearest = excess <= max(excess.min(), hope) + _SLACK
        if excess.min() > hope + _SLACK:
            # One rule that is out of reach is no reason to miss the others.
            missed = np.where(is_nearest, np.maximum(self._expected(choice, trial), 0).sum(axis=1), np.inf)
            is_nearest = missed <= missed.min() + _SLACK
        return choice.options[int(is_nearest.argmax())]

    def hoped_for(self, trial: Trial, choice: Choice) -> Cells:
        """For another family than the trial's, where less is known: bars that just miss are worth a try."""
        return self.best(choice, trial, hope=0.0 if choice.name.startswith(("hoops", "web", "lap")) else _HOPE)

    def proposal(self, choices: Sequence[Choice], trial: Trial, *, only_mend: bool = False) -> Cells:
        cells = dict(trial.cells)
        for choice in choices:
            cells |= self.best(choice, trial, only_mend=only_mend)
        return cells

    def guesses(self, choices: Sequence[Choice], trial: Trial) -> list[Cells]:
        """In another family: its proposal, and its options next below and next above the trial's."""
        below, above = dict(trial.cells), dict(trial.cells)
        for choice in (one for one in choices if one.scale.strengths and one.position(trial.cells) is None):
            change = choice.strengths[:, 0] - choice.measure(trial.cells)[0]
            below |= choice.options[int(np.where(change <= 0, -change, _EXTREME + change).argmin())]
            above |= choice.options[int(np.where(change >= 0, change, _EXTREME - change).argmin())]
        return [self.proposal(choices, trial), below, above]

    def lightest(self, choices: Sequence[Choice], trial: Trial) -> Cells:
        """With the least steel that is expected to pass, which in mending is not the most wanted."""
        cells = dict(trial.cells)
        for choice in (choice for choice in choices if choice.scale.strengths):
            passing = [choice.options[k] for k in np.flatnonzero(self.excess(choice, trial) <= _SLACK)]
            cells |= min(passing, key=choice.scale.steel, default={})
        return cells

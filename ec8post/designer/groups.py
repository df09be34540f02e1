"""Rows that are designed alike, usually one alone, and the search for their reinforcement.

A search is a generator: it yields the cells that it wants tried and is sent their trials, so that the searches of all
groups share each batch of checks.
"""

from collections.abc import Callable, Generator, Iterable, Sequence
from functools import cache, partial
from itertools import product
from typing import Any, TypeVar

import numpy as np

from ec8post.checks.quantities import Extent, extent_of, weigh
from ec8post.designer.choices import Catalogue, Choice, Family
from ec8post.designer.entries import INCLINED, LENGTHS, Cells, Entry, misfit
from ec8post.designer.judge import Judge, Sections, Watch
from ec8post.designer.responses import Responses, Trial, probes
from ec8post.model.kinds import Kind
from ec8post.model.problems import InputError, Problem
from ec8post.util.text import quoted

T = TypeVar("T")
Search = Generator[list[Cells], list[Trial], T]

_FUSS = 0.015
"""The share of its weight that the simplest section may have over the fussiest, and still be taken."""
_CHANGED_CELL = 0.05
_STEPS_IN_A_FAMILY = 6
_STEPS_OF_A_SCAN = 6
_WORTH_SCANNING_ON = 50
"""A fall in fault: 5 % of one utilisation."""
_SCANNED = 5
_SCANNED_FAMILIES = 3
_SWEPT = 16
_RIVALS = 60
_AS_LIGHT = 1.01
_NEARLY = 0.25
"""The logarithm of a utilisation that misses by little."""
_STEPS_DOWN = 12
_GENERATIONS = 2
_NEAR_IN_STEEL = 0.4
_PARENTS = 3
_OFFSPRING = 8
_WORTH_FOLLOWING = 1.04
_WORTH_TRYING = 0.05
"""The logarithm of the greatest utilisation that is expected of an option, if it is tried all the same."""


class Group:
    def __init__(self, entries: Sequence[Entry], catalogue: Catalogue, judge: Judge) -> None:
        self.entries, self.catalogue, self.kind = entries, catalogue, entries[0].kind
        self.members = np.concatenate([entry.members for entry in entries])
        self.watched: set[int] = set()
        self.refused: set[tuple[object, ...]] = set()
        """Cells that passed on the watched elements, and then failed elsewhere."""
        self.family: Family = ()
        self.runners_up: dict[Family, Trial] = {}
        self._judge, self._watch = judge, Watch(self.members[:0], self.members[:0])
        self._extents: list[Extent] = [extent_of(judge.analysis, entry.members) for entry in entries]
        self._responses: Responses | None = None
        self._usual: Trial | None = None
        self._learnt_on = 0
        self._blank = dict.fromkeys(entries[0].names)
        self._old_steel = self.steel(self.as_given()) if self._is_whole(catalogue.preferred) else None

    @property
    def watch(self) -> Watch:
        if len(self._watch.elements) != len(self.watched):
            self._watch = self._judge.watch(self.members, self.watched)
        return self._watch

    @property
    def is_free(self) -> bool:
        """Whether any choice is left."""
        families = self.catalogue.families()
        return len(families) > 1 or any(len(choice.options) > 1 for choice in self.catalogue.choices(families[0]))

    @property
    def is_being_mended(self) -> bool:
        return self._old_steel is not None

    def _is_whole(self, cells: Cells) -> bool:
        optional = ("end_length", "hoops_joint", "lap_spacing", "anchorage", *INCLINED, *LENGTHS[self.kind])
        return all(name in cells or name in optional for name in self._blank)

    def first_cells(self) -> Cells:
        return self.usual()[1] if self._old_steel is None else self.as_given()

    def as_given(self) -> Cells:
        """The row that is being mended, with its blank cells as in the usual section."""
        old = {name: value for name, value in self.catalogue.preferred.items() if value is not None}
        return self.usual()[1] | old | dict.fromkeys(LENGTHS[self.kind])

    def usual(self) -> tuple[Family, Cells]:
        """The family and the options that are nearest to the catalogue's plain section, and that fit."""
        first, wanted = self.catalogue.usual()
        tries = [(first, wanted), *((family, {}) for family in (first, *self.catalogue.families()))]
        for family, near in tries:
            cells = dict(self._blank)
            for choice in self.catalogue.choices(family):
                has_aim = near and choice.scale.strengths
                miss = np.abs(choice.strengths - choice.measure(near)).sum(axis=1) if has_aim else np.zeros(1)
                cells |= choice.options[int(miss.argmin())]
            if not (found := next(filter(None, map(misfit, self.sections(cells).values())), None)):
                return family, cells
        message = f"No reinforcement fits section {quoted(self.entries[0].name)}. {found[1]}"  # type: ignore[index]
        raise InputError(Problem(message, f"{self.kind.value}s.csv", mend="Check its sizes and cover, and [detailing]"))

    def sections(self, cells: Cells) -> Sections:
        return {entry: entry.section(cells | entry.locks) for entry in self.entries}

    def steel(self, cells: Cells, sections: Sections | None = None) -> float:
        return sum(map(weigh, (sections or self.sections(cells)).values(), self._extents))

    def cost(self, cells: Cells, sections: Sections | None = None) -> float:
        """Kilograms, with a little for fuss. In mending, how far the cells are from what they were."""
        steel, old = self.steel(cells, sections), self.catalogue.preferred
        # Joint and lap hoops are not weighed, but should be no closer than they must be.
        joint, lap = cells.get("hoops_joint"), cells.get("lap_spacing")
        unweighed = (joint.diameter**2 / joint.spacing if joint else 0.0) + (10 / lap if lap else 0.0)
        if self._old_steel is None:
            return steel * (1 + _FUSS * self.catalogue.fuss(cells) + 1e-4 * unweighed)
        changed = sum(cells[name] != value for name, value in old.items() if name not in LENGTHS[self.kind])
        return 1 + _CHANGED_CELL * changed + abs(steel / self._old_steel - 1) + 1e-4 * unweighed

    def learn(self) -> Search[None]:
        """Measures how the rules respond to each choice."""
        family, cells = self.usual()
        self._usual, self._responses = yield from self._probe(family, cells)
        self._learnt_on = len(self.watched)

    def _probe(self, family: Family, cells: Cells) -> Search[tuple[Trial, Responses]]:
        choices = self.catalogue.choices(family)
        asked = [probes(choice, cells) for choice in choices]
        base, *rest = yield [cells, *(one for own in asked for one in own)]
        answers = iter(rest)
        return base, Responses(choices, base, [[next(answers) for _ in own] for own in asked])

    def explore(self, *, until_passing: bool = False) -> Search[tuple[Family, Trial]]:
        """Follows every first family to its lightest, and then the most promising of those near the best."""
        if self._usual is None or self._learnt_on != len(self.watched):
            yield from self.learn()
        found = yield from self._through_families({}, until_passing)
        family, scanned = yield from self._scan_nearest(found)
        best = found[family]
        # A bend or inclined bars are a last resort, but once they are there, other families may do better.
        resorts = [
            name
            for choice in self.catalogue.choices(family)
            if not choice.scale.strengths
            for name in choice.options[0]
        ]
        if any(scanned.cells[name] != best.cells[name] for name in resorts) and (scanned.fault or not until_passing):
            found = yield from self._through_families({name: scanned.cells[name] for name in resorts}, until_passing)
            other, again = yield from self._scan_nearest(found)
            if again.rank < scanned.rank:
                return other, again
        return family, scanned

    def _through_families(self, resorts: Cells, until_passing: bool) -> Search[dict[Family, Trial]]:
        assert self._usual and self._responses
        starts = {
            family: self._responses.proposal(self.catalogue.choices(family), self._usual) | resorts
            for family in self.catalogue.families()
        }
        if self.is_being_mended:
            starts[self.catalogue.family_of(self.as_given())] = self.as_given() | resorts
        found = yield from self._follow(starts, {}, until_passing)
        found = yield from self._breed(found, until_passing)
        if _best(found)[1].own_fault:
            found = yield from self._sweep(found, until_passing)
        self.runners_up = dict(sorted(found.items(), key=lambda item: item[1].rank)[:4])
        return found

    def _sweep(self, found: dict[Family, Trial], until_passing: bool = False) -> Search[dict[Family, Trial]]:
        """Between a least and a greatest amount of steel there can be room for one or two patterns alone."""
        assert self._responses
        near, base = min(found.items(), key=lambda item: item[1].worst)
        if base.worst > _NEARLY:
            return found
        asked = [
            (family, cells)
            for family in self.catalogue.every_family(near)
            for cells in self._responses.guesses(self.catalogue.choices(family), base)
        ]
        trials = yield [cells for _, cells in asked]
        starts: dict[Family, Cells] = {}
        for (family, cells), trial in sorted(
            zip(asked, trials, strict=True), key=lambda one: (one[1].worst, one[1].rank)
        ):
            if len(trial.used) and len(starts) < _SWEPT:
                starts.setdefault(family, cells)
        found = (yield from self._follow(starts, found, until_passing)) if starts else found
        return found if _best(found)[1].own_fault else (yield from self._breed(found, until_passing))

    def _breed(self, found: dict[Family, Trial], until_passing: bool) -> Search[dict[Family, Trial]]:
        tried = set(found)
        for _ in range(_GENERATIONS):
            leader, trial = _best(found)
            if (until_passing and not trial.fault) or not (starts := self._offspring(found, tried)):
                break
            tried |= set(starts)
            found = yield from self._follow(starts, found, until_passing)
            if _best(found)[0] == leader:
                break
        return found

    def adjust(self, cells: Cells) -> Search[tuple[Family, Trial]]:
        """After a neighbour has changed, or another member has come to govern: the best few families once more."""
        if self.runners_up:
            starts = {family: trial.cells for family, trial in self.runners_up.items()} | {self.family: cells}
            found = yield from self._follow(starts, {})
            known = {topic for trial in self.runners_up.values() for topic in np.flatnonzero(trial.faults).tolist()}
            if _best(found)[1].fault == 0 or (
                all(trial.fault for trial in self.runners_up.values())
                and known.issuperset(np.flatnonzero(_best(found)[1].faults).tolist())
            ):
                found = (yield from self._sweep(found)) if _best(found)[1].own_fault else found
                self.runners_up = dict(sorted(found.items(), key=lambda item: item[1].rank)[:4])
                return (yield from self._scan_nearest(found))
        family, best = yield from self.explore()
        if best.fault or self.is_being_mended:
            (now,) = yield [cells]
            if (now := (yield from self._scan(self.family, now))).rank <= best.rank:
                return self.family, now
        return family, best

    def lighten(self, cells: Cells) -> Search[tuple[Family, Trial]]:
        """Takes single steps to more wanted options for as long as no fault comes of it."""
        choices = self.catalogue.choices(self.family)
        steps = [cells | option for choice in choices for option in self._steps_down(choice, cells, None)]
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
            steps = [best.cells | option for choice in choices for option in self._steps_down(choice, best.cells, best)]
            jumps = [together, self._responses.proposal(choices, best)] if self._responses else [together]
            trials = yield [*jumps, *steps]
        return self.family, best

    def polish(self, cells: Cells) -> Search[tuple[Family, Trial]]:
        """Tries every rival pattern that is expected to be about as light, whichever families have led so far."""
        found = {self.family: (yield [cells])[0]}
        tried = {self.family}
        for _ in range(_GENERATIONS if self._responses else 0):
            assert self._responses
            leader, best = _best(found)
            option = cache(partial(self._responses.hoped_for, best))
            rivals = {
                own: self._expected(best, option, own) for own in self.catalogue.rivals(leader) if own not in tried
            }
            light = sorted(
                (own for own in rivals if rivals[own][0] < _AS_LIGHT * best.cost), key=lambda own: -rivals[own][0]
            )
            if not (starts := {own: rivals[own][1] for own in light[:_RIVALS]}):
                break
            tried |= set(starts)
            found = yield from self._follow(starts, found, within=_AS_LIGHT)
            if _best(found)[1].cost > best.cost / _AS_LIGHT:
                break
        return _best(found)

    def variants(self, cells: Cells, most: int) -> Search[list[tuple[Family, Trial]]]:
        """A beam's runners-up, or a column's cages of a little more or less steel, each with hoops to suit."""
        if self._responses is None:
            return []
        near = [(family, trial.cells) for family, trial in self.runners_up.items()]
        if self.kind is Kind.COLUMN:
            own = dict.fromkeys(
                (*self.catalogue.alternatives(self.family)[0], *(one for (one,) in self.catalogue.families()))
            )
            cages = ((family, self.catalogue.choices(family)[0]) for family in (self.family, *((one,) for one in own)))
            now = self.catalogue.choices(self.family)[0].measure(cells)[0]
            every = [
                (family, cells | option)
                for family, cage in cages
                for option, area in zip(cage.options, cage.strengths[:, 0], strict=True)
                if abs(area - now) < _NEAR_IN_STEEL
            ]
            cost = self.cost(cells)
            near = sorted(every, key=lambda one: abs(self.cost(one[1]) - cost))[:most]
        first = yield [own for _, own in near]
        suited = []
        for (family, _), trial in zip(near, first, strict=True):
            hoops = [choice for choice in self.catalogue.choices(family) if choice.name.startswith(("hoops", "lap"))]
            suited.append(self._responses.proposal(hoops, trial))
        second = yield suited
        return [
            (family, min(pair, key=lambda trial: trial.rank))
            for (family, _), *pair in zip(near, first, second, strict=True)
        ]

    def _steps_down(self, choice: Choice, cells: Cells, trial: Trial | None) -> list[Cells]:
        """In each series, the option next before the present one. In its own series, whatever is expected of it."""
        position, series = choice.position(cells), choice.scale.series
        excess = self._responses.excess(choice, trial) if self._responses and trial else np.zeros(len(choice.options))
        nearest = {series(option): k for k, option in enumerate(choice.options[:position])}
        chosen = {k for own, k in nearest.items() if own == series(cells) or excess[k] <= _WORTH_TRYING}
        if position and (choice.scale.strengths is None or self._old_steel is not None):
            chosen |= {0, position // 2}
        return [choice.options[k] for k in sorted(chosen)]

    def _follow(
        self,
        starts: dict[Family, Cells],
        found: dict[Family, Trial],
        until_passing: bool = False,
        within: float = _WORTH_FOLLOWING,
    ) -> Search[dict[Family, Trial]]:
        """Sizes each family by the utilisations of its last trial, until it repeats itself or falls behind."""
        assert self._responses
        found, seen, live = dict(found), set(), starts
        for step in range(_STEPS_IN_A_FAMILY):
            seen |= {(family, *cells.values()) for family, cells in live.items()}
            trials = dict(zip(live, (yield list(live.values())), strict=True))
            found |= {
                family: min(trial, found.get(family, trial), key=lambda one: one.rank)
                for family, trial in trials.items()
            }
            leader, live = _best(found)[1], {}
            # Some rules bind only other sections than the usual one, such as those with large bars.
            hopeful = (family for family, trial in trials.items() if leader.own_fault or trial.cost < leader.cost)
            if strange := [family for family in hopeful if self._responses.is_strange(trials[family])]:
                family = min(strange, key=lambda family: trials[family].rank)
                self._responses.extend((yield from self._probe(family, trials[family].cells))[1])
            unavoidable = min(map(self._responses.ungoverned, (*found.values(), *trials.values())))
            for family, trial in trials.items():
                is_behind = self._responses.ungoverned(trial) > unavoidable and trial is not leader
                if not len(trial.used) or (
                    is_behind and (not leader.own_fault or trial.worst > leader.worst + _NEARLY)
                ):
                    continue
                only_mend = step > 0 and trial.fault > unavoidable
                cells = self._responses.proposal(self.catalogue.choices(family), trial, only_mend=only_mend)
                if (family, *cells.values()) not in seen and (
                    leader.own_fault or leader.fault > unavoidable or self.cost(cells) <= within * leader.cost
                ):
                    live[family] = cells
            if not live or (until_passing and not leader.fault):
                break
        return found

    def _offspring(self, found: dict[Family, Trial], tried: set[Family]) -> dict[Family, Cells]:
        """Untried families near the best ones, that are expected to be lighter."""
        responses = self._responses
        assert responses
        parents = [item for item in sorted(found.items(), key=lambda item: item[1].rank) if len(item[1].used)]
        expected: dict[Family, tuple[float, Cells]] = {}
        for family, trial in parents[:_PARENTS]:
            expect = cache(partial(self._expected, trial, cache(partial(responses.hoped_for, trial))))
            kept = []
            for k, parts in enumerate(self.catalogue.alternatives(family)):
                costs = {part: expect((*family[:k], part, *family[k + 1 :]))[0] for part in (family[k], *parts)}
                ranked = sorted(costs, key=costs.__getitem__)
                kept.append(ranked if len(family) == 1 else [*ranked[:2], family[k]])
            expected = {own: expect(own) for own in product(*kept) if own not in tried} | expected
        leader = _best(found)[1]
        ranked = sorted(expected, key=lambda own: expected[own][0])
        worth = [own for own in ranked if leader.fault or expected[own][0] < leader.cost * 1.002]
        return {own: expected[own][1] for own in worth[:_OFFSPRING]}

    def _expected(self, parent: Trial, option: Callable[[Choice], Cells], family: Family) -> tuple[float, Cells]:
        cells = dict(parent.cells)
        for choice in self.catalogue.choices(family):
            cells |= option(choice)
        return self.cost(cells), cells

    def _scan_nearest(self, found: dict[Family, Trial]) -> Search[tuple[Family, Trial]]:
        """The best family, and those that miss by least, since one rule missed by far outranks three by a hair."""
        if not _best(found)[1].fault:
            return _best(found)
        nearest = sorted((own for own in found if found[own].worst < _NEARLY), key=lambda own: found[own].worst)
        families = dict.fromkeys([_best(found)[0], *nearest[: _SCANNED_FAMILIES if _best(found)[1].own_fault else 0]])
        starts = [(family, found[family]) for family in families]
        # A neighbour's failure that cannot be cleared draws every family to more steel than it may have.
        if 0 < starts[0][1].own_fault < starts[0][1].fault and self._usual and self._learnt_on == len(self.watched):
            starts.append((self.usual()[0], self._usual))
        scanned = yield from _side_by_side([self._scan(*start) for start in starts])
        return min(zip((family for family, _ in starts), scanned, strict=True), key=lambda one: one[1].rank)

    def _scan(self, family: Family, best: Trial) -> Search[Trial]:
        """For a fault that is left: tries options from the whole range of each choice, and keeps what helps."""
        choices = [choice for choice in self.catalogue.choices(family) if len(choice.options) > 1]
        for _ in range(_STEPS_OF_A_SCAN):
            if not best.fault or not choices:
                break
            asked = [best.cells | option for choice in choices for option in _spread(choice, best.cells)]
            if self._responses and len(best.used):
                asked += [self._responses.proposal(choices, best, only_mend=True)]
                asked += [self._responses.lightest(choices, best)]
            better = min((yield asked), key=lambda trial: trial.rank)
            gain, best = (
                max(best.fault - better.fault, best.own_fault - better.own_fault),
                min(best, better, key=lambda trial: trial.merit),
            )
            if gain < (1 if best.worst < _NEARLY else _WORTH_SCANNING_ON):
                break
        return best


def _side_by_side(searches: Sequence[Search[T]]) -> Search[list[T]]:
    results: dict[int, T] = {}
    answers: dict[int, Any] = dict.fromkeys(range(len(searches)))
    while answers:
        asked = {}
        for number, answer in answers.items():
            try:
                asked[number] = searches[number].send(answer)
            except StopIteration as stop:
                results[number] = stop.value
        trials = iter((yield [cells for own in asked.values() for cells in own]) if asked else ())
        answers = {number: [next(trials) for _ in own] for number, own in asked.items()}
    return [results[number] for number in range(len(searches))]


def _best(found: dict[Family, Trial]) -> tuple[Family, Trial]:
    return min(found.items(), key=lambda item: item[1].rank)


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

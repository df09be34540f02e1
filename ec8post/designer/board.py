"""Designs all groups together: beams and walls, then columns, and then whatever that has upset or left too heavy."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TypeVar

import numpy as np

from ec8post.checks.sheet import EXEMPT, FAIL
from ec8post.designer.batches import Batches
from ec8post.designer.choices import Family
from ec8post.designer.entries import Cells
from ec8post.designer.exploring import adjust, exhaust, explore
from ec8post.designer.groups import Group
from ec8post.designer.judge import Judge, Rulings, Sections
from ec8post.designer.lengths import limits_asked
from ec8post.designer.lightening import lighten, polish
from ec8post.designer.searches import Found, Search
from ec8post.model.kinds import Kind
from ec8post.util.arrays import Bools, Ints
from ec8post.util.grouping import best_per, greatest_per

T = TypeVar("T")
Progress = Callable[[str], None]

MENDING_PASSES = 15
_LAST_EFFORTS = 3
LIGHTENING_PASSES = 12
_SPARING_PASSES = 6
_POLISHING_PASSES = 3
_WORTH_ASKING_AGAIN = 0.5
"""The share of its faults that a group must have cleared, to be asked about the rest once more."""
_FEW, _MOST_WATCHED = 6, 100
_AS_USED = 0.95
"""A member that is this near to the most utilised one can stand for it."""
_SLIGHT = 0.2


class Board:
    """The cells of every group as they stand, and the rulings on them."""

    def __init__(self, judge: Judge, groups: Sequence[Group], progress: Progress) -> None:
        self.judge, self.groups, self.progress = judge, groups, progress
        self.cells: dict[Group, Cells] = {}
        self.ran_out, self._stage = False, "Starting"
        self._batches = Batches(judge, groups)
        # A joint is the concern of the columns that meet in it.
        self._own = {
            group: np.append(group.members, judge.joints_of(group.members) if group.kind is Kind.COLUMN else []).astype(
                np.intp
            )
            for group in groups
        }
        self._rulings: Rulings | None = None

    @property
    def sections(self) -> Sections:
        return {entry: one for group in self.groups for entry, one in group.sections(self.cells[group]).items()}

    @property
    def rulings(self) -> Rulings:
        if self._rulings is None:
            self._rulings = self.judge.whole(self.sections)
        return self._rulings

    @property
    def faults(self) -> Ints:
        """Over the elements."""
        return np.bincount(self.rulings.element, self.rulings.fault, self.judge.elements).astype(np.intp)

    def failures(self, group: Group) -> Rulings:
        failing = self.rulings.where(self.rulings.status == FAIL)
        return failing.where(np.isin(failing.element, self._own[group]))

    def start(self, known: Mapping[Group, Cells] | None = None) -> None:
        """Gives every group its first cells, and finds the members that govern it."""
        known = known or {}
        for group in self.groups:
            cells = known.get(group) or group.first_cells()
            self.cells[group] = cells | {"end_length": None} if "end_length" in cells else cells
        outcomes = self.judge.outcomes(self.sections)
        asked = limits_asked(self.judge, outcomes)
        for group in self.groups:
            limits = [asked[entry]["end_length"].value for entry in group.entries if "end_length" in asked[entry]]
            group.catalogue.least_end_length = max(limits, default=None)
            self.cells[group] = known.get(group) or group.first_cells()
            group.family = group.catalogue.family_of(self.cells[group])
        self._watch_governing(self.groups, self.judge.rulings(outcomes))

    def design(self, groups: Sequence[Group], *, until_passing: bool = False) -> None:
        """From nothing. Columns come second, since they must be stronger than the beams that are provided."""
        for name, are_columns in (("Beams", False), ("Columns", True)):
            self._stage = name
            own = [group for group in groups if (group.kind is Kind.COLUMN) == are_columns]
            if are_columns and 0 < len(own) < len(groups) and (joints := self.judge.on_joints(self.sections)):
                self._watch_governing(own, joints)
            searches = {group: explore(group, until_passing=until_passing and are_columns) for group in own}
            self.take(self.run(searches, alone=True))

    def mend(self, groups: Sequence[Group], *, sparingly: bool = False, vital: Sequence[Group] = ()) -> list[Group]:
        """Until no group can lessen a fault. `sparingly` asks a fault's neighbours at once, and changes the fewest.

        It breaks off when some of the `vital` groups fail and have nothing left to try, and returns those.
        """
        best: tuple[tuple[int, float], dict[Group, tuple[Family, Cells]]] | None = None
        spent: dict[Group, set[int]] = defaultdict(set)
        efforts = 0
        for number in range(MENDING_PASSES + 1):
            faults = self.faults
            rank = (int(faults.sum()), sum(group.cost(self.cells[group]) for group in groups))
            if best is None or rank < best[0]:
                best = rank, {group: (group.family, self.cells[group]) for group in groups}
            if not faults.any() or number == MENDING_PASSES:
                self.ran_out = bool(faults.any())
                break
            self._stage = "Mending"
            better = {} if sparingly and number < _SPARING_PASSES else self._ask(groups, spent, neighbours=False)
            asked = (group for group in vital if spent[group] and group not in better)
            if lost := [group for group in asked if not spent[group].isdisjoint(self.failures(group).topic.tolist())]:
                return lost
            better = better or self._ask(groups, spent, neighbours=True)
            if not better and (efforts := efforts + 1) <= _LAST_EFFORTS:
                better = self._ask(self._hopeful(groups), defaultdict(set), neighbours=True, search=exhaust)
            if not better:
                break
            self.take(better)
        assert best
        self._restore(best[1])
        return []

    def lighten(self, groups: Sequence[Group], changed: Sequence[Group] | None = None) -> None:
        """Until no group has a lighter step that passes. None had one before those in `changed` changed."""
        waiting = list(groups) if changed is None else self._upset(groups, changed, changed)
        for _ in range(LIGHTENING_PASSES):
            self._stage = "Lightening"
            found = self.run({group: lighten(group, self.cells[group], group.family) for group in waiting})
            lighter = {group: own for group, own in found.items() if own[1].cells != self.cells[group]}
            if not lighter:
                break
            waiting = self._upset(groups, list(lighter), self.take_if_sound(lighter))

    def _upset(self, groups: Sequence[Group], moved: Sequence[Group], kept: Sequence[Group]) -> list[Group]:
        """Those that may have a lighter step again: a step is refused on the watched elements, or on none."""
        upset = (
            one for one in groups if one in moved or not set(kept).isdisjoint(self.groups_around(one.watch.elements))
        )
        # A section that fails whatever it holds is not worth a second round.
        return [group for group in upset if not len(self.failures(group).element)]

    def polish(self, groups: Sequence[Group]) -> None:
        waiting = [group for group in groups if not group.is_being_mended and not len(self.failures(group).element)]
        for _ in range(_POLISHING_PASSES):
            found = self.run({group: polish(group, self.cells[group]) for group in waiting}, "Lightening")
            lighter = {group: own for group, own in found.items() if own[1].cost < group.cost(self.cells[group]) - 1e-9}
            if not lighter:
                break
            self.lighten(groups, kept := self.take_if_sound(lighter))
            # Those that were refused now watch the element that refused them.
            waiting = [group for group in lighter if group not in kept]

    def take_if_all_sound(self, found: Mapping[Group, Found]) -> bool:
        """For cells that need each other. If they add a fault, none is taken, and that element is watched."""
        before, rulings = self.faults, self.rulings
        old = {group: (group.family, self.cells[group]) for group in found}
        self.take(found)
        if len(worse := np.flatnonzero(self.faults > before)):
            for element in self._worst_of_each(worse).tolist():
                for group in self.groups_around(np.array([element])):
                    group.watched |= {element} if group in found else set()
            self._restore(old)
            self._rulings = rulings
        return not len(worse)

    def take_if_sound(self, found: Mapping[Group, Found]) -> list[Group]:
        """Takes these cells, but for those that add a fault anywhere. Returns the groups that have kept them."""
        before, old = self.faults, {group: (group.family, self.cells[group]) for group in found}
        rulings, kept = self.rulings, list(found)
        gain = {group: group.cost(self.cells[group]) - found[group][1].cost for group in found}
        self.take(found)
        while kept and len(worse := np.flatnonzero(self.faults > before)):
            undone: set[Group] = set()
            for element in (worse if len(worse) <= _FEW else self._worst_of_each(worse)).tolist():
                near = [group for group in self.groups_around(np.array([element])) if group in kept]
                # The group whose element it is goes back first, and otherwise the one that gains least.
                blamed = min(
                    near or kept, key=lambda group: (group not in undone, element not in self._own[group], gain[group])
                )
                if blamed not in undone and len(near or kept) == 1 and element in blamed.watched:
                    self._learn_from(blamed)
                blamed.watched.add(element)
                undone.add(blamed)
            kept = [group for group in kept if group not in undone]
            self._restore({group: old[group] for group in undone})
        self._rulings = self._rulings if kept else rulings
        return kept

    def _learn_from(self, group: Group) -> None:
        """Its cells passed on an element in trial, and fail it now. One joint's exemption can depend on others'."""
        rulings = self.rulings
        weak = np.intersect1d(rulings.element[rulings.status == EXEMPT], self.judge.joints_of(group.members))
        if group.watched.issuperset(weak.tolist()) or len(weak) > _MOST_WATCHED:
            group.refused.add(tuple(self.cells[group].values()))
        else:
            group.watched.update(weak.tolist())

    def _ask(
        self,
        groups: Sequence[Group],
        spent: dict[Group, set[int]],
        *,
        neighbours: bool,
        search: Callable[[Group, Cells], Search[Found]] = adjust,
    ) -> dict[Group, Found]:
        """New cells that lessen the faults, from the groups that they lie in, or from those beside them too.

        `spent` has the topics that each group has failed to clear, about which it is not asked again.
        """
        faults, faulty = self.faults, self.rulings.where(self.rulings.fault > 0)
        concerns = {}
        for group in groups:
            near = self._own[group]
            if neighbours:
                near = np.concatenate([self.judge.around(group.members), self.judge.joints_of(group.members)])
            own = faulty.where(np.isin(faulty.element, near) & ~np.isin(faulty.topic, list(spent[group])))
            if neighbours:
                own = own.where(np.isin(own.element, self._own[group]) | self._is_open_to_neighbours(own))
            if len(own.element):
                concerns[group] = own
                group.watched.update(own.element[best_per(own.topic, own.fault.astype(float))].tolist())
        found = self.run({group: search(group, self.cells[group]) for group in concerns})

        def merit(group: Group) -> tuple[float, float]:
            """The fault that it would take away, if its watched elements stand for the rest, and at what cost."""
            share = 1 - found[group][1].fault / faults[group.watch.elements].sum()
            return -share * concerns[group].fault.sum(), found[group][1].cost - group.cost(self.cells[group])

        better, claimed = {}, set[int]()
        for group in sorted(found, key=merit):
            own, helps = concerns[group], merit(group)[0] < 0
            elements = set(own.element.tolist())
            must_change = (
                self._batches.is_answered_by(own, self._batches.number(group)) & ~self._is_open_to_neighbours(own)
            ).any()
            # Two groups that mend one fault would each do all of it, so the second waits for the next pass.
            if helps and not must_change and (elements & claimed if neighbours else elements <= claimed):
                continue
            if -merit(group)[0] < _WORTH_ASKING_AGAIN * own.fault.sum():
                spent[group].update(np.flatnonzero(found[group][1].faults).tolist() if helps else own.topic.tolist())
            if helps:
                better[group] = found[group]
                claimed |= elements
        return better

    def _hopeful(self, groups: Sequence[Group]) -> list[Group]:
        """Those at a failure that is worth a last effort: not at a beam whose section must change anyway."""
        failing = np.unique(self.rulings.element[self.rulings.status == FAIL])
        owners = self._batches.owner_of(np.intersect1d(failing, self.judge.analysis.frame.beams))
        beams = np.flatnonzero(np.isin(self._batches.owner_of(np.arange(self.judge.first_joint)), owners))
        near = self.groups_around(np.setdiff1d(failing, np.append(beams, self.judge.joints_of(beams))))
        return [group for group in groups if group in near]

    def _is_open_to_neighbours(self, faulty: Rulings) -> Bools:
        """A member answers for its own faults, unless it is locked. A joint is made by all that meet in it."""
        is_locked = np.array([any(entry.locks for entry in group.entries) for group in self.groups])
        in_locked = is_locked[self._batches.owner_of(faulty.element)]
        return np.asarray((faulty.status == FAIL) & ((faulty.element >= self.judge.first_joint) | in_locked))

    def groups_around(self, elements: Ints) -> list[Group]:
        return [
            self.groups[number] for number in np.unique(self._batches.owner_of(self.judge.around(elements))).tolist()
        ]

    def _worst_of_each(self, elements: Ints) -> Ints:
        """Of these elements, the one with the greatest fault under each topic in each group."""
        found = self.rulings.where(self.rulings.fault > 0)
        found = found.where(np.isin(found.element, elements))
        group = self._batches.owner_of(found.element)
        key = np.unique(found.topic * (len(self.groups) + 1) + group + 1, return_inverse=True)[1]
        return np.unique(found.element[best_per(key, found.fault + np.nan_to_num(found.used, posinf=0.0) * 1e-3)])

    def _watch_governing(self, groups: Iterable[Group], rulings: Rulings) -> None:
        """Has each group watch a few elements that come near its worst under every topic."""
        rulings = rulings.where(rulings.used > _SLIGHT)
        order = np.argsort(rulings.element, kind="stable")
        bounds = np.searchsorted(rulings.element[order], np.arange(self.judge.elements + 1))
        for group in groups:
            own = self._own[group]
            rows = np.concatenate([order[bounds[element] : bounds[element + 1]] for element in own.tolist()])
            rows = rows[self._batches.is_answered_by(rulings.where(rows), self._batches.number(group))]
            element, topic, used = rulings.element[rows], rulings.topic[rows], np.minimum(rulings.used[rows], 1e6)
            share = used / greatest_per(topic, used, len(self.judge.topics))[topic]
            left = (share >= _AS_USED) & ~np.isin(
                topic, topic[(share >= _AS_USED) & np.isin(element, list(group.watched))]
            )
            while left.any():
                chosen = int(np.bincount(element[left], np.round(share[left], 9) ** 4).argmax())
                group.watched.add(chosen)
                left &= ~np.isin(topic, topic[left & (element == chosen)])
            group.watched = group.watched or {int(own[0])}

    def take(self, found: Mapping[Group, Found]) -> None:
        self._restore({group: (family, trial.cells) for group, (family, trial) in found.items()})

    def _restore(self, states: Mapping[Group, tuple[Family, Cells]]) -> None:
        for group, (family, cells) in states.items():
            if cells != self.cells[group]:
                self._rulings = None
            group.family, self.cells[group] = family, cells

    def run(self, searches: Mapping[Group, Search[T]], stage: str = "", *, alone: bool = False) -> dict[Group, T]:
        """Against the cells as they stand."""
        return self._batches.run(self.sections, searches, lambda: self.progress(stage or self._stage), alone=alone)

"""Rows that are designed alike, usually one alone, and what is known of them."""

from collections.abc import Sequence

import numpy as np

from ec8post.checks.quantities import Extent, extent_of, weigh
from ec8post.designer.choices import Catalogue, Family
from ec8post.designer.entries import INCLINED, LENGTHS, Cells, Entry, misfit
from ec8post.designer.judge import Judge, Sections, Watch
from ec8post.designer.responses import Responses, Trial, probes
from ec8post.designer.searches import Search
from ec8post.model.problems import InputError, Problem
from ec8post.util.text import quoted

_FUSS = 0.02
"""The share of its weight that the simplest section may have over the fussiest, and still be taken."""
_CHANGED_CELL = 0.05
_RUNNERS_UP = 4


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
        self.responses: Responses | None = None
        self.plain: Trial | None = None
        """That of the usual section, near which the responses were measured."""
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

    def keep_best(self, found: dict[Family, Trial]) -> None:
        self.runners_up = dict(sorted(found.items(), key=lambda item: item[1].rank)[:_RUNNERS_UP])

    @property
    def has_learnt(self) -> bool:
        """On the elements that it now watches."""
        return self.plain is not None and self._learnt_on == len(self.watched)

    def learn(self, resorts: Cells | None = None) -> Search[None]:
        """Measures how the rules respond to each choice."""
        family, cells = self.usual()
        self.plain, self.responses = yield from self.probe(family, cells | (resorts or {}))
        self._learnt_on = 0 if resorts else len(self.watched)

    def probe(self, family: Family, cells: Cells) -> Search[tuple[Trial, Responses]]:
        choices = self.catalogue.choices(family)
        asked = [probes(choice, cells) for choice in choices]
        base, *rest = yield [cells, *(one for own in asked for one in own)]
        answers = iter(rest)
        return base, Responses(choices, base, [[next(answers) for _ in own] for own in asked])

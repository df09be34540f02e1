"""What a search may choose between. A family fixes a section's pattern, and its choices set the amounts."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ec8post.clauses.bond import least_gap
from ec8post.designer.entries import INCLINED, Cells, Entry
from ec8post.model.schedule import Bars, Hoops
from ec8post.model.settings import Settings
from ec8post.util.arrays import Floats

Family = tuple[Any, ...]
"""Its parts can be exchanged one by one."""
_ANY_CHANGE = 0.2
"""In mending, a changed cell counts as much as this share more steel."""
_LENGTH_STEP = 50.0
_ANGLES = (45.0, 35.0, 25.0, 20.0, 15.0, 10.0)


@dataclass(frozen=True)
class Scale:
    """How the options of a choice are compared."""

    steel: Callable[[Cells], float]
    strengths: Callable[[Cells], tuple[float, ...]] | None = None
    """Positive measures, of which a utilisation is about a power. Without them, it changes only to mend a failure."""
    series: Callable[[Cells], Hashable] = lambda _: None
    """Options of one series differ in one measure alone."""


@dataclass(frozen=True, eq=False)
class Choice:
    """Options for one cell, or for a few that go together, the most wanted first."""

    name: str
    scale: Scale
    options: list[Cells]
    strengths: Floats
    """(options, measures), as logarithms."""

    def measure(self, cells: Cells) -> Floats:
        return np.log(self.scale.strengths(cells)) if self.scale.strengths else np.empty(0)

    def position(self, cells: Cells) -> int | None:
        own = {name: cells[name] for name in self.options[0]}
        return self.options.index(own) if own in self.options else None


class Catalogue(ABC):
    """The choices for rows that are designed alike. In each family, they set every cell that is searched."""

    def __init__(self, entries: Sequence[Entry], settings: Settings) -> None:
        self.draft = min((entry.draft for entry in entries), key=lambda draft: draft.b - 2 * draft.cover)
        self.detailing, self.aggregate = settings.detailing, settings.materials.aggregate
        self.diameters = sorted({float(diameter) for diameter in settings.detailing.bars})
        self.is_dch = settings.design.ductility_class == "DCH"
        self.locks = self._shared([entry.locks for entry in entries])
        self.preferred = self._shared([entry.preferred for entry in entries])
        self.least_end_length: float | None = None
        """As the checks ask for it; None where they ask for none."""
        self._made: dict[tuple[str, Hashable], Choice] = {}
        self._of_family: dict[Hashable, list[Choice]] = {}

    @abstractmethod
    def families(self) -> list[Family]:
        """Those to try first."""

    @abstractmethod
    def alternatives(self, family: Family) -> list[list[Any]]:
        """For each part of a good family, others that may be lighter."""

    @abstractmethod
    def every_family(self, near: Family) -> list[Family]:
        """A wide sweep, for a section that would otherwise be called too small."""

    @abstractmethod
    def rivals(self, family: Family) -> list[Family]:
        """A wide sweep, for a section that passes and may be lighter in another pattern."""

    def choices(self, family: Family) -> list[Choice]:
        if (key := (family, self.least_end_length)) not in self._of_family:
            self._of_family[key] = self._choices(family)
        return self._of_family[key]

    @abstractmethod
    def _choices(self, family: Family) -> list[Choice]: ...

    @abstractmethod
    def usual(self) -> tuple[Family, Cells]:
        """A plain section, near which the rules' responses are measured. Its cells need not be among the options."""

    @abstractmethod
    def family_of(self, cells: Cells) -> Family: ...

    @abstractmethod
    def fuss(self, cells: Cells) -> float:
        """From 0 to 1: more diameters and more bars are harder to build."""

    def stands_for(self, other: Cells, own: Cells) -> bool:
        """Whether the `other` cells keep to what the members beside this row ask of its `own`."""
        return True

    def _shared(self, of_entries: list[Cells]) -> Cells:
        """Bars that one row gives hold for all, since they run through. Other cells do only where all agree."""
        shared = {name: value for own in of_entries[::-1] for name, value in own.items()}
        return {
            name: value
            for name, value in shared.items()
            if name.startswith(("top_", "bottom_")) or all(name in own for own in of_entries)
        }

    def gap(self, diameter: float) -> float:
        return float(least_gap(diameter, self.aggregate))

    def nearest_diameter(self, wanted: float) -> float:
        return min(self.diameters, key=lambda diameter: abs(diameter - wanted))

    def choice(self, name: str, variant: Hashable, scale: Scale, options: Callable[[], Iterable[Cells]]) -> Choice:
        """Made once for each `variant`. Locks are laid over the options, and in mending the nearest come first."""
        if (name, variant) not in self._made:
            own = list(options())
            if self.locks or self.preferred:
                locked = ({cell: self.locks.get(cell, value) for cell, value in one.items()} for one in own)
                own = list({tuple(one.values()): one for one in locked}.values())
            own.sort(key=scale.steel)
            if own and own[0].keys() <= self.preferred.keys():
                old = {cell: self.preferred[cell] for cell in own[0]}
                own.sort(key=lambda one: _distance(scale, one, old))
            measures = np.log([scale.strengths(one) for one in own]) if scale.strengths else np.empty((len(own), 0))
            self._made[name, variant] = Choice(name, scale, own, measures)
        return self._made[name, variant]

    def with_old(self, options: Iterable[Cells], *names: str) -> list[Cells]:
        """In mending, the cells as they were are an option too, whether or not the catalogue has them."""
        old = {name: self.preferred[name] for name in names if name in self.preferred}
        return [*options, old] if len(old) == len(names) and None not in old.values() else list(options)

    def hoops(
        self, name: str, steel: Callable[[Hoops], float], legs: Sequence[int] = (2,), web: bool = False
    ) -> Choice:
        def options() -> list[Cells]:
            sizes = {float(d) for d in (*self.detailing.hoops, *(self.diameters if web else ()))}
            every = (
                Hoops(d, float(s), n) for n in legs for d in sorted(sizes) for s in sorted(self.detailing.spacings)
            )
            listed = sorted(every, key=lambda hoops: hoops.diameter - hoops.spacing)
            roomy = [hoops for hoops in listed if hoops.spacing - hoops.diameter >= self.gap(hoops.diameter)]
            return self.with_old(({name: hoops} for hoops in roomy or listed[:1]), name)

        def strengths(cells: Cells) -> tuple[float, ...]:
            hoops = cells[name] or Hoops(1, 1)
            return 1 / hoops.spacing, hoops.diameter**2, *([hoops.legs] if len(legs) > 1 else [])

        def series(cells: Cells) -> Hashable:
            return cells[name] and (cells[name].diameter, cells[name].legs)

        scale = Scale(lambda cells: steel(cells[name]) if cells[name] else 0.0, strengths, series)
        return self.choice(name, None, scale, options)

    def end_length(self) -> Choice:
        least = self.least_end_length

        def options() -> list[Cells]:
            if least is None:
                return [{"end_length": self.preferred.get("end_length")}]
            first = max(math.ceil(least / _LENGTH_STEP - 1e-9), 2)
            steps = {first + more for more in (0, 1, 2, 4, 6, 8, 12, 16, 24, 32, 48, 64)}
            lengths = [{"end_length": min(step * _LENGTH_STEP, 20_000.0)} for step in sorted(steps)]
            return [one for one in self.with_old(lengths, "end_length") if one["end_length"] >= least * (1 - 1e-9)]

        return self.choice("end_length", least, Scale(lambda cells: cells["end_length"] or 0.0), options)

    def inclined(self, most_bars: int, angles: Sequence[float] = _ANGLES) -> Choice:
        def options() -> list[Cells]:
            sets = [(diameter,) * count for count in range(2, most_bars + 1, 2) for diameter in self.diameters]
            every = [(Bars((bars,)), angle) for bars in sets for angle in angles] if self.is_dch else []
            return self.with_old((dict(zip(INCLINED, one, strict=True)) for one in [(None, 45.0), *every]), *INCLINED)

        def steel(cells: Cells) -> float:
            bars = cells["inclined"]
            return float(bars.area / math.sin(math.radians(cells["inclined_angle"]))) if bars else 0.0

        return self.choice("inclined", None, Scale(steel, series=lambda cells: cells["inclined_angle"]), options)


def _distance(scale: Scale, new: Cells, old: Cells) -> float:
    changed = sum(new[name] != old[name] for name in old)
    return _ANY_CHANGE * changed + abs(math.log((scale.steel(new) + 1e-9) / (scale.steel(old) + 1e-9)))


def area_over_spacing(hoops: Hoops) -> float:
    return hoops.diameter**2 / hoops.spacing

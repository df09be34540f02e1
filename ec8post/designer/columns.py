"""The choices for a column. A family is its numbers of bars and legs."""

import math
from collections.abc import Sequence
from itertools import product
from typing import Any

from ec8post.designer.choices import Catalogue, Choice, Family, Scale, area_over_spacing
from ec8post.designer.entries import COUNTS, Cells, Entry
from ec8post.model.schedule import Hoops, bar_area
from ec8post.model.settings import Settings

Counts = tuple[int, ...]
"""Those of COUNTS, or a round column's number of bars."""
_ON_A_CIRCLE = (4, 6, 8, 10, 12, 14, 16, 20, 24, 30, 36, 48, 60)
_PITCHES = (1e9, 400, 300, 250, 200, 170, 150, 125, 100, 85, 70)
"""mm. The first families have their bars no further apart than each of these."""
_MOST_ON_A_SIDE = 12
_MORE_BARS = 3
"""A rival has at most this many more on two adjacent sides."""
_LAP_SPACINGS = range(45, 305, 5)


def bar_count(cells: Cells) -> int:
    return int(cells["bars"] if "bars" in cells else 2 * (cells["bars_b"] + cells["bars_h"]) - 4)


def leg_counts(bars: int) -> list[int]:
    """Legs on every bar of a face, on every second, and on every third."""
    return [math.ceil((bars - 1) / step) + 1 for step in (1, 2, 3)]


class ColumnCatalogue(Catalogue):
    def __init__(self, entries: Sequence[Entry], settings: Settings, bars: tuple[float, float] = (0, math.inf)) -> None:
        """`bars` are the least and the greatest number, as far as the locks allow."""
        super().__init__(entries, settings)
        self._names = ("bars",) if self.draft.is_round else COUNTS
        self.bar_limits = bars
        edge = 2 * (self.draft.cover + min(self.detailing.hoops)) + self.diameters[0]
        self._spans = (self.draft.b - edge, self.draft.h - edge)

    def families(self) -> list[Family]:
        every: list[Counts] = [(count,) for count in _ON_A_CIRCLE]
        if not self.draft.is_round:
            sides = dict.fromkeys(self._sides(pitch) for pitch in _PITCHES)
            every = [(b, h, *legs) for b, h in sides for legs in zip(leg_counts(h), leg_counts(b), strict=True)]
        if self.bar_limits != (0, math.inf):
            every += self._with_bars(int(self.bar_limits[0] or self.bar_limits[1]))
        return [(counts,) for counts in self._possible(every) or [self._locked(every[0])]]

    def alternatives(self, family: Family) -> list[list[Any]]:
        (counts,) = family
        if self.draft.is_round:
            return [self._possible([(counts[0] + step,) for step in (-3, -2, -1, 1, 2, 3)])]
        b, h, legs_b, legs_h = counts
        near = [(b, h, legs_b - 1, legs_h), (b, h, legs_b, legs_h - 1), (b, h, legs_b - 1, legs_h - 1)]
        near += [(b, h, legs_b + 1, legs_h), (b, h, legs_b, legs_h + 1)]
        for more_b, more_h in ((1, 0), (0, 1), (-1, 0), (0, -1), (1, -1), (-1, 1), (2, 0), (0, 2)):
            near.append((b + more_b, h + more_h, min(legs_b, h + more_h), min(legs_h, b + more_b)))
            near.append((b + more_b, h + more_h, legs_b + more_h, legs_h + more_b))
        return [self._possible(near)]

    def every_family(self, near: Family) -> list[Family]:
        every: list[Counts] = [(count,) for count in range(_ON_A_CIRCLE[0], _ON_A_CIRCLE[-1] + 1)]
        if not self.draft.is_round:
            most_b, most_h = (min(count, _MOST_ON_A_SIDE) for count in self._sides(_PITCHES[-1] / 2))
            every = [(b, h, h, b) for b in range(2, most_b + 1) for h in range(2, most_h + 1)]
        return [(counts,) for counts in self._possible(every)]

    def rivals(self, family: Family) -> list[Family]:
        if self.draft.is_round:
            return self.every_family(family)
        sides = (counts[:2] for (counts,) in self.every_family(family))
        every = [
            (b, h, *legs)
            for b, h in sides
            if b + h <= sum(family[0][:2]) + _MORE_BARS
            for legs in ((2, 2), *product(leg_counts(h)[:2], leg_counts(b)[:2]))
        ]
        return [(counts,) for counts in self._possible(every)]

    def _choices(self, family: Family) -> list[Choice]:
        def laps() -> list[Cells]:
            return self.with_old(({"lap_spacing": float(spacing)} for spacing in _LAP_SPACINGS), "lap_spacing")

        closeness = Scale(lambda cells: 1 / cells["lap_spacing"], lambda cells: (1 / cells["lap_spacing"],))
        hoops = [self.hoops(name, area_over_spacing) for name in ("hoops_end", "hoops_mid", "hoops_joint")]
        return [self._cage(family[0]), *hoops, self.choice("lap_spacing", None, closeness, laps), self.end_length()]

    def usual(self) -> tuple[Family, Cells]:
        b, h = self._sides(150)
        counts = self._locked((max(round(math.pi * self._spans[0] / 150), 6),) if self.draft.is_round else (b, h, h, b))
        cells = dict(zip(self._names, counts, strict=True))
        bar = self.nearest_diameter(math.sqrt(0.015 * self.draft.size.area / bar_count(cells) * 4 / math.pi))
        hoops = {"hoops_end": Hoops(10, 100), "hoops_mid": Hoops(10, 150), "hoops_joint": Hoops(10, 100)}
        corner = {} if self.draft.is_round else {"corner_bar": bar}
        return (counts,), cells | hoops | corner | {"bar": bar, "lap_spacing": 100.0}

    def family_of(self, cells: Cells) -> Family:
        return (tuple(cells[name] for name in self._names),)

    def fuss(self, cells: Cells) -> float:
        count = bar_count(cells)
        return 0.6 * (len({cells["bar"], cells.get("corner_bar", cells["bar"])}) - 1) + 0.4 * count / (count + 16)

    def stands_for(self, other: Cells, own: Cells) -> bool:
        return bar_count(other) == bar_count(own)

    def _with_bars(self, count: int) -> list[Counts]:
        if self.draft.is_round:
            return [(count,)]
        sides = [(b, (count + 4) // 2 - b) for b in range(2, count // 2 + 1)]
        sides.sort(key=lambda own: max(span / (n - 1) for span, n in zip(self._spans, own, strict=True)))
        allowed = [own for own in sides if self._locked((*own, 2, 2))[:2] == own]
        return [(b, h, *legs) for b, h in allowed[:2] for legs in zip(leg_counts(h), leg_counts(b), strict=True)]

    def _sides(self, pitch: float) -> Counts:
        return tuple(max(math.ceil(span / pitch), 1) + 1 for span in self._spans)

    def _locked(self, counts: Counts) -> Counts:
        own = tuple(self.locks.get(name, count) for name, count in zip(self._names, counts, strict=True))
        if self.draft.is_round:
            return own
        # Every leg holds a bar at each of its ends.
        b, h, legs_b, legs_h = own
        b, h = (
            self.locks.get("bars_b", max(b, self.locks.get("legs_h", 0))),
            self.locks.get("bars_h", max(h, self.locks.get("legs_b", 0))),
        )
        return b, h, self.locks.get("legs_b", min(legs_b, h)), self.locks.get("legs_h", min(legs_h, b))

    def _possible(self, every: Sequence[Counts]) -> list[Counts]:
        pitch = self.diameters[0] + self.gap(self.diameters[0])

        def fits(counts: Counts) -> bool:
            if not self.bar_limits[0] <= bar_count(dict(zip(self._names, counts, strict=True))) <= self.bar_limits[1]:
                return False
            if self.draft.is_round:
                return bool(4 <= counts[0] <= math.pi * self._spans[0] / pitch)
            return min(counts) >= 2 and all(
                (n - 1) * pitch <= span for n, span in zip(counts, self._spans, strict=False)
            )

        return list(filter(fits, dict.fromkeys(map(self._locked, every))))

    def _cage(self, counts: Counts) -> Choice:
        pattern = dict(zip(self._names, counts, strict=True))

        def options() -> list[Cells]:
            if self.draft.is_round:
                own = [pattern | {"bar": bar} for bar in self.diameters]
            else:
                sizes = [(bar, bar) for bar in self.diameters]
                sizes += zip(self.diameters, self.diameters[1:], strict=False) if bar_count(pattern) > 4 else ()
                if corner := self.locks.get("corner_bar"):
                    thinner = [bar for bar in self.diameters if bar < corner][-1:] if bar_count(pattern) > 4 else []
                    sizes = [(bar, corner) for bar in (*thinner, corner)]
                own = [pattern | {"bar": bar, "corner_bar": corner} for bar, corner in sizes]
            return self.with_old(own, *own[0]) if pattern.items() <= self.preferred.items() else own

        def area(cells: Cells) -> float:
            return 4 * bar_area(cells.get("corner_bar") or cells["bar"]) + (bar_count(cells) - 4) * bar_area(
                cells["bar"]
            )

        scale = Scale(area, lambda cells: (area(cells),), lambda cells: cells["bar"] == cells.get("corner_bar"))
        return self.choice("bar", counts, scale, options)

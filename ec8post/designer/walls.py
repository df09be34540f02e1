"""The choices for a wall. A family is the pattern of a boundary element, whatever its length."""

import math
from typing import Any

from ec8post.designer.choices import Catalogue, Choice, Family, Scale, area_over_spacing
from ec8post.designer.columns import bar_count, leg_counts
from ec8post.designer.entries import COUNTS, Cells
from ec8post.model.schedule import Hoops, bar_area

Pattern = tuple[float, int, int] | None
"""The greatest pitch of the bars along the wall, the bars across it, and which of `leg_counts` holds along it.
None keeps the numbers of the row that is being mended."""
_PITCHES = (400.0, 250.0, 200.0, 150.0, 125.0, 100.0, 75.0)
_STEP = 50.0
_ELEMENT = ("boundary", "bar", *COUNTS)


class WallCatalogue(Catalogue):
    def families(self) -> list[Family]:
        across = self._across(200), self._across(150), 2
        patterns = [(pitch, bars, 0) for pitch in (400.0, 200.0, 150.0, 100.0) for bars in across]
        patterns += [(pitch, bars, 1) for pitch in (200.0, 100.0, 75.0) for bars in across]
        return [(pattern,) for pattern in dict.fromkeys([*patterns, (75.0, self._across(75), 0)])]

    def alternatives(self, family: Family) -> list[list[Any]]:
        across = family[0][1] if family[0] else self.preferred["bars_b"]
        return [[(pitch, bars, legs) for pitch in _PITCHES for bars in (across, across + 1) for legs in (0, 1, 2)]]

    def every_family(self, near: Family) -> list[Family]:
        return [((pitch, bars, 0),) for pitch in _PITCHES for bars in range(2, self._across(_PITCHES[-1]) + 1)]

    def rivals(self, family: Family) -> list[Family]:
        return [((pitch, bars, legs),) for ((pitch, bars, _),) in self.every_family(family) for legs in (0, 1, 2)]

    def _choices(self, family: Family) -> list[Choice]:
        webs = [self.hoops(name, area_over_spacing, web=True) for name in ("web_vertical", "web_horizontal")]
        hoops, inclined = self.hoops("hoops", area_over_spacing), self.inclined(most_bars=24, angles=(45.0,))
        return [self._element(family[0]), hoops, *webs, inclined]

    def usual(self) -> tuple[Family, Cells]:
        pattern = (150.0, self._across(150), 0)
        length = min(self._lengths(), key=lambda length: abs(length - max(0.2 * self.draft.h, 2 * self.draft.b)))
        cells = self._counts(pattern, length) | {"boundary": length, "bar": self.nearest_diameter(18)}
        return (pattern,), cells | {"hoops": Hoops(10, 100)} | dict.fromkeys(
            ("web_vertical", "web_horizontal"), Hoops(10, 200)
        )

    def family_of(self, cells: Cells) -> Family:
        if all(self.preferred.get(name) == cells[name] for name in COUNTS):
            return (None,)
        every = [(pitch, cells["bars_b"], legs) for pitch in _PITCHES for legs in (0, 1, 2)]
        return (
            next((one for one in every if self._counts(one, cells["boundary"]).items() <= cells.items()), every[0]),
        )

    def fuss(self, cells: Cells) -> float:
        diameters = {cells["bar"], *(cells[name].diameter for name in ("hoops", "web_vertical", "web_horizontal"))}
        return (len(diameters) - 1) / 6 + 0.5 * bar_count(cells) / (bar_count(cells) + 16)

    def _span(self, side: float) -> float:
        return float(side - 2 * (self.draft.cover + min(self.detailing.hoops)) - self.diameters[0])

    def _across(self, pitch: float) -> int:
        return max(math.ceil(self._span(self.draft.b) / pitch), 1) + 1

    def _lengths(self) -> list[float]:
        if "boundary" in self.locks:
            return [self.locks["boundary"]]
        steps = range(math.ceil(max(self.draft.b, 200) / _STEP), int(self.draft.h / 2 / _STEP) + 1)
        return [step * _STEP for step in steps] or [self.draft.h / 2]

    def _counts(self, pattern: Pattern, length: float) -> Cells:
        if pattern is None:
            return {name: self.preferred[name] for name in COUNTS}
        pitch, across, legs = pattern
        across = self.locks.get("bars_b") or max(across, self.locks.get("legs_h", 0))
        along = self.locks.get("bars_h") or max(math.ceil(self._span(length) / pitch) + 1, self.locks.get("legs_b", 2))
        own = dict(zip(COUNTS, (across, along, leg_counts(along)[legs], across), strict=True))
        return {name: self.locks.get(name, count) for name, count in own.items()}

    def _element(self, pattern: Pattern) -> Choice:
        def options() -> list[Cells]:
            own = [
                {"boundary": length, "bar": bar} | self._counts(pattern, length)
                for length in self._lengths()
                for bar in self.diameters
            ]
            return self.with_old(own, *_ELEMENT) if pattern is None else own

        def area(cells: Cells) -> float:
            return bar_count(cells) * bar_area(cells["bar"])

        def steel(cells: Cells) -> float:
            """With hoops of 8 mm at 100 mm, for the sake of the order."""
            legs = cells["legs_b"] * self._span(self.draft.b) + cells["legs_h"] * self._span(cells["boundary"])
            return float(area(cells) + bar_area(8) * legs / 100)

        scale = Scale(steel, lambda cells: (area(cells), cells["boundary"]), lambda cells: cells["bar"])
        return self.choice("boundary", pattern, scale, options)

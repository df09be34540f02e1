"""The choices for a beam. A family gives each face its corner bars, which run the whole beam, and one other size."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import product
from typing import Any

from ec8post.designer.choices import Catalogue, Choice, Family, Scale
from ec8post.designer.entries import FACES, Cells, Entry
from ec8post.model.schedule import Bars, Hoops
from ec8post.model.settings import Settings

Sizes = tuple[float, float]
"""The diameters of a face's corner bars, and of its others."""
_MOST_IN_A_LAYER = 16
_LEG_PITCH = 75.0
"""mm. No more legs are offered than this leaves room for."""


class BeamCatalogue(Catalogue):
    def __init__(self, entries: Sequence[Entry], settings: Settings, ends_alike: bool = False) -> None:
        super().__init__(entries, settings)
        self._ends_alike = ends_alike
        self._width = self.draft.b - 2 * self.draft.cover
        for i, _, j in FACES.values() if ends_alike else ():
            if locked := self.locks.get(i) or self.locks.get(j):
                self.locks = {i: locked, j: locked} | self.locks
        self._sizes = {face: self._allowed(face) for face in FACES}

    def families(self) -> list[Family]:
        return list(dict.fromkeys(self._of_diameter(diameter) for diameter in self.diameters))

    def alternatives(self, family: Family) -> list[list[Any]]:
        # Thinner bars would need closer hoops, and are tried from the family that has them.
        least = min(*family[0], *family[1])
        thick = [diameter for diameter in self.diameters if diameter >= least][:4]
        return [[sizes for sizes in self._sizes[face] if set(sizes) <= set(thick)] for face in FACES]

    def every_family(self, near: Family) -> list[Family]:
        at = self.diameters.index(self.nearest_diameter(max(*near[0], *near[1])))
        allowed = [set(self.diameters[max(k, 0) : k + 2]) for k in range(at - 2, at + 1)]
        faces = ([[sizes for sizes in self._sizes[face] if set(sizes) <= own] for face in FACES] for own in allowed)
        return list(dict.fromkeys(family for own in faces for family in product(*own)))

    def rivals(self, family: Family) -> list[Family]:
        top, bottom = family
        return [*((one, bottom) for one in self._sizes["top"]), *((top, one) for one in self._sizes["bottom"])]

    def _choices(self, family: Family) -> list[Choice]:
        bars = [
            self._bars(names, sizes)
            for (i, mid, j), sizes in zip(FACES.values(), family, strict=True)
            for names in (((i, j), (mid,)) if self._ends_alike else ((i,), (mid,), (j,)))
        ]
        depth, legs = self.draft.h - 2 * self.draft.cover, range(2, min(max(int(self._width / _LEG_PITCH), 1), 9) + 2)

        def steel(hoops: Hoops) -> float:
            return float(hoops.diameter**2 * (2 * self._width + hoops.legs * depth) / hoops.spacing)

        hoops = [self.hoops(name, steel, legs) for name in ("hoops_end", "hoops_mid")]
        bent = Scale(lambda cells: float(cells["anchorage"] is not None))
        anchorage = self.choice("anchorage", None, bent, lambda: [{"anchorage": None}, {"anchorage": "bend"}])
        return [*bars, *hoops, self.end_length(), anchorage, self.inclined(most_bars=6)]

    def usual(self) -> tuple[Family, Cells]:
        area = 0.005 * self.draft.b * self.draft.h
        count = max(3, round(self._width / 80))
        diameter = self.nearest_diameter(math.sqrt(4 * area / count / math.pi))
        bars = {name: Bars(((diameter,) * count,)) for names in FACES.values() for name in names}
        return self._of_diameter(diameter), bars | {"hoops_end": Hoops(8, 100), "hoops_mid": Hoops(8, 175)}

    def family_of(self, cells: Cells) -> Family:
        return tuple(
            _sizes_of([cells[name] for name in names]) or self._sizes[face][0] for face, names in FACES.items()
        )

    def fuss(self, cells: Cells) -> float:
        diameters = [diameter for names in FACES.values() for name in names for diameter in cells[name].diameters]
        return 0.25 * min(max(len(set(diameters)) - 1, 0), 2) + 0.5 * len(diameters) / (len(diameters) + 24)

    def stands_for(self, other: Cells, own: Cells) -> bool:
        return not self._ends_alike or all(other[i] == other[j] for i, _, j in FACES.values())

    def _of_diameter(self, diameter: float) -> Family:
        return tuple(min(own, key=lambda sizes: sum(abs(d - diameter) for d in sizes)) for own in self._sizes.values())

    def _allowed(self, face: str) -> list[Sizes]:
        """Those that go with the face's locked bars."""
        neighbours = list(zip(self.diameters, self.diameters[1:], strict=False))
        every = [*((d, d) for d in self.diameters), *neighbours, *(pair[::-1] for pair in neighbours)]
        locked = [self.locks[name] for name in FACES[face] if name in self.locks and self.locks[name].layers]
        suited = [
            sizes
            for sizes in every
            if all(set(bars.diameters) <= set(sizes) and bars.layers[0].count(sizes[0]) >= 2 for bars in locked)
        ]
        own = _sizes_of(locked)
        if own and len(locked) == len(FACES[face]):
            return [own]
        return suited if suited or own is None else [own]

    def _bars(self, names: tuple[str, ...], sizes: Sizes) -> Choice:
        def options() -> list[Cells]:
            hoops = [own.diameter for name in ("hoops_end", "hoops_mid") if (own := self.locks.get(name))]
            hoops += self.detailing.hoops if len(hoops) < 2 else ()
            widths = (self._width - 2 * max(hoops), self._width - 2 * min(hoops))
            layouts = _layouts(widths, sizes, self.gap(max(sizes)), self.detailing.max_layers)
            own = [dict.fromkeys(names, bars) for bars in layouts]
            old = [self.preferred.get(name) for name in FACES[names[0].partition("_")[0]]]
            first = self.preferred.get(names[0])
            suits = (
                first and first.layers and first.layers[0].count(sizes[0]) >= 2 and set(first.diameters) <= set(sizes)
            )
            is_own = sizes == _sizes_of([bars for bars in old if bars])
            return self.with_old(own, *names) if is_own or suits else own

        def area(cells: Cells) -> float:
            return float(cells[names[0]].area) + 1e-3

        return self.choice(names[0], sizes, Scale(area, lambda cells: (area(cells),)), options)


def _sizes_of(face: list[Bars]) -> Sizes | None:
    """As near as bars that were typed can be described."""
    outer = [bars.layers[0] for bars in face if bars.layers]
    diameters = sorted({diameter for bars in face for diameter in bars.diameters}, reverse=True)
    if not diameters:
        return None
    corner = max(diameters, key=lambda diameter: sum(layer.count(diameter) >= 2 for layer in outer))
    return corner, next((diameter for diameter in diameters if diameter != corner), corner)


@lru_cache(maxsize=4096)
def _layouts(widths: tuple[float, float], sizes: Sizes, gap: float, most_layers: int) -> list[Bars]:
    """One symmetric layout for each area. `widths` lie inside the thickest hoops, and the thinnest."""
    found: dict[float, Bars] = {}
    for width in widths:
        outer = list(_layers(width, sizes, gap))
        fullest = max(map(len, outer), default=0)
        stacks: list[tuple[tuple[float, ...], ...]] = [(layer,) for layer in outer]
        full = [layer for layer in outer if len(layer) >= max(fullest - 1, 2)]
        stacks += [
            (*(layer,) * (count - 1), (diameter,) * inner)
            for count in range(2, most_layers + 1)
            for layer in sorted(full, key=len, reverse=True)
            for diameter in sorted(set(layer))
            for inner in range(2, len(layer) + 1)
            if inner * diameter + (inner - 1) * gap <= width
        ]
        for bars in map(Bars, stacks):
            found.setdefault(round(bars.area, 3), bars)
    return list(found.values()) or [Bars(((sizes[0],) * 2,))]


def _layers(width: float, sizes: Sizes, gap: float) -> Iterator[tuple[float, ...]]:
    corner, other = sizes
    for count in range(2, _MOST_IN_A_LAYER + 1):
        for others in range(count - 1 if other != corner else 1):
            layer = (corner,) * (count - others) + (other,) * others
            # Only one bar can lie on the axis.
            if (count % 2 or others % 2 == 0) and sum(layer) + (count - 1) * gap <= width:
                yield tuple(sorted(layer, reverse=True))

"""What `printModel -JSON` says of a model: sections, transformations, nodes and elements."""

import json
import re
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ec8post.util.arrays import Floats

Entry = dict[str, Any]
LISTS = ("uniaxialMaterials", "ndMaterials", "sections", "crdTransformations", "nodes", "elements")
BAR_SHARE = 0.06
"""Fibres of a material that has less than this share of a section's area are taken for its reinforcement."""


@dataclass(frozen=True)
class PrintedSection:
    """An element's cross-section, about its own axes. What the model does not reveal is NaN."""

    tag: str = ""
    E: float = np.nan
    area: float = np.nan
    Iy: float = np.nan
    Iz: float = np.nan
    along_y: float = np.nan
    along_z: float = np.nan
    diameter: float = np.nan
    elastic: bool = True


@dataclass
class Printout:
    """Entries by the list that they stand in, and then by tag."""

    lists: dict[str, dict[str, Entry]]
    _sections: dict[str, PrintedSection] = field(default_factory=dict)

    def element(self, tag: int) -> Entry:
        return self.lists["elements"].get(str(tag), {})

    def transformation(self, tag: int) -> Entry:
        return self.lists["crdTransformations"].get(str(self.element(tag).get("crdTransformation")), {})

    def is_second_order(self, tag: int) -> bool:
        return not self.transformation(tag).get("type", "Linear").startswith("Linear")

    def section(self, tag: int) -> PrintedSection:
        """An element's section. Of several along its length, the middle one, if that shows its size."""
        element = self.element(tag)
        if not (names := element.get("sections")):
            return _elastic_section(element, "")
        along = [self._named_section(str(name)) for name in dict.fromkeys([names[len(names) // 2], *names])]
        section = next((section for section in along if section.area > 0), along[0])
        return replace(section, elastic=all(section.E > 0 for section in along))

    def _named_section(self, name: str) -> PrintedSection:
        if name not in self._sections:
            entry = self.lists["sections"].get(name, {})
            entry = self.lists["sections"].get(str(entry.get("section")), entry)  # an Aggregator wraps another
            read = _fibre_section if entry.get("fibers") else _elastic_section
            self._sections[name] = read(entry, name)
        return self._sections[name]


def parse_printout(text: str) -> Printout:
    """Read entry by entry, and skip those that do not parse: some materials and elements print invalid JSON."""
    lists: dict[str, dict[str, Entry]] = {name: {} for name in LISTS}
    decoder = json.JSONDecoder()
    marks = re.compile(rf'"({"|".join(LISTS)})"\s*:\s*\[(?=\s*[{{\]])|\{{\s*"name"')
    entries: dict[str, Entry] = {}
    position = 0
    while mark := marks.search(text, position):
        position = mark.end()
        if mark[1]:
            entries = lists[mark[1]]
            continue
        # A failure makes the decoder count the lines of all that it was given, so give it this entry alone.
        following = marks.search(text, position)
        try:
            entry, _ = decoder.raw_decode(text[mark.start() : following.start() if following else None])
        except ValueError:
            continue
        entries[str(entry["name"])] = entry
    return Printout(lists)


def _elastic_section(entry: Entry, tag: str) -> PrintedSection:
    E, area, Iy, Iz = (float(entry.get(key, np.nan)) for key in ("E", "A", "Iy", "Iz"))
    return PrintedSection(tag, E, area, Iy, Iz)


def _fibre_section(entry: Entry, tag: str) -> PrintedSection:
    fibres = entry["fibers"]
    areas = np.array([fibre["area"] for fibre in fibres], dtype=float)
    _, material = np.unique([str(fibre["material"]) for fibre in fibres], return_inverse=True)
    concrete = (np.bincount(material, areas)[material] >= BAR_SHARE * areas.sum()) & (areas > 0)
    if not concrete.any():
        return PrintedSection(tag)
    places = np.array([fibre["coord"] for fibre in fibres], dtype=float)[concrete]
    areas = areas[concrete]
    area = float(areas.sum())
    y, z = (places - areas @ places / area).T
    Iy, Iz = float(areas @ z**2), float(areas @ y**2)
    flat = "2d" in entry.get("type", "")
    Iy = np.nan if flat else Iy
    has_corners = flat or np.max(np.abs(y) * z.max() + np.abs(z) * y.max()) > 1.6 * y.max() * z.max()
    for along_y in (*_sides(y, areas), *(area / side for side in _sides(z, areas))) if has_corners else ():
        along_z = area / along_y
        exact_Iy, exact_Iz = area * along_z**2 / 12, area * along_y**2 / 12
        # Fibres have no inertia of their own, so a coarse mesh falls short: by a quarter, if it has two rows.
        fits = 0.74 < Iz / exact_Iz < 1.001 and (flat or 0.74 < Iy / exact_Iy < 1.001)
        if fits and np.isclose(y.max(), -y.min(), rtol=1e-3):
            return PrintedSection(tag, np.nan, area, exact_Iy, exact_Iz, along_y, along_z)
    diameter = float(np.sqrt(4 * area / np.pi))
    is_round = np.isclose(Iy, Iz, rtol=0.01) and np.hypot(y, z).max() < diameter / 2
    return PrintedSection(tag, np.nan, area, Iy, Iz, diameter=diameter if is_round else np.nan)


def _sides(coordinate: Floats, areas: Floats) -> list[float]:
    """What the side of a rectangle may be, the likeliest first.

    Fibres are listed patch by patch. Two in a row of one area are neighbours, whose distance is their thickness.
    """
    step = np.abs(np.diff(coordinate))
    sides = 2 * np.maximum(coordinate[1:], coordinate[:-1]) + step
    neighbours = np.isclose(areas[1:], areas[:-1], rtol=1e-5, atol=0) & (step > 1e-4 * coordinate.max())
    outermost = neighbours & (sides > 2.0002 * coordinate.max()) & (step < 1.5 * coordinate.max())
    return [*np.sort(sides[outermost])[:1].tolist(), _side(coordinate, areas)]


def _side(coordinate: Floats, areas: Floats) -> float:
    """The side of a rectangle, from its outermost row of fibres, whose share of the area gives its thickness."""
    reach = coordinate.max()
    share = areas[coordinate >= reach * (1 - 1e-4)].sum() / areas.sum()
    return float(2 * reach / (1 - share)) if 0 < share < 0.99 else np.nan

"""A cross-section, from its entry in `printModel -JSON`: its stiffness, its shape and its bars."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from ec8post.util.arrays import Bools, Floats

Entry = dict[str, Any]
BAR_SHARE = 0.06
"""Fibres of an unknown material that has less than this share of a section's area are taken for its reinforcement."""
STEEL_SHARE = 0.15
"""Those of steel may have this much. More is a steel shape."""
_YIELD, _CRUSHING = ("fy", "Fy", "fyp", "s1p"), ("fc", "fpc", "fpcc")


class PrintedBar(NamedTuple):
    """From the centroid of the concrete. `position` is 0, 0.5 or 1 along the element, or NaN for all along it."""

    position: float
    y: float
    z: float
    area: float
    f_y: float
    f_c: float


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
    bars: tuple[PrintedBar, ...] = ()
    releases: tuple[int, int] = (0, 0)
    """OpenSees's codes for the element's moments about y and z: 1 frees end i, 2 end j, and 3 both."""


def elastic_section(entry: Entry, tag: str) -> PrintedSection:
    E, area, Iy, Iz = (float(entry.get(key, np.nan)) for key in ("E", "A", "Iy", "Iz"))
    return PrintedSection(tag, E, area, Iy, Iz)


def fibre_section(entry: Entry, tag: str, materials: Mapping[str, Entry]) -> PrintedSection:
    fibres = entry["fibers"]
    areas = np.array([fibre["area"] for fibre in fibres], dtype=float)
    names, material = np.unique([str(fibre["material"]) for fibre in fibres], return_inverse=True)
    laws = [_innermost(name, materials) for name in names.tolist()]
    steel = _are_bars(laws, np.bincount(material, areas) / areas.sum())[material]
    concrete, bars = ~steel & (areas > 0), steel & (areas > 0)
    if not concrete.any():
        return PrintedSection(tag)
    places = np.array([fibre["coord"] for fibre in fibres], dtype=float)
    places -= areas[concrete] @ places[concrete] / areas[concrete].sum()
    f_y, f_c = (np.array([_strength(law, keys) for law in laws])[material] for keys in (_YIELD, _CRUSHING))
    # The weakest concrete is the unconfined one.
    rows = np.column_stack([places, areas, f_y, np.full(len(areas), np.fmin.reduce(f_c[concrete]))])[bars]
    shape = _shape(tag, places[concrete], areas[concrete], flat="2d" in entry.get("type", ""))
    return replace(shape, bars=tuple(PrintedBar(np.nan, *row) for row in rows.tolist()))


def _innermost(name: str, materials: Mapping[str, Entry]) -> Entry:
    """The law that MinMax, Fatigue and the like wrap."""
    law = materials.get(name, {})
    inner = str(law.get("material"))
    return _innermost(inner, materials) if inner in materials and inner != name else law


def _strength(law: Entry, keys: tuple[str, ...]) -> float:
    if keys is _YIELD and "epsyp" in law:
        return float(law.get("E", np.nan) * law["epsyp"])
    return next((abs(float(law[key])) for key in keys if isinstance(law.get(key), int | float)), np.nan)


def _are_bars(laws: list[Entry], shares: Floats) -> Bools:
    """Which materials are reinforcement, given each one's share of the area."""
    kinds = [str(law.get("type", "")).lower() for law in laws]
    moduli = np.array([_strength(law, ("E", "Ec")) for law in laws])
    steel, concrete = (np.array([word in kind for kind in kinds]) for word in ("steel", "concrete"))
    concrete |= ~steel & (moduli < 3 * moduli[np.argmax(shares)])
    bars: Bools = ~concrete & (shares < np.where(steel, STEEL_SHARE, BAR_SHARE))
    return bars


def _shape(tag: str, places: Floats, areas: Floats, *, flat: bool) -> PrintedSection:
    """That of the concrete's fibres, whose places are about their centroid."""
    area, (y, z) = float(areas.sum()), places.T
    Iy, Iz = float(areas @ z**2), float(areas @ y**2)
    Iy = np.nan if flat else Iy
    diameter = float(np.sqrt(4 * area / np.pi))
    # A circle reaches further than the rectangle of its area and second moment, which is all that 2D shows of it.
    equivalent = float(np.sqrt(12 * Iz / area))
    if flat and np.isclose(Iz, area * diameter**2 / 16, rtol=0.05) and equivalent < 2 * y.max() < diameter:
        return PrintedSection(tag, np.nan, area, Iy, Iz, diameter=diameter)
    has_corners = flat or np.max(np.abs(y) * z.max() + np.abs(z) * y.max()) > 1.6 * y.max() * z.max()
    sides = [*_sides(y, areas), *(area / side for side in _sides(z, areas))]
    for along_y in sides if has_corners else ():
        along_z = area / along_y
        exact_Iy, exact_Iz = area * along_z**2 / 12, area * along_y**2 / 12
        # Fibres have no inertia of their own, so a coarse mesh falls short: by a quarter, if it has two rows.
        fits = 0.74 < Iz / exact_Iz < 1.001 and (flat or 0.74 < Iy / exact_Iy < 1.001)
        if fits and np.isclose(y.max(), -y.min(), rtol=1e-3):
            return PrintedSection(tag, np.nan, area, exact_Iy, exact_Iz, along_y, along_z)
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

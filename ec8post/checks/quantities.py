"""Nominal quantities of steel and concrete in the members that are checked."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ec8post.actions.analysis import Analysis
from ec8post.checks.reinforced import Reinforced
from ec8post.model.kinds import Kind
from ec8post.model.schedule import AnySection, BeamSection, ColumnSection, Hoops, WallSection, bar_area
from ec8post.util.arrays import Floats, Ints

STEEL_DENSITY = 7850e-9
"""kg/mm3"""
BASIS = (
    "Quantities are nominal: steel at 7850 kg/m³, on lengths between nodes, without laps, anchorages, hooks, slab "
    "steel or joint hoops. Slabs, and members that are not checked, are left out."
)


@dataclass(frozen=True)
class Amount:
    steel_kg: float
    concrete_m3: float

    @property
    def kg_per_m3(self) -> float:
        return self.steel_kg / self.concrete_m3 if self.concrete_m3 else 0.0

    def as_dict(self) -> dict[str, Any]:
        return {
            "steel_kg": round(self.steel_kg, 1),
            "concrete_m3": round(self.concrete_m3, 3),
            "kg_per_m3": round(self.kg_per_m3, 1),
        }


@dataclass(frozen=True)
class Quantities(Amount):
    """The whole frame's, and its parts'."""

    by_kind: dict[str, Amount]
    """Under `beam`, `column` and `wall`, as far as the frame has them."""
    by_storey: dict[int, Amount]
    """A column or wall counts in the storey in which it starts, and a beam in the one under it."""
    basis: str = BASIS

    def as_dict(self) -> dict[str, Any]:
        parts: dict[str, dict[Any, Amount]] = {"by_kind": self.by_kind, "by_storey": self.by_storey}
        named = {name: {str(key): one.as_dict() for key, one in part.items()} for name, part in parts.items()}
        return super().as_dict() | named | {"basis": self.basis}


class Extent(NamedTuple):
    """Over some members."""

    length: Floats
    l_cr: Floats
    """How far the end hoops run where the schedule does not say."""


class _Steel(NamedTuple):
    """Volumes in mm3."""

    per_length: float
    more_in_end_zones: float
    """For each mm of them."""
    end_length: float | None
    whole: float = 0.0


def measure(reinforced: Reinforced) -> Quantities:
    frame = reinforced.analysis.frame
    steel, concrete, of_kind = np.zeros(len(frame.members)), np.zeros(len(frame.members)), {}
    for kind, own in ((Kind.BEAM, reinforced.beams), (Kind.COLUMN, reinforced.columns), (Kind.WALL, reinforced.walls)):
        if own is None:
            continue
        of_kind[kind.value] = own.pairs.member
        sections: list[AnySection] = [*own.pairs.sections]
        for number, section in enumerate(sections):
            members = own.pairs.member[own.pairs.section == number]
            extent = extent_of(reinforced.analysis, members)
            steel[members], concrete[members] = (
                _steel_kg(_steel(section), extent),
                section.size.area * extent.length / 1e9,
            )

    def amount(members: Ints) -> Amount:
        return Amount(math.fsum(steel[members]), math.fsum(concrete[members]))

    counted = np.flatnonzero(concrete)
    storey = frame.storey[counted]
    return Quantities(
        **vars(amount(counted)),
        by_kind={kind: amount(members) for kind, members in of_kind.items()},
        by_storey={number: amount(counted[storey == number]) for number in np.unique(storey).tolist()},
    )


def extent_of(analysis: Analysis, members: Ints) -> Extent:
    frame, actions = analysis.frame, analysis.seismic
    l_cr = np.zeros(len(frame.members))
    if actions.beams:
        l_cr[frame.beams] = actions.beams.l_cr
    if actions.columns:
        l_cr[frame.columns] = actions.columns.l_cr
    return Extent(frame.members.length[members], l_cr[members])


def weigh(section: AnySection, extent: Extent) -> float:
    """The steel in kg of members that all have this section."""
    return float(_steel_kg(_steel(section), extent).sum())


def _steel_kg(steel: _Steel, extent: Extent) -> Floats:
    zones = np.minimum(2 * (extent.l_cr if steel.end_length is None else steel.end_length), extent.length)
    return np.asarray(
        STEEL_DENSITY * (steel.per_length * extent.length + steel.more_in_end_zones * zones + steel.whole)
    )


def _steel(section: AnySection) -> _Steel:
    if isinstance(section, WallSection):
        return _wall_steel(section)
    if isinstance(section, ColumnSection):
        mid, end = _column_hoops(section, section.hoops_mid), _column_hoops(section, section.hoops_end)
        return _Steel(_column_bars(section) + mid, end - mid, section.end_length)
    bars = sum(i.area / 4 + span.area / 2 + j.area / 4 for i, span, j in (section.top, section.bottom))
    mid, end = _beam_hoops(section, section.hoops_mid), _beam_hoops(section, section.hoops_end)
    # Two diagonals cross the depth at each end.
    return _Steel(bars + mid, end - mid, section.end_length, 4 * _diagonal(section) * (section.h - 2 * section.cover))


def _wall_steel(wall: WallSection) -> _Steel:
    element = wall.boundary_element
    elements = 2 * (_column_bars(element) + _column_hoops(element, wall.hoops))
    vertical = wall.web_ratio(wall.web_vertical) * wall.b * (wall.h - 2 * wall.boundary)
    horizontal = wall.web_ratio(wall.web_horizontal) * wall.b * (wall.h - 2 * wall.cover)
    return _Steel(elements + vertical + horizontal + 2 * _diagonal(wall), 0.0, 0.0)


def _diagonal(section: BeamSection | WallSection) -> float:
    """The volume of one diagonal for each mm that it rises."""
    return section.inclined.area / math.sin(math.radians(section.inclined_angle)) if section.inclined else 0.0


def _column_bars(column: ColumnSection) -> float:
    return 4 * bar_area(column.corner_bar) + (column.bars - 4) * bar_area(column.bar)


def _column_hoops(column: ColumnSection, hoops: Hoops) -> float:
    b, h = column.b - 2 * column.cover, column.h - 2 * column.cover
    length = math.pi * h if column.is_round else column.legs_b * b + column.legs_h * h
    return bar_area(hoops.diameter) * length / hoops.spacing


def _beam_hoops(beam: BeamSection, hoops: Hoops) -> float:
    length = 2 * (beam.b - 2 * beam.cover) + hoops.legs * (beam.h - 2 * beam.cover)
    return bar_area(hoops.diameter) * length / hoops.spacing

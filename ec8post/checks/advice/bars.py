"""Advice on longitudinal bars."""

import math

import numpy as np

from ec8post.checks.advice.changes import (
    AddSteel,
    Advice,
    Amount,
    Area,
    Bound,
    Either,
    IncludeBars,
    Limit,
    MoreRoom,
    Overloaded,
    Remedy,
    Shortfall,
    ThinnerBars,
    TotalArea,
)
from ec8post.checks.advice.failures import BAR_SIZES, Adviser, Failures, bar_size_from, down_to, up_to
from ec8post.checks.beams.inputs import LOCATIONS
from ec8post.checks.members import place_row
from ec8post.clauses import thresholds
from ec8post.clauses.bond import least_gap
from ec8post.clauses.tags import Tag
from ec8post.model.schedule import AnySection, Bars, BeamSection, ColumnSection, bar_area
from ec8post.sections.layouts import beam_hoops, centroid_depth
from ec8post.sections.room import beam_width, in_layer
from ec8post.util.arrays import Floats

FACES = ("top", "bottom")


def _cell(section: BeamSection, face: str, location: str) -> tuple[str, Bars]:
    return f"{face}_{location}", getattr(section, face)[LOCATIONS.index(location)]


def _cells(section: BeamSection, location: str) -> list[tuple[str, Bars]]:
    return [_cell(section, face, location) for face in FACES]


def _inset(section: BeamSection, location: str) -> float:
    return section.cover + beam_hoops(section, LOCATIONS.index(location)).diameter


def _layer(count: int, size: float) -> Bars:
    return Bars(((size,) * count,))


def _more_area(section: BeamSection, location: str, face: str, area: float, aggregate: float) -> Area:
    """Names the least area, and one layer of bars that has it, if one fits."""
    (column, present), inset = _cell(section, face, location), _inset(section, location)
    fitting = []
    for size in BAR_SIZES[BAR_SIZES.index(12) :]:
        # Other bars lie at another depth, which moves the requirement by no more than this.
        margin = 1 + abs(inset + size / 2 - centroid_depth(present, inset)) / (section.h / 2)
        count = max(2, math.ceil(area * margin / bar_area(size)))
        if in_layer(column, beam_width(section, LOCATIONS.index(location)), (size,) * count).gap >= least_gap(
            size, aggregate
        ):
            # A larger bar may fail in the joint and a smaller one needs closer hoops, so like sizes come first.
            unlike = 0.03 * min((abs(size - own) for own in present.diameters), default=0)
            fitting.append((count * bar_area(size) * (1 + unlike), count, size))
    return Area(column, present, area, Bound.LEAST, _layer(*min(fitting)[1:]) if fitting else None)


def _areas(failures: Failures, face: str, areas: Floats) -> list[Advice]:
    return failures.per_section(
        lambda section, location, area: (_more_area(section, location, face, area, failures.aggregate),),
        up_to(areas, 5),
    )


def more_steel(face: str) -> Adviser:
    """For a rule whose demand is the area on that face."""
    return lambda failures: _areas(failures, face, failures.demand)


def more_top_steel(failures: Failures) -> list[Advice]:
    """For a rule in which the slab's steel counts too."""
    return _areas(failures, "top", failures.demand - failures["A_s_slab"])


def more_tension_steel(failures: Failures) -> list[Advice]:
    """A row shows its worse face, and the other may fall short too."""
    beams = failures.reinforced.beams
    assert beams is not None
    rank = failures.frame.rank[failures.element]
    place = np.array([LOCATIONS.index(location) for location in failures.location])
    always = beams.places["critical"][place_row(rank, place)] & ~beams.whole.has(Tag.DCL)[rank]
    shown = failures.block.note[failures.rows]
    in_tension = [
        always | (sense.value[rank, place] > 0) | (shown == f"{face} bars")
        for face, sense in zip(FACES, (beams.demands.hogging, beams.demands.sagging), strict=True)
    ]

    def advise(section: BeamSection, location: str, rho_min: float, *counts: bool) -> Advice:
        changes = []
        for face, counted in zip(FACES, counts, strict=True):
            bars = _cell(section, face, location)[1]
            area = rho_min * section.b * (section.h - centroid_depth(bars, _inset(section, location)))
            if counted and bars.area < area:
                changes.append(_more_area(section, location, face, 5 * math.ceil(area / 5), failures.aggregate))
        return tuple(changes)

    return failures.per_section(advise, failures.demand, *in_tension)


def more_compression_steel(failures: Failures) -> list[Advice]:
    sagging = Tag.SAGGING in failures.block.tags
    face, symbol, width = ("top", "A_s_top", "b_eff") if sagging else ("bottom", "A_s_bot", "b_w")
    return _areas(
        failures, face, failures[symbol] + (failures.demand - failures.capacity) * failures[width] * failures["d"]
    )


def less_steel(failures: Failures) -> list[Advice]:
    def advise(section: BeamSection, location: str, area: float) -> Advice:
        return tuple(Area(name, bars, area, Bound.MOST) for name, bars in _cells(section, location) if bars.area > area)

    return failures.per_section(advise, down_to(failures.capacity, 5))


def two_large_bars(failures: Failures) -> list[Advice]:
    size = thresholds.CONTINUOUS_BAR

    def advise(section: BeamSection, location: str, count: float) -> Advice:
        poor = [cell for cell in _cells(section, location) if sum(d >= size for d in cell[1].diameters) < count]
        return tuple(IncludeBars(*cell, _layer(int(count), size)) for cell in poor)

    return failures.per_section(advise, failures.demand)


def thinner_bars(failures: Failures) -> list[Advice]:
    # The same area in other bars comes out somewhat larger and deeper, which lowers the limit of an interior joint.
    interior = "A_s_bot" in failures.block.inputs
    limit = failures.with_inputs(A_s_bot=1.3 * failures["A_s_bot"])[1] if interior else failures.capacity
    size = np.array((0, *BAR_SIZES))[np.searchsorted(BAR_SIZES, limit * (1 + 1e-9), "right")]

    def advise(section: BeamSection, location: str, size: int) -> Advice:
        thick = tuple(cell for cell in _cells(section, location) if max(cell[1].diameters, default=0) > size)
        change = Remedy.DEEPER_COLUMN if size < 10 else ThinnerBars(thick, size)
        return (change if interior else Either(change, Remedy.ANCHORAGE),)

    return failures.per_section(advise, size)


def inclined_bars(failures: Failures) -> list[Advice]:
    def advise(section: BeamSection, _: str, area: float) -> Advice:
        size = bar_size_from(min(math.sqrt(2 * area / math.pi), 25))
        return (Area("inclined", section.inclined, area, Bound.LEAST, _layer(math.ceil(area / bar_area(size)), size)),)

    return failures.per_section(advise, up_to(failures.demand, 5))


def more_room(failures: Failures) -> list[Advice]:
    return failures.each(
        lambda column, gap: (MoreRoom(column, gap),), failures.block.note[failures.rows], failures.demand
    )


def longer_bars(failures: Failures) -> list[Advice]:
    """A tail makes up what the straight part lacks; any other length is the demand itself."""

    def advise(section: AnySection, _: str, note: str, length: float) -> Advice:
        column = failures.rule.cell(note)
        return (Limit(column, getattr(section, column), length, Bound.LEAST),)

    straight = failures["l_in"] if "l_in" in failures.block.values else 0.0
    length = failures.demand - straight
    if "l_in" in failures.block.values and Tag.BENT not in failures.block.tags:
        length = np.maximum(failures["l_b_rqd"] - straight, length)
    return failures.per_section(advise, failures.block.note[failures.rows], up_to(length, 10))


def stronger_beam(failures: Failures) -> list[Advice]:
    def advise(section: BeamSection, location: str, sense: str, amount: Amount) -> Advice:
        in_tension = _cell(section, "top" if sense == "hogging" else "bottom", location)
        return (Shortfall("M_Rd", amount, AddSteel(*in_tension), f"in {sense}"),)

    return failures.per_section(advise, failures.block.note[failures.rows], failures.shortfall())


def stronger_tie(failures: Failures) -> list[Advice]:
    bends = failures.capacity > 0
    overloaded: Advice = (Overloaded(Remedy.MORE_BARS),)
    return [own if bent else overloaded for own, bent in zip(stronger_beam(failures), bends.tolist(), strict=True)]


def stronger_column(failures: Failures) -> list[Advice]:
    def advise(bends: bool, compressed: bool, amount: Amount) -> Advice:
        if bends:
            return (Shortfall("M_Rd", amount, Remedy.MORE_BARS_OR_LARGER, "at this N"),)
        return (Overloaded(Remedy.LARGER_SECTION if compressed else Remedy.MORE_BARS),)

    return failures.each(advise, failures.capacity > 0, failures["N_Ed"] > 0, failures.shortfall())


def more_column_steel(failures: Failures) -> list[Advice]:
    def advise(section: ColumnSection, _: str, area: float) -> Advice:
        between = section.bars if section.is_round else 2 * (section.bars_b + section.bars_h) - 8
        corners = 0.0 if section.is_round else 4 * bar_area(section.corner_bar)
        column, each = ("bar", (area - corners) / between) if between else ("corner_bar", area / 4)
        size = bar_size_from(math.sqrt(4 * each / math.pi))
        if size > BAR_SIZES[-1]:
            return (TotalArea(math.ceil(area), Bound.LEAST),)
        return (Limit(column, getattr(section, column), size, Bound.LEAST),)

    return failures.per_section(advise, failures.demand * failures["A_c"])


def less_column_steel(failures: Failures) -> list[Advice]:
    return failures.each(lambda area: (TotalArea(area, Bound.MOST),), down_to(failures.capacity * failures["A_c"], 5))

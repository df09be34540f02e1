"""Advice on the web and the boundary elements of walls."""

import math

import numpy as np

from ec8post.checks.advice.changes import (
    Advice,
    Amount,
    Area,
    Bound,
    Limit,
    Overloaded,
    Remedy,
    Shortfall,
    ThickerHoops,
    ThinnerWebBars,
)
from ec8post.checks.advice.failures import BAR_SIZES, Adviser, Failures, bar_size_from, down_to, up_to
from ec8post.checks.sheet import is_met
from ec8post.clauses.tags import Tag
from ec8post.model.schedule import Bars, BeamSection, WallSection, bar_area

_STEP, _CLOSEST = 5.0, 50.0
"""mm"""


def closer_web_bars(column: str, ratio: str) -> Adviser:
    """The widest spacing of these bars that passes. `ratio` is their symbol."""

    def adviser(failures: Failures) -> list[Advice]:
        # The least factor on their ratio, by bisection: more web steel never does worse.
        low, high = np.ones(len(failures.rows)), np.full(len(failures.rows), 32.0)
        for _ in range(20):
            tried = (low + high) / 2
            met = is_met(*failures.with_inputs(**{ratio: failures[ratio] * tried}))
            low, high = np.where(met, low, tried), np.where(met, tried, high)

        def advise(section: WallSection, _: str, factor: float, amount: Amount) -> Advice:
            bars = getattr(section, column)
            spacing = _STEP * math.floor(bars.spacing / factor / _STEP + 1e-4)
            if spacing < _CLOSEST:
                return (Shortfall(column, amount, Remedy.THICKER_WEB_BARS),)
            return (Limit(column, bars, spacing, Bound.MOST),)

        return failures.per_section(advise, high, failures.shortfall())

    return adviser


def web_spacing(failures: Failures) -> list[Advice]:
    column = "web_horizontal" if Tag.HORIZONTAL in failures.block.tags else "web_vertical"
    return failures.per_section(
        lambda section, _, most: (Limit(column, getattr(section, column), most, Bound.MOST),),
        down_to(failures.capacity, _STEP),
    )


def web_bar_size(failures: Failures) -> list[Advice]:
    too_thin = failures.rule.capacity == "d_web"

    def advise(section: WallSection, _: str, limit: float) -> Advice:
        cells = [(column, getattr(section, column)) for column in ("web_vertical", "web_horizontal")]
        if too_thin:
            return tuple(ThickerHoops(*cell, bar_size_from(limit)) for cell in cells if cell[1].diameter < limit)
        size = max((size for size in BAR_SIZES if size <= limit), default=BAR_SIZES[0])
        return tuple(ThinnerWebBars(*cell, size) for cell in cells if cell[1].diameter > limit)

    return failures.per_section(advise, failures.demand if too_thin else failures.capacity)


def stronger_wall(failures: Failures) -> list[Advice]:
    def advise(bends: bool, compressed: bool, amount: Amount) -> Advice:
        if bends:
            return (Shortfall("M_Rd", amount, Remedy.BOUNDARY_BARS, "at this N"),)
        return (Overloaded(Remedy.LARGER_WALL if compressed else Remedy.VERTICAL_STEEL),)

    return failures.each(advise, failures.capacity > 0, failures["N_Ed"] > 0, failures.shortfall())


def boundary_bar(failures: Failures) -> list[Advice]:
    """The bar that brings a boundary element's steel to its limit."""
    too_little = failures.rule.capacity == "rho"

    def advise(section: WallSection, _: str, share: float) -> Advice:
        size = section.bar * math.sqrt(share)
        if too_little:
            return (Limit("bar", section.bar, bar_size_from(size), Bound.LEAST),)
        return (
            Limit("bar", section.bar, max((one for one in BAR_SIZES if one <= size), default=BAR_SIZES[0]), Bound.MOST),
        )

    used = failures.demand / failures.capacity
    return failures.per_section(advise, used if too_little else 1 / used)


def more_boundary_bars(failures: Failures) -> list[Advice]:
    def advise(section: WallSection, _: str, used: float) -> Advice:
        return (Limit("bars_h", section.bars_h, math.ceil((section.bars_h - 1) * used - 1e-9) + 1, Bound.LEAST),)

    return failures.per_section(advise, failures.demand / failures.capacity)


def diagonal_bars(failures: Failures) -> list[Advice]:
    """For a wall or a coupling beam."""

    def advise(section: WallSection | BeamSection, _: str, area: float) -> Advice:
        size = bar_size_from(min(math.sqrt(area / math.pi), 25))
        return (
            Area("inclined", section.inclined, area, Bound.LEAST, Bars(((size,) * math.ceil(area / bar_area(size)),))),
        )

    per_area = failures.with_inputs(A_s_inc=np.ones(len(failures.rows)))[1]
    return failures.per_section(advise, up_to(failures.demand / per_area, 5))

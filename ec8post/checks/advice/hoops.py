"""Advice on hoops: their spacing, size, reach and legs."""

from dataclasses import replace

import numpy as np

from ec8post.checks.advice.changes import (
    Advice,
    Amount,
    Bound,
    Either,
    Limit,
    MoreLegs,
    NoSpacingServes,
    Remedy,
    ThickerHoops,
)
from ec8post.checks.advice.failures import Failures, bar_size_from, down_to, up_to
from ec8post.checks.sheet import is_met
from ec8post.model.kinds import Subject
from ec8post.model.schedule import BeamSection, ColumnSection, Hoops, WallSection
from ec8post.sections.layouts import restraint

_STEP = 5.0
_CLOSEST = 40.0
"""mm. Concrete cannot be placed between hoops that are closer."""
_MOST_BARS = 60


def _cell(failures: Failures, section: BeamSection | ColumnSection, location: str) -> tuple[str, Hoops]:
    own = {Subject.JOINT: "hoops_joint", Subject.WALL: "hoops"}
    column = own.get(failures.rule.kind, "hoops_mid" if location == "mid" else "hoops_end")
    return column, getattr(section, column)


def closer_hoops(failures: Failures) -> list[Advice]:
    """The widest spacing that passes, by bisection: closer hoops never do worse."""
    symbol = "s_j" if "s_j" in failures.block.inputs else "s"
    passes, fails = np.zeros(len(failures.rows)), up_to(failures[symbol], _STEP)
    while (fails - passes > _STEP).any():
        tried = np.maximum(down_to((passes + fails) / 2, _STEP), _STEP)
        met = is_met(*failures.with_inputs(**{symbol: tried}))
        passes, fails = np.where(met, tried, passes), np.where(met, fails, tried)

    limits_spacing = failures.rule.demand == symbol

    def advise(section: BeamSection | ColumnSection, location: str, spacing: float, amount: Amount) -> Advice:
        cell = _cell(failures, section, location)
        if spacing >= (_STEP if limits_spacing else _CLOSEST):
            return (Limit(*cell, spacing, Bound.MOST),)
        return (NoSpacingServes(*cell, None if limits_spacing else amount),)

    return failures.per_section(advise, passes, failures.shortfall())


def thicker_hoops(failures: Failures) -> list[Advice]:
    def advise(section: BeamSection | ColumnSection, location: str, least: float) -> Advice:
        return (ThickerHoops(*_cell(failures, section, location), bar_size_from(least)),)

    return failures.per_section(advise, failures.demand)


def more_legs(failures: Failures) -> list[Advice]:
    def advise(section: BeamSection, location: str, legs: float) -> Advice:
        return (MoreLegs(*_cell(failures, section, location), int(legs)),)

    return failures.per_section(advise, up_to((failures["n_w"] - 1) * failures.demand / failures.capacity, 1) + 1)


def closer_at_laps(failures: Failures) -> list[Advice]:
    return failures.per_section(
        lambda section, _, spacing: (Limit("lap_spacing", section.lap_spacing, spacing, Bound.MOST),),
        down_to(failures["s"] * failures.capacity / failures.demand, _STEP),
    )


def longer_ends(failures: Failures) -> list[Advice]:
    def advise(section: BeamSection | ColumnSection, location: str, length: float) -> Advice:
        longer = Limit("end_length", section.end_length or 0.0, length, Bound.LEAST)
        return (Either(longer, Remedy.MID_HOOPS_AS_ENDS) if location == "mid" else longer,)

    return failures.per_section(advise, up_to(failures.demand, 10))


def closer_detail(failures: Failures) -> list[Advice]:
    column = failures.rule.detail
    return failures.per_section(
        lambda section, _, limit: (Limit(column, getattr(section, column), limit, Bound.MOST),),
        down_to(failures.capacity, _STEP),
    )


def more_ties(failures: Failures) -> list[Advice]:
    """More legs, and more bars where holding every one is not enough."""
    engaged = failures.rule.demand == "b_i"

    def too_far(section: ColumnSection, limit: float) -> bool:
        distances, free = restraint(section)
        return (max(distances) if engaged else free) > limit * (1 + 1e-9)

    def advise(own: ColumnSection | WallSection, _: str, limit: float) -> Advice:
        section = own.boundary_element if isinstance(own, WallSection) else own
        if section.is_round:
            counts = range(section.bars, 10 * _MOST_BARS)
            count = next((n for n in counts if not too_far(replace(section, bars=n), limit)), counts.stop)
            return (Limit("bars", section.bars, count, Bound.LEAST),)
        changes = []
        for bars, legs in (("bars_b", "legs_h"), ("bars_h", "legs_b")):
            n_bars, n_legs = getattr(section, bars), getattr(section, legs)
            side = section.b if bars == "bars_b" else section.h
            # Judged on a square of this side, so that the other face does not count.
            while n_bars < _MOST_BARS and too_far(
                replace(section, b=side, h=side, bars_b=n_bars, bars_h=n_bars, legs_b=n_legs, legs_h=n_legs), limit
            ):
                n_bars, n_legs = (n_bars, n_legs + 1) if n_legs < n_bars else (n_bars + 1, n_legs)
            wanted = {bars: n_bars, legs: n_legs}
            changes += [
                Limit(name, getattr(section, name), n, None)
                for name, n in wanted.items()
                if n != getattr(section, name)
            ]
        return tuple(changes)

    return failures.per_section(advise, failures.capacity)

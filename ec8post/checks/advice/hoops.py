"""Advice on hoops: their spacing, size, reach and legs."""

from dataclasses import replace

import numpy as np

from ec8post.checks.advice.failures import Failures, bar_size_from, down_to, joined, up_to
from ec8post.checks.rows import text_where
from ec8post.checks.sheet import is_met
from ec8post.model.schedule import BeamSection, ColumnSection
from ec8post.sections.layouts import restraint
from ec8post.util.arrays import Texts

_STEP = 5.0
_CLOSEST = 40.0
"""mm. Concrete cannot be placed between hoops that are closer."""
_MOST_BARS = 60


def _hoops(failures: Failures, section: BeamSection | ColumnSection, location: str) -> str:
    column = "hoops_joint" if failures.rule.kind == "joint" else "hoops_mid" if location == "mid" else "hoops_end"
    return f"{column} {getattr(section, column)}"


def closer_hoops(failures: Failures) -> Texts:
    """The widest spacing that passes, by bisection: closer hoops never do worse."""
    symbol = "s_j" if "s_j" in failures.block.inputs else "s"
    passes, fails = np.zeros(len(failures.rows)), up_to(failures[symbol], _STEP)
    while (fails - passes > _STEP).any():
        tried = np.maximum(down_to((passes + fails) / 2, _STEP), _STEP)
        met = is_met(*failures.with_inputs(**{symbol: tried}))
        passes, fails = np.where(met, tried, passes), np.where(met, fails, tried)

    named = failures.phrase(lambda section, location: _hoops(failures, section, location))
    spacing = failures.phrase(lambda _section, _location, s: f": use {s:g} or less", passes)
    if failures.rule.demand == symbol:
        return joined(
            named, text_where(passes > 0, spacing, ": no spacing will do; use larger bars or a larger section")
        )
    stronger = ": " + failures.shortfall() + " short; closer hoops alone will not do, so add legs or use thicker hoops"
    return joined(named, text_where(passes >= _CLOSEST, spacing, stronger))


def thicker_hoops(failures: Failures) -> Texts:
    def write(section: BeamSection | ColumnSection, location: str, least: float) -> str:
        return f"{_hoops(failures, section, location)}: use d{bar_size_from(least):g} or thicker"

    return failures.phrase(write, failures.demand)


def longer_ends(failures: Failures) -> Texts:
    if failures.location[0] != "mid":
        return failures.phrase(
            lambda section, _, length: f"end_length {section.end_length:g}: use {length:g} or more",
            up_to(failures.demand, 10),
        )
    clear = failures.analysis.frame.faces.between[failures.element]
    return failures.phrase(
        lambda section, _, length: (
            f"end_length {section.end_length:g}: use {length:g} or more, or give hoops_mid the spacing of hoops_end"
        ),
        up_to(clear / 2, 10),
    )


def closer_detail(failures: Failures) -> Texts:
    column = failures.rule.detail
    return failures.phrase(
        lambda section, _, limit: f"{column} {getattr(section, column):g}: use {limit:g} or less",
        down_to(failures.capacity, _STEP),
    )


def more_ties(failures: Failures) -> Texts:
    """More legs, and more bars where holding every one is not enough."""
    engaged = failures.rule.demand == "b_i"

    def too_far(section: ColumnSection, limit: float) -> bool:
        distances, free = restraint(section)
        return (max(distances) if engaged else free) > limit * (1 + 1e-9)

    def write(section: ColumnSection, _: str, limit: float) -> str:
        if section.is_round:
            counts = range(section.bars, 10 * _MOST_BARS)
            count = next((n for n in counts if not too_far(replace(section, bars=n), limit)), counts.stop)
            return f"bars {section.bars}: use {count} or more"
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
                f"{name} {getattr(section, name)}: use {n}" for name, n in wanted.items() if n != getattr(section, name)
            ]
        return "; ".join(changes)

    return failures.phrase(write, failures.capacity)

"""The failing rows of a block, as the advisers see them."""

import math
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

import numpy as np

from ec8post.checks.advice.changes import Advice, Amount, Change
from ec8post.checks.reinforced import Reinforced
from ec8post.checks.rows import Array
from ec8post.checks.sheet import FAIL, CheckBlock, evaluate
from ec8post.clauses.symbols import reported
from ec8post.model.kinds import Subject
from ec8post.util.arrays import Floats

BAR_SIZES = (6, 8, 10, 12, 14, 16, 18, 20, 22, 25, 28, 32, 40)


class Failures:
    def __init__(self, reinforced: Reinforced, block: CheckBlock) -> None:
        self.frame = reinforced.analysis.frame
        self.reinforced, self.block, self.rule = reinforced, block, block.calculation
        self.aggregate = self.frame.model.settings.materials.aggregate
        self.rows = np.flatnonzero(block.status == FAIL)
        self.element, self.location = block.element[self.rows], block.location[self.rows]
        self.demand, self.capacity = block.demand[self.rows], block.capacity[self.rows]

    def __getitem__(self, symbol: str) -> Floats:
        return self.block.values[symbol][self.rows]

    def with_inputs(self, **changed: Floats) -> tuple[Floats, Floats]:
        """Demand and capacity as they would be."""
        values = evaluate(self.block.steps, {name: self[name] for name in self.block.inputs} | changed, len(self.rows))
        return values[self.rule.demand], values[self.rule.capacity]

    def each(self, advise: Callable[..., Advice], *keys: Array | list[Amount]) -> list[Advice]:
        """`advise(*keys)` for each row, once for each distinct case."""
        columns = (key if isinstance(key, list) else key.tolist() for key in keys)
        return list(map(cache(advise), *columns))

    def per_section(self, advise: Callable[..., Advice], *keys: Array | list[Amount]) -> list[Advice]:
        """As `each`, with the row's section and location first. A joint has the section of its column."""
        schedule, analysis = self.reinforced.schedule, self.reinforced.analysis
        sections: Mapping[str, Any] = {
            Subject.BEAM: schedule.beams,
            Subject.COLUMN: schedule.columns,
            Subject.WALL: schedule.walls,
            Subject.JOINT: schedule.columns,
        }[self.rule.kind]
        member = analysis.planes.column_at[self.element] if self.rule.kind is Subject.JOINT else self.element
        names = analysis.frame.members.section[member]
        return self.each(lambda name, *rest: advise(sections[name], *rest), names, self.location, *keys)

    def for_all(self, change: Change) -> list[Advice]:
        return [(change,)] * len(self.rows)

    def shortfall(self, scale: float = 1.0) -> list[Amount]:
        """Demand less capacity, rounded up to three digits."""
        unit, factor = reported(self.rule.demand)
        gap = np.maximum((self.demand - self.capacity) * factor * scale, 1e-12)
        return [Amount(value, unit) for value in up_to(gap, 10 ** (np.floor(np.log10(gap)) - 2)).tolist()]


Adviser = Callable[[Failures], list[Advice]]
"""Gives the advice for each failing row."""


def up_to(value: Floats, step: Floats | float) -> Floats:
    return np.ceil(value / step * (1 - 1e-12)) * step


def down_to(value: Floats, step: float) -> Floats:
    return np.floor(value / step * (1 + 1e-12)) * step


def bar_size_from(least: float) -> float:
    """The thinnest usual bar that is at least this thick."""
    return next((size for size in BAR_SIZES if size >= least - 1e-9), math.ceil(least))

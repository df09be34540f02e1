"""The failing rows of a block, as the advisers see them."""

import math
from collections.abc import Callable
from functools import cache, reduce
from typing import Any

import numpy as np

from ec8post.checks.analysis import Analysis
from ec8post.checks.rows import Array
from ec8post.checks.sheet import FAIL, CheckBlock, evaluate
from ec8post.clauses.symbols import reported
from ec8post.util.arrays import Floats, Texts

BAR_SIZES = (6, 8, 10, 12, 14, 16, 18, 20, 22, 25, 28, 32, 40)


class Failures:
    def __init__(self, analysis: Analysis, block: CheckBlock) -> None:
        self.analysis, self.block, self.rule = analysis, block, block.calculation
        self.rows = np.flatnonzero(block.status == FAIL)
        self.element, self.location = block.element[self.rows], block.location[self.rows]
        self.demand, self.capacity = block.demand[self.rows], block.capacity[self.rows]

    def __getitem__(self, symbol: str) -> Floats:
        return self.block.values[symbol][self.rows]

    def with_inputs(self, **changed: Floats) -> tuple[Floats, Floats]:
        """Demand and capacity as they would be."""
        values = evaluate(self.block.steps, {name: self[name] for name in self.block.inputs} | changed, len(self.rows))
        return values[self.rule.demand], values[self.rule.capacity]

    def phrase(self, write: Callable[..., str], *keys: Array) -> Texts:
        """`write(section, location, *keys)` for each row, once for each distinct case."""
        frame, member = self.analysis.frame, self.element
        if self.rule.kind == "joint" and self.analysis.columns:
            member = self.analysis.columns.planes.column_at[member]
        schedule: dict[str, Any] = frame.model.beams if self.rule.kind == "beam" else frame.model.columns
        once = cache(lambda name, *rest: write(schedule[name], *rest))
        columns = (frame.members.section[member], self.location, *keys)
        return np.array(
            [once(*row) for row in zip(*(column.tolist() for column in columns), strict=True)], dtype=object
        )

    def shortfall(self, scale: float = 1.0) -> Texts:
        """Demand less capacity, rounded up to three digits, with its unit."""
        unit, factor = reported(self.rule.demand)
        gap = np.maximum((self.demand - self.capacity) * factor * scale, 1e-12)
        rounded = up_to(gap, 10 ** (np.floor(np.log10(gap)) - 2))
        return np.array([f"{value:.6g} {unit}".rstrip() for value in rounded.tolist()], dtype=object)


def joined(*parts: Texts | str) -> Texts:
    """The parts of each row's sentence, end to end."""
    sentences: Texts = reduce(np.add, (np.asarray(part, dtype=object) for part in parts))
    return sentences


def up_to(value: Floats, step: Floats | float) -> Floats:
    return np.ceil(value / step * (1 - 1e-12)) * step


def down_to(value: Floats, step: float) -> Floats:
    return np.floor(value / step * (1 + 1e-12)) * step


def bar_size_from(least: float) -> float:
    """The thinnest usual bar that is at least this thick."""
    return next((size for size in BAR_SIZES if size >= least - 1e-9), math.ceil(least))

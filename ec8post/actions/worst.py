"""The greatest value over the combinations."""

from dataclasses import dataclass

import numpy as np

from ec8post.util.arrays import Floats, Ints
from ec8post.util.grouping import best_per


@dataclass(frozen=True)
class Worst:
    """The greatest of a quantity over the combinations, and the position of the combination that gave it."""

    value: Floats
    combination: Ints

    @classmethod
    def start(cls, *shape: int) -> "Worst":
        return cls(np.full(shape, -np.inf), np.zeros(shape, dtype=np.intp))

    def update(self, value: Floats, combination: int) -> None:
        self.combination[value > self.value] = combination
        np.maximum(self.value, value, out=self.value)

    def per(self, group: Ints, *shape: int) -> "Worst":
        best = best_per(group, self.value)
        return Worst(self.value[best].reshape(shape), self.combination[best].reshape(shape))

    def take(self, positions: Ints) -> "Worst":
        return Worst(self.value[positions], self.combination[positions])

    def larger_end(self) -> "Worst":
        """(intervals,) from (intervals, 2). The earlier combination wins a tie."""
        value = larger_end(self.value)
        combination = np.where(self.value == value[:, None], self.combination, np.iinfo(np.intp).max)
        return Worst(value, np.minimum(combination[:, 0], combination[:, 1]))


def larger_end(values: Floats) -> Floats:
    return np.maximum(values[:, 0], values[:, 1])

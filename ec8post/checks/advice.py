"""What would mend a failing check."""

import numpy as np

from ec8post.checks.sheet import FAIL, CheckBlock
from ec8post.clauses.symbols import reported
from ec8post.model.arrays import Texts


def advise(block: CheckBlock) -> Texts:
    advice = np.full(len(block.element), "", dtype=object)
    unit, scale = reported(block.calculation.demand)
    failing = block.status == FAIL
    advice[failing] = [f"short by {gap:.4g} {unit}" for gap in scale * (block.demand - block.capacity)[failing]]
    return advice

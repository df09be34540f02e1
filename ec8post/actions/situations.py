"""Design situations. Each has its own combinations and partial factors, and its forces reach no other's rules."""

from dataclasses import dataclass

import numpy as np

from ec8post.actions.combinations import Combination, combinations, gravity
from ec8post.graph.frame import Frame
from ec8post.util.arrays import Ints, Texts


@dataclass(frozen=True)
class StrengthFactors:
    """What turns characteristic strengths into design strengths, under the symbols of the formulas."""

    gamma_c: float
    gamma_s: float
    alpha_cc: float
    alpha_ct: float


@dataclass(frozen=True)
class Situation:
    combinations: tuple[Combination, ...]
    gravity: Combination
    """The load on the spans, whose shape also serves where only envelopes are known."""
    factors: StrengthFactors

    @property
    def cases(self) -> set[str]:
        return {case for combination in (self.gravity, *self.combinations) for case in combination.factors}

    def names(self, positions: Ints) -> Texts:
        """Of the combinations at these positions."""
        return np.array([combination.name for combination in self.combinations], dtype=object)[positions]


def seismic_situation(frame: Frame, amplification: dict[str, float]) -> Situation:
    materials = frame.model.settings.materials
    factors = StrengthFactors(materials.gamma_c, materials.gamma_s, materials.alpha_cc, materials.alpha_ct)
    return Situation(tuple(combinations(frame, amplification)), gravity(frame), factors)

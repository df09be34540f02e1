"""Design situations. Each has its own combinations and partial factors, and its forces reach no other's rules."""

from dataclasses import dataclass, fields

import numpy as np

from ec8post.actions.combinations import Combination, combinations, gravity, named
from ec8post.graph.frame import Frame
from ec8post.util.arrays import Ints, Texts


@dataclass(frozen=True)
class StrengthFactors:
    """What turns characteristic strengths into design strengths, under the symbols of the formulas."""

    gamma_c: float
    gamma_s: float
    alpha_cc: float
    alpha_ct: float
    alpha_cc_shear: float


@dataclass(frozen=True)
class Situation:
    combinations: tuple[Combination, ...]
    gravity: Combination
    """The load on the spans, whose shape also serves where only envelopes are known."""
    factors: StrengthFactors
    envelopes: tuple[str, ...] = ()
    """The cases that include gravity but have no signs."""

    @property
    def cases(self) -> set[str]:
        return {case for combination in (self.gravity, *self.combinations) for case in combination.factors}

    def names(self, positions: Ints) -> Texts:
        """Of the combinations at these positions."""
        return np.array([combination.name for combination in self.combinations], dtype=object)[positions]


def seismic_situation(frame: Frame, amplification: dict[str, float]) -> Situation:
    envelopes = tuple(name for name in frame.model.loading.combinations if not frame.model.cases[name].signed)
    return Situation(tuple(combinations(frame, amplification)), gravity(frame), _factors(frame, {}), envelopes)


def persistent_situation(frame: Frame) -> Situation | None:
    loading, given = frame.model.loading, frame.model.settings.materials.persistent
    if not loading.persistent:
        return None
    envelopes = {name: None for own in loading.persistent for name in own if not frame.model.cases[name].signed}
    factors = _factors(frame, given.model_dump(exclude_none=True) if given else {})
    return Situation(tuple(map(named, loading.persistent)), gravity(frame), factors, tuple(envelopes))


def _factors(frame: Frame, own: dict[str, float]) -> StrengthFactors:
    materials = frame.model.settings.materials
    values = {field.name: getattr(materials, field.name) for field in fields(StrengthFactors)} | own
    return StrengthFactors(**values | {"alpha_cc_shear": values["alpha_cc_shear"] or values["alpha_cc"]})

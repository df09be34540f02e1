"""The seismic design situation. EN 1998-1, 4.3.3.5.1."""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from ec8post.clauses.thresholds import ACCOMPANYING_SHARE
from ec8post.graph.frame import Frame
from ec8post.graph.plane_frames import axes_touched
from ec8post.model.settings import PerDirection
from ec8post.util.arrays import Floats


@dataclass(frozen=True)
class Combination:
    name: str
    factors: dict[str, float]
    elastic: dict[str, float] | None = None
    """The factors for secondary members, where they differ."""


def per_direction(value: PerDirection | None) -> Floats:
    """(x, y), with NaN for what was not given."""
    return np.array([np.nan, np.nan] if value is None else [value.x, value.y], dtype=float)


def for_both_directions(value: PerDirection | None) -> Floats:
    """(x, y), where a plane frame's only value serves for both."""
    pair = per_direction(value)
    return np.where(np.isnan(pair), pair[::-1], pair)


def seismic_cases(frame: Frame) -> dict[str, tuple[str, ...]]:
    """The cases of each direction. A plane frame takes those that it was given, under whichever name."""
    loading = frame.model.loading
    given = {"x": loading.x, "y": loading.y}
    return {name: given[name] or loading.x or loading.y for name in frame.directions}


def combined_cases(frame: Frame) -> dict[str, tuple[str, ...]]:
    """As `seismic_cases`, but a plane frame that lies askew is pushed along its plane by both x and y."""
    loading, plane = frame.model.loading, frame.model.plane
    if plane and loading.x and loading.y and axes_touched(np.array(plane)).all():
        return {"x": loading.x, "y": loading.y}
    return seismic_cases(frame)


def gravity(frame: Frame) -> Combination:
    return named(frame.model.loading.gravity)


def named(factors: dict[str, float]) -> Combination:
    name = "".join(_term(factor, case) for case, factor in factors.items())
    return Combination(name.removeprefix("+"), dict(factors))


def behaviour_factors(frame: Frame) -> dict[str, float]:
    design = frame.model.settings.design
    return dict(zip("xy", for_both_directions(design.q or design.q0).tolist(), strict=True))


def combinations(frame: Frame, amplification: dict[str, float]) -> list[Combination]:
    """Every combination, with each direction's seismic forces multiplied by its second-order factor.

    Secondary members must follow the design displacements elastically (5.7), so theirs are multiplied by q too.
    """
    q, drift_factor = behaviour_factors(frame), frame.model.settings.design.secondary_drift_factor
    elastic = _combinations(frame, {name: factor * q[name] * drift_factor for name, factor in amplification.items()})
    designed = _combinations(frame, amplification)
    return [replace(one, elastic=other.factors) for one, other in zip(designed, elastic, strict=True)]


def _combinations(frame: Frame, amplification: dict[str, float]) -> list[Combination]:
    model, base, largest = frame.model, gravity(frame), max(amplification.values())
    if model.loading.combinations:
        # A ready-made combination mixes both directions, so its seismic part takes the larger factor.
        excess = {case: (1 - largest) * share for case, share in base.factors.items() if largest != 1}
        return [Combination(name, _summed({name: largest}, excess)) for name in model.loading.combinations]

    cases = combined_cases(frame)
    found = []
    for leading, chosen in product(cases, product(*cases.values())):
        shares = [1.0 if direction == leading else ACCOMPANYING_SHARE for direction in cases]
        has_sense = [not model.cases[case].unsigned for case in chosen]
        for signs in product(*([1, -1] if sensed else [1] for sensed in has_sense)):
            name, factors = base.name, base.factors
            for direction, case, share, sign, sensed in zip(cases, chosen, shares, signs, has_sense, strict=True):
                term = _term(sign * share, case)
                name += term if sensed else f"±{term[1:]}"
                factors = _summed(factors, {case: sign * share * amplification.get(direction, largest)})
            found.append(Combination(name, factors))
    return found


def signed_actions(frame: Frame) -> list[Combination]:
    """The seismic action alone, wherever it keeps its signs: cases, single modes, or combinations less gravity."""
    model = frame.model
    names = [case for cases in seismic_cases(frame).values() for case in cases]
    names += [mode.case for case in names for mode in model.loading.modes.get(case, ())]
    actions = [Combination(name, {name: 1.0}) for name in names]
    actions += [less_gravity(frame, name) for name in model.loading.combinations]
    return [action for action in actions if model.cases[action.name].signed]


def less_gravity(frame: Frame, case: str) -> Combination:
    factors = {name: -share for name, share in frame.model.loading.gravity.items()}
    return Combination(case, _summed({case: 1.0}, factors))


def _summed(a: dict[str, float], b: dict[str, float]) -> dict[str, float]:
    return {case: a.get(case, 0.0) + b.get(case, 0.0) for case in a | b}


def _term(factor: float, case: str) -> str:
    # A name such as EX+e or 2 would otherwise read as part of the sum.
    case = case if case.isidentifier() else f"({case})"
    size = "" if abs(factor) == 1 else f"{abs(factor):g}"
    return f"{'-' if factor < 0 else '+'}{size}{case}"

"""The load patterns that a script defines, kept as its own commands so that they can be applied again."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import numpy as np

from ec8post.model.problems import InputError, Problem

from ..live.queries import OpenSees, dof_numbers, pattern_total
from ..model.domain import Domain
from ..model.scale import Scale
from ..spectrum.solver import OWN_TAG, Solver

LATERAL = 0.1
"""A load is lateral if its horizontal total is above this share of its vertical one."""
CONSTANT_PART = 1_000_000_000
"""Added to a Tcl pattern's tag, for the pattern that takes its `load -const` commands."""
STEPS = 10

Call = tuple[str, tuple[Any, ...]]


@dataclass
class Pattern:
    series: str
    """The kind of its time series."""
    factor: float
    """That of the series times its own: the load factor at time 1, if the series is Linear or Constant."""
    calls: list[Call] = field(default_factory=list)

    @property
    def has_plain_factor(self) -> bool:
        return self.series in ("Linear", "Constant")


class PatternLog:
    """The Plain patterns of one model, by tag. One that was removed stays until its tag is used again."""

    def __init__(self) -> None:
        self.patterns: dict[int, Pattern] = {}
        self._series: dict[object, tuple[str, float]] = {}
        self._open: Pattern | None = None

    def note_series(self, kind: object = "", tag: object = None, *options: Any) -> None:
        self._series[tag] = (str(kind).removesuffix("Series"), _option(options, "-factor"))

    def note_pattern(self, kind: object = "", tag: Any = None, series: object = None, *options: Any) -> None:
        self.patterns.pop(tag, None)
        self._open = None
        if kind == "Plain":
            shape, factor = self._series.get(series, ("", 1.0))
            self._open = self.patterns[tag] = Pattern(shape, factor * _option(options, "-fact", "-factor"))

    def note_load(self, command: str, *arguments: Any) -> None:
        if self._open:
            self._open.calls.append((command, arguments))


def _option(options: Sequence[Any], *flags: str) -> float:
    return next((float(value) for flag, value in pairwise(options) if flag in flags), 1.0)


def is_lateral(ops: OpenSees, domain: Domain, tag: int) -> bool:
    """Ground motions, imposed displacements and torques count as lateral too."""
    x, y, z = pattern_total(ops, domain, tag)
    return bool(np.hypot(x, y) > LATERAL * abs(z) or not (z or ops.getEleLoadTags(tag)))


def holds_weight(ops: OpenSees, domain: Domain, tag: int) -> bool:
    """Loads on shells have no total that can be read, so they are taken for weight."""
    x, y, z = pattern_total(ops, domain, tag)
    return bool(abs(z) > LATERAL * np.hypot(x, y) or (not (x or y) and ops.getEleLoadTags(tag)))


def vertical_part(calls: Sequence[Call], domain: Domain) -> list[Call]:
    """Without the horizontal forces and the torques on nodes. Loads on members stay."""
    ux, uy, _, _, _, rz = dof_numbers(domain.ndm, domain.up)
    dropped = {ux, uy, rz} - {0}
    return [
        (command, tuple(0.0 if command == "load" and k in dropped else value for k, value in enumerate(arguments)))
        for command, arguments in calls
    ]


def solve_alone(
    ops: OpenSees, domain: Domain, scale: Scale, loads: Sequence[tuple[Sequence[Call], float]], what: str
) -> None:
    """Unload the model, and apply each list of commands with its factor. The script's patterns are then gone."""
    for tag in ops.getPatterns():
        ops.remove("loadPattern", tag)
    ops.reset()
    series = OWN_TAG + 1
    ops.timeSeries("Linear", series)
    try:
        for tag, (calls, factor) in enumerate(loads, series):
            ops.pattern("Plain", tag, series, "-fact", factor)
            for command, arguments in calls:
                getattr(ops, command)(*arguments)
    except ops.OpenSeesError:
        raise InputError(Problem(f"Cannot apply {what}", mend="The script has removed what it acts on")) from None
    finally:
        ops.remove("timeSeries", series)
    Solver(ops, domain, scale).set_up(1 / STEPS)
    if ops.analyze(STEPS) != 0:
        mend = "Look for a mechanism, a node that nothing holds, or members that cannot carry it"
        raise InputError(Problem(f"The static analysis of {what} did not converge", mend=mend))


def with_constant_parts(tags: Sequence[int], patterns: Mapping[int, Pattern]) -> list[int]:
    return [part for tag in tags for part in (tag, tag + CONSTANT_PART) if part in patterns]

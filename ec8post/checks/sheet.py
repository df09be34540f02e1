"""Evaluates rules over rows and gives the verdicts: to a `Sheet` with all their working, or to a `Tally` without."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import ClassVar, NamedTuple

import numpy as np

from ec8post.checks.rows import Array, Rows, spread, text_where
from ec8post.checks.rule import Calculation, Rule
from ec8post.clauses.formula import Formula
from ec8post.util.arrays import Bools, Floats, Ints, Texts
from ec8post.util.grouping import best_per

STATUSES = ("pass", "exempt", "to_detail", "not_checked", "fail")
"""From best to worst."""
PASS, EXEMPT, TO_DETAIL, NOT_CHECKED, FAIL = range(len(STATUSES))
TOLERANCE = 1e-9


@dataclass(frozen=True)
class Block:
    """Rows of one calculation that took the same formulas."""

    calculation: Calculation
    tags: frozenset[str]
    steps: tuple[Formula, ...]
    inputs: tuple[str, ...]
    values: dict[str, Floats]
    """Inputs, steps and context, in N, mm and MPa. NaN is a value that was not given or could not be had."""
    element: Ints
    """A position in the frame's members or nodes, in the storeys, or in the materials."""
    location: Texts
    plane: Texts
    combination: Texts
    note: Texts
    order: Ints
    """Sorts the rows of one element and calculation across blocks."""


@dataclass(frozen=True)
class CheckBlock(Block):
    calculation: Rule
    demand: Floats
    capacity: Floats
    utilisation: Floats
    status: Ints
    exemption: Texts


@dataclass(frozen=True)
class _Variant:
    positions: Ints
    tags: frozenset[str]
    steps: tuple[Formula, ...]
    inputs: tuple[str, ...]
    values: dict[str, Floats]


def utilisation(demand: Floats, capacity: Floats) -> Floats:
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where((demand <= 0) & (capacity >= 0), 0.0, demand / np.maximum(capacity, 0.0))


def is_met(demand: Floats, capacity: Floats) -> Bools:
    return utilisation(demand, capacity) <= 1 + TOLERANCE


def compute(calculation: Calculation, rows: Rows) -> tuple[Floats, ...]:
    """The calculation's results for every row, whatever its class, with nothing recorded."""
    return _gather(calculation, list(_variants(calculation, rows)), len(rows))


class Sink(ABC):
    """Takes the rows of each rule. Besides symbols and tags, they give `element`, and may give the texts `location`,
    `plane`, `combination` and `note`."""

    keeps_text: ClassVar[bool]
    keeps_whole_groups: ClassVar[bool] = False

    @abstractmethod
    def work(self, calculation: Calculation, rows: Rows) -> None:
        """Records a derived value's working."""

    def check(
        self,
        rule: Rule,
        rows: Rows,
        *,
        where: Bools | bool = True,
        worst_of_group: bool = False,
        waiver: Texts | str = "",
        missing: Bools | bool = False,
        doubt: Texts | str = "",
        undecided: Texts | str = "",
        failed: Bools | bool = False,
    ) -> None:
        """Checks the rows of the classes that the rule binds. Each flag is one value, or one for each row.

        where            only these rows
        worst_of_group   only the worst row of each `group` is kept
        waiver           the exemption that applies if the rule is not met
        missing          the rule's `detail` was not given
        doubt            why a pass cannot be trusted: it becomes not_checked
        undecided        why neither verdict can be given
        failed           it fails whatever the numbers say
        """
        flags = {"waiver": waiver, "missing": missing, "doubt": doubt, "undecided": undecided, "failed": failed}
        # Programs written against the first release give flags as columns. An argument overrides one.
        rows = rows.add({name: flag for name, flag in flags.items() if np.ndim(flag) or flag or name not in rows})
        rows = rows.where(_is_bound(rule, rows) & where)
        if worst_of_group and len(rows) and not self.keeps_whole_groups:
            used = np.nan_to_num(utilisation(*compute(rule, rows)), nan=np.inf, posinf=np.inf)
            rows = rows.take(best_per(rows.group, np.where(rows["failed"], np.inf, used)))
        self._keep(rule, rows)

    @abstractmethod
    def _keep(self, rule: Rule, rows: Rows) -> None: ...


class Sheet(Sink):
    """Keeps every value and text, in blocks, for a report."""

    keeps_text = True

    def __init__(self) -> None:
        self.checks: list[CheckBlock] = []
        self.workings: list[Block] = []
        self._rows_seen = 0

    def work(self, calculation: Calculation, rows: Rows) -> None:
        rows = rows.where(_is_bound(calculation, rows))
        self.workings += [self._block(calculation, rows, variant) for variant in _variants(calculation, rows)]
        self._rows_seen += len(rows)

    def _keep(self, rule: Rule, rows: Rows) -> None:
        for variant in _variants(rule, rows):
            own = rows.take(variant.positions)
            self.checks.append(_worded(rule, self._block(rule, rows, variant), own, _judge(rule, variant, own)))
        self._rows_seen += len(rows)

    def doubt(self, rule: Rule, element: int, note: str, *, accepted: bool) -> None:
        """A row without numbers: exempt if the engineer has accepted it, and otherwise not checked."""
        blank, unknown = np.array([""], dtype=object), np.array([np.nan])
        block = Block(
            rule, frozenset(), (), (), {}, np.array([element]), blank, blank, blank, blank + note, np.array([0])
        )
        status, exemption = (EXEMPT, "accepted") if accepted else (NOT_CHECKED, "")
        verdict = {"status": np.array([status]), "exemption": blank + exemption}
        self.checks.append(CheckBlock(**vars(block), demand=unknown, capacity=unknown, utilisation=unknown, **verdict))

    def _block(self, calculation: Calculation, rows: Rows, variant: _Variant) -> Block:
        own = rows.take(variant.positions)
        context = {name: own[name] for name in calculation.context if name not in variant.values}
        return Block(
            calculation=calculation,
            tags=variant.tags,
            steps=variant.steps,
            inputs=variant.inputs,
            values=variant.values | context,
            element=own.element,
            location=own.get("location", ""),
            plane=own.get("plane", ""),
            combination=own.get("combination", ""),
            note=own.get("note", ""),
            order=self._rows_seen + variant.positions,
        )


@dataclass(frozen=True)
class Outcomes:
    """Rows of one rule, with no working."""

    rule: Rule
    candidate: Ints
    element: Ints
    utilisation: Floats
    status: Ints
    demand: Floats
    capacity: Floats
    location: Texts
    note: Texts


class Tally(Sink):
    """Keeps the verdicts alone, for comparing many candidates."""

    keeps_text = False

    def __init__(self) -> None:
        self.outcomes: list[Outcomes] = []

    def work(self, calculation: Calculation, rows: Rows) -> None:
        """A working is only for reading."""

    def _keep(self, rule: Rule, rows: Rows) -> None:
        for variant in _variants(rule, rows):
            own = rows.take(variant.positions)
            verdicts = _judge(rule, variant, own)
            numbers = (verdicts.utilisation, verdicts.status, verdicts.demand, verdicts.capacity)
            where = (own.get("location", ""), own.get("note", ""))
            self.outcomes.append(Outcomes(rule, own.candidate, own.element, *numbers, *where))


class _Verdicts(NamedTuple):
    demand: Floats
    capacity: Floats
    utilisation: Floats
    status: Ints
    unknown: Bools


def _judge(rule: Rule, variant: _Variant, rows: Rows) -> _Verdicts:
    demand, capacity = (np.maximum(variant.values[name], 0.0) + 0.0 for name in rule.results)
    missing, failed = rows["missing"], rows["failed"]
    # A comparison inside a formula can swallow a NaN, so the inputs are looked at too.
    unknown = np.logical_or.reduce([np.isnan(variant.values[name]) for name in (*variant.inputs, *rule.results)])
    unknown &= ~missing
    used = np.where(failed, np.inf, utilisation(demand, capacity))
    met = used <= 1 + TOLERANCE
    undecided = unknown | (rows["undecided"] != "") | (met & (rows["doubt"] != ""))
    status = np.where(met, PASS, np.where(rows["waiver"] != "", EXEMPT, FAIL))
    status = np.where(failed, FAIL, np.where(undecided, NOT_CHECKED, np.where(missing, TO_DETAIL, status)))
    used = np.where((status == NOT_CHECKED) | (status == TO_DETAIL), np.nan, used)
    return _Verdicts(demand, capacity, used, status, unknown)


def _worded(rule: Rule, block: Block, rows: Rows, verdicts: _Verdicts) -> CheckBlock:
    status, note = verdicts.status, block.note
    if (status == TO_DETAIL).any():
        cells = {own: f"{rule.cell(own)} is not given: the drawings must keep to this limit." for own in set(note)}
        note = text_where(status == TO_DETAIL, np.array([cells[own] for own in note], dtype=object), note)
    if (status == NOT_CHECKED).any():
        why = text_where(verdicts.unknown, "A value that this check needs could not be worked out.", rows["doubt"])
        note = text_where(status == NOT_CHECKED, text_where(rows["undecided"] != "", rows["undecided"], why), note)
    return CheckBlock(
        **vars(replace(block, note=note)),
        demand=verdicts.demand,
        capacity=verdicts.capacity,
        utilisation=verdicts.utilisation,
        status=status,
        exemption=text_where(status == EXEMPT, rows["waiver"]),
    )


def _is_bound(calculation: Calculation, rows: Rows) -> Bools:
    return np.asarray(np.logical_or.reduce([rows[name] for name in calculation.classes]))


def _variants(calculation: Calculation, rows: Rows) -> Iterator[_Variant]:
    names = calculation.tags
    code = np.zeros(len(rows), dtype=np.intp)
    for bit, name in enumerate(names):
        if name not in rows:
            raise KeyError(f"{calculation.id} chooses its formulas by the tag {name!r}, which its rows lack")
        code |= rows[name].astype(np.intp) << bit
    for value in np.flatnonzero(np.bincount(code)):
        positions = np.flatnonzero(code == value)
        own = rows if len(positions) == len(rows) else rows.take(positions)
        tags = frozenset(name for bit, name in enumerate(names) if value >> bit & 1)
        steps, inputs = calculation.plan(tags)
        yield _Variant(positions, tags, steps, inputs, evaluate(steps, {name: own[name] for name in inputs}, len(own)))


def evaluate(steps: tuple[Formula, ...], inputs: dict[str, Array], count: int) -> dict[str, Floats]:
    values = {name: np.asarray(value, dtype=float) for name, value in inputs.items()}
    # What cannot be worked out stays NaN, and is never judged.
    with np.errstate(divide="ignore", invalid="ignore"):
        for step in steps:
            values[step.symbol] = spread(step(*[values[name] for name in step.inputs]), count)
    return values


def _gather(calculation: Calculation, variants: list[_Variant], count: int) -> tuple[Floats, ...]:
    results = tuple(np.empty(count) for _ in calculation.results)
    for variant in variants:
        for name, result in zip(calculation.results, results, strict=True):
            result[variant.positions] = variant.values[name]
    return results

"""The rows of one block as cases: for each, its inputs, its lines of working and its verdict.

Rows of one element that would print alike become one case. Each distinct case is rendered once.
"""

import math
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd
from markupsafe import escape

from ec8post.checks.rows import Array
from ec8post.checks.sheet import EXEMPT, FAIL, PASS, STATUSES, TO_DETAIL, Block, CheckBlock
from ec8post.clauses.formula import Formula
from ec8post.report.html.details import PagesSoFar
from ec8post.report.html.equations import Detail, Equation, Input
from ec8post.report.html.memo import Memo
from ec8post.report.html.records import Case, Verdict
from ec8post.report.html.templating import macros
from ec8post.report.text.notation import STATUS_WORDS, leading_symbol, place_text, prose, shown_in, symbol_html
from ec8post.report.text.numbers import number_texts, told_apart, utilisation_text
from ec8post.util.arrays import Bools, Floats, Ints, Texts

_SEPARATOR = "<>"
"""No text holds it, once it is escaped."""


class WrittenRows(NamedTuple):
    """One item for each case."""

    row: Ints
    """In the block: the first that the case stands for."""
    page: Ints
    place: list[str]
    working: tuple[str, ...]
    verdict: tuple[Verdict | None, ...]


class RowWriter:
    def __init__(
        self, block: Block, advice: Texts, input_of: Callable[[str], Input], equation_of: Callable[[Formula], Equation]
    ) -> None:
        """`advice` is over the block's rows."""
        self._block, self._advice, self._input_of = block, advice, input_of
        at = {name: position for position, name in enumerate(block.values)}
        self._steps = [
            (equation_of(step).write, [at[name] for name in (*step.inputs, step.symbol)]) for step in block.steps
        ]
        self._unit, self._factor = shown_in(block.calculation.results[0])
        self._cases = Memo(self._write_cases)
        texts: list[Array] = [block.combination, block.note]
        if isinstance(block, CheckBlock):
            texts += [advice, block.status, block.exemption]
        self._worded_as = _first_alike(texts)

    def write(self, rows: Ints, page: Ints, so_far: PagesSoFar) -> WrittenRows:
        block = self._block
        # By plane, since the rows of one plane have the most in common.
        plane, planes = pd.factorize(block.plane[rows], sort=True)
        location, locations = pd.factorize(block.location[rows])
        order = np.lexsort((block.order[rows], plane, page))
        names = np.array([[_place(one, other) for other in planes] for one in locations], dtype=object)
        rows, page, place = rows[order], page[order], names[location[order], plane[order]]
        used = block.utilisation[rows] if isinstance(block, CheckBlock) else np.zeros(len(rows))
        values: Floats = np.column_stack(
            [*(column[rows] for column in block.values.values()), used, self._worded_as[rows]]
        )

        kept, place = _merged(page, values.view(np.int64), place)
        rows, page, values = rows[kept], page[kept], values[kept]
        details = so_far.details(block, page, values[:, :-2])
        workings, verdicts = zip(*self._cases(np.column_stack([values, details])), strict=True)
        return WrittenRows(rows, page, place.tolist(), workings, verdicts)

    def _write_cases(self, cases: Floats) -> Iterator[tuple[str, Verdict | None]]:
        """From rows of (values..., utilisation, a row with the same words, details...)."""
        block, count = self._block, len(self._block.values)
        values, used, details = cases[:, :count], cases[:, count], cases[:, count + 2 :]
        worded_as = cases[:, count + 1].astype(np.intp)
        givens, lines = np.full((2, len(cases), count), "", dtype=object)
        listed, worked = (details > Detail.NOTHING) & (details < Detail.NUMBERS), details >= Detail.NUMBERS
        for column, name in enumerate(block.values):
            if len(own := np.flatnonzero(listed[:, column])):
                rows = np.column_stack([values[own, column], details[own, column]])
                givens[own, column] = np.fromiter(self._input_of(name).write(rows), dtype=object)
        for position, (write, columns) in enumerate(self._steps):
            if len(own := np.flatnonzero(worked[:, columns[-1]])):
                rows = np.column_stack([values[own][:, columns], details[own, columns[-1]]])
                lines[own, position] = np.fromiter(write(rows), dtype=object)

        remarks = list(map(_remark, block.combination[worded_as].tolist(), block.note[worded_as].tolist()))
        verdicts: list[Verdict] | list[None] = [None] * len(cases)
        if isinstance(block, CheckBlock):
            sides = values[:, [list(block.values).index(name) for name in block.calculation.results]]
            for case in np.flatnonzero(sides.min(axis=1) < 0).tolist():
                remarks[case] = f"(a negative value counts as 0) {remarks[case]}"
            verdicts = list(self._verdicts(block, worded_as, np.maximum(sides, 0.0) * self._factor, used))
        records = map(Case, map("".join, givens.tolist()), map("".join, lines.tolist()), remarks, verdicts)
        return zip(macros("working.html").bodies(records, _SEPARATOR).split(_SEPARATOR)[:-1], verdicts, strict=True)

    def _verdicts(self, block: CheckBlock, rows: Ints, sides: Floats, utilisation: Floats) -> Iterator[Verdict]:
        unit, left, right = (
            self._unit,
            leading_symbol(block.calculation.demand),
            symbol_html(block.calculation.capacity),
        )
        words = (own[rows].tolist() for own in (block.status, block.exemption, self._advice))
        figures = (*sides.T.tolist(), *map(number_texts, sides.T), utilisation.tolist())
        for demand, capacity, asked, given, used, status, exemption, advice in zip(*figures, *words, strict=True):
            if status in (FAIL, EXEMPT) and demand > capacity:
                relation, (asked, given) = "&gt;", told_apart(demand, capacity)
            else:
                relation = "≤" if status in (PASS, TO_DETAIL) else "against"
            one = left if math.isnan(demand) else f"{left} = {asked}{unit}"
            other = right if math.isnan(capacity) else f"{right} = {given}{unit}"
            shown = utilisation_text(used)
            yield Verdict(
                STATUSES[status],
                f"{one} {relation} {other}",
                asked,
                given,
                unit,
                used,
                shown,
                "" if math.isnan(used) else shown.removeprefix("0") if used < 1 else "1",
                f"{STATUS_WORDS[status]} ({escape(exemption)})" if exemption else STATUS_WORDS[status],
                prose(advice) if advice else "",
            )


def _first_alike(columns: list[Array]) -> Ints:
    """For each row, the first that equals it in every column."""
    group = np.zeros(len(columns[0]), dtype=np.intp)
    for column in columns:
        if (column != column[0]).any():
            group = pd.factorize(group * len(column) + pd.factorize(column)[0])[0]
    return np.unique(group, return_index=True)[1][group]


def _merged(page: Ints, bits: Ints, place: Array) -> tuple[Bools, Array]:
    """Which rows are the first of their like on their page, and for each of those the places of all."""
    first = np.arange(len(page))
    for gap in range(1, len(page)):
        earlier = np.flatnonzero(page[gap:] == page[:-gap])
        if not len(earlier):
            break
        earlier = earlier[(bits[earlier] == bits[earlier + gap]).all(axis=1)]
        first[earlier + gap] = earlier
    kept = first == np.arange(len(page))
    np.add.at(place, first[~kept], ", " + place[~kept])
    return kept, place[kept]


@lru_cache(maxsize=512)
def _place(location: str, plane: str) -> str:
    return str(escape(place_text(location, plane)))


@lru_cache(maxsize=4096)
def _remark(combination: str, note: str) -> str:
    return "; ".join(filter(None, (escape(combination), prose(note))))

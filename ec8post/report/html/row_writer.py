"""The rows of one block as HTML: for each, its inputs, its lines of working and its verdict.

These are most of a report, so they are written a column at a time, as UTF-8, and not by a template. Rows of one
element that would print alike become one case, and a later case gives only what differs from the case before it.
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
from ec8post.report.html.equations import Equation, Input
from ec8post.report.html.memo import Memo
from ec8post.report.text.notation import badge, encoded, gauge, place_text, prose, shown_in, symbol_html
from ec8post.report.text.numbers import number_text, told_apart
from ec8post.util.arrays import Bools, Floats, Ints, Texts


class WrittenRows(NamedTuple):
    """Arrays of one length."""

    row: Ints
    """In the block: the first that each case stands for."""
    place: Array
    pieces: Array
    """Of each case, a tuple of bytes to join."""
    cells: Array
    """Of a check: the case's cells in a summary table, after its place."""


class RowWriter:
    def __init__(
        self, block: Block, advice: Texts, input_of: Callable[[str], Input], equation_of: Callable[[Formula], Equation]
    ) -> None:
        """`advice` is over the block's rows."""
        self._block, self._advice = block, advice
        at = {name: position for position, name in enumerate(block.values)}
        worked = {step.symbol for step in block.steps}
        self._inputs = [(input_of(name).write, [at[name]]) for name in at if name not in worked]
        self._steps = [
            (equation_of(step).write, [at[name] for name in (*step.inputs, step.symbol)]) for step in block.steps
        ]
        self._symbols = [symbol_html(name) for name in block.calculation.results]
        self._unit, self._factor = shown_in(block.calculation.results[0])
        self._verdicts = Memo(self._write_verdicts)

    def write(self, rows: Ints) -> WrittenRows:
        block = self._block
        # By plane, since the rows of one plane have the most in common.
        plane, planes = pd.factorize(block.plane[rows], sort=True)
        location, locations = pd.factorize(block.location[rows])
        order = np.lexsort((block.order[rows], plane, block.element[rows]))
        names = np.array([[_place(one, other) for other in planes] for one in locations], dtype=object)
        rows, place = rows[order], names[location[order], plane[order]]
        values = np.column_stack([column[rows] for column in block.values.values()]).astype(float, copy=False)

        kept, place = self._merged(rows, values, place)
        rows, values = rows[kept], values[kept]
        is_first = np.diff(block.element[rows], prepend=-1) != 0
        differs = np.ones(values.shape, dtype=bool)
        differs[1:] = (values[1:].view(np.int64) != values[:-1].view(np.int64)) | is_first[1:, None]
        marked = np.column_stack([values, is_first])

        def lines(writers: list[tuple[Memo[bytes], list[int]]]) -> Iterator[list[bytes]]:
            for write, columns in writers:
                yield _where(np.logical_or.reduce(differs[:, columns], axis=1), write, marked[:, [*columns, -1]])

        count, remarks = len(rows), list(map(_remark, block.combination[rows].tolist(), block.note[rows].tolist()))
        opening = [[b"<div class=case><h4>"] * count, place.tolist(), [b"</h4><ul>"] * count]
        working = [*lines(self._inputs), [b"</ul>"] * count, *lines(self._steps)]
        if not isinstance(block, CheckBlock):
            opening[2] = [b"</h4><p class=remark>%b<ul>" % remark if remark else b"</h4><ul>" for remark in remarks]
            return WrittenRows(rows, place, _side_by_side(*opening, *working, [b"</div>"] * count), place)
        closing, cells = self._judged(block, rows, remarks)
        return WrittenRows(rows, place, _side_by_side(*opening, *working, *closing), cells)

    def _merged(self, rows: Ints, values: Floats, place: Array) -> tuple[Bools, Array]:
        """Which rows are the first of their like, and for each of those the places of all."""
        block, bits = self._block, values.view(np.int64)
        others: list[Array] = [block.combination[rows], block.note[rows], self._advice[rows]]
        if isinstance(block, CheckBlock):
            others += [block.status[rows], block.exemption[rows]]
        element, first = block.element[rows], np.arange(len(rows))
        for gap in range(1, len(rows)):
            earlier = np.flatnonzero(element[gap:] == element[:-gap])
            if not len(earlier):
                break
            earlier = earlier[(bits[earlier] == bits[earlier + gap]).all(axis=1)]
            for column in others:
                earlier = earlier[column[earlier] == column[earlier + gap]]
            first[earlier + gap] = earlier
        kept = first == np.arange(len(rows))
        np.add.at(place, first[~kept], b", " + place[~kept])
        return kept, place[kept]

    def _judged(self, block: CheckBlock, rows: Ints, remarks: list[bytes]) -> tuple[list[list[bytes]], Array]:
        negative = np.minimum(*(block.values[name][rows] for name in block.calculation.results)) < 0
        sides = [block.demand[rows] * self._factor, block.capacity[rows] * self._factor]
        written = self._verdicts(np.column_stack([*sides, block.utilisation[rows], block.status[rows], negative]))
        comparisons, gauges, figures = map(list, zip(*written, strict=True))
        badges = list(map(_badge, block.status[rows].tolist(), block.exemption[rows].tolist()))
        cells = np.array(list(map(bytes.__add__, figures, badges)), dtype=object)
        return [comparisons, remarks, gauges, badges, list(map(_ending, self._advice[rows].tolist()))], cells

    def _write_verdicts(self, rows: Floats) -> Iterator[tuple[bytes, bytes, bytes]]:
        """What stands before a verdict's remark and after it, and its figures for the summary."""
        unit, (left, right) = self._unit, self._symbols
        for demand, capacity, used, code, negative in rows.tolist():
            status = int(code)
            if status in (FAIL, EXEMPT) and demand > capacity:
                relation, (asked, given) = "&gt;", told_apart(demand, capacity)
            else:
                relation = "≤" if status in (PASS, TO_DETAIL) else "against"
                asked, given = number_text(demand), number_text(capacity)
            one = left if math.isnan(demand) else f"{left} = {asked}{unit}"
            other = right if math.isnan(capacity) else f"{right} = {given}{unit}"
            bar, aside = gauge(used, status), "(a negative value counts as 0) " if negative else ""
            yield (
                f"<p class='verdict {STATUSES[status]}'><span>{one} {relation} {other}</span><small>{aside}".encode(),
                f"</small>{bar}".encode(),
                f"<td>{asked}<td>{given}<td>{unit}<td>{bar}".encode(),
            )


def _side_by_side(*columns: list[bytes]) -> Array:
    return np.fromiter(zip(*columns, strict=True), dtype=object, count=len(columns[0]))


def _where(wanted: Bools, write: Memo[bytes], rows: Floats) -> list[bytes]:
    if wanted.all():
        return write(rows)
    pieces = np.full(len(rows), b"", dtype=object)
    pieces[wanted] = np.fromiter(write(rows[wanted]), dtype=object)
    written: list[bytes] = pieces.tolist()
    return written


@lru_cache(maxsize=512)
def _place(location: str, plane: str) -> bytes:
    return encoded(escape(place_text(location, plane)))


@lru_cache(maxsize=4096)
def _remark(combination: str, note: str) -> bytes:
    return encoded("; ".join(filter(None, (escape(combination), prose(note)))))


@lru_cache(maxsize=64)
def _badge(status: int, exemption: str) -> bytes:
    return encoded(badge(status, exemption))


@lru_cache(maxsize=4096)
def _ending(advice: str) -> bytes:
    return encoded(f"<p class=advice>{prose(advice)}</div>" if advice else "</div>")

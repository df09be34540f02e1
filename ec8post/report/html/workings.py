"""The calculations of members, joints, storeys and materials, gathered into the parts of their pages."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np
from markupsafe import Markup

from ec8post.checks.beams import rules as beam_rules
from ec8post.checks.columns import rules as column_rules
from ec8post.checks.rows import Array
from ec8post.checks.rule import Calculation, Rule
from ec8post.checks.rulebook import ROW_RULES
from ec8post.checks.sheet import FAIL, NOT_CHECKED, Block, CheckBlock
from ec8post.checks.verification import Verification
from ec8post.checks.walls import rules as wall_rules
from ec8post.report.digest import severity
from ec8post.report.html.equations import Equation, Input
from ec8post.report.html.row_writer import RowWriter
from ec8post.report.html.site import family_of
from ec8post.report.text.notation import clause_text, encoded, prose
from ec8post.util.arrays import Floats, Ints, Texts
from ec8post.util.grouping import best_per

_BASICS = (beam_rules.STRENGTHS, column_rules.STRENGTHS, wall_rules.STRENGTHS, beam_rules.FLANGE)


class Finding(NamedTuple):
    """A case that fails or was not checked, for the top of a page."""

    rule: Calculation
    status: int
    place: Markup
    used: float
    text: Markup


class Working(NamedTuple):
    """Of one element, as HTML in UTF-8."""

    summary: bytes
    basics: bytes
    """What the bending resistance rests on."""
    derived: bytes
    checks: bytes
    findings: list[Finding]


class _Found(NamedTuple):
    """Cases of any blocks, as arrays of one length. The first four are the fields of `Cases`."""

    row: Ints
    place: Array
    pieces: Array
    cells: Array
    block: Ints
    owner: Ints
    """A position in the elements asked for."""
    calculation: Ints
    """A position in the order of a page."""
    order: Ints
    status: Ints
    used: Floats


class Workings:
    def __init__(self, verification: Verification) -> None:
        derived = verification.workings
        self._blocks: list[Block] = [*verification.checks, *derived]
        self._advice = _advice_per_block(verification) + [
            np.full(len(one.element), "", dtype=object) for one in derived
        ]
        input_of, equation_of = cache(Input), cache(Equation)
        self._writer = cache(lambda k: RowWriter(self._blocks[k], self._advice[k], input_of, equation_of))

        listed = list(dict.fromkeys([*_BASICS, *(block.calculation for block in derived), *ROW_RULES.values()]))
        self._first_rule, self._count = len(listed) - len(ROW_RULES), len(listed)
        self._position = np.array([listed.index(block.calculation) for block in self._blocks])
        self._headings = np.array([encoded(_heading(one)) for one in listed], dtype=object)
        self._titles = np.array([encoded(_summary_title(one)) for one in listed], dtype=object)

    def of(self, family: int, elements: Sequence[int], prefixes: Sequence[str]) -> Iterator[Working]:
        """For each of `elements`, which all have checks. An anchor is the element's prefix and a calculation's id."""
        found = _Found(*map(np.concatenate, zip(*self._per_block(family, np.array(elements)), strict=True)))
        by_page = np.lexsort((found.order, found.calculation, found.owner))
        found = _Found._make(column[by_page] for column in found)
        prefix = np.array([one.encode() for one in prefixes], dtype=object)
        parts = self._summaries(found, prefix), self._bodies(found, prefix), self._findings(found, len(elements))
        for summary, (basics, derived, checks), findings in zip(*parts, strict=True):
            yield Working(summary, basics, derived, checks, findings)

    def _summaries(self, found: _Found, prefix: Array) -> Iterator[bytes]:
        """The worst case of each rule, as the rows of a table."""
        worst = best_per(found.owner * self._count + found.calculation, severity(found.status, found.used))
        worst = worst[found.calculation[worst] >= self._first_rule]
        links = b'<tr><td><a href="#' + prefix[found.owner[worst]] + self._titles[found.calculation[worst]]
        rows = (links + found.place[worst] + found.cells[worst]).tolist()
        starts = np.searchsorted(found.owner[worst], np.arange(len(prefix) + 1)).tolist()
        return (b"".join(rows[start:end]) for start, end in pairwise(starts))

    def _bodies(self, found: _Found, prefix: Array) -> Iterator[list[bytes]]:
        """The basics, the other derived values and the checks, with a heading before each calculation's cases."""
        section = found.owner * self._count + found.calculation
        opens = np.flatnonzero(np.diff(section, prepend=-1))
        headings = b'</section><section id="' + prefix[found.owner[opens]] + self._headings[found.calculation[opens]]
        pieces = np.insert(found.pieces, opens, np.fromiter(zip(headings.tolist()), dtype=object)).tolist()
        bounds = np.array([0, len(_BASICS), self._first_rule, self._count])
        firsts = np.arange(len(prefix))[:, None] * self._count + bounds
        for starts in np.searchsorted(np.insert(section, opens, section[opens]), firsts).tolist():
            yield [_sections(pieces[start:end]) for start, end in pairwise(starts)]

    def _findings(self, found: _Found, count: int) -> list[list[Finding]]:
        """Worst first."""
        findings: list[list[Finding]] = [[] for _ in range(count)]
        flagged = np.flatnonzero(found.status >= NOT_CHECKED)
        for case in flagged[np.lexsort((-found.used[flagged], -found.status[flagged]))].tolist():
            number, row, status = found.block[case], found.row[case], found.status.item(case)
            block, place = self._blocks[number], Markup(found.place[case].decode())
            text = prose(self._advice[number][row] if status == FAIL else block.note[row])
            findings[found.owner[case]].append(Finding(block.calculation, status, place, found.used.item(case), text))
        return findings

    def _per_block(self, family: int, elements: Ints) -> Iterator[_Found]:
        owner_of = np.full(elements.max() + 2, -1)
        owner_of[elements] = np.arange(len(elements))
        for number, block in enumerate(self._blocks):
            if family_of(block.calculation.kind) != family:
                continue
            rows = np.flatnonzero(owner_of.take(block.element, mode="clip") >= 0)
            if not len(rows):
                continue
            cases = self._writer(number).write(rows)
            owner, count = owner_of[block.element[cases.row]], len(cases.row)
            # An element's cases of one block stay together, since each builds on the one before.
            starts = np.flatnonzero(np.diff(owner, prepend=-1))
            order = np.repeat(block.order[cases.row[starts]], np.diff(starts, append=count))
            status = block.status[cases.row] if isinstance(block, CheckBlock) else np.zeros(count, dtype=np.intp)
            used = block.utilisation[cases.row] if isinstance(block, CheckBlock) else np.zeros(count)
            calculation = np.full(count, self._position[number])
            yield _Found(*cases, np.full(count, number), owner, calculation, order, status, used)


def _advice_per_block(verification: Verification) -> list[Texts]:
    table = verification.table
    starts = np.cumsum([0, *(len(block.element) for block in verification.checks)])
    advice = np.empty(len(table), dtype=object)
    advice[starts[table.block] + table.row] = table.columns["advice"]
    return np.split(advice, starts[1:])[:-1]


def _heading(calculation: Calculation) -> str:
    """From the middle of its anchor on."""
    named = f" <code>{calculation.id}</code>" * isinstance(calculation, Rule)
    remark = f"<p class=remark>{prose(calculation.remark)}" * bool(calculation.remark)
    clause = clause_text(calculation.clause)
    return f'{calculation.id}"><h3>{prose(calculation.title)}{named} <cite>{clause}</cite></h3>{remark}'


def _summary_title(calculation: Calculation) -> str:
    return f'{calculation.id}">{prose(calculation.title)}</a><td>{clause_text(calculation.clause)}<td>'


def _sections(pieces: list[tuple[bytes, ...]]) -> bytes:
    """Each heading closes the section before it, which the first must not."""
    if not pieces:
        return b""
    pieces[0] = (pieces[0][0].removeprefix(b"</section>"),)
    return b"".join(chain(*pieces, [b"</section>"]))

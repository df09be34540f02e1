"""The calculations of members, joints, storeys and materials, gathered into the parts of their pages."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np
from markupsafe import Markup

from ec8post.checks import beam_rules, column_rules
from ec8post.checks.rule import Calculation, Rule
from ec8post.checks.rulebook import RULES
from ec8post.checks.sheet import FAIL, NOT_CHECKED, Block, CheckBlock
from ec8post.checks.verification import Verification
from ec8post.graph.linking import best_per
from ec8post.model.arrays import Floats, Ints, Texts
from ec8post.report.cases import Cases, CaseWriter
from ec8post.report.equations import Equation, Input
from ec8post.report.notation import clause_text, encoded, prose
from ec8post.report.site import family_of

_BASICS = (beam_rules.STRENGTHS, column_rules.STRENGTHS, beam_rules.FLANGE)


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


class _Part(NamedTuple):
    """One block's cases, with what sorts them among the others'."""

    cases: Cases
    block: Ints
    owner: Ints
    order: Ints
    status: Ints
    used: Floats


class Workings:
    def __init__(self, verification: Verification) -> None:
        # A beam's resistance is laid open bar by bar instead.
        derived = [block for block in verification.workings if block.calculation is not beam_rules.RESISTANCE]
        self._blocks: list[Block] = [*verification.checks, *derived]
        self._advice = _advice_per_block(verification) + [
            np.full(len(one.element), "", dtype=object) for one in derived
        ]
        input_of, equation_of = cache(Input), cache(Equation)
        self._writer = cache(lambda k: CaseWriter(self._blocks[k], self._advice[k], input_of, equation_of))

        listed = list(dict.fromkeys([*_BASICS, *(block.calculation for block in derived), *RULES.values()]))
        self._first_rule, self._count = len(listed) - len(RULES), len(listed)
        self._position = np.array([listed.index(block.calculation) for block in self._blocks])
        self._headings = np.array([encoded(_heading(one)) for one in listed], dtype=object)
        self._titles = np.array([encoded(_summary_title(one)) for one in listed], dtype=object)

    def of(self, family: int, elements: Sequence[int], prefixes: Sequence[str]) -> Iterator[Working]:
        """For each of `elements`, which all have checks. An anchor is the element's prefix and a calculation's id."""
        parts = list(self._parts(family, np.array(elements)))
        block, owner, order, status, used = (np.concatenate([part[k] for part in parts]) for k in range(1, 6))
        row, place, cells = (np.concatenate([part.cases[k] for part in parts]) for k in (0, 1, 3))
        position, prefix = self._position[block], np.array([one.encode() for one in prefixes], dtype=object)[owner]
        section = owner * self._count + position
        by_page = np.lexsort((order, section))

        pieces = list(chain.from_iterable(part.cases.pieces for part in parts))
        opens = by_page[np.diff(section[by_page], prepend=-1) != 0]
        headings = b'</section><section id="' + prefix[opens] + self._headings[position[opens]]
        bodies = np.fromiter(pieces, dtype=object, count=len(pieces))[by_page]
        at = np.flatnonzero(np.diff(section[by_page], prepend=-1))
        bodies = np.insert(bodies, at, np.fromiter(zip(headings.tolist()), dtype=object, count=len(at))).tolist()
        sections = np.insert(section[by_page], at, section[opens])
        edges = np.arange(len(elements))[:, None] * self._count + np.array(
            [0, len(_BASICS), self._first_rule, self._count]
        )

        worst = by_page[best_per(section[by_page], (2e6 * status + np.minimum(np.nan_to_num(used), 1e6))[by_page])]
        worst = worst[position[worst] >= self._first_rule]
        summary = (
            b'<tr><td><a href="#' + prefix[worst] + self._titles[position[worst]] + place[worst] + cells[worst]
        ).tolist()
        summaries = np.searchsorted(owner[worst], np.arange(len(elements) + 1)).tolist()

        findings: list[list[Finding]] = [[] for _ in elements]
        flagged = by_page[status[by_page] >= NOT_CHECKED]
        for case in flagged[np.lexsort((-used[flagged], -status[flagged]))].tolist():
            findings[owner[case]].append(self._finding(block[case], row[case], place[case]))

        for k, own in enumerate(np.searchsorted(sections, edges).tolist()):
            basics, derived, checks = (_sections(bodies[start:end]) for start, end in pairwise(own))
            yield Working(b"".join(summary[summaries[k] : summaries[k + 1]]), basics, derived, checks, findings[k])

    def _parts(self, family: int, elements: Ints) -> Iterator[_Part]:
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
            yield _Part(cases, np.full(count, number), owner, order, status, used)

    def _finding(self, number: int, row: int, place: bytes) -> Finding:
        block = self._blocks[number]
        assert isinstance(block, CheckBlock)
        status = block.status.item(row)
        text = self._advice[number][row] if status == FAIL else block.note[row]
        return Finding(block.calculation, status, Markup(place.decode()), block.utilisation.item(row), prose(text))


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

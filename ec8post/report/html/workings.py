"""The calculations of members, joints, storeys and materials, gathered into the parts of their pages."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from markupsafe import Markup

from ec8post.checks.beams import rules as beam_rules
from ec8post.checks.columns import rules as column_rules
from ec8post.checks.rule import Calculation, Rule
from ec8post.checks.rulebook import ROW_RULES
from ec8post.checks.sheet import FAIL, NOT_CHECKED, Block, CheckBlock
from ec8post.checks.verification import Verification
from ec8post.checks.walls import rules as wall_rules
from ec8post.clauses.symbols import SYMBOLS
from ec8post.report.digest import severity
from ec8post.report.html.details import PagesSoFar
from ec8post.report.html.equations import Equation, Input
from ec8post.report.html.records import Given, Section, SummaryRow, Title
from ec8post.report.html.row_writer import RowWriter, WrittenRows
from ec8post.report.html.site import MEMBER, family_of
from ec8post.report.html.templating import macros
from ec8post.report.text.notation import clause_text, prose, shown_in, symbol_html
from ec8post.util.arrays import Ints, Texts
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
    """Of one element."""

    summary: list[SummaryRow]
    basics: list[Section]
    """What the bending resistance rests on."""
    derived: list[Section]
    checks: list[Section]
    findings: list[Finding]
    """Worst first."""


class Workings:
    def __init__(self, verification: Verification) -> None:
        derived = verification.workings
        self._table, self._frame = verification.table, verification.frame
        self._blocks: list[Block] = [*verification.checks, *derived]
        self._advice = _advice_per_block(verification) + [
            np.full(len(one.element), "", dtype=object) for one in derived
        ]
        input_of, equation_of = cache(Input), cache(Equation)
        self._writer = cache(lambda k: RowWriter(self._blocks[k], self._advice[k], input_of, equation_of))

        self._blocks_of: dict[Calculation, list[int]] = {
            one: [] for one in (*_BASICS, *(block.calculation for block in derived), *ROW_RULES.values())
        }
        """Both in the order of a page."""
        for number in np.argsort([block.order[0] for block in self._blocks], kind="stable").tolist():
            self._blocks_of[self._blocks[number].calculation].append(number)

    def of_row(self, row: int) -> Markup:
        """The whole working and the verdict of one row of the check table, without a heading."""
        rows = self._table.row[[row]]
        written = self._writer(self._table.block.item(row)).write(
            rows, np.zeros_like(rows), PagesSoFar(1, with_meanings=True)
        )
        return Markup(macros("working.html").cases(zip(written.place, written.working, strict=True)))

    def symbols(self) -> list[Given]:
        """Every symbol that the working uses, with its unit in place of a value."""
        names = sorted({name for block in self._blocks for name in block.values}, key=lambda name: (name.lower(), name))
        return [Given(symbol_html(name), shown_in(name)[0], prose(SYMBOLS[name].meaning)) for name in names]

    def of(self, family: int, elements: Sequence[int]) -> list[Working]:
        page_of, so_far = np.full(max(elements) + 2, -1), PagesSoFar(len(elements), with_meanings=False)
        page_of[list(elements)] = np.arange(len(elements))
        is_secondary = ~self._frame.primary[list(elements)] if family == MEMBER else np.zeros(len(elements), dtype=bool)
        classes = np.where(is_secondary, "DCL", self._frame.model.settings.design.ductility_class).tolist()
        workings = [Working([], [], [], [], []) for _ in elements]
        for calculation in self._blocks_of:
            if family_of(calculation.kind) == family and (found := dict(self._write(calculation, page_of, so_far))):
                _add_sections(workings, calculation, classes, list(found.values()))
                if isinstance(calculation, Rule):
                    self._add_verdicts(workings, calculation, classes, found)
        for working in workings:
            working.findings.sort(key=lambda finding: (-finding.status, -np.nan_to_num(finding.used)))
        return workings

    def _write(self, calculation: Calculation, page_of: Ints, so_far: PagesSoFar) -> Iterator[tuple[int, WrittenRows]]:
        for number in self._blocks_of[calculation]:
            page = page_of.take(self._blocks[number].element, mode="clip")
            if len(rows := np.flatnonzero(page >= 0)):
                yield number, self._writer(number).write(rows, page[rows], so_far)

    def _add_verdicts(
        self, workings: list[Working], rule: Rule, classes: list[str], found: dict[int, WrittenRows]
    ) -> None:
        """The worst case of each page goes into its summary, and all that fail or were not checked to its top."""
        ranks = []
        for number, written in found.items():
            block = self._blocks[number]
            assert isinstance(block, CheckBlock)
            status, used = block.status[written.row], block.utilisation[written.row]
            ranks.append(severity(status, used))
            for case in np.flatnonzero(status >= NOT_CHECKED).tolist():
                text = prose((self._advice[number] if status[case] == FAIL else block.note)[written.row[case]])
                finding = Finding(rule, status.item(case), Markup(written.place[case]), used.item(case), text)
                workings[written.page[case]].findings.append(finding)
        page = np.concatenate([written.page for written in found.values()])
        places = [place for written in found.values() for place in written.place]
        verdicts = [verdict for written in found.values() for verdict in written.verdict if verdict]
        worst, titles = best_per(page, np.concatenate(ranks)), {name: _title(rule, name) for name in set(classes)}
        for own, case in zip(page[worst].tolist(), worst.tolist(), strict=True):
            workings[own].summary.append(SummaryRow(titles[classes[own]], places[case], verdicts[case]))


def _add_sections(
    workings: list[Working], calculation: Calculation, classes: list[str], found: list[WrittenRows]
) -> None:
    cases: list[list[tuple[str, str]]] = [[] for _ in workings]
    for written in found:
        for page, case in zip(written.page.tolist(), zip(written.place, written.working, strict=True), strict=True):
            cases[page].append(case)
    part = "checks" if isinstance(calculation, Rule) else "basics" if calculation in _BASICS else "derived"
    headings = {name: macros("working.html").heading(_title(calculation, name)) for name in set(classes)}
    for working, ductility, own in zip(workings, classes, cases, strict=True):
        if own:
            getattr(working, part).append(Section(calculation.id, headings[ductility], own))


@cache
def _title(calculation: Calculation, ductility: str) -> Title:
    title, remark = (str(prose(text)) for text in (calculation.title, calculation.remark))
    clause = clause_text(calculation.clause, ductility)
    return Title(calculation.id, title, clause, remark, isinstance(calculation, Rule))


def _advice_per_block(verification: Verification) -> list[Texts]:
    table = verification.table
    starts = np.cumsum([0, *(len(block.element) for block in verification.checks)])
    advice = np.empty(len(table), dtype=object)
    advice[starts[table.block] + table.row] = table.columns["advice"]
    return np.split(advice, starts[1:])[:-1]

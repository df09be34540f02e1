"""Each calculation of an element as HTML: its inputs, its lines of working and its verdicts.

These fragments are most of a report, so they are put together here and not in templates, and are kept for the next
member that has the same numbers. Within one calculation, an input or a line is shown again only when it changes.
"""

from collections.abc import Callable
from functools import cache, lru_cache
from operator import itemgetter
from struct import Struct
from typing import Any, NamedTuple

import numpy as np
from markupsafe import Markup, escape

from ec8post.checks.rule import Calculation, Rule
from ec8post.checks.sheet import EXEMPT, FAIL, NOT_CHECKED, PASS, STATUSES, TO_DETAIL, Block
from ec8post.clauses.formula import Formula
from ec8post.clauses.symbols import SYMBOLS
from ec8post.report.equations import Equation
from ec8post.report.ledger import DERIVED, Entry, Ledger
from ec8post.report.notation import badge, clause_text, gauge, place_text, prose, shown_in, symbol_html
from ec8post.report.numbers import number_text, told_apart


class Finding(NamedTuple):
    """Rows that fail or were not checked, for the top of a page."""

    status: int
    place: str
    used: float
    text: Markup


class Working(NamedTuple):
    """One calculation of one element."""

    calculation: Calculation
    status: int
    """That of its worst row, or DERIVED."""
    used: float
    body: str
    cells: str
    """The cells of its row in the summary table, after the title."""
    findings: tuple[Finding, ...]


class Workings:
    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger
        equation = cache(Equation)
        self._layout = cache(lambda number: _Layout(ledger.blocks[number], equation))
        self._working = lru_cache(maxsize=8192)(self._work)

    def of(self, family: int, element: int) -> list[Working]:
        with np.errstate(all="ignore"):
            return list(map(self._working, self._ledger.entries(family, element)))

    def _work(self, rows: tuple[tuple[Any, ...], ...]) -> Working:
        places: dict[tuple[Any, ...], list[str]] = {}
        for row in sorted(rows, key=itemgetter(-1)):  # By plane, since rows of one plane have the most in common.
            places.setdefault(row[:-2], []).append(_place(*row[-2:]))
        shown: dict[str, str] = {}
        cases = []
        for alike, names in places.items():
            entry = Entry(*alike, "", "")  # type: ignore[call-arg]
            cases.append(self._layout(entry.block).case(entry, ", ".join(names), shown))
        layout = self._layout(rows[0][0])
        worst = max(cases, key=_severity)
        body = layout.heading + "".join([case.body for case in cases])
        findings = tuple(case.finding for case in cases if case.finding)
        return Working(layout.calculation, worst.status, worst.used, body, worst.cells, findings)


class _Case(NamedTuple):
    status: int
    used: float
    body: str
    cells: str = ""
    finding: Finding | None = None


def _severity(case: _Case) -> tuple[int, float]:
    return case.status, case.used if case.used == case.used else 0.0


_sentence = lru_cache(maxsize=4096)(lambda text: str(prose(text)))
_plain = lru_cache(maxsize=4096)(lambda text: str(escape(text)))
_place = lru_cache(maxsize=256)(lambda location, plane: _plain(place_text(location, plane)))
_badge = lru_cache(maxsize=64)(badge)


@lru_cache(maxsize=8192)
def _input(name: str, value: float) -> tuple[str, str]:
    """With its meaning, and without."""
    unit, factor = shown_in(name)
    given = f"<li>{symbol_html(name)}" + (" not given" if value != value else f" = {number_text(value * factor)}{unit}")
    return f"{given} <small>{_sentence(SYMBOLS[name].meaning)}</small>", given


class _Layout:
    """What all rows of a block have in common."""

    def __init__(self, block: Block, equation: Callable[[Formula], Equation]) -> None:
        self.calculation = calculation = block.calculation
        at = {name: position for position, name in enumerate(block.values)}
        worked = {step.symbol for step in block.steps}
        self._unpack = Struct(f"{len(at) + 3 * isinstance(calculation, Rule)}d").unpack
        self._inputs = [(name, position) for name, position in at.items() if name not in worked]
        self._steps = [
            (step.symbol, equation(step).line, _picker([at[name] for name in (*step.inputs, step.symbol)]))
            for step in block.steps
        ]
        self._results = _picker([at[name] for name in calculation.results])
        self._symbols = [symbol_html(name) for name in calculation.results]
        self._unit, self._factor = shown_in(calculation.results[0])
        self._clause = clause_text(calculation.clause)
        named = f" <code>{calculation.id}</code>" * isinstance(calculation, Rule)
        self.heading = f"<h3>{prose(calculation.title)}{named} <cite>{self._clause}</cite></h3>"
        if calculation.remark:
            self.heading += f"<p class=remark>{prose(calculation.remark)}"

    def case(self, entry: Entry, place: str, shown: dict[str, str]) -> _Case:
        values = self._unpack(entry.values)
        remarks = "; ".join(filter(None, (_plain(entry.combination), _sentence(entry.note))))
        opening = f"<div class=case><h4>{place}</h4>"
        if entry.status == DERIVED:
            remarks = remarks and f"<p class=remark>{remarks}"
            return _Case(DERIVED, 0.0, f"{opening}{remarks}{self._lines(values, shown)}</div>")

        used, status = values[-1], entry.status
        demand, relation, capacity = self._sides(values, status)
        verdict = f"{gauge(used, status)}{_badge(status, entry.exemption)}"
        sides = [
            symbol + (f" = {text}{self._unit}" if text != "–" else "")
            for symbol, text in zip(self._symbols, (demand, capacity), strict=True)
        ]
        if min(self._results(values)) < 0:
            remarks += f"{'; ' * bool(remarks)}a negative value counts as 0"
        advice = entry.advice and f"<p class=advice>{_sentence(entry.advice)}"
        body = (
            f"{opening}{self._lines(values, shown)}<p class='verdict {STATUSES[status]}'>"
            f"<span>{sides[0]} {relation} {sides[1]}</span><small>{remarks}</small>{verdict}{advice}</div>"
        )
        cells = f"<td>{self._clause}<td>{place}<td>{demand}<td>{capacity}<td>{self._unit}<td>{verdict}"
        finding = None
        if status in (FAIL, NOT_CHECKED):
            text = " ".join(filter(None, (_sentence(entry.note) * (status != FAIL), _sentence(entry.advice))))
            finding = Finding(status, Markup(place), used, Markup(text))
        return _Case(status, used, body, cells, finding)

    def _sides(self, values: tuple[float, ...], status: int) -> tuple[str, str, str]:
        demand, capacity = values[-3] * self._factor, values[-2] * self._factor
        if status in (FAIL, EXEMPT) and demand > capacity:
            larger, smaller = told_apart(demand, capacity)
            return larger, "&gt;", smaller
        return number_text(demand), "≤" if status in (PASS, TO_DETAIL) else "against", number_text(capacity)

    def _lines(self, values: tuple[float, ...], shown: dict[str, str]) -> str:
        """`shown` holds the latest text of each symbol, and the formulas that have been given."""
        parts = []
        for name, position in self._inputs:
            explained, bare = _input(name, values[position])
            if (latest := shown.get(name)) != bare:
                parts.append(bare if latest else explained)
                shown[name] = bare
        if parts:
            parts = ["<ul>", *parts, "</ul>"]
        for name, write, pick in self._steps:
            form, first, later = write(pick(values))
            if shown.get(name) != later:
                parts.append(later if form in shown else first)
                shown[name] = shown[form] = later
        return "".join(parts)


def _picker(positions: list[int]) -> Callable[[tuple[float, ...]], tuple[float, ...]]:
    return itemgetter(*positions) if len(positions) > 1 else itemgetter(slice(positions[0], positions[0] + 1))


class Arranged(NamedTuple):
    """An element's calculations, in the parts of its page."""

    summary: Markup
    derived: Markup
    checks: Markup
    findings: list[tuple[Calculation, Finding]]


def arrange(workings: list[Working], prefix: str) -> Arranged:
    """A calculation's anchor is its id, after `prefix`."""
    summary, derived, checks, findings = [], [], [], []
    for calculation, status, _, body, cells, found in workings:
        anchor = prefix + calculation.id
        if status == DERIVED:
            derived += [f'<section id="{anchor}">', body, "</section>"]
            continue
        checks += [f'<section id="{anchor}">', body, "</section>"]
        summary.append(f'<tr><td><a href="#{anchor}">{_sentence(calculation.title)}</a>{cells}')
        findings += [(calculation, finding) for finding in found]
    findings.sort(key=lambda pair: (-pair[1].status, -pair[1].used))
    return Arranged(Markup("".join(summary)), Markup("".join(derived)), Markup("".join(checks)), findings)

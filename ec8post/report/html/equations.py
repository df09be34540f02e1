"""Lines of working: a formula, the same formula with its numbers, and the result.

Numbers are in N and mm. Each has four digits, or as many more as it takes for the line, keyed into a calculator, to
give the result shown to within one in its last digit.
"""

import ast
import re
from enum import IntEnum
from functools import cache

import numpy as np

from ec8post.clauses.formula import Formula, greatest, least
from ec8post.clauses.symbols import SYMBOLS
from ec8post.report.html import typesetting
from ec8post.report.html.memo import Memo
from ec8post.report.html.records import Given, Line
from ec8post.report.html.templating import macros
from ec8post.report.text.notation import leading_symbol, prose, shown_in
from ec8post.report.text.numbers import ALL_DIGITS, last_place, to_digits
from ec8post.util.arrays import Bools, Floats

_POWERS = {1.0: "", 1e-3: "×10³", 1e-6: "×10⁶"}
_MORE_DIGITS = (5, 6, 7, 9, 12, ALL_DIGITS)
_FIGURE = f"%.{ALL_DIGITS}g"
_AWKWARD = re.compile(r"\b(\d(\.\d+)?e[-+]\d+|inf)\b")
_UNKNOWN = 2
_FUNCTIONS = {"np": np, "least": least, "greatest": greatest}


class Detail(IntEnum):
    """How much a page gives of a value."""

    NOTHING = 0
    VALUE = 1
    MEANING = 2
    """The value, and what its symbol means."""
    NUMBERS = 3
    """The line that works it out."""
    SYMBOLS = 4
    """The line, with the formula in symbols."""
    DESCRIPTION = 5
    """The line, the formula, and what it is."""


def _signs(figures: Floats) -> Floats:
    return np.where(np.isnan(figures), _UNKNOWN, np.sign(figures))


def _filled(templates: list[str], figures: Floats) -> list[str]:
    """Templates carry the signs, and have a place for each figure."""
    sizes = np.abs(figures)
    lines = list(map(str.__mod__, templates, map(tuple, sizes.tolist())))
    for row in np.flatnonzero((((sizes < 1e-4) & (sizes > 0)) | (sizes >= 1e14)).any(axis=1)).tolist():
        lines[row] = _AWKWARD.sub(lambda match: _in_full(float(match[0])), lines[row])
    return lines


def _in_full(size: float) -> str:
    return np.format_float_positional(size, trim="-").replace("inf", "∞")


def _literal(text: str) -> str:
    return str(text).replace("%", "%%")


class Input:
    """Writes the values of one symbol without working. `write` takes rows of (value, Detail)."""

    def __init__(self, name: str) -> None:
        unit, self._factor = shown_in(name)
        values = {sign: f"= {'−' if sign < 0 else ''}{_FIGURE}{unit}" for sign in (-1, 0, 1)}
        meanings = {Detail.VALUE: "", Detail.MEANING: _literal(prose(SYMBOLS[name].meaning))}
        self._templates = {
            (sign, detail): macros("working.html").given(Given(leading_symbol(name), value, meaning))
            for sign, value in (values | {_UNKNOWN: "not given%.0a"}).items()
            for detail, meaning in meanings.items()
        }
        self.write = Memo(self._write)

    def _write(self, rows: Floats) -> list[str]:
        figures = to_digits(rows[:, :1] * self._factor)
        kinds = zip(_signs(figures[:, 0]).tolist(), rows[:, 1].tolist(), strict=True)
        return _filled(list(map(self._templates.__getitem__, kinds)), figures)


class Equation:
    """Writes the lines of one formula. `write` takes rows of (inputs..., result, Detail).

    A line is rendered once for each pattern of signs, and each row only fills in its figures.
    """

    def __init__(self, formula: Formula) -> None:
        self._formula = formula
        self._factors = np.array([shown_in(name)[1] for name in (*formula.inputs, formula.symbol)])
        self._tests = [
            compile(ast.Expression(test), "<where>", "eval") for test in typesetting.choices(formula.expression)
        ]
        self._template = cache(self._make_template)
        self._chosen = cache(lambda outcomes: typesetting.as_chosen(formula.expression, outcomes))
        self.write = Memo(self._write)

    def _write(self, rows: Floats) -> list[str]:
        outcomes = self._outcomes(rows[:, :-2])
        figures = self._figures(rows[:, :-1] * self._factors, outcomes)
        patterns = np.column_stack([rows[:, -1], outcomes, _signs(figures)]).astype(np.int8)
        distinct, which = np.unique(patterns.view(f"V{patterns.shape[1]}").ravel(), return_inverse=True)
        lines = np.empty(len(rows), dtype=object)
        for number, pattern in enumerate(distinct.tolist()):
            template, slots = self._template(pattern)
            own = np.flatnonzero(which == number)
            lines[own] = _filled([template] * len(own), figures[own][:, slots])
        written: list[str] = lines.tolist()
        return written

    def _outcomes(self, inputs: Floats) -> Bools:
        """(rows, conditions)"""
        names = dict(zip(self._formula.inputs, inputs.T, strict=True))
        return np.array([eval(test, _FUNCTIONS, names) for test in self._tests], dtype=bool).reshape(-1, len(inputs)).T

    def _figures(self, values: Floats, outcomes: Bools) -> Floats:
        """Inputs and result, in the units shown, rounded as far as each line allows."""
        figures = to_digits(values)
        result = figures[:, -1]
        allowed = last_place(result) * (1 - 1e-9)
        rows = np.flatnonzero(np.isfinite(result))
        for digits in _MORE_DIGITS:
            if not len(rows):
                break
            keyed = figures[rows, :-1] / self._factors[:-1]
            with np.errstate(all="ignore"):
                agrees = np.abs(self._formula(*keyed.T) * self._factors[-1] - result[rows]) <= allowed[rows]
            rows = rows[~(agrees & (self._outcomes(keyed) == outcomes[rows]).all(axis=1))]
            figures[rows, :-1] = to_digits(values[rows, :-1], digits)
        return figures

    def _make_template(self, pattern: bytes) -> tuple[str, list[int]]:
        """The line, and the column of figures that fills each place in it."""
        formula, (detail, *rest) = self._formula, np.frombuffer(pattern, dtype=np.int8).tolist()
        outcomes, signs = tuple(map(bool, rest[: len(self._tests)])), rest[len(self._tests) :]
        expression, holding = self._chosen(outcomes)
        slots: list[int] = []

        def figure(slot: int) -> str:
            slots.append(slot)
            return f"−{_FIGURE}" if signs[slot] < 0 else _FIGURE

        def number(name: str) -> typesetting.Number:
            slot = formula.inputs.index(name)
            power = _POWERS[self._factors[slot]] if signs[slot] else ""
            return typesetting.Number(figure(slot) + power, signs[slot] < 0, bool(power))

        is_known = _UNKNOWN not in signs
        # Which branch is taken may differ from the line before, so it is always given.
        in_full = (detail >= Detail.SYMBOLS or holding or not is_known) and not isinstance(expression, ast.Constant)
        has_numbers = is_known and not isinstance(expression, ast.Constant | ast.Name)
        line = Line(
            symbol=leading_symbol(formula.symbol),
            in_symbols=typesetting.in_symbols(expression) if in_full else "",
            in_numbers=typesetting.in_numbers(expression, number) if has_numbers else "",
            result=figure(len(signs) - 1) + shown_in(formula.symbol)[0] if is_known else "",
            conditions=[
                (typesetting.in_symbols(test, stacked=False), typesetting.in_numbers(test, number))
                for test in holding
                if is_known
            ],
            description=_literal(prose(formula.description)) if detail == Detail.DESCRIPTION else "",
        )
        return macros("working.html").line(line), slots

"""One line of working: a formula, the same formula with its numbers, and the result.

Numbers are in N and mm. Each has four digits, or as many more as it takes for the line, keyed into a calculator, to
give the result shown to within one in its last digit.
"""

import ast
import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ec8post.clauses.formula import Formula
from ec8post.report import mathml
from ec8post.report.notation import prose, shown_in, symbol_html
from ec8post.report.numbers import ALL_DIGITS, DIGITS, number_text, rounded

_POWERS = {1.0: "", 1e-3: "×10³", 1e-6: "×10⁶"}
_MORE_DIGITS = (DIGITS, 5, 6, 7, 9, 12, ALL_DIGITS)
_ZERO = 1e-6


class Line(NamedTuple):
    """As HTML, for the first use of its formula and for a later one, which gives the numbers alone."""

    form: str
    """Lines of one form have the same formula in symbols."""
    first: str
    later: str


class _Form(NamedTuple):
    name: str
    symbols: str
    numbers: str
    """A format string, empty where the numbers would only repeat the result."""
    reason: str
    reason_in_numbers: str


class Equation:
    """Writes the lines of one formula. Its MathML is made once, and each line only fills in the numbers."""

    def __init__(self, formula: Formula) -> None:
        self._formula = formula
        self._factors = [shown_in(name)[1] for name in formula.inputs]
        self._unit, self._factor = shown_in(formula.symbol)
        self._tests = [compile(ast.Expression(test), "<where>", "eval") for test in mathml.choices(formula.expression)]
        self._forms: dict[tuple[bool, ...], _Form] = {}
        self._opening = f"<p class=eq><span>{symbol_html(formula.symbol)}</span><span>"
        self._description = str(prose(formula.description))
        self.line = lru_cache(maxsize=4096)(self._line)

    def _line(self, values: tuple[float, ...]) -> Line:
        """`values` are the formula's inputs, then its result."""
        *inputs, result = values
        outcomes = self._outcomes(inputs)
        form = self._forms.get(outcomes) or self._forms.setdefault(outcomes, self._form(outcomes))
        if any(map(math.isnan, values)):
            unknown = f"{self._opening}{form.symbols} <em>not known</em></span><small>{self._description}</small>"
            return Line(form.name, unknown, unknown)
        slots = self._slots(inputs, result, outcomes)
        numbers = f"{form.numbers.format(*slots)}<b>= {number_text(result * self._factor)}{self._unit}</b>"
        reason = form.reason_in_numbers.format(*slots)
        first = f"{self._opening}{form.symbols}{numbers}{form.reason}{reason}</span><small>{self._description}</small>"
        return Line(form.name, first, f"{self._opening}{numbers}{form.reason}{reason}</span>")

    def _outcomes(self, inputs: Sequence[float]) -> tuple[bool, ...]:
        if not self._tests:
            return ()
        names = dict(zip(self._formula.inputs, inputs, strict=True))
        return tuple(bool(eval(test, {"np": np}, names)) for test in self._tests)

    def _form(self, outcomes: tuple[bool, ...]) -> _Form:
        expression, holding = mathml.as_chosen(self._formula.expression, outcomes)
        inputs = self._formula.inputs
        symbols = "" if isinstance(expression, ast.Constant) else _equals(mathml.in_symbols(expression))
        plain = isinstance(expression, ast.Constant | ast.Name)
        numbers = "" if plain else _equals(mathml.with_slots(expression, inputs))
        name = f"{self._formula.symbol} = {ast.unparse(expression)}"
        if not holding:
            return _Form(name, symbols, numbers, "", "")
        reason = " and ".join(f"<math class=if>{mathml.in_symbols(test)}</math>" for test in holding)
        filled = " and ".join(f"<math class=if>{mathml.with_slots(test, inputs)}</math>" for test in holding)
        return _Form(name, symbols, numbers, f" <em>as {reason}: ", f"{filled}</em>")

    def _slots(self, inputs: Sequence[float], result: float, outcomes: tuple[bool, ...]) -> list[str]:
        shown = float(rounded(result * self._factor))
        last_digit = (
            min(10 ** (math.floor(math.log10(abs(shown))) + 1 - DIGITS), 1) if 0 < abs(shown) < math.inf else _ZERO
        )
        for digits in _MORE_DIGITS:
            written = [_written(value, factor, digits) for value, factor in zip(inputs, self._factors, strict=True)]
            keyed = [number for number, _, _ in written]
            found = self._keyed_in(keyed) * self._factor
            if (found == shown or abs(found - shown) <= last_digit) and self._outcomes(keyed) == outcomes:
                break
        return [text for _, *texts in written for text in texts]

    def _keyed_in(self, numbers: list[float]) -> float:
        source = self._formula.source
        try:
            return float(source(*numbers) if callable(source) else source)
        except (ArithmeticError, TypeError):  # A rounded number made a divisor 0, or a root complex.
            return math.nan


@lru_cache(maxsize=8192)
def _written(value: float, factor: float, digits: int) -> tuple[float, str, str]:
    """The number as it would be keyed in, as it is written, and the same in brackets if it is negative."""
    figures = rounded(value * factor, digits)
    text = figures.replace("-", "−").replace("inf", "∞") + (_POWERS[factor] if figures != "0" else "")
    return float(figures) / factor, text, f"({text})" if figures[0] == "-" else text


def _equals(markup: str) -> str:
    return f"<math><mo lspace=0>=</mo>{markup}</math> "

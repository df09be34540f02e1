"""Lines of working: a formula, the same formula with its numbers, and the result.

Numbers are in N and mm. Each has four digits, or as many more as it takes for the line, keyed into a calculator, to
give the result shown to within one in its last digit.
"""

import ast
import re
from functools import cache

import numpy as np

from ec8post.clauses.formula import Formula, greatest, least
from ec8post.clauses.symbols import SYMBOLS
from ec8post.report.html import mathml
from ec8post.report.html.memo import Memo
from ec8post.report.text.notation import prose, shown_in, symbol_html
from ec8post.report.text.numbers import ALL_DIGITS, last_place, to_digits
from ec8post.util.arrays import Bools, Floats

_POWERS = {1.0: "", 1e-3: "×10³", 1e-6: "×10⁶"}
_MORE_DIGITS = (5, 6, 7, 9, 12, ALL_DIGITS)
_FIGURE = f"%.{ALL_DIGITS}g"
_AWKWARD = re.compile(rb"\b(\d(\.\d+)?e[-+]\d+|inf)\b")
_UNKNOWN = 2
_FUNCTIONS = {"np": np, "least": least, "greatest": greatest}


def _signs(figures: Floats) -> Floats:
    return np.where(np.isnan(figures), _UNKNOWN, np.sign(figures))


def _filled(templates: list[bytes], figures: Floats) -> list[bytes]:
    """Templates carry the signs, and have a place for each figure."""
    sizes = np.abs(figures)
    lines = list(map(bytes.__mod__, templates, map(tuple, sizes.tolist())))
    for row in np.flatnonzero((((sizes < 1e-4) & (sizes > 0)) | (sizes >= 1e14)).any(axis=1)).tolist():
        lines[row] = _AWKWARD.sub(lambda match: _in_full(float(match[0])), lines[row])
    return lines


def _in_full(size: float) -> bytes:
    return np.format_float_positional(size, trim="-").replace("inf", "∞").encode()


def _literal(text: str) -> str:
    return str(text).replace("%", "%%")


class Input:
    """Writes the values of one symbol that is given. `write` takes rows of (value, whether to explain it)."""

    def __init__(self, name: str) -> None:
        unit, self._factor = shown_in(name)
        values = {sign: f"= {'−' * (sign < 0)}{_FIGURE}{unit}" for sign in (-1, 0, 1)} | {_UNKNOWN: "not given%.0a"}
        meanings = ("", f" <small>{_literal(prose(SYMBOLS[name].meaning))}</small>")
        self._templates = {
            (sign, explained): f"<li>{symbol_html(name)} {value}{meaning}".encode()
            for sign, value in values.items()
            for explained, meaning in enumerate(meanings)
        }
        self.write = Memo(self._write)

    def _write(self, rows: Floats) -> list[bytes]:
        figures = to_digits(rows[:, :1] * self._factor)
        kinds = zip(_signs(figures[:, 0]).tolist(), rows[:, 1].tolist(), strict=True)
        return _filled(list(map(self._templates.__getitem__, kinds)), figures)


class Equation:
    """Writes the lines of one formula. `write` takes rows of (inputs..., result, whether to give the formula too).

    The MathML is made once for each pattern of signs, and a line only fills in the figures.
    """

    def __init__(self, formula: Formula) -> None:
        self._formula = formula
        self._factors = np.array([shown_in(name)[1] for name in (*formula.inputs, formula.symbol)])
        self._tests = [compile(ast.Expression(test), "<where>", "eval") for test in mathml.choices(formula.expression)]
        self._template = cache(self._make_template)
        self._chosen = cache(lambda outcomes: mathml.as_chosen(formula.expression, outcomes))
        self.write = Memo(self._write)

    def _write(self, rows: Floats) -> list[bytes]:
        outcomes = self._outcomes(rows[:, :-2])
        figures = self._figures(rows[:, :-1] * self._factors, outcomes)
        patterns = np.column_stack([rows[:, -1], outcomes, _signs(figures)]).astype(np.int8)
        distinct, which = np.unique(patterns.view(f"V{patterns.shape[1]}").ravel(), return_inverse=True)
        lines = np.empty(len(rows), dtype=object)
        for number, pattern in enumerate(distinct.tolist()):
            template, slots = self._template(pattern)
            own = np.flatnonzero(which == number)
            lines[own] = _filled([template] * len(own), figures[own][:, slots])
        written: list[bytes] = lines.tolist()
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

    def _make_template(self, pattern: bytes) -> tuple[bytes, list[int]]:
        """The line, and the column of figures that fills each place in it."""
        formula, (in_full, *rest) = self._formula, np.frombuffer(pattern, dtype=np.int8).tolist()
        outcomes, signs = tuple(map(bool, rest[: len(self._tests)])), rest[len(self._tests) :]
        expression, holding = self._chosen(outcomes)
        slots: list[int] = []

        def number(name: str) -> mathml.Number:
            slots.append(slot := formula.inputs.index(name))
            power = _POWERS[self._factors[slot]] * bool(signs[slot])
            return mathml.Number(f"{'−' * (signs[slot] < 0)}{_FIGURE}{power}", signs[slot] < 0, bool(power))

        # Which branch is taken may differ from the line before, so it is always given.
        in_full = in_full or holding or _UNKNOWN in signs
        parts = [_equals(mathml.in_symbols(expression))] if in_full and formula.inputs else []
        if _UNKNOWN in signs:
            parts.append("<em>not known</em>")
        else:
            if not isinstance(expression, ast.Constant | ast.Name):
                parts.append(_equals(mathml.in_numbers(expression, number)))
            slots.append(len(signs) - 1)
            parts.append(f"<b>= {'−' * (signs[-1] < 0)}{_FIGURE}{shown_in(formula.symbol)[0]}</b>")
            for test in holding:
                forms = mathml.in_symbols(test), mathml.in_numbers(test, number)
                parts.append(f"<em>as <math>{forms[0]}</math> (<math>{forms[1]}</math>)</em>")
        description = f"<small>{_literal(prose(formula.description))}</small>" if in_full else ""
        line = f"<p class=eq><span>{symbol_html(formula.symbol)}</span><span>{' '.join(parts)}</span>{description}"
        return line.encode(), slots


def _equals(markup: str) -> str:
    return f'<math><mo lspace="0">=</mo>{markup}</math>'

"""A formula's expression in type. In symbols, its fractions are stacked. In numbers it is one line of text,
as it would be keyed into a calculator."""

import ast
import re
from collections.abc import Callable
from copy import deepcopy
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import NamedTuple

from ec8post.report.text.notation import symbol_html

_RELATIONS = {ast.Lt: "&lt;", ast.LtE: "≤", ast.Gt: "&gt;", ast.GtE: "≥"}
_OPPOSITES = {ast.Lt: ast.GtE, ast.LtE: ast.Gt, ast.Gt: ast.LtE, ast.GtE: ast.Lt}
_NAMED = {"least": "min", "greatest": "max", "log": "ln", "sqrt": "√", "cbrt": "∛"}
_FENCES = {"abs": "||", "floor": "⌊⌋", "ceil": "⌈⌉"}
_BETWEEN_SYMBOLS = re.compile(r"</i>(<sub>[^<]*</sub>)?(·| [+−/] )<i>")


class _Binding(IntEnum):
    """How tightly a piece holds together, and so whether its neighbour needs it in brackets."""

    SUM = 0
    PRODUCT = 1
    POWER = 2
    ATOM = 3


_Piece = tuple[str, _Binding]


class Number(NamedTuple):
    text: str
    is_negative: bool
    has_power: bool


def in_symbols(expression: ast.expr, *, stacked: bool = True) -> str:
    markup = _Writer(lambda name: (symbol_html(name), _Binding.ATOM), "·", stacked).write(expression)
    # Neighbouring symbols share one italic element, which is shorter.
    return _BETWEEN_SYMBOLS.sub(r"\1\2", markup)


def in_numbers(expression: ast.expr, number: Callable[[str], Number]) -> str:
    """`number` is asked for each symbol, in the order in which they stand in the markup."""

    def piece(name: str) -> _Piece:
        text, is_negative, has_power = number(name)
        return text, _Binding.SUM if is_negative else _Binding.PRODUCT if has_power else _Binding.ATOM

    return _Writer(piece, " × ", stacked=False).write(expression)


def choices(expression: ast.expr) -> list[ast.expr]:
    """The condition of each `where`."""
    return [node.args[0] for node in ast.walk(expression) if isinstance(node, ast.Call) and _called(node) == "where"]


def as_chosen(expression: ast.expr, outcomes: tuple[bool, ...]) -> tuple[ast.expr, list[ast.expr]]:
    """The expression with only the branches taken, and the comparisons that hold. `outcomes` follow `choices`."""
    expression = deepcopy(expression)
    taken = dict(zip(choices(expression), outcomes, strict=True))
    holding: list[ast.expr] = []

    class Chooser(ast.NodeTransformer):
        def visit_Call(self, node: ast.Call) -> ast.AST:
            if _called(node) != "where":
                return self.generic_visit(node)
            test = node.args[0]
            assert isinstance(test, ast.Compare)
            holding.append(
                test if taken[test] else ast.Compare(test.left, [_OPPOSITES[type(test.ops[0])]()], test.comparators)
            )
            branch: ast.AST = self.visit(node.args[1 if taken[test] else 2])
            return branch

    return Chooser().visit(expression), holding


def _called(call: ast.Call) -> str:
    return ast.unparse(call.func).rpartition(".")[2]


def _fenced(inside: str, fences: str = "()") -> str:
    return f"{fences[0]}{inside}{fences[1]}"


@dataclass(frozen=True)
class _Writer:
    name: Callable[[str], _Piece]
    times: str
    stacked: bool

    def write(self, node: ast.expr, needed: _Binding = _Binding.SUM) -> str:
        markup, binding = self.name(node.id) if isinstance(node, ast.Name) else self._piece(node)
        return markup if binding >= needed else _fenced(markup)

    def _piece(self, node: ast.expr) -> _Piece:
        match node:
            case ast.Constant(value=int() | float() as value):
                return f"{value:.12g}", _Binding.ATOM
            case ast.Attribute(attr="pi"):
                return "π", _Binding.ATOM
            case ast.UnaryOp(op=ast.USub()):
                return f"−{self.write(node.operand, _Binding.PRODUCT)}", _Binding.SUM
            case ast.BinOp():
                return self._binary(node)
            case ast.Call():
                return self._call(node)
            case ast.Compare(ops=[relation], comparators=[right]):
                return f"{self.write(node.left)} {_RELATIONS[type(relation)]} {self.write(right)}", _Binding.SUM
        raise ValueError(f"{ast.unparse(node)} cannot be set in type")

    def _binary(self, node: ast.BinOp) -> _Piece:
        left, right = node.left, node.right
        match node.op:
            case ast.Add() | ast.Sub():
                sign = "+" if isinstance(node.op, ast.Add) else "−"
                return f"{self.write(left)} {sign} {self.write(right, _Binding.PRODUCT)}", _Binding.SUM
            case ast.Mult():
                factors = self.write(left, _Binding.PRODUCT), self.write(right, _Binding.PRODUCT)
                # a / b × c could be read as a / (b × c).
                is_quotient = isinstance(left, ast.BinOp) and isinstance(left.op, ast.Div) and not self.stacked
                return (
                    f"{_fenced(factors[0]) if is_quotient else factors[0]}{self.times}{factors[1]}",
                    _Binding.PRODUCT,
                )
            case ast.Div() if self.stacked:
                return f"<span class=frac><u>{self._flat(left)}</u>{self._flat(right)}</span>", _Binding.POWER
            case ast.Div():
                return f"{self.write(left, _Binding.PRODUCT)} / {self.write(right, _Binding.POWER)}", _Binding.PRODUCT
            case ast.Pow():
                return f"{self.write(left, _Binding.ATOM)}<sup>{self._flat(right)}</sup>", _Binding.POWER
        raise ValueError(f"{ast.unparse(node)} cannot be set in type")

    def _flat(self, node: ast.expr) -> str:
        """A part of a fraction, or an exponent. A fraction within it would be too small, and takes a slash."""
        return replace(self, stacked=False).write(node)

    def _call(self, node: ast.Call) -> _Piece:
        name = _called(node)
        if name == "radians":
            return f"{self.write(node.args[0], _Binding.ATOM)}°", _Binding.PRODUCT
        if name == "sqrt" and isinstance(node.args[0], ast.Name):
            return f"√{self.write(node.args[0], _Binding.ATOM)}", _Binding.POWER
        inside = "; ".join(map(self.write, node.args))
        if name in _FENCES:
            return _fenced(inside, _FENCES[name]), _Binding.ATOM
        return _NAMED.get(name, name) + _fenced(inside), _Binding.POWER

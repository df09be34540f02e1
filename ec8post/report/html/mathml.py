"""A formula's expression as MathML, in symbols or in numbers."""

import ast
from collections.abc import Callable
from copy import deepcopy
from enum import IntEnum
from typing import NamedTuple

from ec8post.report.text.notation import symbol_mathml

_RELATIONS = {ast.Lt: "&lt;", ast.LtE: "≤", ast.Gt: "&gt;", ast.GtE: "≥"}
_OPPOSITES = {ast.Lt: ast.GtE, ast.LtE: ast.Gt, ast.Gt: ast.LtE, ast.GtE: ast.Lt}
_NAMED = {"least": "min", "greatest": "max", "log": "ln"}
_FENCES = {"abs": "||", "floor": "⌊⌋", "ceil": "⌈⌉"}


class _Binding(IntEnum):
    """How tightly a piece holds together, and so whether its neighbour needs it in brackets."""

    SUM = 0
    PRODUCT = 1
    FRACTION = 2
    ATOM = 3


_Piece = tuple[list[str], _Binding]


class Number(NamedTuple):
    text: str
    is_negative: bool
    has_power: bool


def in_symbols(expression: ast.expr) -> str:
    return _Writer(lambda name: ([symbol_mathml(name)], _Binding.ATOM), "·").write(expression)


def in_numbers(expression: ast.expr, number: Callable[[str], Number]) -> str:
    """`number` is asked for each symbol, in the order in which they stand in the markup."""

    def piece(name: str) -> _Piece:
        text, is_negative, has_power = number(name)
        return [f"<mn>{text}</mn>"], _Binding.SUM if is_negative else _Binding.FRACTION if has_power else _Binding.ATOM

    return _Writer(piece, "×").write(expression)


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


def _operator(sign: str) -> str:
    return f"<mo>{sign}</mo>"


def _grouped(elements: list[str]) -> str:
    return elements[0] if len(elements) == 1 else f"<mrow>{''.join(elements)}</mrow>"


def _fenced(elements: list[str], fences: str = "()") -> str:
    # A fence that may stretch is drawn too large around a mere subscript.
    tall = any("<mfrac>" in element for element in elements)
    left, right = (_operator(fence) if tall else f"<mtext>{fence}</mtext>" for fence in fences)
    return _grouped([left, *elements, right])


class _Writer:
    def __init__(self, name: Callable[[str], _Piece], times: str, is_flat: bool = False) -> None:
        self._name, self._times, self._is_flat = name, times, is_flat

    def write(self, node: ast.expr) -> str:
        return "".join(self._within(node))

    def _within(self, node: ast.expr, needed: _Binding = _Binding.SUM) -> list[str]:
        elements, binding = self._name(node.id) if isinstance(node, ast.Name) else self._piece(node)
        return elements if binding >= needed else [_fenced(elements)]

    def _piece(self, node: ast.expr) -> _Piece:
        match node:
            case ast.Constant(value=int() | float() as value):
                return [f"<mn>{value:.12g}</mn>"], _Binding.ATOM
            case ast.Attribute(attr="pi"):
                return ["<mn>π</mn>"], _Binding.ATOM
            case ast.UnaryOp(op=ast.USub()):
                return [_operator("−"), *self._within(node.operand, _Binding.PRODUCT)], _Binding.SUM
            case ast.BinOp():
                return self._binary(node)
            case ast.Call():
                return self._call(node)
            case ast.Compare(ops=[relation], comparators=[right]):
                sign = _operator(_RELATIONS[type(relation)])
                return [*self._within(node.left), sign, *self._within(right)], _Binding.SUM
        raise ValueError(f"{ast.unparse(node)} cannot be set in type")

    def _binary(self, node: ast.BinOp) -> _Piece:
        left, right = node.left, node.right
        match node.op:
            case ast.Add() | ast.Sub():
                sign = _operator("+" if isinstance(node.op, ast.Add) else "−")
                return [*self._within(left), sign, *self._within(right, _Binding.PRODUCT)], _Binding.SUM
            case ast.Mult():
                factors = self._within(left, _Binding.PRODUCT), self._within(right, _Binding.PRODUCT)
                return [*factors[0], _operator(self._times), *factors[1]], _Binding.PRODUCT
            case ast.Div() if self._is_flat:
                parts = self._within(left, _Binding.PRODUCT), self._within(right, _Binding.ATOM)
                return [*parts[0], "<mtext>/</mtext>", *parts[1]], _Binding.PRODUCT
            case ast.Div():
                above, below = (_grouped(self._flat(part)) for part in (left, right))
                return [f"<mfrac>{above}{below}</mfrac>"], _Binding.FRACTION
            case ast.Pow():
                base, power = _grouped(self._within(left, _Binding.ATOM)), _grouped(self._flat(right))
                return [f"<msup>{base}{power}</msup>"], _Binding.FRACTION
        raise ValueError(f"{ast.unparse(node)} cannot be set in type")

    def _flat(self, node: ast.expr) -> list[str]:
        """A part of a fraction, or an exponent. A fraction within it would be too small to read, and takes a slash."""
        return _Writer(self._name, self._times, is_flat=True)._within(node)

    def _call(self, node: ast.Call) -> _Piece:
        name = _called(node)
        if name == "radians":
            return [*self._within(node.args[0], _Binding.ATOM), "<mtext>°</mtext>"], _Binding.PRODUCT
        inside = [element for argument in node.args for element in (_operator(";"), *self._within(argument))][1:]
        if name == "sqrt":
            return [f"<msqrt>{''.join(inside)}</msqrt>"], _Binding.FRACTION
        if name == "cbrt":
            return [f"<mroot>{_grouped(inside)}<mn>3</mn></mroot>"], _Binding.FRACTION
        if name in _FENCES:
            return [_fenced(inside, _FENCES[name])], _Binding.ATOM
        return [f"<mtext>{_NAMED.get(name, name)}</mtext>", _fenced(inside)], _Binding.FRACTION

"""Formulas that can show themselves: the expression that is printed is the one that ran."""

import ast
import inspect
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import Any

import numpy as np

from ec8post.util.arrays import Bools, Floats

Values = Floats | float


def least(*values: Values) -> Values:
    return reduce(np.minimum, values)


def greatest(*values: Values) -> Values:
    return reduce(np.maximum, values)


@dataclass(frozen=True, eq=False)
class Formula:
    """`symbol` = a function of other symbols, which are its parameters' names.

    `when` limits it to some rows: conditions joined by commas, each a tag, `not` a tag, or alternatives with `or`.
    """

    symbol: str
    source: Callable[..., Values] | float
    description: str
    when: str = ""

    def __call__(self, *values: Values, **named: Values) -> Floats:
        return np.asarray(self.source(*values, **named) if callable(self.source) else self.source, dtype=float)

    @cached_property
    def inputs(self) -> tuple[str, ...]:
        return tuple(inspect.signature(self.source).parameters) if callable(self.source) else ()

    @cached_property
    def expression(self) -> ast.expr:
        """What the function returns. Besides arithmetic it may use `least`, `greatest`, and NumPy's `where`, `sqrt`,
        `cbrt`, `abs`, `floor`, `log`, `sin`, `cos`, `radians` and `pi`."""
        if not callable(self.source):
            return ast.Constant(self.source)
        function: Any = ast.parse(inspect.getsource(self.source)).body[0]
        returned: ast.expr = function.body[-1].value
        return returned

    @cached_property
    def conditions(self) -> tuple[tuple[bool, tuple[str, ...]], ...]:
        """(wanted, tags): whether any of the tags holds must equal `wanted`."""
        parts = [part.strip() for part in self.when.split(",") if part.strip()]
        return tuple((not part.startswith("not "), tuple(part.removeprefix("not ").split(" or "))) for part in parts)

    def applies(self, tags: frozenset[str]) -> bool:
        return all(wanted != tags.isdisjoint(options) for wanted, options in self.conditions)


def formula(symbol: str, when: str = "") -> Callable[[Callable[..., Values]], Formula]:
    """Declares a function of one `return` as the formula for `symbol`. Its docstring describes it in the report."""
    return lambda function: Formula(symbol, function, " ".join((function.__doc__ or "").split()), when)


def constant(symbol: str, value: float, description: str, when: str = "") -> Formula:
    return Formula(symbol, value, description, when)


def choose(variants: Iterable[Formula], tags: Mapping[str, Bools], **values: Values) -> Floats:
    """For each row, the value of the variant that its tags choose. NaN where none applies."""
    masks, results = [], []
    for variant in variants:
        held = [np.logical_or.reduce([tags[tag] for tag in any_of]) == wanted for wanted, any_of in variant.conditions]
        masks.append(np.logical_and.reduce(held))
        results.append(variant(*(values[name] for name in variant.inputs)))
    return np.select(masks, results, np.nan)

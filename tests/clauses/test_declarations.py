"""The formulas and the symbols that the rules declare."""

import ast
import itertools
import pkgutil
from dataclasses import replace
from importlib import import_module

import numpy as np
import pytest

from ec8post import clauses
from ec8post.checks.rule import ALL
from ec8post.checks.rulebook import CALCULATIONS as DECLARED
from ec8post.clauses import formula, storeys
from ec8post.clauses.symbols import SYMBOLS
from ec8post.clauses.tags import Tag

CALCULATIONS = {calculation.id: calculation for calculation in DECLARED}
SYSTEMS = {Tag.FRAME_SYSTEM, Tag.WALL_SYSTEM, Tag.TORSIONALLY_FLEXIBLE, Tag.INVERTED_PENDULUM}
FORMULAS = {step for own in CALCULATIONS.values() for step in own.formulas} | {storeys.second_order_factor}


def test_every_symbol_is_explained_and_none_is_unused():
    used = {name for step in FORMULAS for name in (step.symbol, *step.inputs)}
    used |= {name for own in CALCULATIONS.values() for name in (*own.results, *own.context)}
    assert used == set(SYMBOLS)


def test_demand_and_capacity_have_one_unit():
    rules = [own for own in CALCULATIONS.values() if hasattr(own, "demand")]
    assert [rule.id for rule in rules if SYMBOLS[rule.demand].unit != SYMBOLS[rule.capacity].unit] == []


def unreached(calculation):
    """Its formulas that no row can take. Planning also fails where a symbol has two formulas at once."""
    reached, others = set(), [tag for tag in calculation.tags if tag not in ALL]
    for ductility, chosen in itertools.product(calculation.classes, itertools.product((0, 1), repeat=len(others))):
        tags = {ductility, *itertools.compress(others, chosen)}
        if ("spiral" in tags and "circular" not in tags) or {"DCL", "inclined bars"} <= tags:
            continue
        if len(tags & SYSTEMS) > 1:
            continue
        reached |= set(calculation.plan(frozenset(tags))[0])
    return [step.description for step in calculation.formulas if step not in reached]


@pytest.mark.parametrize("name", CALCULATIONS)
def test_every_formula_is_reached(name):
    assert unreached(CALCULATIONS[name]) == []


def test_a_formula_that_cannot_be_reached_is_noticed():
    idle = (
        formula.constant("s_0", 1, "nothing reads it"),
        formula.constant("b_i_max", 1, "for a class that the rule does not bind", when="DCL"),
    )
    rule = CALCULATIONS["column.restrained_spacing"]
    planted = replace(rule, formulas=(*rule.formulas, *idle))
    assert unreached(planted) == [step.description for step in idle]


def test_every_formula_of_the_clauses_is_declared_in_a_calculation():
    modules = [import_module(f"ec8post.clauses.{found.name}") for found in pkgutil.iter_modules(clauses.__path__)]
    written = [value for module in modules for value in vars(module).values()]
    written += [item for value in written if isinstance(value, tuple) for item in value]
    assert [one.description for one in written if isinstance(one, formula.Formula) and one not in FORMULAS] == []


def test_the_tags_are_those_that_formulas_name():
    assert {tag for calculation in CALCULATIONS.values() for tag in calculation.tags} == set(Tag)


def test_the_expression_that_is_shown_gives_the_value_that_is_used():
    random = np.random.default_rng(1)
    known = {"np": np, "least": formula.least, "greatest": formula.greatest}
    for step in FORMULAS:
        values = {name: random.uniform(0.1, 0.9, 5) for name in step.inputs}
        shown = eval(compile(ast.fix_missing_locations(ast.Expression(step.expression)), "", "eval"), known, values)
        np.testing.assert_array_equal(shown, step(**values), err_msg=step.symbol)
        assert step.description

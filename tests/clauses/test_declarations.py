"""The formulas and the symbols that the rules declare."""

import ast
import itertools

import numpy as np
import pytest

from ec8post.checks.beams import rules as beam_rules
from ec8post.checks.building import rules as building_rules
from ec8post.checks.columns import rules as column_rules
from ec8post.checks.joints import rules as joint_rules
from ec8post.checks.rule import ALL, Calculation
from ec8post.clauses import formula, storeys
from ec8post.clauses.symbols import SYMBOLS

CALCULATIONS = {
    calculation.id: calculation
    for module in (beam_rules, column_rules, joint_rules, building_rules)
    for calculation in vars(module).values()
    if isinstance(calculation, Calculation)
}
FORMULAS = {step for own in CALCULATIONS.values() for step in own.formulas} | {storeys.second_order_factor}


def test_every_symbol_is_explained_and_none_is_unused():
    used = {name for step in FORMULAS for name in (step.symbol, *step.inputs)}
    used |= {name for own in CALCULATIONS.values() for name in (*own.results, *own.context)}
    assert used == set(SYMBOLS)


def test_demand_and_capacity_have_one_unit():
    rules = [own for own in CALCULATIONS.values() if hasattr(own, "demand")]
    assert [rule.id for rule in rules if SYMBOLS[rule.demand].unit != SYMBOLS[rule.capacity].unit] == []


@pytest.mark.parametrize("name", CALCULATIONS)
def test_no_symbol_has_two_formulas_at_once_and_every_formula_is_reached(name):
    calculation, reached = CALCULATIONS[name], set()
    others = [tag for tag in calculation.tags if tag not in ALL]
    for ductility, chosen in itertools.product(calculation.classes, itertools.product((0, 1), repeat=len(others))):
        tags = {ductility, *itertools.compress(others, chosen)}
        if ("spiral" in tags and "circular" not in tags) or {"DCL", "inclined bars"} <= tags:
            continue
        reached |= {step.symbol for step in calculation.plan(frozenset(tags))[0]}
    assert reached >= {step.symbol for step in calculation.formulas} & set(calculation.results)


def test_the_expression_that_is_shown_gives_the_value_that_is_used():
    random = np.random.default_rng(1)
    known = {"np": np, "least": formula.least, "greatest": formula.greatest}
    for step in FORMULAS:
        values = {name: random.uniform(0.1, 0.9, 5) for name in step.inputs}
        shown = eval(compile(ast.fix_missing_locations(ast.Expression(step.expression)), "", "eval"), known, values)
        np.testing.assert_array_equal(shown, step(**values), err_msg=step.symbol)
        assert step.description

"""The numbers in a formula, keyed into a calculator, give its result."""

import ast
import math
import re

import numpy as np
import pytest

from ec8post.checks.rulebook import RULES, WORKINGS
from ec8post.clauses import flexure, joints, materials, shear
from ec8post.clauses.symbols import SYMBOLS
from ec8post.report.html.equations import Detail, Equation
from ec8post.report.html.typesetting import choices
from ec8post.report.text.notation import clause_text, prose, symbol_html
from ec8post.report.text.numbers import (
    limit_text,
    number_text,
    number_texts,
    ratio_text,
    to_digits,
    told_apart,
    utilisation_text,
)
from tests.report.frames import FRAMES
from tests.report.reading import figure, plain, reproduces, sections, worked_lines

FORMULAS = list(dict.fromkeys(step for one in (*RULES.values(), *WORKINGS) for step in one.formulas if step.inputs))
USUAL_SIZES = {"N": 2e5, "Nmm": 2e8, "mm": 200, "mm2": 1000, "MPa": 50, "deg": 30}


def line(formula, *inputs):
    return Equation(formula).write(np.array([[*inputs, formula(*map(np.float64, inputs)), Detail.SYMBOLS]]))[0]


@pytest.mark.parametrize("formula", FORMULAS, ids=lambda formula: formula.source.__name__)
def test_every_formula_reproduces_its_result(formula):
    random = np.random.default_rng(4)
    sizes = [USUAL_SIZES.get(SYMBOLS[name].unit, 1) for name in formula.inputs]
    inputs = sizes * random.lognormal(0, 0.8, (40, len(sizes)))
    inputs[30:] *= random.choice([-1, 1], (10, len(sizes)))
    with np.errstate(all="ignore"):
        rows = np.column_stack([inputs, formula(*inputs.T), np.full(len(inputs), Detail.SYMBOLS)])
    lines = Equation(formula).write(rows[np.isfinite(rows).all(axis=1)])
    results = [figure(re.search(r"<b>([−\d.]+)", one)[1]) for one in lines]
    factor = {"N": 1e3, "Nmm": 1e6}.get(SYMBOLS[formula.symbol].unit, 1)
    assert np.array(results) * factor == pytest.approx(rows[np.isfinite(rows).all(axis=1), -2], rel=5.1e-4)
    worked = list(worked_lines("".join(lines)))
    # A formula that only names a value, or chooses one, has nothing to key in.
    assert worked or isinstance(formula.expression, ast.Name) or choices(formula.expression)
    for found, shown, holds in worked:
        assert holds and reproduces(found, shown), (found, shown)


def test_the_pages_reproduce_their_results_under_every_rule(report):
    seen, count = set(), 0
    for name in FRAMES:
        for path in report(name)[1].rglob("*.html"):
            for rule, markup in sections(path.read_text(encoding="utf-8")):
                seen.add(rule)
                for found, shown, holds in worked_lines(markup):
                    assert holds and reproduces(found, shown), (name, path.name, rule, found, shown)
                    count += 1
    assert set(RULES) - seen == set()
    assert count > 3000


def test_a_quotient_that_is_multiplied_keeps_its_brackets():
    assert "(100 / 200) × 400" in plain(line(shear.hoop_resistance, 100, 200, 400, 435, 1))


def test_a_line_gives_the_formula_then_its_numbers_then_the_result():
    text = plain(line(flexure.resultant_moment, -30e6, 40e6))
    assert text.startswith("MEd = √(My2 + Mz2) = √((−30×10⁶)2 + (40×10⁶)2) = 50 kNm")


def test_cancellation_brings_more_digits():
    text = plain(line(flexure.bending_resistance, 200.14e6, -199.02e6))
    assert "200.14×10⁶ + (−199.02×10⁶) = 1.12 kNm" in text


def test_rounding_never_crosses_a_floor():
    assert "399.999 / 100" in plain(line(joints.hoops_provided, 100, 399.999, 100))


def test_only_the_branch_taken_is_shown_with_a_condition_that_holds():
    markup = line(materials.curvature_ductility, 1, 3.9, 0.499999, 0.5)
    assert "as T1 < TC (0.499999 < 0.5)" in plain(markup)
    assert "as T1 ≥ TC (0.5 ≥ 0.5)" in plain(line(materials.curvature_ductility, 1, 3.9, 0.5, 0.5))


def test_small_numbers_have_no_exponent():
    assert plain(line(shear.hoop_ratio, 1, 1000, 1000)).count("= 0.000001") == 1


def test_an_unknown_value_leaves_the_formula_without_numbers():
    assert plain(line(shear.lever_arm, math.nan)).startswith("z = 0.9·d not known")


@pytest.mark.parametrize(
    ("used", "text"),
    [(1.004, "1.004"), (1.00001, "1.001"), (1.005, "1.005"), (1.006, "1.01"), (1 + 1e-12, "1.00"), (math.inf, "∞")],
)
def test_a_failure_never_looks_like_one(used, text):
    assert utilisation_text(used) == text


def test_figures_err_on_the_safe_side():
    assert ratio_text(1.2999, 1.3) == "1.299"
    assert ratio_text(1.3, 1.3) == "1.30"
    assert told_apart(100.004, 100.0) == ("100.004", "100")
    assert (limit_text(83.3399, -1), limit_text(1237.1, 1), limit_text(75, -1)) == ("83.33", "1238", "75")


def test_a_value_is_rounded_alike_in_lines_and_verdicts():
    values = np.concatenate([np.random.default_rng(1).lognormal(0, 5, 2000), [1237.5, 2.8965, 0.0, -1e-12, -3.14159]])
    assert [figure(number_text(value)) for value in values] == to_digits(values).tolist()
    assert number_texts(np.append(values, [np.nan, np.inf])) == [*map(number_text, values), "–", "∞"]


def test_notation():
    assert plain(symbol_html("sum_M_Rb_i")) == "ΣMRb,i"
    assert symbol_html("mu_phi") == "<i>μ</i><sub>φ</sub>"
    assert prose("<B_1> has f_cd") == "&lt;B_1&gt; has <i>f</i><sub>cd</sub>"
    assert clause_text("EC2 3.1.6, 3.2.7") == "EC2 3.1.6, 3.2.7"
    assert clause_text("EC2 9.5.3(4), 5.6.3(3)c, 5.4") == "EC2 9.5.3(4), EC8 5.6.3(3)c, 5.4"
    assert clause_text("EC2 5.2, 5.8.3, 6.1(4)") == "EC2 5.2, 5.8.3, 6.1(4)"


@pytest.mark.parametrize(
    ("clause", "by_class"),
    [
        ("5.5.3.2.2(12)b, 5.4.3.2.2(11)a", ("EC8 5.5.3.2.2(12)b", "EC8 5.4.3.2.2(11)a", "EC8 5.4.3.2.2(11)a")),
        ("5.4.3.1.1, EC2 6.1", ("EC8 5.4.3.1.1, EC2 6.1", "EC8 5.4.3.1.1, EC2 6.1", "EC2 6.1")),
        ("5.5.3.4.3, EC2 6.2.3(3)", ("EC8 5.5.3.4.3, EC2 6.2.3(3)", "EC2 6.2.3(3)", "EC2 6.2.3(3)")),
        ("5.5.1.1, 5.4.1.1, 5.3.2", ("EC8 5.5.1.1", "EC8 5.4.1.1", "EC8 5.3.2")),
        ("4.4.2.3(4)", ("EC8 4.4.2.3(4)",) * 3),
    ],
)
def test_a_class_cites_its_own_clause(clause, by_class):
    assert tuple(clause_text(clause, name) for name in ("DCH", "DCM", "DCL")) == by_class

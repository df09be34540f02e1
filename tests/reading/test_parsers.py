import datetime
import math
from contextlib import suppress

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ec8post import InputError
from ec8post.model.grades import parse_concrete, parse_steel
from ec8post.model.schedule import Bars, Hoops
from ec8post.reading.cells import units
from ec8post.reading.cells.cleaning import cell_text
from ec8post.reading.cells.numbers import negated, parse_columns
from ec8post.reading.schedule.notation import parse_bars, parse_hoops
from ec8post.util.text import from_spreadsheet_safe, natural_sorted, one_slip_apart, spreadsheet_safe

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=150)


def near(alphabet):
    return st.text(alphabet, max_size=12) | st.text(max_size=8)


def numbers(*cells):
    return parse_columns([pd.Series(cells, dtype=object)])[0]


@pytest.mark.parametrize("text", ["3d20", "3Ø20", "3ø20", "3φ20", "3Φ20", "3⌀20", "3T20", "3H20", " 3 D 20 ", "3Ф20"])
def test_bars_take_any_diameter_sign(text):
    assert parse_bars(text) == Bars(((20, 20, 20),))


def test_bars_add_up_within_a_layer():
    assert parse_bars("2d16 + 1d20 | 2d12,5") == Bars(((20, 16, 16), (12.5, 12.5)))
    assert parse_bars("-") == parse_bars("0") == Bars(())


@pytest.mark.parametrize("text", ["320", "3x20", "d20", "3d", "3d2", "3d200", "3d20+", "3d20|", "0d20", "999d20"])
def test_unclear_bars_are_refused(text):
    with pytest.raises(InputError, match=text.replace("+", r"\+").replace("|", r"\|")):
        parse_bars(text)


@pytest.mark.parametrize(
    ("text", "legs"), [("d8/100", 2), ("Ø8@100", 2), ("φ8 / 100", 2), ("8/100", 2), ("4d8/100", 4), ("3T8-100", 3)]
)
def test_hoops(text, legs):
    assert parse_hoops(text) == Hoops(8, 100, legs)


@pytest.mark.parametrize("text", ["d8/10", "d8/25", "d8", "48/100", "1d8/100", "d8/100/200"])
def test_unclear_hoops_and_spacings_in_centimetres_are_refused(text):
    with pytest.raises(InputError):
        parse_hoops(text)


def test_grades():
    assert parse_concrete("c30/37") == parse_concrete("C30") == parse_concrete("C 30 / 37")
    assert (parse_concrete("C30").f_ck, parse_steel("b450c").f_yk, parse_steel("b450c").ductility) == (30, 450, "C")
    for parse, text in (
        (parse_concrete, "C37/30"),
        (parse_concrete, "C95"),
        (parse_steel, "B500"),
        (parse_steel, "B220A"),
    ):
        with pytest.raises(InputError):
            parse(text)


@pytest.mark.parametrize(
    ("name", "dimension", "size"),
    [
        ("kNm", units.MOMENT, 1e6),
        ("KN-m", units.MOMENT, 1e6),
        ("kN·cm", units.MOMENT, 1e4),
        ("Nmm", units.MOMENT, 1),
        ("tonf-m", units.MOMENT, 9_806_650),
        ("kip-in", units.MOMENT, 112_984.829),
        ("kip ft", units.MOMENT, 1_355_817.948),
        ("cm²", units.AREA, 100),
        ("m^4", units.INERTIA, 1e12),
        ("mm2/m", units.LENGTH, 1e-3),
        ("cm²/m", units.LENGTH, 0.1),
        ("kN/m2", units.STRESS, 1e-3),
        ("MN", units.FORCE, 1e6),
        ("rad", units.ANGLE, 57.29578),
    ],
)
def test_units(name, dimension, size):
    assert units.unit_factor(name, dimension) == pytest.approx(size, rel=1e-7)


def test_a_unit_must_be_known_and_of_the_right_kind():
    with pytest.raises(InputError, match="wrong kind of unit"):
        units.length_factor("kN")
    with pytest.raises(InputError, match="Unknown unit 'ton'"):  # Short, long or metric?
        units.force_factor("ton")


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["1.5", " -2e3 ", "+.5", "1.0D+02", 7], [1.5, -2000, 0.5, 100, 7]),
        (["3,5", "1,250"], [3.5, 1.25]),
        (["0,125", "1,250"], [0.125, 1.25]),
        (["1,234.5", "1,250", "1.250"], [1234.5, 1250, 1.25]),
        (["1.234,5", "1.250", "1,250"], [1234.5, 1250, 1.25]),
        (["1\u00a0234,5", "1'250", "1 000 000"], [1234.5, 1250, 1e6]),
        (["−3.5", "(3.5)", "１２"], [-3.5, -3.5, 12]),
    ],
)
def test_numbers(cells, values):
    assert numbers(*cells).values.tolist() == values


@pytest.mark.parametrize("cells", [["1,250"], ["1,250", "300"], ["1,250", "3.5"], ["1.250", "3,5"]])
def test_a_mark_that_nothing_explains_is_not_guessed(cells):
    found = numbers(*cells)
    assert found.ambiguous[0] and math.isnan(found.values[0])


def test_the_whole_table_settles_a_mark():
    assert parse_columns([pd.Series(["1,250"]), pd.Series(["3,5"])])[0].values[0] == 1.25


def test_what_is_not_a_finite_number():
    found = numbers(
        "nan", "inf", "1e999", "1_0", "10²", "1,2,3", "--1", "#REF!", True, datetime.date(2020, 1, 2), np.inf
    )
    assert found.invalid.all()
    assert numbers("", " ", None, np.nan).blank.all()


def test_negating_keeps_the_evidence_for_marks():
    cells = negated(pd.Series(["3,5", "−1,250", "+2", "(4)", "x"], dtype=object))
    assert parse_columns([cells])[0].values[:4].tolist() == [-3.5, 1.25, -2, 4]
    assert cells[4] == "x"


def test_ids_stay_text():
    cells = ["007", 12.0, "12.0", "12,00", " B1 ", "1.10", "1,000", "e\u0301", None]
    assert list(map(cell_text, cells)) == ["007", "12", "12", "12", "B1", "1.10", "1,000", "é", ""]


def test_natural_order():
    ordered = ["2", "007", "7", "10", "B2", "b3", "B10", "B10a"]
    assert natural_sorted(reversed(ordered)) == ordered


def test_slips():
    assert all(one_slip_apart("angle", word) for word in ("angel", "angl", "anngle", "ungle"))
    assert not any(one_slip_apart("angle", word) for word in ("angle", "label", "ang"))


def test_formulas_are_escaped_and_numbers_are_not():
    texts = ["=1+1", "@a", "+a", "-a", " =a", "-3.5", "B1"]
    assert list(map(spreadsheet_safe, texts)) == ["'=1+1", "'@a", "'+a", "'-a", "' =a", "-3.5", "B1"]


@seeded
@given(near("'=+-@1a \t"))
def test_escaping_is_undone(text):
    assert from_spreadsheet_safe(spreadsheet_safe(text)) == text


@seeded
@given(near("0123456789dØ+| .,") | st.from_regex(r"\d{1,2}d\d\d([+|]\dd\d\d){0,2}", fullmatch=True))
def test_any_text_gives_bars_that_read_back_or_an_input_error(text):
    with suppress(InputError):
        bars = parse_bars(text)
        assert parse_bars(str(bars)) == bars


@seeded
@given(near("0123456789dØ/@ .,") | st.from_regex(r"\d?d\d{1,2}/\d{1,4}", fullmatch=True))
def test_any_text_gives_hoops_that_read_back_or_an_input_error(text):
    with suppress(InputError):
        hoops = parse_hoops(text)
        assert parse_hoops(str(hoops)) == hoops


@seeded
@given(near("kNmcft-/^*246² "))
def test_any_text_gives_a_unit_or_none(text):
    if unit := units.find_unit(text):
        assert 0 < unit.factor < math.inf


@seeded
@given(st.lists(near("0123456789.,' e-()") | st.floats() | st.none(), max_size=5))
def test_any_cell_is_a_finite_number_or_is_marked_once(cells):
    found = numbers(*cells)
    marks = found.blank.astype(int) + found.invalid + found.ambiguous + np.isfinite(found.values)
    assert (marks == 1).all()


@seeded
@given(st.floats(allow_nan=False, allow_infinity=False))
def test_floats_are_read_to_the_last_bit_with_either_mark(value):
    assert numbers(repr(value), "0.5").values[0] == numbers(repr(value).replace(".", ","), "0,5").values[0] == value

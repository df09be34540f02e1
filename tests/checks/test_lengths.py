"""Room for bars, anchorage, curtailment and laps, against model-computed workings and published values."""

import math

import pytest

from ec8post.clauses import bond
from tests.builder import ROUND, building, one, rows, walled
from tests.checks.worked import D_BEAM, F_CTD, F_YD, area, close, sides

BLANK = {"top_length": None, "bottom_length": None, "tail": None}


def basic(bar, eta_1=1.0):
    return bar * F_YD / (4 * 2.25 * eta_1 * F_CTD)


def alpha_2(bar, c_d):
    return min(1, max(0.7, 1 - 0.15 * (c_d - bar) / bar))


@pytest.mark.parametrize(
    ("bar", "good", "poor", "lap"),
    [(12, 410, 580, 610), (16, 600, 850, 890), (20, 780, 1110, 1170), (25, 1010, 1450, 1510)],
)
def test_the_lengths_of_xc(bar, good, poor, lap):
    """From the tests of xcfem/xc, for C25 and c_d = 25 mm, rounded to 10 mm."""
    f_ctd, factor = 0.7 * 0.3 * 25 ** (2 / 3) / 1.5, bond.cover_factor(25, bar)
    l_b_rqd = [bond.basic_length(bar, F_YD, bond.bond_strength(eta_1, bar, f_ctd)) for eta_1 in (1, 0.7)]
    found = [bond.anchorage_length(1, factor, own, bar) for own in l_b_rqd]
    assert [10 * math.ceil(length / 10) for length in found] == [good, poor]
    assert bond.lap_length(1, factor, bond.lapped_factor(100), l_b_rqd[0], bar) == pytest.approx(lap, abs=10)


@pytest.mark.parametrize(
    ("bars", "aggregate", "needed", "gap"),
    [("5d25", 20, 25, 99 / 4), ("4d25", 20, 25, 124 / 3), ("4d16", 32, 37, 160 / 3), ("2d16|6d12", 10, 20, 152 / 5)],
)
def test_room_in_a_beam(bars, aggregate, needed, gap):
    """There are 300 - 2 (30 + 8) = 224 mm between the hoops."""
    results = building().beam(top_i=bars).set(materials={"aggregate": aggregate}).check()
    assert sides(one(results, "beam.bar_spacing", location="i")) == close((needed, gap))


def test_room_in_columns_and_walls():
    assert one(building().check(), "column.bar_spacing", "CA1.1").capacity == close((420 - 80) / 3)
    chord = (550 - 100) * math.sin(math.pi / 12)
    assert one(building().column(**ROUND).check(), "column.bar_spacing", "CA1.1").capacity == close(chord - 20)
    assert one(walled().check(), "wall.bar_spacing", "CA1.1").capacity == close((220 - 48) / 2)


@pytest.mark.parametrize(("ductility", "lost"), [("DCM", 0), ("DCH", 5 * 16)])
def test_anchorage_in_an_exterior_joint(ductility, lost):
    """The top bars are in poor bond, and their cover of 38 mm is too thin for a bend to help."""
    inside = 500 - 2 * 40 - lost
    frame = building(x=(0, 6, 12), ductility=ductility)
    given = rows(frame.beam(tail=300).check(), "beam.anchorage_length", "XA1.1")
    assert [(row.location, row.status) for row in given.itertuples()] == [("i", "fail")]
    assert sides(given.iloc[0]) == close((basic(16, 0.7), inside + 300))
    blank = one(frame.beam(tail=None).check(), "beam.anchorage_length", "XA1.1")
    assert (blank.demand, blank.status) == (close(basic(16, 0.7) - inside), "to_detail")


def test_a_straight_bar_may_do_in_a_deep_column():
    row = one(building().column(h=900).beam(tail=0).check(), "beam.anchorage_length", location="i")
    assert (sides(row), row.status) == (close((alpha_2(16, 38) * basic(16, 0.7), 820)), "pass")


def test_a_bar_that_counts_on_its_bend_is_given_a_tail():
    """The bar needs 484 mm if straight and 381 mm if bent, and has 470 mm inside the column."""
    frame = (
        building()
        .column(h=550)
        .beam(top="2d12", bottom="2d12", cover=45, tail=None)
        .set(materials={"concrete": "C25/30"})
    )
    assert rows(frame.check(), "beam.anchorage_length").demand.tolist() == [60, 60]
    assert set(rows(frame.beam(tail=60).check(), "beam.anchorage_length").status) == {"pass"}
    assert set(rows(frame.beam(tail=10).check(), "beam.anchorage_length").status) == {"fail"}


def test_a_plate_needs_no_tail():
    assert set(rows(building().beam(tail=None, anchorage="plate").check(), "beam.anchorage_length").status) == {
        "exempt"
    }


def test_end_bars_run_past_a_quarter_of_the_span():
    """The hoops carry the shear with struts at 45 degrees. The four bars stand 53 mm apart."""
    results = building(load=2.0).beam(top_i="4d16", **BLANK).check()
    row = one(results, "beam.bar_extension")
    assert one(results, "beam.shear_hoops", location="mid").demand < area(8, 2) / 150 * 0.9 * D_BEAM * F_YD / 1e3
    assert (row.location, row.plane, row.status) == ("i", "top", "to_detail")
    assert row.demand == close(5500 / 4 + 0.9 * D_BEAM / 2 + alpha_2(16, 160 / 6) * basic(16, 0.7))


def test_bars_that_run_through_need_no_length():
    assert rows(building().beam(**BLANK).check(), "beam.bar_extension").empty


@pytest.mark.parametrize(("share", "alpha_6"), [(None, 1.5), (33, math.sqrt(33 / 25)), (20, 1)])
def test_laps(share, alpha_6):
    results = walled(weight=600.0).design(lapped_share=share).check()
    assert one(results, "column.lap_length", "CB1.1").demand == close(alpha_6 * alpha_2(20, 40) * basic(20))
    assert one(results, "wall.lap_length", "CA1.1").demand == close(alpha_6 * alpha_2(16, 40) * basic(16))


@pytest.mark.parametrize(("ductility", "factor"), [("DCM", 1.5), ("DCL", 1)])
def test_laps_are_longer_in_a_column_that_the_earthquake_stretches(ductility, factor):
    results = building(ductility=ductility).forces("CA1.1", "EX", N=400, My=(-15, 15)).check()
    assert one(results, "column.lap_length", "CA1.1").demand == close(factor * 1.5 * alpha_2(20, 40) * basic(20))

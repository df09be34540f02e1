"""Outlines, the concrete's law, and what they refuse."""

import math

import pytest

from ec8post.sections import Circle, ConcreteLaw, Rectangle, Section, Tee
from tests.sections.samples import F_YD, column, concrete


@pytest.mark.parametrize(
    ("outline", "area", "z_top"),
    [
        (Rectangle(300, 500), 150_000, 250),
        (Circle(400), 40_000 * math.pi, 200),
        (Tee(900, 100, 300, 500), 210_000, (90_000 * 50 + 120_000 * 300) / 210_000),
        (Tee(900, 0, 300, 500), 150_000, 250),
        (Tee(300, 100, 300, 500), 150_000, 250),
    ],
)
def test_area_and_top(outline, area, z_top):
    assert (outline.area, outline.z_top) == pytest.approx((area, z_top))


@pytest.mark.parametrize(
    ("f_ck", "eps_c2", "eps_cu2", "n"),
    [(12, 2.0, 3.5, 2.0), (50, 2.0, 3.5, 2.0), (55, 2.2, 3.1, 1.75), (70, 2.4, 2.7, 1.45), (90, 2.6, 2.6, 1.4)],
)
def test_the_law_rounds_to_table_3_1(f_ck, eps_c2, eps_cu2, n):
    law = concrete(f_ck)
    assert (round(1000 * law.eps_c2, 1), round(1000 * law.eps_cu2, 1)) == (eps_c2, eps_cu2)
    assert law.n == pytest.approx(n, abs=0.025)


def test_c50_stays_c50_after_a_unit_conversion():
    assert ConcreteLaw.of(50 + 1e-12, 30) == ConcreteLaw.of(50, 30)


def test_equal_sections_hash_alike():
    assert len({column(300, 500), column(300, 500), column(500, 300)}) == 2


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Rectangle(0, 500), "Rectangle.b"),
        (lambda: Circle(math.nan), "Circle.D"),
        (lambda: Tee(900, 600, 300, 500), "Tee.h_f"),
        (lambda: concrete(100), "up to 90"),
        (lambda: ConcreteLaw(20, 0.002, 0.0035, 1.0), "ConcreteLaw.n"),
        (lambda: Section(Circle(400), (), concrete(30), -1), "Section.f_yd"),
        (lambda: Section(Circle(400), ((0, 0, -1),), concrete(30), F_YD), "area of -1"),
        (lambda: Section(Circle(400), ((150, 150, 314),), concrete(30), F_YD), "outside"),
        (lambda: Section(Rectangle(300, 500), ((0, 250, 314),), concrete(30), F_YD), "outside"),
        (lambda: Section(Tee(900, 100, 300, 500), ((200, 0, 314),), concrete(30), F_YD), "outside"),
    ],
)
def test_impossible_values_are_refused(make, message):
    with pytest.raises(ValueError, match=message):
        make()

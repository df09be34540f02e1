from itertools import product
from math import nan, pi

import pytest

from ec8post.scaffold.sizes import Size, size_from_stiffness

RECTANGLES = [(b, h) for b, h in product(range(200, 801, 50), range(250, 1001, 50)) if h <= 4 * b]


def stiffness(b, h, shares=(1, 1, 1)):
    return shares[0] * b * h, shares[1] * b * h**3 / 12, shares[2] * h * b**3 / 12


@pytest.mark.parametrize("shares", [(1, 1, 1), (1, 0.5, 0.5), (1, 0.35, 0.35), (1, 0.5, 1), (1, 1, nan), (1, 0.5, nan)])
def test_usual_cracking_gives_the_true_size(shares):
    for b, h in RECTANGLES:
        assert size_from_stiffness(*stiffness(b, h, shares)) == (Size(b, h), pytest.approx(shares[1]))


@pytest.mark.parametrize(
    "shares", [(1, 0.35, 0.7), (0.5, 0.5, 0.5), (1, 2, 1), (1, 0.4, nan), (1e3, 1, 1), (nan, 1, 1)]
)
def test_other_stiffnesses_give_no_size(shares):
    assert not any(size_from_stiffness(*stiffness(b, h, shares)) for b, h in RECTANGLES)


def test_two_readings_give_no_size():
    # 500 x 500 with both axes at 0.64 has the Iz of 400 x 625 uncracked, and 0.41 of its Iy.
    assert size_from_stiffness(*stiffness(500, 500, (1, 0.64, 0.64))) is None


def test_circles_odd_sizes_and_inches():
    cracked = 0.5 * pi * 650**4 / 64
    assert size_from_stiffness(pi * 650**2 / 4, cracked, cracked) == (Size(diameter=650), pytest.approx(0.5))
    assert size_from_stiffness(*stiffness(330, 470)) == (Size(330, 470), 1)
    assert size_from_stiffness(*stiffness(330, 470, (1, 0.5, 0.5))) is None
    assert size_from_stiffness(*stiffness(304.8, 609.6, (1, 0.5, 0.5)), step=25.4)[0] == Size(304.8, 609.6)


@pytest.mark.parametrize("factor", [0.1, 1.1, 1.5, 2.0])
def test_a_factor_on_both_second_moments_gives_the_true_size(factor):
    found = {(b, h): size_from_stiffness(*stiffness(b, h, (1, factor, factor))) for b, h in RECTANGLES}
    assert found == {size: (Size(*size), pytest.approx(factor)) for size in RECTANGLES}


def test_a_fine_mesh_of_fibres_falls_a_little_short():
    assert size_from_stiffness(*stiffness(600, 600, (1, 0.996, nan))) == (Size(600, 600), 1)

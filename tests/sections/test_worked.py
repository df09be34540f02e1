"""Cases with a closed form. Up to C50 a full stress block has a mean of 17/21 f_cd, acting 99/238 x from the face."""

import math

import numpy as np
import pytest

from ec8post.sections import Circle, Rectangle, Section, SectionSet, Tee
from tests.sections.samples import F_YD, beam, concrete

UP, DOWN = math.pi / 2, -math.pi / 2
FILL, CENTRE = 17 / 21, 99 / 238
F_CD = 20.0  # C30


def exactly(value):
    return pytest.approx(value, rel=1e-10)


def plain(outline, f_ck=30):
    return SectionSet([Section(outline, (), concrete(f_ck), F_YD)])


def test_singly_reinforced_beam_and_its_working():
    T = 1500 * F_YD
    x = T / (FILL * 300 * F_CD)
    state = SectionSet([beam(Rectangle(300, 600), 0, 1500)]).ultimate(0, 0.0, UP)
    assert state.carried
    assert state.M_Rd == exactly(T * (550 - CENTRE * x))
    assert (state.x, state.eps_top, state.na_angle) == exactly((x, 0.0035, UP))
    assert (state.F_c, state.M_c) == exactly((T, T * (300 - CENTRE * x)))
    assert (state.F_s, state.M_s) == exactly((-T, T * 250))


def test_bars_on_the_compressed_face_alone_work_against_their_cover():
    # FILL b f_cd x = A E eps_cu2 (50 - x)/x, with the bars elastic.
    a, k = FILL * 300 * F_CD, 1500 * 700
    x = (-k + math.sqrt(k * k + 4 * a * k * 50)) / (2 * a)
    assert SectionSet([beam(Rectangle(300, 600), 0, 1500)]).M_Rd(0, 0.0, DOWN) == exactly(a * x * (50 - CENTRE * x))


def test_tee_with_its_neutral_axis_in_the_flange():
    T = 2000 * F_YD
    x = T / (FILL * 1000 * F_CD)
    assert SectionSet([beam(Tee(1000, 150, 300, 600), 0, 2000)]).M_Rd(0, 0.0, UP) == exactly(T * (550 - CENTRE * x))


@pytest.mark.parametrize(("tee", "b"), [((300, 150), 300), ((900, 0), 300), ((900, 600), 900)])
def test_a_tee_without_outstands_is_a_rectangle(tee, b):
    sections = SectionSet([beam(Tee(*tee, 300, 600), 600, 900), beam(Rectangle(b, 600), 600, 900)])
    angles = [UP, DOWN, 0.0, 0.7]
    assert sections.M_Rd(0, 2e5, angles) == exactly(sections.M_Rd(1, 2e5, angles))


@pytest.mark.parametrize("f_ck", [55, 70, 90])
def test_high_strength_block(f_ck):
    law, x = concrete(f_ck), 200.0
    r, n = law.eps_c2 / law.eps_cu2, law.n
    w = max(0.0, 1 - 1 / r)  # What the law lacks of its peak at the face; not 0 at C90 alone.
    fill = 1 - r * (1 - w ** (n + 1)) / (n + 1)
    about_axis = 0.5 - r * r * ((1 - w ** (n + 1)) / (n + 1) - (1 - w ** (n + 2)) / (n + 2))
    N = fill * 300 * x * law.f_cd
    assert plain(Rectangle(300, 600), f_ck).M_Rd(0, N, UP) == exactly(N * (300 - x + x * about_axis / fill))


def test_pivot_c():
    # 2.75 per mille at the top and 1 at the bottom: below the pivot, 4/7 h loses (1/2)^2/3 of f_cd on average.
    lost = 4 / 7 / 12 * 300 * 600 * F_CD
    state = plain(Rectangle(300, 600)).ultimate(0, 300 * 600 * F_CD - lost, UP)
    assert (state.M_Rd, state.eps_top, state.x) == exactly((lost * (300 - 600 / 7), 0.00275, 600 * 2.75 / 1.75))


def test_corner_of_a_square():
    # The zone is a triangle 2 d wide at depth d. The block's first and second moments are 33/98 x^2 and 983/5145 x^3.
    x = 200.0
    N = 2 * 33 / 98 * x**2 * F_CD
    M = N * 400 / math.sqrt(2) - 2 * 983 / 5145 * x**3 * F_CD
    assert plain(Rectangle(400, 400)).M_Rd(0, N, math.pi / 4) == exactly(M)


@pytest.mark.parametrize("f_ck", [30, 55, 70, 90])
@pytest.mark.parametrize("x", [20.0, 250.0, 480.0, 500.0])
def test_circle_against_thin_slices(f_ck, x):
    law, slices = concrete(f_ck), 100_000
    polar = (np.arange(slices) + 0.5) * np.pi / slices
    z = 250 * np.cos(polar)
    strain = np.clip(law.eps_cu2 * (1 - (250 - z) / x), 0, law.eps_c2)
    force = law.f_cd * (1 - (1 - strain / law.eps_c2) ** law.n) * 2 * (250 * np.sin(polar)) ** 2 * np.pi / slices
    assert plain(Circle(500), f_ck).M_Rd(0, force.sum(), 1.0) == pytest.approx(force @ z, rel=2e-8)


def test_axial_limits():
    sections = SectionSet([beam(Rectangle(300, 600), 1000, 1000), beam(Rectangle(300, 600), 1000, 1000, f_ck=70)])
    assert sections.N_min == exactly([-2000 * F_YD] * 2)
    # At eps_c2 the bars carry 400 MPa in C30, and have yielded in C70.
    assert sections.N_max == exactly([180_000 * F_CD + 2000 * 400, 180_000 * 70 / 1.5 + 2000 * F_YD])


def test_smooth_peak_of_a_plain_rectangle():
    assert plain(Rectangle(300, 600)).N_at_peak(0, UP) == exactly(FILL * 300 * F_CD * 300 / CENTRE / 2)


def test_peak_at_the_balanced_point():
    x = 550 * 0.0035 / (0.0035 + F_YD / 200_000)
    assert SectionSet([beam(Rectangle(300, 600), 2000, 2000)]).N_at_peak(0, UP) == exactly(FILL * 300 * F_CD * x)


def test_tension_that_needs_a_least_moment_is_not_carried():
    # Bottom bars alone cannot take 300 kN at the centroid, though they could with a sagging moment of 75 kNm.
    sections = SectionSet([beam(Rectangle(300, 600), 0, 1500)])
    assert sections.N_min[0] < -3e5
    state = sections.ultimate(0, -3e5, [UP, DOWN, 0.0, 1.5])
    assert not state.carried.any()
    assert not state.M_Rd.any()


def test_centric_tension_is_carried_until_hogging_resistance_runs_out():
    # Both layers yield in tension, and the cover under the bottom one balances their moment about the origin.
    moment, k = (400 - 200) * F_YD * 250, CENTRE / (FILL * 300 * F_CD)
    C = (300 - math.sqrt(300**2 - 4 * k * moment)) / (2 * k)
    limit = C - 600 * F_YD
    state = SectionSet([beam(Rectangle(300, 600), 200, 400)]).ultimate(0, [limit + 1, limit - 1], UP)
    assert state.carried.tolist() == [True, False]

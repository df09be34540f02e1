"""What must hold of any section: convergence, invariance, independent rows, and the handling of arrays."""

import pickle
import tracemalloc
from dataclasses import asdict, replace

import numpy as np
import pytest

from ec8post.sections import Circle, Rectangle, Section, SectionSet, Tee, equilibrium, solver
from tests.sections.samples import F_YD, KINDS, beam, column, concrete, random_section, round_column

SECTIONS = [random_section(np.random.default_rng(seed), kind) for seed in range(8) for kind in KINDS]
MIXED = SectionSet(SECTIONS)
CENTRIC = SectionSet(
    [
        *(column(250, 900, 2, 6, 25, f_ck) for f_ck in (12, 30, 55, 90)),
        column(250, 1000, 2, 2, 8),
        column(300, 300, 4, 4, 32, 12),
        round_column(300, 4, 32),
        round_column(900, 7, 12, 90),
        Section(Rectangle(250, 900), (), concrete(70), F_YD),
        Section(Tee(1500, 120, 250, 700), (), concrete(30), F_YD),
    ]
)


def N_at(sections, index, share):
    return sections.N_min[index] + share * (sections.N_max - sections.N_min)[index]


def random_rows(sections, count=600):
    """Half of the angles lie on an axis or just off it."""
    rng = np.random.default_rng(count)
    index = rng.integers(len(sections.sections), size=count)
    near_axis = rng.integers(-4, 5, count) * np.pi / 2 + rng.choice([0, 0, 3e-9, -1e-6, 1e-3], count)
    angle = np.where(rng.random(count) < 0.5, near_axis, rng.uniform(-7, 7, count))
    return index, N_at(sections, index, rng.uniform(0.005, 0.995, count)), angle


def assert_twins(first, second):
    assert np.count_nonzero(first) > first.size / 2
    np.testing.assert_allclose(first, second, rtol=1e-10)


def test_every_row_of_a_centric_section_converges():
    ends = 10.0 ** np.arange(-15, -1, 2)
    share = np.concatenate(([0], ends, np.linspace(0.02, 0.98, 25), 1 - ends, [1]))[:, None]
    angle = np.concatenate((np.radians(np.arange(0, 180, 5)), np.pi / 2 + 10.0 ** np.arange(-10, -1)))
    index = np.arange(len(CENTRIC.sections))[:, None, None]
    state = CENTRIC.ultimate(index, N_at(CENTRIC, index, share), angle)
    assert state.carried.all()
    assert all(np.isfinite(values).all() for values in asdict(state).values())
    assert (state.M_Rd[:, np.abs(share[:, 0] - 0.5) < 0.5 - 1e-8] > 0).all()
    assert not state.M_Rd[:, [0, -1]].any()


def test_a_ray_from_the_origin_stops_at_its_nearest_crossing():
    # Close to this tee's limit the origin lies near a dent in the contour, which some rays cross three times.
    sections = SectionSet([beam(Tee(1400, 120, 300, 700), 600, 4000)])
    grid = N_at(sections, 0, np.linspace(0.7, 1, 200))
    N = grid[sections.ultimate(0, grid, np.pi / 2).carried][-1]
    tilt = np.linspace(-np.pi, np.pi, 4001)
    view = equilibrium.View(sections._table.batch(np.zeros(4001, int), np.full(4001, N), np.zeros(4001)), tilt)
    forces = equilibrium.Resultants(view, equilibrium.t_carrying_N(view, np.ones(4001)))
    contour = forces.M_along().value + 1j * forces.M_across().value
    doubling_back = contour[1:][np.angle(contour[1:] / contour[:-1]) < 0]
    assert len(doubling_back) > 20
    points = doubling_back[5::10]
    M_Rd = sections.M_Rd(0, N, np.angle(points))
    assert ((M_Rd > 0) & (M_Rd < np.abs(points))).all()


def test_whether_N_is_carried_does_not_depend_on_the_direction():
    index = np.flatnonzero([kind == "scattered" for kind in KINDS] * 8)[:, None, None]
    share = np.array([0.01, 0.03, 0.06, 0.9, 0.94, 0.98])[:, None]
    carried = MIXED.ultimate(index, N_at(MIXED, index, share), np.arange(6) + 0.1).carried
    assert 0.1 < carried.mean() < 0.9
    assert (carried == carried[..., :1]).all()


def test_the_bracketed_search_agrees_with_newton(monkeypatch):
    rows = random_rows(MIXED)
    expected = MIXED.M_Rd(*rows)
    monkeypatch.setattr(equilibrium, "_NEWTON_STEPS", 0)
    assert_twins(MIXED.M_Rd(*rows), expected)


def test_rows_on_an_axis_of_symmetry_take_the_uniaxial_path(monkeypatch):
    monkeypatch.setattr(solver, "newton", None)
    sections = SectionSet([column(300, 500), round_column(500, 5), beam(Tee(900, 150, 300, 600), 600, 900)])
    angles = [np.pi + 5e-10, 2 * np.pi / 5, -np.pi / 2]
    assert sections.M_Rd([0, 1, 2], 3e5, angles).all()


def test_no_jump_between_the_uniaxial_and_the_biaxial_path():
    index, N, _ = random_rows(CENTRIC)
    np.testing.assert_allclose(CENTRIC.M_Rd(index, N, np.pi / 2 + 2e-9), CENTRIC.M_Rd(index, N, np.pi / 2), rtol=1e-7)


def test_mirrored_twins():
    mirrored = SectionSet([replace(s, bars=tuple((-y, z, A) for y, z, A in s.bars[::-1])) for s in SECTIONS])
    index, N, angle = random_rows(MIXED)
    assert_twins(MIXED.M_Rd(index, N, angle), mirrored.M_Rd(index, N, np.pi - angle))


@pytest.mark.parametrize(("shape", "turn"), [(Rectangle, np.pi / 2), (Circle, 0.7)])
def test_turned_twins(shape, turn):
    def turned(section):
        outline = Rectangle(section.outline.h, section.outline.b) if shape is Rectangle else section.outline
        cos, sin = np.cos(turn), np.sin(turn)
        bars = tuple((y * cos - z * sin, y * sin + z * cos, A) for y, z, A in section.bars)
        return replace(section, outline=outline, bars=bars)

    sections = SectionSet([section for section in SECTIONS if isinstance(section.outline, shape)])
    index, N, angle = random_rows(sections)
    twins = SectionSet([turned(section) for section in sections.sections])
    assert_twins(sections.M_Rd(index, N, angle), twins.M_Rd(index, N, angle + turn))


def test_scaled_twins():
    def in_metres(section):
        outline = type(section.outline)(**{name: side / 1e3 for name, side in asdict(section.outline).items()})
        return replace(section, outline=outline, bars=tuple((y / 1e3, z / 1e3, A / 1e6) for y, z, A in section.bars))

    index, N, angle = random_rows(MIXED)
    scaled = SectionSet([in_metres(section) for section in SECTIONS])
    assert_twins(MIXED.M_Rd(index, N, angle), 1e9 * scaled.M_Rd(index, N / 1e6, angle))


def test_a_row_does_not_depend_on_its_batch():
    index, N, angle = random_rows(MIXED)
    alone = [SectionSet([SECTIONS[index[row]]]).M_Rd(0, N[row], angle[row]) for row in range(40)]
    assert_twins(MIXED.M_Rd(index, N, angle)[:40], alone)


def test_the_working_follows_from_the_reported_plane():
    index, N, angle = random_rows(MIXED, 200)
    state = MIXED.ultimate(index, N, angle)
    rectangles = [row for row in np.flatnonzero(state.carried) if isinstance(SECTIONS[index[row]].outline, Rectangle)]
    assert len(rectangles) > 50
    for row in rectangles:
        section, cos, sin = SECTIONS[index[row]], np.cos(state.na_angle[row]), np.sin(state.na_angle[row])
        y, z, area = np.transpose(section.bars)
        depth = (section.outline.b * abs(cos) + section.outline.h * abs(sin)) / 2 - y * cos - z * sin
        force = area * np.clip(2e5 * state.eps_top[row] * (1 - depth / state.x[row]), -section.f_yd, section.f_yd)
        assert state.F_s[row] == pytest.approx(force.sum(), abs=1e-3)
        assert state.M_s[row] == pytest.approx(force @ (y * np.cos(angle[row]) + z * np.sin(angle[row])), abs=1)


@pytest.mark.parametrize(("sections", "angle"), [(CENTRIC, 0.0), (CENTRIC, 0.6), (SectionSet(SECTIONS[:9]), np.pi / 2)])
def test_no_N_gives_more_than_the_peak(sections, angle):
    index = np.arange(len(sections.sections))[:, None]
    peak = sections.N_at_peak(index, angle)
    close_by = peak + np.outer([-1, 1], 10.0 ** np.arange(-3, 5)).ravel()
    others = sections.M_Rd(index, np.hstack((close_by, N_at(sections, index, np.linspace(0, 1, 150)))), angle)
    assert (others <= sections.M_Rd(index, peak, angle) * (1 + 1e-10)).all()


def test_peaks_of_repeated_and_opposite_pairs():
    peaks = CENTRIC.N_at_peak([[0], [6], [0]], [0.6, np.pi / 2, np.pi + 0.6])
    assert peaks[0].tolist() == peaks[2].tolist()
    assert peaks[1, 1] == CENTRIC.N_at_peak(6, np.pi / 2) != peaks[0, 1]
    assert_twins(peaks[:, 0], peaks[:, 2])


def test_what_cannot_be_carried_is_all_zeros():
    N = [CENTRIC.N_min[0] - 1, CENTRIC.N_max[0] + 1, np.nan, np.inf, -np.inf, 0.0, 0.0]
    state = CENTRIC.ultimate(0, N, [1, 1, 1, 1, 1, np.nan, np.inf])
    assert not any(values.any() for values in asdict(state).values())


def test_arguments_broadcast_and_may_be_empty():
    assert CENTRIC.M_Rd(0, 0, 0).shape == ()
    assert CENTRIC.M_Rd([[0], [1]], [0, 1e5, 2e5], 1.0).shape == (2, 3)
    for sections in (CENTRIC, SectionSet([])):
        assert sections.M_Rd([], [], 0).shape == sections.N_at_peak([], 0).shape == (0,)
        assert sections.ultimate([], 0, []).carried.shape == (0,)


@pytest.mark.parametrize("index", [-1, 10, 0.5])
def test_a_wrong_index_is_refused(index):
    with pytest.raises(IndexError, match="from 0 to 9"):
        CENTRIC.M_Rd(index, 0, 0)


def test_a_set_survives_pickling():
    rows = random_rows(CENTRIC, 20)
    assert pickle.loads(pickle.dumps(CENTRIC)).M_Rd(*rows).tolist() == CENTRIC.M_Rd(*rows).tolist()


def test_many_rows_need_little_memory():
    N = np.tile(np.linspace(0, 2e6, 1000), 300)
    tracemalloc.start()
    M_Rd = CENTRIC.M_Rd(1, N, 0.0).reshape(300, 1000)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 50e6
    assert_twins(M_Rd, np.broadcast_to(M_Rd[0], M_Rd.shape))

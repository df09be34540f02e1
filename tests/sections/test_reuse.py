"""Work that is shared or skipped changes no answer."""

from dataclasses import replace

import numpy as np
import pytest

from ec8post.sections import Memory, Rectangle, Sections, SectionSet, Tee, memory
from tests.sections.samples import F_YD, KINDS, beam, column, concrete, random_section

N = np.linspace(-1.5e6, 6e6, 9)
PLAIN = column(300, 500)
NEAR_TWINS = [
    PLAIN,
    column(500, 300),
    column(300, 500, diameter=22),
    column(300, 500, bars_h=4),
    column(300, 500, f_ck=35),
    replace(PLAIN, outline=Rectangle(320, 500)),
    replace(PLAIN, f_yd=400.0),
    replace(PLAIN, E_s=1.5e5),
]


@pytest.mark.parametrize("remembers", [False, True])
def test_sections_that_differ_in_one_value_share_no_answer(remembers):
    alone = np.array([SectionSet([section]).M_Rd(0, N, 0.4) for section in NEAR_TWINS])
    assert len(np.unique(alone[:, 4].round())) == len(NEAR_TWINS)
    shared = Memory() if remembers else None
    for order in ([0, 0, 3], [1, 2, 0], range(8), range(7, -1, -1)):
        sections = SectionSet([NEAR_TWINS[k] for k in order], shared)
        np.testing.assert_allclose(sections.M_Rd(np.arange(len(order))[:, None], N, 0.4), alone[list(order)], 1e-10)


def test_a_remembered_section_is_solved_again_only_under_other_forces(monkeypatch):
    solved, solve, shared = [], memory.solve, Memory()
    monkeypatch.setattr(memory, "solve", lambda table, index, *rest: solved.append(1) or solve(table, index, *rest))
    for forces, angle, calls in ((N, 0.4, 1), (N, 0.4, 1), (N + 1e4, 0.4, 2), (N, 0.5, 3)):
        found = SectionSet([PLAIN], shared).M_Rd(0, forces, angle)
        np.testing.assert_allclose(found, SectionSet([PLAIN]).M_Rd(0, forces, angle), 1e-10)
        assert len(solved) == calls and found[0] == found[-1] == 0 < found[4]


def test_a_peak_beyond_the_greatest_force_is_that_force():
    sections = SectionSet([random_section(np.random.default_rng(seed), kind) for seed in range(3) for kind in KINDS])
    index = np.arange(len(sections.sections))
    peak = sections.N_at_peak(index, np.pi / 2)
    for change in (-1e6, -1e3, 1e3, 1e6):
        found = sections.N_at_peak(index, np.pi / 2, peak + change)
        np.testing.assert_allclose(found, peak + min(change, 0), rtol=1e-9)


def test_tees_from_arrays_are_those_made_one_by_one():
    tees = [beam(Tee(900, 150, 300, 600), 600, 900), beam(Rectangle(250, 500), 0, 400)]
    made = Sections.of_tees(
        sides=np.array([[900.0, 150, 300, 600], [250, 0, 250, 500]]).T,
        depth=np.array([[50.0, 550], [50, 450]]).T,
        A_s=np.array([[600.0, 900], [0, 400]]).T,
        concrete=np.array([[*vars(concrete(30)).values()]] * 2).T,
        f_yd=np.full(2, F_YD),
    )
    index, angle = np.arange(2)[:, None], np.array([np.pi / 2, -np.pi / 2])
    np.testing.assert_allclose(SectionSet(made).M_Rd(index, 0, angle), SectionSet(tees).M_Rd(index, 0, angle), 1e-10)

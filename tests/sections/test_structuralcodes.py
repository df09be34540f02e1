"""Seeded random sections against structuralcodes, an independent program.

Its `calculate_bending_strength` keeps eps_cu2 at the face even when the whole section is compressed, so there it only
integrates a plane, which the test holds to pivot C. Above C50 it cuts the curve into 10 chords and reads up to 0.24 %
low, so it is given 100.
"""

import numpy as np
import pytest
from structuralcodes.materials.constitutive_laws import UserDefined

from benchmarks.solver import measure, peer_M_Rd, peer_moment, peer_of
from ec8post.sections import Circle, ConcreteLaw, Rectangle, Section, SectionSet
from tests.sections.samples import KINDS, random_section


def close_peer(section):
    law, chords = section.concrete, None
    if law.n != 2:
        strain = np.append(np.linspace(0, min(law.eps_c2, law.eps_cu2) * (1 - 1e-9), 100), law.eps_cu2)[::-1]
        stress = law.f_cd * (1 - np.maximum(1 - strain / law.eps_c2, 0) ** law.n)
        chords = UserDefined(np.append(-strain, 1000.0), np.append(-stress, 0.0))
    return peer_of(section, circle_sides=96, concrete_law=chords)


def tolerance_of(section):
    return 1e-4 if isinstance(section.outline, Circle) or section.concrete.n != 2 else 1e-8


def extent_of(peer, na_angle):
    """The lowest and highest coordinate of the peer's own outline along `na_angle`."""
    corners = np.array(peer.section.geometry.geometries[0].polygon.exterior.coords)
    u = corners @ (np.cos(na_angle), np.sin(na_angle))
    return u.min(), u.max()


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(5))
def test_the_plane_is_ultimate_and_gives_N_and_M_Rd(kind, seed):
    """From one end of what the section carries to the other, in a random direction and about the z axis."""
    rng = np.random.default_rng([seed, KINDS.index(kind)])
    section = random_section(rng, kind)
    sections, peer, law = SectionSet([section]), close_peer(section), section.concrete
    N = np.linspace(sections.N_min[0], sections.N_max[0], 41)[1:-1]
    force_tolerance = tolerance_of(section) * (N[-1] - N[0])
    for angle in (rng.uniform(0, 2 * np.pi), rng.choice([-1, 1]) * np.pi / 2):
        state = sections.ultimate(0, N, angle)
        carried = np.flatnonzero(state.carried)
        assert len(carried) > 10
        for row in (carried[0], rng.choice(carried), carried[-1]):
            na_angle, top, curvature = state.na_angle[row], state.eps_top[row], state.eps_top[row] / state.x[row]
            low, high = extent_of(peer, na_angle)
            if isinstance(section.outline, Circle):
                low, high = -section.outline.z_top, section.outline.z_top
            at_pivot_c = top - curvature * (high - low) * max(0, 1 - law.eps_c2 / law.eps_cu2)
            assert max(top / law.eps_cu2, at_pivot_c / law.eps_c2) == pytest.approx(1, rel=1e-9)

            plane = [curvature * high - top, -curvature * np.sin(na_angle), curvature * np.cos(na_angle)]
            theirs = peer.integrate_strain_profile(plane)
            assert -theirs.n == pytest.approx(N[row], abs=force_tolerance)
            miss = complex(theirs.m_z, -theirs.m_y) - state.M_Rd[row] * np.exp(1j * angle)
            assert abs(miss) < force_tolerance * (high - low) / 10


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(3))
def test_M_Rd_against_the_peers_own_search(kind, seed):
    """With the library as it comes: its own laws, and so its 10 chords above C50."""
    rng = np.random.default_rng([seed, KINDS.index(kind), 1])
    section = random_section(rng, kind)
    N, angle = rng.uniform(0, 0.3) * section.outline.area * section.concrete.f_cd, rng.uniform(0, 2 * np.pi)
    state = SectionSet([section]).ultimate(0, N, angle)
    theirs = peer_M_Rd(peer_of(section, circle_sides=192), N, angle, float(state.na_angle), tolerance=1e-7)
    tolerance = max(tolerance_of(section), 1e-6) if section.concrete.n == 2 else 3e-3
    assert state.M_Rd == pytest.approx(theirs, rel=tolerance)


@pytest.mark.parametrize("kind", ["beam", "tee"])
@pytest.mark.parametrize("seed", range(2))
def test_tension_is_refused_where_the_peers_moments_share_a_sign(kind, seed):
    section = random_section(np.random.default_rng([seed, KINDS.index(kind), 2]), kind)
    sections, peer = SectionSet([section]), peer_of(section)
    for N in sections.N_min[0] * np.array([0.98, 0.7, 0.3]):
        sagging, hogging = peer_moment(peer, N, np.pi / 2).imag, -peer_moment(peer, N, -np.pi / 2).imag
        expected = [sagging, hogging] if min(sagging, hogging) > 0 else [0, 0]
        slack = (1e-7 if section.concrete.n == 2 else 3e-3) * max(sagging, hogging)
        assert sections.M_Rd(0, N, [np.pi / 2, -np.pi / 2]) == pytest.approx(expected, abs=slack)


def test_the_benchmark_gives_both_programs_the_same_problem():
    rows = measure(rows=2000, peer_rows=1)
    assert len(rows) == 4
    assert all(row.difference < 0.02 for row in rows)


@pytest.mark.parametrize("degrees", [0.3, 3, 45, 88, 89.9])
@pytest.mark.parametrize("nu_d", [-0.02, 0.1, 0.35])
def test_a_wall_of_200_by_8000_in_biaxial_bending(degrees, nu_d):
    bars = [(y, z, 314.0 if abs(z) > 3000 else 78.5) for y in (-60, 60) for z in np.linspace(-3950, 3950, 28)]
    section = Section(Rectangle(200, 8000), tuple(bars), ConcreteLaw.of(30, 20), 435)
    N, angle = nu_d * 200 * 8000 * 20, np.radians(degrees)
    state = SectionSet([section]).ultimate(0, N, angle)
    theirs = peer_moment(peer_of(section), N, float(state.na_angle))
    assert state.carried
    assert (theirs.real, theirs.imag) == pytest.approx(state.M_Rd * np.array([np.cos(angle), np.sin(angle)]), rel=1e-4)

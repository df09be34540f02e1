"""The section solver against structuralcodes, per solve, side by side in one process: `python benchmarks/solver.py`.

Both get the same sections, axial forces (nu from 0 to 0.65) and directions. ec8post solves them in one batch, and
structuralcodes, which has no batches, solves the first few one by one with each of its integrators. The faster one
counts. It is given every advantage: its meshes are built beforehand, a circle is its default 20-gon, and where the
neutral axis is unknown a secant search starts from the elastic answer and stops at 1e-4 rad. Times are CPU times, the
best of three runs.
"""

import math
import time
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from shapely import Point, Polygon
from structuralcodes.geometry import CompoundGeometry, PointGeometry, SurfaceGeometry
from structuralcodes.materials.basic import GenericMaterial
from structuralcodes.materials.constitutive_laws import ElasticPlastic, ParabolaRectangle
from structuralcodes.sections import BeamSection

from ec8post.sections import Circle, ConcreteLaw, Rectangle, Section, SectionSet, Tee

GOAL = 1000
SECTIONS = 50


class Row(NamedTuple):
    work: str
    ec8post_us: float
    structuralcodes_us: float
    integrator: str
    ratio: float
    difference: float  # The largest relative difference of M_Rd, which shows that both solved the same problem.


def peer_of(section: Section, integrator: str = "marin", circle_sides: int = 20, concrete_law: Any = None) -> Any:
    """structuralcodes' calculator for the same section. A circle becomes a regular polygon of the same area."""
    outline, law = section.outline, section.concrete
    if isinstance(outline, Circle):
        step = 2 * math.pi / circle_sides
        radius = outline.D / 2 * math.sqrt(step / math.sin(step))
        corners = [(radius * math.cos(i * step), radius * math.sin(i * step)) for i in range(circle_sides)]
    else:
        top, bottom = outline.z_top, outline.z_top - outline.h
        if isinstance(outline, Tee):
            web, flange, soffit = outline.b_w / 2, outline.b_f / 2, top - outline.h_f
            right = [(web, bottom), (web, soffit), (flange, soffit), (flange, top)]
        else:
            right = [(outline.b / 2, bottom), (outline.b / 2, top)]
        corners = right + [(-y, z) for y, z in right[::-1]]
    concrete = GenericMaterial(2400, concrete_law or ParabolaRectangle(law.f_cd, law.eps_c2, law.eps_cu2, law.n))
    steel = GenericMaterial(7850, ElasticPlastic(section.E_s, section.f_yd, eps_su=1000.0))
    bars = [PointGeometry(Point(y, z), math.sqrt(4 * area / math.pi), steel) for y, z, area in section.bars]
    geometry = CompoundGeometry([SurfaceGeometry(Polygon(corners), concrete, concrete=True), *bars])
    return BeamSection(geometry, integrator=integrator).section_calculator


def peer_moment(peer: Any, N: float, na_angle: float) -> complex:
    """structuralcodes' ultimate moment for a neutral axis, as M_Rd exp(i angle) in ec8post's conventions."""
    result = peer.calculate_bending_strength(theta=na_angle - math.pi / 2, n=-N)
    return complex(result.m_z, -result.m_y)


def peer_M_Rd(peer: Any, N: float, angle: float, na_guess: float, tolerance: float = 1e-4) -> float:
    """Turn the neutral axis by the secant method until the moment lies along `angle`."""
    na_angle, previous = na_guess, None
    for _ in range(50):
        moment = peer_moment(peer, N, na_angle)
        miss = float(np.angle(moment * np.exp(-1j * angle)))
        if abs(miss) < tolerance:
            return abs(moment)
        step = miss if previous is None else miss * (na_angle - previous[0]) / (miss - previous[1])
        previous = na_angle, miss
        na_angle -= max(-0.4, min(0.4, step))
    raise ArithmeticError(f"structuralcodes found no neutral axis for N = {N}, angle = {angle}")


def _column(rng: np.random.Generator, circular: bool) -> Section:
    """A column of 8 to 16 bars, symmetric about both axes."""
    b, h = (50.0 * rng.integers(7, 15, size=2)).tolist()
    area, f_ck = math.pi * float(rng.choice([16, 20, 25])) ** 2 / 4, float(rng.choice([25, 30, 35, 40]))
    per_side = int(rng.integers(3, 6))
    if circular:
        ring = (h / 2 - 50) * np.exp(2j * np.pi * np.linspace(0, 1, 4 * (per_side - 1), endpoint=False))
        places = [(bar.real, bar.imag) for bar in ring.tolist()]
    else:
        shares = np.linspace(-1, 1, per_side).tolist()
        places = [(y * (b / 2 - 50), z * (h / 2 - 50)) for y in shares for z in shares if 1 in (abs(y), abs(z))]
    bars = tuple((y, z, area) for y, z in places)
    return Section(Circle(h) if circular else Rectangle(b, h), bars, ConcreteLaw.of(f_ck, f_ck / 1.5), 500 / 1.15)


def _elastic_axis(section: Section, angle: float) -> float:
    if isinstance(section.outline, Rectangle):
        return math.atan2(math.sin(angle) / section.outline.h**2, math.cos(angle) / section.outline.b**2)
    return angle


def _timed(work: Callable[[], Any]) -> tuple[float, Any]:
    times = []
    for _ in range(3):
        start = time.process_time()
        answer = work()
        times.append(time.process_time() - start)
    return min(times), answer


def _compare(circular: bool, biaxial: bool, rows: int, peer_rows: int) -> Row:
    rng = np.random.default_rng(8)
    sections = [_column(rng, circular) for _ in range(SECTIONS)]
    index = rng.integers(SECTIONS, size=rows)
    N = rng.uniform(0, 0.65, rows) * np.array([s.outline.area * s.concrete.f_cd for s in sections])[index]
    angle = rng.uniform(0, 2 * np.pi, rows) if biaxial else rng.integers(4, size=rows) * np.pi / 2
    our_seconds, ours = _timed(lambda: SectionSet(sections).M_Rd(index, N, angle))

    def one_by_one(peers: list[Any]) -> list[float]:
        if not biaxial:
            return [abs(peer_moment(peer, N[i], angle[i])) for i, peer in enumerate(peers)]
        guesses = [_elastic_axis(sections[index[i]], angle[i]) for i in range(len(peers))]
        return [peer_M_Rd(peer, N[i], angle[i], guesses[i]) for i, peer in enumerate(peers)]

    trials = {}
    for integrator in ("marin", "fiber"):
        peers = [peer_of(sections[i], integrator) for i in index[:peer_rows]]
        trials[integrator] = _timed(partial(one_by_one, peers))
    faster = min(trials, key=lambda integrator: trials[integrator][0])
    their_seconds, theirs = trials[faster]
    our_us, their_us = 1e6 * our_seconds / rows, 1e6 * their_seconds / peer_rows
    work = f"{'circle' if circular else 'rectangle'}, {'biaxial' if biaxial else 'uniaxial'}"
    return Row(work, our_us, their_us, faster, their_us / our_us, float(np.abs(theirs / ours[:peer_rows] - 1).max()))


def measure(rows: int = 100_000, peer_rows: int = 10) -> list[Row]:
    """One row for each shape and kind of bending."""
    return [_compare(circular, biaxial, rows, peer_rows) for circular in (False, True) for biaxial in (False, True)]


if __name__ == "__main__":
    print(f"| per solve | ec8post, µs | structuralcodes, µs | ratio (goal {GOAL:,}) | largest difference |")
    print("|---|---|---|---|---|")
    for row in measure():
        theirs = f"{row.structuralcodes_us:,.0f} ({row.integrator})"
        print(f"| {row.work} | {row.ec8post_us:.2f} | {theirs} | {row.ratio:,.0f} | {row.difference:.2%} |")

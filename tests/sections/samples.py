"""Sections that the solver's tests share."""

import math

import numpy as np

from ec8post.sections import Circle, ConcreteLaw, Rectangle, Section, Tee

F_YD = 500 / 1.15


def concrete(f_ck):
    return ConcreteLaw.of(f_ck, f_ck / 1.5)


def bar_area(diameter):
    return math.pi * diameter**2 / 4


def column(b, h, bars_b=3, bars_h=3, diameter=20, f_ck=30):
    ys, zs = np.linspace(50 - b / 2, b / 2 - 50, bars_b).tolist(), np.linspace(50 - h / 2, h / 2 - 50, bars_h).tolist()
    bars = [(y, z, bar_area(diameter)) for y in ys for z in zs if y in (ys[0], ys[-1]) or z in (zs[0], zs[-1])]
    return Section(Rectangle(b, h), tuple(bars), concrete(f_ck), F_YD)


def round_column(D, count=8, diameter=20, f_ck=30):
    radius, angles = D / 2 - 50, [2 * math.pi * i / count for i in range(count)]
    bars = tuple((radius * math.cos(a), radius * math.sin(a), bar_area(diameter)) for a in angles)
    return Section(Circle(D), bars, concrete(f_ck), F_YD)


def beam(outline, A_top, A_bottom, f_ck=30):
    bars = ((0.0, outline.z_top - 50, A_top), (0.0, outline.z_top - outline.h + 50, A_bottom))
    return Section(outline, tuple(bar for bar in bars if bar[2]), concrete(f_ck), F_YD)


def random_section(rng, kind):
    """A column, round column, beam or tee as one might design it, or any of those outlines with scattered bars."""
    f_ck = int(rng.choice([12, 20, 25, 30, 40, 50, 55, 70, 90]))
    b, h, diameter = rng.uniform(250, 700), rng.uniform(300, 900), int(rng.choice([12, 16, 20, 25, 32]))
    tee = Tee(b + rng.uniform(100, 1200), rng.uniform(80, 200), b, h)
    if kind == "column":
        return column(b, h, rng.integers(2, 5), rng.integers(2, 7), diameter, f_ck)
    if kind == "round":
        return round_column(h, int(rng.integers(4, 15)), diameter, f_ck)
    if kind in ("beam", "tee"):
        return beam(Rectangle(b, h) if kind == "beam" else tee, *rng.uniform(0.001, 0.02, 2) * b * h, f_ck)
    outline = (Rectangle(b, h), tee, Circle(h))[rng.integers(3)]
    bars, count = [], rng.integers(1, 9)
    while len(bars) < count:
        y, z = rng.uniform(-h, h, 2).tolist()
        if all(outline.contains(y + dy, z + dz) for dy in (-25, 25) for dz in (-25, 25)):
            bars.append((y, z, bar_area(rng.uniform(12, 40))))
    return Section(outline, tuple(bars), concrete(f_ck), rng.uniform(400, 600) / 1.15)


KINDS = ("column", "round", "beam", "tee", "scattered")

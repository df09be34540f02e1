"""What the worked calculations share: the builder's materials and sections, and M_Rd by summing fibres.

No number here comes from ec8post. Lengths are in mm, N in kN and moments in kNm, as in the results.
"""

import math
from functools import cache

import numpy as np
import pytest

from tests.builder import building

F_CD, F_YD = 30 / 1.5, 500 / 1.15
EPS_YD = F_YD / 200_000
F_CTM = 0.3 * 30 ** (2 / 3)
F_CTD = 0.7 * F_CTM / 1.5
NU = 0.6 * (1 - 30 / 250)
MU_PHI = 2 * 3.9 - 1
D_BEAM = 500 - 30 - 8 - 16 / 2
SQUASH = 500 * 500 * F_CD / 1e3
"""The N at which the builder's column has nu_d = 1."""


def area(diameter, count=1):
    return count * math.pi * diameter**2 / 4


def close(value, rel=1e-6):
    return pytest.approx(value, rel=rel, abs=1e-9)


def near(value):
    """As closely as the fibres give M_Rd."""
    return close(value, rel=1e-3)


def sides(row):
    return row.demand, row.capacity


def pressed(frame, **axial):
    """Gives columns a gravity N, or (gravity N, seismic N along x), and next to no bending and drift.

    A column is named without its dot: `CA1_2`.
    """
    for name, value in axial.items():
        gravity, seismic = value if isinstance(value, tuple) else (value, 0.0)
        member = name.replace("_", ".")
        frame.forces(member, "G", N=gravity).forces(member, "EX", N=seismic, My=(-15, 15))
        if "EY" in frame.nodal:
            frame.forces(member, "EY", Mz=(-15, 15))
    for case in frame.nodal.keys() - {"G"}:
        frame.sway(case, lambda z: (1e-6 * z, 1e-6 * z))
    return frame


def truss(A_sw, s, b_w, d, cot=None):
    """V_Rd,s and V_Rd,max at the best angle, or at the one given."""
    cot = cot or min(max(math.sqrt(max(NU * F_CD / (A_sw / (s * b_w) * F_YD) - 1, 0)), 1), 2.5)
    return A_sw / s * 0.9 * d * F_YD * cot / 1e3, b_w * 0.9 * d * NU * F_CD / (cot + 1 / cot) / 1e3


@cache
def beam_M_Rd(top=(3, 16), bottom=(3, 16), b_eff=300, h_f=0, slab_steel=0.0):
    """(hogging, sagging) of the builder's 300 x 500 beam, with (count, diameter) bars on each face."""
    z = np.arange(0.125, 500, 0.25)
    fibres = (0 * z, z, 0.25 * np.where(z > 500 - h_f, b_eff, 300))
    bars = [(0, 462 - top[1] / 2, area(top[1], top[0])), (0, 38 + bottom[1] / 2, area(bottom[1], bottom[0]))]
    bars.append((0, 500 - h_f / 2, slab_steel))
    return tuple(abs(_ultimate(fibres, bars, 0, turn, 0.25)[0]) for turn in (math.pi, 0))


@cache
def column_M_Rd(N, b=500, h=500, bar=20, per_side=4, degrees=0):
    """Along a moment that compresses the side `degrees` from the depth h. The hoops are d10 under a cover of 30."""
    cells = (100, 100) if degrees else (1, 2000)
    y, z = np.meshgrid(*((np.arange(n) + 0.5) * side / n - side / 2 for n, side in zip(cells, (b, h), strict=True)))
    fibres = (y.ravel(), z.ravel(), np.full(y.size, b * h / y.size))
    ys, zs = (np.linspace(-1, 1, per_side) * (side / 2 - 40 - bar / 2) for side in (b, h))
    bars = [(y, z, area(bar)) for y in ys for z in zs if y in ys[[0, -1]] or z in zs[[0, -1]]]

    def moments(turn):
        return _ultimate(fibres, bars, N, turn, h / cells[1] * math.cos(turn) + b / cells[0] * math.sin(turn))

    def skew(turn):
        M_y, M_z = moments(turn)
        return math.atan2(M_z, M_y) - math.radians(degrees)

    return math.hypot(*moments(_root(skew, 0, math.pi / 2, steps=14) if degrees else 0))


@cache
def round_M_Rd(N, D=550, bars=12, bar=20, turn=0.0):
    """With the first bar `turn` of a pitch from the most compressed fibre."""
    z = (np.arange(2000) + 0.5) * D / 2000 - D / 2
    fibres = (0 * z, z, 2 * np.sqrt(D**2 / 4 - z**2) * D / 2000)
    cage = [(0, (D / 2 - 40 - bar / 2) * math.cos(2 * math.pi * (k + turn) / bars), area(bar)) for k in range(bars)]
    return _ultimate(fibres, cage, N, 0, D / 2000)[0]


def _ultimate(*section):
    return ultimate_plane(*section)[:2]


def ultimate_plane(fibres, bars, N, turn, fibre_depth):
    """(My, Mz, x) of the ultimate strain plane that balances N and rises in the direction `turn` from +z."""
    y, z, A_c = fibres
    y_s, z_s, A_s = np.array(bars, dtype=float).T
    height, height_s = y * math.sin(turn) + z * math.cos(turn), y_s * math.sin(turn) + z_s * math.cos(turn)
    top, depth = height.max() + fibre_depth / 2, np.ptp(height) + fibre_depth

    def forces(log_x):
        x = math.exp(log_x)
        curvature = 0.0035 / x if x <= depth else 0.002 / (x - 3 / 7 * depth)
        concrete = F_CD * (1 - (1 - np.clip(curvature * (x - top + height) / 0.002, 0, 1)) ** 2) * A_c
        return concrete, np.clip(200_000 * curvature * (x - top + height_s), -F_YD, F_YD) * A_s

    log_x = _root(lambda log_x: sum(part.sum() for part in forces(log_x)) - N * 1e3, 0, 12, steps=24)
    concrete, steel = forces(log_x)
    return (concrete @ z + steel @ z_s) / 1e6, (concrete @ y + steel @ y_s) / 1e6, math.exp(log_x)


def _root(rising, low, high, steps):
    for _ in range(steps):
        middle = (low + high) / 2
        low, high = (middle, high) if rising(middle) < 0 else (low, middle)
    return (low + high) / 2


def coupling(**cells):
    """A DCH beam of 1.5 m clear, with 4d20 on both faces."""
    return building(x=(0, 2), ductility="DCH").beam(top="4d20", bottom="4d20", **cells).column(bar=28)


SWAY = 1.2 * 2 * beam_M_Rd((4, 20), (4, 20))[0] / 1.5
V_MAX = SWAY + 15
"""Its capacity-design shear, without and with that of gravity."""

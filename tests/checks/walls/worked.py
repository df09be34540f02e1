"""What the worked calculations of walls share. No number here comes from ec8post."""

from functools import cache
from itertools import pairwise

import numpy as np

from tests.builder import building
from tests.checks.worked import area, ultimate_plane

Z = 0.8 * 3000
RHO_WEB = 2 * area(12) / (300 * 200)
A_WEB = RHO_WEB * 300 * (3000 - 2 * 600)
A_ELEMENT = area(16, 12)


def cantilever(ductility, moments, N=1000.0):
    """The builder's wall alone, with storeys of 3 m. `moments` are those of the earthquake at each floor.

    Gravity gives a positive N. A negative one is the least under the earthquake.
    """
    frame = building(x=(0,), z=[3 * k for k in range(len(moments))], ductility=ductility).wall()
    frame.design(q0=1.5 if ductility == "DCL" else 3.0).sway("EX", lambda z: (1e-6 * z, 0))
    for storey, (foot, head) in enumerate(pairwise(moments), start=1):
        name = f"CA1.{storey}"
        frame.assign(name, section="W").forces(name, "G", N=N if N > 0 else 500).forces(
            name, "EX", N=0 if N > 0 else 500 - N, My=(-foot, -head)
        )
    return frame


@cache
def wall_state(N):
    """(M_Rd, x) of the builder's wall in its plane. Each element has rows of 3, 2, 2, 2 and 3 bars."""
    z = np.arange(-1499.5, 1500)
    places = np.linspace(900 + 48, 1500 - 48, 5)
    bars = [(0, side * at, area(16, n)) for side in (-1, 1) for at, n in zip(places, (3, 2, 2, 2, 3), strict=True)]
    bars += [(0, at, A_WEB / 180) for at in np.arange(-895, 900, 10)]
    M_y, _, x = ultimate_plane((0 * z, z, np.full(len(z), 300.0)), bars, N, 0, 1)
    return M_y, x


def wall_M_Rd(N):
    return wall_state(N)[0]

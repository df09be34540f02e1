"""The seismic action of EN 1998-1. Periods are in s; accelerations are in whatever unit a_g is."""

from typing import NamedTuple

import numpy as np

from ec8post.util.arrays import Floats


class Ground(NamedTuple):
    """The soil factor and the corner periods of a spectrum."""

    S: float
    TB: float
    TC: float
    TD: float


GROUND = {
    (1, "A"): Ground(1.0, 0.15, 0.4, 2.0),
    (1, "B"): Ground(1.2, 0.15, 0.5, 2.0),
    (1, "C"): Ground(1.15, 0.20, 0.6, 2.0),
    (1, "D"): Ground(1.35, 0.20, 0.8, 2.0),
    (1, "E"): Ground(1.4, 0.15, 0.5, 2.0),
    (2, "A"): Ground(1.0, 0.05, 0.25, 1.2),
    (2, "B"): Ground(1.35, 0.05, 0.25, 1.2),
    (2, "C"): Ground(1.5, 0.10, 0.25, 1.2),
    (2, "D"): Ground(1.8, 0.10, 0.30, 1.2),
    (2, "E"): Ground(1.6, 0.05, 0.25, 1.2),
}
"""Recommended values by spectrum type and ground type. Tables 3.2 and 3.3."""

IMPORTANCE = {"I": 0.8, "II": 1.0, "III": 1.2, "IV": 1.4}
"""Recommended importance factors. 4.2.5(5)."""


def design_spectrum(T: Floats | float, a_g: float, ground: Ground, q: float, beta: float = 0.2) -> Floats:
    """S_d(T), with its lower bound beta a_g beyond TC. 3.2.2.5(4), eq. 3.13 to 3.16."""
    S, TB, TC, TD = ground
    rising = a_g * S * (2 / 3 + T / TB * (2.5 / q - 2 / 3))
    plateau = a_g * S * 2.5 / q
    falling = plateau * TC / np.maximum(T, TC) * TD / np.maximum(T, TD)
    return np.where(T < TB, rising, np.where(T <= TC, plateau, np.maximum(falling, beta * a_g)))


def mass_correction(T1: float, TC: float, storeys: int) -> float:
    """The factor lambda on the base shear of the lateral force method. 4.3.3.2.2(1)."""
    return 0.85 if T1 <= 2 * TC and storeys > 2 else 1.0


def base_shear(S_d: float, mass: float, correction: float) -> float:
    """F_b of the lateral force method. 4.3.3.2.2(1), eq. 4.5."""
    return S_d * mass * correction


def lateral_forces(F_b: float, masses: Floats, shape: Floats) -> Floats:
    """F_b shared among masses by their heights, or by a mode shape. 4.3.3.2.3, eq. 4.10 and 4.11."""
    return F_b * masses * shape / float(masses @ shape)


def lateral_force_period_limit(TC: float) -> float:
    """The longest T1 for which the lateral force method may be used. 4.3.3.2.1(2), eq. 4.4."""
    return min(4 * TC, 2.0)


def cqc_correlation(periods: Floats, damping: Floats | float = 0.05) -> Floats:
    """The (n, n) correlation of modes in the complete quadratic combination (Der Kiureghian). 4.3.3.3.2(3).

    `damping` is a ratio of critical, for all modes or for each.
    """
    T = np.asarray(periods, dtype=float)
    xi = np.broadcast_to(np.asarray(damping, dtype=float), T.shape)
    xi_i, xi_j = xi[:, None], xi[None, :]
    r = T[:, None] / T[None, :]  # omega_j / omega_i
    above = 8 * np.sqrt(xi_i * xi_j) * (xi_i + r * xi_j) * r**1.5
    below = (1 - r**2) ** 2 + 4 * xi_i * xi_j * r * (1 + r**2) + 4 * (xi_i**2 + xi_j**2) * r**2
    # Undamped modes of one period give 0/0, and move as one.
    correlation: Floats = np.divide(above, below, out=np.ones_like(above), where=below > 0)
    return correlation


def cqc(effects: Floats, correlation: Floats) -> Floats:
    """The combined magnitude of signed effects whose first axis runs over the modes."""
    square: Floats = np.sum(effects * np.tensordot(correlation, effects, axes=1), axis=0)
    return np.sqrt(np.maximum(square, 0.0))


def estimated_period(H: float) -> float:
    """Fundamental period of a concrete frame that is H mm high. Eq. 4.6."""
    return float(0.075 * (H / 1000) ** 0.75)

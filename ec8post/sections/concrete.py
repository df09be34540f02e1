"""Integrals of the concrete's stress block over an outline, for many strain planes at once.

A point is placed by `d`, its depth below the most compressed fibre as a share of the outline's extent (0 to 1), and
by `v`, its distance in mm along the neutral axis. Strains are in units of eps_c2 and stresses in units of f_cd, so
with w = 1 - strain the stress is 1 - w^n in the *band* where 0 < w < 1, and 1 above it. Every integral is therefore
that of the whole compressed zone, less that of w^n over the band.

Polygons are integrated edge by edge (Green's theorem), in closed form for any n. A circle's compressed segment has a
closed form too, and its band takes Gauss quadrature over the polar angle, good to about 1e-8.

The last axis of every array runs over the rows of the batch.
"""

from typing import NamedTuple

import numpy as np

from ec8post.util.arrays import Floats

TINY = 1e-100  # Stands in for a zero divisor where the quotient is then multiplied by zero.


class Integrals(NamedTuple):
    """F is the integral of the stress and K that of the tangent modulus. A suffix lists the integrand's factors."""

    F: Floats
    F_d: Floats
    F_v: Floats
    K: Floats
    K_d: Floats
    K_v: Floats
    K_dd: Floats
    K_dv: Floats
    K_vv: Floats


class StressBlock(NamedTuple):
    """The stress block under the strain `top - fall * d`. `n` is None for the plain parabola, n = 2."""

    top: Floats
    fall: Floats
    n: Floats | None

    def band(self) -> tuple[Floats, Floats]:
        """The depths at which the band starts and ends."""
        return np.maximum((self.top - 1) / self.fall, 0.0), np.minimum(self.top / self.fall, 1.0)

    def means(self, d_mid: Floats, d_half: Floats) -> tuple[list[Floats], list[Floats]]:
        """Along d = d_mid + s d_half, s from -1 to 1: the means of w^n s^k (k < 3) and of n w^(n-1) s^k (k < 4)."""
        w_mid, w_half = (1 - self.top) + self.fall * d_mid, self.fall * d_half
        lower: list[Floats]
        if self.n is None:
            n: Floats | float = 2.0
            lower = [w_mid, w_half * (1 / 3), w_mid * (1 / 3), w_half * (1 / 5)]
        else:
            n = self.n
            lower = _power_means(w_mid, w_half, self.n)
        return [w_mid * lower[k] + w_half * lower[k + 1] for k in range(3)], [n * mean for mean in lower]


def _power_means(w_mid: Floats, w_half: Floats, n: Floats) -> list[Floats]:
    """The means of (w_mid + s w_half)^(n-1) s^k over s from -1 to 1, for k from 0 to 3.

    With r = w_half/w_mid and w_mid^(n-1) taken out, integration by parts gives

        k mean[k-1] + r (k + n) mean[k] = ((1 + r)^n - (-1)^k (1 - r)^n)/2.

    Run upwards this divides by r, and loses every digit on an edge nearly parallel to the neutral axis. Run downwards
    it multiplies by r, so for small r it soon forgets an arbitrary start.
    """
    w_mid = np.maximum(w_mid, TINY)
    r = np.clip(w_half / w_mid, -1.0, 1.0)
    plus, minus = (1 + r) ** n, (1 - r) ** n
    ends = ((plus - minus) / 2, (plus + minus) / 2)
    gentle = np.abs(r) < 0.1

    divisor = np.where(gentle, 1.0, r)
    means = [ends[0] / (divisor * n)]
    for k in (1, 2, 3):
        means.append((ends[k % 2] - k * means[-1]) / (divisor * (k + n)))

    # Where r is 0 the stretch has no length, and its means count for nothing.
    at = np.nonzero(gentle & (r != 0))
    if at[0].size:
        r_at, n_at, ends_at = r[at], n[at[-1]], (ends[0][at], ends[1][at])
        mean = np.zeros_like(r_at)
        for k in range(14, 0, -1):
            mean = (ends_at[k % 2] - r_at * (k + n_at) * mean) / k
            if k <= 4:
                means[k - 1][at] = mean
    scale = w_mid ** (n - 1)
    return [scale * mean for mean in means]


def dot(a: Floats, b: Floats) -> Floats:
    """The sum of a * b over the first axis."""
    total: Floats = np.einsum("ij,ij->j", a, b)
    return total


def strips(start: Floats, end: Floats, width: Floats, extent: Floats, block: StressBlock) -> Integrals:
    """Integrate over rectangles that are centred on v = 0 and reach from depth `start` to `end`."""
    band_start, band_end = block.band()
    weight = width * extent
    upper, lower = np.minimum(start, band_end), np.minimum(end, band_end)
    zone = weight * (lower - upper)
    zone_d = zone * (upper + lower) / 2

    upper, lower = np.maximum(upper, band_start), np.maximum(lower, band_start)
    d, d_half = (upper + lower) / 2, (lower - upper) / 2
    area = weight * (lower - upper)
    lost, tangent = block.means(d, d_half)
    tangent_d = d * tangent[0] + d_half * tangent[1]
    zero = np.zeros_like(extent)
    return Integrals(
        F=(zone - area * lost[0]).sum(axis=0),
        F_d=(zone_d - area * (d * lost[0] + d_half * lost[1])).sum(axis=0),
        F_v=zero,
        K=dot(area, tangent[0]),
        K_d=dot(area, tangent_d),
        K_v=zero,
        K_dd=dot(area, d * tangent_d + d_half * (d * tangent[1] + d_half * tangent[2])),
        K_dv=zero,
        K_vv=dot(area * width * width, tangent[0]) / 12,
    )


def polygon(corner_d: Floats, corner_v: Floats, extent: Floats, block: StressBlock) -> Integrals:
    """Integrate over a polygon whose corners run anticlockwise in (y, z), with the first repeated at the end."""
    band_start, band_end = block.band()
    d_from, v_from = corner_d[:-1], corner_v[:-1]
    slope = (corner_v[1:] - v_from) / (corner_d[1:] - d_from + TINY)

    def stretches(clipped: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """What the clipping leaves of each edge: the middle and half the change of d, then of v."""
        d_half = (clipped[1:] - clipped[:-1]) * 0.5
        v_half = slope * d_half
        return clipped[:-1] + d_half, d_half, v_from + slope * (clipped[:-1] - d_from) + v_half, v_half

    compressed = np.minimum(corner_d, band_end)
    d, d_half, v, v_half = stretches(compressed)
    area, area_half = d_half * v, d_half * v_half
    zone = area.sum(axis=0)
    zone_d = dot(area, d) + dot(area_half, d_half) / 3
    zone_v = dot(area, v) + dot(area_half, v_half) / 3

    d, d_half, v, v_half = stretches(np.maximum(compressed, band_start))
    area, area_half = d_half * v, d_half * v_half
    lost, tangent = block.means(d, d_half)
    # Green's theorem brings one factor v into every integrand.
    lost = [area * lost[k] + area_half * lost[k + 1] for k in range(2)]
    tangent = [area * tangent[k] + area_half * tangent[k + 1] for k in range(3)]
    tangent_d = [d * tangent[k] + d_half * tangent[k + 1] for k in range(2)]
    tangent_v = [v * tangent[k] + v_half * tangent[k + 1] for k in range(2)]
    twice = 2 * extent
    return Integrals(
        F=twice * (zone - lost[0].sum(axis=0)),
        F_d=twice * (zone_d - dot(d, lost[0]) - dot(d_half, lost[1])),
        F_v=extent * (zone_v - dot(v, lost[0]) - dot(v_half, lost[1])),
        K=twice * tangent[0].sum(axis=0),
        K_d=twice * tangent_d[0].sum(axis=0),
        K_v=extent * tangent_v[0].sum(axis=0),
        K_dd=twice * (dot(d, tangent_d[0]) + dot(d_half, tangent_d[1])),
        K_dv=extent * (dot(d, tangent_v[0]) + dot(d_half, tangent_v[1])),
        K_vv=twice / 3 * (dot(v, tangent_v[0]) + dot(v_half, tangent_v[1])),
    )


def _gauss_rule(count: int, grading: int) -> tuple[Floats, Floats]:
    """Points and weights on 0 to 1, as columns. A grading above 1 crowds them towards 0."""
    points, weights = np.polynomial.legendre.leggauss(count)
    points = (points[:, None] + 1) / 2
    return points**grading, weights[:, None] / 2 * grading * points ** (grading - 1)


_PARABOLA_RULE = _gauss_rule(9, grading=1)
_POWER_RULE = _gauss_rule(14, grading=2)  # w^n is not smooth where the band starts.


def circle(D: Floats, block: StressBlock) -> Integrals:
    """Integrate over a circle. With d = sin^2 a, an element of area is 4 D^2 d (1 - d) da."""
    band_start, band_end = block.band()
    a_start, a_end = np.arcsin(np.sqrt(band_start)), np.arcsin(np.sqrt(band_end))
    half_chord = np.sqrt(band_end * (1 - band_end))
    zone = a_end / 2 - half_chord * (0.5 - band_end)
    zone_d = zone / 2 - 2 / 3 * half_chord * half_chord * half_chord

    points, weights = _PARABOLA_RULE if block.n is None else _POWER_RULE
    d = np.sin(a_start + (a_end - a_start) * points) ** 2
    w = (1 - block.top) + block.fall * d
    n: Floats | float = 2.0 if block.n is None else block.n
    tangent = weights * d * (1 - d) * (w if block.n is None else np.maximum(w, 0.0) ** (n - 1))
    tangent_d = tangent * d
    square = D * D
    scale = 4 * square * (a_end - a_start)
    F, F_d = square * zone - scale * dot(tangent, w), square * zone_d - scale * dot(tangent_d, w)
    scale = scale * n
    zero = np.zeros_like(D)
    return Integrals(
        F=F,
        F_d=F_d,
        F_v=zero,
        K=scale * tangent.sum(axis=0),
        K_d=scale * tangent_d.sum(axis=0),
        K_v=zero,
        K_dd=scale * dot(tangent_d, d),
        K_dv=zero,
        K_vv=square * (F / 2 - F_d) / block.fall,  # Turning the plane only turns the moment with it.
    )

"""Bending resistance, from the resultants that the section solver finds. EC2 6.1."""

import numpy as np

from ec8post.clauses.formula import Values, formula, greatest, least


@formula("M_Rd", when="not biaxial=uniaxial")
def bending_resistance(M_c: Values, M_s: Values) -> Values:
    """Moments of the concrete and the bars about the centroid, at the ultimate strains that balance N. EC2 6.1."""
    return M_c + M_s


@formula("M_Rd", when="biaxial=uniaxial")
def reduced_bending_resistance(M_c: Values, M_s: Values) -> Values:
    """Uniaxial resistance, reduced by 30 % in place of a biaxial check. 5.4.3.2.1(2)."""
    return 0.7 * (M_c + M_s)


@formula("M_Ed", when="not biaxial=uniaxial")
def resultant_moment(M_y: Values, M_z: Values) -> Values:
    """Resultant moment; the resistance is taken along its direction."""
    return np.sqrt(M_y**2 + M_z**2)


@formula("b_eff", when="slab")
def effective_width(b_w: Values, b_c: Values, n_sides: Values, n_strips: Values, h_f: Values) -> Values:
    """Effective flange width. 5.4.3.1.1(3)."""
    return greatest(b_w, b_c + n_sides * n_strips * 2 * h_f)


@formula("b_eff", when="not slab")
def web_width(b_w: Values) -> Values:
    """There is no flange."""
    return b_w


@formula("A_s_slab")
def slab_steel(a_s_slab: Values, b_eff: Values, b_w: Values) -> Values:
    """Slab steel within the effective width, at the slab's mid-depth."""
    return a_s_slab * (b_eff - b_w)


def stress_block(eps_c2: Values, eps_cu2: Values, n: Values) -> tuple[Values, Values]:
    """Mean stress over f_cd, and depth of the resultant over x, of the parabola-rectangle. EC2 3.1.7(1)."""
    k = least(eps_c2 / eps_cu2, 1)
    mean = 1 - k / (n + 1)
    return mean, 1 - (0.5 - k**2 / ((n + 1) * (n + 2))) / mean

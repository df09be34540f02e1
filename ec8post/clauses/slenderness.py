"""Imperfections and second-order moments of single members, by nominal curvature. EC2 5.2, 5.8.3, 5.8.8, 6.1(4)."""

import numpy as np

from ec8post.clauses.formula import Values, constant, formula, greatest, least


@formula("e_i")
def imperfection(l_0: Values) -> Values:
    """Eccentricity from imperfections. EC2 5.2(9)."""
    return l_0 / 400


@formula("e_0")
def least_eccentricity(h_c: Values) -> Values:
    """Least eccentricity. EC2 6.1(4)."""
    return greatest(h_c / 30, 20)


@formula("M_0e")
def equivalent_moment(M_02: Values, M_01: Values) -> Values:
    """Equivalent first-order moment. EC2 eq. 5.32."""
    return greatest(0.6 * M_02 + 0.4 * M_01, 0.4 * M_02)


@formula("omega_s")
def steel_ratio(A_s: Values, f_yd: Values, A_c: Values, f_cd: Values) -> Values:
    """Mechanical ratio of the bars."""
    return A_s * f_yd / (A_c * f_cd)


@formula("lambda_l")
def slenderness(l_0: Values, i_c: Values) -> Values:
    """Slenderness. EC2 eq. 5.14."""
    return l_0 / i_c


@formula("C_m")
def moment_shape(M_02: Values, N_Ed: Values, e_i: Values, M_01: Values) -> Values:
    """Factor for the shape of the moment. EC2 5.8.3.1(1)."""
    return np.where(N_Ed * e_i > M_02, 0.7, 1.7 - M_01 / greatest(M_02, 1))


@formula("lambda_max", when="compressed")
def slenderness_limit(omega_s: Values, C_m: Values, phi_ef: Values, nu_d: Values) -> Values:
    """Below this, second-order effects may be left out. EC2 eq. 5.13N."""
    return 20 * C_m / (1 + 0.2 * phi_ef) * np.sqrt((1 + 2 * omega_s) / nu_d)


@formula("K_r")
def axial_correction(omega_s: Values, nu_d: Values) -> Values:
    """Correction for the axial force. EC2 eq. 5.36."""
    return greatest(0, least(1, (1 + omega_s - nu_d) / (0.6 + omega_s)))


@formula("K_phi")
def creep_correction(f_ck: Values, lambda_l: Values, phi_ef: Values) -> Values:
    """Correction for creep. EC2 eq. 5.37."""
    return greatest(1, 1 + (0.35 + f_ck / 200 - lambda_l / 150) * phi_ef)


@formula("d")
def effective_depth(h_c: Values, i_s: Values) -> Values:
    """Effective depth, with the radius of gyration of the bars. EC2 eq. 5.35."""
    return h_c / 2 + i_s


@formula("M_2", when="compressed")
def second_order_moment(
    lambda_l: Values,
    lambda_max: Values,
    N_Ed: Values,
    K_r: Values,
    K_phi: Values,
    epsilon_yd: Values,
    d: Values,
    l_0: Values,
) -> Values:
    """Nominal second-order moment, if the member is slender. EC2 eq. 5.33, 5.34."""
    return np.where(lambda_l > lambda_max, N_Ed * K_r * K_phi * epsilon_yd / (0.45 * d) * l_0**2 / 10, 0)


@formula("M_pl")
def plain_moment(M_02: Values, M_0e: Values, M_2: Values) -> Values:
    """Moment without the imperfection."""
    return greatest(M_02, M_0e + M_2)


@formula("M_imp")
def imperfect_moment(M_pl: Values, N_Ed: Values, e_i: Values, e_0: Values) -> Values:
    """Moment with the imperfection, and no less than at the least eccentricity."""
    return greatest(M_pl, M_pl + N_Ed * e_i, N_Ed * e_0)


MOMENTS = (
    imperfection,
    least_eccentricity,
    equivalent_moment,
    steel_ratio,
    slenderness,
    moment_shape,
    slenderness_limit,
    axial_correction,
    creep_correction,
    effective_depth,
    second_order_moment,
    constant("M_2", 0, "None without compression.", when="not compressed"),
    plain_moment,
    imperfect_moment,
)

"""Design actions of walls: the critical height, the magnified shear and the shifted moment. 5.4.2.4, 5.5.2.4."""

import numpy as np

from ec8post.clauses.formula import Values, constant, formula, greatest, least


@formula("h_cr")
def critical_height(l_w_0: Values, h_w: Values, n_cr: Values, h_s_0: Values) -> Values:
    """Height of the critical region, with the sizes of the base. Eq. 5.19."""
    return least(greatest(l_w_0, h_w / 6), 2 * l_w_0, n_cr * h_s_0)


@formula("r_M")
def overstrength(M_Rd_max: Values, M_0: Values) -> Values:
    """Overstrength of the base in bending. Eq. 5.25."""
    return 1.2 * M_Rd_max / M_0


@formula("S_r")
def spectral_ratio(T_1: Values, T_D: Values, T_C: Values) -> Values:
    """The elastic spectrum at T_C over that at T_1."""
    return np.where(T_1 <= T_D, greatest(1, T_1 / T_C), T_1**2 / (T_C * T_D))


@formula("epsilon_V", when="DCH, slender")
def slender_magnification(q: Values, r_M: Values, S_r: Values) -> Values:
    """Magnification for overstrength and higher modes. Eq. 5.25."""
    return greatest(1.5, least(q, np.sqrt(r_M**2 + 0.1 * (q * S_r) ** 2)))


@formula("epsilon_V", when="DCH, not slender")
def squat_magnification(q: Values, r_M: Values) -> Values:
    """Magnification for overstrength. Eq. 5.26."""
    return greatest(1, least(q, r_M))


@formula("V_Ed", when="not dual envelope, not basement")
def magnified_shear(epsilon_V: Values, V_an: Values) -> Values:
    """Design shear."""
    return epsilon_V * V_an


@formula("V_env")
def envelope_shear(epsilon_V: Values, V_third: Values, k_y: Values, V_base: Values) -> Values:
    """The straight line from a third of the height to the top, at the worse end of the member. 5.4.2.4(8)."""
    return epsilon_V * (V_third + k_y * (V_base / 2 - V_third))


@formula("V_Ed", when="dual envelope, not basement")
def dual_shear(epsilon_V: Values, V_an: Values, V_env: Values) -> Values:
    """Design shear of a wall in a dual system. 5.4.2.4(8)."""
    return greatest(epsilon_V * V_an, V_env)


@formula("V_Ed", when="basement")
def basement_shear(epsilon_V: Values, V_an: Values, gamma_Rd: Values, M_Rd_max: Values, h_b: Values) -> Values:
    """Design shear below a base that yields. 5.8.1(5)."""
    return greatest(epsilon_V * V_an, gamma_Rd * M_Rd_max / h_b)


@formula("z")
def lever_arm(l_wall: Values) -> Values:
    """Lever arm of a wall."""
    return 0.8 * l_wall


@formula("cot_theta", when="not DCH")
def strut_at_base(
    V_Ed: Values, rho_h: Values, b_w: Values, z: Values, f_yd: Values, cot_theta_min: Values, cot_theta_max: Values
) -> Values:
    """The steepest strut at which the web steel of the base carries its shear."""
    return least(greatest(V_Ed / (rho_h * b_w * z * f_yd), cot_theta_min, 1), cot_theta_max)


@formula("a_l")
def tension_shift(k_al: Values, z: Values, cot_theta: Values) -> Values:
    """The moment envelope moves up by this. 5.4.2.4(5)."""
    return k_al * z * cot_theta


@formula("q_0_w")
def reduced_behaviour_factor(q_0: Values, M_0: Values, M_Rd_min: Values) -> Values:
    """q_0, less what the base does not use of its resistance. 5.4.3.4.2(2)."""
    return greatest(1, q_0 * least(1, M_0 / M_Rd_min))


@formula("mu_phi")
def curvature_ductility(k_phi: Values, T_1: Values, T_C: Values, q_0_w: Values) -> Values:
    """Curvature ductility factor. 5.2.3.4(3, 4)."""
    return k_phi * np.where(T_1 >= T_C, 2 * q_0_w - 1, 1 + 2 * (q_0_w - 1) * T_C / T_1)


STRUT_IN_DCH = constant("cot_theta", 1, "Struts at 45°. 5.5.3.4.2(1).", when="DCH")
DESIGN_SHEAR = (
    constant("epsilon_V", 1, "The shear of the analysis.", when="DCL"),
    constant("epsilon_V", 1.5, "Magnification. 5.4.2.4(7).", when="DCM"),
    overstrength,
    spectral_ratio,
    slender_magnification,
    squat_magnification,
    magnified_shear,
    envelope_shear,
    dual_shear,
    constant("gamma_Rd", 1.2, "Overstrength factor. 5.8.1(5).", when="DCH"),
    constant("gamma_Rd", 1.1, "Overstrength factor. 5.8.1(5).", when="not DCH"),
    basement_shear,
)

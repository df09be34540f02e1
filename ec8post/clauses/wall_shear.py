"""Shear resistance of walls. EC2 6.2, 5.5.3.4.2 to 5.5.3.4.4."""

import numpy as np

from ec8post.clauses.formula import Values, constant, formula, greatest, least


@formula("cot_theta_opt")
def balanced_strut(nu_1: Values, f_cd: Values, rho_h: Values, f_yd: Values) -> Values:
    """Strut angle at which the web steel and the struts are equally strong."""
    return np.sqrt(greatest(nu_1 * f_cd / (rho_h * f_yd) - 1, 0))


@formula("cot_theta", when="not DCH")
def strut_angle(cot_theta_opt: Values, cot_theta_min: Values, cot_theta_max: Values) -> Values:
    """Strut angle, for the web steel and the struts alike. EC2 6.2.3(2)."""
    return least(greatest(cot_theta_opt, cot_theta_min, 1), cot_theta_max)


@formula("V_Rd_max")
def strut_resistance(k_cyc: Values, b_w: Values, z: Values, nu_1: Values, f_cd: Values, cot_theta: Values) -> Values:
    """Shear at which the struts crush. EC2 eq. 6.9."""
    return k_cyc * b_w * z * nu_1 * f_cd / (cot_theta + 1 / cot_theta)


@formula("V_Rd_s", when="not low shear span")
def web_resistance(rho_h: Values, b_w: Values, z: Values, f_yd: Values, cot_theta: Values) -> Values:
    """Shear that the horizontal web bars carry. EC2 eq. 6.8."""
    return rho_h * b_w * z * f_yd * cot_theta


@formula("alpha_V")
def shear_span_ratio(M_Ed: Values, V_Ed: Values, l_wall: Values) -> Values:
    """Shear span ratio at the foot of the member. 5.5.3.4.3(1)."""
    return M_Ed / (V_Ed * l_wall)


@formula("d")
def effective_depth(l_wall: Values, l_c: Values) -> Values:
    """To the middle of the boundary element in tension."""
    return l_wall - l_c / 2


@formula("k_d")
def size_factor(d: Values) -> Values:
    """Size factor. EC2 6.2.2(1)."""
    return least(2, 1 + np.sqrt(200 / d))


@formula("v_Rd_c")
def concrete_stress(gamma_c: Values, k_d: Values, A_s: Values, b_w: Values, d: Values, f_ck: Values) -> Values:
    """Shear stress that the concrete carries without axial force. EC2 eq. 6.2, 6.3."""
    return greatest(
        0.18 / gamma_c * k_d * np.cbrt(100 * least(A_s / (b_w * d), 0.02) * f_ck), 0.035 * k_d**1.5 * np.sqrt(f_ck)
    )


@formula("V_Rd_c", when="not critical and in tension")
def concrete_resistance(v_Rd_c: Values, N_min: Values, A_c: Values, f_cd: Values, b_w: Values, d: Values) -> Values:
    """Shear that the concrete carries. EC2 eq. 6.2."""
    return greatest(0, (v_Rd_c + 0.15 * least(N_min / A_c, 0.2 * f_cd)) * b_w * d)


@formula("V_Rd_s", when="low shear span")
def low_span_resistance(
    V_Rd_c: Values, rho_h: Values, f_yd: Values, b_w: Values, alpha_V: Values, l_wall: Values
) -> Values:
    """Shear that the concrete and the horizontal web bars carry. Eq. 5.38."""
    return V_Rd_c + 0.75 * rho_h * f_yd * b_w * alpha_V * l_wall


@formula("F_h")
def horizontal_force(rho_h: Values, f_yd: Values, b_w: Values, z: Values) -> Values:
    """Yield force of the horizontal web bars. Eq. 5.39."""
    return rho_h * f_yd * b_w * z


@formula("F_v")
def vertical_force(rho_v: Values, f_yd: Values, b_w: Values, z: Values, N_min: Values) -> Values:
    """What the vertical web bars and the axial force hold against it. Eq. 5.39."""
    return rho_v * f_yd * b_w * z + N_min


@formula("V_dd")
def dowel_resistance(A_web: Values, f_cd: Values, f_yd: Values) -> Values:
    """Dowel action of the vertical web bars. Eq. 5.41."""
    return A_web * least(1.3 * np.sqrt(f_cd * f_yd), 0.25 * f_yd)


@formula("V_id")
def inclined_resistance(A_s_inc: Values, f_yd: Values, alpha_inc: Values) -> Values:
    """Shear that the inclined bars of both diagonals carry. Eq. 5.42."""
    return 2 * A_s_inc * f_yd * np.cos(np.radians(alpha_inc))


@formula("xi")
def relative_depth(x: Values, l_wall: Values) -> Values:
    """Depth of the compression zone under the least axial force, over the length."""
    return least(1, x / l_wall)


@formula("V_fd")
def friction_resistance(
    A_web: Values,
    f_yd: Values,
    N_min: Values,
    xi: Values,
    M_Ed: Values,
    z: Values,
    nu_1: Values,
    f_cd: Values,
    l_wall: Values,
    b_w: Values,
) -> Values:
    """Friction in the compression zone. Eq. 5.43."""
    return least(0.6 * ((A_web * f_yd + N_min) * xi + M_Ed / z), 0.5 * nu_1 * f_cd * xi * l_wall * b_w)


@formula("V_Rd_sl")
def sliding_resistance(V_dd: Values, V_id: Values, V_fd: Values) -> Values:
    """Resistance to sliding. Eq. 5.40."""
    return V_dd + V_id + V_fd


@formula("V_req", when="base")
def inclined_share_at_base(V_Ed: Values) -> Values:
    """Inclined bars carry half of the shear at the base. 5.5.3.4.4(3)."""
    return V_Ed / 2


@formula("V_req", when="not base")
def inclined_share_above(V_Ed: Values) -> Values:
    """Inclined bars carry a quarter of the shear above the base. 5.5.3.4.4(3)."""
    return V_Ed / 4


@formula("rho_min")
def steel_across_joint(f_ctd: Values, N_min: Values, A_c: Values, f_yd: Values) -> Values:
    """Vertical steel across a construction joint. Eq. 5.47."""
    return greatest(0.0025, (1.3 * f_ctd - N_min / A_c) / (f_yd * (1 + 1.5 * np.sqrt(f_ctd / f_yd))))


@formula("rho")
def vertical_ratio(A_s: Values, A_web: Values, A_c: Values) -> Values:
    """Ratio of all vertical bars."""
    return (2 * A_s + A_web) / A_c


@formula("V_req")
def coupling_shear(M_Ed: Values, l_cl: Values) -> Values:
    """Shear of a coupling beam in double curvature. 5.5.3.5(3)."""
    return 2 * M_Ed / l_cl


@formula("V_id")
def diagonal_resistance(A_s_inc: Values, f_yd: Values, alpha_inc: Values) -> Values:
    """Shear that the two diagonal cages carry. Eq. 5.49."""
    return 2 * A_s_inc * f_yd * np.sin(np.radians(alpha_inc))


@formula("V_lim")
def cracking_shear(f_ctd: Values, b_w: Values, d: Values) -> Values:
    """Up to this shear, a coupling beam does not crack both ways. Eq. 5.48."""
    return f_ctd * b_w * d


CYCLIC_FACTOR = (
    constant("k_cyc", 0.4, "In the critical region of a DCH wall. 5.5.3.4.2(1)b.", when="DCH, critical"),
    constant("k_cyc", 1, "Outside the critical region. 5.5.3.4.2(1)a.", when="DCH, not critical"),
    constant("k_cyc", 1, "As in EC2.", when="not DCH"),
)
LOW_SPAN = (
    shear_span_ratio,
    effective_depth,
    size_factor,
    concrete_stress,
    concrete_resistance,
    constant("V_Rd_c", 0, "None in a critical region under tension. 5.5.3.4.3(3)a.", when="critical and in tension"),
    low_span_resistance,
)

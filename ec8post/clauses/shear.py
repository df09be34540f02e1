"""Shear resistance (EC2 6.2.3) and capacity-design shear (5.4.2, 5.5.2)."""

import numpy as np

from ec8post.clauses.formula import Values, constant, formula, greatest, least


@formula("A_leg")
def leg_area(d_bw: Values) -> Values:
    """Area of one hoop leg."""
    return np.pi * d_bw**2 / 4


@formula("A_sw", when="not circular")
def hoop_area(n_w: Values, A_leg: Values) -> Values:
    """Area of the legs that lie in the plane of the shear."""
    return n_w * A_leg


@formula("A_sw", when="circular")
def circular_hoop_area(A_leg: Values) -> Values:
    """Effective area of a circular hoop: an assumption, as EC2 gives none."""
    return np.pi / 2 * A_leg


@formula("rho_w")
def hoop_ratio(A_sw: Values, s: Values, b_w: Values) -> Values:
    """Shear reinforcement ratio. EC2 9.2.2(5)."""
    return A_sw / (s * b_w)


@formula("z", when="not lever_arm=bars")
def lever_arm(d: Values) -> Values:
    """Lever arm. EC2 6.2.3(1)."""
    return 0.9 * d


@formula("z", when="lever_arm=bars")
def lever_arm_between_bars(d: Values, d_2: Values) -> Values:
    """Lever arm, between the tension and the compression bars."""
    return d - d_2


@formula("nu_1")
def strut_efficiency(k_nu: Values, f_ck: Values) -> Values:
    """Strength reduction of concrete cracked in shear. EC2 6.2.2(6)."""
    return k_nu * (1 - f_ck / 250)


@formula("cot_theta_opt")
def balanced_strut(nu_1: Values, f_cd: Values, rho_w: Values, f_ywd: Values) -> Values:
    """Strut angle at which hoops and struts are equally strong."""
    return np.sqrt(greatest(nu_1 * f_cd / (rho_w * f_ywd) - 1, 0))


@formula("cot_theta", when="not DCH beam hinge")
def strut_angle(cot_theta_opt: Values, cot_theta_min: Values, cot_theta_max: Values) -> Values:
    """Strut angle, for hoops and struts alike; steeper than 45° would weaken both. EC2 6.2.3(2)."""
    return least(greatest(cot_theta_opt, cot_theta_min, 1), cot_theta_max)


@formula("V_Rd_s", when="not axial_shear_term")
def hoop_resistance(A_sw: Values, s: Values, z: Values, f_ywd: Values, cot_theta: Values) -> Values:
    """Shear that the hoops carry. EC2 eq. 6.8."""
    return A_sw / s * z * f_ywd * cot_theta


@formula("V_N")
def axial_shear(N_Ed: Values, h_c: Values, x: Values, l_cl: Values) -> Values:
    """Shear that the inclined axial force carries, under the least favourable N. Not a term of EC2."""
    return N_Ed * (h_c - least(x, h_c)) / l_cl


@formula("V_Rd_s", when="axial_shear_term")
def hoop_and_axial_resistance(
    A_sw: Values, s: Values, z: Values, f_ywd: Values, cot_theta: Values, V_N: Values
) -> Values:
    """Shear that the hoops and the axial force carry. EC2 eq. 6.8, with an added term."""
    return A_sw / s * z * f_ywd * cot_theta + V_N


@formula("V_Rd_max")
def strut_resistance(b_w: Values, z: Values, nu_1: Values, f_cd: Values, cot_theta: Values) -> Values:
    """Shear at which the struts crush. EC2 eq. 6.9."""
    return b_w * z * nu_1 * f_cd / (cot_theta + 1 / cot_theta)


HOOP_RATIO = (leg_area, hoop_area, circular_hoop_area, hoop_ratio)
TRUSS = (
    *HOOP_RATIO,
    lever_arm,
    lever_arm_between_bars,
    strut_efficiency,
    balanced_strut,
    strut_angle,
    constant("cot_theta", 1, "Struts at 45° in a critical region. 5.5.3.1.2(2).", when="DCH beam hinge"),
)


@formula("M_d_i", when="limited at i")
def beam_moment_i(gamma_Rd: Values, M_Rb_i: Values, sum_M_Rc_i: Values, sum_M_Rb_i: Values) -> Values:
    """Moment at end i when the beams or the columns of its joint yield. 5.4.2.2(2)."""
    return gamma_Rd * M_Rb_i * least(1, sum_M_Rc_i / sum_M_Rb_i)


@formula("M_d_i", when="not limited at i")
def full_beam_moment_i(gamma_Rd: Values, M_Rb_i: Values) -> Values:
    """Moment at end i, where no primary column yields first. 5.4.2.2(2)."""
    return gamma_Rd * M_Rb_i


@formula("M_d_j", when="limited at j")
def beam_moment_j(gamma_Rd: Values, M_Rb_j: Values, sum_M_Rc_j: Values, sum_M_Rb_j: Values) -> Values:
    """Moment at end j when the beams or the columns of its joint yield. 5.4.2.2(2)."""
    return gamma_Rd * M_Rb_j * least(1, sum_M_Rc_j / sum_M_Rb_j)


@formula("M_d_j", when="not limited at j")
def full_beam_moment_j(gamma_Rd: Values, M_Rb_j: Values) -> Values:
    """Moment at end j, where no primary column yields first. 5.4.2.2(2)."""
    return gamma_Rd * M_Rb_j


@formula("V_0")
def simply_supported_shear(V_G: Values, M_G_j: Values, M_G_i: Values, l_f: Values) -> Values:
    """Gravity shear of the span if it were simply supported."""
    return V_G - (M_G_j - M_G_i) / l_f


@formula("V_cd", when="sway towards j")
def beam_shear_towards_j(V_0: Values, M_d_i: Values, M_d_j: Values, l_cl: Values) -> Values:
    """Capacity-design shear in the sway towards j: end i sags and end j hogs. 5.4.2.2."""
    return V_0 - (M_d_i + M_d_j) / l_cl


@formula("V_cd", when="not sway towards j")
def beam_shear_towards_i(V_0: Values, M_d_i: Values, M_d_j: Values, l_cl: Values) -> Values:
    """Capacity-design shear in the sway towards i: end i hogs and end j sags. 5.4.2.2."""
    return V_0 + (M_d_i + M_d_j) / l_cl


@formula("M_d_bot", when="limited at the bottom")
def column_moment_bottom(gamma_Rd: Values, M_Rc_bot: Values, sum_M_Rb_bot: Values, sum_M_Rc_bot: Values) -> Values:
    """Moment at the bottom when the beams or the columns of its joint yield. 5.4.2.3(2)."""
    return gamma_Rd * M_Rc_bot * least(1, sum_M_Rb_bot / sum_M_Rc_bot)


@formula("M_d_bot", when="not limited at the bottom")
def full_column_moment_bottom(gamma_Rd: Values, M_Rc_bot: Values) -> Values:
    """Moment at the bottom: a support, or no primary beam in this plane to yield first. 5.4.2.3(2)."""
    return gamma_Rd * M_Rc_bot


@formula("M_d_top", when="limited at the top")
def column_moment_top(gamma_Rd: Values, M_Rc_top: Values, sum_M_Rb_top: Values, sum_M_Rc_top: Values) -> Values:
    """Moment at the top when the beams or the columns of its joint yield. 5.4.2.3(2)."""
    return gamma_Rd * M_Rc_top * least(1, sum_M_Rb_top / sum_M_Rc_top)


@formula("M_d_top", when="not limited at the top")
def full_column_moment_top(gamma_Rd: Values, M_Rc_top: Values) -> Values:
    """Moment at the top, with no primary beam in this plane to yield first. 5.4.2.3(2)."""
    return gamma_Rd * M_Rc_top


@formula("V_cd")
def column_shear(M_d_bot: Values, M_d_top: Values, l_cl: Values) -> Values:
    """Capacity-design shear in the worse sway. 5.4.2.3."""
    return (M_d_bot + M_d_top) / l_cl


@formula("V_Ed", when="DCL")
def analysis_shear(V_an: Values) -> Values:
    """Design shear, from the analysis."""
    return V_an


@formula("V_Ed", when="not DCL, not inclined bars")
def design_shear(V_an: Values, V_cd: Values) -> Values:
    """Design shear: the larger of the analysis and capacity design."""
    return greatest(V_an, np.abs(V_cd))


@formula("V_Ed", when="inclined bars")
def shear_left_to_hoops(V_an: Values, V_cd: Values, V_face: Values) -> Values:
    """The design shear, less the half of that at the face which inclined bars carry. 5.5.3.1.2(3)b."""
    return greatest(V_an, np.abs(V_cd)) - 0.5 * V_face


DESIGN_SHEAR = (analysis_shear, design_shear)

BEAM_CAPACITY_SHEAR = (
    constant("gamma_Rd", 1.2, "Overstrength factor. 5.5.2.1(3).", when="DCH"),
    constant("gamma_Rd", 1.0, "Overstrength factor. 5.4.2.2(2).", when="DCM"),
    beam_moment_i,
    full_beam_moment_i,
    beam_moment_j,
    full_beam_moment_j,
    simply_supported_shear,
    beam_shear_towards_j,
    beam_shear_towards_i,
)
COLUMN_CAPACITY_SHEAR = (
    constant("gamma_Rd", 1.3, "Overstrength factor. 5.5.2.2(3).", when="DCH"),
    constant("gamma_Rd", 1.1, "Overstrength factor. 5.4.2.3(2).", when="DCM"),
    column_moment_bottom,
    full_column_moment_bottom,
    column_moment_top,
    full_column_moment_top,
    column_shear,
)


@formula("zeta")
def shear_ratio(V_Ed_min: Values, V_Ed_max: Values) -> Values:
    """The smaller capacity-design shear at the face over the larger; negative if the shear reverses. 5.5.3.1.2(3)."""
    return V_Ed_min / V_Ed_max


@formula("V_Ed")
def shear_at_face(V_an: Values, V_Ed_max: Values) -> Values:
    """Design shear at the face: the larger of the analysis and capacity design."""
    return greatest(V_an, np.abs(V_Ed_max))


@formula("V_lim")
def reversal_limit(zeta: Values, f_ctd: Values, b_w: Values, d: Values) -> Values:
    """Greatest reversing shear that hoops alone may carry. Eq. 5.27."""
    return (2 + zeta) * f_ctd * b_w * d


@formula("A_s_req")
def inclined_area(V_Ed: Values, k_inc: Values, f_yd: Values, alpha_inc: Values) -> Values:
    """Inclined bars in each direction, to carry half of the shear. Eq. 5.28."""
    return 0.5 * V_Ed / (k_inc * f_yd * np.sin(np.radians(alpha_inc)))

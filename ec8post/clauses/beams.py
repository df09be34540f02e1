"""Detailing of beams."""

import numpy as np

from ec8post.clauses.formula import Values, constant, formula, greatest, least


@formula("l_cr", when="DCH, not under a column")
def critical_length_h(h: Values) -> Values:
    """Length of the critical region. 5.5.3.1.3(1)."""
    return 1.5 * h


@formula("l_cr", when="not DCH, not under a column")
def critical_length_m(h: Values) -> Values:
    """Length of the critical region. 5.4.3.1.2(1)."""
    return h


@formula("l_cr", when="under a column, not end hoops to reach a column")
def critical_length_under_column(h: Values) -> Values:
    """Critical length on each side of a column that the beam carries."""
    return 2 * h


@formula("l_cr", when="under a column, end hoops to reach a column")
def reach_past_column(a_col: Values, h_c: Values, h: Values, l_f: Values) -> Values:
    """The end hoops run 2 h past a column on the span, or over the whole span."""
    return least(a_col + h_c / 2 + 2 * h, l_f / 2)


CRITICAL_LENGTH = (critical_length_h, critical_length_m, critical_length_under_column)


@formula("rho")
def steel_ratio(A_s: Values, b_w: Values, d: Values) -> Values:
    """Ratio of the beam's own bars on the tension face."""
    return A_s / (b_w * d)


@formula("rho_min", when="not DCL")
def rho_min_ductile(f_ctm: Values, f_yk: Values) -> Values:
    """Least tension steel. Eq. 5.12."""
    return 0.5 * f_ctm / f_yk


@formula("rho_min", when="DCL")
def rho_min_ec2(k_rho: Values, f_ctm: Values, f_yk: Values, rho_0: Values) -> Values:
    """Least tension steel. EC2 9.2.1.1(1)."""
    return greatest(k_rho * f_ctm / f_yk, rho_0)


@formula("rho", when="not sagging")
def hogging_ratio(A_s_top: Values, A_s_slab: Values, b_w: Values, d: Values) -> Values:
    """Tension steel in hogging: the top bars and the slab's."""
    return (A_s_top + A_s_slab) / (b_w * d)


@formula("rho", when="sagging")
def sagging_ratio(A_s_bot: Values, b_eff: Values, d: Values) -> Values:
    """Tension steel in sagging, over the flange's width."""
    return A_s_bot / (b_eff * d)


@formula("rho_prime", when="not sagging")
def hogging_compression_ratio(A_s_bot: Values, b_w: Values, d: Values) -> Values:
    """Compression steel in hogging."""
    return A_s_bot / (b_w * d)


@formula("rho_prime", when="sagging")
def sagging_compression_ratio(A_s_top: Values, A_s_slab: Values, b_eff: Values, d: Values) -> Values:
    """Compression steel in sagging."""
    return (A_s_top + A_s_slab) / (b_eff * d)


@formula("rho_max")
def rho_max(rho_prime: Values, f_cd: Values, mu_phi: Values, epsilon_yd: Values, f_yd: Values) -> Values:
    """Most tension steel that leaves the curvature ductility. Eq. 5.11."""
    return rho_prime + 0.0018 * f_cd / (mu_phi * epsilon_yd * f_yd)


@formula("A_s")
def fuller_face(A_s_top: Values, A_s_bot: Values) -> Values:
    """Steel on the fuller face."""
    return greatest(A_s_top, A_s_bot)


@formula("A_s_max")
def steel_max(k_max: Values, b_w: Values, h: Values) -> Values:
    """Most steel on one face. EC2 9.2.1.1(3)."""
    return k_max * b_w * h


@formula("n_14")
def bars_on_poorer_face(n_14_top: Values, n_14_bot: Values) -> Values:
    """Bars of 14 mm or more on the poorer face."""
    return least(n_14_top, n_14_bot)


@formula("A_s_req")
def top_steel_in_span(A_s_top_i: Values, A_s_top_j: Values) -> Values:
    """A quarter of the larger end's top steel runs through. 5.5.3.1.3(5)c."""
    return greatest(A_s_top_i, A_s_top_j) / 4


@formula("x_lim")
def depth_at_yield(epsilon_cu2: Values, epsilon_yd: Values, d: Values) -> Values:
    """Neutral-axis depth at which the tension steel just yields."""
    return epsilon_cu2 / (epsilon_cu2 + epsilon_yd) * d


@formula("M_lim")
def concrete_moment(alpha_R: Values, f_cd: Values, b_w: Values, x_lim: Values, d: Values, k_a: Values) -> Values:
    """The concrete's moment about the tension steel at that depth."""
    return alpha_R * f_cd * b_w * x_lim * (d - k_a * x_lim)


@formula("A_s_comp")
def compression_steel(M_Ed: Values, M_lim: Values, f_yd: Values, d: Values, d_2: Values) -> Values:
    """Compression steel that the hogging moment needs."""
    return greatest(0, M_Ed - M_lim) / (f_yd * (d - d_2))


@formula("A_s_req")
def bottom_steel_at_end(A_s_top: Values, A_s_slab: Values, A_s_comp: Values) -> Values:
    """Half of the tension steel, on top of any compression steel needed. 5.4.3.1.2(4)a."""
    return 0.5 * (A_s_top + A_s_slab) + A_s_comp


@formula("A_s_req")
def top_steel_at_end(A_s_bot: Values) -> Values:
    """Half of the tension steel in sagging. 5.4.3.1.2(4)a."""
    return 0.5 * A_s_bot


@formula("A_s")
def steel_at_top(A_s_top: Values, A_s_slab: Values) -> Values:
    """The top bars and the slab's."""
    return A_s_top + A_s_slab


@formula("A_s_req")
def bottom_steel_at_support(beta_2: Values, A_s_span: Values) -> Values:
    """The share of the span's bottom steel that runs into the support. EC2 9.2.1.4(1), 9.2.1.5(1)."""
    return beta_2 * A_s_span


@formula("nu_d")
def joint_axial_ratio(N_min: Values, A_c_col: Values, f_cd_col: Values) -> Values:
    """Smallest normalised axial force of the column ends at the joint."""
    return N_min / (A_c_col * f_cd_col)


@formula("d_bL_lim")
def bar_through_joint(
    h_c: Values, K: Values, f_ctm_j: Values, f_yd: Values, nu_d: Values, k: Values, rho_prime: Values, rho_max: Values
) -> Values:
    """Largest bar that bond can hold through an interior joint. Eq. 5.50a."""
    return h_c * K * (f_ctm_j / f_yd) * (1 + 0.8 * nu_d) / (1 + k * rho_prime / rho_max)


@formula("d_bL_lim")
def bar_anchored(h_c: Values, K: Values, f_ctm_j: Values, f_yd: Values, nu_d: Values) -> Values:
    """Largest bar that bond can hold in an exterior joint. Eq. 5.50b."""
    return h_c * K * (f_ctm_j / f_yd) * (1 + 0.8 * nu_d)


BOND = (
    constant("K", 6.25, "7.5 over γ_Rd = 1.2. 5.6.2.2(2).", when="DCH"),
    constant("K", 7.5, "7.5 over γ_Rd = 1.0. 5.6.2.2(2).", when="DCM"),
    joint_axial_ratio,
)
COMPRESSION_BAR_FACTOR = (
    constant("k", 0.75, "0.75 k_D, with k_D = 1. 5.6.2.2(2).", when="DCH"),
    constant("k", 0.5, "0.75 k_D, with k_D = 2/3. 5.6.2.2(2).", when="DCM"),
)


@formula("s_max", when="DCH")
def critical_spacing_h(d_bL_min: Values, h: Values, d_bw: Values) -> Values:
    """Widest hoop spacing in a critical region. Eq. 5.29."""
    return least(6 * d_bL_min, h / 4, 24 * d_bw, 175)


@formula("s_max", when="not DCH")
def critical_spacing_m(d_bL_min: Values, h: Values, d_bw: Values) -> Values:
    """Widest hoop spacing in a critical region. Eq. 5.13."""
    return least(8 * d_bL_min, h / 4, 24 * d_bw, 225)


@formula("s_max")
def hoop_spacing(k_s: Values, d: Values) -> Values:
    """Widest hoop spacing. EC2 9.2.2(6)."""
    return k_s * d


@formula("s_t")
def leg_distance(b_w: Values, c: Values, d_bw: Values, n_w: Values) -> Values:
    """Between the centres of neighbouring legs, evenly spread across the beam."""
    return (b_w - 2 * c - d_bw) / (n_w - 1)


@formula("s_max")
def leg_spacing(k_t: Values, d: Values, s_t_0: Values) -> Values:
    """Widest spacing of legs across the beam. EC2 9.2.2(8)."""
    return least(k_t * d, s_t_0)


@formula("rho_w_min")
def rho_w_min(k_w: Values, f_ck: Values, f_ywk: Values) -> Values:
    """Least shear reinforcement. EC2 9.2.2(5)."""
    return k_w * np.sqrt(f_ck) / f_ywk


@formula("s_max")
def lap_spacing(b_w: Values, h: Values) -> Values:
    """Widest hoop spacing along a lap. 5.6.3(3)c."""
    return least(least(b_w, h) / 4, 100)


@formula("lambda_h")
def aspect(h: Values, b_w: Values) -> Values:
    """Depth over width."""
    return h / b_w


@formula("lambda_l")
def slenderness(l_cl: Values, b_w: Values) -> Values:
    """Clear length over width."""
    return l_cl / b_w


@formula("lambda_max")
def slenderness_limit(h: Values, b_w: Values) -> Values:
    """Limit against lateral buckling. EC2 eq. 5.40b."""
    return 70 / np.cbrt(h / b_w)


@formula("b_w_max")
def width_max(b_c: Values, h: Values) -> Values:
    """Widest beam that the column can clamp. Eq. 5.6."""
    return least(b_c + h, 2 * b_c)


@formula("e_max")
def eccentricity_max(b_c: Values) -> Values:
    """Greatest distance between the axes of beam and column. 5.4.1.2.1(2)."""
    return b_c / 4

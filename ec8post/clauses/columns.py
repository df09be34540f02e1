"""Detailing and confinement of columns."""

import numpy as np

from ec8post.clauses.formula import Values, constant, formula, greatest, least


@formula("h_v")
def shear_span(M_E_bot: Values, M_E_top: Values, l_cl: Values) -> Values:
    """From the inflection point to the farther face, at most the clear length."""
    return l_cl * least(1, greatest(np.abs(M_E_bot), np.abs(M_E_top)) / np.abs(M_E_bot - M_E_top))


@formula("h_c_min", when="double curvature")
def size_for_theta(h_v: Values) -> Values:
    """Least side of a column in a storey with θ > 0.1. 5.4.1.2.2(1)."""
    return h_v / 10


@formula("h_c_min", when="not double curvature")
def size_for_theta_without_inflection(l_cl: Values) -> Values:
    """Least side of a column in a storey with θ > 0.1, with no inflection point known inside it. 5.4.1.2.2(1)."""
    return l_cl / 10


@formula("l_cr", when="DCH, not two lowest storeys")
def critical_length_h(h_max: Values, l_cl: Values, k_cr: Values) -> Values:
    """Length of the critical region. Eq. 5.30."""
    return greatest(1.5 * h_max, l_cl / k_cr, 600)


@formula("l_cr", when="DCH, two lowest storeys")
def critical_length_low_h(h_max: Values, l_cl: Values, k_cr: Values) -> Values:
    """Length of the critical region, and half as much again in the two lowest storeys. Eq. 5.30, 5.5.3.2.2(13)."""
    return 1.5 * greatest(1.5 * h_max, l_cl / k_cr, 600)


@formula("l_cr", when="DCM")
def critical_length_m(h_max: Values, l_cl: Values, k_cr: Values) -> Values:
    """Length of the critical region. Eq. 5.14."""
    return greatest(h_max, l_cl / k_cr, 450)


@formula("l_cr", when="DCL")
def critical_length_l(h_max: Values) -> Values:
    """Length with closer hoops beside a beam or slab. EC2 9.5.3(4)."""
    return h_max


CRITICAL_LENGTH = (critical_length_h, critical_length_low_h, critical_length_m, critical_length_l)


@formula("rho")
def steel_ratio(A_s: Values, A_c: Values) -> Values:
    """Ratio of all longitudinal bars."""
    return A_s / A_c


@formula("rho_min", when="DCL")
def rho_min_ec2(k_N: Values, N_Ed: Values, f_yd: Values, A_c: Values, rho_0: Values) -> Values:
    """Least steel, under the greatest axial force. EC2 9.5.2(2)."""
    return greatest(k_N * N_Ed / (f_yd * A_c), rho_0)


@formula("rho_max", when="not DCL")
def rho_max_ductile(rho_max_EC2: Values) -> Values:
    """Most steel. 5.4.3.2.2(1), EC2 9.5.2(3)."""
    return least(0.04, rho_max_EC2)


@formula("rho_max", when="DCL")
def rho_max_ec2(rho_max_EC2: Values) -> Values:
    """Most steel. EC2 9.5.2(3)."""
    return rho_max_EC2


@formula("d_bw_min", when="not DCH critical region")
def hoop_diameter(d_bL_max: Values) -> Values:
    """Thinnest hoop. EC2 9.5.3(1)."""
    return greatest(6, d_bL_max / 4)


@formula("d_bw_min", when="DCH critical region")
def hoop_diameter_critical(d_bL_max: Values, f_yd: Values, f_ywd: Values) -> Values:
    """Thinnest hoop that holds the bars against buckling. Eq. 5.31."""
    return greatest(6, 0.4 * d_bL_max * np.sqrt(f_yd / f_ywd))


@formula("s_max")
def hoop_spacing(k_bL: Values, d_bL_min: Values, b_min: Values, s_0: Values) -> Values:
    """Widest hoop spacing. EC2 9.5.3(3)."""
    return least(k_bL * d_bL_min, b_min, s_0)


@formula("s_max", when="DCL")
def close_hoop_spacing(k_bL: Values, d_bL_min: Values, b_min: Values, s_0: Values) -> Values:
    """Widest hoop spacing beside a joint, and along laps of bars over 14 mm. EC2 9.5.3(4)."""
    return 0.6 * least(k_bL * d_bL_min, b_min, s_0)


@formula("b_core", when="DCH, not dch_core=centreline")
def core_inside_hoops(b_min: Values, c: Values, d_bw: Values) -> Values:
    """Smaller side of the core, inside the hoops."""
    return b_min - 2 * c - 2 * d_bw


@formula("b_core", when="DCM or dch_core=centreline")
def core_to_hoop_centres(b_min: Values, c: Values, d_bw: Values) -> Values:
    """Smaller side of the core, to the centreline of the hoops."""
    return b_min - 2 * c - d_bw


@formula("s_cr", when="DCH")
def critical_spacing_h(d_bL_min: Values, b_core: Values) -> Values:
    """Widest hoop spacing in a critical region. Eq. 5.32."""
    return least(6 * d_bL_min, b_core / 3, 125)


@formula("s_cr", when="DCM")
def critical_spacing_m(d_bL_min: Values, b_core: Values) -> Values:
    """Widest hoop spacing in a critical region. Eq. 5.18."""
    return least(8 * d_bL_min, b_core / 2, 175)


@formula("s_cr", when="DCL")
def critical_spacing_l(k_bL: Values, d_bL_min: Values, b_min: Values, s_0: Values) -> Values:
    """Widest hoop spacing beside a joint. EC2 9.5.3(4)."""
    return 0.6 * least(k_bL * d_bL_min, b_min, s_0)


DUCTILE_SPACING = (core_inside_hoops, core_to_hoop_centres, critical_spacing_h, critical_spacing_m)


@formula("s_max", when="not DCL, bars over 14 mm")
def lap_spacing_of_large_bars(k_bL: Values, d_bL_min: Values, b_min: Values, s_0: Values) -> Values:
    """Widest hoop spacing along a lap. EC2 9.5.3(4), 5.6.3(3)c."""
    return least(0.6 * least(k_bL * d_bL_min, b_min, s_0), b_min / 4, 100)


@formula("s_max", when="not DCL, not bars over 14 mm")
def lap_spacing(b_min: Values) -> Values:
    """Widest hoop spacing along a lap. 5.6.3(3)c."""
    return least(b_min / 4, 100)


@formula("s", when="lap_spacing given")
def spacing_at_laps(s_lap: Values) -> Values:
    """Hoop spacing along the laps, as given."""
    return s_lap


@formula("s", when="not lap_spacing given")
def widest_spacing_at_laps(s_max: Values) -> Values:
    """Hoop spacing along the laps, taken at its limit."""
    return s_max


@formula("A_st")
def lap_hoop_area(s: Values, d_bL_max: Values, f_yd: Values, f_ywd: Values) -> Values:
    """Area of one leg along a lap. Eq. 5.51."""
    return s * (d_bL_max / 50) * (f_yd / f_ywd)


@formula("b_o")
def core_width(b: Values, c: Values, d_bw: Values) -> Values:
    """Width of the core, to the centreline of the hoops."""
    return b - 2 * c - d_bw


@formula("h_o")
def core_depth(h: Values, c: Values, d_bw: Values) -> Values:
    """Depth of the core, to the centreline of the hoops."""
    return h - 2 * c - d_bw


@formula("D_o")
def core_diameter(D: Values, c: Values, d_bw: Values) -> Values:
    """Diameter of the core, to the centreline of the hoops."""
    return D - 2 * c - d_bw


@formula("b_co")
def core_across(b_c: Values, c: Values, d_bw: Values) -> Values:
    """The core across the plane of bending."""
    return b_c - 2 * c - d_bw


@formula("omega_wd", when="not circular")
def mechanical_ratio(
    A_leg: Values, n_b: Values, b_o: Values, n_h: Values, h_o: Values, s: Values, f_ywd: Values, f_cd: Values
) -> Values:
    """Mechanical volumetric ratio of the hoops. 5.4.3.2.2(8)."""
    return A_leg * (n_b * b_o + n_h * h_o) / (b_o * h_o * s) * (f_ywd / f_cd)


@formula("omega_wd", when="circular")
def circular_mechanical_ratio(A_leg: Values, D_o: Values, s: Values, f_ywd: Values, f_cd: Values) -> Values:
    """Mechanical volumetric ratio of the hoops. 5.4.3.2.2(8)."""
    return 4 * A_leg / (D_o * s) * (f_ywd / f_cd)


@formula("alpha_n", when="not circular, not alpha_n=legs")
def section_effectiveness(sum_b_i2: Values, b_o: Values, h_o: Values) -> Values:
    """Share of the core that is confined between the engaged bars. Eq. 5.16a."""
    return greatest(0, 1 - sum_b_i2 / (6 * b_o * h_o))


@formula("alpha_n", when="not circular, alpha_n=legs")
def section_effectiveness_from_legs(b_o: Values, h_o: Values, n_b: Values, n_h: Values) -> Values:
    """Share of the core that is confined, with the legs taken as evenly spread."""
    return greatest(0, 1 - (b_o / ((n_h - 1) * h_o) + h_o / ((n_b - 1) * b_o)) / 3)


@formula("alpha_s", when="not circular")
def spacing_effectiveness(s: Values, b_o: Values, h_o: Values) -> Values:
    """Share of the core that is confined between two hoops. Eq. 5.17a."""
    return greatest(0, 1 - s / (2 * b_o)) * greatest(0, 1 - s / (2 * h_o))


@formula("alpha_s", when="circular, not spiral")
def ring_effectiveness(s: Values, D_o: Values) -> Values:
    """Share of the core that is confined between two hoops. Eq. 5.17b."""
    return greatest(0, 1 - s / (2 * D_o)) ** 2


@formula("alpha_s", when="spiral")
def spiral_effectiveness(s: Values, D_o: Values) -> Values:
    """Share of the core that is confined between two turns. Eq. 5.17c."""
    return greatest(0, 1 - s / (2 * D_o))


@formula("alpha")
def effectiveness(alpha_n: Values, alpha_s: Values) -> Values:
    """Confinement effectiveness. 5.4.3.2.2(8)."""
    return alpha_n * alpha_s


@formula("omega_eff")
def confinement_provided(alpha: Values, omega_wd: Values) -> Values:
    """Confinement provided."""
    return alpha * omega_wd


@formula("omega_req")
def confinement_required(mu_phi: Values, nu_d: Values, epsilon_yd: Values, b_c: Values, b_co: Values) -> Values:
    """Confinement that gives the curvature ductility, and none if that is negative. Eq. 5.15."""
    return greatest(0, 30 * mu_phi * nu_d * epsilon_yd * (b_c / b_co) - 0.035)


MECHANICAL_RATIO = (core_width, core_depth, core_diameter, mechanical_ratio, circular_mechanical_ratio)
OMEGA_MIN = (
    constant("omega_min", 0.12, "Least ratio at the base. 5.5.3.2.2(10).", when="DCH, base"),
    constant("omega_min", 0.08, "Least ratio above the base. 5.5.3.2.2(10).", when="DCH, not base"),
    constant("omega_min", 0.08, "Least ratio. 5.4.3.2.2(9).", when="DCM"),
)
CONFINEMENT = (
    *MECHANICAL_RATIO,
    core_across,
    section_effectiveness,
    section_effectiveness_from_legs,
    constant("alpha_n", 1, "A circular hoop confines all round. Eq. 5.16b.", when="circular"),
    spacing_effectiveness,
    ring_effectiveness,
    spiral_effectiveness,
    effectiveness,
    confinement_provided,
    confinement_required,
)

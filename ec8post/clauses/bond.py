"""Room for bars, anchorage, curtailment and laps. EC2 8.2, 8.4, 8.7, 9.2.1.3."""

import numpy as np

from ec8post.clauses.formula import Values, constant, formula, greatest, least


@formula("a_min")
def least_gap(d_bL: Values, d_g: Values) -> Values:
    """Least clear distance between bars. EC2 8.2(2)."""
    return greatest(d_bL, d_g + 5, 20)


@formula("f_ctd_b")
def bond_tensile_strength(f_ctd: Values, alpha_ct: Values, gamma_c: Values) -> Values:
    """Design tensile strength, no higher than that of C60. EC2 8.4.2(2)."""
    return least(f_ctd, alpha_ct * 0.7 * 2.12 * np.log(1 + (60 + 8) / 10) / gamma_c)


@formula("f_bd")
def bond_strength(eta_1: Values, d_bL: Values, f_ctd_b: Values) -> Values:
    """Ultimate bond stress. EC2 eq. 8.2."""
    return 2.25 * eta_1 * least(1, (132 - d_bL) / 100) * f_ctd_b


@formula("l_b_rqd")
def basic_length(d_bL: Values, f_yd: Values, f_bd: Values) -> Values:
    """Basic anchorage length, of a bar at yield. EC2 eq. 8.3."""
    return d_bL * f_yd / (4 * f_bd)


@formula("c_d")
def design_cover(a_clear: Values, c_bar: Values) -> Values:
    """The lesser of half the clear gap and the cover to the bar. EC2 Figure 8.3."""
    return least(a_clear / 2, c_bar)


@formula("alpha_2", when="not bent")
def cover_factor(c_d: Values, d_bL: Values) -> Values:
    """Effect of the cover, for straight bars. EC2 Table 8.2."""
    return least(1, greatest(0.7, 1 - 0.15 * (c_d - d_bL) / d_bL))


@formula("alpha_2", when="bent")
def bent_cover_factor(c_d: Values, d_bL: Values) -> Values:
    """Effect of the cover, for bent bars. EC2 Table 8.2."""
    return least(1, greatest(0.7, 1 - 0.15 * (c_d - 3 * d_bL) / d_bL))


@formula("alpha_1", when="bent")
def bend_factor(c_d: Values, d_bL: Values) -> Values:
    """Effect of the bend. EC2 Table 8.2."""
    return np.where(c_d > 3 * d_bL, 0.7, 1)


@formula("l_bd")
def anchorage_length(alpha_1: Values, alpha_2: Values, l_b_rqd: Values, d_bL: Values) -> Values:
    """Design anchorage length. EC2 eq. 8.4, 8.6."""
    return greatest(alpha_1 * alpha_2 * l_b_rqd, 10 * d_bL, 100)


@formula("alpha_6")
def lapped_factor(rho_lap: Values) -> Values:
    """Effect of the share of bars that is lapped at one section. EC2 8.7.3(1)."""
    return least(1.5, greatest(1, np.sqrt(rho_lap / 25)))


@formula("l_req")
def lap_length(k_lap: Values, alpha_2: Values, alpha_6: Values, l_b_rqd: Values, d_bL: Values) -> Values:
    """Design lap length. EC2 eq. 8.10, 8.11."""
    return k_lap * greatest(alpha_2 * alpha_6 * l_b_rqd, 15 * d_bL, 200)


@formula("cot_theta")
def least_strut(
    V_Ed: Values, A_sw: Values, s: Values, z: Values, f_ywd: Values, cot_theta_min: Values, cot_theta_max: Values
) -> Values:
    """The steepest strut at which the hoops carry the shear."""
    return least(greatest(V_Ed / (A_sw / s * z * f_ywd), cot_theta_min, 1), cot_theta_max)


@formula("a_l")
def tension_shift(z: Values, cot_theta: Values) -> Values:
    """Shift of the tensile force. EC2 eq. 9.2."""
    return z * cot_theta / 2


@formula("l_req")
def end_bar_length(l_str: Values, a_l: Values, l_bd: Values, l_f: Values) -> Values:
    """From the face: past the stretch that the bars serve, and at most the whole span. EC2 9.2.1.3."""
    return least(l_str + a_l + l_bd, l_f)


@formula("a_stop")
def span_bar_start(l_str: Values, a_l: Values, l_bd: Values) -> Values:
    """From the face to where the bars that only the span has may stop. Below 0, they run into the joint."""
    return l_str - a_l - l_bd


@formula("l_in", when="not DCH")
def straight_part(h_c: Values, c_j: Values) -> Values:
    """Straight part inside the column's hoops. 5.6.1(3)."""
    return greatest(0, h_c - 2 * c_j)


@formula("l_in", when="DCH")
def straight_part_h(h_c: Values, c_j: Values, d_bL: Values) -> Values:
    """Straight part inside the column's hoops, less the yield penetration. 5.6.2.2(1)."""
    return greatest(0, h_c - 2 * c_j - 5 * d_bL)


@formula("l_req", when="tail given, not bend with cross bars, bent")
def length_after_bend(l_bd: Values, l_in: Values, d_bL: Values) -> Values:
    """The anchorage length, with the tail of 5 diameters that makes it a bend. EC2 Figure 8.1."""
    return greatest(l_bd, l_in + 5 * d_bL)


@formula("l_req", when="tail given, not bend with cross bars, not bent")
def length_to_anchor(l_bd: Values) -> Values:
    """The anchorage length."""
    return l_bd


@formula("l_req", when="tail given, bend with cross bars")
def length_with_bend(l_bd: Values, l_in: Values, d_bL: Values) -> Values:
    """The anchorage length, with a tail of 10 diameters at least. 5.6.2.2(3)c."""
    return greatest(l_bd, l_in + 10 * d_bL)


@formula("l_req", when="not tail given, not bend with cross bars, bent")
def tail_after_bend(l_bd: Values, l_in: Values, d_bL: Values) -> Values:
    """The tail that the bar needs, and the 5 diameters that make it a bend. EC2 Figure 8.1."""
    return greatest(l_bd - l_in, 5 * d_bL)


@formula("l_req", when="not tail given, not bend with cross bars, not bent")
def tail_to_anchor(l_bd: Values, l_in: Values) -> Values:
    """The tail that the bar needs."""
    return greatest(0, l_bd - l_in)


@formula("l_req", when="not tail given, bend with cross bars")
def tail_with_bend(l_bd: Values, l_in: Values, d_bL: Values) -> Values:
    """The tail that the bar needs, and 10 diameters at least. 5.6.2.2(3)c."""
    return greatest(l_bd - l_in, 10 * d_bL)


@formula("l_prov", when="tail given")
def length_anchored(l_in: Values, l_tail: Values) -> Values:
    """The straight part and the tail."""
    return l_in + l_tail


@formula("l_prov", when="not tail given")
def tail_provided(l_tail: Values) -> Values:
    """The tail."""
    return l_tail


BASIC = (
    bond_tensile_strength,
    constant("eta_1", 0.7, "Poor bond: top bars of a beam over 250 mm deep. EC2 8.4.2(2).", when="poor bond"),
    constant("eta_1", 1, "Good bond.", when="not poor bond"),
    bond_strength,
    basic_length,
    design_cover,
    cover_factor,
)
STRAIGHT = (*BASIC, constant("alpha_1", 1, "A straight bar.", when="not bent"), anchorage_length)
LAP = (
    *BASIC,
    lapped_factor,
    constant("k_lap", 1.5, "The column is in tension in the seismic situation. 5.6.2.1(2).", when="column in tension"),
    constant("k_lap", 1, "No tension in the seismic situation, or none that counts.", when="not column in tension"),
    lap_length,
)
IN_JOINT = (
    *STRAIGHT,
    bent_cover_factor,
    bend_factor,
    straight_part,
    straight_part_h,
    length_after_bend,
    length_to_anchor,
    length_with_bend,
    tail_after_bend,
    tail_to_anchor,
    tail_with_bend,
    length_anchored,
    tail_provided,
)

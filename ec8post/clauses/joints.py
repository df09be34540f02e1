"""Beam-column joints."""

import numpy as np

from ec8post.clauses.formula import Values, constant, formula, greatest, least


@formula("M_req")
def strong_column_demand(sum_M_Rb: Values) -> Values:
    """What the columns must resist, in the worse sway. Eq. 4.29."""
    return 1.3 * sum_M_Rb


@formula("s_max", when="confined on four faces")
def relaxed_spacing(s_cr: Values) -> Values:
    """Beams on all four faces allow twice the column's spacing, up to 150 mm. 5.4.3.3(2)."""
    return greatest(s_cr, least(2 * s_cr, 150))


@formula("s_max", when="not confined on four faces")
def hoop_spacing(s_cr: Values) -> Values:
    """The hoops of the column's critical region carry on through the joint. 5.4.3.3(1)."""
    return s_cr


@formula("s", when="confined on four faces")
def counted_spacing(s_j: Values) -> Values:
    """Beams on all four faces let a spacing up to 150 mm count as half. 5.4.3.3(2)."""
    return np.where(s_j <= 150, s_j / 2, s_j)


@formula("V_jhd")
def joint_shear(A_s1: Values, A_s2: Values, f_yd: Values, V_C: Values) -> Values:
    """Horizontal shear in the joint's core, in the worse sway. Eq. 5.22, 5.23."""
    return 1.2 * (A_s1 + A_s2) * f_yd - V_C


@formula("b_j")
def joint_width(b_c: Values, b_w: Values, h_c: Values) -> Values:
    """Effective width of the joint. Eq. 5.34."""
    return np.where(b_c > b_w, least(b_c, b_w + h_c / 2), least(b_w, b_c + h_c / 2))


@formula("eta")
def cracked_strength(f_ck: Values) -> Values:
    """Strength reduction of the diagonal strut. 5.5.3.3(2)."""
    return 0.6 * (1 - f_ck / 250)


@formula("V_Rd_j")
def strut_resistance(k_ext: Values, eta: Values, f_cd: Values, nu_d: Values, b_j: Values, h_jc: Values) -> Values:
    """Shear at which the diagonal strut crushes; none is left once ν_d reaches η. Eq. 5.33."""
    return k_ext * eta * f_cd * np.sqrt(greatest(0, 1 - nu_d / eta)) * b_j * h_jc


@formula("A_sh_1")
def hoops_against_cracking(
    V_jhd: Values, b_j: Values, h_jc: Values, f_ctd: Values, nu_d: Values, f_cd: Values, h_jw: Values, f_ywd: Values
) -> Values:
    """Hoops that hold the diagonal tension to f_ctd. Eq. 5.35."""
    return ((V_jhd / (b_j * h_jc)) ** 2 / (f_ctd + nu_d * f_cd) - f_ctd) * (b_j * h_jw / f_ywd)


@formula("A_sh_2", when="not exterior")
def hoops_after_cracking(A_s1: Values, A_s2: Values, f_yd: Values, nu_d: Values, f_ywd: Values) -> Values:
    """Hoops that hold an interior joint together once cracked. Eq. 5.36a."""
    return 1.2 * (A_s1 + A_s2) * f_yd * (1 - 0.8 * nu_d) / f_ywd


@formula("A_sh_2", when="exterior")
def exterior_hoops_after_cracking(A_s_bot: Values, f_yd: Values, nu_d_below: Values, f_ywd: Values) -> Values:
    """Hoops that hold an exterior joint together once cracked. Eq. 5.36b."""
    return 1.2 * A_s_bot * f_yd * (1 - 0.8 * nu_d_below) / f_ywd


@formula("A_sh_req", when="not column in tension")
def hoops_required(A_sh_1: Values, A_sh_2: Values) -> Values:
    """Either requirement may be met. 5.5.3.3(3, 4)."""
    return greatest(0, least(A_sh_1, A_sh_2))


@formula("A_sh_req", when="column in tension")
def hoops_required_in_tension(A_sh_2: Values) -> Values:
    """The column's tension alone cracks the joint, so eq. 5.35 is not available. 5.5.3.3(4)."""
    return greatest(0, A_sh_2)


@formula("A_sh")
def hoops_provided(A_sw: Values, h_jw: Values, s_j: Values) -> Values:
    """Whole sets of hoops between the beam's top and bottom bars."""
    return A_sw * np.floor(h_jw / s_j)


@formula("A_sv_req")
def vertical_bars(A_sh_req: Values, h_jc: Values, h_jw: Values) -> Values:
    """Intermediate column bars on the two side faces. Eq. 5.37."""
    return 2 / 3 * A_sh_req * (h_jc / h_jw)


EXTERIOR_FACTOR = (
    constant("k_ext", 0.8, "Exterior joint. 5.5.3.3(2)b.", when="exterior"),
    constant("k_ext", 1.0, "Interior joint. 5.5.3.3(2)a.", when="not exterior"),
)
HOOPS_REQUIRED = (
    joint_shear,
    joint_width,
    hoops_against_cracking,
    hoops_after_cracking,
    exterior_hoops_after_cracking,
    hoops_required,
    hoops_required_in_tension,
)

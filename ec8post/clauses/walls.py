"""Detailing of walls and their boundary elements."""

import numpy as np

from ec8post.clauses.formula import Values, constant, formula, greatest, least


@formula("b_req")
def least_thickness(h_s: Values) -> Values:
    """Least thickness of the web. Eq. 5.7."""
    return greatest(150, h_s / 20)


@formula("rho_min", when="not DCH")
def least_horizontal_steel(rho_v: Values) -> Values:
    """Least horizontal steel. EC2 9.6.3(1)."""
    return greatest(0.25 * rho_v, 0.001)


@formula("rho_min", when="DCH")
def least_horizontal_steel_h(rho_v: Values) -> Values:
    """Least horizontal steel. EC2 9.6.3(1), 5.5.3.4.5(13)."""
    return greatest(0.25 * rho_v, 0.002)


@formula("s_max", when="not DCH, not horizontal")
def vertical_bar_spacing(b_w: Values) -> Values:
    """Widest spacing of vertical bars. EC2 9.6.2(3)."""
    return least(3 * b_w, 400)


@formula("s_max", when="DCH, horizontal")
def web_spacing_h(d_web: Values) -> Values:
    """Widest spacing of horizontal bars. 5.5.3.4.5(15)."""
    return least(250, 25 * d_web)


@formula("s_max", when="DCH, not horizontal")
def vertical_bar_spacing_h(b_w: Values, d_web: Values) -> Values:
    """Widest spacing of vertical bars. EC2 9.6.2(3), 5.5.3.4.5(15)."""
    return least(3 * b_w, 250, 25 * d_web)


@formula("d_web_max")
def thickest_web_bar(b_w: Values) -> Values:
    """Thickest web bar. 5.5.3.4.5(15)."""
    return b_w / 8


@formula("s_max")
def boundary_bar_spacing(b_w: Values) -> Values:
    """Widest spacing of vertical bars. EC2 9.6.2(3)."""
    return least(3 * b_w, 400)


@formula("rho")
def vertical_ratio(A_s: Values, A_web: Values, A_c: Values) -> Values:
    """Ratio of the bars of both boundary elements and the web."""
    return (2 * A_s + A_web) / A_c


@formula("rho")
def boundary_ratio(A_s: Values, b_w: Values, l_c: Values) -> Values:
    """Ratio of the bars of one boundary element."""
    return A_s / (b_w * l_c)


@formula("omega_v")
def web_mechanical_ratio(rho_v: Values, f_yd: Values, f_cd: Values) -> Values:
    """Mechanical ratio of the vertical web bars. 5.4.3.4.2(4)."""
    return rho_v * f_yd / f_cd


@formula("x_u")
def depth_at_ultimate(nu_d: Values, omega_v: Values, l_wall: Values, b_w: Values, b_o: Values) -> Values:
    """Depth of the neutral axis at the ultimate curvature. Eq. 5.21."""
    return (nu_d + omega_v) * l_wall * b_w / b_o


@formula("l_c_req", when="critical")
def confined_length(l_wall: Values, b_w: Values, x_u: Values, omega_eff: Values, c: Values, d_bw: Values) -> Values:
    """The element reaches as far as the cover would spall. 5.4.3.4.2(6)."""
    return greatest(0.15 * l_wall, 1.5 * b_w, x_u * (1 - 0.0035 / (0.0035 + 0.1 * omega_eff)) + 2 * c + d_bw)


@formula("l_c_req", when="not critical, not web steel of 0.5 %")
def strained_length(x: Values, l_wall: Values) -> Values:
    """The part that is compressed past 0.2 % needs 0.5 % of steel. 5.4.3.4.2(11)."""
    return 3 / 7 * least(x, l_wall)


@formula("b_req")
def boundary_thickness(h_s: Values, l_c: Values, b_w: Values, l_wall: Values) -> Values:
    """Least thickness of a boundary element. 5.4.3.4.2(10)."""
    return greatest(200, h_s / np.where(l_c <= greatest(2 * b_w, 0.2 * l_wall), 15, 10))


@formula("omega_req")
def confinement_required(
    k_conf: Values, mu_phi: Values, nu_d: Values, omega_v: Values, epsilon_yd: Values, b_w: Values, b_o: Values
) -> Values:
    """Confinement that gives the curvature ductility, and none if that is negative. Eq. 5.20."""
    return k_conf * greatest(0, 30 * mu_phi * (nu_d + omega_v) * epsilon_yd * (b_w / b_o) - 0.035)


@formula("omega_min", when="DCH")
def least_hoops_h(k_conf: Values) -> Values:
    """Least ratio. 5.5.3.4.5(10)."""
    return k_conf * 0.12


@formula("s_max")
def close_hoop_spacing(d_bL_min: Values, b_w: Values) -> Values:
    """Widest hoop spacing round heavy steel. EC2 9.6.4(1)."""
    return least(12 * d_bL_min, 0.6 * b_w, 240)


CONFINED_SHARE = (
    constant("k_conf", 1, "In the critical region.", when="not next to critical"),
    constant("k_conf", 0.5, "Half, for one storey above the critical region. 5.5.3.4.5(11).", when="next to critical"),
)

"""Design strengths, and the ductility demand."""

import numpy as np

from ec8post.clauses.formula import Values, constant, formula

E_S = 200_000.0


@formula("f_cd")
def concrete_design_strength(alpha_cc: Values, f_ck: Values, gamma_c: Values) -> Values:
    """Design compressive strength. EC2 3.1.6(1)."""
    return alpha_cc * f_ck / gamma_c


@formula("f_ctm")
def mean_tensile_strength(f_ck: Values) -> Values:
    """Mean tensile strength. EC2 Table 3.1."""
    return np.where(f_ck <= 50, 0.3 * f_ck ** (2 / 3), 2.12 * np.log(1 + (f_ck + 8) / 10))


@formula("f_ctd")
def design_tensile_strength(alpha_ct: Values, f_ctm: Values, gamma_c: Values) -> Values:
    """Design tensile strength. EC2 3.1.6(2)."""
    return alpha_ct * 0.7 * f_ctm / gamma_c


@formula("f_yd")
def bar_design_strength(f_yk: Values, gamma_s: Values) -> Values:
    """Design yield strength of the bars. EC2 3.2.7(2)."""
    return f_yk / gamma_s


@formula("f_ywd")
def hoop_design_strength(f_ywk: Values, gamma_s: Values) -> Values:
    """Design yield strength of the hoops. EC2 3.2.7(2)."""
    return f_ywk / gamma_s


@formula("epsilon_yd")
def yield_strain(f_yd: Values, E_s: Values) -> Values:
    """Design yield strain of the bars."""
    return f_yd / E_s


@formula("nu_d")
def axial_ratio(N_Ed: Values, A_c: Values, f_cd: Values) -> Values:
    """Normalised axial force, positive in compression."""
    return N_Ed / (A_c * f_cd)


@formula("mu_phi", when="not protected")
def curvature_ductility(k_phi: Values, q_0: Values, T_1: Values, T_C: Values) -> Values:
    """Curvature ductility factor. 5.2.3.4(3, 4)."""
    return k_phi * np.where(T_1 >= T_C, 2 * q_0 - 1, 1 + 2 * (q_0 - 1) * T_C / T_1)


@formula("mu_phi", when="protected")
def protected_curvature_ductility(k_phi: Values, q_0: Values, T_1: Values, T_C: Values) -> Values:
    """Curvature ductility factor from 2/3 of q0, at a column end that the strong-column rule protects. 5.5.3.2.2(7)."""
    return k_phi * np.where(T_1 >= T_C, 2 * (2 * q_0 / 3) - 1, 1 + 2 * (2 * q_0 / 3 - 1) * T_C / T_1)


STRENGTHS = (
    concrete_design_strength,
    mean_tensile_strength,
    design_tensile_strength,
    bar_design_strength,
    hoop_design_strength,
    yield_strain,
)
CONCRETE_MIN = (
    constant("f_ck_min", 20, "Weakest concrete allowed. 5.5.1.1(1).", when="DCH"),
    constant("f_ck_min", 16, "Weakest concrete allowed. 5.4.1.1(1).", when="DCM"),
)
STEEL_CLASS_MIN = (
    constant("class_min", 3, "Class C. 5.5.1.1(3).", when="DCH"),
    constant("class_min", 2, "Class B or C. 5.4.1.1(3), 5.3.2(1).", when="not DCH"),
)

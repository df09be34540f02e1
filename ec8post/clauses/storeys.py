"""Drift and second-order effects."""

from ec8post.clauses.formula import Values, constant, formula


@formula("d_r")
def design_drift(q: Values, d_e: Values) -> Values:
    """Design interstorey drift. 4.3.4(1)."""
    return q * d_e


@formula("theta", when="not stated")
def drift_sensitivity(P_tot: Values, d_r: Values, V_tot: Values, h_st: Values) -> Values:
    """Interstorey drift sensitivity. 4.4.2.2(2)."""
    return P_tot * d_r / (V_tot * h_st)


@formula("k_theta")
def second_order_factor(theta: Values) -> Values:
    """Factor on the seismic forces that stands in for a second-order analysis. 4.4.2.2(3)."""
    return 1 / (1 - theta)


@formula("d_dl")
def frequent_drift(nu_dl: Values, d_r: Values) -> Values:
    """Drift under the damage limitation earthquake. 4.4.3.2(1)."""
    return nu_dl * d_r


@formula("d_max")
def drift_limit(k_dl: Values, h_st: Values) -> Values:
    """Greatest drift that the non-structural elements bear. 4.4.3.2(1)."""
    return k_dl * h_st


@formula("V_lim")
def secondary_shear_limit(V_prim: Values) -> Values:
    """The most that secondary members may add to the lateral stiffness, taken as their share of the shear. 4.2.2(4)."""
    return 0.15 * V_prim


THETA_ANALYSED = constant("theta_max", 0.3, "Limit for any analysis. 4.4.2.2(4).", when="second-order analysis")
THETA_MAX = (
    constant("theta_max", 0.2, "Limit of the simplified method. 4.4.2.2(3).", when="not second-order analysis"),
    THETA_ANALYSED,
)

"""The greatest behaviour factor. 5.2.2.2, 5.3.3."""

from ec8post.clauses.formula import Values, constant, formula, greatest, least


@formula("q_0_max", when="DCM, frame system")
def frame_system_m(alpha_u1: Values) -> Values:
    """Frames, dual systems and coupled walls. Table 5.1."""
    return 3 * alpha_u1


@formula("q_0_max", when="DCH, frame system")
def frame_system_h(alpha_u1: Values) -> Values:
    """Frames, dual systems and coupled walls. Table 5.1."""
    return 4.5 * alpha_u1


@formula("q_0_max", when="DCH, uncoupled walls")
def wall_system_h(alpha_u1: Values) -> Values:
    """Uncoupled walls. Table 5.1."""
    return 4 * alpha_u1


@formula("k_wall", when="walls prevail")
def failure_mode_factor(sum_h_w: Values, sum_l_w: Values) -> Values:
    """Squat walls lower the behaviour factor. Eq. 5.2, 5.3."""
    return least(1, greatest(0.5, (1 + sum_h_w / sum_l_w) / 3))


@formula("q_max", when="not DCL")
def greatest_behaviour_factor(q_0_max: Values, k_wall: Values, k_r: Values) -> Values:
    """Upper limit of the behaviour factor. Eq. 5.1."""
    return greatest(1.5, q_0_max * k_wall * k_r)


LIMIT = (
    frame_system_m,
    frame_system_h,
    constant("q_0_max", 3, "Uncoupled walls. Table 5.1.", when="DCM, uncoupled walls"),
    wall_system_h,
    constant("q_0_max", 2, "Torsionally flexible. Table 5.1.", when="DCM, torsionally flexible"),
    constant("q_0_max", 3, "Torsionally flexible. Table 5.1.", when="DCH, torsionally flexible"),
    constant("q_0_max", 1.5, "Inverted pendulum. Table 5.1.", when="DCM, inverted pendulum"),
    constant("q_0_max", 2, "Inverted pendulum. Table 5.1.", when="DCH, inverted pendulum"),
    failure_mode_factor,
    constant(
        "k_wall", 1, "Walls of known size take no more than half of the shear. Eq. 5.2.", when="not walls prevail"
    ),
    constant("k_r", 0.8, "Not regular in elevation. 5.2.2.2(3).", when="irregular in elevation"),
    constant("k_r", 1, "Regular in elevation.", when="not irregular in elevation"),
    greatest_behaviour_factor,
    constant("q_max", 1.5, "Whatever the system. 5.3.3.", when="DCL"),
)

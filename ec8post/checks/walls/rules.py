"""The rules for walls, and the derived values that they share."""

from dataclasses import replace

from ec8post.checks.beams import rules as beam_rules
from ec8post.checks.columns import rules as column_rules
from ec8post.checks.rule import ALL, DCH, DUCTILE, Calculation, Rule
from ec8post.clauses import columns, flexure, materials, shear, wall_actions, wall_shear, walls
from ec8post.clauses.formula import constant

_TRUSS = (
    wall_actions.lever_arm,
    shear.strut_efficiency,
    wall_shear.balanced_strut,
    wall_shear.strut_angle,
    wall_actions.STRUT_IN_DCH,
)
_HOOP_RATIO = (shear.leg_area, columns.core_width, columns.core_depth, columns.mechanical_ratio)
_CONFINED = (
    *_HOOP_RATIO,
    columns.section_effectiveness,
    columns.section_effectiveness_from_legs,
    columns.spacing_effectiveness,
    columns.effectiveness,
    columns.confinement_provided,
    materials.axial_ratio,
    walls.web_mechanical_ratio,
)
_LOW_AXIAL = " In DCM with ν_d ≤ 0.15 it is exempt."

STRENGTHS = replace(beam_rules.STRENGTHS, id="wall.strengths")
CRITICAL_HEIGHT = Calculation(
    "wall.critical_height",
    "Critical height",
    "5.4.3.4.2(1)",
    DUCTILE,
    ("h_cr",),
    (wall_actions.critical_height,),
    remark="A member is critical if it reaches within this height of the base, above it or below.",
)
DESIGN_SHEAR = Calculation(
    "wall.design_shear",
    "Design shear",
    "5.4.2.4, 5.5.2.4",
    ALL,
    ("V_Ed",),
    wall_actions.DESIGN_SHEAR,
    remark="A wall is slender if it is over twice as high as its base is long. The envelope holds for slender walls "
    "where walls take at most 65 % of the base shear.",
)
TENSION_SHIFT = Calculation(
    "wall.tension_shift",
    "Shift of the moment envelope",
    "5.4.2.4(5)",
    DUCTILE,
    ("a_l",),
    (wall_actions.lever_arm, wall_actions.strut_at_base, wall_actions.STRUT_IN_DCH, wall_actions.tension_shift),
    remark="The values of the base are used. In a slender wall, the design envelope is the smallest concave curve "
    "that covers the analysis moments and never grows with height. It is moved up by this distance.",
)

FLEXURE = Rule(
    "wall.flexure",
    "Bending with axial force",
    "5.4.3.4.1(1)",
    ALL,
    ("M_Ed", "M_Rd"),
    (
        flexure.resultant_moment,
        flexure.bending_resistance,
    ),
    ("N_Ed", "x", "epsilon_c", "F_c", "F_s"),
    remark="At both ends: the design moment in plane, with each combination's N and moment out of plane.",
)
AXIAL_RATIO = Rule(
    "wall.axial_ratio",
    "Axial force",
    "5.5.3.4.1(2), 5.4.3.4.1(2)",
    DUCTILE,
    ("nu_d", "nu_max"),
    (
        materials.axial_ratio,
        constant("nu_max", 0.35, "Greatest normalised axial force. 5.5.3.4.1(2).", when="DCH"),
        constant("nu_max", 0.4, "Greatest normalised axial force. 5.4.3.4.1(2).", when="DCM"),
    ),
)
THICKNESS = Rule(
    "wall.thickness",
    "Thickness",
    "5.4.1.2.3(1)",
    DUCTILE,
    ("b_req", "b_w"),
    (walls.least_thickness,),
)
SUPPORT = Rule(
    "wall.support",
    "Stands on a foundation",
    "5.4.1.2.5(1)",
    DUCTILE,
    ("n_free", "n_max"),
    (constant("n_max", 0, "No wall may rest on a beam or slab. 5.4.1.2.5(1)."),),
    remark="At the foot of each stack.",
)
SHEAR_STRUT = Rule(
    "wall.shear_strut",
    "Shear: concrete struts",
    "5.5.3.4.2(1), EC2 6.2.3(3)",
    ALL,
    ("V_Ed", "V_Rd_max"),
    (
        *_TRUSS,
        *wall_shear.CYCLIC_FACTOR,
        wall_shear.strut_resistance,
    ),
)
SHEAR_WEB = Rule(
    "wall.shear_web",
    "Shear: web steel",
    "5.5.3.4.3, EC2 6.2.3(3)",
    ALL,
    ("V_Ed", "V_Rd_s"),
    (
        *_TRUSS,
        wall_shear.web_resistance,
        *wall_shear.LOW_SPAN,
    ),
    remark="In DCH the shear span is low where M_Ed/(V_Ed l_w) < 2, with the design moment at the foot.",
)
WEB_BALANCE = Rule(
    "wall.web_balance",
    "Vertical web steel against the horizontal",
    "5.5.3.4.3(3)b",
    DCH,
    ("F_h", "F_v"),
    (
        wall_actions.lever_arm,
        wall_shear.horizontal_force,
        wall_shear.vertical_force,
    ),
    remark="Where the shear span is low.",
)
SLIDING = Rule(
    "wall.sliding",
    "Sliding shear",
    "5.5.3.4.4",
    DCH,
    ("V_Ed", "V_Rd_sl"),
    (
        wall_actions.lever_arm,
        shear.strut_efficiency,
        wall_shear.dowel_resistance,
        wall_shear.inclined_resistance,
        wall_shear.relative_depth,
        wall_shear.friction_resistance,
        wall_shear.sliding_resistance,
    ),
    remark="In the critical region.",
)
INCLINED_BARS = Rule(
    "wall.inclined_bars",
    "Inclined bars",
    "5.5.3.4.4(3)",
    DCH,
    ("V_req", "V_id"),
    (
        wall_shear.inclined_share_at_base,
        wall_shear.inclined_share_above,
        wall_shear.inclined_resistance,
    ),
    remark="In a squat wall.",
)
CONSTRUCTION_JOINT = Rule(
    "wall.construction_joint",
    "Steel across a construction joint",
    "5.5.3.4.5(16)",
    DCH,
    ("rho_min", "rho"),
    (
        wall_shear.steel_across_joint,
        wall_shear.vertical_ratio,
    ),
)
WEB_VERTICAL = Rule(
    "wall.web_vertical",
    "Least vertical web steel",
    "EC2 9.6.2(1)",
    ALL,
    ("rho_min", "rho_v"),
    (constant("rho_min", 0.002, "Least vertical steel. EC2 9.6.2(1)."),),
)
WEB_HORIZONTAL = Rule(
    "wall.web_horizontal",
    "Least horizontal web steel",
    "EC2 9.6.3(1), 5.5.3.4.5(13)",
    ALL,
    ("rho_min", "rho_h"),
    (
        walls.least_horizontal_steel,
        walls.least_horizontal_steel_h,
    ),
)
WEB_SPACING = Rule(
    "wall.web_spacing",
    "Spacing of the web bars",
    "EC2 9.6.2(3), 9.6.3(2), 5.5.3.4.5(15)",
    ALL,
    ("s", "s_max"),
    (
        walls.vertical_bar_spacing,
        constant("s_max", 400, "Widest spacing of horizontal bars. EC2 9.6.3(2).", when="not DCH, horizontal"),
        walls.vertical_bar_spacing_h,
        walls.web_spacing_h,
    ),
    remark="The worse of the vertical and the horizontal bars.",
)
WEB_BAR_MIN = Rule(
    "wall.web_bar_min",
    "Thinnest web bar",
    "5.5.3.4.5(15)",
    DCH,
    ("d_web_min", "d_web"),
    (constant("d_web_min", 8, "Thinnest web bar. 5.5.3.4.5(15)."),),
)
WEB_BAR_MAX = Rule(
    "wall.web_bar_max",
    "Thickest web bar",
    "5.5.3.4.5(15)",
    DCH,
    ("d_web", "d_web_max"),
    (walls.thickest_web_bar,),
)
RHO_MAX = Rule(
    "wall.rho_max",
    "Most steel in a boundary element",
    "EC2 9.6.2(1)",
    ALL,
    ("rho", "rho_max"),
    (
        walls.boundary_ratio,
        constant("rho_max", 0.04, "Most steel. EC2 9.6.2(1)."),
    ),
)
RHO_MIN = Rule(
    "wall.rho_min",
    "Least vertical steel",
    "EC2 9.6.2(1)",
    ("DCL",),
    ("rho_min", "rho"),
    (walls.vertical_ratio, *WEB_VERTICAL.formulas),
    remark="In the other classes, the least steel of the web and of the boundary elements sees to it.",
)
BOUNDARY_SPACING = Rule(
    "wall.boundary_spacing",
    "Spacing of a boundary element's bars",
    "EC2 9.6.2(3)",
    ALL,
    ("s_bar", "s_max"),
    (walls.boundary_bar_spacing,),
)
BOUNDARY_RHO = Rule(
    "wall.boundary_rho",
    "Least steel in a boundary element",
    "5.4.3.4.2(8,11)",
    DUCTILE,
    ("rho_min", "rho"),
    (
        walls.boundary_ratio,
        constant("rho_min", 0.005, "Least steel. 5.4.3.4.2(8)."),
    ),
)
BOUNDARY_LENGTH = Rule(
    "wall.boundary_length",
    "Length of a boundary element",
    "5.4.3.4.2(6,11)",
    DUCTILE,
    ("l_c_req", "l_c"),
    (
        *_CONFINED,
        walls.depth_at_ultimate,
        walls.confined_length,
        walls.strained_length,
        constant(
            "l_c_req", 0, "The web has 0.5 % of steel itself. 5.4.3.4.2(11).", when="not critical, web steel of 0.5 %"
        ),
    ),
)
BOUNDARY_THICKNESS = Rule(
    "wall.boundary_thickness",
    "Thickness of a boundary element",
    "5.4.3.4.2(10)",
    DUCTILE,
    ("b_req", "b_w"),
    (walls.boundary_thickness,),
    remark="In the critical region.",
)
OMEGA_MIN = Rule(
    "wall.omega_min",
    "Least confining hoops",
    "5.5.3.4.5(10), 5.4.3.4.2(9)",
    DUCTILE,
    ("omega_min", "omega_wd"),
    (
        *_HOOP_RATIO,
        *walls.CONFINED_SHARE,
        walls.least_hoops_h,
        constant("omega_min", 0.08, "Least ratio. 5.4.3.4.2(9).", when="DCM"),
    ),
    remark="In the critical region, and in DCH half of it in the next member." + _LOW_AXIAL,
)
CONFINEMENT = Rule(
    "wall.confinement",
    "Confinement",
    "5.4.3.4.2(4)",
    DUCTILE,
    ("omega_req", "omega_eff"),
    (
        *_CONFINED,
        *walls.CONFINED_SHARE,
        wall_actions.reduced_behaviour_factor,
        wall_actions.curvature_ductility,
        walls.confinement_required,
    ),
    remark="In the critical region, and in DCH half of it in the next member." + _LOW_AXIAL,
)
HOOP_SPACING_CRITICAL = Rule(
    "wall.hoop_spacing_critical",
    "Hoop spacing in the critical region",
    "5.4.3.4.2(9), 5.5.3.4.5(10)",
    DUCTILE,
    ("s", "s_cr"),
    (*columns.DUCTILE_SPACING,),
    remark="As for a column of the boundary element's size." + _LOW_AXIAL,
)
RESTRAINED_SPACING = Rule(
    "wall.restrained_spacing",
    "Distance between engaged bars",
    "5.4.3.4.2(9), 5.5.3.4.5(10)",
    DUCTILE,
    ("b_i", "b_i_max"),
    (*column_rules.RESTRAINED_SPACING.formulas,),
    remark="In the critical region." + _LOW_AXIAL,
)
HOOP_DIAMETER = Rule(
    "wall.hoop_diameter",
    "Hoop diameter",
    "EC2 9.6.4, 5.5.3.4.5(10)",
    ALL,
    ("d_bw_min", "d_bw"),
    (
        columns.hoop_diameter,
        columns.hoop_diameter_critical,
    ),
    remark="In the critical region, and where a boundary element has over 2 % of steel.",
)
HOOP_SPACING = Rule(
    "wall.hoop_spacing",
    "Hoop spacing round heavy steel",
    "EC2 9.6.4(1)",
    ALL,
    ("s", "s_max"),
    (walls.close_hoop_spacing,),
    remark="Where a boundary element has over 2 % of steel.",
)
BAR_SPACING = replace(beam_rules.BAR_SPACING, id="wall.bar_spacing", remark="In the boundary elements and the web.")
LAP_LENGTH = replace(
    column_rules.LAP_LENGTH,
    id="wall.lap_length",
    clause="EC2 8.7.3",
    remark="The longer of the laps of the boundary bars and the web bars.",
)
PERSISTENT_MOMENTS = replace(column_rules.PERSISTENT_MOMENTS, id="wall.persistent_moments")
PERSISTENT_FLEXURE = replace(column_rules.PERSISTENT_FLEXURE, id="wall.persistent_flexure")

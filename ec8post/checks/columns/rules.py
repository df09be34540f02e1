"""The rules for columns, and the derived values that they share."""

from dataclasses import replace

from ec8post.checks.beams import rules as beam_rules
from ec8post.checks.rule import ALL, DCH, DUCTILE, Calculation, Rule
from ec8post.clauses import bond, columns, flexure, materials, shear, slenderness
from ec8post.clauses.formula import constant

OMEGA_FORMULAS = (*columns.OMEGA_MIN, shear.leg_area, *columns.MECHANICAL_RATIO)
CONFINEMENT_FORMULAS = (
    materials.curvature_ductility,
    materials.protected_curvature_ductility,
    materials.axial_ratio,
    shear.leg_area,
    *columns.CONFINEMENT,
)
_LOW_Q = " In DCM with q ≤ 2 and ν_d < 0.2, base hoops that meet the DCL rules are exempt."

STRENGTHS = replace(beam_rules.STRENGTHS, id="column.strengths")
CAPACITY_SHEAR = Calculation(
    "column.capacity_shear",
    "Capacity-design shear",
    "5.4.2.3, 5.5.2.2",
    DUCTILE,
    ("V_cd",),
    shear.COLUMN_CAPACITY_SHEAR,
    remark="The worse sway direction is used. Every column has its highest resistance over its range of N. If all "
    "beams cross a plane at 70° or more, that plane has no beams, here and for protected ends. At a base, or "
    "on top of a partial infill, the beams do not limit the moment.",
)

FLEXURE = Rule(
    "column.flexure",
    "Bending with axial force",
    "5.4.3.2.1(1,2)",
    ALL,
    ("M_Ed", "M_Rd"),
    (flexure.resultant_moment, flexure.bending_resistance, flexure.reduced_bending_resistance),
    ("N_Ed", "x", "epsilon_c", "F_c", "F_s"),
    remark="At both faces under every combination, and at mid where a load bends the column more between them.",
)
AXIAL_RATIO = Rule(
    "column.axial_ratio",
    "Axial force",
    "5.5.3.2.1(3), 5.4.3.2.1(3)",
    DUCTILE,
    ("nu_d", "nu_max"),
    (
        materials.axial_ratio,
        constant("nu_max", 0.55, "Greatest normalised axial force. 5.5.3.2.1(3).", when="DCH"),
        constant("nu_max", 0.65, "Greatest normalised axial force. 5.4.3.2.1(3).", when="DCM"),
    ),
)
SIZE_MIN = Rule(
    "column.size_min",
    "Least side",
    "5.5.1.2.2(1)",
    DCH,
    ("b_req", "b_min"),
    (constant("b_req", 250, "Least side. 5.5.1.2.2(1)."),),
)
SIZE_THETA = Rule(
    "column.size_theta",
    "Least side where θ > 0.1",
    "5.4.1.2.2(1)",
    DUCTILE,
    ("h_c_min", "h_c"),
    (columns.shear_span, columns.size_for_theta, columns.size_for_theta_without_inflection),
    remark="If θ is not known, a column that is large enough passes, and any other is not checked.",
)
CRITICAL_LENGTH = Rule(
    "column.critical_length",
    "Length of the critical region",
    "5.4.3.2.2(4,5), 5.5.3.2.2(4,5,13)",
    ALL,
    ("l_cr", "l_w"),
    columns.CRITICAL_LENGTH,
    detail="end_length",
    remark="In DCH and DCM, the whole height is critical if l_cl/h_max < 3, or beside an infill. The mid hoops must "
    "then meet the same rules.",
)
RHO_MIN = Rule(
    "column.rho_min",
    "Least steel",
    "5.4.3.2.2(1), EC2 9.5.2(2)",
    ALL,
    ("rho_min", "rho"),
    (constant("rho_min", 0.01, "Least steel. 5.4.3.2.2(1).", when="not DCL"), columns.rho_min_ec2, columns.steel_ratio),
)
RHO_MAX = Rule(
    "column.rho_max",
    "Most steel",
    "5.4.3.2.2(1), EC2 9.5.2(3)",
    ALL,
    ("rho", "rho_max"),
    (columns.steel_ratio, columns.rho_max_ductile, columns.rho_max_ec2),
)
BAR_DIAMETER = Rule(
    "column.bar_diameter",
    "Bar diameter",
    "EC2 9.5.2(1)",
    ALL,
    ("d_bL_req", "d_bL_min"),
)
BARS_PER_SIDE = Rule(
    "column.bars_per_side",
    "Number of bars",
    "5.4.3.2.2(2), EC2 9.5.2(4)",
    ALL,
    ("n_min", "n_bars"),
    (
        constant("n_min", 3, "A bar between the corners of each side. 5.4.3.2.2(2).", when="not DCL, not circular"),
        constant("n_min", 2, "A bar in each corner. EC2 9.5.2(4).", when="DCL, not circular"),
        constant("n_min", 6, "Six in all: an assumption, as the clause speaks of sides.", when="not DCL, circular"),
        constant("n_min", 4, "Four in all. EC2 9.5.2(4).", when="DCL, circular"),
    ),
)
RESTRAINED_SPACING = Rule(
    "column.restrained_spacing",
    "Distance between engaged bars",
    "5.5.3.2.2(12)c, 5.4.3.2.2(11)b",
    DUCTILE,
    ("b_i", "b_i_max"),
    (
        constant("b_i_max", 150, "Between bars held by hoops or ties. 5.5.3.2.2(12)c.", when="DCH"),
        constant("b_i_max", 200, "Between bars held by hoops or ties. 5.4.3.2.2(11)b.", when="DCM"),
    ),
    remark="A circular hoop engages every bar.",
)
UNRESTRAINED_DISTANCE = Rule(
    "column.unrestrained_distance",
    "Distance of a free bar from an engaged one",
    "EC2 9.5.3(6)",
    ALL,
    ("a_free", "a_max"),
    (constant("a_max", 150, "From a restrained bar. EC2 9.5.3(6)."),),
    remark="Only where some bar is not engaged.",
)
HOOP_DIAMETER = Rule(
    "column.hoop_diameter",
    "Hoop diameter",
    "EC2 9.5.3(1)",
    ALL,
    ("d_bw_min", "d_bw"),
    (columns.hoop_diameter,),
)
HOOP_DIAMETER_CRITICAL = Rule(
    "column.hoop_diameter_critical",
    "Hoop diameter in a critical region",
    "5.5.3.2.2(12)a",
    DCH,
    ("d_bw_min", "d_bw"),
    (columns.hoop_diameter_critical,),
)
HOOP_SPACING = Rule(
    "column.hoop_spacing",
    "Hoop spacing",
    "EC2 9.5.3(3)",
    ALL,
    ("s", "s_max"),
    (columns.hoop_spacing,),
)
HOOP_SPACING_CRITICAL = Rule(
    "column.hoop_spacing_critical",
    "Hoop spacing in a critical region",
    "5.5.3.2.2(12)b, 5.4.3.2.2(11)a, EC2 9.5.3(4)",
    ALL,
    ("s", "s_cr"),
    (*columns.DUCTILE_SPACING, columns.critical_spacing_l),
    remark=_LOW_Q.strip(),
)
LAP_SPACING = Rule(
    "column.lap_spacing",
    "Hoop spacing along laps",
    "EC2 9.5.3(4), 5.6.3(3)c",
    ALL,
    ("s_lap", "s_max"),
    (columns.close_hoop_spacing, columns.lap_spacing_of_large_bars, columns.lap_spacing),
    detail="lap_spacing",
    remark="In DCL only where a bar is larger than 14 mm.",
)
LAP_HOOPS = Rule(
    "column.lap_hoops",
    "Hoop legs along laps",
    "5.6.3(4)",
    DUCTILE,
    ("A_st", "A_leg"),
    (
        columns.lap_spacing_of_large_bars,
        columns.lap_spacing,
        columns.spacing_at_laps,
        columns.widest_spacing_at_laps,
        columns.lap_hoop_area,
        shear.leg_area,
    ),
    remark="With the thinner of the column's hoops, and its largest bar.",
)
OMEGA_MIN = Rule(
    "column.omega_min",
    "Least confining hoops",
    "5.5.3.2.2(10), 5.4.3.2.2(9)",
    DUCTILE,
    ("omega_min", "omega_wd"),
    OMEGA_FORMULAS,
    remark="At the base, and in DCH at every end." + _LOW_Q,
)
CONFINEMENT = Rule(
    "column.confinement",
    "Confinement",
    "5.4.3.2.2(8), 5.5.3.2.2(6-9)",
    DUCTILE,
    ("omega_req", "omega_eff"),
    CONFINEMENT_FORMULAS,
    remark="At the base, and in DCH at every end; per plane, under the end's greatest N. In DCH an end above the "
    "base is protected in a plane where joint.strong_column passes." + _LOW_Q,
)
SHEAR_HOOPS = Rule(
    "column.shear_hoops",
    "Shear: hoops",
    "5.4.3.2.1(1)",
    ALL,
    ("V_Ed", "V_Rd_s"),
    (*shear.DESIGN_SHEAR, *shear.TRUSS, shear.axial_shear, shear.hoop_resistance, shear.hoop_and_axial_resistance),
    remark="Per plane, with d to the corner bars. A circular column is taken with b_w = D and d = D/2 + D_bars/π, "
    "under the resultant of its analysis shears.",
)
SHEAR_STRUT = Rule(
    "column.shear_strut",
    "Shear: concrete struts",
    "5.4.3.2.1(1)",
    ALL,
    ("V_Ed", "V_Rd_max"),
    (*shear.DESIGN_SHEAR, *shear.TRUSS, shear.strut_resistance),
)
BAR_SPACING = replace(
    beam_rules.BAR_SPACING, id="column.bar_spacing", remark="Along the tighter side, away from the laps."
)
LAP_LENGTH = Rule(
    "column.lap_length",
    "Lap length",
    "EC2 8.7.3, 5.6.2.1",
    ALL,
    ("l_req", "l_prov"),
    bond.LAP,
    detail="lap_length",
    remark="For the largest bar. It is 1.5 times as long in a primary DCH or DCM column that is in seismic tension.",
)
PERSISTENT_MOMENTS = Calculation(
    "column.persistent_moments",
    "Persistent: design moments",
    "EC2 5.2, 5.8.3, 5.8.8, 6.1(4)",
    ALL,
    ("M_pl", "M_imp"),
    (materials.axial_ratio, *slenderness.MOMENTS),
    remark="Under the combination that governs. l_0 is `effective_length`, or else the clear length, as if braced.",
)
PERSISTENT_FLEXURE = Rule(
    "column.persistent_flexure",
    "Persistent: bending with axial force",
    "EC2 5.2, 5.8.3, 5.8.8, 6.1(4)",
    ALL,
    ("M_Ed", "M_Rd"),
    (flexure.resultant_moment, flexure.bending_resistance),
    FLEXURE.context,
    remark="The larger N of the two ends is used. The imperfection is applied to each axis in turn. Sway is not "
    "added. So after a first-order analysis, a pass becomes not checked if the storey's θ/q under this load "
    "is above 0.1.",
)
PERSISTENT_SHEAR_HOOPS = replace(beam_rules.PERSISTENT_SHEAR_HOOPS, id="column.persistent_shear_hoops")
PERSISTENT_SHEAR_STRUT = replace(beam_rules.PERSISTENT_SHEAR_STRUT, id="column.persistent_shear_strut")

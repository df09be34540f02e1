"""The rules for beams, and the derived values that they share."""

from dataclasses import replace

from ec8post.checks.rule import ALL, DCH, DUCTILE, Calculation, Rule
from ec8post.clauses import beams, bond, flexure, materials, shear, wall_shear
from ec8post.clauses.formula import constant

_HOGGING_LIMIT = (beams.hogging_compression_ratio, materials.curvature_ductility, beams.rho_max)
_SECTION_STATE = ("x", "epsilon_c", "F_c", "F_s")

STRENGTHS = Calculation(
    "beam.strengths",
    "Design strengths",
    "EC2 3.1.6, 3.2.7",
    ALL,
    tuple(step.symbol for step in materials.STRENGTHS),
    materials.STRENGTHS,
)
FLANGE = Calculation(
    "beam.flange",
    "Effective flange and slab steel",
    "5.4.3.1.1(3)",
    ALL,
    ("b_eff", "A_s_slab"),
    (flexure.effective_width, flexure.web_width, flexure.slab_steel),
    remark="The span takes the narrower flange of the two ends.",
)
CAPACITY_SHEAR = Calculation(
    "beam.capacity_shear",
    "Capacity-design shear",
    "5.4.2.2, 5.5.2.1",
    DUCTILE,
    ("V_cd",),
    shear.BEAM_CAPACITY_SHEAR,
    remark="For each hoop zone, at the section and sway direction with the largest shear. The hinges are at the ends "
    "of the span, or at the faces of a column that it carries. A pinned end has no resistance.",
)

FLEXURE = Rule(
    "beam.flexure",
    "Bending",
    "5.4.3.1.1, EC2 6.1",
    ALL,
    ("M_Ed", "M_Rd"),
    (flexure.bending_resistance,),
    _SECTION_STATE,
    remark="The worse of hogging and sagging. The end top bars serve the outer quarters of the clear length, the end "
    "bottom bars the first l_cr, and the mid bars the rest.",
)
FLEXURE_TENSION = Rule(
    "beam.flexure_tension",
    "Bending with axial tension",
    "EC2 6.1",
    ALL,
    ("M_Ed", "M_Rd"),
    (flexure.bending_resistance,),
    ("N_Ed", *_SECTION_STATE),
    remark="Under each combination whose tension is above 5 % of the yield force of the section's steel.",
)
AXIAL_RATIO = Rule(
    "beam.axial_ratio",
    "Axial force low enough for a beam",
    "5.1.2",
    DUCTILE,
    ("nu_d", "nu_max"),
    (materials.axial_ratio, constant("nu_max", 0.1, "Above this the member is no beam. 5.1.2.")),
)
CRITICAL_LENGTH = Rule(
    "beam.critical_length",
    "Length of the critical region",
    "5.4.3.1.2(1,2), 5.5.3.1.3(1,2)",
    DUCTILE,
    ("l_cr", "l_w"),
    (*beams.CRITICAL_LENGTH, beams.reach_past_column),
    detail="end_length",
    remark="The end hoops must reach past a column that stands on the span, unless the mid hoops meet the rules of a "
    "critical region.",
)
RHO_MIN = Rule(
    "beam.rho_min",
    "Least tension steel",
    "5.4.3.1.2(5), EC2 9.2.1.1(1)",
    ALL,
    ("rho_min", "rho"),
    (beams.rho_min_ductile, beams.rho_min_ec2, beams.steel_ratio),
    remark="Checked on each face that is in tension. In DCH and DCM, both faces of a critical region are always "
    "checked.",
)
RHO_MAX = Rule(
    "beam.rho_max",
    "Most tension steel in a critical region",
    "5.4.3.1.2(4)b",
    DUCTILE,
    ("rho", "rho_max"),
    (beams.hogging_ratio, beams.sagging_ratio, beams.sagging_compression_ratio, *_HOGGING_LIMIT),
    remark="The worse of hogging and sagging.",
)
STEEL_MAX = Rule(
    "beam.steel_max",
    "Most steel on a face",
    "EC2 9.2.1.1(3)",
    ALL,
    ("A_s", "A_s_max"),
    (beams.fuller_face, beams.steel_max),
)
CONTINUOUS_BARS = Rule(
    "beam.continuous_bars",
    "Two bars of 14 mm, top and bottom",
    "5.5.3.1.3(5)b",
    DCH,
    ("n_min", "n_14"),
    (constant("n_min", 2, "Along the whole beam. 5.5.3.1.3(5)b."), beams.bars_on_poorer_face),
)
TOP_SPAN = Rule(
    "beam.top_span",
    "Top steel in the span",
    "5.5.3.1.3(5)c",
    DCH,
    ("A_s_req", "A_s_top"),
    (beams.top_steel_in_span,),
    remark="At mid, and at the end that has less top steel.",
)
BOTTOM_HALF = Rule(
    "beam.bottom_half",
    "Bottom steel in a critical region",
    "5.4.3.1.2(4)a",
    DUCTILE,
    ("A_s_req", "A_s_bot"),
    (beams.depth_at_yield, beams.concrete_moment, beams.compression_steel, beams.bottom_steel_at_end),
    remark="M_Ed is the hogging moment.",
)
TOP_HALF = Rule(
    "beam.top_half",
    "Top steel in a critical region",
    "5.4.3.1.2(4)a",
    DUCTILE,
    ("A_s_req", "A_s"),
    (beams.top_steel_at_end, beams.steel_at_top),
)
BOTTOM_SUPPORT = Rule(
    "beam.bottom_support",
    "Bottom steel at a support",
    "EC2 9.2.1.4, 9.2.1.5",
    ALL,
    ("A_s_req", "A_s_bot"),
    (beams.bottom_steel_at_support,),
)
BAR_THROUGH_JOINT = Rule(
    "beam.bar_through_joint",
    "Bar size through an interior joint",
    "5.6.2.2(2)a",
    DUCTILE,
    ("d_bL_max", "d_bL_lim"),
    (*beams.BOND, *beams.COMPRESSION_BAR_FACTOR, *_HOGGING_LIMIT, beams.bar_through_joint),
    remark="At an end where another beam carries on beyond the joint, and under a column that stands on the span.",
)
BAR_ANCHORED = Rule(
    "beam.bar_anchored",
    "Bar size into an exterior joint",
    "5.6.2.2(2)b, (3)",
    DUCTILE,
    ("d_bL_max", "d_bL_lim"),
    (*beams.BOND, beams.bar_anchored),
    remark="Exempt where `anchorage` names a stub, a plate, or a bend of 10 bar diameters with cross bars.",
)
HOOP_DIAMETER = Rule(
    "beam.hoop_diameter",
    "Diameter of the end hoops",
    "5.4.3.1.2(6)a",
    ALL,
    ("d_bw_min", "d_bw"),
    (constant("d_bw_min", 6, "Thinnest hoop. 5.4.3.1.2(6)a."),),
)
HOOP_SPACING_CRITICAL = Rule(
    "beam.hoop_spacing_critical",
    "Hoop spacing in a critical region",
    "5.5.3.1.3(6), 5.4.3.1.2(6)b",
    DUCTILE,
    ("s", "s_max"),
    (beams.critical_spacing_h, beams.critical_spacing_m),
)
FIRST_HOOP = Rule(
    "beam.first_hoop",
    "First hoop",
    "5.4.3.1.2(6)c",
    DUCTILE,
    ("s_1", "s_max"),
    (constant("s_max", 50, "From the face of the column. 5.4.3.1.2(6)c."),),
    detail="first_hoop",
)
HOOP_SPACING = Rule(
    "beam.hoop_spacing",
    "Hoop spacing",
    "EC2 9.2.2(6)",
    ALL,
    ("s", "s_max"),
    (beams.hoop_spacing,),
)
LEG_SPACING = Rule(
    "beam.leg_spacing",
    "Spacing of legs across the beam",
    "EC2 9.2.2(8)",
    ALL,
    ("s_t", "s_max"),
    (beams.leg_distance, beams.leg_spacing),
)
RHO_W_MIN = Rule(
    "beam.rho_w_min",
    "Least shear reinforcement",
    "EC2 9.2.2(5)",
    ALL,
    ("rho_w_min", "rho_w"),
    (beams.rho_w_min, *shear.HOOP_RATIO),
)
LAP_SPACING = Rule(
    "beam.lap_spacing",
    "Hoop spacing along laps",
    "5.6.3(3)c",
    DUCTILE,
    ("s_lap", "s_max"),
    (beams.lap_spacing,),
    detail="lap_spacing",
)
WIDTH_MIN = Rule(
    "beam.width_min",
    "Least width",
    "5.5.1.2.1(1)",
    DCH,
    ("b_req", "b_w"),
    (constant("b_req", 200, "Least width. 5.5.1.2.1(1)."),),
)
ASPECT = Rule(
    "beam.aspect",
    "Depth over width",
    "5.5.1.2.1(2), EC2 5.9(3)",
    DCH,
    ("lambda_h", "lambda_max"),
    (beams.aspect, constant("lambda_max", 3.5, "Against lateral buckling. EC2 eq. 5.40b.")),
)
SLENDERNESS = Rule(
    "beam.slenderness",
    "Length over width",
    "5.5.1.2.1(2), EC2 5.9(3)",
    DCH,
    ("lambda_l", "lambda_max"),
    (beams.slenderness, beams.slenderness_limit),
)
WIDTH_MAX = Rule(
    "beam.width_max",
    "Width against the column's",
    "5.4.1.2.1(3)",
    DUCTILE,
    ("b_w", "b_w_max"),
    (beams.width_max,),
)
ECCENTRICITY = Rule(
    "beam.eccentricity",
    "Eccentricity to the column",
    "5.4.1.2.1(2)",
    DUCTILE,
    ("e", "e_max"),
    (beams.eccentricity_max,),
    remark="Unless members.csv gives an `eccentricity`, the axes meet as they do in the model.",
)
SHEAR_HOOPS = Rule(
    "beam.shear_hoops",
    "Shear: hoops",
    "5.4.3.1.1, 5.5.3.1.2",
    ALL,
    ("V_Ed", "V_Rd_s"),
    (*shear.DESIGN_SHEAR, shear.shear_left_to_hoops, *shear.TRUSS, shear.hoop_resistance),
    remark="The end hoops serve `end_length` from each face, or l_cr if that is not given; the mid hoops the rest.",
)
SHEAR_STRUT = Rule(
    "beam.shear_strut",
    "Shear: concrete struts",
    "EC2 6.2.3(3)",
    ALL,
    ("V_Ed", "V_Rd_max"),
    (*shear.DESIGN_SHEAR, *shear.TRUSS, shear.strut_resistance),
)
SHEAR_REVERSAL = Rule(
    "beam.shear_reversal",
    "Reversing shear",
    "5.5.3.1.2(3)",
    DCH,
    ("V_Ed", "V_lim"),
    (shear.shear_at_face, shear.shear_ratio, shear.reversal_limit),
    remark="At a face where ζ < −0.5, with the shears at that face. Exempt where inclined bars are given.",
)
INCLINED_BARS = Rule(
    "beam.inclined_bars",
    "Inclined bars",
    "5.5.3.1.2(3)b",
    DCH,
    ("A_s_req", "A_s_inc"),
    (shear.shear_at_face, shear.inclined_area),
    remark="Needed where the shear is above the limit of beam.shear_reversal. The hoops then carry the other half.",
)
COUPLING = Rule(
    "beam.coupling",
    "Diagonal bars of a coupling beam",
    "5.5.3.5",
    DCH,
    ("V_req", "V_id"),
    (wall_shear.coupling_shear, wall_shear.diagonal_resistance),
    remark="For a beam between two walls, in their plane, with l_cl/h < 3 and V_Ed > f_ctd b_w d. `inclined` gives the "
    "bars of each diagonal.",
)
COUPLING_LIMIT = Calculation(
    "beam.coupling_limit",
    "Shear that cracks a coupling beam",
    "5.5.3.5(2)",
    DCH,
    ("V_lim",),
    (wall_shear.cracking_shear,),
)
BAR_SPACING = Rule(
    "beam.bar_spacing",
    "Room between the bars",
    "EC2 8.2(2)",
    ALL,
    ("a_min", "a_clear"),
    (bond.least_gap,),
    remark="In the tightest layer, with the bars evenly spread inside the hoops.",
)
_CURTAILMENT = (
    shear.leg_area,
    shear.hoop_area,
    shear.lever_arm,
    shear.lever_arm_between_bars,
    bond.least_strut,
    bond.tension_shift,
    *bond.STRAIGHT,
)
BAR_EXTENSION = Rule(
    "beam.bar_extension",
    "Length of the end bars",
    "EC2 9.2.1.3",
    ALL,
    ("l_req", "l_prov"),
    (*_CURTAILMENT, bond.end_bar_length),
    detail="top_length or bottom_length",
    remark="For the extra bars at an end, which stop in the span. The flatter strut of the end and the span is used.",
)
SPAN_BARS = Calculation(
    "beam.span_bars",
    "Where the span bars may stop",
    "EC2 9.2.1.3",
    ALL,
    ("a_stop",),
    (*_CURTAILMENT, bond.span_bar_start),
    remark="For the extra bars in the span, which stop before an end. The drawings must keep to this.",
)
ANCHORAGE_LENGTH = Rule(
    "beam.anchorage_length",
    "Anchorage in an exterior joint",
    "EC2 8.4.4, 5.6.1(3), 5.6.2.2",
    ALL,
    ("l_req", "l_prov"),
    bond.IN_JOINT,
    detail="tail",
    remark="The worse of the top and the bottom bars. Exempt where `anchorage` names a plate or a stub.",
)
_LASTING = "Under the persistent combinations"
PERSISTENT_FLEXURE = replace(
    FLEXURE,
    id="beam.persistent_flexure",
    title="Persistent: bending",
    clause="EC2 6.1",
    remark=f"{_LASTING}, as beam.flexure.",
)
PERSISTENT_FLEXURE_TENSION = replace(
    FLEXURE_TENSION,
    id="beam.persistent_flexure_tension",
    title="Persistent: bending with axial tension",
    remark=f"{_LASTING}, as beam.flexure_tension.",
)
PERSISTENT_SHEAR_HOOPS = Rule(
    "beam.persistent_shear_hoops",
    "Persistent: shear, hoops",
    "EC2 6.2.3",
    ALL,
    ("V_an", "V_Rd_s"),
    (*shear.TRUSS, shear.hoop_resistance),
    remark=f"{_LASTING}, at the best strut angle in every class.",
)
PERSISTENT_SHEAR_STRUT = Rule(
    "beam.persistent_shear_strut",
    "Persistent: shear, struts",
    "EC2 6.2.3",
    ALL,
    ("V_an", "V_Rd_max"),
    (*shear.TRUSS, shear.strut_resistance),
)
PERSISTENT_BAR_EXTENSION = replace(
    BAR_EXTENSION,
    id="beam.persistent_bar_extension",
    title="Persistent: length of the end bars",
    remark="Where the persistent shear needs longer bars than the seismic one.",
)
PERSISTENT_SPAN_BARS = replace(
    SPAN_BARS, id="beam.persistent_span_bars", title="Persistent: where the span bars may stop"
)

"""The rules for beam-column joints."""

from ec8post.checks.columns import rules as column_rules
from ec8post.checks.rule import DCH, DUCTILE, Rule
from ec8post.clauses import columns, joints, shear

REQUIRED_RATIO = float(joints.strong_column_demand(1.0))
"""Of the columns' resistances to the beams'."""
_AS_BELOW = "The joint must meet the same limit as the top of the column below. In DCM there is none by default."

STRONG_COLUMN = Rule(
    "joint.strong_column",
    "Strong columns, weak beams",
    "4.4.2.3(4)",
    DUCTILE,
    ("M_req", "sum_M_Rc"),
    (joints.strong_column_demand,),
    remark="Checked in each plane that has a beam, primary or secondary. Cantilevers and pinned ends do not count. A "
    "joint that does not meet the rule is exempt (a) at a top floor, (b) over the ground storey of a "
    "two-storey building with ν_d ≤ 0.3, (c) where walls take half of the base shear and stand in the storeys "
    "below and above it, or (d) as one of four similar columns in a plane frame.",
)
HOOP_SPACING = Rule(
    "joint.hoop_spacing",
    "Hoop spacing in the joint",
    "5.4.3.3(1,2)",
    DUCTILE,
    ("s_j", "s_max"),
    (*columns.DUCTILE_SPACING, joints.relaxed_spacing, joints.hoop_spacing),
    detail="hoops_joint",
    remark="A joint is confined on four faces if each face has a beam at least 3/4 as wide as that face.",
)
HOOP_DIAMETER = Rule(
    "joint.hoop_diameter",
    "Hoop diameter in the joint",
    "5.4.3.3(1)",
    DUCTILE,
    ("d_bw_min", "d_bw"),
    (columns.hoop_diameter, columns.hoop_diameter_critical),
    detail="hoops_joint",
)
OMEGA_MIN = Rule(
    "joint.omega_min",
    "Least confining hoops in the joint",
    "5.4.3.3(1,2)",
    DUCTILE,
    ("omega_min", "omega_wd"),
    (*column_rules.OMEGA_FORMULAS, joints.counted_spacing),
    detail="hoops_joint",
    remark=_AS_BELOW,
)
CONFINEMENT = Rule(
    "joint.confinement",
    "Confinement of the joint",
    "5.4.3.3(1,2)",
    DUCTILE,
    ("omega_req", "omega_eff"),
    (*column_rules.CONFINEMENT_FORMULAS, joints.counted_spacing),
    detail="hoops_joint",
    remark=_AS_BELOW,
)
SHEAR_STRUT = Rule(
    "joint.shear_strut",
    "Joint shear: diagonal strut",
    "5.5.3.3(2)",
    DCH,
    ("V_jhd", "V_Rd_j"),
    (joints.joint_shear, *joints.EXTERIOR_FACTOR, joints.cracked_strength, joints.joint_width, joints.strut_resistance),
    remark="ν_d is the largest of the column above, and not less than 0.",
)
SHEAR_HOOPS = Rule(
    "joint.shear_hoops",
    "Joint shear: hoops",
    "5.5.3.3(3,4)",
    DCH,
    ("A_sh_req", "A_sh"),
    (*joints.HOOPS_REQUIRED, shear.leg_area, shear.hoop_area, shear.circular_hoop_area, joints.hoops_provided),
    detail="hoops_joint",
    remark="ν_d is the smallest of the column above.",
)
VERTICAL_BARS = Rule(
    "joint.vertical_bars",
    "Joint shear: vertical bars",
    "5.5.3.3(6)",
    DCH,
    ("A_sv_req", "A_sv"),
    (*joints.HOOPS_REQUIRED, joints.vertical_bars),
)

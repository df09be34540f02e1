"""The rules for storeys, materials and the building as a whole."""

from ec8post.checks.rule import ALL, DUCTILE, Rule
from ec8post.clauses import behaviour, materials, storeys
from ec8post.model.doubts import TITLES

THETA = Rule(
    "storey.theta",
    "Second-order effects",
    "4.4.2.2",
    ALL,
    ("theta", "theta_max"),
    (storeys.design_drift, storeys.drift_sensitivity, *storeys.THETA_MAX),
    remark="If a direction's largest θ passes 0.1 and the analysis is of first order, its seismic forces are "
    "multiplied by 1/(1 − θ) for the member and joint checks.",
)
DRIFT = Rule(
    "storey.drift",
    "Damage limitation",
    "4.4.3.2",
    ALL,
    ("d_dl", "d_max"),
    (storeys.design_drift, storeys.frequent_drift, storeys.drift_limit),
)
SECONDARY_SHARE = Rule(
    "storey.secondary_share",
    "Share of the secondary columns",
    "4.2.2(4)",
    ALL,
    ("V_sec", "V_lim"),
    (storeys.secondary_shear_limit,),
    remark="In each storey that has secondary columns.",
)
CONCRETE = Rule(
    "material.concrete",
    "Concrete class",
    "5.5.1.1, 5.4.1.1",
    DUCTILE,
    ("f_ck_min", "f_ck"),
    materials.CONCRETE_MIN,
)
STEEL = Rule(
    "material.steel",
    "Ductility class of the steel",
    "5.5.1.1, 5.4.1.1, 5.3.2",
    ALL,
    ("class_min", "class_s"),
    materials.STEEL_CLASS_MIN,
    remark="Of bars and hoops alike.",
)
BEHAVIOUR_FACTOR = Rule(
    "building.behaviour_factor",
    "Behaviour factor",
    "5.2.2.2, 5.3.3",
    ALL,
    ("q", "q_max"),
    behaviour.LIMIT,
    remark="Per direction. Unless `system` is given, walls with over 65 % of the base shear make a wall system. Unless "
    "`overstrength` is given, α_u/α_1 is taken at its ceiling of 1.5.",
)
DOUBTS = {doubt: Rule(f"analysis.{doubt}", title, "", ALL, ()) for doubt, title in TITLES.items()}
"""They compare no numbers: a row is there, and not checked, until the engineer accepts it."""

"""The rules for storeys and materials."""

from ec8post.checks.rule import ALL, DUCTILE, Rule
from ec8post.clauses import materials, storeys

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

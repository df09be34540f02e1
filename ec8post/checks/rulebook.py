"""All rules, in the order in which results list them."""

from ec8post.checks.beams import rules as beam_rules
from ec8post.checks.building import rules as building_rules
from ec8post.checks.columns import rules as column_rules
from ec8post.checks.joints import rules as joint_rules
from ec8post.checks.rule import Calculation, Rule
from ec8post.checks.walls import rules as wall_rules

CALCULATIONS = tuple(
    declared
    for module in (beam_rules, column_rules, wall_rules, joint_rules, building_rules)
    for declared in vars(module).values()
    if isinstance(declared, Calculation)
)
RULES = {rule.id: rule for rule in CALCULATIONS if isinstance(rule, Rule)}
ROW_RULES = RULES | {rule.id: rule for rule in building_rules.DOUBTS.values()}
"""All that a row of the results can name: the rules, and then the doubts about the analysis."""

WORKINGS = (
    beam_rules.STRENGTHS,
    beam_rules.FLANGE,
    beam_rules.CAPACITY_SHEAR,
    beam_rules.COUPLING_LIMIT,
    beam_rules.SPAN_BARS,
    column_rules.PERSISTENT_MOMENTS,
    column_rules.CAPACITY_SHEAR,
    wall_rules.CRITICAL_HEIGHT,
    wall_rules.DESIGN_SHEAR,
    wall_rules.TENSION_SHIFT,
)
"""Derived values with formulas of their own, which the manual lists after the rules."""

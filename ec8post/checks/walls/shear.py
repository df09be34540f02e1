"""Walls: shear in the web, and sliding."""

import numpy as np

from ec8post.checks.members import for_struts
from ec8post.checks.rows import Rows
from ec8post.checks.sheet import TOLERANCE, Sink, compute
from ec8post.checks.walls import rules
from ec8post.checks.walls.inputs import IN_PLANE, Walls
from ec8post.clauses import thresholds
from ec8post.clauses.tags import Tag
from ec8post.clauses.wall_shear import shear_span_ratio
from ec8post.util.arrays import Floats


def compression_depth(walls: Walls, rows: Rows, N: Floats) -> Floats:
    """In plane, at the ultimate state. Under an N that the section cannot carry, it is all or nothing."""
    ultimate = walls.resistance.sections.ultimate(rows.section, N, np.full(len(rows), IN_PLANE))
    return np.where(ultimate.carried, np.minimum(ultimate.x, rows["l_wall"]), np.where(N > 0, rows["l_wall"], 0.0))


def check_wall_shear(sink: Sink, walls: Walls, designed: Rows) -> Floats:
    """Returns the lower of the struts' and the web's resistance, for drawing."""
    critical, unsure = designed.has(Tag.CRITICAL), designed["unsure"]
    with np.errstate(divide="ignore", invalid="ignore"):
        alpha = shear_span_ratio(designed["M_foot"], designed["V_Ed"], designed["l_wall"])
    low = designed.has(Tag.DCH) & (alpha < thresholds.LOW_SHEAR_SPAN - TOLERANCE)
    rows = designed.tag({Tag.LOW_SHEAR_SPAN: low, Tag.CRACKED_THROUGH: critical & (designed["N_min"] < 0)})
    rows = rows.add(M_Ed=rows["M_foot"], combination=rows["sheared_by"])
    truss = for_struts(rows)
    sink.check(rules.SHEAR_STRUT, truss, doubt=unsure)
    sink.check(rules.SHEAR_WEB, truss, doubt=unsure)
    sink.check(rules.WEB_BALANCE, rows.replace(combination=""), where=low)
    sink.check(rules.INCLINED_BARS, rows, where=~rows.has(Tag.SLENDER), doubt=unsure)
    sink.check(rules.CONSTRUCTION_JOINT, designed)
    sliding = rows.where(critical & rows.has(Tag.DCH))
    sink.check(
        rules.SLIDING, sliding.add(x=compression_depth(walls, sliding, sliding["N_min"])), doubt=sliding["unsure"]
    )
    return np.minimum(*(compute(rule, truss)[1] for rule in (rules.SHEAR_STRUT, rules.SHEAR_WEB)))

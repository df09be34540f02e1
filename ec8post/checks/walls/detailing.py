"""Walls: sizes, web steel and boundary elements."""

import numpy as np

from ec8post.actions.analysis import Analysis
from ec8post.checks.rows import Rows, text_where
from ec8post.checks.sheet import TOLERANCE, Sink
from ec8post.checks.walls import rules
from ec8post.checks.walls.inputs import Walls
from ec8post.checks.walls.shear import compression_depth
from ec8post.clauses import thresholds
from ec8post.clauses.materials import axial_ratio
from ec8post.clauses.tags import Tag
from ec8post.clauses.walls import boundary_ratio


def check_wall_detailing(sink: Sink, analysis: Analysis, walls: Walls, rows: Rows) -> None:
    stacks, own = analysis.stacks, rows["in_stack"]
    loaded = rows.add(combination=rows["most_compressed"])
    sink.check(rules.AXIAL_RATIO, loaded)
    ratios = (rules.WEB_VERTICAL, rules.WEB_HORIZONTAL, rules.RHO_MAX, rules.BOUNDARY_RHO, rules.RHO_MIN)
    for rule in (rules.THICKNESS, *ratios, rules.BOUNDARY_SPACING):
        sink.check(rule, rows)
    lowest = stacks.y[own, 0] <= -stacks.depth[own]
    sink.check(rules.SUPPORT, rows.add(n_free=stacks.on_nothing[own]), where=lowest)

    webs = rows.each(Tag.HORIZONTAL, (False, True))
    level = webs.has(Tag.HORIZONTAL)
    webs = webs.replace(s=np.where(level, webs["s_h"], webs["s_v"])).add(
        d_web=np.where(level, webs["d_h"], webs["d_v"]), note=text_where(level, "horizontal bars", "vertical bars")
    )
    for rule in (rules.WEB_SPACING, rules.WEB_BAR_MIN, rules.WEB_BAR_MAX):
        sink.check(rule, webs, worst_of_group=True)
    _boundary_elements(sink, walls, loaded)


def _boundary_elements(sink: Sink, walls: Walls, rows: Rows) -> None:
    critical, unsure = rows.has(Tag.CRITICAL), rows["unsure"]
    lengths = rows.tag({Tag.HEAVY_WEB: rows["rho_v"] >= thresholds.HEAVY_WEB * (1 - TOLERANCE)})
    sink.check(rules.BOUNDARY_LENGTH, lengths.add(x=compression_depth(walls, rows, rows["N_Ed"])))

    light = axial_ratio(rows["N_Ed"], rows["A_c"], rows["f_cd"]) <= thresholds.LOW_WALL_AXIAL_RATIO + TOLERANCE
    waiver, confined = text_where(rows.has(Tag.DCM) & light, "low_axial"), critical | rows.has(Tag.NEXT_TO_CRITICAL)
    sink.check(rules.CONFINEMENT, rows, where=confined, waiver=waiver, doubt=unsure)
    rows = rows.replace(combination="")
    sink.check(rules.BOUNDARY_THICKNESS, rows, where=critical)
    sink.check(rules.OMEGA_MIN, rows, where=confined, waiver=waiver)
    for rule in (rules.HOOP_SPACING_CRITICAL, rules.RESTRAINED_SPACING):
        sink.check(rule, rows, where=critical, waiver=waiver)
    heavy = boundary_ratio(rows["A_s"], rows["b_w"], rows["l_c"]) > thresholds.HEAVY_BOUNDARY * (1 + TOLERANCE)
    sink.check(rules.HOOP_DIAMETER, rows.tag({Tag.DCH_CRITICAL: critical & rows.has(Tag.DCH)}), where=critical | heavy)
    sink.check(rules.HOOP_SPACING, rows, where=heavy)

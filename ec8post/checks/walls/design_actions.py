"""Walls: the design shear and the design moment of each member. 5.4.2.4, 5.5.2.4."""

import numpy as np

from ec8post.actions.analysis import Analysis
from ec8post.checks.rows import Rows
from ec8post.checks.sheet import Sink, compute
from ec8post.checks.walls import rules
from ec8post.checks.walls.inputs import Walls, with_stack
from ec8post.clauses.tags import Tag
from ec8post.util.grouping import greatest_per


def with_design_actions(sink: Sink, analysis: Analysis, walls: Walls) -> Rows:
    """Adds V_Ed, and the in-plane moments `M_foot` and `M_head`: those of the envelope where it is `shifted`."""
    stacks, demands, rows = analysis.stacks, walls.demands, with_stack(analysis, walls)
    own = rows["in_stack"]
    sink.work(rules.STRENGTHS, rows)
    sink.work(rules.CRITICAL_HEIGHT, rows)

    V_an, third = demands.shear.value, stacks.h_w / 3
    holds_third = (stacks.y[:, 0] <= third + 1) & (stacks.y[:, 1] >= third - 1)
    V_third = greatest_per(stacks.base[holds_third], V_an[holds_third], len(V_an))[stacks.base][own]
    V_base, y = V_an[stacks.base[own]], stacks.y[own]
    foot, head = (np.clip(y / third[own, None], 1, 3).T - 1) / 2
    enveloped = ~rows.has(Tag.DCL) & rows.has(Tag.SLENDER) & (y[:, 0] >= 0)
    shears = rows.tag({Tag.DUAL_ENVELOPE: enveloped & rows["in_dual_system"] & (y[:, 1] > third[own] + 1)}).add(
        V_an=V_an[own],
        V_third=V_third,
        V_base=V_base,
        k_y=np.where(V_base / 2 > V_third, head, foot),
        combination=walls.situation.names(demands.shear.combination[own]),
    )
    # A skew wall takes the longer period for its higher modes, and the shorter for its ductility.
    shears = shears.replace(T_1=rows["longest_T_1"])
    sink.work(rules.DESIGN_SHEAR, shears)
    rows = rows.add(V_Ed=compute(rules.DESIGN_SHEAR, shears)[0], sheared_by=shears["combination"])

    base = rows.take(rows["base_pair"]).replace(element=rows.element)
    sink.work(rules.TENSION_SHIFT, base.where(enveloped))
    (a_l,) = compute(rules.TENSION_SHIFT, base)
    shifted = demands.design_moment(stacks.base[own], np.maximum(y - a_l[:, None], 0.0))
    M_foot, M_head = np.where(enveloped[:, None], shifted, demands.M_an[own]).T
    return rows.add(M_foot=M_foot, M_head=M_head, a_l=np.where(enveloped, a_l, 0.0), shifted=enveloped)

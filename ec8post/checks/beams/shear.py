"""Beams: capacity-design shear, shear resistance and reversal."""

from dataclasses import dataclass

import numpy as np

from ec8post.checks.analysis import Analysis, Beams
from ec8post.checks.beams import rules
from ec8post.checks.beams.detailing import REVERSED_SIGNS
from ec8post.checks.rows import Rows, text_where
from ec8post.checks.sheet import TOLERANCE, Sheet, compute, is_met
from ec8post.graph.joints import NONE
from ec8post.util.arrays import Floats
from ec8post.util.grouping import best_per

UNKNOWN_FACE = (
    "The beam ends on a wall of unknown size. Give the wall a section, or the beam an offset or clear_length."
)


@dataclass(frozen=True)
class BeamShear:
    """For drawing: arrays over `Frame.beams`."""

    shift: Floats
    """(beams, 2): added to the gravity shear, it gives the capacity-design shear of each sway. NaN in DCL."""
    V_Rd: Floats
    """(beams, 3): the lower of the hoops' and the struts' resistance, with the half that inclined bars take."""


def check_beam_shear(sheet: Sheet, analysis: Analysis, beams: Beams) -> BeamShear:
    frame, demands, places = analysis.frame, beams.demands, beams.table.places
    sways = _sways(analysis, beams)
    shift = compute(rules.CAPACITY_SHEAR, sways.add(V_G=0.0))[0].reshape(-1, 2)

    # The sway towards j lowers the shear everywhere, so it governs where gravity gives the least.
    rank, place = np.repeat(places["rank"], 2), np.repeat(places["place"], 2)
    sway = np.tile([0, 1], len(places))
    V_G = np.where(sway == 0, demands.V_G_min[rank, place], demands.V_G_max[rank, place])
    V_cd = V_G + shift[rank, sway]
    worse = best_per(3 * rank + place, np.nan_to_num(np.abs(V_cd)))
    governing = sways.take(2 * rank[worse] + sway[worse]).add(V_G=V_G[worse], location=places["location"])
    sheet.work(rules.CAPACITY_SHEAR, governing)

    V_an, V_cd = demands.shear.value.ravel(), V_cd[worse]
    at_face = demands.V_G_face[places["rank"], places["place"] // 2, None] + shift[places["rank"]]
    at_face = np.take_along_axis(at_face, np.argsort(np.abs(at_face), axis=1), axis=1)
    carries_column = np.isin(places["element"], frame.arms.beam[frame.arms.location == 1])
    names = analysis.combination_names(demands.shear.combination.ravel())
    doubt = text_where(
        places["signs contradict"], REVERSED_SIGNS, text_where(frame.faces.unknown[places["element"]], UNKNOWN_FACE)
    )
    rows = places.add(
        {"DCH beam hinge": places["DCH"] & (places["end"] | carries_column)},
        doubt=text_where(~places["DCL"], doubt),
        V_an=V_an,
        V_cd=V_cd,
        V_Ed_min=at_face[:, 0],
        V_Ed_max=at_face[:, 1],
        combination=text_where(np.abs(V_cd) > V_an, governing["combination"], names),
    )

    reverses = rows["DCH"] & rows["end"] & (at_face[:, 0] * at_face[:, 1] < -(0.5 + TOLERANCE) * at_face[:, 1] ** 2)
    beyond_limit = reverses.copy()
    beyond_limit[reverses] = ~is_met(*compute(rules.SHEAR_REVERSAL, rows.where(reverses)))
    shared = beyond_limit & (rows["A_s_inc"] > 0)
    sheet.check(rules.SHEAR_HOOPS, rows.add({"inclined bars": shared}))
    sheet.check(rules.SHEAR_STRUT, rows)
    sheet.check(rules.SHEAR_REVERSAL, rows.add(waiver=text_where(shared, "inclined")).where(reverses))
    sheet.check(rules.INCLINED_BARS, rows.where(beyond_limit))
    V_Rd = np.minimum(compute(rules.SHEAR_HOOPS, rows)[1] * (1 + shared), compute(rules.SHEAR_STRUT, rows)[1])
    return BeamShear(shift, V_Rd.reshape(-1, 3))


def _sways(analysis: Analysis, beams: Beams) -> Rows:
    """Two rows for each beam: the sway towards j, then the one towards i."""
    frame, table, demands = analysis.frame, beams.table, beams.demands
    rows = table.beams.each("sway towards j", (True, False))
    rank, towards_j = rows["rank"], rows["sway towards j"]
    rows = rows.add(
        gamma_Rd=np.nan,  # DCL has no capacity design; the other classes have a formula
        l_f=demands.clear[rank],
        M_G_i=demands.M_G_face[rank, 0],
        M_G_j=demands.M_G_face[rank, 1],
        combination=text_where(towards_j, "capacity design, sway towards j", "capacity design, sway towards i"),
    )
    for end, place, sags in (("i", 0, towards_j), ("j", 2, ~towards_j)):
        rows = rows.add({f"M_Rb_{end}": table.M_Rb[rank, place, sags.astype(int)]})
        if analysis.columns is None or not len(analysis.columns.planes.node):
            continue
        planes, arm = analysis.columns.planes, table.places["arm"][3 * rank + place]
        plane, node = planes.of_arm[arm], frame.arms.node[arm]
        ahead = np.sum(planes.direction[plane] * frame.arms.direction[arm], axis=1) > 0
        sum_M_Rb = planes.sum_M_Rb[plane, (ahead != sags).astype(int)]
        limited = (plane != NONE) & ~frame.support[node] & ~frame.joints.has_wall[node] & (sum_M_Rb > 0)
        rows = rows.add(
            {f"limited at {end}": limited, f"sum_M_Rb_{end}": sum_M_Rb, f"sum_M_Rc_{end}": planes.sum_M_Rc_high[plane]}
        )
    return rows

"""Beams: capacity-design shear, shear resistance and reversal."""

from dataclasses import dataclass

import numpy as np

from ec8post.checks.beams import rules
from ec8post.checks.beams.inputs import REVERSED_SIGNS, Beams
from ec8post.checks.joints.sums import JointSums
from ec8post.checks.members import place_row
from ec8post.checks.rows import Rows, text_where
from ec8post.checks.sheet import TOLERANCE, Sink, compute, is_met
from ec8post.clauses import thresholds
from ec8post.clauses.shear import shear_ratio
from ec8post.clauses.tags import Tag
from ec8post.graph.frame import Frame
from ec8post.graph.joints import NONE
from ec8post.model.kinds import Place
from ec8post.util.arrays import Floats

UNKNOWN_FACE = (
    "The beam ends on a wall of unknown size. Give the wall a section, or the beam an offset or clear_length."
)


@dataclass(frozen=True)
class BeamShear:
    """For drawing: arrays over the pairs."""

    shift: Floats
    """(pairs, 2): added to the gravity shear, it gives the capacity-design shear of each sway. NaN in DCL."""
    V_Rd: Floats
    """(pairs, 3): the lower of the hoops' and the struts' resistance, with the half that inclined bars take."""


def check_beam_shear(sink: Sink, frame: Frame, beams: Beams, sums: JointSums | None) -> BeamShear:
    places, zones = beams.places, beams.shears
    sways = _sways(frame, beams, sums)
    shift = compute(rules.CAPACITY_SHEAR, sways.add(V_G=0.0))[0].reshape(-1, 2)

    # The sway towards j lowers the shear everywhere, so it governs where gravity gives the least.
    V_G = np.stack([zones.V_G_min.ravel(), zones.V_G_max.ravel()], axis=1)
    V_cd = V_G + shift[places.pair]
    sway = np.nan_to_num(np.abs(V_cd)).argmax(axis=1)
    worse = (np.arange(len(places)), sway)
    governing = sways.take(2 * places.pair + sway).add(V_G=V_G[worse], location=places["location"])
    sink.work(rules.CAPACITY_SHEAR, governing)

    (from_analysis,) = zones.greatest
    V_an, V_cd = from_analysis.value.ravel(), V_cd[worse]
    face = (places.place == Place.END).astype(np.intp)
    at_face = beams.demands.V_G_face[places.rank, face, None] + shift[places.pair]
    V_Ed_min, V_Ed_max = np.take_along_axis(at_face, np.argsort(np.abs(at_face), axis=1), axis=1).T
    carries_column = np.isin(places.element, frame.arms.beam[frame.arms.location == Place.MID])
    names = beams.situation.names(from_analysis.combination.ravel())
    unknown_face = text_where(frame.faces.unknown[places.element], UNKNOWN_FACE)
    doubt = text_where(~places.has(Tag.DCL), text_where(places["signs_contradict"], REVERSED_SIGNS, unknown_face))
    hinges = places.has(Tag.DCH) & (places["end"] | carries_column)
    rows = places.tag({Tag.DCH_BEAM_HINGE: hinges, Tag.AXIAL_SHEAR_TERM: False}).add(
        V_an=V_an,
        V_cd=V_cd,
        V_Ed_min=V_Ed_min,
        V_Ed_max=V_Ed_max,
        combination=text_where(np.abs(V_cd) > V_an, governing["combination"], names),
    )
    alone = rows.tag({Tag.INCLINED_BARS: False})

    with np.errstate(divide="ignore", invalid="ignore"):
        zeta = shear_ratio(V_Ed_min, V_Ed_max)
    reverses = rows.has(Tag.DCH) & rows["end"] & (zeta < thresholds.REVERSING_ZETA - TOLERANCE)
    beyond_limit = reverses.copy()
    beyond_limit[reverses] = ~is_met(*compute(rules.SHEAR_REVERSAL, alone.where(reverses)))
    shared = beyond_limit & (rows["A_s_inc"] > 0)
    sink.check(rules.SHEAR_HOOPS, rows.tag({Tag.INCLINED_BARS: shared}), doubt=doubt)
    sink.check(rules.SHEAR_STRUT, alone, doubt=doubt)
    sink.check(rules.SHEAR_REVERSAL, alone, where=reverses, doubt=doubt, waiver=text_where(shared, "inclined"))
    sink.check(rules.INCLINED_BARS, alone, where=beyond_limit, doubt=doubt)
    V_Rd_s, V_Rd_max = (compute(rule, alone)[1] for rule in (rules.SHEAR_HOOPS, rules.SHEAR_STRUT))
    return BeamShear(shift, np.minimum(np.where(shared, 2 * V_Rd_s, V_Rd_s), V_Rd_max).reshape(-1, 3))


def _sways(frame: Frame, beams: Beams, sums: JointSums | None) -> Rows:
    """Two rows for each pair: the sway towards j, then the one towards i."""
    demands = beams.demands
    rows = beams.whole.each(Tag.TOWARDS_J, (True, False))
    towards_j = rows.has(Tag.TOWARDS_J)
    rows = rows.add(
        gamma_Rd=np.nan,  # DCL has no capacity design; the other classes have a formula
        l_f=demands.clear[rows.rank],
        M_G_i=demands.M_G_face[rows.rank, 0],
        M_G_j=demands.M_G_face[rows.rank, 1],
        combination=text_where(towards_j, "capacity design, sway towards j", "capacity design, sway towards i"),
    )
    ends = (("i", Place.START, Tag.LIMITED_AT_I, towards_j), ("j", Place.END, Tag.LIMITED_AT_J, ~towards_j))
    for end, place, tag, sags in ends:
        rows = rows.add({f"M_Rb_{end}": beams.M_Rb[rows.pair, place, sags.astype(int)]})
        if sums is None:
            rows = rows.tag({tag: False})
            continue
        planes, arm = sums.planes, beams.places["arm"][place_row(rows.pair, place)]
        plane, node = planes.of_arm[arm], frame.arms.node[arm]
        row = sums.overlay.find(rows.candidate, plane)
        ahead = np.sum(planes.direction[plane] * frame.arms.direction[arm], axis=1) > 0
        sum_M_Rb = sums.sum_M_Rb[row, (ahead != sags).astype(int)]
        limited = (plane != NONE) & ~frame.support[node] & ~frame.joints.has_wall[node] & (sum_M_Rb > 0)
        rows = rows.tag({tag: limited}).add({f"sum_M_Rb_{end}": sum_M_Rb, f"sum_M_Rc_{end}": sums.sum_M_Rc_high[row]})
    return rows

"""Beams: shear resistance and reversal."""

from dataclasses import dataclass

import numpy as np

from ec8post.actions.combinations import behaviour_factors
from ec8post.checks.beams import rules
from ec8post.checks.beams.capacity import CapacityShear
from ec8post.checks.beams.coupling import check_coupling
from ec8post.checks.beams.inputs import REVERSED_SIGNS, Beams
from ec8post.checks.joints.sums import JointSums
from ec8post.checks.members import for_struts, place_row
from ec8post.checks.rows import text_where
from ec8post.checks.sheet import TOLERANCE, Sink, compute, is_met
from ec8post.clauses import thresholds
from ec8post.clauses.shear import shear_at_face, shear_ratio
from ec8post.clauses.tags import Tag
from ec8post.graph.frame import Frame
from ec8post.graph.joints import NONE
from ec8post.model.axes import ALIGNED, unit
from ec8post.util.arrays import Floats, Texts
from ec8post.util.grouping import greatest_per, matches

UNKNOWN_FACE = (
    "The beam ends on a wall of unknown size. Give the wall a section, or the beam an offset or clear_length."
)
KINKED = "The beam kinks, and its axial force may add enough to the capacity-design shear to fail it. Add hoops."
OVERHANGING = "The beam runs on past another that holds it up, so its hinges are not known. Check its shear separately."


@dataclass(frozen=True)
class BeamShear:
    capacity: CapacityShear
    V_Ed: Floats
    """Over the places."""
    V_Rd: Floats
    """(pairs, 3): the lower of the hoops' and the struts' resistance, with what inclined bars take."""


def check_beam_shear(sink: Sink, frame: Frame, beams: Beams, sums: JointSums | None) -> BeamShear:
    places, capacity = beams.places, CapacityShear(frame, beams, sums)
    governing = capacity.in_zones()
    sink.work(rules.CAPACITY_SHEAR, governing)

    (from_analysis,) = beams.shears.greatest
    V_an, V_cd = from_analysis.value.ravel(), compute(rules.CAPACITY_SHEAR, governing)[0]
    names = beams.situation.names(from_analysis.combination.ravel())
    unknown_face = frame.members.over_span(frame.faces.unknown)[places.element] > 0
    doubt = text_where(unknown_face, UNKNOWN_FACE, text_where(frame.ends.overhanging[places.element], OVERHANGING))
    doubt = text_where(~places.has(Tag.DCL), text_where(places["signs_contradict"], REVERSED_SIGNS, doubt))
    V_face = _check_reversal(sink, frame, beams, capacity, doubt)
    rows = (
        for_struts(places)
        .tag({Tag.DCH_BEAM_HINGE: places.has(Tag.DCH) & places["critical"], Tag.AXIAL_SHEAR_TERM: False})
        .add(
            V_an=V_an,
            V_cd=V_cd,
            V_face=V_face,
            combination=text_where(np.abs(V_cd) > V_an, governing["combination"], names),
        )
    )
    alone = rows.tag({Tag.INCLINED_BARS: False})
    V_Rd_s, V_Rd_max = (compute(rule, alone)[1] for rule in (rules.SHEAR_HOOPS, rules.SHEAR_STRUT))
    V_Rd, from_kinks = np.minimum(V_Rd_s + V_face / 2, V_Rd_max), _shear_from_kinks(frame, beams)[places.rank]
    doubt = text_where((from_kinks > 0) & (np.abs(V_cd) + from_kinks > V_Rd) & (np.abs(V_cd) <= V_Rd), KINKED, doubt)
    sink.check(rules.SHEAR_HOOPS, rows.tag({Tag.INCLINED_BARS: V_face > 0}), doubt=doubt)
    sink.check(rules.SHEAR_STRUT, alone, doubt=doubt)
    V_Ed = np.fmax(V_an, np.abs(V_cd))
    check_coupling(sink, frame, beams, V_Ed.reshape(-1, 3).max(axis=1))
    return BeamShear(capacity, V_Ed, V_Rd.reshape(-1, 3))


def _shear_from_kinks(frame: Frame, beams: Beams) -> Floats:
    """Over the beams, the most that the seismic axial force could add where one slopes against its span's chord."""
    mechanisms = frame.hinges.mechanisms
    start, end = frame.xyz[frame.arms.node[mechanisms.arm[~mechanisms.is_part]]].transpose(1, 0, 2)
    sine = np.abs(np.sum(unit(end - start) * frame.members.axes[frame.beams, 2], axis=1))
    q = max(behaviour_factors(frame).values())
    return np.where(sine > np.sin(ALIGNED), q * beams.demands.axial_swing * sine, 0.0)


def _check_reversal(sink: Sink, frame: Frame, beams: Beams, capacity: CapacityShear, doubt: Texts) -> Floats:
    """Returns, over the places, the shear at each end face of which inclined bars take half; else 0."""
    demands, hinges = beams.demands, frame.hinges
    pair, arm = matches(beams.pairs.member, np.where(hinges.can_form, frame.arms.beam, NONE))
    pair, arm = (own[beams.whole.has(Tag.DCH)[pair]] for own in (pair, arm))
    place = place_row(pair, frame.arms.location[arm])
    shears = demands.V_G_face[arm, None] + capacity.shift_at(pair, hinges.x[arm])
    towards_j = np.abs(shears[:, 0]) > np.abs(shears[:, 1])
    V_Ed_max, V_Ed_min = np.where(towards_j, shears.T, shears.T[::-1])
    from_analysis = demands.shear_face.take(arm)
    sway = text_where(towards_j, "capacity design, sway towards j", "capacity design, sway towards i")
    rows = (
        beams.places.take(place)
        .replace(group=place)
        .add(
            V_an=from_analysis.value,
            V_Ed_min=V_Ed_min,
            V_Ed_max=V_Ed_max,
            combination=text_where(
                np.abs(V_Ed_max) > from_analysis.value, sway, beams.situation.names(from_analysis.combination)
            ),
        )
    )
    with np.errstate(divide="ignore", invalid="ignore"):
        reverses = shear_ratio(V_Ed_min, V_Ed_max) < thresholds.REVERSING_ZETA - TOLERANCE
    beyond_limit = reverses & ~is_met(*compute(rules.SHEAR_REVERSAL, rows))
    inclined = beyond_limit & (rows["A_s_inc"] > 0)
    waiver = text_where(inclined, "inclined")
    sink.check(rules.SHEAR_REVERSAL, rows, where=reverses, worst_of_group=True, doubt=doubt[place], waiver=waiver)
    sink.check(rules.INCLINED_BARS, rows, where=beyond_limit, worst_of_group=True, doubt=doubt[place])
    # Inclined bars beside a carried column serve a short length, and the mid hoops all the rest.
    shared = inclined & rows["end"]
    return greatest_per(place[shared], shear_at_face(from_analysis.value, V_Ed_max)[shared], len(beams.places))


def check_persistent_beam_shear(sink: Sink, beams: Beams) -> Floats:
    """Returns, over the places, the lower of the hoops' and the struts' resistance."""
    (greatest,) = beams.shears.greatest
    rows = for_struts(beams.places).tag({Tag.DCH_BEAM_HINGE: False, Tag.AXIAL_SHEAR_TERM: False})
    rows = rows.add(V_an=greatest.value, combination=beams.situation.names(greatest.combination))
    both = (rules.PERSISTENT_SHEAR_HOOPS, rules.PERSISTENT_SHEAR_STRUT)
    for rule in both:
        sink.check(rule, rows)
    return np.minimum(*(compute(rule, rows)[1] for rule in both))

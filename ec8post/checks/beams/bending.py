"""Beams: bending, and the rules for longitudinal steel that depend on the moments."""

import numpy as np

from ec8post.checks.beams import rules
from ec8post.checks.beams.inputs import REVERSED_SIGNS, SENSES, Beams
from ec8post.checks.members import section_state
from ec8post.checks.rows import text_where
from ec8post.checks.sheet import Sink, is_met
from ec8post.clauses.tags import Tag

_NO_MOMENT = 1e3
"""Nmm. Less is rounding noise, and puts no face in tension."""
NO_SPAN_STATION = "An envelope that includes gravity has no station in the middle half of the span. Export one there."
FEW_STATIONS = "Between the envelope's stations, gravity may bend the beam past its resistance. Export more stations."


def check_beam_bending(sink: Sink, beams: Beams) -> None:
    demands, whole = beams.demands, beams.whole
    axial = demands.axial.take(whole.rank)
    sink.check(rules.AXIAL_RATIO, whole.add(N_Ed=axial.value, combination=beams.situation.names(axial.combination)))

    rows = beams.places.each("note", SENSES)
    sagging, end = rows["note"] == "sagging", rows["end"]
    worst = (demands.hogging.take(whole.rank), demands.sagging.take(whole.rank))
    M_Ed = np.stack([sense.value for sense in worst], axis=2).ravel()
    faces = rows.tag({Tag.SAGGING: sagging, Tag.UNIAXIAL: False}).add(
        M_Ed=np.where(M_Ed <= _NO_MOMENT, 0.0, M_Ed),
        A_s=np.where(sagging, rows["A_s_bot"], rows["A_s_top"]),
        **section_state(beams.ultimate),
    )
    faces = faces.replace(
        d=np.where(sagging, rows["d_bot"], rows["d_top"]),
        d_2=rows["h"] - np.where(sagging, rows["d_top"], rows["d_bot"]),
    )

    M_Rd_sagging = beams.M_Rb[rows.pair, rows.place, SENSES.index("sagging")]
    may_yield = ~is_met(demands.sagging_bound[rows.rank, rows.place], M_Rd_sagging)
    span_unknown = demands.span_unknown[rows.rank] & ~end
    wrong_signs = text_where(rows["signs_contradict"], REVERSED_SIGNS)
    loaded = faces.add(combination=beams.situation.names(np.stack([sense.combination for sense in worst], axis=2)))
    undecided = text_where(span_unknown, NO_SPAN_STATION)
    doubt = text_where(rows["signs_contradict"], REVERSED_SIGNS, text_where(may_yield, FEW_STATIONS))
    sink.check(rules.FLEXURE, loaded, worst_of_group=True, doubt=doubt, undecided=undecided)
    sink.check(rules.BOTTOM_HALF, loaded.replace(note=""), where=end & ~sagging, doubt=wrong_signs)
    sink.check(rules.RHO_MAX, faces, where=end, worst_of_group=True)

    both_faces = end & ~rows.has(Tag.DCL)
    # Where the span moment is unknown, its bottom face is taken to be in tension.
    unsure = span_unknown | rows["signs_contradict"]
    in_tension = (faces["M_Ed"] > 0) | both_faces | (sagging & unsure)
    named = faces.replace(note=text_where(sagging, "bottom bars", "top bars"))
    sink.check(rules.RHO_MIN, named, where=in_tension, worst_of_group=True, doubt=text_where(~both_faces, wrong_signs))

"""Beams: bending, and the rules for longitudinal steel that depend on the moments."""

import numpy as np

from ec8post.checks.beams import rules
from ec8post.checks.beams.inputs import BENDING_ANGLES, REVERSED_SIGNS, SENSES, Beams
from ec8post.checks.members import OVERLOADED, place_row, section_state
from ec8post.checks.rows import Rows, text_where
from ec8post.checks.rule import Rule
from ec8post.checks.sheet import TOLERANCE, Sink, is_met, utilisation
from ec8post.clauses.tags import Tag
from ec8post.clauses.thresholds import BEAM_TENSION
from ec8post.graph.evidence import NOTICEABLE_MOMENT
from ec8post.graph.frame import Frame
from ec8post.util.arrays import Texts
from ec8post.util.grouping import best_per, matches

_NO_MOMENT = 1e3
"""Nmm. Less is rounding noise, and puts no face in tension."""
NO_SPAN_STATION = "An envelope that includes gravity has no station in the middle half of the span. Export one there."
FEW_STATIONS = "Between the envelope's stations, gravity may bend the beam past its resistance. Export more stations."


def check_beam_bending(sink: Sink, frame: Frame, beams: Beams) -> None:
    demands, whole = beams.demands, beams.whole
    axial = demands.axial.take(whole.rank)
    sink.check(rules.AXIAL_RATIO, whole.add(N_Ed=axial.value, combination=beams.situation.names(axial.combination)))

    loaded = check_resistance(sink, beams, rules.FLEXURE, rules.FLEXURE_TENSION)
    rows = loaded.replace(combination="")
    sagging, end, critical = rows.has(Tag.SAGGING), rows["end"], rows["critical"]
    span_unknown, wrong_signs = (
        demands.span_unknown[rows.rank] & ~end,
        text_where(rows["signs_contradict"], REVERSED_SIGNS),
    )
    sink.check(rules.BOTTOM_HALF, loaded.replace(note=""), where=critical & ~sagging, doubt=wrong_signs)
    sink.check(rules.RHO_MAX, rows, where=critical, worst_of_group=True)

    both_faces = critical & ~rows.has(Tag.DCL)
    # Where the span moment is unknown, its bottom face is taken to be in tension.
    unsure = span_unknown | rows["signs_contradict"]
    # The twist of an edge beam leaves a little moment of either sign at a cantilever's tip.
    slight = np.where(end & frame.ends.pinned[rows["arm"]], NOTICEABLE_MOMENT, 0.0)
    in_tension = (rows["M_Ed"] > slight) | both_faces | (sagging & unsure)
    named = rows.replace(note=text_where(sagging, "bottom bars", "top bars"))
    sink.check(rules.RHO_MIN, named, where=in_tension, worst_of_group=True, doubt=text_where(~both_faces, wrong_signs))


def check_resistance(sink: Sink, beams: Beams, plain: Rule, with_tension: Rule) -> Rows:
    """In the situation of these beams. Returns a row for each place and sense, with its moment."""
    demands, whole = beams.demands, beams.whole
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
    loaded = faces.add(combination=beams.situation.names(np.stack([sense.combination for sense in worst], axis=2)))
    undecided = text_where(span_unknown, NO_SPAN_STATION)
    doubt = text_where(rows["signs_contradict"], REVERSED_SIGNS, text_where(may_yield, FEW_STATIONS))
    sink.check(plain, loaded, worst_of_group=True, doubt=doubt, undecided=undecided)
    _with_tension(sink, with_tension, beams, doubt.reshape(-1, 2)[:, 0], undecided.reshape(-1, 2)[:, 0])
    return loaded


def _with_tension(sink: Sink, rule: Rule, beams: Beams, doubt: Texts, undecided: Texts) -> None:
    """`doubt` and `undecided` are those of plain bending, over the places."""
    tension, places = beams.demands.tension, beams.places
    pair, entry = matches(beams.whole.rank, tension.rank)
    yield_force = ((places["A_s_top"] + places["A_s_bot"] + places["A_s_slab"]) * places["f_yd"]).reshape(-1, 3)
    counts = -tension.N[entry] > BEAM_TENSION * (1 + TOLERANCE) * yield_force[pair, :, None]
    case, place, sense = np.nonzero(counts)
    if not len(case):
        return
    own, row = (entry[case], place, sense), place_row(pair[case], place)
    N, M_Ed = tension.N[own], np.where(tension.M[own] <= _NO_MOMENT, 0.0, tension.M[own])
    section = beams.section_index.ravel()[row]
    M_Rd = beams.sections.M_Rd(section, N, BENDING_ANGLES[sense])
    worst = best_per(row, np.where(M_Rd > 0, utilisation(M_Ed, M_Rd), np.inf))
    ultimate = beams.sections.ultimate(section[worst], N[worst], BENDING_ANGLES[sense[worst]])
    row = row[worst]
    rows = (
        places.take(row)
        .tag({Tag.UNIAXIAL: False})
        .add(
            N_Ed=N[worst],
            M_Ed=M_Ed[worst],
            **section_state(ultimate),
            note=text_where(ultimate.carried, np.array(SENSES, dtype=object)[sense[worst]], OVERLOADED),
            combination=beams.situation.names(tension.combination[entry[case[worst]]]),
        )
    )
    sink.check(rule, rows, failed=~ultimate.carried, doubt=doubt[row], undecided=undecided[row])

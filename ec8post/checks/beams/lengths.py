"""Beams: room for the bars, how far they run, and their anchorage in exterior joints."""

from collections import Counter
from typing import Any

import numpy as np

from ec8post.checks.beams import rules
from ec8post.checks.beams.inputs import Beams
from ec8post.checks.columns.inputs import Columns
from ec8post.checks.members import given, place_row
from ec8post.checks.room import tightest, with_records
from ec8post.checks.rows import Rows, text_where
from ec8post.checks.sheet import Sink, compute, is_met
from ec8post.checks.walls.inputs import Walls
from ec8post.clauses import thresholds
from ec8post.clauses.tags import Tag
from ec8post.graph.frame import Frame
from ec8post.graph.joints import NONE, width_along
from ec8post.model.kinds import Place
from ec8post.model.schedule import BeamSection
from ec8post.sections.layouts import beam_hoops
from ec8post.sections.room import face_rows
from ec8post.util.arrays import Floats
from ec8post.util.grouping import best_per

FACES = ("top", "bottom")
_BOND_INPUTS = {"d_bL": "extra", "a_clear": "gap", "c_bar": "cover"}


def check_bar_spacing(sink: Sink, frame: Frame, beams: Beams) -> None:
    aggregate, places = frame.model.settings.materials.aggregate, beams.places
    records = [
        tightest([row for face in FACES for row in face_rows(section, face, place)], aggregate)
        for section in beams.pairs.sections
        for place in Place
    ]
    rows = with_records(places, records, place_row(places.section, places.place))
    sink.check(rules.BAR_SPACING, rows, where=rows["d_bL"] > 0)


def end_faces(beams: Beams) -> Rows:
    """A row for the top and the bottom bars at each end."""
    rows = beams.places.where(beams.places["end"]).each("face", range(2))
    records = [
        _describe_face(section, place, face)
        for section in beams.pairs.sections
        for place in (Place.START, Place.END)
        for face in FACES
    ]
    rows = with_records(rows, records, 4 * rows.section + 2 * (rows.place == Place.END) + rows["face"])
    return rows.tag({Tag.POOR_BOND: (rows["face"] == 0) & (rows["h"] > thresholds.GOOD_BOND_DEPTH), Tag.BENT: False})


def check_curtailment(sink: Sink, beams: Beams, faces: Rows, V_Ed: Floats, V_persistent: Floats | None) -> None:
    """The shears are over the places. The persistent ones get rows only where they need longer bars."""
    clear = beams.demands.clear[faces.rank]
    top = faces["face"] == 0
    # The plane of the bars tells the two rows of one end apart.
    faces = faces.add(
        l_f=clear,
        l_str=np.where(top, clear / 4, beams.demands.sagging_reach[faces.rank]),
        plane=text_where(top, *FACES),
    )
    ends, spans = (faces.where(faces[f"{zone}_extra"] > 0) for zone in ("end", "span"))
    ends, spans = (
        rows.add({name: rows[f"{zone}_{key}"] for name, key in _BOND_INPUTS.items()})
        for rows, zone in ((ends, "end"), (spans, "span"))
    )
    seismic = [_with_strut(beams, rows, V_Ed) for rows in (ends, spans)]
    sink.check(rules.BAR_EXTENSION, seismic[0], missing=np.isnan(ends["l_prov"]))
    sink.work(rules.SPAN_BARS, seismic[1])
    if V_persistent is not None:
        lasting = [_with_strut(beams, rows, V_persistent) for rows in (ends, spans)]
        longer = compute(rules.BAR_EXTENSION, lasting[0])[0] > compute(rules.BAR_EXTENSION, seismic[0])[0]
        sink.check(rules.PERSISTENT_BAR_EXTENSION, lasting[0], where=longer, missing=np.isnan(ends["l_prov"]))
        nearer = compute(rules.SPAN_BARS, lasting[1])[0] < compute(rules.SPAN_BARS, seismic[1])[0]
        sink.work(rules.PERSISTENT_SPAN_BARS, lasting[1].where(nearer))


def _with_strut(beams: Beams, rows: Rows, V_Ed: Floats) -> Rows:
    """Adds the hoops and the shear of whichever zone, the end's or the span's, needs the flatter strut."""
    places = beams.places
    need = V_Ed * places["s"] / (places["n_w"] * places["d_bw"] ** 2 * places["d"])
    end, mid = place_row(rows.pair, rows.place), place_row(rows.pair, Place.MID)
    zone = np.where(need[end] > need[mid], end, mid)
    return rows.replace(**{name: places[name][zone] for name in ("s", "n_w", "d_bw", "d", "d_2")}).add(V_Ed=V_Ed[zone])


def check_anchorage(sink: Sink, frame: Frame, faces: Rows, columns: Columns | None, walls: Walls | None) -> None:
    rows = faces.where(~faces["interior"] & ~frame.ends.pinned[faces["arm"]] & (faces["own_d"] > 0))
    host = np.where(rows["at_column"], frame.joints.column[rows["node"]], frame.joints.wall[rows["node"]])
    c_j = np.full(len(rows), np.nan)
    if columns:
        at = rows["at_column"]
        own = columns.of(rows.candidate[at], frame.rank[host[at]])
        c_j[at] = own["c"] + np.fmax(own["d_bw_joint"], own["d_bw_end"])
    if walls:
        at = ~rows["at_column"] & (host != NONE) & frame.checked[host]
        own = walls.of(rows.candidate[at], frame.rank[host[at]])
        c_j[at] = own["c"] + own["d_bw"]
    otherwise = np.isin(rows["anchorage"], ("plate", "stub"))
    tail = np.where(otherwise, np.nan_to_num(rows["tail"]), rows["tail"])
    rows = rows.replace(h_c=width_along(frame.members, host, frame.arms.direction[rows["arm"]])).add(
        c_j=c_j,
        l_tail=tail,
        d_bL=rows["own_d"],
        a_clear=rows["end_gap"],
        c_bar=rows["end_cover"],
        group=place_row(rows.pair, rows.place),
        waiver_name=text_where(otherwise, rows["anchorage"]),
    )
    rows = rows.tag({Tag.TAIL_GIVEN: ~np.isnan(tail), Tag.CROSS_BARS: rows["anchorage"] == "bend"}).where(
        ~np.isnan(c_j)
    )
    # A bar that is long enough when straight needs no bend.
    straight = rows.tag({Tag.TAIL_GIVEN: True}).replace(l_tail=0.0)
    rows = rows.tag({Tag.BENT: ~is_met(*compute(rules.ANCHORAGE_LENGTH, straight)) & (rows["l_tail"] != 0)})
    required, provided = compute(rules.ANCHORAGE_LENGTH, rows)
    rows = rows.take(best_per(rows.group, required - np.nan_to_num(provided)))
    sink.check(rules.ANCHORAGE_LENGTH, rows, missing=np.isnan(rows["l_tail"]), waiver=rows["waiver_name"])


def _describe_face(section: BeamSection, place: int, face: str) -> dict[str, Any]:
    bars = getattr(section, face)
    described: dict[str, Any] = {
        "note": f"{face} bars",
        "l_prov": given(getattr(section, f"{face}_length")),
        "tail": given(section.tail),
    }
    for zone, own, other in (("end", place, Place.MID), ("span", Place.MID, place)):
        extra = Counter(bars[own].diameters) - Counter(bars[other].diameters)
        described[f"{zone}_extra"] = max(extra, default=0.0)
        described[f"{zone}_gap"] = min((row.gap for row in face_rows(section, face, own)), default=0.0)
        described[f"{zone}_cover"] = section.cover + beam_hoops(section, own).diameter
    return described | {"own_d": max(bars[place].diameters, default=0.0)}

"""The behaviour factor, against the most that the structural system allows."""

import numpy as np

from ec8post.actions.analysis import Analysis
from ec8post.actions.combinations import for_both_directions
from ec8post.actions.storeys import StoreyActions
from ec8post.checks.building import rules
from ec8post.checks.rows import Rows
from ec8post.checks.sheet import TOLERANCE, Sink, compute, is_met
from ec8post.clauses import thresholds
from ec8post.clauses.tags import Tag
from ec8post.graph.frame import Frame
from ec8post.graph.walls import walls_along
from ec8post.model.kinds import Kind
from ec8post.model.settings import System

BUILDING_ID = "whole"
_TAGS: dict[System, Tag] = {
    "frame": Tag.FRAME_SYSTEM,
    "dual": Tag.FRAME_SYSTEM,
    "coupled_walls": Tag.FRAME_SYSTEM,
    "walls": Tag.WALL_SYSTEM,
    "torsionally_flexible": Tag.TORSIONALLY_FLEXIBLE,
    "inverted_pendulum": Tag.INVERTED_PENDULUM,
}


def check_behaviour_factor(sink: Sink, analysis: Analysis) -> list[str]:
    """Returns what the engineer must still justify."""
    frame, design, remarks = analysis.frame, analysis.frame.model.settings.design, []
    for name, actions in analysis.storeys.items():
        system, walls = design.system or _system(actions), np.flatnonzero(walls_along(frame, actions.direction))
        lengths = frame.members.size[walls].max(axis=1)
        stands = np.isin(walls, analysis.stacks.members[analysis.stacks.base])
        prevail = actions.wall_fraction > thresholds.WALL_EQUIVALENT + TOLERANCE
        stated = for_both_directions(design.overstrength)["xy".index(name)]
        rows = Rows(1, frame.class_tags()).tag({tag: tag is _TAGS[system] for tag in _TAGS.values()})
        sized = bool(len(walls) and np.isfinite(lengths).all())
        rows = rows.tag({Tag.WALLS_PREVAIL: prevail and sized, Tag.IRREGULAR: not design.regular_in_elevation}).add(
            element=0,
            plane=name,
            q=actions.q,
            alpha_u1=thresholds.MOST_OVERSTRENGTH if np.isnan(stated) else stated,
            sum_h_w=frame.members.length[walls].sum(),
            sum_l_w=lengths[stands].sum(),
        )
        note = f"as system = {system}" if design.ductility_class != "DCL" else ""
        usual = _usual_overstrength(frame, actions, system, prevail, int(stands.sum()))
        met, usually_met = (
            is_met(*compute(rules.BEHAVIOUR_FACTOR, own)) for own in (rows, rows.replace(alpha_u1=usual))
        )
        if np.isnan(stated) and met[0] and not usually_met[0]:
            note += f"; q needs an α_u/α_1 above the usual {usual:g}"
            remarks.append(
                f"q = {actions.q:g} along {name} needs an α_u/α_1 above the usual {usual:g}, which a pushover analysis "
                "must show (5.2.2.2(7))."
            )
        if prevail and not sized and design.ductility_class != "DCL":
            remarks.append(f"The sizes of the walls along {name} are not known, so k_w is taken as 1: none is squat.")
        sink.check(rules.BEHAVIOUR_FACTOR, rows.add(note=note))
    return remarks


def _system(actions: StoreyActions) -> System:
    if actions.wall_fraction > thresholds.WALL_SYSTEM + TOLERANCE:
        return "walls"
    return "dual" if actions.wall_fraction > thresholds.WALL_EQUIVALENT + TOLERANCE else "frame"


def _usual_overstrength(frame: Frame, actions: StoreyActions, system: System, prevail: bool, walls: int) -> float:
    usual = thresholds.USUAL_OVERSTRENGTH
    if system == "walls":
        return usual["two walls" if 0 < walls <= 2 else "walls"]
    if system == "coupled_walls" or (system == "dual" and prevail):
        return usual["walls and frames"]
    if len(frame.storeys) == 1:
        return usual["one storey"]
    members = frame.members
    along = np.abs(members.axes[:, 0, :2] @ actions.direction) > np.cos(np.pi / 4) - TOLERANCE
    spans = members.kind.among(Kind.BEAM) & frame.primary & along & (members.span == np.arange(len(members)))
    return usual["frame" if np.bincount(frame.lines[spans]).max(initial=0) > 1 else "one bay"]

"""Beams that couple two walls."""

import numpy as np

from ec8post.checks.beams import rules
from ec8post.checks.beams.inputs import Beams
from ec8post.checks.members import place_row
from ec8post.checks.rows import text_where
from ec8post.checks.sheet import TOLERANCE, Sink, compute, is_met
from ec8post.clauses import thresholds
from ec8post.clauses.tags import Tag
from ec8post.graph.frame import Frame
from ec8post.graph.joints import NONE
from ec8post.model.axes import MAX_TILT, unit
from ec8post.model.kinds import Place
from ec8post.util.arrays import Floats

TOO_STEEP = "Diagonals this steep would not reach from wall to wall, and flatter ones fail. Correct inclined_angle."


def check_coupling(sink: Sink, frame: Frame, beams: Beams, V_Ed: Floats) -> None:
    """`V_Ed` is the design shear of each pair."""
    members, mechanisms, whole = frame.members, frame.hinges.mechanisms, beams.whole
    arms = mechanisms.arm[~mechanisms.is_part][whole.rank]
    node = frame.arms.node[arms]
    wall = frame.joints.wall[node]
    b, h = np.moveaxis(members.size[wall], 2, 0)
    cosine = np.abs(np.sum(unit(members.axes[wall, 2, :2]) * frame.arms.direction[arms], axis=2))
    in_plane = np.where(b > h, cosine < np.sin(MAX_TILT), cosine > np.cos(MAX_TILT)) | np.isnan(h)
    on_wall = (wall != NONE) & in_plane
    short = whole["l_span"] < thresholds.COUPLING_SPAN * whole["h"] * (1 - TOLERANCE)
    pair = np.flatnonzero(on_wall.all(axis=1) & (wall[:, 0] != wall[:, 1]) & short & whole.has(Tag.DCH))
    if not len(pair):
        return

    demands = beams.demands
    worst = np.concatenate([demands.hogging.value, demands.sagging.value], axis=1)[whole.rank[pair]]
    combination = np.concatenate([demands.hogging.combination, demands.sagging.combination], axis=1)[whole.rank[pair]]
    rows = beams.places.take(place_row(pair, Place.START))
    rows = rows.replace(l_cl=rows["l_span"], location="", d=beams.places["d"].reshape(-1, 3)[pair].min(axis=1)).add(
        M_Ed=worst.max(axis=1),
        combination=beams.situation.names(combination[np.arange(len(pair)), worst.argmax(axis=1)]),
    )
    sink.work(rules.COUPLING_LIMIT, rows)
    cracks = ~is_met(V_Ed[pair], compute(rules.COUPLING_LIMIT, rows)[0])
    steepest = np.degrees(np.arctan2(rows["d"] - rows["d_2"], rows["l_cl"]))
    fits = is_met(*compute(rules.COUPLING, rows.replace(alpha_inc=np.minimum(rows["alpha_inc"], steepest))))
    sink.check(rules.COUPLING, rows, where=cracks, doubt=text_where(~fits, TOO_STEEP))

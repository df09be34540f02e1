"""Joints as rows: each takes the sizes and steel of its column, at the end that meets it."""

import numpy as np

from ec8post.checks.columns.confinement import hoop_zones
from ec8post.checks.columns.inputs import Columns
from ec8post.checks.joints.sums import JointSums
from ec8post.checks.members import place_row
from ec8post.checks.rows import Rows, text_where
from ec8post.checks.sheet import TOLERANCE
from ec8post.clauses import thresholds
from ec8post.clauses.tags import Tag
from ec8post.graph.frame import Frame
from ec8post.graph.joints import quarter_turn
from ec8post.model.kinds import Place
from ec8post.util.arrays import Bools, Ints, Texts
from ec8post.util.grouping import matches

BRACED = "A sloping member that is no beam bends this joint. Check the joint separately."


def braced(frame: Frame, rows: Rows) -> Texts:
    """Why the strength of each row's joint cannot be judged, if it cannot."""
    return text_where(frame.joints.has_bending_brace[rows.element], BRACED)


def joint_rows(frame: Frame, columns: Columns, sums: JointSums) -> Rows:
    """A row for each audited joint. `d_bw` and `s` are still those of the column's end hoops."""
    planes, overlay = sums.planes, sums.overlay
    audited = np.flatnonzero(planes.audited[overlay.item])
    first = audited[np.unique(sums.joint[audited], return_index=True)[1]]
    node, candidate = planes.node[overlay.item[first]], overlay.candidate[first]
    column = planes.column_at[node]
    place = np.where(frame.members.nodes[column, 1] == node, Place.END, Place.START)
    zones = hoop_zones(frame, columns, columns.of(candidate, frame.rank[column]))
    rows = zones.take(place_row(np.arange(len(node)), place))
    rows = rows.tag(
        {Tag.FOUR_FACES: _confined_on_four_faces(frame, node, rows.rank), Tag.DCH_CRITICAL: rows.has(Tag.DCH)}
    )
    return rows.replace(element=node, candidate=candidate, location="")


def _confined_on_four_faces(frame: Frame, node: Ints, rank: Ints) -> Bools:
    arms = frame.arms
    joint, arm = matches(node, arms.node)
    # A round column's faces are taken square to its first beam.
    first = arms.direction[arm[np.searchsorted(joint, joint)]]
    is_round = frame.members.is_round[frame.columns[rank[joint]], None, None]
    axes = np.where(is_round, np.stack([first, quarter_turn(first)], axis=1), frame.column_directions[rank[joint]])
    cosines = np.sum(axes * arms.direction[arm, None], axis=2)
    axis = np.abs(cosines).argmax(axis=1)
    face = 2 * axis + (cosines[np.arange(len(arm)), axis] > 0)
    face_width = frame.members.size[frame.columns[rank[joint]], axis]
    wide = frame.members.size[arms.beam[arm], 0] >= (thresholds.CONFINING_WIDTH - TOLERANCE) * face_width
    covered = np.zeros((len(node), 4), dtype=bool)
    covered[joint[wide], face[wide]] = True
    return np.asarray(covered.all(axis=1))

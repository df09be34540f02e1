"""Joints: hoops and confinement."""

import numpy as np

from ec8post.checks.columns.confinement import with_confinement_demand
from ec8post.checks.columns.inputs import Columns
from ec8post.checks.joints import rules
from ec8post.checks.joints.inputs import braced
from ec8post.checks.joints.sums import JointSums
from ec8post.checks.rows import Rows
from ec8post.checks.sheet import Sink
from ec8post.graph.frame import Frame
from ec8post.model.kinds import Place


def check_joint_detailing(sink: Sink, frame: Frame, columns: Columns, sums: JointSums, joints: Rows) -> None:
    # The limit is the column's own, so its core is measured with the column's hoops.
    missing = np.isnan(joints["s_j"])
    sink.check(rules.HOOP_SPACING, joints, missing=missing, undecided=braced(frame, joints))
    sink.check(rules.HOOP_DIAMETER, with_own_hoops(joints), missing=missing, undecided=braced(frame, joints))
    # Without hoops of its own, the requirement is still stated, for a core like the column's.
    confined = with_own_hoops(joints).replace(d_bw=np.where(missing, joints["d_bw"], joints["d_bw_joint"]))
    confined = confined.where((joints.place == Place.END) & joints["confined"])
    sink.check(rules.OMEGA_MIN, confined, missing=np.isnan(confined["s_j"]), undecided=braced(frame, confined))
    in_planes = with_confinement_demand(frame, columns, sums, confined)
    sink.check(rules.CONFINEMENT, in_planes, missing=np.isnan(in_planes["s_j"]), undecided=braced(frame, in_planes))


def with_own_hoops(joints: Rows) -> Rows:
    return joints.replace(d_bw=joints["d_bw_joint"], s=joints["s_j"])

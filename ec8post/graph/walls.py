"""Which walls resist a direction, and how large they are."""

import numpy as np

from ec8post.graph.frame import Frame
from ec8post.graph.joints import quarter_turn
from ec8post.graph.storeys import SAME_LEVEL
from ec8post.model.axes import MAX_TILT, unit
from ec8post.model.kinds import Kind
from ec8post.util.arrays import Bools, Floats


def walls_above_base(frame: Frame) -> Bools:
    tops = frame.xyz[frame.members.nodes[:, 1], 2]
    return np.asarray(frame.members.kind.among(Kind.WALL) & (tops > frame.storeys.levels[0] + SAME_LEVEL))


def walls_along(frame: Frame, direction: Floats) -> Bools:
    """Over members: the walls above the base that do not lie nearly across it. One of unknown size may lie any way."""
    b, h = frame.members.size.T
    depth = unit(frame.members.axes[:, 2, :2])
    along = np.where((b > h)[:, None], quarter_turn(depth), depth)
    return np.asarray(walls_above_base(frame) & ((np.abs(along @ direction) > np.sin(MAX_TILT)) | np.isnan(h)))

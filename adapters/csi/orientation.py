"""From CSI's local axes and signs to ec8post's.

Axis 1 runs from I to J. Axis 2 lies along the depth: before any rotation it is global +X for a vertical frame, and
points up for any other. Axis 3 = 1 cross 2, and the angle turns 2 towards 3. P is positive in tension, M3 compresses
the +2 face and M2 the +3 face; dM3/dx = -V2 and dM2/dx = -V3.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ec8post.model.axes import is_upright, unit
from ec8post.util.arrays import Bools, Floats, Ints

_VERTICAL = 1e-3
"""CSI takes a frame for vertical if the sine of its angle to Z is below this."""
_SQUARE = 1.0
"""Degrees by which a beam may miss a quarter turn."""


@dataclass(frozen=True)
class Orientation:
    angle: Floats
    """ec8post's angle of each column, so that z is axis 2; 0 for other frames."""
    quarter_turns: Ints
    """From z to axis 2, 0 to 3. A beam's z is up however its section was turned."""
    askew: Bools
    """Frames, columns apart, that are not turned by whole quarters."""


def local_axes(span: Floats, csi_angle: Floats) -> tuple[Floats, Floats, Floats]:
    """Axes 1, 2 and 3 of each frame."""
    along = unit(span)
    vertical = np.hypot(along[:, 0], along[:, 1]) < _VERTICAL
    towards = np.where(vertical[:, None], [1.0, 0.0, 0.0], [0.0, 0.0, 1.0])
    unturned = unit(towards - along * np.sum(towards * along, axis=1, keepdims=True))
    turn = np.radians(csi_angle)[:, None]
    axis_2 = np.cos(turn) * unturned + np.sin(turn) * np.cross(along, unturned)
    return along, axis_2, np.cross(along, axis_2)


def orient(span: Floats, csi_angle: Floats) -> Orientation:
    (along, axis_2, _), upright = local_axes(span, csi_angle), is_upright(span)
    # A leaning column's z comes from a horizontal direction: slide axis 2 along the column until it is level.
    level = axis_2 - along * (axis_2[:, 2] / np.where(upright, along[:, 2], 1.0))[:, None]
    angle = np.round(np.degrees(np.arctan2(level[:, 1], level[:, 0])), 9) + 0.0
    quarters = np.rint(csi_angle / 90)
    return Orientation(
        angle=np.where(upright, angle, 0.0),
        quarter_turns=np.where(upright, 0, quarters % 4).astype(np.intp),
        askew=~upright & (np.abs(csi_angle - 90 * quarters) > _SQUARE),
    )


def section_forces(rows: pd.DataFrame, quarter_turns: Ints) -> dict[str, Floats]:
    """N, Vy, Vz, My and Mz of each row. Each is plus or minus one of CSI's, so that envelopes stay envelopes."""
    P, V2, V3, M2, M3 = (rows[name].to_numpy(dtype=float) for name in ("P", "V2", "V3", "M2", "M3"))
    cos, sin = np.array([1, 0, -1, 0])[quarter_turns], np.array([0, 1, 0, -1])[quarter_turns]
    return {
        "N": -P,
        "Vy": V3 * cos + V2 * sin,
        "Vz": V3 * sin - V2 * cos,
        "My": M3 * cos - M2 * sin,
        "Mz": -M2 * cos - M3 * sin,
    }

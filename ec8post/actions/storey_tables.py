"""Drift, shear and weight from the analysis program's own storey tables, where the members cannot give them."""

from dataclasses import replace

import numpy as np

from ec8post.actions.gauge import Response
from ec8post.graph.frame import Frame
from ec8post.graph.storeys import SAME_LEVEL
from ec8post.model.axes import ALIGNED
from ec8post.util.arrays import Floats


def tabled_weight(frame: Frame) -> Floats:
    """The gravity load on each storey, its walls included; NaN unless the table has every gravity case."""
    total = np.zeros(len(frame.storeys))
    for name, factor in frame.model.loading.gravity.items():
        table = frame.model.cases[name].storeys
        total += factor * (_per_storey(frame, table.level, table.weight).max(axis=1) if table else np.nan)
    return total


def with_tabled(frame: Frame, response: Response, direction: Floats, *, walls_unseen: bool) -> tuple[Response, bool]:
    """The response to one case, with the table's drift where it has none, and whether it has the table's shear too.

    The members' shears do not add up to the storey's if they are peaks, or if walls are not among the members.
    """
    case = frame.model.cases.get(response.name)
    axis = int(np.argmax(np.abs(direction)))
    if case is None or case.storeys is None or abs(direction[axis]) < np.cos(ALIGNED):
        return response, False
    table = case.storeys
    drift = _per_storey(frame, table.level, table.drift[:, axis]).max(axis=1) * frame.storeys.heights
    # Drifts that are all zero would pass for a frame that does not sway.
    if np.nan_to_num(drift).any():
        response = replace(response, d_e=np.where(np.isnan(response.d_e), drift, response.d_e))
    V = _per_storey(frame, table.level, table.shear[:, axis]).min(axis=1)
    if np.isnan(V).any() or (response.signed and not walls_unseen):
        return response, False
    # The walls and the secondary columns keep their shares of the members' shear.
    scale = np.divide(V, response.V, out=np.zeros_like(V), where=response.V > 0)
    V_walls, V_secondary = scale * response.V_walls, scale * response.V_secondary
    return replace(response, V=V, V_walls=V_walls, V_secondary=V_secondary, signed=True), True


def _per_storey(frame: Frame, levels: Floats, values: Floats) -> Floats:
    """(storeys, 2): the least and the greatest value among the table's storeys that overlap each of the frame's."""
    bounds = np.full((len(frame.storeys), 2), np.nan)
    first = np.searchsorted(levels, frame.storeys.levels[:-1] + SAME_LEVEL, side="right")
    last = np.searchsorted(levels, frame.storeys.levels[1:] - SAME_LEVEL)
    for storey, (low, high) in enumerate(zip(first, last, strict=True)):
        # Without a row near this storey's own top, the next row up would be taken for it.
        if low <= high < len(levels) and abs(levels[high] - frame.storeys.levels[storey + 1]) <= SAME_LEVEL:
            bounds[storey] = values[low : high + 1].min(), values[low : high + 1].max()
    return bounds

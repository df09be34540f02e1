"""Low storeys that are held sideways. The frame hinges on top of them, and not at its footings. 5.8.1(5)."""

import numpy as np

from ec8post.actions.storeys import StoreyActions, storey_actions
from ec8post.clauses.thresholds import HELD_SHARE
from ec8post.graph.frame import Frame
from ec8post.graph.joints import NONE


def settle_base(frame: Frame) -> tuple[Frame, dict[str, StoreyActions]]:
    """The frame with its base above any basement, and the actions on its storeys.

    Where it is not clear that the storeys below are a basement, the footings stay bases and the level is one more.
    """
    storeys, levels = storey_actions(frame), frame.storeys.levels
    # On stepped ground, a floor whose beams reach a footing is held by it.
    tied = frame.xyz[frame.arms.node[frame.support[frame.arms.node] & (frame.joints.above[frame.arms.node] != NONE)], 2]
    steps = {number for number in range(1, len(levels)) if frame.storeys.is_at(number, tied).any()}
    found = [_held_storeys(frame, actions) for actions in storeys.values()]
    counts, sure = zip(*(found if frame.model.base_level is None else [(0, True)]), strict=True)
    # A stiff building under a light, soft storey is no basement.
    moved = min(counts) if all(sure) and min(counts) <= len(frame.storeys) / 2 else 0
    if moved:
        frame = frame.above_basement(moved)
        storeys = storey_actions(frame)
    for count in (count for count in steps.union(counts) if count > moved):
        frame = frame.also_hinging_at(levels[count])
    return frame, storeys


def _held_storeys(frame: Frame, actions: StoreyActions) -> tuple[int, bool]:
    """How many of the lowest storeys are held in this direction, and whether their drifts agree with that."""
    ratio = actions.d_e_max / frame.storeys.heights
    below, above = np.maximum.accumulate(ratio)[:-1], ratio[1:]
    if len(stiff := np.flatnonzero(below < HELD_SHARE * above)):
        # Drift may rise in steps, through several held storeys.
        return int(stiff[np.append(np.diff(stiff) > 1, True).argmax()]) + 1, True
    low = actions.held[: max(len(frame.storeys) // 2, 1)]
    if len(idle := np.flatnonzero(low)) and len(above):
        return int(idle[-1]) + 1, not below[idle[-1]] > above[idle[-1]] / 2
    # Springs that take half of the shear hold a floor well enough for the columns on it to hinge.
    relieved = (actions.V_tot[:-1] < actions.V_tot[1:] / 2)[: len(low)] & (not actions.walls_unseen)
    return (int(np.flatnonzero(relieved)[-1]) + 1, False) if relieved.any() else (0, True)

"""All that follows from the sizes and the forces. It knows no bar or hoop, so it serves any number of schedules."""

from dataclasses import dataclass

import numpy as np

from ec8post.actions.basements import settle_base
from ec8post.actions.demands import BeamDemands, ColumnDemands, beam_demands, column_demands
from ec8post.actions.situations import Situation, persistent_situation, seismic_situation
from ec8post.actions.storeys import StoreyActions, persistent_sensitivity
from ec8post.actions.walls import WallDemands, wall_demands
from ec8post.clauses.thresholds import SENSITIVE_THETA
from ec8post.graph.frame import Frame, build_frame
from ec8post.graph.joint_planes import JointPlanes, joint_planes
from ec8post.graph.walls import WallStacks, find_stacks
from ec8post.model.model import Model
from ec8post.util.arrays import Bools


@dataclass(frozen=True)
class Actions:
    """The demands of one design situation. Each is None in a frame that has no such member to check."""

    situation: Situation
    beams: BeamDemands | None
    columns: ColumnDemands | None
    walls: WallDemands | None


@dataclass(frozen=True)
class Analysis:
    frame: Frame
    planes: JointPlanes
    stacks: WallStacks
    storeys: dict[str, StoreyActions]
    seismic: Actions
    persistent: Actions | None
    sways: Bools
    """Over members: in a storey whose sway matters to the persistent situation, and was not analysed."""


def analyse(model: Model) -> Analysis:
    frame, storeys = settle_base(build_frame(model))
    situation = seismic_situation(frame, {name: actions.amplification for name, actions in storeys.items()})
    stacks = find_stacks(frame)
    persistent = None
    sways: Bools = np.zeros(len(frame.members), dtype=bool)
    if lasting := persistent_situation(frame):
        persistent = actions_in(frame, stacks, lasting)
        if not model.settings.design.second_order_included:
            sensitive = (
                np.flatnonzero(persistent_sensitivity(frame, storeys, lasting.combinations) > SENSITIVE_THETA) + 1
            )
            top = frame.storeys.under(frame.xyz[frame.members.nodes[:, 1], 2])
            sways = np.asarray(((frame.storey[:, None] <= sensitive) & (sensitive <= top[:, None])).any(axis=1))
    return Analysis(
        frame, joint_planes(frame), stacks, storeys, actions_in(frame, stacks, situation), persistent, sways
    )


def actions_in(frame: Frame, stacks: WallStacks, situation: Situation) -> Actions:
    return Actions(
        situation,
        beam_demands(frame, situation) if len(frame.beams) else None,
        column_demands(frame, situation) if len(frame.columns) else None,
        wall_demands(frame, stacks, situation) if len(frame.walls) else None,
    )

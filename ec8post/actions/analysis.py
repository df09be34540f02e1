"""All that follows from the sizes and the forces. It knows no bar or hoop, so it serves any number of schedules."""

from dataclasses import dataclass

from ec8post.actions.basements import settle_base
from ec8post.actions.demands import BeamDemands, ColumnDemands, beam_demands, column_demands
from ec8post.actions.situations import Situation, seismic_situation
from ec8post.actions.storeys import StoreyActions
from ec8post.graph.frame import Frame, build_frame
from ec8post.graph.joint_planes import JointPlanes, joint_planes
from ec8post.model.model import Model


@dataclass(frozen=True)
class Actions:
    """The demands of one design situation. `beams` or `columns` is None in a frame that has none."""

    situation: Situation
    beams: BeamDemands | None
    columns: ColumnDemands | None


@dataclass(frozen=True)
class Analysis:
    frame: Frame
    planes: JointPlanes
    storeys: dict[str, StoreyActions]
    seismic: Actions


def analyse(model: Model) -> Analysis:
    frame, storeys = settle_base(build_frame(model))
    situation = seismic_situation(frame, {name: actions.amplification for name, actions in storeys.items()})
    return Analysis(frame, joint_planes(frame), storeys, actions_in(frame, situation))


def actions_in(frame: Frame, situation: Situation) -> Actions:
    return Actions(
        situation,
        beam_demands(frame, situation) if len(frame.beams) else None,
        column_demands(frame, situation) if len(frame.columns) else None,
    )

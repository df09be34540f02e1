"""The frame with its reinforcement, and the checks of its members and joints."""

from collections.abc import Mapping
from dataclasses import dataclass

from ec8post.actions.analysis import Analysis
from ec8post.checks.beams.bending import check_beam_bending
from ec8post.checks.beams.detailing import check_beam_detailing
from ec8post.checks.beams.inputs import Beams, beam_inputs
from ec8post.checks.beams.shear import BeamShear, check_beam_shear
from ec8post.checks.columns.bending import check_column_bending
from ec8post.checks.columns.detailing import check_column_detailing
from ec8post.checks.columns.inputs import Columns, column_inputs
from ec8post.checks.columns.shear import check_column_shear
from ec8post.checks.joints.detailing import check_joint_detailing
from ec8post.checks.joints.inputs import joint_rows
from ec8post.checks.joints.shear import check_joint_shear
from ec8post.checks.joints.strong_column import Audit, check_strong_columns
from ec8post.checks.joints.sums import JointSums, joint_sums
from ec8post.checks.pairs import Candidates, pair_up
from ec8post.checks.sheet import Outcomes, Sink, Tally
from ec8post.model.kinds import CHECKED
from ec8post.model.schedule import BeamSection, ColumnSection


@dataclass(frozen=True)
class Schedule:
    """The section of each name."""

    beams: Mapping[str, BeamSection]
    columns: Mapping[str, ColumnSection]


@dataclass(frozen=True)
class Reinforced:
    """Resistances in the seismic situation. Each part is None in a frame that has no such thing."""

    analysis: Analysis
    schedule: Schedule
    beams: Beams | None
    columns: Columns | None
    sums: JointSums | None


@dataclass(frozen=True)
class Findings:
    """What the checks worked out on the way, for the report to show."""

    beam_shear: BeamShear | None
    audit: Audit | None
    """None where the strong-column rule binds no joint."""


def reinforce(analysis: Analysis, schedule: Schedule, candidates: Candidates | None = None) -> Reinforced:
    frame, actions = analysis.frame, analysis.seismic
    if candidates and not frame.members.kind.among(*CHECKED)[candidates.member].all():
        raise ValueError("A candidate names a member that has no reinforcement to check")
    beams = columns = None
    if actions.beams:
        beam_pairs = pair_up(frame, frame.beams, schedule.beams, BeamSection, candidates)
        beams = beam_inputs(frame, actions.situation, actions.beams, beam_pairs)
    if actions.columns:
        column_pairs = pair_up(frame, frame.columns, schedule.columns, ColumnSection, candidates)
        columns = column_inputs(frame, actions.situation, actions.columns, column_pairs)
    sums = joint_sums(frame, analysis.planes, beams, columns) if columns and len(analysis.planes.node) else None
    return Reinforced(analysis, schedule, beams, columns, sums)


def check_members(sink: Sink, reinforced: Reinforced) -> Findings:
    """Every rule whose verdict depends on bars or hoops, and the others of the same members."""
    analysis, beams, columns, sums = reinforced.analysis, reinforced.beams, reinforced.columns, reinforced.sums
    frame, beam_shear, audit = analysis.frame, None, None
    if beams:
        check_beam_detailing(sink, frame, beams, columns)
        check_beam_bending(sink, frame, beams)
        beam_shear = check_beam_shear(sink, frame, beams, sums)
    if columns:
        check_column_bending(sink, frame, columns)
        check_column_shear(sink, frame, columns, sums)
        check_column_detailing(sink, analysis, columns, sums)
    ductility = frame.model.settings.design.ductility_class
    if beams and columns and sums and analysis.planes.audited.any() and ductility != "DCL":
        audit = check_strong_columns(sink, analysis, columns, sums)
        joints = joint_rows(frame, columns, sums)
        check_joint_detailing(sink, frame, columns, sums, joints)
        if ductility == "DCH":
            check_joint_shear(sink, frame, beams, columns, sums, joints)
    return Findings(beam_shear, audit)


def try_candidates(analysis: Analysis, schedule: Schedule, candidates: Candidates) -> list[Outcomes]:
    """The verdicts of the members and joints: as scheduled, under the number 0, and under each candidate."""
    tally = Tally()
    check_members(tally, reinforce(analysis, schedule, candidates))
    return tally.outcomes

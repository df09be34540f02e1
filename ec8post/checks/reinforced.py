"""The frame with its reinforcement, and the checks of its members and joints."""

from collections.abc import Mapping
from dataclasses import dataclass

from ec8post.actions.analysis import Analysis
from ec8post.checks.beams import rules as beam_rules
from ec8post.checks.beams.bending import check_beam_bending, check_resistance
from ec8post.checks.beams.detailing import check_beam_detailing
from ec8post.checks.beams.inputs import Beams, beam_inputs, beams_in
from ec8post.checks.beams.lengths import check_anchorage, check_bar_spacing, check_curtailment, end_faces
from ec8post.checks.beams.shear import BeamShear, check_beam_shear, check_persistent_beam_shear
from ec8post.checks.columns import rules as column_rules
from ec8post.checks.columns.bending import check_column_bending
from ec8post.checks.columns.detailing import check_column_detailing
from ec8post.checks.columns.inputs import Columns, column_inputs, columns_in
from ec8post.checks.columns.shear import check_column_shear, check_persistent_column_shear
from ec8post.checks.joints.detailing import check_joint_detailing
from ec8post.checks.joints.inputs import joint_rows
from ec8post.checks.joints.shear import check_joint_shear
from ec8post.checks.joints.strong_column import Audit, check_strong_columns
from ec8post.checks.joints.sums import JointSums, joint_sums
from ec8post.checks.pairs import Candidates, pair_candidates, pair_up
from ec8post.checks.room import check_room_and_laps
from ec8post.checks.rows import Rows
from ec8post.checks.sheet import Outcomes, Sink, Tally
from ec8post.checks.slender import check_persistent_columns, check_persistent_walls
from ec8post.checks.walls import rules as wall_rules
from ec8post.checks.walls.bending import check_wall_bending
from ec8post.checks.walls.design_actions import with_design_actions
from ec8post.checks.walls.detailing import check_wall_detailing
from ec8post.checks.walls.inputs import Walls, wall_inputs, with_bases
from ec8post.checks.walls.shear import check_wall_shear
from ec8post.clauses.tags import Tag
from ec8post.model.model import Model
from ec8post.model.schedule import BeamSection, ColumnSection, WallSection
from ec8post.sections import Memory
from ec8post.util.arrays import Floats


@dataclass(frozen=True)
class Schedule:
    """The section of each name."""

    beams: Mapping[str, BeamSection]
    columns: Mapping[str, ColumnSection]
    walls: Mapping[str, WallSection]

    @classmethod
    def of(cls, model: Model) -> "Schedule":
        return cls(model.beams, model.columns, model.walls)


@dataclass(frozen=True)
class Reinforced:
    """Resistances in the seismic situation. Each part is None in a frame that has no such thing."""

    analysis: Analysis
    schedule: Schedule
    beams: Beams | None
    columns: Columns | None
    walls: Walls | None
    sums: JointSums | None
    scheduled: "Reinforced | None" = None
    """Where the pairs are candidates': the frame that they are tried in. A kind that none names is as scheduled."""

    def checks(self, members: Beams | Columns | Walls) -> bool:
        return (members.scheduled is None) == (self.scheduled is None)


@dataclass(frozen=True)
class PersistentBeams:
    beams: Beams
    V_Rd: Floats
    """(pairs, 3)"""


@dataclass(frozen=True)
class Findings:
    """What the checks worked out on the way, for the report to show."""

    beam_shear: BeamShear | None
    persistent_beams: PersistentBeams | None
    persistent_columns: Columns | None
    persistent_walls: Walls | None
    walls: Rows | None
    """A row for each wall, with its design actions and `V_Rd`."""
    audit: Audit | None
    """None where the strong-column rule binds no joint."""


def reinforce(analysis: Analysis, schedule: Schedule, memory: Memory | None = None) -> Reinforced:
    """`memory` keeps the columns' resistances from one schedule to the next, and serves their candidates too."""
    frame, actions = analysis.frame, analysis.seismic
    beams = columns = walls = None
    if actions.beams:
        beams = beam_inputs(frame, actions.situation, actions.beams, pair_up(frame, frame.beams, schedule.beams))
    if actions.columns:
        column_pairs = pair_up(frame, frame.columns, schedule.columns)
        columns = column_inputs(frame, actions.situation, actions.columns, column_pairs, memory=memory)
    if actions.walls:
        walls = wall_inputs(analysis, actions.situation, actions.walls, pair_up(frame, frame.walls, schedule.walls))
    sums = joint_sums(frame, analysis.planes, beams, columns) if columns and len(analysis.planes.node) else None
    return Reinforced(analysis, schedule, beams, columns, walls, sums)


def with_candidates(scheduled: Reinforced, candidates: Candidates) -> Reinforced:
    """Works out the candidates' members and joints alone. What they need of a neighbour, they read from `scheduled`."""
    analysis, frame = scheduled.analysis, scheduled.analysis.frame
    if not frame.checked[candidates.member].all():
        raise ValueError("A candidate names a member that has no reinforcement to check")
    beams, columns, walls, sums = scheduled.beams, scheduled.columns, scheduled.walls, None
    if beams and (beam_pairs := pair_candidates(frame, beams.pairs, candidates)):
        beams = beam_inputs(frame, beams.situation, beams.demands, beam_pairs, beams)
    if columns and (column_pairs := pair_candidates(frame, columns.pairs, candidates)):
        memory = columns.resistance.sections.memory
        columns = column_inputs(frame, columns.situation, columns.demands, column_pairs, columns, memory)
    if walls and (wall_pairs := pair_candidates(frame, walls.pairs, with_bases(analysis, walls.pairs, candidates))):
        walls = wall_inputs(analysis, walls.situation, walls.demands, wall_pairs, walls)
    if columns and scheduled.sums:
        sums = joint_sums(frame, analysis.planes, beams, columns, scheduled.sums)
    touched = sums if sums and len(sums.overlay) else None
    return Reinforced(analysis, scheduled.schedule, beams, columns, walls, touched, scheduled)


def check_members(sink: Sink, reinforced: Reinforced) -> Findings:
    """Every rule whose verdict depends on bars or hoops, and the others of the same members."""
    analysis, beams, columns, sums = reinforced.analysis, reinforced.beams, reinforced.columns, reinforced.sums
    beam_shear = persistent_beams = persistent_columns = walls = persistent_walls = None
    if beams and reinforced.checks(beams):
        beam_shear, persistent_beams = _check_beams(sink, reinforced, beams)
    if columns and reinforced.checks(columns):
        persistent_columns = _check_columns(sink, analysis, columns, sums)
    if reinforced.walls and reinforced.checks(reinforced.walls):
        walls, persistent_walls = _check_walls(sink, analysis, reinforced.walls)
    audit = check_joints(sink, reinforced)
    return Findings(beam_shear, persistent_beams, persistent_columns, persistent_walls, walls, audit)


def check_joints(sink: Sink, reinforced: Reinforced) -> Audit | None:
    analysis, beams, columns, sums = reinforced.analysis, reinforced.beams, reinforced.columns, reinforced.sums
    frame, ductility = analysis.frame, analysis.frame.model.settings.design.ductility_class
    if not (beams and columns and sums and analysis.planes.audited[sums.overlay.item].any()) or ductility == "DCL":
        return None
    audit, joints = check_strong_columns(sink, analysis, columns, sums), joint_rows(frame, columns, sums)
    check_joint_detailing(sink, frame, columns, sums, joints)
    if ductility == "DCH":
        check_joint_shear(sink, frame, beams, columns, sums, joints)
    return audit


def _check_beams(sink: Sink, reinforced: Reinforced, beams: Beams) -> tuple[BeamShear, PersistentBeams | None]:
    frame, lasting = reinforced.analysis.frame, reinforced.analysis.persistent
    check_beam_detailing(sink, frame, beams, reinforced.columns, reinforced.walls)
    check_beam_bending(sink, frame, beams)
    shear, persistent = check_beam_shear(sink, frame, beams, reinforced.sums), None
    if lasting and lasting.beams:
        own = beams_in(lasting.situation, lasting.beams, beams)
        check_resistance(sink, own, beam_rules.PERSISTENT_FLEXURE, beam_rules.PERSISTENT_FLEXURE_TENSION)
        persistent = PersistentBeams(own, check_persistent_beam_shear(sink, own).reshape(-1, 3))
    faces = end_faces(beams)
    check_bar_spacing(sink, frame, beams)
    check_curtailment(
        sink, beams, faces, shear.V_Ed, persistent.beams.shears.greatest[0].value.ravel() if persistent else None
    )
    check_anchorage(sink, frame, faces, reinforced.columns, reinforced.walls)
    return shear, persistent


def _check_columns(sink: Sink, analysis: Analysis, columns: Columns, sums: JointSums | None) -> Columns | None:
    """Returns their inputs in the persistent situation, if there is one."""
    frame, lasting, whole = analysis.frame, analysis.persistent, columns.whole
    check_column_bending(sink, frame, columns)
    check_column_shear(sink, frame, columns, sums)
    check_column_detailing(sink, analysis, columns, sums)
    stretched = ~whole.has(Tag.DCL) & (columns.demands.N_min.min(axis=(0, 2))[whole.rank] < 0)
    check_room_and_laps(
        sink, frame, (column_rules.BAR_SPACING, column_rules.LAP_LENGTH), whole, columns.pairs.sections, stretched
    )
    if not (lasting and lasting.columns):
        return None
    persistent = columns_in(lasting.situation, lasting.columns, columns)
    check_persistent_columns(sink, analysis, persistent)
    check_persistent_column_shear(sink, frame, persistent)
    return persistent


def _check_walls(sink: Sink, analysis: Analysis, walls: Walls) -> tuple[Rows, Walls | None]:
    designed, lasting = with_design_actions(sink, analysis, walls), analysis.persistent
    check_wall_bending(sink, walls, designed)
    check_wall_detailing(sink, analysis, walls, designed)
    both = (wall_rules.BAR_SPACING, wall_rules.LAP_LENGTH)
    check_room_and_laps(sink, analysis.frame, both, walls.whole, walls.pairs.sections, stretched=False)
    persistent = None
    if lasting and lasting.walls:
        persistent = wall_inputs(analysis, lasting.situation, lasting.walls, walls.pairs)
        check_persistent_walls(sink, analysis, persistent)
    return designed.add(V_Rd=check_wall_shear(sink, walls, designed)), persistent


def try_candidates(scheduled: Reinforced, candidates: Candidates, kept_by: type[Tally] = Tally) -> list[Outcomes]:
    """The verdicts of each candidate's members and joints."""
    tally = kept_by()
    check_members(tally, with_candidates(scheduled, candidates))
    return tally.outcomes

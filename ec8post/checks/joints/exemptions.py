"""The four exemptions from the strong-column rule. EN 1998-1, 4.4.2.3(4, 6) and 5.2.3.3(2)."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ec8post.actions.analysis import Analysis
from ec8post.checks.pairs import Overlay
from ec8post.checks.sheet import TOLERANCE
from ec8post.clauses import thresholds
from ec8post.graph.frame import Frame
from ec8post.graph.joint_planes import JointPlanes
from ec8post.graph.joints import NONE, quarter_turn, width_along
from ec8post.graph.storeys import LOWEST_STOREY, SAME_LEVEL
from ec8post.graph.walls import walls_above_base, walls_along
from ec8post.util.arrays import Bools, Floats, Ints, Texts
from ec8post.util.grouping import clusters, greatest_per

LETTERS = "abcd"


@dataclass(frozen=True)
class Exemptions:
    """Arrays over the audited planes."""

    applies: Bools
    """(planes, 4), in the order of LETTERS."""
    setback: Bools
    storeys: int
    over_ground_storey: Bools
    nu_max: float
    wall_fraction: Floats
    walls_rise: Bools
    like_columns: Ints
    is_like: Bools
    place: Ints
    """From 1, among the joints of similar columns that do not meet the rule; 0 for others."""

    @property
    def letter(self) -> Texts:
        """The first that applies, or empty."""
        first = np.array(list(LETTERS), dtype=object)[self.applies.argmax(axis=1)]
        return np.where(self.applies.any(axis=1), first, "")

    def reasons(self, row: int) -> dict[str, str]:
        """For each letter, why it applies or not."""
        return dict(
            zip(LETTERS, (self._top(row), self._two_storeys(row), self._walls(row), self._fourth(row)), strict=True)
        )

    def _top(self, row: int) -> str:
        if not self.applies[row, 0]:
            return "There is a column above this joint, or on one of its beams."
        if self.setback[row]:
            return "There is no column above. This is the roof of a setback, not the building's top floor."
        return "Top floor: there is no column above."

    def _two_storeys(self, row: int) -> str:
        if self.storeys != 2:
            return f"The building has {self.storeys} storey{'s' * (self.storeys != 1)}, not two."
        if not self.over_ground_storey[row]:
            return "The joint is not on top of the ground storey."
        if self.applies[row, 1]:
            return f"Over the ground storey of a two-storey building, whose greatest ν_d is {self.nu_max:.3f} ≤ 0.3."
        return f"The building has two storeys, but its greatest ν_d is {np.ceil(self.nu_max * 1e3) / 1e3:.3f} > 0.3."

    def _walls(self, row: int) -> str:
        share = np.floor(self.wall_fraction[row] * 1e3 + 1e-6) / 10
        enough = self.wall_fraction[row] >= thresholds.WALLS_EXEMPT - TOLERANCE
        if enough and not self.walls_rise[row]:
            return f"Walls take {share:g} % of the base shear, but not in both storeys next to this joint."
        verdict = "at least half" if enough else "less than half"
        return f"Walls take {share:g} % of the base shear in this direction: {verdict}."

    def _fourth(self, row: int) -> str:
        count = int(self.like_columns[row])
        if not self.is_like[row]:
            return "There is no column below, or its size is over 20 % from the median at this floor of the frame."
        allowed = count // thresholds.COLUMNS_PER_WEAK_ONE
        allowance = (
            f"At this floor, the frame has {count} similar column{'s' if count != 1 else ''}. "
            f"One in four may be weak, so {allowed or 'none'} {'are' if allowed > 1 else 'is'} allowed."
        )
        if not self.place[row] or not allowed:
            return allowance
        if self.applies[row, 3]:
            return f"{allowance} This joint gets the exemption."
        return f"{allowance} Another weak joint gets the exemption, because it is at least as close to passing."


def find_exemptions(
    analysis: Analysis, candidate: Ints, plane: Ints, used: Floats, scheduled: Floats, nu_max: float
) -> Exemptions:
    """For rows of an audited plane under a candidate, with their utilisations; and those of all as `scheduled`."""
    frame, planes, storeys = analysis.frame, analysis.planes, analysis.storeys
    node, levels = planes.node[plane], frame.storeys.levels
    z = frame.xyz[node, 2]
    transfers = np.isin(node, frame.arms.node[frame.carrying[frame.arms.beam]])
    top = (frame.joints.above[node] == NONE) & ~transfers
    count = max(len(frame.storeys), _tallest_stack(frame))
    two_storeys = len(frame.storeys) == count == 2
    over_ground = frame.storeys.is_at(1, z) if two_storeys else np.zeros(len(plane), dtype=bool)
    # A skew plane needs the walls of both directions.
    walls, rise = np.full(len(plane), np.inf), np.ones(len(plane), dtype=bool)
    for actions in storeys.values():
        touched = actions.touches(planes.direction[plane])
        walls[touched] = np.minimum(walls[touched], actions.wall_fraction)
        rise[touched] &= _walls_rise(frame, actions.direction, node[touched])
    walls[np.isinf(walls)] = 0.0
    like_columns, is_like, place = _one_in_four(frame, planes, candidate, plane, used, scheduled)
    applies = [
        top,
        over_ground & (nu_max <= thresholds.TWO_STOREY_AXIAL_RATIO + TOLERANCE),
        rise & (walls >= thresholds.WALLS_EXEMPT - TOLERANCE),
        (place > 0) & (place <= like_columns // thresholds.COLUMNS_PER_WEAK_ONE),
    ]
    setback = top & (z < levels[-1] - SAME_LEVEL)
    return Exemptions(
        np.column_stack(applies),
        setback,
        count,
        over_ground,
        nu_max,
        walls,
        rise,
        like_columns,
        is_like,
        place,
    )


def _tallest_stack(frame: Frame) -> int:
    """The most storey-high columns on top of each other. Split levels and voids can hide a floor from the storeys."""
    members, below = frame.members, frame.joints.below[frame.members.nodes[:, 0]]
    counts = members.upright & (members.span == np.arange(len(members))) & (frame.storey > 0)
    counts &= members.over_span(members.length) >= LOWEST_STOREY
    height, under = counts.astype(np.intp), np.where(members.upright, below, NONE)
    while (under != NONE).any():
        height += counts[under] & (under != NONE)
        under = np.where(under != NONE, below[under], NONE)
    return int(height.max())


def _walls_rise(frame: Frame, direction: Floats, node: Ints) -> Bools:
    """Whether walls along this direction stand beside the columns under and over each node, in the same tower."""
    members, rise = frame.members, np.ones(len(node), dtype=bool)
    if not walls_above_base(frame).any():
        return rise  # Their share was stated, and nothing shows where they stand.
    walls = np.flatnonzero(walls_along(frame, direction))
    low, high = frame.xyz[members.nodes[walls], 2].T
    for column, step in ((frame.joints.below[node], -SAME_LEVEL - 1), (frame.joints.above[node], SAME_LEVEL + 1)):
        z = frame.xyz[node, 2] + step
        cases, case = np.unique(np.column_stack([z, frame.towers[column]]), axis=0, return_inverse=True)
        same_tower = (frame.towers[walls] == NONE) | (frame.towers[walls] == cases[:, 1:]) | (cases[:, 1:] == NONE)
        beside = ((low <= cases[:, :1]) & (cases[:, :1] <= high) & same_tower).any(axis=1)
        rise &= beside[case.ravel()] | (column == NONE) | (z < frame.storeys.levels[0])
    return rise


def _one_in_four(
    frame: Frame, planes: JointPlanes, candidate: Ints, plane: Ints, used: Floats, scheduled: Floats
) -> tuple[Ints, Bools, Ints]:
    """Each plane belongs to the beam line that lies most nearly in it, and a joint counts once in each line."""
    arms, audited = frame.arms, np.flatnonzero(planes.audited)
    lead = planes.lead_arm[audited]
    keys, first, joint_of_plane = np.unique(
        frame.lines[arms.beam[lead]] * len(frame.xyz) + planes.node[audited], return_index=True, return_inverse=True
    )
    line, node = np.divmod(keys, len(frame.xyz))
    column, along = planes.column_at[node], arms.direction[lead[first]]
    sides = np.column_stack([width_along(frame.members, column, way) for way in (along, quarter_turn(along))])
    sides[frame.members.nodes[column, 1] != node] = np.nan
    median = pd.DataFrame(sides).groupby(line).transform("median").to_numpy()
    is_like = (np.abs(sides - median) <= (thresholds.LIKE_SIDES + TOLERANCE) * median).all(axis=1)
    like_columns = np.bincount(line[is_like], minlength=len(frame.members))[line]

    # A candidate's joints are ranked with all the others of their line, which stand as scheduled.
    joint = joint_of_plane[np.searchsorted(audited, plane)]
    joints, own_line = Overlay.of(len(frame.members), candidate, line[joint]).parts(line)
    row = joints.find(candidate, joint)
    worst = greatest_per(row, used, len(joints), np.nan)
    worst = np.where(np.isnan(worst), greatest_per(joint_of_plane, scheduled, len(keys), np.nan)[joints.item], worst)
    weak = np.flatnonzero(is_like[joints.item] & (worst > 1 + TOLERANCE))
    # Nodes are in natural order of id, which breaks ties.
    ties = clusters(np.minimum(worst[weak], 1e12), TOLERANCE)
    weak = weak[np.lexsort((node[joints.item[weak]], ties, own_line[weak]))]
    place = np.zeros(len(joints), dtype=np.intp)
    place[weak] = np.arange(len(weak)) - np.searchsorted(own_line[weak], own_line[weak]) + 1
    return like_columns[joint], is_like[joint], place[row]

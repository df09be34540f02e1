"""Floor levels, and the storeys between them."""

from dataclasses import dataclass

import numpy as np

from ec8post.graph.joints import NONE, Arms, Joints
from ec8post.graph.members import Members, Pieces
from ec8post.model.kinds import Kind
from ec8post.model.model import Model
from ec8post.util.arrays import Bools, Floats, Ints
from ec8post.util.grouping import clusters

SAME_LEVEL = 300.0
"""Joints within this height of each other are on one floor: beams of different depths shift their axes."""
LOWEST_STOREY = 2000.0
_LOWEST_SLAB_STOREY = 2600.0
"""Most columns of a flat slab meet no beam. Nodes at half height look the same, so such a floor needs more headroom."""
_PLINTH_SHARE = 0.4
"""Of the first storey's height. Beams that are higher up are a landing or a mezzanine."""


@dataclass(frozen=True)
class Storeys:
    levels: Floats
    """The base, then each floor. Storey k lies between levels k - 1 and k."""
    landings: Floats
    """Levels at which beams meet columns without making a storey."""
    plinths: Floats
    """Those of the landings at which most columns meet a beam, such as tie beams above the footings."""
    basement: Floats
    """The levels below the base, where the storeys there were found to be held sideways."""

    def __len__(self) -> int:
        return len(self.levels) - 1

    @property
    def heights(self) -> Floats:
        return np.diff(self.levels)

    def under(self, z: Floats) -> Ints:
        """The storey that reaches up to or past z; 0 at and below the base."""
        return np.minimum(np.searchsorted(self.levels + SAME_LEVEL, z), len(self))

    def over(self, z: Floats) -> Ints:
        """The storey that rises from z; 0 below the base."""
        return np.minimum(np.searchsorted(self.levels - SAME_LEVEL, z), len(self))

    def is_at(self, level: int, z: Floats) -> Bools:
        return np.asarray(np.abs(z - self.levels[level]) <= SAME_LEVEL)


def find_storeys(
    model: Model, z: Floats, support: Bools, pieces: Pieces, members: Members, joints: Joints, arms: Arms
) -> Storeys:
    lowest = z[support].min() if support.any() else z[members.nodes].min()
    base = float(lowest if model.base_level is None else model.base_level)
    # A wall may pass a floor without a beam, so it says nothing against a level.
    whole = z[members.nodes[members.kind.among(Kind.COLUMN)]]
    unbroken = np.sort(z[pieces.nodes[pieces.kind.among(Kind.COLUMN)]], axis=1)
    tops = members.nodes[members.upright, 1]
    met = np.append(arms.node, pieces.nodes[pieces.kind.among(Kind.ARM)])
    stops = z[tops[(np.isin(tops, met) | (joints.above[tops] == NONE)) & (z[tops] > base + SAME_LEVEL)]]
    if not len(met):
        stops = np.append(stops, _slab_levels(model, z, pieces, base))
    number = clusters(stops, SAME_LEVEL)
    groups = [stops[number == k] for k in np.unique(number)]
    candidates = np.array([np.median(group) for group in groups])

    if model.floor_levels is not None:
        levels = [base, *(level for level in set(model.floor_levels) if level > base + SAME_LEVEL)]
    else:
        levels = [base]
        # Where two levels are too close for both to be floors, the one that more columns stop at wins, then the higher.
        for k in sorted(range(len(groups)), key=lambda k: (-len(groups[k]), -k)):
            headroom = np.abs(np.array(levels) - candidates[k]).min() + 1e-6
            spans = unbroken if headroom >= _LOWEST_SLAB_STOREY else whole
            passing = np.count_nonzero((spans[:, 0] < groups[k].min() - 1) & (spans[:, 1] > groups[k].max() + 1))
            if len(groups[k]) > passing and headroom >= LOWEST_STOREY:
                levels.append(float(candidates[k]))
        if len(levels) == 1 and len(candidates):
            levels.append(float(candidates[-1]))
    floors = np.sort(levels)
    is_landing = np.abs(candidates[:, None] - floors).min(axis=1) > SAME_LEVEL
    passed = [np.count_nonzero((whole[:, 0] < group.min() - 1) & (whole[:, 1] > group.max() + 1)) for group in groups]
    is_plinth = is_landing & (np.array([len(group) for group in groups]) > passed)
    is_plinth &= candidates - base < _PLINTH_SHARE * (floors[:2].max() - base)
    return Storeys(floors, candidates[is_landing], candidates[is_plinth], np.empty(0))


def _slab_levels(model: Model, z: Floats, pieces: Pieces, base: float) -> Floats:
    """A building without beams has its floors where its walls take on the most weight. One entry for each wall."""
    walls = np.flatnonzero(pieces.kind.among(Kind.WALL) & pieces.has_section)
    N = np.zeros(len(pieces.nodes))
    for case, factor in model.loading.gravity.items():
        rows = model.cases[case].rows
        N += (
            factor
            * np.bincount(rows.piece, rows.values[:, 0], len(N))
            / np.bincount(rows.piece, minlength=len(N)).clip(1)
        )
    heads, feet = pieces.end_at(top=True)[walls], pieces.end_at(top=False)[walls]
    taken = N[walls] - np.bincount(feet, N[walls], len(z))[heads]
    levels = [base]
    for level in z[heads[np.lexsort((-z[heads], -taken.round()))]].tolist():
        if np.abs(np.array(levels) - level).min() >= _LOWEST_SLAB_STOREY:
            levels.append(level)
    on_floor = (np.abs(z[heads, None] - np.array(levels[1:])) <= SAME_LEVEL).any(axis=1)
    return np.asarray(z[heads[on_floor]])


def base_ends(storeys: Storeys, z: Floats, support: Bools, members: Members, joints: Joints) -> Bools:
    """(members, 2): the column ends at which the frame is meant to hinge."""
    height = z[members.nodes]
    at_base = storeys.is_at(0, height)
    # On stepped ground every footing is a base, and so is the foot of a column that passes the base level unjointed.
    rises_above = height[:, 1] > storeys.levels[0] + SAME_LEVEL
    at_base[:, 0] |= rises_above & (support[members.nodes[:, 0]] | (height[:, 0] < storeys.levels[0]))
    # A pedestal, or a stub under tie beams, may be stronger than the column on it, which then hinges at its own foot.
    below, area = joints.below[members.nodes[:, 0]], members.size.prod(axis=1)
    on_plinth = (np.abs(height[:, :1] - storeys.plinths) <= SAME_LEVEL).any(axis=1)
    off_floors = (np.abs(height[:, :1] - storeys.levels[1:]) > SAME_LEVEL).all(axis=1) & (
        height[:, 0] > storeys.levels[0]
    )
    stub = (area[below] > area) & (members.length[below] < LOWEST_STOREY)
    on_pedestal = (below != NONE) & off_floors & ((members.span[below] == members.span) | on_plinth | stub)
    while (rises := on_pedestal & at_base[below, 0] & ~at_base[:, 0]).any():
        at_base[rises, 0] = True
    return at_base & members.upright[:, None]

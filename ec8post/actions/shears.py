"""Shears along the members, from which those of any end zones and the part between can be read."""

from dataclasses import dataclass

import numpy as np

from ec8post.actions.grid import Grid, Sampler, zones_of
from ec8post.actions.interpolation import SAME_STATION, VZ
from ec8post.actions.situations import Situation
from ec8post.actions.worst import Worst
from ec8post.graph.frame import Frame
from ec8post.util.arrays import Floats, Ints
from ec8post.util.grouping import matches


@dataclass(frozen=True)
class ZoneShears:
    """In the first end zone, the part between, and the second end zone."""

    reach: Floats
    """(rows,): how far the end zones are taken to run from each face."""
    greatest: tuple[Worst, ...]
    """For each component, (rows, 3)."""
    zone: Ints
    """Sorted, over short stretches of the members: 3 × the distinct case + the stretch's `Place`."""
    x: Floats
    V_G: Floats
    """(stretches, 2): at both ends of each, the distance from the first face, and gravity's Vz."""
    case: Ints
    """(rows,): rows with one member and one reach are one case."""


@dataclass(frozen=True)
class ShearEnvelope:
    frame: Frame
    situation: Situation
    grid: Grid
    components: tuple[int, ...]
    greatest: tuple[Worst, ...]
    """For each component, its greatest size at both ends of each interval."""
    V_G: Floats
    """Gravity's Vz at the same points."""

    def in_zones(self, rank: Ints, end_length: Floats) -> ZoneShears:
        """For rows of a member, by its position in the grid, and a length of its end zones."""
        reach = within_half(end_length, self.grid.clear[rank])
        lengths, length = np.unique(reach, return_inverse=True)
        _, first, distinct = np.unique(rank * len(lengths) + length, return_index=True, return_inverse=True)
        zone, x, greatest, V_G = self._cut(rank[first], reach[first])
        return ZoneShears(
            reach,
            tuple(own.larger_end().per(zone, len(first), 3).take(distinct) for own in greatest),
            zone,
            x,
            V_G,
            distinct,
        )

    def _cut(self, rank: Ints, reach: Floats) -> tuple[Ints, Floats, list[Worst], Floats]:
        """Each row's intervals, with those in which a zone ends cut in two there: their zones and their shears."""
        clear = self.grid.clear[rank]
        row, interval = matches(rank, self.grid.owner)
        x = self.grid.x[interval]
        # The grid has a point at midspan, so no interval holds both ends.
        border = np.where(x.mean(axis=1) < clear[row] / 2, reach[row], (clear - reach)[row])
        is_cut = (border > x[:, 0] + SAME_STATION) & (border < x[:, 1] - SAME_STATION)
        repeated = np.repeat(np.arange(len(row)), 1 + is_cut)
        near = np.flatnonzero(np.diff(repeated) == 0)

        def spliced(values: Floats | Ints, at_border: Floats | Ints) -> Floats:
            result = values[repeated]
            result[near, 1] = result[near + 1, 0] = at_border
            return np.asarray(result)

        at_borders, V_G = self._sample(interval[is_cut], np.column_stack([x[is_cut, 0], border[is_cut]]))
        greatest = [
            Worst(
                spliced(known.value[interval], found.value[:, 1]),
                spliced(known.combination[interval], found.combination[:, 1]).astype(np.intp),
            )
            for known, found in zip(self.greatest, at_borders, strict=True)
        ]
        x = spliced(x, border[is_cut])
        return zones_of(row[repeated], x, reach, clear), x, greatest, spliced(self.V_G[interval], V_G[:, 1])

    def _sample(self, intervals: Ints, x: Floats) -> tuple[list[Worst], Floats]:
        greatest = [Worst.start(len(x), 2) for _ in self.components]
        if not len(x):
            return greatest, x
        sampler = Sampler(self.frame, self.grid, (intervals, x))
        for number, combination in enumerate(self.situation.combinations):
            forces = sampler.combine(combination)
            for own, component in zip(greatest, self.components, strict=True):
                own.update(sampler.shear_size(forces, component), number)
        return greatest, sampler.combine(self.situation.gravity).upper(VZ)


def within_half(reach: Floats, clear: Floats) -> Floats:
    """Leaves a sliver between two end zones that meet, so that `mid` is always checked."""
    return np.clip(reach, 1.0, clear / 2 - 0.1)

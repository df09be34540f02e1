"""Member loads, and the section forces between an element's ends."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ec8post.util.arrays import Bools, Floats, Ints


@dataclass(frozen=True)
class MemberLoads:
    """A row per load, along the element's own x, y and z. `a` and `b` are fractions of its flexible length.

    A load runs from `at_a` to `at_b` per unit length; where a = b it is a point load of `at_a`.
    """

    element: Ints
    a: Floats
    b: Floats
    at_a: Floats
    at_b: Floats

    @staticmethod
    def from_rows(rows: Floats) -> "MemberLoads":
        """From (n, 9) rows of element, a, b, at_a and at_b. Loads in one place are added, and go if they cancel."""
        rows = rows.reshape(-1, 9)
        places, place = np.unique(np.round(rows[:, :3], 12), axis=0, return_inverse=True)
        sums, sizes = np.zeros((len(places), 6)), np.zeros(len(places))
        np.add.at(sums, place.ravel(), rows[:, 3:])
        np.add.at(sizes, place.ravel(), np.abs(rows[:, 3:]).sum(axis=1))
        kept = np.abs(sums).sum(axis=1) > 1e-12 * sizes
        places, sums = places[kept], sums[kept]
        return MemberLoads(places[:, 0].astype(np.int64), places[:, 1], places[:, 2], sums[:, :3], sums[:, 3:])

    def rows(self, factor: float = 1.0) -> Floats:
        return np.column_stack([self.element, self.a, self.b, factor * self.at_a, factor * self.at_b])

    @property
    def is_point(self) -> Bools:
        points: Bools = self.a == self.b
        return points

    @property
    def is_partial(self) -> Bools:
        """Distributed, but not uniform over the whole length."""
        uneven: Bools = (self.a > 0) | (self.b < 1) | np.any(self.at_a != self.at_b, axis=1)
        return uneven & ~self.is_point


NO_LOADS = MemberLoads.from_rows(np.zeros((0, 9)))


@dataclass(frozen=True)
class Stations:
    """Places along elements, as fractions `xi`. `past` says whether a point load at that very place has been passed."""

    element: Ints
    xi: Floats
    past: Bools


def even_stations(elements: Ints, count: int) -> Stations:
    xi = np.tile(np.linspace(0.0, 1.0, count), len(elements))
    return Stations(np.repeat(elements, count), xi, xi < 1)


def load_stations(elements: Ints, loads: MemberLoads) -> Stations:
    """Both ends, the middle of a loaded element, and wherever a load begins or ends; twice at a point load."""
    ends = even_stations(elements, 2)
    inner = np.concatenate(
        [
            np.column_stack([loads.element, loads.a, ~loads.is_point]),
            np.column_stack([loads.element, loads.b, np.ones(len(loads.b))]),
            np.column_stack([loads.element, np.full(len(loads.b), 0.5), np.ones(len(loads.b))]),
        ]
    )
    inner = inner[(inner[:, 1] > 0) & (inner[:, 1] < 1) & np.isin(inner[:, 0], elements)]
    rows = np.unique(np.concatenate([np.column_stack([ends.element, ends.xi, ends.past]), inner]), axis=0)
    return Stations(rows[:, 0].astype(np.int64), rows[:, 1], rows[:, 2] > 0)


def load_effects(loads: MemberLoads, lengths: Floats, stations: Stations) -> Floats:
    """(stations, 6): what the loads between end i and each station add to N, Vy, Vz, T, My and Mz."""
    pairs = pd.merge(
        pd.DataFrame({"element": stations.element, "station": np.arange(len(stations.xi))}),
        pd.DataFrame({"element": loads.element, "load": np.arange(len(loads.a))}),
    )
    station, load = pairs["station"].to_numpy(), pairs["load"].to_numpy()
    xi, a, b, point = stations.xi[station], loads.a[load], loads.b[load], loads.is_point[load]
    L = lengths[loads.element[load]]
    arm = ((xi - a) * L)[:, None]
    covered = ((np.clip(xi, a, b) - a) * L)[:, None]
    w = loads.at_a[load]
    slope = (loads.at_b[load] - w) / np.where(point, 1.0, (b - a) * L)[:, None]
    passed = point & ((xi > a) | ((xi == a) & stations.past[station]))
    force = w * covered + slope * covered**2 / 2 + w * passed[:, None]
    moment = force * arm - w * covered**2 / 2 - slope * covered**3 / 3
    effects = np.zeros((len(stations.xi), 6))
    np.add.at(effects, station, np.column_stack([force, np.zeros(len(force)), moment[:, 2], moment[:, 1]]))
    return effects


def whole_effects(loads: MemberLoads, lengths: Floats) -> Floats:
    """(elements, 6): `load_effects` at end j, with every load passed."""
    count = len(lengths)
    return load_effects(loads, lengths, Stations(np.arange(count), np.ones(count), np.ones(count, dtype=bool)))


def imbalance(ends: Floats, loads: MemberLoads, lengths: Floats) -> Floats:
    """(elements, 6): the forces at end j, less those that statics gives from end i and the loads."""
    return ends[:, 1] - _carried(ends[:, 0], lengths) - whole_effects(loads, lengths)


def forces_along(ends: Floats, loads: MemberLoads, lengths: Floats, stations: Stations) -> Floats:
    """(stations, 6): section forces in the elements' own axes. They meet those at both ends exactly."""
    element, xi = stations.element, stations.xi
    by_statics = _carried(ends[element, 0], xi * lengths[element]) + load_effects(loads, lengths, stations)
    return by_statics + xi[:, None] * imbalance(ends, loads, lengths)[element]


def uniform_loads(ends: Floats, lengths: Floats) -> MemberLoads:
    """The uniform loads that account for the change of axial force and shear between the ends."""
    w = (ends[:, 1, :3] - ends[:, 0, :3]) / lengths[:, None]
    count = len(lengths)
    return MemberLoads.from_rows(np.column_stack([np.arange(count), np.zeros(count), np.ones(count), w, w]))


def _carried(at_i: Floats, distance: Floats) -> Floats:
    forces = at_i.copy()
    forces[:, 4] += at_i[:, 2] * distance
    forces[:, 5] += at_i[:, 1] * distance
    return forces

"""Members cut into intervals on which every case, and so every combination, is one cubic."""

from dataclasses import dataclass

import numpy as np

from ec8post.actions.combinations import Combination
from ec8post.actions.interpolation import MY, MZ, SAME_STATION, VY, VZ, interpolate, outermost
from ec8post.graph.frame import Frame
from ec8post.graph.refusals import refusal
from ec8post.model.model import Case, ForceRows
from ec8post.util.arrays import Floats, Ints

SLOPE = 5
"""Follows the five forces: dMy/dx, which is not Vz on rows without signs."""
_KEPT_CASES = 12


@dataclass(frozen=True)
class Forces:
    """(intervals, 2, 6) at both ends of each interval. Each force lies within centre ± spread."""

    centre: Floats
    spread: Floats | None = None

    def upper(self, component: int) -> Floats:
        return self.centre[..., component] + (0.0 if self.spread is None else self.spread[..., component])

    def lower(self, component: int) -> Floats:
        return self.centre[..., component] - (0.0 if self.spread is None else self.spread[..., component])

    def farthest(self, component: int) -> Floats:
        """The bound that lies farther from zero."""
        if self.spread is None:
            return self.centre[..., component]
        return np.where(self.centre[..., component] >= 0, self.upper(component), self.lower(component))


def given_rows(case: Case) -> list[ForceRows]:
    return [case.rows] if case.lower is None else [case.rows, case.lower]


def forces_at(case: Case, piece: Ints, stations: Floats, cubic: bool = True) -> tuple[Floats, Floats | None]:
    """Centre and spread of the five forces, in the pieces' own axes."""
    if case.signed:
        return interpolate(case.rows, piece, stations, cubic), None
    upper = interpolate(outermost(case.rows, upper=True), piece, stations, cubic=False)
    if case.lower is None:
        return np.zeros_like(upper), np.abs(upper)
    lower = interpolate(outermost(case.lower, upper=False), piece, stations, cubic=False)
    return (upper + lower) / 2, np.abs(upper - lower) / 2


class Grid:
    """The clear lengths of some members, cut at every station and at `cuts`, (members, k), from the first face.

    `also` gives more cuts, as positions in `members` and distances.
    """

    def __init__(
        self, frame: Frame, members: Ints, cuts: Floats, cases: set[str], also: tuple[Ints, Floats] | None = None
    ) -> None:
        merged, loss = frame.members, frame.faces.loss[members]
        self.clear = frame.faces.between[members]
        rank = np.full(len(merged), -1)
        rank[members] = np.arange(len(members))
        pieces = np.flatnonzero(rank[merged.of_piece] >= 0)
        piece_owner = rank[merged.of_piece[pieces]]
        piece_from = merged.piece_start[pieces] - loss[piece_owner, 0]

        piece, station = _stations([rows for name in sorted(cases) for rows in given_rows(frame.model.cases[name])])
        wanted = rank[merged.of_piece[piece]] >= 0
        piece, station = piece[wanted], station[wanted]
        owner = rank[merged.of_piece[piece]]
        position = merged.piece_start[piece] + frame.flipped(piece, station) - loss[owner, 0]
        cuts = np.column_stack([np.zeros(len(members)), self.clear, cuts])
        if also:
            owner, position = np.append(owner, also[0]), np.append(position, also[1])
        owner = np.concatenate([owner, piece_owner, np.repeat(np.arange(len(members)), cuts.shape[1])])
        position = np.clip(np.concatenate([position, piece_from, cuts.ravel()]), 0.0, self.clear[owner])
        order = np.lexsort((position, owner))
        owner, position = owner[order], position[order]
        opens = np.flatnonzero((np.diff(owner) == 0) & (np.diff(position) > SAME_STATION))

        self.owner = owner[opens]
        """For each interval, its member's position in `members`. Intervals are sorted by it, and along the member."""
        self.x = np.stack([position[opens], position[opens + 1]], axis=1)
        self.first = np.searchsorted(self.owner, np.arange(len(members)), "left")
        self.last = np.searchsorted(self.owner, np.arange(len(members)), "right") - 1

        stride = 4 * merged.length.max()
        keys = piece_owner * stride + piece_from
        order = np.argsort(keys)
        self.piece = pieces[order][np.searchsorted(keys[order], self.owner * stride + self.x.mean(axis=1)) - 1]
        self.to_piece = loss[self.owner, 0] - merged.piece_start[self.piece]
        """Added to x, it gives the distance along the interval's piece."""

    def zones(self, reach: Floats) -> Ints:
        return zones_of(self.owner, self.x, reach, self.clear)

    def points_at(self, owner: Ints, x: Floats, end: Ints) -> tuple[Ints, Ints]:
        """Indexes the (intervals, 2) values at cuts: of the interval that starts (`end` 0) or ends (1) at each."""
        stride = 2 * self.clear.max()
        inside = owner * stride + x + np.where(end, -1, 1) * 1.5 * SAME_STATION
        interval = np.searchsorted(self.owner * stride + self.x[:, 0], inside) - 1
        return np.clip(interval, self.first[owner], self.last[owner]), end

    def at_faces(self, values: Floats) -> Floats:
        """(members, 2) from (intervals, 2)."""
        return np.stack([values[self.first, 0], values[self.last, 1]], axis=1)


def zones_of(owner: Ints, x: Floats, reach: Floats, clear: Floats) -> Ints:
    """For each interval, 3 × owner + its `Place`: within `reach` of the first face, between, or of the second."""
    middle = x.mean(axis=1)
    zone: Ints = 3 * owner + (middle > reach[owner]) + (middle > (clear - reach)[owner])
    return zone


class Sampler:
    """Gives the forces at both ends of a grid's intervals, or of parts `x` of some of them."""

    def __init__(self, frame: Frame, grid: Grid, parts: tuple[Ints, Floats] | None = None) -> None:
        intervals = parts[0] if parts else np.arange(len(grid.x))
        self._x: Floats = parts[1] if parts else grid.x
        self._frame, self._piece = frame, grid.piece[intervals]
        member = frame.members.of_piece[self._piece]
        self._secondary, self._is_round = frame.secondary[member], frame.members.is_round[member]
        self._is_whole = parts is None
        self._kept: dict[str, Forces] = {}
        self._stations = frame.flipped(self._piece[:, None], self._x + grid.to_piece[intervals, None])
        self._turned, self._turn = self._turns()

    def combine(self, combination: Combination) -> Forces:
        centre, spread = np.zeros((len(self._piece), 2, 6)), None
        for name in combination.factors | (combination.elastic or {} if self._secondary.any() else {}):
            forces, factor = self._sample(name), self.factor(combination, name)[..., None]
            centre += factor * forces.centre
            if forces.spread is not None:
                spread = np.abs(factor) * forces.spread + (0.0 if spread is None else spread)
        return Forces(centre, spread)

    def factor(self, combination: Combination, case: str) -> Floats:
        """On a case: (intervals, 1), or one value for all."""
        designed = combination.factors.get(case, 0.0)
        if combination.elastic is None or not self._secondary.any():
            return np.asarray(designed)
        return np.where(self._secondary[:, None], combination.elastic.get(case, 0.0), designed)

    def missed_sag(self, envelope: str) -> tuple[Floats, Floats]:
        """The My that straight lines between an envelope's stations miss, and its slope, each (intervals, 2).

        The middle of the envelope is the gravity in it, whose own shears give its curve.
        """
        case = self._frame.model.cases[envelope]
        upper, lower = outermost(case.rows, upper=True), outermost(case.lower or case.rows, upper=False)
        middle = ForceRows(upper.piece, upper.station, (upper.values + lower.values) / 2)
        curved, straight = (interpolate(middle, self._piece, self._stations, cubic) for cubic in (True, False))
        sense = np.where(self._frame.members.piece_reversed[self._piece, None], -1.0, 1.0)
        return (curved - straight)[..., MY], sense * curved[..., VZ] - self._with_chord_slope(straight)[..., SLOPE]

    def shear_size(self, forces: Forces, component: int) -> Floats:
        """A round column has no principal planes, and takes the resultant."""
        size = np.abs(forces.farthest(component))
        if not self._is_round.any():
            return size
        return np.where(self._is_round[:, None], np.hypot(forces.farthest(VY), forces.farthest(VZ)), size)

    def _sample(self, name: str) -> Forces:
        if name in self._kept:
            return self._kept[name]
        case = self._frame.model.cases[name]
        for rows in given_rows(case) if self._is_whole else ():
            self._require_reach(name, rows)
        centre, spread = forces_at(case, self._piece, self._stations)
        centre[self._turned] = centre[self._turned] @ self._turn
        if spread is None:
            forces = Forces(np.concatenate([centre, centre[..., [VZ]]], axis=2))
        else:
            spread[self._turned] = spread[self._turned] @ np.abs(self._turn)
            forces = Forces(self._with_chord_slope(centre), self._with_chord_slope(spread))
        # Gravity and the seismic cases come back in every combination; ready-made ones are needed once.
        if name not in self._frame.model.loading.combinations and len(self._kept) < _KEPT_CASES:
            self._kept[name] = forces
        return forces

    def _with_chord_slope(self, forces: Floats) -> Floats:
        slope = np.diff(forces[..., MY], axis=1) / np.diff(self._x, axis=1)
        return np.concatenate([forces, np.repeat(slope, 2, axis=1)[..., None]], axis=2)

    def _turns(self) -> tuple[Ints, Floats]:
        """The intervals whose piece is reversed or turned, and matrices that take its forces to the member's axes."""
        frame = self._frame
        piece_axes, member_axes = frame.pieces.axes, frame.members.axes[frame.members.of_piece]
        cosines = piece_axes @ member_axes.transpose(0, 2, 1)
        # The pieces of a round column may lie at any angle to each other; others at right angles, give or take 2°.
        cosines = np.where(frame.pieces.is_round[:, None, None], np.round(cosines, 12), np.round(cosines))
        turned = np.flatnonzero((cosines != np.eye(3)).any(axis=(1, 2))[self._piece])
        cosines = cosines[self._piece[turned]]
        turn = np.zeros((len(turned), 5, 5))
        turn[:, 0, 0] = 1.0
        for a, (shear_a, moment_a) in enumerate(((VY, MZ), (VZ, MY)), start=1):
            for b, (shear_b, moment_b) in enumerate(((VY, MZ), (VZ, MY)), start=1):
                turn[:, moment_a, moment_b] = cosines[:, a, b]
                turn[:, shear_a, shear_b] = cosines[:, a, b] * cosines[:, 0, 0]
        return turned, turn

    def _require_reach(self, name: str, rows: ForceRows) -> None:
        frame = self._frame
        every = np.arange(len(frame.pieces.length))
        opens, closes = np.searchsorted(rows.piece, every, "left"), np.searchsorted(rows.piece, every, "right")
        slack = np.maximum(10.0, 0.01 * frame.pieces.length)
        low = np.append(rows.station, np.inf)[opens] - slack
        high = np.where(closes > opens, rows.station[closes - 1], -np.inf) + slack
        outside = (self._stations < low[self._piece, None]) | (self._stations > high[self._piece, None])
        if outside.any():
            ids = frame.model.pieces["member"].iloc[np.unique(self._piece[outside.any(axis=1)])].tolist()
            message = f"The stations of member {ids[0]} in case {name} stop short of its faces"
            raise refusal(frame.model, ids, message, "Give forces at both ends, and check the unit of `station`", name)


def _stations(tables: list[ForceRows]) -> tuple[Ints, Floats]:
    """Pieces and stations of all the tables. Most repeat the first, and are passed over."""
    first = tables[0]
    unlike = [
        rows
        for rows in tables[1:]
        if not (np.array_equal(rows.piece, first.piece) and np.array_equal(rows.station, first.station))
    ]
    piece = np.concatenate([rows.piece for rows in (first, *unlike)])
    return piece, np.concatenate([rows.station for rows in (first, *unlike)])

"""Measures the weight, shear and drift of each storey."""

from dataclasses import dataclass

import numpy as np

from ec8post.actions.combinations import Combination
from ec8post.actions.grid import forces_at
from ec8post.actions.interpolation import VY, VZ, N
from ec8post.clauses.spectrum import cqc, cqc_correlation
from ec8post.graph.frame import Frame
from ec8post.graph.storeys import LOWEST_STOREY, SAME_LEVEL
from ec8post.model.kinds import Kind
from ec8post.util.arrays import Bools, Floats, Ints
from ec8post.util.grouping import clusters

_SAME_WAY = np.radians(0.5)


@dataclass(frozen=True)
class Response:
    """To one seismic action, per storey: shear, its parts in walls and in secondary columns, and elastic drift."""

    name: str
    V: Floats
    V_walls: Floats
    V_secondary: Floats
    d_e: Floats
    signed: bool = True
    backwards: Bools | bool = False
    """The storey's shear is against that of the storey above, as under a floor that is held sideways."""


class StoreyGauge:
    """Cuts every piece at the foot of each storey, and measures the columns' tilt over its height.

    With `tower`, it takes only the columns and walls of the tower that has this number in each storey.
    """

    def __init__(self, frame: Frame, tower: int | None = None) -> None:
        self._frame = frame
        self._taken = np.ones(len(frame.members), dtype=bool) if tower is None else frame.towers == tower
        self._storeys = np.arange(1, len(frame.storeys) + 1)
        self._is_split = (tower is None) | np.isin(self._storeys, frame.storey[self._taken])
        pieces, levels = frame.pieces, frame.storeys.levels
        z = frame.xyz[pieces.nodes, 2]
        low, high = z.min(axis=1, keepdims=True), z.max(axis=1, keepdims=True)
        cut = levels[:-1] + np.minimum(SAME_LEVEL + 1, frame.storeys.heights / 2)
        feet = frame.support[pieces.end_at(top=False)] & ~pieces.kind.among(Kind.BEAM)
        on_footing = feet[:, None] & (low > cut) & (low < levels[1:] - SAME_LEVEL)
        crossing = (((low <= cut) & (high > cut)) | on_footing) & (high - low > 1.0)
        crossing &= self._taken[frame.members.of_piece, None] & self._is_split
        self._piece, self._storey = np.nonzero(crossing)
        foot = np.maximum(levels[self._storey], low[self._piece, 0])
        rise = pieces.axes[self._piece, 0, 2]
        self._station = ((foot - z[self._piece, 0]) / rise)[:, None]
        # Turns (N, Vy, Vz) into what the part above passes down: Hx, Hy and the weight.
        self._to_global = pieces.axes[self._piece] * np.sign(rise)[:, None, None] * np.array([-1.0, -1.0, 1.0])
        self._is_wall = pieces.kind.among(Kind.WALL)[self._piece]
        self._is_secondary = (frame.secondary & frame.members.upright)[frame.members.of_piece[self._piece]]

    def total(self, values: Floats) -> Floats:
        return np.bincount(self._storey, values, len(self._frame.storeys)).astype(float)

    def forces(self, action: Combination) -> tuple[Floats, Floats]:
        """Centre and spread of (Hx, Hy, weight) through each cut."""
        centre, spread = np.zeros((2, len(self._piece), 3))
        for name, factor in action.factors.items():
            case = self._frame.model.cases[name]
            own_centre, own_spread = forces_at(case, self._piece, self._station, cubic=False)
            passed = np.nan_to_num(own_centre[:, :, [N, VY, VZ]] @ self._to_global)[:, 0]
            if case.shears is not None and case.signed:
                given = case.shears[self._piece]
                passed[:, :2] = np.where(np.isnan(given), passed[:, :2], given)
            centre += factor * passed
            if own_spread is not None:
                spread += abs(factor) * np.nan_to_num(own_spread[:, :, [N, VY, VZ]] @ np.abs(self._to_global))[:, 0]
        return centre, spread

    def line_of_action(self, case: str, named: Floats) -> Floats:
        """The direction of the case's base shear, or the named one where that is the same or is not clear."""
        shear = self.forces(Combination(case, {case: 1.0}))[0][self._storey == 0, :2]
        resultant = shear.sum(axis=0)
        size = float(np.linalg.norm(resultant))
        is_clear = size > 0.5 * np.linalg.norm(shear, axis=1).sum() and self._frame.model.plane is None
        return resultant / size if is_clear and abs(resultant @ named) < np.cos(_SAME_WAY) * size else named

    def response(self, action: Combination, direction: Floats) -> Response:
        found = self._signed_response(action, direction)
        V, V_walls, V_secondary, d_e = np.abs(found)
        signed = all(self._frame.model.cases[name].signed for name in action.factors)
        backwards = np.append(found[0, :-1] * found[0, 1:] < 0, False) & signed
        return Response(
            action.name, V, V_walls, V_secondary, d_e if signed else np.full_like(V, np.nan), signed, backwards
        )

    def modal_response(self, case: str, direction: Floats) -> Response:
        modes = self._frame.model.loading.modes.get(case)
        if not modes:
            return self.response(Combination(case, {case: 1.0}), direction)
        each = np.array([self._signed_response(Combination(mode.case, {mode.case: 1.0}), direction) for mode in modes])
        correlation = cqc_correlation(
            np.array([mode.period for mode in modes]), np.array([mode.damping for mode in modes])
        )
        return Response(case, *cqc(each, correlation))

    def _signed_response(self, action: Combination, direction: Floats) -> Floats:
        centre, spread = self.forces(action)
        shear, doubt = centre[:, :2] @ direction, spread[:, :2] @ np.abs(direction)
        shear = shear + np.copysign(doubt, self.total(shear)[self._storey])
        parts = [self.total(np.where(taken, shear, 0.0)) for taken in (True, self._is_wall, self._is_secondary)]
        return np.array([*parts, np.where(self._is_split, self._drift(action, direction), np.nan)])

    def _drift(self, action: Combination, direction: Floats) -> Floats:
        frame = self._frame
        sway = np.zeros(len(frame.xyz))
        for name, factor in action.factors.items():
            displacements = frame.model.cases[name].displacements
            if displacements is None:
                return np.full(len(frame.storeys), np.nan)
            sway += factor * (displacements[:, direction != 0] @ direction[direction != 0])
        sway[frame.support & np.isnan(sway)] = 0.0
        by_pieces = self._mean_drift(
            sway, frame.pieces.nodes[frame.pieces.upright & self._taken[frame.members.of_piece]], in_bands=False
        )
        if not np.isnan(by_pieces).any() and not len(frame.storeys.landings):
            return by_pieces
        # Displacements are often written for the joints alone, and short pieces show no wing's storey.
        by_members = self._mean_drift(sway, frame.members.nodes[frame.members.upright & self._taken], in_bands=True)
        return np.where(np.isnan(by_pieces) | (np.abs(by_members) > np.abs(by_pieces)), by_members, by_pieces)

    def _mean_drift(self, sway: Floats, nodes: Ints, *, in_bands: bool) -> Floats:
        storeys, z = self._frame.storeys, self._frame.xyz[nodes, 2]
        tilt = np.diff(sway[nodes], axis=1) / np.diff(z, axis=1)
        inside = np.diff(np.clip(np.sort(z, axis=1)[:, :, None], storeys.levels[:-1], storeys.levels[1:]), axis=1)[:, 0]
        length = np.where(inside.sum(axis=0) > 0, inside.sum(axis=0), np.nan)
        drift: Floats = np.where(inside > 1e-3, inside * tilt, 0.0).sum(axis=0) / length * storeys.heights
        # Beams between two floors may be a floor of one wing, whose own drift a mean over the storey would hide.
        hides = np.isin(np.arange(1, len(storeys) + 1), storeys.under(storeys.landings))
        if in_bands and hides.any():
            band = np.unique(clusters(z.ravel(), SAME_LEVEL).reshape(-1, 2), axis=0, return_inverse=True)[1].ravel()
            count = np.bincount(band)
            counts = (count[band] > 1) & (np.abs(z[:, 1] - z[:, 0]) >= LOWEST_STOREY)
            bands = (np.bincount(band, tilt[:, 0]) / count)[band, None] * storeys.heights
            options = np.vstack([drift, np.where(counts[:, None] & (inside > SAME_LEVEL) & hides, bands, 0.0)])
            drift = options[np.abs(options).argmax(axis=0), np.arange(len(storeys))]
        return drift

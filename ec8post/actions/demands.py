"""Design forces of beams and columns, enveloped over the combinations."""

from dataclasses import dataclass

import numpy as np

from ec8post.actions.combinations import signed_actions
from ec8post.actions.critical_regions import beam_critical_lengths, column_critical_lengths
from ec8post.actions.grid import SLOPE, Grid, Sampler, given_rows
from ec8post.actions.interpolation import MY, MZ, VY, VZ, N, cubic_peak
from ec8post.actions.shears import ShearEnvelope, within_half
from ec8post.actions.situations import Situation
from ec8post.actions.worst import Worst, larger_end
from ec8post.graph.frame import Frame
from ec8post.util.arrays import Bools, Floats, Ints
from ec8post.util.grouping import best_per, greatest_per

_SLIGHT_TENSION = 0.01
"""MPa over the web. Less is no twentieth of the yield force of even the least steel that a beam may have."""


@dataclass(frozen=True)
class Diagram:
    """Envelopes for drawing, (intervals, 2). Beam k has the intervals first[k] to last[k]; x is from its face i."""

    first: Ints
    last: Ints
    x: Floats
    M_max: Floats
    M_min: Floats
    V_max: Floats
    V_min: Floats
    V_G: Floats


@dataclass(frozen=True)
class Tension:
    """A row for each beam and each combination that stretches it. (rows, 3, 2) are over places, hogging and sagging."""

    rank: Ints
    combination: Ints
    N: Floats
    M: Floats


@dataclass(frozen=True)
class BeamDemands:
    """Arrays over `Frame.beams`; a second axis of 3 is i, mid and j."""

    sagging: Worst
    sagging_bound: Floats
    """What `sagging` could reach between the stations of an envelope that includes gravity."""
    hogging: Worst
    shear: ShearEnvelope
    axial: Worst
    axial_swing: Floats
    """Half the range of N over the combinations: its seismic part."""
    tension: Tension
    V_G_face: Floats
    M_G_face: Floats
    shear_face: Worst
    """These three are over the frame's arms, at the face that each leaves."""
    clear: Floats
    """The distance between the faces."""
    l_cr: Floats
    sagging_reach: Floats
    """How far from each face the end bottom bars are taken to serve."""
    span_unknown: Bools
    """An envelope that includes gravity has no station inside the span."""
    ends_only: Bools
    """Gravity was given at the ends alone, so a uniform load is assumed."""
    diagram: Diagram


@dataclass(frozen=True)
class ColumnDemands:
    """Arrays over `Frame.columns`. Axis 0 is bending along the depth h (My, Vz), axis 1 along the width b (Mz, Vy)."""

    N_max: Floats
    N_min: Floats
    M_y: Floats
    M_z: Floats
    """(combinations, columns, 3): bottom, the most bent point between, and top. Moments are the worst corner's."""
    bent_between: Bools
    """(combinations, columns): a load along the column bends it more between its faces than at them."""
    l_cr: Floats
    shear: ShearEnvelope
    """Its components are those of the two axes."""
    sway_shear: Floats
    """Over `Frame.column_planes`: at the bottom face, the smaller of the greatest shears of the two sways."""
    seismic_moments: Floats
    """(column planes, 2): at both faces, under the signed seismic action that bends it most; NaN without one."""


def beam_demands(frame: Frame, situation: Situation) -> BeamDemands:
    beams, count = frame.beams, len(frame.beams)
    clear, l_cr = frame.faces.between[beams], beam_critical_lengths(frame)
    sagging_reach = within_half(l_cr, clear)
    cuts = np.column_stack([clear[:, None] * np.arange(1, 8) / 8, sagging_reach, clear - sagging_reach])
    arm_rank = frame.rank[frame.arms.beam]
    grid = Grid(frame, beams, cuts, situation.cases, also=(arm_rank, frame.hinges.x))
    at_arms = grid.points_at(arm_rank, frame.hinges.x, frame.arms.far)
    zones = (grid.zones(clear / 4), grid.zones(sagging_reach))
    zone_starts = [np.searchsorted(own, np.arange(3 * count)) for own in zones]
    slight, stretched = _SLIGHT_TENSION * frame.members.size[beams].prod(axis=1), []
    sampler, combinations = Sampler(frame, grid), situation.combinations
    length = grid.x[:, 1] - grid.x[:, 0]

    envelopes = list(situation.envelopes)
    sagging, bound, hogging, axial, pull = (Worst.start(len(length)) for _ in range(5))
    shear = Worst.start(len(length), 2)
    highest, lowest = np.full((2, len(length), 2), -np.inf), np.full((2, len(length), 2), np.inf)
    for number, combination in enumerate(combinations):
        forces = sampler.combine(combination)
        upper, lower = np.stack([forces.upper(MY), forces.upper(VZ)]), np.stack([forces.lower(MY), forces.lower(VZ)])
        peaks = cubic_peak(-lower[0], -forces.lower(SLOPE), length), cubic_peak(upper[0], forces.upper(SLOPE), length)
        hogging.update(peaks[0], number)
        sagging.update(peaks[1], number)
        pull.update(pulled := larger_end(-forces.lower(N)), number)
        stretched.append(_tension(number, pulled, peaks, zone_starts, slight))
        shear.update(sampler.shear_size(forces, VZ), number)
        axial.update(larger_end(forces.upper(N)), number)
        if within := [name for name in envelopes if name in combination.factors]:
            sag, slope = np.sum(
                [sampler.factor(combination, name) * np.array(sampler.missed_sag(name)) for name in within], axis=0
            )
            bound.update(cubic_peak(upper[0] + sag, forces.upper(SLOPE) + slope, length), number)
        np.maximum(highest, upper, out=highest)
        np.minimum(lowest, lower, out=lowest)

    weight = sampler.combine(situation.gravity)
    V_G = weight.upper(VZ)
    hogging_zones, sagging_zones = zones
    return BeamDemands(
        sagging=sagging.per(sagging_zones, count, 3),
        sagging_bound=greatest_per(sagging_zones, np.maximum(bound.value, sagging.value), 3 * count).reshape(count, 3),
        hogging=hogging.per(hogging_zones, count, 3),
        shear=ShearEnvelope(frame, situation, grid, (VZ,), (shear,), V_G),
        axial=axial.per(grid.owner, count),
        axial_swing=greatest_per(grid.owner, (axial.value + pull.value) / 2, count),
        tension=Tension(*map(np.concatenate, zip(*stretched, strict=True))),
        V_G_face=V_G[at_arms],
        M_G_face=weight.upper(MY)[at_arms],
        shear_face=Worst(shear.value[at_arms], shear.combination[at_arms]),
        clear=clear,
        sagging_reach=sagging_reach,
        l_cr=l_cr,
        span_unknown=_lacks_span_station(frame, envelopes, clear / 4),
        ends_only=_lacks_span_station(frame, list(situation.gravity.factors), np.ones(count)),
        diagram=Diagram(grid.first, grid.last, grid.x, highest[0], lowest[0], highest[1], lowest[1], V_G),
    )


def _tension(
    number: int, pull: Floats, peaks: tuple[Floats, Floats], zone_starts: list[Ints], slight: Floats
) -> tuple[Ints, Ints, Floats, Floats]:
    """The fields of `Tension` for one combination, from values over the intervals."""
    pulls = np.stack([np.maximum.reduceat(pull, starts).reshape(-1, 3) for starts in zone_starts], axis=2)
    rank = np.flatnonzero(pulls[:, :, 0].max(axis=1) > slight)
    moments = [
        np.maximum.reduceat(M, starts).reshape(-1, 3)[rank] for M, starts in zip(peaks, zone_starts, strict=True)
    ]
    return rank, np.full(len(rank), number), -pulls[rank], np.stack(moments, axis=2)


def column_demands(frame: Frame, situation: Situation) -> ColumnDemands:
    columns, count = frame.columns, len(frame.columns)
    clear, l_cr = frame.faces.between[columns], column_critical_lengths(frame)
    reach = within_half(l_cr, clear)
    cuts = np.column_stack([reach, clear - reach, clear[:, None] * np.arange(1, 4) / 4])
    grid = Grid(frame, columns, cuts, situation.cases)
    sampler, combinations = Sampler(frame, grid), situation.combinations
    b, h = frame.members.size[columns[grid.owner]].T

    N_max, N_min, M_y, M_z = np.empty((4, len(combinations), count, 3))
    bent_between = np.empty((len(combinations), count), dtype=bool)
    shears = tuple(Worst.start(len(grid.owner), 2) for _ in range(2))
    planes = frame.column_planes
    # The parts of each plane's direction along the column's own depth and width.
    parts = np.round(np.sum(frame.column_directions[planes.rank] * planes.direction[:, None], axis=2), 12)
    feet, sways = grid.first[planes.rank], np.zeros((2, len(planes.rank)))
    for number, combination in enumerate(combinations):
        forces = sampler.combine(combination)
        bending = np.hypot(forces.farthest(MY) / h[:, None], forces.farthest(MZ) / b[:, None])
        between = best_per(grid.owner, larger_end(bending))
        side = bending[between].argmax(axis=1)
        bent_between[number] = bending[between, side] > 1.001 * larger_end(grid.at_faces(bending))
        points = (np.column_stack([grid.first, between, grid.last]), np.column_stack(np.broadcast_arrays(0, side, 1)))
        N_max[number], N_min[number] = forces.upper(N)[points], forces.lower(N)[points]
        M_y[number], M_z[number] = forces.farthest(MY)[points], forces.farthest(MZ)[points]
        for axis, component in enumerate((VZ, VY)):
            shears[axis].update(sampler.shear_size(forces, component), number)
        V = np.sum(forces.centre[feet, 0][:, [VZ, VY]] * parts, axis=1)
        either_way = (
            0.0 if forces.spread is None else np.linalg.norm(forces.spread[feet, 0][:, [VZ, VY]] * parts, axis=1)
        )
        sways = np.maximum(sways, np.stack([V, -V]) + either_way)

    V_G = sampler.combine(situation.gravity).upper(VZ)
    return ColumnDemands(
        N_max=N_max,
        N_min=N_min,
        M_y=M_y,
        M_z=M_z,
        bent_between=bent_between,
        l_cr=l_cr,
        shear=ShearEnvelope(frame, situation, grid, (VZ, VY), shears, V_G),
        sway_shear=sways.min(axis=0),
        seismic_moments=_seismic_moments(frame, grid, sampler, parts),
    )


def _seismic_moments(frame: Frame, grid: Grid, sampler: Sampler, parts: Floats) -> Floats:
    rank = frame.column_planes.rank
    moments = np.zeros((len(rank), 2))
    for action in signed_actions(frame):
        forces = sampler.combine(action)
        found = (
            parts[:, :1] * grid.at_faces(forces.upper(MY))[rank] + parts[:, 1:] * grid.at_faces(forces.upper(MZ))[rank]
        )
        larger = np.abs(found).sum(axis=1) > np.abs(moments).sum(axis=1)
        moments[larger] = found[larger]
    moments[np.abs(moments).sum(axis=1) == 0] = np.nan
    return moments


def _lacks_span_station(frame: Frame, cases: list[str], margin: Floats) -> Bools:
    """Beams that, in one of the cases, have no station at least `margin` from both faces."""
    members, beams = frame.members, frame.beams
    low, high = np.full((2, len(members)), np.inf)
    low[beams] = frame.faces.loss[beams, 0] + margin * (1 - 1e-6)
    high[beams] = members.length[beams] - frame.faces.loss[beams, 1] - margin * (1 - 1e-6)
    lacks = np.zeros(len(members), dtype=bool)
    for rows in (rows for name in cases for rows in given_rows(frame.model.cases[name])):
        member = members.of_piece[rows.piece]
        x = members.piece_start[rows.piece] + frame.flipped(rows.piece, rows.station)
        lacks |= np.bincount(member[(x >= low[member]) & (x <= high[member])], minlength=len(members)) == 0
    return lacks[beams]

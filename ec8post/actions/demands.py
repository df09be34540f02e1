"""Design forces of beams and columns, enveloped over the combinations."""

from dataclasses import dataclass

import numpy as np

from ec8post.actions.combinations import signed_actions
from ec8post.actions.critical_regions import beam_critical_lengths, column_critical_lengths
from ec8post.actions.grid import SLOPE, Grid, Sampler, given_rows
from ec8post.actions.interpolation import MY, MZ, VY, VZ, N, cubic_peak
from ec8post.actions.shears import ShearEnvelope, shear_size, within_half
from ec8post.actions.situations import Situation
from ec8post.actions.worst import Worst, larger_end
from ec8post.graph.frame import Frame
from ec8post.util.arrays import Bools, Floats, Ints
from ec8post.util.grouping import best_per, greatest_per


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
class BeamDemands:
    """Arrays over `Frame.beams`; a second axis of 3 is i, mid and j, one of 2 the faces."""

    sagging: Worst
    sagging_bound: Floats
    """What `sagging` could reach between the stations of an envelope that includes gravity."""
    hogging: Worst
    shear: ShearEnvelope
    axial: Worst
    V_G_face: Floats
    M_G_face: Floats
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
    """(columns, axis): at the bottom face, the smaller of the greatest shears of the two sways."""
    seismic_moments: Floats
    """(columns, axis, 2): at both faces, under the signed seismic action that bends it most; NaN if there is none."""


def beam_demands(frame: Frame, situation: Situation) -> BeamDemands:
    beams, count = frame.beams, len(frame.beams)
    clear, l_cr = frame.faces.between[beams], beam_critical_lengths(frame)
    sagging_reach = within_half(l_cr, clear)
    cuts = np.column_stack([clear[:, None] * np.arange(1, 8) / 8, sagging_reach, clear - sagging_reach])
    grid = Grid(frame, beams, cuts, situation.cases)
    sampler, combinations = Sampler(frame, grid), situation.combinations
    length = grid.x[:, 1] - grid.x[:, 0]

    ready_made = situation.cases.intersection(frame.model.loading.combinations)
    envelopes = [name for name in ready_made if not frame.model.cases[name].signed]
    sagging, bound, hogging, axial = (Worst.start(len(length)) for _ in range(4))
    shear = Worst.start(len(length), 2)
    highest, lowest = np.full((2, len(length), 2), -np.inf), np.full((2, len(length), 2), np.inf)
    for number, combination in enumerate(combinations):
        forces = sampler.combine(combination)
        upper, lower = np.stack([forces.upper(MY), forces.upper(VZ)]), np.stack([forces.lower(MY), forces.lower(VZ)])
        sagging.update(cubic_peak(upper[0], forces.upper(SLOPE), length), number)
        hogging.update(cubic_peak(-lower[0], -forces.lower(SLOPE), length), number)
        shear.update(shear_size(forces, VZ), number)
        axial.update(larger_end(forces.upper(N)), number)
        if combination.name in envelopes:
            sag, slope = (combination.factors[combination.name] * part for part in sampler.missed_sag(combination.name))
            bound.update(cubic_peak(upper[0] + sag, forces.upper(SLOPE) + slope, length), number)
        np.maximum(highest, upper, out=highest)
        np.minimum(lowest, lower, out=lowest)

    weight = sampler.combine(situation.gravity)
    V_G = weight.upper(VZ)
    sagging_zones = grid.zones(sagging_reach)
    return BeamDemands(
        sagging=sagging.per(sagging_zones, count, 3),
        sagging_bound=greatest_per(sagging_zones, np.maximum(bound.value, sagging.value), 3 * count).reshape(count, 3),
        hogging=hogging.per(grid.zones(clear / 4), count, 3),
        shear=ShearEnvelope(frame, situation, grid, (VZ,), (shear,), V_G),
        axial=axial.per(grid.owner, count),
        V_G_face=grid.at_faces(V_G),
        M_G_face=grid.at_faces(weight.upper(MY)),
        clear=clear,
        sagging_reach=sagging_reach,
        l_cr=l_cr,
        span_unknown=_lacks_span_station(frame, envelopes, clear / 4),
        ends_only=_lacks_span_station(frame, list(situation.gravity.factors), np.ones(count)),
        diagram=Diagram(grid.first, grid.last, grid.x, highest[0], lowest[0], highest[1], lowest[1], V_G),
    )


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
    sways = np.zeros((2, count, 2))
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
            shears[axis].update(shear_size(forces, component), number)
            senses = np.stack([forces.upper(component)[grid.first, 0], -forces.lower(component)[grid.first, 0]])
            sways[:, :, axis] = np.maximum(sways[:, :, axis], senses)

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
        seismic_moments=_seismic_moments(frame, grid, sampler),
    )


def _seismic_moments(frame: Frame, grid: Grid, sampler: Sampler) -> Floats:
    moments = np.zeros((len(grid.first), 2, 2))
    for action in signed_actions(frame):
        forces = sampler.combine(action)
        found = np.stack([grid.at_faces(forces.upper(MY)), grid.at_faces(forces.upper(MZ))], axis=1)
        larger = np.abs(found).sum(axis=2) > np.abs(moments).sum(axis=2)
        moments[larger] = found[larger]
    moments[np.abs(moments).sum(axis=2) == 0] = np.nan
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

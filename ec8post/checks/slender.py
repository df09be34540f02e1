"""Columns and walls in the persistent situation: imperfection, least eccentricity and second-order moment."""

from dataclasses import dataclass

import numpy as np

from ec8post.actions.analysis import Analysis
from ec8post.actions.situations import Situation
from ec8post.checks.columns import rules as column_rules
from ec8post.checks.columns.inputs import Columns
from ec8post.checks.columns.resistance import ColumnResistance
from ec8post.checks.members import OVERLOADED, section_state
from ec8post.checks.rows import Rows, text_where
from ec8post.checks.rule import Calculation, Rule
from ec8post.checks.sheet import Sink, compute, is_met
from ec8post.checks.walls import rules as wall_rules
from ec8post.checks.walls.inputs import Walls
from ec8post.clauses.tags import Tag
from ec8post.graph.frame import Frame
from ec8post.graph.joints import NONE
from ec8post.model.kinds import Place
from ec8post.util.arrays import Floats
from ec8post.util.grouping import greatest_per

SWAYS = "The storey sways enough under gravity for second-order effects to count. Analyse with them, or stiffen it."
FREE_TOP = "No member holds its top, and it fails as a cantilever. Give its effective_length in members.csv."


@dataclass(frozen=True)
class _Loaded:
    """(combinations, pairs, 2): at both ends."""

    N_min: Floats
    N_max: Floats
    M_y: Floats
    M_z: Floats
    M_between: Floats
    """(combinations, pairs, axis): where a load along the member bends it more than at its ends; else 0."""


def check_persistent_columns(sink: Sink, analysis: Analysis, columns: Columns) -> None:
    demands, rows = columns.demands, columns.whole
    ends = [
        values[:, rows.rank][..., [Place.START, Place.END]]
        for values in (demands.N_min, demands.N_max, demands.M_y, demands.M_z)
    ]
    between = np.stack([demands.M_y[:, rows.rank, Place.MID], demands.M_z[:, rows.rank, Place.MID]], axis=2)
    between *= demands.bent_between[:, rows.rank, None]
    # A round column has no axes of its own, so one is laid along its larger end moment.
    moment = ends[2] + 1j * ends[3]
    larger = np.take_along_axis(moment, np.abs(moment).argmax(axis=2)[..., None], axis=2)
    turn = np.where(rows.has(Tag.CIRCULAR)[:, None], np.exp(-1j * np.angle(larger)), 1.0)
    moment, inside = moment * turn, (between[..., :1] + 1j * between[..., 1:]) * turn
    loaded = _Loaded(ends[0], ends[1], moment.real, moment.imag, np.concatenate([inside.real, inside.imag], axis=2))
    rows = rows.add(free_length=rows["l_span"], depth=rows["h"], unsure=rows["turned"])
    both = (column_rules.PERSISTENT_MOMENTS, column_rules.PERSISTENT_FLEXURE)
    _check(sink, analysis, both, rows, columns.situation, columns.resistance, loaded)


def check_persistent_walls(sink: Sink, analysis: Analysis, walls: Walls) -> None:
    demands, rows = walls.demands, walls.whole
    N_min, N_max, M_y, M_z = (
        values[:, rows["in_stack"]] for values in (demands.N_min, demands.N_max, demands.M_y, demands.M_z)
    )
    rows = rows.replace(A_s=2 * rows["A_s"] + rows["A_web"], unsure="").add(
        free_length=rows["h_s"], depth=rows["l_wall"]
    )
    both = (wall_rules.PERSISTENT_MOMENTS, wall_rules.PERSISTENT_FLEXURE)
    _check(
        sink,
        analysis,
        both,
        rows,
        walls.situation,
        walls.resistance,
        _Loaded(N_min, N_max, M_y, M_z, np.zeros_like(M_y)),
    )


def _check(
    sink: Sink,
    analysis: Analysis,
    declared: tuple[Calculation, Rule],
    whole: Rows,
    situation: Situation,
    resistance: ColumnResistance,
    loaded: _Loaded,
) -> None:
    (moments, rule), frame = declared, analysis.frame
    axes = _about_axes(frame, whole, resistance)
    working, rows = _governing(moments, whole, axes, situation, resistance, loaded)
    sink.work(moments, working)
    doubt = text_where(analysis.sways[whole.element], SWAYS, whole["unsure"])

    # A slab that is not in the model may hold such a top. It matters only if the member would fail as a cantilever.
    top = frame.members.nodes[axes.element, 1]
    free = ~axes["l_0_given"] & (frame.joints.above[top] == NONE) & ~np.isin(top, frame.arms.node)
    if free.any():
        unheld = axes.replace(l_0=np.where(free, 2, 1) * axes["l_0"])
        as_cantilever = _governing(moments, whole, unheld, situation, resistance, loaded)[1]
        doubt = text_where(free[::2] & ~is_met(*compute(rule, as_cantilever)), FREE_TOP, doubt)
    sink.check(rule, rows, failed=~rows["carried"], doubt=doubt)


def _governing(
    moments: Calculation, whole: Rows, axes: Rows, situation: Situation, resistance: ColumnResistance, loaded: _Loaded
) -> tuple[Rows, Rows]:
    """For each pair's worst loading: the working of its moments about both axes, and the inputs of the rule."""
    count = len(whole)
    # An envelope's least N can be the worse, so it is tried too.
    bounds = [loaded.N_max, *([loaded.N_min] if situation.envelopes else [])]
    N = np.concatenate([own.max(axis=2) for own in bounds])
    combination = np.arange(len(N)) % len(situation.combinations)
    ends = np.stack([loaded.M_y, loaded.M_z], axis=2)[combination]
    larger, smaller = np.abs(ends).max(axis=3), np.abs(ends).min(axis=3)
    M_01 = np.where((ends.prod(axis=3) < 0) & (not situation.envelopes), -smaller, smaller)
    between = np.abs(loaded.M_between[combination])
    M_01, M_02 = np.where(between > larger, between, M_01), np.maximum(between, larger)

    rows = axes.take(np.tile(np.arange(2 * count), len(N))).add(M_01=M_01, M_02=M_02, N_Ed=np.repeat(N.ravel(), 2))
    rows = rows.tag({Tag.COMPRESSED: rows["N_Ed"] > 0})
    plain, imperfect = (own.reshape(len(N), count, 2) for own in compute(moments, rows))
    M_y, M_z = np.concatenate([imperfect[..., 0], plain[..., 0]]), np.concatenate([plain[..., 1], imperfect[..., 1]])
    N = np.concatenate([N, N])
    case, N_Ed, angle = resistance.governing(whole.section, N, N, np.hypot(M_y, M_z), np.arctan2(M_y, M_z))

    pair, loading = np.arange(count), case % len(combination)
    names = situation.names(combination[loading])
    working = rows.take(2 * (loading * count + pair)[:, None] + np.arange(2))
    ultimate = resistance.sections.ultimate(whole.section, N_Ed, angle)
    axis = text_where(case < len(combination), "imperfection along h", "imperfection along b")
    rows = whole.tag({Tag.UNIAXIAL: False}).add(
        M_y=M_y[case, pair],
        M_z=M_z[case, pair],
        N_Ed=N_Ed,
        **section_state(ultimate),
        note=text_where(ultimate.carried, axis, OVERLOADED),
        combination=names,
        carried=ultimate.carried,
    )
    return working.add(combination=np.repeat(names, 2)), rows


def _about_axes(frame: Frame, whole: Rows, resistance: ColumnResistance) -> Rows:
    """Two rows for each pair: for bending along its depth h, and along its width b."""
    y, z, area = resistance.sections.sections.bars
    gyration = np.sqrt((area * np.stack([z, y]) ** 2).sum(axis=1) / area.sum(axis=0))
    given = greatest_per(
        frame.members.of_piece, frame.model.pieces["effective_length"].to_numpy(dtype=float), len(frame.members), np.nan
    )
    rows = whole.each("axis", range(2))
    h_c, l_0 = np.where(rows.axis == 0, rows["depth"], rows["b"]), given[rows.element]
    return rows.add(
        h_c=h_c,
        i_c=h_c / np.where(rows.has(Tag.CIRCULAR), 4, np.sqrt(12)),
        i_s=gyration[rows.axis, rows.section],
        l_0=np.where(np.isnan(l_0), rows["free_length"], l_0),
        l_0_given=~np.isnan(l_0),
        phi_ef=frame.model.settings.materials.creep,
        location=text_where(rows.axis == 0, "along h", "along b"),
    )

"""Columns: bending with axial force."""

import numpy as np

from ec8post.checks.columns import rules
from ec8post.checks.columns.inputs import AXIS_ANGLES, Columns, at_places, in_planes
from ec8post.checks.members import OVERLOADED, section_state
from ec8post.checks.rows import Rows, text_where
from ec8post.checks.sheet import Sink
from ec8post.clauses.tags import Tag
from ec8post.graph.frame import Frame


def check_column_bending(sink: Sink, frame: Frame, columns: Columns) -> None:
    demands = columns.demands
    rows = at_places(columns.whole)
    rows = rows.where(rows["end"] | demands.bent_between[:, rows.rank].any(axis=0))
    # A round column has no axes to take one by one.
    by_axes = ~rows.has(Tag.CIRCULAR) & (frame.model.settings.design.biaxial == "uniaxial")
    if by_axes.any():
        _check(sink, columns, in_planes(frame, rows.where(by_axes)), uniaxial=True)
    if not by_axes.all():
        _check(sink, columns, rows.where(~by_axes), uniaxial=False)


def _check(sink: Sink, columns: Columns, rows: Rows, *, uniaxial: bool) -> None:
    M_y, M_z = (M[:, rows.rank, rows.place] for M in (columns.demands.M_y, columns.demands.M_z))
    if uniaxial:
        M_Ed = np.abs(np.where(rows.axis == 0, M_y, M_z))
        angle = np.broadcast_to(AXIS_ANGLES[rows.axis], M_Ed.shape)
    else:
        M_Ed, angle = np.hypot(M_y, M_z), np.arctan2(M_y, M_z)

    N_min, N_max = (N[:, rows.rank, rows.place] for N in (columns.demands.N_min, columns.demands.N_max))
    combination, N, angle = columns.resistance.governing(rows.section, N_min, N_max, M_Ed, angle)
    ultimate = columns.resistance.sections.ultimate(rows.section, N, angle)
    chosen = (combination, np.arange(len(rows)))
    rows = rows.tag({Tag.UNIAXIAL: uniaxial}).add(
        M_Ed=M_Ed[chosen],
        M_y=M_y[chosen],
        M_z=M_z[chosen],
        N_Ed=N,
        **section_state(ultimate),
        note=text_where(~ultimate.carried, OVERLOADED),
        combination=columns.situation.names(combination),
    )
    sink.check(rules.FLEXURE, rows, failed=~ultimate.carried, doubt=rows["turned"])

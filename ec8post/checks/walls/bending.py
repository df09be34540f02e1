"""Walls: bending with axial force."""

import numpy as np

from ec8post.checks.members import OVERLOADED, section_state
from ec8post.checks.rows import Rows, text_where
from ec8post.checks.sheet import Sink
from ec8post.checks.walls import rules
from ec8post.checks.walls.inputs import Walls
from ec8post.clauses.tags import Tag
from ec8post.model.kinds import MEMBER_KINDS, Kind


def at_ends(walls: Rows) -> Rows:
    rows = walls.each("end", (0, 1))
    bottom, _, top = MEMBER_KINDS[Kind.WALL].locations
    return rows.add(location=text_where(rows["end"] == 0, bottom, top))


def check_wall_bending(sink: Sink, walls: Walls, designed: Rows) -> None:
    demands, rows = walls.demands, at_ends(designed)
    own = (slice(None), rows["in_stack"], rows["end"])
    envelope = np.where(rows["end"] == 0, rows["M_foot"], rows["M_head"])
    M_y, M_z = np.where(rows["shifted"], envelope, demands.M_y[own]), demands.M_z[own]
    M_Ed, angle = np.hypot(M_y, M_z), np.arctan2(M_y, M_z)
    combination, N, angle = walls.resistance.governing(
        rows.section, demands.N_min[own], demands.N_max[own], M_Ed, angle
    )
    ultimate, chosen = walls.resistance.sections.ultimate(rows.section, N, angle), (combination, np.arange(len(rows)))
    rows = (
        rows.tag({Tag.UNIAXIAL: False})
        .replace(N_Ed=N)
        .add(
            M_y=M_y[chosen],
            M_z=M_z[chosen],
            **section_state(ultimate),
            note=text_where(
                ~ultimate.carried, OVERLOADED, text_where(rows["shifted"], "in plane, the design envelope")
            ),
            combination=walls.situation.names(combination),
        )
    )
    sink.check(rules.FLEXURE, rows, failed=~ultimate.carried, doubt=rows["unsure"])

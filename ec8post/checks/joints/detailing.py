"""Joints: hoops, confinement and shear."""

import numpy as np

from ec8post.checks.analysis import Analysis, Beams, Columns
from ec8post.checks.columns.detailing import hoop_zones, with_confinement_demand
from ec8post.checks.columns.inputs import in_planes
from ec8post.checks.joints import rules
from ec8post.checks.joints.sums import SWAYS
from ec8post.checks.rows import Rows, text_where
from ec8post.checks.sheet import TOLERANCE, Sheet
from ec8post.clauses.materials import axial_ratio
from ec8post.graph.joints import NONE
from ec8post.model.axes import ALIGNED
from ec8post.util.arrays import Bools, Floats, Ints
from ec8post.util.grouping import greatest_per, least_per, matches

EQUAL_SQUARE = float(np.sqrt(np.pi) / 2)
"""The side, over the diameter, of the square that has a circle's area."""


def check_joints(sheet: Sheet, analysis: Analysis, beams: Beams, columns: Columns) -> None:
    frame, planes = analysis.frame, columns.planes
    node = np.unique(planes.node[planes.audited])
    rank = frame.rank[planes.column_at[node]]
    from_below = frame.members.nodes[planes.column_at[node], 1] == node
    zones = hoop_zones(analysis, columns).take(3 * rank + 2 * from_below)
    missing = np.isnan(zones["s_j"])
    joints = zones.add(
        {"confined on four faces": _confined_on_four_faces(analysis, columns, node, rank)},
        element=node,
        location="",
        missing=missing,
    )
    # The limit is the column's own, so its core is measured with the column's hoops.
    sheet.check(rules.HOOP_SPACING, joints)
    own_hoops = joints.add(d_bw=joints["d_bw_joint"], s=joints["s_j"])
    sheet.check(rules.HOOP_DIAMETER, own_hoops)
    # Without hoops of its own, the requirement is still stated, for a core like the column's.
    confined = own_hoops.add(d_bw=np.where(missing, joints["d_bw"], joints["d_bw_joint"]))
    confined = confined.where(from_below & joints["confined"])
    sheet.check(rules.OMEGA_MIN, confined)
    sheet.check(rules.CONFINEMENT, with_confinement_demand(analysis, columns, confined))
    if own_hoops["DCH"].any():
        _shear(sheet, analysis, beams, columns, own_hoops)


def _confined_on_four_faces(analysis: Analysis, columns: Columns, node: Ints, rank: Ints) -> Bools:
    frame, arms = analysis.frame, analysis.frame.arms
    joint, arm = matches(node, arms.node)
    cosines = np.sum(columns.table.directions[rank[joint]] * arms.direction[arm, None], axis=2)
    axis = np.abs(cosines).argmax(axis=1)
    face = 2 * axis + (cosines[np.arange(len(arm)), axis] > 0)
    face_width = frame.members.size[frame.columns[rank[joint]], axis]
    wide = frame.members.size[arms.beam[arm], 0] >= (0.75 - TOLERANCE) * face_width
    covered = np.zeros((len(node), 4), dtype=bool)
    covered[joint[wide], face[wide]] = True
    return np.asarray(covered.all(axis=1))


def _shear(sheet: Sheet, analysis: Analysis, beams: Beams, columns: Columns, joints: Rows) -> None:
    planes = columns.planes
    rows = in_planes(analysis.frame, columns.table, joints)
    plane = planes.of_column[rows["rank"], rows["place"] // 2, rows["axis"]]
    rows, plane = rows.where(planes.has_beam[plane]), plane[planes.has_beam[plane]]
    scale = np.where(rows["circular"], EQUAL_SQUARE, 1.0)
    rows = _with_beams(analysis, beams, columns, rows, plane).add(
        {name: scale * rows[name] for name in ("b_c", "h_c", "h_jc")},
        V_C=_shear_above(analysis, columns, plane),
        note=text_where(rows["circular"], "a round column is taken as the square of equal area"),
    )

    whole, demands, node = columns.table.columns, columns.demands, rows["element"]
    nu_min, nu_max = (
        axial_ratio(N, whole["A_c"][:, None], whole["f_cd"][:, None])
        for N in (demands.N_min.min(axis=0), demands.N_max.max(axis=0))
    )
    feet, heads = analysis.frame.members.nodes[analysis.frame.columns].T
    count = len(analysis.frame.xyz)
    largest_above = np.maximum(greatest_per(feet, nu_max[:, 0], count)[node], 0.0)
    sheet.check(rules.SHEAR_STRUT, rows.add(nu_d=largest_above, missing=False))

    nu_d = least_per(feet, nu_min[:, 0], count)[node]
    rows = rows.add(
        {"column in tension": rows["f_ctd"] + nu_d * rows["f_cd"] <= 0},
        nu_d=nu_d,
        nu_d_below=least_per(heads, nu_min[:, 2], count)[node],
    )
    sheet.check(rules.SHEAR_HOOPS, rows)
    sheet.check(rules.VERTICAL_BARS, rows.add(missing=False))


def _with_beams(analysis: Analysis, beams: Beams, columns: Columns, rows: Rows, plane: Ints) -> Rows:
    """Adds the steel of the worse sway. Of unlike beams, the narrowest web and the closest bars count."""
    frame, planes, terms = analysis.frame, columns.planes, columns.planes.beams
    arms, count = frame.arms, len(planes.node)
    ends = beams.table.places.take(3 * frame.rank[arms.beam[terms.arm]] + arms.location[terms.arm])
    nothing = np.zeros(len(ends))
    A_s1 = planes.total(terms.by_sway(ends["A_s_top"] + ends["A_s_slab"], nothing))[plane]
    A_s2 = planes.total(terms.by_sway(nothing, ends["A_s_bot"]))[plane]
    sway = (A_s1 + A_s2).argmax(axis=1)
    worse = (np.arange(len(plane)), sway)

    def of_beams(values: Floats) -> Floats:
        return np.where(np.abs(terms.cosine) > np.sin(ALIGNED), values, np.nan)

    # On a column turned by 45°, two beams lie equally near a plane. Either one makes the joint exterior.
    nearest = np.abs(terms.cosine) >= greatest_per(terms.plane, np.abs(terms.cosine), count)[terms.plane] - 1e-6
    # Rounded, since whole hoops are counted in it.
    h_jw = np.round(ends["d"] - ends["d_2"], 6)
    return rows.add(
        exterior=np.isin(plane, terms.plane[nearest & ~arms.interior[terms.arm]]),
        A_s1=A_s1[worse],
        A_s2=A_s2[worse],
        A_s_bot=A_s2.max(axis=1),
        f_yd=greatest_per(terms.plane, of_beams(ends["f_yd"]), count)[plane],
        b_w=least_per(terms.plane, of_beams(ends["b_w"]), count)[plane],
        h_jw=least_per(terms.plane, of_beams(h_jw), count)[plane],
        combination=SWAYS[sway] + rows["plane"],
    )


def _shear_above(analysis: Analysis, columns: Columns, plane: Ints) -> Floats:
    """V_C; nothing, which is on the safe side, where no primary column above has an axis in the plane."""
    feet = columns.planes.of_column[:, 0]
    known = feet != NONE
    return least_per(feet[known], columns.demands.sway_shear[known], len(columns.planes.node))[plane]

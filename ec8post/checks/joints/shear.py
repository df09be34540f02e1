"""Joints: shear in the core, for DCH."""

import numpy as np

from ec8post.checks.beams.inputs import Beams
from ec8post.checks.columns.inputs import Columns, column_ends_at, in_planes
from ec8post.checks.joints import rules
from ec8post.checks.joints.detailing import with_own_hoops
from ec8post.checks.joints.inputs import braced
from ec8post.checks.joints.sums import SWAYS, JointSums
from ec8post.checks.members import place_row
from ec8post.checks.rows import Rows, text_where
from ec8post.checks.sheet import Sink
from ec8post.clauses.materials import axial_ratio
from ec8post.clauses.tags import Tag
from ec8post.graph.frame import Frame
from ec8post.graph.joint_planes import JointPlanes
from ec8post.graph.joints import NONE
from ec8post.model.axes import ALIGNED
from ec8post.model.kinds import Place
from ec8post.util.arrays import Floats, Ints
from ec8post.util.grouping import greatest_per, least_per

EQUAL_SQUARE = float(np.sqrt(np.pi) / 2)
"""The side, over the diameter, of the square that has a circle's area."""


def check_joint_shear(sink: Sink, frame: Frame, beams: Beams, columns: Columns, sums: JointSums, joints: Rows) -> None:
    planes, rows = sums.planes, in_planes(frame, with_own_hoops(joints))
    plane = planes.of_column[rows.column_plane, (rows.place == Place.END).astype(np.intp)]
    loaded = np.where(rows.has(Tag.CIRCULAR), planes.audited[plane], planes.has_beam[plane])
    rows, plane = rows.where(loaded), plane[loaded]
    circular = rows.has(Tag.CIRCULAR)
    scale = np.where(circular, EQUAL_SQUARE, 1.0)
    rows = _with_beams(frame, beams, sums, rows, sums.overlay.find(rows.candidate, plane))
    rows = rows.replace(**{name: scale * rows[name] for name in ("b_c", "h_c", "h_jc")}).add(
        V_C=_shear_above(columns, planes)[plane],
        note=text_where(circular, "a round column is taken as the square of equal area"),
    )

    row, ends = column_ends_at(frame, columns, rows.element, rows.candidate)
    nu_min, nu_max = (
        axial_ratio(N[ends.rank, ends.place], ends["A_c"], ends["f_cd"])
        for N in (columns.demands.N_min.min(axis=0), columns.demands.N_max.max(axis=0))
    )
    above = ends.place == Place.START
    largest_above = np.maximum(greatest_per(row[above], nu_max[above], len(rows)), 0.0)
    sink.check(rules.SHEAR_STRUT, rows.add(nu_d=largest_above), undecided=braced(frame, rows))

    nu_d = least_per(row[above], nu_min[above], len(rows))
    rows = rows.tag({Tag.COLUMN_IN_TENSION: rows["f_ctd"] + nu_d * rows["f_cd"] <= 0})
    rows = rows.add(nu_d=nu_d, nu_d_below=least_per(row[~above], nu_min[~above], len(rows)))
    sink.check(rules.SHEAR_HOOPS, rows, missing=np.isnan(rows["s_j"]), undecided=braced(frame, rows))
    sink.check(rules.VERTICAL_BARS, rows, undecided=braced(frame, rows))


def _with_beams(frame: Frame, beams: Beams, sums: JointSums, rows: Rows, in_sums: Ints) -> Rows:
    """Adds the steel of the worse sway. Of unlike beams, the narrowest web and the closest bars count."""
    arms, terms, count = frame.arms, sums.beams, len(sums.overlay)
    ends = beams.all_places.take(place_row(terms.pair, arms.location[terms.arm]))
    nothing = np.zeros(len(ends))
    A_s1 = terms.total(ends["A_s_top"] + ends["A_s_slab"], nothing, count)[in_sums]
    A_s2 = terms.total(nothing, ends["A_s_bot"], count)[in_sums]
    sway = (A_s1 + A_s2).argmax(axis=1)
    worse = (np.arange(len(rows)), sway)

    def of_beams(values: Floats) -> Floats:
        return np.where(np.abs(terms.cosine) > np.sin(ALIGNED), values, np.nan)

    # On a column turned by 45°, two beams lie equally near a plane. Either one makes the joint exterior.
    nearest = np.abs(terms.cosine) >= greatest_per(terms.row, np.abs(terms.cosine), count)[terms.row] - 1e-6
    # Rounded, since whole hoops are counted in it.
    h_jw = np.round(ends["d"] - ends["d_2"], 6)
    rows = rows.tag({Tag.EXTERIOR: np.isin(in_sums, terms.row[nearest & ~arms.interior[terms.arm]])}).replace(
        f_yd=greatest_per(terms.row, of_beams(ends["f_yd"]), count)[in_sums],
        b_w=least_per(terms.row, of_beams(ends["b_w"]), count)[in_sums],
    )
    return rows.add(
        A_s1=A_s1[worse],
        A_s2=A_s2[worse],
        A_s_bot=A_s2.max(axis=1),
        h_jw=least_per(terms.row, of_beams(h_jw), count)[in_sums],
        combination=SWAYS[sway] + rows["plane"],
    )


def _shear_above(columns: Columns, planes: JointPlanes) -> Floats:
    """V_C in each plane; nothing, which is on the safe side, where no primary column above has an axis in it."""
    feet = planes.of_column[:, 0]
    known = feet != NONE
    return least_per(feet[known], columns.demands.sway_shear[known], len(planes.node))

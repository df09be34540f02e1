"""Beams: the capacity-design shear, from each pair of hinges that can form. 5.4.2.2, 5.5.2.1."""

import numpy as np

from ec8post.checks.beams import rules
from ec8post.checks.beams.hinging import resistance_at
from ec8post.checks.beams.inputs import Beams
from ec8post.checks.joints.sums import JointSums
from ec8post.checks.members import place_row
from ec8post.checks.rows import Rows, text_where
from ec8post.checks.sheet import compute
from ec8post.clauses.tags import Tag
from ec8post.graph.frame import Frame
from ec8post.graph.joints import NONE
from ec8post.model.kinds import Place
from ec8post.util.arrays import Bools, Floats, Ints
from ec8post.util.grouping import best_per, greatest_per, least_per, matches

_ON_THE_FACE = 1e-3
"""mm"""


class CapacityShear:
    """Each mechanism of each pair adds a constant to the gravity shear. The sway towards j lowers it everywhere."""

    def __init__(self, frame: Frame, beams: Beams, sums: JointSums | None) -> None:
        self._frame, self._beams, mechanisms = frame, beams, frame.hinges.mechanisms
        self._pair, mechanism = matches(beams.pairs.member, mechanisms.beam)
        self._x = mechanisms.x[mechanism]
        self._sways = _sways(frame, beams, sums, self._pair, mechanism)
        self._shift = compute(rules.CAPACITY_SHEAR, self._sways.add(V_G=0.0))[0].reshape(-1, 2)

    def in_zones(self) -> Rows:
        """For each place, the row of the mechanism, sway and section that give its hoop zone the largest shear."""
        zones = self._beams.shears
        row, stretch = matches(zones.case[self._pair], zones.zone // len(Place))
        covers = self._covers(row, zones.x[stretch].mean(axis=1))
        row, stretch = row[covers], stretch[covers]
        at_start, at_end = zones.V_G[stretch].T
        V_G = np.stack([np.minimum(at_start, at_end), np.maximum(at_start, at_end)])
        size = np.nan_to_num(np.abs(V_G + self._shift[row].T))
        sway = (size[1] > size[0]).astype(np.intp)
        worst = best_per(place_row(self._pair[row], zones.zone[stretch] % len(Place)), np.maximum(size[0], size[1]))
        rows = self._sways.take(2 * row[worst] + sway[worst])
        return rows.add(V_G=V_G[sway[worst], worst], location=self._beams.places["location"])

    def shift_at(self, pair: Ints, x: Floats) -> Floats:
        """(points, sway): the most that any mechanism adds in each sway. NaN in DCL."""
        point, row = matches(pair, self._pair)
        covers = self._covers(row, x[point])
        point, (towards_j, towards_i) = point[covers], self._shift[row[covers]].T
        return np.column_stack(
            [least_per(point, towards_j, len(x), np.nan), greatest_per(point, towards_i, len(x), np.nan)]
        )

    def _covers(self, row: Ints, x: Floats) -> Bools:
        return np.asarray((x >= self._x[row, 0] - _ON_THE_FACE) & (x <= self._x[row, 1] + _ON_THE_FACE))


def _sways(frame: Frame, beams: Beams, sums: JointSums | None, pair: Ints, mechanism: Ints) -> Rows:
    """Two rows for each mechanism: the sway towards j, then the one towards i."""
    mechanisms, M_G = frame.hinges.mechanisms, beams.demands.M_G_face
    rows = beams.whole.take(pair).each(Tag.TOWARDS_J, (True, False))
    mechanism, towards_j = mechanism[rows.group], rows.has(Tag.TOWARDS_J)
    rows = rows.replace(l_cl=mechanisms.l_cl[mechanism]).add(
        gamma_Rd=np.nan,  # DCL has no capacity design; the other classes have a formula
        l_f=np.diff(mechanisms.x[mechanism], axis=1),
        combination=text_where(towards_j, "capacity design, sway towards j", "capacity design, sway towards i"),
        note=text_where(mechanisms.is_part[mechanism], "with a hinge beside a column that the beam carries"),
    )
    for k, (end, tag, sags) in enumerate((("i", Tag.LIMITED_AT_I, towards_j), ("j", Tag.LIMITED_AT_J, ~towards_j))):
        arm = mechanisms.arm[mechanism, k]
        hogging, sagging = resistance_at(frame, beams.pairs, beams.all_M_Rb, rows.candidate, arm).T
        rows = rows.add({f"M_Rb_{end}": np.where(sags, sagging, hogging), f"M_G_{end}": M_G[arm]})
        if sums is None:
            rows = rows.tag({tag: False})
            continue
        plane = sums.planes.of_arm[arm]
        row = sums.overlay.find(rows.candidate, plane)
        ahead = np.sum(sums.planes.direction[plane] * frame.arms.direction[arm], axis=1) > 0
        sum_M_Rb = sums.sum_M_Rb[row, (ahead != sags).astype(int)]
        # A carried column bends the beam by its axial force too, which its own resistance does not limit.
        limited = (plane != NONE) & sums.planes.plain[plane] & ~frame.hinges.beside_column[arm] & (sum_M_Rb > 0)
        rows = rows.tag({tag: limited}).add({f"sum_M_Rb_{end}": sum_M_Rb, f"sum_M_Rc_{end}": sums.sum_M_Rc_high[row]})
    return rows

"""What the page of a joint shows: in each plane, the resistances that make up the two sums, and the exemptions."""

import html
from typing import Any, NamedTuple

import numpy as np

from ec8post.checks.beams.inputs import LOCATIONS
from ec8post.checks.columns.inputs import Columns
from ec8post.checks.joints.exemptions import LETTERS
from ec8post.checks.joints.rules import REQUIRED_RATIO
from ec8post.checks.joints.strong_column import Audit
from ec8post.checks.joints.sums import JointSums
from ec8post.checks.sheet import STATUSES, TOLERANCE
from ec8post.checks.verification import Verification
from ec8post.model.kinds import Subject
from ec8post.report.drawings.column_states import states_at_joints
from ec8post.report.drawings.joints import BeamEnd, ColumnEnd, joint_sketch
from ec8post.report.html.member_pages import Surroundings
from ec8post.report.html.site import MEMBER, Site
from ec8post.report.text.notation import badge, gauge, prose
from ec8post.report.text.numbers import ratio_text

_LONGEST_LABEL = 16
EXEMPTION_TITLES = {"a": "Top floor", "b": "Two storeys", "c": "Walls", "d": "One column in four"}


class JointPlaneView(NamedTuple):
    """Fragments of HTML. There are thousands of planes, so their rows are written here and not in the template."""

    name: str
    verdict: str
    sketches: str
    beams: str
    columns: str
    exemptions: str
    status: str


class JointPages:
    def __init__(
        self,
        verification: Verification,
        columns: Columns,
        sums: JointSums,
        audit: Audit,
        site: Site,
        surroundings: Surroundings,
    ) -> None:
        self._frame, self._planes, self._audit = verification.frame, sums.planes, audit
        self._sums, self._schedule = sums, verification.reinforced.schedule
        self._site, self._surroundings = site, surroundings
        frame, planes, beams, ends = verification.frame, sums.planes, sums.beams, sums.columns
        state = states_at_joints(columns, ends)
        self._node = planes.node[audit.plane]
        self._beam_starts, self._column_starts = (
            np.searchsorted(terms.row, np.arange(len(planes.node) + 1)).tolist() for terms in (beams, ends)
        )
        self._beams = np.column_stack([frame.arms.beam[beams.arm], frame.arms.location[beams.arm]])
        self._beam_values = np.column_stack([beams.cosine, beams.M_Rb / 1e6, beams.by_sway(*beams.M_Rb.T) / 1e6])
        forces = np.column_stack([ends.N_min, ends.N_max, ends.N_low, ends.N_high]) / 1e3
        moments = np.column_stack([state.M_c, state.M_s, ends.M_low, ends.M_high]) / 1e6
        self._column_values = np.column_stack([forces, state.x, moments])
        self._storey = frame.storeys.under(frame.xyz[:, 2])
        self._reasons: dict[tuple[str, str, bool], str] = {}

    def describe(self, node: int) -> dict[str, Any]:
        frame, surroundings = self._frame, self._surroundings
        members = list(surroundings.at_node[node])
        column = self._schedule.columns[frame.members.section[self._planes.column_at[node]]]
        frames = dict.fromkeys(name for member in members for name in surroundings.frames_of(member))
        return {
            "kind": Subject.JOINT,
            "is_checked": True,
            "name": frame.node_id[node],
            "storey": self._storey.item(node),
            "position": surroundings.position(node),
            "frames": surroundings.frame_links(list(frames)),
            "members": surroundings.links(members),
            "section": column.name,
            "hoops": str(column.hoops_joint or "not given"),
            "planes": [self._plane(row) for row in range(*self._node.searchsorted((node, node + 1)))],
        }

    def _plane(self, row: int) -> JointPlaneView:
        audit, plane = self._audit, self._audit.plane.item(row)
        name, status = self._planes.name[plane], STATUSES.index(audit.status[row])
        sums, sum_M_Rc = (self._sums.sum_M_Rb[plane] / 1e6).tolist(), audit.sum_M_Rc.item(row) / 1e6
        beams, beam_rows = self._beam_ends(plane)
        columns, column_rows = self._column_ends(plane)
        governing = audit.sway.item(row)
        ratio = ratio_text(sum_M_Rc / sums[governing] if sums[governing] else np.inf, REQUIRED_RATIO)
        return JointPlaneView(
            name,
            f"<span>Σ<i>M</i><sub>Rc</sub> / Σ<i>M</i><sub>Rb</sub> = {sum_M_Rc:.1f} / {sums[governing]:.1f} = {ratio} "
            f"{'≥' if sum_M_Rc >= REQUIRED_RATIO * sums[governing] * (1 - TOLERANCE) else '&lt;'} "
            f"{REQUIRED_RATIO}</span>{gauge(audit.utilisation.item(row), status)}{badge(status, audit.exemption[row])}",
            "".join(joint_sketch(name, sway, beams, columns, sums[sway], sway == governing) for sway in (0, 1)),
            f"{beam_rows}<tfoot><tr><th colspan=5>Σ<i>M</i><sub>Rb</sub><td>{sums[0]:.1f}<td>{sums[1]:.1f}",
            f"{column_rows}<tfoot><tr><th colspan=7>Σ<i>M</i><sub>Rc</sub><td>{sum_M_Rc:.1f}"
            f"<td><td>{self._sums.sum_M_Rc_high.item(plane) / 1e6:.1f}",
            self._exemptions(row),
            audit.status[row],
        )

    def _beam_ends(self, plane: int) -> tuple[list[BeamEnd], str]:
        site, own = self._site, slice(*self._beam_starts[plane : plane + 2])
        ends, rows = [], ""
        for (beam, place), values in zip(self._beams[own].tolist(), self._beam_values[own].tolist(), strict=True):
            cosine, hogging, sagging, forwards, backwards = values
            ends.append(BeamEnd(self._label(beam), cosine, (forwards, backwards)))
            rows += (
                f"<tr><th>{site.link(MEMBER, beam, site.up, 'beam.resistance')}<td>{LOCATIONS[place]}"
                f"<td>{hogging:.1f}<td>{sagging:.1f}<td>{abs(cosine):.4g}<td>{forwards:.1f}<td>{backwards:.1f}"
            )
        return ends, rows

    def _column_ends(self, plane: int) -> tuple[list[ColumnEnd], str]:
        site, terms = self._site, self._planes.columns
        ends, rows = [], ""
        for term in sorted(range(*self._column_starts[plane : plane + 2]), key=terms.end.item):
            column, is_below = terms.column.item(term), bool(terms.end[term])
            N_min, N_max, N_low, N_high, x, M_c, M_s, M_low, M_high = self._column_values[term].tolist()
            ends.append(ColumnEnd(self._label(column), is_below, M_low, N_low))
            figures = (
                f"<td>{N_min:z.1f} to {N_max:z.1f}<td>{N_low:z.1f}<td>{x:.1f}<td>{M_c:z.1f}<td>{M_s:z.1f}"
                f"<td>{M_low:.1f}<td>{N_high:z.1f}<td>{M_high:.1f}"
            )
            rows += f"<tr><th>{site.link(MEMBER, column, site.up)}<td>{'below' if is_below else 'above'}"
            rows += figures.replace("-", "−")
        return ends, rows

    def _label(self, member: int) -> str:
        """Cut short to fit a sketch. The table under it has the whole id."""
        name = self._frame.members.id[member]
        return html.escape(name if len(name) <= _LONGEST_LABEL else f"{name[: _LONGEST_LABEL - 1]}…")

    def _exemptions(self, row: int) -> str:
        exemptions, rows = self._audit.exemptions, ""
        reasons = exemptions.reasons(row)
        for letter, applies in zip(LETTERS, exemptions.applies[row].tolist(), strict=True):
            key = (letter, reasons[letter], applies)
            if key not in self._reasons:
                verdict = "<b>applies</b>" if applies else "does not apply"
                self._reasons[key] = f"<tr><th>({letter}) {EXEMPTION_TITLES[letter]}<td>{verdict}<td>{prose(key[1])}"
            rows += self._reasons[key]
        return rows

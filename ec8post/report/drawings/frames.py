"""Elevations of the plane frames and plans of the floors. A status shows in shape and line as well as in colour."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from markupsafe import Markup

from ec8post.checks.sheet import FAIL, NOT_CHECKED, PASS, STATUSES
from ec8post.checks.verification import Verification
from ec8post.graph.frame import Frame
from ec8post.graph.joints import quarter_turn
from ec8post.graph.plane_frames import PlaneFrame
from ec8post.model.axes import ALIGNED, unit
from ec8post.model.kinds import Kind, Subject
from ec8post.report.drawings import svg
from ec8post.report.html.site import JOINT, MEMBER, NO_ROW, Site
from ec8post.report.text.notation import STATUS_WORDS
from ec8post.report.text.numbers import number_text, utilisation_text
from ec8post.util.arrays import Bools, Floats, Ints

_NARROW, _WIDE, _TALLEST = 425, 880, 860
_LEFT, _MARGIN = 56, 26
_GOOD_BAY = 74
"""Pixels. Below this, a drawing takes the page's whole width."""
_LETTER_WIDTH, _BESIDE_JOINTS, _BESIDE_COLUMN, _LOWEST_LABELLED = 5.4, 36, 56, 38
"""Pixels, which tell whether a member has room for its id."""
JOINT_MARKS = {
    "pass": "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
    "exempt": "m-6.5 0l6.5-6.5l6.5 6.5l-6.5 6.5z",
    "not_checked": "m-6 5l6-11l6 11z",
    "fail": "m-6-6h12v12h-12zm3 3l6 6m0-6l-6 6",
}
_CORNERS = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]])
_SIGNS = {FAIL: "✕ ", NOT_CHECKED: "? "}


class Figure(NamedTuple):
    anchor: str
    title: str
    drawing: Markup
    width: int
    height: int
    label: str
    """A short name, to choose it by."""
    status: int
    """The worst that is drawn in it."""

    @property
    def is_wide(self) -> bool:
        return self.width > _NARROW


class FrameDrawings:
    def __init__(self, verification: Verification, site: Site) -> None:
        self._frame, self._site, self._table = verification.frame, site, verification.table
        self._letters: dict[int, list[tuple[str, Floats]]] = {}
        audit, planes = verification.audit, verification.analysis.planes
        if audit:
            for row in np.flatnonzero(audit.exemption != "").tolist():
                plane = audit.plane[row]
                own = self._letters.setdefault(int(planes.node[plane]), [])
                own.append((audit.exemption[row], planes.direction[plane]))
        self._openings = [self._open_all(family) for family in (MEMBER, JOINT)]
        self._is_wall, self._outlines = wall_outlines(self._frame)

    def elevations(self) -> Iterator[Figure]:
        frame = self._frame
        drawn = np.zeros(len(frame.members), dtype=bool)
        for plane_frame in frame.plane_frames:
            drawn[plane_frame.members] = True
            axis = {"X": "y", "Y": "x"}.get(plane_frame.name[0])
            bearing = np.degrees(np.arctan2(plane_frame.direction[1], plane_frame.direction[0]))
            where = f"{axis} = {number_text(plane_frame.offset / 1000)} m" if axis else f"{bearing:.0f}° from x"
            yield self._elevation(f"Frame {plane_frame.name}, {where}", plane_frame)
        rest = np.flatnonzero(~drawn & ~frame.members.kind.among(Kind.BEAM, Kind.ARM, Kind.IGNORED))
        if len(rest):
            spread = np.ptp(frame.xyz[frame.members.nodes[rest].ravel(), :2], axis=0)
            along_x = bool(spread[0] >= spread[1])
            title = f"Members in no plane frame, seen along {'y' if along_x else 'x'}"
            yield self._elevation(title, PlaneFrame("other", (1.0, 0.0) if along_x else (0.0, 1.0), 0.0, rest))

    def plans(self) -> Iterator[Figure]:
        """A plane frame's would only be lines."""
        frame, members = self._frame, self._frame.members
        if frame.model.plane is not None and frame.plane_frames:
            return
        used = ~members.kind.among(Kind.IGNORED)
        floor = frame.storeys.under(frame.xyz[members.nodes, 2].max(axis=1))
        corners = frame.xyz[members.nodes[:, 1], None, :2] + self._outlines
        extent = np.concatenate([frame.xyz[members.nodes[used].ravel(), :2], corners[self._is_wall].reshape(-1, 2)])
        for level in np.unique(floor[used]).tolist():
            own = np.flatnonzero(used & (floor == level))
            lying, standing = own[members.kind.among(Kind.BEAM)[own]], own[members.upright[own]]
            walls, posts = standing[self._is_wall[standing]], standing[~self._is_wall[standing]]
            place, size = _fit(extent, members.length[lying])
            points = place(frame.xyz[:, :2])
            parts = [self._arms(own, points)]
            parts += [self._line(member, *ends) for member, ends in self._ends(lying, points)]
            parts += map(self._wall_in_plan, walls.tolist(), place(corners[walls]))
            parts += [self._post(member, *ends[2:]) for member, ends in self._ends(posts, points)]
            nodes = np.unique(np.concatenate([members.nodes[lying].ravel(), members.nodes[standing, 1]]))
            parts += self._joints(nodes, points + np.array([12, -12]), None)
            parts.append(svg.path("axis", f"M8 {size[1] - 32}v24h24m-5-3l5 3l-5 3M5 {size[1] - 27}l3-5l3 5"))
            parts += [svg.text(38, size[1] - 5, svg.symbol("x")), svg.text(8, size[1] - 38, svg.symbol("y"))]
            label = f"Floor {level}" if level else "Base"
            title = f"{label}, z = {number_text(frame.storeys.levels[level] / 1000)} m"
            drawing = Markup(svg.drawing(*size, title, "".join(parts)))
            yield Figure(f"floor-{level}", title, drawing, *size, label, self._worst(np.append(lying, standing), nodes))

    def _elevation(self, title: str, plane_frame: PlaneFrame) -> Figure:
        frame, own, direction = self._frame, plane_frame.members, np.array(plane_frame.direction)
        nodes, walls = np.unique(frame.members.nodes[own]), own[self._is_wall[own]]
        flat = np.column_stack([frame.xyz[:, :2] @ direction, frame.xyz[:, 2]])
        reach = (self._outlines[walls] @ direction).max(axis=1)
        corners = flat[frame.members.nodes[walls][:, [0, 0, 1, 1]]]
        corners[..., 0] += reach[:, None] * np.array([-1, 1, 1, -1])
        beams = own[frame.members.kind.among(Kind.BEAM)[own]]
        place, size = _fit(np.concatenate([flat[nodes], corners.reshape(-1, 2)]), frame.members.length[beams])
        points, levels = place(flat), frame.storeys.levels
        parts = []
        for z, y in zip(levels.tolist(), place(np.column_stack([levels, levels]))[:, 1].tolist(), strict=True):
            if _MARGIN - 8 <= y <= size[1] - _MARGIN + 8:
                parts += [
                    svg.path("grid", f"M2 {y}H{size[0] - 4}"),
                    svg.text(2, y - 3, number_text(z / 1000), "l tick"),
                ]
        feet = points[nodes[frame.support[nodes]]].tolist()
        parts.append(svg.path("ground", "".join(f"M{x - 9} {y}h18m-13 0l-4 5m10-5l-4 5m10-5l-4 5" for x, y in feet)))
        lines = own[~self._is_wall[own] & ~frame.members.kind.among(Kind.ARM)[own]]
        parts.append(self._arms(own, points))
        parts += [self._line(member, *ends) for member, ends in self._ends(lines, points)]
        parts += map(self._wall_in_elevation, walls.tolist(), place(corners))
        parts += self._joints(nodes, points, direction)
        name, drawing = plane_frame.name, Markup(svg.drawing(*size, title, "".join(parts)))
        return Figure(f"frame-{name}", title, drawing, *size, name, self._worst(own, nodes))

    def _worst(self, members: Ints, nodes: Ints) -> int:
        of_members, of_joints = (standing.drawn_status for standing in self._site.standing)
        return int(max(of_members[members].max(initial=PASS), of_joints[nodes].max(initial=PASS)))

    def _arms(self, members: Ints, points: Ints) -> str:
        """The rigid arms of walls have no checks, and so no status."""
        arms = self._ends(members[self._frame.members.kind.among(Kind.ARM)[members]], points)
        course = "".join(svg.polyline(ends) for _, ends in arms)
        return svg.path("dim", course) if course else ""

    def _wall_in_elevation(self, member: int, corners: Ints) -> str:
        (x, y), width = corners.mean(axis=0), np.ptp(corners[:, 0])
        sign = self._openings[MEMBER][member][2]
        name = sign + self._site.names[MEMBER][member]
        if len(name) * _LETTER_WIDTH < width:
            return self._wall(member, corners, svg.text(x, y + 3, name))
        return self._wall(member, corners, svg.text(x + width / 2 + 4, y + 3, sign, "l") if sign else "")

    def _wall_in_plan(self, member: int, corners: Ints) -> str:
        sign, (x, y) = self._openings[MEMBER][member][2], corners.mean(axis=0)
        return self._wall(member, corners, svg.text(x - 9, y + 15, sign) if sign else "")

    def _wall(self, member: int, corners: Ints, label: str) -> str:
        opening, closing, _ = self._openings[MEMBER][member]
        course = f"{svg.polyline(corners.ravel().tolist())}z"
        return f"{opening}{svg.path('hit', course)}{svg.path('post', course)}{label}{closing}"

    def _ends(self, members: Ints, points: Ints) -> Iterator[tuple[int, list[int]]]:
        return zip(members.tolist(), points[self._frame.members.nodes[members]].reshape(-1, 4).tolist(), strict=True)

    def _open_all(self, family: int) -> list[tuple[str, str, str]]:
        """For each element, the tag that opens its part of a drawing, the one that closes it, and its sign."""
        standing, site, columns = self._site.standing[family], self._site, self._table.columns
        kinds = self._frame.members.kind.tolist() if family == MEMBER else [Subject.JOINT] * len(standing.row)
        rows = zip(
            standing.drawn_status.tolist(),
            standing.status.tolist(),
            columns["check"][standing.most_used].tolist(),
            columns["utilisation"][standing.most_used].tolist(),
            strict=True,
        )
        found = []
        for element, (drawn, status, check, used) in enumerate(rows):
            address, kind = site.address(family, element), kinds[element]
            tag, target = ("a", f' href="{address}"') if address else ("g", "")
            most = "" if math.isnan(used) else f", {check} {utilisation_text(used)}"
            hint = f"<title>{kind} {site.names[family][element]}: {STATUS_WORDS[status]}{most}</title>"
            found.append(
                (f'<{tag}{target} class="{kind} {STATUSES[drawn]}">{hint}', f"</{tag}>", _SIGNS.get(drawn, ""))
            )
        return found

    def _line(self, member: int, x1: int, y1: int, x2: int, y2: int) -> str:
        """A broad, unseen stroke under the line makes it easy to hit."""
        opening, closing, sign = self._openings[MEMBER][member]
        name, across, down = sign + self._site.names[MEMBER][member], abs(x2 - x1), abs(y2 - y1)
        room = across - _BESIDE_JOINTS if across > down else _BESIDE_COLUMN * (down > _LOWEST_LABELLED)
        label = name if len(name) * _LETTER_WIDTH < room else sign
        x, y = (x1 + x2) // 2, (y1 + y2) // 2
        if down > across / 4:
            text = f'<text x="{x + 5 + 4 * bool(across)}" y="{y + 3}" class="l">{label}</text>'
        else:
            text = f'<text x="{x}" y="{y - 5}">{label}</text>'
        course = f"M{x1} {y1} {x2} {y2}"
        return f'{opening}<path class="hit" d="{course}"/><path d="{course}"/>{text * bool(label)}{closing}'

    def _post(self, member: int, x: int, y: int) -> str:
        opening, closing, sign = self._openings[MEMBER][member]
        text = f'<text x="{x}" y="{y + 3}">{sign}</text>' if sign else ""
        return f'{opening}<path class="post" d="M{x - 6} {y - 6}h12v12h-12z"/>{text}{closing}'

    def _joints(self, nodes: Ints, points: Ints, direction: Floats | None) -> Iterator[str]:
        """With the letters of their exemptions, in brackets where those are only in planes across `direction`."""
        standing = self._site.standing[JOINT]
        nodes = nodes[standing.row[nodes] != NO_ROW]
        for node, (x, y), status in zip(
            nodes.tolist(), points[nodes].tolist(), standing.drawn_status[nodes].tolist(), strict=True
        ):
            opening, closing, _ = self._openings[JOINT][node]
            own = self._letters.get(node, ())
            here = {letter for letter, way in own if direction is None or abs(way @ direction) > np.sin(ALIGNED)}
            letters = sorted(here) or sorted({f"({letter})" for letter, _ in own})
            text = f'<text x="{x + 7}" y="{y - 6}" class="l">{",".join(letters)}</text>' if letters else ""
            yield f'{opening}<path d="M{x} {y}{JOINT_MARKS[STATUSES[status]]}"/>{text}{closing}'


def wall_outlines(frame: Frame) -> tuple[Bools, Floats]:
    """Over members: the walls of known size, and (members, 4, 2) their corners in plan, from their axes."""
    members = frame.members
    is_wall = members.kind.among(Kind.WALL) & ~np.isnan(members.size).any(axis=1)
    along = unit(members.axes[is_wall, 2, :2])
    b, h = members.size[is_wall].T[..., None] / 2
    outlines = np.zeros((len(members), 4, 2))
    outlines[is_wall] = _CORNERS @ np.stack([h * along, b * quarter_turn(along)], axis=1)
    return is_wall, outlines


def _fit(extent: Floats, spans: Floats) -> tuple[Callable[[Floats], Ints], tuple[int, int]]:
    """What turns points into pixels, so that `extent` fits half the page or all of it, and the drawing's size."""
    low, size = extent.min(axis=0), np.maximum(np.ptp(extent, axis=0), 1.0)
    bay = float(np.median(spans)) if len(spans) else np.inf
    for width in (_NARROW, _WIDE):
        across, upwards = (width - _LEFT - 2 * _MARGIN) / size[0], _TALLEST / size[1]
        scale = min(across, upwards, 0.022)
        if scale * bay >= _GOOD_BAY or scale < across:
            break
    height = int(size[1] * scale) + 2 * _MARGIN
    left = _LEFT + (width - _LEFT - 2 * _MARGIN - size[0] * scale) / 2

    def place(points: Floats) -> Ints:
        return np.asarray(np.rint((left, height - _MARGIN) + (points - low) * (scale, -scale)), dtype=np.intp)

    return place, (width, height)


def legend_marks() -> dict[str, Markup]:
    """For each status that drawings tell apart, a member and a joint."""
    return {
        status: Markup(
            f'<svg viewBox="0 0 52 16" width="52" aria-hidden="true"><g class="beam {status}"><path d="M0 8h32"/></g>'
            f'<g class="joint {status}"><path d="M43 8{mark}"/></g></svg>'
        )
        for status, mark in JOINT_MARKS.items()
    }

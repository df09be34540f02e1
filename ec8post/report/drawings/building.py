"""The whole building in three dimensions: its shapes, and a still view of them."""

from dataclasses import dataclass

import numpy as np
from markupsafe import Markup

from ec8post.checks.sheet import PASS, STATUSES
from ec8post.graph.frame import Frame
from ec8post.model.kinds import MEMBER_KINDS, Kind
from ec8post.report.drawings import svg
from ec8post.report.drawings.frames import JOINT_MARKS, wall_outlines
from ec8post.report.html.site import JOINT, MEMBER, Site
from ec8post.util.arrays import Bools, Floats, Ints

_WIDTH, _HEIGHT, _MARGIN = 880, 440, 14
_TURN, _TILT = np.radians(28), np.radians(20)
_CROWDED = 1000
"""Members. A larger building is drawn with finer lines."""


@dataclass(frozen=True)
class Shapes:
    """In mm. A wall of known size is a panel in its own plane, and any other member a line."""

    members: Ints
    ends: Floats
    """(members, 2, 3)"""
    reach: Floats
    """(members, 2): from the axis of a panel to its edge; 0 for a line."""
    arms: Floats
    """(n, 2, 3): the rigid arms of the walls that are drawn as lines."""
    turn: float
    """How far the first view is turned about z, in radians."""
    tilt: float

    @classmethod
    def of(cls, frame: Frame) -> "Shapes":
        kinds, ends = frame.members.kind, frame.xyz[frame.members.nodes]
        members = np.concatenate([np.flatnonzero(kinds.among(kind)) for kind in MEMBER_KINDS])
        is_wall, outlines = wall_outlines(frame)
        b, h = frame.members.size.T
        reach = (outlines[:, 2] + np.where((b > h)[:, None], outlines[:, 3], outlines[:, 1])) / 2
        arms = ends[kinds.among(Kind.ARM)] if (kinds.among(Kind.WALL) & ~is_wall).any() else ends[:0]
        if frame.model.plane is None:
            return cls(members, ends[members], reach[members], arms, float(_TURN), float(_TILT))
        return cls(members, ends[members], reach[members], arms, float(np.arctan2(*frame.model.plane[::-1])), 0.0)

    @property
    def is_panel(self) -> Bools:
        return np.asarray(self.reach.any(axis=1))

    @property
    def corners(self) -> Floats:
        """(members, 4, 3)"""
        corners = self.ends[:, [0, 0, 1, 1]]
        corners[..., :2] += self.reach[:, None] * np.array([-1, 1, 1, -1])[:, None]
        return corners

    def seen(self, points: Floats) -> Floats:
        """To the right, downwards and away from the eye, in the first view."""
        cos, sin, cos_tilt, sin_tilt = np.cos(self.turn), np.sin(self.turn), np.cos(self.tilt), np.sin(self.tilt)
        axes = [
            [cos, sin, 0],
            [sin * sin_tilt, -cos * sin_tilt, -cos_tilt],
            [-sin * cos_tilt, cos * cos_tilt, -sin_tilt],
        ]
        return np.asarray(points @ np.array(axes).T)


def still_view(frame: Frame, shapes: Shapes, site: Site) -> Markup:
    """Each status is drawn over the better ones, so that nothing hides a failure. Joints that pass are left out."""
    corners = shapes.seen(shapes.corners)[..., :2]
    low, size = corners.min(axis=(0, 1)), np.maximum(np.ptp(corners, axis=(0, 1)), 1.0)
    scale = min(((np.array([_WIDTH, _HEIGHT]) - 2 * _MARGIN) / size).min(), 0.05)
    height = int(size[1] * scale) + 2 * _MARGIN

    def place(points: Floats) -> Ints:
        seen = shapes.seen(points)[..., :2] - low - size / 2
        return np.asarray(np.rint(seen * scale + (_WIDTH / 2, height / 2)), dtype=np.intp)

    def courses(points: Floats, closing: str = "") -> str:
        return "".join(svg.polyline(own) + closing for own in place(points).reshape(-1, 2 * points.shape[1]).tolist())

    parts = [svg.path("dim", courses(shapes.arms))] if len(shapes.arms) else []
    drawn, of_joints = site.standing[MEMBER].drawn_status[shapes.members], site.standing[JOINT].drawn_status
    for status in np.union1d(drawn, of_joints).tolist():
        word, own = STATUSES[status], drawn == status
        panels = "".join(svg.path("panel", courses(one[None], "z")) for one in shapes.corners[own & shapes.is_panel])
        parts.append(f'<g class="{word}">{panels}<path d="{courses(shapes.ends[own & ~shapes.is_panel])}"/></g>')
        if status != PASS and (joints := place(frame.xyz[of_joints == status]).tolist()):
            marks = "".join(f"M{x} {y}{JOINT_MARKS[word]}" for x, y in joints)
            parts.append(f'<g class="joint {word}"><path d="{marks}"/></g>')
    for name, (right, down, _) in zip("xyz", (30 * shapes.seen(np.eye(3))).tolist(), strict=True):
        if abs(right) + abs(down) > 3:
            parts.append(svg.path("axis", f"M40 {height - 30}l{right:.0f} {down:.0f}"))
            parts.append(svg.text(40 + 1.3 * right, height - 27 + 1.3 * down, svg.symbol(name)))
    style = "still crowded" if len(shapes.members) > _CROWDED else "still"
    drawing = svg.drawing(_WIDTH, height, "The building, with each member by its worst check", "".join(parts))
    return Markup(f'<figure class="{style}">{drawing}</figure>')

"""The members of a model as ec8post takes them: from joint to joint, and in its own axes."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ec8post.model.axes import is_level, is_upright, local_axes, unit
from ec8post.model.doubts import Doubt
from ec8post.model.source import STATE_THETA, UNREAD_SUPPORTS
from ec8post.util.arrays import Bools, Floats, Ints

from .domain import Domain, Other, named, named_by_kind
from .joints import COINCIDENT, JointNodes, find_joint_nodes, find_places
from .releases import pinned_vertically, released_ends
from .scale import Scale
from .sections import PrintedBar
from .signs import column_angle
from .wall_pieces import WallPieces, cut_walls
from .walls import Walls, find_walls


@dataclass(frozen=True)
class ElementFrame:
    """Arrays have a row per element of the domain; `members` lists the rows that are members."""

    domain: Domain
    scale: Scale
    joints: JointNodes
    members: Ints
    ends: Ints
    span: Floats
    angle: Floats
    faces: Floats
    """(elements, 2): the stations at which the flexible length begins and ends."""
    walls: Walls
    wall_pieces: WallPieces

    @property
    def member_nodes(self) -> Ints:
        return np.unique(self.ends[self.members])

    @property
    def wall_nodes(self) -> Ints:
        return np.unique(self.joints.of_node[self.walls.nodes.holder >= 0])

    @property
    def nodes(self) -> Ints:
        return np.union1d(self.member_nodes, self.wall_nodes)

    @property
    def tolerance(self) -> float:
        return COINCIDENT / self.scale.metres


def element_frame(domain: Domain, scale: Scale) -> ElementFrame:
    places, connectors = find_places(domain, scale)
    walls = find_walls(domain, places, scale)
    joints = find_joint_nodes(domain, scale, places, connectors, walls.nodes)
    ends = joints.of_node[domain.ends]
    start, span = joints.points[ends[:, 0]], joints.points[ends[:, 1]] - joints.points[ends[:, 0]]
    length = np.linalg.norm(span, axis=1)
    # A level truss ties a floor together. It is no beam, and carries neither weight nor storey shear.
    left_out = joints.stubs | (ends[:, 0] == ends[:, 1]) | (domain.is_truss & is_level(span))
    left_out[walls.bars] = True
    faces = np.clip(np.einsum("ned,nd->ne", domain.faces - start[:, None], unit(span)), 0.0, length[:, None])
    angle = column_angle(span, domain.axes[:, 1])
    pieces = cut_walls(domain, walls, joints, scale)
    return ElementFrame(domain, scale, joints, np.flatnonzero(~left_out), ends, span, angle, faces, walls, pieces)


def node_rows(frame: ElementFrame) -> pd.DataFrame:
    nodes = frame.member_nodes
    x, y, z = frame.joints.points[nodes].T
    support = frame.joints.supported[nodes].astype(int)
    return pd.DataFrame({"node": frame.domain.node_tags[nodes].astype(str), "x": x, "y": y, "z": z, "support": support})


def members_table(frame: ElementFrame) -> pd.DataFrame:
    domain, members = frame.domain, frame.members
    node_i, node_j = domain.node_tags[frame.ends[members]].astype(str).T
    rows = pd.DataFrame({"member": domain.tags[members].astype(str), "node_i": node_i, "node_j": node_j})
    rows["section"] = _section_labels(frame)
    rows["angle"] = frame.angle[members]
    if frame.walls.each:
        rows["role"], rows["outline"] = np.where(frame.walls.embedded[members], "ignore", ""), ""
    span = frame.span[members]
    _, across, _ = local_axes(span, frame.angle[members])
    aside = np.einsum("ned,nd->ne", domain.faces[members] - frame.joints.points[frame.ends[members]], across)
    for name, values in (
        ("offset_i", frame.faces[members, 0]),
        ("offset_j", np.linalg.norm(span, axis=1) - frame.faces[members, 1]),
        ("eccentricity", np.abs(aside).max(axis=1) * is_level(span)),
    ):
        if np.any(given := values > frame.tolerance):
            rows[name] = np.where(given, values, np.nan)
    pinned = pinned_vertically(domain)[members] & ~is_upright(span)[:, None]
    for name, ends in zip(("release_i", "release_j"), pinned.T, strict=True):
        if ends.any():
            rows[name] = np.where(ends, "yes", "")
    return rows


def fibre_rows(frame: ElementFrame) -> pd.DataFrame:
    """The bars of each member's fibre sections, about ec8post's axes."""
    domain, members = frame.domain, frame.members
    bars = [domain.sections[member].bars for member in members.tolist()]
    rows = pd.DataFrame([bar for own in bars for bar in own], columns=PrintedBar._fields, dtype=float)
    element = np.repeat(members, np.array([len(own) for own in bars], dtype=np.int64))
    _, across, depth = local_axes(frame.span[element], frame.angle[element])
    place = np.einsum("na,nad->nd", rows[["y", "z"]].to_numpy(), domain.axes[element, 1:])
    rows["y"], rows["z"] = np.sum(place * across, axis=1), np.sum(place * depth, axis=1)
    rows[["f_y", "f_c"]] *= frame.scale.newtons / frame.scale.metres**2 / 1e6
    rows.insert(0, "member", domain.tags[element].astype(str))
    return rows


def property_rows(frame: ElementFrame) -> pd.DataFrame:
    """What the model reveals of each member's section, about ec8post's axes."""
    domain, members = frame.domain, frame.members
    _, _, depth = local_axes(frame.span[members], frame.angle[members])
    along_y, along_z, diameter, area, Iy, Iz = (
        domain.section_values(name)[members] for name in ("along_y", "along_z", "diameter", "area", "Iy", "Iz")
    )
    deep_in_y: Bools = np.abs(np.sum(domain.axes[members, 1] * depth, axis=1)) > np.sqrt(0.5)
    return pd.DataFrame(
        {
            "member": domain.tags[members].astype(str),
            "b": np.where(deep_in_y, along_z, along_y),
            "h": np.where(deep_in_y, along_y, along_z),
            "diameter": diameter,
            "area": area,
            "Iy": np.where(deep_in_y, Iz, Iy),
            "Iz": np.where(deep_in_y, Iy, Iz),
        }
    )


def _section_labels(frame: ElementFrame) -> list[str]:
    """`beam-1`, `beam-2` and so on for each set of elastic properties; `column-s3` for fibre section 3."""
    span = frame.span[frame.members]
    kinds = np.where(is_upright(span), "column", np.where(is_level(span), "beam", "brace"))
    kinds = np.where(frame.domain.is_truss[frame.members], "truss", kinds)
    values = property_rows(frame)[["area", "Iy", "Iz"]].fillna(0.0).to_numpy().tolist()
    numbers: dict[str, dict[str, int]] = {}
    labels = []
    for kind, member, (area, Iy, Iz) in zip(kinds.tolist(), frame.members.tolist(), values, strict=True):
        section = frame.domain.sections[member]
        if not section.elastic:
            labels.append(f"{kind}-s{section.tag}")
        else:
            # A column that is turned by 90 degrees has the same section.
            Iy, Iz = sorted((Iy, Iz)) if kind == "column" else (Iy, Iz)
            seen = numbers.setdefault(kind, {})
            labels.append(f"{kind}-{seen.setdefault(f'{area:.4g} {Iy:.4g} {Iz:.4g}', len(seen) + 1)}")
    return labels


def beams_in_floors(frame: ElementFrame) -> Ints:
    """The beams that a floor constraint keeps from changing length: both ends follow the same node."""
    domain, of_node = frame.domain, frame.joints.of_node
    floor = np.full(len(of_node), -1)
    for tie in domain.ties:
        if tie.moves[0] and of_node[tie.retained] != of_node[tie.constrained]:
            floor[of_node[[tie.retained, tie.constrained]]] = of_node[tie.retained]
    i, j = floor[frame.ends[frame.members]].T
    held: Bools = is_level(frame.span[frame.members]) & (i >= 0) & (i == j)
    return frame.members[held]


def omissions(frame: ElementFrame) -> tuple[list[str], list[str]]:
    """Warnings that name every element that is not a member, and alerts for those that may matter to a storey."""
    domain, joints = frame.domain, frame.joints
    warnings, alerts = [], []
    if (stubs := joints.stubs & ~frame.walls.embedded).any():
        warnings.append(f"Taken as rigid parts of joints, and not checked: {named(domain.tags[stubs])}.")
    if joints.connectors:
        warnings.append(f"Taken as parts of joints, and not checked: {named_by_kind(joints.connectors)}.")
    lines = np.setdiff1d(np.flatnonzero(~joints.stubs), np.append(frame.members, frame.walls.bars)).tolist()
    rest = [Other(int(domain.tags[k]), domain.kinds[k], tuple(domain.ends[k])) for k in lines]
    read = {domain.panels[panel].tag for wall in frame.walls.each for panel in wall.panels}
    rest += sorted(other for other in set(domain.others) - set(joints.connectors) if other.tag not in read)
    rising = {other for other in rest if np.ptp(domain.points[list(other.nodes), 2]) > frame.tolerance}
    if level := [other for other in rest if other not in rising]:
        warnings.append(f"Left out, and not checked: {named_by_kind(level)}.")
    if rising:
        warnings.append(f"Left out, and not checked: {named_by_kind(rising)}.")
        kinds = ", ".join(sorted({other.kind for other in rising}))
        alerts.append(Doubt.ELEMENTS.alert(f"{UNREAD_SUPPORTS} ({kinds}: {len(rising)} in all). {STATE_THETA}"))
    pinned = released_ends(domain).any(axis=2) & ~joints.supported[frame.ends]
    if columns := [k for k in frame.members[is_upright(frame.span[frame.members])].tolist() if pinned[k].any()]:
        alerts.append(
            Doubt.RELEASES.alert(
                f"The model pins the ends of columns ({named(domain.tags[columns])}). They are checked as continuous, "
                "so their resistance counts at joints where it does not act."
            )
        )
    return warnings, alerts

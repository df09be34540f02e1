"""The frame of an STKO model, in ec8post's axes."""

from dataclasses import dataclass

import networkx as nx
import numpy as np
import pandas as pd

from ec8post.model.axes import is_upright, local_axes, unit
from ec8post.model.problems import InputError, Problem
from ec8post.util.arrays import Bools, Floats, Ints

from ..opensees.model.signs import column_angle, plane_axes, space_axes, z_up
from .cdata import Cdata
from .recorder import Mesh

ALIGNED = 0.99
"""Cosine above which two axes count as the same."""
COINCIDENT = 1e-6
"""Of the size of the model."""
AT_REST = 1e-4
"""Of the largest displacement. Supports that are held by penalties do move a little."""


@dataclass(frozen=True)
class RecordedMembers:
    nodes: Ints
    points: Floats
    members: Ints
    ends: Ints
    """(members, 2): positions in `nodes`."""
    span: Floats
    axes: Floats
    """(members, 3, 3): the elements' own x, y and z."""
    angle: Floats
    merged_nodes: int


def recorded_members(mesh: Mesh, cdata: Cdata, up: str, file: str) -> RecordedMembers:
    if mesh.beams.empty:
        raise InputError(Problem("The last stage has no beam or column elements", file))
    tags = mesh.beams[["i", "j"]].to_numpy()
    if not np.isin(tags, mesh.nodes.index).all():
        raise InputError(
            Problem("Some elements join nodes that were not recorded", file, mend="Record the whole model")
        )
    joined = _joined_by_springs(mesh)
    nodes, ends = np.unique([joined.get(tag, tag) for tag in tags.ravel().tolist()], return_inverse=True)
    ends = ends.reshape(-1, 2)
    points = z_up(mesh.nodes.loc[nodes].to_numpy(), up)
    span = points[ends[:, 1]] - points[ends[:, 0]]
    plane = mesh.nodes.shape[1] == 2
    axes = plane_axes(span) if plane else _recorded_axes(mesh, cdata, span, up, file)
    # STKO gives axes to six digits.
    angle = np.round(column_angle(span, axes[:, 1]), 3) + 0.0
    merged = len(np.unique(tags)) - len(nodes)
    return RecordedMembers(nodes, points, mesh.beams.index.to_numpy(), ends, span, axes, angle, merged)


def recorded_supports(frame: RecordedMembers, displacements: list[Floats]) -> Bools:
    """The lowest nodes, and those that never move and stand on no column."""
    height = frame.points[:, 2]
    supports: Bools = height - height.min() <= COINCIDENT * np.ptp(frame.points, axis=0).max()
    known = [np.abs(moved) for moved in displacements if not np.isnan(moved).any()]
    if not known:
        return supports
    reach = np.max(known, axis=0)
    across, along = reach[:, :2].max(axis=1), reach[:, 2]
    still = (across < AT_REST * across.max()) & (along < AT_REST * along.max())
    tops = np.where(frame.span[:, 2] > 0, frame.ends[:, 1], frame.ends[:, 0])
    still[tops[is_upright(frame.span)]] = False
    return np.asarray(supports | still)


def recorded_sizes(frame: RecordedMembers, cdata: Cdata, plane: bool) -> pd.DataFrame:
    """member, b, h: of rectangular sections whose sides lie along ec8post's axes."""
    sides = np.array([cdata.rectangles.get(tag, (np.nan, np.nan)) for tag in frame.members.tolist()])
    depth = local_axes(frame.span, frame.angle)[2]
    along_y, along_z = (np.abs(np.sum(frame.axes[:, k] * depth, axis=1)) > ALIGNED for k in (1, 2))
    b, h = np.where((along_z | plane)[:, None], sides, sides[:, ::-1]).T
    sizes = pd.DataFrame({"member": frame.members.astype(str), "b": b, "h": h})
    return sizes.iloc[np.flatnonzero((along_y | along_z) & ~np.isnan(b))]


def _joined_by_springs(mesh: Mesh) -> dict[int, int]:
    """For nodes that zero-length elements join at one point, the lowest tag among them."""
    if mesh.springs.empty:
        return {}
    at_i, at_j = (mesh.nodes.reindex(mesh.springs[end]).to_numpy() for end in "ij")
    together = np.linalg.norm(at_j - at_i, axis=1) <= COINCIDENT * np.ptp(mesh.nodes.to_numpy(), axis=0).max()
    graph: nx.Graph[int] = nx.Graph()
    graph.add_edges_from(mesh.springs[together].to_numpy().tolist())
    used = set(mesh.beams["i"]) | set(mesh.beams["j"])
    return {tag: min(group & used) for group in nx.connected_components(graph) for tag in group & used}


def _recorded_axes(mesh: Mesh, cdata: Cdata, span: Floats, up: str, file: str) -> Floats:
    tags = mesh.beams.index
    given = cdata.quaternions | dict(zip(mesh.quaternions.index, mesh.quaternions.to_numpy(), strict=True))
    if missing := [tag for tag in tags if tag not in given]:
        message = f"The local axes of {len(missing)} elements, such as {missing[0]}, are unknown"
        raise InputError(Problem(message, file, mend="Keep the .mpco.cdata file that STKO wrote beside this one"))
    w, x, y, z = unit(np.nan_to_num(np.array([given[tag] for tag in tags]), posinf=0.0, neginf=0.0)).T
    own_x = np.stack([w * w + x * x - y * y - z * z, 2 * (x * y + w * z), 2 * (x * z - w * y)], axis=1)
    own_z = np.stack([2 * (x * z + w * y), 2 * (y * z - w * x), w * w - x * x - y * y + z * z], axis=1)
    askew = (np.sum(z_up(own_x, up) * unit(span), axis=1) < ALIGNED) & span.any(axis=1)
    if askew.any():
        message = f"The local x axis of element {tags[askew][0]} does not run from its first node to its second"
        raise InputError(Problem(message, file, mend="Use the .mpco.cdata file of this very run"))
    return space_axes(span, z_up(own_z, up))

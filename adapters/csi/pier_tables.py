"""The rows that piers and spandrels add to the tables of the frames. Their ends are no joints of the model."""

import numpy as np
import pandas as pd

from ec8post.model.axes import is_upright
from ec8post.model.schedule import SectionSize
from ec8post.util.arrays import Bools, Floats, Ints
from ec8post.util.grouping import best_per, components
from ec8post.util.text import names

from .areas import WallAreas, are_rectangles
from .export import Export
from .geometry import XYZ, ends_of
from .panels import Panels
from .piers import axis_of
from .sections import read_materials

_SAME_POINT = 10.0
"""mm"""
_SAME_FLOOR = 300.0
"""mm"""


def on_piers(piers: pd.DataFrame, points: pd.DataFrame) -> Bools:
    """Which of the joints lie in a pier."""
    if piers.empty:
        return np.zeros(len(points), dtype=bool)
    held = Panels.of(piers[piers["is_pier"]]).holding(points[XYZ].to_numpy(dtype=float))[1]
    return np.isin(np.arange(len(points)), held)


def with_piers(
    export: Export,
    tables: dict[str, pd.DataFrame],
    points: pd.DataFrame,
    piers: pd.DataFrame,
    areas: WallAreas,
    moved: pd.DataFrame,
) -> dict[str, pd.DataFrame]:
    """`moved` are the displacements of all joints that may serve."""
    if piers.empty:
        return tables
    plain = are_rectangles(export, points, piers, areas)
    is_pier, nodes = piers["is_pier"].to_numpy(dtype=bool), tables["nodes"]
    ends = _ends(piers, nodes, tables["members"])
    if "support" in points:
        held = points[points["support"]]
        feet = Panels.of(piers).edge(0).holding(held[XYZ].to_numpy(dtype=float))[0]
        ends["support"] = ends["node"].isin([*ends["node"].iloc[feet[is_pier[feet]]], *held.index])
        nodes = nodes.assign(support=nodes["support"] | nodes["node"].isin(ends["node"][ends["support"]]))
    is_new = (~ends["node"].isin(nodes["node"]) & ~ends["node"].duplicated()).to_numpy()
    node_i, node_j = ends["node"].to_numpy().reshape(2, -1)
    is_long = np.array([SectionSize(b, h).is_wall for b, h in zip(piers["b"], piers["h"], strict=True)])
    members = piers[["member", "section", "place", "row"]].assign(
        object=piers["member"],
        node_i=node_i,
        node_j=node_j,
        angle=piers["angle"].where(is_pier, 0.0),
        role=np.where(~plain | (is_pier & is_long), "wall", ""),
        outline=np.where(plain, "", "flanged"),
    )
    # The width and thickness of any other shape are only equivalents.
    properties = piers[["member", "place", "row"]].join(piers.loc[plain, ["b", "h"]])
    materials = read_materials(export, piers, piers["material"], pd.Series("", piers.index))
    added = {
        "nodes": ends[is_new],
        "members": members,
        "properties": properties.join(materials).assign(areas=piers["areas"].fillna(1.0)),
        "displacements": _displacements(export, moved, points, piers, ends["node"].where(is_new & np.tile(is_pier, 2))),
    }
    export.faults.notes.append(
        "Piers are members along their centre lines, and spandrels along their mid-depth, with forces at their two "
        f"ends: {names(piers['name'].unique())}."
    )
    own = tables | {"nodes": nodes}
    return own | {name: pd.concat([own[name], rows], ignore_index=True) for name, rows in added.items()}


def _ends(piers: pd.DataFrame, nodes: pd.DataFrame, pieces: pd.DataFrame) -> pd.DataFrame:
    """A row for each start, then for each end. Ends that coincide are one node, and a frame's if it ends there too."""
    xyz, count = np.vstack(axis_of(piers)), len(piers)
    suffixes = np.where(piers["is_pier"], [[" bottom"], [" top"]], [[" left"], [" right"]])
    own_names = (piers["member"].to_numpy() + suffixes.astype(object)).ravel()
    first = components(2 * count, np.column_stack(Panels.at(xyz).holding(xyz, _SAME_POINT)))
    end, node = Panels.at(xyz).holding(nodes[XYZ].to_numpy(dtype=float), _SAME_POINT)
    met = nodes["node"].to_numpy()[node]
    # A column that runs inside the pier, along its axis, would overlap it.
    start, stop = ends_of(pieces, nodes)
    upright, falls = is_upright(stop - start), stop[:, 2] < start[:, 2]
    feet, tops = np.where(falls, pieces[["node_j", "node_i"]].T, pieces[["node_i", "node_j"]].T)[:, upright]
    inside = np.where(end < count, pd.Index(met).isin(feet), pd.Index(met).isin(tops))
    shared = ~np.isin(first[end], first[end[inside]]) & np.tile(piers["is_pier"].to_numpy(dtype=bool), 2)[end]
    own_names[first[end[shared]]] = met[shared]
    origin = pd.concat([piers[["place", "row"]]] * 2, ignore_index=True)
    return origin.assign(node=own_names[first], **dict(zip(XYZ, xyz[first].T, strict=True)))


def _displacements(
    export: Export, rows: pd.DataFrame, points: pd.DataFrame, piers: pd.DataFrame, nodes: "pd.Series[str]"
) -> pd.DataFrame:
    """For the ends that have a name in `nodes`: between those of the nearest joint of the pier on either side."""
    joints = points[points.index.isin(rows["node"].unique())]
    xyz, panels, count = joints[XYZ].to_numpy(dtype=float), Panels.of(piers), len(piers)
    (foot, low), (top, high) = (panels.edge(upper).holding(xyz) for upper in (0, 1))
    end, joint = np.append(foot, top + count), np.append(low, high)
    along = panels.offsets(end % count, xyz[joint])[0]
    nearest = best_per(2 * end + (along > 0), -np.abs(along))
    end, joint, weight = end[nearest], joint[nearest], 1 / np.maximum(np.abs(along[nearest]), 1e-6)
    apart = np.setdiff1d(np.flatnonzero(nodes.notna()), end)
    found, stand_in = _nearest_on_floor(np.vstack(axis_of(piers))[apart], xyz)
    if len(found):
        export.faults.notes.append(
            "Piers that have no joint on their centre plane move with the nearest joint of the floor: "
            f"{names(piers['name'].iloc[apart[found] % count].unique())}."
        )
    shares = pd.DataFrame(
        {
            "end": nodes.to_numpy()[np.append(end, apart[found])],
            "node": joints.index[np.append(joint, stand_in)],
            "weight": np.append(weight, np.ones(len(found))),
        }
    ).dropna()
    rows = shares.merge(rows, on="node")
    rows[["ux", "uy"]] = rows[["ux", "uy"]].mul(rows["weight"], axis=0)
    totals = dict.fromkeys(("ux", "uy", "weight"), "sum") | dict.fromkeys(("place", "row"), "first")
    rows = rows.groupby(["end", "case"], as_index=False).agg(totals).rename(columns={"end": "node"})
    return rows.assign(ux=rows["ux"] / rows["weight"], uy=rows["uy"] / rows["weight"])


def _nearest_on_floor(ends: Floats, joints: Floats) -> tuple[Ints, Ints]:
    """The ends that have a joint at their level, and the nearest of those."""
    found, nearest = [np.zeros(0, np.intp)], [np.zeros(0, np.intp)]
    for level in np.unique(ends[:, 2]).tolist():
        own, near = np.flatnonzero(ends[:, 2] == level), np.flatnonzero(np.abs(joints[:, 2] - level) <= _SAME_FLOOR)
        if len(near):
            found.append(own)
            nearest.append(near[np.linalg.norm(ends[own, None] - joints[near], axis=2).argmin(axis=1)])
    return np.concatenate(found), np.concatenate(nearest)

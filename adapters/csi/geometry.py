"""The joints and frames of an export, and what is assigned to them."""

import numpy as np
import pandas as pd

from ec8post.model.doubts import Doubt
from ec8post.util.arrays import Bools, Floats
from ec8post.util.text import names

from .export import Export

XYZ = ["x", "y", "z"]


def read_points(export: Export) -> pd.DataFrame:
    """By name: node, x, y, z and, if any supports were exported, support."""
    points, mesh = export.keyed("points", "node"), export.keyed("mesh_points", "node")
    is_global = points["system"].str.lower().isin(["", "global"])
    is_cartesian = points["system_type"].str.lower().isin(["", "cartesian"])
    export.refuse(
        points,
        points["global_x"].isna() & ~(is_global & is_cartesian),
        "node",
        "Not in global Cartesian coordinates",
        "Export the fields GlobalX, GlobalY and GlobalZ too",
    )
    columns = ["node", *XYZ, "place", "row"]
    points = pd.concat([points[columns], mesh.loc[~mesh.index.isin(points.index), columns]])
    restraints, springs = export.rows("restraints"), export.rows("springs")
    # Only a vertical hold is a support: a plane model may hold every joint sideways.
    held = {*restraints["node"][is_yes(restraints["held"])], *springs["node"][springs["stiffness"] != "0"]}
    return points.assign(support=points.index.isin(held)) if held else points


def read_frames(export: Export, points: pd.DataFrame) -> pd.DataFrame:
    """By name: member, node_i, node_j, section, csi_angle, offset_i and offset_j."""
    frames = export.keyed("frames", "member")
    if curved := list(frames.index[~frames["curved"].str.lower().isin(["", "no", "straight"])]):
        export.faults.alerts.append(
            Doubt.GEOMETRY.alert(f"Curved frames are taken as straight from end to end: {names(curved)}.")
        )
    frames = (frames if len(frames) else _frames_from_elements(export))[["member", "node_i", "node_j", "place", "row"]]
    for end in ("node_i", "node_j"):
        mend = "Export the coordinates of all joints, from the same model"
        export.refuse(frames, ~frames[end].isin(points.index), end, "Unknown joint", mend)

    summary = export.keyed("summary", "member")
    assigned = export.keyed("assignments", "member") if export.has_rows("assignments") else summary
    # ETABS keeps lines that only carry loads among its frames.
    is_null = assigned["section"].str.lower() == "none"
    mend = "Export the connectivity of all frames: beams, columns and braces"
    export.refuse(assigned, ~is_null & ~assigned.index.isin(frames.index), "member", "Unknown frame", mend)
    if null := list(frames.index.intersection(assigned.index[is_null])):
        export.faults.notes.append(f"Frames whose section is None are left out: {names(null)}.")
    frames = frames.drop(index=null)

    offsets = export.keyed("offsets", "member").reindex(frames.index)[["offset_i", "offset_j"]].astype(float)
    # No offset at either end means that none was assigned, so the faces are left to follow from the sections.
    offsets = offsets.fillna(0.0).where((offsets > 0).any(axis=1), axis=0)
    return frames.assign(
        section=assigned["section"].reindex(frames.index, fill_value=""),
        csi_angle=_angles(export, summary).reindex(frames.index).fillna(0.0),
        offset_i=offsets["offset_i"],
        offset_j=offsets["offset_j"],
    )


def ends_of(frames: pd.DataFrame, points: pd.DataFrame) -> tuple[Floats, Floats]:
    start, end = (points.loc[frames[name], XYZ].to_numpy(dtype=float) for name in ("node_i", "node_j"))
    return start, end


def is_yes(cells: "pd.Series[str]") -> Bools:
    return cells.str.lower().isin(["yes", "true", "1"]).to_numpy(dtype=bool)


def _angles(export: Export, summary: pd.DataFrame) -> "pd.Series[float]":
    angles, advanced = export.keyed("angles", "member"), export.rows("advanced_axes")
    mend = "Give the rotation as a plain angle instead, and export again"
    for rows, wrong in ((angles, is_yes(angles["advanced"])), (advanced, np.ones(len(advanced), bool))):
        export.refuse(rows, wrong, "member", "Advanced local axes cannot be read", mend)
    if not export.has("angles") and summary["angle"].isna().all():
        export.faults.warnings.append(
            "The export has no table of frame local axes, so no member is taken as rotated: every column has its "
            "depth h along global X. If any is rotated, export that table too."
        )
    return angles["angle"].combine_first(summary["angle"])


def _frames_from_elements(export: Export) -> pd.DataFrame:
    """Each frame, put together from the chain of elements into which it was meshed."""
    elements = export.rows("elements")
    is_frame = elements["object_type"].str.lower().isin(["", "frame", "beam", "column", "brace"])
    elements = elements[is_frame & ~elements["element"].str.startswith("@")].drop_duplicates("element")
    elements = elements.assign(member=_owners(export, elements))
    starts, stops = (pd.MultiIndex.from_frame(elements[["member", end]]) for end in ("node_i", "node_j"))
    first, last = elements[~starts.isin(stops)], elements[~stops.isin(starts)]
    broken = first["member"].duplicated() | ~first["member"].isin(last["member"])
    export.refuse(first, broken, "member", "The elements of the frame do not join up", "Export the whole table")
    last_node = last.drop_duplicates("member").set_index("member")["node_j"]
    first = first[~broken].set_index("member", drop=False).rename_axis(None)
    return first.assign(node_j=last_node.reindex(first.index))


def _owners(export: Export, elements: pd.DataFrame) -> "pd.Series[str]":
    """The frame of each element. ETABS 17 gives only its storey and label here, and its unique name elsewhere."""
    if (elements["member"] != "").all():
        return elements["member"]
    unique_name: dict[tuple[str, str], str] = {}
    for kind in ("forces", "summary", "assignments"):
        named = export.rows(kind).drop_duplicates("member")
        unique_name |= zip(zip(named["storey"], named["label"], strict=True), named["member"], strict=True)
    stems = elements["element"].str.replace(r"-\d+$", "", regex=True)
    owners = [
        member or (label and unique_name.get((storey, label))) or stem
        for member, storey, label, stem in zip(
            elements["member"], elements["storey"], elements["label"], stems, strict=True
        )
    ]
    return pd.Series(owners, elements.index, dtype=object)

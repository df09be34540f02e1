"""Insertion points and joint offsets, as the eccentricity of each beam from its columns."""

import numpy as np
import pandas as pd

from ec8post.model.axes import is_level, is_upright, unit
from ec8post.model.doubts import Doubt
from ec8post.util.arrays import Bools, Floats
from ec8post.util.text import names

from .export import Export
from .fields import JOINT_OFFSETS
from .geometry import ends_of, is_yes
from .orientation import local_axes

_CARDINAL = {str(1 + 3 * row + side): (1.0 - row, side - 1.0) for row in range(3) for side in range(3)}
_CARDINAL |= dict.fromkeys(("", "10", "11"), (0.0, 0.0))
"""From the joint to the section's centre, in half depths along axis 2 and half widths along axis 3."""
_SLIGHT = 100.0
"""mm by which an offset may change a clear length without remark, as one for a floor's finish does."""


def read_eccentricity(
    export: Export, frames: pd.DataFrame, points: pd.DataFrame, sizes: pd.DataFrame, pieces: pd.DataFrame
) -> Floats:
    """For each piece of a beam, the greatest distance from its axis to that of a column at its ends; else NaN.

    `sizes` are the depth t3 and the width t2 of each frame, NaN where they are not known.
    """
    rows = _rows(export).reindex(frames.index)
    start, end = ends_of(frames, points)
    level, upright = is_level(end - start), is_upright(end - start)
    axes = np.stack(local_axes(end - start, frames["csi_angle"].to_numpy(dtype=float)), axis=1)

    system = rows["system"].fillna("").astype(str).str.lower().to_numpy()
    offsets = np.nan_to_num(rows[list(JOINT_OFFSETS)].to_numpy(dtype=float)).reshape(-1, 2, 3)
    unknown = offsets.any(axis=(1, 2)) & ~np.isin(system, ["global", "local"])
    offsets = np.where((system == "local")[:, None, None], offsets @ axes, offsets)
    offsets[unknown] = 0.0

    point = rows["cardinal"].fillna("").astype(str)
    number = point.str.extract(r"^(\d+)", expand=False).fillna(point)
    halves = np.array([_CARDINAL.get(key, (np.nan, np.nan)) for key in number]).reshape(-1, 2)
    # What only lifts or lowers a beam does not move it in plan, so its size need not be known.
    halves[np.hypot(axes[:, 1:, 0], axes[:, 1:, 1]) < 0.1] = 0.0
    reach = np.where(halves == 0, 0.0, halves * sizes[["t3", "t2"]].to_numpy(dtype=float) / 2)
    mirrored = is_yes(rows["mirror2"].fillna("").astype(str)) | is_yes(rows["mirror3"].fillna("").astype(str))
    unknown |= np.isnan(reach).any(axis=1) | (mirrored & reach.any(axis=1))
    by_axis = np.nan_to_num(reach)[:, :, None] * axes[:, 1:]

    # The export does not say on which side of axis 3 "left" lies, so the worse of the two is taken.
    shifts = [offsets + (by_axis[:, 0] + sense * by_axis[:, 1])[:, None] for sense in (1, -1)]
    apart = [_from_columns(shift, end - start, pieces, level, upright) for shift in shifts]
    across, along = np.fmax(*apart).T
    lengthened = (level | upright) & (np.abs(offsets[:, :, 2]) > _SLIGHT).any(axis=1)
    _remark(export, frames.index[unknown & (level | upright)], frames.index[lengthened], pieces, across, along)
    return np.where(across >= 1.0, np.round(across, 3), np.nan)


def _rows(export: Export) -> pd.DataFrame:
    """ETABS 17 keeps the insertion point in its table of offsets."""
    columns = ["cardinal", "system", "mirror2", "mirror3", *JOINT_OFFSETS]
    own, older = (export.keyed(kind, "member")[columns] for kind in ("insertion", "offsets"))
    return pd.concat([own, older[~older.index.isin(own.index)]])


def _from_columns(shift: Floats, span: Floats, pieces: pd.DataFrame, level: Bools, upright: Bools) -> Floats:
    """(pieces, 2): how far a beam's ends lie from its columns' axes, across it and along it."""
    frame = pieces["frame"].to_numpy()
    length = np.maximum(np.linalg.norm(span, axis=1), 1.0)[frame]
    first = pieces["start"].to_numpy(dtype=float) / length
    last = np.where(np.diff(frame, append=-1) == 0, np.roll(first, -1), 1.0)
    share = np.column_stack([first, last])[:, :, None]
    moved = ((1 - share) * shift[frame, :1, :2] + share * shift[frame, 1:, :2]).reshape(-1, 2)
    piece = np.repeat(np.arange(len(frame)), 2)
    ends = pd.DataFrame({"piece": piece, "node": pieces[["node_i", "node_j"]].to_numpy().ravel()})
    ends = ends.assign(x=moved[:, 0], y=moved[:, 1])
    met = ends[level[frame[piece]]].merge(ends[upright[frame[piece]]], on="node", suffixes=("", "_column"))
    gap = met[["x", "y"]].to_numpy(dtype=float) - met[["x_column", "y_column"]].to_numpy(dtype=float)
    beam = met["piece"].to_numpy(dtype=np.intp)
    direction = unit(span[frame[beam], :2])
    across = gap[:, 1] * direction[:, 0] - gap[:, 0] * direction[:, 1]
    found = np.zeros((len(frame), 2))
    np.maximum.at(found, beam, np.abs(np.column_stack([across, np.sum(gap * direction, axis=1)])))
    return found


def _remark(
    export: Export,
    unknown: "pd.Index[str]",
    raised: "pd.Index[str]",
    pieces: pd.DataFrame,
    across: Floats,
    along: Floats,
) -> None:
    faults = export.faults
    if len(eccentric := pieces["object"][across >= 1.0].unique()):
        text = f"Frames are inserted off their axis, which gives an eccentricity to beams {names(eccentric)}."
        faults.warnings.append(f"{text} One in members.csv wins over it.")
    if len(unknown):
        text = f"Frames {names(unknown)} are inserted off their axis by an amount that the export does not show."
        faults.alerts.append(Doubt.GEOMETRY.alert(f"{text} Give the eccentricity of the beams in members.csv."))
    if moved := list(dict.fromkeys([*raised, *pieces["object"][along > _SLIGHT]])):
        text = f"Offsets move the ends of {names(moved)} up, down or along the span, which is not applied."
        faults.alerts.append(Doubt.GEOMETRY.alert(f"{text} Give any shorter clear_length in members.csv."))
    for place, headers in export.unread_offsets().items():
        text = f"{place} has offsets under headers that were not read: {names(headers)}."
        faults.alerts.append(Doubt.GEOMETRY.alert(f"{text} Give the eccentricity of the beams in members.csv."))

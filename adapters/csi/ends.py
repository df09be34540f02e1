"""The ends of each frame: where its faces lie, and which are pinned."""

import numpy as np
import pandas as pd

from ec8post.model.doubts import Doubt
from ec8post.util.arrays import Bools, Floats
from ec8post.util.text import names

from .export import Export
from .geometry import is_yes

_FORCES = ("P", "V2", "V3", "M2", "M3")
_ROUNDED = 12.0
"""mm. Stations and coordinates are often both rounded to the centimetre."""
_LEAST_REACH, _UNSIZED_REACH = 400.0, 1500.0
"""mm that any joint may take up, as a flat slab does; and that a frame of unknown size may."""


def with_faces(
    export: Export, frames: pd.DataFrame, forces: pd.DataFrame, length: Floats, sizes: pd.DataFrame, upright: Bools
) -> pd.DataFrame:
    """Where no table gives a frame's offsets, its outermost stations do, since the programs put them at the faces.

    A gap that the frames at that joint cannot account for is no face: rows are missing, and the model is refused.
    """
    stations = forces.groupby("member")["station"].agg(["min", "max"]).reindex(frames.index).to_numpy(dtype=float)
    gaps = np.column_stack([stations[:, 0], length - stations[:, 1]])
    is_face = (gaps > _ROUNDED) & (gaps <= _reach(frames, sizes, upright)) & (gaps.sum(axis=1) < 0.9 * length)[:, None]
    shown = is_face.any(axis=1) & frames["offset_i"].isna().to_numpy()
    if not shown.any():
        return frames
    # ETABS takes the whole depth of the beams from the top of a column, so the foot of the next has lost none.
    offsets = np.where(is_face, gaps, np.where(upright[:, None] & (gaps <= _ROUNDED), 0.0, np.nan))
    export.faults.notes.append(
        f"No table gives the end offsets of {names(frames.index[shown])}, so their faces are taken at their stations."
    )
    given = frames[["offset_i", "offset_j"]].to_numpy(dtype=float)
    offset_i, offset_j = np.where(shown[:, None], offsets, given).T
    return frames.assign(offset_i=offset_i, offset_j=offset_j)


def _reach(frames: pd.DataFrame, sizes: pd.DataFrame, upright: Bools) -> Floats:
    """(frames, 2): how far from each end the frames that cross it could put its face."""
    b, h = (sizes[side].fillna(sizes["diameter"]).to_numpy(dtype=float) for side in "bh")
    extent = np.nan_to_num(np.where(upright, np.hypot(b, h), np.maximum(b, h)), nan=_UNSIZED_REACH)
    nodes = frames[["node_i", "node_j"]].to_numpy().ravel()
    widest = pd.Series(np.repeat(extent, 2)).groupby(nodes).transform("max").to_numpy(dtype=float)
    # A frame that runs through the joint has no end there, so an end that meets no other has an unknown neighbour.
    alone = ~pd.Series(nodes).duplicated(keep=False).to_numpy()
    reach = np.where(alone, np.minimum(extent.max(initial=0.0), _UNSIZED_REACH), widest)
    return np.maximum(reach + _ROUNDED, _LEAST_REACH).reshape(-1, 2)


def with_releases(export: Export, frames: pd.DataFrame, sideways: Bools, level: Bools, upright: Bools) -> pd.DataFrame:
    """The frames with release_i and release_j, where any beam is pinned in its vertical plane."""
    rows, faults = export.keyed("releases", "member").astype(object).reindex(frames.index, fill_value=""), export.faults

    def released(force: str) -> Bools:
        return np.column_stack([is_yes(rows[f"{force}{end}"].astype(str)) for end in "IJ"])

    def sprung(force: str) -> Bools:
        springs = rows[[f"{force}{end} Spring" for end in "IJ"]].astype(str)
        stiff: Bools = ~springs.isin(["", "0"]).to_numpy(dtype=bool)
        return stiff | is_yes(rows["partial"].astype(str))[:, None]

    turned = sideways[:, None]
    hinged = level[:, None] & np.where(turned, released("M2"), released("M3"))
    partial = hinged & np.where(turned, sprung("M2"), sprung("M3"))
    if partial.any():
        beams = frames.index[partial[:, 0] | partial[:, 1]]
        text = f"Beams with partial fixity are checked as if fully fixed: {names(beams)}."
        faults.alerts.append(Doubt.RELEASES.alert(text))
    of_beams = np.where(turned, released("V3"), released("V2"))
    of_columns = np.logical_or.reduce([released(force) for force in _FORCES])
    if (other := (level & of_beams.any(axis=1)) | (upright & of_columns.any(axis=1))).any():
        text = f"Releases of columns, and of the shear in beams, are not applied: {names(frames.index[other])}."
        faults.alerts.append(Doubt.RELEASES.alert(f"{text} Their joints are checked as rigid."))
    marked = is_yes(export.keyed("summary", "member")["releases"].reindex(frames.index, fill_value=""))
    # A row with nothing under these headers has them under others.
    marked = marked | (rows["member"] != "").to_numpy()
    told = (rows[[f"{force}{end}" for force in _FORCES for end in "IJ"]] != "").any(axis=1).to_numpy()
    if (unlisted := marked & (level | upright) & ~told).any():
        text = f"Frames {names(frames.index[unlisted])} have releases, which could not be read."
        faults.alerts.append(Doubt.RELEASES.alert(f"{text} Export the table of frame releases, with all its fields."))
    pinned = hinged & ~partial
    if not pinned.any():
        return frames
    beams = frames.index[pinned[:, 0] | pinned[:, 1]]
    faults.notes.append(f"Beams are pinned where the export releases them: {names(beams)}.")
    release_i, release_j = np.where(pinned, "yes", "").astype(object).T
    return frames.assign(release_i=release_i, release_j=release_j)

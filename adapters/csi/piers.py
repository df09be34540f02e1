"""ETABS's piers and spandrels as line members: a pier along its centre line, a spandrel along its mid-depth.

Their axes and signs are those of a frame. Axis 2 lies along a pier, at its AxisAngle, and points up in a spandrel.
"""

from collections.abc import Callable

import numpy as np
import pandas as pd

from ec8post.model.axes import unit
from ec8post.util.arrays import Floats

from .export import Export
from .panels import ROUNDED
from .results import FORCES

_SHARES = {"bottom": 0.0, "left": 0.0, "top": 1.0, "right": 1.0}
"""Of the length, at each Location."""


def read_piers(export: Export, frames: pd.DataFrame) -> pd.DataFrame:
    """By member, such as `P1@Story2`: the piers and then the spandrels that are made of areas, and have a size.

    Each has its row of section properties, `is_pier`, `section`, `b`, `h`, `span` and the columns of `Panels.of`.
    """
    if not (export.has_rows("piers") or export.has_rows("spandrels")):
        return pd.DataFrame()
    parts: list[pd.DataFrame] = []
    taken = set(frames["section"].str.casefold())
    for kind in ("pier", "spandrel"):
        rows = export.without_copies(export.rows(f"{kind}s"), ["storey", "label"], "label")
        # A label that is also a frame's section must not take that section's row of the schedule.
        name = rows["label"].mask(rows["label"].str.casefold().isin(taken), f"{kind} " + rows["label"])
        taken |= set(name.str.casefold())
        parts.append(rows.assign(is_pier=kind == "pier", name=name, member=name + "@" + rows["storey"]))
    rows = pd.concat(parts).set_index("member", drop=False).rename_axis(None)
    start, end = axis_of(rows)
    is_pier, span = rows["is_pier"].to_numpy(dtype=bool), np.linalg.norm(end - start, axis=1)
    b, h = (rows[[f"{side}_i", f"{side}_j"]].min(axis=1, skipna=False).to_numpy(dtype=float) for side in "bh")
    centre, turn = (start + end) / 2, np.radians(rows["angle"].to_numpy(dtype=float))
    cos, sin = np.where(is_pier, [np.cos(turn), np.sin(turn)], unit((end - start)[:, :2]).T)
    height = np.where(is_pier, end[:, 2] - start[:, 2], h)
    rows = rows.assign(b=b, h=h, span=span, x=centre[:, 0], y=centre[:, 1], cos=cos, sin=sin)
    rows = rows.assign(width=np.where(is_pier, h, span), low=centre[:, 2] - height / 2, high=centre[:, 2] + height / 2)
    # One that is made of frames alone is among the frames already.
    rows = rows[(rows["areas"] != 0) & (b > 0) & (h > 0) & (span > ROUNDED) & (height > ROUNDED) & np.isfinite(cos)]
    size = pd.Series([f"{b:.0f}x{h:.0f}" for b, h in zip(rows["b"], rows["h"], strict=True)], rows.index, object)
    varies = size.groupby(rows["name"]).transform("nunique") > 1
    return pd.DataFrame(rows.assign(section=rows["name"].mask(varies, rows["name"] + " " + size)))


def axis_of(piers: pd.DataFrame) -> tuple[Floats, Floats]:
    start, end = (piers[[f"{axis}_{end}" for axis in "xyz"]].to_numpy(dtype=float) for end in "ij")
    return start, end


def pier_forces(export: Export, piers: pd.DataFrame) -> pd.DataFrame:
    """Their rows, as those of frames: with a member and a station. Only the cases that the frames have are kept."""
    if piers.empty:
        return pd.DataFrame()
    parts = []
    for kind, own in (("pier", piers[piers["is_pier"]]), ("spandrel", piers[~piers["is_pier"]])):
        rows = export.rows(f"{kind}_forces").merge(own[["storey", "label", "member", "span"]], on=["storey", "label"])
        rows["station"] = rows.pop("location").str.lower().map(_SHARES).astype(float) * rows.pop("span")
        parts.append(rows.dropna(subset=["station", *FORCES]))
    rows = pd.concat(parts, ignore_index=True).assign(element_station=np.nan)
    return rows[rows["case"].isin(export.rows("forces")["case"].unique())] if export.has_rows("forces") else rows


def with_all_forces(piers: pd.DataFrame, forces: pd.DataFrame, is_wanted: Callable[[str], bool]) -> pd.DataFrame:
    """Those with forces at both ends, in every case that is wanted. `forces` are the frames' too."""
    if piers.empty:
        return piers
    own = forces[forces["member"].isin(piers.index)]
    ends = own.groupby(["member", "case"])["station"].nunique().unstack(fill_value=0)
    whole = ends.reindex(piers.index, fill_value=0) == 2
    wanted = [case for case in forces["case"].unique() if is_wanted(case)]
    return piers[whole.any(axis=1) & whole.reindex(columns=wanted, fill_value=False).all(axis=1)]

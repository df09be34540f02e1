"""The area objects of walls: whether each pier's make one plane rectangle, and which belong to no pier.

ETABS gives one width and one thickness to a pier of any shape, so its table of properties cannot tell.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ec8post.model.axes import is_level, is_upright, unit
from ec8post.model.doubts import Doubt
from ec8post.model.source import STATE_THETA, UNREAD_SUPPORTS
from ec8post.util.arrays import Bools, Floats, Ints
from ec8post.util.grouping import greatest_per
from ec8post.util.text import names

from .export import Export
from .geometry import XYZ
from .panels import ROUNDED, Panels
from .piers import axis_of

_CORNERS = [f"corner{k}" for k in (1, 2, 3, 4)]
_SAME_THICKNESS = 1.0
"""mm"""


@dataclass(frozen=True)
class WallAreas:
    """The elements of the walls' mesh, or whole objects where that was not exported."""

    name: "pd.Series[str]"
    """Of the object."""
    corners: Floats
    """(n, 4, 3), NaN where a joint was not exported."""
    pier: Ints
    area: Ints
    """Each pair of a pier or spandrel and an area of its own."""


def read_wall_areas(export: Export, points: pd.DataFrame, piers: pd.DataFrame) -> WallAreas:
    none = np.zeros(0, np.intp)
    if not (export.has_rows("areas") or export.has_rows("walls")):
        return WallAreas(pd.Series([], dtype=object), np.zeros((0, 4, 3)), none, none)
    labels = pd.concat([export.rows(f"{kind}_labels").assign(is_pier=kind == "pier") for kind in ("pier", "spandrel")])
    mesh, objects = (_named(export.rows(kind), labels) for kind in ("areas", "walls"))
    mesh = mesh[_stands(_corners(mesh, points))]
    rows = pd.concat([mesh, objects[~objects["area"].isin(mesh["area"])]]).drop_duplicates(["area", *_CORNERS])
    rows, corners = rows.reset_index(drop=True), _corners(rows, points)
    if piers.empty:
        return WallAreas(rows["area"], corners, none, none)

    positions = piers[["is_pier", "label", "storey"]].assign(position=np.arange(len(piers)))
    pairs = positions.merge(labels.rename(columns={"label": "own", "group": "label"}), on=["is_pier", "label"])
    pairs = pairs.merge(rows[["area"]].assign(element=rows.index), on="area").drop_duplicates(["position", "element"])
    pier, area = (pairs[column].to_numpy(dtype=np.intp) for column in ("position", "element"))
    # An area may be drawn over several storeys, so its height tells, and its storey only where that is not known.
    z, edges = corners[area, :, 2], Panels.of(piers).z[pier]
    overlap = np.minimum(z.max(axis=1), edges[:, 1]) - np.maximum(z.min(axis=1), edges[:, 0])
    own = np.where(np.isnan(overlap), pairs["storey_x"] == pairs["storey_y"], overlap > ROUNDED)
    # Without the table of labels, an area belongs to the pier that it lies in.
    around, within = Panels.of(piers).holding(corners.mean(axis=1), margin=0.0)
    unlisted = ~piers["is_pier"].isin(labels["is_pier"]).to_numpy()[around]
    pier, area = np.append(pier[own], around[unlisted]), np.append(area[own], within[unlisted])
    return WallAreas(rows["area"], corners, pier, area)


def are_rectangles(export: Export, points: pd.DataFrame, piers: pd.DataFrame, areas: WallAreas) -> Bools:
    """Which piers and spandrels the export shows to be one plane rectangle. It warns of the others, saying why."""
    panels, (start, end), is_pier = Panels.of(piers), axis_of(piers), piers["is_pier"].to_numpy(dtype=bool)
    count, gap = piers["areas"].to_numpy(dtype=float), end - start
    known = ~np.isnan(areas.corners[areas.area]).any(axis=(1, 2))
    pier, area = areas.pier[known], areas.area[known]
    objects = areas.name.iloc[area].groupby(pier).nunique().reindex(range(len(piers)), fill_value=0).to_numpy()
    thickness = _thicknesses(export, areas.name).iloc[area]
    sections = thickness.groupby(pier).nunique()
    openings = _corners(export.rows("openings"), points)
    reasons = {
        "include frames": piers["lines"].to_numpy(dtype=float) > 0,
        "taper or lean": (np.abs(piers["h_i"] - piers["h_j"]) > ROUNDED).to_numpy()
        | (np.abs(piers["b_i"] - piers["b_j"]) > _SAME_THICKNESS).to_numpy()
        | (np.where(is_pier, np.hypot(gap[:, 0], gap[:, 1]), np.abs(gap[:, 2])) > ROUNDED),
        "have several areas whose corners were not exported": (objects < count) & (count > 1)
        | np.isnan(count) & (objects == 0),
        "are flanged or have gaps": (objects > 0) & ~_are_tiled(panels, pier, areas.corners[area]),
        "have openings": np.isin(np.arange(len(piers)), panels.holding(openings[_stands(openings)].mean(axis=1), 0)[0]),
        "have areas of different sections": np.isin(np.arange(len(piers)), sections.index[sections > 1]),
        "stop at a spandrel short of the next pier": _end_on_spandrels(piers),
    }
    plain = np.ones(len(piers), dtype=bool)
    for reason, odd in reasons.items():
        if (odd & plain).any():
            text = f"Piers or spandrels that {reason} are not checked: {names(piers.index[odd & plain])}."
            export.faults.warnings.append(text)
        plain &= ~odd
    unshown = np.isin(np.arange(len(piers)), pier[thickness.isna().to_numpy()])
    if (unshown := unshown & plain & (objects > 1)).any():
        text = f"{names(piers.index[unshown])} have several areas, which are taken to be of one thickness."
        export.faults.alerts.append(Doubt.SECTIONS.alert(f"{text} Export Area Assignments - Section Properties too."))
    return plain


def remark_on_areas(export: Export, points: pd.DataFrame, piers: pd.DataFrame, areas: WallAreas) -> None:
    """On the walls and slabs that are in no member."""
    faults, unread = export.faults, _unread_labels(export, piers)
    if unread:
        faults.warnings.append(
            f"Piers or spandrels were not read, for lack of their section properties or of their forces in a case "
            f"that is used: {names(unread)}."
        )
    loose = list(areas.name[~areas.name.index.isin(areas.area)].unique())
    if loose and len(piers):
        faults.warnings.append(f"These wall areas are in no pier or spandrel that was read: {names(loose)}.")
    # A pier's forces include those of its frames, and leave out those of a spandrel that it stands on.
    miscounted = len(piers) and (piers["is_pier"] & ((piers["lines"] > 0) | _end_on_spandrels(piers))).any()
    if loose or unread or miscounted:
        faults.alerts.append(Doubt.ELEMENTS.alert(f"{UNREAD_SUPPORTS} (walls that are area objects). {STATE_THETA}"))
    elif len(piers) and areas.name.empty:
        faults.warnings.append("A wall with no pier label would go unnoticed: export Wall Object Connectivity too.")
    has_slabs = export.has_rows("areas") and is_upright(_normals(_corners(export.rows("areas"), points))).any()
    if has_slabs or export.has_rows("floors"):
        faults.notes.append(
            "Slabs that are area objects are not checked, and what they carry is not in the beams' forces."
        )


def _unread_labels(export: Export, piers: pd.DataFrame) -> list[str]:
    unread = []
    for kind in ("pier", "spandrel"):
        if not any(export.has_rows(kind + table) for table in ("s", "_forces", "_labels")):
            continue
        sized, loaded = export.rows(f"{kind}s"), export.rows(f"{kind}_forces")
        listed = pd.concat([rows[["label", "storey"]] for rows in (sized, loaded)]).drop_duplicates()
        read = [piers[piers["is_pier"] == (kind == "pier")]] if len(piers) else []
        settled = pd.concat([rows[["label", "storey"]] for rows in (*read, sized[sized["areas"] == 0])])
        left = listed[~pd.MultiIndex.from_frame(listed).isin(pd.MultiIndex.from_frame(settled))]
        unread += list(left["label"] + "@" + left["storey"])
        groups = export.rows(f"{kind}_labels")["group"]
        unread += list(groups[~groups.isin([*listed["label"], "", "None"])].unique())
    return unread


def _named(rows: pd.DataFrame, labels: pd.DataFrame) -> pd.DataFrame:
    """ETABS 17 gives only an area's storey and label in some tables, and its unique name beside its pier's."""
    unique_name = dict(zip(labels["storey"] + " " + labels["label"], labels["area"], strict=True))
    called = rows["storey"] + " " + rows["label"]
    return rows.assign(area=rows["area"].where(rows["area"] != "", called.map(lambda key: unique_name.get(key, key))))


def _corners(rows: pd.DataFrame, points: pd.DataFrame) -> Floats:
    """A triangle's first corner is its fourth too."""
    joints = rows[_CORNERS].assign(corner4=rows["corner4"].where(rows["corner4"] != "", rows["corner1"]))
    return points[XYZ].reindex(joints.to_numpy().ravel()).to_numpy(dtype=float).reshape(-1, 4, 3)


def _normals(corners: Floats) -> Floats:
    return unit(np.nan_to_num(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])))


def _stands(corners: Floats) -> Bools:
    normals = _normals(corners)
    return np.asarray(is_level(normals) & normals.any(axis=1))


def _are_tiled(panels: Panels, pier: Ints, corners: Floats) -> Bools:
    """Whether each panel's areas lie in its plane and within its length, and cover it."""
    count = len(panels.length)
    along, across = panels.offsets(pier[:, None], corners)
    stray = np.maximum(np.abs(along) - panels.length[pier, None] / 2, np.abs(across)).max(axis=1)
    z = np.clip(corners[:, :, 2], panels.z[pier, :1], panels.z[pier, 1:])
    shoelace = np.abs(np.sum(along * np.roll(z, 1, axis=1) - z * np.roll(along, 1, axis=1), axis=1)) / 2
    height = panels.z[:, 1] - panels.z[:, 0]
    uncovered = np.abs(np.bincount(pier, shoelace, count) - panels.length * height)
    return np.asarray((greatest_per(pier, stray, count) <= ROUNDED) & (uncovered <= ROUNDED * (panels.length + height)))


def _thicknesses(export: Export, areas: "pd.Series[str]") -> "pd.Series[Any]":
    """Of each area, or the name of its section where that has none listed; NaN where neither is known."""
    defined = export.keyed("wall_sections", "section")["thickness"].round()
    section = areas.map(export.keyed("area_sections", "area")["section"]).astype(object)
    known = section.map(defined).astype(object).combine_first(section)
    return known.fillna(defined.max()) if defined.nunique() == 1 else known


def _end_on_spandrels(piers: pd.DataFrame) -> Bools:
    """Piers between windows or doors, beyond which the wall goes on with a spandrel's label alone."""
    (start, end), is_pier, step = axis_of(piers), piers["is_pier"].to_numpy(dtype=bool), [0, 0, 2 * ROUNDED]
    panel, probe = Panels.of(piers).holding(np.vstack([start - step, end + step]), margin=0.0)
    stopped = np.setdiff1d(probe[~is_pier[panel]], probe[is_pier[panel]])
    return np.asarray(is_pier & np.isin(np.arange(len(piers)), stopped % len(piers)))

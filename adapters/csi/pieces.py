"""Cuts frames at the joints that they run through.

CSI meshes a frame wherever another one meets it, yet lists it by its two ends alone. Left whole, a beam drawn over
three columns would have no joint at the middle one.
"""

import numpy as np
import pandas as pd

from ec8post.model.axes import is_level, is_upright, unit
from ec8post.model.doubts import Doubt
from ec8post.util.arrays import Bools, Floats, Ints
from ec8post.util.text import names

from .export import Export
from .geometry import XYZ, ends_of

_ON_LINE = 2.6
"""How far from a frame a joint may be and still mesh it, in mm: just over ETABS's tolerance of 0.1 in."""
_SAME_STATION = 6.0
"""Stations are often rounded to the centimetre."""
_STRIDE = 1e7
"""Longer than any frame, in mm, so that frame * _STRIDE + station orders the stations of all frames."""


def cut_frames(
    export: Export, frames: pd.DataFrame, points: pd.DataFrame, forces: pd.DataFrame, on_piers: Bools
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The pieces, in order along each frame, and the forces on them.

    A piece has `frame`, a position in `frames`, and is named 13, 13_2, 13_3. A row of forces gains `piece`.
    """
    frame_of_row = frames.index.get_indexer(pd.Index(forces["member"]))
    station = forces["station"].to_numpy(dtype=float)
    at = frame_of_row * _STRIDE + station
    cuts = _junctions(frames, points, on_piers)
    cuts = cuts[cuts["frame"].isin(frame_of_row)]
    opens = np.zeros(len(forces), bool)
    if len(cuts):
        crossed = np.isin(frame_of_row, cuts["frame"])
        opens[crossed] = _opens_element(forces[crossed])
        element_starts = np.concatenate([at[opens], at - forces["element_station"].to_numpy(dtype=float)])
        cuts = _meshed(export, frames, cuts, element_starts, at)

    # A row at a cut belongs to the piece after it if it opens an element, and otherwise to the one before.
    beyond = np.searchsorted(cuts["at"].to_numpy(), at + np.where(opens, _SAME_STATION, -_SAME_STATION))
    piece_of_row = frame_of_row + beyond
    pieces = _pieces(frames, cuts)
    station = station - pieces["start"].to_numpy()[piece_of_row]
    return pieces, forces.assign(piece=piece_of_row, member=pieces["member"].to_numpy()[piece_of_row], station=station)


def _junctions(frames: pd.DataFrame, points: pd.DataFrame, on_piers: Bools) -> pd.DataFrame:
    """Where another frame or a support meets a beam or column between its ends, or a pier a beam, in order."""
    start, end = ends_of(frames, points)
    upright = is_upright(end - start)
    frame, point, distance = _points_on(start, end, points[XYZ].to_numpy(dtype=float))
    held = points["support"].to_numpy(dtype=bool) if "support" in points else np.zeros(len(points), bool)
    ends = np.column_stack([points.index.get_indexer(pd.Index(frames[name])) for name in ("node_i", "node_j")])
    visits = np.bincount(np.concatenate([ends.ravel(), point]), minlength=len(points)) + held
    bears = held.copy()
    bears[np.concatenate([ends[upright].ravel(), point[upright[frame]]])] = True
    at = frame * _STRIDE + distance
    level, framed = is_level(end - start)[frame], visits[point] > 1
    met = np.flatnonzero((framed & upright[frame]) | ((framed | on_piers[point]) & level))
    met = met[np.argsort(at[met], kind="stable")]
    met = met[np.diff(at[met], prepend=-np.inf) > 2 * _SAME_STATION]
    return pd.DataFrame(
        {
            "frame": frame[met],
            "node": points.index.to_numpy()[point[met]],
            "distance": distance[met],
            "at": at[met],
            "framed": framed[met],
            "at_column": bears[point[met]],
        }
    )


def _points_on(start: Floats, end: Floats, points: Floats) -> tuple[Ints, Ints, Floats]:
    """Each pair of a frame and a point inside it, with the point's distance from the frame's start."""
    along, length = unit(end - start), np.linalg.norm(end - start, axis=1)
    directions, family = np.unique(np.round(along, 1) + 0.0, axis=0, return_inverse=True)
    frames, nearby = [np.zeros(0, np.intp)], [np.zeros(0, np.intp)]
    for k, direction in enumerate(directions):
        # Seen from across, parallel frames are short, so few points fall within each. No grid follows this vector.
        across = unit(np.cross(direction, [0.5377, 0.3188, 0.7805]))
        own, seen = np.flatnonzero(family.ravel() == k), points @ across
        order = np.argsort(seen)
        low, high = np.sort([start[own] @ across, end[own] @ across], axis=0)
        first = np.searchsorted(seen[order], low - _ON_LINE)
        count = (np.searchsorted(seen[order], high + _ON_LINE) - first) * (length[own] > 0)
        frames.append(np.repeat(own, count))
        nearby.append(order[np.repeat(first - np.cumsum(count) + count, count) + np.arange(count.sum())])
    frame, point = np.concatenate(frames), np.concatenate(nearby)
    reach = points[point] - start[frame]
    distance = np.sum(reach * along[frame], axis=1)
    beside = np.linalg.norm(reach - distance[:, None] * along[frame], axis=1)
    inside = (beside <= _ON_LINE) & (np.minimum(distance, length[frame] - distance) > 2 * _SAME_STATION)
    return frame[inside], point[inside], distance[inside]


def _opens_element(forces: pd.DataFrame) -> Bools:
    """Rows on the far side of a jump: by the element's own station, or else as the second row at one station."""
    rows = forces.assign(station=forces["station"].round(), zero=forces["element_station"].abs() < _SAME_STATION)
    together = rows.groupby(["member", "case", "step", "station"], sort=False)
    marked = together["zero"].transform("any")
    return np.where(marked, rows["zero"], together.cumcount() > 0)


def _meshed(export: Export, frames: pd.DataFrame, cuts: pd.DataFrame, starts: Floats, at: Floats) -> pd.DataFrame:
    """The cuts with forces on both sides. `starts` are where elements start, and `at` where forces are given."""
    starts = np.sort(starts[np.isfinite(starts)])
    place, frame = cuts["at"].to_numpy(), cuts["frame"].to_numpy()
    at, origin = np.sort(at), frame * _STRIDE

    def any_between(values: Floats, low: Floats, high: Floats) -> Bools:
        return np.searchsorted(values, high) > np.searchsorted(values, low)

    within = any_between(at, origin - _STRIDE / 2, place - _SAME_STATION)
    within &= any_between(at, place + _SAME_STATION, origin + _STRIDE / 2)
    meshed = within & any_between(starts, place - _SAME_STATION, place + _SAME_STATION)
    export.refuse(
        frames.iloc[frame],
        within & ~meshed & cuts["at_column"].to_numpy(),
        "member",
        "The frame runs through a joint, but its forces are not given on both sides of it",
        "Divide the frame at its joints, or add output stations where it meets other frames, and export again",
    )
    if loose := list(dict.fromkeys(cuts["node"][~meshed & cuts["framed"].to_numpy()])):
        export.faults.alerts.append(
            Doubt.GEOMETRY.alert(
                f"The frames that meet at joints {names(loose)} are checked as if they were not joined there: one runs "
                "through without forces on both sides of the joint. Divide it at the joint, and export again."
            )
        )
    return cuts[meshed]


def _pieces(frames: pd.DataFrame, cuts: pd.DataFrame) -> pd.DataFrame:
    frame = np.sort(np.concatenate([np.arange(len(frames)), cuts["frame"].to_numpy(dtype=np.intp)]))
    number = np.arange(len(frame)) - np.searchsorted(frame, frame) + 1
    pieces = frames.iloc[frame].reset_index(drop=True).assign(frame=frame, start=0.0)
    pieces["object"] = pieces["member"]
    later = pd.Index(np.flatnonzero(number > 1))
    pieces.loc[later, "member"] = [
        f"{name}_{k}" for name, k in zip(pieces["member"][later], number[later], strict=True)
    ]
    pieces.loc[later, "start"] = cuts["distance"].to_numpy()
    pieces.loc[later, "node_i"] = pieces.loc[later - 1, "node_j"] = cuts["node"].to_numpy()
    pieces.loc[later, "offset_i"] = pieces.loc[later - 1, "offset_j"] = np.nan
    if "release_i" in pieces:
        pieces.loc[later, "release_i"] = pieces.loc[later - 1, "release_j"] = ""
    return pieces

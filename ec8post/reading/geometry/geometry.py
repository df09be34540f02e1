"""Nodes and pieces, from their clean tables."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ec8post.model.axes import is_level, is_upright
from ec8post.model.source import Table
from ec8post.reading import limits
from ec8post.reading.cells.cleaning import converted, positions, texts
from ec8post.reading.faults import Faults
from ec8post.util.arrays import Bools, Floats, Ints
from ec8post.util.text import did_you_mean, natural_key

SAME_POINT = 1.0
"""Points closer than this, in mm, coincide."""
_WORDS = ("infill", "release_i", "release_j", "outline")
_LENGTHS = ("clear_length", "eccentricity", "offset_i", "offset_j", "effective_length")


@dataclass(frozen=True)
class Geometry:
    """`nodes` and `pieces` as the Model has them, and what the validation of other tables needs to know of them."""

    nodes: pd.DataFrame
    pieces: pd.DataFrame
    members: Table
    """The members table, in the order of `pieces`."""
    origins: dict[str, Table]
    """For each column that was assigned, the file and rows that its values came from, in the same order."""
    span: Floats
    length: Floats
    upright: Bools
    level: Bools
    used: Bools
    """Pieces whose role is not `ignore`."""

    @cached_property
    def member_ids(self) -> "pd.Index[Any]":
        return pd.Index(self.pieces["member"].to_numpy(), dtype=np.dtype(object))

    @cached_property
    def node_ids(self) -> "pd.Index[Any]":
        return pd.Index(self.nodes["node"].to_numpy(), dtype=np.dtype(object))

    @cached_property
    def points(self) -> Floats:
        return self.nodes[["x", "y", "z"]].to_numpy(dtype=float)

    @cached_property
    def ends(self) -> Ints:
        return self.pieces[["node_i", "node_j"]].to_numpy(dtype=np.intp)

    @cached_property
    def checked(self) -> Bools:
        """Pieces that need a section: beams and columns that are neither walls nor ignored."""
        return self.used & (self.pieces["role"] != "wall").to_numpy(bool) & (self.upright | self.level)

    @cached_property
    def standing(self) -> Bools:
        """Columns and walls."""
        return self.used & self.upright

    def sections_of(self, kind: Bools) -> set[str]:
        return set(self.pieces["section"][self.checked & kind])

    def refuse(self, faults: Faults, wrong: Bools, column: str, message: str, mend: str, shown: Any = None) -> None:
        """Reports the `wrong` pieces, by their ids unless others are `shown`, where this column is to be mended."""
        shown = self.pieces["member"].array if shown is None else shown
        faults.in_rows(self.origins.get(column, self.members), wrong, column, message, mend, shown)


def without_repeats(table: Table, key: str, faults: Faults) -> Table:
    """The table in natural order of its ids. A repeated id is reported, and its first row kept."""
    ids = table.rows[key]
    repeated = ids.duplicated().to_numpy()
    faults.in_rows(table, repeated & (ids != "").to_numpy(), key, f"Repeated {key}", "Give each one row", ids.array)
    rows = table.rows[~repeated & (ids != "").to_numpy()]
    keys = [natural_key(name) for name in rows[key].to_numpy()]
    return Table(rows.take(sorted(range(len(keys)), key=keys.__getitem__)), table.file, table.units)


def look_up(table: Table, column: str, known: "pd.Index[Any]", what: str, where: str, faults: Faults) -> Ints:
    """Positions in `known` of a column's ids. Each unknown id is reported at its first row."""
    ids = table.rows[column]
    found = positions(ids, known)
    if (found < 0).any():
        unknown = (found < 0) & ~ids.duplicated().to_numpy() & (ids != "").to_numpy()
        if unknown.any():
            first, mend = str(ids.iloc[int(unknown.argmax())]), f"Add it to {where}, or correct it"
            alike = [name for name in known if name.casefold().lstrip("0") == first.casefold().lstrip("0")]
            faults.in_rows(
                table, unknown, column, f"Unknown {what}", did_you_mean(first, alike, mend, cutoff=0), ids.array
            )
    return found


def read_geometry(nodes: Table, members: Table, origins: dict[str, Table], faults: Faults) -> Geometry | None:
    """`members` has been through `without_repeats`. None where the geometry is too broken to go on with."""
    for table, limit, what in ((nodes, limits.MAX_NODES, "nodes"), (members, limits.MAX_MEMBERS, "members")):
        if not 0 < len(table.rows) <= limit:
            faults.add(f"There are {len(table.rows):,} {what}", table.file, mend=f"A model has 1 to {limit:,}")
            return None
    nodes = without_repeats(nodes, "node", faults)
    if nodes.rows.empty:
        return None
    points = np.column_stack([converted("nodes", nodes, axis, absent=0.0) for axis in "xyz"])
    node_ids = pd.Index(texts(nodes, "node"), dtype=object)
    node_i, node_j = (look_up(members, end, node_ids, "node", nodes.file, faults) for end in ("node_i", "node_j"))
    # NaN marks the pieces whose ends are at fault; every later comparison passes them by.
    span = np.where(((node_i >= 0) & (node_j >= 0))[:, None], points[node_j] - points[node_i], np.nan)
    role = texts(members, "role")
    pieces = pd.DataFrame(
        {
            "member": pd.Series(texts(members, "member"), dtype=object),
            "node_i": node_i,
            "node_j": node_j,
            "section": pd.Series(texts(members, "section"), dtype=object),
            "angle": np.nan_to_num(converted("members", members, "angle")),
            "role": pd.Series(np.where(role == "", "primary", role), dtype=object),
            "shear_reversed": False,
            **{name: pd.Series(texts(members, name), dtype=object) for name in _WORDS},
            **{name: converted("members", members, name) for name in _LENGTHS},
        }
    )
    node_table = pd.DataFrame({"node": pd.Series(node_ids, dtype=object), **dict(zip("xyz", points.T, strict=True))})
    node_table["support"] = converted("nodes", nodes, "support") == 1
    length = np.linalg.norm(span, axis=1)
    sound = length >= SAME_POINT
    upright, level = is_upright(span) & sound, is_level(span) & sound
    frame = Geometry(node_table, pieces, members, origins, span, length, upright, level, role != "ignore")
    return frame if _check_pieces(frame, nodes, faults) else None


def _check_pieces(frame: Geometry, nodes: Table, faults: Faults) -> bool:
    members, pieces, used, length = frame.members, frame.pieces, frame.used, frame.length
    if not used.any():
        faults.add("Every member has the role ignore", members.file, column="role", mend="There is nothing to check")
        return False
    measured = length[used & (length > 0)]
    # A finely meshed frame has short pieces alone, so its extent counts too.
    extent = np.ptp(np.nan_to_num(frame.points[frame.ends[used].ravel()]), axis=0).max()
    if len(measured) and not ((measured.max() >= 500 or extent >= 2000) and np.median(measured) <= 25_000):
        message = f"The members are typically {np.median(measured) / 1000:g} m long, with x in {nodes.units['x']}"
        faults.add(message, nodes.file, mend="Correct length_unit under [model], or the units in the header")
        return False
    mend = "Correct its nodes, or give it the role ignore"
    frame.refuse(faults, used & (length < SAME_POINT), "member", "Member of zero length", mend)
    frame.refuse(faults, used & (length > 200_000), "member", "Member over 200 m long", mend)
    turned = frame.level & frame.checked & (np.abs((pieces["angle"].to_numpy() + 90) % 180 - 90) > 1e-6)
    mend = "A beam's depth is always vertical: leave its angle blank, and give its forces about those axes"
    frame.refuse(faults, turned, "angle", "An angle is given for a beam", mend)
    clear, eccentricity, offset_i, offset_j, effective = (pieces[name].to_numpy() for name in _LENGTHS)
    for column, wrong, message in (
        ("clear_length", (clear < 100) | (clear > 50_000), "The clear length is not between 0.1 and 50 m"),
        ("effective_length", (effective < 500) | (effective > 100_000), "The length is not between 0.5 and 100 m"),
        ("eccentricity", np.abs(eccentricity) > 3000, "The eccentricity is over 3 m"),
        ("offset_i", (offset_i < 0) | (offset_i > length + SAME_POINT), "The offset lies outside the member"),
        ("offset_j", (offset_j < 0) | (offset_j > length + SAME_POINT), "The offset lies outside the member"),
    ):
        mend = f"Correct it, or its unit: it is read in {members.units.get(column)}"
        frame.refuse(faults, used & wrong, column, message, mend)
    return True


def vertical_plane(frame: Geometry, directions: str) -> tuple[float, float] | None:
    """The horizontal unit vector of a plane frame. `directions` is "x", "y" or "xy": those of the seismic actions."""
    plan = frame.points[np.unique(frame.ends[frame.used]), :2]
    plan = np.nan_to_num(plan)
    plan = plan - plan[np.lexsort(plan.T)[0]]
    farthest = plan[np.argmax(np.hypot(*plan.T))]
    if np.hypot(*farthest) < SAME_POINT:
        return {"x": (1.0, 0.0), "y": (0.0, 1.0)}.get(directions)
    along = farthest / np.hypot(*farthest)
    # Coordinates rounded to the millimetre must not turn a skew plane frame into a space frame.
    if np.abs(plan @ [along[1], -along[0]]).max() > 2 * SAME_POINT:
        return None
    along = along * np.sign(along[np.argmax(np.abs(along))]) + 0.0
    return float(along[0]), float(along[1])

"""Members that stand for area objects, as ETABS's piers and spandrels do."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ec8post.model.doubts import Doubt
from ec8post.model.source import Table
from ec8post.reading.cells.cleaning import converted, texts
from ec8post.reading.faults import Faults
from ec8post.reading.geometry.geometry import Geometry
from ec8post.util.arrays import Texts
from ec8post.util.text import names


def with_area_roles(members: Table, tables: dict[str, Table], faults: Faults) -> Table:
    """Such a member is a beam or a column only if it is a rectangle and has a row there. Else its role is wall."""
    of_areas = members.rows["member"].isin(_area_members(tables)).to_numpy()
    if not of_areas.any():
        return members
    listed = [name for table in ("beams", "columns") if table in tables for name in texts(tables[table], "section")]
    is_frame = np.isin(texts(members, "section"), listed) & (texts(members, "outline") == "")
    role = texts(members, "role")
    if unlisted := list(dict.fromkeys(texts(members, "section")[of_areas & ~is_frame & (role == "")])):
        text = f"Spandrels and short piers of sections {names(unlisted)} are not checked."
        faults.warnings.append(f"{text} Give a spandrel a row in beams.csv, and a short pier one in columns.csv.")
    role = np.where(of_areas & ~is_frame & (role != "ignore"), "wall", role)
    return replace(members, rows=members.rows.assign(role=pd.Series(role, members.rows.index, object)))


def doubt_area_columns(frame: Geometry, tables: dict[str, Table], faults: Faults) -> None:
    listed = frame.pieces["section"].isin(texts(tables["columns"], "section") if "columns" in tables else [])
    chosen = frame.checked & frame.upright & listed.to_numpy() & frame.member_ids.isin(_area_members(tables))
    if chosen.any():
        text = f"Piers {names(frame.member_ids[chosen])} are checked as columns."
        then = "A beam that meets one off its axis forms no joint with it: verify those joints separately."
        faults.alerts.append(Doubt.GEOMETRY.alert(f"{text} {then}"))


def _area_members(tables: dict[str, Table]) -> Texts:
    if "properties" not in tables:
        return np.empty(0, dtype=object)
    return texts(tables["properties"], "member")[converted("properties", tables["properties"], "areas") > 0]

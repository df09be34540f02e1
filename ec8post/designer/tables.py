"""The chosen cells, written into the project's tables in each table's own units."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ec8post.designer.columns import bar_count
from ec8post.designer.entries import TABLES, Cells, Entry, is_filled, rows_by_name
from ec8post.designer.solving import Chosen
from ec8post.model.model import Model
from ec8post.model.schedule import Hoops
from ec8post.model.source import Table
from ec8post.reading.cells.cleaning import factor, texts
from ec8post.reading.cells.schema import SCHEMA
from ec8post.reading.schedule.spacings import Spacings


class Change(NamedTuple):
    """One cell. A blank one is empty text."""

    table: str
    section: str
    column: str
    old: str
    new: str


def changed_tables(model: Model, chosen: Chosen) -> tuple[dict[str, Table], list[Change]]:
    """Only the tables that change. `model` has the members' new sections, and still its source as it was read."""
    tables: dict[str, Table] = {}
    changes: list[Change] = []
    for kind, name in TABLES.items():
        if own := {entry: cells for entry, cells in chosen.items() if entry.kind is kind}:
            table, changed = _schedule(name, model, own)
            changes += changed
            tables |= {name: table} if changed else {}
    if any(entry.name != entry.parent for entry in chosen):
        members = model.source.tables["members"]
        section = model.pieces.set_index("member")["section"].reindex(members.rows["member"]).to_numpy()
        section = np.where(pd.isna(section), texts(members, "section"), section)
        tables["members"] = replace(
            members, rows=members.rows.assign(section=pd.Series(section, members.rows.index, object))
        )
    return tables, changes


def _schedule(name: str, model: Model, chosen: Chosen) -> tuple[Table, list[Change]]:
    table = model.source.tables[name]
    spacings = Spacings(table, model.settings.model.spacing_unit)
    still_used = set(model.pieces["section"])
    rows, changes = [], []
    for section, old in rows_by_name(table).items():
        parts = [entry for entry in chosen if entry.parent == section]
        if not parts or (section in still_used and all(entry.name != section for entry in parts)):
            rows.append(old)
        for entry in parts:
            new = {"section": entry.name} | {
                column: _cell(name, table, column, value, spacings, chosen[entry])
                for column, value in _to_write(entry, chosen[entry], old)
            }
            texts_of = ((column, cell_text(old.get(column)), cell_text(cell)) for column, cell in new.items())
            changes += [Change(name, entry.name, *cells) for cells in texts_of if cells[1] != cells[2]]
            rows.append(old | new)
    added = [
        column
        for column in SCHEMA[name]
        if column not in table.rows and any(is_filled(row.get(column)) for row in rows)
    ]
    columns = {
        column: pd.Series([row.get(column, np.nan) for row in rows], dtype=float)
        if SCHEMA[name][column].kind == "number"
        else pd.Series([row.get(column, "") for row in rows], dtype=object)
        for column in (*map(str, table.rows), *added)
    }
    return replace(table, rows=pd.DataFrame(columns).set_axis(np.arange(len(rows)) + 2)), changes


def _to_write(entry: Entry, cells: Cells, old: Cells) -> Iterator[tuple[str, Any]]:
    """The cells whose meaning changes. The others keep the user's spelling."""
    if not is_filled(old.get("cover")):
        yield "cover", entry.draft.cover
    if entry.stated_bars and bar_count(cells) != entry.stated_bars:
        yield "bars", bar_count(cells)
    usual = {"corner_bar": cells.get("bar"), "inclined_angle": 45.0}
    for column, value in cells.items():
        if column == "inclined_angle" and not cells["inclined"]:
            yield from [(column, None)] if entry.given.get("inclined") else []
        elif column in usual and not is_filled(old.get(column)):
            yield from [(column, value)] if value != usual[column] else []
        elif value != entry.given.get(column):
            yield column, value


def _cell(name: str, table: Table, column: str, value: Any, spacings: Spacings, cells: Cells) -> Any:
    if SCHEMA[name][column].kind == "number":
        return np.nan if value is None else round(value / factor(name, table, column), 9)
    if not isinstance(value, Hoops):
        return "" if value is None else str(value)
    # Mid hoops that are closer than those at the ends would look like a slip of units.
    is_closer = column == "hoops_mid" and value.spacing < cells["hoops_end"].spacing
    return f"{value}mm" if is_closer or spacings.unit(column) not in (None, "mm") else str(value)


def cell_text(cell: Any) -> str:
    if not is_filled(cell):
        return ""
    return cell if isinstance(cell, str) else repr(float(cell)).removesuffix(".0")

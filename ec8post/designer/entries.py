"""The rows of the schedule as the designer sees them: what is given, what is locked, and what it may choose."""

from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from ec8post.graph.frame import Frame
from ec8post.model.kinds import Kind
from ec8post.model.model import Model
from ec8post.model.schedule import AnySection, BeamSection, ColumnSection, WallSection
from ec8post.model.source import Table
from ec8post.sections.fit import Misfit, beam_misfits, column_misfits, wall_misfits
from ec8post.util.arrays import Ints

Cells = dict[str, Any]
"""Values under the names of the schedule's columns."""
Mode = Literal["fill", "redo", "mend"]

TABLES = {Kind.BEAM: "beams", Kind.COLUMN: "columns", Kind.WALL: "walls"}
FACES = {face: tuple(f"{face}_{place}" for place in ("i", "mid", "j")) for face in ("top", "bottom")}
COUNTS = ("bars_b", "bars_h", "legs_b", "legs_h")
INCLINED = ("inclined", "inclined_angle")
LENGTHS = {
    Kind.BEAM: ("first_hoop", "lap_spacing", "top_length", "bottom_length", "tail"),
    Kind.COLUMN: ("lap_length",),
    Kind.WALL: ("lap_length",),
}
"""They follow from the bars and hoops, so they stay blank until those are chosen."""
_SECTIONS = {Kind.BEAM: BeamSection, Kind.COLUMN: ColumnSection, Kind.WALL: WallSection}
_OF_COLUMNS = ("hoops_end", "hoops_mid", "hoops_joint", "end_length", "lap_spacing")


@dataclass(frozen=True, eq=False)
class Entry:
    """One row of beams.csv, columns.csv or walls.csv."""

    kind: Kind
    draft: Any
    """Its section, with None for each blank cell but the cover."""
    members: Ints
    given: Cells
    """The cells of reinforcement that the table fills."""
    mode: Mode
    parent: str
    """The name of the row that it was read from."""
    stated_bars: int | None = None
    """The number of bars in all, where the row of a rectangular column gives it."""

    @property
    def name(self) -> str:
        return str(self.draft.name)

    @property
    def locks(self) -> Cells:
        """A stub or a plate is more than bars and hoops, so it stays in every mode."""
        return {name: value for name, value in self.given.items() if self.mode == "fill" or value in ("stub", "plate")}

    @property
    def preferred(self) -> Cells:
        """The cells that may change, but should not."""
        return self.given if self.mode == "mend" else {}

    @property
    def names(self) -> tuple[str, ...]:
        """Of all its cells of reinforcement."""
        return _names(self.kind, self.draft)

    def section(self, cells: Cells) -> Any:
        values = dict(cells)
        if self.kind is Kind.BEAM:
            values |= {face: tuple(values.pop(name) for name in names) for face, names in FACES.items()}
        elif self.kind is Kind.COLUMN and self.draft.is_round:
            values["corner_bar"] = values["bar"]
        elif self.kind is Kind.COLUMN:
            values["bars"] = 2 * (values["bars_b"] + values["bars_h"]) - 4
        return replace(self.draft, **values)


def read_entries(model: Model, frame: Frame, mode: Mode) -> list[Entry]:
    """Those that are in use, by kind and then by name."""
    finished: list[AnySection] = [*model.beams.values(), *model.columns.values(), *model.walls.values()]
    sections: dict[tuple[type, str], AnySection] = {(type(one), one.name): one for one in (*finished, *model.drafts)}
    entries = []
    for kind, members in ((Kind.BEAM, frame.beams), (Kind.COLUMN, frame.columns), (Kind.WALL, frame.walls)):
        names, rank = np.unique(frame.members.section[members], return_inverse=True)
        rows = rows_by_name(model.source.tables[TABLES[kind]]) if len(members) else {}
        for number, name in enumerate(names.tolist()):
            draft = sections[_SECTIONS[kind], name]
            draft = replace(draft, cover=draft.cover or model.settings.detailing.cover)
            given, bars = _given(kind, draft, rows[name]), rows[name].get("bars")
            stated = int(bars) if bars and is_filled(bars) and "bars" not in given else None
            entries.append(Entry(kind, draft, members[rank == number], given, mode, name, stated))
    return entries


def rows_by_name(table: Table) -> dict[str, dict[Any, Any]]:
    return {row["section"]: row for row in table.rows.to_dict("records")}


def is_filled(cell: Any) -> bool:
    return cell is not None and cell == cell and cell != ""


def misfit(section: AnySection) -> Misfit | None:
    """Why the reader would refuse it."""
    if isinstance(section, BeamSection):
        return next(beam_misfits(section), None)
    return next(wall_misfits(section) if isinstance(section, WallSection) else column_misfits(section), None)


def _names(kind: Kind, draft: Any) -> tuple[str, ...]:
    if kind is Kind.BEAM:
        own = (*FACES["top"], *FACES["bottom"], "hoops_end", "hoops_mid", "end_length", "anchorage", *INCLINED)
    elif kind is Kind.WALL:
        own = ("boundary", "bar", *COUNTS, "hoops", "web_vertical", "web_horizontal", *INCLINED)
    else:
        own = ("bar", *(("bars",) if draft.is_round else ("corner_bar", *COUNTS)), *_OF_COLUMNS)
    return (*own, *LENGTHS[kind])


def _given(kind: Kind, draft: Any, row: dict[Any, Any]) -> Cells:
    values = dict(vars(draft))
    if kind is Kind.BEAM:
        values |= {name: bars for face in FACES for name, bars in zip(FACES[face], values[face], strict=True)}
    # Beside a filled cell, a blank `corner_bar` or `inclined_angle` has a meaning of its own.
    implied = {"corner_bar": "bar", "inclined_angle": "inclined"}
    return {
        name: values[name]
        for name in _names(kind, draft)
        if (is_filled(row.get(name)) or is_filled(row.get(implied.get(name))))
        and (values[name] is not None or name in ("inclined", "anchorage"))
    }

"""From states of the model to the tables of a Source."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from ec8post.model.axes import is_level
from ec8post.model.source import Source, Table
from ec8post.util.arrays import Floats, Ints

from .domain import named
from .frame import (
    ElementFrame,
    beams_in_floors,
    fibre_rows,
    members_table,
    node_rows,
    omissions,
    property_rows,
)
from .signs import FORCES, to_member_axes
from .spans import Stations, forces_along, load_stations
from .state import State
from .wall_tables import (
    wall_floors,
    wall_force_rows,
    wall_member_rows,
    wall_node_rows,
    wall_property_rows,
    wall_remarks,
)

ANGLE_NOTE = (
    "A column's depth h lies along the one of its own axes that is nearest to global X, unless members.csv gives it "
    "an angle."
)
SECOND_ORDER_NOTE = (
    "The OpenSees model has P-Δ or corotational elements. Its seismic cases include second-order effects only if "
    "gravity acted during them; second_order_included says whether they do."
)
UNITS = {"fibres": {"f_y": "MPa", "f_c": "MPa"}}
"""Of the columns that are not in the model's own units."""


@dataclass
class Findings:
    """Rows and remarks, as they are gathered for a Source."""

    rows: dict[str, list[pd.DataFrame]] = field(default_factory=dict)
    settings: dict[str, Any] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    alerts: list[str] = field(default_factory=list)
    mass: float | None = None
    """The seismic mass, where ec8post worked out the action."""

    def add(self, table: str, rows: pd.DataFrame) -> None:
        if len(rows):
            self.rows.setdefault(table, []).append(rows)

    def take_remarks(self, other: "Findings") -> None:
        """Adds the other's settings, notes, warnings and alerts. Each is said once."""
        self.settings |= other.settings
        self.notes = list(dict.fromkeys([*self.notes, *other.notes]))
        self.warnings = list(dict.fromkeys([*self.warnings, *other.warnings]))
        self.alerts = list(dict.fromkeys([*self.alerts, *other.alerts]))

    def cases(self) -> set[str]:
        return {rows["case"].iloc[0] for rows in self.rows.get("forces", ())}


def member_forces(frame: ElementFrame, state: State, stations: Stations) -> Floats:
    """(stations, 6): section forces in ec8post's axes."""
    own = forces_along(state.ends, state.loads, frame.domain.lengths, stations)
    element = stations.element
    return to_member_axes(own, frame.domain.axes[element], frame.span[element], frame.angle[element])


def force_rows(frame: ElementFrame, case: str, stations: Stations, forces: Floats) -> pd.DataFrame:
    start, end = frame.faces[stations.element].T
    member = frame.domain.tags[stations.element].astype(str)
    place = {"member": member, "case": case, "station": start + stations.xi * (end - start)}
    return pd.DataFrame(place | dict(zip(FORCES, forces.T + 0.0, strict=True)))


def node_displacements(frame: ElementFrame, state: State) -> Floats:
    """Of the members' nodes, and then of those on the walls' axes."""
    moved = state.displacements
    return np.concatenate([moved[frame.member_nodes], frame.wall_pieces.displacements(moved)])


def displacement_rows(frame: ElementFrame, case: str, displacements: Floats) -> pd.DataFrame:
    """From `node_displacements`."""
    nodes = [*map(str, frame.domain.node_tags[frame.member_nodes].tolist()), *(n.name for n in frame.wall_pieces.nodes)]
    ux, uy, uz = displacements.T
    rows = pd.DataFrame({"node": nodes, "case": case, "ux": ux, "uy": uy, "uz": uz})
    return rows.drop_duplicates("node").dropna(subset="ux")


def risers(frame: ElementFrame) -> Ints:
    """The members that carry storey shear: columns, walls and braces."""
    return frame.members[~is_level(frame.span[frame.members])]


def add_signed_case(
    findings: Findings, frame: ElementFrame, case: str, state: State, members: Ints | None = None
) -> None:
    stations = load_stations(frame.members if members is None else members, state.loads)
    findings.add("forces", force_rows(frame, case, stations, member_forces(frame, state, stations)))
    if frame.walls.each:
        findings.add("forces", wall_force_rows(frame.wall_pieces, case, frame.wall_pieces.forces(state)))
    findings.add("displacements", displacement_rows(frame, case, node_displacements(frame, state)))
    if frame.domain.second_order:
        rising = risers(frame)
        Hx, Hy, _ = state.pushes[rising, (frame.span[rising, 2] > 0).astype(int)].T
        rows = pd.DataFrame({"member": frame.domain.tags[rising].astype(str), "case": case, "Hx": Hx, "Hy": Hy})
        findings.add("shears", rows.dropna())


def _with_walls(tables: dict[str, pd.DataFrame], frame: ElementFrame) -> dict[str, pd.DataFrame]:
    added = {"nodes": wall_node_rows, "members": wall_member_rows, "properties": wall_property_rows}
    whole = {}
    for name, rows_of in added.items():
        parts = [rows for rows in (tables[name], rows_of(frame.wall_pieces)) if len(rows)]
        rows = pd.concat(parts).drop_duplicates("node" if name == "nodes" else "member", keep="last")
        whole[name] = rows.fillna({"release_i": "", "release_j": ""}).reset_index(drop=True)
    return whole


def to_source(frame: ElementFrame, findings: Findings, file: str) -> Source:
    tables = {"nodes": node_rows(frame), "members": members_table(frame), "properties": property_rows(frame)}
    if len(bars := fibre_rows(frame)):
        tables["fibres"] = bars
    tables |= {name: pd.concat(parts, ignore_index=True) for name, parts in findings.rows.items()}
    warnings, alerts = omissions(frame)
    notes = [ANGLE_NOTE] * (frame.domain.ndm == 3) + [SECOND_ORDER_NOTE] * frame.domain.second_order
    settings = findings.settings
    if frame.walls.each:
        tables |= _with_walls(tables, frame)
        if floors := wall_floors(frame):
            settings = settings | {"design": settings.get("design", {}) | {"floor_levels": floors}}
        on_walls, doubts = wall_remarks(frame, floors)
        notes, warnings = [*notes, *on_walls], [*warnings, *doubts]
    if frame.domain.ndm == 3 and frame.domain.up == "y":
        notes.append("The OpenSees model has Y up. It was turned about X: its Y is z here, and its Z is −y.")
    if len(held := beams_in_floors(frame)):
        notes.append("Floor constraints keep beams from changing length, so the model does not show their true N.")
    if fibres := [frame.domain.tags[beam] for beam in held if not frame.domain.sections[beam].elastic]:
        warnings.append(
            f"A floor constraint keeps the nonlinear beams of {named(fibres)} from growing longer as they crack. "
            "That inflates their axial forces and moments."
        )
    return Source(
        {name: Table(rows.set_axis(rows.index + 1), file, dict(UNITS.get(name, {}))) for name, rows in tables.items()},
        frame.scale.length_unit,
        frame.scale.force_unit,
        settings,
        (*notes, *findings.notes),
        (*warnings, *findings.warnings),
        (*alerts, *findings.alerts),
    )

"""Small frames for tests, made in memory and analysed by `tests.statics`.

    frame = building(x=[0, 6], z=[0, 3, 6], ductility="DCH").beam(top_i="4d20").set(rules={"lever_arm": "bars"})
    one(frame.check(), "beam.flexure", "XA1.1", "i").capacity

The analysis is in m and kN, and the schedule in mm. Grid lines are A, B... along x and 1, 2... along y, so node `B1.2`
is on the second floor. Column `CB1.2` stands under it, and beams `XB1.2` and `YB1.2` start from it.
"""

import copy
import json
from itertools import pairwise, product
from pathlib import Path
from string import ascii_uppercase

import numpy as np
import pandas as pd

import ec8post
from ec8post.model.source import Source, Table
from ec8post.reading.build import build_model
from tests import statics

BEAM = {
    "b": 300,
    "h": 500,
    "cover": 30,
    **dict.fromkeys(("top_i", "bottom_i", "top_mid", "bottom_mid", "top_j", "bottom_j"), "3d16"),
    "hoops_end": "d8/90",
    "hoops_mid": "d8/150",
    "end_length": 750,
    "first_hoop": 50,
    "lap_spacing": 75,
    "top_length": 4000,
    "bottom_length": 4000,
    "tail": 1200,
}
COLUMN = {
    "b": 500,
    "h": 500,
    "cover": 30,
    "bar": 20,
    "bars_b": 4,
    "bars_h": 4,
    "legs_b": 4,
    "legs_h": 4,
    "hoops_end": "d10/100",
    "hoops_mid": "d10/150",
    "hoops_joint": "d10/100",
    "end_length": 1150,
    "lap_spacing": 100,
    "lap_length": 2500,
}
WALL = {
    "b": 300,
    "h": 3000,
    "cover": 30,
    "boundary": 600,
    "bar": 16,
    "bars_b": 3,
    "bars_h": 5,
    "legs_b": 5,
    "legs_h": 3,
    "hoops": "d10/70",
    "web_vertical": "d12/200",
    "web_horizontal": "d12/200",
    "lap_length": 1500,
}
ROUND = dict.fromkeys(("b", "h", "bars_b", "bars_h", "legs_b", "legs_h")) | {"diameter": 550, "bars": 12}
"""Cells that make a column circular."""


class Frame:
    """Every method that edits returns the frame. The portal `building()` passes every rule of every class."""

    def __init__(self, ductility="DCM"):
        self.nodes, self.members = {}, {}
        self.beams, self.columns = {"B": dict(BEAM)}, {"C": dict(COLUMN)}
        self.walls = {}
        self.settings = {
            "design": {"ductility_class": ductility, "q0": 1.5 if ductility == "DCL" else 3.9, "T1": 0.6, "TC": 0.5},
            "materials": {"concrete": "C30/37", "steel": "B500C"},
            "model": {"length_unit": "m", "force_unit": "kN"},
            "loads": {"gravity": "G"},
        }
        self.uniform = {}
        """Gravity on a member, kN/m."""
        self.nodal = {"G": {}}
        """For each case and node, (Fx, Fy, Fz)."""
        self.stations = 3
        self._forces, self._sways, self._edits = {}, {}, []

    def copy(self):
        return copy.deepcopy(self)

    def node(self, name, x, y, z, support=False):
        self.nodes[name] = {"x": x, "y": y, "z": z, "support": int(support)}
        return self

    def member(self, name, node_i, node_j, section, load=0.0, **cells):
        self.members[name] = {"node_i": node_i, "node_j": node_j, "section": section, **cells}
        self.uniform[name] = load
        return self

    def assign(self, *names, **cells):
        """Sets cells of members.csv."""
        for name in names:
            self.members[name].update(cells)
        return self

    def remove(self, *names):
        """Takes out members, or nodes with all their members."""
        self.members = {
            name: cells for name, cells in self.members.items() if not {name, *statics.ends(cells)} & set(names)
        }
        used = {node for cells in self.members.values() for node in statics.ends(cells)}
        self.nodes = {name: cells for name, cells in self.nodes.items() if name in used}
        return self

    def split(self, name, share, node, piece):
        """Cuts a member at a new `node`. The part beyond it is called `piece`."""
        cells = self.members[name]
        start, end = (statics.point(self.nodes[own]) for own in statics.ends(cells))
        self.node(node, *(start + share * (end - start)).tolist())
        self.members[piece], self.uniform[piece] = cells | {"node_i": node}, self.uniform[name]
        return self.assign(name, node_j=node)

    def reverse(self, *names):
        """Draws members the other way."""
        for name in names:
            self.assign(name, node_i=self.members[name]["node_j"], node_j=self.members[name]["node_i"])
        return self

    def beam(self, section="B", *, top=None, bottom=None, **cells):
        """Edits or adds a row of beams.csv. `top` and `bottom` stand for all three places; None blanks a cell."""
        faces = {"top": top, "bottom": bottom}
        bars = {f"{face}_{place}": faces[face] for face in faces for place in ("i", "mid", "j") if faces[face]}
        self.beams[section] = self.beams.get(section, self.beams["B"]) | bars | cells
        return self

    def column(self, section="C", **cells):
        """Edits or adds a row of columns.csv."""
        self.columns[section] = self.columns.get(section, self.columns["C"]) | cells
        return self

    def wall(self, section="W", **cells):
        """Edits or adds a row of walls.csv."""
        self.walls[section] = self.walls.get(section, self.walls.get("W", WALL)) | cells
        return self

    def persistent(self, *combinations):
        """By default, 1.35 G."""
        return self.set(loads={"persistent": list(combinations or [{"G": 1.35}])})

    def set(self, **groups):
        """Edits groups of ec8post.toml; None takes a key out."""
        for group, values in groups.items():
            merged = self.settings.get(group, {}) | values
            self.settings[group] = {key: value for key, value in merged.items() if value is not None}
        return self

    def design(self, **values):
        return self.set(design=values)

    def load(self, case, *nodes, Fx=0.0, Fy=0.0, Fz=0.0):
        """Replaces the load of a case on some nodes."""
        self.nodal.setdefault(case, {}).update(dict.fromkeys(nodes, (Fx, Fy, Fz)))
        return self

    def forces(self, member, case, **components):
        """Replaces a member's forces. Each is a number or a pair (at node_i, at node_j), and the rest are zero.

        A shear that is left out is the slope of its moment. With `station`, every component lists its rows.
        """
        self._forces[member, case] = components
        return self

    def sway(self, case, by_height):
        """Replaces a case's displacements by (ux, uy) = by_height(z)."""
        self._sways[case] = by_height
        return self

    def edit(self, change):
        """Has `change(tables)` alter the dict of DataFrames, once the frame is analysed."""
        self._edits.append(change)
        return self

    def tables(self):
        forces, displacements = statics.analyse(self)
        for (member, case), components in self._forces.items():
            forces[member, case] = self._given_rows(member, components)
        for case, by_height in self._sways.items():
            displacements |= {(node, case): by_height(cells["z"]) for node, cells in self.nodes.items()}
        tables = {
            "nodes": _keyed("node", self.nodes),
            "members": _keyed("member", self.members),
            "forces": pd.DataFrame(
                [(*key, *row) for key, rows in forces.items() for row in rows.tolist()],
                columns=["member", "case", *statics.FORCE_COLUMNS],
            ),
            "displacements": pd.DataFrame(
                [(*key, *u) for key, u in displacements.items()], columns=["node", "case", "ux", "uy"]
            ),
            "beams": _keyed("section", self.beams),
            "columns": _keyed("section", self.columns),
        }
        if self.walls:
            tables["walls"] = _keyed("section", self.walls)
        for change in self._edits:
            change(tables)
        return tables

    def model(self):
        tables = {name: Table(rows, f"{name}.csv") for name, rows in self.tables().items()}
        return build_model(Source(tables, settings=copy.deepcopy(self.settings)))

    def check(self):
        return ec8post.check(self.model())

    def write(self, folder):
        """Writes the project, and returns its folder."""
        folder = Path(folder)
        folder.mkdir(parents=True, exist_ok=True)
        for name, rows in self.tables().items():
            rows.to_csv(folder / f"{name}.csv", index=False)
        lines = ["format = 1"]
        for group, values in self.settings.items():
            lines += ["", f"[{group}]", *(f"{key} = {_toml(value)}" for key, value in values.items())]
        (folder / "ec8post.toml").write_text("\n".join(lines) + "\n", encoding="utf-8")
        return folder

    def _given_rows(self, member, components):
        length = statics.length(self, member)
        given = {"station": (0.0, length)} | components
        for shear, moment in (("Vy", "Mz"), ("Vz", "My")):
            if shear not in given:
                given[shear] = np.diff(np.broadcast_to(given.get(moment, 0.0), 2))[0] / length
        return np.column_stack(np.broadcast_arrays(*(given.get(name, 0.0) for name in statics.FORCE_COLUMNS)))


def building(x=(0, 6), y=(0,), z=(0, 3), ductility="DCM", load=20.0, weight=100.0, push=15.0):
    """A regular frame, plane if x or y has one line. Each beam carries `load`, each joint `weight` and `push`."""
    frame = Frame(ductility)
    lines = {f"{ascii_uppercase[i]}{j + 1}": (x[i], y[j]) for i, j in product(range(len(x)), range(len(y)))}
    for (line, place), (level, height) in product(lines.items(), enumerate(z)):
        frame.node(f"{line}.{level}", *place, height, support=level == 0)
    for line, level in product(lines, range(1, len(z))):
        frame.member(f"C{line}.{level}", f"{line}.{level - 1}", f"{line}.{level}", "C")
    letters, numbers = ascii_uppercase[: len(x)], range(1, len(y) + 1)
    spans = [("X", f"{a}{n}", f"{b}{n}") for (a, b), n in product(pairwise(letters), numbers)]
    spans += [("Y", f"{a}{m}", f"{a}{n}") for a, (m, n) in product(letters, pairwise(numbers))]
    for (axis, start, end), level in product(spans, range(1, len(z))):
        frame.member(f"{axis}{start}.{level}", f"{start}.{level}", f"{end}.{level}", "B", load)

    joints = [name for name, cells in frame.nodes.items() if not cells["support"]]
    frame.load("G", *joints, Fz=-weight)
    if len(x) > 1 or len(y) == 1:
        frame.load("EX", *joints, Fx=push).set(loads={"x": "EX"})
    if len(y) > 1:
        frame.load("EY", *joints, Fy=push).set(loads={"y": "EY"})
    return frame


def walled(ductility="DCM", **layout):
    """A plane frame whose line A is a wall, 3 m long in the frame's plane. Its members are `CA1.1` and up."""
    frame = building(**{"x": (0, 7), "z": (0, 3, 6, 9), "push": 20.0} | layout, ductility=ductility).wall()
    frame.design(q0=1.5 if ductility == "DCL" else 3.0).column(hoops_joint="d12/70")
    return frame.assign(*(name for name in frame.members if name.startswith("CA")), section="W")


def rows(results, check, id=None, location=None, plane=None):
    """The rows of one rule, narrowed down by whatever else is given."""
    found = results.checks
    for column, wanted in {"check": check, "id": id, "location": location, "plane": plane}.items():
        found = found if wanted is None else found[found[column] == wanted]
    return found


def one(results, check, id=None, location=None, plane=None):
    found = rows(results, check, id, location, plane)
    assert len(found) == 1, f"{len(found)} rows of {check} for {id}, {location}, {plane}"
    return found.iloc[0]


def _keyed(key, records):
    return pd.DataFrame([{key: name, **cells} for name, cells in records.items()]).dropna(axis=1, how="all")


def _toml(value):
    if isinstance(value, list):
        return "[" + ", ".join(map(_toml, value)) + "]"
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{json.dumps(key)} = {_toml(item)}" for key, item in value.items()) + " }"
    return json.dumps(value)

"""Writes walls as ETABS would export them: area objects with pier and spandrel labels."""

import numpy as np
import pandas as pd

from tests.adapters.csi.exports import etabs18

POINTS, PIERS, PIER_FORCES = "Point Object Connectivity", "Pier Section Properties", "Pier Forces"
WALLS, LABELS = "Wall Object Connectivity", "Area Assignments - Pier Labels"
SECTIONS = "Area Assignments - Section Properties"
UNITS = {"P": "kN", "V2": "kN", "V3": "kN", "M2": "kN-m", "M3": "kN-m"}


def joint(tables, *xyz):
    """The name of the joint at this place, which is added if there is none."""
    rows = tables.setdefault(POINTS, [])
    place = {f"{axis}|m": round(float(value), 4) for axis, value in zip("XYZ", xyz, strict=True)}
    if found := [row["UniqueName"] for row in rows if place.items() <= row.items()]:
        return found[0]
    rows.append({"UniqueName": 90000 + len(rows), **place})
    return rows[-1]["UniqueName"]


def add_area(tables, storey, start, end, low, high, section="Wall", **labels):
    """`labels` are Pier and Spandrel. Returns its corners."""
    name = len(tables.setdefault(WALLS, [])) + 1
    corners = [joint(tables, *plan, z) for plan, z in ((start, low), (end, low), (end, high), (start, high))]
    called = {"Story": storey, "Label": f"W{name}", "UniqueName": name}
    tables[WALLS].append(called | {f"UniquePt{k}": corner for k, corner in enumerate(corners, 1)})
    tables.setdefault(SECTIONS, []).append(called | {"Section Property": section})
    for kind, label in labels.items():
        tables.setdefault(f"Area Assignments - {kind} Labels", []).append(called | {f"{kind} Name": label})
    return corners


def add_properties(tables, kind, storey, label, b, h, start, end, angle=0.0, areas=1):
    size, ends = ("Width", ("Bottom", "Top")) if kind == "Pier" else ("Depth", ("Left", "Right"))
    row = {"Story": storey, kind: label, "AxisAngle|deg": angle, "# Area Objects": areas, "# Line Objects": 0}
    for word, centre in zip(ends, (start, end), strict=True):
        row |= {f"{size} {word}|m": h, f"Thickness {word}|m": b}
        row |= {f"CG {word} {axis}|m": float(value) for axis, value in zip("XYZ", centre, strict=True)}
    tables.setdefault(f"{kind} Section Properties", []).append(row)


def add_forces(tables, kind, storey, label, case, location, **values):
    row = {"Story": storey, kind: label, "Output Case": case, "Location": location}
    row |= {f"{name}|{unit}": float(values.get(name, 0.0)) for name, unit in UNITS.items()}
    tables.setdefault(f"{kind} Forces", []).append(row)


def as_line_members(folder, layout=etabs18):
    """A project's tables, with the sizes of its walls among those of the frames."""
    columns = (folder / "columns.csv").read_text()
    pd.concat([pd.read_csv(folder / name) for name in ("columns.csv", "walls.csv")]).to_csv(folder / "columns.csv")
    tables = layout(folder)
    (folder / "columns.csv").write_text(columns)
    return tables


def as_piers(folder):
    """ETABS's tables of a project, each wall being two areas side by side. Its section is its pier's label."""
    tables, sizes = as_line_members(folder), pd.read_csv(folder / "walls.csv", index_col="section")
    where = {row["UniqueName"]: np.array([row[f"{axis}|m"] for axis in "XYZ"]) for row in tables[POINTS]}
    sections = {row["UniqueName"]: row["Section Property"] for row in tables["Frame Assignments - Section Properties"]}
    angles = {row["UniqueName"]: row["Angle|deg"] for row in tables["Frame Assignments - Local Axes"]}
    walls = [row for row in tables["Column Object Connectivity"] if sections[row["Unique Name"]] in sizes.index]
    moved, labels, assigned = list(tables["Joint Displacements"]), {}, ["member,section"]
    for wall in walls:
        name, foot, top = wall["Unique Name"], where[wall["UniquePtI"]], where[wall["UniquePtJ"]]
        storey, label = f"Level {top[2]:g}", labels.setdefault(tuple(foot[:2]), f"P{len(labels) + 1}")
        (b, h), turn = sizes.loc[sections[name], ["b", "h"]] / 1000, np.radians(angles.get(name, 0.0))
        add_properties(tables, "Pier", storey, label, b, h, foot, top, np.degrees(turn), areas=2)
        assigned.append(f"{label}@{storey},{sections[name]}")
        for side in (-1, 1):
            edge = foot[:2] + side * h / 2 * np.array([np.cos(turn), np.sin(turn)])
            corner = add_area(tables, storey, foot[:2], edge, foot[2], top[2], Pier=label)[2]
            own = [row | {"Unique Name": corner} for row in moved if row["Unique Name"] == wall["UniquePtJ"]]
            tables["Joint Displacements"] += own
        for row in (row for row in tables["Element Forces - Columns"] if row["Unique Name"] == name):
            values = {key: row[f"{key}|N"] / 1e3 for key in ("P", "V2", "V3")}
            values |= {key: row[f"{key}|N-mm"] / 1e6 for key in ("M2", "M3")}
            location = "Top" if row["Station|mm"] > 1 else "Bottom"
            add_forces(tables, "Pier", storey, label, row["Output Case"], location, **values)
    gone = {wall["Unique Name"] for wall in walls}
    for title in [title for title in tables if title.startswith("Frame Assignments") or "Column" in title]:
        tables[title] = [row for row in tables[title] if row.get("Unique Name", row.get("UniqueName")) not in gone]
    return tables, "\n".join(assigned)


def coupled_walls():
    """Piers A and B, 3 m by 0.25 m and 3 m high, with a spandrel 1.5 m long and 0.8 m deep between them.

    EX is 400 kN at the top. The spandrel passes 200 kN from one pier to the other, and each pier takes half the shear.
    """
    tables = {}
    for label, x, sense in (("A", 1.5, 1), ("B", 6.0, -1)):
        corners = add_area(tables, "L1", (x - 1.5, 0), (x + 1.5, 0), 0, 3, Pier=label)
        add_properties(tables, "Pier", "L1", label, 0.25, 3.0, (x, 0, 0), (x, 0, 3))
        for location, M3 in (("Top", -450), ("Bottom", 150)):
            add_forces(tables, "Pier", "L1", label, "G", location, P=-500)
            add_forces(tables, "Pier", "L1", label, "EX", location, P=200 * sense, V2=200, M3=M3)
        tables.setdefault("Joint Assignments - Restraints", []).extend(
            {"UniqueName": corner, "UZ": "Yes"} for corner in corners[:2]
        )
        tables.setdefault("Joint Displacements", []).extend(
            {"Unique Name": corner, "Output Case": "EX", "Ux|mm": ux, "Uy|mm": 0.0}
            for corner, ux in zip(corners, (0.0, 0.0, 1.0, 3.0), strict=True)
        )
    add_area(tables, "L1", (3, 0), (4.5, 0), 2.2, 3, Spandrel="S")
    add_properties(tables, "Spandrel", "L1", "S", 0.25, 0.8, (3, 0, 2.6), (4.5, 0, 2.6))
    for location, sense in (("Left", 1), ("Right", -1)):
        add_forces(tables, "Spandrel", "L1", "S", "G", location, V2=-12 * sense, M3=-3)
        add_forces(tables, "Spandrel", "L1", "S", "EX", location, V2=200, M3=150 * sense)
    return tables

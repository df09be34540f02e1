"""Writes frames as ETABS and SAP2000 would export them, from their documented conventions and by statics.

Nothing here uses the adapter, or ec8post's own axes. A table is a list of records; a header may end in `|unit`.
"""

import csv
import re

import numpy as np
import pandas as pd
import xlsxwriter

X, Z = np.array([1.0, 0, 0]), np.array([0, 0, 1.0])
TONF = 9.80665


def across(towards, axis):
    part = towards - axis * (towards @ axis)
    return part / np.linalg.norm(part)


def csi_axes(span, angle):
    """Axes 1, 2 and 3: 2 is +X for a vertical frame and up for any other, and the angle turns 2 towards 3."""
    one = span / np.linalg.norm(span)
    two = across(X if np.hypot(*one[:2]) < 1e-3 else Z, one)
    two = two * np.cos(np.radians(angle)) + np.cross(one, two) * np.sin(np.radians(angle))
    return one, two, np.cross(one, two)


def own_axes(span, angle):
    x = span / np.linalg.norm(span)
    turn = np.radians(angle)
    z = across(np.array([np.cos(turn), np.sin(turn), 0]) if abs(x[2]) > 0.9 else Z, x)
    return x, np.cross(z, x), z


def on_far_face(row, axes):
    """The global force and moment on the face that looks along x, from a row in ec8post's signs."""
    x, y, z = axes
    return -(row["N"] * x + row["Vy"] * y + row["Vz"] * z), row["Mz"] * z - row["My"] * y


def in_csi_signs(force, moment, axes):
    one, two, three = axes
    return {"P": force @ one, "V2": force @ two, "V3": force @ three, "M2": -moment @ two, "M3": moment @ three}


class Building:
    """A project of ec8post's tables, in m and kN, restated in CSI's terms. ETABS always draws columns upwards."""

    def __init__(self, folder, upwards):
        def table(name):
            return pd.read_csv(folder / f"{name}.csv").to_dict("records")

        self.nodes, self.displacements = table("nodes"), table("displacements")
        self.sections = [{key: row[key] for key in ("section", "b", "h")} for row in table("beams") + table("columns")]
        where = {node["node"]: np.array([node[axis] for axis in "xyz"], float) for node in self.nodes}
        self.frames, self.forces, forces = [], [], table("forces")
        for member in table("members"):
            i, j = member["node_i"], member["node_j"]
            span = where[j] - where[i]
            own, is_column = own_axes(span, member["angle"]), abs(span[2]) > 1
            sense = -1 if upwards and is_column and span[2] < 0 else 1
            _, two, three = csi_axes(sense * span, 0)
            angle = round(np.degrees(np.arctan2(own[2] @ three, own[2] @ two)), 6)
            frame = {"name": member["member"], "section": member["section"], "angle": angle, "is_column": is_column}
            frame["i"], frame["j"] = (i, j)[::sense]
            self.frames.append(frame)
            for row in [row for row in forces if row["member"] == member["member"]][::sense]:
                force, moment = on_far_face(row, own)
                station = row["station"] if sense > 0 else np.linalg.norm(span) - row["station"]
                values = in_csi_signs(sense * force, sense * moment, csi_axes(sense * span, angle))
                self.forces.append({"frame": frame, "case": row["case"], "station": station, **values})


def _forces(row, force, length, per_kn=1.0, per_m=1.0):
    return {
        f"Station|{length}": row["station"] * per_m,
        **{f"{name}|{force}": row[name] * per_kn for name in ("P", "V2", "V3")},
        f"T|{force}-{length}": 0.0,
        **{f"{name}|{force}-{length}": row[name] * per_kn * per_m for name in ("M2", "M3")},
    }


def sap2000(folder):
    b = Building(folder, upwards=False)
    return {
        "Program Control": [{"ProgramName": "SAP2000", "CurrUnits": "KN, m, C"}],
        "Joint Coordinates": [
            {"Joint": n["node"], "CoordSys": "GLOBAL", "CoordType": "Cartesian"}
            | {"XorR|m": n["x"], "Y|m": n["y"], "Z|m": n["z"]}
            for n in b.nodes
        ],
        "Joint Restraint Assignments": [
            {"Joint": n["node"], "U1": "Yes", "U3": "Yes"} for n in b.nodes if n["support"]
        ],
        "Connectivity - Frame": [
            {"Frame": f["name"], "JointI": f["i"], "JointJ": f["j"], "IsCurved": "No"} for f in b.frames
        ],
        "Frame Section Assignments": [{"Frame": f["name"], "AnalSect": f["section"]} for f in b.frames],
        "Frame Section Properties 01 - General": [
            {"SectionName": s["section"], "Shape": "Rectangular", "t3|m": s["h"] / 1000, "t2|m": s["b"] / 1000}
            for s in b.sections
        ],
        "Frame Local Axes Assignments 1 - Typical": [
            {"Frame": f["name"], "Angle|Degrees": f["angle"]} for f in b.frames if f["angle"]
        ],
        "Element Forces - Frames": [
            {"Frame": r["frame"]["name"], "OutputCase": r["case"], "CaseType": "LinStatic", **_forces(r, "KN", "m")}
            for r in b.forces
        ],
        "Joint Displacements": [
            {"Joint": d["node"], "OutputCase": d["case"], "U1|m": d["ux"], "U2|m": d["uy"], "U3|m": d["uz"]}
            for d in b.displacements
        ],
    }


def _label(frame):
    return {"Story": f"Story{frame['name'] // 100}", "Label": f"{'BC'[bool(frame['is_column'])]}{frame['name'] % 100}"}


def _etabs_forces(b, kind, case_header, *units):
    return [
        {"Story": _label(r["frame"])["Story"], kind: _label(r["frame"])["Label"], "Unique Name": r["frame"]["name"]}
        | {case_header: r["case"], **_forces(r, *units)}
        for r in b.forces
        if r["frame"]["is_column"] == (kind == "Column")
    ]


def _etabs_common(b, key, case_header):
    return {
        "Program Control": [{"ProgramName": "ETABS", "CurrUnits": "kip, in, F"}],
        "Joint Assignments - Restraints": [
            {"Story": "Base", "Label": "1", key: n["node"], "UX": "Yes", "UZ": "Yes"} for n in b.nodes if n["support"]
        ],
        "Frame Assignments - Local Axes": [
            {**_label(f), key: f["name"], "Angle|deg": f["angle"]} for f in b.frames if f["angle"]
        ],
        "Joint Displacements": [
            {"Story": "Story1", "Label": "1", "Unique Name": d["node"], case_header: d["case"]}
            | {f"U{axis}|mm": 1000 * d[f"u{axis}"] for axis in "xyz"}
            for d in b.displacements
        ],
    }


def etabs18(folder):
    b = Building(folder, upwards=True)
    return {
        **_etabs_common(b, "UniqueName", "Output Case"),
        "Point Object Connectivity": [
            {"UniqueName": n["node"], "X|m": n["x"], "Y|m": n["y"], "Z|m": n["z"]} for n in b.nodes
        ],
        **{
            f"{kind} Object Connectivity": [
                {"Unique Name": f["name"], "UniquePtI": f["i"], "UniquePtJ": f["j"]}
                for f in b.frames
                if f["is_column"] == (kind == "Column")
            ]
            for kind in ("Beam", "Column")
        },
        "Frame Assignments - Section Properties": [
            {**_label(f), "UniqueName": f["name"], "Section Property": f["section"]} for f in b.frames
        ],
        "Frame Section Property Definitions - Concrete Rectangular": [
            {"Name": s["section"], "Depth|mm": s["h"], "Width|mm": s["b"]} for s in b.sections
        ],
        "Element Forces - Beams": _etabs_forces(b, "Beam", "Output Case", "kN", "m"),
        "Element Forces - Columns": _etabs_forces(b, "Column", "Output Case", "N", "mm", 1000, 1000),
    }


def etabs17(folder):
    b = Building(folder, upwards=True)
    return {
        **_etabs_common(b, "Unique Name", "Load Case/Combo"),
        "Objects and Elements - Joints": [
            {"Story": "Story1", "Element Label": n["node"], "Object Type": "Joint", "Object Label": "1"}
            | {f"Global {axis.upper()}|mm": 1000 * n[axis] for axis in "xyz"}
            for n in b.nodes
        ],
        "Objects and Elements - Frames": [
            {"Story": _label(f)["Story"], "Element Label": f["name"], "Object Type": "Frame"}
            | {"Object Label": _label(f)["Label"], "Joint I": f["i"], "Joint J": f["j"]}
            for f in b.frames
        ],
        "Frame Assignments - Sections": [
            {**_label(f), "Unique Name": f["name"], "Analysis Section": f["section"], "Design Section": "Other"}
            for f in b.frames
        ],
        "Frame Sections": [
            {"Name": s["section"], "Shape": "Concrete Rectangular", "t3|cm": s["h"] / 10, "t2|cm": s["b"] / 10}
            for s in b.sections
        ],
        **{
            f"{kind} Forces": _etabs_forces(b, kind, "Load Case/Combo", "tonf", "m", 1 / TONF)
            for kind in ("Beam", "Column")
        },
    }


def grid(title, records):
    keys = list(dict.fromkeys(key for record in records for key in record))
    headers, units = ([key.partition("|")[part] for key in keys] for part in (0, 2))
    return [[f"TABLE:  {title}"], headers, units, *([record.get(key, "") for key in keys] for record in records)]


def write_workbook(path, tables, **options):
    with xlsxwriter.Workbook(path, options) as book:
        for number, (title, records) in enumerate(tables.items()):
            sheet = book.add_worksheet(f"{title[:25]} {number}")
            for row, cells in enumerate(grid(title, records)):
                sheet.write_row(row, 0, cells)
    return path


def write_csvs(folder, tables, delimiter=",", decimal=".", encoding="utf-8"):
    folder.mkdir(exist_ok=True)
    for title, records in tables.items():
        with (folder / f"{title}.csv").open("w", encoding=encoding, newline="") as file:
            rows = ([_text(cell, decimal) for cell in cells] for cells in grid(title, records))
            csv.writer(file, delimiter=delimiter).writerows(rows)
    return folder


def write_s2k(path, tables, decimal=".", encoding="utf-8"):
    lines = ["File model.s2k was saved on m/d/yy at h:mm:ss", " "]
    for title, records in tables.items():
        lines.append(f'TABLE:  "{title.upper()}"')
        for record in records:
            values = {key.partition("|")[0]: _text(value, decimal) for key, value in record.items() if value != ""}
            pairs = [
                f'{key}="{value}"' if re.search(r"\s", value) else f"{key}={value}" for key, value in values.items()
            ]
            lines.append(" _\r\n        ".join("   " + "   ".join(pairs[k : k + 6]) for k in range(0, len(pairs), 6)))
        lines.append(" ")
    path.write_bytes("\r\n".join([*lines, "END TABLE DATA"]).encode(encoding))
    return path


def _text(cell, decimal):
    return f"{cell:.12G}".replace(".", decimal) if isinstance(cell, float) else str(cell)


def portal():
    """SAP2000's tables for one bay of 6 m, 3 m high: columns 1 and 2, and beam 3."""
    points = {1: (0, 0), 2: (6, 0), 3: (0, 3), 4: (6, 3)}
    return {
        "Joint Coordinates": [joint(name, x, 0, z) for name, (x, z) in points.items()],
        "Connectivity - Frame": [frame(1, 1, 3), frame(2, 2, 4), frame(3, 3, 4)],
        "Frame Section Assignments": [{"Frame": k, "AnalSect": name} for k, name in ((1, "C"), (2, "C"), (3, "B"))],
        "Frame Section Properties 01 - General": [
            {"SectionName": "C", "Shape": "Rectangular", "t3|m": 0.5, "t2|m": 0.4},
            {"SectionName": "B", "Shape": "Rectangular", "t3|m": 0.6, "t2|m": 0.3},
        ],
        "Frame Local Axes Assignments 1 - Typical": [],
        "Element Forces - Frames": [
            *(force(name, station, P=-60) for name in (1, 2) for station in (0, 3)),
            force(3, 0, V2=-60, M3=-40),
            force(3, 6, V2=60, M3=-40),
        ],
    }


def joint(name, x, y, z):
    return {"Joint": name, "XorR|m": float(x), "Y|m": float(y), "Z|m": float(z)}


def frame(name, i, j):
    return {"Frame": name, "JointI": i, "JointJ": j}


def force(name, station, case="G", other=(), **values):
    row = dict.fromkeys(("P", "V2", "V3", "M2", "M3"), 0.0) | values | {"station": station}
    return {"Frame": name, "OutputCase": case, **_forces(row, "KN", "m"), **dict(other)}

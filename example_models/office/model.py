"""A five-storey office of 4 x 3 bays, analysed by the lateral force method. Units: kN, m, t.

`python model.py` writes nodes.csv, members.csv, forces.csv and displacements.csv beside itself. It needs openseespy.
"""

import math
from itertools import pairwise, product
from pathlib import Path

from ec8post.adapters.opensees import Capture, load_opensees

ops = load_opensees()

GRID_X = (0.0, 6.0, 12.0, 18.0, 24.0)
GRID_Y = (0.0, 5.5, 11.0, 16.5)
LEVELS = (0.0, 3.8, 7.0, 10.2, 13.4, 16.6)
ROOF = len(LEVELS) - 1
E, G, UNIT_WEIGHT, SLAB = 33e6, 13.75e6, 25.0, 0.16
CRACKED = 0.5  # EN 1998-1, 4.3.1(7)
FLOOR_LOAD, ROOF_LOAD, FACADE = (6.5, 3.0), (6.2, 1.0), 5.0  # (G, Q) in kN/m2, with the slab; G in kN/m
PSI_2 = 0.3

sections: dict[str, str] = {}
weights: dict[int, float] = {}
imposed: dict[int, float] = {}


def node(i: int, j: int, level: int) -> int:
    return 100 * level + 10 * (j + 1) + i + 1


def add_member(tag: int, ends: tuple[int, int], section: str, b: float, h: float, g: float, q: float = 0.0) -> None:
    """The permanent load g and the imposed load q act downwards, per metre. Half goes to the mass of each end."""
    is_column = section.startswith("C")
    Iy, Iz = CRACKED * b * h**3 / 12, CRACKED * h * b**3 / 12
    ops.element("elasticBeamColumn", tag, *ends, b * h, E, G, 0.1 * Iz, Iy, Iz, 1 if is_column else 2)
    start, end = (ops.nodeCoord(own) for own in ends)
    ops.eleLoad("-ele", tag, "-type", "-beamUniform", *((0.0, 0.0, -g) if is_column else (0.0, -g, 0.0)))
    if q:
        imposed[tag] = q
    sections[str(tag)] = section
    for own in ends:
        weights[own] = weights.get(own, 0.0) + (g + PSI_2 * q) * math.dist(start, end) / 2


def add_beam(tag: int, ends: tuple[int, int], level: int, edge: bool, slab_width: float) -> None:
    """`slab_width` is the mean width of slab that the beam carries on one side."""
    b, h = 0.3, 0.55
    g, q = (load * slab_width * (1 if edge else 2) for load in (ROOF_LOAD if level == ROOF else FLOOR_LOAD))
    g += UNIT_WEIGHT * b * (h - SLAB) + (FACADE if edge else 0.0)
    add_member(tag, ends, ("BE" if edge else "BI") + ("1" if level <= 3 else "2"), b, h, g, q)


def build() -> None:
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.geomTransf("Linear", 1, 1.0, 0.0, 0.0)
    ops.geomTransf("Linear", 2, 0.0, 0.0, 1.0)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    lines = list(product(range(len(GRID_X)), range(len(GRID_Y))))
    for (i, j), (level, z) in product(lines, enumerate(LEVELS)):
        ops.node(node(i, j, level), GRID_X[i], GRID_Y[j], z)
    for i, j in lines:
        ops.fix(node(i, j, 0), 1, 1, 1, 1, 1, 1)

    for level in range(1, len(LEVELS)):
        for i, j in lines:
            inner = 0 < i < len(GRID_X) - 1 and 0 < j < len(GRID_Y) - 1
            side, top = 0.6 if inner else 0.55, node(i, j, level)
            section = ("CI" if inner else "CE") + ("1" if level == 1 else "2")
            add_member(1000 + top, (node(i, j, level - 1), top), section, side, side, UNIT_WEIGHT * side**2)
        for (i, onward), j in product(pairwise(range(len(GRID_X))), range(len(GRID_Y))):
            ends = (node(i, j, level), node(onward, j, level))
            add_beam(2000 + ends[0], ends, level, j in (0, len(GRID_Y) - 1), slab_width=1.49)
        for i, (j, onward) in product(range(len(GRID_X)), pairwise(range(len(GRID_Y)))):
            ends = (node(i, j, level), node(i, onward, level))
            add_beam(3000 + ends[0], ends, level, i in (0, len(GRID_X) - 1), slab_width=1.375)

        centre = 9000 + level
        ops.node(centre, GRID_X[-1] / 2, GRID_Y[-1] / 2, LEVELS[level])
        ops.fix(centre, 0, 0, 1, 1, 1, 0)
        ops.rigidDiaphragm(3, centre, *(node(i, j, level) for i, j in lines))
    for (i, j), level in product(lines, range(1, len(LEVELS))):
        mass = weights[node(i, j, level)] / 9.81
        ops.mass(node(i, j, level), mass, mass, 0.0, 0.0, 0.0, 0.0)


def analyse() -> Capture:
    ops.constraints("Transformation")
    ops.numberer("RCM")
    ops.system("BandGeneral")
    ops.algorithm("Linear")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    ops.analyze(1)
    capture = Capture(ops, length_unit="m", force_unit="kN", up="z")
    capture.record("G")
    ops.loadConst("-time", 0.0)
    ops.pattern("Plain", 2, 1)
    for tag, q in imposed.items():
        ops.eleLoad("-ele", tag, "-type", "-beamUniform", 0.0, -q, 0.0)
    ops.analyze(1)
    capture.record("Q", minus="G")
    capture.seismic(q=3.9, a_g=0.2, ground="B", type=1, method="lateral-force")
    return capture


def write_tables(capture: Capture, folder: Path) -> None:
    """`capture.save("frame.h5")` would do. Plain tables are easier to look into."""
    source = capture.source()
    tables = {name: source.tables[name].rows for name in ("nodes", "members", "forces", "displacements")}
    members = tables["members"][["member", "node_i", "node_j"]]
    tables["members"] = members.assign(section=members["member"].astype(str).map(sections))
    for name, rows in tables.items():
        digits = 7 if name == "displacements" else 3
        numbers = rows.select_dtypes(float).round(digits) + 0.0
        rows.assign(**numbers).to_csv(folder / f"{name}.csv", index=False, float_format="%.10g", lineterminator="\n")
    print(*source.notes, sep="\n")


if __name__ == "__main__":
    build()
    write_tables(analyse(), Path(__file__).parent)

"""A plane frame of four storeys and four bays, with a setback at the top. Units: kN, m.

`python model.py` writes forces.csv and displacements.csv beside itself, for the frame of nodes.csv and members.csv.
It needs openseespy.
"""

import csv
from pathlib import Path

from ec8post.adapters.opensees import Capture, load_opensees

ops = load_opensees()

FOLDER = Path(__file__).parent
E, CRACKED = 31e6, 0.5
BEAM_LOAD = 24.0
BASE_SHEAR = 125.0


def read(name: str) -> list[dict[str, str]]:
    with (FOLDER / f"{name}.csv").open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def analyse() -> Capture:
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.geomTransf("Linear", 1)
    heights = {int(row["node"]): float(row["z"]) for row in read("nodes")}
    for row in read("nodes"):
        ops.node(int(row["node"]), float(row["x"]), float(row["z"]))
        if row["support"] == "1":
            ops.fix(int(row["node"]), 1, 1, 1)
    sizes = {
        row["section"]: (float(row["b"]) / 1000, float(row["h"]) / 1000) for row in read("beams") + read("columns")
    }
    beams = []
    for row in read("members"):
        (b, h), tag = sizes[row["section"]], int(row["member"])
        ops.element(
            "elasticBeamColumn", tag, int(row["node_i"]), int(row["node_j"]), b * h, E, CRACKED * b * h**3 / 12, 1
        )
        beams += [tag] if row["section"].startswith("B") else []

    capture = Capture(ops, length_unit="m", force_unit="kN")
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.eleLoad("-ele", *beams, "-type", "-beamUniform", -BEAM_LOAD)
    ops.system("BandGeneral")
    ops.numberer("RCM")
    ops.constraints("Plain")
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    ops.analyze(1)
    capture.record("G")

    ops.loadConst("-time", 0.0)
    ops.pattern("Plain", 2, 1)
    for node, z in heights.items():
        ops.load(node, BASE_SHEAR * z / sum(heights.values()), 0.0, 0.0)
    ops.analyze(1)
    capture.record("EX", minus="G")
    return capture


if __name__ == "__main__":
    tables = analyse().source().tables
    for name, digits in (("forces", 3), ("displacements", 7)):
        rows = tables[name].rows.round(digits)
        rows.to_csv(FOLDER / f"{name}.csv", index=False, float_format="%.10g", lineterminator="\n")

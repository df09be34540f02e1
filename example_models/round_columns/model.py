"""A three-storey hall of 3 x 2 bays on round columns, under a modal response spectrum analysis. Units: kN, m, t.

`python model.py` writes frame.h5 beside itself. It needs openseespy.
"""

import math
from itertools import product
from pathlib import Path

from ec8post.adapters.opensees import Capture, load_opensees

ops = load_opensees()

BAYS_X, BAYS_Y, STOREYS, BAY, HEIGHT = 3, 2, 3, 5.5, 3.5
E, G, CRACKED = 34e6, 14.2e6, 0.5
DIAMETER, WIDTH, DEPTH = 0.65, 0.35, 0.55
LOAD = {"edge": 16.0, "inner": 22.0}  # G + psi2 Q on a beam, with its share of the slab and the columns

ops.wipe()
ops.model("basic", "-ndm", 3, "-ndf", 6)
ops.geomTransf("Linear", 1, 1.0, 0.0, 0.0)
ops.geomTransf("Linear", 2, 0.0, 0.0, 1.0)
ops.timeSeries("Linear", 1)
ops.pattern("Plain", 1, 1)
I_round = CRACKED * math.pi * DIAMETER**4 / 64
column = (math.pi * DIAMETER**2 / 4, E, G, 0.2 * I_round, I_round, I_round, 1)
beam = (WIDTH * DEPTH, E, G, 1e-4, CRACKED * WIDTH * DEPTH**3 / 12, CRACKED * DEPTH * WIDTH**3 / 12, 2)

# Node 213 is on floor 2, line 1 along y and line 3 along x. Column 1213 stands under it.
plan = {10 * (j + 1) + i + 1: (i, j) for i, j in product(range(BAYS_X + 1), range(BAYS_Y + 1))}
for line, (i, j) in plan.items():
    ops.node(line, BAY * i, BAY * j, 0.0)
    ops.fix(line, 1, 1, 1, 1, 1, 1)
for floor in range(1, STOREYS + 1):
    weight = dict.fromkeys(plan, 0.0)
    for line, (i, j) in plan.items():
        top = 100 * floor + line
        ops.node(top, BAY * i, BAY * j, HEIGHT * floor)
        ops.element("elasticBeamColumn", 1000 + top, top - 100, top, *column)
    for (line, (i, j)), step in product(plan.items(), (1, 10)):
        if line + step in plan:
            side = "edge" if (j in (0, BAYS_Y) if step == 1 else i in (0, BAYS_X)) else "inner"
            start = 100 * floor + line
            tag = {"edge": 2000, "inner": 4000}[side] + 1000 * (step == 10) + start
            ops.element("elasticBeamColumn", tag, start, start + step, *beam)
            ops.eleLoad("-ele", tag, "-type", "-beamUniform", 0.0, -LOAD[side])
            for end in (line, line + step):
                weight[end] += LOAD[side] * BAY / 2
    for line, kN in weight.items():
        ops.mass(100 * floor + line, kN / 9.81, kN / 9.81, 0.0, 0.0, 0.0, 0.0)
    ops.node(900 + floor, BAY * BAYS_X / 2, BAY * BAYS_Y / 2, HEIGHT * floor)
    ops.fix(900 + floor, 0, 0, 1, 1, 1, 0)
    ops.rigidDiaphragm(3, 900 + floor, *(100 * floor + line for line in plan))

ops.constraints("Transformation")
ops.numberer("RCM")
ops.system("BandGeneral")
ops.algorithm("Linear")
ops.integrator("LoadControl", 1.0)
ops.analysis("Static")
ops.analyze(1)

capture = Capture(ops, length_unit="m", force_unit="kN", up="z")
capture.record("G")
capture.seismic(q=5.85, a_g=0.25, ground="B", type=1)
capture.save(Path(__file__).with_name("frame.h5"))

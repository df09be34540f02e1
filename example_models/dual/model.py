"""An eight-storey dual system of four bays by two, with a wall in the middle of each side. Units: kN, m, t.

Each wall is a line of elements along its axis, and its beams start at its edges. Pattern 1 is G, and pattern 2 is Q.
ec8post.toml has ec8post solve them, make the masses from them, and run the response spectrum analysis.
"""

from itertools import product

import openseespy.opensees as ops

BAYS_X, BAYS_Y, BAY = 4, 2, 5.5
STOREYS, HEIGHT = 8, 3.0
E, CRACKED, CONCRETE = 33e6, 0.5, 25.0
BEAM, COLUMN, WALL = (0.3, 0.5), (0.6, 0.6), (0.3, 1.7)  # b and h
FLOOR_G, FLOOR_Q, CLADDING = 5.5, 2.0, 4.0  # kN/m2, kN/m2 and kN/m
X, Y = (1, 0), (0, 1)
WALLS = {(2, 0): X, (2, 2): X, (0, 1): Y, (4, 1): Y}  # where each stands, and the way it lies
GRID = list(product(range(BAYS_X + 1), range(BAYS_Y + 1)))


def node(i, j, floor):
    return 100 * floor + 10 * j + i + 1


def add_member(tag, node_i, node_j, size, depth_along, offsets=(0.0,) * 6):
    b, h = size
    Iy, Iz = CRACKED * b * h**3 / 12, CRACKED * h * b**3 / 12
    ops.geomTransf("Linear", tag, *map(float, depth_along), "-jntOffset", *offsets)
    ops.element("elasticBeamColumn", tag, node_i, node_j, b * h, E, E / 2.4, 0.1 * Iz, Iy, Iz, tag)


def add_uprights(floor):
    """Columns are 1000 + their top node, walls along x 4000 + it, and walls along y 5000 + it. Returns their loads."""
    loads = {}
    for i, j in GRID:
        top, way = node(i, j, floor), WALLS.get((i, j))
        size, tag = (WALL, {X: 4000, Y: 5000}[way] + top) if way else (COLUMN, 1000 + top)
        add_member(tag, node(i, j, floor - 1), top, size, (*(way or X), 0))
        loads[top] = [CONCRETE * size[0] * size[1] * HEIGHT, 0.0]
    return loads


def add_beams(floor, on_nodes):
    """Edge beams are 2000 or 3000 + their first node, and inner ones 6000 or 7000 + it. Returns their loads."""
    loads = {}
    for (i, j), way in product(GRID, (X, Y)):
        ends = [(i, j), (i + way[0], j + way[1])]
        if ends[1] not in GRID:
            continue
        on_edge = j in (0, BAYS_Y) if way == X else i in (0, BAYS_X)
        tag = (2000 if on_edge else 6000) + (1000 if way == Y else 0) + node(i, j, floor)
        arms = [WALL[1] / 2 if WALLS.get(end) == way else 0.0 for end in ends]
        offsets = [sense * arm * part for sense, arm in zip((1, -1), arms, strict=True) for part in (*way, 0)]
        add_member(tag, *(node(*end, floor) for end in ends), BEAM, (0, 0, 1), offsets)
        width = BAY / 4 if on_edge else BAY / 2
        G = FLOOR_G * width + CONCRETE * BEAM[0] * BEAM[1] + (CLADDING if on_edge else 0.0)
        loads[tag] = [G, FLOOR_Q * width]
        for end, arm in zip(ends, arms, strict=True):  # The floor along a wall rests on the wall.
            on_nodes[node(*end, floor)][0] += FLOOR_G * width * arm
            on_nodes[node(*end, floor)][1] += FLOOR_Q * width * arm
    return loads


ops.wipe()
ops.model("basic", "-ndm", 3, "-ndf", 6)
for floor, (i, j) in product(range(STOREYS + 1), GRID):
    ops.node(node(i, j, floor), BAY * i, BAY * j, HEIGHT * floor)
ops.fixZ(0.0, 1, 1, 1, 1, 1, 1)

on_nodes, on_beams = {}, {}
for floor in range(1, STOREYS + 1):
    on_nodes |= add_uprights(floor)
    on_beams |= add_beams(floor, on_nodes)
    ops.node(900 + floor, BAY * BAYS_X / 2, BAY * BAYS_Y / 2, HEIGHT * floor)
    ops.fix(900 + floor, 0, 0, 1, 1, 1, 0)
    ops.rigidDiaphragm(3, 900 + floor, *(node(i, j, floor) for i, j in GRID))

ops.timeSeries("Linear", 1)
for case in (0, 1):
    ops.pattern("Plain", case + 1, 1)
    for tag, loads in on_nodes.items():
        ops.load(tag, 0.0, 0.0, -loads[case], 0.0, 0.0, 0.0)
    for tag, loads in on_beams.items():
        ops.eleLoad("-ele", tag, "-type", "-beamUniform", 0.0, -loads[case])

"""Walls in each of the ways that OpenSees models them, and one building that has them. Units are kN and m."""

from itertools import count, pairwise, product

import numpy as np

from tests.adapters.opensees.models import E, analyse, member, pattern

THICKNESS, HEIGHT, STOREYS = 0.25, 3.0, 3
FIBRES = 10


class Mesher:
    """Makes nodes and elements with running tags. Nodes in one place are one node, unless they are of other `parts`."""

    def __init__(self, ops, up="z"):
        self.ops, self.up, self.nodes, self.tags = ops, up, {}, count(1)
        ops.wipe()
        ops.model("basic", "-ndm", 3, "-ndf", 6)

    def turned(self, x, y, z):
        return (float(x), float(y), float(z)) if self.up == "z" else (float(x), float(z), -float(y))

    def node(self, x, y, z, part=0):
        key = (round(x, 6), round(y, 6), round(z, 6), part)
        if key not in self.nodes:
            self.nodes[key] = len(self.nodes) + 1
            self.ops.node(self.nodes[key], *self.turned(x, y, z))
            if z == 0:
                self.ops.fix(self.nodes[key], *[1] * 6)
        return self.nodes[key]

    def line(self, start, end, b, h, depth=(0, 0, 1), offsets=(), E=E):
        tag, transform = next(self.tags), (*self.turned(*depth), *(("-jntOffset", *offsets) if offsets else ()))
        member(self.ops, tag, self.node(*start), self.node(*end), sides=(b, h), transform=transform, E=E)
        return tag

    def wall(self, kind, start, end, levels, across=1, thickness=THICKNESS, part=0, without=()):
        """`without` lists the (row, column) of elements to leave out."""
        ops, plan = self.ops, np.linspace(start, end, across + 1).tolist()
        for (row, (low, high)), (column, (a, b)) in product(enumerate(pairwise(levels)), enumerate(pairwise(plan))):
            if (row, column) in without:
                continue
            tag = next(self.tags)
            corners = [self.node(*place, part) for place in ((*a, low), (*b, low), (*b, high), (*a, high))]
            if "MVLEM" in kind:
                ops.element(
                    kind, tag, *corners, FIBRES, *fibres(ops, kind, tag, np.hypot(*np.subtract(b, a)), high - low)
                )
            else:
                ops.section("ElasticMembranePlateSection", tag, E, 0.2, thickness, 0.0)
                ops.element(kind, tag, *corners, tag)

    def load(self, place, force, part=0):
        self.ops.load(self.node(*place, part), *self.turned(*force), 0.0, 0.0, 0.0)


def fibres(ops, kind, tag, length, height, thicknesses=(THICKNESS,) * FIBRES):
    """The arguments that give an element of the MVLEM family its fibres, and their materials."""
    concrete, steel, shear = 3 * tag, 3 * tag + 1, 3 * tag + 2
    sizes = ("-thick", *thicknesses, "-width", *[length / FIBRES] * FIBRES)
    if "SFI" in kind:
        ops.uniaxialMaterial("ConcreteCM", concrete, -3e4, -0.002, E, 7.0, 1.02, 2e3, 8e-5, 1.2, 1e4)
        ops.uniaxialMaterial("Steel02", steel, 5e5, 2e8, 0.01, 20.0, 0.925, 0.15)
        ops.nDMaterial("FSAM", tag, 0.0, steel, steel, concrete, 0.005, 0.005, 0.2, 0.01)
        return (*sizes, "-mat", *[tag] * FIBRES)
    ops.uniaxialMaterial("Elastic", concrete, E)
    ops.uniaxialMaterial("Elastic", shear, E / 2.4 * THICKNESS * length / 1.2 / height)
    laws = [concrete] * FIBRES
    return (*sizes, "-rho", *[0.0] * FIBRES, "-matConcrete", *laws, "-matSteel", *laws, "-matShear", shear)


def plane_wall(ops, kind="MVLEM", storeys=3, rows=2, length=2.0, **options):
    """2D: a fixed wall on x = 0, whose node k + 1 is k rows up."""
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.node(1, 0.0, 0.0)
    ops.fix(1, 1, 1, 1)
    for k in range(1, storeys * rows + 1):
        ops.node(k + 1, 0.0, k * HEIGHT / rows)
        head = (0.0, k, k + 1) if kind == "MVLEM" else (k, k + 1)
        ops.element(kind, k, *head, FIBRES, 0.4, *fibres(ops, kind, k, length, HEIGHT / rows, **options))


WALLS = [((4, 0), (6, 0)), ((4, 9), (6.5, 9)), ((0, 1), (0, 3)), ((0, 6), (0, 8)), ((11, 3.5), (11, 5.5))]
"""Two parallel walls along x; along y, two in one line with a beam between them, and a third."""
COLUMNS = [(11, 0), (11, 9), (5, 4.5)]
BEAMS = [
    *[((6, 0), (11, 0)), ((6.5, 9), (11, 9)), ((0, 3), (0, 6)), ((11, 0), (11, 3.5)), ((11, 5.5), (11, 9))],
    *[((5, 0), (5, 4.5)), ((5, 4.5), (11, 4.5))],
]
BEAM_LOAD, FLOOR_MASS, PUSH = 30.0, 90.0, 50.0


def dual_building(ops, kind):
    """Three storeys with rigid floors. Returns the beams' tags and the floors' nodes."""
    mesh, beams, floors = Mesher(ops), [], []
    axis_of = {} if kind != "line" else {end: tuple(np.mean(ends, axis=0)) for ends in WALLS for end in ends}
    for storey in range(STOREYS):
        low, z = HEIGHT * storey, HEIGHT * (storey + 1)
        for start, end in WALLS:
            centre, side = np.mean([start, end], axis=0), np.subtract(end, start)
            if kind == "line":
                mesh.line((*centre, low), (*centre, z), THICKNESS, np.hypot(*side), (*side, 0))
                continue
            mesh.wall(kind, start, end, np.linspace(low, z, 5).tolist(), 1 if "MVLEM" in kind else 2)
            for edge in (start, end):  # These keep the section plane, and hold the beams.
                mesh.line((*edge, z), (*centre, z), 0.3, 0.5, E=1e3 * E if storey else 50 * E)
        for place in COLUMNS:
            mesh.line((*place, low), (*place, z), 0.5, 0.5, (1, 0, 0))
        for ends in BEAMS:
            nodes = [axis_of.get(end, end) for end in ends]
            offsets = [float(part) for own in np.subtract(ends, nodes) for part in (*own, 0)]
            beams.append(mesh.line((*nodes[0], z), (*nodes[1], z), 0.3, 0.5, offsets=offsets))
        on_floor = [tag for key, tag in mesh.nodes.items() if key[2] == z]
        floors.append(mesh.node(5.5, 4.0, z))
        ops.fix(floors[-1], 0, 0, 1, 1, 1, 0)
        ops.mass(floors[-1], FLOOR_MASS, FLOOR_MASS, 0.0, 0.0, 0.0, FLOOR_MASS * 17)
        ops.rigidDiaphragm(3, floors[-1], *on_floor)
    return beams, floors


def record_cases(ops, recorder, beams, floors):
    """G; then PX and PY, with `PUSH` on the first floor, twice that on the second, and so on."""
    pattern(ops, 1)
    ops.eleLoad("-ele", *beams, "-type", "-beamUniform", 0.0, -BEAM_LOAD)
    analyse(ops, "Linear")
    recorder.record("G")
    ops.loadConst("-time", 0.0)
    for tag, (name, way) in enumerate((("PX", (1, 0)), ("PY", (0, 1))), 2):
        pattern(ops, tag)
        for number, node in enumerate(floors, 1):
            ops.load(node, PUSH * number * way[0], PUSH * number * way[1], 0.0, 0.0, 0.0, 0.0)
        analyse(ops, "Linear")
        recorder.record(name, minus="G")
        ops.remove("loadPattern", tag)
        ops.setTime(0.0)

"""Small OpenSees models, and ways to look at what is captured from them. Units are kN and m unless stated."""

import itertools

import numpy as np
import pandas as pd

from ec8post.adapters.opensees import Capture

E = 30e6
KINDS = ("elastic", "timoshenko", "force", "disp")


def rectangle(along_y, along_z):
    """A, J, Iy and Iz."""
    Iy, Iz = along_y * along_z**3 / 12, along_z * along_y**3 / 12
    return along_y * along_z, 0.4 * (Iy + Iz), Iy, Iz


def member(ops, tag, i, j, kind="elastic", *, sides=(0.5, 0.3), transform=(), style="Linear", extra=(), E=E):
    """An elastic beam-column of any kind, with a transformation and a section of its own tag."""
    A, J, Iy, Iz = rectangle(*sides)
    G = E / 2.4
    flat = ops.getNDM()[0] == 2
    ops.geomTransf(style, tag, *transform)
    if kind == "elastic":
        ops.element("elasticBeamColumn", tag, i, j, *((A, E, Iz) if flat else (A, E, G, J, Iy, Iz)), tag, *extra)
    elif kind == "modified":
        ops.element("ModElasticBeam2d", tag, i, j, A, E, Iz, 4.0, 4.0, 2.0, tag, *extra)
    elif kind == "timoshenko":
        values = (A, Iz, 1e8 * A) if flat else (A, J, Iy, Iz, 1e8 * A, 1e8 * A)
        ops.element("ElasticTimoshenkoBeam", tag, i, j, E, G, *values, tag, *extra)
    else:
        ops.section("Elastic", tag, E, A, Iz, *(() if flat else (Iy, G, J)))
        ops.beamIntegration("Legendre", tag, tag, 4)
        ops.element(f"{kind}BeamColumn", tag, i, j, tag, tag, *extra)


def pattern(ops, tag):
    ops.timeSeries("Linear", tag)
    ops.pattern("Plain", tag, tag)


def analyse(ops, algorithm="Newton", steps=1, constraints=("Transformation",)):
    ops.wipeAnalysis()
    ops.constraints(*constraints)
    ops.numberer("RCM")
    ops.system("UmfPack")
    ops.test("NormDispIncr", 1e-8, 30)
    ops.algorithm(algorithm)
    ops.integrator("LoadControl", 1 / steps)
    ops.analysis("Static")
    assert ops.analyze(steps) == 0


def capture(ops, **options):
    return Capture(ops, **{"length_unit": "m", "force_unit": "kN"} | options)


def captured(ops, **options):
    """Analyse, and capture that one case as G."""
    analyse(ops, **options)
    recorder = capture(ops)
    recorder.record("G")
    return recorder.source()


def rows(source, table, **where):
    found = source.tables[table].rows
    for column, value in where.items():
        found = found[found[column] == str(value)]
    return found


def forces(source, tag, case="G"):
    return rows(source, "forces", member=tag, case=case)


def cells(path, *columns):
    return pd.read_csv(path, dtype=str, keep_default_na=False)[list(columns)].to_numpy().tolist()


def said(remarks, text):
    return any(text in remark for remark in remarks)


def simple_beam(ops, kind="elastic", ndm=2, *, reverse=False, vecxz=(0, 0, 1), offsets=(), **options):
    """Element 1, simply supported over 6 m along X, and an open load pattern. In 3D, Z is up."""
    ops.model("basic", "-ndm", ndm, "-ndf", 3 * ndm - 3)
    ops.node(1, *[0.0] * ndm)
    ops.node(2, 6.0, *[0.0] * (ndm - 1))
    ops.fix(1, *((1, 1, 0) if ndm == 2 else (1, 1, 1, 1, 0, 0)))
    ops.fix(2, *((0, 1, 0) if ndm == 2 else (0, 1, 1, 0, 0, 0)))
    transform = (*(vecxz if ndm == 3 else ()), *(("-jntOffset", *offsets) if offsets else ()))
    member(ops, 1, *((2, 1) if reverse else (1, 2)), kind, transform=transform, **options)
    pattern(ops, 1)


def portal(ops, kind="elastic", style="Linear", beam=True):
    """2D: columns 1 (nodes 1, 3) and 2 (2, 4), 3 m high and fixed, and beam 3 over 6 m."""
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    for tag, place in enumerate([(0.0, 0.0), (6.0, 0.0), (0.0, 3.0), (6.0, 3.0)], 1):
        ops.node(tag, *place)
    for tag in (1, 2):
        ops.fix(tag, 1, 1, 1)
        member(ops, tag, tag, tag + 2, kind, sides=(0.4, 0.4), style=style)
    if beam:
        member(ops, 3, 3, 4, kind)


class Building:
    """Three storeys of 2 by 1 bays on rigid floors, whose masses are off centre.

    The twin is the same building with Y up, in N and mm, and with split, reversed and mixed elements whose own axes
    point every way. A member's first piece has the tag that the whole has in the plain model.
    """

    XS, YS, ZS = (0.0, 5.0, 11.0), (0.0, 6.0), (0.0, 3.5, 6.5, 9.5)
    LOAD, MASS, CENTRE = 30.0, 122.0, (6.1, 3.4)

    def __init__(self, ops, twin=False):
        self.ops, self.twin = ops, twin
        self.m, self.kN = (1000.0, 1000.0) if twin else (1.0, 1.0)
        self.units = {"length_unit": "mm", "force_unit": "N"} if twin else {"length_unit": "m", "force_unit": "kN"}
        self.beams, self.tags, self.spare = [], itertools.count(1), itertools.count(1001)
        ops.model("basic", "-ndm", 3, "-ndf", 6)
        grid = [(i, j) for i in range(3) for j in range(2)]
        self.at = {
            100 * k + 10 * j + i + 1: np.array([self.XS[i], self.YS[j], z])
            for i, j in grid
            for k, z in enumerate(self.ZS)
        }
        for node, place in self.at.items():
            ops.node(node, *self.turned(place * self.m))
            if node < 100:
                ops.fix(node, *[1] * 6)
        for k, z in enumerate(self.ZS[1:], 1):
            floor = [node for node in self.at if node // 100 == k]
            for node in floor:
                self.add(
                    node - 100,
                    node,
                    (0, 1, 0) if node % 10 == 2 else (1, 0, 0),
                    (0.4, 0.4) if node % 10 == 3 else (0.55, 0.35),
                )
            for i, j in itertools.combinations(sorted(floor), 2):
                if j - i in (1, 10):
                    self.beams += self.add(i, j, (0, 0, 1), (0.55, 0.3))
            master, turning = 900 + k, self.MASS * 13.0 * self.m**2
            ops.node(master, *self.turned(np.array([*self.CENTRE, z]) * self.m))
            ops.fix(master, *((0, 1, 0, 1, 0, 1) if twin else (0, 0, 1, 1, 1, 0)))
            ops.mass(master, *np.abs(self.turned((self.MASS, self.MASS, 0))), *np.abs(self.turned((0, 0, turning))))
            ops.rigidDiaphragm(2 if twin else 3, master, *floor)

    def turned(self, vector):
        x, y, z = map(float, vector)
        return (x, z, -y) if self.twin else (x, y, z)

    def add(self, i, j, depth, sides):
        """Returns each piece's tag and its own y and z."""
        tag = next(self.tags)
        pieces = [(tag, i, j)]
        if self.twin:
            inner = next(self.spare)
            self.at[inner] = 0.6 * self.at[i] + 0.4 * self.at[j]
            self.ops.node(inner, *self.turned(self.at[inner] * self.m))
            # A beam's ends i and j are those of its first piece, so only a column's is reversed.
            pieces = [(tag, *((inner, i) if depth[2] == 0 and tag % 2 else (i, inner))), (inner, j, inner)]
        made = []
        for piece, start, end in pieces:
            x = self.at[end] - self.at[start]
            x /= np.linalg.norm(x)
            quarter_turns = (piece + piece // 4) % 4 if self.twin else 0
            y = np.array(depth, dtype=float)
            for _ in range(quarter_turns):
                y = np.cross(x, y)
            own = np.array(sides[:: -1 if quarter_turns % 2 else 1]) * self.m
            kind = KINDS[piece % 4] if self.twin else "elastic"
            z = np.cross(x, y)
            member(self.ops, piece, start, end, kind, sides=own, transform=self.turned(z), E=E * self.kN / self.m**2)
            made.append((piece, y, z))
        return made

    def gravity(self):
        pattern(self.ops, 1)
        w = self.LOAD * self.kN / self.m
        for tag, y, z in self.beams:
            self.ops.eleLoad("-ele", tag, "-type", "-beamUniform", -w * y[2], -w * z[2])
        analyse(self.ops)
        self.ops.loadConst("-time", 0.0)

    def push(self, tag, direction):
        pattern(self.ops, tag)
        for k in (1, 2, 3):
            self.ops.load(900 + k, *self.turned(np.array(direction) * 80.0 * k * self.kN), 0.0, 0.0, 0.0)
        analyse(self.ops)

    def unload(self, tag):
        self.ops.remove("loadPattern", tag)
        self.ops.reset()

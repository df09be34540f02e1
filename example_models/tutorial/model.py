"""A three-storey concrete frame of three bays by two, under its gravity load. Units: kN, m, t."""

import openseespy.opensees as ops

XS = [0.0, 5.5, 11.0, 16.5]
YS = [0.0, 5.0, 10.0]
LEVELS = [0.0, 3.6, 6.8, 10.0]
FLOOR_LOAD = 9.0  # G + 0.3 Q in kN/m2, the frame's own weight included
E = 33e6
CRACKED = 0.5


def node(i, j, k):
    return 100 * k + 10 * j + i + 1


def add_member(tag, node_i, node_j, b, h, transformation):
    """The depth h lies along local z."""
    Iy, Iz = CRACKED * b * h**3 / 12, CRACKED * h * b**3 / 12
    ops.element("elasticBeamColumn", tag, node_i, node_j, b * h, E, E / 2.4, 0.1 * Iz, Iy, Iz, transformation)


def build():
    """Returns the tags of the beams, and the weight of a floor."""
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.geomTransf("Linear", 1, 1.0, 0.0, 0.0)  # columns
    ops.geomTransf("Linear", 2, 0.0, 0.0, 1.0)  # beams
    grid = [(i, j) for j in range(len(YS)) for i in range(len(XS))]
    for k, z in enumerate(LEVELS):
        for i, j in grid:
            ops.node(node(i, j, k), XS[i], YS[j], z)
    ops.fixZ(0.0, 1, 1, 1, 1, 1, 1)

    beams = []
    weight = FLOOR_LOAD * XS[-1] * YS[-1]
    for k in range(1, len(LEVELS)):
        for i, j in grid:
            top = node(i, j, k)
            add_member(top, node(i, j, k - 1), top, 0.45, 0.5, 1)
            if i > 0:
                add_member(1000 + top, node(i - 1, j, k), top, 0.3, 0.55, 2)
                beams.append(1000 + top)
            if j > 0:
                add_member(2000 + top, node(i, j - 1, k), top, 0.3, 0.5, 2)
                beams.append(2000 + top)
        centre, mass = 900 + k, weight / 9.81
        ops.node(centre, XS[-1] / 2, YS[-1] / 2, LEVELS[k])
        ops.fix(centre, 0, 0, 1, 1, 1, 0)
        ops.mass(centre, mass, mass, 0.0, 0.0, 0.0, mass * (XS[-1] ** 2 + YS[-1] ** 2) / 12)
        ops.rigidDiaphragm(3, centre, *(node(i, j, k) for i, j in grid))
    return beams, weight


def analyse_gravity(beams, weight):
    """The weight of a floor is spread evenly over its beams."""
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    load = weight / (len(YS) * XS[-1] + len(XS) * YS[-1])
    ops.eleLoad("-ele", *beams, "-type", "-beamUniform", 0.0, -load)
    ops.constraints("Transformation")
    ops.numberer("RCM")
    ops.system("UmfPack")
    ops.algorithm("Linear")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    ops.analyze(1)


if __name__ == "__main__":
    analyse_gravity(*build())
    print("Roof settlement at a corner:", ops.nodeDisp(node(0, 0, 3), 3), "m")
    ops.wipe()

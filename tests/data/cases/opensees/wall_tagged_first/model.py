import openseespy.opensees as ops

WALL = 1
ops.model("basic", "-ndm", 3, "-ndf", 6)
for k, (x, y) in enumerate([(0, 0), (2, 0), (7, 0), (7, 5), (2, 5)], 1):
    ops.node(k, float(x), float(y), 0.0)
    ops.node(10 + k, float(x), float(y), 3.0, "-mass", 6.0, 6.0, 0.0, 0.0, 0.0, 0.0)
ops.node(20, 2.3, 0.0, 3.0)
ops.fixZ(0.0, 1, 1, 1, 1, 1, 1)
for tag, E in ((1, 30e6), (2, 200e6), (3, 2e6)):
    ops.uniaxialMaterial("Elastic", tag, E)
ops.element(
    "MVLEM_3D",
    WALL,
    1,
    2,
    12,
    11,
    2,
    "-thick",
    0.2,
    0.2,
    "-width",
    1.0,
    1.0,
    "-rho",
    0.01,
    0.01,
    "-matConcrete",
    1,
    1,
    "-matSteel",
    2,
    2,
    "-matShear",
    3,
)
ops.geomTransf("Linear", 1, 1.0, 0.0, 0.0)
ops.geomTransf("Linear", 2, 0.0, 0.0, 1.0)


def bar(tag, i, j, b, h, transf, E=30e6):
    ops.element("elasticBeamColumn", tag, i, j, b * h, E, E / 2.4, 1e-3, b * h**3 / 12, h * b**3 / 12, transf)


for tag, side in ((3, 0.3), (4, 0.3), (5, 0.6)):
    bar(tag, tag, 10 + tag, side, side, 1)
bar(20, 12, 20, 0.3, 0.5, 2, E=30e9)
for tag, i, j in ((21, 20, 13), (22, 13, 14), (23, 14, 15)):
    bar(tag, i, j, 0.3, 0.5, 2)
ops.timeSeries("Linear", 1)
ops.pattern("Plain", 1, 1)
ops.eleLoad("-ele", 21, 22, 23, "-type", "-beamUniform", 0.0, -20.0)
ops.analysis("Static", "-noWarnings")
ops.analyze(1)

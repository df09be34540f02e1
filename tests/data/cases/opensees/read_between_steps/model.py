import openseespy.opensees as ops

ops.model("basic", "-ndm", 2, "-ndf", 3)
for tag, place in enumerate([(0.0, 0.0), (5.0, 0.0), (0.0, 3.0), (5.0, 3.0)], 1):
    ops.node(tag, *place)
ops.fixY(0.0, 1, 1, 1)
ops.geomTransf("Linear", 1)
for tag, ends in enumerate([(1, 3), (2, 4), (3, 4)], 1):
    ops.element("elasticBeamColumn", tag, *ends, 0.16, 30e6, 0.4**4 / 12, 1)
ops.timeSeries("Linear", 1)
ops.pattern("Plain", 1, 1)
ops.eleLoad("-ele", 3, "-type", "-beamUniform", -30.0)
ops.integrator("LoadControl", 0.1)
ops.analysis("Static", "-noWarnings")
for _ in range(10):
    ops.analyze(1)
    ops.parameter(1, "element", 3, "E")  # a post-processor reads a property
    ops.remove("parameter", 1)

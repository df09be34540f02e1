import openseespy.opensees as ops

ops.model("basic", "-ndm", 2, "-ndf", 3)
for tag, place in enumerate([(0.0, 0.0), (5.0, 0.0), (0.0, 3.0), (5.0, 3.0)], 1):
    ops.node(tag, *place)
ops.fixY(0.0, 1, 1, 1)
ops.geomTransf("Linear", 1)
for tag, ends in enumerate([(1, 3), (2, 4), (3, 4)], 1):
    ops.element("elasticBeamColumn", tag, *ends, 0.16, 30e6, 0.4**4 / 12, 1)
ops.mass(3, 7.6, 0.0, 0.0)
ops.mass(4, 7.6, 0.0, 0.0)
ops.timeSeries("Linear", 1)
ops.pattern("Plain", 1, 1)
ops.eleLoad("-ele", 3, "-type", "-beamUniform", -30.0)
ops.analysis("Static", "-noWarnings")
ops.analyze(1)
ops.loadConst("-time", 0.0)
SECONDS = 100_000
ops.wipeAnalysis()
ops.timeSeries("Trig", 2, 0.0, 1e6, 0.5)
ops.pattern("UniformExcitation", 2, 1, "-accel", 2)
ops.analysis("Transient", "-noWarnings")
for _ in range(100 * SECONDS):
    ops.analyze(1, 0.01)
__import__("a_plotting_library_that_is_gone")

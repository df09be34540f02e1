"""A portal frame for scripts to build, and a way to watch a script in this process."""

import textwrap
from dataclasses import replace

from ec8post import InputError
from ec8post.adapters.opensees.script.running import job_of
from ec8post.adapters.opensees.script.stages import Watcher
from ec8post.model.source import Request

UNITS = {"length_unit": "m", "force_unit": "kN"}
SPECTRUM = {"design": {"q0": 3.0}, "spectrum": {"a_g": 0.25, "ground": "B", "type": 1}}
LIBRARY = """
def build(span=6.0, material=("Elastic", 1, 30e6)):
    wipe()
    model("basic", "-ndm", 2, "-ndf", 3)
    for tag, place in enumerate([(0.0, 0.0), (span, 0.0), (0.0, 3.0), (span, 3.0)], 1):
        node(tag, *place)
    fixY(0.0, 1, 1, 1)
    geomTransf("Linear", 1)
    uniaxialMaterial(*material)
    section("Fiber", 1)
    patch("rect", 1, 8, 1, -0.2, -0.15, 0.2, 0.15)
    beamIntegration("Lobatto", 1, 1, 4)
    for tag, ends in enumerate([(1, 3), (2, 4), (3, 4)], 1):
        element("forceBeamColumn", tag, *ends, 1, 1)
    timeSeries("Linear", 1)
    static()

def static():
    wipeAnalysis()
    constraints("Plain"); numberer("RCM"); system("BandGeneral"); test("NormDispIncr", 1e-10, 20); algorithm("Newton")
    integrator("LoadControl", 0.25); analysis("Static")

def gravity(tag=1, w=10.0):
    pattern("Plain", tag, 1)
    eleLoad("-ele", 3, "-type", "-beamUniform", -w)
    for _ in range(4):
        analyze(1)
    loadConst("-time", 0.0)

def push(tag=2, force=50.0):
    pattern("Plain", tag, 1)
    load(3, force, 0.0, 0.0)
    return analyze(4)
"""


class Stopped(Exception):
    """Carries the recording of a script that was ended early."""


def watched(ops, lines, settings=None, **options):
    """Runs some lines as the child process would, but in this one."""

    def stop(outcome):
        raise outcome if isinstance(outcome, InputError) else Stopped(outcome)

    watcher = Watcher(ops, replace(job_of(Request((), {"model": UNITS} | (settings or {}))), **options), stop)
    try:
        exec(LIBRARY + textwrap.dedent(lines), vars(ops) | watcher.commands())
    except Stopped as stopped:
        return stopped.args[0]
    return watcher.finish()


def stages(recording):
    return [
        (recording.records[name].minus, round(x, 6), round(down, 6))
        for name, (x, _, down) in recording.totals().items()
    ]


G, E = (None, 0, 60), ("stage1", 50, 0)

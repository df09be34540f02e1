"""States that OpenSees hands back without complaint, but that are not what they seem."""

import pytest
from pytest import approx

from ec8post import InputError
from tests.adapters.opensees.models import analyse, capture, captured, forces, member, pattern, portal, said


def hinged_portal(ops):
    """The beam's left end is tied to a joint that is itself tied to the other one."""
    portal(ops, beam=False)
    ops.node(5, 0.0, 3.0)
    ops.equalDOF(3, 5, 1, 2)
    ops.equalDOF(4, 3, 1)
    member(ops, 3, 5, 4)
    pattern(ops, 1)
    ops.load(4, 50.0, 0.0, 0.0)


def test_constraints_that_follow_one_another_are_refused_where_they_lose_the_load(ops):
    hinged_portal(ops)
    with pytest.raises(InputError, match=r"G is not in equilibrium.*as at node 3.*Penalty"):
        captured(ops)


def test_the_same_constraints_are_sound_under_penalty(ops):
    hinged_portal(ops)
    source = captured(ops, constraints=("Penalty", 1e12, 1e12))
    assert sum(forces(source, tag).Vz.iloc[0] for tag in (1, 2)) == approx(-50, rel=1e-5)
    assert not source.alerts


@pytest.mark.parametrize("algorithm", ["Linear", "Newton"])
def test_a_spring_that_yields_needs_iteration(ops, algorithm):
    portal(ops)
    ops.node(5, 0.0, 3.0)
    ops.fix(5, 1, 1, 1)
    ops.uniaxialMaterial("Steel01", 1, 5.0, 1e6, 0.001)
    ops.element("zeroLength", 9, 5, 3, "-mat", 1, "-dir", 1)
    pattern(ops, 1)
    ops.load(3, 50.0, 0.0, 0.0)
    assert said(captured(ops, algorithm=algorithm).alerts, "forces on node 3 are out") == (algorithm == "Linear")


def test_weight_that_is_applied_as_an_acceleration_counts(ops):
    portal(ops)
    ops.mass(3, 10.0, 10.0, 0.0)
    ops.timeSeries("Constant", 1, "-factor", 9.81)
    ops.pattern("UniformExcitation", 1, 2, "-accel", 1)
    source = captured(ops)
    assert source.settings["loads"] == {"gravity": "G"}
    assert not said(source.alerts, "equilibrium")


def test_a_live_load_that_was_removed_is_noticed_under_the_dead_load_that_stays(ops):
    portal(ops, "force")
    for tag, w in ((1, 30.0), (2, 3.0)):
        pattern(ops, tag)
        ops.eleLoad("-ele", 3, "-type", "-beamUniform", -w)
    analyse(ops)
    ops.remove("loadPattern", 2)
    with pytest.raises(InputError, match="pattern that was removed, on element 3"):
        capture(ops).record("late")


def test_a_case_is_read_whole_after_its_nodal_loads_are_removed(ops):
    portal(ops, "force")
    pattern(ops, 1)
    ops.load(3, 0.0, -80.0, 0.0)
    analyse(ops)
    ops.remove("loadPattern", 1)
    recorder = capture(ops)
    recorder.record("G")
    source = recorder.source()
    assert sum(forces(source, tag).N.iloc[0] for tag in (1, 2)) == approx(80)
    assert source.settings["loads"] == {"gravity": "G"}


@pytest.mark.parametrize("integration", [("HingeRadau", 3, 8, 0.3, 8, 0.3, 1), ("ConcentratedPlasticity", 3, 8, 8, 1)])
def test_hinges_that_list_their_forces_in_another_order_are_no_removed_load(ops, integration):
    portal(ops, "force", beam=False)
    ops.uniaxialMaterial("Elastic", 1, 1e6)
    ops.section("Aggregator", 8, 1, "Mz", 1, "P")
    ops.beamIntegration(*integration)
    ops.geomTransf("Linear", 3, "-jntOffset", 0.2, 0.0, -0.2, 0.0)
    ops.element("forceBeamColumn", 3, 3, 4, 3, 3)
    pattern(ops, 1)
    ops.eleLoad("-ele", 3, "-type", "-beamUniform", -30.0)
    assert forces(captured(ops), 3).Vz.iloc[0] == approx(30 * 5.6 / 2)
    ops.remove("loadPattern", 1)
    with pytest.raises(InputError, match="pattern that was removed"):
        capture(ops).record("late")

"""Section forces from live models, against statics."""

import numpy as np
import pytest
from pytest import approx

from ec8post import InputError
from tests.adapters.opensees.models import (
    KINDS,
    analyse,
    capture,
    captured,
    forces,
    member,
    pattern,
    portal,
    rows,
    said,
    simple_beam,
)


def recorded(ops, **options):
    analyse(ops, **options)
    recorder = capture(ops, up="z")
    recorder.record("G")
    return recorder.source()


def down(ops):
    """The unit vector that points down, in element 1's own y and z."""
    if ops.getNDM() == [2]:
        return (-np.sign(ops.nodeCoord(ops.eleNodes(1)[1], 1) - 3),)
    return tuple(-ops.eleResponse(1, axis)[2] for axis in ("ylocal", "zlocal"))


@pytest.mark.parametrize("reverse", [False, True])
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("vecxz", [None, (0, 0, 1), (0, 0, -1), (0, 1, 0), (0, -1, 0), (1, 1, 2)])
def test_a_uniform_load_sags_a_beam_whichever_way_its_axes_point(ops, kind, vecxz, reverse):
    simple_beam(ops, kind, 3 if vecxz else 2, reverse=reverse, vecxz=vecxz)
    ops.eleLoad("-ele", 1, "-type", "-beamUniform", *(10 * share for share in down(ops)))
    found = forces(recorded(ops), 1)
    assert list(found.station) == approx([0, 3, 6])
    assert list(found.My) == approx([0, 10 * 6**2 / 8, 0], abs=1e-8)
    assert list(found.Vz) == approx([30, 0, -30], abs=1e-8)
    assert found[["N", "Vy", "T", "Mz"]].to_numpy() == approx(0, abs=1e-8)


@pytest.mark.parametrize("up", ["y", "z"])
@pytest.mark.parametrize("reverse", [False, True])
@pytest.mark.parametrize("turn", [0, 90, 180, 270, 30, 120])
def test_a_cantilever_column_has_its_depth_along_the_axis_nearest_to_x(ops, up, reverse, turn):
    def turned(x, y, z):
        return (x, z, -y) if up == "y" else (x, y, z)

    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.node(1, 0.0, 0.0, 0.0)
    ops.node(2, *turned(0.0, 0.0, 3.0))
    ops.fix(1, *[1] * 6)
    c, s = np.cos(np.radians(turn)), np.sin(np.radians(turn))
    member(ops, 1, *((2, 1) if reverse else (1, 2)), sides=(0.3, 0.6), transform=turned(c, s, 0.0))
    pattern(ops, 1)
    angle = np.radians(turn % 90)
    Iy = 0.3 * 0.6**3 / 12 if turn % 180 < 90 else 0.6 * 0.3**3 / 12
    h, b = np.array([np.cos(angle), np.sin(angle), 0]), np.array([np.sin(angle), -np.cos(angle), 0])
    ops.load(2, *turned(*(10 * h + 4 * b - (0, 0, 100))), 0.0, 0.0, 0.0)
    source = captured(ops)
    assert rows(source, "members").angle.item() == approx(turn % 90)
    assert rows(source, "properties").Iy.item() == approx(Iy)
    assert list(rows(source, "nodes").z) == [0, 3]
    base = forces(source, 1).iloc[-1 if reverse else 0]
    # The foot is compressed on the side that the load points to. Local y = z cross x turns over with the member.
    side = -1 if reverse else 1
    assert (base.N, base.My, base.Mz, base.Vz, base.Vy) == approx((100, 30, 12 * side, -10 * side, -4))
    assert rows(source, "displacements", node=2)[["ux", "uy", "uz"]].to_numpy()[0] @ h == approx(
        10 * 27 / (3 * 30e6 * Iy)
    )


@pytest.mark.parametrize("ndm", [2, 3])
@pytest.mark.parametrize("kind", ["elastic", "force", "disp"])
def test_a_point_load_has_a_row_on_each_side(ops, kind, ndm):
    simple_beam(ops, kind, ndm)
    ops.eleLoad("-ele", 1, "-type", "-beamPoint", *(60 * share for share in down(ops)), 0.25, 7.0)
    found = forces(recorded(ops), 1)
    assert list(found.station) == approx([0, 1.5, 1.5, 3, 6])
    assert list(found.Vz) == approx([45, 45, -15, -15, -15])
    assert list(found.My) == approx([0, 67.5, 67.5, 45, 0], abs=1e-8)
    assert list(found.N) == approx([-7, -7, 0, 0, 0], abs=1e-8)


def trapezoid(ops, start, end):
    """From 1.5 m to 4.5 m."""
    at_a, at_b = ([load * share for share in down(ops)] for load in (start, end))
    ops.eleLoad("-ele", 1, "-type", "-beamUniform", *at_a, 0.0, 0.25, 0.75, *at_b, 0.0)


@pytest.mark.parametrize(("kind", "ndm"), [("elastic", 2), ("force", 2), ("force", 3)])
def test_a_trapezoid(ops, kind, ndm):
    simple_beam(ops, kind, ndm)
    trapezoid(ops, 10, 22)
    source = recorded(ops)
    # 30 kN at 3 m and 18 kN at 3.5 m: reactions 22.5 and 25.5.
    middle = 22.5 * 3 - 15 * 0.75 - 4.5 * 0.5
    assert list(forces(source, 1).station) == approx([0, 1.5, 3, 4.5, 6])
    assert list(forces(source, 1).My) == approx([0, 22.5 * 1.5, middle, 25.5 * 1.5, 0], abs=1e-8)
    assert not source.alerts


def test_a_3d_elastic_beam_takes_a_trapezoid_as_uniform(ops):
    simple_beam(ops, "elastic", 3)
    trapezoid(ops, 10, 22)
    source = recorded(ops)
    assert list(forces(source, 1).My) == approx([0, 22.5, 15 * 3 - 15 * 0.75, 22.5, 0], abs=1e-8)
    assert said(source.alerts, "element 1 that OpenSees did not apply as written")


@pytest.mark.parametrize("kind", ["disp", "timoshenko"])
def test_loads_that_an_element_drops_are_not_counted(ops, kind):
    simple_beam(ops, kind)
    ops.eleLoad("-ele", 1, "-type", "-beamUniform", -10.0)
    trapezoid(ops, 10, 22)
    ops.eleLoad("-ele", 1, "-type", "-beamPoint", -60.0, 0.5)
    source = recorded(ops)
    assert forces(source, 1).My.max() == approx(45 + (90 if kind == "disp" else 0))
    assert said(source.alerts, "did not apply as written")


def test_loads_are_factored_and_other_kinds_are_stepped_over(ops):
    simple_beam(ops, extra=("-alpha", 1e-5, "-depth", 0.5))
    ops.timeSeries("Constant", 2, "-factor", 0.5)
    ops.pattern("Plain", 2, 2, "-fact", 3.0)
    ops.eleLoad("-ele", 1, "-type", "-beamTemp", 20.0, 10.0)
    ops.eleLoad("-ele", 1, "-type", "-beamUniform", -10.0)
    assert forces(recorded(ops), 1).My.max() == approx(1.5 * 45)


def test_a_load_added_after_the_analysis_is_not_counted(ops):
    simple_beam(ops)
    ops.eleLoad("-ele", 1, "-type", "-beamUniform", -10.0)
    analyse(ops)
    ops.eleLoad("-ele", 1, "-type", "-beamUniform", -5.0)
    with pytest.raises(InputError, match="element 1 do not balance"):
        capture(ops).record("G")


@pytest.mark.parametrize("kind", ["disp", "modified"])
def test_forces_are_not_stale_after_algorithm_linear(ops, kind):
    portal(ops, kind)
    pattern(ops, 1)
    ops.load(3, 50.0, 0.0, 0.0)
    analyse(ops, "Linear")
    assert ops.eleResponse(1, "localForce") == [0] * 6
    recorder = capture(ops)
    recorder.record("G")
    assert sum(forces(recorder.source(), tag).Vz.iloc[0] for tag in (1, 2)) == approx(-50)


@pytest.mark.parametrize(("kind", "ndm"), [("elastic", 2), ("modified", 2), ("elastic", 3), ("force", 3), ("disp", 3)])
def test_with_joint_offsets_forces_and_loads_are_those_of_the_flexible_length(ops, kind, ndm):
    zeros = [0.0] * (ndm - 1)
    simple_beam(ops, kind, ndm, offsets=(0.5, *zeros, -1.5, *zeros))
    ops.eleLoad("-ele", 1, "-type", "-beamUniform", *(12 * share for share in down(ops)))
    source = recorded(ops)
    assert tuple(rows(source, "members")[["offset_i", "offset_j"]].iloc[0]) == approx((0.5, 1.5))
    # 48 kN at 2.5 m: reactions 28 and 20.
    assert list(forces(source, 1).station) == approx([0.5, 2.5, 4.5])
    assert list(forces(source, 1).My) == approx([14, 28 * 2.5 - 24, 30])


def test_a_3d_corotational_element_has_no_offsets(ops):
    simple_beam(ops, "elastic", 3, offsets=(0.5, 0, 0, -1.5, 0, 0), style="Corotational")
    ops.eleLoad("-ele", 1, "-type", "-beamUniform", 0.0, -10.0)
    source = recorded(ops)
    assert "offset_i" not in rows(source, "members")
    assert forces(source, 1).My.max() == approx(45, rel=1e-4)


def test_a_timoshenko_beam_with_offsets_is_refused(ops):
    simple_beam(ops, "timoshenko", offsets=(0.5, 0, -0.5, 0))
    ops.eleLoad("-ele", 1, "-type", "-beamUniform", -10.0)
    with pytest.raises(InputError, match="break statics: element 1"):
        recorded(ops)


def test_a_released_beam_is_simply_supported(ops):
    portal(ops, beam=False)
    member(ops, 3, 3, 4, extra=("-release", 3))
    pattern(ops, 1)
    ops.eleLoad("-ele", 3, "-type", "-beamUniform", -10.0)
    assert list(forces(captured(ops), 3).My) == approx([0, 45, 0], abs=1e-8)


@pytest.mark.parametrize("style", ["PDelta", "Corotational"])
@pytest.mark.parametrize("kind", KINDS)
def test_under_p_delta_the_storey_shear_is_the_applied_load(ops, kind, style):
    portal(ops, kind, style)
    pattern(ops, 1)
    for node in (3, 4):
        ops.load(node, 5.0, -3000.0, 0.0)
    source = captured(ops)
    assert rows(source, "shears").Hx.sum() == approx(10)
    assert said(source.notes, "second_order_included")
    if kind != "timoshenko":
        assert -sum(forces(source, tag).Vz.iloc[0] for tag in (1, 2)) > 10.5


@pytest.mark.parametrize("kind", ["Truss", "corotTruss"])
def test_a_brace_comes_through_with_its_axial_force(ops, kind):
    portal(ops)
    ops.uniaxialMaterial("Elastic", 1, 2e8)
    ops.element(kind, 4, 1, 4, 0.01, 1)
    pattern(ops, 1)
    ops.load(3, 100.0, 0.0, 0.0)
    source = captured(ops)
    columns = -sum(forces(source, tag).Vz.iloc[0] for tag in (1, 2))
    assert rows(source, "members", member=4).section.item() == "truss-1"
    assert list(forces(source, 4).N) == approx([-(100 - columns) * np.hypot(6, 3) / 6] * 2, rel=1e-3)

"""Walls of shells and of the MVLEM family. Expected values are statics, or those of the same building in lines."""

from itertools import product

import numpy as np
import pytest
from pytest import approx

from ec8post import InputError
from tests.adapters.opensees.models import analyse, capture, forces, member, pattern, rows, said
from tests.adapters.opensees.wall_models import Mesher, plane_wall

LEVELS = [0.0, 1.5, 3.0]
COMPONENTS = ["N", "Vy", "Vz", "T", "My", "Mz"]


def captured(ops, up="z"):
    """The supports of a low wall do not show which axis is vertical."""
    analyse(ops)
    recorder = capture(ops, up=up)
    recorder.record("G")
    return recorder.source()


def walls(source):
    return rows(source, "members", role="wall")


def base_forces(source, member="W1"):
    return forces(source, member)[COMPONENTS].to_numpy()[0]


@pytest.mark.parametrize("up", ["z", "y"])
@pytest.mark.parametrize(
    "kind", ["MVLEM_3D", "SFI_MVLEM_3D", "E_SFI_MVLEM_3D", "ShellMITC4", "ShellDKGQ", "ShellNLDKGQ", "ASDShellQ4"]
)
def test_a_skew_wall_has_the_forces_of_statics(ops, kind, up):
    mesh = Mesher(ops, up)
    mesh.wall(kind, (1.6, 1.2), (0.0, 0.0), LEVELS, across=1 if "MVLEM" in kind else 2)
    pattern(ops, 1)
    # At the far edge, 1 m from the axis: 100 down, 10 along the wall and 1 across it, against local y.
    mesh.load((1.6, 1.2, 3.0), (10 * 0.8 - 0.6, 10 * 0.6 + 0.8, -100.0))
    source = captured(ops, up)
    assert not said(source.alerts, "other than members")
    assert walls(source).angle.tolist() == approx([36.8699] * 2)
    assert rows(source, "properties").h.tolist() == approx([2.0] * 2)
    assert rows(source, "nodes")[["x", "y", "z", "support"]].to_numpy() == approx(
        np.array([[0.8, 0.6, 0.0, 1], [0.8, 0.6, 1.5, 0], [0.8, 0.6, 3.0, 0]])
    )
    assert base_forces(source) == approx([100, 1, -10, 1, 100 + 30, -3], abs=0.03)
    assert rows(source, "forces")[COMPONENTS].to_numpy()[-1] == approx([100, 1, -10, 1, 100, 0], abs=0.03)


@pytest.mark.parametrize("kind", ["MVLEM", "SFI_MVLEM", "E_SFI"])
def test_a_plane_wall_keeps_its_nodes_and_has_floors_at_its_masses(ops, kind):
    plane_wall(ops, kind)
    pattern(ops, 1)
    for node in (3, 5, 7):
        ops.mass(node, 10.0, 0.0, 0.0)
        ops.load(node, 2.0, -100.0, 0.0)
    source = captured(ops)
    assert walls(source).node_j.tolist() == list("234567")
    assert base_forces(source) == approx([300, 0, -6, 0, 2 * (3 + 6 + 9), 0], abs=1e-2)
    assert rows(source, "displacements", node=7).ux.item() == ops.nodeDisp(7, 1)
    assert source.settings["design"]["floor_levels"] == [3.0, 6.0, 9.0]
    assert said(source.warnings, "does not give the thickness of the walls that stand on W1")
    assert not said(source.alerts, "other than members")


def test_a_tall_wall_that_shows_no_floors_asks_for_them(ops):
    plane_wall(ops)
    pattern(ops, 1)
    ops.load(7, 0.0, -100.0, 0.0)
    source = captured(ops)
    assert said(source.warnings, "List them as floor_levels")
    assert source.settings == {"loads": {"gravity": "G"}}


def test_the_long_arms_of_a_plane_wall_lead_its_beams_to_the_axis(ops):
    plane_wall(ops, storeys=1, rows=1, length=5.0)
    for side, sense in ((10, 1), (20, -1)):
        ops.node(side, 2.5 * sense, 3.0)
        ops.node(side + 1, 7.0 * sense, 3.0)
        ops.fix(side + 1, 0, 1, 0)
        member(ops, side, 2, side, E=3e10)
        member(ops, side + 1, side, side + 1)
    pattern(ops, 1)
    ops.eleLoad("-ele", 11, 21, "-type", "-beamUniform", -10.0)
    beams = rows(captured(ops), "members", role="")
    assert beams[["member", "node_i", "offset_i"]].to_numpy().tolist() == [["11", "2", 2.5], ["21", "2", 2.5]]


@pytest.mark.parametrize("second", [((0, 0.3), (2, 0.3)), ((2, 0), (4, 0)), ((2, 0), (2, 2))])
def test_walls_that_share_no_node_share_no_force(ops, second):
    """Side by side, end to end, and corner to corner."""
    mesh = Mesher(ops)
    mesh.wall("ShellMITC4", (0, 0), (2, 0), LEVELS)
    mesh.wall("ShellMITC4", *second, LEVELS, part=1)
    pattern(ops, 1)
    mesh.load((2, 0, 3), (0, 0, -100))
    mesh.load((*second[0], 3), (0, 0, -40), part=1)
    source = captured(ops)
    assert set(walls(source).outline) == {""}
    assert [base_forces(source, name)[0] for name in ("W1", "W3")] == approx([100, 40])


def _l_shape(mesh):
    mesh.wall("MVLEM_3D", (0, 0), (3, 0), LEVELS)
    mesh.wall("MVLEM_3D", (0, 0), (0, 2), LEVELS)


def _tied_l_shape(mesh):
    mesh.wall("ShellMITC4", (0, 0), (3, 0), LEVELS)
    mesh.wall("ShellMITC4", (0, 0), (0, 2), LEVELS, part=1)
    mesh.ops.equalDOF(mesh.node(0, 0, 1.5), mesh.node(0, 0, 1.5, 1), 1, 2, 3)


def _barbell(mesh):
    mesh.wall("ShellMITC4", (0, 0), (0.5, 0), LEVELS, thickness=0.5)
    mesh.wall("ShellMITC4", (0.5, 0), (3, 0), LEVELS)


def _with_a_column(mesh):
    mesh.wall("ShellMITC4", (0, 0), (3, 0), [0.0, 3.0])
    mesh.line((3, 0, 0), (3, 0, 3), 0.5, 0.5, (1, 0, 0))


ODD = {
    "L": _l_shape,
    "L, tied": _tied_l_shape,
    "barbell": _barbell,
    "column": _with_a_column,
    "door": lambda mesh: mesh.wall("ShellMITC4", (0, 0), (3, 0), LEVELS, 3, without=[(0, 1)]),
    "notch": lambda mesh: mesh.wall("ShellMITC4", (0, 0), (3, 0), LEVELS, 3, without=[(0, 2)]),
}


@pytest.mark.parametrize("shape", ODD)
def test_what_is_no_plain_rectangle_is_flanged_and_still_carries_its_load(ops, shape):
    mesh = Mesher(ops)
    ODD[shape](mesh)
    pattern(ops, 1)
    mesh.load((0, 0, 3), (10, 0, -100))
    source = captured(ops)
    assert set(walls(source).outline) == {"flanged"}
    assert rows(source, "properties", member="W1")[["b", "h"]].isna().all(axis=None)
    assert said(source.warnings, "not one plane, solid rectangle")
    standing = ["W1", "2"] if shape == "column" else ["W1"]
    assert sum(base_forces(source, name) for name in standing)[[0, 2]] == approx([100, -10])


def test_a_wall_that_shortens_moves_its_axis(ops):
    mesh = Mesher(ops)
    mesh.wall("ShellMITC4", (0, 0), (3, 0), LEVELS, 3, without=[(1, 2)])
    pattern(ops, 1)
    mesh.load((0, 0, 3), (0, 0, -100))
    source = captured(ops)
    assert walls(source)[["section", "outline"]].to_numpy().tolist() == [["wall-1", ""], ["wall-2", ""]]
    assert rows(source, "properties")[["b", "h"]].to_numpy().tolist() == [[0.25, 3.0], [0.25, 2.0]]
    assert rows(source, "forces").My.tolist() == approx([-150, -150, -100, -100])


def test_bars_in_a_wall_are_in_its_forces(ops):
    mesh = Mesher(ops)
    mesh.wall("ShellMITC4", (0, 0), (2, 0), LEVELS)
    ops.uniaxialMaterial("Elastic", 1, 2e8)
    ops.element("Truss", 50, mesh.node(0, 0, 3), mesh.node(0, 0, 0), 0.05, 1)
    pattern(ops, 1)
    mesh.load((0, 0, 3), (0, 0, -100))
    source = captured(ops)
    assert abs(ops.eleForce(50)[2]) > 30
    assert rows(source, "members").member.tolist() == ["W1", "W2"]
    assert rows(source, "forces")[["N", "My"]].to_numpy() == approx(np.array([[100, -100]] * 4))


def test_a_wall_that_cannot_be_cut_at_a_floor_stays_unread(ops):
    mesh = Mesher(ops)
    mesh.wall("ShellMITC4", (0, 0), (1, 0), [0.0, 3.0, 6.0])
    mesh.wall("ShellMITC4", (1, 0), (2, 0), [0.0, 6.0])
    mesh.line((0, 0, 3), (-4, 0, 3), 0.3, 0.5)
    pattern(ops, 1)
    mesh.load((-4, 0, 3), (0, 0, -10))
    source = captured(ops)
    assert said(source.alerts, "ShellMITC4: 3 in all")
    assert "role" not in source.tables["members"].rows


def test_a_spandrel_between_two_columns_is_no_wall(ops):
    mesh = Mesher(ops)
    mesh.wall("ShellMITC4", (0, 0), (2, 0), [2.0, 3.0])
    for x, (low, high) in product((0, 2), ((0, 2), (2, 3))):
        mesh.line((x, 0, low), (x, 0, high), 0.4, 0.4, (1, 0, 0))
    pattern(ops, 1)
    mesh.load((0, 0, 3), (0, 0, -10))
    assert said(captured(ops).alerts, "ShellMITC4: 1 in all")


def test_forces_that_an_element_has_not_updated_are_caught(ops):
    mesh = Mesher(ops)
    mesh.wall("ShellNLDKGQ", (0, 0), (2, 0), LEVELS)
    pattern(ops, 1)
    mesh.load((0, 0, 3), (0, 0, -100))
    analyse(ops, "Linear")
    with pytest.raises(InputError, match="has no forces"):
        capture(ops).record("G")


def test_the_weight_of_shells_is_in_their_forces(ops):
    mesh = Mesher(ops)
    corners = [mesh.node(*place) for place in ((0, 0, 0), (2, 0, 0), (2, 0, 3), (0, 0, 3))]
    ops.section("ElasticMembranePlateSection", 1, 30e6, 0.2, 0.25, 2.5)
    ops.element("ShellMITC4", 1, *corners, 1)
    pattern(ops, 1)
    ops.eleLoad("-ele", 1, "-type", "-selfWeight", 0.0, 0.0, 10.0)
    source = captured(ops)
    assert forces(source, "W1").N.tolist() == approx([25 * 0.25 * 2 * 3, 0], abs=1e-9)
    assert source.settings["loads"] == {"gravity": "G"}

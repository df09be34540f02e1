"""Members that reach their joints through springs, constraints and stubs; and what is left out."""

import pytest
from pytest import approx

from ec8post import InputError
from tests.adapters.opensees.models import (
    Building,
    analyse,
    capture,
    captured,
    forces,
    member,
    pattern,
    portal,
    rows,
    said,
)


def loaded(ops, *beams, **options):
    pattern(ops, 1)
    ops.eleLoad("-ele", *beams, "-type", "-beamUniform", -10.0)
    ops.load(3, 50.0, 0.0, 0.0)
    return captured(ops, **options)


def ends(source):
    return {row.member: (row.node_i, row.node_j) for row in rows(source, "members").itertuples()}


def supports(source):
    return set(rows(source, "nodes").query("support == 1").node)


PORTAL = {"1": ("1", "3"), "2": ("2", "4"), "3": ("3", "4")}


@pytest.mark.parametrize("link", ["spring", "spring and equalDOF", "equalDOF", "twoNodeLink"])
def test_a_beam_on_nodes_of_its_own_runs_between_the_columns(ops, link):
    portal(ops, beam=False)
    ops.uniaxialMaterial("Elastic", 1, 1e11)
    for joint, x in ((3, 0.0), (4, 6.0)):
        own = -joint  # lower than the column's, which still names the joint
        ops.node(own, x, 3.0)
        if "equalDOF" in link:
            ops.equalDOF(joint, own, 1, 2)
        if link != "equalDOF":
            directions = (3,) if "equalDOF" in link else (1, 2, 3)
            kind = link if link == "twoNodeLink" else "zeroLength"
            ops.element(
                kind,
                10 + joint,
                joint,
                own,
                "-mat",
                *[1] * len(directions),
                "-dir",
                *directions,
                "-orient",
                1,
                0,
                0,
                0,
                1,
                0,
            )
    member(ops, 3, -3, -4)
    source = loaded(ops, 3)
    assert ends(source) == PORTAL
    assert "offset_i" not in rows(source, "members")
    assert forces(source, 3).My.iloc[0] == approx(-forces(source, 1).My.iloc[-1], abs=1e-6)
    assert link == "equalDOF" or said(source.warnings, "elements 13-14")
    assert not said(source.alerts, "other than members")


@pytest.mark.parametrize("link", ["stub x10", "stub x1000", "stub and spring", "split stub", "rigidLink"])
def test_rigid_ends_become_offsets(ops, link):
    portal(ops, beam=False)
    ops.uniaxialMaterial("Elastic", 1, 1e10)
    for joint, x, face in ((3, 0.0, 0.2), (4, 6.0, 5.7)):
        ops.node(10 + joint, face, 3.0)
        stiff = 30e6 * (10 if link == "stub x10" else 1000)
        if link == "rigidLink":
            ops.rigidLink("beam", joint, 10 + joint)
        elif link.startswith("stub x"):
            member(ops, 10 + joint, joint, 10 + joint, E=stiff)
        else:
            ops.node(20 + joint, face if "spring" in link else (x + face) / 2, 3.0)
            member(ops, 10 + joint, 20 + joint, joint, E=stiff)
            if "spring" in link:
                ops.element("zeroLength", 20 + joint, 20 + joint, 10 + joint, "-mat", 1, 1, 1, "-dir", 1, 2, 3)
            else:
                member(ops, 20 + joint, 20 + joint, 10 + joint, E=stiff)
    member(ops, 3, 13, 14)
    source = loaded(ops, 3)
    assert ends(source) == PORTAL
    assert tuple(rows(source, "members", member=3)[["offset_i", "offset_j"]].iloc[0]) == approx((0.2, 0.3))
    assert rows(source, "members", member=1).offset_i.isna().all()
    face = forces(source, 3).iloc[0]
    assert face.station == approx(0.2)
    assert face.My - 0.2 * face.Vz == approx(-forces(source, 1).My.iloc[-1], abs=1e-5)
    assert link == "rigidLink" or said(source.warnings, "rigid parts of joints, and not checked: elements 13-14")


@pytest.mark.parametrize("kind", ["Joint2D", "stubs"])
def test_a_panel_zone_is_one_joint(ops, kind):
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    places = {1: (0, 0), 2: (0, 6), 3: (5, 3), 4: (-2, 3), 11: (0, 2.75), 12: (0.2, 3), 13: (0, 3.25), 14: (-0.2, 3)}
    for tag, place in places.items():
        ops.node(tag, *map(float, place))
    ops.fix(1, 1, 1, 1)
    if kind == "Joint2D":
        ops.uniaxialMaterial("Elastic", 1, 1e9)
        ops.element("Joint2D", 9, 11, 12, 13, 14, 50, 1, 0)
    else:
        ops.node(50, 0.0, 3.0)
        for node in (11, 12, 13, 14):
            member(ops, node, 50, node, sides=(3.0, 3.0))
    for tag, (i, j) in enumerate([(1, 11), (13, 2), (12, 3), (4, 14)], 1):
        member(ops, tag, i, j)
    source = loaded(ops, 3)
    assert ends(source) == {"1": ("1", "50"), "2": ("50", "2"), "3": ("50", "3"), "4": ("4", "50")}
    assert list(rows(source, "members").offset_j.fillna(0)) == approx([0.25, 0, 0, 0.2])
    assert forces(source, 3).My.iloc[0] == approx(-10 * 4.8**2 / 2)

    ops.mass(2, 1.0, 0.0, 0.0)
    recorder = capture(ops)
    recorder.seismic(q=3, a_g=0.25, ground="B", type=1)
    assert forces(recorder.source(), 1, "EX").Vz.iloc[0] == approx(0.25 * 9.81, rel=1e-4)


def test_the_short_pieces_of_a_deep_beam_or_a_wall_are_no_stubs(ops):
    portal(ops, beam=False)
    nodes = [3, 11, 12, 13, 14, 15, 4]
    for k in range(1, 6):
        ops.node(nodes[k], float(k), 3.0)
    for k in range(6):
        member(ops, 10 + k, nodes[k], nodes[k + 1], sides=(1.5, 0.5))
    ops.node(20, 10.0, 0.0)
    ops.fix(20, 1, 1, 1)
    for k in range(1, 4):
        ops.node(20 + k, 10.0, float(k))
        member(ops, 20 + k, 19 + k, 20 + k, sides=(4.0, 0.3))
    member(ops, 30, 4, 23, sides=(0.3, 0.3))
    source = loaded(ops, 30)
    assert len(ends(source)) == 12
    assert not source.warnings


def test_a_rigid_arm_reaches_the_axis_of_a_wall(ops):
    portal(ops, beam=False)
    ops.node(5, 2.0, 3.0)
    member(ops, 9, 3, 5, E=30e9)
    member(ops, 3, 5, 4)
    source = loaded(ops, 3)
    assert ends(source) == PORTAL
    assert rows(source, "members", member=3).offset_i.item() == approx(2)


def test_a_beam_beside_the_axis_has_an_eccentricity(ops):
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    for tag, x in ((1, 0.0), (2, 6.0)):
        ops.node(tag, x, 0.0, 0.0)
        ops.node(tag + 2, x, 0.0, 3.0)
        ops.fix(tag, *[1] * 6)
        member(ops, tag, tag, tag + 2, transform=(0, 1, 0))
    member(ops, 3, 3, 4, transform=(0, 1, 0, "-jntOffset", 0.25, 0.1, 0.0, -0.25, 0.1, 0.0))
    pattern(ops, 1)
    ops.load(3, 10.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    assert rows(captured(ops), "members", member=3).eccentricity.item() == approx(0.1)


def test_a_diaphragm_master_is_no_support_and_no_node(ops):
    Building(ops).gravity()
    source = captured(ops)
    assert supports(source) == {"1", "2", "3", "11", "12", "13"}
    assert len(rows(source, "nodes")) == 24


@pytest.mark.parametrize("how", ["equalDOF", "far equalDOF", "springs", "roller"])
def test_supports_that_are_not_simply_fixed(ops, how):
    portal(ops)
    for dof in (1, 2, 3):
        ops.remove("sp", 2, dof)
    if how == "roller":
        ops.fix(2, 0, 1, 0)
    elif how == "far equalDOF":
        ops.equalDOF(1, 2, 1, 2, 3)
    else:
        ops.node(9, 6.0, 0.0)
        ops.fix(9, 1, 1, 1)
        if how == "equalDOF":
            ops.equalDOF(9, 2, 1, 2, 3)
        else:
            ops.uniaxialMaterial("Elastic", 1, 1e7)
            ops.element("zeroLength", 9, 9, 2, "-mat", 1, 1, 1, "-dir", 1, 2, 3)
    source = loaded(ops, 3)
    assert supports(source) == {"1", ends(source)["2"][0]}
    assert list(rows(source, "nodes").query("support == 1").x) == [0, 6]


def test_floors_that_are_held_vertically_or_tied_together_are_no_supports(ops):
    portal(ops)
    ops.fix(3, 0, 1, 1)
    ops.equalDOF(3, 4, 1, 2, 3)
    source = loaded(ops, 3, constraints=("Penalty", 1e14, 1e14))
    assert supports(source) == {"1", "2"}
    assert ends(source) == PORTAL


def test_every_element_that_is_left_out_is_named_and_a_ramp_is_an_alert(ops):
    building = Building(ops)
    ops.section("ElasticMembranePlateSection", 900, 30e6, 0.2, 0.2, 0.0)
    ops.element("ShellMITC4", 801, 101, 102, 112, 111, 900)
    ops.uniaxialMaterial("Elastic", 1, 2e8)
    ops.element("Truss", 803, 101, 112, 0.01, 1)
    building.gravity()
    source = captured(ops)
    assert source.warnings == ("Left out, and not checked: ShellMITC4 element 801; Truss element 803.",)
    assert not source.alerts
    ops.element("ShellMITC4", 802, 1, 2, 112, 111, 900)
    source = captured(ops)
    assert said(source.warnings, "ShellMITC4 element 802")
    assert said(source.alerts, "ShellMITC4: 1 in all")


@pytest.mark.parametrize(("twin", "wrong", "right"), [(False, "y", "z"), (True, "z", "y")])
def test_a_vertical_axis_that_the_supports_belie_is_refused(ops, twin, wrong, right):
    Building(ops, twin).gravity()
    analyse(ops)
    with pytest.raises(InputError, match=f'Give up = "{right}"'):
        capture(ops, up=wrong).record("G")

"""The seismic action, against buildings solved in NumPy."""

import numpy as np
import pytest
from pytest import approx

from ec8post import InputError
from tests.adapters.opensees.models import (
    Building,
    E,
    analyse,
    capture,
    forces,
    member,
    pattern,
    portal,
    rectangle,
    rows,
    said,
)

ACTION = {"q": 3.0, "a_g": 0.25, "ground": "B", "type": 1}
HEIGHT = 3.0


def S_d(T):
    """That action, in m/s²."""
    return (
        0.25
        * 9.81
        * np.select([T < 0.15, T < 0.5, T < 2], [0.8 + 0.2 * T / 0.15, 1, 0.5 / T], np.maximum(1 / T**2, 0.2))
    )


def modal_displacements(K, masses, influence):
    """Periods, a row of displacements for each mode, and a function that combines such rows."""
    root = np.sqrt(masses)
    squares, vectors = np.linalg.eigh(K / np.outer(root, root))
    shapes = vectors.T / root
    T = 2 * np.pi / np.sqrt(squares)
    r = T[:, None] / T
    rho = 0.02 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 0.01 * r * (1 + r) ** 2)
    displacements = shapes * (shapes @ (masses * influence) * S_d(T) / squares)[:, None]
    return T, displacements, lambda effects: np.sqrt(np.einsum("i...,ij,j...->...", effects, rho, effects))


def shear_building(ops, masses, sides, metre=1.0, kN=1.0):
    """2D: one column a storey, whose floors cannot turn. Returns the storeys' stiffnesses in kN/m."""
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.node(0, 0.0, 0.0)
    ops.fix(0, 1, 1, 1)
    ops.mass(0, 500.0 * kN / metre, 0.0, 0.0)  # on the ground, so it does not count
    for k, (mass, side) in enumerate(zip(masses, sides, strict=True), 1):
        ops.node(k, 0.0, k * HEIGHT * metre)
        ops.fix(k, 0, 1, 1)
        ops.mass(k, mass * kN / metre, 0.0, 0.0)
        member(ops, k, k - 1, k, sides=(side * metre, side * metre), E=E * kN / metre**2)
    return E * np.array(sides) ** 4 / HEIGHT**3


def analysed(ops, units=None, **options):
    recorder = capture(ops, **units or {})
    recorder.seismic(**ACTION | options)
    return recorder.source()


@pytest.mark.parametrize(
    ("units", "metre", "kN"), [("kN m", 1, 1), ("N mm", 1e3, 1e3), ("kip in", 1 / 0.0254, 0.2248089431)]
)
@pytest.mark.parametrize("storeys", [1, 2, 5, 12])
def test_a_shear_building(ops, storeys, units, metre, kN):
    masses = np.linspace(60.0, 40.0, storeys)
    k = shear_building(ops, masses, np.linspace(0.55, 0.4, storeys), metre, kN)
    drift = np.eye(storeys) - np.eye(storeys, k=-1)
    T, u, combine = modal_displacements(drift.T @ np.diag(k) @ drift, masses, 1.0)
    shears = combine(u @ drift.T * k)

    source = analysed(ops, dict(zip(("force_unit", "length_unit"), units.split(), strict=True)))
    assert list(rows(source, "modes").period) == approx(T[: len(rows(source, "modes"))], rel=1e-6)
    feet = rows(source, "forces", case="EX").groupby("member", sort=False).first()
    assert list(feet.Vz / kN) == approx(shears, rel=1e-5)
    assert list(feet.My / kN / metre) == approx(shears * HEIGHT / 2, rel=1e-5)
    assert set(feet.step) == {"Max"}
    assert list(rows(source, "displacements", case="EX").ux[1:] / metre) == approx(combine(u), rel=1e-5)
    assert list(rows(source, "displacements", case="mode 1 of EX").ux[1:] / metre) == approx(u[0], rel=1e-5)
    assert source.settings["design"] == {"q": {"x": 3}, "T1": {"x": approx(T[0])}, "TC": 0.5}
    assert source.settings["loads"] == {"x": ["EX"], "spectral": True}
    assert [text[:63] for text in source.alerts] == ["Accidental torsion was not applied, because this is a plane fra"]


@pytest.mark.parametrize(("T1", "F_b"), [(0.92, 2676), (0.68, 3621)])
def test_lateral_forces_give_the_base_shears_of_the_jrc_example(ops, T1, F_b):
    mass, storeys = 2362 / 6, 6
    stiffness = mass * (np.pi / T1 / np.sin(np.pi / (4 * storeys + 2))) ** 2
    shear_building(ops, [mass] * storeys, [(stiffness * HEIGHT**3 / E) ** 0.25] * storeys)
    source = analysed(ops, method="lateral-force")
    shears = [-forces(source, storey, "EX").Vz.iloc[0] for storey in range(1, 7)]
    assert shears == approx(F_b * np.array([21, 20, 18, 15, 11, 6]) / 21, rel=3e-4)
    assert source.settings["design"]["T1"]["x"] == approx(T1)
    assert source.settings["loads"] == {"x": ["EX"], "spectral": False}


@pytest.mark.parametrize("method", ["modal", "lateral-force"])
def test_a_torsion_factor_and_the_importance_multiply_the_action(ops, method):
    shear_building(ops, [50.0], [0.45])
    source = analysed(ops, method=method, torsion_factor=1.3, importance="III")
    assert abs(forces(source, 1, "EX").Vz.iloc[0]) == approx(1.3 * 1.2 * 50 * 0.25 * 9.81)
    assert not source.alerts


def test_too_few_modes_and_too_long_a_period_are_alerts(ops):
    shear_building(ops, [60.0] * 20, [0.45] * 20)
    assert said(analysed(ops, modes=1).alerts, "hold only 83.0 % of the mass")
    assert said(analysed(ops, method="lateral-force").alerts, "not allowed along x")


def test_modes_are_added_until_they_hold_enough_mass(ops):
    shear_building(ops, [2000.0] + [20.0] * 19, [3.0] + [0.4] * 19)
    source = analysed(ops, torsion_factor=1.0)
    assert len(rows(source, "modes")) > 12
    assert not source.alerts


PLAN = np.array([(-4.0, -3.0), (4.0, -3.0), (4.0, 3.0), (-4.0, 3.0)])


def table(ops, sides, diaphragm=True, chained=False):
    """One storey on four cantilevers, with 80 t at its centre. Returns K, and each column's k and arm."""
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    K, columns = np.zeros((3, 3)), []
    for tag, ((x, y), side) in enumerate(zip(PLAN, sides, strict=True), 1):
        ops.node(tag, x, y, 0.0)
        ops.node(10 + tag, x, y, HEIGHT)
        ops.fix(tag, *[1] * 6)
        if chained:
            ops.node(20 + tag, x, y, HEIGHT)
            ops.equalDOF(10 + tag, 20 + tag, 1, 2, 3, 4, 5, 6)
        member(ops, tag, tag, (20 if chained else 10) + tag, sides=(side, side), transform=(1, 0, 0))
        _, J, I, _ = rectangle(side, side)
        k, arm = 3 * E * I / HEIGHT**3, np.array([[1, 0, -y], [0, 1, x]])
        K += k * arm.T @ arm + np.diag([0, 0, E / 2.4 * J / HEIGHT])
        columns.append((k, arm))
        if not diaphragm:
            ops.mass(10 + tag, 20.0, 20.0, 0.0, 0.0, 0.0, 0.0)
    if diaphragm:
        ops.node(99, 0.0, 0.0, HEIGHT)
        ops.fix(99, 0, 0, 1, 1, 1, 0)
        ops.mass(99, 80.0, 80.0, 0.0, 0.0, 0.0, 1600.0)
        ops.rigidDiaphragm(3, 99, 11, 12, 13, 14, *([21, 22] if chained == "and repeated" else []))
    return K, columns


@pytest.mark.parametrize("chained", [False, True, "and repeated"])
@pytest.mark.parametrize("sides", [(0.5, 0.5, 0.5, 0.5), (0.5, 0.52, 0.5, 0.47)])
def test_close_modes_and_accidental_torsion(ops, sides, chained):
    K, columns = table(ops, sides, chained=chained)
    source = analysed(ops)
    for case, influence, width in (("EX", (1, 0, 0), 6), ("EY", (0, 1, 0), 8)):
        _, u, combine = modal_displacements(K, np.array([80.0, 80.0, 1600.0]), np.array(influence))
        twist = np.linalg.solve(K, [0, 0, 0.05 * width * 80 * 0.25 * 9.81])
        for tag, (k, arm) in enumerate(columns, 1):
            found = forces(source, tag, case).iloc[0]
            assert (found.Vz, found.Vy) == approx(combine(k * u @ arm.T) + abs(k * arm @ twist), rel=1e-4, abs=1e-3)
    assert not source.alerts


def test_lateral_forces_act_at_each_position_of_the_mass(ops):
    table(ops, [0.5] * 4, diaphragm=False)
    source = analysed(ops, method="lateral-force")
    assert source.settings["loads"] == {"x": ["EX+e", "EX-e"], "y": ["EY+e", "EY-e"], "spectral": False}
    F = 80 * 0.25 * 9.81
    for case, resultant in [("EX+e", (F, 0, 0.3 * F)), ("EX-e", (F, 0, -0.3 * F)), ("EY+e", (0, F, 0.4 * F))]:
        feet = rows(source, "forces", case=case).groupby("member").first()
        Fx, Fy = -feet.Vz.to_numpy(), feet.Vy.to_numpy()
        assert (Fx.sum(), Fy.sum(), PLAN[:, 0] @ Fy - PLAN[:, 1] @ Fx) == approx(resultant, abs=1e-6)
    assert said(source.notes, "as couples on their masses")


def test_torsion_that_cannot_be_applied_is_an_alert(ops):
    table(ops, [0.5] * 4, diaphragm=False)
    assert said(analysed(ops, eccentricity=0).alerts, "torsion was not applied, because the eccentricity")
    for node in (12, 13, 14):
        ops.mass(node, *[0.0] * 6)
    assert said(analysed(ops).alerts, "torsion was not applied at level 3 m")


@pytest.mark.parametrize("consistent", [False, True])
def test_the_masses_of_elements_count(ops, consistent):
    portal(ops, beam=False)
    member(ops, 3, 3, 4, extra=("-mass", 15.0, *["-cMass"] * consistent))
    source = analysed(ops, method="lateral-force")
    assert -sum(forces(source, tag, "EX").Vz.iloc[0] for tag in (1, 2)) == approx(90 * 0.25 * 9.81)


def test_gravity_stays_out_of_the_modes_and_the_model_is_left_as_it_was(ops):
    def everything():
        reads = (ops.nodeDisp, ops.nodeMass, ops.nodeAccel)
        values = [value for read in reads for node in ops.getNodeTags() for value in read(node)]
        values += [force for tag in ops.getEleTags() for force in ops.eleForce(tag)]
        return [*values, ops.getTime(), *ops.getPatterns(), ops.getLoadFactor(1)]

    building = Building(ops, twin=True)
    unloaded = rows(analysed(ops, building.units), "forces", case="EX")
    assert not any(ops.nodeDisp(301))
    building.gravity()
    before = everything()
    loaded = rows(analysed(ops, building.units), "forces", case="EX")
    assert list(loaded.My) == approx(list(unloaded.My), abs=1e-6 * unloaded.My.max())
    assert everything() == approx(before, rel=1e-7, abs=1e-3)
    building.push(2, (1, 0, 0))
    assert ops.nodeDisp(903, 1) > 1


def test_fibre_sections_are_not_damaged_and_carry_the_whole_shear(ops):
    portal(ops, beam=False)
    member(ops, 3, 3, 4)
    ops.uniaxialMaterial("Concrete01", 1, -30e3, -0.002, -6e3, -0.005)
    ops.uniaxialMaterial("Steel01", 2, 500e3, 2e8, 0.01)
    ops.section("Fiber", 9)
    ops.patch("rect", 1, 10, 1, -0.2, -0.2, 0.2, 0.2)
    for y in (-0.16, 0.16):
        ops.fiber(y, 0.0, 8e-4, 2)
    ops.beamIntegration("Lobatto", 9, 9, 4)
    for tag in (1, 2):
        ops.remove("element", tag)
        ops.element("forceBeamColumn", tag, tag, tag + 2, tag, 9)
        ops.mass(tag + 2, 45.0, 0.0, 0.0)
    pattern(ops, 1)
    ops.eleLoad("-ele", 3, "-type", "-beamUniform", -60.0)
    analyse(ops, steps=5)
    before = ops.eleForce(1)
    source = analysed(ops)
    assert sum(forces(source, tag, "EX").Vz.iloc[0] for tag in (1, 2)) == approx(90 * 0.25 * 9.81, rel=1e-3)
    assert ops.eleForce(1) == approx(before, rel=2e-3)
    assert said(source.warnings, "tangent stiffness")


@pytest.mark.parametrize(("mass", "kind"), [(0.006, "alerts"), (60.0, "warnings")])
def test_masses_that_do_not_match_the_gravity_load_are_pointed_out(ops, mass, kind):
    portal(ops)
    ops.mass(3, mass, 0.0, 0.0)
    pattern(ops, 1)
    ops.eleLoad("-ele", 3, "-type", "-beamUniform", -10.0)
    analyse(ops)
    recorder = capture(ops)
    recorder.record("G")
    recorder.seismic(**ACTION)
    assert said(getattr(recorder.source(), kind), "against a gravity load of 60 kN")


def test_mistakes_are_explained(ops):
    portal(ops)
    for options, message in [({}, "no mass along x"), ({"q": 0.5}, "at least 1"), ({"grund": "B"}, "ground")]:
        with pytest.raises(InputError, match=message):
            analysed(ops, **options)
    ops.mass(3, 10.0, 0.0, 0.0)
    with pytest.raises(InputError, match="No behaviour factor is given along x"):
        analysed(ops, q={"y": 3})
    ops.node(9, 9.0, 9.0)
    with pytest.raises(InputError, match="a node that nothing holds"):
        analysed(ops)
    assert ops.getPatterns() == []

"""Every rule passes and fails in each class that it binds, and is absent from the others."""

from functools import cache

import pandas as pd
import pytest

from ec8post.checks.rulebook import RULES
from tests.builder import ROUND, building, rows, walled


def sound(ductility, **layout):
    """Two bays and two storeys, with the settings under which the rules for theta and confinement have rows."""
    frame = building(**{"x": (0, 6, 12), "z": (0, 3, 6)} | layout, ductility=ductility)
    return frame.design(theta=0.12).set(rules={"dcm_confinement": "all"}).column(hoops_joint="d10/80")


def deep_and_short(ductility):
    frame = sound(ductility, x=(0, 2, 4)).beam(top="4d25", bottom="4d25")
    return frame.column(bar=28)


def coupled(ductility):
    """Two walls, with beams of 1.2 m clear between them."""
    frame = walled(ductility, x=(0, 4.2), push=150.0).beam(top="4d20", bottom="4d20")
    return frame.assign(*(name for name in frame.members if name.startswith("CB")), section="W")


def lasting(frame):
    """Has bars that stop, and a persistent situation whose shear takes them further than the seismic one."""
    return frame.beam(top_i="4d16", hoops_mid="d8/200").design(theta=None).persistent({"G": 2.2})


def planted_wall(ductility):
    frame = sound(ductility).wall().split("XA1.1", 0.5, "m1", "XA1.1b").split("XA1.2", 0.5, "m2", "XA1.2b")
    return frame.member("planted", "m1", "m2", "W").design(theta=None)


FRAMES = {
    "sound": sound,
    "light": lambda c: sound(c, load=3.0),
    "free bars": lambda c: sound(c).column(bars_b=7, bars_h=7),
    "inclined bars": lambda c: deep_and_short(c).beam(inclined="4d25"),
    "deep and short": deep_and_short,
    "overloaded": lambda c: sound(c, weight=2200.0, push=900.0).design(theta=0.25),
    "thin beams": lambda c: (
        sound(c, x=(0, 10, 20))
        .beam(b=150, h=600, top="2d12", bottom="2d6", top_mid="1d6", top_j="2d6", bottom_mid="2d14", end_length=400)
        .beam(hoops_end="d5/450", hoops_mid="d5/450", first_hoop=80, lap_spacing=150)
        .assign("XA1.1", eccentricity=0.2)
    ),
    "crowded beams": lambda c: sound(c).beam(top="4d40|4d40", bottom="2d20"),
    "pushed beams": lambda c: sound(c).forces("XA1.1", "EX", N=400),
    "pulled beams": lambda c: sound(c).forces("XA1.1", "EX", N=-100),
    "torn beams": lambda c: sound(c).forces("XA1.1", "EX", N=-500, My=(50, -50)),
    "light top": lambda c: sound(c).beam(top="2d12", bottom="4d20"),
    "thin post": lambda c: (
        sound(c).column("P", b=250, h=250, bars_b=2, bars_h=2).assign("CC1.2", section="P", role="secondary")
    ),
    "stiff post": lambda c: sound(c).assign("CC1.2", role="secondary"),
    "high q": lambda c: sound(c).design(q0=7, q=7),
    "few bars": lambda c: sound(c).column(**ROUND | {"bars": 3}),
    "wide beams": lambda c: sound(c).beam(b=1100),
    "thin columns": lambda c: (
        sound(c, z=(0, 5, 10))
        .column(b=245, h=245, bar=6, bars_b=2, bars_h=2, legs_b=2, legs_h=2, end_length=200)
        .column(hoops_end="d5/300", hoops_mid="d5/300", hoops_joint="d5/300", lap_spacing=150)
    ),
    "crowded columns": lambda c: sound(c).column(bar=40, bars_b=5, bars_h=5, legs_b=2, legs_h=2, lap_spacing=300),
    "packed columns": lambda c: sound(c).column(bar=32, bars_b=8, legs_h=2),
    "poor materials": lambda c: sound(c).set(materials={"concrete": "C12/15", "steel": "B500A"}),
    "lasting": lambda c: lasting(sound(c, load=10.0)).beam(hoops_mid="d6/200").forces("XB1.2", "G", N=-30),
    "sunk": lambda c: (
        lasting(sound(c, load=250.0, weight=3000.0))
        .beam(top_length=500, tail=50)
        .column(lap_length=400)
        .forces("XB1.2", "G", N=-300, My=(50, 50))
        .forces("CC1.2", "G", N=100, My=(-1500, 1500))
    ),
    "long and loaded": lambda c: lasting(sound(c, load=30.0)).beam(top_length=500).persistent({"G": 4}),
    "long bars": lambda c: lasting(sound(c, load=30.0)).persistent({"G": 4}),
    "wall": lambda c: walled(c, weight=600.0).persistent(),
    "pressed wall": lambda c: walled(c, weight=1000.0),
    "heavy wall": lambda c: walled(c).wall(bar=22),
    "squat wall": lambda c: walled(c, z=(0, 3)).wall(inclined="4d16"),
    "overloaded wall": lambda c: walled(c, z=(0, 3), weight=19000.0, push=6000.0).persistent(),
    "thin wall": lambda c: (
        walled(c, z=(0, 4, 8), weight=1500.0)
        .wall(b=140, boundary=300, bar=6, bars_b=2, bars_h=2, legs_b=2, legs_h=2, hoops="d5/400", cover=20)
        .wall(web_vertical="d6/450", web_horizontal="d5/450", lap_length=100)
    ),
    "bare wall": lambda c: walled(c, z=(0, 3), weight=0.0).wall(
        b=240, bar=8, web_vertical="d8/400", web_horizontal="d32/90"
    ),
    "hollow wall": lambda c: walled(c).wall(boundary=1400, bar=12, bars_b=2, bars_h=2, legs_b=2, legs_h=2),
    "crowded wall": lambda c: walled(c).wall(bar=40, bars_h=8, legs_b=4, hoops="d8/300"),
    "planted wall": planted_wall,
    "coupled": coupled,
    "caged": lambda c: coupled(c).beam(inclined="4d28", inclined_angle=18),
}

# Rule: the classes that it binds, the frame in which it fails, and the one in which it passes if not "sound".
TABLE = {
    "beam.flexure": ("HML", "overloaded"),
    "beam.flexure_tension": ("HML", "torn beams", "pulled beams"),
    "beam.axial_ratio": ("HM", "pushed beams"),
    "beam.critical_length": ("HM", "thin beams"),
    "beam.rho_min": ("HML", "thin beams"),
    "beam.rho_max": ("HM", "crowded beams"),
    "beam.steel_max": ("HML", "crowded beams"),
    "beam.continuous_bars": ("H", "thin beams"),
    "beam.top_span": ("H", "thin beams"),
    "beam.bottom_half": ("HM", "crowded beams"),
    "beam.top_half": ("HM", "light top"),
    "beam.bottom_support": ("HML", "thin beams"),
    "beam.bar_through_joint": ("HM", "crowded beams"),
    "beam.bar_anchored": ("HM", "crowded beams"),
    "beam.hoop_diameter": ("HML", "thin beams"),
    "beam.hoop_spacing_critical": ("HM", "thin beams"),
    "beam.first_hoop": ("HM", "thin beams"),
    "beam.hoop_spacing": ("HML", "thin beams"),
    "beam.leg_spacing": ("HML", "wide beams"),
    "beam.rho_w_min": ("HML", "thin beams"),
    "beam.lap_spacing": ("HM", "thin beams"),
    "beam.width_min": ("H", "thin beams"),
    "beam.aspect": ("H", "thin beams"),
    "beam.slenderness": ("H", "thin beams"),
    "beam.width_max": ("HM", "wide beams"),
    "beam.eccentricity": ("HM", "thin beams"),
    "beam.shear_hoops": ("HML", "overloaded"),
    "beam.shear_strut": ("HML", "overloaded"),
    "beam.shear_reversal": ("H", "deep and short", "light"),
    "beam.inclined_bars": ("H", "deep and short", "inclined bars"),
    "beam.coupling": ("H", "coupled", "caged"),
    "beam.bar_spacing": ("HML", "crowded beams"),
    "beam.bar_extension": ("HML", "sunk", "lasting"),
    "beam.anchorage_length": ("HML", "sunk"),
    "beam.persistent_flexure": ("HML", "sunk", "lasting"),
    "beam.persistent_flexure_tension": ("HML", "sunk", "lasting"),
    "beam.persistent_shear_hoops": ("HML", "sunk", "lasting"),
    "beam.persistent_shear_strut": ("HML", "sunk", "lasting"),
    "beam.persistent_bar_extension": ("HML", "long and loaded", "long bars"),
    "column.flexure": ("HML", "overloaded"),
    "column.axial_ratio": ("HM", "overloaded"),
    "column.size_min": ("H", "thin columns"),
    "column.size_theta": ("HM", "thin columns"),
    "column.critical_length": ("HML", "thin columns"),
    "column.rho_min": ("HML", "thin columns"),
    "column.rho_max": ("HML", "crowded columns"),
    "column.bar_diameter": ("HML", "thin columns"),
    "column.bars_per_side": ("HML", "few bars"),
    "column.restrained_spacing": ("HM", "crowded columns"),
    "column.unrestrained_distance": ("HML", "crowded columns", "free bars"),
    "column.hoop_diameter": ("HML", "thin columns"),
    "column.hoop_diameter_critical": ("H", "crowded columns"),
    "column.hoop_spacing": ("HML", "thin columns"),
    "column.hoop_spacing_critical": ("HML", "thin columns"),
    "column.lap_spacing": ("HML", "crowded columns"),
    "column.lap_hoops": ("HM", "crowded columns"),
    "column.omega_min": ("HM", "thin columns"),
    "column.confinement": ("HM", "overloaded"),
    "column.shear_hoops": ("HML", "overloaded"),
    "column.shear_strut": ("HML", "overloaded"),
    "column.bar_spacing": ("HML", "packed columns"),
    "column.lap_length": ("HML", "sunk"),
    "column.persistent_flexure": ("HML", "sunk", "lasting"),
    "column.persistent_shear_hoops": ("HML", "sunk", "lasting"),
    "column.persistent_shear_strut": ("HML", "sunk", "lasting"),
    "wall.flexure": ("HML", "overloaded wall", "wall"),
    "wall.axial_ratio": ("HM", "overloaded wall", "wall"),
    "wall.thickness": ("HM", "thin wall", "wall"),
    "wall.support": ("HM", "planted wall", "wall"),
    "wall.shear_strut": ("HML", "overloaded wall", "wall"),
    "wall.shear_web": ("HML", "overloaded wall", "wall"),
    "wall.web_balance": ("H", "bare wall", "squat wall"),
    "wall.sliding": ("H", "overloaded wall", "wall"),
    "wall.inclined_bars": ("H", "overloaded wall", "squat wall"),
    "wall.construction_joint": ("H", "bare wall", "wall"),
    "wall.web_vertical": ("HML", "thin wall", "wall"),
    "wall.web_horizontal": ("HML", "thin wall", "wall"),
    "wall.web_spacing": ("HML", "thin wall", "wall"),
    "wall.web_bar_min": ("H", "thin wall", "wall"),
    "wall.web_bar_max": ("H", "bare wall", "wall"),
    "wall.rho_max": ("HML", "crowded wall", "wall"),
    "wall.rho_min": ("L", "hollow wall", "wall"),
    "wall.boundary_spacing": ("HML", "hollow wall", "wall"),
    "wall.boundary_rho": ("HM", "thin wall", "wall"),
    "wall.boundary_length": ("HM", "thin wall", "heavy wall"),
    "wall.boundary_thickness": ("HM", "thin wall", "wall"),
    "wall.omega_min": ("HM", "thin wall", "pressed wall"),
    "wall.confinement": ("HM", "thin wall", "pressed wall"),
    "wall.hoop_spacing_critical": ("HM", "thin wall", "pressed wall"),
    "wall.restrained_spacing": ("HM", "thin wall", "pressed wall"),
    "wall.hoop_diameter": ("HML", "crowded wall", "heavy wall"),
    "wall.hoop_spacing": ("HML", "crowded wall", "heavy wall"),
    "wall.bar_spacing": ("HML", "crowded wall", "wall"),
    "wall.lap_length": ("HML", "thin wall", "wall"),
    "wall.persistent_flexure": ("HML", "overloaded wall", "wall"),
    "joint.strong_column": ("HM", "thin columns"),
    "joint.hoop_spacing": ("HM", "thin columns"),
    "joint.hoop_diameter": ("HM", "thin columns"),
    "joint.omega_min": ("HM", "thin columns"),
    "joint.confinement": ("HM", "overloaded"),
    "joint.shear_strut": ("H", "crowded beams"),
    "joint.shear_hoops": ("H", "crowded beams"),
    "joint.vertical_bars": ("H", "crowded beams"),
    "storey.theta": ("HML", "overloaded"),
    "storey.drift": ("HML", "overloaded"),
    "storey.secondary_share": ("HML", "stiff post", "thin post"),
    "material.concrete": ("HM", "poor materials"),
    "material.steel": ("HML", "poor materials"),
    "building.behaviour_factor": ("HML", "high q"),
}


@cache
def checked(name, ductility):
    return FRAMES[name](ductility).check()


def test_the_table_covers_the_rulebook():
    assert list(TABLE) == list(RULES)


@pytest.mark.parametrize("letter", "HML")
@pytest.mark.parametrize("rule", TABLE)
def test_rule(rule, letter):
    classes, failing, passing = (*TABLE[rule], "sound")[:3]
    passed, failed = (set(rows(checked(name, f"DC{letter}"), rule).status) for name in (passing, failing))
    assert (f"DC{letter}" in RULES[rule].classes) == (letter in classes)
    if letter in classes:
        assert passed == {"pass"}
        assert "fail" in failed
    else:
        assert passed == failed == set()


@pytest.mark.parametrize("ductility", ["DCH", "DCM", "DCL"])
@pytest.mark.parametrize("name", [name for name in FRAMES if name != "planted wall"])
def test_every_verdict_follows_from_two_numbers(name, ductility):
    checks = checked(name, ductility).checks.query("kind != 'analysis'")
    assert not checks[["demand", "capacity", "utilisation"]].isna().any(axis=None)
    verdicts = checks[checks.status != "exempt"]
    assert ((verdicts.utilisation <= 1 + 1e-9) == (verdicts.status == "pass")).all()
    assert (checks.demand <= checks.capacity * (1 + 1e-9))[checks.status == "pass"].all()
    assert not checks.duplicated(["kind", "id", "check", "location", "plane"]).any()


@pytest.mark.parametrize("ductility", ["DCH", "DCM"])
def test_secondary_members_get_the_checks_of_dcl_under_the_elastic_forces(ductility):
    frame = FRAMES["thin beams"](ductility).design(theta=None)
    secondary = frame.copy().assign(*frame.members, role="secondary").check().checks
    frame.nodal["EX"] = {node: (3.9 * 1.15 * Fx, 0, 0) for node, (Fx, _, _) in frame.nodal["EX"].items()}
    as_dcl = frame.design(ductility_class="DCL").check().checks
    members = [
        checks[checks.kind.isin(["beam", "column"])].drop(columns="combination") for checks in (secondary, as_dcl)
    ]
    pd.testing.assert_frame_equal(*members, rtol=1e-9)

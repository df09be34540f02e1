"""Advice is applied to the schedule as a user would, and its check must then pass."""

import math
import re

import pytest

from ec8post.checks.advice.advisers import ADVISERS
from ec8post.checks.rulebook import RULES
from tests.builder import ROUND, building, rows, walled
from tests.checks.test_rulebook import coupled

CHANGE = re.compile(r"(\w+)(?: ([^:;]+))?: (use|include|keep to) ([^;]+)")


def frame(ductility="DCH", beam=None, column=None, **building_options):
    made = building(**({"x": (0, 6, 12), "z": (0, 3, 6)} | building_options), ductility=ductility)
    return made.beam(**(beam or {})).column(**(column or {}))


def new_cell(name, old, verb, words):
    if verb == "include":
        return f"{old}+2d14"
    if example := re.search(r"such as (\w+)", words):
        return example[1]
    if size := re.match(r"bars of (\d+)", words):
        area = sum(int(n) * int(d) ** 2 for n, d in re.findall(r"(\d+)d(\d+)", old))
        return f"{math.ceil(area / int(size[1]) ** 2)}d{size[1]}"
    first = words.split()[0].rstrip(",")
    if "mm2 or less" in words:
        return f"4d32|{int(float(first) / (math.pi * 16**2)) - 4}d32"
    if "legs or more" in words:
        return f"{first}{old}"
    if name.startswith(("hoops", "web")):
        return re.sub(r"d\d+", first, old) if first.startswith("d") else re.sub(r"/.*", f"/{first}", old)
    return first if name == "concrete" else float(first)


def follow(made, row):
    changes = CHANGE.findall(row.advice)
    assert changes, row.advice
    for name, old, verb, words in changes:
        if name == "eccentricity":
            made.assign(row.id, eccentricity=float(words.split()[0]) / 1000)
        elif name == "q":
            made.design(q=float(words.split()[0]))
        elif row.kind == "material":
            made.set(materials={name: words.split()[0] if name == "concrete" else "B500C"})
        else:
            {"beam": made.beam, "wall": made.wall}.get(row.kind, made.column)(
                row.section, **{name: new_cell(name, old, verb, words)}
            )


def carrying_a_column():
    made = frame(x=(0, 8), z=(0, 3, 6)).split("XA1.1", 0.5, "m1", "XA1.1b").split("XA1.2", 0.5, "m2", "XA1.2b")
    return made.member("planted", "m1", "m2", "C")


def slender_under_fixed_forces():
    """Advice is for the forces at hand: a new analysis would move the inflection point."""
    made = frame(column={"b": 400, "h": 300}, z=(0, 7)).design(theta=0.15)
    return made.forces("CA1.1", "EX", My=(90, -30))


CASES = [
    ("beam.critical_length", lambda: frame(beam={"end_length": 400})),
    ("beam.critical_length", carrying_a_column),
    ("beam.rho_min", lambda: frame(beam={"top": "2d12", "bottom": "2d10"})),
    ("beam.rho_min", lambda: frame("DCL", beam={"bottom": "2d8"})),
    ("beam.rho_max", lambda: frame(beam={"top": "4d22"})),
    ("beam.rho_max", lambda: frame(beam={"bottom": "4d22"})),
    ("beam.steel_max", lambda: frame(beam={"top_i": "4d32|4d32"})),
    ("beam.continuous_bars", lambda: frame(beam={"top_mid": "3d12", "bottom_mid": "1d16+2d12"})),
    ("beam.top_span", lambda: frame(beam={"top_i": "4d25", "top_mid": "2d14"})),
    ("beam.bottom_half", lambda: frame(beam={"top": "4d25", "slab_h": 150, "slab_steel": 400})),
    ("beam.top_half", lambda: frame(beam={"top": "2d12", "bottom": "4d22", "slab_h": 150, "slab_steel": 200})),
    ("beam.leg_spacing", lambda: frame(beam={"b": 800})),
    ("column.lap_hoops", lambda: frame(column={"bar": 28, "hoops_mid": "d8/150", "lap_spacing": None})),
    ("building.behaviour_factor", lambda: frame("DCM").design(regular_in_elevation=False)),
    ("beam.bottom_support", lambda: frame(beam={"bottom_mid": "4d25", "bottom_j": "2d12"})),
    ("beam.bar_through_joint", lambda: frame(beam={"top": "2d25", "bottom": "2d20"})),
    ("beam.bar_anchored", lambda: frame(beam={"top": "2d28"})),
    ("beam.hoop_diameter", lambda: frame(beam={"hoops_end": "d5/90"})),
    ("beam.hoop_spacing_critical", lambda: frame(beam={"hoops_end": "3d8/125"})),
    ("beam.first_hoop", lambda: frame(beam={"first_hoop": 80})),
    ("beam.hoop_spacing", lambda: frame(beam={"hoops_mid": "d10/400"})),
    ("beam.rho_w_min", lambda: frame(beam={"hoops_mid": "d6/300"})),
    ("beam.lap_spacing", lambda: frame(beam={"lap_spacing": 120})),
    ("beam.width_min", lambda: frame(beam={"b": 180, "top": "2d16", "bottom": "2d16"})),
    ("beam.aspect", lambda: frame(beam={"b": 220, "h": 900})),
    ("beam.slenderness", lambda: frame(beam={"b": 220}, x=(0, 14))),
    ("beam.width_max", lambda: frame(beam={"b": 1100})),
    ("beam.eccentricity", lambda: frame().assign("XA1.1", eccentricity=0.2)),
    ("beam.shear_hoops", lambda: frame(beam={"hoops_end": "d8/200", "hoops_mid": "d6/300"}, load=35)),
    ("beam.inclined_bars", lambda: frame(beam={"top": "4d25", "bottom": "4d25"}, x=(0, 2.5), load=2)),
    ("column.axial_ratio", lambda: frame(weight=1500)),
    ("column.size_min", lambda: frame(column={"b": 220, "bars_b": 3, "legs_b": 3, "legs_h": 3})),
    ("column.size_theta", slender_under_fixed_forces),
    ("column.critical_length", lambda: frame(column={"end_length": 500})),
    ("column.rho_min", lambda: frame(column={"bar": 12, "corner_bar": 16})),
    ("column.rho_min", lambda: frame(column=ROUND | {"bar": 12})),
    ("column.bar_diameter", lambda: frame(column={"bar": 6, "corner_bar": 20})),
    ("column.bars_per_side", lambda: frame(column={"bars_b": 2, "legs_h": 2})),
    ("column.bars_per_side", lambda: frame(column=ROUND | {"bars": 4})),
    ("column.restrained_spacing", lambda: frame(column={"h": 700, "legs_h": 2})),
    ("column.restrained_spacing", lambda: frame(column=ROUND | {"bars": 6})),
    ("column.unrestrained_distance", lambda: frame(column={"bars_b": 3, "legs_h": 2})),
    ("column.hoop_diameter", lambda: frame(column={"bar": 28, "hoops_mid": "d6/150"})),
    ("column.hoop_diameter_critical", lambda: frame(column={"bar": 28})),
    ("column.hoop_spacing", lambda: frame(column={"hoops_mid": "d10/450"})),
    ("column.hoop_spacing_critical", lambda: frame(column={"hoops_end": "d10/200"})),
    ("column.lap_spacing", lambda: frame(column={"lap_spacing": 150})),
    ("column.omega_min", lambda: frame(column={"hoops_end": "d6/125", "legs_b": 2, "legs_h": 2})),
    ("column.confinement", lambda: frame(column={"hoops_end": "d8/120"}, weight=1000)),
    ("column.shear_hoops", lambda: frame(column={"hoops_mid": "d6/400"})),
    ("joint.hoop_spacing", lambda: frame(column={"hoops_joint": "d10/200"})),
    ("joint.hoop_diameter", lambda: frame(column={"hoops_joint": "d6/100"})),
    ("joint.omega_min", lambda: frame(column={"hoops_joint": "d6/300"})),
    ("joint.confinement", lambda: frame(column={"hoops_joint": "d8/200"}, weight=1000)),
    ("joint.shear_hoops", lambda: frame(beam={"top": "3d20", "bottom": "3d20"}, column={"hoops_joint": "d12/250"})),
    ("material.concrete", lambda: frame().set(materials={"concrete": "C16/20"})),
    ("material.steel", lambda: frame().set(materials={"steel": "B500B"})),
    ("beam.bar_extension", lambda: frame(beam={"top_i": "4d16", "top_length": 900})),
    ("beam.bar_extension", lambda: frame(beam={"bottom_j": "4d16", "bottom_length": 300})),
    ("beam.persistent_bar_extension", lambda: frame(beam={"top_i": "4d16", "top_length": 900}).persistent({"G": 4})),
    ("beam.anchorage_length", lambda: frame(beam={"tail": 100})),
    ("beam.persistent_shear_hoops", lambda: frame(beam={"hoops_end": "d8/250"}).persistent({"G": 4})),
    ("beam.coupling", lambda: coupled("DCH").beam(inclined_angle=18)),
    ("column.lap_length", lambda: frame(column={"lap_length": 400})),
    (
        "column.persistent_shear_hoops",
        lambda: frame(column={"hoops_mid": "d6/400"}).forces("CA1.1", "G", N=100, My=(-150, 150)).persistent(),
    ),
    ("wall.thickness", lambda: walled(z=(0, 7))),
    ("wall.shear_web", lambda: walled(push=250).wall(web_horizontal="d8/300")),
    ("wall.web_balance", lambda: walled("DCH", z=(0, 3)).wall(web_horizontal="d12/100", web_vertical="d12/250")),
    ("wall.inclined_bars", lambda: walled("DCH", z=(0, 3), push=300)),
    ("wall.web_vertical", lambda: walled().wall(web_vertical="d8/300")),
    ("wall.web_horizontal", lambda: walled("DCH").wall(web_horizontal="d8/250")),
    ("wall.web_spacing", lambda: walled("DCH").wall(web_horizontal="d12/300")),
    ("wall.web_spacing", lambda: walled().wall(web_vertical="d16/450")),
    ("wall.web_bar_min", lambda: walled("DCH").wall(web_vertical="d6/80")),
    ("wall.web_bar_max", lambda: walled("DCH").wall(b=240, web_horizontal="d32/200")),
    ("wall.rho_max", lambda: walled().wall(bar=32)),
    ("wall.boundary_spacing", lambda: walled().wall(boundary=1000, bars_h=2, legs_b=2)),
    ("wall.boundary_rho", lambda: walled().wall(bar=8)),
    ("wall.boundary_length", lambda: walled().wall(boundary=400)),
    ("wall.boundary_thickness", lambda: walled().wall(b=220, boundary=700)),
    ("wall.omega_min", lambda: walled("DCH").wall(hoops="d6/200")),
    ("wall.confinement", lambda: walled("DCH", weight=1800, push=200).wall(hoops="d8/200")),
    ("wall.hoop_spacing_critical", lambda: walled("DCH").wall(hoops="d10/100")),
    ("wall.restrained_spacing", lambda: walled("DCH").wall(legs_b=2)),
    ("wall.hoop_diameter", lambda: walled("DCH").wall(bar=20, hoops="d6/70")),
    ("wall.hoop_spacing", lambda: walled("DCL").wall(bar=22, hoops="d10/250")),
    ("wall.lap_length", lambda: walled().wall(lap_length=300)),
]
ONLY_SAY_WHAT_IS_MISSING = {
    *("beam.flexure", "beam.axial_ratio", "beam.shear_strut", "beam.shear_reversal"),
    *("beam.flexure_tension", "storey.secondary_share"),
    *("column.flexure", "column.rho_max", "column.shear_strut"),
    *("joint.strong_column", "joint.shear_strut", "joint.vertical_bars", "storey.theta", "storey.drift"),
    *("beam.persistent_flexure", "beam.persistent_flexure_tension", "beam.persistent_shear_strut"),
    *("column.persistent_flexure", "column.persistent_shear_strut", "wall.persistent_flexure"),
    *("beam.bar_spacing", "column.bar_spacing", "wall.bar_spacing"),
    *("wall.flexure", "wall.axial_ratio", "wall.support", "wall.shear_strut", "wall.sliding"),
    *("wall.construction_joint", "wall.rho_min"),
}


@pytest.mark.parametrize(("check", "make"), CASES, ids=[check for check, _ in CASES])
def test_following_the_advice_mends_the_check(check, make):
    made = make()
    failing = rows(made.check(), check).query("status == 'fail'")
    assert len(failing)
    row = failing.loc[failing.utilisation.idxmax()]
    follow(made, row)
    after = rows(made.check(), check, None if row.kind == "material" else row.id, row.location, row.plane)
    # A free bar that gets a tie of its own leaves nothing to check.
    assert set(after.status) == {"pass"} or (after.empty and check == "column.unrestrained_distance")


def test_every_rule_has_advice_and_a_case_here():
    assert set(ADVISERS) == set(RULES) == {check for check, _ in CASES} | ONLY_SAY_WHAT_IS_MISSING


def test_the_spacing_advised_is_the_widest_that_passes():
    # min(8 x 16, 500/4, 24 x 8, 225) = 125; with h = 450 it is 112.5.
    failing = rows(frame("DCM", beam={"h": 450, "hoops_end": "d8/125"}).check(), "beam.hoop_spacing_critical")
    assert set(failing.advice) == {"hoops_end d8/125: use 110 or less"}


def test_all_failures_and_nothing_else_get_advice():
    made = frame(beam={"top": "4d32|4d32", "bottom": "4d32"}, column={"bar": 40}, x=(0, 2, 9), load=400, push=900)
    made.load("G", "A1.1", Fz=-12000).load("G", "B1.1", Fx=2500)
    checks = made.check().checks
    assert ((checks.advice != "") == (checks.status == "fail")).all()
    assert not checks.advice.str.contains("nan|inf").any()
    assert len(ONLY_SAY_WHAT_IS_MISSING & set(checks.query("status == 'fail'").check)) >= 9


def test_the_missing_resistance_is_never_rounded_down():
    checks = frame(load=70).check().checks
    failing = checks.query("check == 'beam.flexure' and status == 'fail'")
    stated = failing.advice.str.extract(r"is ([\d.]+) kNm short")[0].astype(float)
    assert len(failing)
    assert (stated / (failing.demand - failing.capacity)).between(1, 1.011).all()

"""Bases, infills, towers, walls, the behaviour factor and doubts. Values are model-computed."""

from dataclasses import replace

import pytest

import ec8post
from ec8post.model.doubts import Doubt, read_alert
from tests.builder import ROUND, building, one, rows
from tests.checks.worked import close


def bases(results):
    found = rows(results, "column.omega_min")
    return set(found.id[found.location == "bottom"])


def swaying(frame, case, *drifts):
    """Each storey of 3 m drifts by so many mm."""
    along = (1, 0) if case == "EX" else (0, 1)
    return frame.sway(case, lambda z: tuple(way * sum(drifts[: round(z / 3)]) / 1000 for way in along))


def test_a_basement_gives_what_base_level_gives():
    frame = swaying(building(z=(0, 3, 6, 9, 12)), "EX", 0.01, 0.02, 2, 2)
    found = frame.check()
    assert bases(found) == {"CA1.3", "CB1.3"} and any("taken as a basement" in line for line in found.assumptions)
    assert found.checks.equals(frame.design(base_level=6).check().checks)


def test_a_storey_held_one_way_only_has_hinges_at_both_levels():
    frame = swaying(swaying(building(y=(0, 5), z=(0, 3, 6, 9)), "EX", 0.01, 2, 2), "EY", 2, 2, 2)
    assert {"CA1.1", "CA1.2"} <= bases(frame.check())


def test_a_soft_penthouse_does_not_make_the_building_a_basement():
    assert {"CA1.1", "CA1.4"} <= bases(swaying(building(z=(0, 3, 6, 9, 12)), "EX", 0.4, 0.4, 0.4, 5).check())


def test_a_basement_shows_by_its_shear_alone():
    frame = building(z=(0, 3, 6, 9)).forces("CA1.1", "EX", My=(9, -9)).forces("CB1.1", "EX", My=(9, -9))
    frame.forces("CA1.2", "EX", My=(-9, 9)).forces("CB1.2", "EX", My=(-9, 9))
    frame.forces("CA1.3", "EX", My=(-9, 9)).forces("CB1.3", "EX", My=(-9, 9))
    assert bases(frame.edit(lambda tables: tables.pop("displacements")).check()) == {"CA1.2", "CB1.2"}


def test_a_column_hinges_on_top_of_its_pedestal():
    frame = building(z=(0, 4)).column("P", b=700, h=700).split("CA1.1", 0.2, "p", "shaft").assign("CA1.1", section="P")
    assert bases(frame.check()) == {"CA1.1", "shaft", "CB1.1"}


def test_columns_hinge_above_tie_beams():
    frame = building(z=(0, 1, 4, 7))
    assert bases(frame.check()) == {"CA1.1", "CB1.1", "CA1.2", "CB1.2"}


def test_infills_make_columns_critical_throughout():
    def throughout(frame):
        return set(rows(frame.check(), "column.hoop_spacing_critical", location="mid").id)

    frame = building(z=(0, 3, 6))
    assert throughout(frame) == set()
    assert throughout(frame.copy().design(infilled=True)) == {"CA1.1", "CB1.1"}
    assert throughout(frame.copy().assign("CB1.2", infill="one_side")) == {"CB1.2"}
    assert throughout(frame.assign("CA1.2", clear_length=2.0)) == {"CA1.2"}


def test_a_round_column_takes_the_capacity_shear_of_each_beams_own_plane():
    frame = building(x=(0, 6), y=(0, 6), z=(0, 3, 6)).column("R", **ROUND).assign("CA1.1", "CA1.2", section="R")
    results = frame.member("skew", "A1.2", "B2.2", "B").member("skew below", "A1.1", "B2.1", "B").check()
    found = rows(results, "column.shear_hoops", "CA1.2", "top").set_index("plane").demand
    assert set(found.index) == {"x", "y", "skew 45", "skew 135"}
    # All three beams hog: the skew one wholly, and the others at 45 degrees. The lower joint shares that with a column.
    assert found["skew 45"] / found["x"] == pytest.approx((1 + 2**0.5) / (1 + 0.5**0.5), rel=1e-3)


def test_the_softer_of_two_towers_governs_drift():
    frame = building(x=(0, 6, 12, 18), z=(0, 3, 6)).remove("XB1.2")

    def sway(tables):
        moves = tables["displacements"]
        on_top = moves.node.map({"A1.2": 0.002, "B1.2": 0.002, "C1.2": 0.010, "D1.2": 0.010})
        moves["ux"] = on_top.fillna(moves.node.str.endswith(".1") * 0.001) * (moves.case == "EX")

    assert one(frame.edit(sway).check(), "storey.drift", "2").demand == close(0.5 * 3.9 * 9)


def weak_frame_with_a_wall(storeys):
    frame = building(x=(0, 5, 10), z=(0, 3, 6, 9, 12)).beam(top="4d25", bottom="4d25").column(b=350, h=350, bar=16)
    frame.column("W", b=250, h=4000).assign(*(f"CC1.{k}" for k in range(1, storeys + 1)), section="W")
    return frame.design(base_level=0).check().joints.set_index("joint").exemption


def test_exemption_c_holds_only_where_walls_rise():
    assert weak_frame_with_a_wall(4)[["A1.1", "A1.2", "A1.3"]].tolist() == ["c", "c", "c"]
    assert weak_frame_with_a_wall(2)[["A1.1", "A1.2", "A1.3"]].tolist() == ["c", "", ""]


def test_the_share_of_secondary_columns():
    frame = building(x=(0, 6, 12)).assign("CB1.1", role="secondary")
    for name, shear in (("CA1.1", 20), ("CB1.1", 9), ("CC1.1", 30)):
        frame.forces(name, "EX", My=(0, 3 * shear))
    row = one(frame.check(), "storey.secondary_share")
    assert (row.demand, row.capacity, row.status) == (close(9), close(7.5), "fail")


@pytest.mark.parametrize(
    ("ductility", "settings", "limit"),
    [
        ("DCL", {}, 1.5),
        ("DCM", {}, 4.5),
        ("DCH", {"overstrength": 1.3, "regular_in_elevation": False}, 4.5 * 1.3 * 0.8),
        ("DCM", {"wall_shear_fraction": 0.65}, 4.5),
        ("DCM", {"wall_shear_fraction": 0.66}, 3),
        ("DCH", {"wall_shear_fraction": 0.9, "overstrength": 1.1}, 4.4),
        ("DCH", {"wall_shear_fraction": 0.9, "system": "coupled_walls"}, 6.75),
        ("DCH", {"system": "torsionally_flexible"}, 3),
        ("DCM", {"system": "inverted_pendulum", "regular_in_elevation": False}, 1.5),
    ],
)
def test_the_limit_on_q(ductility, settings, limit):
    assert one(building(ductility=ductility).design(**settings).check(), "building.behaviour_factor").capacity == close(
        limit
    )


def test_squat_walls_lower_the_limit_on_q():
    frame = building(x=(0, 9), z=(0, 3, 6)).column("W", b=250, h=5000).assign("CA1.1", "CA1.2", section="W")
    assert one(frame.check(), "building.behaviour_factor").capacity == close(3 * (1 + 6 / 5) / 3)


@pytest.mark.parametrize(
    ("layout", "usual"), [({}, "1.1"), ({"z": (0, 3, 6)}, "1.2"), ({"x": (0, 5, 9), "z": (0, 3, 6)}, None)]
)
def test_an_unusual_overstrength_is_pointed_out(layout, usual):
    said = [line for line in building(**layout).check().assumptions if "α_u/α_1" in line]
    assert [f"usual {usual}" in line for line in said] == ([True] if usual else [])


def doubted(frame, *alerts):
    return ec8post.check(replace(frame.model(), alerts=alerts))


def test_a_doubt_is_accepted_by_name_and_its_reason_is_printed(tmp_path):
    alerts = Doubt.MASSES.alert("Too light."), Doubt.TORSION.alert("No torsion.")
    frame = building().set(accept={"masses": "The <roof> is empty."})
    results = doubted(frame, *alerts)
    assert (results.verdict, one(results, "analysis.torsion").status) == ("incomplete", "not_checked")
    row = one(results, "analysis.masses")
    assert (row.kind, row.status, row.exemption) == ("analysis", "exempt", "accepted")
    assert "Too light. Accepted: The &lt;roof&gt; is empty." in results.write_report(tmp_path).read_text("utf-8")
    assert doubted(frame, alerts[0]).verdict == "pass"
    assert any("no such doubt" in line for line in doubted(frame).warnings)


@pytest.mark.parametrize(
    ("accept", "says"),
    [({"mases": "x"}, "Did you mean 'masses'"), ({"masses": " "}, "No reason"), ({"masses": True}, "text")],
)
def test_an_acceptance_needs_a_known_name_and_a_reason(accept, says):
    with pytest.raises(ec8post.InputError, match=says):
        building().set(accept=accept).model()


def test_alerts_stored_without_a_mark_are_doubts_too():
    assert read_alert("The model's masses weigh 19 kN, against a gravity load of 400 kN.")[0] is Doubt.MASSES
    assert read_alert("Something that another adapter says.")[0] is Doubt.SOURCE


@pytest.mark.parametrize(
    ("loads", "T1", "doubted"),
    [(("EY", "EX"), {"x": 0.3, "y": 0.4}, True), (("EY", "EX"), 0.3, False), (("EX", "E2"), 0.3, True)],
)
def test_cases_that_push_the_wrong_way(loads, T1, doubted):
    frame = building(y=(0, 5), z=(0, 3, 6)).design(T1=T1).set(loads=dict(zip("xy", loads, strict=True)))
    frame.load("E2", "A1.2", "A2.2", Fx=20, Fy=5)
    assert len(rows(frame.check(), "analysis.direction")) == doubted


@pytest.mark.parametrize(
    ("ductility", "scale", "doubted"), [("DCM", 1, False), ("DCM", 0.05, True), ("DCM", 20, True), ("DCL", 0.001, True)]
)
def test_displacements_that_contradict_the_period(ductility, scale, doubted):
    def scaled(tables):
        tables["displacements"]["ux"] *= scale

    frame = building(z=(0, 3, 6), ductility=ductility).design(T1=None if ductility == "DCL" else 0.35).edit(scaled)
    assert len(rows(frame.check(), "analysis.period")) == doubted


def test_a_joint_under_a_transfer_beam_is_no_top_floor():
    frame = building(x=(0, 8), z=(0, 3, 6)).beam(top="4d25", bottom="4d25").column(b=350, h=350, bar=16)
    frame.split("XA1.1", 0.25, "p", "b").split("b", 2 / 3, "q", "c").remove("A1.2", "B1.2").node("r", 2, 0, 6).node(
        "s", 6, 0, 6
    )
    frame.member("left", "p", "r", "C").member("right", "q", "s", "C").member("roof", "r", "s", "B", 20.0)
    joints = frame.load("EX", "r", Fx=15).load("G", "r", "s", Fz=-900).check().joints.set_index("joint")
    assert (joints.status["A1.1"], joints.exemption["r"]) == ("fail", "a")


def test_a_floor_that_a_void_hides_still_counts_against_exemption_b():
    frame = (
        building(x=(0, 5, 10, 15), z=(0, 3, 6, 9), weight=20.0)
        .beam(top="4d25", bottom="4d25")
        .column(b=350, h=350, bar=16)
    )
    joints = frame.remove("XB1.2", "XC1.2").design(floor_levels=[3, 9]).check().joints.set_index("joint")
    assert joints.storey.max() == 2 and "b" not in set(joints.exemption)


def test_a_floor_that_is_tied_to_a_higher_footing_has_hinges_on_it():
    frame = building(x=(0, 6, 12), z=(0, 3, 6)).remove("C1.0").node("C1.1", 12, 0, 3, support=True)
    assert {"CA1.2", "CB1.2", "CC1.2"} <= bases(frame.check())


def test_springs_that_take_most_of_the_shear_put_hinges_on_their_floor():
    frame = swaying(building(z=(0, 3, 6, 9)).load("EX", "A1.1", "B1.1", Fx=-20), "EX", 0.5, 2, 2)
    assert bases(frame.check()) == {"CA1.1", "CB1.1", "CA1.2", "CB1.2"}


def test_a_hidden_floor_does_not_dilute_the_drift():
    frame = swaying(building(z=(0, 3, 6, 9)).design(floor_levels=[3, 9]), "EX", 2, 6, 1)
    assert one(frame.check(), "storey.drift", "2").utilisation == close(0.5 * 3.9 * 6 / 15)

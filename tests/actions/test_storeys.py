"""Drift, theta and the second-order factor."""

import math
from dataclasses import replace

import pandas as pd
import pytest

import ec8post
from ec8post.checks.verification import run_checks
from ec8post.model.source import UNREAD_SUPPORTS
from tests.actions.ready_made import as_combinations, as_envelope
from tests.builder import building, one, rows
from tests.checks.worked import close, sides

FLOOR_WEIGHT, FLOOR_PUSH = 2 * 100 + 20 * 6, 2 * 15


def swaying(theta=0.05, **design):
    """Storeys of 4 and 3 m. The lower has this theta, and the upper drifts 1 mm."""
    drift = theta * FLOOR_PUSH * 4 / (FLOOR_WEIGHT * 3.9)
    frame = building(z=(0, 4, 7)).design(**design).sway("G", lambda z: (0.0, 0.0))
    frame.sway("EX", lambda z: ({0: 0.0, 4: drift, 7: drift + 0.001}[z], 0.0))
    return frame.forces("XA1.1", "G", My=-10).forces("XA1.1", "EX", My=-50)


def amplification(results):
    return (one(results, "beam.flexure", "XA1.1", "i").demand - 10) / 50


def without_displacements(tables):
    del tables["displacements"]


def test_theta_and_drift_of_each_storey():
    results = swaying().check()
    assert list(rows(results, "storey.theta").demand) == close([0.05, FLOOR_WEIGHT * 0.0039 / (FLOOR_PUSH * 3)])
    assert sides(one(results, "storey.drift", "2")) == close((0.5 * 3.9, 0.005 * 3000))


def test_drift_uses_q_and_the_projects_limits():
    results = swaying(q=3.0, drift_limit=0.0075, drift_reduction=0.4).check()
    assert sides(one(results, "storey.drift", "2")) == close((0.4 * 3.0, 0.0075 * 3000))


@pytest.mark.parametrize(
    ("theta", "included", "factor", "status"),
    [
        (0.1, False, 1, "pass"),
        (0.101, False, 1 / 0.899, "pass"),
        (0.2, False, 1.25, "pass"),
        (0.25, False, 1 / 0.75, "fail"),
        (1.0, False, 1, "fail"),
        (1.5, False, 1, "fail"),
        (0.3, True, 1, "pass"),
        (0.31, True, 1, "fail"),
    ],
)
@pytest.mark.parametrize("stated", [False, True])
def test_theta_amplifies_the_seismic_forces_but_not_itself(theta, included, factor, status, stated):
    frame = swaying().design(theta=theta).edit(without_displacements) if stated else swaying(theta)
    results = frame.design(second_order_included=included).check()
    row = one(results, "storey.theta", "1")
    assert (row.demand, row.status, amplification(results)) == (close(theta), status, close(factor))


def test_a_stated_theta_does_not_hide_a_larger_measured_one():
    results = swaying(0.25).design(theta=0.08).check()
    assert list(rows(results, "storey.theta").demand) == close([0.25, 0.08])
    assert amplification(results) == close(1 / 0.75)


def test_each_direction_has_its_own_q_and_theta():
    frame = building(y=(0, 5)).design(q={"x": 3.0, "y": 2.0})
    results = frame.sway("EX", lambda z: (z / 3000, z / 100)).sway("EY", lambda z: (z / 100, -z / 1500)).check()
    assert list(rows(results, "storey.theta").demand) == close([840 * q_d / (60 * 3000) for q_d in (3, 4)])


def test_drift_is_the_mean_of_the_columns():
    def twist(tables):
        table = tables["displacements"]
        table.loc[table.case == "EX", "ux"] = table.node.map({"A1.1": 0.004, "B1.1": 0.004}).fillna(0.0)

    assert one(building(y=(0, 5)).edit(twist).check(), "storey.drift", plane="x").demand == close(0.5 * 3.9 * 2)


def unmeasurable():
    def lose_a_node(tables):
        tables["displacements"] = tables["displacements"].query("node != 'B1.1'")

    return {
        "no displacements": swaying().edit(without_displacements),
        "one node missing": swaying().edit(lose_a_node),
        "spectral": swaying().set(loads={"spectral": True}),
        "envelope": as_envelope(building(z=(0, 4, 7))),
        "walls left out": swaying(wall_shear_fraction=0.3),
    }


@pytest.mark.parametrize("reason", unmeasurable())
def test_a_theta_that_cannot_be_measured_is_not_checked_unless_stated(reason):
    results = unmeasurable()[reason].check()
    assert list(rows(results, "storey.theta").status) == ["not_checked"] * 2
    assert results.verdict == "incomplete"
    said = any("storey.drift" in line for line in results._verification.scope.left_out)
    assert rows(results, "storey.drift").empty == said == (reason != "walls left out")
    assert set(rows(unmeasurable()[reason].design(theta=0.05).check(), "storey.theta").status) == {"pass"}


def test_the_worst_mass_position_governs():
    frame = swaying().load("EX2", "A1.1", "A1.2", Fx=30).sway("EX2", lambda z: (z / 500, 0.0))
    row = one(frame.set(loads={"x": ["EX", "EX2"]}).check(), "storey.theta", "2")
    assert (row.demand, row.combination) == (close(FLOOR_WEIGHT * 3.9 / 500 / 30), "EX2")


def test_ready_made_combinations_are_measured_less_gravity():
    frame = building(z=(0, 4, 7)).sway("G", lambda z: (z / 200, 0.0)).sway("EX", lambda z: (z / 1000, 0.0))
    thetas = rows(as_combinations(frame).check(), "storey.theta").demand
    assert list(thetas) == close([FLOOR_WEIGHT * 3.9 / 1000 / FLOOR_PUSH] * 2)


def test_a_spectral_case_is_measured_mode_by_mode():
    """The second mode moves the floors against each other, which a difference of combined displacements misses."""
    frame = building(z=(0, 4, 7)).load("M1", "A1.1", Fx=20).load("M1", "A1.2", Fx=40)
    frame.load("M2", "A1.1", Fx=25).load("M2", "A1.2", Fx=-15)
    frame.sway("M1", lambda z: (z / 1000, 0.0)).sway("M2", lambda z: ({0: 0, 4: 0.002, 7: -0.002}[z], 0.0))
    modes = pd.DataFrame({"case": "EX", "mode": ["M1", "M2"], "period": [0.6, 0.48]})
    results = frame.edit(lambda tables: tables.update(modes=modes)).set(loads={"spectral": True}).check()

    rho = 8 * 0.05**2 * 1.8 * 0.8**1.5 / ((1 - 0.8**2) ** 2 + 4 * 0.05**2 * 0.8 * 1.8**2)
    drift, shear = (math.sqrt(a**2 + b**2 + 2 * rho * a * b) for a, b in ((3, -4), (40, -15)))
    assert one(results, "storey.drift", "2").demand == close(0.5 * 3.9 * drift)
    assert one(results, "storey.theta", "2").demand == close(FLOOR_WEIGHT * 3.9 * drift / (shear * 3000))


def test_given_shears_replace_the_section_forces():
    shears = pd.DataFrame({"member": ["CA1.1", "CB1.1"], "case": "EX", "Hx": [20.0, 30.0], "Hy": 0.0})
    results = swaying().edit(lambda tables: tables.update(shears=shears)).check()
    assert one(results, "storey.theta", "1").demand == close(0.05 * 60 / 50)


@pytest.mark.parametrize("drawn_back", [(), ("brace", "CB1.1")])
def test_braces_walls_and_secondary_and_raking_columns_all_count_in_the_storeys_totals(drawn_back):
    frame = building(x=(0, 6, 12), z=(0, 4)).member("brace", "A1.0", "B1.1", "steel").sway("EX", lambda z: (z / 1e3, 0))
    frame.node("B1.0", 7, 0, 0, support=True).assign("CA1.1", role="secondary").assign("CC1.1", role="wall")
    assert one(frame.reverse(*drawn_back).check(), "storey.theta").demand == close(540 * 3.9 / 1000 / 45)


def test_the_walls_share_of_the_base_shear_is_reported_and_held_against_a_stated_one():
    frame = building(x=(0, 6, 12)).assign("CC1.1", role="wall").design(wall_shear_fraction=0.6)
    for line, shear in zip("ABC", (10, 20, 10), strict=True):
        frame.forces(f"C{line}1.1", "EX", My=(-3 * shear, 0))
    results = frame.check()
    assert any("walls take 25.0 %" in line for line in results.assumptions)
    assert any("given as 0.6" in line and "0.25" in line for line in results.warnings)
    (alert,) = run_checks(frame.model()).scope.alerts
    assert "Exemption c" in alert


def test_an_ignored_leaning_column_weighs_on_theta_or_is_pointed_out():
    def drop_its_forces(tables):
        tables["forces"] = tables["forces"].query("member != 'CC1.1'")

    frame = building(x=(0, 6, 12)).assign("CC1.1", "XB1.1", role="ignore")
    light, heavy = (frame.copy().forces("CC1.1", "G", N=N).check() for N in (0, 1000))
    drift = rows(light, "storey.drift").demand.item() / 0.5
    gained = rows(heavy, "storey.theta").demand.item() - rows(light, "storey.theta").demand.item()
    assert gained == close(1000 * drift / (3 * 15 * 3000))
    assert not any("missing from θ" in line for line in heavy.warnings)
    assert any("CC1.1" in line and "missing from θ" in line for line in frame.edit(drop_its_forces).check().warnings)


def test_theta_is_not_measured_past_walls_that_the_adapter_could_not_read():
    def check(frame):
        return ec8post.check(replace(frame.model(), alerts=(f"{UNREAD_SUPPORTS} (shells).",)))

    assert check(building()).verdict == "incomplete"
    assert (
        check(building().design(theta=0.05).set(accept={"elements": "The walls are checked apart."})).verdict == "pass"
    )


def test_swapped_cases_are_measured_along_their_own_push():
    frame = building(y=(0, 5))
    swapped = frame.copy().set(loads={"x": "EY", "y": "EX"}).check()
    assert list(rows(swapped, "storey.drift").demand) == close(list(rows(frame.check(), "storey.drift").demand)[::-1])
    assert any("Check [loads]" in line for line in swapped.warnings)

import json
import math

import pytest

import ec8post
from tests.builder import ROUND, building


def area(diameter):
    return math.pi * diameter**2 / 4


def test_a_portal_is_measured_bar_by_bar():
    found = building().beam(top_i="4d20", hoops_end="3d8/90").check().quantities
    bars = 6000 * (5.25 * area(16) + area(20))
    hoops = area(8) * (1500 / 90 * (2 * 240 + 3 * 440) + 4500 / 150 * (2 * 240 + 2 * 440))
    column = 3000 * 12 * area(20) + area(10) * 8 * 440 * (2300 / 100 + 700 / 150)
    assert found.by_kind["beam"].steel_kg == pytest.approx((bars + hoops) * 7850e-9)
    assert found.by_kind["column"].steel_kg == pytest.approx(2 * column * 7850e-9)
    assert found.concrete_m3 == pytest.approx(0.3 * 0.5 * 6 + 2 * 0.25 * 3)
    assert found.kg_per_m3 == pytest.approx((bars + hoops + 2 * column) * 7850e-9 / 2.4)


def test_round_hoops_and_end_zones_that_meet():
    found = building().column(**ROUND, end_length=2000).check().quantities.by_kind["column"]
    assert found.steel_kg == pytest.approx(2 * (3000 * 12 * area(20) + 30 * area(10) * math.pi * 490) * 7850e-9)
    assert found.concrete_m3 == pytest.approx(2 * 3 * area(0.55))


def test_the_summary_has_the_quantities_and_the_storeys_add_up(tmp_path):
    results = ec8post.check(building(z=(0, 3, 7)).write(tmp_path))
    results.write_report(tmp_path / "report", html=False)
    stored = json.loads((tmp_path / "report" / "summary.json").read_text("utf-8"))["quantities"]
    assert [stored["by_storey"][storey]["concrete_m3"] for storey in "12"] == [2.4, 2.9]
    assert sum(one["steel_kg"] for one in stored["by_storey"].values()) == pytest.approx(stored["steel_kg"], abs=0.2)
    assert "without laps" in stored["basis"]

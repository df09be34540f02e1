import math

import pytest

from ec8post.reading.schedule.notation import parse_bars
from ec8post.sections.layouts import bar_depths, centroid_depth, column_bars, engaged_gaps, restraint
from tests.builder import ROUND, building


def section(**cells):
    return building().column(**cells).model().columns["C"]


@pytest.mark.parametrize(
    ("bars", "depths"),
    [
        ("1d20+1d16", [48, 46]),
        ("1d20|1d16", [48, 38 + 20 + 25 + 8]),
        ("1d32|1d16", [54, 38 + 32 + 32 + 8]),
        ("1d12|1d12|1d12", [44, 81, 118]),
    ],
)
def test_each_bar_rests_on_the_hoop_or_stands_clear_of_the_layer_before(bars, depths):
    assert [depth for depth, _ in bar_depths(parse_bars(bars), 38)] == depths


def test_the_centroid_weighs_bars_by_area():
    assert centroid_depth(parse_bars("3d20|2d10"), 38) == pytest.approx((1200 * 48 + 200 * 88) / 1400)


def test_thinner_bars_between_the_corners_lie_nearer_the_face():
    bars = column_bars(section(b=300, h=600, bar=16, corner_bar=28, bars_b=2, bars_h=3))
    corners = {(y, z, 28) for y in (-96, 96) for z in (-246, 246)}
    assert set(bars) == corners | {(-102, 0, 16), (102, 0, 16)}


def test_the_thicker_hoop_places_the_bars():
    assert max(bar.z for bar in column_bars(section(hoops_end="d8/100", hoops_mid="d12/200"))) == 250 - 30 - 12 - 10


def test_a_round_cage():
    bars = column_bars(section(**ROUND | {"bars": 7}))
    assert [math.hypot(bar.y, bar.z) for bar in bars] == pytest.approx([225] * 7)
    assert (sum(bar.y for bar in bars), sum(bar.z for bar in bars)) == pytest.approx((0, 0), abs=1e-9)


@pytest.mark.parametrize(
    ("bars", "legs", "gaps"), [(2, 2, [1]), (4, 2, [3]), (4, 3, [1, 2]), (7, 4, [2, 2, 2]), (3, 5, [1, 1])]
)
def test_legs_are_spread_as_evenly_as_the_bars_allow(bars, legs, gaps):
    assert sorted(engaged_gaps(bars, legs)) == gaps


def test_legs_parallel_to_one_side_hold_the_bars_along_the_other():
    distances, free = restraint(section(b=400, h=700, bars_b=4, bars_h=5, legs_b=5, legs_h=2))
    assert sorted(distances) == pytest.approx([150] * 8 + [300] * 2)
    assert free == pytest.approx(100)

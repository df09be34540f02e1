"""Sections that are too small, and those that only just are not."""

import pytest

import ec8post
from tests.builder import building, walled
from tests.design.frames import assert_buildable, blank, model_of, resized, tight_frame, walled_frame


def crushed(b, h):
    """ν_d is about 1,270 kN over b h f_cd: 0.71 at 300 x 300, and 0.60 at 300 x 350."""
    return building(weight=1200, push=5).design(theta=0.05, drift_limit=0.02).column(b=b, h=h)


def overloaded(b, h):
    return building(load=110, push=5).design(theta=0.05, drift_limit=0.02).beam(b=b, h=h)


HEAVIEST = {
    "column": {"bar": 32, "bars_b": 3, "bars_h": 3, "legs_b": 3, "legs_h": 3, "hoops_end": "d12/50"},
    "beam": {"top": "3d32|3d32", "bottom": "3d32|3d32", "hoops_end": "4d12/50", "hoops_mid": "4d12/50"},
}


@pytest.mark.parametrize(("frame", "kind", "size"), [(crushed, "column", (300, 300)), (overloaded, "beam", (250, 300))])
def test_a_section_that_is_too_small_fails_with_any_steel_and_passes_at_the_size_named(frame, kind, size):
    design = ec8post.design(model_of(blank(frame(*size))))
    (shortfall,) = design.shortfalls
    assert (design.verdict, shortfall.kind, shortfall.cause, shortfall.size) == ("fail", kind, "size", size)
    assert kind == "beam" or sorted(shortfall.least_size) == [300, 350]
    heaviest = getattr(frame(*size), kind)(**HEAVIEST[kind]).check().checks
    assert not heaviest.query("status == 'fail' and kind == @kind").empty
    assert ec8post.design(model_of(blank(frame(*shortfall.least_size)))).shortfalls == ()


def members_fail(design):
    return not design.results.checks.query("status == 'fail' and kind != 'storey'").empty


@pytest.mark.parametrize(("make", "seed"), [(tight_frame, 18), (tight_frame, 54), (walled_frame, 11)])
def test_each_failure_is_put_down_to_a_size_and_a_new_design_passes_at_those_named(make, seed):
    design = ec8post.design(model_of(frame := make(seed)))
    assert members_fail(design) and {one.cause for one in design.shortfalls} == {"size"}
    assert_buildable(design.results.model)
    larger = resized(frame, **{one.section: one.least_size for one in design.shortfalls})
    assert not members_fail(ec8post.design(model_of(larger)))


@pytest.mark.parametrize(
    ("seed", "sizes"),
    [
        pytest.param(0, {"B": (350, 400), "C": (300, 450)}, id="just under the greatest ratio of steel"),
        pytest.param(
            4, {"B": (300, 400), "R": (300, 500), "C": (350, 500), "U": (300, 400)}, id="many legs in a joint"
        ),
        pytest.param(6, {"B": (300, 400), "C": (500, 500)}, id="the column above must help"),
    ],
)
def test_a_frame_in_which_few_patterns_of_bars_pass_is_not_called_too_small(seed, sizes):
    design = ec8post.design(model_of(resized(tight_frame(seed), **sizes)))
    assert design.shortfalls == () and not members_fail(design)


def test_a_wall_that_must_thicken_lengthens_to_remain_a_wall():
    # Its boundary elements need a fifteenth of the storey, 240 mm, and 250 x 1,000 would be a column.
    frame = blank(walled(z=(0, 3.6), push=5).design(theta=0.05, drift_limit=0.02).wall(b=200, h=1000))
    (shortfall,) = ec8post.design(model_of(frame)).shortfalls
    assert (shortfall.section, shortfall.cause, shortfall.least_size) == ("W", "size", (250, 1050))

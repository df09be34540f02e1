"""What every design keeps to, on seeded frames. EC8POST_SEEDS=40 tries more of them."""

import os

import pytest

import ec8post
from tests.design import frames

SEEDS = range(int(os.environ["EC8POST_SEEDS"])) if "EC8POST_SEEDS" in os.environ else [0]


@pytest.mark.parametrize("seed", SEEDS)
def test_a_design_passes_can_be_built_and_has_no_lighter_step(seed):
    design = ec8post.design(frames.model_of(frames.seeded_frame(seed)))
    model = design.results.model
    frames.assert_buildable(model)
    if design.shortfalls:
        assert {one.cause for one in design.shortfalls} <= {"size", "catalogue"}
        return
    frames.assert_passes_whole(design)
    assert frames.lighter_steps_that_pass(model) == []
    assert ec8post.design(model).changes.empty

"""What every design keeps to, on seeded frames."""

import pytest

import ec8post
from tests.builder import building
from tests.design import exhaustive, frames
from tests.design.frames import model_of, seeded_frame


@pytest.mark.parametrize("seed", range(12))
def test_a_design_passes_can_be_built_and_has_no_lighter_step(seed):
    design = ec8post.design(model_of(seeded_frame(seed)))
    model = design.results.model
    frames.assert_buildable(model)
    if design.shortfalls:
        assert {one.cause for one in design.shortfalls} <= {"size", "catalogue"}
        return
    frames.assert_passes_whole(design)
    assert frames.lighter_steps_that_pass(model) == []
    assert ec8post.design(model).changes.empty


@pytest.mark.parametrize("seed", [9, 10, 17])
def test_walls_are_designed_in_every_class(seed):
    design = ec8post.design(model_of(frames.walled_frame(seed)))
    frames.assert_passes_whole(design)
    frames.assert_buildable(design.results.model)
    assert frames.lighter_steps_that_pass(design.results.model) == []


@pytest.mark.parametrize("seed", range(3))
def test_redoing_or_mending_a_design_changes_nothing(seed):
    model = ec8post.design(model_of(seeded_frame(seed))).results.model
    assert ec8post.design(model, redo=True).changes.empty
    assert ec8post.design(model, mend=True).changes.empty


@pytest.mark.parametrize("seed", range(6))
def test_split_sections_keep_bars_continuous(seed):
    frame = seeded_frame(seed).set(detailing={"max_sections": 9})
    # Two rows in one line of beams must still have the same bars at their joint.
    frame.beam("S", h=500).assign("XA1.1", section="S")
    design = ec8post.design(model_of(frame), split=True)
    frames.assert_passes_whole(design)
    frames.assert_buildable(design.results.model)
    frames.assert_continuous(design.results)
    assert 5 <= sum(map(len, design.schedule.values())) <= 9


@pytest.mark.parametrize("seed", [None, 2, 3])
def test_locks_are_kept_and_the_order_of_rows_does_not_matter(seed):
    frame = frames.blank(building()) if seed is None else seeded_frame(seed)
    frame.beam(top_i="3Ø18", hoops_mid="d10/150").column(bar=22, hoops_end="d10/75")
    design, shuffled = (ec8post.design(model_of(frame, shuffle)) for shuffle in (None, 1))
    beam, column = design.schedule["beams"].loc["B"], design.schedule["columns"].loc["C"]
    assert (beam.top_i, beam.hoops_mid, column.bar, column.hoops_end) == ("3Ø18", "d10/150", 22, "d10/75")
    assert all(bars.layers[0].count(18) >= 2 for bars in design.results.model.beams["B"].top)
    assert design.verdict == "pass" or {one.cause for one in design.shortfalls} == {"locked"}
    assert sorted(design.changes.itertuples(index=False)) == sorted(shuffled.changes.itertuples(index=False))


@pytest.mark.parametrize("seed", range(12))
def test_no_schedule_of_the_catalogue_is_more_than_two_percent_lighter(seed):
    design = ec8post.design(model_of(exhaustive.small_frame(seed)))
    assert design.verdict == "pass"
    lightest, _ = exhaustive.lightest_passing(design.results.model, 0.98 * design.quantities.steel_kg)
    assert lightest == float("inf")


@pytest.mark.parametrize("seed", [0, 8])
def test_the_exhaustive_search_does_find_the_design(seed):
    design = ec8post.design(model_of(exhaustive.small_frame(seed)))
    steel = design.quantities.steel_kg
    assert exhaustive.lightest_passing(design.results.model, 1.001 * steel)[0] == pytest.approx(steel, rel=0.02)

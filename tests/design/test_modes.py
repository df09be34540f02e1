"""Mending, locks, and a rule that the designer has never heard of."""

import ec8post
from ec8post.checks import reinforced
from ec8post.checks.rule import ALL, Rule
from ec8post.clauses.formula import constant
from tests.builder import building, rows
from tests.design.frames import blank, model_of


def typed_cells(design):
    return {(one.section, one.column): one.new for one in design.changes.itertuples() if one.old}


def test_mending_changes_the_one_cell_by_one_step():
    # The end hoops may be 125 mm apart: a quarter of the depth.
    design = ec8post.design(building().beam(hoops_end="d8/150").model(), mend=True)
    assert (design.verdict, typed_cells(design)) == ("pass", {("B", "hoops_end"): "d8/125"})
    assert design.results.counts["to_detail"] == 0


def test_mending_takes_steel_out_of_a_beam_to_save_a_joint():
    frame = (
        building(z=(0, 3, 6, 9), push=5, load=10).design(drift_limit=0.02, theta=0.05).set(detailing={"bars": [14, 16]})
    )
    frame.column(b=300, h=300, bar=16, bars_b=3, bars_h=3, legs_b=3, legs_h=3, hoops_end="d10/75", hoops_joint="d10/75")
    frame.column(lap_spacing=75).beam(
        h=600, top="5d14|5d14", bottom="5d14|2d14", hoops_end="d10/75", hoops_mid="d10/100"
    )
    before = frame.check()
    assert "fail" in set(rows(before, "joint.strong_column").status)
    design = ec8post.design(frame.model(), mend=True)
    assert design.verdict == "pass"
    assert design.quantities.by_kind["beam"].steel_kg < before.quantities.by_kind["beam"].steel_kg


def test_a_failure_that_a_typed_cell_causes_is_put_down_to_it():
    design = ec8post.design(building().beam(hoops_end="d8/150").model())
    (shortfall,) = design.shortfalls
    assert (shortfall.section, shortfall.cause, shortfall.checks) == ("B", "locked", ("beam.hoop_spacing_critical",))
    assert typed_cells(design) == {}


def test_a_new_rule_binds_the_designer(monkeypatch):
    least = constant("A_s_req", 1500, "An office's own least area.")
    rule, check = (
        Rule("beam.house", "House rule", "none", ALL, ("A_s_req", "A_s_bot"), (least,)),
        reinforced.check_beam_bending,
    )

    def with_the_rule(sink, frame, beams):
        check(sink, frame, beams)
        if not sink.keeps_text:  # A report would need its entry in the rulebook too.
            sink.check(rule, beams.places, where=~beams.places["end"])

    monkeypatch.setattr(reinforced, "check_beam_bending", with_the_rule)
    i, mid, _ = ec8post.design(model_of(blank(building()))).results.model.beams["B"].bottom
    assert i.area < 1500 <= mid.area < 1650


def test_joint_hoops_are_mended_beside_a_column_whose_own_are_worse():
    frame = building(z=(0, 3, 6)).design(drift_limit=0.02)
    frame.column(hoops_joint="d10/400").column("U", hoops_joint="d10/250")
    design = ec8post.design(frame.assign("CA1.2", "CB1.2", section="U").model(), mend=True)
    assert (design.verdict, set(typed_cells(design))) == ("pass", {("C", "hoops_joint"), ("U", "hoops_joint")})

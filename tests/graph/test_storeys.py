"""Floor levels, supports and the base."""

import pytest

from ec8post.graph.frame import build_frame
from tests.builder import building, one, rows


def levels(frame):
    return (build_frame(frame.model()).storeys.levels / 1000).tolist()


def bases(results):
    return {(row.id, row.location) for row in rows(results, "column.omega_min").itertuples()}


def test_storeys_follow_the_floors_through_a_setback():
    assert levels(building(x=(0, 6, 12, 18), z=(-1, 3.5, 6.5, 9.5)).remove("C1.3", "D1.3", "D1.2")) == [
        -1,
        3.5,
        6.5,
        9.5,
    ]


@pytest.mark.parametrize("height", [3, 5.4])
def test_nodes_that_split_columns_make_no_storey(height):
    frame = building(z=(0, height)).split("CA1.1", 0.5, "p", "a").split("CB1.1", 0.5, "q", "b")
    assert levels(frame) == [0, height]


@pytest.mark.parametrize(("layout", "height"), [({}, 3), ({"y": (0, 5)}, 4.4), ({"x": (0, 3, 9, 15)}, 6)])
def test_a_stair_landing_makes_joints_and_short_columns_but_no_storey(layout, height):
    frame = building(z=(0, height, height + 3), **layout)
    frame.split("CA1.1", 0.5, "p", "upper a").split("CB1.1", 0.5, "q", "upper b").member("landing", "p", "q", "B")
    results = frame.check()
    assert levels(frame) == [0, height, height + 3]
    assert results.graph.edges["p", "A1.1"]["clear_length"] == pytest.approx(500 * height - 500)
    assert results.graph.edges["p", "A1.1"]["storey"] == 1
    assert one(results, "joint.strong_column", "p").plane == "x"
    assert ("upper a", "bottom") not in bases(results)
    assert any(f"z = {height / 2:g} m without making a storey" in line for line in results.assumptions)


def test_floor_levels_overrule_the_beams():
    assert levels(building(z=(0, 1.5, 4.5))) == [0, 4.5]
    assert levels(building(z=(0, 1.5, 4.5)).design(floor_levels=[4.5, 1.5])) == [0, 1.5, 4.5]


def test_floors_count_although_most_of_their_columns_meet_only_a_slab():
    frame = building(x=range(0, 30, 6), z=(0, 3, 6, 9))
    frame.remove(*(f"X{line}1.{level}" for line in "BCD" for level in (1, 2, 3)))
    results = frame.check()
    assert list(rows(results, "storey.drift").id) == ["1", "2", "3"]
    assert any("CC1.1, CD1.1, CE1.1 pass a floor" in line for line in results.warnings)


def test_without_marked_supports_the_lowest_feet_are_taken():
    def unmarked(tables):
        del tables["nodes"]["support"]

    results = building(z=(0, 3, 6)).member("tie", "A1.0", "B1.0", "B").edit(unmarked).check()
    assert bases(results) == {("CA1.1", "bottom"), ("CB1.1", "bottom")}
    assert any("A1.0, B1.0" in line and "supports" in line for line in results.assumptions)


def test_a_restraint_on_a_floor_does_not_hide_its_joints():
    def all_marked(tables):
        tables["nodes"]["support"] = 1

    assert len(building(z=(0, 3, 6)).edit(all_marked).check().joints) == 4


def test_base_level_puts_the_base_above_a_basement():
    frame = building(z=(-3, 0, 3, 6)).design(base_level=0)
    results = frame.check()
    assert levels(frame) == [0, 3, 6]
    assert {("CA1.2", "bottom"), ("CB1.2", "bottom")} <= bases(results)
    assert ("CA1.1", "bottom") not in bases(results)
    dch = frame.design(ductility_class="DCH").check()
    assert [one(dch, "column.critical_length", f"CA1.{k}").demand for k in (2, 3)] == [1125, 1125]


def test_a_column_that_passes_the_base_level_is_confined_at_its_foot():
    assert bases(building(z=(-1.2, 3)).design(base_level=0).check()) == {("CA1.1", "bottom"), ("CB1.1", "bottom")}


def test_on_stepped_ground_every_footing_is_a_base():
    frame = building(x=(0, 6, 12), z=(0, 4, 7)).node("C1.0", 12, 0, 1.5, support=True)
    assert levels(frame) == [0, 4, 7]
    assert bases(frame.check()) == {(f"C{line}1.1", "bottom") for line in "ABC"}

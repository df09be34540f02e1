"""Pieces become members: what is merged, what each is taken for, and where its faces lie."""

import math

import networkx as nx
import pytest

from ec8post import InputError, check
from ec8post.graph.frame import build_frame
from tests.builder import ROUND, Frame, building, one, rows
from tests.checks.worked import beam_M_Rd, close, near


def members(frame):
    return {data["id"]: data for *_, data in build_frame(frame.model()).to_networkx().edges(data=True)}


def clear_lengths(frame):
    return {name: data["clear_length"] for name, data in members(frame).items()}


def test_the_graph_of_a_space_frame():
    graph = building(x=(0, 6, 12), y=(0, 5), z=(0, 3, 6)).column(b=400, h=600).check().graph
    assert (graph.number_of_nodes(), graph.number_of_edges()) == (18, 12 + 8 + 6)
    assert nx.is_connected(graph)
    assert graph.nodes["B2.0"] == {"x": 6000, "y": 5000, "z": 0, "support": True}
    assert set(graph["B1.1"]) == {"A1.1", "C1.1", "B2.1", "B1.0", "B1.2"}
    assert graph.edges["B1.2", "B2.2"] == {
        "id": "YB1.2",
        "kind": "beam",
        "primary": True,
        "section": "B",
        "pieces": ("YB1.2",),
        "node_i": "B1.2",
        "node_j": "B2.2",
        "storey": 2,
        "length": 5000,
        "clear_length": 4600,
    }


def test_a_member_takes_the_id_and_direction_of_its_first_piece_in_natural_order():
    frame = building().split("XA1.1", 0.25, "p", "10").split("10", 0.5, "q", "9").reverse("9")
    beam = members(frame)["9"]
    assert (beam["node_i"], beam["node_j"], beam["pieces"]) == ("B1.1", "A1.1", ("9", "10", "XA1.1"))
    assert (beam["length"], beam["clear_length"]) == (6000, 5500)


def test_a_column_runs_upwards_however_it_was_drawn():
    column = members(building().split("CA1.1", 0.5, "p", "upper").reverse("CA1.1"))["CA1.1"]
    assert (column["node_i"], column["node_j"], column["pieces"]) == ("A1.0", "A1.1", ("CA1.1", "upper"))


def test_a_kink_ends_a_beam_but_rounded_coordinates_do_not():
    frame = building().split("XA1.1", 0.5, "ridge", "rafter")
    assert members(frame.node("ridge", 3, 0, 3.01))["rafter"]["pieces"] == ("XA1.1", "rafter")
    rafter = members(frame.node("ridge", 3, 0, 3.5))["rafter"]
    assert (rafter["pieces"], rafter["primary"]) == (("rafter",), True)


def test_a_beam_whose_section_changes_is_checked_part_by_part_and_stays_primary():
    frame = building(ductility="DCH").beam("other", top="2d12").split("XA1.1", 1 / 3, "p", "middle")
    results = frame.split("middle", 0.5, "q", "last").assign("middle", section="other").check()
    assert one(results, "beam.continuous_bars", "middle", "mid").status == "fail"
    assert one(results, "beam.continuous_bars", "XA1.1", "mid").status == "pass"
    assert one(results, "beam.slenderness", "middle").demand == pytest.approx(5500 / 300)
    assert [line for line in results.assumptions if "last, middle, XA1.1" in line and "one span" in line]


def test_a_column_whose_section_changes_keeps_the_critical_length_of_the_whole():
    frame = building(z=(0, 6.25)).column("other", bar=16).split("CA1.1", 0.5, "p", "upper")
    results = frame.assign("upper", section="other").design(theta=0.15).check()
    assert one(results, "column.critical_length", "upper").demand == pytest.approx(6000 / 6)
    assert one(results, "column.size_theta", "upper").demand == pytest.approx(6000 / 10)


@pytest.mark.parametrize("cells", [{"section": "other"}, {"angle": 90}])
def test_a_column_whose_pieces_differ_is_two_members(cells):
    frame = building().column(b=400).column("other", bar=16).split("CA1.1", 0.5, "p", "upper").assign("upper", **cells)
    assert {"CA1.1", "upper"} <= set(frame.check().checks.id)


def test_overlapping_members_are_refused():
    frame = building().node("p", 2, 0, 3).member("stub", "A1.1", "p", "B")
    with pytest.raises(InputError, match="overlap"):
        frame.check()


def test_faces():
    frame = building(x=(0, 6, 12), z=(0, 3, 6)).beam("deep", h=800).assign("XB1.1", section="deep")
    found = clear_lengths(frame.column("big", h=900).assign("CB1.1", section="big"))
    assert [found[name] for name in ("XA1.1", "XA1.2")] == [6000 - 250 - 450, 6000 - 250 - 250]
    assert [found[name] for name in ("CA1.1", "CB1.1", "CB1.2")] == [3000 - 250, 3000 - 400, 3000 - 400 - 250]


@pytest.mark.parametrize(
    ("cells", "angle", "h_c"),
    [({"b": 300, "h": 600}, 90, 300), ({"b": 300, "h": 600}, 10, 600 / math.cos(math.radians(10))), (ROUND, 30, 550)],
)
def test_a_beam_leaves_a_turned_or_round_column_where_its_axis_does(cells, angle, h_c):
    frame = building(y=(0, 5)).column(**cells).assign("CA1.1", "CB1.1", angle=angle)
    assert clear_lengths(frame)["XA1.1"] == close(6000 - h_c)


def test_a_skew_beam_crosses_more_of_the_column():
    assert clear_lengths(building(x=(0, 4), y=(0, 3)).member("skew", "A1.1", "B2.1", "B"))["skew"] == close(5000 - 625)


def sloping_moment(frame):
    """M = 100 x on the beam."""
    return frame.forces("XA1.1", "G", My=(0, 600)).forces("XA1.1", "EX")


def test_offsets_move_the_faces():
    frame = sloping_moment(building().assign("XA1.1", offset_i=0.0, offset_j=0.6))
    assert clear_lengths(frame)["XA1.1"] == 5400
    assert one(frame.check(), "beam.flexure", "XA1.1", "j").demand == close(540)


def test_offsets_follow_a_piece_that_is_drawn_the_other_way():
    frame = building().split("XA1.1", 0.5, "p", "XA1.1b").reverse("XA1.1b").assign("XA1.1b", offset_i=0.9, offset_j=0.0)
    assert clear_lengths(frame)["XA1.1"] == close(6000 - 250 - 900)


@pytest.mark.parametrize(("clear_length", "moment"), [(5.8, 590), (4.0, 575)])
def test_a_clear_length_moves_the_faces_out_but_never_in(clear_length, moment):
    frame = sloping_moment(building().assign("XA1.1", clear_length=clear_length))
    assert clear_lengths(frame)["XA1.1"] == close(1000 * clear_length)
    assert one(frame.check(), "beam.flexure", "XA1.1", "j").demand == close(moment)


def test_a_clear_length_beyond_the_member_is_refused():
    with pytest.raises(InputError, match=r"clear_length of member CA1\.1"):
        building().assign("CA1.1", clear_length=27.5).check()


def test_a_member_buried_in_its_joints_is_refused():
    with pytest.raises(InputError, match=r"XA1\.1 has no length"):
        building(x=(0, 0.5)).check()


def with_cantilever():
    return building(z=(0, 3, 6)).node("tip", 8, 0, 3).member("arm", "B1.1", "tip", "B", load=10.0)


def test_a_cantilever_is_secondary_but_makes_the_end_behind_it_interior():
    results = with_cantilever().check()
    assert results.graph.edges["B1.1", "tip"]["primary"] is False
    assert one(results, "beam.flexure", "arm", "i").demand == close(10 * 1.75**2 / 2)
    assert rows(results, "beam.rho_max", "arm").empty
    assert one(results, "joint.strong_column", "B1.1").demand == near(1.3 * beam_M_Rd()[0])
    assert one(results, "beam.bar_through_joint", "XA1.1").location == "j"
    assert (results.verdict, results.warnings) == ("pass", ())


def test_a_gravity_moment_at_its_tip_leaves_a_cantilever_secondary():
    frame = with_cantilever().forces("arm", "G", My=-30)
    assert not members(frame)["arm"]["primary"]
    frame.load("both", "A1.1", Fx=15).load("both", "A1.2", "B1.2", Fz=-300).forces("arm", "both", My=-30)
    assert not members(frame.set(loads={"x": None, "combinations": ["both"]}))["arm"]["primary"]


@pytest.mark.parametrize("spectral", [False, True])
def test_a_beam_into_a_wall_that_is_not_in_the_model_is_no_cantilever(spectral):
    frame = with_cantilever().forces("arm", "EX", My=(40, -60)).set(loads={"spectral": spectral})
    results = frame.check()
    assert one(results, "joint.strong_column", "B1.1").demand == near(1.3 * sum(beam_M_Rd()))
    assert one(results, "beam.bar_anchored", "arm", "j").status == "not_checked"
    assert any("nodes tip" in line for line in results.warnings)


def test_beams_on_ignored_links_do_not_pass_unnoticed():
    frame = building().split("XA1.1", 0.05, "p", "span").split("span", 0.95, "q", "link")
    assert frame.assign("XA1.1", "link", role="ignore").check().verdict == "incomplete"


def test_a_beam_between_girders_is_secondary_and_does_not_split_them():
    frame = building(y=(0, 5)).split("XA1.1", 0.5, "p", "XA1.1b").split("XA2.1", 0.5, "q", "XA2.1b")
    results = frame.member("joist", "p", "q", "B", load=10.0).check()
    assert results.graph.edges["A1.1", "B1.1"]["pieces"] == ("XA1.1", "XA1.1b")
    assert (results.graph.edges["p", "q"]["primary"], results.graph.nodes["p"]["on"]) == (False, "XA1.1")
    assert set(results.joints.joint) == {"A1.1", "A2.1", "B1.1", "B2.1"}
    assert rows(results, "beam.hoop_spacing_critical", "joist").empty
    assert any("joist" in line and "Secondary" in line for line in results.assumptions)


def test_a_beam_from_a_column_to_a_girder_is_primary():
    frame = building(x=(0, 4, 8), y=(0, 5)).remove("CB2.1")
    found = members(frame)
    assert (found["YB1.1"]["primary"], found["YB1.1"]["clear_length"]) == (True, 4750)
    assert found["XA2.1"]["length"] == 8000


def test_a_column_on_a_beam_neither_splits_it_nor_has_a_base():
    results = building(x=(0, 4, 8), z=(0, 3, 6)).remove("CB1.1").check()
    assert results.graph.edges["A1.1", "C1.1"]["pieces"] == ("XA1.1", "XB1.1")
    assert results.graph.edges["B1.1", "B1.2"]["clear_length"] == 2500
    assert rows(results, "column.confinement", "CB1.2").empty
    assert any("CB1.2 stand on beams" in line for line in results.warnings)


@pytest.mark.parametrize(("h", "kind"), [(1000, "column"), (1010, "wall")])
def test_a_section_beyond_four_to_one_is_a_wall(h, kind):
    assert members(building().column("long", b=250, h=h).assign("CB1.1", section="long"))["CB1.1"]["kind"] == kind


def test_walls_and_braces_are_listed_as_not_checked():
    results = building(x=(0, 6, 12)).assign("CC1.1", role="wall").member("brace", "A1.0", "B1.1", "steel").check()
    for name in ("CC1.1", "brace"):
        assert list(results.checks.status[results.checks.id == name]) == ["not_checked"]
    assert one(results, "beam.bar_anchored", "XB1.1").status == "not_checked"
    assert set(results.joints.joint) == {"A1.1", "B1.1"}
    assert results.verdict == "incomplete"


def test_a_beam_between_the_arms_of_two_walls_is_primary():
    frame = building().split("XA1.1", 0.3, "p", "coupling").split("coupling", 0.6, "q", "arm")
    assert members(frame.assign("CA1.1", "CB1.1", "XA1.1", "arm", role="wall"))["coupling"]["primary"]


def test_an_ignored_member_is_named_and_nothing_more():
    results = building(x=(0, 6, 12)).assign("XB1.1", role="ignore").check()
    assert "XB1.1" not in set(results.checks.id)
    assert not results.graph.has_edge("B1.1", "C1.1")
    assert one(results, "joint.strong_column", "B1.1").demand == near(1.3 * beam_M_Rd()[0])


def test_tie_beams_at_the_supports_neither_shorten_the_columns_nor_make_joints():
    plain = building(ductility="DCH").check()
    tied = building(ductility="DCH").member("tie", "A1.0", "B1.0", "B", load=5.0).check()
    assert tied.checks.query("id != 'tie'").reset_index(drop=True).equals(plain.checks)


def test_a_frame_without_beams():
    results = building(x=(0,)).check()
    assert set(results.checks.kind) == {"column", "storey", "material", "building"}
    assert one(results, "column.flexure", "CA1.1", "bottom").demand == close(45)
    assert results.joints.empty


def test_a_frame_without_columns():
    frame = Frame().node("a", 0, 0, 0, support=True).node("b", 6, 0, 0, support=True).member("1", "a", "b", "B", 20.0)
    results = frame.load("EX").forces("1", "EX", My=(10, -10)).set(loads={"x": "EX"}).check()
    assert set(results.checks.kind) == {"beam", "material", "building"}
    assert one(results, "beam.flexure", "1", "j").demand == close(20 * 36 / 12 + 3.9 * 1.15 * 10)


def test_walls_alone_are_refused_if_they_have_no_section():
    assert building(x=(0,)).wall().assign("CA1.1", section="W").check().checks.check.eq("wall.flexure").any()
    with pytest.raises(InputError, match="no beam, column or wall"):
        building(x=(0,)).assign("CA1.1", role="wall").check()


def test_members_with_one_fault_make_one_problem_that_names_their_rows(tmp_path):
    frame = building(x=(0, 6, 12)).assign("XA1.1", "XB1.1", clear_length=7)
    with pytest.raises(InputError) as refused:
        check(frame.write(tmp_path))
    (problem,) = refused.value.problems
    # The header and three columns come first.
    assert (problem.file, problem.row) == ("members.csv", 5)
    assert problem.message == "The clear_length of member XA1.1 exceeds its length; likewise 'XB1.1' (row 6)"

"""The strong-column rule, and its four exemptions on both sides of each boundary."""

import math

import pytest

from tests.builder import ROUND, building, one, rows
from tests.checks.worked import SQUASH, beam_M_Rd, close, column_M_Rd, near, pressed, round_M_Rd, sides

RULE = "joint.strong_column"
HOG, SAG = beam_M_Rd(top=(4, 20))


def test_beams_hog_on_one_side_and_sag_on_the_other():
    frame = building(x=(0, 6, 12), z=(0, 3, 6)).beam(top="4d20")
    results = pressed(frame, CB1_1=(900, 200), CB1_2=(400, -100)).check()
    assert sides(one(results, RULE, "B1.1")) == near((1.3 * (HOG + SAG), column_M_Rd(700) + column_M_Rd(300)))
    assert one(results, RULE, "A1.1").demand == near(1.3 * HOG)


@pytest.mark.parametrize("drawn_back", [(), ("XB1.1",)])
def test_the_worse_sway_governs(drawn_back):
    frame = building(x=(0, 6, 12)).beam("hog", top="4d20").beam("sag", bottom="4d20").reverse(*drawn_back)
    row = one(frame.assign("XA1.1", section="hog").assign("XB1.1", section="sag").check(), RULE, "B1.1")
    assert (row.demand, row.combination) == (near(1.3 * 2 * HOG), "sway +x")


def test_above_the_balance_point_the_greatest_N_is_the_worst():
    results = pressed(building(), CA1_1=(3500, 500)).check()
    assert one(results, RULE, "A1.1").capacity == near(column_M_Rd(4000))


def test_each_plane_takes_its_own_axis_of_each_column():
    frame = building(y=(0, 5), z=(0, 3, 6)).column(b=300, h=600).column("small", b=300, h=400)
    results = pressed(frame.assign("CA1.2", section="small", angle=90), CA1_1=800, CA1_2=400).check()
    assert one(results, RULE, "A1.1", plane="x").capacity == near(
        column_M_Rd(800, 300, 600) + column_M_Rd(400, 400, 300)
    )
    assert one(results, RULE, "A1.1", plane="y").capacity == near(
        column_M_Rd(800, 600, 300) + column_M_Rd(400, 300, 400)
    )


def test_a_secondary_beam_counts_in_its_sum_and_a_secondary_column_does_not():
    frame = building(x=(0, 6, 12), z=(0, 3, 6)).assign("XB1.1", "CB1.2", role="secondary")
    row = one(pressed(frame, CB1_1=800).check(), RULE, "B1.1")
    assert sides(row) == near((1.3 * sum(beam_M_Rd()), column_M_Rd(800)))


def with_skew_beam(frame):
    """A beam leaves A1.1 at 30 degrees to x."""
    x, y = 4 * math.sqrt(3), 4
    frame.node("S.0", x, y, 0, support=True).node("S.1", x, y, 3).member("CS", "S.0", "S.1", "C")
    return pressed(frame.member("skew", "A1.1", "S.1", "B"), CA1_1=900).check()


def test_a_skew_beam_counts_in_both_principal_planes_and_in_its_own():
    results = with_skew_beam(building(y=(0, 8)).column(b=300, h=600))
    M_Rb, cos, sin = beam_M_Rd()[0], math.sqrt(3) / 2, 0.5
    assert {row.plane: sides(row) for row in rows(results, RULE, "A1.1").itertuples()} == {
        "x": near((1.3 * M_Rb * (1 + cos), column_M_Rd(900, 300, 600))),
        "y": near((1.3 * M_Rb * (1 + sin), column_M_Rd(900, 600, 300))),
        "skew 30": near((1.3 * M_Rb * (1 + cos + sin), column_M_Rd(900, 300, 600, degrees=30))),
    }
    assert one(results, RULE, "A1.1", plane="skew 30").utilisation > one(results, RULE, "A1.1", plane="y").utilisation


def test_a_turned_column_makes_the_grids_beams_skew():
    results = pressed(building(y=(0, 5)).column(b=300, h=600).assign("CA1.1", angle=-30), CA1_1=900).check()
    planes = rows(results, RULE, "A1.1").set_index("plane")
    assert set(planes.index) == {"x", "y", "skew 0", "skew 90"}
    assert planes.capacity["x"] == near(column_M_Rd(900, 300, 600))
    assert sides(planes.loc["skew 0"]) == near((1.3 * beam_M_Rd()[0], column_M_Rd(900, 300, 600, degrees=30)))


def test_a_round_column_is_as_strong_in_every_plane():
    results = with_skew_beam(building(y=(0, 8)).column(**ROUND))
    weakest = min(round_M_Rd(900, turn=k / 8) for k in range(5))
    assert list(rows(results, RULE, "A1.1").capacity) == near([weakest] * 3)


def test_a_column_on_a_span_is_audited_against_the_mid_section():
    frame = building(x=(0, 8), z=(0, 3, 6)).beam(top_mid="4d20")
    frame.split("XA1.1", 0.5, "foot", "XA1.1b").split("XA1.2", 0.5, "head", "XA1.2b").member("P", "foot", "head", "C")
    assert sides(one(pressed(frame, P=200).check(), RULE, "foot")) == near((1.3 * (HOG + SAG), column_M_Rd(200)))


def weak(lines=2, storeys=3, **layout):
    """No joint meets the rule."""
    frame = building(x=range(0, 6 * lines, 6), z=range(0, 3 * storeys + 1, 3), push=3.0, **layout)
    return frame.beam(top="4d25", bottom="4d25").column(b=300, h=300, bar=14)


def verdicts(results, level, plane="x"):
    """The exemption or status of each joint of a level, as one word."""
    found = rows(results, RULE, plane=plane)
    found = found[found.id.str.endswith(f".{level}")]
    return "".join(row.exemption or {"pass": "+", "fail": "-"}[row.status] for row in found.itertuples())


def test_a_only_where_no_column_carries_on():
    results = weak(lines=3).remove("C1.3").check()
    assert [verdicts(results, level) for level in (1, 2, 3)] == ["---", "--a", "aa"]
    assert "setback" in one(results, RULE, "C1.2").note
    assert "setback" not in one(results, RULE, "A1.3").note


@pytest.mark.parametrize("role", ["secondary", "wall"])
def test_a_not_under_a_secondary_column_or_a_wall(role):
    assert verdicts(weak().assign("CA1.3", role=role).check(), 2) == "--"


def test_a_joint_that_meets_the_rule_passes_and_needs_no_exemption():
    assert verdicts(building().check(), 1) == "++"


@pytest.mark.parametrize(
    ("column", "nu_d", "expected"), [("CA1_1", 0.3, "bb"), ("CA1_1", 0.301, "--"), ("CB1_2", 0.301, "--")]
)
def test_b_needs_a_light_load_in_every_primary_column(column, nu_d, expected):
    results = pressed(weak(storeys=2), **{column: (nu_d * 0.36 * SQUASH - 40, 40)}).check()
    assert (verdicts(results, 1), verdicts(results, 2)) == (expected, "aa")


def test_b_ignores_secondary_columns():
    frame = weak(lines=3, storeys=2).assign("CC1.1", "CC1.2", role="secondary")
    assert verdicts(pressed(frame, CC1_1=1000).check(), 1) == "bb"


def test_b_counts_storeys_from_the_base_level():
    assert verdicts(weak(weight=10.0).check(), 1) == "--"
    results = weak(weight=10.0).design(base_level=3).check()
    assert (verdicts(results, 1), verdicts(results, 2)) == ("--", "bb")


def test_b_is_not_for_a_landing_in_the_ground_storey():
    frame = weak(storeys=2).split("CA1.1", 0.5, "A.L", "CA1.1b").split("CB1.1", 0.5, "B.L", "CB1.1b")
    results = frame.member("landing", "A.L", "B.L", "B").check()
    assert (verdicts(results, "L"), verdicts(results, 1)) == ("--", "bb")


def test_c_per_direction():
    results = weak(y=(0, 5)).design(wall_shear_fraction={"x": 0.5, "y": 0.499}).check()
    assert (verdicts(results, 1, "x"), verdicts(results, 1, "y"), verdicts(results, 3, "x")) == ("cccc", "----", "aaaa")


@pytest.mark.parametrize(("y", "expected"), [(0.5, "exempt"), (0.4, "fail")])
def test_c_in_a_skew_plane_needs_walls_both_ways(y, expected):
    frame = weak(y=(0, 5)).design(wall_shear_fraction={"x": 0.8, "y": y}).member("skew", "A1.1", "B2.1", "B")
    assert one(frame.check(), RULE, "A1.1", plane="skew 40").status == expected


@pytest.mark.parametrize(("wall_shear", "expected"), [(20, "cc"), (19.9, "--")])
def test_c_is_measured_where_the_model_has_walls(wall_shear, expected):
    frame = pressed(weak(lines=3).assign("CC1.1", "CC1.2", "CC1.3", role="wall"), CA1_1=300, CB1_1=300)
    assert verdicts(frame.forces("CC1.1", "EX", My=(-3 * wall_shear, 0)).check(), 1) == expected


def line_of(lines, **axial):
    """Columns of one N on the first level, so that the joints at the ends, with one beam, are the least utilised."""
    loads = {f"C{letter}1_{level}": 200 for letter in "ABCDEFGH"[:lines] for level in (1, 2)}
    return pressed(weak(lines), **loads | axial)


@pytest.mark.parametrize(("lines", "expected"), [(3, "---"), (4, "d---"), (7, "d------"), (8, "d------d")])
def test_d_for_one_column_in_four_with_ties_going_by_id(lines, expected):
    assert verdicts(line_of(lines).check(), 1) == expected


def test_d_goes_to_the_least_utilised():
    assert verdicts(line_of(4, CD1_1=210).check(), 1) == "---d"


def test_d_counts_strong_columns_but_is_not_spent_on_them():
    frame = line_of(4).column("strong", bar=32).assign("CA1.1", "CA1.2", section="strong")
    assert verdicts(frame.check(), 1) == "+--d"


@pytest.mark.parametrize(
    ("cells", "expected"), [({"h": 360}, "d---"), ({"h": 365}, "----"), ({"b": 240}, "d---"), ({"b": 235}, "----")]
)
def test_d_counts_only_columns_within_a_fifth_of_the_median(cells, expected):
    assert verdicts(line_of(4).column("odd", **cells).assign("CB1.1", section="odd").check(), 1) == expected


def test_d_is_not_for_the_odd_column_itself():
    assert verdicts(line_of(5).column("odd", h=370).assign("CA1.1", section="odd").check(), 1) == "----d"


def test_d_compares_the_sides_as_they_are_turned():
    frame = line_of(4).column(b=250, h=350)
    assert verdicts(frame.assign("CB1.1", angle=90).check(), 1) == "----"


def test_d_needs_one_unbroken_line_of_beams():
    assert verdicts(line_of(6).remove("XC1.1").check(), 1) == "------"


def test_d_per_plane_frame():
    results = weak(lines=4, y=(0, 5)).check()
    assert verdicts(results, 1, "x").count("d") == 2
    assert verdicts(results, 1, "y") == "-" * 8


def test_d_does_not_count_a_column_that_only_stands_on_the_line():
    assert verdicts(weak(lines=4).remove("CC1.1").check(), 1) == "----"


def test_the_audit_table():
    results = pressed(weak(lines=4), CA1_1=300, CA1_2=200).check()
    audit = results.joints.set_index("joint")
    M_Rb, M_Rc = beam_M_Rd((4, 25), (4, 25))[0], sum(column_M_Rd(N, 300, 300, 14) for N in (300, 200))
    row = audit.loc["A1.1"]
    assert (row.plane, row.storey) == ("x", 1)
    assert (row.sum_M_Rb, row.sum_M_Rc, row.ratio) == near((M_Rb, M_Rc, M_Rc / M_Rb))
    checks = rows(results, RULE).set_index("id")
    assert list(audit.utilisation) == close(list(checks.utilisation))
    assert audit[["status", "exemption", "why"]].to_numpy().tolist() == (
        checks[["status", "exemption", "note"]].to_numpy().tolist()
    )
    assert set(audit.status) == {"exempt", "fail"}
    assert (audit.why != "").all()


def test_dcl_has_no_audit():
    results = weak(ductility="DCL").check()
    assert results.joints.empty
    assert "sum_M_Rc" in results.joints

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ec8post.adapters.csi.orientation import orient
from tests.adapters.csi.exports import csi_axes, force, frame, in_csi_signs, joint, on_far_face, own_axes, portal

ANGLES = "Frame Local Axes Assignments 1 - Typical"
FORCES = "Element Forces - Frames"


def by_member(source, table):
    return source.tables[table].rows.set_index("member")


@settings(derandomize=True, deadline=None, database=None, max_examples=60)
@given(
    lean=st.tuples(*[st.sampled_from([0, 0.0004, -0.01, 0.2, -0.15])] * 2),
    sense=st.sampled_from([1, -1]),
    angle=st.floats(-360, 360),
)
def test_a_column_has_its_depth_along_axis_2(lean, sense, angle):
    span = sense * np.array([*lean, 1.0])
    own = orient(span[None], np.array([angle])).angle[0]
    assert own_axes(span, own)[2] == pytest.approx(csi_axes(span, angle)[1], abs=1e-8)


@pytest.mark.parametrize(("angle", "size"), [(90, [0.6, 0.3]), (180, [0.3, 0.6]), (-90, [0.6, 0.3])])
def test_a_beam_on_its_side_gets_forces_and_sizes_about_the_vertical(read, angle, size):
    own, span = {"N": 1, "Vy": 2, "Vz": 3, "My": 4, "Mz": 5}, np.array([6.0, 0, 0])
    values = in_csi_signs(*on_far_face(own, own_axes(span, 0)), csi_axes(span, angle))
    source = read(portal() | {ANGLES: [{"Frame": 3, "Angle": angle}], FORCES: [force(3, 0, **values)]})
    assert by_member(source, "forces").loc["3", list(own)].to_dict() == pytest.approx(own)
    assert by_member(source, "properties").loc["3", ["b", "h"]].tolist() == size
    assert by_member(source, "members").loc["3", "angle"] == 0
    assert not source.alerts


def test_a_beam_turned_askew_is_an_alert(read):
    assert "right angle" in read(portal() | {ANGLES: [{"Frame": 3, "Angle": 30}]}).alerts[0]


def test_a_missing_table_of_rotations_is_a_warning(read):
    tables = portal()
    assert not read(tables).warnings
    del tables[ANGLES]
    assert "no member is taken as rotated" in read(tables).warnings[0]


def test_advanced_axes_are_refused(refusal):
    assert "Advanced local axes" in refusal(portal() | {ANGLES: [{"Frame": 1, "Angle": 0, "AdvanceAxes": "Yes"}]})
    assert "Advanced local axes" in refusal(portal() | {"Frame Local Axes Assignments 2 - Advanced": [{"Frame": 1}]})


def test_offsets_are_blank_only_where_both_are_zero(read):
    offsets = [{"Frame": name, "LengthI|mm": i, "LengthJ|mm": j} for name, i, j in ((1, 0, 600), (2, 0, 0))]
    members = by_member(read(portal() | {"Frame Offset Along Length Assignments": offsets}), "members")
    assert members.loc["1", ["offset_i", "offset_j"]].tolist() == [0, 0.6]
    assert members.loc[["2", "3"], ["offset_i", "offset_j"]].isna().all(axis=None)


def test_only_rectangles_and_circles_give_sizes(read):
    shapes = [
        {"SectionName": "C", "Shape": "Circle", "t3|m": 0.5},
        {"SectionName": "B", "Shape": "Tee", "t3|m": 0.6, "t2|m": 1.2, "Area|cm²": 3000},
    ]
    sizes = by_member(read(portal() | {"Frame Section Properties 01 - General": shapes}), "properties")
    assert sizes.loc["1"].dropna().to_dict() == {"diameter": 0.5}
    assert sizes.loc["3"].dropna().to_dict() == {"area": 0.3}


def test_a_support_holds_its_joint_up(read):
    assert "support" not in read(portal()).tables["nodes"].rows
    restraints = [{"Joint": 1, "U2": "Yes", "U3": "Yes"}, {"Joint": 3, "U2": "Yes", "U3": "No"}]
    springs = [{"Joint": 2, "U1": 0, "U3": 5e4}, {"Joint": 4, "U1": 100, "U3": 0}]
    tables = portal() | {"Joint Restraint Assignments": restraints, "Joint Spring Assignments 1 - Uncoupled": springs}
    assert read(tables).tables["nodes"].rows["support"].tolist() == [1, 1, 0, 0]


def test_another_coordinate_system_needs_the_global_fields(read, refusal):
    tables = portal()
    tables["Joint Coordinates"][1] |= {"CoordSys": "WING", "XorR|m": 1.0}
    assert "row 5: Not in global Cartesian coordinates: '2'" in refusal(tables)
    for point, x in zip(tables["Joint Coordinates"], (0, 6, 0, 6), strict=True):
        point |= {"GlobalX|m": x, "GlobalY|m": 0, "GlobalZ|m": point["Z|m"]}
    assert read(tables).tables["nodes"].rows["x"].tolist() == [0, 6, 0, 6]


def test_walls_are_an_alert_and_slabs_a_note(read):
    tables = portal()
    tables["Joint Coordinates"].append(joint(5, 0, 4, 3))
    slab = read(tables | {"Connectivity - Area": [{"Area": 1, "Joint1": 3, "Joint2": 4, "Joint3": 5}]})
    assert not slab.alerts
    assert "Slabs" in slab.notes[-1]
    assert list(slab.tables["nodes"].rows["node"]) == ["1", "2", "3", "4"]
    for walls in (
        {"Connectivity - Area": [{"Area": 1, "Joint1": 1, "Joint2": 2, "Joint3": 4}]},
        {"Wall Object Connectivity": [{"UniqueName": 1, "UniquePt1": 1}]},
    ):
        assert "walls that are area objects" in read(tables | walls).alerts[0]


def test_what_is_read_otherwise_than_drawn_is_said(read):
    tables = portal() | {"Frame Insertion Point Assignments": [{"Frame": 3, "CardinalPt": "7 (top left)"}]}
    tables["Connectivity - Frame"][2]["IsCurved"] = "Yes"
    tables["Connectivity - Frame"].append(frame(9, 1, 2))
    tables["Frame Section Assignments"].append({"Frame": 9, "AnalSect": "None"})
    source = read(tables)
    assert "Curved" in source.alerts[0]
    assert "off their axis" in source.warnings[0]
    assert "None are left out: '9'" in " ".join(source.notes)
    assert "9" not in by_member(source, "members").index


def test_half_a_model_is_refused(refusal):
    tables = portal()
    del tables["Connectivity - Frame"][2], tables["Joint Coordinates"][0]
    message = refusal(tables)
    assert "Unknown joint: '1'" in message
    assert "Unknown frame: '3'" in message
    assert "Forces of an unknown frame: '3'" in message
    assert "has no joint coordinates" in refusal({FORCES: tables[FORCES]})


def two_bays(beam_rows):
    """The portal with a third column under the middle of its beam."""
    tables = portal()
    tables["Joint Coordinates"] += [joint(5, 2, 0, 0), joint(6, 2, 0, 3)]
    tables["Connectivity - Frame"].append(frame(4, 5, 6))
    tables["Frame Offset Along Length Assignments"] = [{"Frame": 3, "LengthI|m": 0.25, "LengthJ|m": 0.2}]
    return tables | {FORCES: beam_rows}


def in_element(station, start, V2):
    return force(3, station, V2=V2, other={"ElemStation|m": station - start})


@pytest.mark.parametrize(
    ("rows", "stations"),
    [
        ([force(3, x, V2=V2) for x, V2 in ((0.25, 1), (2, 2), (2, 3), (5.8, 4))], [0.25, 2, 0, 3.8]),
        ([in_element(5.8, 2, 4), in_element(2, 2, 3), in_element(2, 0, 2), in_element(0.25, 0, 1)], [0.25, 2, 0, 3.8]),
        ([in_element(*row) for row in ((0.25, 0, 1), (1.8, 0, 2), (2.2, 2, 3), (5.8, 2, 4))], [0.25, 1.8, 0.2, 3.8]),
    ],
    ids=["repeated station", "rows in any order", "stations at the faces"],
)
def test_a_beam_drawn_through_a_joint_is_cut_there(read, rows, stations):
    source = read(two_bays(rows))
    members = by_member(source, "members").loc[["3", "3_2"]]
    assert members[["node_i", "node_j", "section", "object"]].to_numpy().tolist() == [
        ["3", "6", "B", "3"],
        ["6", "4", "B", "3"],
    ]
    np.testing.assert_array_equal(members[["offset_i", "offset_j"]], [[0.25, np.nan], [np.nan, 0.2]])
    forces = source.tables["forces"].rows.sort_values("Vz", ascending=False)
    assert forces["member"].tolist() == ["3", "3", "3_2", "3_2"]
    assert forces["station"].tolist() == pytest.approx(stations)


def test_a_joint_that_the_forces_pass_by_is_refused(refusal):
    assert "runs through a joint" in refusal(two_bays([force(3, x) for x in (0.25, 2, 5.8)]))


def test_a_beam_that_lands_inside_an_end_offset_is_an_alert(read):
    tables = portal()
    tables["Joint Coordinates"] += [joint(5, 0.1, 0, 3), joint(6, 0.1, 4, 3)]
    tables["Connectivity - Frame"].append(frame(4, 5, 6))
    source = read(tables | {FORCES: [force(3, 0.25), force(3, 6)]})
    assert "meet at joints '5'" in source.alerts[0]


def test_frames_that_cross_are_both_cut_but_a_point_load_cuts_nothing(read):
    tables = portal()
    tables["Joint Coordinates"] += [joint(5, 2, 0, 0), joint(6, 2, 0, 6), joint(7, 2, 0, 3), joint(8, 4, 0, 3)]
    tables["Connectivity - Frame"].append(frame(4, 6, 5))
    tables[FORCES] = [*(force(3, x) for x in (0, 2, 2, 4, 4, 6)), *(force(4, x) for x in (0, 3, 3, 6))]
    source = read(tables)
    ends = by_member(source, "members")[["node_i", "node_j"]].agg("-".join, axis=1)
    assert ends.to_dict() == {"1": "1-3", "2": "2-4", "3": "3-7", "3_2": "7-4", "4": "6-7", "4_2": "7-5"}
    assert by_member(source, "forces").loc["3_2", "station"].tolist() == [0, 2, 2, 4]


def test_etabs_17_frames_are_put_together_from_their_elements(read):
    tables = portal()
    del tables["Connectivity - Frame"], tables["Frame Section Assignments"]
    tables["Joint Coordinates"].append(joint("~9", 3, 0, 3))
    elements = [
        ("1", "C1", 1, 3),
        ("2", "C2", 2, 4),
        ("71", "B1", "~9", 4),
        ("70", "B1", 3, "~9"),
        ("@LC-1", "F1", 3, 4),
    ]
    tables["Objects and Elements - Frames"] = [
        {"Story": "Roof", "Element Label": element, "Object Label": label, "Joint I": i, "Joint J": j}
        for element, label, i, j in elements
    ]
    tables["Frame Assignments - Sections"] = [
        {"Story": "Roof", "Label": "B1", "Unique Name": 3, "Analysis Section": "B"}
    ]
    members = by_member(read(tables), "members")
    assert list(members.index) == ["1", "2", "3"]
    assert members.loc["3", ["node_i", "node_j", "section"]].tolist() == ["3", "4", "B"]

"""The vertical planes of a space frame, and plane frames that do not lie along x."""

import math

import numpy as np
import pytest

from ec8post.graph.frame import build_frame
from tests.builder import building, one, rows


def test_a_space_frame_is_cut_into_named_planes():
    frame = build_frame(building(x=(0, 4, 9), y=(0, 3)).member("skew", "A1.1", "B2.1", "B").model())
    planes = {plane.name: plane for plane in frame.plane_frames}
    offsets = {"X1": 0, "X2": 3000, "Y1": 0, "Y2": 4000, "Y3": 9000, "S1": 0}
    assert {name: plane.offset for name, plane in planes.items()} == pytest.approx(offsets, abs=1e-6)
    assert set(frame.members.id[planes["Y2"].members]) == {"CB1.1", "CB2.1", "YB1.1"}
    assert set(frame.members.id[planes["S1"].members]) == {"CA1.1", "CB2.1", "skew"}


def turned(degrees, case):
    """The same plane frame, laid at an angle to x with its columns and its seismic load."""
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    frame = building(x=(0, 6, 10), z=(0, 3, 6), ductility="DCH").column(b=400, h=600).beam(top_i="4d18")
    for name, node in frame.nodes.items():
        frame.node(name, node["x"] * cos, node["x"] * sin, node["z"], node["support"])
    frame.assign(*(name for name in frame.members if name.startswith("C")), angle=degrees)
    return frame.load("EX", *frame.nodal["EX"], Fx=15 * cos, Fy=15 * sin).set(loads={"x": None} | {case: "EX"})


@pytest.mark.parametrize(
    ("degrees", "case", "plane"), [(90, "y", "y"), (30, "x", "x"), (60, "x", "y"), (135, "y", "y")]
)
def test_a_plane_frame_gives_the_same_results_in_any_vertical_plane(degrees, case, plane):
    along_x, found = turned(0, "x").check().checks, turned(degrees, case).check().checks
    assert set(found.query("check != 'beam.bar_extension'").plane) == {"", plane}
    assert found[["id", "check", "location", "status"]].equals(along_x[["id", "check", "location", "status"]])
    np.testing.assert_allclose(found.utilisation, along_x.utilisation, rtol=1e-6, atol=1e-9)


def test_a_skew_plane_frame_takes_a_theta_stated_for_either_axis():
    assert one(turned(60, "x").design(theta={"x": 0.25}).check(), "storey.theta", "1").status == "fail"


def test_a_skew_plane_frame_takes_both_actions_if_both_are_given():
    frame = turned(40, "x").load("EY", "A1.2", Fy=15).set(loads={"y": "EY"}).forces("XA1.1", "G")
    results = frame.forces("XA1.1", "EX", My=-50).forces("XA1.1", "EY", My=-40).check()
    assert one(results, "beam.flexure", "XA1.1", "mid").demand == pytest.approx(50 + 0.3 * 40)


def test_a_plane_frame_is_checked_in_its_plane_alone_and_says_so():
    results = building().load("EY", "A1.1", Fy=500).set(loads={"y": "EY"}).check()
    assert set(rows(results, "column.shear_hoops").plane) == {"x"}
    left_out = " ".join(results._verification.scope.left_out)
    assert "only its own plane" in left_out
    assert "The seismic action along y" in left_out

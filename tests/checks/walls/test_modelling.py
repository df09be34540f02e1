"""A wall gets the same verdicts however it is drawn, and however its forces are given."""

from functools import cache

import pandas as pd
import pytest

from tests.builder import building, rows, walled
from tests.checks.test_invariance import assert_same

WALL = ("CA1.1", "CA1.2", "CA1.3")


def dual():
    frame = walled("DCH", y=(0, 5), push=40.0).persistent().wall("W2", bar=14)
    return frame.assign("CA2.1", "CA2.2", "CA2.3", section="C").assign("CA1.3", section="W2")


def of_walls(frame):
    return frame.check().checks.query("kind == 'wall'")


@cache
def original():
    return of_walls(dual())


def test_drawn_downwards():
    assert_same(of_walls(dual().reverse("CA1.1", "CA1.3")), original())


def test_turned_half_round():
    assert_same(of_walls(dual().assign("CA1.2", angle=180)), original())


def test_in_several_pieces_a_storey():
    frame = dual()
    for name in WALL:
        frame.split(name, 0.3, f"in {name}", f"{name}z")
    assert_same(of_walls(frame.reverse("CA1.2z")), original())


def test_beams_on_rigid_arms_have_the_faces_of_beams_that_reach_the_axis():
    frame = dual()
    for storey in (1, 2, 3):
        frame.split(f"XA1.{storey}", 1.5 / 7, f"edge {storey}", f"XA1.{storey}z").assign(f"XA1.{storey}", role="wall")
    found, expected = (
        rows(frame.check(), "beam.shear_strut", "XA1.2z"),
        rows(dual().check(), "beam.shear_strut", "XA1.2"),
    )
    assert found.demand.tolist() == pytest.approx(expected.demand.tolist())


def test_a_wall_holds_a_beam_that_crosses_its_end():
    """The beam runs from line 1 to line 2, and the wall's axis lies 1.4 m to the side of its middle."""
    frame = building(x=(0, 6), y=(0, 10), ductility="DCH").wall().split("YA1.1", 0.5, "edge", "YA1.1z")
    frame.node("foot", -1.4, 5, 0, support=True).node("head", -1.4, 5, 3).member("wall", "foot", "head", "W")
    graph = frame.member("arm", "head", "edge", "W", role="wall").check().graph
    assert [graph.edges[node, "edge"]["clear_length"] for node in ("A1.1", "A2.1")] == [5000 - 250 - 150] * 2


def test_forces_without_signs_are_never_kinder():
    def magnitudes(tables):
        forces = tables["forces"]
        columns, seismic = ["N", "Vy", "Vz", "My", "Mz"], forces["case"] != "G"
        forces.loc[seismic, columns] = forces.loc[seismic, columns].abs()

    unsigned = of_walls(dual().edit(magnitudes).set(loads={"spectral": True}))
    both = pd.merge(unsigned, original(), on=["id", "check", "location"]).query("check == 'wall.flexure'")
    assert len(both) == 6
    assert (both.utilisation_x >= both.utilisation_y * (1 - 1e-9)).all()

"""The bars and releases that a model shows, and what `init` makes of them."""

import math

import pytest
from pytest import approx

from ec8post.adapters.opensees.live.saving import save_source
from ec8post.adapters.opensees.model.printout import parse_printout
from ec8post.scaffold.draft import draft_project
from tests.adapters.opensees.models import captured, cells, member, pattern, portal, rows, said


def area(diameter):
    return math.pi * (diameter / 1000) ** 2 / 4


def fibres(ops, tag, layers, half=(0.25, 0.15), concrete=1):
    """`layers` are (y, bars, diameter), each across the whole width."""
    if tag == 1:
        ops.uniaxialMaterial("Concrete02", 1, -28e3, -0.002, -6e3, -0.006, 0.1, 3e3, 1.5e6)
        ops.uniaxialMaterial("Concrete02", 4, -40e3, -0.002, -6e3, -0.006, 0.1, 3e3, 1.5e6)
        ops.uniaxialMaterial("Steel02", 3, 450e3, 200e6, 0.01)
        ops.uniaxialMaterial("MinMax", 2, 3, "-max", 0.1)
    ops.section("Fiber", tag, "-GJ", 1e5)
    ops.patch("rect", concrete, 10, 6, -half[0], -half[1], *half)
    for y, count, diameter in layers:
        ops.layer("straight", 2, count, area(diameter), y, 0.05 - half[1], y, half[1] - 0.05)
    ops.beamIntegration("Lobatto", tag, tag, 5)


def draft(ops, folder, beam=3):
    pattern(ops, 1)
    ops.eleLoad("-ele", beam, "-type", "-beamUniform", -2.0, *[0.0] * (ops.getNDM()[0] - 2))
    save_source(captured(ops), folder / "frame.h5")
    return draft_project([folder / "frame.h5"], folder, {})


@pytest.mark.parametrize(("ends", "top", "bottom"), [((3, 4), "4d20|2d16", "3d14"), ((4, 3), "3d14", "4d20|2d16")])
def test_top_bars_are_those_above_whichever_way_local_y_points(ops, tmp_path, ends, top, bottom):
    portal(ops, beam=False)
    fibres(ops, 1, [(0.2, 4, 20), (0.155, 2, 16), (0.0, 2, 12), (-0.203, 3, 14)])
    ops.element("forceBeamColumn", 3, *ends, 1, 1)
    remarks = draft(ops, tmp_path).remarks
    assert cells(tmp_path / "beams.csv", "cover", "top_j", "bottom_i") == [["32", top, bottom]]
    assert said(remarks, "bars between the faces too")
    settings = (tmp_path / "ec8post.toml").read_text("utf-8")
    assert ('\nconcrete = "C25/30"' in settings, '\nsteel = "B450B"' in settings) == (True, True)


def test_hinges_give_the_bars_of_each_end(ops, tmp_path):
    portal(ops, beam=False)
    for tag, count in ((1, 4), (2, 2), (3, 3)):
        fibres(ops, tag, [(0.2, count, 20), (-0.2, 2, 20)])
    ops.beamIntegration("HingeRadau", 9, 1, 0.5, 3, 0.5, 2)
    ops.element("forceBeamColumn", 3, 3, 4, 1, 9)
    draft(ops, tmp_path)
    assert cells(tmp_path / "beams.csv", "top_i", "top_mid", "top_j") == [["4d20", "2d20", "3d20"]]


def test_columns_that_stand_both_ways_have_one_row_and_other_grades_their_own(ops, tmp_path):
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    layers = [(0.2, 3, 20), (0.0667, 2, 20), (-0.0667, 2, 20), (-0.2, 3, 20)]
    fibres(ops, 1, layers)
    fibres(ops, 2, layers, concrete=4)
    for k, (vecxz, section) in enumerate([((0, 1, 0), 1), ((1, 0, 0), 1), ((0, 1, 0), 2)], 1):
        ops.node(k, 5.0 * k, k % 2, 0.0)
        ops.node(10 + k, 5.0 * k, k % 2, 3.0)
        ops.fix(k, *[1] * 6)
        ops.geomTransf("Linear", k, *vecxz)
        ops.element("forceBeamColumn", k, k, 10 + k, k, section)
    draft(ops, tmp_path, beam=1)
    found = cells(tmp_path / "columns.csv", "b", "h", "cover", "bar", "bars_b", "bars_h", "concrete")
    assert found == [["300", "500", "32", "20", "3", "4", grade] for grade in ("", "C40/50")]


@pytest.mark.parametrize("layers", [[(0.2, 1, 40), (-0.2, 1, 40)], [(0.2, 2, 3), (-0.2, 2, 3)]])
def test_lumped_or_smeared_steel_is_left_blank(ops, tmp_path, layers):
    portal(ops, beam=False)
    fibres(ops, 1, layers)
    ops.element("forceBeamColumn", 3, 3, 4, 1, 1)
    assert said(draft(ops, tmp_path).remarks, "The bars of 'beam-s1' are left blank")
    assert cells(tmp_path / "beams.csv", "b", "top_i") == [["300", ""]]


def test_round_fibre_hinges_of_a_plane_model_give_their_size_and_bars(ops, tmp_path):
    portal(ops)
    ops.remove("element", 1)
    fibres(ops, 1, [])
    ops.section("Fiber", 9)
    ops.patch("circ", 1, 32, 8, 0.0, 0.0, 0.0, 0.25, 0.0, 360.0)
    ops.layer("circ", 2, 6, area(20), 0.0, 0.0, 0.2, 30.0, 330.0)
    ops.section("Elastic", 8, 30e6, 0.2, 0.001)
    ops.beamIntegration("HingeRadau", 9, 9, 0.3, 9, 0.3, 8)
    ops.element("forceBeamColumn", 1, 1, 3, 1, 9)
    draft(ops, tmp_path)
    found = [float(cell) for cell in cells(tmp_path / "columns.csv", "diameter", "bars", "bar", "cover")[1]]
    assert found == approx([500, 6, 20, 32], abs=2)


@pytest.mark.parametrize("by_tie", [False, True])
def test_a_pinned_end_of_a_beam_is_a_release(ops, by_tie):
    portal(ops, beam=False)
    if by_tie:
        ops.node(5, 6.0, 3.0)
        ops.equalDOF(4, 5, 1, 2)
    member(ops, 3, 3, 5 if by_tie else 4, extra=() if by_tie else ("-release", 2))
    pattern(ops, 1)
    ops.eleLoad("-ele", 3, "-type", "-beamUniform", -10.0)
    source = captured(ops)
    assert rows(source, "forces", member=3).My.iloc[-1] == approx(0, abs=1e-6)
    assert (list(rows(source, "members").release_j), "release_i" in rows(source, "members")) == (["", "", "yes"], False)
    assert not source.alerts


@pytest.mark.parametrize(("vecxz", "pinned"), [((0, 0, 1), "release_i"), ((0, 1, 0), "release_j")])
def test_only_a_release_in_the_vertical_plane_counts(ops, vecxz, pinned):
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    for tag, (x, z) in enumerate([(0, 0), (6, 0), (0, 3), (6, 3)], 1):
        ops.node(tag, x, 0, z)
    ops.fixZ(0.0, *[1] * 6)
    member(ops, 1, 1, 3, transform=(1, 0, 0))
    member(ops, 2, 2, 4, transform=(1, 0, 0), extra=("-releasez", 2))
    member(ops, 3, 3, 4, transform=vecxz, extra=("-releasey", 1, "-releasez", 2))
    pattern(ops, 1)
    ops.load(3, 0, 0, -9, 0, 0, 0)
    source = captured(ops)
    assert [name for name in rows(source, "members") if "release" in name] == [pinned]
    assert said(source.alerts, "pins the ends of columns (element 2)")


def test_a_rafter_is_drafted_as_a_beam_and_a_strut_is_not(ops, tmp_path):
    portal(ops, beam=False)
    ops.node(5, 3.0, 4.7)
    member(ops, 3, 3, 5)
    member(ops, 4, 5, 4)
    ops.uniaxialMaterial("Elastic", 1, 30e6)
    ops.element("Truss", 5, 1, 4, 0.01, 1)
    remarks = draft(ops, tmp_path).remarks
    assert cells(tmp_path / "beams.csv", "b", "h") == [["300", "500"]]
    assert said(remarks, "'3', '4' slope by 20° to 45°")
    assert said(remarks, "'5' are neither beams nor columns")


@pytest.mark.parametrize("listing", [",\n{0}", "{0},\n", "MVLEM 3\n nodes 1 2,\n{0},\n,\n{1}"])
def test_elements_that_print_no_json_are_noticed_and_spoil_no_others(listing):
    entries = [f'{{"name": {tag}, "nodes": [1, 2], "A": 0.5}}' for tag in (7, 8)]
    printout = parse_printout(f'"nodes": [{{"name": 7}}], "elements": [\n{listing.format(*entries)}\n]}}')
    assert (printout.section(7).area, printout.lists["nodes"], printout.has_silent_elements) == (
        0.5,
        {"7": {"name": 7}},
        True,
    )
    assert not parse_printout(f'"elements": [{", ".join(entries)}]').has_silent_elements

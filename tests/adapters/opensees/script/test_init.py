"""What `ec8post init` makes of OpenSees models."""

import re

import pytest

from ec8post.scaffold.draft import draft_project
from tests.adapters.opensees.models import Building, analyse, capture, cells, member, pattern, portal


def drafted(recorder, folder):
    recorder.save(folder / "frame.h5")
    return draft_project([folder / "frame.h5"], folder, {})


def test_a_section_that_stands_both_ways_has_one_row_and_an_angle(ops, tmp_path):
    building, recorder = Building(ops), capture(ops)
    building.push(1, (1, 0, 0))
    recorder.record("EX")
    middle = {str(tag) for tag in ops.getEleTags() if all(node % 10 == 2 for node in ops.eleNodes(tag))}
    turned = middle - {str(tag) for tag, _, _ in building.beams}
    for again in (False, True):  # The second time, the angles are the user's own.
        draft = drafted(recorder, tmp_path)
        assert cells(tmp_path / "columns.csv", "b", "h") == [["350", "550"], ["400", "400"]]
        rows = cells(tmp_path / "members.csv", "member", "angle")
        assert {member: angle for member, angle in rows if angle} == dict.fromkeys(turned, "90")
        assert any("stand across" in remark for remark in draft.remarks) != again
        assert "0 down, 480 along x, 0 along y" in draft.cases[0]
        (tmp_path / "columns.csv").unlink()


def test_a_beam_on_its_side_is_pointed_out(ops, tmp_path):
    portal(ops, beam=False)
    member(ops, 3, 3, 4, sides=(0.25, 0.7))
    pattern(ops, 1)
    ops.load(3, 40.0, 0.0, 0.0)
    analyse(ops)
    recorder = capture(ops)
    recorder.record("E")
    assert any("'beam-1' are wider than deep" in remark for remark in drafted(recorder, tmp_path).remarks)


def test_the_base_shear_under_p_delta_is_the_load(ops, tmp_path):
    portal(ops, style="PDelta")
    pattern(ops, 1)
    ops.load(3, 40.0, -3000.0, 0.0)
    analyse(ops)
    recorder = capture(ops)
    recorder.record("E")
    assert re.search("3000 down, 40 along x", drafted(recorder, tmp_path).cases[0])


@pytest.mark.parametrize("mitred", [False, True])
def test_the_sides_of_a_plane_section_with_a_core_and_cover(ops, tmp_path, mitred):
    portal(ops, beam=False)
    for tag in (1, 2):
        ops.uniaxialMaterial("Elastic", tag, 30e6)
    ops.section("Fiber", 3)
    y, z, Y, Z = 0.2, 0.1, 0.25, 0.15
    ops.patch("rect", 1, 10, 1, -y, -z, y, z)
    for s in (1, -1):
        end, side = (Z, y) if mitred else (z, Y)
        ops.patch("quad", 2, 10, 1, -s * side, s * z, s * side, s * z, s * Y, s * Z, -s * Y, s * Z)
        ops.patch("quad", 2, 5 if mitred else 2, 1, s * y, -s * z, s * Y, -s * end, s * Y, s * end, s * y, s * z)
    ops.beamIntegration("Lobatto", 3, 3, 4)
    ops.element("forceBeamColumn", 3, 3, 4, 1, 3)
    pattern(ops, 1)
    ops.eleLoad("-ele", 3, "-type", "-beamUniform", -20.0)
    analyse(ops)
    recorder = capture(ops)
    recorder.record("G")
    drafted(recorder, tmp_path)
    assert cells(tmp_path / "beams.csv", "b", "h") == [["300", "500"]]

import shutil

import numpy as np
import pandas as pd
import pytest

import ec8post
from ec8post.adapters import mpco
from ec8post.archive.provenance import trace_provenance
from ec8post.model.source import Request
from tests.adapters.mpco.stko_files import SETTINGS, as_stko_project, write_mpco
from tests.archive.projects import attach, contents, edit

BEAMS = """section,b,h,cover,top_i,bottom_i,top_mid,bottom_mid,top_j,bottom_j,hoops_end,hoops_mid
elastic,300,400,25,3d16,3d16,3d16,3d16,3d16,3d16,d8/100,d8/200
"""
COLUMNS = """section,b,h,cover,bar,bars_b,bars_h,hoops_end,hoops_mid,legs_b,legs_h
elastic,300,400,30,16,3,3,d8/100,d8/200,3,3
"""


def test_a_plane_frame_gives_the_results_of_its_tables(frame_copy):
    folder = frame_copy()
    expected = ec8post.check(folder).checks.drop(columns=["combination", "note"])
    as_stko_project(folder)
    pd.testing.assert_frame_equal(ec8post.check(folder).checks[expected.columns], expected, rtol=1e-4, atol=1e-4)


def test_a_stage_serves_as_a_combination(frame_copy):
    folder = frame_copy()
    forces = pd.read_csv(folder / "forces.csv").query("member == 10 and station == 0")
    as_stko_project(folder)
    edit(folder / "ec8post.toml", 'x = "stage2-stage1"', 'combinations = ["stage*"]')
    model = ec8post.load(folder)
    assert model.loading.combinations == ("stage2",)
    assert model.cases["stage2"].rows.values[0, 3] == pytest.approx(forces["My"].sum() * 1e6)


def quaternion(x, y, z):
    """Of the rotation whose columns are these axes. None here is a half turn."""
    w = np.sqrt(1 + x[0] + y[1] + z[2]) / 2
    return w, (y[2] - z[1]) / (4 * w), (z[0] - x[2]) / (4 * w), (x[1] - y[0]) / (4 * w)


def test_a_space_frame_from_opensees_obeys_statics(tmp_path):
    """A column turned by 30° and drawn downwards carries a cantilever whose local y is up, with a force at its tip."""
    from ec8post.adapters.opensees import load_opensees

    try:
        ops = load_opensees()
    except ec8post.InputError:
        pytest.skip("openseespy is not installed")
    nodes, beams = {1: (0.0, 0.0, 0.0), 2: (0.0, 0.0, 3.0), 3: (0.0, 4.0, 3.0)}, {1: (2, 1), 2: (2, 3)}
    depth, force = np.array([np.sqrt(3) / 2, 0.5, 0]), np.array([2.0, 5.0, -10.0])
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    for tag, at in nodes.items():
        ops.node(tag, *at)
    ops.fix(1, *[1] * 6)
    for tag, vecxz in {1: depth.tolist(), 2: (1.0, 0.0, 0.0)}.items():
        ops.geomTransf("Linear", tag, *vecxz)
        ops.element("elasticBeamColumn", tag, *beams[tag], 0.1, 3e7, 1e7, 1e-3, 2e-3, 1e-3, tag)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(3, *force.tolist(), 0.0, 0.0, 0.0)
    ops.analysis("Static", "-noWarnings")
    assert ops.analyze(1) == 0
    results = {name: {tag: ops.eleResponse(tag, name) for tag in beams} for name in ("force", "localForce")}
    axes = {tag: quaternion(*(ops.eleResponse(tag, f"{axis}local") for axis in "xyz")) for tag in beams}
    ops.wipe()

    path = write_mpco(tmp_path / "run.mpco", nodes, beams, {1: {0: results}}, quaternions=axes)
    tables = mpco.read(Request((path,))).tables
    _, foot, root, _ = tables["forces"].rows[["N", "My", "Mz"]].to_numpy()
    # The foot is compressed towards +X by 2 x 3, and towards +Y by 5 x 3 + 10 x 4. Its y is z cross x, with x down.
    pressed = np.array([6.0, 55.0, 0.0])
    assert foot == pytest.approx([10, pressed @ depth, pressed @ np.cross(depth, [0, 0, -1])])
    # The beam hogs by 10 x 4, and is compressed towards +X, which is its -y side, by 2 x 4.
    assert root == pytest.approx([-5, -40, -8])
    assert tables["members"].rows["angle"].tolist() == [30, 0]
    assert tables["shears"].rows[["Hx", "Hy"]].to_numpy()[0] == pytest.approx([2, 5])


def sample_project(samples, name, folder):
    folder.mkdir()
    for suffix in (".mpco", ".mpco.cdata"):
        shutil.copyfile(samples / f"{name}{suffix}", folder / f"{name}{suffix}")
    (folder / "ec8post.toml").write_text(SETTINGS.format(source=f"{name}.mpco", length="mm", force="N"))
    (folder / "beams.csv").write_text(BEAMS)
    (folder / "columns.csv").write_text(COLUMNS)
    return folder


def test_the_meshed_portal_merges_into_the_members_of_the_plain_one(samples, tmp_path):
    def members(name):
        graph = ec8post.check(sample_project(samples, name, tmp_path / name)).graph
        return sorted((m["kind"], m["node_i"], m["node_j"], m["length"]) for *_, m in graph.edges(data=True))

    expected = [("beam", "4", "2", 5000), ("column", "1", "2", 3000), ("column", "3", "4", 3000)]
    assert members("portal") == members("portal_meshed") == expected


def test_a_real_file_takes_a_report_and_then_stands_alone(samples, tmp_path):
    folder = sample_project(samples, "portal", tmp_path / "portal")
    before, expected = contents(folder / "portal.mpco"), ec8post.check(folder).checks
    sent = attach(folder, tmp_path / "report").rename(tmp_path / "sent.mpco")
    assert (contents(sent), trace_provenance(sent).belongs) == (before, True)
    pd.testing.assert_frame_equal(ec8post.check(sent).checks, expected)

import h5py
import numpy as np
import pandas as pd
import pytest

from ec8post import InputError
from ec8post.adapters import hdf5, mpco
from ec8post.model.adapter import Attachment
from ec8post.model.source import Request, Source
from ec8post.plugins import adapter_for
from tests.adapters.mpco.stko_files import write_mpco

# A 3 m column with a 4 m cantilever along +X. Gravity is 10 kN/m on the cantilever; then 5 kN pulls its tip along +X.
NODES = {1: (0, 0, 0), 2: (0, 0, 3), 3: (4, 0, 3)}
BEAMS = {1: (1, 2), 2: (2, 3)}
# The column's local y is -Y and its z is +X; the beam has the global axes. localForce is what the nodes apply.
QUATERNIONS = {1: (0, 0.707107, 0, 0.707107), 2: (1, 0, 0, 0)}
GRAVITY = np.array([[40, 0, 0, 0, 80, 0, -40, 0, 0, 0, -80, 0], [0, 0, 40, 0, -80, 0, 0, 0, 0, 0, 0, 0]], float)
PULL = np.array([[0, 0, -5, 0, 15, 0, 0, 0, 5, 0, 0, 0], [-5, 0, 0, 0, 0, 0, 5, 0, 0, 0, 0, 0]], float)
CDATA = """#elem_id q.w q.x q.y q.z
*LOCAL_AXES
1 0 0.707107 0 0.707107
2 1 0 0 0

*BEAM_PROFILE
7
4 1 0 0
-0.15 -0.25
0.15 -0.25
0.15 0.25
-0.15 0.25
0 1 2
*BEAM_PROFILE_ASSIGNMENT
1 1 7 1
2 1 7 1
*ELEMENT_INFO
1 7 7 Frame A 0 Edge 1 8 Col 30 1 2 4 beam
2 7 7 Frame A 1 Edge 3 2 B1 2 4 beam
"""


def state(forces):
    return {"localForce": {1: forces[0], 2: forces[1]}}


STAGES = {1: {0: state(GRAVITY / 2), 1: state(GRAVITY)}, 2: {9: state(GRAVITY + PULL / 2), 10: state(GRAVITY + PULL)}}


@pytest.fixture
def run(tmp_path):
    (tmp_path / "run.mpco.cdata").write_text(CDATA)
    return write_mpco(tmp_path / "run.mpco", NODES, BEAMS, STAGES)


def read(path, model=None, **loads):
    return mpco.read(Request((path,), {"loads": loads, "model": model or {}}))


def forces(source, member, case, *names):
    rows = source.tables["forces"].rows
    return rows[(rows.member == member) & (rows.case == case)][list(names)].to_numpy().T


def test_signs_follow_statics(run):
    source = read(run, gravity="stage1", x="stage2-stage1")
    # The cantilever hogs by wL²/2, and bends the column so that its +X face is compressed. So does the pull, by PH.
    assert forces(source, "2", "stage1", "station", "Vz", "My") == pytest.approx(np.array([[0, 4], [40, 0], [-80, 0]]))
    assert forces(source, "1", "stage1", "N", "My") == pytest.approx(np.array([[40, 40], [80, 80]]))
    assert forces(source, "1", "stage2-stage1", "Vz", "My") == pytest.approx(np.array([[-5, -5], [15, 0]]))
    assert forces(source, "2", "stage2-stage1", "N") == pytest.approx(np.array([[-5, -5]]))
    assert any("member 2 is taken as uniform" in warning for warning in source.warnings)
    assert not source.alerts


def test_sections_and_sizes_come_from_the_cdata_file(run):
    source = read(run)
    assert source.tables["members"].rows[["section", "angle"]].to_numpy().tolist() == [["Col 30 1", 0], ["B1", 0]]
    assert source.tables["properties"].rows[["b", "h"]].to_numpy().tolist() == [[0.3, 0.5]] * 2


def test_a_stage_ends_at_its_last_step_by_number(run):
    assert forces(read(run), "1", "stage2", "My")[0, 0] == pytest.approx(95)
    assert forces(read(run, x="stage2.step9-stage1"), "1", "stage2.step9-stage1", "My")[0, 0] == pytest.approx(7.5)


@pytest.mark.parametrize(
    ("loads", "more"),
    [
        ({}, {"stage2-stage1"}),
        ({"gravity": {"Stage1": 1.0}, "combinations": ["stage*"]}, set()),
        ({"gravity": "stage1", "combinations": ["stage2.step*"]}, {"stage2.step9", "stage2.step10"}),
    ],
)
def test_steps_are_cases_only_when_named(run, loads, more):
    assert set(read(run, **loads).tables["forces"].rows.case) == {"stage1", "stage2"} | more


def test_an_unknown_case_gets_the_choices(run):
    with pytest.raises(InputError, match=r"no case 'EX'.*stage2 \(steps 9 to 10\).*stage2-stage1"):
        read(run, gravity="stage1", x="EX")


def test_a_stage_with_frozen_gravity_is_no_seismic_action(run):
    with pytest.raises(InputError, match=r'counted twice.*x = "stage2-stage1"'):
        read(run, gravity="stage1", x="stage2")


def test_a_stage_without_gravity_is_one(tmp_path):
    stages = {1: {0: state(GRAVITY)}, 2: {1: state(PULL)}}
    path = write_mpco(tmp_path / "run.mpco", NODES, BEAMS, stages, quaternions=QUATERNIONS)
    assert forces(read(path, gravity="stage1", x="stage2"), "1", "stage2", "My")[0, 0] == pytest.approx(15)


def test_a_model_with_y_up(tmp_path):
    nodes = {tag: (x, z, -y) for tag, (x, y, z) in NODES.items()}
    # The same axes, turned by -90° about X.
    turned = {1: (0.5, 0.5, 0.5, 0.5), 2: (0.707107, -0.707107, 0, 0)}
    path = write_mpco(tmp_path / "run.mpco", nodes, BEAMS, STAGES, quaternions=turned)
    source = read(path, model={"up": "Y"})
    assert source.tables["nodes"].rows[["x", "y", "z"]].to_numpy().tolist() == [list(at) for at in NODES.values()]
    assert forces(source, "1", "stage2", "My")[0] == pytest.approx([95, 80])
    assert forces(source, "2", "stage2", "My")[0] == pytest.approx([-80, 0])


def test_a_point_load_off_centre_raises_an_alert(tmp_path):
    loaded = GRAVITY.copy()
    loaded[1, 4] = -120  # All 40 kN at 3 m.
    path = write_mpco(tmp_path / "run.mpco", NODES, BEAMS, {1: {0: state(loaded)}}, quaternions=QUATERNIONS)
    assert "member 2 is not uniform" in read(path).alerts[0]


def test_joint_offsets_show_in_the_statics(tmp_path):
    short = PULL.copy()
    short[0, [4, 10]] = 14, -2  # 5 kN over 2.4 m
    stages = {1: {0: state(GRAVITY)}, 2: {1: state(GRAVITY + short)}}
    source = read(write_mpco(tmp_path / "run.mpco", NODES, BEAMS, stages, quaternions=QUATERNIONS))
    assert forces(source, "1", "stage2-stage1", "station", "My") == pytest.approx(np.array([[0.3, 2.7], [14, 2]]))
    assert source.tables["members"].rows["offset_i"].tolist() == pytest.approx([0.3, np.nan], nan_ok=True)
    assert any("joint offsets" in warning for warning in source.warnings)


def test_springs_join_their_nodes_and_other_elements_are_named(tmp_path):
    others = {"19-ZeroLength": {8: (2, 12)}, "12-Truss": {9: (1, 3)}}
    nodes, beams = NODES | {12: NODES[2]}, {1: (1, 2), 2: (12, 3)}
    source = read(write_mpco(tmp_path / "run.mpco", nodes, beams, STAGES, others=others, quaternions=QUATERNIONS))
    assert source.tables["members"].rows[["node_i", "node_j"]].to_numpy().tolist() == [["1", "2"], ["2", "3"]]
    assert any("1 Truss" in warning for warning in source.alerts)


def test_supports_and_storey_shears(tmp_path):
    moved = {1: (0, 0, 0), 2: (1e-3, 0, -1e-4), 3: (1e-12, 0, 1e-12)}
    applied = {1: [-4.5, 0, 40, 0, 0, 0, 4.5, 0, -40, 0, 0, 0], 2: [0] * 12}
    stages = {1: {0: state(GRAVITY + PULL) | {"disp": moved, "force": applied}}}
    tables = read(write_mpco(tmp_path / "run.mpco", NODES, BEAMS, stages, quaternions=QUATERNIONS)).tables
    assert tables["nodes"].rows["support"].tolist() == [1, 0, 1]
    assert tables["shears"].rows.to_numpy().tolist() == [["1", "stage1", 4.5, 0]]


def write_parts(folder):
    for part, tag in enumerate(BEAMS):
        own = {k: {n: {"localForce": {tag: s["localForce"][tag]}} for n, s in v.items()} for k, v in STAGES.items()}
        write_mpco(folder / f"par.part-{part}.mpco", {n: NODES[n] for n in BEAMS[tag]}, {tag: BEAMS[tag]}, own)
        (folder / f"par.part-{part}.mpco.cdata").write_text(CDATA)


def test_any_part_of_a_parallel_run_brings_the_others(run, tmp_path):
    write_parts(tmp_path)
    whole, joined = read(run), read(tmp_path / "par.part-1.mpco")
    assert all(whole.tables[name].rows.equals(joined.tables[name].rows) for name in whole.tables)


@pytest.mark.parametrize("lost", [0, 1])
def test_a_missing_part_is_refused(tmp_path, lost):
    write_parts(tmp_path)
    (tmp_path / f"par.part-{lost}.mpco").unlink()
    with pytest.raises(InputError, match=f"Part {lost} of this parallel run is missing"):
        read(tmp_path / f"par.part-{1 - lost}.mpco")


def test_two_runs_are_refused(run, tmp_path):
    with pytest.raises(InputError, match="different runs"):
        mpco.read(Request((run, tmp_path / "other.mpco"), {"loads": {}}))


@pytest.mark.parametrize(
    ("cdata", "message"),
    [
        ("", "local axes of 2 elements.*cdata"),
        (CDATA.replace("2 1 0 0 0", "2 0.707107 0 0 0.707107"), "local x axis of element 2"),
        (CDATA.replace("2 1 0 0 0", "2 nan 0 0 0"), "local x axis of element 2"),
        (CDATA.replace("2 1 0 0 0", "2 1 0"), "row 4: This line is cut short"),
    ],
)
def test_missing_or_stale_axes_are_refused(run, cdata, message):
    run.with_name("run.mpco.cdata").write_text(cdata)
    with pytest.raises(InputError, match=message):
        read(run)


def test_a_run_without_local_forces_is_refused(tmp_path):
    path = write_mpco(tmp_path / "run.mpco", NODES, BEAMS, {1: {0: {"disp": dict.fromkeys(NODES, (0, 0, 0))}}})
    with pytest.raises(InputError, match="Add localForce"):
        read(path)


def test_a_diverged_step_is_refused(run):
    with h5py.File(run, "r+") as file:
        file["MODEL_STAGE[2]/RESULTS/ON_ELEMENTS/localForce/5-ElasticBeam3d[1:0:0]/DATA/STEP_10"][0, 0] = np.nan
    with pytest.raises(InputError, match="NaN or infinite"):
        read(run)


def test_a_link_to_another_file_is_refused(run, tmp_path):
    other = write_mpco(tmp_path / "other.mpco", NODES, BEAMS, STAGES)
    with h5py.File(run, "r+") as file:
        del file["MODEL_STAGE[2]/MODEL"]
        file["MODEL_STAGE[2]/MODEL"] = h5py.ExternalLink(other, "MODEL_STAGE[2]/MODEL")
    with pytest.raises(InputError, match="follows none"):
        read(run)


def test_the_format_is_known_by_content_too(run):
    assert adapter_for(run.rename(run.with_name("results.h5"))) is mpco


def test_attached_axes_stand_in_for_a_cdata_file_that_was_left_behind(run, tmp_path):
    settings = {"loads": {"gravity": "stage1"}}
    added, checks = Source({}, settings=settings), pd.DataFrame()
    hdf5.add_revision(run, Attachment({}, {}, Source({}), added, False, checks, tmp_path, []))
    source = read(run.rename(tmp_path / "sent.mpco"))
    assert forces(source, "1", "stage2", "My")[0] == pytest.approx([95, 80])

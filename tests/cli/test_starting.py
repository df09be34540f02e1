import re
import shutil
import tomllib

import pandas as pd
import pytest
from typer.testing import CliRunner

import ec8post
from ec8post import InputError
from ec8post.adapters.hdf5 import write_source
from ec8post.adapters.opensees import load_opensees
from ec8post.cli import app
from ec8post.scaffold import examples
from tests.adapters.csi.exports import etabs18, force, frame, joint, portal, write_s2k, write_workbook
from tests.adapters.mpco.stko_files import as_stko_project
from tests.reference import differences

SCRIPT = """
import openseespy.opensees as ops
ops.model("basic", "-ndm", 2, "-ndf", 3)
for tag, (x, y) in enumerate([(0., 0.), (6000., 0.), (0., 3000.), (6000., 3000.)], 1):
    ops.node(tag, x, y)
ops.fixY(0., 1, 1, 1)
ops.geomTransf("Linear", 1)
for tag, i, j, b, h in [(1, 1, 3, 400, 500), (2, 2, 4, 400, 500), (3, 3, 4, 300, 600)]:
    ops.element("elasticBeamColumn", tag, i, j, b * h * 1., 3e4, 0.5 * b * h**3 / 12, 1)
ops.timeSeries("Linear", 1)
ops.pattern("Plain", 1, 1)
ops.eleLoad("-ele", 3, "-type", "-beamUniform", -20.)
ops.printModel("-JSON", "-file", "model.json")
ops.recorder("Element", "-xml", "G.xml", "-time", "-ele", 1, 2, 3, "localForce")
ops.analysis("Static")
ops.analyze(1)
ops.wipe()
"""


def run(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False).output


def table(path):
    return pd.read_csv(path, dtype=str, keep_default_na=False)


def filled(path):
    return [{key: cell for key, cell in row.items() if cell} for row in table(path).to_dict("records")]


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def still_to_fill(folder):
    with pytest.raises(InputError) as error:
        ec8post.load(folder)
    return str(error.value)


def test_a_draft_holds_sizes_and_nothing_else_until_it_is_filled_in(frame_copy, tmp_path):
    reference, out = frame_copy("space_dch"), tmp_path / "new" / "project"
    run("init", write_workbook(tmp_path / "tower.xlsx", etabs18(reference)), "--out", out)

    text = (out / "ec8post.toml").read_text("utf-8")
    empty = {"design": {}, "materials": {}, "loads": {}}
    assert (
        tomllib.loads(text)
        == {"format": 1, "project": {"name": "tower"}, "model": {"source": "../../tower.xlsx"}} | empty
    )
    for name in ("beams.csv", "columns.csv"):
        assert filled(out / name) == table(reference / name)[["section", "b", "h"]].to_dict("records")
    missing = still_to_fill(out)
    for word in ("ductility_class", "concrete", "steel", "gravity", "top_i", "hoops_mid", "bars_b", "'C1'"):
        assert word in missing

    given = tomllib.loads((reference / "ec8post.toml").read_text())
    for key in (*given["design"], *given["materials"], *given["loads"]):
        line = re.search(rf"(?m)^{key} = .*", (reference / "ec8post.toml").read_text())[0]
        text = text.replace(f"# {key} =", line)
    (out / "ec8post.toml").write_text(text, "utf-8")
    for name in ("beams.csv", "columns.csv"):
        shutil.copy(reference / name, out)
    assert not differences(reference / "expected.csv", ec8post.check(out).checks)


def test_cases_are_listed_with_what_they_bring_to_the_ground(tmp_path):
    tables = portal()
    tables["Connectivity - Frame"][1] = frame(2, 4, 2)
    tables["Frame Local Axes Assignments 1 - Typical"] = [{"Frame": 1, "Angle": 90}]
    # Both columns are pushed along +X: against axis 3 of the turned one, and along axis 2 of the one drawn downwards.
    tables["Element Forces - Frames"] += [
        *(force(1, x, "EX", V3=-7) for x in (0, 3)),
        *(force(2, x, "EX", V2=-5) for x in (0, 3)),
        force(1, 0, "RS", {"StepType": "Max"}, P=1),
        *(force(1, 0, "ENV", {"StepType": step}, P=P) for step, P in (("Max", 1), ("Min", -1))),
    ]
    output = run("init", write_workbook(tmp_path / "m.xlsx", tables), "-o", tmp_path)
    for text in (output, (tmp_path / "ec8post.toml").read_text("utf-8")):
        assert re.search(r'"G" .* 120 down, 0 along x, 0 along y \[KN\]', text)
        assert re.search(r'"EX" .* 0 down, 12 along x, 0 along y', text)
        assert re.search(r'"RS" +magnitudes', text)
        assert re.search(r'"ENV" +an envelope', text)


def test_geometry_alone_is_enough(tmp_path, monkeypatch):
    tables = portal() | {"Program Control": [{"CurrUnits": "KN, m, C"}], "Element Forces - Frames": []}
    tables["Frame Section Properties 01 - General"][0] = {"SectionName": "C", "Shape": "Circle", "t3": 0.55}
    monkeypatch.chdir(tmp_path)
    assert "no frame forces" in run("init", write_s2k(tmp_path / "m.s2k", tables).name)
    assert filled(tmp_path / "columns.csv") == [{"section": "C", "shape": "circle", "diameter": "550"}]
    assert re.search(r"(?s)no frame forces.*beams\.csv, row 2", still_to_fill(tmp_path))


def test_members_are_grouped_in_ranges_that_a_spreadsheet_leaves_alone(tmp_path):
    ids = [*range(11, 17), 18, "B1", "B2", "B3", "007", "008", "009", "+1"]
    tables = portal() | {"Element Forces - Frames": []}
    tables["Joint Coordinates"] = [
        joint(f"{end}{k}", 5 * k, 0, z) for k in range(20) for end, z in (("a", 0), ("b", 3))
    ]
    tables["Connectivity - Frame"] = [frame(name, f"a{k}", f"b{k}") for k, name in enumerate(ids)]
    tables["Frame Section Assignments"] = [{"Frame": name, "AnalSect": "Στύλος"} for name in ids]
    run("init", write_workbook(tmp_path / "m.xlsx", tables), "-o", tmp_path)
    members = table(tmp_path / "members.csv")
    assert set(members["member"]) == {"11", "12", "13-16", "18", "B1-B3", "007", "008", "009", "'+1"}
    assert set(members["section"]) == {"Στύλος"}
    assert "members.csv" not in still_to_fill(tmp_path)


def test_walls_braces_cut_frames_and_a_section_on_its_side(tmp_path):
    tables = portal()
    tables["Joint Coordinates"] += [joint(5, 2, 0, 0), joint(6, 2, 0, 3), joint(7, 9, 0, 3)]
    tables["Connectivity - Frame"] += [frame(4, 5, 6), frame(5, 4, 7), frame(6, 2, 7)]
    tables["Frame Section Assignments"] += [{"Frame": 4, "AnalSect": "W"}, {"Frame": 5, "AnalSect": "B"}]
    tables["Frame Section Properties 01 - General"].append({"SectionName": "W", "t3|m": 1.5, "t2|m": 0.25})
    tables["Frame Local Axes Assignments 1 - Typical"] = [{"Frame": 5, "Angle": 90}]
    tables["Element Forces - Frames"] += [force(3, 2), force(3, 2)]
    output = run("init", write_workbook(tmp_path / "m.xlsx", tables), "-o", tmp_path)
    assert [",".join(row.values()) for row in filled(tmp_path / "members.csv")] == [
        "3,B",
        "5,B_2",
        "1,C",
        "2,C",
        "4,W,wall",
    ]
    assert [",".join(row.values()) for row in filled(tmp_path / "beams.csv")] == ["B,300,600", "B_2,600,300"]
    assert "Members '6' are neither beams nor columns" in output


def test_nothing_is_overwritten_and_the_users_own_grouping_is_followed(tmp_path):
    source = write_workbook(tmp_path / "m.xlsx", portal())
    (tmp_path / "members.csv").write_text("member,section\n1,Left\n")
    (tmp_path / "Beams.CSV").write_text("section\nmine\n")
    before = contents(tmp_path)
    assert "already has them: members.csv, beams.csv" in run("init", source, "-o", tmp_path)
    assert [row["section"] for row in filled(tmp_path / "columns.csv")] == ["C", "Left"]
    after = contents(tmp_path)
    assert before.items() <= after.items()
    assert {path.name for path in after.keys() - before.keys()} == {"ec8post.toml", "columns.csv"}
    assert "Wrote" not in run("init", source, "-o", tmp_path)
    assert contents(tmp_path) == after


@pytest.mark.parametrize("units", [None, "m, kN"])
def test_a_folder_of_tables(frame_copy, units):
    folder = frame_copy()
    for name in ("ec8post.toml", "beams.csv", "columns.csv"):
        (folder / name).unlink()
    run("init", folder, "-o", folder, *(["--units", units] if units else []))
    model = tomllib.loads((folder / "ec8post.toml").read_text("utf-8"))["model"]
    assert model == {"source": "."} | ({"force_unit": "kN", "length_unit": "m"} if units else {})
    assert ("length_unit" in still_to_fill(folder)) == (not units)
    drafted = filled(folder / "beams.csv") + filled(folder / "columns.csv")
    assert drafted == [{"section": name} for name in sorted(set(table(folder / "members.csv")["section"]))]


def test_an_archive_that_carries_everything_needs_no_filling_in(frame_copy, tmp_path):
    folder = frame_copy()
    write_source(ec8post.load(folder).source, tmp_path / "all.h5")
    run("init", tmp_path / "all.h5", "-o", tmp_path / "new")
    assert {path.name for path in contents(tmp_path / "new")} == {"ec8post.toml", "members.csv"}
    assert not differences(folder / "expected.csv", ec8post.check(tmp_path / "new").checks)


def test_stko_results(frame_copy, tmp_path):
    output = run("init", as_stko_project(frame_copy()), "-o", tmp_path / "new", "--units", "kN,m", "--up", "Y")
    assert re.search(r'"stage2-stage1" .* 0 down', output)
    assert tomllib.loads((tmp_path / "new" / "ec8post.toml").read_text("utf-8"))["model"]["up"] == "y"
    assert filled(tmp_path / "new" / "beams.csv") == [{"section": "B1"}]


def test_an_opensees_script_and_the_recorder_files_that_it_wrote(tmp_path):
    try:
        load_opensees()
    except InputError as error:
        pytest.skip(str(error))
    (tmp_path / "model.py").write_text(SCRIPT)
    with pytest.raises(InputError, match="--units"):
        run("init", tmp_path / "model.py", "-o", tmp_path / "script")
    for out, names in (("script", ["model.py"]), ("recorded", ["model.json", "G.xml"])):
        output = run("init", *(tmp_path / name for name in names), "-o", tmp_path / out, "--units", "N,mm")
        assert "120000 down" in output
        assert "(50%)" in output
        rows = filled(tmp_path / out / "beams.csv") + filled(tmp_path / out / "columns.csv")
        assert [(row["b"], row["h"]) for row in rows] == [("300", "600"), ("400", "500")]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["absent.xlsx"], "No such file"),
        (["."], "no table of nodes"),
        (["m.xlsx", "--units", "kN"], "--units"),
        (["m.xlsx", "--up", "x"], "--up"),
        (["m.xlsx", "--out", "m.xlsx"], "not a folder"),
    ],
)
def test_bad_input_writes_nothing(tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    if "m.xlsx" in arguments:
        write_workbook(tmp_path / "m.xlsx", portal())
    before = contents(tmp_path)
    with pytest.raises(InputError, match=message):
        run("init", *arguments)
    assert contents(tmp_path) == before


def test_the_default_example_is_a_whole_project(tmp_path):
    assert "Copied office" in run("example", tmp_path / "demo")
    assert len(ec8post.load(tmp_path / "demo").pieces) > 20


def test_init_offers_to_check_and_to_design(tmp_path):
    run("example", tmp_path / "demo", "--name", "weak_columns")
    printed = run("init", tmp_path / "demo", "--out", tmp_path / "mine")
    assert all(f"run: ec8post {command} {tmp_path / 'mine'}" in printed for command in ("check", "design"))


def test_a_wrong_name_lists_the_examples(tmp_path):
    with pytest.raises(InputError, match=r"Did you mean 'office'\? The examples are dual, office, round_columns"):
        run("example", tmp_path, "--name", "../ofice")


def test_an_example_leaves_litter_behind_and_overwrites_nothing(tmp_path, monkeypatch):
    for name in (
        "one/ec8post.toml",
        "one/sub/a.csv",
        "one/report/index.html",
        "one/__pycache__/m.pyc",
        "__pycache__/x",
    ):
        (tmp_path / "examples" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "examples" / name).write_text(name)
    monkeypatch.setattr(examples, "files", lambda package: tmp_path / "examples")
    assert examples.example_names() == ["one"]
    out = tmp_path / "out"
    for _ in range(2):
        run("example", out, "--name", "one")
    assert {path.as_posix() for path in contents(out)} == {"ec8post.toml", "sub/a.csv"}

    (out / "ec8post.toml").write_text("mine")
    (out / "sub" / "a.csv").unlink()
    with pytest.raises(InputError, match=r"Nothing was copied.*ec8post\.toml"):
        run("example", out, "--name", "one")
    assert list(contents(out).values()) == [b"mine"]


def test_init_reads_in_the_encoding_given_and_drafts_the_key(run, frame_copy, tmp_path):
    source = frame_copy()
    forces = source / "forces.csv"
    forces.write_bytes(forces.read_text().replace(",EX,", ",Σεισμός,").encode("cp1253"))
    status, output = run("init", source, "--out", tmp_path / "new", "--encoding", "cp1253")
    assert (status, "Σεισμός" in output) == (0, True)
    assert '\nencoding = "cp1253"' in (tmp_path / "new" / "ec8post.toml").read_text("utf-8")
    status, output = run("init", source, "--out", tmp_path / "other", "--encoding", "greekish")
    assert (status, "--encoding: Cannot use 'greekish'" in output) == (2, True)

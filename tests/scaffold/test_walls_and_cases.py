"""What `init` drafts of walls, and of the persistent situation."""

import shutil
import tomllib

import pandas as pd
import pytest

import ec8post
from ec8post.adapters.opensees import load_opensees
from ec8post.scaffold.cases import persistent_cases
from ec8post.scaffold.draft import draft_project
from ec8post.scaffold.sizes import Size, size_from_stiffness
from tests.adapters.opensees.models import analyse, capture, cells, pattern, said
from tests.adapters.opensees.wall_models import Mesher
from tests.conftest import DATA


@pytest.fixture
def drafted(tmp_path):
    """A shell wall, an L of shells, and two walls of line members at right angles; under G, Q and pushes."""
    try:
        ops = load_opensees()
    except ec8post.InputError as error:
        pytest.skip(str(error))
    mesh = Mesher(ops)
    mesh.wall("ShellMITC4", (0, 0), (0, 3), [0.0, 3.0])
    mesh.wall("ShellMITC4", (5, 0), (7, 0), [0.0, 3.0])
    mesh.wall("ShellMITC4", (5, 0), (5, 2), [0.0, 3.0])
    mesh.line((10, 0, 0), (10, 0, 3), 0.3, 2.0, (1, 0, 0))
    mesh.line((15, 0, 0), (15, 0, 3), 0.3, 2.0, (0, 1, 0))
    recorder, earlier = capture(ops, up="z"), None
    cases = {"G": (0, 0, -500), "Q": (0, 0, -100), "EX": (50, 0, 0), "EY": (0, 5, 0)}
    for tag, (name, force) in enumerate(cases.items(), 1):
        pattern(ops, tag)
        mesh.load((10, 0, 3), force)
        analyse(ops)
        recorder.record(name, minus=earlier)
        ops.loadConst("-time", 0.0)
        earlier = name
    recorder.save(tmp_path / "frame.h5")
    ops.wipe()
    return draft_project([tmp_path / "frame.h5"], tmp_path, {})


def test_walls_get_rows_with_h_as_their_length(drafted, tmp_path):
    assert cells(tmp_path / "walls.csv", "section", "b", "h") == [
        ["column-1", "300", "2000"],
        ["wall-1", "250", "3000"],
    ]
    assert cells(tmp_path / "members.csv", "member", "section", "angle", "role") == [
        ["4", "column-1", "", "wall"],
        ["5", "column-1", "90", "wall"],
        ["W1", "wall-1", "", "wall"],
    ]
    assert said(drafted.remarks, "Walls 'W2' are no plain rectangles")
    assert tomllib.loads((tmp_path / "ec8post.toml").read_text())["loads"] == {"persistent": [{"G": 1.35, "Q": 1.5}]}
    assert {"top_length", "bottom_length", "tail"} <= set(pd.read_csv(tmp_path / "beams.csv"))
    assert all("lap_length" in pd.read_csv(tmp_path / name) for name in ("columns.csv", "walls.csv"))


def test_a_draft_that_is_filled_in_checks_its_rectangular_walls(drafted, tmp_path):
    steel = {"cover": 30, "boundary": 500, "bar": 16, "bars_b": 2, "bars_h": 4, "legs_b": 4, "legs_h": 2}
    steel |= dict.fromkeys(("hoops", "web_vertical", "web_horizontal"), "d8/150")
    pd.read_csv(tmp_path / "walls.csv").assign(**steel).to_csv(tmp_path / "walls.csv", index=False)
    text = (tmp_path / "ec8post.toml").read_text()
    for group, lines in {
        "design": 'ductility_class = "DCL"\nq0 = 1.5',
        "materials": 'concrete = "C30/37"\nsteel = "B500C"',
        "loads": 'gravity = { G = 1.0, Q = 0.3 }\nx = "EX"\ny = "EY"',
    }.items():
        text = text.replace(f"\n[{group}]\n", f"\n[{group}]\n{lines}\n")
    (tmp_path / "ec8post.toml").write_text(text)
    results = ec8post.check(tmp_path)
    statuses = results.checks.query("check == 'wall.flexure'").groupby("id").status.first().to_dict()
    assert statuses == {"4": "pass", "5": "pass", "W1": "pass", "W2": "not_checked"}
    assert not said(results.model.alerts, "turned by 90")


def test_tables_get_a_row_for_each_section_with_the_role_wall(tmp_path):
    folder = shutil.copytree(DATA / "frames" / "dual_dch", tmp_path / "dual")
    assert "walls.csv" in draft_project([folder], folder, {}).kept
    (folder / "walls.csv").unlink()
    draft = draft_project([folder], folder, {})
    assert draft.written == [folder / "walls.csv"]
    assert cells(folder / "walls.csv", "section", "b") == [[f"W{k}", ""] for k in (1, 2, 3, 4)]


def test_a_cracked_wall_shows_its_size_only_if_it_stands():
    stiffness = (250 * 3000, 0.5 * 250 * 3000**3 / 12, 0.5 * 3000 * 250**3 / 12)
    assert size_from_stiffness(*stiffness, upright=True) == (Size(250, 3000), pytest.approx(0.5))
    assert size_from_stiffness(*stiffness) is None


@pytest.mark.parametrize(
    ("weights", "value", "sure"),
    [
        ({"G": 10, "Q": 3, "G+0.3Q": 10.9}, [{"G": 1.35, "Q": 1.5}], True),
        ({"Dead": 6, "Super Dead": 4, "LIVE_1": 3}, [{"Dead": 1.35, "Super Dead": 1.35, "LIVE_1": 1.5}], True),
        ({"Dead": 6, "Screed": 2, "Live": 3}, [{"Dead": 1.35, "Live": 1.5}], False),
        ({"G": 10, "Q": 3, "ULS1": 18, "1.35G+1.05Q": 16.7, "SLS": 13}, ["ULS1", "1.35G+1.05Q"], True),
        ({"stage1": 3, "stage2": 10}, [{"stage2": 1.35, "stage1": 1.5}], False),
    ],
)
def test_the_persistent_situation_is_drafted_from_the_names_of_vertical_cases(weights, value, sure):
    found = persistent_cases(weights)
    assert (found.value, found.sure) == (value, sure)


@pytest.mark.parametrize("weights", [{}, {"G": 10}, {"G": 10, "Modulus": 1, "Impulse": 2}])
def test_it_is_not_drafted_without_such_cases(weights):
    assert persistent_cases(weights) is None

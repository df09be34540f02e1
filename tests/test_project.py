import sys
from dataclasses import replace
from types import ModuleType

import pytest

import ec8post
from ec8post.model.fingerprint import fingerprints
from ec8post.project import own_parts, read_project, read_source
from tests.reading.editing import configure, content, edit, move_analysis, problems, refusal, set_cells


@pytest.fixture
def plugin(tmp_path, monkeypatch):
    """Installs a third party's adapter for .frame files, whose `read` each test supplies."""
    home = tmp_path / "site" / "third_party-1.dist-info"
    home.mkdir(parents=True)
    (home / "METADATA").write_text("Name: third-party\nVersion: 1\n")
    (home / "entry_points.txt").write_text("[ec8post.adapters]\nframe = frame_adapter\nbroken = no_such_module\n")
    adapter = ModuleType("frame_adapter")
    adapter.recognises = lambda path: 99 * (path.suffix == ".frame")
    monkeypatch.setitem(sys.modules, "frame_adapter", adapter)
    monkeypatch.syspath_prepend(home.parent)
    return adapter


@pytest.fixture
def project(frame_copy, plugin):
    """A project whose analysis comes through the third party's adapter, with settings of its own."""
    folder = frame_copy()
    carried = ec8post.load(folder).source
    move_analysis(folder)
    (folder / "a.frame").touch()
    configure(folder, '"analysis"', '"a.frame"')
    plugin.read = lambda request: carried
    return folder


def test_a_folder_or_its_file_under_any_name(frame_copy):
    folder = frame_copy()
    before = content(folder)
    file = (folder / "ec8post.toml").rename(folder / "Variant.TOML")
    model = ec8post.load(str(file))
    assert fingerprints(model) == before and (model.folder, model.project_file) == (folder, file)
    assert "ec8post.toml: No such file" in refusal(folder)


@pytest.mark.parametrize(
    ("encoding", "line_end"), [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("cp1252", "\n"), ("utf-8", "\r")]
)
def test_the_project_file_as_editors_save_it(frame_copy, encoding, line_end):
    file = frame_copy() / "ec8post.toml"
    text = file.read_text().replace("plane_dcm", "Café").replace("TC =", "TC\u00a0=")
    file.write_bytes(text.replace("\n", line_end).encode(encoding))
    assert ec8post.load(file).settings.project.name == "Café"


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("3.9", "3,9", "row 8: Not valid TOML"),
        ('"."', r'"C:\data"', "forward slashes"),
        ('"."', "[]", "No source is named"),
        ('"."', "1.5", "model.source: Cannot use"),
        ('"."', '"force.csv"', "No such file or folder. Did you mean 'forces.csv'?"),
        ('"."', '"ec8post.toml"', "No adapter reads this kind of file"),
        ("3.9", "[" * 5000, "Not valid TOML"),
    ],
    ids=range(7),
)
def test_a_broken_project_file(frame_copy, old, new, said):
    folder = frame_copy()
    configure(folder, old, new)
    assert said in refusal(folder)


def test_a_source_of_several_files_with_the_schedule_beside_them(frame_copy):
    folder = frame_copy()
    before = content(folder)
    move_analysis(folder)
    (folder / "analysis" / "forces.csv").rename(folder / "Run 2 forces.csv")
    configure(folder, '"analysis"', r"['analysis\nodes.csv', 'analysis', 'Run 2 forces.csv']")
    assert content(folder) == before


def test_the_projects_settings_and_schedule_win_over_the_sources(project):
    configure(project, "T1 = 0.6\nTC = 0.5", "T1 = 0.9")
    edit(project, "beams", lambda beams: beams.assign(cover=35))
    model = ec8post.load(project)
    assert (model.settings.design.T1.x, model.settings.design.TC, model.beams["B1"].cover) == (0.9, 0.5, 35)
    assert model.derived_settings == {"design.TC"}


def test_the_sources_own_units_win(project, plugin):
    carried = plugin.read(None)
    tables = {name: replace(table, units={}) for name, table in carried.tables.items()}
    plugin.read = lambda request: replace(carried, tables=tables, length_unit="m")
    configure(project, 'length_unit = "m"', 'length_unit = "mm"')
    model = ec8post.load(project)
    assert model.nodes.x.max() == 16_000 and "The source is in m" in model.warnings[0]


def test_a_file_that_carries_everything(project, plugin):
    assert content(project / "a.frame") == content(project)
    carried = replace(plugin.read(None), settings={})
    plugin.read = lambda request: carried
    assert "does not carry a project's settings" in refusal(project / "a.frame")


@pytest.mark.parametrize(("old", "new"), [("TC =", "Tc ="), ("C30/37", "C30/73"), ("3.9", "0.39"), ('"kN"', '"kM"')])
def test_a_slip_in_the_settings_is_refused_before_the_source_is_run(project, plugin, old, new):
    runs = []
    plugin.read = runs.append
    configure(project, old, new)
    assert refusal(project).startswith("ec8post.toml") and not runs


def test_an_adapter_that_fails_gives_an_input_error(project, plugin):
    plugin.read = lambda request: {}["key"]
    assert "a.frame: The frame_adapter adapter could not read it: KeyError" in refusal(project)
    plugin.read = lambda request: None
    assert "returned no Source" in refusal(project)


def test_a_draft_lists_its_missing_settings_and_blank_cells_together(frame_copy):
    folder = frame_copy()
    (folder / "ec8post.toml").write_text('[design]\n[model]\nlength_unit = "m"\n')
    (folder / "forces.csv").unlink()
    edit(folder, "columns", lambda columns: columns.assign(bar=None))
    found = "\n".join(map(str, problems(folder)))
    for said in ("ductility_class", "materials.steel", "loads.gravity", "forces.csv", "Cells to fill: bar"):
        assert said in found


def test_a_source_is_read_without_being_validated(frame_copy):
    assert list(read_source([frame_copy() / "nodes.csv"], {}).tables) == ["nodes"]


def test_a_source_that_cannot_be_read_does_not_hide_the_schedules_faults(frame_copy):
    folder = frame_copy()
    (folder / "frame.h5").write_text("not HDF5")
    configure(folder, '"."', '"frame.h5"')
    set_cells(folder, "beams", 2, top_i="3x")
    source, schedule = problems(folder)
    assert source.file.endswith("frame.h5") and (schedule.file, schedule.row) == ("beams.csv", 2)


def test_an_export_saved_as_members_csv_is_not_taken_for_assignments(tmp_path):
    (tmp_path / "members.csv").write_text("TABLE:  Connectivity - Frame\nFrame,JointI,JointJ\n1,1,2\n")
    (tmp_path / "ec8post.toml").write_text('[model]\nsource = "members.csv"')
    assert own_parts(read_project(tmp_path)).tables == {}

"""ETABS's piers and spandrels as walls and beams."""

import numpy as np
import pytest

import ec8post
from ec8post.adapters import csi
from ec8post.model.source import UNREAD_SUPPORTS, Request
from tests.adapters.csi.exports import force, frame, write_workbook
from tests.adapters.csi.pier_exports import (
    LABELS,
    PIER_FORCES,
    PIERS,
    SECTIONS,
    WALLS,
    add_area,
    add_forces,
    add_properties,
    as_piers,
    coupled_walls,
    joint,
)
from tests.adapters.csi.test_reference import assert_same_utilisations, exported

SETTINGS = """format = 1
design = { ductility_class = "DCH", q0 = 4.5, T1 = 0.05, TC = 0.5 }
materials = { concrete = "C30/37", steel = "B500C" }
model = { source = "model.xlsx" }
loads = { gravity = "G", x = "EX" }
"""
WALL_HEADER = "section,b,h,cover,boundary,bar,bars_b,bars_h,legs_b,legs_h,hoops,web_vertical,web_horizontal\n"
WALL_ROWS = "".join(f"{name},250,3000,30,500,16,2,4,4,2,d8/80,d10/200,d10/200\n" for name in "AB")
BEAM_HEADER = "section,b,h,cover,top_i,bottom_i,top_mid,bottom_mid,top_j,bottom_j,hoops_end,hoops_mid\n"
COLUMNS = "section,b,h,cover,bar,bars_b,bars_h,legs_b,legs_h,hoops_end,hoops_mid\nC,250,600,30,20,2,4,4,2,d8/80,d8/150"
SCHEDULE = {"walls": WALL_HEADER + WALL_ROWS, "beams": BEAM_HEADER + f"S,250,800,30,{'3d20,' * 6}d10/80,d10/80\n"}


@pytest.fixture
def project(tmp_path):
    def project(tables, **schedule):
        write_workbook(tmp_path / "model.xlsx", tables)
        (tmp_path / "ec8post.toml").write_text(SETTINGS)
        for name, text in (SCHEDULE | schedule).items():
            if text:
                (tmp_path / f"{name}.csv").write_text(text)
        return tmp_path

    return project


def rows_of(checks, check, name=None):
    return checks[(checks["check"] == check) & ((checks["id"] == name) | (name is None))]


def walls_unread(source):
    return any(alert.startswith(UNREAD_SUPPORTS) for alert in source.alerts)


def test_the_dual_building_with_piers_gives_the_results_of_its_line_members(frame_copy):
    folder = frame_copy("dual_dch")
    expected = ec8post.check(folder).checks
    tables, assigned = as_piers(folder)
    (exported(folder, tables) / "members.csv").write_text(assigned)
    results = ec8post.check(folder)
    assert not results.model.alerts
    assert_same_utilisations(results.checks, expected)
    assert results.checks["status"].value_counts().equals(expected["status"].value_counts())


def test_without_a_schedule_of_walls_the_piers_are_listed_and_carry_their_shear(project):
    checks = ec8post.check(project(coupled_walls(), walls="")).checks
    assert set(checks["status"][checks["kind"] == "wall"]) == {"not_checked"}
    assert "pass" in set(rows_of(checks, "storey.theta")["status"])


def test_a_spandrel_couples_two_piers_and_theta_is_measured(project):
    checks = ec8post.check(project(coupled_walls())).checks
    assert "not_checked" not in set(checks["status"][checks["kind"] == "wall"])
    assert set(checks["id"][checks["check"].str.startswith("beam.coupling")]) == {"S@L1"}
    assert rows_of(checks, "beam.flexure", "S@L1")["demand"].max() == pytest.approx(153)
    assert rows_of(checks, "wall.axial_ratio", "A@L1")["demand"].item() == pytest.approx(700e3 / (250 * 3000 * 20))
    # The top of each pier moves by the mean of its corners, 2 mm.
    assert rows_of(checks, "storey.theta")["demand"].item() == pytest.approx(1000 * 4.5 * 2 / (400 * 3000))


def test_a_spandrel_with_no_row_is_listed_and_not_refused(project):
    results = ec8post.check(project(coupled_walls(), beams=""))
    assert list(results.checks["status"][results.checks["id"] == "S@L1"]) == ["not_checked"]
    assert "row in beams.csv" in " ".join(results.model.warnings)


def flanged(tables):
    add_area(tables, "L1", (0, 0), (0, 1), 0, 3, Pier="A")
    tables[PIERS][0]["# Area Objects"] = 2


def flanged_without_labels(tables):
    flanged(tables)
    del tables[LABELS]


def flanged_without_areas(tables):
    flanged(tables)
    del tables[WALLS]


def in_halves(tables, gap=0.0, section="Wall"):
    tables[WALLS][0] |= {"UniquePt2": joint(tables, 1, 0, 0), "UniquePt3": joint(tables, 1, 0, 3)}
    add_area(tables, "L1", (1 + gap, 0), (3, 0), 0, 3, section, Pier="A")
    tables[PIERS][0]["# Area Objects"] = 2


def with_window(tables):
    corners = [joint(tables, x, 0, z) for x, z in ((1, 1), (2, 1), (2, 2), (1, 2))]
    tables["Null Area Object Connectivity"] = [{f"UniquePt{k}": name for k, name in enumerate(corners, 1)}]


def under_a_spandrel(tables):
    add_properties(tables, "Spandrel", "L1", "T", 0.25, 0.8, (0, 0, 3.4), (3, 0, 3.4))
    tables["Spandrel Forces"] += [row | {"Spandrel": "T"} for row in tables["Spandrel Forces"]]


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (flanged, "are flanged"),
        (flanged_without_labels, "corners were not exported"),
        (flanged_without_areas, "corners were not exported"),
        (lambda tables: in_halves(tables, gap=0.5), "have gaps"),
        (lambda tables: in_halves(tables, section="Thick"), "different sections"),
        (lambda tables: tables[PIERS][0].update({"Width Top|m": 2.0}), "taper"),
        (lambda tables: tables[PIERS][0].update({"# Line Objects": 1}), "include frames"),
        (with_window, "have openings"),
        (under_a_spandrel, "stop at a spandrel"),
    ],
)
def test_a_pier_that_is_not_shown_to_be_a_rectangle_is_marked(change, reason, read):
    tables = coupled_walls()
    change(tables)
    source = read(tables)
    assert list(source.tables["members"].rows["outline"][:2]) == ["flanged", ""]
    assert any(reason in warning and "A@L1" in warning for warning in source.warnings)


@pytest.mark.parametrize("as_column", [False, True])
def test_a_flanged_pier_is_not_checked_whatever_row_it_has(as_column, project):
    tables = coupled_walls()
    flanged(tables)
    schedule = {"members": "member,role,section\nA@*,primary,C", "columns": COLUMNS} if as_column else {}
    checks = ec8post.check(project(tables, **schedule)).checks
    assert list(checks["status"][checks["id"] == "A@L1"]) == ["not_checked"]
    assert "pass" in set(checks["status"][checks["id"] == "B@L1"])


def test_areas_of_unknown_thickness_are_a_doubt(read):
    tables = coupled_walls()
    in_halves(tables)
    assert "one thickness" not in " ".join(read(tables).alerts)
    del tables[SECTIONS]
    assert "one thickness" in " ".join(read(tables).alerts)


@pytest.mark.parametrize(
    "change",
    [
        lambda tables: add_area(tables, "L1", (0, 5), (3, 5), 0, 3),
        lambda tables: add_area(tables, "L1", (0, 5), (3, 5), 0, 3, Pier="None"),
        lambda tables: tables[PIER_FORCES].pop(),
        lambda tables: tables[PIERS].pop(),
        lambda tables: tables[PIERS][1].pop("CG Top Z|m"),
    ],
)
def test_walls_that_are_in_no_member_keep_their_alert(change, read):
    tables, loads = coupled_walls(), {"gravity": "G", "x": "EX"}
    assert not walls_unread(read(tables, loads=loads))
    change(tables)
    assert walls_unread(read(tables, loads=loads))


def test_the_weaker_concrete_of_a_pier_is_used_and_another_size_is_remarked(project):
    tables = coupled_walls()
    tables[PIERS][0] |= {"Material": "C20/25", "Thickness Bottom|m": 0.2, "Thickness Top|m": 0.2}
    model = ec8post.load(project(tables))
    assert [model.walls[name].concrete.f_ck for name in "AB"] == [20, 30]
    assert any("different sizes to 'A@L1'" in warning for warning in model.warnings)


def test_a_short_pier_is_a_column_if_it_has_a_row_there(project):
    tables = coupled_walls()
    add_properties(tables, "Pier", "L1", "C", 0.25, 0.6, (9, 0, 0), (9, 0, 3))
    tables[PIER_FORCES] += [row | {"Pier": "C"} for row in tables[PIER_FORCES] if row["Pier"] == "A"]
    assert ec8post.load(project(tables)).pieces.set_index("member")["role"]["C@L1"] == "wall"
    checks = ec8post.check(project(tables, columns=COLUMNS)).checks
    assert set(checks["kind"][checks["id"] == "C@L1"]) == {"column"}
    assert len(rows_of(checks, "analysis.geometry")) == 1


def test_sections_are_named_by_label_and_by_size_where_that_changes(read):
    tables = coupled_walls()
    add_properties(tables, "Pier", "L2", "A", 0.2, 3.0, (1.5, 0, 3), (1.5, 0, 6))
    for location in ("Top", "Bottom"):
        add_forces(tables, "Pier", "L2", "A", "G", location)
    tables["Connectivity - Frame"] = [frame(1, joint(tables, 7.5, 0, 3), joint(tables, 12, 0, 3))]
    tables["Frame Section Assignments"] = [{"Frame": 1, "AnalSect": "S"}]
    members = read(tables).tables["members"].rows.set_index("member")
    assert members["section"].to_dict() == {
        "1": "S",
        "A@L1": "A 250x3000",
        "B@L1": "B",
        "A@L2": "A 200x3000",
        "spandrel S@L1": "spandrel S",
    }
    assert members.loc["A@L2", "node_i"] == members.loc["A@L1", "node_j"]


def test_a_beam_finds_the_pier_that_it_ends_on(project):
    tables = coupled_walls()
    edge, far = joint(tables, 7.5, 0, 3), joint(tables, 12, 0, 3)
    tables["Connectivity - Frame"] = [frame(1, edge, far), frame(2, joint(tables, 12, 0, 0), far)]
    tables["Frame Section Assignments"] = [{"Frame": 1, "AnalSect": "F"}, {"Frame": 2, "AnalSect": "W"}]
    tables["Element Forces - Frames"] = [
        force(name, station, case) for name, end in ((1, 4.5), (2, 3)) for station in (0, end) for case in ("G", "EX")
    ]
    beams = SCHEDULE["beams"] + f"F,250,500,30,{'3d16,' * 6}d8/80,d8/150\n"
    walls = SCHEDULE["walls"] + "W,250,2000,30,500,16,2,4,4,2,d8/80,d10/200,d10/200\n"
    found = ec8post.check(project(tables, beams=beams, walls=walls))._verification.frame
    (node,) = np.flatnonzero(found.node_id == str(edge))
    assert found.members.id[found.joints.wall[node]] == "B@L1"
    assert found.primary[found.members.id == "1"].all()


def test_the_first_edition_reads_no_piers(tmp_path):
    tables = coupled_walls()
    tables["Connectivity - Frame"] = [frame(1, joint(tables, 7.5, 0, 3), joint(tables, 12, 0, 3))]
    path = write_workbook(tmp_path / "piers.xlsx", tables)
    source = csi.read(Request((path,), edition=1))
    assert not source.tables["members"].rows["member"].str.contains("@").any()
    assert walls_unread(source)


def test_a_beam_that_runs_through_a_joint_of_a_pier_is_cut_there(read):
    tables = coupled_walls()
    tables["Connectivity - Frame"] = [frame(1, joint(tables, 7.5, -5, 3), joint(tables, 7.5, 4, 3))]
    tables["Element Forces - Frames"] = [force(1, station) for station in (0, 5, 5, 9)]
    members = read(tables).tables["members"].rows.set_index("member")
    assert members.loc["1", "node_j"] == members.loc["1_2", "node_i"] == str(joint(tables, 7.5, 0, 3))


def test_a_spectrum_case_gives_piers_its_magnitudes_and_theta_from_the_storey_tables(project):
    tables = coupled_walls()
    for row in (row for row in tables[PIER_FORCES] + tables["Spandrel Forces"] if row["Output Case"] == "EX"):
        row |= {key: abs(cell) for key, cell in row.items() if "|" in key} | {"Step Type": "Max"}
    del tables["Joint Displacements"]
    storey = {"Story": "L1", "Output Case": "EX", "Step Type": "Max"}
    tables["Story Drifts"] = [storey | {"Direction": "X", "Drift": 0.001}]
    tables["Story Forces"] = [storey | {"Location": "Bottom", "VX|kN": 380.0}]
    checks = ec8post.check(project(tables)).checks
    assert rows_of(checks, "wall.axial_ratio", "A@L1")["demand"].item() == pytest.approx(700e3 / (250 * 3000 * 20))
    assert rows_of(checks, "storey.theta")["demand"].item() == pytest.approx(1000 * 4.5 * 0.001 / 380)

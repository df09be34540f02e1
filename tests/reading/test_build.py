import numpy as np
import pandas as pd
import pytest

import ec8post
from ec8post.model.fingerprint import fingerprint, fingerprints
from ec8post.model.schedule import Bars, Hoops
from ec8post.reading import limits
from ec8post.reading.build import build_model
from tests.reading.editing import TABLES, append, configure, content, edit, problems, refusal, scale, set_cells


def test_a_plane_frame_in_newtons_and_millimetres(plane):
    model = ec8post.load(plane)
    assert model.plane == (1, 0)
    assert model.nodes.set_index("node").loc["1002"].tolist() == [5000, 0, 3500, False]
    first = model.pieces.iloc[0]
    assert (first.member, model.nodes.node[first.node_j], first.section, first.role) == ("10", "1001", "C2", "primary")
    rows = model.cases["G"].rows
    assert rows.station[:2].tolist() == [0, 3500]
    assert rows.values[0] == pytest.approx([152_503.2, 0, 3602.515, -3_837_066, 0])
    beam, column = model.beams["B1"], model.columns["C1"]
    assert (beam.top[0], beam.hoops_end, beam.steel.ductility) == (Bars(((25, 25, 20),)), Hoops(8, 80, 3), "B")
    assert (column.bar, column.corner_bar, column.bars) == (16, 20, 10)
    assert model.warnings == model.alerts == ()


def test_a_space_frame(space):
    model = ec8post.load(space)
    assert model.plane is None and model.warnings == model.alerts == ()
    assert model.beams["B1"].slab_steel == 0.25


def test_a_skew_plane_frame_with_rounded_coordinates(plane):
    edit(plane, "nodes", lambda n: n.assign(x=(n.x * np.cos(0.5)).round(3), y=(n.x * np.sin(0.5)).round(3)))
    assert ec8post.load(plane).plane == pytest.approx((np.cos(0.5), np.sin(0.5)), abs=1e-4)


def test_a_lone_column_is_a_plane_frame_and_needs_no_negative_force(plane):
    (plane / "displacements.csv").unlink()
    (plane / "members.csv").write_text("member,node_i,node_j,section\nC,1001,1,C1\n")
    rows = ["C,G,0,100,0,0", "C,G,3.5,100,0,0", "C,EX,0,0,10,0", "C,EX,3.5,0,10,35"]
    (plane / "forces.csv").write_text("\n".join(["member,case,station,N,Vz,My", *rows]))
    model = ec8post.load(plane)
    assert model.plane == (1, 0) and model.cases["EX"].signed


def test_the_cleaned_source_builds_the_same_model_again(space):
    edit(space, "forces", lambda f: scale(f, ["N", "Vy"], -1))
    configure(space, "[model]", '[model]\naxial = "tension-positive"')
    model = ec8post.load(space)
    again = build_model(model.source)
    assert fingerprints(again) == fingerprints(model)
    assert again.warnings == model.warnings and len(model.warnings) == 1
    assert model.source.tables["forces"].units["T"] == "kN-m"
    assert again.settings.design.model_fields_set == {"ductility_class", "q0", "T1", "TC"}


def test_order_of_rows_and_columns_does_not_change_the_fingerprint(space):
    append(space / "forces.csv", "30,G,2,0,0,10,0,20,0\n30,G,2,0,0,-10,0,20,0\n")
    before = fingerprint(ec8post.load(space))
    for table in TABLES:
        edit(space, table, lambda rows: rows.iloc[::-1, ::-1])
    assert fingerprint(ec8post.load(space)) == before


@pytest.mark.parametrize(
    ("part", "change"),
    [
        ("geometry", lambda p: set_cells(p, "members", 2, role="secondary")),
        ("forces", lambda p: set_cells(p, "forces", 2, N=152.5033)),
        ("forces", lambda p: set_cells(p, "displacements", 9, ux=0.1)),
        ("schedule", lambda p: set_cells(p, "beams", 3, hoops_mid="d8/160")),
        ("settings", lambda p: configure(p, "TC = 0.5", "TC = 0.6")),
    ],
)
def test_a_change_shows_in_its_own_fingerprint_alone(plane, part, change):
    before = content(plane)
    change(plane)
    assert [name for name, digest in content(plane).items() if digest != before[name]] == [part]


@pytest.mark.parametrize(
    ("table", "row", "cells", "said"),
    [
        ("nodes", 3, {"x": ""}, "nodes.csv, row 3, x: Blank"),
        ("nodes", 3, {"support": "2"}, "nodes.csv, row 3, support: Neither yes nor no"),
        ("members", 3, {"node_j": "77"}, "members.csv, row 3, node_j: Unknown node: '77'"),
        ("members", 3, {"node_j": "002"}, "Unknown node: '002'. Did you mean '2'?"),
        ("members", 3, {"node_j": "2"}, "row 3, member: Member of zero length: '20'"),
        ("members", 3, {"section": "C9"}, "members.csv, row 3, section: Unknown section: 'C9'"),
        ("members", 3, {"section": ""}, "No section is given for member: '20'"),
        ("members", 3, {"section": "B1"}, "A section from the beams is given to the upright member: '20'"),
        ("members", 3, {"role": "secundary"}, "row 3, role: Unknown role"),
        ("members", 4, {"angle": "90"}, "row 4, angle: An angle is given for a beam"),
        ("members", 4, {"clear_length": "4600"}, "row 4, clear_length"),
        ("members", 4, {"offset_i": "-0.2"}, "row 4, offset_i"),
        ("forces", 5, {"My": "NaN"}, "forces.csv, row 5, My: Not a finite number"),
        ("forces", 5, {"My": "-inf"}, "forces.csv, row 5, My: Not a finite number"),
        ("forces", 5, {"My": "1e300"}, "forces.csv, row 5, My: Far too large"),
        ("forces", 5, {"Mz": ""}, "forces.csv, row 5, Mz: Blank"),
        ("forces", 5, {"N": "1,250"}, "row 5, N: The mark could be a decimal mark or a thousands separator: '1,250'"),
        ("forces", 5, {"station": "3.6"}, "row 5, station: The station lies beyond the member: '10'"),
        ("displacements", 3, {"node": "1"}, "displacements.csv, row 3, node: Repeated node"),
        ("beams", 3, {"b": "0.3"}, "beams.csv, row 3, b: Not a plausible size: 0.3 mm"),
        ("beams", 3, {"h": "55"}, "beams.csv, row 3, h: Not a plausible size: 55 mm"),
        ("beams", 3, {"top_i": "8d25"}, "row 3, top_i: The bars cannot fit"),
        ("beams", 3, {"top_i": "|".join(["2d25"] * 10)}, "row 3, top_i: The bars cannot fit"),
        ("beams", 3, {"top_i": "", "hoops_mid": ""}, "row 3: Cells to fill: top_i, hoops_mid of section 'B2'"),
        ("beams", 3, {"anchorage": "hook"}, "row 3, anchorage: Unknown anchorage"),
        ("beams", 3, {"slab_steel": "250"}, "Slab steel is given without a slab"),
        ("beams", 3, {"slab_h": "150", "slab_steel": "2.5"}, "Not a plausible size: 2.5 mm2/m"),
        ("beams", 3, {"concrete": "C30/35"}, "row 3, concrete: Unknown concrete class"),
        ("columns", 2, {"bars_b": "20"}, "columns.csv, row 2, bars_b: The bars cannot fit"),
        ("columns", 2, {"legs_h": "1"}, "row 2, legs_h: Not a plausible number"),
        ("columns", 2, {"bars_h": "2.5"}, "row 2, bars_h: Not a whole number"),
        ("columns", 2, {"bars": "14"}, "bars_b and bars_h make 10, not 14"),
        ("columns", 2, {"hoops_end": "4d8/100"}, "use legs_b and legs_h"),
        ("columns", 2, {"shape": "circle", "diameter": "350", "bars": "60", "corner_bar": ""}, "cannot fit: 60d16"),
    ],
)
def test_a_bad_cell_is_one_problem_at_its_place(plane, table, row, cells, said):
    set_cells(plane, table, row, **cells)
    assert said in refusal(plane)


@pytest.mark.parametrize(("table", "key"), [("nodes", "node"), ("members", "member"), ("columns", "section")])
def test_a_repeated_id(plane, table, key):
    edit(plane, table, lambda rows: pd.concat([rows.iloc[:1], rows]))
    assert f"{table}.csv, row 3, {key}: Repeated {key}" in refusal(plane)


@pytest.mark.parametrize("table", ["nodes", "members", "forces", "beams", "columns"])
def test_a_missing_table(plane, table):
    (plane / f"{table}.csv").unlink()
    assert f"{table}.csv: The table is missing" in refusal(plane)


def test_faults_in_every_file_are_listed_at_once(plane):
    configure(plane, "TC = 0.5", "Tc = 0.5")
    edit(plane, "forces", lambda f: scale(f[f.member != "40"], ["N"], -1))
    set_cells(plane, "forces", 4, Vz="")
    set_cells(plane, "members", 3, section="C9")
    set_cells(plane, "beams", 3, top_j="3x20")
    (plane / "columns.csv").write_text("")
    found = "\n".join(map(str, problems(plane)))
    for said in ("design.Tc", "row 4, Vz", "member '40'", "in tension", "'3x20'", "columns.csv: The table is empty"):
        assert said in found


def test_many_faults_of_one_kind_are_one_problem(plane):
    edit(plane, "forces", lambda f: f.assign(My="?"))
    assert "'?' (row 6) and 133 more" in refusal(plane)


def test_a_schedule_in_metres_is_one_problem_for_each_column(plane):
    edit(plane, "beams", lambda b: scale(b, ["b", "h"], 0.001))
    assert [(p.row, p.column) for p in problems(plane)] == [(2, "b"), (2, "h")]


@pytest.mark.parametrize("unit", ["mm", "cm"])
def test_a_frame_in_the_wrong_length_unit(plane, unit):
    configure(plane, 'length_unit = "m"', f'length_unit = "{unit}"')
    assert "Correct length_unit" in refusal(plane)


def test_two_members_between_the_same_nodes(plane):
    set_cells(plane, "members", 3, node_i="1001", node_j="1")
    assert "More than one member joins the same two nodes: '10' (row 2), '20' (row 3)" in refusal(plane)


def test_coincident_nodes_are_warned_of(plane):
    append(plane / "nodes.csv", "twin,5.0004,0,3.5,0\nspare,0,0,0,0\n")
    set_cells(plane, "members", 4, node_j="twin")
    (warning,) = ec8post.load(plane).warnings
    assert "not connected" in warning and warning.endswith("'1002' with 'twin'.")


def test_walls_braces_and_ignored_members_need_no_section(plane):
    set_cells(plane, "members", 2, section="", role="Wall")
    set_cells(plane, "members", 3, section="W9", role="IGNORE")
    set_cells(plane, "members", 5, section="", node_j="1002")
    append(plane / "columns.csv", "W1,200,2000\n")
    edit(plane, "forces", lambda f: f[f.member != "20"])
    model = ec8post.load(plane)
    assert model.pieces.role[:2].tolist() == ["wall", "ignore"]
    assert 1 not in model.cases["G"].rows.piece and "W1" not in model.columns


def test_optional_parts_of_the_schedule(plane):
    set_cells(plane, "beams", 2, top_mid="-", anchorage="Anchor plate", inclined="2Ø20", steel="B450C", end_length="-")
    blank = dict.fromkeys(["b", "h", "corner_bar", "bars_b", "bars_h", "legs_b", "legs_h"], "")
    set_cells(plane, "columns", 2, shape="Circular", diameter="450", bars="8", bar="Ø18", **blank)
    model = ec8post.load(plane)
    beam, column = model.beams["B1"], model.columns["C1"]
    assert (beam.top[1].area, beam.anchorage, beam.inclined, beam.end_length) == (0, "plate", Bars(((20, 20),)), None)
    assert (beam.hoop_steel.f_yk, model.beams["B2"].hoop_steel.f_yk) == (450, 500)
    assert (column.shape, column.b, column.h, column.bars, column.corner_bar) == ("circle", 450, 450, 8, 18)


def test_names_match_in_any_letter_case(plane):
    before = content(plane)
    edit(plane, "members", lambda m: m.assign(section=m.section.str.lower()))
    edit(plane, "displacements", lambda d: d.assign(case=d.case.str.lower()))
    assert content(plane) == before


def test_displacements_of_an_unknown_case_are_warned_of(plane):
    edit(plane, "displacements", lambda d: d.replace("EX", "QuakeX"))
    assert "displacements of 'QuakeX' were not used" in ec8post.load(plane).warnings[0]


@pytest.mark.parametrize("limit", ["MAX_MEMBERS", "MAX_NODES", "MAX_CASES", "MAX_ROWS", "MAX_FILE_BYTES", "MAX_CELLS"])
def test_limits(plane, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 1)
    assert any("limit of" in str(problem) or "A model has 1 to 1" in str(problem) for problem in problems(plane))


def test_hoops_that_could_hardly_be_built_are_warned_of(plane):
    set_cells(plane, "beams", 2, hoops_mid="d8/30")
    assert ["read in mm, not cm" in warning for warning in ec8post.load(plane).warnings] == [True]


def test_an_unknown_unit_does_not_hide_bad_cells(plane):
    configure(plane, '"kN"', '"kNN"')
    set_cells(plane, "forces", 9, My="inf")
    assert [problem.column for problem in problems(plane)] == ["model.force_unit", "My"]


@pytest.mark.parametrize("table", ["beams", "columns"])
def test_millimetres_under_a_header_in_centimetres(plane, table):
    edit(plane, table, lambda rows: rows.rename(columns={"b": "b [cm]", "h": "h [cm]"}))
    assert f"{table}.csv, row 2, b: Not a plausible size for its bars" in refusal(plane)


@pytest.mark.parametrize(("Iz", "on_its_side"), [(550**3 * 300 / 12, True), (1e12, False)])
def test_a_beam_on_its_side_is_an_alert_but_one_made_stiff_in_plan_is_not(plane, Iz, on_its_side):
    (plane / "properties.csv").write_text(f"member,Iy [mm4],Iz [mm4]\n30,{300**3 * 550 / 12},{Iz}\n")
    assert ["lying on their side" in alert for alert in ec8post.load(plane).alerts] == [True] * on_its_side


def test_a_project_that_names_no_gravity_is_told_its_cases(plane):
    configure(plane, 'gravity = "G"', "")
    assert refusal(plane).endswith("The cases are 'EX', 'G'.")

"""Faces, materials, shapes, releases and offsets, as an export gives them."""

import numpy as np
import pytest

import ec8post
from ec8post.adapters import csi
from ec8post.model.source import Request
from ec8post.reading import limits
from tests.adapters.csi.exports import force, frame, joint, portal, write_csvs, write_s2k, write_workbook
from tests.file_cases import copy_of, doubts, worst
from tests.reading.editing import replace_in, set_cells

FORCES, SHAPES = "Element Forces - Frames", "Frame Section Properties 01 - General"
INSERTION, RELEASES = "Frame Insertion Point Assignments", "Frame Release Assignments 1 - General"


def column(source, name, table="members"):
    rows = source.tables[table].rows
    return dict(zip(rows["member"], rows[name], strict=True))


def test_the_stations_show_the_faces(tmp_path):
    folder = copy_of("etabs_default_stations", tmp_path)
    results = ec8post.check(folder)
    offsets = results.model.pieces.set_index("member")[["offset_i", "offset_j"]]
    np.testing.assert_allclose(offsets.loc[["101", "151"]], [[0, 500], [200, 200]])
    assert results.verdict == "pass"
    assert np.isnan(column(csi.read(Request((folder / "model.xlsx",), edition=1)), "offset_j")["101"])


def test_missing_rows_are_no_face(read):
    tables = portal()
    tables[FORCES][1] = force(1, 1.5, P=-60)
    assert np.isnan(column(read(tables), "offset_j")["1"])


def test_tables_of_two_versions_are_refused(tmp_path, refusal):
    with pytest.raises(ec8post.InputError, match=r"251 is Story1 B1 here, but Story2 B1 .*'151'"):
        ec8post.load(copy_of("etabs_renumbered", tmp_path))
    tables = portal()
    tables["Connectivity - Frame"][2]["Length|m"] = 5.0
    assert "different versions" in refusal(tables)


def test_the_weaker_concrete_of_a_section_is_used_until_its_row_names_one(tmp_path):
    folder = copy_of("section_concrete_ignored", tmp_path)
    row = worst(ec8post.check(folder).checks, "beam.bar_through_joint")
    assert (row.status, row.utilisation) == ("fail", pytest.approx(1.53, abs=0.01))
    set_cells(folder, "beams", 2, concrete="C25/30")
    model = ec8post.load(folder)
    assert model.beams["BM"].concrete.f_ck == 25 and "16 MPa against C25/30" in " ".join(model.warnings)


def test_far_stronger_concrete_is_a_doubt_and_is_not_used(tmp_path):
    folder = copy_of("section_concrete_ignored", tmp_path)
    replace_in(folder / "ec8post.toml", "C30/37", "C20/25")
    model = ec8post.load(folder)
    assert model.columns["COL"].concrete.f_ck == 20 and "materials" in doubts(model)


def test_concrete_in_a_text_file_is_in_its_units_and_an_overwrite_wins(tmp_path):
    tables = portal() | {
        "Program Control": [{"CurrUnits": "KN, m, C"}],
        "Material Properties 03b - Concrete Data": [{"Material": "A", "Fc": 35000}],
    }
    tables[SHAPES] = [row | {"Material": "A"} for row in tables[SHAPES]]
    tables["Frame Section Assignments"][1]["MatProp"] = "4000Psi"
    source = csi.read(Request((write_s2k(tmp_path / "m.s2k", tables),)))
    assert column(source, "f_c", "properties") == pytest.approx({"1": 35000, "2": 27579, "3": 35000}, rel=1e-4)


@pytest.fixture
def project(tmp_path):
    """Loads the portal, with an action along x, under a schedule for B and C."""

    def load(tables, beam="B,300,600,30,3d16,3d16,3d16,3d16,3d16,3d16,d8/100,d8/200"):
        folder = tmp_path / "tee_beam" if (tmp_path / "tee_beam").exists() else copy_of("tee_beam", tmp_path)
        pushed = [force(k, at, "EX", V2=10, M3=15 - 10 * at) for k in (1, 2) for at in (0, 3)]
        pushed += [force(3, at, "EX", V2=5, M3=15 - 5 * at) for at in (0, 6)]
        write_workbook(folder / "model.xlsx", tables | {FORCES: tables[FORCES] + pushed})
        header = (folder / "beams.csv").read_text().splitlines()[0]
        (folder / "beams.csv").write_text(f"{header}\n{beam}\n")
        set_cells(folder, "columns", 2, section="C", h="500")
        return ec8post.load(folder)

    return load


def test_a_steel_beam_is_left_out_or_doubted(project):
    tables = portal() | {"Material Properties 01 - General": [{"Material": "M", "Type": "Steel"}]}
    tables[SHAPES][1] |= {"Shape": "I/Wide Flange", "Material": "M"}
    assert "materials" in doubts(project(tables))
    model = project(tables, beam="B")
    assert list(model.pieces["role"]) == ["primary", "primary", "ignore"] and "elements" in doubts(model)


def test_a_tee_is_its_web_and_asks_for_its_slab(tmp_path):
    folder = copy_of("tee_beam", tmp_path)
    model = ec8post.load(folder)
    said = " ".join([*model.alerts, *model.warnings])
    assert "'BM' (150 mm)" in said and "on their side" not in said and "different sizes" not in said
    set_cells(folder, "beams", 2, slab_h="150")
    assert "sections" not in doubts(ec8post.load(folder))


def test_a_column_of_another_shape_is_a_doubt(read):
    tables = portal()
    tables[SHAPES][0]["Shape"] = "SD Section"
    assert doubts(read(tables)) == {"sections"}


def test_pinned_beams_give_their_joints_nothing(tmp_path):
    row = worst(ec8post.check(copy_of("releases_ignored", tmp_path)).checks, "joint.strong_column", "12")
    assert (row.status, row.utilisation) == ("pass", pytest.approx(0.69, abs=0.02))


def test_a_release_stays_at_the_end_of_a_frame_that_is_cut(read):
    tables = portal() | {RELEASES: [{"Frame": 3, "M3I": "Yes", "M3J": "Yes"}]}
    tables["Joint Coordinates"] += [joint(5, 3, 0, 0), joint(6, 3, 0, 3)]
    tables["Connectivity - Frame"].append(frame(4, 5, 6))
    tables[FORCES] += [force(3, 3, V2=-5), force(3, 3, V2=5)]
    rows = read(tables).tables["members"].rows.set_index("member")
    assert rows.loc[["3", "3_2"], ["release_i", "release_j"]].to_numpy().tolist() == [["yes", ""], ["", "yes"]]


@pytest.mark.parametrize(
    ("row", "found"),
    [
        ({"Frame": 1, "M3J": "Yes"}, {"releases"}),
        ({"Frame": 3, "V2I": "Yes"}, {"releases"}),
        ({"Frame": 3, "M3I": "Yes", "PartialFix": "Yes"}, {"releases"}),
        ({"Frame": 3, "M3I": "Yes", "M3I Spring": 5000}, {"releases"}),
        ({"Frame": 3, "Moment 33 Start": "Yes"}, {"releases"}),
        ({"Frame": 3, "TI": "Yes", "M2I": "Yes"}, set()),
    ],
)
def test_other_releases_pin_nothing(read, row, found):
    source = read(portal() | {RELEASES: [row]})
    assert doubts(source) == found and "release_i" not in source.tables["members"].rows


def test_joint_offsets_give_the_eccentricity(tmp_path):
    row = worst(ec8post.check(copy_of("joint_offsets_unnoticed", tmp_path)).checks, "beam.eccentricity")
    assert (row.status, row.utilisation) == ("fail", pytest.approx(150 / 100))


def shifted(name, system="GLOBAL", **offsets):
    return {"Frame": name, "CoordSys": system} | {f"JtOffset{key}|m": value for key, value in offsets.items()}


@pytest.mark.parametrize(
    ("rows", "eccentricity"),
    [
        ([{"Frame": 3, "CardinalPt": "7 (top left)"}], 0.15),
        ([{"Frame": 1, "CardinalPt": "4 (middle left)"}], 0.2),
        ([shifted(3, "Local", ZJ=0.08)], 0.08),
        ([shifted(3, YI=0.1, YJ=0.1), shifted(1, YI=0.1, YJ=0.1), shifted(2, YI=0.1, YJ=0.07)], 0.03),
        ([shifted(3, YI=0.05) | {"CardinalPt": "9 (top right)"}], 0.2),
    ],
)
def test_the_eccentricity_is_from_the_columns_axis(read, rows, eccentricity):
    source = read(portal() | {INSERTION: rows})
    assert column(source, "eccentricity")["3"] == pytest.approx(eccentricity) and not source.alerts


@pytest.mark.parametrize(
    "row",
    [shifted(3, ZI=-0.8), shifted(3, "CSYS1", YI=0.1), {"Frame": 3, "Sideways Offset|m": 0.1}, shifted(3, XI=0.3)],
)
def test_an_offset_that_cannot_be_applied_is_a_doubt(read, row):
    assert doubts(read(portal() | {INSERTION: [row]})) == {"geometry"}


def test_all_missing_tables_are_told_at_once(refusal):
    said = refusal({SHAPES: portal()[SHAPES]})
    assert all(what in said for what in ("no joint coordinates", "no frames", "no frame forces", "end releases"))


def test_forces_of_beams_alone_name_the_table_of_the_columns(read):
    tables = portal()
    del tables[FORCES][:4]
    assert "Element Forces - Columns" in read(tables).warnings[0]


def test_a_large_sheet_that_is_not_used_counts_towards_no_limit(read, monkeypatch):
    monkeypatch.setattr(limits, "MAX_WORKBOOK_BYTES", 1 << 20)
    monkeypatch.setattr(limits, "MAX_CELLS", 1000)
    bulk = [dict.fromkeys("ABCDEFGHIJ", 1 / 3)] * 3000
    assert len(read({"Joint Reactions": bulk} | portal()).tables["members"].rows) == 3


@pytest.mark.parametrize(("delimiter", "decimal"), [(",", "."), (";", ",")])
def test_a_long_csv_file_is_read_like_a_short_one(tmp_path, monkeypatch, delimiter, decimal):
    tables = portal()
    tables[FORCES] += [force(3, k / 100, "007", M3=k / 8) for k in range(601)]
    request = Request((write_csvs(tmp_path / "export", tables, delimiter, decimal),))
    short = csi.read(request).tables["forces"].rows
    monkeypatch.setattr(limits, "MAX_CELLS", 1000)
    assert csi.read(request).tables["forces"].rows.equals(short)
    replace_in(tmp_path / "export" / f"{FORCES}.csv", f"{delimiter}75", f"{delimiter}7 5")
    with pytest.raises(ec8post.InputError, match="row 610, M3: Not a plain number"):
        csi.read(request)

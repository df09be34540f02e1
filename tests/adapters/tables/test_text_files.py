"""CSV files in the ways that people save them. Each must give the same model, or say why not."""

import csv
import io
import re

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import ec8post
from ec8post.adapters.tables import parsing
from ec8post.adapters.tables.grids import text_grid
from ec8post.reading import limits
from tests.conftest import DATA
from tests.reading.editing import (
    TABLES,
    append,
    configure,
    content,
    edit,
    problems,
    refusal,
    replace_in,
    scale,
    set_cells,
)


@pytest.fixture
def folder(frame_copy):
    return frame_copy()


@pytest.fixture(scope="module")
def reference():
    return content(DATA / "frames" / "plane_dcm")


def rewritten(text, change=lambda rows: rows, **dialect):
    out = io.StringIO()
    csv.writer(out, **dialect).writerows(change(list(csv.reader(io.StringIO(text)))))
    return out.getvalue()


def commas(rows):
    return [[cell.replace(".", ",") for cell in row] for row in rows]


def under_header(text, line):
    header, _, rest = text.partition("\n")
    return f"{header}\n{line}\n{rest}"


WAYS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace(",", "\t").encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-le"),
    "cp1252": lambda text: re.sub(r"d(?=\d)", "Ø", text).encode("cp1252"),
    "cp1253": lambda text: re.sub(r"d(?=\d)", "φ", text).encode("cp1253"),
    "cp1251": lambda text: re.sub(r"d(?=\d)", "Ф", text).encode("cp1251"),
    "cp1257": lambda text: re.sub(r"d(?=\d)", "Ø", text).encode("cp1257"),
    "MS-DOS": lambda text: re.sub(r"d(?=\d)", "Ø", text).encode("cp850"),
    "Macintosh": lambda text: re.sub(r"d(?=\d)", "ø", text).encode("mac_roman"),
    "headings": lambda text: under_header(text, "Ground floor\n#note") + "End of table\n",
    "old Mac": lambda text: text.replace("\n", "\r"),
    "Ctrl-Z": lambda text: text + "\x1a",
    "semicolons": lambda text: text.replace(",", ";"),
    "decimal commas": lambda text: rewritten(text, commas, delimiter=";"),
    "quoted decimal commas": lambda text: rewritten(text, commas),
    "all quoted": lambda text: rewritten(text, quoting=csv.QUOTE_ALL),
    "sep line": lambda text: "sep=|\n" + text.replace(",", "|"),
    "titles": lambda text: f'Block A; revision 2, final\n\n"Two\nlines",x\n{text}',
    "blank rows": lambda text: under_header(text, "\n   \n,,") + ",,\n\n",
    "comments": lambda text: "```csv\n" + under_header(text, "# ground floor") + "```\n",
    "repeated header": lambda text: text + text.partition("\n")[0],
    "spaces": lambda text: text.replace(",", " ,\u00a0"),
    "capitals": lambda text: text.upper(),
    "header in words": lambda text: rewritten(text, lambda r: [[h.replace("_", " ").title() for h in r[0]], *r[1:]]),
    "extra columns": lambda text: rewritten(
        text, lambda r: [["", *r[0], "remark"], *(["1", *x, "a;b"] for x in r[1:])]
    ),
    "trailing delimiter": lambda text: text.replace("\n", ",\n"),
    "whole numbers with a point": lambda text: re.sub(r"(?m)(^|,)(\d+)(?=,|$)", r"\1\2.0", text),
    "minus sign": lambda text: text.replace(",-", ",−"),
}


@pytest.mark.parametrize("way", WAYS)
def test_every_table_saved_another_way(folder, reference, way):
    for table in TABLES:
        path = folder / f"{table}.csv"
        saved = WAYS[way](path.read_text())
        path.write_bytes(saved if isinstance(saved, bytes) else saved.encode())
    assert content(folder) == reference


def test_file_names_in_any_case(folder, reference):
    (folder / "nodes.csv").rename(folder / "Nodes.CSV")
    (folder / "beams.csv").rename(folder / "beams.txt")
    (folder / "forces.txt").write_text("0.1 0.2 0.3\n")
    assert content(folder) == reference


def test_plain_numbers_read_alike_by_either_path(folder, monkeypatch):
    random = np.random.default_rng(1)
    edit(folder, "forces", lambda f: f.assign(T=random.normal(size=len(f)) * 10.0 ** random.integers(-20, 20, len(f))))
    replace_in(folder / "forces.csv", "\n20,G,0", "\n\n20,G,0")
    monkeypatch.setattr(parsing, "_CHUNK_CELLS", 500)
    with monkeypatch.context() as quick_only:
        quick_only.setattr(limits, "MAX_CELLS", 200)
        quick = ec8post.load(folder).source.tables
    monkeypatch.setattr(parsing, "_plain_rows", lambda *arguments: None)
    for name, table in ec8post.load(folder).source.tables.items():
        assert table.rows.astype(object).equals(quick[name].rows.astype(object))


@pytest.mark.parametrize("header", ["b [cm],h (m)", "B_cm,H m", "b[CM],h/m"])
def test_units_in_the_header(folder, reference, header):
    edit(folder, "beams", lambda beams: beams.assign(b=beams.b / 10, h=beams.h / 1000))
    replace_in(folder / "beams.csv", "section,b,h", f"section,{header}")
    assert content(folder) == reference


def test_a_row_of_units_wins_over_the_models(folder):
    path = folder / "forces.csv"
    edit(folder, "forces", lambda forces: scale(forces, ["N", "station"], 1000))
    path.write_text(under_header(path.read_text(), "Text,,mm,[N],kN,kN,-,KN-m,kN·m"), encoding="utf-8")
    rows = ec8post.load(folder).cases["G"].rows
    assert (rows.station[1], *rows.values[0, [0, 3]]) == pytest.approx((3500, 152_503.2, -3_837_066))


def test_ids_stay_text(folder):
    for table in ("members", "forces"):
        edit(folder, table, lambda rows: rows.replace({"member": {"10": "007", "20": "7", "30": "NA", "40": "1e3"}}))
    assert {"007", "7", "NA", "1e3"} <= set(ec8post.load(folder).pieces.member)


@pytest.mark.parametrize(
    ("table", "old", "new", "said"),
    [
        ("members", "angle", "angel", "members.csv, row 1, angel: Unknown column. Did you mean 'angle'?"),
        ("members", "angle", "Rotation [deg]", "Did you mean 'angle'?"),
        ("beams", "end_length", "end_lenght", "Did you mean 'end_length'?"),
        ("columns", "corner_bar", "corner bars", "Did you mean 'corner_bar'?"),
        ("forces", "Mz", "Mzz", "Did you mean 'Mz'?"),
        ("forces", ",T,", ",n,", "More than one column is N: 'N', 'n'"),
        ("forces", ",My,", ",My [kN],", "forces.csv, My: 'kN' is the wrong kind of unit"),
        ("forces", ",N,", ",N [tons],", "Unknown unit 'tons'"),
        ("beams", "hoops_end", "hoops_end [cm]", "written in mm, not cm"),
        ("nodes", "z,support\n", "z [m],support\n,m,m,mm,\n", "Two units are given: 'm' and 'mm'"),
        ("nodes", "node,x,y,z,support\n", "", "No header row was found"),
        ("nodes", "1001,0,0,3.5,0", "1001,0,0,3,5,0", "nodes.csv, row 6: More cells than the header has"),
        ("nodes", "\n1,0,0,0,1", "\n1,0,0,0,0,0,1", "nodes.csv, row 2: More cells than the header has"),
        ("nodes", "1001,", '"1001,', "A quotation mark is never closed"),
        ("nodes", "1001,0", "1001,0\0", "nodes.csv, row 6: Not a text file"),
        ("nodes", "1001,", "1" * 200_000, "far too long"),
    ],
    ids=lambda value: value[:24],
)
def test_what_could_be_misread_is_refused(folder, table, old, new, said):
    replace_in(folder / f"{table}.csv", old, new)
    assert said in refusal(folder)


def test_columns_and_files_that_may_be_meant_are_warned_of(folder):
    set_cells(folder, "beams", 2, **{"concrete volume": "1", "#stel": "x"})
    (folder / "displacements.csv").rename(folder / "displacement.csv")
    first, second = ec8post.load(folder).warnings
    assert "displacement.csv was not read" in first and "'concrete volume' was not read" in second


def test_rows_are_counted_as_a_spreadsheet_shows_them(folder):
    set_cells(folder, "forces", 3, N="")
    path = folder / "forces.csv"
    path.write_text('"A title\non two lines"\n\n' + under_header(path.read_text(), ""))
    assert refusal(folder).startswith("forces.csv, row 6, N")


def test_a_thousands_point_among_decimal_commas(folder):
    path = folder / "forces.csv"
    path.write_text(WAYS["decimal commas"](path.read_text()).replace("152,5032", "1.525", 1))
    assert "row 2, N: The mark could be a decimal mark or a thousands separator: '1.525'" in refusal(folder)


def test_a_lone_point_among_semicolons_could_be_either(folder):
    path = folder / "beams.csv"
    path.write_text(path.read_text().replace(",", ";").replace(";1000", ";1.000"))
    assert "row 2, end_length: The mark could be a decimal mark or a thousands separator" in refusal(folder)


def test_a_misspelt_column_does_not_hide_the_tables_other_faults(folder):
    set_cells(folder, "members", 2, node_i="77", rol="wall")
    assert [problem.column for problem in problems(folder)] == ["rol", "node_i"]


def test_a_long_file_is_told_its_first_odd_cell(folder, monkeypatch):
    monkeypatch.setattr(limits, "MAX_CELLS", 500)
    set_cells(folder, "forces", 120, My="n/a")
    assert refusal(folder).startswith("forces.csv, row 120, My: Not a plain number: 'n/a'")


def test_the_schedules_code_page_serves_the_other_tables(folder):
    for table in ("beams", "members"):
        path = folder / f"{table}.csv"
        path.write_bytes(re.sub(r"d(?=\d)", "Φ", path.read_text()).replace("B2", "Δ2").encode("cp1253"))
    model = ec8post.load(folder)
    assert "Δ2" in model.beams and "taken to be cp1253" in model.warnings[0]


def test_a_code_page_that_nothing_shows_can_be_named(folder):
    (folder / "displacements.csv").unlink()
    path = folder / "forces.csv"
    path.write_bytes(path.read_text().replace("EX", "Σx").encode("cp1253"))
    configure(folder, '"EX"', '"Σx"')
    assert "forces.csv is not UTF-8" in str(problems(folder)[-1])
    configure(folder, "[model]", '[model]\nencoding = "Windows-1253"')
    assert ec8post.load(folder).warnings == ()


def test_mixed_encodings_are_refused(folder):
    path = folder / "beams.csv"
    path.write_bytes(path.read_text().replace("d20", "Ø20").encode().replace(b"2d16+", b"2\xd816+"))
    assert "beams.csv, row 5: The file mixes UTF-8" in refusal(folder)


@pytest.mark.parametrize("way", ["semicolons", "quoted decimal commas"])
def test_another_programs_headers_and_signs(folder, reference, way):
    renamed = {"member": "Frame", "N": "P", "Vz": "V2", "My": "Mz", "Mz": "My"}
    edit(folder, "forces", lambda f: scale(f, ["N", "Vz"], -1).rename(columns=renamed).assign(n=1))
    (folder / "forces.csv").write_text(WAYS[way]((folder / "forces.csv").read_text()))
    mapping = 'member = "Frame"\nN = "-P [kN]"\nMy = "Mz"\nMz = "My"\nforces = { Vz = "-V2" }'
    append(folder / "ec8post.toml", f"[model.columns]\n{mapping}")
    assert content(folder) == reference


@pytest.mark.parametrize(
    ("mapping", "said"),
    [
        ('P = "-F"', "model.columns.P: Not one of ec8post's columns"),
        ('Myy = "Mz"', "Did you mean 'My'?"),
        ('N = { column = "P" }', 'Write a column as N = "-P"'),
        ('N = "-P"', "No column 'P', which [model.columns] names"),
        ("N = 4", "model.columns.N: Not a header"),
        ('case = "-Load"', "Only numbers can change sign"),
        ('force.N = "P"', "Did you mean 'forces'?"),
    ],
)
def test_a_bad_mapping(folder, mapping, said):
    append(folder / "ec8post.toml", f"[model.columns]\n{mapping}")
    assert said in refusal(folder)


def test_a_grid_of_raw_cells(tmp_path):
    (tmp_path / "export.csv").write_text("TABLE: Joints\n\nJoint;X\n007;1,5\n")
    grid = text_grid(tmp_path / "export.csv")
    assert grid.index.tolist() == [1, 3, 4]
    assert grid.to_numpy().tolist() == [["TABLE: Joints", ""], ["Joint", "X"], ["007", "1,5"]]


SCRAPS = [b",", b";", b"\n", b"\r", b'"', b"-", b"0", b"e9", b".", b" ", b"nan", b"#", b"[m]", b"\xff", b"G", b"1001"]


@settings(derandomize=True, deadline=None, database=None, max_examples=40, suppress_health_check=list(HealthCheck))
@given(
    st.sampled_from(TABLES),
    st.lists(st.tuples(st.integers(0, 250), st.integers(0, 9), st.sampled_from(SCRAPS)), min_size=1, max_size=3),
)
def test_any_damage_gives_finite_forces_or_an_input_error(folder, table, splices):
    path = folder / f"{table}.csv"
    sound = damaged = path.read_bytes()
    for start, length, scrap in splices:
        damaged = damaged[:start] + scrap + damaged[start + length :]
    path.write_bytes(damaged)
    try:
        assert all(np.isfinite(case.rows.values).all() for case in ec8post.load(folder).cases.values())
    except ec8post.InputError as error:
        assert error.__cause__ is None  # It would be that of a crash in the adapter.
    finally:
        path.write_bytes(sound)


def test_a_mapping_may_be_written_the_other_way_round(folder, reference):
    edit(folder, "forces", lambda f: scale(f, ["N"], -1).rename(columns={"N": "P", "Vz": "Vy", "Vy": "V3"}))
    append(folder / "ec8post.toml", '[model.columns]\nP = "-N [kN]"\nVy = "Vz"\nV3 = "Vy"')
    assert content(folder) == reference


def test_a_misspelt_mapping_does_not_lose_an_optional_column(folder):
    replace_in(folder / "members.csv", "angle", "Turn")
    append(folder / "ec8post.toml", '[model.columns]\nangle = "Trun"')
    assert "No column 'Trun', which [model.columns] names. Did you mean 'Turn'?" in refusal(folder)


@pytest.mark.parametrize(
    ("table", "old", "new"), [("columns", "corner_bar", "bar_corner"), ("members", "angle", "rot")]
)
def test_another_name_for_an_optional_column_is_refused(folder, table, old, new):
    replace_in(folder / f"{table}.csv", old, new)
    assert f"Did you mean '{old}'?" in refusal(folder)


def test_every_column_that_is_not_read_is_listed(folder):
    set_cells(folder, "members", 2, project="A", storey="1", **{"#mine": "x"})
    model = ec8post.load(folder)
    assert model.warnings == () and model.notes == ("members.csv: columns that were not read: 'project', 'storey'.",)


@pytest.mark.parametrize("header", [",,mm,mm,mm\nnode,case,ux,uy,uz", "node,case,ux in mm,uy,uz"])
def test_units_over_the_header_or_in_words(folder, header):
    (folder / "displacements.csv").write_text(f"{header}\n1,EX,12,0,0\n")
    assert ec8post.load(folder).cases["EX"].displacements[0, 0] == 12


def test_a_comment_may_hold_commas(folder, reference):
    for table in TABLES:
        append(folder / f"{table}.csv", "# from run 3, checked, final\n")
    assert content(folder) == reference


def test_a_bare_decimal_comma_cannot_hide_under_a_blank_last_column(folder):
    set_cells(folder, "forces", 3, note="x")
    replace_in(folder / "forces.csv", "10,G,0,152.5032", "10,G,0,152,5032")
    assert "More cells than the header has in row 2" in refusal(folder)


def test_files_that_have_only_the_name_of_a_table_are_left_alone(folder, reference):
    (folder / "modes.csv").write_text("mode,period,mass\n1,0.6,0.8\n")
    (folder / "beams.tsv").write_text("mark\tkg\nB1\t200\n")
    assert content(folder) == reference
    assert [warning.split()[0] for warning in ec8post.load(folder).warnings] == ["beams.tsv", "modes.csv"]

"""Schedules as engineers type them."""

import pandas as pd
import pytest

import ec8post
from ec8post import InputError
from ec8post.model.grades import parse_concrete, parse_steel
from ec8post.model.schedule import Bars, Hoops
from ec8post.reading.schedule.notation import parse_bars, parse_hoops
from tests.file_cases import copy_of, doubts
from tests.reading.editing import replace_in, set_cells

FOUR_16 = (
    "4RØ16; 4B16; 4 No. H16; 4No.T16; 4%%c16; (4Ø16); 4Ø16 sup; 4Ø16 (top); 4Τ16; 4Η16; 4Т16; 4 HA 16; 4-16Ø; 4xØ16"
)
AT_100 = (
    "T8@100 c/c; H8@100 crs; H8 at 100; Ø8mm @ 100mm; Ø8/10cm; Ø8/0.10m; Ø8//0.10; Ø8/0,1; Ø8/10см; (Ø8/100); eØ8/100"
)


@pytest.mark.parametrize("text", FOUR_16.split("; "))
def test_four_bars(text):
    assert parse_bars(text, "top") == Bars(((16,) * 4,))


@pytest.mark.parametrize("text", ["4Ø16, 2Ø12", "4Ø16,2Ø12", "4Ø16 & 2Ø12", "(2Ø12+4Ø16) inf."])
def test_two_groups(text):
    assert parse_bars(text, "bottom") == Bars(((16, 16, 16, 16, 12, 12),))


@pytest.mark.parametrize("text", ["4Ø16 inf", "4Ø16 (2Ø12)", "4Ø16/2Ø12", "2x2Ø16", "4#16", "416Ø", "4Ø16 sup 2Ø12"])
def test_bars_that_could_mean_two_things_are_refused(text):
    with pytest.raises(InputError):
        parse_bars(text, "top")


@pytest.mark.parametrize("text", AT_100.split("; "))
def test_hoops_whose_unit_is_plain(text):
    assert parse_hoops(text) == Hoops(8, 100)


@pytest.mark.parametrize("text", ["Ø8 c/10", "HA8 e=10", "ΣΦ8/10", "st. Ø8/10", "Ø8/100mm"])
def test_hoops_in_cm(text):
    assert parse_hoops(text, "cm") == Hoops(8, 100)


@pytest.mark.parametrize("text", ["T8@100 (4 legs)", "4L T8@100", "4-leg T8@100 c/c", "4T8@100, 4 legs"])
def test_legs(text):
    assert parse_hoops(text) == Hoops(8, 100, 4)


@pytest.mark.parametrize("text", ["3T8@100 (4 legs)", "2ΣΦ8/100", "Ø8/100/200", "Ø8/10 in", "Ø8/1.500"])
def test_hoops_that_could_mean_two_things_are_refused(text):
    with pytest.raises(InputError):
        parse_hoops(text)


def test_local_grades():
    names = ["A500NR SD", "Β500C", "B 500 SD", "A400NR", "A500ER", "S500", "А500С"]
    assert [parse_steel(name).name for name in names] == ["B500C", "B500C", "B500C", "B400B", "B500A", "S500", "S500"]
    assert parse_concrete("С30/37").f_ck == 30
    with pytest.raises(InputError):
        parse_concrete("В30")  # A Russian class, by cube strength.


@pytest.fixture
def folder(tmp_path):
    return copy_of("verify_wrong_project", tmp_path)


def change_beams(folder, change):
    change(pd.read_csv(folder / "beams.csv", dtype=str)).to_csv(folder / "beams.csv", index=False)


def test_ordinary_notation_is_read_and_printed(tmp_path):
    model = ec8post.load(copy_of("ordinary_notation", tmp_path))
    first, second = model.beams["B1"], model.beams["B2"]
    assert [str(cell) for cell in (first.top[0], first.hoops_end, second.hoops_end)] == ["4d16", "d8/100", "d8/100"]
    assert [(own.bar, own.steel.name, own.concrete.f_ck) for own in model.columns.values()] == [(20, "B500C", 30)] * 3
    assert "'Φ8/10cm' as d8/100" in " ".join(model.notes) and not doubts(model)


def test_a_table_proves_cm_and_a_mixed_one_does_not(folder):
    change_beams(folder, lambda rows: rows.assign(hoops_end="Φ8/10", hoops_mid="Φ8/20"))
    model = ec8post.load(folder)
    assert (model.beams["B1"].hoops_mid.spacing, model.columns["C1"].hoops_mid.spacing) == (200, 200)
    assert "beams.csv: hoop spacings were read in cm" in " ".join(model.notes)
    set_cells(folder, "beams", 2, hoops_end="Φ8/50")
    with pytest.raises(InputError, match="spacing_unit"):
        ec8post.load(folder)
    change_beams(folder, lambda rows: rows.rename(columns={"hoops_end": "hoops_end [cm]", "hoops_mid": "hoops_mid_cm"}))
    assert ec8post.load(folder).beams["B1"].hoops_end.spacing == 500


def test_close_mid_hoops_are_a_doubt_until_their_unit_is_stated(tmp_path):
    folder = copy_of("spacing_in_cm", tmp_path)
    assert ec8post.check(folder).verdict == "incomplete" and "schedule" in doubts(ec8post.load(folder))
    replace_in(folder / "ec8post.toml", "[model]", '[model]\nspacing_unit = "mm"')
    model = ec8post.load(folder)
    assert "schedule" not in doubts(model) and "far closer" in " ".join(model.warnings)
    replace_in(folder / "ec8post.toml", '"mm"', '"cm"')
    for table in ("beams", "columns"):
        replace_in(folder / f"{table}.csv", "00,", "00mm,")
    assert ec8post.load(folder).beams["B1"].hoops_mid.spacing == 400


def test_r_bars_name_the_grade_that_was_taken(tmp_path):
    assert "'R8-100' as B500C" in " ".join(ec8post.load(copy_of("mild_steel", tmp_path)).warnings)


@pytest.mark.parametrize(
    ("header", "cell"), [("bxh", "30x55"), ("b x h [cm]", "30 × 55"), ("hxb", "550x300"), ("b/h", "0.30/0.55 m")]
)
def test_both_sides_in_one_column(folder, header, cell):
    change_beams(folder, lambda rows: rows.drop(columns=["b", "h"]).assign(**{header: cell}))
    model = ec8post.load(folder)
    assert (model.beams["B1"].b, model.beams["B1"].h, doubts(model)) == (300, 550, set())


def test_a_size_with_its_unit_wins_over_the_header(folder):
    change_beams(folder, lambda rows: rows.assign(b="300mm", h="55 cm").rename(columns={"b": "b [cm]"}))
    assert (ec8post.load(folder).beams["B2"].b, ec8post.load(folder).beams["B2"].h) == (300, 550)


@pytest.mark.parametrize(
    ("cells", "doubt"),
    [
        ({"Σκυρόδεμα": "C16/20"}, "schedule"),
        ({"Betão": "16"}, "schedule"),
        ({"klasa": "C16"}, "schedule"),
        ({"Zulage": "2Ø20"}, "schedule"),
        ({"estribos": "Ø6//0.20"}, "schedule"),
        ({"": "150"}, "schedule"),
        ({"steel": "S500"}, "materials"),
        ({"hoops_mid": "12H8-200"}, "schedule"),
        ({"slab_h [cm]": "15", "first_hoop": "10"}, "schedule"),
        ({"hoops_end": "d8/10", "hoops_mid": "d8/20", "lap_spacing": "30"}, "schedule"),
        ({"# Zulage": "2Ø20", "floor": "Level 2", "drawing": "S-12", "volume": "1.5"}, None),
    ],
)
def test_what_may_have_been_lost_is_a_doubt(folder, cells, doubt):
    change_beams(folder, lambda rows: rows.assign(**cells))
    assert doubts(ec8post.load(folder)) == {doubt} - {None}


def test_a_header_in_the_upper_of_two_rows(tmp_path):
    results = ec8post.check(copy_of("two_row_header", tmp_path))
    assert (results.model.columns["C1"].concrete.name, results.verdict) == ("C12/15", "fail")


def test_headers_merged_across(folder):
    before = ec8post.load(folder).beams["B1"]
    (folder / "beams.csv").write_text(
        "section,b,h,cover,top,,,bottom,,,hoops,,end_length\n,cm,cm,mm,i,mid,j,i,mid,j,end,mid,mm\n"
        + "".join(f"{name},30,55,30,5d14,3d14,5d14,4d14,4d14,4d14,d8/100,d8/200,600\n" for name in ("B1", "B2"))
    )
    assert ec8post.load(folder).beams["B1"] == before


def test_a_table_under_another_name_is_named(tmp_path):
    folder = copy_of("overlay_ignored", tmp_path)
    (folder / "δοκοί.csv").write_bytes((folder / "beams.csv").read_bytes())
    model = ec8post.load(folder)
    assert "assignments.csv" in model.alerts[0] and "δοκοί.csv has the columns of ec8post's beams" in model.warnings[0]


@pytest.mark.parametrize(("mid", "is_doubt"), [(60, True), (75, False)])
def test_close_mid_hoops_are_a_doubt_only_if_they_could_be_in_cm(mid, is_doubt, plane):
    change_beams(plane, lambda rows: rows.assign(hoops_end="d8/150", hoops_mid=f"d8/{mid}"))
    model = ec8post.load(plane)
    assert ("schedule" in doubts(model), "far closer" in " ".join(model.warnings)) == (is_doubt, not is_doubt)

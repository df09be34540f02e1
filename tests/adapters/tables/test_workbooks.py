import datetime
import zipfile

import pandas as pd
import pytest
import xlsxwriter

import ec8post
from ec8post.adapters.tables.grids import as_grid
from ec8post.adapters.tables.workbooks import read_sheets
from ec8post.reading import limits
from tests.reading.editing import TABLES, configure, content, problems, refusal


@pytest.fixture
def folder(frame_copy):
    return frame_copy()


def to_workbook(folder, name, tables, touch=lambda sheets, book: None):
    """Moves tables into a workbook, each under a title, with its header in B3."""
    with pd.ExcelWriter(folder / name, engine="xlsxwriter") as writer:
        for table in tables:
            rows = pd.read_csv(folder / f"{table}.csv")
            rows.to_excel(writer, sheet_name=table.title(), index=False, startrow=2, startcol=1)
            writer.sheets[table.title()].write("A1", "Block A")
            (folder / f"{table}.csv").unlink()
        touch(writer.sheets, writer.book)


def opendocument(path, rows):
    names = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    body = f'<office:spreadsheet><table:table table:name="a">{rows}</table:table></office:spreadsheet>'
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", f"<office:document-content {names}>{body}</office:document-content>")
    return path


@pytest.mark.parametrize("source", [".", "book.xlsx"])
def test_a_workbook_gives_the_same_model(folder, source):
    before = content(folder)
    to_workbook(
        folder, "book.xlsx", TABLES[:4], lambda sheets, book: book.add_worksheet("Notes").write("XFD1048576", 1)
    )
    to_workbook(folder, "schedule.xlsx", TABLES[4:])
    (folder / "~$book.xlsx").write_text("lock")
    configure(folder, '"."', f'"{source}"')
    assert content(folder) == before and ec8post.load(folder).warnings == ()


def test_a_workbook_named_after_its_table(folder):
    before = content(folder)
    pd.read_csv(folder / "beams.csv").to_excel(folder / "beams.xlsx", index=False)
    assert "beams.xlsx, sheet Sheet1: The same table is also in 'beams.csv'" in refusal(folder)
    (folder / "beams.csv").unlink()
    assert content(folder) == before


def test_a_cell_merged_downwards_holds_for_each_row(folder):
    def touch(sheets, book):
        sheets["Beams"].write("O3", "concrete")
        sheets["Beams"].merge_range("O4:O5", "C20/25")

    to_workbook(folder, "book.xlsx", ["beams"], touch)
    assert [beam.concrete.f_ck for beam in ec8post.load(folder).beams.values()] == [20, 20, 30, 30, 30]


@pytest.mark.parametrize(
    ("touch", "said"),
    [
        (
            lambda s, _: s["Members"].write_formula("F4", "=1/0", None, "#DIV/0!"),
            "row 4, angle: Not a finite number: '#DIV",
        ),
        (lambda s, _: s["Members"].write_formula("F4", "=90", None, ""), "formula never calculated"),
        (lambda s, _: s["Members"].write_string("F4", "1.250"), "a decimal mark or a thousands separator: '1.250'"),
        (lambda s, _: s["Members"].write("F4", True), "row 4, angle: Not a finite number"),
        (
            lambda s, book: s["Members"].write("E4", datetime.date(2026, 1, 2), book.add_format({"num_format": 14})),
            "book.xlsx, sheet Members, row 4, section: The spreadsheet has made a date of it",
        ),
        (lambda s, _: s["Members"].write("XFD1048576", 1), "The sheets span more than the limit"),
    ],
)
def test_what_only_a_workbook_can_hold(folder, touch, said):
    to_workbook(folder, "book.xlsx", ["members"], touch)
    assert said in str(problems(folder)[0])


def test_a_broken_workbook_stops_a_project_only_if_a_table_is_missing(folder):
    (folder / "costs.xlsx").write_text("not a workbook")
    assert "costs.xlsx: Not a readable workbook" in ec8post.load(folder).warnings[0]
    (folder / "beams.csv").unlink()
    assert [problem.file for problem in problems(folder)] == ["costs.xlsx", "beams.csv"]


def test_a_workbook_that_inflates_is_refused_unopened(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_WORKBOOK_BYTES", 1 << 20)
    with zipfile.ZipFile(tmp_path / "big.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", " " * (3 << 20))
    with pytest.raises(ec8post.InputError, match="unpacks to 3 MiB"):
        read_sheets(tmp_path / "big.xlsx")


def test_one_long_text_in_very_many_cells_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_WORKBOOK_BYTES", 1 << 20)
    with xlsxwriter.Workbook(tmp_path / "big.xlsx") as book:
        book.add_worksheet().write_column("A1", ["x" * 30_000] * 50)
    with pytest.raises(ec8post.InputError, match="MiB of text"):
        read_sheets(tmp_path / "big.xlsx")


def test_opendocument_rows_may_repeat_but_not_without_end(tmp_path):
    row = '<table:table-row table:number-rows-repeated="{}"><table:table-cell {}/></table:table-row>'
    cells = 'table:number-columns-repeated="{}" office:value-type="float" office:value="7"'
    small = opendocument(tmp_path / "a.ods", row.format(2, cells.format(2)) + row.format(1_000_000, ""))
    assert as_grid(read_sheets(small)["a"]).to_numpy().tolist() == [[7, 7], [7, 7]]
    with pytest.raises(ec8post.InputError, match="span more than the limit"):
        read_sheets(opendocument(tmp_path / "b.ods", row.format(1_000_000, cells.format(1000))))

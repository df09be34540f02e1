"""Workbooks, read by calamine once it is known that they fit in memory.

calamine lays a sheet out as a dense grid, so one far-flung cell can ask for gigabytes and abort the process. It also
hands over an error such as #DIV/0! as a blank. A look at the XML beforehand catches both.
"""

import re
import zipfile
import zlib
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from ec8post.model.problems import InputError, Problem
from ec8post.reading import limits

SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")
Records = dict[int, list[Any]]

_FILLED_CELL = re.compile(rb"<(?:\w+:)?c(?:\s[^<>]*)?(?<!/)>")
_REFERENCE = re.compile(rb"""\br=["']([A-Z]{1,3})([0-9]{1,10})["']""")
_ROW_START = re.compile(rb"<(?:\w+:)?row[\s>/]")
_ROW_NUMBER = re.compile(rb"""row\s[^<>]*\br=["']([0-9]{1,10})""")
_ERROR = re.compile(rb"""<(?:\w+:)?c\s([^<>]*\bt=["']e["'][^<>]*)>(?:[^#]{0,8200}?>(#[^<]{1,20})<)?""")
_FORMULA_END = re.compile(rb"f>(?:<v ?/>|<v></v>)?</c>")
_SHARED = re.compile(rb"""\bt=["']s["'][^<>]*>\s*<(?:\w+:)?v>([0-9]{1,9})<""")
_ODS_TAG = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)(\s[^<>]*)?/?>")
_ODS_REPEAT = re.compile(rb"""-repeated=["']([0-9]{1,12})""")


def sheet_names(path: Path) -> list[str]:
    with refusing(path):
        if parts := sheet_parts(path):
            return list(parts)
        _check_size(path, ())
        _inspect(path, {})
        with _open(path) as book:
            return list(book.sheet_names)


def read_sheets(path: Path, wanted: Callable[[str], bool] = lambda name: True) -> dict[str, Records]:
    """The rows of each wanted sheet that are not empty, by their number."""
    with refusing(path):
        parts = sheet_parts(path)
        opened = {name: part for name, part in parts.items() if wanted(name)}
        _check_size(path, set(parts.values()) - set(opened.values()))
        errors = _inspect(path, opened)
        with _open(path) as book:
            names = [name for name in book.sheet_names if wanted(name)]
            return {name: _records(book.get_sheet_by_name(name), errors.get(name, {})) for name in names}


def _open(path: Path) -> Any:
    from python_calamine import CalamineWorkbook

    with path.open("rb") as file:  # By its content, in case the extension is wrong.
        return CalamineWorkbook.from_filelike(file)


@contextmanager
def refusing(path: Path) -> Iterator[None]:
    from python_calamine import CalamineError, PasswordError

    broken = (CalamineError, zipfile.BadZipFile, zlib.error, ElementTree.ParseError, EOFError, KeyError, RuntimeError)
    try:
        yield
    except PasswordError:
        raise InputError(Problem("The workbook has a password", path.name, mend="Save a copy without")) from None
    except BaseException as error:
        # A panic in calamine is not an Exception, and its class cannot be imported.
        if not isinstance(error, (*broken, ValueError)) and type(error).__name__ != "PanicException":
            raise
        mend = "Open it in a spreadsheet, and save it again as .xlsx"
        raise InputError(Problem(f"Not a readable workbook ({error})", path.name, mend=mend)) from None


def _too_large(path: Path, what: str) -> InputError:
    return InputError(Problem(what, path.name, mend="Delete stray cells and unused sheets, or save the tables as CSV"))


def sheet_parts(path: Path) -> dict[str, str]:
    """Where in an .xlsx archive each sheet is. Empty for the other formats."""
    if not zipfile.is_zipfile(path):
        return {}
    with zipfile.ZipFile(path) as archive:
        return _listed_sheets(archive)


def _check_size(path: Path, unopened: Collection[str]) -> None:
    """The parts of sheets that are never opened take no memory, and do not count."""
    size = path.stat().st_size
    if size <= limits.MAX_FILE_BYTES and zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as archive:
            size = sum(member.file_size for member in archive.infolist() if member.filename not in unopened)
    if size > limits.MAX_WORKBOOK_BYTES:
        limit = limits.MAX_WORKBOOK_BYTES >> 20
        raise _too_large(path, f"The workbook unpacks to {size >> 20:,} MiB, past the limit of {limit} MiB")


def _listed_sheets(archive: zipfile.ZipFile) -> dict[str, str]:
    if "xl/workbook.bin" in archive.namelist():
        raise ValueError("it is in the binary format .xlsb")
    if "xl/workbook.xml" not in archive.namelist():
        return {}

    def elements(part: str) -> list[ElementTree.Element]:
        with archive.open(part) as file:
            return list(ElementTree.fromstring(file.read(1 << 24)).iter())

    actual = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
    targets = {link.get("Id"): link.get("Target", "") for link in elements("xl/_rels/workbook.xml.rels")}
    parts = {}
    for sheet in (element for element in elements("xl/workbook.xml") if element.tag.rpartition("}")[2] == "sheet"):
        target = targets[next((value for key, value in sheet.items() if key.endswith("}id")), None)]
        parts[sheet.get("name", "")] = actual[(target[1:] if target.startswith("/") else f"xl/{target}").lower()]
    return parts


def xml_pieces(archive: zipfile.ZipFile, part: str, after: bytes) -> Iterator[bytes]:
    """A part of the archive, in pieces that each end with `after`, so that no cell is cut in two."""
    rest = b""
    with archive.open(part) as file:
        while block := file.read(1 << 23):
            whole, end, rest = (rest + block).rpartition(after)
            if len(rest) > 1 << 24:
                raise ValueError("one row unpacks to more than 16 MiB")
            yield whole + end
    yield rest


def _inspect(path: Path, parts: dict[str, str]) -> dict[str, dict[tuple[int, int], str]]:
    """Refuses sheets that would not fit in memory. Returns the cells that hold errors, by sheet, row and column."""
    if not zipfile.is_zipfile(path):
        return {}
    with zipfile.ZipFile(path) as archive:
        if "content.xml" in archive.namelist():
            _check_extent(path, _ods_cells(archive))
        strings = [name for name in archive.namelist() if name.lower() == "xl/sharedstrings.xml" and parts]
        lengths = [
            len(text)
            for name in strings
            for piece in xml_pieces(archive, name, b"si>")
            for text in shared_strings(piece)
        ]
        # A quick count first, so that a sheet far past the limit is refused at once.
        pieces = (piece for part in parts.values() for piece in xml_pieces(archive, part, b"row>"))
        _check_extent(path, sum(piece.count(b"c>") for piece in pieces))
        extents = {name: _Extent() for name in parts}
        for name, part in parts.items():
            for piece in xml_pieces(archive, part, b"row>"):
                extents[name].add(piece, lengths)
                sheets = extents.values()
                _check_extent(path, sum(own.height * own.width for own in sheets), sum(own.text for own in sheets))
    return {name: extent.errors for name, extent in extents.items()}


@dataclass
class _Extent:
    """What one sheet of an .xlsx file spans, as far as it has been looked through."""

    height: int = 0
    width: int = 0
    text: int = 0
    errors: dict[tuple[int, int], str] = field(default_factory=dict)

    def add(self, piece: bytes, string_lengths: list[int]) -> None:
        tags = _FILLED_CELL.findall(piece)
        places = _REFERENCE.findall(b"".join(tags))
        if len(places) < len(tags):  # Cells need not say where they are: they then follow one another.
            self.height = max([self.height + len(_ROW_START.findall(piece)), *map(int, _ROW_NUMBER.findall(piece))])
            self.width = max(self.width, *(row.count(b"<c") + row.count(b":c") // 2 for row in piece.split(b"row>")))
        self.height = max([self.height, *map(int, {row for _, row in places})])
        self.width = max([self.width, *map(_column_number, {letters for letters, _ in places})])
        # Every cell gets its own copy of a shared string.
        self.text += sum(string_lengths[k] for k in map(int, _SHARED.findall(piece)) if k < len(string_lengths))
        self.errors |= _errors(piece)


def shared_strings(piece: bytes) -> list[bytes]:
    return re.split(rb"<(?:\w+:)?si[\s>/]", piece)[1:]


def _check_extent(path: Path, cells: int, text: int = 0) -> None:
    if cells > limits.MAX_CELLS:
        raise _too_large(path, f"The sheets span more than the limit of {limits.MAX_CELLS:,} cells")
    if text > limits.MAX_WORKBOOK_BYTES:
        raise _too_large(path, f"The cells hold more than the limit of {limits.MAX_WORKBOOK_BYTES >> 20} MiB of text")


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters)))


def _errors(piece: bytes) -> dict[tuple[int, int], str]:
    tags = _ERROR.findall(piece) if b't="e"' in piece or b"t='e'" in piece else []
    for end in _FORMULA_END.finditer(piece):
        start = piece.rfind(b"<c ", max(end.start() - 9000, 0), end.start())
        if b't="str"' not in (tag := piece[start : piece.find(b">", start)]):
            tags.append((tag, b"#formula never calculated"))
    found = ((_REFERENCE.search(tag), text.decode(errors="replace") or "#ERROR") for tag, text in tags)
    return {(int(place[2]), _column_number(place[1])): text for place, text in found if place}


def _ods_cells(archive: zipfile.ZipFile) -> int:
    """The cells that the sheets of an OpenDocument file span, in which one tag can stand for a million rows."""
    total = row = column = height = width = 0
    for piece in xml_pieces(archive, "content.xml", b"row>"):
        for tag, attributes in _ODS_TAG.findall(piece):
            repeat = int(match[1]) if (match := _ODS_REPEAT.search(attributes)) else 1
            if tag == b"table":
                total, row, height, width = total + height * width, 0, 0, 0
            elif tag == b"table-row":
                row, column = row + repeat, 0
            else:
                column += repeat
                if b"value" in attributes or b"formula" in attributes:
                    height, width = row, max(width, column)
    return total + height * width


def _records(sheet: Any, errors: dict[tuple[int, int], str]) -> Records:
    rows = sheet.to_python(skip_empty_area=False)
    width = max([len(rows[0]) if rows else 0, *(column for _, column in errors)])
    for (row, column), text in errors.items():
        rows += [[] for _ in range(row - len(rows))]
        rows[row - 1] += [""] * (width - len(rows[row - 1]))
        rows[row - 1][column - 1] = text
    # A cell merged downwards holds for every row that it covers.
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        for cells in rows[top + 1 : bottom + 1]:
            if left < min(len(cells), len(rows[top])):
                cells[left] = rows[top][left]
    return {
        number: cells
        for number, cells in enumerate(rows, 1)
        if any(not isinstance(cell, str) or cell.strip() for cell in cells)
    }

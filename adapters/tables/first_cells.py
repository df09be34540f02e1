"""The text at the top of a workbook's large sheets, found without opening them."""

import html
import re
import zipfile
from itertools import chain, islice
from pathlib import Path

from ec8post.reading import limits

from .workbooks import refusing, shared_strings, sheet_parts, xml_pieces

_START = 1 << 16
_CELL = re.compile(rb"<(?:\w+:)?c(\s[^<>]*)?(?<!/)>(.{0,2000}?)</(?:\w+:)?c>", re.DOTALL)
_TEXT = re.compile(rb"<(?:\w+:)?[tv](?:\s[^<>]*)?>([^<]*)")


def first_cells(path: Path, least_bytes: int) -> dict[str, str]:
    """The first filled cell of each sheet of an .xlsx file that unpacks to more than this."""
    with refusing(path):
        parts = sheet_parts(path)
        if not parts:
            return {}
        with zipfile.ZipFile(path) as archive:
            texts, shared = {}, {}
            for name, part in parts.items():
                with archive.open(part) as file:
                    cell = _CELL.search(file.read(_START)) if archive.getinfo(part).file_size > least_bytes else None
                if cell and re.search(rb"""\bt=["']s["']""", cell[1] or b""):
                    shared[name] = int(_text(cell[2]))
                elif cell:
                    texts[name] = _text(cell[2])
            strings = _strings(archive, set(shared.values()))
        return texts | {name: strings.get(number, "") for name, number in shared.items()}


def _strings(archive: zipfile.ZipFile, numbers: set[int]) -> dict[int, str]:
    parts = [
        member.filename
        for member in archive.infolist()
        if member.filename.lower() == "xl/sharedstrings.xml" and member.file_size <= limits.MAX_WORKBOOK_BYTES
    ]
    items = chain.from_iterable(
        shared_strings(piece) for part in parts for piece in xml_pieces(archive, part, b"</si>")
    )
    return {k: _text(item) for k, item in enumerate(islice(items, max(numbers, default=-1) + 1)) if k in numbers}


def _text(xml: bytes) -> str:
    return html.unescape(b"".join(_TEXT.findall(xml)).decode(errors="replace"))

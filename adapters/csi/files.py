"""Tells CSI's exports from other files by the titles of their tables, without parsing them."""

import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from ec8post.model.problems import InputError
from ec8post.util.text import fold

from ..tables import text_files, workbooks
from .layouts import kind_of

TEXT_SUFFIXES = (".s2k", ".$2k")
MODEL_SUFFIXES = (".edb", ".sdb", ".e2k", ".$et")
"""The programs' own model files, which are claimed only to say what to export instead."""

_TITLE = re.compile(rb'(?i:TABLE):\s*("?)([\w \-]{1,80})')
_START = 1 << 12
_TEXTS = 1 << 24
_MOST_PARTS = 1_000


def is_export(path: Path) -> bool:
    suffix = path.suffix.lower()
    if suffix in TEXT_SUFFIXES:
        return True
    if suffix not in (*text_files.SUFFIXES, *workbooks.SUFFIXES):
        return False
    return is_s2k(path) or any(kind_of(title.decode()) for start in _starts(path) for _, title in _TITLE.findall(start))


def is_s2k(path: Path) -> bool:
    """Under another suffix, the text format shows by a title in quotes that is followed by Key=Value."""
    if path.suffix.lower() != ".txt":
        return path.suffix.lower() in TEXT_SUFFIXES
    return any(re.search(rb'(?m)^TABLE: +"[^"\n]+"\s+"?[\w ]+"?=', start) for start in _starts(path))


def exports_in(folder: Path) -> list[Path]:
    """Without SAP2000's backup (.$2k), and the lock files of an open spreadsheet."""
    files = (path for path in sorted(folder.iterdir()) if path.is_file() and not path.name.startswith(("~", ".")))
    return [path for path in files if path.suffix.lower() != ".$2k" and is_export(path)]


def has_own_nodes(folder: Path) -> bool:
    """Then the folder is a project of ec8post's own tables, whatever else lies in it."""
    for path in (path for path in folder.iterdir() if path.is_file()):
        names = [path.stem] if path.suffix.lower() in (*text_files.SUFFIXES, *workbooks.SUFFIXES) else []
        if path.suffix.lower() in workbooks.SUFFIXES:
            with suppress(InputError):
                names += workbooks.sheet_names(path)
        if "nodes" in map(fold, names) and not is_export(path):
            return True
    return False


def _starts(path: Path) -> Iterator[bytes]:
    """Where the titles would be. Without its NUL bytes, UTF-16 text reads as ASCII."""
    # Whoever reads a damaged file will say what is wrong with it.
    with suppress(OSError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error):
        if not zipfile.is_zipfile(path):
            with path.open("rb") as file:
                yield file.read(_TEXTS if path.suffix.lower() == ".xls" else _START).replace(b"\0", b"")
            return
        with zipfile.ZipFile(path) as archive:
            names = archive.namelist()
            texts = [name for name in names if name.lower() in ("xl/sharedstrings.xml", "content.xml")][:1]
            sheets = [name for name in names if name.lower().startswith("xl/worksheets/")][:_MOST_PARTS]
            for name in (*sheets, *texts):
                with archive.open(name) as part:
                    # OpenDocument writes the title's second space as a tag.
                    yield part.read(_TEXTS if name in texts else _START).replace(b"<text:s/>", b"")

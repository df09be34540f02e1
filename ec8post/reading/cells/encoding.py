"""Text files in UTF-8, UTF-16 or a Windows code page."""

import codecs
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from ec8post.model.problems import InputError, Problem
from ec8post.reading import limits

WESTERN = "cp1252"
NOT_UTF8 = "is not UTF-8"
_BLOCK = 1 << 22
_MARKS = ((codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"))
# The diameter sign of a code page, as it stands in 3φ20 or Φ8/100. Excel writes the last two for MS-DOS and Macintosh.
_SIGNS = {WESTERN: "Øø", "cp1253": "Φφ", "cp1251": "Фф", "cp1257": "Øø", "cp850": "Øø", "mac_roman": "Øø"}
_DIAMETER_SIGNS = {
    page: re.compile(rb"[0-9] ?[%b] ?[0-9]|[%b] ?[0-9]+ ?[/@]" % (signs.encode(page), signs.encode(page)))
    for page, signs in _SIGNS.items()
}
_SAVE_AS_UTF8 = 'Save it as UTF-8, or name its code page under [model], as in encoding = "cp1253"'


def guess_code_page(paths: Iterable[Path]) -> str:
    """The code page that the diameter signs of these files show; Western European if they show none."""
    for path in paths:
        with path.open("rb") as file:
            start = file.read(1 << 16)
        if not start.isascii() and not _decodes([start], "utf-8", whole=False):
            for page, sign in _DIAMETER_SIGNS.items():
                if sign.search(start):
                    return page
    return WESTERN


def detect_encoding(path: Path, code_page: str | None = None) -> str:
    """The name of a text file's encoding: a Unicode one if it can be, and otherwise the code page, given or guessed."""
    if path.stat().st_size > limits.MAX_FILE_BYTES:
        message = f"The file is larger than the limit of {limits.MAX_FILE_BYTES >> 20:,} MiB"
        raise InputError(Problem(message, path.name, mend="Leave out unused cases"))
    with path.open("rb") as file:
        start = file.read(4096)
    if wide := _wide_encoding(start):
        if not _decodes(_blocks(path), wide):
            raise InputError(Problem(f"The file is not sound {wide.upper()} text", path.name, mend="Save it again"))
        return wide
    if any(b"\0" in block for block in _blocks(path)):
        mend = "Rename it to .xlsx" if start.startswith(b"PK") else "Export it again, or save it as CSV"
        raise InputError(Problem("Not a text file: it holds NUL bytes", path.name, _line_of(path, b"\0"), mend=mend))
    if _decodes(_blocks(path), "utf-8"):
        return "utf-8-sig"
    if start.startswith(codecs.BOM_UTF8) or _mostly_utf8(path):
        message = "The file mixes UTF-8 with another encoding"
        raise InputError(Problem(message, path.name, _first_bad_line(path, "utf-8"), mend="Type this line again"))
    page = code_page or guess_code_page([path])
    if not _decodes(_blocks(path), page):
        message = f"The encoding is neither UTF-8 nor {page}"
        raise InputError(Problem(message, path.name, _first_bad_line(path, page), mend=_SAVE_AS_UTF8))
    return page


def guess_warning(path: Path, encoding: str) -> list[str]:
    """A warning if a guessed code page gave any letter that is not a diameter or unit sign."""
    if encoding.startswith("utf"):
        return []
    plain = bytes(range(128)) + "ØøΦφФф²³°·\u00a0–—".encode(encoding, errors="ignore")
    if not any(block.translate(None, plain) for block in _blocks(path)):
        return []
    return [f"{path.name} {NOT_UTF8}, and its encoding was taken to be {encoding}. {_SAVE_AS_UTF8}."]


def _wide_encoding(start: bytes) -> str | None:
    for mark, name in _MARKS:
        if start.startswith(mark):
            return name
    for name, high, low in (("utf-16-le", start[1::2], start[::2]), ("utf-16-be", start[::2], start[1::2])):
        if high.count(0) > len(high) / 2 and 0 not in low:
            return name
    return None


def _blocks(path: Path) -> Iterator[bytes]:
    with path.open("rb") as file:
        while block := file.read(_BLOCK):
            yield block


def _decodes(blocks: Iterable[bytes], encoding: str, whole: bool = True) -> bool:
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        for block in blocks:
            decoder.decode(block)
        decoder.decode(b"", final=whole)
    except UnicodeError:
        return False
    return True


def _mostly_utf8(path: Path) -> bool:
    """Pairs of bytes in a code page can happen to be UTF-8, but they are never the greater part."""
    sound = broken = 0
    for block in _blocks(path):
        text = block.decode("utf-8", errors="ignore")
        sound += len(text) - len(text.encode("ascii", errors="ignore"))
        broken += len(block) - len(text.encode())
    return sound >= broken


def _line_of(path: Path, byte: bytes) -> int:
    line = 1
    for block in _blocks(path):
        before, found, _ = block.partition(byte)
        line += before.count(b"\n")
        if found:
            break
    return line


def _first_bad_line(path: Path, encoding: str) -> int | None:
    with path.open("rb") as file:
        return next((number for number, line in enumerate(file, 1) if not _decodes([line], encoding)), None)

"""Users' text: its order, its near misses, and keeping it text in a spreadsheet."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from difflib import get_close_matches
from fnmatch import translate
from typing import Any

SHOWN = 5
"""How many of a list a message names."""
_DIGITS = re.compile(r"([0-9]+)")
_FORMULA = re.compile(r"'*\s*[=+\-@]|'*[\t\r]")
_PLAIN_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+)?|-")
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\u00ad"))
_LOOK_ALIKES = str.maketrans("ΑΒΕΗΝΟΤΥΧϹϲτηχАВЕНМОРСТХсмх", "ABEHNOTYXCcthxABEHMOPCTXcmx")
"""Greek and Cyrillic letters, and the Latin ones that they look like."""


def natural_key(text: str) -> str:
    """A sort key that puts B2 before B10. Different texts never tie."""
    if text.isdigit() and text.isascii():
        return f"{_by_size(text)}\0{text}"
    return _DIGITS.sub(lambda match: _by_size(match[0]), text.casefold()) + "\0" + text


def _by_size(digits: str) -> str:
    digits = digits.lstrip("0")
    return f"\1{len(digits):04d}{digits}"


def natural_sorted(texts: Iterable[str]) -> list[str]:
    return sorted(texts, key=natural_key)


def tidy(text: str) -> str:
    """The text without stray spaces and invisible marks, and with each accent composed."""
    if text.isascii():
        return text.strip()
    return unicodedata.normalize("NFC", text).translate(_INVISIBLE).replace("\u00a0", " ").strip()


def plain_cell(text: str) -> str:
    """In lower case, with single spaces and the plain form of each sign."""
    return " ".join(unicodedata.normalize("NFKC", tidy(text)).casefold().split())


def latin_cell(text: str) -> str:
    """As `plain_cell`, with Latin letters in place of those that only look like them."""
    return plain_cell(text.translate(_LOOK_ALIKES))


def fold(text: str) -> str:
    """What is left of a name once letter case, spaces, hyphens and underscores are disregarded."""
    return re.sub(r"[\s_\-]+", "", unicodedata.normalize("NFKC", tidy(text))).casefold()


def is_pattern(text: str) -> bool:
    return "*" in text or "?" in text


def pattern_matcher(pattern: str) -> Callable[[str], object]:
    """`*` stands for any characters and `?` for one. Brackets are themselves, since names hold them."""
    return re.compile(translate(pattern.replace("[", "[[]"))).match


def closest(word: str, choices: Iterable[str], cutoff: float = 0.6) -> str | None:
    folded = {fold(choice): choice for choice in choices}
    matches = get_close_matches(fold(word[:100]), folded, n=1, cutoff=cutoff)
    return folded[matches[0]] if matches else None


def one_slip_apart(a: str, b: str) -> bool:
    """Whether one letter added, dropped or changed, or two neighbours swapped, turns one word into the other."""
    k = next((k for k, (one, other) in enumerate(zip(a, b, strict=False)) if one != other), min(len(a), len(b)))
    a, b = a[k:], b[k:]
    return a != b and (a[1:] == b[1:] or a == b[1:] or a[1:] == b or a == b[:2][::-1] + b[2:])


def did_you_mean(word: str, choices: Iterable[str], otherwise: str = "", cutoff: float = 0.6) -> str:
    """The question "Did you mean 'x'?" for the nearest choice, or `otherwise` if none is near."""
    match = closest(word, choices, cutoff)
    return otherwise if match is None else f"Did you mean {quoted(match)}?"


def quoted(value: object) -> str:
    """A user's value as a message shows it: short, and with control characters escaped."""
    text = str(value)
    return repr(text if len(text) <= 60 else text[:57] + "...")


def printable(text: str) -> str:
    """Users' text, with no control character for the terminal to obey."""
    return text if text.isprintable() else "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def first_few(names: Sequence[str], total: int | None = None, shown: int = SHOWN) -> str:
    """A list for a message: "a, b, c and 12 more". `total` counts them all, where `names` are only the first."""
    rest = (len(names) if total is None else total) - len(names[:shown])
    return ", ".join(names[:shown]) + (f" and {rest:,} more" if rest > 0 else "")


def names(ids: Sequence[str] | Any) -> str:
    """The first few ids, for a message."""
    return first_few([quoted(name) for name in ids[:SHOWN]], len(ids))


def spreadsheet_safe(text: str) -> str:
    """The text for a CSV cell, with an apostrophe in front if a spreadsheet would run it as a formula."""
    return "'" + text if _FORMULA.match(text) and not _PLAIN_NUMBER.fullmatch(text) else text


def from_spreadsheet_safe(text: str) -> str:
    """Undoes `spreadsheet_safe`."""
    return text[1:] if text.startswith("'") and spreadsheet_safe(text[1:]) == text else text

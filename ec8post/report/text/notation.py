"""Symbols, units and statuses in type. `ec8post.clauses.symbols` says how a symbol's name reads."""

import math
import re
from functools import cache, lru_cache
from typing import NamedTuple

from markupsafe import Markup, escape

from ec8post.checks.sheet import STATUSES
from ec8post.clauses.symbols import SYMBOLS, reported
from ec8post.report.text.numbers import utilisation_text

STATUS_WORDS = tuple(status.replace("_", " ") for status in STATUSES)
_GREEK = {
    "alpha": "α",
    "beta": "β",
    "gamma": "γ",
    "delta": "δ",
    "epsilon": "ε",
    "zeta": "ζ",
    "eta": "η",
    "theta": "θ",
    "lambda": "λ",
    "mu": "μ",
    "nu": "ν",
    "xi": "ξ",
    "rho": "ρ",
    "sigma": "σ",
    "phi": "φ",
    "psi": "ψ",
    "omega": "ω",
}
_CHAPTERS = {"DCL": "5.3", "DCM": "5.4", "DCH": "5.5"}
_UNITS = {"mm2": " mm²", "mm2/mm": " mm²/mm", "deg": "°", "": ""}
_IN_PROSE = re.compile(r"`([\w.]+)`|(?<![\w.])(Σ?)([A-Za-zα-ω])_([A-Za-z0-9]+(?:,[a-z]+)?)\b")
_SQUARE_MM = re.compile(r"(?<=\d) mm2\b")


class _Parts(NamedTuple):
    before: str
    letter: str
    below: str
    above: str


def _parts(name: str) -> _Parts:
    if name == "sum_b_i2":
        return _Parts("Σ", "b", "i", "2")
    words = name.split("_")
    before = {"sum": "Σ", "cot": "cot\u2009"}.get(words[0], "") if len(words) > 1 else ""
    letter, *below = (_GREEK.get(word, word) for word in words[bool(before) :])
    prime = "′" * ("prime" in below)
    return _Parts(before, letter + prime, ",".join(word for word in below if word != "prime"), "")


@cache
def symbol_html(name: str) -> str:
    before, letter, below, above = _parts(name)
    return f"{before}<i>{letter}</i>{f'<sub>{below}</sub>' if below else ''}{f'<sup>{above}</sup>' if above else ''}"


def leading_symbol(name: str) -> str:
    """For the start of a line whose first letter the stylesheet sets in italics."""
    markup = symbol_html(name)
    return markup[3:].replace("</i>", "", 1) if markup.startswith("<i>") else f"<span>{markup}</span>"


def unit_text(unit: str) -> str:
    """With the space that parts it from a number."""
    return _UNITS.get(unit, f" {unit}")


@cache
def shown_in(symbol: str) -> tuple[str, float]:
    """The unit that a symbol's value is shown in, and the factor that takes it there."""
    unit, factor = reported(symbol)
    return unit_text(unit), factor


@lru_cache(maxsize=4096)
def prose(text: str) -> Markup:
    """A sentence as HTML, with symbols such as f_cd set in type. A user's id that resembles one is left as it is."""

    def set_in_type(match: re.Match[str]) -> str:
        if match[1]:
            return f"<code>{match[1]}</code>"
        total, letter, below = match.group(2, 3, 4)
        is_symbol = total or not letter.isascii() or match[0].replace(",", "_") in SYMBOLS
        return f"{total}<i>{letter}</i><sub>{below}</sub>" if is_symbol else match[0]

    return Markup(_IN_PROSE.sub(set_in_type, _SQUARE_MM.sub("\u00a0mm²", str(escape(text)))))


def encoded(markup: str) -> bytes:
    return markup.encode(errors="backslashreplace")


def badge(status: int, exemption: str = "") -> str:
    """The status in words; the stylesheet adds a sign and a colour."""
    waiver = f" ({escape(exemption)})" if exemption else ""
    return f'<b class="s {STATUSES[status]}">{STATUS_WORDS[status]}{waiver}</b>'


def gauge(used: float, status: int) -> str:
    """A utilisation over a bar that is full at 1."""
    if math.isnan(used):
        return '<span class="u none">–</span>'
    return f'<span class="u {STATUSES[status]}" style="--u:{min(used, 1):.2f}">{utilisation_text(used)}</span>'


def place_text(location: str, plane: str) -> str:
    return f"{location} {plane}".strip() if location or not plane else f"plane {plane}"


@cache
def clause_text(clause: str, ductility: str = "") -> str:
    """With the standard named wherever it changes. Given a ductility class, only the clauses that bind it."""
    cited = _citations(clause)
    if ductility:
        chapters = {number[:3] for standard, number in cited if standard == "EC8"}
        own = _CHAPTERS[ductility]
        # Where a class has no clause of its own, DCH takes DCM's, and DCL takes EC2's or else DCM's.
        if own not in chapters and not (ductility == "DCL" and any(standard == "EC2" for standard, _ in cited)):
            own = _CHAPTERS["DCM"]
        others = set(_CHAPTERS.values()) - {own}
        cited = [one for one in cited if one[0] == "EC2" or one[1][:3] not in others] or cited
    return ", ".join(
        number if k and cited[k - 1][0] == standard else f"{standard} {number}"
        for k, (standard, number) in enumerate(cited)
    )


def _citations(clause: str) -> list[tuple[str, str]]:
    """(standard, number). Chapters 4 and 5 are EC8's, unless they are marked or follow one of EC2's chapter 5."""
    cited: list[tuple[str, str]] = []
    for part in clause.split(", "):
        follows = cited and cited[-1][0] == "EC2" and (cited[-1][1][0] == "5" or not part.startswith(("4.", "5.")))
        cited.append(("EC2" if follows or part.startswith("EC2") else "EC8", part.removeprefix("EC2 ")))
    return cited

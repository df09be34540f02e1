"""What `templates/working.html` renders. Every text is HTML: users' words are escaped before they come here."""

from collections.abc import Sequence
from typing import NamedTuple


class Given(NamedTuple):
    """A value without working."""

    symbol: str
    value: str
    meaning: str


class Line(NamedTuple):
    """One step of the working. A part that it does not have is empty."""

    symbol: str
    in_symbols: str
    in_numbers: str
    result: str
    conditions: Sequence[tuple[str, str]]
    """Those that chose its branch, in symbols and in numbers."""
    description: str


class Verdict(NamedTuple):
    status: str
    comparison: str
    demand: str
    capacity: str
    unit: str
    used: float
    utilisation: str
    bar: str
    """The share of its bar that the utilisation fills; empty where there is none."""
    word: str
    advice: str


class Case(NamedTuple):
    """The working at one place. Its `Given` and `Line` records repeat from page to page, and come rendered."""

    givens: str
    lines: str
    remark: str
    verdict: Verdict | None


class Title(NamedTuple):
    id: str
    title: str
    clause: str
    remark: str
    is_rule: bool


class Section(NamedTuple):
    """One calculation of one element."""

    id: str
    heading: str
    """Its `Title`, rendered."""
    cases: Sequence[tuple[str, str]]
    """Each place, and its `Case`, rendered."""


class SummaryRow(NamedTuple):
    """The worst case of one rule."""

    title: Title
    place: str
    verdict: Verdict

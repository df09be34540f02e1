"""Which pages a report has, what their files are called, and how they link to each other."""

import hashlib
import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from urllib.parse import quote

import numpy as np
from markupsafe import escape

from ec8post.checks.sheet import FAIL, PASS, TO_DETAIL
from ec8post.checks.table import KINDS
from ec8post.checks.verification import Verification
from ec8post.model.kinds import Subject
from ec8post.model.problems import InputError, Problem
from ec8post.report.digest import severity, weight
from ec8post.util.arrays import Bools, Ints
from ec8post.util.grouping import best_per
from ec8post.util.text import did_you_mean, is_pattern, pattern_matcher, quoted

MEMBER, JOINT, STOREY, MATERIAL, BUILDING, DOUBT = range(6)
"""The families of elements. Each counts its own from 0."""
FOLDERS = ("members", "joints")
NO_ROW = -1
_PLAIN = re.compile(r"\w[\w.+\-]*")
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)")
_LONGEST_NAME = 80


_FAMILIES = {
    Subject.BEAM: MEMBER,
    Subject.COLUMN: MEMBER,
    Subject.WALL: MEMBER,
    Subject.JOINT: JOINT,
    Subject.STOREY: STOREY,
    Subject.MATERIAL: MATERIAL,
    Subject.BUILDING: BUILDING,
    Subject.ANALYSIS: DOUBT,
}


def family_of(kind: Subject) -> int:
    return _FAMILIES[kind]


FAMILY_OF_KIND = np.array(list(map(family_of, KINDS)))


def file_stems(ids: Sequence[str]) -> list[str]:
    """A plain id is its own name. Any other gets one that is safe, and distinct, on every file system."""
    taken: set[str] = set()
    stems = []
    for name in ids:
        folded = unicodedata.normalize("NFKC", name.upper()).casefold()
        is_plain = _PLAIN.fullmatch(name) and not _DEVICE.match(folded) and len(name.encode()) <= _LONGEST_NAME
        if is_plain and folded not in taken:
            taken.add(folded)
            stems.append(name)
        else:
            readable = re.sub(r"[^A-Za-z0-9]+", "_", name).strip("_")[:40] or "id"
            stems.append(f"{readable}~{hashlib.sha256(name.encode(errors='backslashreplace')).hexdigest()[:12]}")
    return stems


@dataclass(frozen=True)
class WorstRows:
    """Arrays over the members, or over the nodes."""

    row: Ints
    """Its worst row in the check table, or NO_ROW."""
    status: Ints
    drawn_status: Ints
    """The same, but for values left to the drawings, which nearly every member has."""
    most_used: Ints
    """Its row with the greatest utilisation, of those that pass or fail; else its first."""

    @classmethod
    def of(cls, verification: Verification, family: int, count: int) -> "WorstRows":
        table = verification.table
        rows = np.flatnonzero(FAMILY_OF_KIND[table.kind] == family)
        element, status = table.element[rows], table.status[rows]
        ranks = severity(status, table.columns["utilisation"][rows]), weight(table)[rows]
        worst, most_used = np.full((2, count), NO_ROW)
        for found, rank in zip((worst, most_used), ranks, strict=True):
            best = best_per(element, rank)
            found[element[best]] = rows[best]
        drawn = np.full(count, PASS)
        np.maximum.at(drawn, element, np.where(status == TO_DETAIL, PASS, status))
        return cls(worst, np.where(worst == NO_ROW, PASS, table.status[worst]), drawn, most_used)


class Site:
    """Lists are indexed by family (MEMBER or JOINT), and then by position in the frame's members or nodes."""

    most_links_in_sight: int | None = 6
    """Of a long list of links; the rest are folded."""

    def __init__(self, verification: Verification, only: str | Iterable[str] | None, single_file: bool) -> None:
        frame = verification.frame
        ids = (frame.members.id.tolist(), frame.node_id.tolist())
        self.single_file = single_file
        self.standing = [WorstRows.of(verification, family, len(ids[family])) for family in (MEMBER, JOINT)]
        self.has_page = [standing.row != NO_ROW for standing in self.standing]
        self.is_joint = self.has_page[JOINT]
        self.is_partial = only is not None
        if only is not None:
            wanted = self._named(verification, [only] if isinstance(only, str) else list(map(str, only)))
            self.has_page = [has & want for has, want in zip(self.has_page, wanted, strict=True)]
        self.names = [[str(escape(name)) for name in own] for own in ids]
        self._stems = [file_stems(own) for own in ids]
        self._addresses = [
            [self._address(family, element) if has else "" for element, has in enumerate(own.tolist())]
            for family, own in enumerate(self.has_page)
        ]
        self.up = "" if single_file else "../"
        """What leads from a member's or joint's page to the index's folder."""

    @property
    def page_count(self) -> int:
        return sum(map(np.count_nonzero, self.has_page))

    def file(self, family: int, element: int) -> str:
        return f"{FOLDERS[family]}/{self._stems[family][element]}.html"

    def key(self, family: int, element: int) -> str:
        """The id of a page in a single file."""
        return f"{FOLDERS[family][0]}{element}"

    def prefix(self, key: str) -> str:
        """What makes the ids within a page differ from those of the others in its file."""
        return f"{key}-" if self.single_file else ""

    def address(self, family: int, element: int, check: str = "") -> str:
        """From the index; empty where there is no page."""
        return self._within(self._addresses[family][element], check)

    def link(self, family: int, element: int, up: str = "", check: str = "") -> str:
        """The id as HTML, linked if it has a page."""
        address, name = self.address(family, element, check), self.names[family][element]
        return f'<a href="{up}{address}">{name}</a>' if address else name

    def index(self, anchor: str = "") -> str:
        """From a page that stands beside the index."""
        return f"#{anchor or 'index'}" if self.single_file else f"index.html{'#' * bool(anchor)}{anchor}"

    def building(self, anchor: str = "") -> str:
        """The address of the storeys and materials."""
        return self._within("#building" if self.single_file else "building.html", anchor)

    def _within(self, page: str, anchor: str) -> str:
        return f"{page}{'-' if self.single_file else '#'}{anchor}" if page and anchor else page

    def _address(self, family: int, element: int) -> str:
        return f"#{self.key(family, element)}" if self.single_file else quote(self.file(family, element), safe="/+~")

    def _named(self, verification: Verification, names: list[str]) -> list[Bools]:
        frame = verification.frame
        known: dict[str, list[tuple[int, int]]] = {}
        # A member that was merged from pieces answers to the id of each.
        for name, member in zip(frame.model.pieces["member"], frame.members.of_piece.tolist(), strict=True):
            known.setdefault(name, []).append((MEMBER, member))
        for node in np.flatnonzero(self.has_page[JOINT]).tolist():
            known.setdefault(frame.node_id[node], []).append((JOINT, node))

        wanted = [(standing.status == FAIL) & ("failing" in names) for standing in self.standing]
        problems = []
        for name in (name for name in names if name != "failing"):
            matched = (
                [name] if name in known else list(filter(pattern_matcher(name), known)) if is_pattern(name) else []
            )
            for family, element in (page for match in matched for page in known[match]):
                wanted[family][element] = True
            if not matched:
                mend = did_you_mean(name, ["failing", *known], 'Give ids, or "failing"')
                problems.append(Problem(f"No member or joint is called {quoted(name)}", column="only", mend=mend))
        if problems:
            raise InputError(problems)
        return wanted

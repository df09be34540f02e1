"""package.html: one document to print and sign, with the working of the cases that govern."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from markupsafe import Markup

from ec8post.checks.rulebook import ROW_RULES
from ec8post.checks.sheet import EXEMPT, FAIL, NOT_CHECKED
from ec8post.checks.table import KINDS
from ec8post.checks.verification import Verification
from ec8post.model.kinds import Kind, Subject
from ec8post.report.governing import governing_excerpt
from ec8post.report.html.index_page import Check, IndexPage
from ec8post.report.html.member_lines import MemberLine, member_lines
from ec8post.report.html.pages import PageBatch, Renderer, ReportContent
from ec8post.report.html.site import BUILDING, FAMILY_OF_KIND, JOINT, MATERIAL, MEMBER, STOREY, Site, family_of
from ec8post.report.html.workings import Working, Workings
from ec8post.report.text.notation import encoded, place_text
from ec8post.report.text.schedule import ScheduleRow, schedule_tables

Element = tuple[int, int]
"""A family, and a position in it."""


class PackageSite(Site):
    """A package is read alone, so it links only to the working that it holds."""

    most_links_in_sight = None

    def __init__(self, verification: Verification, excerpt: Verification) -> None:
        super().__init__(verification, (), single_file=True)
        self._anchors: set[str] = set()
        for block in (*excerpt.checks, *excerpt.workings):
            for element in block.element.tolist():
                anchor = _anchor(self, block.calculation.kind, element)
                self._anchors |= {anchor, f"{anchor}-{block.calculation.id}"}

    def address(self, family: int, element: int, check: str = "") -> str:
        return self.building(f"{self.key(family, element)}-{check}" if check else self.key(family, element))

    def building(self, anchor: str = "") -> str:
        return f"#{anchor}" if anchor in self._anchors else ""


def _anchor(site: Site, kind: Subject, element: int) -> str:
    family = family_of(kind)
    return site.key(family, element) if family in (MEMBER, JOINT) else f"{kind}{element}"


class Worked(NamedTuple):
    """An element that governs a rule."""

    anchor: str
    kind: Subject
    name: str
    storey: int | None
    working: Working
    shown: dict[str, Any] | None
    """What its own page draws and tabulates, if it governs the bending of its section or the strong-column rule."""


class Remark(NamedTuple):
    """The rows of one element and rule that fail, were not checked, or are exempt."""

    check: str
    status: int
    places: list[tuple[str, float]]
    """Each with its utilisation."""


class Chapter(NamedTuple):
    """Of one section."""

    kind: Kind
    row: ScheduleRow
    drawing: Markup
    drawn_at: str
    """The member that is drawn, on which a beam's flange and a column's planes depend."""
    governing: list[Check]
    worked: list[Worked]
    lines: list[tuple[MemberLine, list[Remark]]]
    joints: list[tuple[int, list[Remark]]]
    """Those with a check that fails or was not made."""


class Package(Renderer):
    def __init__(self, verification: Verification, imprint: dict[str, Any]) -> None:
        self._frame, self._excerpt = verification.frame, governing_excerpt(verification)
        self._governing = Workings(self._excerpt)
        super().__init__(ReportContent(verification, PackageSite(verification, self._excerpt), imprint))

    def render(self, logo: str) -> bytes:
        """`logo` is the address of an image, or empty."""
        described = IndexPage(self._verification, self._site, self._surroundings).overview()
        described |= {
            "details": self._frame.model.settings.project,
            "logo": logo,
            "chapters": list(self._chapters()),
            "general": [one for family in (STOREY, BUILDING, MATERIAL) for one in self._worked(family).values()],
            "symbols": self._governing.symbols(),
            "MEMBER": MEMBER,
            "JOINT": JOINT,
        }
        return encoded(self._jinja.get_template("package.html").render(described))

    def _chapters(self) -> Iterator[Chapter]:
        table, checks = self._excerpt.table, IndexPage(self._excerpt, self._site, self._surroundings)
        worked, remarks = self._worked(MEMBER) | self._worked(JOINT), self._remarks()
        rows: dict[tuple[str, str], list[int]] = defaultdict(list)
        for row, (kind, section) in enumerate(zip(table.columns["kind"], table.columns["section"], strict=True)):
            # A joint belongs to the section that gives its hoops.
            rows[Subject.COLUMN if kind == Subject.JOINT else kind, section].append(row)
        lines: dict[tuple[str, str], list[tuple[MemberLine, list[Remark]]]] = defaultdict(list)
        for line in sorted(member_lines(self._verification, self._site)):
            if self._frame.checked[line.member]:
                lines[line.kind, line.section].append((line, remarks.get((MEMBER, line.member), [])))
        joints, order = self._open_joints(remarks), list(ROW_RULES)

        for kind, schedule in schedule_tables(self._verification).items():
            for scheduled in schedule:
                name = scheduled.section.name
                own = sorted(rows[kind, name], key=lambda row: order.index(table.columns["check"].item(row)))
                elements = [(FAMILY_OF_KIND.item(table.kind[row]), table.element.item(row)) for row in own]
                elements += [(MEMBER, line.member) for line, _ in lines[kind, name] if (MEMBER, line.member) in worked]
                in_order = sorted(dict.fromkeys(elements), key=lambda one: (one[0], worked[one].shown is None))
                first = in_order[0][1]
                yield Chapter(
                    kind,
                    scheduled,
                    Markup((worked[MEMBER, first].shown or self._page_of(kind, first))["sections"]),
                    self._frame.members.id[first],
                    list(map(checks.check, own)),
                    [worked[one] for one in in_order],
                    lines[kind, name],
                    joints[name] if kind == Kind.COLUMN else [],
                )

    def _worked(self, family: int) -> dict[Element, Worked]:
        excerpt, frame, table = self._excerpt, self._frame, self._excerpt.table
        blocks = [one for one in (*excerpt.checks, *excerpt.workings) if family_of(one.calculation.kind) == family]
        kinds = dict(sorted({(one, block.calculation.kind) for block in blocks for one in block.element.tolist()}))
        if not kinds:
            return {}
        own = FAMILY_OF_KIND[table.kind] == family
        names = dict(zip(table.element[own].tolist(), table.columns["id"][own], strict=True))
        leading = [f"{kind}.flexure" for kind in KINDS] + ["joint.strong_column"]
        leaders = set(
            table.element[own & (table.status != NOT_CHECKED) & np.isin(table.columns["check"], leading)].tolist()
        )
        found = {}
        for (element, kind), working in zip(kinds.items(), self._governing.of(family, list(kinds)), strict=True):
            name = frame.members.id[element] if family == MEMBER else names[element]
            storey = frame.storey.item(element) if family == MEMBER else None
            shown = self._page_of(kind, element) if element in leaders else None
            found[family, element] = Worked(_anchor(self._site, kind, element), kind, name, storey, working, shown)
        return found

    def _remarks(self) -> dict[Element, list[Remark]]:
        """Of members and joints, failures first."""
        table, columns = self._verification.table, self._verification.table.columns
        family = FAMILY_OF_KIND[table.kind]
        rows = np.flatnonzero(np.isin(table.status, (FAIL, NOT_CHECKED, EXEMPT)) & np.isin(family, (MEMBER, JOINT)))
        found: dict[Element, list[Remark]] = defaultdict(list)
        for row in rows[np.argsort(-table.status[rows], kind="stable")].tolist():
            own, cause = (
                found[family.item(row), table.element.item(row)],
                (columns["check"][row], table.status.item(row)),
            )
            if not own or own[-1][:2] != cause:
                own.append(Remark(*cause, []))
            place = place_text(columns["location"][row], columns["plane"][row])
            own[-1].places.append((place, columns["utilisation"].item(row)))
        return found

    def _open_joints(self, remarks: dict[Element, list[Remark]]) -> dict[str, list[tuple[int, list[Remark]]]]:
        """Under each section. The audit has the exemptions of the others."""
        standing, sections = self._site.standing[JOINT], self._verification.table.columns["section"]
        found: dict[str, list[tuple[int, list[Remark]]]] = defaultdict(list)
        for node in np.flatnonzero(standing.status >= NOT_CHECKED).tolist():
            found[sections[standing.row[node]]].append((node, remarks[JOINT, node]))
        return found

    def _page_of(self, kind: Subject | Kind, element: int) -> dict[str, Any]:
        """What the element's own page shows besides its working."""
        return next(self._describe(PageBatch(None if kind == Subject.JOINT else Kind(kind), [element])))

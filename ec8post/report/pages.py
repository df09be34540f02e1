"""Renders the pages of a report."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from ec8post.checks.table import KINDS
from ec8post.checks.verification import Verification
from ec8post.report.index_page import IndexPage
from ec8post.report.joint_pages import JointPages
from ec8post.report.ledger import FAMILY_OF_KIND, JOINT, MATERIAL, STOREY, Ledger
from ec8post.report.member_pages import BeamPages, ColumnPages, Surroundings
from ec8post.report.site import FOLDERS, Site
from ec8post.report.templating import environment, template_text
from ec8post.report.workings import Workings, arrange

Page = tuple[int, int]
"""A family, and a position in it."""


@dataclass(frozen=True)
class Book:
    """All that the pages are made from."""

    verification: Verification
    site: Site
    imprint: dict[str, Any]
    """The project, version and fingerprints, which every page carries."""


class Renderer:
    """What a kind of page needs is worked out when the first of them is asked for."""

    def __init__(self, book: Book) -> None:
        self._verification, self._site = book.verification, book.site
        self._jinja = environment()
        self._jinja.globals |= {"site": book.site, "template_text": template_text, **book.imprint}
        self._surroundings = Surroundings(book.verification.frame, book.site)

    def write_front(self, folder: Path) -> None:
        """The index, the storeys and materials, and the stylesheet."""
        for name, text in (("index.html", self.index()), ("building.html", self.building())):
            _save(folder / name, text)
        _save(folder / "report.css", template_text("report.css"))

    def write(self, pages: Sequence[Page], folder: Path) -> None:
        for page in pages:
            _save(folder / self._site.file(*page), self.page(*page))

    def write_single_file(self, path: Path, advance: Callable[[int], None]) -> None:
        with path.open("wb") as file:
            file.write(_encoded(self.index() + self.building()))
            for page in self._site.pages:
                file.write(_encoded(self.page(*page)))
                advance(1)

    def index(self) -> str:
        described = IndexPage(self._verification, self._site, self._surroundings).describe()
        return self._jinja.get_template("index.html").render(described, key="index", up="")

    def building(self) -> str:
        table, prefix, parts = self._verification.table, self._site.prefix("building"), []
        for family in (STOREY, MATERIAL):
            rows = np.flatnonzero(FAMILY_OF_KIND[table.kind] == family)
            for row in rows[np.unique(table.element[rows], return_index=True)[1]].tolist():
                kind, element = KINDS[table.kind[row]], table.element.item(row)
                anchor = f"{prefix}{kind}{element}"
                checks = arrange(self._workings.of(family, element), f"{anchor}-").checks
                parts.append((anchor, kind, table.columns["id"][row], checks))
        return self._jinja.get_template("building.html").render(parts=parts, key="building", up="")

    def page(self, family: int, element: int) -> str:
        site, workings = self._site, self._workings.of(family, element)
        described = self._joints.describe(element) if family == JOINT else self._surroundings.describe(element)
        kind = described["kind"]
        if kind == "beam":
            described |= self._beams.describe(element, workings)
        elif kind == "column":
            described |= self._columns.describe(element)
        key = site.key(family, element)
        template = self._jinja.get_template(f"{kind if kind in ('beam', 'column', 'joint') else 'member'}.html")
        return template.render(
            described | arrange(workings, site.prefix(key))._asdict(),
            status=site.standing[family].status.item(element),
            key=key,
            prefix=site.prefix(key),
            up=site.up,
        )

    @cached_property
    def _workings(self) -> Workings:
        return Workings(Ledger(self._verification))

    @cached_property
    def _beams(self) -> BeamPages:
        assert self._verification.analysis.beams
        return BeamPages(self._verification, self._verification.analysis.beams)

    @cached_property
    def _columns(self) -> ColumnPages:
        assert self._verification.analysis.columns
        return ColumnPages(self._verification, self._verification.analysis.columns, self._site)

    @cached_property
    def _joints(self) -> JointPages:
        columns, audit = self._verification.analysis.columns, self._verification.audit
        assert columns and audit
        return JointPages(self._verification, columns, audit, self._site, self._surroundings)


def make_folders(site: Site, folder: Path) -> None:
    for name, has_page in zip(FOLDERS, site.has_page, strict=True):
        if has_page.any():
            (folder / name).mkdir()


def _encoded(text: str) -> bytes:
    return text.encode(errors="backslashreplace")


def _save(path: Path, text: str) -> None:
    path.write_bytes(_encoded(text))

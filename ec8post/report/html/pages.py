"""Renders the pages of a report."""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from markupsafe import Markup

from ec8post.checks.table import KINDS
from ec8post.checks.verification import Verification
from ec8post.model.kinds import MEMBER_KINDS, Kind
from ec8post.report.html.index_page import IndexPage
from ec8post.report.html.joint_pages import JointPages
from ec8post.report.html.member_lengths import MemberLength, lengths_per_member
from ec8post.report.html.member_pages import BeamPages, ColumnPages, Surroundings, WallPages
from ec8post.report.html.site import BUILDING, FAMILY_OF_KIND, FOLDERS, JOINT, MATERIAL, MEMBER, STOREY, Site
from ec8post.report.html.situations import compare_situations
from ec8post.report.html.templating import environment, macros, template_text
from ec8post.report.html.workings import Workings
from ec8post.report.text.notation import encoded
from ec8post.util.arrays import Ints

PAGES_AT_ONCE = 400


class PageBatch(NamedTuple):
    """Pages that are made together."""

    kind: Kind | None
    """Of the members; None for joints."""
    elements: list[int]

    @property
    def family(self) -> int:
        return JOINT if self.kind is None else MEMBER


@dataclass(frozen=True)
class ReportContent:
    """All that the pages are made from."""

    verification: Verification
    site: Site
    imprint: dict[str, Any]
    """The project, version and fingerprints, which every page carries."""

    def batches(self, by_section: bool) -> list[PageBatch]:
        """Members of one section have much in common, and are quicker to make together."""
        members, has_page = self.verification.frame.members, self.site.has_page
        order = np.argsort(members.section, kind="stable") if by_section else np.arange(len(members))
        order = order[has_page[MEMBER][order]]
        kinds: dict[Kind | None, Ints] = {kind: order[members.kind.among(kind)[order]] for kind in MEMBER_KINDS}
        return [
            PageBatch(kind, part.tolist())
            for kind, own in (kinds | {None: np.flatnonzero(has_page[JOINT])}).items()
            if len(own)
            for part in np.array_split(own, -(-len(own) // PAGES_AT_ONCE))
        ]


class Renderer:
    """What a kind of page needs is worked out when the first of them is asked for."""

    def __init__(self, content: ReportContent) -> None:
        self._content, self._verification, self._site = content, content.verification, content.site
        self._jinja = environment()
        self._jinja.globals |= {"site": content.site, "template_text": template_text, **content.imprint}
        self._jinja.globals["render"] = macros("working.html")
        self._surroundings = Surroundings(content.verification.frame, content.site)

    def write_front(self, folder: Path) -> None:
        """The index, the storeys and materials, and the stylesheet."""
        (folder / "index.html").write_bytes(self._index())
        (folder / "building.html").write_bytes(self._building())
        (folder / "report.css").write_bytes(encoded(template_text("report.css")))

    def write(self, batch: PageBatch, folder: Path) -> None:
        with _without_collection():
            for element, page in zip(batch.elements, self._pages(batch), strict=True):
                (folder / self._site.file(batch.family, element)).write_bytes(page)

    def write_single_file(self, path: Path, advance: Callable[[int], None]) -> None:
        with path.open("wb") as file:
            file.writelines([self._index(), self._building()])
            for batch in self._content.batches(by_section=False):
                with _without_collection():
                    file.writelines(self._pages(batch))
                advance(len(batch.elements))

    def _index(self) -> bytes:
        described = IndexPage(self._verification, self._site, self._surroundings).describe()
        return encoded(self._jinja.get_template("index.html").render(described, key="index", up=""))

    def _building(self) -> bytes:
        table, prefix, parts = self._verification.table, self._site.prefix("building"), []
        for family in (BUILDING, STOREY, MATERIAL):
            rows = np.flatnonzero(FAMILY_OF_KIND[table.kind] == family)
            elements, first = np.unique(table.element[rows], return_index=True)
            if len(rows):
                kind = KINDS[table.kind[rows[0]]]
                anchors = [f"{prefix}{kind}{element}" for element in elements.tolist()]
                workings = self._workings.of(family, elements.tolist())
                for anchor, name, working in zip(anchors, table.columns["id"][rows[first]], workings, strict=True):
                    checks = macros("working.html").sections(working.checks, f"{anchor}-")
                    parts.append((anchor, kind, name, Markup(checks)))
        template, symbols = self._jinja.get_template("building.html"), self._workings.symbols()
        return encoded(template.render(parts=parts, symbols=symbols, key="building", up=""))

    def _pages(self, batch: PageBatch) -> Iterator[bytes]:
        site, template = self._site, self._jinja.get_template("element.html")
        template.globals = dict(template.globals)  # It is copied for every page, and a plain dict the fastest.
        keys = [site.key(batch.family, element) for element in batch.elements]
        workings = self._workings.of(batch.family, batch.elements)
        statuses = site.standing[batch.family].status[batch.elements].tolist()
        for described, key, status, working in zip(self._describe(batch), keys, statuses, workings, strict=True):
            described |= {"key": key, "prefix": site.prefix(key), "up": site.up, "status": status}
            described["situations"] = compare_situations(working.summary)
            yield encoded(template.render(described, **working._asdict()))

    def _describe(self, batch: PageBatch) -> Iterator[dict[str, Any]]:
        if batch.kind is None:
            return map(self._joints.describe, batch.elements)
        places = (self._surroundings.describe(one) | {"lengths": self._lengths.get(one)} for one in batch.elements)
        if batch.kind not in self._member_pages:
            return places
        own = self._member_pages[batch.kind].describe(batch.elements)
        return (place | more for place, more in zip(places, own, strict=True))

    @cached_property
    def _workings(self) -> Workings:
        return Workings(self._verification)

    @cached_property
    def _member_pages(self) -> dict[Kind, BeamPages | ColumnPages | WallPages]:
        verification, reinforced = self._verification, self._verification.reinforced
        pages: dict[Kind, BeamPages | ColumnPages | WallPages] = {}
        if reinforced.beams:
            pages[Kind.BEAM] = BeamPages(verification, reinforced.beams, self._lengths)
        if reinforced.columns:
            pages[Kind.COLUMN] = ColumnPages(verification, reinforced.columns)
        if reinforced.walls:
            pages[Kind.WALL] = WallPages(verification, reinforced.walls, self._site)
        return pages

    @cached_property
    def _lengths(self) -> dict[int, list[MemberLength]]:
        return lengths_per_member(self._verification)

    @cached_property
    def _joints(self) -> JointPages:
        reinforced, audit = self._verification.reinforced, self._verification.audit
        assert reinforced.columns and reinforced.sums and audit
        return JointPages(
            self._verification, reinforced.columns, reinforced.sums, audit, self._site, self._surroundings
        )


def make_folders(site: Site, folder: Path) -> None:
    for name, has_page in zip(FOLDERS, site.has_page, strict=True):
        if has_page.any():
            (folder / name).mkdir()


@contextmanager
def _without_collection() -> Iterator[None]:
    """A batch makes a great many tuples and no cycles, so the garbage collector would only take time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()

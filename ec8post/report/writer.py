"""Writes a report's files into a folder."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import Any

from ec8post.checks.verification import Verification
from ec8post.report.exports.csv_file import write_csv
from ec8post.report.exports.summary import summarise, write_summary
from ec8post.report.logo import logo_address
from ec8post.report.publish import publishing

CHECKS_FILE, SUMMARY_FILE, WORKBOOK_FILE, INDEX_FILE = "checks.csv", "summary.json", "checks.xlsx", "index.html"
PACKAGE_FILE = "package.html"
Progress = Callable[[int, int], None]


def write_report(
    verification: Verification,
    folder: Path,
    *,
    html: bool = True,
    single_file: bool = False,
    xlsx: bool = False,
    package: bool = False,
    only: str | Iterable[str] | None = None,
    progress: Progress | None = None,
    jobs: int | None = None,
) -> Path:
    """Replaces the report in `folder`, and returns the file to open. See `Results.write_report`."""
    logo = logo_address(verification.frame.model) if package else ""
    summary = summarise(verification)
    with (
        publishing(folder) as draft,
        _writing_pages(verification, summary, draft, single_file, only, progress, jobs) if html else nullcontext(),
    ):
        write_csv(verification.table.columns, draft / CHECKS_FILE)
        write_summary(summary, draft / SUMMARY_FILE)
        if xlsx:
            from ec8post.report.exports.workbook import write_workbook

            write_workbook(verification, summary, draft / WORKBOOK_FILE)
        if package:
            from ec8post.report.html.package import Package

            (draft / PACKAGE_FILE).write_bytes(Package(verification, _imprint(summary)).render(logo))
    return folder / (INDEX_FILE if html else PACKAGE_FILE if package else WORKBOOK_FILE if xlsx else CHECKS_FILE)


def _imprint(summary: dict[str, Any]) -> dict[str, Any]:
    return {key: summary[key] for key in ("project", "version", "fingerprint", "fingerprints")}


@contextmanager
def _writing_pages(
    verification: Verification,
    summary: dict[str, Any],
    draft: Path,
    single_file: bool,
    only: str | Iterable[str] | None,
    progress: Progress | None,
    jobs: int | None,
) -> Iterator[None]:
    """Other processes start on the pages before the block, and this one joins them after it."""
    from ec8post.report.html.pages import Renderer, ReportContent, make_folders
    from ec8post.report.html.site import Site
    from ec8post.report.html.workers import PageQueue, process_count

    site = Site(verification, only, single_file)
    content = ReportContent(verification, site, _imprint(summary))
    done, total = 0, site.page_count

    def advance(pages: int) -> None:
        nonlocal done
        done += pages
        if progress:
            progress(done, total)

    advance(0)
    if single_file:
        yield
        Renderer(content).write_single_file(draft / INDEX_FILE, advance)
        return
    make_folders(site, draft)
    queue = PageQueue(content, draft)
    with queue.shared_with(process_count(total, jobs) - 1):
        yield
        renderer = Renderer(content)
        renderer.write_front(draft)
        queue.finish(renderer, advance)

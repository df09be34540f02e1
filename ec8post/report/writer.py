"""Writes a report's files into a folder."""

from collections.abc import Callable, Iterable
from pathlib import Path

from ec8post.checks.verification import Verification
from ec8post.report.csv_file import write_csv
from ec8post.report.publish import publishing
from ec8post.report.summary import summarise, write_summary


def write_report(
    verification: Verification,
    folder: Path,
    *,
    html: bool = True,
    single_file: bool = False,
    xlsx: bool = False,
    only: str | Iterable[str] | None = None,
    progress: Callable[[int, int], None] | None = None,
    jobs: int | None = None,
) -> Path:
    """Replaces the report in `folder`, and returns the file to open. See `Results.write_report`."""
    with publishing(folder) as draft:
        write_csv(verification.table.columns, draft / "checks.csv")
        write_summary(summarise(verification), draft / "summary.json")
    return folder / "checks.csv"

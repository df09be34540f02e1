"""`convert`, `extract`, `verify` and `diff`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ec8post.cli.printing import kept_lines, print_lines
from ec8post.model.problems import InputError, Problem

if TYPE_CHECKING:
    import pandas as pd

CHANGED = 1
UNDECIDED = 3

ReportFile = Annotated[
    str,
    typer.Argument(metavar="FILE", help="An HDF5 file with a report attached, or its project. FILE@2 is revision 2."),
]


def convert(
    project: Annotated[Path, typer.Argument(help="A project's folder, its ec8post.toml, or an HDF5 model file.")],
    target: Annotated[Path, typer.Argument(help="An .h5 file, or a new folder.")],
) -> None:
    """Pack a project into one HDF5 file, or write it out as tables."""
    from ec8post.archive import storing

    storing.convert(project, target)
    print_lines([f"Wrote {target}"])


def extract(
    file: ReportFile, out: Annotated[Path, typer.Option(metavar="DIR", help="The folder to write into.")]
) -> None:
    """Write out a report that is attached to an HDF5 file."""
    from ec8post.archive import storing

    report = storing.find_report(file)
    lines = [f"Wrote revision {storing.extract(report.path, out, report.revision)} of {report.path} to {out}"]
    if report.is_of_another_project:
        lines.append(f"It was not made from {file}. `ec8post verify` says whether it holds for that project.")
    print_lines([*lines, *kept_lines(out)])


def verify(file: ReportFile) -> None:
    """Say whether an attached report still belongs to the model.

    Exit status: 0 it does; 1 something has changed; 2 bad input or an error.
    """
    from ec8post.archive import storing
    from ec8post.archive.provenance import trace_provenance

    report = storing.find_report(file)
    found = trace_provenance(report.path, report.revision, report.project)
    lines = [
        f"Revision {found.revision} of {found.revisions[-1]}, attached {found.time} by ec8post {found.version}.",
        f"Its verdict: {found.verdict}. Fingerprint: {found.fingerprint}",
        *found.remarks,
        "The report belongs to the model."
        if found.belongs
        else "The report does NOT belong to the model as it is now.",
        *(f"  {part} changed {where}" for part, where in found.changed.items()),
    ]
    print_lines(lines)
    if not found.belongs:
        raise typer.Exit(CHANGED)


def diff(
    old: Annotated[str, typer.Argument(help="A report's folder or checks.csv, or an HDF5 file. FILE@2 is revision 2.")],
    new: Annotated[
        str | None, typer.Argument(help="The same. If left out, OLD's last two revisions are compared.")
    ] = None,
    top: Annotated[int, typer.Option(min=0, metavar="N", help="How many changes in utilisation to list.")] = 10,
) -> None:
    """Compare two reports: what newly fails, what was mended, and the largest changes in utilisation.

    Exit status: 0 nothing got worse; 1 something newly fails; 2 bad input or an error; 3 a row is no longer decided.
    """
    from ec8post.archive.diff import compare, describe

    names = _last_two(old) if new is None else (old, new)
    difference = compare(*map(_checks_of, names))
    print_lines([f"From {names[0]} to {names[1]}", "", *describe(difference, top)])
    if len(difference.newly_failing):
        raise typer.Exit(CHANGED)
    if len(difference.undecided):
        raise typer.Exit(UNDECIDED)


def _last_two(name: str) -> tuple[str, str]:
    """A revision and the one before it."""
    from ec8post.archive import storing

    path, last = storing.split_revision(name)
    numbers = [] if path.is_dir() or path.suffix.lower() == ".csv" else storing.revision_numbers(path, last)
    if len(numbers) < 2:
        raise InputError(Problem("There is only one report here", name, mend="Name a second one to compare it with"))
    return f"{path}@{numbers[-2]}", f"{path}@{numbers[-1]}"


def _checks_of(name: str) -> "pd.DataFrame":
    from ec8post.archive import storing
    from ec8post.archive.diff import read_checks
    from ec8post.report.writer import CHECKS_FILE, INDEX_FILE, SUMMARY_FILE

    path, revision = storing.split_revision(name)
    if revision is None and path.is_dir():
        folder = path if (path / CHECKS_FILE).exists() or not (path / "report").is_dir() else path / "report"
        path = folder / CHECKS_FILE
    elif path.is_file() and path.name in (SUMMARY_FILE, INDEX_FILE):
        path = path.with_name(CHECKS_FILE)
    plain = revision is None and path.suffix.lower() == ".csv"
    return read_checks(path.read_bytes() if plain else storing.read_checks_file(path, revision), name)


COMMANDS = (convert, extract, verify, diff)

"""Many projects, one summary table."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import chain, count
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from ec8post.checks.sheet import STATUSES
from ec8post.checks.verification import Verification, run_checks
from ec8post.model.problems import InputError
from ec8post.project import load
from ec8post.report.digest import governing_per_rule
from ec8post.report.exports.csv_file import write_csv
from ec8post.report.publish import folder_in_turn, published_files, publishing
from ec8post.report.writer import CHECKS_FILE
from ec8post.results import Results

COUNTS = (*STATUSES, "warnings")
COLUMNS = ("project", "verdict", *COUNTS, "governing_check", "governing_id", "utilisation", "report", "error")
SUMMARY_FILE = "summary.csv"
Row = dict[str, Any]


@dataclass(frozen=True)
class Output:
    """Where and how to write one project's report."""

    folder: Path
    html: bool = True
    single_file: bool = False
    xlsx: bool = False
    only: str | tuple[str, ...] | None = None
    attach: bool = False
    package: bool = False

    def write(
        self, results: Results, jobs: int | None = None, progress: Callable[[int, int], None] | None = None
    ) -> Path:
        """Returns the file to open."""
        names = ("html", "single_file", "xlsx", "package", "only")
        options: dict[str, Any] = {name: getattr(self, name) for name in names}
        return results.write_report(self.folder, **options, jobs=jobs, progress=progress)

    def attach_if_wanted(self, results: Results) -> Path | None:
        """Returns the file that the report was attached to."""
        if not self.attach:
            return None
        from ec8post.archive.storing import attach

        return attach(results, self.folder)

    @contextmanager
    def replacing_report(self) -> Iterator[None]:
        """An error in the block leaves the earlier report in the folder, and gets a note that says so."""
        try:
            yield
        except BaseException as error:
            if CHECKS_FILE in published_files(self.folder):
                error.add_note(f"The report in {self.folder} is from an earlier run, and is out of date.")
            raise


def check_many(
    projects: Iterable[str | PathLike[str]], *, executor: Executor | None = None, write_reports: bool = False
) -> pd.DataFrame:
    """Checks each project, and returns a row for each, in order.

    A project that cannot be checked gets the verdict `error`, with the reason, and does not stop the rest. Any
    `concurrent.futures` executor spreads the work, such as Dask's `client.get_executor()`; its workers must see the
    same files. `write_reports` writes each project's report where `ec8post check` would.
    """
    if isinstance(projects, str | PathLike):
        raise TypeError("check_many takes a list of projects; for one, call ec8post.check")
    paths = [Path(project) for project in projects]
    outputs = [Output(folder) if write_reports else None for folder in report_folders(paths, None)]
    return summary_table(summaries(paths, outputs, executor))


def default_folder(project: Path) -> Path:
    """`report` in the project's folder. Projects that are single files may share a folder, so each gets its own."""
    if project.is_dir():
        return project / "report"
    return project.with_name("report" if project.name.lower() == "ec8post.toml" else f"{project.stem}_report")


def report_folders(projects: list[Path], out: Path | None) -> list[Path]:
    """Each project's own, or one under `out` that is named for it."""
    if out is None:
        return [default_folder(project) for project in projects]
    folders: dict[str, Path] = {}
    for project in projects:
        path = project.resolve()
        stem = path.parent.name if path.name.lower() == "ec8post.toml" else path.name if path.is_dir() else path.stem
        names = chain([stem], (f"{stem}-{number}" for number in count(2)))
        name = next(name for name in names if name.casefold() not in folders and name.casefold() != SUMMARY_FILE)
        folders[name.casefold()] = out / name
    return list(folders.values())


def write_summary_table(summary: pd.DataFrame, folder: Path) -> Path:
    kinds = {name: float if name in (*COUNTS, "utilisation") else object for name in COLUMNS}
    with publishing(folder) as draft:
        write_csv({name: summary[name].astype(kind).to_numpy() for name, kind in kinds.items()}, draft / SUMMARY_FILE)
    return folder / SUMMARY_FILE


def summary_table(rows: Iterable[Row]) -> pd.DataFrame:
    blank = dict.fromkeys(("governing_check", "governing_id", "report", "error"), "")
    table = pd.DataFrame([blank | row for row in rows], columns=list(COLUMNS))
    return table.astype(dict.fromkeys(COUNTS, "Int64") | {"utilisation": float})


def summaries(
    paths: list[Path], outputs: Sequence[Output | None], executor: Executor | None, jobs: int | None = None
) -> Iterator[Row]:
    """A row for each project, in order. Without an executor, each one's pages are rendered in `jobs` processes."""
    # Workers may have another working folder.
    tasks = [
        (path.absolute(), output and replace(output, folder=output.folder.absolute()))
        for path, output in zip(paths, outputs, strict=True)
    ]
    futures = [executor.submit(_summarise, *task, 1) for task in tasks] if executor else []
    try:
        for number, path in enumerate(paths):
            try:
                row = futures[number].result() if executor else _summarise(*tasks[number], jobs)
            except Exception as error:  # Even after a worker has died, the other projects still count.
                said = str(error) if isinstance(error, InputError | OSError) else f"{type(error).__name__}: {error}"
                row = {"verdict": "error", "error": "\n".join([said, *getattr(error, "__notes__", ())])}
            yield {"project": str(path)} | row
    finally:
        for future in futures:
            future.cancel()


def _summarise(project: Path, output: Output | None, jobs: int | None) -> Row:
    if output is None:
        return _row(run_checks(load(project)))
    with folder_in_turn(output.folder):
        with output.replacing_report():
            verification = run_checks(load(project))
            results = Results(verification)
            entry = output.write(results, jobs)
        output.attach_if_wanted(results)
    return _row(verification) | {"report": str(entry)}


def _row(verification: Verification) -> Row:
    row: Row = {"verdict": verification.verdict, **verification.counts}
    row["warnings"] = len(verification.scope.alerts + verification.scope.warnings)
    cells = verification.table.columns
    for worst in governing_per_rule(verification.table)[:1]:
        row |= {"governing_check": cells["check"][worst], "governing_id": cells["id"][worst]}
        row["utilisation"] = cells["utilisation"][worst]
    return row

"""Reports that live in the model's HDF5 file: attach, extract, verify, and convert a project to or from that file."""

import os
import re
import shutil
import tempfile
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from ec8post import plugins
from ec8post.archive.provenance import cleaned_parts, home_of, is_origin, origin_of
from ec8post.model.adapter import Attachment
from ec8post.model.fingerprint import fingerprint, fingerprints
from ec8post.model.problems import InputError, Problem
from ec8post.model.source import EDITION, Source
from ec8post.project import Project, load, read_project, read_source
from ec8post.report.manifest import edited_among
from ec8post.report.publish import is_safe_name, published_files, publishing
from ec8post.report.writer import CHECKS_FILE, SUMMARY_FILE
from ec8post.results import Results
from ec8post.util.locks import in_turn
from ec8post.util.text import first_few, quoted
from ec8post.version import __version__


def attach(results: Results, report_folder: Path) -> Path:
    """Stores the report in the model's HDF5 file, or in an archive beside any other source. Returns that file."""
    model = results.model
    if not model.source_paths:
        raise InputError(Problem("This model was not read from a file, so there is none to attach its report to"))
    names, digest = published_files(report_folder), fingerprint(model)
    if {CHECKS_FILE, SUMMARY_FILE} - set(names) or digest.encode() not in (report_folder / SUMMARY_FILE).read_bytes():
        mend = "Write the report before attaching it"
        raise InputError(Problem("The report on this model is not here", str(report_folder), mend=mend))
    if edited := edited_among(report_folder, names):
        message = f"The report was edited after it was written: {first_few(edited)}"
        raise InputError(Problem(message, str(report_folder), mend="Write it again before attaching it"))
    home = home_of(model.source_paths)
    project = read_project(model.project_file) if model.project_file else None
    facts = {
        "version": __version__,
        "time": datetime.now(UTC).isoformat(timespec="seconds"),
        "project": model.settings.project.name,
        "verdict": results.verdict,
        "fingerprint": digest,
        "edition": str(EDITION),
    }
    attachment = Attachment(
        facts=facts | {f"fingerprint_{part}": own for part, own in fingerprints(model).items()},
        origin=origin_of(project, home),
        inputs=model.source,
        added=cleaned_parts(project, model.settings.model.length_unit) if project else None,
        archive=home != model.source_paths[0],
        # Notes are long and of uneven length, so they are left to checks.csv.
        checks=results.checks.drop(columns="note"),
        folder=report_folder,
        names=names,
    )
    with in_turn(home.resolve().with_name(".ec8post-attaching")):
        plugins.hdf5().add_revision(home, attachment)
    return home


def extract(path: Path, folder: Path, revision: int | None = None) -> int:
    """Writes an attached report into a folder, and returns the number of its revision."""
    with publishing(folder) as draft, plugins.hdf5().opened(path, revision) as found:
        found.require_intact()
        for name, content in found.files():
            if not is_safe_name(name):
                raise InputError(Problem(f"The report names a file outside its folder: {quoted(name)}", str(path)))
            try:
                (draft / name).parent.mkdir(parents=True, exist_ok=True)
                (draft / name).write_bytes(content)
            except OSError as error:
                raise InputError(Problem(f"Could not write {quoted(name)}: {error.strerror}", str(folder))) from error
        return found.number


def read_checks_file(path: Path, revision: int | None = None) -> bytes:
    """The checks.csv of an attached report."""
    with plugins.hdf5().opened(path, revision) as found:
        found.require_intact()
        return bytes(dict(found.files(CHECKS_FILE)).get(CHECKS_FILE, b""))


def revision_numbers(path: Path, last: int | None = None) -> list[int]:
    with plugins.hdf5().opened(path, last) as found:
        return [number for number in found.numbers if number <= found.number]


def split_revision(name: str) -> tuple[Path, int | None]:
    """`model.h5@2` is revision 2 of model.h5, unless a file has that very name."""
    match = re.fullmatch(r"(.+)@([0-9]{1,9})", name)
    return (Path(match[1]), int(match[2])) if match and not os.path.lexists(name) else (Path(name), None)


@dataclass(frozen=True)
class NamedReport:
    """The attached report that a name on the command line stands for."""

    path: Path
    revision: int | None
    project: Project | None = None
    is_of_another_project: bool = False


def find_report(name: str) -> NamedReport:
    """As `split_revision`. A project stands for its own latest report, since several may attach to one file."""
    path, revision = split_revision(name)
    if not (path.is_dir() or path.suffix.lower() == ".toml"):
        return NamedReport(path, revision)
    project = read_project(path)
    home = home_of(project.source_paths)
    if not home.exists():
        raise InputError(Problem("No report is attached to this project", name, mend="Run check with --attach"))
    for number in reversed(revision_numbers(home)) if revision is None else [revision]:
        with plugins.hdf5().opened(home, number) as found, suppress(InputError):
            if is_origin(project, found.origin(), home):
                return NamedReport(home, number, project)
    return NamedReport(home, revision, project, is_of_another_project=True)


def convert(project: Path, target: Path) -> None:
    """Packs a project into one HDF5 file, or writes it out as a new folder of tables."""
    if target.suffix.lower() in plugins.hdf5().SUFFIXES and not target.is_dir():
        source = _inputs(project)
        target.parent.mkdir(parents=True, exist_ok=True)
        plugins.hdf5().write_source(source, target)
        return
    if re.fullmatch(r"\.[a-z][a-z0-9]{1,4}", target.suffix.lower()) and not target.is_dir():
        raise InputError(Problem("Cannot write this kind of file", str(target), mend="Name an .h5 file, or a folder"))
    if target.exists() and (not target.is_dir() or any(target.iterdir())):
        raise InputError(Problem("Something is here already", str(target), mend="Name a new or an empty folder"))
    source = _inputs(project)
    target.mkdir(parents=True, exist_ok=True)
    # A table that was cut short would read as a whole one, so nothing gets its name until all are written.
    with tempfile.TemporaryDirectory(prefix=".partial-", dir=target) as scratch:
        plugins.tables().write_project(source, Path(scratch))
        for file in sorted(Path(scratch).iterdir(), key=lambda file: file.suffix == ".toml"):
            shutil.move(file, target)


def _inputs(project: Path) -> Source:
    """A project's validated inputs, or those of a model file that holds an analysis alone."""
    if plugins.hdf5().is_hdf5(project) and "materials" not in (source := read_source([project], {})).settings:
        return source
    return load(project).source

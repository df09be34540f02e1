"""Whether an attached report still belongs to its model. Nothing here runs a script."""

import os
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from ec8post import plugins
from ec8post.archive.changes import changed_tables, plain_settings, stated_unit
from ec8post.archive.scripts import script_digests, scripts_of
from ec8post.model.adapter import AttachedReport
from ec8post.model.doubts import read_alert
from ec8post.model.fingerprint import fingerprints
from ec8post.model.problems import InputError
from ec8post.model.source import EDITION, Request, Source, laid_over
from ec8post.project import Project, own_parts, read_project, read_source
from ec8post.reading.build import build_model
from ec8post.reading.cells.cleaning import clean_table
from ec8post.reading.faults import Faults

PARTS = ("geometry", "forces", "schedule", "settings")
UNKNOWN_PART = "inputs"
_IN_PROJECT = "in the project's files"


@dataclass(frozen=True)
class Provenance:
    """What `trace_provenance` found."""

    revision: int
    revisions: tuple[int, ...]
    version: str
    time: str
    verdict: str
    fingerprint: str
    changed: dict[str, str]
    """Where each thing changed: geometry, forces, schedule, settings or report; or inputs, if that cannot be told."""
    remarks: tuple[str, ...]
    """What was compared, and what could not be."""

    @property
    def belongs(self) -> bool:
        return not self.changed


def trace_provenance(path: Path, revision: int | None = None, project: Project | None = None) -> Provenance:
    """Compares an attached report with the file's present model, and with a project: its own, unless one is given."""
    with plugins.hdf5().opened(path, revision) as found:
        comparison = _Comparison(found, path)
        comparison.run(project)
        facts = {name: found.fact(name) for name in ("version", "time", "verdict", "fingerprint")}
        changed, remarks = comparison.changed, tuple(comparison.remarks)
        return Provenance(found.number, tuple(found.numbers), changed=changed, remarks=remarks, **facts)


def home_of(source_paths: tuple[Path, ...]) -> Path:
    """The file that holds the reports on a source."""
    first = source_paths[0]
    if plugins.hdf5().is_hdf5(first):
        return first
    return first / "model.ec8post.h5" if first.is_dir() else first.with_name(f"{first.stem}.ec8post.h5")


def origin_of(project: Project | None, home: Path) -> dict[str, Any]:
    """Where the project lies, seen from the file, and the state of a script that cannot be run again to compare."""
    if project is None:
        return {}
    place = str(project.file.parent.resolve() / project.file.name)
    with suppress(ValueError):  # There is no relative path between two drives.
        place = os.path.relpath(place, home.resolve().parent)
    return {"project_file": Path(place).as_posix(), "scripts": script_digests(project)}


def is_origin(project: Project, origin: dict[str, Any], home: Path) -> bool:
    """Whether this is the project from which a report in `home` was made."""
    file = _project_file(origin, home)
    return file is not None and os.path.realpath(file) == os.path.realpath(project.file)


def _project_file(origin: dict[str, Any], home: Path) -> Path | None:
    place = origin.get("project_file")
    return (
        Path(os.path.normpath(home.resolve().parent / place)) if isinstance(place, str) and "\0" not in place else None
    )


def cleaned_parts(project: Project, length_unit: str | None) -> Source:
    """A project's own settings and tables, with typed columns."""
    own, faults = own_parts(project), Faults()
    tables = {name: clean_table(name, table, length_unit, None, faults) for name, table in own.tables.items()}
    Faults([*own.problems, *faults.problems]).raise_if_any()
    return replace(own, tables={name: table for name, table in tables.items() if table})


class _Comparison:
    """Holds an attached revision against each place where its inputs can still be found."""

    def __init__(self, revision: AttachedReport, path: Path) -> None:
        self.revision, self.path = revision, path
        self.stored = {part: revision.fact(f"fingerprint_{part}") for part in PARTS}
        self.sound = revision.is_intact("inputs")
        edition = revision.fact("edition")
        self.edition = int(edition) if edition.isascii() and edition.isdigit() else 1
        self.changed: dict[str, str] = {}
        self.remarks: list[str] = []

    def run(self, named: Project | None) -> None:
        if self.edition < EDITION:
            self.remarks.append(
                "An earlier release made the report, and the files were read as it read them. "
                "This one reads more of some files: check again to use that."
            )
        if not self.revision.is_intact("report"):
            self._note(["report"], "in the attached pages, results or their record")
        if not self.sound:
            self._compare(self.revision.inputs, "in the attached inputs")
        if not self.revision.is_archive:
            self._compare(self._own_model, "in the file's own model")
        try:
            origin = self.revision.origin()
        except InputError:
            self._note(["report"], "in its record")
        else:
            if named is None:
                self._compare_origin(origin)
            else:
                if not is_origin(named, origin, self.path):
                    self.remarks.append(f"It was made from {origin.get('project_file', 'the file alone')}.")
                self._compare_project(named, origin)
        if not self.sound and not self.changed:
            self._note([UNKNOWN_PART], "in the attached copy")

    def _own_model(self) -> Source:
        def read_own(request: Request) -> Source:
            return read_source(request.paths, request.settings, edition=self.edition)

        return self.revision.present_inputs(read_own)

    def _compare_origin(self, origin: dict[str, Any]) -> None:
        home, file = self.path.resolve(), _project_file(origin, self.path)
        if file is None:
            self.remarks.append("The report was made from this file alone, with no project beside it.")
            return
        place = origin["project_file"]
        if file.suffix.lower() != ".toml" or not os.path.isfile(file):  # noqa: PTH113 (never raises)
            self.remarks.append(f"Its project, {place}, is not beside it: only what the file holds was compared.")
            return
        try:
            project = read_project(file)
        except InputError as error:
            self._note(["settings"], f"{_IN_PROJECT}, which can no longer be read: {error.problems[0]}")
            return
        # The path came out of the file, so a project elsewhere is read only if it names this file in return.
        if not home.is_relative_to(file.parent) and home_of(project.source_paths).resolve() != home:
            self._note(["settings"], f"{_IN_PROJECT}, which now name another source")
        else:
            self._compare_project(project, origin)

    def _compare_project(self, project: Project, origin: dict[str, Any]) -> None:
        self.remarks.append(f"The project {project.file} was compared too.")
        project = replace(project, edition=self.edition)
        if scripts_of(project):
            self._compare_scripted(project, origin, _IN_PROJECT)
        else:
            self._compare(lambda: _project_source(project), _IN_PROJECT)

    def _compare_scripted(self, project: Project, origin: dict[str, Any], where: str) -> None:
        before, made_from = origin.get("scripts"), _project_file(origin, self.path)
        # The files are named as seen from the project that the report was made from.
        seen_from = (
            project if made_from is None or is_origin(project, origin, self.path) else replace(project, file=made_from)
        )
        now, then = script_digests(seen_from), before if isinstance(before, dict) else {}
        if edited := sorted(name for name in now.keys() | then.keys() if now.get(name) != then.get(name)):
            self._note(["forces"], f"(or may have, and so may the geometry) with edits to {', '.join(edited)}")
        self.remarks.append(f"The script was not run. The text of {', '.join(now) or 'no file'} was compared instead.")
        try:
            added = self.revision.added()
            used = self._inputs or added
            own = cleaned_parts(project, stated_unit(used, "length_unit") or used.length_unit)
        except InputError as error:
            self._note(["schedule"], f"{where}, which can no longer be read: {error.problems[0]}")
            return
        self._note(changed_tables(own, added), where)
        if plain_settings(own) != plain_settings(added):
            self._note(["settings"], where)
        self._note_new_doubts(own, added, where)

    def _compare(self, read: Callable[[], Source], where: str) -> None:
        source = None
        try:
            source = read()
            model = build_model(source)
        except InputError as error:
            parts = []
            if source and self._inputs:
                parts = changed_tables(source, self._inputs, roughly=True)
                if plain_settings(source) != plain_settings(self._inputs):
                    parts.append("settings")
            if source and not parts and self._is_only_refused_now(source):
                self.remarks.append(
                    f"Nothing changed {where}, but this release refuses the inputs: {error.problems[0]}"
                )
                return
            self._note(parts or [UNKNOWN_PART], f"{where}, which can no longer be checked: {error.problems[0]}")
            return
        now = fingerprints(model)
        if not (self.sound and self._inputs):
            self._note([part for part in PARTS if now[part] != self.stored[part]], where)
            return
        # Another release may take fingerprints in another way, so those of the attached inputs are taken afresh.
        then = self.stored if now == self.stored else self._rebuilt or self.stored
        parts = changed_tables(model.source, self._inputs)
        if "schedule" in parts and now["schedule"] == then["schedule"]:
            parts.remove("schedule")  # 3Ø20 is 3d20.
        # If the same tables give another model, they are being read under other settings.
        if now["settings"] != then["settings"] or (now != then and not parts):
            parts.append("settings")
        self._note(parts, where)
        self._note_new_doubts(source, self._inputs, where)

    def _note_new_doubts(self, now: Source, then: Source, where: str) -> None:
        """What cannot be applied, such as the release of a column, is in no table, but would change the verdict."""
        known = {read_alert(alert)[0] for alert in then.alerts}
        new = [text for doubt, text in map(read_alert, now.alerts) if doubt not in known]
        if new and self.edition == EDITION and not self.changed:
            self._note([UNKNOWN_PART], f"{where}: {new[0]}")

    def _is_only_refused_now(self, source: Source) -> bool:
        """Whether a source that roughly matches the attached inputs is those inputs, under a stricter release."""
        if source.problems or not (self.sound and self._inputs) or self._rebuilt:
            return False
        if "assignments" not in source.tables:
            return not changed_tables(source, self._inputs)
        # The attached tables have the assignments laid over them, so these are compared on their own.
        added = self.revision.added().tables
        now, then = ({name: own[name] for name in own.keys() & {"assignments"}} for own in (source.tables, added))
        return not changed_tables(replace(source, tables=now), replace(source, tables=then))

    @cached_property
    def _inputs(self) -> Source | None:
        with suppress(InputError):
            source: Source = self.revision.inputs()
            return source
        return None

    @cached_property
    def _rebuilt(self) -> dict[str, str] | None:
        with suppress(InputError):
            return fingerprints(build_model(self._inputs)) if self._inputs else None
        return None

    def _note(self, parts: Iterable[str], where: str) -> None:
        for part in parts:
            self.changed.setdefault(part, where)


def _project_source(project: Project) -> Source:
    analysis = read_source(project.source_paths, project.settings, project.file.name, project.edition)
    return laid_over(analysis, own_parts(project))

"""Whether an attached report still belongs to its model. Nothing here runs a script."""

import os
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ec8post import plugins
from ec8post.archive.scripts import script_digests, scripts_of
from ec8post.model.adapter import AttachedReport
from ec8post.model.fingerprint import fingerprints
from ec8post.model.problems import InputError
from ec8post.model.source import Request, Source, Table, laid_over
from ec8post.project import Project, own_parts, read_project, read_source
from ec8post.reading.build import build_model
from ec8post.reading.cells.cleaning import clean_table, converted
from ec8post.reading.faults import Faults

PARTS = ("geometry", "forces", "schedule", "settings")
TABLES_OF = {
    "geometry": ("nodes", "members", "assignments", "properties"),
    "forces": ("forces", "displacements", "shears", "modes"),
    "schedule": ("beams", "columns"),
}
UNKNOWN_PART = "inputs"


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


def trace_provenance(path: Path, revision: int | None = None) -> Provenance:
    """Compares an attached report with the file's present model, and with the project that it was made from."""
    with plugins.hdf5().opened(path, revision) as found:
        comparison = _Comparison(found, path)
        comparison.run()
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
        self.changed: dict[str, str] = {}
        self.remarks: list[str] = []

    def run(self) -> None:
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
            self._compare_project(origin)
        if not self.sound and not self.changed:
            self._note([UNKNOWN_PART], "in the attached copy")

    def _own_model(self) -> Source:
        def read_own(request: Request) -> Source:
            return read_source(request.paths, request.settings)

        return self.revision.present_inputs(read_own)

    def _compare_project(self, origin: dict[str, Any]) -> None:
        place = origin.get("project_file")
        if not isinstance(place, str):
            self.remarks.append("The report was made from this file alone, with no project beside it.")
            return
        home = self.path.resolve()
        file = Path(os.path.normpath(home.parent / place))
        if file.suffix.lower() != ".toml" or not os.path.isfile(file):  # noqa: PTH113 (never raises)
            self.remarks.append(f"Its project, {place}, is not beside it: only what the file holds was compared.")
            return
        where = "in the project's files"
        try:
            project = read_project(file)
        except InputError as error:
            self._note(["settings"], f"{where}, which can no longer be read: {error.problems[0]}")
            return
        self.remarks.append(f"The project {file} was compared too.")
        # The path came out of the file, so a project elsewhere is read only if it names this file in return.
        if not home.is_relative_to(file.parent) and home_of(project.source_paths).resolve() != home:
            self._note(["settings"], f"{where}, which now name another source")
        elif scripts_of(project):
            self._compare_scripted(project, origin.get("scripts"), where)
        else:
            self._compare(lambda: _project_source(project), where)

    def _compare_scripted(self, project: Project, before: object, where: str) -> None:
        now, then = script_digests(project), before if isinstance(before, dict) else {}
        if edited := sorted(name for name in now.keys() | then.keys() if now.get(name) != then.get(name)):
            self._note(["forces"], f"(or may have, and so may the geometry) with edits to {', '.join(edited)}")
        self.remarks.append(f"The script was not run. The text of {', '.join(now) or 'no file'} was compared instead.")
        try:
            added = self.revision.added()
            used = self._inputs or added
            own = cleaned_parts(project, _stated(used, "length_unit") or used.length_unit)
        except InputError as error:
            self._note(["schedule"], f"{where}, which can no longer be read: {error.problems[0]}")
            return
        self._note(_changed_tables(own, added) + ["settings"] * (_settings(own) != _settings(added)), where)

    def _compare(self, read: Callable[[], Source], where: str) -> None:
        source = None
        try:
            source = read()
            model = build_model(source)
        except InputError as error:
            parts = []
            if source and self._inputs:
                parts = _changed_tables(source, self._inputs, roughly=True)
                parts += ["settings"] * (_settings(source) != _settings(self._inputs))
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
        parts = _changed_tables(model.source, self._inputs)
        if "schedule" in parts and now["schedule"] == then["schedule"]:
            parts.remove("schedule")  # 3Ø20 is 3d20.
        # If the same tables give another model, they are being read under other settings.
        self._note(parts + ["settings"] * (now["settings"] != then["settings"] or (now != then and not parts)), where)

    def _is_only_refused_now(self, source: Source) -> bool:
        """Whether a source that roughly matches the attached inputs is those inputs, under a stricter release."""
        if source.problems or not (self.sound and self._inputs) or self._rebuilt:
            return False
        if "assignments" not in source.tables:
            return not _changed_tables(source, self._inputs)
        # The attached tables have the assignments laid over them, so these are compared on their own.
        added = self.revision.added().tables
        now, then = ({name: own[name] for name in own.keys() & {"assignments"}} for own in (source.tables, added))
        return not _changed_tables(replace(source, tables=now), replace(source, tables=then))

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
    return laid_over(read_source(project.source_paths, project.settings, project.file.name), own_parts(project))


def _settings(source: Source) -> dict[str, Any]:
    settings: dict[str, Any] = plugins.hdf5().plain_settings(source.settings)
    return settings


def _stated(source: Source, key: str) -> str | None:
    """A unit under [model], in settings that may not have been validated."""
    model = source.settings.get("model")
    return str(model[key]) if isinstance(model, dict) and model.get(key) else None


def _changed_tables(now: Source, then: Source, roughly: bool = False) -> list[str]:
    """Compares whole tables, whereas fingerprints leave out what the checks do not use, such as other load cases.

    `roughly` is for a source that could not be built into a model, and so lacks what the assignments add.
    """

    def differs(name: str) -> bool:
        ours, theirs = now.tables.get(name), then.tables.get(name)
        if not (ours and theirs):
            return bool(ours or theirs) and not (roughly and name == "assignments")
        if ours.units == theirs.units and ours.rows.reset_index(drop=True).equals(theirs.rows.reset_index(drop=True)):
            return False
        ours, theirs = _cleaned(name, now), _cleaned(name, then)
        if not (ours and theirs):
            return True
        in_ours, in_theirs = _filled_columns(ours), _filled_columns(theirs)
        if in_ours != in_theirs and not roughly:
            return True
        headers = sorted(in_ours & in_theirs)
        return not np.array_equal(_row_hashes(name, ours, headers), _row_hashes(name, theirs, headers))

    return [part for part, names in TABLES_OF.items() if any(map(differs, names))]


def _cleaned(name: str, source: Source) -> Table | None:
    length, force = (getattr(source, key) or _stated(source, key) for key in ("length_unit", "force_unit"))
    return clean_table(name, source.tables[name], length, force, Faults())


def _filled_columns(table: Table) -> set[str]:
    return {str(header) for header, cells in table.rows.items() if (cells.notna() & (cells != "")).any()}


def _row_hashes(name: str, table: Table, headers: list[str]) -> NDArray[np.uint64]:
    """A number for each row, from its values in N and mm, sorted so that the order of the rows does not count."""
    hashes = np.zeros(len(table.rows), np.uint64)
    for header in headers:
        cells = table.rows[header]
        if cells.dtype.kind == "f":
            cells = pd.Series(np.nan_to_num(converted(name, table, header) + 0.0, nan=np.inf))
        hashes = hashes * np.uint64(1_000_003) + pd.util.hash_pandas_object(cells, index=False).to_numpy(np.uint64)
    return np.sort(hashes)

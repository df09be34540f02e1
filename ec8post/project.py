"""From a project's files to a validated Model."""

import os
import re
import tomllib
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ec8post import plugins
from ec8post.model.model import Model
from ec8post.model.problems import InputError, Problem
from ec8post.model.settings import Design, Materials, ModelSettings
from ec8post.model.source import EDITION, Request, Source, laid_over
from ec8post.reading import limits
from ec8post.reading.build import build_model
from ec8post.reading.cells.encoding import detect_encoding, guess_warning
from ec8post.reading.faults import Faults
from ec8post.reading.schedule.sections import schedule_problems
from ec8post.reading.settings import consistency
from ec8post.reading.settings.carried import held_against
from ec8post.reading.settings.parsing import problems_in_given, validate_group
from ec8post.util.text import did_you_mean, quoted

PROJECT_FILE = "ec8post.toml"


@dataclass(frozen=True)
class Project:
    """A project file as written. Its source has not been touched."""

    file: Path
    settings: dict[str, Any]
    source_paths: tuple[Path, ...]
    warnings: tuple[str, ...] = ()
    edition: int = EDITION
    """As in `Request`."""


def load(path: str | os.PathLike[str]) -> Model:
    """Reads and validates a project: a folder, its ec8post.toml, or a file that carries its own settings and schedule.

    Raises InputError, which lists every problem found.
    """
    return read_model(Path(path), need_bars=True)


def read_model(path: Path, *, need_bars: bool) -> Model:
    """As `load`. Without `need_bars`, the reinforcement of a project's sections may be blank."""
    try:
        if path.is_dir() or path.suffix.lower() == ".toml":
            project = read_project(path)
            _refuse_before_running(project)
            return assemble(project, _read_analysis(project), need_bars=need_bars)
        return _load_bare(path, need_bars)
    except OSError as error:
        raise InputError(Problem(error.strerror or str(error), str(error.filename or path))) from None


def read_project(path: Path) -> Project:
    """The project file in a folder, or at this path."""
    if path.is_dir():
        found = [file for file in sorted(path.iterdir(), reverse=True) if file.name.lower() == PROJECT_FILE]
        path = found[0] if found else path / PROJECT_FILE
    if not path.is_file():
        raise InputError(Problem("No such file", str(path), mend="`ec8post init` drafts one from an analysis"))
    settings, warnings = _read_toml(path)
    given = settings.get("model", {})
    try:
        options = validate_group(ModelSettings, given, path.name, "model")
    except InputError as error:
        raise InputError(problems_in_given(settings, path.name) or error.problems) from None
    if not options.source:
        raise InputError(Problem("No source is named", path.name, column="model.source", mend='"." is this folder'))
    return Project(path, settings, tuple(_beside(path, name) for name in options.source), tuple(warnings))


def read_source(
    paths: Iterable[str | os.PathLike[str]],
    settings: dict[str, Any],
    settings_file: str = PROJECT_FILE,
    edition: int = EDITION,
) -> Source:
    """What the adapter for these files reads in them, not yet validated: it may lack forces, or a schedule."""
    files = tuple(dict.fromkeys(map(Path, paths)))
    _refuse_missing(files)
    adapters = {path: plugins.adapter_for(path) for path in files}
    # A table that does not look like much alone, such as one sheet of an export, goes with the other files.
    claimed = list(dict.fromkeys(adapter for adapter in adapters.values() if adapter is not plugins.tables()))
    if len(claimed) > 1:
        message = f"The files are of different kinds: {', '.join(path.name for path in files)}"
        raise InputError(Problem(message, settings_file, column="model.source", mend="Name the files of one analysis"))
    request = Request(files, settings, settings_file, edition)
    return plugins.read_with(claimed[0] if claimed else plugins.tables(), request)


def own_parts(project: Project) -> Source:
    """A project's settings, and the schedule and assignments in its folder, unless its source has read them."""
    folder, own = project.file.parent, Source({})
    read_as_tables = [path.resolve() for path in project.source_paths if _is_read_as_tables(path)]
    if folder.resolve() not in read_as_tables:
        # An export may have been saved as members.csv. A workbook of another program may hold the schedule too.
        exports = [path for path in project.source_paths if path.suffix.lower() == ".csv"]
        request = Request((folder,), project.settings, project.file.name, project.edition)
        own = plugins.tables().read_own_tables(request, [*read_as_tables, *exports])
    return replace(own, settings=project.settings, warnings=(*project.warnings, *own.warnings))


def assemble(project: Project, analysis: Source, *, need_bars: bool = True) -> Model:
    """The model of an analysis under a project's `own_parts`."""
    source = laid_over(held_against(analysis, project.settings, project.file.name), own_parts(project))
    return replace(
        build_model(source, project.file.name, need_bars=need_bars),
        source_paths=project.source_paths,
        folder=project.file.parent,
        project_file=project.file,
        derived_settings=frozenset(_keys(source.settings) - _keys(project.settings)),
    )


def _read_analysis(project: Project) -> Source:
    """If it cannot be read, the schedule's faults join the list."""
    try:
        return read_source(project.source_paths, project.settings, project.file.name)
    except InputError as error:
        if not (others := schedule_problems(own_parts(project), project.file.name)):
            raise
        raise Faults([*error.problems, *others]).as_error() from error


def _keys(settings: dict[str, Any]) -> set[str]:
    return {f"{name}.{key}" for name, group in settings.items() if isinstance(group, dict) for key in group}


def _is_read_as_tables(path: Path) -> bool:
    return path.exists() and plugins.adapter_for(path) is plugins.tables()


def _load_bare(path: Path, need_bars: bool) -> Model:
    _refuse_missing([path])
    mend = f"Check the folder whose {PROJECT_FILE} names this file as its source. `ec8post init` drafts one"
    no_project = InputError(Problem("The file does not carry a project's settings", str(path), mend=mend))
    if plugins.is_script(path) or _is_read_as_tables(path):  # A script is not run only to be refused.
        raise no_project
    source = read_source([path], {})
    if "materials" not in source.settings:
        raise no_project
    return replace(build_model(source, path.name, need_bars=need_bars), source_paths=(path,))


def _refuse_missing(paths: Iterable[Path]) -> None:
    problems = []
    for path in (path for path in paths if not path.exists()):
        neighbours = [file.name for file in path.parent.iterdir()] if path.parent.is_dir() else []
        problems.append(Problem("No such file or folder", str(path), mend=did_you_mean(path.name, neighbours)))
    if problems:
        raise InputError(problems)


def _refuse_before_running(project: Project) -> None:
    """A slip in the settings must not wait for an analysis to run. Tables are quick, and their faults join the list."""
    settings, file = project.settings, project.file.name
    faults = Faults(problems_in_given(settings, file))
    options = validate_group(ModelSettings, settings.get("model", {}))
    consistency.check_model_settings(options, file, faults)
    with suppress(InputError):  # They may be incomplete, where the source carries the rest.
        consistency.read_grades(validate_group(Materials, settings.get("materials")), file, faults)
    with suppress(InputError):
        consistency.check_ranges(validate_group(Design, settings.get("design")), file, faults)
    readable = options.encoding is None or consistency.is_code_page(options.encoding)
    if faults.problems and not (readable and all(map(_is_read_as_tables, project.source_paths))):
        faults.raise_if_any()


def _beside(file: Path, name: str) -> Path:
    if "\0" in name:
        raise InputError(Problem(f"Not a file name: {quoted(name)}", file.name, column="model.source"))
    path = file.parent / name
    return path if path.exists() else file.parent / name.replace("\\", "/")  # It may have been written on Windows.


def _read_toml(path: Path) -> tuple[dict[str, Any], list[str]]:
    if path.stat().st_size > limits.MAX_SETTINGS_BYTES:
        raise InputError(Problem(f"Larger than the limit of {limits.MAX_SETTINGS_BYTES >> 20} MiB", path.name))
    stated = re.search(rb"""(?m)^\s*encoding\s*=\s*["']([\w-]+)""", path.read_bytes())
    code_page = stated[1].decode() if stated and consistency.is_code_page(stated[1].decode()) else None
    encoding = detect_encoding(path, code_page)
    text = path.read_text(encoding).replace("\u00a0", " ")
    try:
        return tomllib.loads(text), [] if code_page else guess_warning(path, encoding)
    except (ValueError, RecursionError) as error:
        place = re.search(r" \(at line (\d+), column \d+\)", str(error))
        row = int(place[1]) if place else None
        line = text.split("\n")[row - 1].strip() if row else ""
        message = (
            f"Not valid TOML ({str(error).replace(place[0], '')}): {quoted(line)}"
            if place
            else f"Not valid TOML: {error}"
        )
        raise InputError(Problem(message, path.name, row, mend=_toml_mend(line))) from None


def _toml_mend(line: str) -> str:
    if "\\" in line:
        return "Write a path with forward slashes"
    if re.search(r"=\s*-?\d+,\d", line):
        return "Write numbers with a decimal point"
    return 'Write each setting once, as name = 1.5 or name = "text", with straight quotes'

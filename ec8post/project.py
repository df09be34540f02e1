"""From a project's files to a validated Model."""

import tomllib
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from ec8post import plugins
from ec8post.model.build import build_model
from ec8post.model.model import Model
from ec8post.model.problems import InputError, Problem
from ec8post.model.source import Request, Source
from ec8post.model.validation import check_given


def read_source(paths: Iterable[str | Path], settings: dict[str, Any], settings_file: str = "ec8post.toml") -> Source:
    files = tuple(map(Path, paths))
    for path in files:
        if not path.exists():
            raise InputError(Problem("No such file or folder", str(path)))
    source: Source = plugins.adapter_for(files[0]).read(Request(files, settings, settings_file))
    return source


def load(path: str | Path) -> Model:
    path = Path(path)
    path = path / "ec8post.toml" if path.is_dir() else path
    if path.suffix != ".toml":
        return replace(build_model(read_source([path], {})), source_paths=(path,))
    if not path.exists():
        raise InputError(Problem("No such file", str(path)))
    given = tomllib.loads(path.read_text("utf-8-sig"))
    check_given(given, path.name)
    named = given.get("model", {}).get("source", ".")
    paths = tuple(path.parent / name for name in ([named] if isinstance(named, str) else named))
    source = read_source(paths, given)
    settings = dict(source.settings)
    for key, value in given.items():
        settings[key] = {**settings.get(key, {}), **value} if isinstance(value, dict) else value
    return replace(build_model(replace(source, settings=settings)), source_paths=paths, folder=path.parent)

"""`ec8post example`: the projects that ship with the package."""

import os
from collections.abc import Iterator
from importlib.resources import files
from importlib.resources.abc import Traversable
from pathlib import Path

from ec8post.model.problems import InputError, Problem
from ec8post.util.text import did_you_mean, first_few, quoted


def example_names() -> list[str]:
    folders = (item for item in files("ec8post.example_models").iterdir() if item.is_dir())
    return sorted(
        folder.name for folder in folders if next(_example_files(folder), None) and folder.name[0] not in "._"
    )


def copy_example(name: str, folder: Path) -> list[Path]:
    """Copies all of an example, or none of it if the folder has another file under one of its names."""
    if name not in (known := example_names()):
        mend = f"{did_you_mean(name, known)} The examples are {', '.join(known)}".strip()
        raise InputError(Problem(f"No such example: {quoted(name)}", column="--name", mend=mend))
    example = files("ec8post.example_models") / name
    contents = {folder / path: file.read_bytes() for path, file in _example_files(example)}
    there = [path for path in contents if os.path.lexists(path)]
    if clashes := [path.name for path in there if not path.is_file() or path.read_bytes() != contents[path]]:
        message = f"Nothing was copied, because other files have the example's names: {first_few(clashes)}"
        raise InputError(Problem(message, str(folder), mend="Give a new folder"))
    for path in contents.keys() - there:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("xb") as file:
            file.write(contents[path])
    return list(contents)


def _example_files(folder: Traversable) -> Iterator[tuple[Path, Traversable]]:
    """Without what running the example in a checkout leaves behind."""
    for item in sorted(folder.iterdir(), key=lambda item: item.name):
        if item.name.startswith(".") or item.name in ("__pycache__", "report"):
            continue
        if item.is_dir():
            yield from ((item.name / path, file) for path, file in _example_files(item))
        else:
            yield Path(item.name), item

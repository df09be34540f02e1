"""ec8post's own HDF5 model file, and reports attached to any HDF5 file."""

import os
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ec8post.model.problems import InputError, Problem
from ec8post.model.source import Request, Source

if TYPE_CHECKING:
    from .attaching import add_revision
    from .packing import plain_settings
    from .revisions import opened

__all__ = [
    "SUFFIXES",
    "add_revision",
    "is_hdf5",
    "opened",
    "plain_settings",
    "read",
    "recognises",
    "write_source",
]

# Imported on first use, since every run asks this adapter whether it recognises a file.
_HOMES = {
    "add_revision": "attaching",
    "opened": "revisions",
    "plain_settings": "packing",
}

SUFFIXES: tuple[str, ...] = (".h5", ".hdf5", ".hdf", ".he5")
SIGNATURE = b"\x89HDF\r\n\x1a\n"


if not TYPE_CHECKING:  # mypy would take it to answer for any misspelt name.

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def is_hdf5(path: Path) -> bool:
    """Whether the file has HDF5's signature, which a user block may push to byte 512, 1024, 2048 and so on."""
    if not path.is_file():
        return False
    with path.open("rb") as file:
        offset = 0
        while start := file.read(len(SIGNATURE)):
            if start == SIGNATURE:
                return True
            offset = file.seek(max(2 * offset, 512))
    return False


def recognises(path: Path) -> int:
    # By its content before any adapter that goes by name; by its name too, so that a broken file is diagnosed.
    return 80 if is_hdf5(path) or (path.suffix.lower() in SUFFIXES and not path.is_dir()) else 0


def read(request: Request) -> Source:
    from .additions import read_completed
    from .native import read_model

    if len(request.paths) != 1:
        raise InputError(Problem("An HDF5 source is a single file", request.settings_file, column="model.source"))
    return read_completed(request, read_model)


def write_source(source: Source, path: str | os.PathLike[str]) -> None:
    """Write a model file, all at once or not at all. Reports attached to an earlier model of that name are kept."""
    from .native import write_model

    write_model(source, Path(path))

"""ec8post's own HDF5 model file, and reports attached to any HDF5 file."""

import os
from pathlib import Path

from ec8post.model.problems import InputError, Problem
from ec8post.model.source import Request, Source

SUFFIXES = (".h5", ".hdf5", ".hdf", ".he5")
SIGNATURE = b"\x89HDF\r\n\x1a\n"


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
    # By its name too, so that a broken file is told what is wrong with it.
    return 50 if is_hdf5(path) or (path.suffix.lower() in SUFFIXES and not path.is_dir()) else 0


def read(request: Request) -> Source:
    from .guarded import reading
    from .native import read_model

    if len(request.paths) != 1:
        raise InputError(Problem("An HDF5 source is a single file", request.settings_file, column="model.source"))
    with reading(request.paths[0]) as reader:
        return read_model(reader)


def write_source(source: Source, path: str | os.PathLike[str]) -> None:
    """Write a model file, all at once or not at all. Reports attached to an earlier model of that name are kept."""
    from .native import write_model

    write_model(source, Path(path))

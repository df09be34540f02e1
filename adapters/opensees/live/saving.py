"""Writing what was captured, without harm to files of the user's."""

import tomllib
from pathlib import Path

from ec8post.model.problems import InputError, Problem
from ec8post.model.source import Source

from ...hdf5 import SUFFIXES, write_source
from ...tables import write_project

SOMETIMES_WRITTEN = ("modes", "shears", "displacements", "remarks")


def save_source(source: Source, path: Path) -> None:
    """An HDF5 model file, or a folder of CSV tables if the path has no suffix."""
    if path.suffix.lower() in SUFFIXES:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_source(source, path)
        return
    if path.suffix and not path.is_dir():
        raise InputError(Problem("Cannot write this kind of file", str(path), mend="Give an .h5 file, or a folder"))
    if _holds_own_work(path):
        mend = 'Save into a folder of its own, such as "analysis", and name that as source under [model]'
        raise InputError(Problem("This folder holds a project, whose files would be overwritten", str(path), mend=mend))
    for name in SOMETIMES_WRITTEN:
        (path / f"{name}.csv").unlink(missing_ok=True)
    write_project(source, path)


def _holds_own_work(folder: Path) -> bool:
    """Whether there is more than an earlier capture, which has settings but neither materials nor a schedule."""
    settings = folder / "ec8post.toml"
    if any((folder / f"{name}.csv").exists() for name in ("beams", "columns", "walls")):
        return True
    if not settings.exists():
        return any(folder.glob("*.csv"))
    try:
        return "materials" in tomllib.loads(settings.read_text("utf-8-sig"))
    except ValueError:
        return True

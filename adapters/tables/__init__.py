"""ec8post's own tables: a folder of CSV files, or a workbook with a sheet per table."""

from collections.abc import Collection
from pathlib import Path

from ec8post.model.source import Request, Source

_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
_ANALYSIS_FILES = {"nodes.csv", "members.csv", "forces.csv"}


def recognises(path: Path) -> int:
    """Any folder, CSV file or workbook that no other adapter claims; and before them, a folder with the main tables."""
    if path.is_dir():
        return 95 if {file.name.lower() for file in path.iterdir()} >= _ANALYSIS_FILES else 1
    return int(path.suffix.lower() in _SUFFIXES)


def read(request: Request) -> Source:
    from .reading import read_tables

    return read_tables(request)


def read_own_tables(request: Request, skip: Collection[Path] = ()) -> Source:
    """The beams, columns and assignments (the members table) in a project's folder, but not in the files to `skip`."""
    from . import reading

    return reading.read_own_tables(request, skip)


def write_project(source: Source, folder: Path) -> None:
    """Writes ec8post.toml and a CSV file for each table into the folder. They read back to the same model."""
    from . import writing

    writing.write_project(source, folder)

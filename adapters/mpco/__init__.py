"""STKO's .mpco results, with stages and steps as cases."""

from pathlib import Path

from ec8post.model.source import Request, Source

from ..hdf5 import is_hdf5


def recognises(path: Path) -> int:
    if path.suffix.lower() == ".mpco" and not path.is_dir():
        return 90
    if not is_hdf5(path):
        return 0
    from .recorder import has_stages

    return 90 if has_stages(path) else 0


def read(request: Request) -> Source:
    from ..hdf5.additions import read_completed
    from .reading import read_recording

    return read_completed(request, read_recording)

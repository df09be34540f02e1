"""Tables exported by ETABS and SAP2000: workbooks, CSV files of single tables, and .s2k text."""

from pathlib import Path

from ec8post.model.source import Request, Source


def recognises(path: Path) -> int:
    from . import files

    if path.is_dir():
        return 50 if files.exports_in(path) and not files.has_own_nodes(path) else 0
    return 50 if path.suffix.lower() in files.MODEL_SUFFIXES or files.is_export(path) else 0


def read(request: Request) -> Source:
    from .reading import read_export_source

    return read_export_source(request)

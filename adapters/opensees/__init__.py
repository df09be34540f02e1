"""OpenSees: a live OpenSeesPy model, an unmodified script in Python or Tcl, a notebook, or recorder files.

There is a folder for each way in: `live`, `script` and `recorders`. Each reads a `Domain` (the model) and a `State` for
each case, and gathers them in a `Recording`, from which `model` makes the tables. `spectrum` adds the design action.
"""

import os
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ec8post.model.source_settings import SCRIPT_SUFFIXES

from .library import load_opensees, preload_blas

if TYPE_CHECKING:
    from ec8post.model.adapter import Stage
    from ec8post.model.source import Request, Source

    from .live.capture import Capture

__all__ = ["Capture", "capture_script", "load_opensees", "read", "recognises"]


if not TYPE_CHECKING:  # mypy would take it to answer for any misspelt name.

    def __getattr__(name: str) -> Any:
        if name != "Capture":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from .live.capture import Capture

        # Whoever asks for Capture is about to import openseespy.
        preload_blas()
        return Capture


def recognises(path: Path) -> int:
    suffix = path.suffix.lower()
    if not path.is_file() or suffix not in (*SCRIPT_SUFFIXES, ".json", ".xml", ".out"):
        return 0
    if suffix in (".json", ".xml"):
        with path.open("rb") as file:
            start = file.read(400)
        return 50 if b"StructuralAnalysisModel" in start or b"<OpenSees" in start else 0
    return 20 if suffix == ".out" else 50


def read(request: "Request") -> "Source":
    if any(path.suffix.lower() in SCRIPT_SUFFIXES for path in request.paths):
        from .script.running import read_script

        source = read_script(request)[0]
    else:
        from .recorders.reading import read_recorders

        source = read_recorders(request)
    return _as_first_read(source) if request.edition == 1 else source


def _as_first_read(source: "Source") -> "Source":
    """The first edition took neither releases nor bars from a model."""
    tables = {name: table for name, table in source.tables.items() if name != "fibres"}
    rows = tables["members"].rows.drop(columns=["release_i", "release_j"], errors="ignore")
    return replace(source, tables=tables | {"members": replace(tables["members"], rows=rows)})


def capture_script(request: "Request", path: str | os.PathLike[str] | None) -> tuple["Source", list["Stage"]]:
    """Run a script, and save what it analysed if a path is given. This is `ec8post capture`."""
    from .live.saving import save_source
    from .script.running import read_script

    source, stages = read_script(request)
    if path is not None:
        save_source(source, Path(path))
    return source, stages

"""Adapters, found through the entry-point group `ec8post.adapters`."""

import sys
from functools import cache
from importlib.metadata import EntryPoint, entry_points
from pathlib import Path
from typing import cast

from ec8post.model.adapter import Adapter, Hdf5Adapter, OpenSeesAdapter, TablesAdapter
from ec8post.model.problems import InputError, Problem
from ec8post.model.source import Request, Source
from ec8post.model.source_settings import SCRIPT_SUFFIXES

GROUP = "ec8post.adapters"


@cache
def _registered(search_path: tuple[str, ...]) -> tuple[EntryPoint, ...]:
    """Looking through every installed package is slow, so it is done once for each `sys.path`."""
    return tuple(sorted(entry_points(group=GROUP), key=lambda entry: entry.name))


def is_script(path: Path) -> bool:
    """Whether reading this source means running it."""
    return path.suffix.lower() in SCRIPT_SUFFIXES


def tables() -> TablesAdapter:
    return cast(TablesAdapter, _named("tables"))


def hdf5() -> Hdf5Adapter:
    return cast(Hdf5Adapter, _named("hdf5"))


def opensees() -> OpenSeesAdapter:
    return cast(OpenSeesAdapter, _named("opensees"))


def _named(name: str) -> Adapter:
    for entry in _registered(tuple(sys.path)):
        if entry.name == name:
            adapter: Adapter = entry.load()
            return adapter
    raise InputError(Problem(f"The {name} adapter is not registered", mend="Install ec8post with pip"))


def adapter_for(path: Path) -> Adapter:
    """The adapter that is surest that the path is its format. One that is broken does not stop the others."""
    best, surest, failures = None, 0, []
    for entry in _registered(tuple(sys.path)):
        try:
            adapter: Adapter = entry.load()
            answer = int(adapter.recognises(path) or 0)
        except MemoryError:
            raise
        except Exception as error:
            failures.append(Problem(f"The {entry.name} adapter failed: {_describe(error)}", str(path)))
            continue
        if answer > surest:
            best, surest = adapter, answer
    if best is None:
        mend = "Give a folder of tables, or a .xlsx, .h5, .mpco, .s2k, .py, .ipynb or .tcl file"
        raise InputError([Problem("No adapter reads this kind of file", str(path), mend=mend), *failures])
    return best


def read_with(adapter: Adapter, request: Request) -> Source:
    """The adapter's reading of the request. However it fails, the user gets an InputError with the cause chained."""
    name, file = adapter.__name__.rpartition(".")[2], ", ".join(map(str, request.paths))
    try:
        source = adapter.read(request)
    except (InputError, MemoryError):
        raise
    except Exception as error:
        mend = "If the file is sound, report this to the adapter's authors"
        raise InputError(
            Problem(f"The {name} adapter could not read it: {_describe(error)}", file, mend=mend)
        ) from error
    if not isinstance(source, Source):
        raise InputError(Problem(f"The {name} adapter returned no Source", file))
    return source


def _describe(error: Exception) -> str:
    return str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"

"""What the core asks of adapters. An adapter is a module, so its functions meet these protocols' methods."""

import os
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, Protocol

import pandas as pd

from ec8post.model.source import Request, Source


class Adapter(Protocol):
    """All that an adapter from another package needs."""

    __name__: str

    def recognises(self, path: Path) -> int:
        """0 if the path is not its format. The adapter with the highest answer is asked to read."""

    def read(self, request: Request) -> Source: ...


class TablesAdapter(Adapter, Protocol):
    def read_own_tables(self, request: Request, skip: Collection[Path] = ()) -> Source: ...

    def write_project(self, source: Source, folder: Path) -> None: ...


@dataclass(frozen=True)
class Stage:
    """A case that a script ran, and its total loads."""

    name: str
    down: float
    x: float
    y: float
    minus: str | None


class OpenSeesAdapter(Adapter, Protocol):
    def capture_script(self, request: Request, path: str | os.PathLike[str] | None) -> tuple[Source, list[Stage]]: ...


@dataclass(frozen=True)
class Attachment:
    """What goes into a new revision."""

    facts: dict[str, str]
    """Its attributes: version, time, verdict, fingerprints."""
    origin: dict[str, Any]
    inputs: Source
    added: Source | None
    """The project's own settings and tables; None if the file was checked alone."""
    archive: bool
    """The analysis was not read from the file, which is created if it is not there."""
    checks: pd.DataFrame
    folder: Path
    names: Sequence[str]


class AttachedReport(Protocol):
    """One revision, in an open file."""

    number: int
    numbers: list[int]

    @property
    def is_archive(self) -> bool: ...

    def fact(self, name: str) -> str: ...

    def origin(self) -> dict[str, Any]: ...

    def inputs(self) -> Source: ...

    def added(self) -> Source: ...

    def present_inputs(self, read_own: Callable[[Request], Source]) -> Source: ...

    def files(self, only: str | None = None) -> Iterator[tuple[str, bytes]]: ...

    def is_intact(self, part: Literal["inputs", "report"]) -> bool: ...

    def require_intact(self) -> None: ...


class Hdf5Adapter(Adapter, Protocol):
    SUFFIXES: tuple[str, ...]

    def is_hdf5(self, path: Path) -> bool: ...

    def write_source(self, source: Source, path: str | os.PathLike[str]) -> None: ...

    def add_revision(self, path: Path, attachment: Attachment) -> None: ...

    def opened(self, path: Path, number: int | None = None) -> AbstractContextManager[AttachedReport]: ...

    def plain_settings(self, settings: dict[str, Any]) -> dict[str, Any]: ...

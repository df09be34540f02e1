"""Reports attached to an HDF5 file, as numbered revisions under /ec8post/reports."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import h5py

from ec8post.model.problems import InputError, Problem
from ec8post.model.source import Request, Source
from ec8post.reading.limits import MAX_INFLATED_BYTES

from .digests import inputs_digest, report_digest
from .guarded import Reader, explained, reading
from .layout import MODEL, REPORTS, is_stamped
from .packing import get_json, unpack
from .pages import get_files

MAX_COMPANION_BYTES = MAX_INFLATED_BYTES // 16


class Revision:
    """One attached report, in an open file."""

    def __init__(self, reader: Reader, numbers: list[int], number: int) -> None:
        self.numbers = numbers
        self.number = number
        self.reader = reader
        self._group = reader.group(reader.root, f"{REPORTS}/reports/{number}")

    @property
    def is_archive(self) -> bool:
        """Whether the attached inputs are the only model in the file."""
        return self.fact("kind") == "archive" and self.reader.find(self.reader.root, MODEL) is None

    def fact(self, name: str) -> str:
        return self.reader.text(self._group, name)

    def origin(self) -> dict[str, Any]:
        with explained(self.reader.path):
            return get_json(self.reader, self._group, "origin")

    def inputs(self) -> Source:
        return self._source("inputs")

    def added(self) -> Source:
        return self._source("added")

    def present_inputs(self, read_own: Callable[[Request], Source]) -> Source:
        from .additions import present_inputs  # It imports this module.

        return present_inputs(self, read_own)

    def companion(self) -> bytes | None:
        if self.reader.find(self._group, "cdata") is None:
            return None
        return self.reader.array(self._group, "cdata", "u", ndim=1).tobytes()

    def files(self, only: str | None = None) -> Iterator[tuple[str, bytes]]:
        with explained(self.reader.path):
            yield from get_files(self.reader.afresh(), self.reader.group(self._group, "files"), only)

    def is_intact(self, part: str) -> bool:
        """Whether the "inputs" or the "report" are as they were attached. What cannot be read is not."""
        digest = {"inputs": inputs_digest, "report": report_digest}[part]
        try:
            with explained(self.reader.path):
                return digest(self.reader, self._group) == self.fact(f"{part}_sha256")
        except InputError:
            return False

    def require_intact(self) -> None:
        """Refuses a report that is no longer the one that ec8post wrote."""
        if report_digest(self.reader, self._group) != self.fact("report_sha256"):
            message = f"The report of revision {self.number} was changed after it was attached"
            raise self.reader.error(message, mend="Check the model again, or use another revision")

    def _source(self, name: str) -> Source:
        with explained(self.reader.path):
            return unpack(self.reader.afresh(), self.reader.group(self._group, name))


@contextmanager
def opened(path: Path, number: int | None = None) -> Iterator[Revision]:
    """A revision of a file's report: the latest, unless `number` says which."""
    with reading(path) as reader:
        is_stamped(reader, reader.root)
        numbers = revision_numbers(reader)
        if not numbers:
            raise reader.error("No report is attached to this file", mend="Run ec8post check with --attach")
        if number is not None and number not in numbers:
            raise reader.error(f"There is no revision {number}", mend=f"It has {', '.join(map(str, numbers))}")
        yield Revision(reader, numbers, number or numbers[-1])


def latest(reader: Reader) -> Revision | None:
    numbers = revision_numbers(reader)
    return Revision(reader, numbers, numbers[-1]) if numbers else None


def revision_numbers(reader: Reader) -> list[int]:
    ours = reader.find(reader.root, REPORTS)
    if ours is None:
        return []
    if not isinstance(ours, h5py.Group) or not is_stamped(reader, ours):
        raise reader.error("Unknown layout: ec8post did not write this", f"/{REPORTS}")
    return sorted(int(name) for name in reader.group(ours, "reports") if re.fullmatch(r"[1-9][0-9]{0,8}", name))


def read_companion(path: Path) -> bytes | None:
    """The .cdata file beside a model file. STKO keeps the local axes there."""
    companion = path.with_name(f"{path.name}.cdata")
    if not companion.is_file():
        return None
    if companion.stat().st_size > MAX_COMPANION_BYTES:
        raise InputError(Problem(f"Larger than the limit of {MAX_COMPANION_BYTES >> 20} MiB", str(companion)))
    return companion.read_bytes()


def attached_companion(reader: Reader) -> bytes | None:
    revision = latest(reader)
    return revision.companion() if revision else None

"""Changing an HDF5 file all at once or not at all.

HDF5 has no journal: a write that is cut short can ruin the whole file. So the library works on a draft in memory, which
is then written out beside the original and renamed over it. The original is never opened for writing.
"""

import errno
import io
import os
import secrets
import shutil
import stat
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any, BinaryIO

from ec8post.model.problems import InputError, Problem

from .guarded import IN_USE

PAGE = 1 << 16
UNCHANGED = "The file was left as it was"


class WorkingCopy(io.RawIOBase):
    """A file as it would be after some writes, which are kept in memory page by page."""

    def __init__(self, original: BinaryIO) -> None:
        self.original = original
        self.size = original.seek(0, os.SEEK_END)
        self._pages: dict[int, bytearray] = {}
        self._position = 0

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        self._position = offset + (0, self._position, self.size)[whence]
        return self._position

    def truncate(self, size: int | None = None) -> int:
        self.size = self._position if size is None else size
        return self.size

    def readinto(self, buffer: Any) -> int:
        wanted = memoryview(buffer).cast("B")[: max(self.size - self._position, 0)]
        for number, start, part in self._advance(wanted):
            part[:] = self._page(number)[start : start + len(part)]
        return len(wanted)

    def write(self, data: Any) -> int:
        given = memoryview(data).cast("B")
        for number, start, part in self._advance(given):
            self._pages[number] = self._page(number)
            self._pages[number][start : start + len(part)] = part
        self.size = max(self.size, self._position)
        return len(given)

    def _page(self, number: int) -> bytearray:
        if number in self._pages:
            return self._pages[number]
        self.original.seek(number * PAGE)
        return bytearray(self.original.read(PAGE).ljust(PAGE, b"\0"))

    def _advance(self, view: memoryview) -> Iterator[tuple[int, int, memoryview]]:
        """Moves past `view`, yielding each page's number, the place in that page and its part of the view."""
        while len(view):
            number, start = divmod(self._position, PAGE)
            part, view = view[: PAGE - start], view[PAGE - start :]
            self._position += len(part)
            yield number, start, part


@contextmanager
def rewriting(path: Path, keep: bool) -> Iterator[tuple[BinaryIO | None, WorkingCopy]]:
    """Yields the file that is there, if any, and a draft to replace it: a copy if `keep`, else empty."""
    target = path.resolve()
    with ExitStack() as held:
        before = _identity(target)
        original = held.enter_context(_claimed(target)) if before else None
        draft = WorkingCopy(original if keep and original else io.BytesIO())
        yield (original if before and before[1] else None), draft
        partial = target.with_name(f"{_hidden(target)}.{secrets.token_hex(4)}.partial")
        try:
            if original:
                _sweep(target)
            _write(draft, partial, target if original else None)
            if _identity(target) != before:
                raise InputError(Problem("Another program changed the file meanwhile", str(path), mend=IN_USE))
            if sys.platform == "win32":
                held.close()  # Windows renames nothing over an open file, which also guards against other programs.
            partial.replace(target)
        except OSError as error:
            raise InputError(Problem(f"Could not write: {error.strerror}", str(path), mend=UNCHANGED)) from error
        finally:
            with suppress(OSError):
                partial.unlink()


@contextmanager
def _claimed(path: Path) -> Iterator[BinaryIO]:
    """Holds the lock that every HDF5 program takes, so that nobody opens the file between its copy and the rename."""
    if not path.is_file():
        raise InputError(Problem("This is a folder or a device", str(path), mend="Name a file"))
    if not path.stat().st_mode & (stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH) or not os.access(path, os.W_OK):
        raise InputError(Problem("The file is read-only", str(path), mend="Make it writable, or work on a copy"))
    with path.open("rb") as original:
        if sys.platform != "win32":
            import fcntl

            try:
                fcntl.flock(original, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except OSError as error:
                # Other errors mean a file system without locks.
                if error.errno in (errno.EAGAIN, errno.EACCES):
                    raise InputError(Problem("The file is open in another program", str(path), mend=IN_USE)) from error
        yield original


def _identity(path: Path) -> tuple[int, int, int] | None:
    if not path.exists():
        return None
    found = path.stat()
    return found.st_ino, found.st_size, found.st_mtime_ns


def _hidden(target: Path) -> str:
    """How the name of a copy starts. It is cut short, since a name may have only 255 bytes."""
    return "." + os.fsencode(target.name)[:200].decode(errors="ignore")


def _sweep(target: Path) -> None:
    """Removes the copies that killed runs left behind. None is in use, since this run holds the lock."""
    for neighbour in target.parent.glob(".*.????????.partial"):
        if neighbour.name.rsplit(".", 2)[0] == _hidden(target):
            with suppress(OSError):
                neighbour.unlink()


def _write(draft: WorkingCopy, partial: Path, like: Path | None) -> None:
    with partial.open("xb") as file:
        if like:
            shutil.copymode(like, partial)
            if sys.platform != "win32":
                with suppress(PermissionError):
                    os.chown(partial, -1, like.stat().st_gid)
                    os.chown(partial, like.stat().st_uid, -1)
        draft.seek(0)
        shutil.copyfileobj(draft, file, 16 * PAGE)
        file.flush()
        os.fsync(file.fileno())

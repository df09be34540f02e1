"""Replaces a report in a folder, all or nothing, and touches no file that ec8post did not write.

    with publishing(folder) as draft:
        (draft / "index.html").write_text(...)

`published_files(folder)` then names what was written, from the manifest that is kept beside it.
"""

import os
import re
import shutil
import signal
import stat
import tempfile
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager, suppress
from itertools import count
from pathlib import Path

from filelock import FileLock

from ec8post.model.problems import InputError, Problem
from ec8post.report.manifest import MANIFEST, digests_of, edited_among, manifest_text, recorded
from ec8post.util.locks import in_turn
from ec8post.util.text import first_few

_LOCK = ".ec8post-lock"
_SCRATCH_PREFIX = ".ec8post-writing-"
_THREADS = 16
_UNSAFE = re.compile(r"[\\:\x00-\x1f]|(^|/)[. ]*(/|$)")


def is_safe_name(name: str) -> bool:
    """Whether a relative path with forward slashes stays inside its folder, on any system."""
    return not _UNSAFE.search(name) and not name.casefold().startswith(".ec8post-")


def published_files(folder: Path) -> list[str]:
    """The files in `folder` that ec8post wrote and that are still there, as relative paths with forward slashes."""
    names = set(filter(is_safe_name, recorded(folder, "files")))
    real = {parent for parent in _parents(names) if not _is_detour(folder, parent)} | {""}
    return sorted(name for name in names if name.rpartition("/")[0] in real and _is_plain_file(f"{folder}/{name}"))


def folder_in_turn(folder: Path, on_waiting: Callable[[], None] | None = None) -> AbstractContextManager[None]:
    """Waits for any other run that writes to this folder, and makes the next one wait."""
    return in_turn(folder / _LOCK, on_waiting)


@contextmanager
def publishing(folder: Path) -> Iterator[Path]:
    """Yields an empty folder. If the block ends well, its files take the place of those published before.

    A published file that has been edited since is kept under another name.
    Raises InputError, and changes nothing, if one would overwrite a file that the manifest does not list.
    """
    if folder.exists() and not folder.is_dir():
        raise InputError(Problem("This is a file, and the report needs a folder", str(folder), mend="Name another"))
    scratch = None
    with folder_in_turn(folder):
        try:
            with _uninterrupted():
                folder.mkdir(parents=True, exist_ok=True)
                _sweep_abandoned(folder)
                scratch = Path(tempfile.mkdtemp(prefix=_SCRATCH_PREFIX, dir=folder))
            with _held(scratch / "lock"):
                (scratch / "new").mkdir()
                yield scratch / "new"
                _replace_files(folder, scratch)
        finally:
            with _uninterrupted():
                if scratch:
                    _discard(scratch)


def _replace_files(folder: Path, scratch: Path) -> None:
    draft, attic = scratch / "new", scratch / "old"
    old, new = published_files(folder), _files_under(draft)
    _refuse_overwriting(folder, old, new)
    attic.mkdir()
    fresh = [folder / parent for parent in _parents(set(new)) if not (folder / parent).exists()]
    kept = {name: _spare_name(folder, name, new) for name in edited_among(folder, old)}
    digests, before = digests_of(draft, new), (folder / MANIFEST).read_bytes() if old else None
    moves = [(f"{folder}/{name}", f"{folder}/{spare}") for name, spare in kept.items()]
    moves += [(f"{folder}/{name}", f"{attic}/{number}") for number, name in enumerate(old) if name not in kept]
    moves += [(f"{draft}/{name}", f"{folder}/{name}") for name in new]
    with _uninterrupted():
        # Should the process be killed between the moves, the next run still knows every file for its own.
        # It takes the old ones for edited, and so keeps them.
        _write_manifest(folder, scratch, manifest_text(dict.fromkeys(old, "") | digests))
        done: list[tuple[str, str]] = []
        try:
            for path in fresh:
                path.mkdir()
            for move in moves:
                os.replace(*move)  # noqa: PTH105, as making a Path for each of many thousand files is slow
                done.append(move)
        except BaseException:
            for origin, place in reversed(done):
                Path(place).replace(origin)
            _remove_empty(fresh[::-1])
            _write_manifest(folder, scratch, before)
            raise
        _write_manifest(folder, scratch, manifest_text(digests, list(kept.values())) if new else None)
        _remove_empty([folder / parent for parent in reversed(_parents(set(old)))])


def _spare_name(folder: Path, name: str, new: list[str]) -> str:
    """`checks.edited-1.csv` for `checks.csv`."""
    path = Path(name)
    spares = (path.with_stem(f"{path.stem}.edited-{number}").as_posix() for number in count(1))
    return next(spare for spare in spares if spare not in new and not os.path.lexists(folder / spare))


def _refuse_overwriting(folder: Path, old: list[str], new: list[str]) -> None:
    own, own_in_any_case = set(old), {name.casefold(): name for name in old}

    def is_foreign(name: str) -> bool:
        if name in own or not os.path.lexists(f"{folder}/{name}"):
            return False
        twin = own_in_any_case.get(name.casefold())
        return twin is None or not _is_plain_file(f"{folder}/{name}") or not (folder / name).samefile(folder / twin)

    taken = [parent for parent in _parents(set(new)) if _is_detour(folder, parent)] + list(filter(is_foreign, new))
    if taken:
        message = f"The report would overwrite {first_few(taken)}, which ec8post did not write"
        raise InputError(Problem(message, str(folder), mend="Move what is in the way, or write to another folder"))


def _write_manifest(folder: Path, scratch: Path, text: bytes | None) -> None:
    if text is None:
        (folder / MANIFEST).unlink(missing_ok=True)
        return
    (scratch / MANIFEST).write_bytes(text)
    (scratch / MANIFEST).replace(folder / MANIFEST)


def _files_under(draft: Path) -> list[str]:
    names = []
    for place, _, files in os.walk(draft):
        parent = Path(place).relative_to(draft).as_posix()
        names += files if parent == "." else [f"{parent}/{name}" for name in files]
    return sorted(names)


def _parents(names: set[str]) -> list[str]:
    """Every folder on the way to these files, outer ones first."""
    direct = {name.rpartition("/")[0] for name in names} - {""}
    return sorted(direct.union(_parents(direct))) if direct else []


def _is_detour(folder: Path, parent: str) -> bool:
    """Whether something other than a real folder has this name: a file, or a link to somewhere else."""
    path = folder / parent
    if not os.path.lexists(path):
        return False
    return (
        path.is_symlink()
        or not path.is_dir()
        or str(path.resolve()).casefold() != str(folder.resolve() / parent).casefold()
    )


def _is_plain_file(path: str) -> bool:
    try:
        return stat.S_ISREG(os.lstat(path).st_mode)
    except (OSError, ValueError):
        return False


def _discard(scratch: Path) -> None:
    """Deleting a file mostly waits for the disk, so thousands go many times faster side by side."""
    files = [f"{scratch}/{name}" for name in _files_under(scratch)]

    def remove(share: int) -> None:
        with suppress(OSError):
            for file in files[share::_THREADS]:
                os.unlink(file)  # noqa: PTH108

    if len(files) > 4 * _THREADS:
        with ThreadPoolExecutor(_THREADS) as pool:
            pool.map(remove, range(_THREADS))
    shutil.rmtree(scratch, ignore_errors=True)


def _remove_empty(folders: list[Path]) -> None:
    for path in folders:
        with suppress(OSError):
            path.rmdir()


def _sweep_abandoned(folder: Path) -> None:
    """Removes the drafts of runs that were killed. A run that is alive holds its draft's lock."""
    for scratch in folder.glob(f"{_SCRATCH_PREFIX}*"):
        if scratch.is_symlink() or not (scratch / "lock").is_file():
            continue
        with _held(scratch / "lock") as abandoned:
            pass
        if abandoned:
            shutil.rmtree(scratch, ignore_errors=True)


@contextmanager
def _held(path: Path) -> Iterator[bool]:
    """Yields whether the lock was got. Another run may hold it, or the file system may have no locks."""
    lock = FileLock(path, blocking=False)
    with suppress(OSError, NotImplementedError):
        lock.acquire()
    try:
        yield lock.is_locked
    finally:
        lock.release()


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Holds Ctrl-C back until the block has ended."""
    if threading.current_thread() is not threading.main_thread() or signal.getsignal(signal.SIGINT) is None:
        yield
        return
    pending: list[int] = []
    usual = signal.signal(signal.SIGINT, lambda number, _: pending.append(number))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)
        if pending:
            signal.raise_signal(signal.SIGINT)

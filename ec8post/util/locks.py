"""Runs that write to the same place take turns."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout


@contextmanager
def in_turn(path: Path, on_waiting: Callable[[], None] | None = None) -> Iterator[None]:
    """Holds the lock file at `path`, once any other run has let it go. The thread that holds it may enter again.

    The file, and any empty folder that was made for it, is removed afterwards. Where there can be no lock, as in a
    read-only folder, the block runs without.
    """
    made = [folder for folder in path.parents if not folder.exists()]
    lock = FileLock(path.parent.resolve() / path.name, is_singleton=True)
    try:
        with suppress(OSError, NotImplementedError):
            _acquire(lock, on_waiting)
        yield
    finally:
        if lock.lock_counter == 1:
            with suppress(OSError):
                path.unlink()
        lock.release()
        for folder in made:
            with suppress(OSError):
                folder.rmdir()


def _acquire(lock: FileLock, on_waiting: Callable[[], None] | None) -> None:
    path = Path(lock.lock_file)
    while True:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            lock.acquire(timeout=0.5)
        except (Timeout, FileNotFoundError):  # The run before may have removed the folder too.
            if on_waiting:
                on_waiting()
            on_waiting = None
            continue
        if lock.lock_counter > 1 or path.exists():
            return
        lock.release()  # This is the file that the run before removed as it left.

"""Shares the pages out among processes.

Unlike those of `multiprocessing`, loky's workers never run the caller's script again. Whatever a worker cannot do, or
does not start in time for, the calling process does itself.
"""

import multiprocessing
import pickle
import signal
import sys
import tempfile
import threading
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from queue import SimpleQueue
from typing import Any

from ec8post.checks.rule import Calculation
from ec8post.checks.rulebook import CALCULATIONS, ROW_RULES
from ec8post.clauses.formula import Formula
from ec8post.model.model import Case
from ec8post.model.source import Source
from ec8post.report.html.pages import PageBatch, Renderer, ReportContent
from ec8post.util.cores import MOST_PROCESSES, usable_cores

PAGES_PER_PROCESS = 1000
"""Fewer do not repay starting one."""
_MOST_UNASKED = 16
_IDLE_SECONDS = 20
"""A worker that gets no work for this long leaves, as it must if its parent was killed."""


def process_count(pages: int, jobs: int | None) -> int:
    if jobs is None:
        # Inside someone else's pool the cores are taken already.
        in_pool = multiprocessing.parent_process() or threading.current_thread() is not threading.main_thread()
        jobs = 1 if in_pool else min(usable_cores(), _MOST_UNASKED)
    # A frozen or embedding program's executable is no interpreter.
    is_python = Path(sys.executable or "").name.lower().startswith(("python", "pypy")) and not hasattr(sys, "frozen")
    return max(1, min(jobs, MOST_PROCESSES, pages // PAGES_PER_PROCESS)) if is_python else 1


class PageQueue:
    """The pages still to write. Workers take them from one end, and the calling process from the other."""

    def __init__(self, content: ReportContent, folder: Path) -> None:
        self._content, self._folder = content, folder
        self._waiting = deque(content.batches(by_section=True))
        self._outcomes: SimpleQueue[tuple[PageBatch, bool]] = SimpleQueue()
        self._unfinished = len(self._waiting)

    @contextmanager
    def shared_with(self, workers: int) -> Iterator[None]:
        """Workers write pages while the block runs. None outlives it."""
        pool = _start_pool(workers)
        if pool is None:
            yield
            return
        with tempfile.TemporaryDirectory(prefix="ec8post-") as scratch:
            parcel = Path(scratch) / "content"
            feeders = [threading.Thread(target=self._feed, args=(pool, parcel), daemon=True) for _ in range(workers)]
            try:
                # In a file, so that this process need not wait for each worker to read it.
                with suppress(OSError):
                    with parcel.open("wb") as file:
                        _Packer(file, pickle.HIGHEST_PROTOCOL).dump(self._content)
                    for feeder in feeders:
                        feeder.start()
                yield
            finally:
                self._waiting.clear()
                pool.shutdown(kill_workers=True)
                for feeder in filter(threading.Thread.is_alive, feeders):
                    feeder.join()

    def finish(self, renderer: Renderer, advance: Callable[[int], None]) -> None:
        """Writes pages in this process too, until all are done."""
        for _ in range(self._unfinished):
            batch, written = self._next()
            if not written:
                renderer.write(batch, self._folder)
            advance(len(batch.elements))

    def _next(self) -> tuple[PageBatch, bool]:
        if self._outcomes.empty():
            with suppress(IndexError):
                return self._waiting.pop(), False
        return self._outcomes.get()

    def _feed(self, pool: Executor, parcel: Path) -> None:
        """Hands over one batch at a time, and none before a worker is ready, so that none waits in a queue."""

        def done(batch: PageBatch | None) -> bool:
            try:
                pool.submit(_write, parcel, batch, self._folder.resolve()).result()
            except Exception:
                return False
            return True

        working = done(None)
        with suppress(IndexError):
            while working:
                batch = self._waiting.popleft()
                working = done(batch)
                self._outcomes.put((batch, working))


def _start_pool(workers: int) -> Any:
    if not workers:
        return None
    from loky import ProcessPoolExecutor

    # Ctrl-C reaches the workers too, and it is for their parent to stop them.
    deaf = {"initializer": signal.signal, "initargs": (signal.SIGINT, signal.SIG_IGN)}
    try:
        return ProcessPoolExecutor(workers, timeout=_IDLE_SECONDS, env={"OPENBLAS_NUM_THREADS": "1"}, **deaf)
    except (OSError, NotImplementedError):  # Some sandboxes have no semaphores.
        return None


def _write(parcel: Path, batch: PageBatch | None, folder: Path) -> None:
    renderer = _renderer(parcel)
    if batch:
        renderer.write(batch, folder)


@cache
def _renderer(parcel: Path) -> Renderer:
    with parcel.open("rb") as file:
        return Renderer(pickle.load(file))


@cache
def _declarations() -> list[object]:
    """Calculations and their formulas. They hold functions that pickle cannot name, and go by their place here."""
    calculations = dict.fromkeys([*CALCULATIONS, *ROW_RULES.values()])
    return [*calculations, *(formula for calculation in calculations for formula in calculation.formulas)]


def _declared(place: int) -> object:
    return _declarations()[place]


class _Packer(pickle.Pickler):
    def reducer_override(self, part: Any) -> Any:
        if isinstance(part, Calculation | Formula):
            return _declared, (_declarations().index(part),)
        # The pages need nothing of the forces as they were read, which are the bulk of a model.
        return (object, ()) if isinstance(part, Source | Case) else NotImplemented

"""Shares the pages out among processes.

A worker is a fresh interpreter that runs `work`. Unlike those of `multiprocessing`, it never runs the caller's
script again, and it starts alike on every system. Whatever a worker cannot do, or does not start in time for, the
calling process does itself.
"""

import io
import multiprocessing
import os
import pickle
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from queue import SimpleQueue
from typing import Any

from ec8post.checks.rule import Calculation
from ec8post.checks.rulebook import CALCULATIONS
from ec8post.clauses.formula import Formula
from ec8post.model.model import Case
from ec8post.model.source import Source
from ec8post.report.html.pages import PageBatch, Renderer, ReportContent
from ec8post.util.cores import usable_cores

PAGES_PER_PROCESS = 1000
"""Fewer do not repay starting one."""
_MOST_PROCESSES = 16
_DONE = b"ec8post: done\n"


def process_count(pages: int, jobs: int | None) -> int:
    if jobs is None:
        # Inside someone else's pool the cores are taken already.
        in_pool = multiprocessing.parent_process() or threading.current_thread() is not threading.main_thread()
        jobs = 1 if in_pool else min(usable_cores(), _MOST_PROCESSES)
    # A frozen or embedding program's executable is no interpreter.
    is_python = Path(sys.executable or "").name.lower().startswith(("python", "pypy")) and not hasattr(sys, "frozen")
    return max(1, min(jobs, pages // PAGES_PER_PROCESS)) if is_python else 1


class Crew:
    """The pages still to write, and the workers that take them."""

    def __init__(self, book: ReportContent, folder: Path) -> None:
        self._book, self._folder = book, folder
        self._waiting = deque(book.batches(by_section=True))
        self._outcomes: SimpleQueue[tuple[PageBatch, bool]] = SimpleQueue()
        self._unfinished = len(self._waiting)

    @contextmanager
    def working(self, workers: int) -> Iterator[None]:
        """Workers write pages while the block runs. None outlives it."""
        processes: list[subprocess.Popen[bytes]] = []
        threads: list[threading.Thread] = []
        try:
            with suppress(OSError):
                processes.extend(_start_worker() for _ in range(workers))
            parcel = _packed((self._book, self._folder.resolve())) if processes else b""
            for process in processes:
                threads.append(threading.Thread(target=self._serve, args=(process, parcel), daemon=True))
                threads[-1].start()
            yield
        finally:
            for process in processes:
                process.kill()
                process.wait()
            for thread in filter(threading.Thread.is_alive, threads):
                thread.join()
            for pipe in (pipe for process in processes for pipe in (process.stdin, process.stdout) if pipe):
                with suppress(OSError):
                    pipe.close()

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

    def _serve(self, process: "subprocess.Popen[bytes]", parcel: bytes) -> None:
        def ask(request: bytes) -> bool:
            assert process.stdin and process.stdout
            with suppress(OSError):
                process.stdin.write(request)
                process.stdin.flush()
                return _DONE in process.stdout
            return False

        alive = ask(parcel)
        with suppress(IndexError):
            while alive:
                batch = self._waiting.popleft()
                alive = ask(pickle.dumps(batch))
                if not alive:
                    process.kill()
                    process.wait()
                self._outcomes.put((batch, alive))


def _start_worker() -> "subprocess.Popen[bytes]":
    return subprocess.Popen(
        [sys.executable, "-P", "-c", f"from {__name__} import work; work()"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path)), "OPENBLAS_NUM_THREADS": "1"},
    )


@cache
def _declarations() -> list[object]:
    """Calculations and their formulas. They hold functions that pickle cannot name, and go by their place here."""
    return [*CALCULATIONS, *(formula for calculation in CALCULATIONS for formula in calculation.formulas)]


def _declared(place: int) -> object:
    return _declarations()[place]


class _Packer(pickle.Pickler):
    def reducer_override(self, part: Any) -> Any:
        if isinstance(part, Calculation | Formula):
            return _declared, (_declarations().index(part),)
        # The pages need nothing of the forces as they were read, which are the bulk of a model.
        return (object, ()) if isinstance(part, Source | Case) else NotImplemented


def _packed(content: object) -> bytes:
    _Packer(parcel := io.BytesIO(), pickle.HIGHEST_PROTOCOL).dump(content)
    return parcel.getvalue()


def work() -> None:
    """A worker's life: it is sent the book and then one batch after another, and answers each when it is done."""
    book, folder = pickle.load(sys.stdin.buffer)
    renderer = Renderer(book)
    with suppress(EOFError):
        while True:
            sys.stdout.buffer.write(b"\n" + _DONE)
            sys.stdout.flush()
            renderer.write(pickle.load(sys.stdin.buffer), folder)

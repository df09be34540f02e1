"""The processes of `ec8post check A B C --jobs N`."""

import os
import signal
from collections.abc import Callable
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from contextlib import AbstractContextManager, nullcontext
from typing import Any, ParamSpec, TypeVar

from ec8post.util.cores import MOST_PROCESSES, usable_cores

P = ParamSpec("P")
T = TypeVar("T")


def worker_pool(jobs: int | None, tasks: int) -> AbstractContextManager[Executor | None]:
    workers = min(jobs or usable_cores(), tasks, MOST_PROCESSES)
    return _QuietPool(workers, initializer=_leave_on_interrupt) if workers > 1 else nullcontext()


class _QuietPool(ProcessPoolExecutor):
    """Ctrl-C reaches every worker. Each tidies up after its task and leaves, with no traceback and no further task."""

    def submit(self, fn: Callable[P, T], /, *args: P.args, **kwargs: P.kwargs) -> Future[T]:
        return super().submit(_interruptible, fn, *args, **kwargs)


def _interruptible(fn: Callable[..., T], /, *args: Any, **kwargs: Any) -> T:
    signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        return fn(*args, **kwargs)
    except KeyboardInterrupt:
        os._exit(1)
    finally:
        _leave_on_interrupt()


def _leave_on_interrupt() -> None:
    signal.signal(signal.SIGINT, lambda _number, _frame: os._exit(1))

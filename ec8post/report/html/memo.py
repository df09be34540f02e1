"""Writes each distinct row of numbers once. Members that share a section share most of their working."""

from collections.abc import Callable, Iterable
from typing import Generic, TypeVar

import numpy as np

from ec8post.util.arrays import Floats

T = TypeVar("T")
_MOST_KEPT = 512


class Memo(Generic[T]):
    def __init__(self, write: Callable[[Floats], Iterable[T]]) -> None:
        """`write` is given the rows that it has not seen yet."""
        self._write = write
        self._known: dict[bytes, T] = {}

    def __call__(self, rows: Floats) -> list[T]:
        # As bytes, a row that holds NaN equals itself.
        keys = np.ascontiguousarray(rows, dtype=float).view(f"V{8 * rows.shape[1]}").ravel().tolist()
        if len(self._known) > _MOST_KEPT:
            self._known.clear()
        if new := list(set(keys).difference(self._known)):
            self._known.update(zip(new, self._write(np.frombuffer(b"".join(new)).reshape(len(new), -1)), strict=True))
        return list(map(self._known.__getitem__, keys))

"""Named arrays of one length, from which rules take their inputs."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ec8post.clauses.tags import Tag
from ec8post.util.arrays import Bools, Ints

Array = NDArray[Any]
_FEW_ROWS = 1000


class _Index:
    """A column of positions, read as an attribute so that a misspelt name is a type error."""

    def __set_name__(self, _owner: type, name: str) -> None:
        self._name = name

    def __get__(self, rows: "Rows", _owner: type) -> Ints:
        return rows[self._name]


class Rows:
    """Immutable. Selecting rows copies a column only when it is read, and a single value stands for all rows."""

    element = _Index()
    """A position in the frame's members or nodes, in the storeys, or in the materials."""
    candidate = _Index()
    """The candidate schedule that the row belongs to; 0 is the schedule itself."""
    pair = _Index()
    """A position in the (member, section) pairs of the member's kind. It finds resistances."""
    rank = _Index()
    """A position in the frame's members of that kind. It finds demands."""
    section = _Index()
    """A position in the pairs' sections."""
    place = _Index()
    axis = _Index()
    """0 for bending along a column's depth h, and 1 along its width b."""
    column_plane = _Index()
    """A position in the frame's column planes."""
    group = _Index()

    def __init__(
        self, count: int, values: Mapping[str, ArrayLike], parent: "Rows | None" = None, taken: Ints | None = None
    ) -> None:
        self._count, self._parent, self._taken = count, parent, taken
        self._values = {name: _as_column(value) for name, value in values.items()}
        if wrong := [name for name, value in self._values.items() if value.ndim and len(value) != count]:
            raise ValueError(f"{wrong} do not have {count} rows")

    @classmethod
    def of_records(cls, records: Sequence[Mapping[str, Any]]) -> "Rows":
        return cls(len(records), {name: [record[name] for record in records] for name in records[0]})

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, name: str) -> Array:
        value = self._find(name)
        if value is None:
            raise KeyError(name)
        return value if value.ndim else spread(value, self._count)

    def get(self, name: str, default: ArrayLike) -> Array:
        value = self._find(name)
        return spread(_as_column(default) if value is None else value, self._count)

    def add(self, tags: Mapping[str, ArrayLike] | None = None, /, **values: ArrayLike) -> "Rows":
        """More columns, which hide any of the same name. Arrays of several dimensions are read row by row."""
        return Rows(self._count, {**(tags or {}), **values}, self)

    def replace(self, **values: ArrayLike) -> "Rows":
        """As `add`, for columns that must be there already, so that a misspelt name cannot leave the old values."""
        if absent := [name for name in values if name not in self]:
            raise KeyError(f"There is no column {absent[0]} to replace")
        return self.add(values)

    def tag(self, tags: Mapping[Tag, Bools | bool]) -> "Rows":
        return self.add({tag.value: holds for tag, holds in tags.items()})

    def has(self, tag: Tag) -> Bools:
        return self[tag]

    def __contains__(self, name: str) -> bool:
        return name in self._values or (self._parent is not None and name in self._parent)

    def take(self, positions: Ints) -> "Rows":
        return Rows(positions.size, {}, self, positions.ravel())

    def where(self, mask: Bools) -> "Rows":
        return self if mask.all() else self.take(np.flatnonzero(mask))

    def each(self, name: str, options: Sequence[Any]) -> "Rows":
        """Every row once for each option, in a new column. `group` tells which row each came from."""
        origin = np.repeat(np.arange(self._count), len(options))
        return self.take(origin).add({name: np.tile(_as_column(options), self._count)}, group=origin)

    def followed_by(self, other: "Rows | None") -> "Rows":
        return self if other is None else _Joined(self, other)

    def _find(self, name: str) -> Array | None:
        if name not in self._values and self._parent is not None:
            value = self._parent._find(name)
            if value is not None:
                self._values[name] = value[self._taken] if value.ndim and self._taken is not None else value
        return self._values.get(name)


class _Joined(Rows):
    def __init__(self, first: Rows, second: Rows) -> None:
        super().__init__(len(first) + len(second), {}, first)
        self._parts = first, second

    def _find(self, name: str) -> Array | None:
        if name not in self._values and name in self:
            self._values[name] = np.concatenate([part[name] for part in self._parts])
        return self._values.get(name)


def spread(value: Array, count: int) -> Array:
    """One value, or one for each row, as a column. NumPy's own way takes longer than the arithmetic on a few rows."""
    if value.shape == (count,):
        return value
    return np.full(count, value) if count <= _FEW_ROWS else np.broadcast_to(value, count)


def text_where(mask: Bools, text: str | Array, otherwise: str | Array = "") -> Array:
    return np.where(mask, np.asarray(text, dtype=object), np.asarray(otherwise, dtype=object))


def _as_column(value: ArrayLike) -> Array:
    array = np.asarray(value)
    array = array.astype(object) if array.dtype.kind == "U" else array
    return array.ravel() if array.ndim > 1 else array

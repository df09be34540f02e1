"""The checks and derived values of each element, as plain tuples that compare equal when they would print alike."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ec8post.checks.rows import Array
from ec8post.checks.sheet import Block, CheckBlock
from ec8post.checks.table import KINDS
from ec8post.checks.verification import Verification
from ec8post.clauses.materials import STRENGTHS

DERIVED = -1
"""The status of a row that is worked out but not judged."""
MEMBER, JOINT, STOREY, MATERIAL = range(4)
FAMILY_OF_KIND = np.array(
    [{"joint": JOINT, "storey": STOREY, "material": MATERIAL}.get(kind, MEMBER) for kind in KINDS]
)
_FAMILY_SIZE = 2**40


class Entry(NamedTuple):
    """One row of a block."""

    block: int
    values: bytes
    """Packed doubles, in the order of `Block.values`; then, for a check, demand, capacity and utilisation."""
    status: int
    exemption: str
    combination: str
    note: str
    advice: str
    location: str
    plane: str


class Ledger:
    """Derived values come before checks, and each in the order of the results."""

    def __init__(self, verification: Verification) -> None:
        table, workings = verification.table, verification.workings
        self.blocks: list[Block] = [*verification.checks, *workings]
        self._packed = [_pack(block) for block in self.blocks]
        counts = [len(block.element) for block in workings]
        numbers = {one: k for k, one in enumerate(dict.fromkeys(block.calculation for block in self.blocks))}

        def joined(derived: Sequence[Array], checked: Array) -> Array:
            return np.concatenate([*derived, checked])

        def of_derived(name: str) -> list[Array]:
            return [getattr(block, name) for block in workings]

        block = joined(
            [np.repeat(np.arange(len(workings)) + len(verification.checks), np.array(counts, dtype=int))], table.block
        )
        families = np.array([FAMILY_OF_KIND[KINDS.index(one.calculation.kind)] for one in self.blocks])
        key = families[block] * _FAMILY_SIZE + joined(of_derived("element"), table.element)
        latest = max((int(one.order.max(initial=0)) for one in workings), default=0)
        # Strengths come first, since all else rests on them.
        within = [one.order - latest * (one.calculation.formulas is STRENGTHS) for one in workings]
        order = np.lexsort((joined(within, latest + 1 + np.arange(len(table))), key))

        nothing, columns = [np.full(sum(counts), "", dtype=object)], table.columns
        self._key, self._block = key[order], block[order]
        self._row = joined([np.arange(count) for count in counts], table.row)[order]
        self._rest = [
            joined([np.full(sum(counts), DERIVED)], table.status)[order],
            joined(nothing, columns["exemption"])[order],
            joined(of_derived("combination"), columns["combination"])[order],
            joined(of_derived("note"), columns["note"])[order],
            joined(nothing, columns["advice"])[order],
            joined(of_derived("location"), columns["location"])[order],
            joined(of_derived("plane"), columns["plane"])[order],
        ]
        calculation = np.array([numbers[one.calculation] for one in self.blocks])[self._block]
        self._opens = (np.diff(calculation, prepend=-1) != 0) | (np.diff(self._key, prepend=-1) != 0)

    def entries(self, family: int, element: int) -> Iterator[tuple[tuple[object, ...], ...]]:
        """For each calculation, its rows, with the fields of Entry. Bare tuples are much the quicker to make."""
        key = family * _FAMILY_SIZE + element
        own = slice(*self._key.searchsorted((key, key + 1)).tolist())
        blocks, packed = self._block[own].tolist(), self._packed
        values = [
            data[row * width : (row + 1) * width]
            for (data, width), row in zip(map(packed.__getitem__, blocks), self._row[own].tolist(), strict=True)
        ]
        rows = tuple(zip(blocks, values, *(column[own].tolist() for column in self._rest), strict=True))
        starts = self._opens[own].nonzero()[0].tolist()
        return (rows[start:end] for start, end in zip(starts, [*starts[1:], len(rows)], strict=False))


def _pack(block: Block) -> tuple[bytes, int]:
    """Every row's values, and the bytes that one row takes."""
    columns = list(block.values.values())
    if isinstance(block, CheckBlock):
        columns += [block.demand, block.capacity, block.utilisation]
    return np.column_stack(columns).astype(float, copy=False).tobytes(), 8 * len(columns)

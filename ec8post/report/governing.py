"""The case that governs each rule in each section, with the derived values that it rests on."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from ec8post.checks.rule import Calculation
from ec8post.checks.sheet import FAIL, PASS, TO_DETAIL, Block, CheckBlock
from ec8post.checks.table import KINDS, CheckTable
from ec8post.checks.verification import Verification
from ec8post.model.kinds import Subject
from ec8post.report.lengths import Length, is_length_rule, required_lengths
from ec8post.util.arrays import Bools, Floats, Ints
from ec8post.util.grouping import best_per, greatest_per

BlockT = TypeVar("BlockT", bound=Block)
_RESTS_ON = {
    "beam.flexure": ("beam.strengths", "beam.flange"),
    "column.flexure": ("column.strengths",),
    "column.persistent_flexure": ("column.persistent_moments",),
    "wall.flexure": ("wall.strengths", "wall.critical_height", "wall.tension_shift"),
    "wall.persistent_flexure": ("wall.persistent_moments",),
}
"""Derived values that reach a rule through the section's solver or an envelope, and so by no symbol of its own."""
_MEMBERS = (Subject.BEAM, Subject.COLUMN, Subject.WALL)


def governing_excerpt(verification: Verification) -> Verification:
    """The same verification, with only the governing rows of its checks and of its derived values."""
    table, lengths = verification.table, required_lengths(verification)
    rows = np.union1d(_governing_rows(verification), _rows_of(verification, lengths))
    numbers = np.unique(table.block[rows])
    block, row, checks = np.searchsorted(numbers, table.block[rows]), np.empty_like(rows), []
    for position, number in enumerate(numbers.tolist()):
        own, row[block == position] = np.unique(table.row[rows[block == position]], return_inverse=True)
        checks.append(_take(verification.checks[number], own))
    columns = {name: cells[rows] for name, cells in table.columns.items()}
    excerpt = CheckTable(columns, table.kind[rows], table.element[rows], table.status[rows], block, row)
    return replace(verification, checks=checks, table=excerpt, workings=list(_derived(verification, checks, lengths)))


def _governing_rows(verification: Verification) -> Ints:
    """For each section and rule: the most utilised row that passes or fails, and the worst of each other status.

    Of equal rows, that of the member which governs most else, so that few members need their working.
    """
    table, columns = verification.table, verification.table.columns
    is_member = np.isin(table.kind, [KINDS.index(kind) for kind in _MEMBERS])
    wanted = ~np.array([is_length_rule(block.calculation) for block in verification.checks])[table.block]
    wanted[is_member] &= verification.frame.checked[table.element[is_member]]
    rows = np.flatnonzero(wanted & (table.kind != KINDS.index(Subject.ANALYSIS)))
    kind, status, element = table.kind[rows], table.status[rows], table.element[rows]
    keys = {
        "section": columns["section"][rows],
        "check": columns["check"][rows],
        "status": np.where(status == FAIL, PASS, status),
        "direction": np.where(kind == KINDS.index(Subject.STOREY), columns["plane"][rows], ""),
        "material": np.where(kind == KINDS.index(Subject.MATERIAL), element, 0),
    }
    group = np.asarray(pd.DataFrame(keys).groupby(list(keys), sort=False).ngroup(), dtype=np.intp)
    rank = _rank(table, rows)
    tied = rank >= greatest_per(group, rank, group.max(initial=0) + 1)[group] - 1e-12
    rows, group, owner = rows[tied], group[tied], (element * len(KINDS) + kind)[tied]
    votes = np.bincount(owner, 1 / np.bincount(group)[group])
    return rows[best_per(group, votes[owner])]


def _rank(table: CheckTable, rows: Ints) -> Floats:
    """By utilisation, with any failure above every pass. A limit that is left to the drawings goes by strictness."""
    demand, capacity, used = (table.columns[name][rows] for name in ("demand", "capacity", "utilisation"))
    strictness = np.where(np.isnan(demand), -capacity, demand)
    rank = np.nan_to_num(np.where(table.status[rows] == TO_DETAIL, strictness, used), posinf=1e12)
    return np.where(table.status[rows] == FAIL, rank + 1, rank)


def _rows_of(verification: Verification, lengths: list[Length]) -> Ints:
    table = verification.table
    starts = np.cumsum([0, *(len(block.element) for block in verification.checks)])
    position = np.argsort(starts[table.block] + table.row)
    start_of = {id(block): start for block, start in zip(verification.checks, starts.tolist(), strict=False)}
    return position[[start_of[id(one.block)] + one.row for one in lengths if isinstance(one.block, CheckBlock)]]


def _derived(verification: Verification, checks: list[CheckBlock], lengths: list[Length]) -> Iterator[Block]:
    for block in verification.workings:
        wanted = np.zeros(len(block.element), dtype=bool)
        wanted[[one.row for one in lengths if one.block is block]] = True
        for check in checks:
            if block.calculation.id in _RESTS_ON.get(check.calculation.id, ()):
                wanted |= np.isin(block.element, check.element)
            elif _reads(check, block.calculation):
                wanted |= _same_place(block, check)
        if wanted.any():
            yield _take(block, np.flatnonzero(wanted))


def _reads(check: CheckBlock, derived: Calculation) -> bool:
    # Every member of a section has the same strengths, so they are given once, with its bending.
    is_own = derived.kind == check.calculation.kind and not derived.id.endswith("strengths")
    return is_own and not set(derived.results).isdisjoint(check.values.keys() - {step.symbol for step in check.steps})


def _same_place(derived: Block, check: CheckBlock) -> Bools:
    """The rows of each checked member, in the plane of its check where there are such."""
    wanted = np.zeros(len(derived.element), dtype=bool)
    for element, plane in zip(check.element.tolist(), check.plane.tolist(), strict=True):
        own = np.flatnonzero(derived.element == element)
        in_plane = own[derived.plane[own] == plane]
        wanted[in_plane if len(in_plane) else own] = True
    return wanted


def _take(block: BlockT, rows: Ints) -> BlockT:
    arrays: dict[str, Any] = {name: part[rows] for name, part in vars(block).items() if isinstance(part, np.ndarray)}
    return replace(block, **arrays, values={name: cells[rows] for name, cells in block.values.items()})

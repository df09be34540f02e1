"""Collects what is wrong with an input, so that it is all reported at once and the list stays short."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ec8post.model.problems import InputError, Problem
from ec8post.model.source import Table
from ec8post.util.arrays import Bools
from ec8post.util.text import SHOWN, first_few, quoted


@dataclass
class Faults:
    problems: list[Problem] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    alerts: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def add(self, message: str, file: str = "", row: int | None = None, column: str = "", mend: str = "") -> None:
        self.problems.append(Problem(message, file, row, column, mend))

    def in_rows(self, table: Table, wrong: Bools, column: str, message: str, mend: str, shown: Any = None) -> bool:
        """One problem for all the `wrong` rows, naming the first few by their cell in `shown`. True if there is any."""
        if not wrong.any():
            return False
        places = np.flatnonzero(wrong)
        rows = [row_number(label) for label in table.rows.index[places[:SHOWN]]]
        if shown is not None:
            cells = [_show(cell) for cell in shown.take(places[:SHOWN])]
            if len(places) > 1:
                cells = [f"{cell} (row {row})" if row else cell for cell, row in zip(cells, rows, strict=True)]
            message += ": " + first_few(cells, len(places))
        elif len(places) > 1:
            message += " in rows " + first_few([str(row) for row in rows], len(places))
        self.add(message, table.file, rows[0], column, mend)
        return True

    @contextmanager
    def caught(self, file: str = "", row: int | None = None, column: str = "") -> Iterator[None]:
        """Takes in an InputError, and gives its problems this place unless they have one."""
        try:
            yield
        except InputError as error:
            self.problems += [p if p.file else replace(p, file=file, row=row, column=column) for p in error.problems]

    def as_error(self) -> InputError:
        return InputError(_collapse(self.problems))

    def raise_if_any(self) -> None:
        if self.problems:
            raise self.as_error()


def row_number(label: object) -> int | None:
    return int(label) if isinstance(label, int | np.integer) else None


def _show(cell: object) -> str:
    return f"{cell:g}" if isinstance(cell, float | np.floating) else quoted(cell)


def _collapse(problems: list[Problem]) -> list[Problem]:
    """Problems that differ only in their row and value become one, once there are more than a few."""
    kinds: dict[tuple[str, str, str], list[Problem]] = {}
    for problem in dict.fromkeys(problems):
        kind = problem.message if problem.row is None else problem.message.partition(":")[0]
        kinds.setdefault((problem.file, problem.column, kind), []).append(problem)
    collapsed = []
    for alike in kinds.values():
        if len(alike) <= 3:
            collapsed += alike
        else:
            others = first_few([str(problem.row) for problem in alike[1:]])
            collapsed.append(replace(alike[0], message=f"{alike[0].message}; likewise in rows {others}"))
    return collapsed

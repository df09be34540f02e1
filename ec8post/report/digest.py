"""The check table boiled down: what governs, and which rows share a cause."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ec8post.checks.sheet import FAIL, PASS
from ec8post.checks.table import CheckTable
from ec8post.util.arrays import Floats, Ints
from ec8post.util.grouping import best_per


@dataclass(frozen=True)
class Cause:
    """Rows of one status that share a rule and a section, or a rule and a note."""

    rows: Ints
    """Positions in the table: the worst row of each element, worst first."""
    all_rows: Ints
    """Worst first."""


def weight(table: CheckTable) -> Floats:
    """Ranks rows by utilisation. One that is exempt, or has none, ranks below all that were judged."""
    judged = (table.status == PASS) | (table.status == FAIL)
    return np.where(judged, table.columns["utilisation"], -1.0)


def severity(status: Ints, utilisation: Floats) -> Floats:
    """Ranks rows by status, and those of one status by utilisation."""
    ranks: Floats = 2e6 * status + np.minimum(np.nan_to_num(utilisation), 1e6)
    return ranks


def governing_per_rule(table: CheckTable) -> Ints:
    """The position of each rule's most utilised row, worst first."""
    used = weight(table)
    rows = best_per(pd.factorize(table.columns["check"])[0], used)
    rows = rows[used[rows] >= 0]
    return rows[np.argsort(-used[rows], kind="stable")]


def causes(table: CheckTable, status: int, by: str) -> list[Cause]:
    """The rows of one status, grouped by rule and by the column `by`, worst first."""
    rows = np.flatnonzero(table.status == status)
    rows = rows[np.argsort(-np.nan_to_num(table.columns["utilisation"][rows], posinf=np.inf), kind="stable")]
    rule, other = (pd.factorize(table.columns[name][rows])[0] for name in ("check", by))
    cause = pd.factorize(rule * len(rows) + other)[0]
    grouped = np.split(rows[np.argsort(cause, kind="stable")], np.cumsum(np.bincount(cause)))[:-1]
    return [Cause(own[np.sort(np.unique(table.element[own], return_index=True)[1])], own) for own in grouped]

"""Names that one table writes in another letter case than the table that defines them."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from ec8post.model.source import Table
from ec8post.reading.cells.cleaning import categories, texts
from ec8post.reading.cells.schema import SCHEDULE_TABLES

_REFERENCES = (
    ("members", "node_i", "nodes", "node"),
    ("members", "node_j", "nodes", "node"),
    ("displacements", "node", "nodes", "node"),
    ("forces", "member", "members", "member"),
    ("shears", "member", "members", "member"),
    ("properties", "member", "members", "member"),
    ("assignments", "member", "members", "member"),
    ("displacements", "case", "forces", "case"),
    ("shears", "case", "forces", "case"),
)


def respell(tables: dict[str, Table]) -> dict[str, Table]:
    """The clean tables, with each name spelt as it is defined wherever only one can be meant."""
    tables = dict(tables)
    for name, column, home, key in _REFERENCES:
        if name in tables and home in tables:
            # In the forces, two spellings side by side would merge the rows of two members.
            tables[name] = _respelt(tables[name], column, tables[home].rows[key].unique(), merge=name != "forces")
    sections = [name for home in SCHEDULE_TABLES if home in tables for name in texts(tables[home], "section")]
    for name in ("members", "assignments"):
        if name in tables and "section" in tables[name].rows:
            tables[name] = _respelt(tables[name], "section", sections, merge=True)
    return tables


def _respelt(table: Table, column: str, defined: Iterable[str], merge: bool) -> Table:
    cells = table.rows[column]
    known, used = set(np.asarray(defined, dtype=object)), set(np.asarray(cells.unique(), dtype=object))
    if not (unknown := used - known - {""}):
        return table
    counts = Counter(name.casefold() for name in known)
    spelling = {name.casefold(): name for name in known if counts[name.casefold()] == 1}
    rivals = Counter(name.casefold() for name in used)
    mends = {
        name: spelling[name.casefold()]
        for name in unknown
        if name.casefold() in spelling and (merge or rivals[name.casefold()] == 1)
    }
    if not mends:
        return table
    codes, distinct = pd.factorize(cells)
    mended = categories(codes, [mends.get(name, name) for name in distinct])
    kind = "category" if isinstance(cells.dtype, pd.CategoricalDtype) else object
    return replace(table, rows=table.rows.assign(**{column: pd.Series(mended, cells.index, kind)}))

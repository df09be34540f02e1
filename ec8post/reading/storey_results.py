"""The table of an analysis program's own results by storey."""

from dataclasses import replace

import numpy as np

from ec8post.model.model import Case, StoreyResults
from ec8post.model.source import Table
from ec8post.reading.cells.cleaning import converted, texts
from ec8post.reading.faults import Faults

_MOST_DRIFT = 0.2


def with_storey_results(cases: dict[str, Case], table: Table, faults: Faults) -> dict[str, Case]:
    level, weight = converted("storeys", table, "level"), np.abs(converted("storeys", table, "weight"))
    drift, shear = (
        np.abs(np.column_stack([converted("storeys", table, name) for name in pair]))
        for pair in (("drift_x", "drift_y"), ("Vx", "Vy"))
    )
    case = texts(table, "case")
    used = np.isin(case, list(cases))
    repeated = table.rows.duplicated(["case", "level"]).to_numpy() & used
    faults.in_rows(table, repeated, "level", "Repeated level in one case", "Give each storey one row", level)
    mend = "Give the drift over the storey's height, such as 0.002"
    faults.in_rows(table, used & (drift > _MOST_DRIFT).any(axis=1), "", "Not a drift ratio in case", mend, case)
    found = dict(cases)
    for name in set(case[used]):
        rows = np.flatnonzero(case == name)
        rows = rows[np.argsort(level[rows])]
        found[name] = replace(cases[name], storeys=StoreyResults(level[rows], drift[rows], shear[rows], weight[rows]))
    return found

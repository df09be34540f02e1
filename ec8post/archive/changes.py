"""Which parts of two sources differ, whatever their units and the order of their rows."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ec8post import plugins
from ec8post.model.source import Source, Table
from ec8post.reading.cells.cleaning import clean_table, converted
from ec8post.reading.cells.schema import SCHEDULE_TABLES
from ec8post.reading.faults import Faults

TABLES_OF = {
    "geometry": ("nodes", "members", "assignments", "properties", "fibres"),
    "forces": ("forces", "displacements", "shears", "storeys", "modes"),
    "schedule": SCHEDULE_TABLES,
}


def plain_settings(source: Source) -> dict[str, Any]:
    settings: dict[str, Any] = plugins.hdf5().plain_settings(source.settings)
    return settings


def stated_unit(source: Source, key: str) -> str | None:
    """A unit under [model], in settings that may not have been validated."""
    model = source.settings.get("model")
    return str(model[key]) if isinstance(model, dict) and model.get(key) else None


def changed_tables(now: Source, then: Source, roughly: bool = False) -> list[str]:
    """Compares whole tables, whereas fingerprints leave out what the checks do not use, such as other load cases.

    `roughly` is for a source that could not be built into a model, and so lacks what the assignments add.
    """

    def differs(name: str) -> bool:
        ours, theirs = now.tables.get(name), then.tables.get(name)
        if not (ours and theirs):
            return bool(ours or theirs) and not (roughly and name == "assignments")
        if ours.units == theirs.units and ours.rows.reset_index(drop=True).equals(theirs.rows.reset_index(drop=True)):
            return False
        ours, theirs = _cleaned(name, now), _cleaned(name, then)
        if not (ours and theirs):
            return True
        in_ours, in_theirs = _filled_columns(ours), _filled_columns(theirs)
        if in_ours != in_theirs and not roughly:
            return True
        headers = sorted(in_ours & in_theirs)
        return not np.array_equal(_row_hashes(name, ours, headers), _row_hashes(name, theirs, headers))

    return [part for part, names in TABLES_OF.items() if any(map(differs, names))]


def _cleaned(name: str, source: Source) -> Table | None:
    length, force = (getattr(source, key) or stated_unit(source, key) for key in ("length_unit", "force_unit"))
    return clean_table(name, source.tables[name], length, force, Faults())


def _filled_columns(table: Table) -> set[str]:
    return {str(header) for header, cells in table.rows.items() if (cells.notna() & (cells != "")).any()}


def _row_hashes(name: str, table: Table, headers: list[str]) -> NDArray[np.uint64]:
    """A number for each row, from its values in N and mm, sorted so that the order of the rows does not count."""
    hashes = np.zeros(len(table.rows), np.uint64)
    for header in headers:
        cells = table.rows[header]
        if cells.dtype.kind == "f":
            cells = pd.Series(np.nan_to_num(converted(name, table, header) + 0.0, nan=np.inf))
        hashes = hashes * np.uint64(1_000_003) + pd.util.hash_pandas_object(cells, index=False).to_numpy(np.uint64)
    return np.sort(hashes)

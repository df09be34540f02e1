"""Files and sheets that have the columns of one of ec8post's tables, but not its name, and so are not read."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import Any

from ec8post.model.doubts import Doubt
from ec8post.model.problems import InputError
from ec8post.reading.cells.schema import SCHEDULE_TABLES, SCHEMA
from ec8post.reading.faults import Faults

from . import text_files, workbooks
from .headers import columns_named

_MOST_BYTES = 1 << 20
"""Typed tables are small, and a look into every large export would slow each run."""
_TOP_ROWS = 12
_SOUGHT = (*SCHEDULE_TABLES, "members", "nodes", "forces", "displacements")
_NAMES = {"assignments": "members"}


def report_strays(
    files: Sequence[Path],
    read: Collection[tuple[Path, str | None]],
    tables: Collection[str],
    present: Collection[str],
    has_assignments: bool,
    faults: Faults,
) -> None:
    """`read` are the files and sheets in use, and `present` those of the `tables` that they hold."""
    sought = [*(table for table in _SOUGHT if table in tables), "assignments"]
    for path in files:
        with suppress(InputError, OSError):
            for label, top in _tops(path, read):
                table = next((table for table in sought if any(_is_header(table, row) for row in top)), None)
                if table is None:
                    continue
                name = _NAMES.get(table, table)
                text = f"{label} has the columns of ec8post's {name}, but was not read."
                if table == "assignments" and not has_assignments:
                    mend = "Put its cells into the members table, or move it out of the project's folder."
                    faults.alerts.append(Doubt.SCHEDULE.alert(f"{text} {mend}"))
                elif name in present:
                    faults.warnings.append(f"{text} The table that is named {name} was.")
                elif not any(warning.startswith(f"{label} was not read") for warning in faults.warnings):
                    faults.warnings.append(f"{text} To use it, name it {name}.")


def _tops(path: Path, read: Collection[tuple[Path, str | None]]) -> Iterator[tuple[str, list[list[Any]]]]:
    """The name and first rows of the file, or of each sheet, that is not in use."""
    if path.stat().st_size > _MOST_BYTES or (path, None) in read:
        return
    if path.suffix.lower() in text_files.SUFFIXES:
        yield path.name, [cells for _, cells in islice(text_files.open_text(path, "latin-1").records(), _TOP_ROWS)]
    elif path.suffix.lower() in workbooks.SUFFIXES:
        for sheet, records in workbooks.read_sheets(path, lambda sheet: (path, sheet) not in read).items():
            yield f"{path.name}, sheet {sheet}", list(islice(records.values(), _TOP_ROWS))


def _is_header(table: str, row: list[Any]) -> bool:
    # Few rows get past this first test, which is much quicker than the second.
    key = next(iter(SCHEMA[table]))
    if not any(isinstance(cell, str) and key in cell.lower() for cell in row):
        return False
    found = columns_named(table, row, {})
    required = {column.name for column in SCHEMA[table].values() if column.required}
    if table == "assignments" and len(found) < sum(cell != "" for cell in row) / 2:
        return False  # A table of results may name each member and its section too.
    return len(found) > 1 and len(found & required) >= 0.7 * len(required)

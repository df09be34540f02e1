"""Marks a source that an earlier release would check without some of its cells, and might then pass.

The mark is a setting, because every release refuses a setting that it does not know, and names it.
"""

from typing import Any

from ec8post.model.source import Source
from ec8post.reading.cells.schema import LATER_COLUMNS, SCHEMA

KEY = "needs_a_newer_ec8post"


def marked(source: Source, settings: dict[str, Any]) -> dict[str, Any]:
    needs = [
        f"{name}.{column}"
        for name, table in source.tables.items()
        for column, cells in table.rows.items()
        if column in LATER_COLUMNS.get(name, ()) and (cells.notna() & (cells != "")).any()
    ]
    return settings | {KEY: needs} if needs else settings


def unmarked(settings: dict[str, Any]) -> dict[str, Any]:
    """Without the mark, if this release reads all the columns that it lists."""
    needs, known = settings.get(KEY), [f"{name}.{column}" for name, columns in SCHEMA.items() for column in columns]
    if isinstance(needs, list) and all(need in known for need in needs):
        return {key: value for key, value in settings.items() if key != KEY}
    return settings

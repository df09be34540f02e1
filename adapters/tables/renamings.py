"""[model.columns]: the headers and signs of other programs' tables."""

from collections.abc import Mapping
from typing import Any

from ec8post.reading.cells.schema import SCHEMA
from ec8post.reading.faults import Faults
from ec8post.util.text import did_you_mean, fold

from .headers import Renamed, is_slip, split_brackets


def read_renamings(settings: Mapping[str, Any], file: str, faults: Faults) -> dict[str, dict[str, Renamed]]:
    """[model.columns], by table and column. An entry outside a table's own section holds for every table."""
    renamings: dict[str, dict[str, Renamed]] = {table: {} for table in SCHEMA}
    entries = [("", key, value) for key, value in settings.items() if not isinstance(value, dict)]
    for table, own in ((key, value) for key, value in settings.items() if isinstance(value, dict)):
        if table in SCHEMA:
            entries += [(table, key, value) for key, value in own.items()]
        else:
            mend = 'Write a column as N = "-P"' if _is_ours(table) else did_you_mean(table, SCHEMA)
            faults.add("Unknown table", file, column=f"model.columns.{table}", mend=mend)
    for table, key, value in _ours_first(entries):
        place = ".".join(filter(None, ["model.columns", table, key]))
        tables = ["members", "assignments"] if table == "members" else [table] if table else list(SCHEMA)
        known = [(name, column) for name in tables for column in SCHEMA[name].values()]
        meant = [(name, column) for name, column in known if fold(column.name) == fold(key)]
        text = value.strip() if isinstance(value, str) else ""
        negated = text.startswith(("-", "−"))
        if not meant or not text.lstrip("+-− "):
            near = "" if meant else did_you_mean(key, [column.name for _, column in known])
            mend = f'{near} Write ec8post\'s name first and the header in quotes, as in N = "-P"'.strip()
            faults.add("Not a header" if meant else "Not one of ec8post's columns", file, column=place, mend=mend)
        elif negated and meant[0][1].kind != "number":
            faults.add("Only numbers can change sign", file, column=place, mend="Remove the minus")
        else:
            header, unit = split_brackets(text.lstrip("+-− "))
            for name, column in meant:
                renamings[name][column.name] = Renamed(header, negated, unit, negated or name == table)
    return renamings


def _is_ours(name: str) -> bool:
    return any(fold(name) == fold(column) for columns in SCHEMA.values() for column in columns)


def _ours_first(entries: list[tuple[str, str, Any]]) -> list[tuple[str, str, Any]]:
    """Turns round a mapping that is written as P = "-N" throughout. Where it reads both ways, it is left alone."""
    turned = []
    for table, key, value in entries:
        text = value.strip() if isinstance(value, str) else ""
        name, unit = split_brackets(text.lstrip("+-− "))
        if not _is_ours(name):
            return entries
        turned.append((table, name, "-" * text.startswith(("-", "−")) + key + f" [{unit}]" * bool(unit)))
    known = [name for columns in SCHEMA.values() for name in columns]
    foreign = any(not _is_ours(key) and not any(is_slip(fold(key), name) for name in known) for _, key, _ in entries)
    return turned if foreign and len({entry[:2] for entry in turned}) == len(turned) else entries

"""Digests of a model's content, by which a report can be matched to its inputs.

They are taken from the validated model, so the order of rows and columns, file names and file formats do not count.

They are released: docs/architecture.md has the rules that keep them, and tests/archive/test_format1.py holds them.
"""

import hashlib
import json
from dataclasses import MISSING, fields, is_dataclass
from typing import Any

import numpy as np
import pandas as pd

from ec8post.model.grades import parse_concrete, parse_steel
from ec8post.model.model import ForceRows, Model


def fingerprints(model: Model) -> dict[str, str]:
    """SHA-256 digests, in hexadecimal, of the geometry, forces, schedule and settings."""
    elsewhere: Any = {
        "model": True,
        "detailing": True,
        "design": {"base_level", "floor_levels"},
        "loads": {"x", "y", "combinations", "persistent"},
    }
    settings = model.settings.model_dump(mode="json", exclude=elsewhere, exclude_defaults=True)
    # What the settings mean, not how they were spelt.
    loading = _stated(model.loading)
    modes = loading.pop("modes")
    settings["loads"] |= loading
    for key, parse in (("concrete", parse_concrete), ("steel", parse_steel), ("hoop_steel", parse_steel)):
        if key in settings["materials"]:
            settings["materials"][key] = parse(settings["materials"][key]).name
    forces: list[Any] = []
    for name, case in sorted(model.cases.items()):
        forces += [name, case.unsigned, _rows(case.rows), case.lower and _rows(case.lower)]
        forces += [None if values is None else _numbers(values) for values in (case.displacements, case.shears)]
        if own := case.storeys:
            forces.append(_numbers(np.column_stack([own.level, own.drift, own.shear, own.weight])))
    return {
        "geometry": _digest([_table(model.nodes), _table(model.pieces.drop(columns="shear_reversed"))]),
        "forces": _digest([forces, modes]),
        "schedule": _digest(_stated([model.beams, model.columns, *([model.walls] if model.walls else [])])),
        "settings": _digest([settings, model.base_level, model.floor_levels]),
    }


def fingerprint(model: Model) -> str:
    return combined(fingerprints(model))


def combined(parts: dict[str, str]) -> str:
    """One digest over the four."""
    return _digest(parts)


def _stated(value: Any) -> Any:
    """As `dataclasses.asdict`, without the fields that are at their default."""
    if is_dataclass(value):
        own = ((field, getattr(value, field.name)) for field in fields(value))
        return {
            field.name: _stated(given) for field, given in own if field.default is MISSING or given != field.default
        }
    if isinstance(value, dict):
        return {key: _stated(item) for key, item in value.items()}
    return [_stated(item) for item in value] if isinstance(value, list | tuple) else value


def _digest(content: object) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()


def _numbers(values: Any) -> str:
    # Adding 0 makes -0.0 plain, and NaN has more than one pattern of bits.
    plain = np.ascontiguousarray(values, dtype="<f8") + 0.0
    plain[np.isnan(plain)] = np.inf
    return hashlib.sha256(plain.data).hexdigest()


def _table(table: pd.DataFrame) -> dict[str, Any]:
    return {
        str(name): _numbers(cells) if cells.dtype.kind in "fiub" else cells.tolist()
        for name, cells in table.items()
        if (cells.notna() & (cells != "")).any()
    }


def _rows(rows: ForceRows) -> str:
    table = np.column_stack([rows.piece, rows.station, rows.values])
    shared = (np.diff(rows.piece) == 0) & (np.diff(rows.station) == 0)
    # Rows at one station may come in either order.
    tied = np.append(shared, False) | np.append(False, shared)
    table[tied] = table[tied][np.lexsort(table[tied].T[::-1])]
    return _numbers(table)

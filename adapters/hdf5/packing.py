"""A Source as an HDF5 group: a subgroup per table, a dataset per column."""

import json
from collections.abc import Sequence
from numbers import Real
from typing import Any
from urllib.parse import quote, unquote

import h5py
import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ec8post.model.source import Source, Table
from ec8post.reading.limits import MAX_ROWS

from .guarded import OBJECT_COST, Reader, footprint
from .needs import marked, unmarked

REMARKS = ("notes", "warnings", "alerts")
UNITS = ("length_unit", "force_unit")
CHUNK_BYTES = 120_000
GZIP_LEVEL = 1
"""Higher levels are slower, and gain little on the digits of forces."""
JSON_GROWTH = 64
"""Bytes in memory, at most, for each byte of JSON."""
DECODED_AT_ONCE = 1 << 18
TEXT_OVERHEAD = 200
"""Bytes that Python needs to keep and look up a string, beyond its letters."""


def pack(group: h5py.Group, source: Source) -> None:
    for name in UNITS:
        put_text(group, name, getattr(source, name))
    put_json(group, "settings", marked(source, plain_settings(source.settings)))
    for name in REMARKS:
        put_texts(group, name, getattr(source, name))
    tables = group.create_group("tables", track_order=True)
    for name, table in source.tables.items():
        pack_table(tables, name, table)


def pack_table(parent: h5py.Group, name: str, table: Table) -> None:
    columns = parent.create_group(_escaped(name), track_order=True)
    for header, cells in table.rows.items():
        dataset = put_array(columns, _escaped(str(header)), _column(cells))
        put_text(dataset, "unit", table.units.get(str(header)))


def unpack(reader: Reader, group: h5py.Group, only: Sequence[str] | None = None) -> Source:
    """The source in a group, with all its tables or `only` some."""
    check_size(reader.afresh(), group)
    tables = reader.group(group, "tables")
    remarks = {name: tuple(get_texts(reader, group, name)) for name in REMARKS if reader.find(group, name) is not None}
    return Source(
        {unquote(name): _table(reader, reader.group(tables, name)) for name in tables if not only or name in only},
        length_unit=reader.text(group, "length_unit") or None,
        force_unit=reader.text(group, "force_unit") or None,
        settings=unmarked(_sourceless(get_json(reader, group, "settings"))),
        notes=remarks.get("notes", ()),
        warnings=remarks.get("warnings", ()),
        alerts=remarks.get("alerts", ()),
    )


def check_size(reader: Reader, group: h5py.Group) -> None:
    """Refuses a source that is too large, before any of it is read."""
    tables = reader.group(group, "tables")
    for table in (reader.group(tables, name) for name in tables):
        reader.spend(OBJECT_COST * (len(table) + 1), table.name)
        for column in (reader.dataset(table, name) for name in table):
            reader.spend(footprint(column), column.name)
            if (column.size or 0) > MAX_ROWS:
                raise reader.error(f"More than the limit of {MAX_ROWS:,} rows", table.name, "Leave out unused cases")


def plain_settings(settings: dict[str, Any]) -> dict[str, Any]:
    """Settings as they come back from a file."""
    return _sourceless(json.loads(json.dumps(settings, default=_jsonable)))


def _sourceless(settings: dict[str, Any]) -> dict[str, Any]:
    """Packed inputs stand alone: they name no other file, least of all a script."""
    if isinstance(settings.get("model"), dict):
        settings["model"].pop("source", None)
    return settings


def put_json(group: h5py.Group, name: str, value: dict[str, Any]) -> None:
    group[name] = _encoded([json.dumps(value, ensure_ascii=False)]).reshape(())


def put_array(group: h5py.Group, name: str, values: NDArray[Any]) -> h5py.Dataset:
    if not len(values):
        return group.create_dataset(name, data=values)
    chunk = min(len(values), max(CHUNK_BYTES // values.itemsize, 1))
    return group.create_dataset(
        name, data=values, chunks=(chunk,), compression="gzip", compression_opts=GZIP_LEVEL, shuffle=True
    )


def put_texts(group: h5py.Group, name: str, texts: Sequence[str]) -> None:
    put_array(group, name, _encoded(texts))


def put_text(holder: h5py.HLObject, name: str, text: str | None) -> None:
    if text:
        holder.attrs[name] = _encoded([text]).reshape(())


def get_texts(reader: Reader, group: h5py.Group, name: str) -> list[str]:
    return list(_decoded(reader, reader.array(group, name, "S", ndim=1), f"{group.name}/{name}"))


def get_json(reader: Reader, group: h5py.Group, name: str) -> dict[str, Any]:
    if reader.find(group, name) is None:
        return {}
    text = reader.array(group, name, "S", ndim=0).item()
    reader.spend(len(text) * JSON_GROWTH, f"{group.name}/{name}")
    try:
        value = json.loads(text)
    except (ValueError, RecursionError):
        value = None
    if not isinstance(value, dict):
        raise reader.error("Unknown layout: a JSON object should be here", f"{group.name}/{name}")
    return value


def _table(reader: Reader, group: h5py.Group) -> Table:
    datasets = {name: reader.dataset(group, name) for name in group}
    if len({dataset.shape for dataset in datasets.values()}) > 1:
        raise reader.error("The columns of this table differ in length", group.name)
    columns: dict[str, Any] = {}
    for name, dataset in datasets.items():
        values = reader.array(group, name, "fiubS", ndim=1)
        if values.dtype.kind == "S":
            columns[unquote(name)] = _decoded(reader, values, dataset.name)
        else:
            columns[unquote(name)] = values.astype(values.dtype.newbyteorder("="), copy=False)
    rows = pd.DataFrame(columns, copy=False)
    rows.index += 1
    units = {unquote(name): unit for name, dataset in datasets.items() if (unit := reader.text(dataset, "unit"))}
    return Table(rows, f"{reader.path.name}:{group.name}", units)


def _column(cells: "pd.Series[Any]") -> NDArray[Any]:
    """Numbers if every cell is one, or else text, in which a missing cell is empty."""
    if isinstance(cells.dtype, np.dtype) and cells.dtype.kind in "fiub":
        return cells.to_numpy()
    codes, distinct = pd.factorize(cells)
    if len(distinct) and all(isinstance(cell, Real) for cell in distinct):
        return np.array([*distinct, np.nan], dtype=float)[codes] if (codes < 0).any() else np.array([*distinct])[codes]
    return _encoded([*map(_as_text, distinct), ""])[codes]


def _as_text(cell: object) -> str:
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)


def _encoded(texts: Sequence[str]) -> NDArray[np.bytes_]:
    """UTF-8 of fixed length, which unlike variable-length text is compressed, and has a size known before reading."""
    encoded = [text.encode(errors="backslashreplace") for text in texts]
    return np.array(encoded, dtype=h5py.string_dtype("utf-8", max([1, *map(len, encoded)])))


def _decoded(reader: Reader, values: NDArray[np.bytes_], place: str) -> "pd.Categorical[str]":
    """Each distinct text is decoded once: ids and case names repeat, and mostly in runs."""
    codes = np.empty(len(values), np.int32)
    known: dict[bytes, int] = {}
    for start in range(0, len(values), DECODED_AT_ONCE):
        part = values[start : start + DECODED_AT_ONCE]
        opens_run = np.append(True, part[1:] != part[:-1])
        of_run, distinct = pd.factorize(part[opens_run].astype(object))
        reader.spend(sum(TEXT_OVERHEAD + 2 * len(text) for text in distinct if text not in known), place)
        numbers = np.array([known.setdefault(text, len(known)) for text in distinct])
        codes[start : start + len(part)] = numbers[of_run][np.cumsum(opens_run) - 1]
    return pd.Categorical.from_codes(codes, pd.Index([text.decode() for text in known], dtype=object), validate=False)


def _escaped(name: str) -> str:
    return quote(name, safe=" ").replace(".", "%2E") or "%20"


def _jsonable(value: object) -> object:
    return value.tolist() if isinstance(value, np.generic | np.ndarray) else str(value)

"""SHA-256 digests of what a revision holds. They are of values, so repacking or recompressing the file keeps them."""

import hashlib
import json
from collections.abc import Iterator
from typing import Any

import h5py

from .guarded import OBJECT_COST, Reader
from .pages import get_files

INPUT_MEMBERS = ("inputs", "added", "cdata")
MAX_DEPTH = 6


def inputs_digest(reader: Reader, revision: h5py.Group) -> str:
    return _digest(_members(reader.afresh(), revision, [name for name in revision if name in INPUT_MEMBERS], 0))


def report_digest(reader: Reader, revision: h5py.Group) -> str:
    """Covers everything else in the revision, the digest of the inputs included."""
    reader = reader.afresh()

    def pieces() -> Iterator[Any]:
        yield _label(_attributes(reader, revision) | {"report_sha256": None})
        yield from _members(reader, revision, [name for name in revision if name not in (*INPUT_MEMBERS, "files")], 0)
        for name, data in get_files(reader, reader.group(revision, "files")):
            yield _label([name, len(data)])
            yield data

    return _digest(pieces())


def _members(reader: Reader, group: h5py.Group, names: list[str], depth: int) -> Iterator[Any]:
    if depth > MAX_DEPTH:
        raise reader.error("Unknown layout: groups are nested too deeply", group.name)
    for name in sorted(names):
        reader.spend(OBJECT_COST, group.name)
        member = reader.find(group, name)
        if isinstance(member, h5py.Group):
            yield _label([name, _attributes(reader, member), len(member)])
            yield from _members(reader, member, list(member), depth + 1)
        else:
            values = reader.array(group, name, "fiubS")
            values = values.astype(values.dtype.newbyteorder("<"), copy=False)
            yield _label([name, _attributes(reader, member), values.dtype.str, values.shape])
            yield values.tobytes()


def _attributes(reader: Reader, holder: h5py.HLObject) -> dict[str, Any]:
    return {name: reader.attribute(holder, name) for name in holder.attrs}


def _label(value: object) -> bytes:
    return json.dumps(value, sort_keys=True).encode()


def _digest(pieces: Iterator[Any]) -> str:
    digest = hashlib.sha256()
    for piece in pieces:
        digest.update(piece)
    return digest.hexdigest()

"""The files of a report as one compressed stream, since a dataset for each of thousands of pages would be slow."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import h5py
import numpy as np

from .guarded import Reader
from .packing import get_texts, put_array, put_texts

CHUNK_BYTES = 1 << 20
MAX_FILE_BYTES = 1 << 29
MAX_FILES = 1_000_000
MAX_RATIO = 100
"""A report shrinks about sixfold. One that inflates by more than this is no report."""
SMALL_REPORT = 64 << 20


def put_files(group: h5py.Group, folder: Path, names: Sequence[str]) -> None:
    content = group.create_dataset(
        "content", (0,), np.uint8, maxshape=(None,), chunks=(CHUNK_BYTES,), compression="gzip", compression_opts=3
    )
    sizes = []
    waiting = bytearray()
    for name in names:
        data = (folder / name).read_bytes()
        sizes.append(len(data))
        waiting += data
        # Whole chunks only, so that none is compressed twice.
        if whole := len(waiting) - len(waiting) % CHUNK_BYTES:
            _append(content, waiting[:whole])
            del waiting[:whole]
    _append(content, waiting)
    put_texts(group, "names", names)
    put_array(group, "ends", np.cumsum(sizes, dtype=np.int64))


def get_files(reader: Reader, group: h5py.Group, only: str | None = None) -> Iterator[tuple[str, bytes]]:
    """Each file's name and bytes. The names are as found, and not yet fit to join to a path."""
    content = reader.checked(group, "content", "u", ndim=1)
    if content.nbytes > max(
        SMALL_REPORT, MAX_RATIO * min(content.id.get_storage_size(), reader.root.id.get_filesize())
    ):
        raise reader.error(f"The report inflates past the limit of {MAX_RATIO} times its stored size", content.name)
    if reader.dataset(group, "names").size > MAX_FILES:
        raise reader.error(f"The report has more than the limit of {MAX_FILES:,} files", group.name)
    names = get_texts(reader, group, "names")
    edges = np.concatenate([[0], reader.array(group, "ends", "i", ndim=1)])
    sizes = np.diff(edges)
    if len(sizes) != len(names) or edges[-1] != content.nbytes or (sizes < 0).any() or content.dtype != np.uint8:
        raise reader.error("The list of the report's files does not match their content", group.name)
    if (sizes > MAX_FILE_BYTES).any():
        raise reader.error(f"A file of the report inflates past the limit of {MAX_FILE_BYTES >> 20} MiB", group.name)

    start, window = 0, b""
    for name, first, last in zip(names, edges[:-1].tolist(), edges[1:].tolist(), strict=True):
        if only in (None, name):
            if last > start + len(window):
                start, window = first, content[first : max(last, first + 8 * CHUNK_BYTES)].tobytes()
            yield name, window[first - start : last - start]


def _append(content: h5py.Dataset, data: bytearray) -> None:
    start = len(content)
    content.resize((start + len(data),))
    content[start:] = np.frombuffer(data, np.uint8)

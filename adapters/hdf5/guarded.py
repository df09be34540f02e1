"""Reading HDF5 files that come from other people: no links, no plug-ins, no surprises in size."""

import math
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from numpy.typing import NDArray

from ec8post.model.problems import InputError, Problem
from ec8post.reading.limits import MAX_INFLATED_BYTES

SMALL_MODEL = 256 << 20
MAX_RATIO = 400
"""Past a small size, only a file of zeros inflates by more than this."""
MAX_CHUNK_BYTES = 128 << 20
OBJECT_COST = 1 << 18
"""Charged for each member of a group that is read in full: hard links can make a tree of any size in a small file."""
DEFLATE_MAX_RATIO = 1032
PLAIN_FILTERS = (h5py.h5z.FILTER_SHUFFLE, h5py.h5z.FILTER_DEFLATE, h5py.h5z.FILTER_FLETCHER32)
LIBRARY_ERRORS = (OSError, RuntimeError, KeyError, ValueError, TypeError, OverflowError, zlib.error)
"""h5py raises any of these on a damaged file."""
IN_USE = "Close it there, or wait for the analysis to end"
_NEVER_CLOSED = "already open for write"


class Reader:
    """An open file. Everything is fetched through here, and counted against one allowance of memory."""

    def __init__(self, root: h5py.File, path: Path) -> None:
        self.root = root
        self.path = path
        self.spent = 0
        self._allowance = min(MAX_INFLATED_BYTES, max(SMALL_MODEL, MAX_RATIO * root.id.get_filesize()))

    @property
    def was_never_closed(self) -> bool:
        return bool(self.root.id.get_intent() & h5py.h5f.ACC_SWMR_READ)

    def afresh(self) -> "Reader":
        """The same file with a new allowance, for a part that is not held in memory with the others."""
        return Reader(self.root, self.path)

    def error(self, message: str, place: str = "", mend: str = "") -> InputError:
        return InputError(Problem(message, str(self.path), column=place, mend=mend))

    def find(self, parent: h5py.Group, route: str) -> Any:
        """The object at `route`, or None. Even a soft link is refused, since it may lead on to another file."""
        found = parent
        for name in route.split("/"):
            if not isinstance(found, h5py.Group) or not found.id.links.exists(name.encode()):
                return None
            if found.id.links.get_info(name.encode()).type != h5py.h5l.TYPE_HARD:
                message = "This is a link, and ec8post follows none"
                raise self.error(message, _place(found, name), "Store the data in the file itself")
            found = found[name]
        return found

    def group(self, parent: h5py.Group, route: str) -> h5py.Group:
        found = self.find(parent, route)
        if not isinstance(found, h5py.Group):
            raise self.error("Unknown layout: a group should be here", _place(parent, route))
        return found

    def dataset(self, parent: h5py.Group, route: str) -> h5py.Dataset:
        """A dataset whose values lie in this file, and need no plug-in."""
        found = self.find(parent, route)
        if not isinstance(found, h5py.Dataset):
            raise self.error("Unknown layout: a dataset should be here", _place(parent, route))
        creation = found.id.get_create_plist()
        if creation.get_layout() == h5py.h5d.VIRTUAL or creation.get_external_count():
            message = "This dataset is a link to values in another file, and ec8post follows none"
            raise self.error(message, found.name, "Store the data in the file itself")
        filters = _filters(found)
        if filters != [known for known in PLAIN_FILTERS if known in filters]:
            raise self.error("This dataset needs an unusual filter", found.name, "Compress it with gzip, or not at all")
        return found

    def checked(self, parent: h5py.Group, route: str, kinds: str, ndim: int | None = None) -> h5py.Dataset:
        """A dataset that is safe to read piece by piece, and whose type is one of NumPy's `kinds`."""
        dataset = self.dataset(parent, route)
        if dataset.dtype.kind not in kinds or dataset.shape is None or ndim not in (None, dataset.ndim):
            mend = "Store text with a fixed length" if dataset.dtype.kind == "O" else ""
            raise self.error("Unknown layout: this dataset has the wrong type or shape", dataset.name, mend)
        if dataset.chunks:
            self._check_chunks(dataset)
        return dataset

    def array(self, parent: h5py.Group, route: str, kinds: str = "fiu", ndim: int | None = None) -> NDArray[Any]:
        self.spend(footprint(self.dataset(parent, route)), _place(parent, route))
        return np.asarray(self.checked(parent, route, kinds, ndim)[()])

    def spend(self, size: int, place: str) -> None:
        self.spent += size
        if self.spent > self._allowance:
            message = f"The file inflates to more than the limit of {self._allowance >> 20} MiB for a file of its size"
            raise self.error(message, place, "Keep only the cases that the check needs")

    def attribute(self, holder: h5py.HLObject, name: str) -> str | int | float | None:
        """An attribute that is one number or one text; None for anything else."""
        if name not in holder.attrs:
            return None
        stored = holder.attrs.get_id(name)
        plain = stored.dtype.kind in "fiu" or h5py.check_string_dtype(stored.dtype)
        if not plain or stored.shape not in ((), (1,)):
            return None
        value = np.asarray(holder.attrs[name]).item()
        return value.decode(errors="replace") if isinstance(value, bytes) else value

    def text(self, holder: h5py.HLObject, name: str) -> str:
        value = self.attribute(holder, name)
        return value if isinstance(value, str) else ""

    def _check_chunks(self, dataset: h5py.Dataset) -> None:
        """HDF5 inflates a chunk whole, however small the dataset and whatever size the chunk claims."""
        size = math.prod(dataset.chunks) * dataset.dtype.itemsize
        count = math.prod(-(-length // step) for length, step in zip(dataset.shape, dataset.chunks, strict=True))
        too_large = self.error("A chunk of this dataset inflates past the limit", dataset.name, "Use smaller chunks")
        if size > MAX_CHUNK_BYTES:
            raise too_large
        # The library keeps some kilobytes of bookkeeping for each chunk that it reads.
        self.spend(max(count * max(size, 8192) - dataset.nbytes, 0), dataset.name)
        if h5py.h5z.FILTER_DEFLATE not in _filters(dataset):
            return
        chunks: list[Any] = []
        dataset.id.chunk_iter(chunks.append)
        for chunk in chunks:
            if chunk.size > 2 * size + 1024:
                raise too_large
            if chunk.size * DEFLATE_MAX_RATIO > MAX_CHUNK_BYTES and not chunk.filter_mask:
                _, packed = dataset.id.read_direct_chunk(chunk.chunk_offset)
                if len(zlib.decompressobj().decompress(packed, size + 1)) > size:
                    raise too_large


def footprint(dataset: h5py.Dataset) -> int:
    """Bytes in memory once read. Whatever uses narrow values widens them to eight bytes."""
    return int(math.prod(dataset.shape or ()) * max(dataset.dtype.itemsize, 8))


@contextmanager
def reading(path: Path) -> Iterator[Reader]:
    """Opens a file, and turns whatever the library makes of a damaged one into an InputError."""
    path.open("rb").close()  # A missing or forbidden file is reported in the system's own words.
    with explained(path), _open(path) as root:
        yield Reader(root, path)


def _open(path: Path) -> h5py.File:
    try:
        return h5py.File(path, "r")
    except OSError as error:
        if _NEVER_CLOSED not in str(error):
            raise
    # A run that is stopped leaves its file marked as being written. What it had flushed is sound.
    return h5py.File(path, "r", swmr=True)


@contextmanager
def explained(path: Path) -> Iterator[None]:
    try:
        yield
    except LIBRARY_ERRORS as error:
        raise InputError(_diagnosis(path, error)) from error


def _diagnosis(path: Path, error: Exception) -> Problem:
    said = str(error)
    if "unable to lock" in said or "already open" in said:
        mend = f"{IN_USE}. If it was stopped, run it again, or clear the mark with HDF5's `h5clear -s`"
        return Problem("The file is open in another program, or was never closed", str(path), mend=mend)
    if "signature not found" in said:
        return Problem("This is not an HDF5 file", str(path))
    if "truncated" in said:
        return Problem("The HDF5 file is truncated", str(path), mend="Copy or save it again")
    return Problem(f"The HDF5 file is damaged or truncated ({said})", str(path), mend="Copy or save it again")


def _filters(dataset: h5py.Dataset) -> list[int]:
    creation = dataset.id.get_create_plist()
    return [creation.get_filter(number)[0] for number in range(creation.get_nfilters())]


def _place(parent: h5py.Group, route: str) -> str:
    return f"{parent.name.rstrip('/')}/{route}"

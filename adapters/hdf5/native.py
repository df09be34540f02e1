"""ec8post's own model file."""

from pathlib import Path
from typing import BinaryIO

import h5py

from ec8post.model.source import Request, Source

from .guarded import Reader, explained, reading
from .layout import LIBRARY_VERSIONS, MODEL, REPORTS, is_stamped, stamp
from .packing import check_size, pack, unpack
from .rewriting import rewriting


def read_model(request: Request) -> Source:
    with reading(request.paths[0]) as reader:
        if not is_stamped(reader, reader.root) or reader.find(reader.root, MODEL) is None:
            mend = "Give a file written by Capture.save or ec8post convert, or an STKO .mpco"
            raise reader.error("Unknown layout: this HDF5 file holds no model that ec8post can read", mend=mend)
        return unpack(reader, reader.group(reader.root, MODEL))


def write_model(source: Source, path: Path) -> None:
    with rewriting(path, keep=False) as (old, draft), h5py.File(draft, "w", libver=LIBRARY_VERSIONS) as root:
        stamp(root)
        pack(root.create_group(MODEL), source)
        root.flush()
        check_size(Reader(root, path), root[MODEL])  # What could not be read back is not written.
        if old:
            _carry_over(old, path, root)


def _carry_over(old: BinaryIO, path: Path, root: h5py.File) -> None:
    """Keeps what the file held besides its model: attached reports, and whatever its owner added."""
    with explained(path), h5py.File(old, "r") as before:
        reader = Reader(before, path)
        if not is_stamped(reader, before):
            raise reader.error("This is another program's file, and would be lost", mend="Choose another name")
        reader.find(before, REPORTS)
        for name in before:
            link = before.get(name, getlink=True)
            if name != MODEL and isinstance(link, h5py.HardLink):
                before.copy(name, root)
            elif name != MODEL:
                root[name] = link
        for name in before.attrs.keys() - root.attrs.keys():
            root.attrs[name] = before.attrs[name]

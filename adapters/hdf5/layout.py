"""The two groups that ec8post owns in an HDF5 file, and their format version."""

import h5py

from .guarded import Reader
from .packing import put_text

FORMAT_NAME = "ec8post"
FORMAT_VERSION = 1
MODEL = "model"
REPORTS = "ec8post"
LIBRARY_VERSIONS = ("v110", "v110")
"""HDF5 1.10 is old enough for every reader, and new enough to put checksums on the file's own structure."""


def stamp(group: h5py.Group) -> None:
    put_text(group, "format", FORMAT_NAME)
    group.attrs["format_version"] = FORMAT_VERSION


def is_stamped(reader: Reader, group: h5py.Group) -> bool:
    """Whether ec8post wrote this group. Refuses a version that this release cannot read."""
    if reader.text(group, "format") != FORMAT_NAME:
        return False
    version = reader.attribute(group, "format_version")
    if not isinstance(version, int) or version < 1:
        raise reader.error("Unknown layout: format_version should be a whole number from 1", group.name)
    if version > FORMAT_VERSION:
        message = f"The file has the newer format version {version}, and this release reads up to {FORMAT_VERSION}"
        raise reader.error(message, mend="Upgrade ec8post")
    return True

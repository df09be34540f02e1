"""Adding a revision to an HDF5 file."""

from contextlib import suppress
from pathlib import Path

import h5py
import numpy as np

from ec8post.model.adapter import Attachment
from ec8post.model.problems import InputError, Problem
from ec8post.model.source import Source, Table

from .additions import packed_digest, standing_additions
from .digests import inputs_digest, report_digest
from .guarded import Reader, explained, reading
from .layout import LIBRARY_VERSIONS, REPORTS, is_stamped, stamp
from .packing import pack, pack_table, put_array, put_json, put_text
from .pages import put_files
from .revisions import Revision, latest, read_companion
from .rewriting import rewriting


def add_revision(path: Path, attachment: Attachment) -> None:
    _refuse_unclosed(path)
    with rewriting(path, keep=True) as (old, draft), explained(path):
        if not old and not attachment.archive:
            raise InputError(Problem("The model file has gone, or is empty", str(path)))
        # Another program's file gets only structures that the oldest library can read.
        with h5py.File(draft, "r+") if old else h5py.File(draft, "w", libver=LIBRARY_VERSIONS) as root:
            if not old:
                stamp(root)
            reader = Reader(root, path)
            if not is_stamped(reader, root) and attachment.archive:
                raise reader.error("Another program's file has the name of the archive", mend="Rename that file")
            previous = latest(reader)
            if REPORTS not in root:
                stamp(root.create_group(REPORTS))
            number = previous.number + 1 if previous else 1
            _fill(root.create_group(f"{REPORTS}/reports/{number}"), reader, attachment, previous)


def _refuse_unclosed(path: Path) -> None:
    """Its writer may still be at work without the lock, and a copy would lose the mark that the run was stopped."""
    unclosed = False
    with suppress(InputError, OSError), reading(path) as reader:  # Any other fault is met, and told, in rewriting.
        unclosed = reader.was_never_closed
    if unclosed:
        mend = "Wait for the analysis to end. If it was stopped, run it again, or clear the mark with `h5clear -s`"
        raise InputError(Problem("No report can be attached to a file that was never closed", str(path), mend=mend))


def _fill(group: h5py.Group, reader: Reader, attachment: Attachment, previous: Revision | None) -> None:
    archive, added, origin = attachment.archive, attachment.added, attachment.origin
    if added is None:
        archive = bool(previous and previous.is_archive)
        added = standing_additions(previous) if previous else Source({})
        # A report that borrows a project's schedule still answers to that project.
        origin = previous.origin() if previous and added.settings else {}
    more = {"kind": "archive" if archive else "model", "packed_sha256": packed_digest(reader)}
    for name, text in (attachment.facts | more).items():
        put_text(group, name, text)
    put_json(group, "origin", origin)
    pack(group.create_group("inputs"), attachment.inputs)
    pack(group.create_group("added"), added)
    pack_table(group, "checks", Table(attachment.checks, ""))
    put_files(group.create_group("files"), attachment.folder, attachment.names)
    if companion := read_companion(reader.path) or (previous and previous.companion()):
        put_array(group, "cdata", np.frombuffer(companion, np.uint8))
    group.file.flush()
    # Taken from what was written, which also proves that it can be read back.
    put_text(group, "inputs_sha256", inputs_digest(reader, group))
    put_text(group, "report_sha256", report_digest(reader, group))

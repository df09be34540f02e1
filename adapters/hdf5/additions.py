"""What a project adds to a model file: settings, a schedule, and each member's section and role.

A revision keeps these apart from the file's own model, so that they can be laid over that model as it is later. Nothing
that came from the file is among them, or a change in the file would go unseen.
"""

import hashlib
import json
from collections.abc import Callable
from dataclasses import replace

from ec8post.model.source import Request, Source, laid_over
from ec8post.reading.cells.schema import SCHEDULE_TABLES

from .guarded import Reader, reading
from .layout import MODEL, is_stamped
from .packing import unpack
from .revisions import Revision, latest

PROJECT_TABLES = ("members", *SCHEDULE_TABLES)

ReadOwn = Callable[[Request], Source]
"""Reads the model that a file itself holds."""


def read_completed(request: Request, read_own: ReadOwn) -> Source:
    """A file's model. If the file is given alone, with no project, its latest report supplies what a project would."""
    if request.settings or len(request.paths) != 1:
        return read_own(request)
    with reading(request.paths[0]) as reader:
        is_stamped(reader, reader.root)
        revision = latest(reader)
        if revision is None:
            return read_own(request)
        source, added = present_inputs(revision, read_own), standing_additions(revision)
        if not (revision.is_archive or added.settings):
            return source
        note = "The schedule and settings are those of a report attached to the model file."
        warning = f"The inputs of revision {revision.number} were changed after they were attached."
        return replace(
            source,
            notes=tuple(dict.fromkeys([*source.notes, note])),
            warnings=source.warnings if revision.is_intact("inputs") else (*source.warnings, warning),
        )


def present_inputs(revision: Revision, read_own: ReadOwn) -> Source:
    """The file's model as it is now, under a revision's schedule and settings."""
    if revision.is_archive:
        return revision.inputs()
    added = standing_additions(revision)
    # Settings that are not empty ask an adapter for the file's own model alone.
    return laid_over(read_own(Request((revision.reader.path,), {"format": 1} | added.settings)), added)


def standing_additions(revision: Revision) -> Source:
    """A revision's additions, unless a whole project has since been packed into the file, and is newer than they."""
    superseded = packed_digest(revision.reader) not in ("", revision.fact("packed_sha256"))
    return Source({}) if superseded else revision.added()


def packed_digest(reader: Reader) -> str:
    """Tells one packed project from the next. Empty for a file that packs none."""
    if not is_stamped(reader, reader.root) or reader.find(reader.root, MODEL) is None:
        return ""
    own = unpack(reader.afresh(), reader.group(reader.root, MODEL), only=PROJECT_TABLES)
    if "materials" not in own.settings:
        return ""
    tables = {name: [table.units, table.rows.to_dict("list")] for name, table in own.tables.items()}
    return hashlib.sha256(json.dumps([own.settings, tables], sort_keys=True).encode()).hexdigest()

"""The record, in a report's folder, of the files that ec8post wrote there and of what they held."""

import hashlib
import json
import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

MANIFEST = ".ec8post-manifest.json"
_CLOCK_SLACK = 2.0
"""Seconds. Some file systems keep times no finer."""


def recorded(folder: Path, key: str) -> list[str]:
    """The names under "files", or under "kept": those to which the last run moved files that had been edited."""
    listed = _read(folder).get(key)
    return [name for name in listed if isinstance(name, str)] if type(listed) is list else []


def digests_of(folder: Path, names: Iterable[str]) -> dict[str, str]:
    digests = {}
    for name in names:
        with open(f"{folder}/{name}", "rb", buffering=0) as file:  # noqa: PTH123, as a Path for each file is slow
            digests[name] = hashlib.sha256(file.read()).hexdigest()[:32]
    return digests


def edited_among(folder: Path, names: Sequence[str]) -> list[str]:
    """Those of the folder's published files that are no longer as they were written."""
    if not names:
        return []
    digests = _read(folder).get("digests")
    if isinstance(digests, dict):
        return [name for name, digest in digests_of(folder, names).items() if digests.get(name) != digest]
    # The first release kept no digests. It wrote the manifest last, so a newer file has been edited.
    written = (folder / MANIFEST).stat().st_mtime + _CLOCK_SLACK
    return [name for name in names if os.lstat(f"{folder}/{name}").st_mtime > written]


def manifest_text(digests: Mapping[str, str], kept: Sequence[str] = ()) -> bytes:
    content = {"format": 1, "files": sorted(digests), "digests": dict(sorted(digests.items())), "kept": list(kept)}
    return (json.dumps(content, indent=0) + "\n").encode("ascii")


def _read(folder: Path) -> dict[str, Any]:
    try:
        content = json.loads((folder / MANIFEST).read_bytes())
    except (OSError, ValueError, RecursionError):
        return {}
    return content if isinstance(content, dict) else {}

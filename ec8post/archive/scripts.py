"""Digests of a script's text, which stand for its results where it must not be run."""

import hashlib
import json
import os
import re
from pathlib import Path

from ec8post import plugins
from ec8post.project import Project

_CODE_SUFFIXES = {".py": (".py",), ".tcl": (".tcl",), ".ipynb": (".ipynb", ".py")}
"""For each kind of script, the files that it can run in turn."""
_SOURCED = re.compile(r"""\bsource\s+(?:-encoding\s+\S+\s+)?(?:"([^"\n]+)"|\{([^{}\n]+)\}|([^\s;\]]+))""")


def scripts_of(project: Project) -> list[Path]:
    return [path for path in project.source_paths if plugins.is_script(path)]


def script_digests(project: Project) -> dict[str, str]:
    """Digests of a project's script, and of the modules and data files beside it that it names, and that they name."""
    found = {script: _content(script) for script in scripts_of(project) if script.is_file()}
    folders = {script.parent.resolve(): script.parent for script in found}
    suffixes = {suffix for script in found for suffix in _CODE_SUFFIXES[script.suffix.lower()]}
    sourced: set[Path] = set()
    known = 0
    while known < len(found) + len(folders) + len(sourced):
        known = len(found) + len(folders) + len(sourced)
        texts = (text for file, text in found.items() if file.suffix.lower() in suffixes or file in sourced)
        code = b"\n".join(texts).decode(errors="replace")
        words = {"__init__", *re.findall(r"\w+", code)}
        if ".tcl" in suffixes:
            sourced |= _sourced_files(code, list(folders.values()))
            found |= {file: _content(file) for file in sourced - found.keys()}
        for entry in [entry for folder in folders.values() for entry in folder.iterdir() if entry not in found]:
            if entry.is_dir() and entry.name in words:
                folders.setdefault(entry.resolve(), entry)
            elif entry.is_file() and (entry.stem in words if entry.suffix == ".py" else entry.name in code):
                found[entry] = _content(entry)
    return {
        Path(os.path.relpath(file, project.file.parent)).as_posix(): hashlib.sha256(text).hexdigest()
        for file, text in sorted(found.items())
        if text
    }


def _sourced_files(code: str, folders: list[Path]) -> set[Path]:
    """What Tcl's `source` names outright, which may lie in any folder and have any suffix."""
    names = {"".join(groups) for groups in _SOURCED.findall(code)}
    paths = (Path(os.path.normpath(folder / name)) for folder in folders for name in names)
    return {path for path in paths if os.path.isfile(path)}  # noqa: PTH113 (never raises)


def _content(file: Path) -> bytes:
    if plugins.hdf5().is_hdf5(file):  # It is the script's output, or holds the reports.
        return b""
    text = file.read_bytes()
    return (_code_cells(text) if file.suffix.lower() == ".ipynb" else text).replace(b"\r\n", b"\n")


def _code_cells(notebook: bytes) -> bytes:
    """A notebook's outputs and prose change with no change in its model, so they are left out."""
    try:
        cells = json.loads(notebook)["cells"]
        return "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code").encode()
    except (ValueError, LookupError, TypeError, RecursionError):
        return notebook

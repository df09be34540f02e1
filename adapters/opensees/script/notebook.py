"""The code cells of a Jupyter notebook, as plain Python."""

import ast
import json
import re
from dataclasses import dataclass
from pathlib import Path

from ec8post.model.problems import InputError, Problem

WRAPPERS = ("time", "timeit", "capture", "prun")
"""Magics that only measure or silence the Python code that they are given."""
_MAGIC = re.compile(r"(\s*)(?:[\w, ]+=\s*)?(%\w+|!)\s*(.*)")
_HELP = re.compile(r"(\s*)(?:\?+[\w.]+|[\w.]+\?+)\s*")
_BARE = re.compile(r"(\s*)(pip|conda) .*")


@dataclass(frozen=True)
class Cell:
    number: int
    """Among all the cells, text included, from 1."""
    code: str
    skipped: tuple[str, ...]
    """The magics that were left out of it."""


def read_cells(path: Path) -> list[Cell]:
    try:
        notebook = json.loads(path.read_text("utf-8-sig"))
        language = notebook.get("metadata", {}).get("kernelspec", {}).get("language", "python").lower()
        cells = enumerate(notebook["cells"], 1)
        sources = {number: "".join(cell["source"]) for number, cell in cells if cell["cell_type"] == "code"}
    except (ValueError, KeyError, TypeError, AttributeError):
        mend = "Open it in Jupyter, and save it again"
        raise InputError(Problem("This is not a notebook of format 4", path.name, mend=mend)) from None
    if not language.startswith("python"):
        raise InputError(Problem(f"The notebook is in {language}", path.name, mend="Give one in Python"))
    return [_cell(number, source) for number, source in sources.items()]


def _cell(number: int, source: str) -> Cell:
    """Lines keep their numbers. Only a line that Python refuses is a magic: one in a string may begin with %."""
    lines, skipped = source.split("\n"), []
    if whole := re.match(r"\s*%%(\w+)", source):
        if whole[1] not in WRAPPERS:
            return Cell(number, "", (f"%%{whole[1]}",))
        lines[whole[0].count("\n")] = ""
    while (row := _refused_line(lines)) is not None:
        if magic := _MAGIC.fullmatch(lines[row]):
            indent, name, rest = magic.groups()
            code = _as_python(name, rest.strip())
            skipped += [] if code else [f"!{rest.partition(' ')[0]}" if name == "!" else name]
            lines[row] = indent + (code or "pass")
        elif other := _HELP.fullmatch(lines[row]) or _BARE.fullmatch(lines[row]):
            skipped.append(lines[row].split()[0])
            lines[row] = f"{other[1]}pass"
        else:
            break
    return Cell(number, "\n".join(lines), tuple(skipped))


def _refused_line(lines: list[str]) -> int | None:
    try:
        ast.parse("\n".join(lines))
    except SyntaxError as error:
        return error.lineno - 1 if error.lineno and error.lineno <= len(lines) else None
    return None


def _as_python(magic: str, rest: str) -> str:
    """What a magic does, where leaving it out would change the model; otherwise nothing."""
    path = re.sub(r"^(-\w\s+)+", "", rest).strip("\"'")
    if magic[1:] in WRAPPERS:
        return re.sub(r"^(-[nr]\s*\d+\s+|-[oq]\s+)+", "", rest)
    if magic == "%run":
        file = path if Path(path).suffix else f"{path}.py"
        return f"globals().update(__import__('runpy').run_path({file!r}, globals(), '__main__'))"
    return f"__import__('os').chdir({path!r})" if magic == "%cd" else ""

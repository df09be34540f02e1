"""Running a Python script or a notebook as `__main__`."""

import ast
import inspect
import re
import runpy
import sys
import traceback
from collections.abc import Mapping, Sequence
from importlib.util import decode_source
from pathlib import Path
from types import ModuleType
from typing import Any

from ec8post.model.problems import Problem

from ..model.cases import Findings
from .job import CHANGES_THE_FRAME, Failure
from .notebook import read_cells

MENDS: dict[type, str] = {
    ModuleNotFoundError: "Install that module beside ec8post",
    EOFError: "It cannot ask for input() here: write the answers into it",
}


def run_python(script: Path) -> Failure | None:
    _enter(script)
    try:
        runpy.run_path(str(script), run_name="__main__")
    except BaseException as error:
        try:
            code = decode_source(script.read_bytes())
        except (OSError, SyntaxError, ValueError):
            code = ""
        return _failure(error, script, str(script), [code])
    return None


def run_notebook(notebook: Path, remarks: Findings) -> Failure | None:
    cells = read_cells(notebook)
    if skipped := list(dict.fromkeys(magic for cell in cells for magic in cell.skipped)):
        remarks.notes.append(f"The notebook ran without its magics and shell commands: {', '.join(skipped)}.")
    _enter(notebook)
    main = sys.modules["__main__"] = ModuleType("__main__")
    vars(main)["display"] = lambda *values, **_: print(*values)  # Jupyter has it without an import.
    for k, cell in enumerate(cells):
        place = f"cell {cell.number}"
        try:
            exec(compile(cell.code, place, "exec"), vars(main))
        except BaseException as error:
            return _failure(error, notebook, place, [later.code for later in cells[k:]])
    return None


def _enter(script: Path) -> None:
    sys.argv = [str(script)]
    sys.path.insert(0, str(script.parent))
    sys.dont_write_bytecode = True


def _failure(error: BaseException, script: Path, place: str, codes: Sequence[str]) -> Failure | None:
    """`place` is the file name that the failing code was compiled with. `codes` are that code, and all after it."""
    if isinstance(error, SystemExit) and not error.code:
        return None
    frames = [found for found in traceback.walk_tb(error.__traceback__) if found[0].f_code.co_filename == place]
    line = frames[-1][1] if frames else getattr(error, "lineno", None)
    what = f"exited with {error.code!r}" if isinstance(error, SystemExit) else f"raised {type(error).__name__}: {error}"
    file = script.name if place == str(script) else f"{script.name}, {place}"
    problem = Problem(f"The script {what}", file, line, mend=MENDS.get(type(error), ""))
    if not frames or not codes[0]:
        return Failure(problem)
    outermost, start = frames[0]
    statements = [statement for statement in ast.parse(codes[0]).body if (statement.end_lineno or start) >= start]
    rest = "\n".join([*map(ast.unparse, statements), *codes[1:]])
    return Failure(problem, more_to_do=_may_analyse(rest, outermost.f_globals, script.parent))


def _may_analyse(code: str, names: Mapping[str, Any], folder: Path) -> bool:
    """Whether code calls for a change of the frame, or uses the user's own functions or modules, which might."""

    def is_own(name: str) -> bool:
        value = names.get(name)
        if not (inspect.ismodule(value) or callable(value)):
            return name not in names and ((folder / f"{name}.py").exists() or (folder / name / "__init__.py").exists())
        home = getattr(value, "__name__" if inspect.ismodule(value) else "__module__", None)
        file = getattr(sys.modules.get(str(home)), "__file__", None) or ""
        return home == "__main__" or (Path(file).is_relative_to(folder) and "site-packages" not in file)

    words = set(re.findall(r"[A-Za-z_]\w*", code))
    called = set(re.findall(r"(\w+)\s*\(", code))
    return bool(called & (CHANGES_THE_FRAME | {"exec", "run_path"})) or any(map(is_own, words))

"""The process in which a user's script runs: `python -m ec8post.adapters.opensees.script.child SCRIPT JOB RESULT`.

OpenSees can end a process at any point and with any status, so only the result file counts.
"""

import faulthandler
import os
import pickle
import runpy
import sys
import traceback
from importlib.util import find_spec
from pathlib import Path
from typing import NoReturn

from ec8post.model.problems import InputError, Problem

from ..library import load_opensees
from ..model.recording import Recording
from .stages import Job, Watcher

MENDS: dict[type, str] = {
    ModuleNotFoundError: "Install that module beside ec8post",
    EOFError: "It cannot ask for input() here: write the answers into it",
}


def run(script: Path, job: Job, result: Path) -> None:
    def hand_over(outcome: Recording | InputError) -> None:
        draft = result.with_suffix(".part")
        draft.write_bytes(pickle.dumps(outcome))
        draft.replace(result)

    def stop(error: InputError) -> NoReturn:
        hand_over(error)
        os._exit(1)

    try:
        ops = load_opensees()
        watcher = Watcher(ops, job, stop)
        # A script may import the wheel of its own platform, such as openseespywin.opensees.
        modules = [module for name, module in sys.modules.items() if name.startswith("openseespy")]
        for module in (module for module in modules if hasattr(module, "analyze")):
            vars(module).update(watcher.commands())
        if find_spec("opensees") is None:  # OpenSees's own examples use the name of a local build
            sys.modules["opensees"] = ops
        if problem := _run_as_main(script):
            watcher.end_stage()  # a failed analysis is the likelier cause
            raise InputError(problem)
        hand_over(watcher.finish())
    except InputError as error:
        stop(error)


def _run_as_main(script: Path) -> Problem | None:
    sys.argv = [str(script)]
    sys.path.insert(0, str(script.parent))
    sys.dont_write_bytecode = True
    try:
        runpy.run_path(str(script), run_name="__main__")
    except BaseException as error:
        if isinstance(error, SystemExit) and not error.code:
            return None
        lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(script)]
        line = lines[-1] if lines else getattr(error, "lineno", None)
        what = (
            f"exited with {error.code!r}"
            if isinstance(error, SystemExit)
            else f"raised {type(error).__name__}: {error}"
        )
        return Problem(f"The script {what}", row=line, mend=MENDS.get(type(error), ""))
    return None


if __name__ == "__main__":
    faulthandler.enable()
    run(Path(sys.argv[1]), pickle.loads(Path(sys.argv[2]).read_bytes()), Path(sys.argv[3]))

"""The process in which a user's script runs: `python -m ec8post.adapters.opensees.script.child SCRIPT JOB RESULT`.

OpenSees can end a process at any point and with any status, so only the result file counts.
"""

import faulthandler
import os
import pickle
import sys
from importlib.util import find_spec
from pathlib import Path
from typing import NoReturn

from ec8post.model.problems import InputError

from ..library import load_opensees
from ..model.recording import Recording
from .job import Failure, Job
from .python import run_notebook, run_python
from .stages import Watcher
from .tcl import run_tcl


def run(script: Path, job: Job, result: Path) -> None:
    def hand_over(outcome: Recording | InputError) -> None:
        draft = result.with_suffix(".part")
        draft.write_bytes(pickle.dumps(outcome))
        draft.replace(result)

    def stop(outcome: Recording | InputError) -> NoReturn:
        hand_over(outcome)
        os._exit(0)

    def leave(failure: Failure | None) -> NoReturn:
        try:
            stop(watcher.finish(failure))
        except InputError as error:
            stop(error)

    try:
        ops = load_opensees()
        watcher = Watcher(ops, job, stop)
        # A script may import the wheel of its own platform, such as openseespywin.opensees.
        modules = [module for name, module in sys.modules.items() if name.startswith("openseespy")]
        for module in (module for module in modules if hasattr(module, "analyze")):
            vars(module).update(watcher.commands())
        if find_spec("opensees") is None:  # OpenSees's own examples use the name of a local build
            sys.modules["opensees"] = ops
        match script.suffix.lower():
            case ".tcl":
                failure = run_tcl(script, ops, job.scale, watcher.remarks, leave)
            case ".ipynb":
                failure = run_notebook(script, watcher.remarks)
            case _:
                failure = run_python(script)
        # The process then ends in the usual way, so that the script's own files are closed.
        hand_over(watcher.finish(failure))
    except InputError as error:
        stop(error)


if __name__ == "__main__":
    faulthandler.enable()
    run(Path(sys.argv[1]), pickle.loads(Path(sys.argv[2]).read_bytes()), Path(sys.argv[3]))

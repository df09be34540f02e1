"""Runs a command, and ends it as soon as ec8post has gone: `python guard.py STATUS_FILE COMMAND...`.

ec8post holds this process's standard input open, so that closes however ec8post ends. A thread inside the command could
not watch for it: openseespy keeps the interpreter's lock for the whole of an `analyze`.
"""

import os
import signal
import subprocess
import sys
import threading
from pathlib import Path


def guard(status: Path, command: list[str]) -> None:
    child = subprocess.Popen(command, stdin=subprocess.DEVNULL)

    def end() -> None:
        if sys.platform == "win32":
            child.kill()
            os._exit(0)
        else:  # This process leads a group of its own, which also holds whatever the script started.
            os.killpg(os.getpid(), signal.SIGKILL)

    def watch() -> None:
        os.read(0, 1)
        end()

    threading.Thread(target=watch, daemon=True).start()
    try:
        status.write_text(str(child.wait()))
    finally:
        end()


if __name__ == "__main__":
    guard(Path(sys.argv[1]), sys.argv[2:])

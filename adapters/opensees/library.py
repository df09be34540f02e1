"""Importing openseespy, which is optional."""

import ctypes
import sys
from contextlib import suppress
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType

from ec8post.model.problems import InputError, Problem

INSTALL = 'In a clone of ec8post, run: pip install ".[opensees]"'


def preload_blas() -> None:
    """The Linux wheel of openseespy 3.7 ships a BLAS, but finds it only if it is already loaded."""
    if sys.platform != "linux" or "openseespylinux" in sys.modules:
        return
    wheel = find_spec("openseespylinux")
    for folder in (wheel and wheel.submodule_search_locations) or ():
        with suppress(OSError):
            ctypes.CDLL(str(Path(folder, "lib", "libblas.so.3")), mode=ctypes.RTLD_GLOBAL)


def load_opensees() -> ModuleType:
    """The module `openseespy.opensees`, even on a machine with no BLAS of its own."""
    preload_blas()
    try:
        return import_module("openseespy.opensees")
    except ImportError:
        raise InputError(Problem("This needs openseespy, which is not installed", mend=INSTALL)) from None
    except RuntimeError as error:
        message = f"openseespy is installed, but does not load: {error.__context__ or error}"
        raise InputError(Problem(message, mend=f"Its version 3.8 needs Python 3.12 or later. {INSTALL}")) from None

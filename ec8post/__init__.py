"""Eurocode 8 verification of reinforced-concrete frames."""

from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ec8post.version import __version__

if TYPE_CHECKING:
    from ec8post.api import check, design
    from ec8post.batch import check_many
    from ec8post.model.model import Model
    from ec8post.model.problems import InputError
    from ec8post.project import load
    from ec8post.results import Results

__all__ = ["InputError", "Model", "Results", "__version__", "check", "check_many", "design", "load"]

# In a checkout, adapters/, templates/ and example_models/ stand beside the package, not inside it.
_root = Path(__file__).parent.parent
if (_root / "pyproject.toml").is_file() and (_root / "adapters").is_dir():
    __path__.append(str(_root))

# Imported on first use, so that `ec8post --help` does not wait for pandas.
_HOMES = {
    "check": "api",
    "check_many": "batch",
    "design": "api",
    "load": "project",
    "InputError": "model.problems",
    "Model": "model.model",
    "Results": "results",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'ec8post' has no attribute {name!r}")
    return getattr(import_module(f"ec8post.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return list(__all__)

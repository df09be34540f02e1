"""Adapters, found through the entry-point group `ec8post.adapters`."""

from importlib.metadata import entry_points
from pathlib import Path
from types import ModuleType

from ec8post.model.problems import InputError, Problem

GROUP = "ec8post.adapters"


def adapter_named(name: str) -> ModuleType:
    for entry in entry_points(group=GROUP, name=name):
        adapter: ModuleType = entry.load()
        return adapter
    raise InputError(Problem(f"The {name} adapter is not registered", mend="Install ec8post with pip"))


def adapter_for(path: Path) -> ModuleType:
    """The adapter that is surest that the path is its format."""
    adapters: list[ModuleType] = [entry.load() for entry in sorted(entry_points(group=GROUP), key=lambda e: e.name)]
    answers = [adapter.recognises(path) for adapter in adapters if hasattr(adapter, "recognises")]
    adapters = [adapter for adapter in adapters if hasattr(adapter, "recognises")]
    if not any(answers):
        mend = "Give a folder of tables, or a .xlsx, .h5, .mpco, .s2k or .py file"
        raise InputError(Problem("No adapter reads this kind of file", str(path), mend=mend))
    return adapters[answers.index(max(answers))]

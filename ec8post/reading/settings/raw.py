"""Settings as they were written, for readers that need some before they are validated.

Whatever is malformed is passed over here, and refused when the model is built.
"""

from collections.abc import Mapping
from typing import Any

from ec8post.util.text import fold, tidy

CASE_KEYS = ("gravity", "x", "y", "combinations", "persistent")


def raw_group(settings: Mapping[str, Any], name: str) -> dict[str, Any]:
    group = settings.get(name)
    return group if isinstance(group, dict) else {}


def named_cases(settings: Mapping[str, Any], *keys: str) -> list[str]:
    """The names and patterns under these keys of [loads]."""
    values = (raw_group(settings, "loads").get(key) for key in keys)
    items = (item for value in values for item in _items(value))
    return [tidy(str(name)) for item in items for name in _items(item) if type(name) in (str, int)]


def _items(value: Any) -> list[Any]:
    """Cases are given singly, in a list, or with factors. `persistent` is a list of those."""
    return list(value) if isinstance(value, list | tuple | dict) else [value]


def is_tension_positive(model: Mapping[str, Any]) -> bool:
    """`model` is the group [model]."""
    return fold(str(model.get("axial"))) == "tensionpositive"

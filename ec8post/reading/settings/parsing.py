"""Settings from raw TOML: the short forms that the file allows, and errors that say what to write."""

import types
from collections.abc import Iterator, Mapping
from typing import Any, Literal, TypeVar, Union, get_args, get_origin

from pydantic import BaseModel, ValidationError

from ec8post.model.problems import InputError, Problem
from ec8post.model.settings import PerDirection, Settings
from ec8post.util.text import did_you_mean, fold, quoted, tidy

GroupT = TypeVar("GroupT", bound=BaseModel)

_SYNONYMS = {"centerline": "centreline", "l": "DCL", "m": "DCM", "h": "DCH"}
_ALSO_NEEDED = {
    "design.ductility_class": '. "DCM" and "DCH" also need q0, T1 and TC; "DCL" needs q',
    "loads.gravity": ". Name the seismic action there too, as x and y or as combinations",
}
_EXPECTED = {
    "float": "a number",
    "int": "a whole number",
    "bool": "true or false",
    "string": "text in quotes",
    "tuple": "a list",
    "list": "a list",
    "dict": "a table",
    "model": "a table",
    "finite": "a finite number",
}


def validate_group(cls: type[GroupT], raw: object, file: str = "ec8post.toml", key: str = "") -> GroupT:
    """A settings group from raw TOML. `key` is its place in the file, such as "spectrum". Raises InputError."""
    try:
        return cls.model_validate(_expand(cls, raw))
    except ValidationError as error:
        raise InputError(_problems(cls, error, file, key)) from None


def problems_in_given(raw: Mapping[str, Any], file: str) -> list[Problem]:
    """What is wrong in settings that may still be incomplete, since their source has not been read yet."""
    try:
        Settings.model_validate(_expand(Settings, raw))
    except ValidationError as error:
        return list(_problems(Settings, error, file, "", skip="missing"))
    return []


def _options(annotation: Any) -> list[Any]:
    union = get_origin(annotation) in (Union, types.UnionType)
    return [option for option in (get_args(annotation) if union else [annotation]) if option is not type(None)]


def _group_of(annotation: Any) -> type[BaseModel] | None:
    groups = (o for o in _options(annotation) if get_origin(o) is None and isinstance(o, type))
    return next((group for group in groups if issubclass(group, BaseModel)), None)


class _NotANumber:
    """Stands for true or false where a number is wanted, which pydantic would take for 1 or 0."""

    def __init__(self, value: bool) -> None:
        self.value = value

    def __str__(self) -> str:
        return str(self.value).lower()


def _expand(annotation: Any, raw: Any) -> Any:
    """Spells out short forms: one number for x and y, one name for a list, and words in any letter case."""
    options = _options(annotation)
    if len(options) != 1 or raw is None or isinstance(raw, BaseModel):
        return raw
    kind, origin, arguments = options[0], get_origin(options[0]), get_args(options[0])
    if kind is PerDirection:
        raw = {str(k).lower(): v for k, v in raw.items()} if isinstance(raw, dict) else {"x": raw, "y": raw}
    if (group := _group_of(kind)) and isinstance(raw, Mapping):
        fields = group.model_fields
        return {k: _expand(fields[k].annotation, v) if k in fields else v for k, v in raw.items()}
    if origin is Literal and isinstance(raw, str):
        words = {fold(str(word)): word for word in arguments}
        return words.get(fold(raw), words.get(fold(_SYNONYMS.get(fold(raw), "?")), raw))
    if origin is tuple and arguments[-1] is Ellipsis:
        return [_expand(arguments[0], item) for item in (raw if isinstance(raw, list | tuple) else [raw])]
    if origin is dict and arguments == (str, float):
        if isinstance(raw, Mapping):
            return {tidy(str(name)): _expand(float, factor) for name, factor in raw.items()}
        return {tidy(str(name)): 1.0 for name in (raw if isinstance(raw, list | tuple) else [raw])}
    if kind is str and type(raw) in (int, str):
        return str(raw).strip()
    return _NotANumber(raw) if kind in (float, int) and isinstance(raw, bool) else raw


def _problems(cls: type[BaseModel], error: ValidationError, file: str, key: str, skip: str = "") -> Iterator[Problem]:
    inputs = {fault["loc"]: str(fault["input"]) for fault in error.errors()}
    for fault in error.errors():
        kind, path = fault["type"], [str(part) for part in fault["loc"] if not isinstance(part, int)]
        x, y = (inputs.get((*fault["loc"][:-1], direction)) for direction in "xy")
        if x is not None and x == y and path[-1] in ("x", "y") and _group_at(cls, path[:-1]) is PerDirection:
            if path[-1] == "y":
                continue
            path.pop()  # One value stood for both directions.
        place = ".".join(filter(None, [key, *path]))
        if kind == skip:
            continue
        if kind == "extra_forbidden":
            yield Problem("Unknown setting", file, column=place, mend=_suggestion(cls, path))
        elif kind == "missing":
            yield from _missing(cls, path, file, place)
        elif kind in ("value_error", "assertion_error"):
            yield Problem(fault["msg"].partition(", ")[2], file, column=place)
        else:
            expected = _EXPECTED.get(kind.partition("_")[0]) if kind.endswith(("type", "parsing", "number")) else None
            mend = f"Give {expected}" if expected else fault["msg"].replace("Input should", "It must")
            yield Problem(f"Cannot use {quoted(fault['input'])}", file, column=place, mend=mend)


def _group_at(cls: type[BaseModel], path: list[str]) -> type[BaseModel] | None:
    group: type[BaseModel] | None = cls
    for name in path:
        group = _group_of(group.model_fields[name].annotation) if group and name in group.model_fields else None
    return group


def _missing(cls: type[BaseModel], path: list[str], file: str, place: str) -> Iterator[Problem]:
    if group := _group_at(cls, path):
        for name in (name for name, field in group.model_fields.items() if field.is_required()):
            yield from _missing(cls, [*path, name], file, f"{place}.{name}")
        return
    owner = _group_at(cls, path[:-1])
    meaning = owner.model_fields[path[-1]].description if owner and path[-1] in owner.model_fields else None
    table, _, name = place.rpartition(".")
    mend = f"Add {name}" + (f" under [{table}]" if table else "") + (f": the {meaning}" if meaning else "")
    yield Problem("Not given", file, column=place, mend=mend + _ALSO_NEEDED.get(place, ""))


def _suggestion(cls: type[BaseModel], path: list[str]) -> str:
    owner = _group_at(cls, path[:-1])
    siblings = list(owner.model_fields) if owner else []
    if fold(path[-1]) not in map(fold, siblings):
        for name in cls.model_fields:
            if (group := _group_at(cls, [name])) and path[-1] in group.model_fields and group is not PerDirection:
                return f"It belongs under [{name}]"
    return did_you_mean(path[-1], siblings, f"The settings here are {', '.join(siblings)}" if siblings else "Remove it")

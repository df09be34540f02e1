"""The design basis: every setting, its value, and where that came from."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from pydantic import BaseModel

from ec8post.actions.analysis import Analysis
from ec8post.model.model import Model

GROUP_TITLES = {
    "design": "Seismic design",
    "materials": "Materials",
    "loads": "Loads",
    "spectrum": "Spectrum",
    "model": "Analysis model",
    "opensees": "OpenSees",
    "rules": "Readings of the rules",
    "national": "National values of EC2",
}


@dataclass(frozen=True)
class Setting:
    group: str
    key: str
    value: Any
    """As JSON would hold it. None is a value that was left out."""
    origin: str
    """`given` in the project, `source` if the analysis carried it or it was worked out in reading, or `default`."""
    changed: bool
    """A reading of the rules, or a national value, that differs from the default."""
    description: str

    @property
    def text(self) -> str:
        return _text(self.value)


def design_basis(model: Model) -> list[Setting]:
    groups = {name: getattr(model.settings, name) for name in GROUP_TITLES}
    return [one for name, group in groups.items() if group is not None for one in _settings(model, name, group)]


def combination_names(analysis: Analysis) -> dict[str, list[str]]:
    """Under each design situation that is checked."""
    actions = {"Seismic": analysis.seismic, "Persistent": analysis.persistent}
    return {title: [one.name for one in own.situation.combinations] for title, own in actions.items() if own}


def _settings(model: Model, name: str, group: BaseModel) -> Iterator[Setting]:
    values, stated = group.model_dump(mode="json"), model.source.settings.get(name, {})
    for key, field in type(group).model_fields.items():
        origin = "default"
        if key in group.model_fields_set:
            origin = "given" if key in stated and f"{name}.{key}" not in model.derived_settings else "source"
        changed = name in ("rules", "national") and getattr(group, key) != field.default
        yield Setting(name, key, values[key], origin, changed, field.description or "")


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value:.6g}"
    if isinstance(value, list):
        return ("; " if any(isinstance(item, dict) for item in value) else ", ").join(map(_text, value))
    if isinstance(value, dict):
        known = {key: _text(item) for key, item in value.items() if item is not None}
        if set(known) == {"x", "y"} and known["x"] == known["y"]:
            return known["x"]
        return ", ".join(f"{key} = {text}" for key, text in known.items())
    return "" if value is None else str(value)

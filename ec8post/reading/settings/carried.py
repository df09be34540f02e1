"""Whether a project's settings describe the analysis that its source holds."""

from dataclasses import replace
from typing import Any

from ec8post.model.doubts import Doubt
from ec8post.model.problems import InputError, Problem
from ec8post.model.settings import PerDirection
from ec8post.model.source import Source
from ec8post.model.source_settings import Spectrum
from ec8post.reading.cells.units import find_unit
from ec8post.reading.settings.parsing import validate_group

_RUN_AGAIN = "Run the analysis again with it, or remove it here"


def held_against(analysis: Source, given: dict[str, Any], file: str) -> Source:
    """The analysis, with a problem, an alert or a warning for each given setting that it was not made with."""
    try:
        problems = _other_action(analysis.settings, given, file)
    except InputError:  # Settings that are not well formed are reported when the model is built.
        problems = []
    alerts = []
    if "spectrum" in given and "spectrum" not in analysis.settings:
        alerts.append(
            Doubt.METHOD.alert(
                "[spectrum] was not used: it needs a script as the source. The forces are the source's own."
            )
        )
    return replace(
        analysis,
        problems=(*analysis.problems, *problems),
        alerts=(*analysis.alerts, *alerts),
        warnings=(*analysis.warnings, *_other_units(analysis, given)),
    )


def analysed_with(settings: dict[str, Any]) -> dict[str, Any]:
    """The settings that the forces depend on, where ec8post worked out the seismic action itself."""
    if settings.get("spectrum") is None:
        return {}
    q = settings.get("design", {}).get("q")
    return {"spectrum": settings["spectrum"]} | ({} if q is None else {"design": {"q": q}})


def _other_action(carried: dict[str, Any], given: dict[str, Any], file: str) -> list[Problem]:
    used, problems = analysed_with(carried), []
    if used and isinstance(given.get("spectrum"), dict):
        wanted = validate_group(Spectrum, used["spectrum"] | given["spectrum"])
        if wanted != validate_group(Spectrum, used["spectrum"]):
            problems.append(
                Problem("The source was analysed with another spectrum", file, None, "spectrum", _RUN_AGAIN)
            )
    design = given.get("design")
    if "design" in used and isinstance(design, dict) and (key := next((k for k in ("q", "q0") if k in design), None)):
        stated, actual = (validate_group(PerDirection, raw) for raw in (design[key], used["design"]["q"]))
        for own, q in ((stated.x, actual.x), (stated.y, actual.y)):
            if own and q and (own < q - 1e-9 or (key == "q" and own > q + 1e-9)):
                problems.append(
                    Problem(f"The source was analysed with q = {q:g}", file, None, f"design.{key}", _RUN_AGAIN)
                )
    return problems


def _other_units(analysis: Source, given: dict[str, Any]) -> list[str]:
    warnings = []
    for key, carried in (("length_unit", analysis.length_unit), ("force_unit", analysis.force_unit)):
        stated = given.get("model", {}).get(key)
        if carried and stated and find_unit(str(stated)) != find_unit(carried):
            warnings.append(f"The source is in {carried} and was read so, although [model] has {key} = {stated}.")
    return warnings

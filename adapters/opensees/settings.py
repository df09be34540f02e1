"""What the adapter needs of a project's settings, which may still be incomplete."""

from collections.abc import Collection

from ec8post.model.problems import InputError, Problem
from ec8post.model.settings import ModelSettings, PerDirection
from ec8post.model.source import Request
from ec8post.model.source_settings import OpenSeesOptions, Spectrum
from ec8post.reading.loads.loading import cases_meant
from ec8post.reading.settings.parsing import validate_group
from ec8post.reading.settings.raw import named_cases

from .model.recording import Recording
from .model.scale import Scale
from .spectrum.seismic import Action


def options_of(request: Request) -> OpenSeesOptions:
    return validate_group(OpenSeesOptions, request.settings.get("opensees", {}), request.settings_file, "opensees")


def _model(request: Request) -> ModelSettings:
    return validate_group(ModelSettings, request.settings.get("model", {}), request.settings_file, "model")


def up_of(request: Request) -> str | None:
    return _model(request).up


def scale_of(request: Request) -> Scale:
    model = _model(request)
    if not model.length_unit or not model.force_unit:
        mend = "Give length_unit and force_unit under [model], or --units kN,m on the command line"
        raise InputError(Problem("An OpenSees model does not carry its units", str(request.paths[0]), mend=mend))
    return Scale.of(model.length_unit, model.force_unit)


def lateral_cases(request: Request, recording: Recording) -> list[str]:
    """The recorded cases that [loads] takes for x and y."""

    def meant(*keys: str, passed_over: Collection[str] = ()) -> list[str]:
        wanted = named_cases(request.settings, *keys)
        return [case for name in wanted for case in cases_meant(name, recording.records, passed_over)]

    return meant("x", "y", passed_over=meant("gravity") or recording.implied_gravity())


def gravity_factors(request: Request) -> dict[str, float]:
    """The cases that [loads] takes for gravity. A factor that is no number is reported with the other settings."""
    given = request.settings.get("loads", {}).get("gravity")
    if isinstance(given, dict):
        return {name: float(factor) for name, factor in given.items() if isinstance(factor, int | float)}
    return dict.fromkeys(named_cases(request.settings, "gravity"), 1.0)


def seismic_action(request: Request) -> Action | None:
    if "spectrum" not in request.settings:
        return None
    file, design = request.settings_file, request.settings.get("design", {})
    spectrum = validate_group(Spectrum, request.settings["spectrum"], file, "spectrum")
    q0, q, T1 = (by_direction(design.get(key, {}), key, file) for key in ("q0", "q", "T1"))
    if not (q := q0 | q):
        mend = "Give q0, or q, under [design]: the design spectrum is divided by it"
        raise InputError(Problem("Not given", file, column="design.q0", mend=mend))
    if "TC" in design and design["TC"] != spectrum.shape.TC:
        message = f"This is not the spectrum's TC, {spectrum.shape.TC:g} s"
        raise InputError(Problem(message, file, column="design.TC", mend="Remove it: TC comes from [spectrum]"))
    return Action(spectrum, q, T1, design.get("base_level"))


def by_direction(given: object, key: str, file: str = "") -> dict[str, float]:
    """A behaviour factor or a period: one number for both directions, or one for each."""
    place = f"design.{key}" if file else key
    values = validate_group(PerDirection, given, file, place).model_dump(exclude_none=True)
    if any(value <= 0 if key == "T1" else value < 1 for value in values.values()):
        mend = "It must be above 0" if key == "T1" else "It must be at least 1"
        raise InputError(Problem(f"Cannot use {given}", file, column=place, mend=mend))
    return values

"""Steps that are the modes of a response spectrum analysis, which OpenSees commits without advancing the time."""

from collections.abc import Iterator, Mapping

import numpy as np

from ec8post.model.doubts import Doubt
from ec8post.model.problems import InputError, Problem
from ec8post.model.source import Request
from ec8post.reading.settings.raw import CASE_KEYS
from ec8post.util.text import first_few

from .cases import Recipe, cases_under
from .recorder import Instant, RecordedStep

_MEND = (
    "One mode alone understates the forces, and the modes are not combined. Apply the design lateral forces as a "
    "static stage, or check the model's script, with [spectrum]. If a step is a static state, name it, as in {}"
)


def neighbours(instants: set[Instant], chosen: set[Instant]) -> set[Instant]:
    """The steps just before and after the chosen ones, in the same stage."""
    return {(stage, step + k) for stage, step in chosen for k in (-1, 1)} & instants


def review_modes(request: Request, recipes: dict[str, Recipe], states: Mapping[Instant, RecordedStep]) -> list[str]:
    """Refuses a stage that ends on a mode. Returns alerts on what may be one, but was named as a step or is unused."""
    problems, doubtful = [], []
    for key in CASE_KEYS:
        for name in cases_under(request, key, recipes):
            for term, instant in zip(name.lower().split("-"), recipes[name], strict=True):
                # The first state of a difference is the action. The second, like gravity, may precede the modes.
                is_action = key not in ("gravity", "persistent") and instant == recipes[name][0]
                if "step" not in term and _follows_mode(instant, states):
                    message = f"{term.strip()} ends on a mode of a response spectrum analysis, as its times show"
                    mend = _MEND.format(f"stage{instant[0]}.step{instant[1]}")
                    problems.append(Problem(message, request.settings_file, column=f"loads.{key}", mend=mend))
                elif _follows_mode(instant, states) or (is_action and _opens_modes(instant, states)):
                    doubtful.append(name)
    if problems:
        raise InputError(list(dict.fromkeys(problems)))
    if not any(cases_under(request, key, recipes) for key in CASE_KEYS):
        doubtful = [name for name, (first, *less) in recipes.items() if not less and _follows_mode(first, states)]
    return list(_alerts(list(dict.fromkeys(doubtful))))


def _alerts(cases: list[str]) -> Iterator[str]:
    if cases:
        yield Doubt.MODAL_MASS.alert(
            f"The time does not advance at {first_few(cases)}, so each may be one mode of a response spectrum "
            "analysis. The modes are not combined, and one alone understates the forces."
        )


def _follows_mode(instant: Instant, states: Mapping[Instant, RecordedStep]) -> bool:
    """Whether the forces change into this step although the time stands still, or has been set back to 0."""
    state, before = states[instant], states.get((instant[0], instant[1] - 1))
    return before is not None and state.time is not None and state.time in (before.time, 0) and _differ(before, state)


def _opens_modes(instant: Instant, states: Mapping[Instant, RecordedStep]) -> bool:
    state, after = states[instant], states.get((instant[0], instant[1] + 1))
    return state.time == 0 or (
        after is not None and after.time is not None and after.time == state.time and _differ(state, after)
    )


def _differ(one: RecordedStep, other: RecordedStep) -> bool:
    a, b = (table.to_numpy() for table in one.local_force.align(other.local_force, join="inner"))
    return bool(a.size and np.abs(a - b).max() > 1e-3 * np.abs(a).max())

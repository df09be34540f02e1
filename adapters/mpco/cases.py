"""Names for the states of a run: `stage2`, `stage2.step15`, and differences such as `stage2-stage1`."""

from collections.abc import Iterable

from ec8post.model.problems import InputError, Problem
from ec8post.model.source import Request
from ec8post.reading.settings.raw import CASE_KEYS, named_cases
from ec8post.util.text import pattern_matcher

from .recorder import Instant

Recipe = tuple[Instant] | tuple[Instant, Instant]
"""A state, or the first state less the second."""


def stage_ends(instants: set[Instant]) -> dict[str, Instant]:
    return {f"stage{stage}": (stage, step) for stage, step in sorted(instants)}


def cases_under(request: Request, key: str, cases: Iterable[str]) -> list[str]:
    """The cases that one key of [loads] names or matches."""
    names = named_cases(request.settings, key)
    return [case for case in cases if any(pattern_matcher(name.lower())(case.lower()) for name in names)]


def choose_cases(instants: set[Instant], request: Request) -> dict[str, Recipe]:
    """The end of every stage, and the steps and differences that [loads] names: a run may have thousands of steps."""
    stages = stage_ends(instants)
    steps = {f"stage{stage}.step{step}": (stage, step) for stage, step in sorted(instants)}
    states = stages | steps
    cases: dict[str, Recipe] = {name: (instant,) for name, instant in stages.items()}
    first, *later = stages
    wanted = named_cases(request.settings, *CASE_KEYS) or [f"{name}-{first}" for name in later]
    unknown = []
    for name in wanted:
        terms = [term.strip() for term in name.lower().split("-")]
        if len(terms) == 2 and all(term in states for term in terms):
            cases[name] = (states[terms[0]], states[terms[1]])
            continue
        among = steps if "step" in name.lower() else stages
        matched = {case: (among[case],) for case in filter(pattern_matcher(name.lower()), among)}
        cases |= matched
        if not matched:
            message = f"{request.paths[0].name} has no case {name!r}"
            unknown.append(Problem(message, request.settings_file, column="loads", mend=_choices(stages, instants)))
    if unknown:
        raise InputError(unknown)
    return cases


def _choices(stages: dict[str, Instant], instants: set[Instant]) -> str:
    spans = [
        f"{name} (steps {min(step for other, step in instants if other == stage)} to {last})"
        for name, (stage, last) in list(stages.items())[:12]
    ]
    first, final = next(iter(stages)), list(stages)[-1]
    difference = f", or a difference such as {final}-{first}" if len(stages) > 1 else ""
    return f"It has {', '.join(spans)}. Name a stage, a step such as {final}.step{stages[final][1]}{difference}"

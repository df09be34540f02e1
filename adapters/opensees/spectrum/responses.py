"""The response to each mode's inertia forces, and modes that agree with it.

`eigen` uses the tangent that each material reports. At a kink, such as zero strain in Pinching4 or in concrete without
tension, that is not the stiffness that a load meets. The periods must belong to the same stiffness as the forces.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ec8post.model.problems import InputError, Problem

from ..model.state import State
from .solver import Modes, Solver

SAME_PERIOD = 0.02
SHORTEST = 1 / 30
"""Of the longest period. The displacements of shorter modes are too small to tell their stiffness."""


class Unsteady(InputError):
    """The responses are those of no linear structure."""


def same_periods(one: Modes, other: Modes) -> bool:
    count = min(_telling(one), len(other.periods))
    return bool(np.allclose(one.periods[:count], other.periods[:count], rtol=SAME_PERIOD, atol=0))


def _telling(modes: Modes) -> int:
    return int(np.sum(modes.periods >= SHORTEST * modes.periods[0]))


def steady_modes(
    solver: Solver, find_modes: Callable[[], Modes], size: float, *, may_reset: bool
) -> tuple[Modes, list[State], list[str]]:
    """Modes, their responses, and a warning if the periods are not those of `eigen` on the model as it stood."""
    first = modes = find_modes()
    try:
        modes, responses = _modal_responses(solver, first, size)
    except Unsteady:
        if not may_reset:
            raise
        responses = []
    if may_reset and (modes is not first or not responses):
        solver.forget_history()
        modes, responses = _modal_responses(solver, find_modes(), size)
    if same_periods(first, modes):
        return modes, responses, []
    before, after = (", ".join(f"{T:.3f}" for T in found.periods[:3]) for found in (first, modes))
    warning = (
        f"OpenSees's eigen gives periods of {before} s, but under small lateral loads the model has another stiffness, "
        f"as where concrete cracks at once. Its periods are then {after} s, and those were used."
    )
    return modes, responses, [warning]


def _modal_responses(solver: Solver, modes: Modes, size: float) -> tuple[Modes, list[State]]:
    """The modes, and the response to M φ of each. `size` times M φ is a load of about an earthquake's size.

    The same `Modes` come back if they agree with the responses.
    """
    if solver.is_linear:
        return modes, [solver.respond(size * inertia).times(1 / size) for inertia in modes.inertia]
    states, moved = zip(*(solver.probe(size * inertia) for inertia in modes.inertia), strict=True)
    responses = [state.times(1 / size) for state in states]
    count = _telling(modes)
    # If the modes are true, this flexibility is diagonal, and holds 1/ω². If not, its own modes are better ones.
    flexibility = np.einsum("and,bnd->ab", modes.inertia[:count], np.array(moved[:count])) / size
    values, mixtures = np.linalg.eigh((flexibility + flexibility.T) / 2)
    if not values[0] > 0:
        mend = "Look for members that have yielded or softened under gravity, or use elastic sections"
        raise Unsteady(Problem("The model has no steady stiffness under small lateral loads", mend=mend))
    periods = np.append(2 * np.pi * np.sqrt(values[::-1]), modes.periods[count:])
    if same_periods(modes, replace(modes, periods=periods)):
        return modes, responses
    inertia = np.tensordot(mixtures.T[::-1], modes.inertia[:count], axes=1)
    responses[:count] = [solver.respond(size * loads).times(1 / size) for loads in inertia]
    return replace(modes, periods=periods, inertia=np.concatenate([inertia, modes.inertia[count:]])), responses

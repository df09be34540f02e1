"""What the child process is asked to do, and how a script can go wrong in it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ec8post.model.problems import Problem
from ec8post.model.source_settings import OpenSeesOptions

from ..model.scale import Scale
from ..spectrum.seismic import Action

CHANGES_THE_FRAME = frozenset(
    {"analyze", "node", "element", "mass", "fix", "fixX", "fixY", "fixZ", "equalDOF", "rigidLink", "rigidDiaphragm"}
    | {"pattern", "load", "eleLoad", "sp", "section", "patch", "layer", "fiber", "setParameter", "updateParameter"}
)
"""Commands without which ec8post would check another frame, or other loads, than the script's."""


@dataclass(frozen=True)
class Job:
    scale: Scale
    up: str | None = None
    names: tuple[str, ...] = ()
    action: Action | None = None
    keep_frozen: bool = False
    """Whether a stage keeps the loads of earlier ones, as ready-made combinations do."""
    options: OpenSeesOptions = field(default_factory=lambda: OpenSeesOptions.model_validate({}))
    gravity: Mapping[str, float] = field(default_factory=dict)
    """The cases that [loads] names as gravity, with their factors."""
    lateral: tuple[str, ...] = ()
    """The other cases that it names."""
    reads_walls: bool = True

    @property
    def stops_early(self) -> bool:
        return self.options.stop == "gravity"


@dataclass(frozen=True)
class Failure:
    """The error that ended a script."""

    problem: Problem
    more_to_do: bool = True
    """Whether the part that did not run may build, load or analyse."""
    untranslated: bool = False
    """The script may be sound, but has a command that ec8post cannot run."""

"""`ec8post.check` and `ec8post.design`."""

from collections.abc import Callable
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from ec8post.checks.verification import run_checks
from ec8post.model.model import Model
from ec8post.model.problems import InputError, Problem
from ec8post.project import load, read_model
from ec8post.results import Results

if TYPE_CHECKING:
    from ec8post.designer.design import Design


def check(project: str | PathLike[str] | Model) -> Results:
    """Checks a project: a folder, its ec8post.toml, an HDF5 file that carries its inputs, or a loaded `Model`.

    Raises `InputError`, which lists every problem, if the input cannot be checked.
    """
    return Results(run_checks(project if isinstance(project, Model) else load(project)))


def design(
    project: str | PathLike[str] | Model,
    *,
    redo: bool = False,
    mend: bool = False,
    split: bool = False,
    out: str | PathLike[str] | None = None,
    write: bool = False,
    progress: Callable[[str], None] | None = None,
) -> "Design":
    """Chooses bars and hoops for the blank cells of a project's schedule, and checks the result.

    `redo` chooses the filled cells too, and `mend` changes as few as it takes to pass. `split` also divides sections by
    floor and position. Nothing is written, unless `out` names a folder for the whole designed project, or `write` has
    the project itself changed. `progress` is called with the name of the stage, for each batch of trials.
    """
    from ec8post.designer.design import design_model

    if redo and mend:
        raise InputError(Problem("--redo chooses everything again, and --mend as little as it can", mend="Drop one"))
    if write and out is not None:
        raise InputError(Problem("--write changes the project itself, and --out writes another", mend="Drop one"))
    tell = progress or (lambda _: None)
    tell("Reading")
    model = project if isinstance(project, Model) else read_model(Path(project), need_bars=False)
    folder = None if out is None else Path(out)
    return design_model(
        model, "redo" if redo else "mend" if mend else "fill", split=split, out=folder, write=write, progress=tell
    )

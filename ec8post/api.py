"""`ec8post.check`."""

from os import PathLike

from ec8post.checks.verification import run_checks
from ec8post.model.model import Model
from ec8post.project import load
from ec8post.results import Results


def check(project: str | PathLike[str] | Model) -> Results:
    """Checks a project: a folder, its ec8post.toml, an HDF5 file that carries its inputs, or a loaded `Model`.

    Raises `InputError`, which lists every problem, if the input cannot be checked.
    """
    return Results(run_checks(project if isinstance(project, Model) else load(project)))

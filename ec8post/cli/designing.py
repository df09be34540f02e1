"""`ec8post design`."""

from itertools import count
from pathlib import Path
from typing import Annotated

import typer

from ec8post.cli.checking import EXIT_STATUS
from ec8post.cli.printing import kept_lines, print_lines
from ec8post.cli.progress import progress_bar


def design(
    project: Annotated[
        Path, typer.Argument(help="A project's folder or ec8post.toml, or an HDF5 file that carries its inputs.")
    ],
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Where to write the project; PROJECT/designed if not given.")
    ] = None,
    write: Annotated[
        bool, typer.Option("--write", help="Change the project itself, and keep its old tables beside it.")
    ] = False,
    redo: Annotated[bool, typer.Option("--redo", help="Choose every bar, hoop and length, filled or not.")] = False,
    mend: Annotated[bool, typer.Option("--mend", help="Change as little as it takes to pass.")] = False,
    split: Annotated[bool, typer.Option("--split", help="Divide sections by floor and position too.")] = False,
) -> None:
    """Choose bars and hoops for the blank cells of the schedule, and check the result."""
    from ec8post import api
    from ec8post.designer.wording import design_lines

    if out is None and not write:
        is_bare = project.is_file() and project.suffix.lower() != ".toml"
        beside = project.parent / (f"{project.stem}-designed" if is_bare else "designed")
        out = project / "designed" if project.is_dir() else beside
    with progress_bar() as show:
        steps = count()
        options = {"redo": redo, "mend": mend, "split": split, "write": write}
        found = api.design(project, out=out, **options, progress=lambda what: show(what, next(steps), None))
    lines = [*design_lines(found), *(f"The old table is kept as {path}" for path in found.kept)]
    written = str(out or project)
    command = f'ec8post check "{written}"' if " " in written else f"ec8post check {written}"
    print_lines([*lines, *(kept_lines(out) if out else ()), f"For the report, run: {command}"])
    raise typer.Exit(EXIT_STATUS[found.verdict])


COMMANDS = (design,)

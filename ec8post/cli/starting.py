"""`ec8post init` and `ec8post example`: two ways to start a project."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from ec8post.cli.capturing import checked_stop, force_and_length
from ec8post.model.problems import InputError, Problem


def init(
    source: Annotated[
        list[Path],
        typer.Argument(
            help="The analysis: ETABS or SAP2000 exports, an .h5 or .mpco file, OpenSees recorder files, "
            "a folder or workbook of tables, or an OpenSees script (.py, .ipynb or .tcl), which is run."
        ),
    ],
    out: Annotated[Path, typer.Option("--out", "-o", help="The project's folder.")] = Path(),
    units: Annotated[str | None, typer.Option(help="Force and length, such as kN,m, if the source has none.")] = None,
    up: Annotated[str | None, typer.Option(help="The vertical axis of an OpenSees or STKO model, y or z.")] = None,
    stop: Annotated[
        str | None, typer.Option(help="Where a script ends: gravity (before a pushover or time history), or end.")
    ] = None,
    encoding: Annotated[
        str | None, typer.Option(help="The code page of tables that are not Unicode, such as cp1253.")
    ] = None,
) -> None:
    """Draft a project from an analysis: its settings, members and schedule, for you to fill in."""
    from ec8post.reading.settings.consistency import is_code_page
    from ec8post.scaffold.draft import draft_project

    options = {}
    if units is not None:
        options["force_unit"], options["length_unit"] = force_and_length(units)
    if up is not None:
        if up.lower() not in ("y", "z"):
            raise InputError(Problem(f"Cannot use {up!r}", column="--up", mend="Give y or z"))
        options["up"] = up.lower()
    if encoding is not None:
        if not is_code_page(encoding):
            raise InputError(Problem(f"Cannot use {encoding!r}", column="--encoding", mend="Give one such as cp1253"))
        options["encoding"] = encoding
    draft = draft_project(source, out, options, None if stop is None else checked_stop(stop))

    if draft.cases:
        typer.echo("\n  ".join(["Cases:", *draft.cases]))
    for remark in draft.remarks:
        typer.echo(f"Note: {remark}")
    for path in draft.written:
        typer.echo(f"Wrote {path}")
    if draft.kept:
        typer.echo(f"Not written, since the folder or the source already has them: {', '.join(draft.kept)}")
    typer.echo(f"To list what is still to fill in, run: ec8post check {shlex.quote(str(out))}")
    typer.echo(
        f"Once the settings and sizes are given, to choose the bars, run: ec8post design {shlex.quote(str(out))}"
    )


def example(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where to put it.")],
    name: Annotated[str, typer.Option(help="office, weak_columns, round_columns, dual or tutorial.")] = "office",
) -> None:
    """Copy an example into a folder."""
    from ec8post.scaffold.examples import copy_example

    copied = [path.relative_to(folder).as_posix() for path in copy_example(name, folder)]
    typer.echo(f"Copied {name} to {folder}: {', '.join(copied)}")
    if "ec8post.toml" in copied:
        typer.echo(f"To check it, run: ec8post check {shlex.quote(str(folder))}")


COMMANDS = (init, example)

"""`ec8post capture`: record what an unmodified OpenSees script analyses."""

from pathlib import Path
from typing import Annotated, Any

import typer

from ec8post.model.problems import InputError, Problem


def capture(
    script: Annotated[Path, typer.Argument(help="A .py, .ipynb or .tcl script. It is run, in its own folder.")],
    units: Annotated[str, typer.Option(help="The script's units of force and length, such as kN,m or kip,in.")],
    out: Annotated[
        Path | None,
        typer.Option("--out", "-o", help="An .h5 file, or a folder for CSV tables. Without it, only list the cases."),
    ] = None,
    names: Annotated[str, typer.Option(help="Names for the cases, in order, such as G,EX,EY.")] = "",
    up: Annotated[str | None, typer.Option(help="The vertical axis, y or z, if the supports do not show it.")] = None,
    timeout: Annotated[float, typer.Option(metavar="SECONDS", help="The time allowed for the script.")] = 600,
    stop: Annotated[str, typer.Option(help="gravity, to end where a pushover or time history begins; or end.")] = "end",
) -> None:
    """Run an OpenSees script, and record each stage of its analysis as a load case."""
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    from ec8post import plugins
    from ec8post.model.source import Request
    from ec8post.model.source_settings import SCRIPT_SUFFIXES

    if script.suffix.lower() not in SCRIPT_SUFFIXES:
        raise InputError(Problem("This is not a script", str(script), mend="Give a .py, .ipynb or .tcl file"))
    force_unit, length_unit = force_and_length(units)
    settings: dict[str, Any] = {
        "model": {"force_unit": force_unit, "length_unit": length_unit, "up": up},
        "opensees": {
            "names": [name.strip() for name in names.split(",")] if names else [],
            "timeout": timeout,
            "stop": checked_stop(stop),
        },
    }
    source, stages = plugins.opensees().capture_script(Request((script,), settings, "the command line"), out)

    table = Table("case", box=None, pad_edge=False)
    for heading in ("down", "along x", "along y"):
        table.add_column(Text(f"{heading} [{force_unit}]"), justify="right")
    table.add_column("measured from")
    for stage in stages:
        table.add_row(
            Text(stage.name),
            *(f"{float(f'{load:.6g}'):.12g}" for load in (stage.down, stage.x, stage.y)),
            Text(stage.minus or ""),
        )
    typer.echo(f"{len(source.tables['members'].rows)} members, {len(source.tables['nodes'].rows)} nodes. Total loads:")
    Console(highlight=False).print(table)
    for remark in (*source.alerts, *source.warnings):
        typer.echo(f"Warning: {remark}", err=True)
    if not names:
        typer.echo("Use these names under [loads], or give your own, in order: --names G,EX,EY")
    typer.echo(f"Wrote {out}" if out else "Nothing was written. To keep the cases, add: -o frame.h5")


def checked_stop(stop: str) -> str:
    if stop.lower() not in ("gravity", "end"):
        raise InputError(Problem(f"Cannot use {stop!r}", column="--stop", mend="Give gravity or end"))
    return stop.lower()


def force_and_length(units: str) -> tuple[str, str]:
    from ec8post.reading.cells.units import FORCE, LENGTH, find_unit

    parts = [part.strip() for part in units.split(",")]
    by_dimension = {unit.dimension: part for part in parts if (unit := find_unit(part))}
    if len(parts) != 2 or set(by_dimension) != {FORCE, LENGTH}:
        raise InputError(Problem(f"Cannot use {units!r}", column="--units", mend="Give a force and a length: kN,m"))
    return by_dimension[FORCE], by_dimension[LENGTH]


COMMANDS = (capture,)

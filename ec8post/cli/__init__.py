"""The command line. Commands import what they need when they run, so that `--help` is instant."""

import atexit
import gc
import sys
from importlib import import_module
from typing import Annotated

import typer

from ec8post.cli.printing import spell_out_missing_signs
from ec8post.model.problems import InputError
from ec8post.version import __version__

BAD_INPUT = 2
INTERRUPTED = 130
COMMAND_MODULES = ("checking", "starting", "capturing", "archiving")

app = typer.Typer(add_completion=False, no_args_is_help=True, rich_markup_mode=None, pretty_exceptions_enable=False)


def _print_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"ec8post {__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None:
    """Check a reinforced-concrete frame against Eurocode 8.

    Exit status: 0 all is well; 1 something fails; 2 bad input; 3 nothing fails, but something is unchecked.
    """


for _name in COMMAND_MODULES:
    for _command in import_module(f"{__name__}.{_name}").COMMANDS:
        app.command()(_command)


def main() -> None:
    # Imports and tables make many objects and few cycles. Looking for those, often and at exit, costs a tenth of a run.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    spell_out_missing_signs()
    try:
        app(prog_name="ec8post")
    except InputError as error:
        count = len(error.problems)
        typer.echo(f"ec8post: {count} problem{'s' * (count != 1)} in the input", err=True)
        for problem in error.problems:
            typer.echo(f"  {problem}", err=True)
        sys.exit(BAD_INPUT)
    except OSError as error:
        typer.echo(f"ec8post: {error.filename or 'file error'}: {error.strerror or error}", err=True)
        sys.exit(BAD_INPUT)
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)

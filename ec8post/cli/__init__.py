"""The command line. Commands import what they need when they run, so that `--help` is instant."""

import atexit
import gc
import sys
import traceback
from collections.abc import Callable
from functools import wraps
from importlib import import_module
from pathlib import Path
from typing import Annotated, Any

import typer

from ec8post.cli.help_text import PlainCommand
from ec8post.cli.printing import print_lines, spell_out_missing_signs
from ec8post.model.problems import InputError
from ec8post.version import __version__

BAD_INPUT = 2
INTERRUPTED = 130
COMMAND_MODULES = ("checking", "designing", "starting", "capturing", "archiving")

app = typer.Typer(add_completion=False, no_args_is_help=True, rich_markup_mode=None, pretty_exceptions_enable=False)


def _print_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"ec8post {__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None:
    """Check reinforced-concrete frames and walls against Eurocode 8.

    Exit status: 0 all is well; 1 something fails; 2 bad input or an error; 3 nothing fails, but something is unchecked.
    """


class _CarriedError(Exception):
    """Carries its cause past typer, which would end with 1, the status of a failed check, or say nothing."""


def _guarded(command: Callable[..., None]) -> Callable[..., None]:
    @wraps(command)
    def run(**arguments: Any) -> None:
        try:
            command(**arguments)
        except (EOFError, BrokenPipeError, KeyboardInterrupt) as error:
            raise _CarriedError from error

    return run


def _explanation(error: BaseException) -> list[str]:
    if isinstance(error, KeyboardInterrupt):
        return []
    if isinstance(error, InputError):
        count = len(error.problems)
        lines = [line for problem in error.problems for line in f"  {problem}".split("\n")]
        return [f"ec8post: {count} {'problem' if count == 1 else 'problems'} in the input", *lines]
    if isinstance(error, OSError):
        return [f"ec8post: {error.filename or 'file error'}: {error.strerror or error}"]
    if isinstance(error, MemoryError):
        return ["ec8post: out of memory, so there is no verdict. Leave out unused cases, or try --jobs 1."]
    last = traceback.extract_tb(error.__traceback__)[-1]
    return [
        f"ec8post: unexpected error, so there is no verdict. {type(error).__name__}: {error}",
        f"Please report it, with the input. It arose in {Path(last.filename).name}, line {last.lineno}.",
    ]


for _name in COMMAND_MODULES:
    for _command in import_module(f"{__name__}.{_name}").COMMANDS:
        # Without short_help, the list of commands would cut each one's first sentence at the end of the line.
        app.command(cls=PlainCommand, short_help=(_command.__doc__ or "").partition("\n")[0])(_guarded(_command))


def main() -> None:
    # Imports and tables make many objects and few cycles. Looking for those, often and at exit, costs a tenth of a run.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    spell_out_missing_signs()
    try:
        app(prog_name="ec8post")
    except SystemExit:
        raise
    except BaseException as caught:  # A panic in a compiled library is not an Exception.
        error = (caught.__cause__ or caught) if isinstance(caught, _CarriedError) else caught
        if lines := [*_explanation(error), *getattr(error, "__notes__", ())]:
            print_lines(lines, to_stderr=True)
        sys.exit(INTERRUPTED if isinstance(error, KeyboardInterrupt) else BAD_INPUT)

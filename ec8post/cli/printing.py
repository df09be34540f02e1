"""Text on a terminal, whatever its encoding and whoever wrote the text."""

import codecs
import os
import sys
from collections.abc import Iterable
from pathlib import Path

import typer

from ec8post.util.text import printable

_SPELT_OUT = {
    "Σ": "sum ",
    "Δ": "Delta",
    "α": "alpha",
    "β": "beta",
    "γ": "gamma",
    "ζ": "zeta",
    "θ": "theta",
    "λ": "lambda",
    "ν": "nu",
    "π": "pi",
    "ρ": "rho",
    "ψ": "psi",
    "∞": "inf",
    "≤": "<=",
    "−": "-",
    "–": "-",
    "±": "+/-",
    "×": "x",
    "°": " deg",
}


def spell_out_missing_signs() -> None:
    """A terminal or a pipe in a legacy code page then shows `theta` for θ, and an escape for any other sign."""
    codecs.register_error("ec8post.spell_out", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(errors="ec8post.spell_out")


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    sign = error.object[error.start]
    return _SPELT_OUT.get(sign, ascii(sign)[1:-1]), error.start + 1


def kept_lines(folder: Path) -> list[str]:
    """What became of the files that the user had edited, in a folder that has just been written to."""
    from ec8post.report.manifest import recorded

    return [f"A file that you had edited was kept as {folder / name}" for name in recorded(folder, "kept")]


def print_lines(lines: Iterable[str], to_stderr: bool = False) -> None:
    """Text from someone's file must not move the cursor, or pass for a line of its own."""
    try:
        typer.echo("\n".join(map(printable, lines)), err=to_stderr)
    except BrokenPipeError:
        # Whoever reads the output has stopped, as `head` does. The exit status must still be the verdict.
        os.dup2(os.open(os.devnull, os.O_WRONLY), (sys.stderr if to_stderr else sys.stdout).fileno())

"""Text on a terminal, whatever its encoding and whoever wrote the text."""

import codecs
import sys
from collections.abc import Iterable

import typer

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


def print_lines(lines: Iterable[str], to_stderr: bool = False) -> None:
    """Text from someone's file must not move the cursor, or pass for a line of its own."""
    from ec8post.report.text.terminal import printable

    typer.echo("\n".join(map(printable, lines)), err=to_stderr)

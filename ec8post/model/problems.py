"""Bad input: what is wrong, where, and how to mend it."""

from collections.abc import Iterable
from dataclasses import dataclass

from ec8post.util.text import printable, quoted

_NEXT_LINE = "\n    "


@dataclass(frozen=True)
class Problem:
    """One fault. `row` counts as the user's editor or spreadsheet does; `column` is a header or a settings key."""

    message: str
    file: str = ""
    row: int | None = None
    column: str = ""
    mend: str = ""

    def __str__(self) -> str:
        row = "" if self.row is None else f"row {self.row}"
        place = ", ".join(part for part in (self.file, row, self.column) if part)
        text = ". ".join(part.rstrip(".") for part in (self.message, self.mend) if part)
        text += "" if text.endswith("?") else "."
        # A message may go on in indented lines, as one that quotes a script's output does.
        text = _NEXT_LINE.join(map(printable, text.split(_NEXT_LINE)))
        return f"{printable(place)}: {text}" if place else text


class InputError(Exception):
    """The input cannot be checked as it stands. `problems` lists every fault found."""

    def __init__(self, problems: Problem | Iterable[Problem]) -> None:
        self.problems = (problems,) if isinstance(problems, Problem) else tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def unreadable(message: str, text: str, mend: str) -> InputError:
    """The error for a cell or setting whose text cannot be read. The caller adds the place."""
    return InputError(Problem(f"{message}: {quoted(text)}", mend=mend))

"""Faults in the input that only show once the pieces have been put together."""

from collections.abc import Sequence

from ec8post.model.model import Model
from ec8post.model.problems import InputError, Problem
from ec8post.reading.faults import row_number
from ec8post.util.text import SHOWN, first_few, quoted


def refusal(model: Model, ids: Sequence[str], message: str, mend: str, case: str | None = None) -> InputError:
    """One problem for all these members. `message` is about the first.

    It points to their rows in the members table or, given a `case`, to their first rows in the forces.
    """
    table = model.source.tables["members" if case is None else "forces"]
    members = table.rows["member"] if case is None else table.rows["member"][table.rows["case"] == case]
    first, *others = dict.fromkeys(ids)

    def row_of(member: str) -> int | None:
        return row_number(next(iter(members.index[members == member]), None))

    if others:
        named = [quoted(one) + (f" (row {row})" if (row := row_of(one)) else "") for one in others[:SHOWN]]
        message += f"; likewise {first_few(named, len(others))}"
    return InputError(Problem(message, table.file, row_of(first), mend=mend))

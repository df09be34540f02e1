"""A header of two rows, as a spreadsheet saves cells that are merged across or downwards."""

from collections.abc import Callable, Sequence
from itertools import zip_longest
from typing import Any

from ec8post.reading.cells.cleaning import cell_text
from ec8post.reading.cells.numbers import is_number
from ec8post.reading.cells.units import find_unit


def joined_header(upper: Sequence[Any], lower: Sequence[Any], names_column: Callable[[str], bool]) -> list[str]:
    """One header for each column, such as `top i` from `top` over `i`. Empty if either row holds data."""
    if any(map(is_number, [*upper, *lower])):
        return []
    header, group = [], ""
    for above, below in zip_longest(map(cell_text, upper), map(cell_text, lower), fillvalue=""):
        group = above or group  # A cell that is merged across is saved in its first column alone.
        unit = below.strip("[]() ")
        if not below or below == above or (above and names_column(above) and unit in ("", "-")):
            header.append(above)
        elif names_column(above) and find_unit(unit) and not names_column(below):
            header.append(f"{above} [{unit}]")
        else:
            header.append(next(filter(names_column, (f"{group} {below}", f"{below} {group}")), below))
    return header

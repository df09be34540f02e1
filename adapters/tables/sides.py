"""A schedule's two sides in one column, such as `bxh` with cells like `30x55`."""

import re
from dataclasses import replace

import pandas as pd

from ec8post.model.source import Table
from ec8post.reading.cells.cleaning import cell_text
from ec8post.reading.faults import Faults
from ec8post.util.text import latin_cell

_BY = r" ?[x×*/] ?"
BOTH_SIDES = re.compile(rf"(?:b{_BY}h|h{_BY}b)[ _,]*[\[(]?(?P<unit>mm|cm|m)?[\])]?")
_SIDE = r"([0-9]{1,5}(?:[.,][0-9]{1,3})?) ?(mm|cm|m)?"
_CELL = re.compile(_SIDE + _BY + _SIDE)
_LEAST_MM, _MOST_CM, _MOST_M = 80, 200, 5


def split_sides(table: Table, header: str, faults: Faults) -> Table:
    """The table with b and h apart. Without a unit they are in mm, unless the whole column can only be in cm or m."""
    cells = table.rows["b"].map(cell_text)
    matches = [_CELL.fullmatch(latin_cell(cell)) for cell in cells]
    wrong = ~cells.isin(["", "-"]).to_numpy() & pd.isna(pd.Series(matches, dtype=object)).to_numpy()
    faults.in_rows(table, wrong, header, "Not two sides", "Write them like 300x550", cells.array)
    # A unit after the second side holds for both.
    pairs = [(m[1] + (m[2] or m[4] or ""), m[3] + (m[4] or m[2] or "")) if m else ("", "") for m in matches]
    order = ["h", "b"] if latin_cell(header).startswith("h") else ["b", "h"]
    sides = pd.DataFrame(pairs, table.rows.index, order, dtype=object)
    bare = [float(side.replace(",", ".")) for pair in pairs for side in pair if side[-1:].isdigit()]
    units = dict(table.units)
    if bare and "b" not in units and min(bare) < _LEAST_MM and max(bare) <= _MOST_CM:
        units["b"] = units["h"] = "m" if max(bare) < _MOST_M else "cm"
        faults.notes.append(f"{table.file}: {header} was read in {units['b']}, since it is too small for mm.")
    return replace(table, rows=table.rows.assign(b=sides["b"], h=sides["h"]), units=units)

"""What `ec8post design` prints."""

from collections.abc import Iterator

import numpy as np

from ec8post.designer.design import Design
from ec8post.reading.cells.cleaning import converted
from ec8post.report.text.terminal import summary_lines

_WIDTH = 110


def design_lines(design: Design) -> Iterator[str]:
    if design.changes.empty:
        yield "No cell was changed."
    for (table, section), own in design.changes.groupby(["table", "section"], sort=False):
        cells = [
            f"{column} {old} -> {new or 'blank'}" if old else f"{column} {new}"
            for column, old, new in own[["column", "old", "new"]].to_numpy()
        ]
        yield from _wrapped(f"{table} {section}:", cells)
    now, before = design.quantities, design.steel_kg_before
    steel = f"{now.steel_kg:,.0f} kg"
    if before is not None:
        steel = f"{before:,.0f} kg before, {steel} now ({now.steel_kg / before - 1:+z.1%})"
    yield f"Steel: {steel}, {now.kg_per_m3:.0f} kg/m3. Nominal: without laps, anchorages, hooks or joint hoops."
    yield from summary_lines(design._verification)
    beams = design.results.model.source.tables.get("beams")
    if beams and len(beams.rows) and np.isnan(converted("beams", beams, "slab_h")).all():
        yield "No beam has a slab. One would ask more of the columns: give slab_h and slab_steel, or 0 for none."
    yield from map(str, design.shortfalls)
    if any(one.cause == "size" for one in design.shortfalls):
        yield "A new size changes the forces: put it in the model and the schedule, analyse, and design again."


def _wrapped(start: str, cells: list[str]) -> Iterator[str]:
    line = start
    for number, cell in enumerate(cells, 1):
        if len(line) + len(cell) > _WIDTH:
            yield line
            line = "   "
        line += f" {cell}{',' if number < len(cells) else ''}"
    yield line

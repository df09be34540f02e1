"""Sets up the groups of a search, and runs it from start to end."""

import math
from collections.abc import Iterable, Mapping, Sequence

from ec8post.actions.analysis import Analysis
from ec8post.designer.beams import BeamCatalogue
from ec8post.designer.board import Board, Progress
from ec8post.designer.choices import Catalogue
from ec8post.designer.columns import ColumnCatalogue
from ec8post.designer.entries import Cells, Entry
from ec8post.designer.exchanges import exchange
from ec8post.designer.groups import Group
from ec8post.designer.judge import Judge
from ec8post.designer.walls import WallCatalogue
from ec8post.model.kinds import Kind
from ec8post.model.settings import Settings

Chosen = dict[Entry, Cells]
_MOST_TO_REFINE = 20
"""Among more rows, refining doubles the time and saves under 1 %."""


def set_up(
    analysis: Analysis,
    entries: Sequence[Entry],
    progress: Progress,
    *,
    continuous: Iterable[Sequence[Entry]] = (),
    known: Mapping[Entry, Cells] | None = None,
) -> Board:
    """Each of `continuous` is beams whose ends must all have the same bars. `known` entries start from those cells."""
    judge, settings = Judge(analysis, entries), analysis.frame.model.settings
    together = {entry: own for own in continuous for entry in own}
    groups = [
        Group(own, _catalogue(own, settings, ends_alike=entry in together), judge)
        for entry in entries
        if (own := together.get(entry, [entry]))[0] is entry
    ]
    board = Board(judge, groups, progress)
    board.start({group: known[group.entries[0]] for group in groups if known and group.entries[0] in known})
    return board


def solve(board: Board, *, always_refine: bool = False) -> None:
    free = [group for group in board.groups if group.is_free]
    board.design([group for group in free if not group.is_being_mended])
    board.mend(free, sparingly=any(group.is_being_mended for group in free))
    board.lighten(free)
    if always_refine or len(free) <= _MOST_TO_REFINE:
        board.polish(free)
        exchange(board, free)


def chosen_on(board: Board) -> Chosen:
    return {entry: board.cells[group] | entry.locks for group in board.groups for entry in group.entries}


def _catalogue(entries: Sequence[Entry], settings: Settings, *, ends_alike: bool) -> Catalogue:
    first = entries[0]
    if first.kind is Kind.BEAM:
        return BeamCatalogue(entries, settings, ends_alike)
    if first.kind is Kind.WALL:
        return WallCatalogue(entries, settings)
    stated = first.stated_bars if first.mode == "fill" else None
    return ColumnCatalogue(entries, settings, (stated, stated) if stated else (0, math.inf))

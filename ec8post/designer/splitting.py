"""`--split`: divides sections by floor and position, designs the parts, and joins those that come out alike."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count

import numpy as np

from ec8post.actions.analysis import Analysis, analyse
from ec8post.designer.board import Board, Progress
from ec8post.designer.columns import ColumnCatalogue, bar_count
from ec8post.designer.entries import FACES, Entry
from ec8post.designer.exploring import explore
from ec8post.designer.groups import Group
from ec8post.designer.searches import Found, Search
from ec8post.designer.solving import Chosen, chosen_on, set_up, solve
from ec8post.graph.frame import Frame
from ec8post.model.kinds import Kind
from ec8post.util.arrays import Ints
from ec8post.util.grouping import components, greatest_per, matches

_NOT_WORTH_A_ROW = 0.015
"""A part that saves less than this share of its steel takes the reinforcement of another."""
_IN_LINE = -np.cos(np.radians(45))
_STACKING_PASSES = 12


def design_split(analysis: Analysis, entries: Sequence[Entry], progress: Progress) -> tuple[Analysis, Chosen]:
    """The analysis under the new names, and the new entries with their cells."""
    line = _lines(analysis.frame)
    fine, parts = _renamed(analysis, entries, _divided(analysis.frame, entries, line))
    board = set_up(fine, parts, progress, continuous=_continuous(parts, line))
    solve(board, always_refine=True)
    _stack(board)
    _adopt(board)
    chosen = chosen_on(board)
    if any(len(group.entries) > 1 for group in board.groups):
        chosen = _lightened_apart(board, chosen)

    alike: dict[Hashable, list[Entry]] = {}
    for part, cells in chosen.items():
        alike.setdefault((part.kind, part.parent, *cells.values()), []).append(part)
    joined = [replace(own[0], members=np.sort(np.concatenate([one.members for one in own]))) for own in alike.values()]
    analysis, final = _renamed(analysis, entries, joined)
    return analysis, dict(zip(final, (chosen[own[0]] for own in alike.values()), strict=True))


def _lines(frame: Frame) -> Ints:
    """Over members: a number that beams share if their bars run on through joints from one to the next."""
    arms = frame.arms
    one, other = matches(arms.node, arms.node)
    through = arms.interior[one] & (np.sum(arms.direction[one] * arms.direction[other], axis=1) < _IN_LINE)
    return components(len(frame.members), np.column_stack([arms.beam[one], arms.beam[other]])[through])


def _divided(frame: Frame, entries: Sequence[Entry], line: Ints) -> list[Entry]:
    """As finely as `max_sections` allows. A line of beams stays whole, and a row whose bars are locked too."""
    arms_at = np.bincount(frame.arms.node, minlength=len(frame.xyz))
    # The beams that meet at a column's top, or at the busiest joint of a line, tell corner, edge and inside apart.
    busiest = greatest_per(line, arms_at[frame.members.nodes].max(axis=1).astype(float), len(line))[line]
    along_y = np.abs(frame.members.axes[line, 0, 1]) > np.abs(frame.members.axes[line, 0, 0])
    position = np.where(frame.members.upright, arms_at[frame.members.nodes[:, 1]], 2 * busiest.astype(int) + along_y)
    storey = np.maximum(frame.storey[line], 0)

    def parts(band: int, by_position: bool) -> Iterator[Entry]:
        label = (storey + band - 1) // band * (position.max() + 1) + (position if by_position else 0)
        for entry in entries:
            is_locked = all(
                name in entry.locks for name in entry.names if name in ("bar", *FACES["top"], *FACES["bottom"])
            )
            own = np.zeros(len(entry.members)) if is_locked else label[entry.members]
            yield from (replace(entry, members=entry.members[own == value]) for value in np.unique(own))

    most = frame.model.settings.detailing.max_sections
    every = (list(parts(band, by_position)) for band in range(1, storey.max() + 2) for by_position in (True, False))
    return max((own for own in every if len(own) <= most), key=len, default=list(entries))


def _renamed(analysis: Analysis, parents: Sequence[Entry], parts: Sequence[Entry]) -> tuple[Analysis, list[Entry]]:
    """The parts of a section B are B_1, B_2 and so on, from the bottom up. One that is whole keeps its name."""
    frame, model = analysis.frame, analysis.frame.model
    tables = (table for name, table in model.source.tables.items() if name in ("beams", "columns", "walls"))
    taken = {name.casefold() for table in tables for name in (*table.rows["section"], *model.pieces["section"])}
    whole = {(entry.kind, entry.name): len(entry.members) for entry in parents}
    sizes, names, named = {kind: dict(own) for kind, own in model.sizes.items()}, frame.members.section.copy(), []
    for part in parts:
        name = part.parent
        if len(part.members) < whole[part.kind, part.parent]:
            name = next(name for k in count(1) if (name := f"{part.parent}_{k}").casefold() not in taken)
        taken.add(name.casefold())
        names[part.members], sizes[part.kind][name] = name, part.draft.size
        named.append(replace(part, draft=replace(part.draft, name=name)))
    of_piece = frame.members.of_piece
    section = np.where((of_piece >= 0) & frame.checked[of_piece], names[of_piece], model.pieces["section"])
    return analyse(replace(model, pieces=model.pieces.assign(section=section), sizes=sizes)), named


def _continuous(entries: Sequence[Entry], line: Ints) -> list[list[Entry]]:
    """Sets of beam rows between which bars run through joints. Mending leaves the ends as they were typed."""
    beams = [entry for entry in entries if entry.kind is Kind.BEAM and entry.mode != "mend"]
    if not beams:
        return []
    members = np.concatenate([entry.members for entry in beams])
    owner = np.repeat(np.arange(len(beams)), [len(entry.members) for entry in beams])
    one, other = matches(line[members], line[members])
    links = np.column_stack([owner[one], owner[other]])[one != other]
    first = components(len(beams), links)
    return [[beams[k] for k in np.flatnonzero(first == number)] for number in np.unique(first[links[:, 0]])]


def _stack(board: Board) -> None:
    """Where a column has more bars than the one below, designs one of them again, whichever costs less."""
    joints, free = board.judge.analysis.frame.joints, [group for group in board.groups if group.is_free]
    group_of = {
        member: group for group in board.groups if group.kind is Kind.COLUMN for member in group.members.tolist()
    }
    ends = zip(joints.above.tolist(), joints.below.tolist(), strict=True)
    pairs = list(dict.fromkeys((group_of[a], group_of[b]) for a, b in ends if a in group_of and b in group_of))
    for _ in range(_STACKING_PASSES):
        bars = {group: bar_count(board.cells[group]) for group in group_of.values()}
        limits: dict[Group, tuple[float, float]] = {}
        wrong = []
        for upper, lower in pairs:
            if bars[upper] > bars[lower] and upper not in limits and lower not in limits:
                limits[upper], limits[lower] = (0, bars[lower]), (bars[upper], np.inf)
                wrong.append((upper, lower))
        if not wrong:
            return
        old = {group: _columns_of(group).bar_limits for group in limits}
        found = board.run({group: _within(group, own, board) for group, own in limits.items()})
        for pair in wrong:
            extra = {group: own[1].cost - group.cost(board.cells[group]) for group in pair if (own := found[group])}
            taken = min(extra, key=lambda group: extra[group], default=None)
            for group in pair:
                if group is taken:
                    board.take({group: found[group]})  # type: ignore[dict-item]
                else:
                    _columns_of(group).bar_limits, group.runners_up = old[group], {}
            if taken is None:
                pairs.remove(pair)
        board.mend(free)
        board.lighten(free)


def _columns_of(group: Group) -> ColumnCatalogue:
    assert isinstance(group.catalogue, ColumnCatalogue)
    return group.catalogue


def _within(group: Group, limits: tuple[float, float], board: Board) -> Search[Found | None]:
    """The group's best with a number of bars in these limits, unless that has more faults."""
    catalogue = _columns_of(group)
    least, most = max(limits[0], catalogue.bar_limits[0]), min(limits[1], catalogue.bar_limits[1])
    catalogue.bar_limits = least, most
    (now,) = yield [board.cells[group]]
    family, best = yield from explore(group)
    return (family, best) if best.fault <= now.fault and least <= bar_count(best.cells) <= most else None


def _adopt(board: Board) -> None:
    """A part takes the cells of another of its section if they pass, and weigh next to nothing more."""
    alone = [group for group in board.groups if len(group.entries) == 1 and not group.is_being_mended]

    def offers(group: Group) -> Search[dict[Group, Found]]:
        own, entry = board.cells[group], group.entries[0]
        donors = [
            other
            for other in alone
            if (other.kind, other.entries[0].parent) == (group.kind, entry.parent)
            and board.cells[other] != own
            and group.steel(board.cells[other]) <= (1 + _NOT_WORTH_A_ROW) * group.steel(own)
            and group.catalogue.stands_for(board.cells[other], own)
        ]
        trials = yield [board.cells[other] for other in donors]
        return {other: (other.family, trial) for other, trial in zip(donors, trials, strict=True) if not trial.fault}

    taken: dict[Group, Found] = {}
    giving: set[Group] = set()
    for group, own in board.run({group: offers(group) for group in alone}).items():
        donor = min((other for other in own if other not in taken), key=lambda other: own[other][1].cost, default=None)
        if donor and not any(board.cells[other] == board.cells[group] for other in giving):
            taken[group] = own[donor]
            giving.add(donor)
    if taken:
        board.take_if_sound(taken)


def _lightened_apart(board: Board, chosen: Mapping[Entry, dict[str, object]]) -> Chosen:
    """Rows that were designed together need only share their end bars, so each now lightens the rest."""
    shared = {entry for group in board.groups if len(group.entries) > 1 for entry in group.entries}
    ends = [name for i, _, j in FACES.values() for name in (i, j)]
    held = {
        entry: replace(entry, mode="fill", given={name: cells[name] for name in ends} | entry.locks)
        if entry in shared
        else entry
        for entry, cells in chosen.items()
    }
    known = {held[entry]: cells for entry, cells in chosen.items()}
    apart = set_up(board.judge.analysis, list(known), board.progress, known=known)
    apart.lighten([group for group in apart.groups if group.entries[0] not in chosen])
    lighter = chosen_on(apart)
    return {entry: lighter[held[entry]] for entry in chosen}

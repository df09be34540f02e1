"""The members of a joint share its rules, so a little more steel in one can save more in another."""

from collections.abc import Sequence
from itertools import product

import numpy as np

from ec8post.designer.board import Board
from ec8post.designer.groups import Group
from ec8post.designer.lightening import variants
from ec8post.designer.responses import Trial
from ec8post.designer.searches import Found, Search
from ec8post.model.kinds import Kind, Subject

_MOST_COLUMNS = 4
"""The heaviest are tried, those whose joints bind first."""
_BINDS = 0.9
_PASSES = 3
_OFFERS, _PAIRS = 30, 100
_WORTH_IT = 0.002


def exchange(board: Board, groups: Sequence[Group]) -> None:
    for _ in range(_PASSES):
        bound = _most_promising(board, groups)
        offers = board.run({group: _offers(board, group) for group in bound}, "Balancing")
        lighter = {
            group: [own for own in offers[group] if own[1].cost < group.cost(board.cells[group])] for group in bound
        }
        partners = {
            group: [other for other in board.groups_around(group.watch.elements) if other in groups]
            for group in bound
            if lighter[group]
        }
        unasked = dict.fromkeys(other for own in partners.values() for other in own if other not in offers)
        offers |= board.run({group: _offers(board, group) for group in unasked}, "Balancing")
        moves = [move for group in partners for move in _moves(board, group, lighter[group], partners[group], offers)]
        if not moves or not (best := _best(board, moves)):
            return
        if board.take_if_all_sound(best):
            board.lighten(groups, list(best))


def _most_promising(board: Board, groups: Sequence[Group]) -> list[Group]:
    rulings, judge = board.rulings, board.judge
    is_detail = judge.is_on_a_cell(rulings.topic)
    tight = rulings.element[(rulings.element >= judge.first_joint) & (rulings.used > _BINDS) & ~is_detail]
    near = board.groups_around(np.unique(tight))
    own = [group for group in groups if group.kind is Kind.COLUMN and not len(board.failures(group).element)]
    return sorted(own, key=lambda group: (group not in near, -group.steel(board.cells[group])))[:_MOST_COLUMNS]


def _offers(board: Board, group: Group) -> Search[list[Found]]:
    """Cells near the present ones that pass all but the rules of joints."""
    found = yield from variants(group, board.cells[group], _OFFERS)
    of_members = np.array([rule.kind is not Subject.JOINT for rule, _, _ in board.judge.topics])

    def is_sound(trial: Trial) -> bool:
        return bool(len(trial.faults)) and not trial.faults[of_members[: len(trial.faults)]].any()

    return [own for own in found if is_sound(own[1]) and own[1].cells != board.cells[group]]


def _moves(
    board: Board, group: Group, lighter: list[Found], partners: list[Group], offers: dict[Group, list[Found]]
) -> list[dict[Group, Found]]:
    """A lighter offer alone, or with one of a partner's, if the two together are lighter."""
    moves = [{group: own} for own in lighter if not own[1].fault]
    for other in (other for other in partners if other is not group):
        helpful = [own for own in offers[other] if not own[1].fault]
        moves += [{group: own, other: theirs} for own, theirs in product(lighter, helpful) if own[1].fault]
    least = _WORTH_IT * group.cost(board.cells[group])
    moves = sorted((move for move in moves if _gain(board, move) > least), key=lambda move: _gain(board, move))
    return moves[:: len(moves) // _PAIRS + 1]


def _gain(board: Board, move: dict[Group, Found]) -> float:
    return sum(group.cost(board.cells[group]) - trial.cost for group, (_, trial) in move.items())


def _best(board: Board, moves: list[dict[Group, Found]]) -> dict[Group, Found]:
    """Those that pass on the watched elements and gain most, with each group in one at most."""
    watches = {
        pair: board.judge.watch(
            np.concatenate([group.members for group in pair]), {element for group in pair for element in group.watched}
        )
        for pair in {tuple(move) for move in moves}
    }
    trials = [
        (
            watches[tuple(move)],
            {k: one for group, own in move.items() for k, one in group.sections(own[1].cells).items()},
        )
        for move in moves
    ]
    rulings = board.judge.trials(board.sections, trials)
    sound = np.flatnonzero(np.bincount(rulings.candidate, rulings.fault, len(moves)) == 0)
    taken: dict[Group, Found] = {}
    for move in sorted((moves[k] for k in sound), key=lambda move: -_gain(board, move)):
        if taken.keys().isdisjoint(move):
            taken |= move
    return taken

"""Decides how much of each value a page gives, so that it says everything once.

A value or a line of working that stands higher on the page, with the same numbers, is not repeated. A formula is
described where it first appears, and each check gives it in symbols once, with its inputs named.
"""

from collections import defaultdict

import numpy as np
import pandas as pd

from ec8post.checks.sheet import Block, CheckBlock
from ec8post.clauses.formula import Formula
from ec8post.report.html.equations import Detail
from ec8post.util.arrays import Bools, Floats, Ints

_MIXER = np.int64(-0x61C8864680B583EB)
"""2^64 over the golden ratio: the usual multiplier of a hash."""


class PagesSoFar:
    """What each of so many pages has said. Blocks must come in the order in which the pages show them."""

    def __init__(self, count: int, *, with_meanings: bool) -> None:
        """`with_meanings` explains each input where it first appears, for working that has no list of symbols."""
        self._with_meanings = with_meanings
        self._explained: dict[str | Formula, Bools] = defaultdict(lambda: np.zeros(count, dtype=bool))
        self._in_symbols: dict[tuple[str, Formula], Bools] = defaultdict(lambda: np.zeros(count, dtype=bool))
        self._said: dict[str | Formula, Ints] = defaultdict(lambda: np.empty(0, dtype=np.int64))

    def details(self, block: Block, page: Ints, values: Floats) -> Ints:
        """A `Detail` for each of (cases, the block's values). The cases of one page follow each other."""
        at, bits = {name: column for column, name in enumerate(block.values)}, values.view(np.int64)
        details, wanted = np.zeros(values.shape, dtype=np.intp), np.zeros(values.shape, dtype=bool)
        for step in block.steps:
            inputs = [at[name] for name in step.inputs]
            new = self._new(step, page, bits[:, inputs])
            details[new, at[step.symbol]] = Detail.NUMBERS
            in_symbols = _first(self._in_symbols[block.calculation.id, step], page, new)
            details[in_symbols, at[step.symbol]] = Detail.SYMBOLS
            details[_first(self._explained[step], page, new), at[step.symbol]] = Detail.DESCRIPTION
            wanted[in_symbols[:, None], inputs] = True
            self._new(step.symbol, page[new], bits[new, at[step.symbol], None])

        # The section's state is no input of any line, and a derived value has no verdict to show it.
        results, changes = block.calculation.results, np.ones(values.shape, dtype=bool)
        changes[1:] = (bits[1:] != bits[:-1]) | (page[1:] != page[:-1])[:, None]
        shown = {*block.calculation.context, *(() if isinstance(block, CheckBlock) else results)}
        worked = {step.symbol for step in block.steps}
        for name, column in at.items():
            if name not in worked and len(read := np.flatnonzero(wanted[:, column])):
                details[read[self._new(name, page[read], bits[read, column, None])], column] = Detail.VALUE
            if name in shown:
                details[changes[:, column] & (details[:, column] == Detail.NOTHING), column] = Detail.VALUE
            if self._with_meanings and name not in worked:
                # A verdict gives both its sides, so they are listed only to be explained.
                listed = np.arange(len(page)) if name in results else np.flatnonzero(details[:, column])
                details[_first(self._explained[name], page, listed), column] = Detail.MEANING
        return details

    def _new(self, subject: str | Formula, page: Ints, bits: Ints) -> Ints:
        """The cases whose page has not yet given this symbol, or worked this formula, with these numbers."""
        digest = (page.astype(np.int64) + 1) * _MIXER
        for column in bits.T:
            digest = (digest ^ (digest >> 29) ^ column ^ (column >> 32)) * _MIXER
        earlier = self._said[subject]
        # Digests are numbered as they first appear, so a new one raises the highest number so far.
        numbers, self._said[subject] = pd.factorize(np.concatenate([earlier, digest]))
        highest = np.maximum.accumulate(np.concatenate([[-1], numbers]))[len(earlier) :]
        return np.flatnonzero(highest[1:] > highest[:-1])


def _first(said: Bools, page: Ints, cases: Ints) -> Ints:
    """Of these cases, the first on each page that has not `said` the thing. Those pages now have."""
    cases = cases[~said[page[cases]]]
    own = page[cases]
    said[own] = True
    is_first = np.ones(len(own), dtype=bool)
    is_first[1:] = own[1:] != own[:-1]
    return cases[is_first]

"""For each section, the lengths that its drawings need, and the case that sets each."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from ec8post.checks.beams.rules import PERSISTENT_SPAN_BARS, SPAN_BARS
from ec8post.checks.rule import Calculation, Rule
from ec8post.checks.sheet import TO_DETAIL, Block, CheckBlock
from ec8post.checks.verification import Verification
from ec8post.clauses.tags import Tag
from ec8post.report.digest import severity
from ec8post.report.text.numbers import limit_text
from ec8post.util.arrays import Floats
from ec8post.util.grouping import best_per

SPAN_BAR_WORKINGS = (SPAN_BARS, PERSISTENT_SPAN_BARS)
HEADINGS = {
    "end_length": "Close hoops, from the face",
    "top_length": "Extra top end bars, from the face",
    "bottom_length": "Extra bottom end bars, from the face",
    "tail": "Tail in an exterior joint",
    "top bars": "Where extra top span bars stop",
    "bottom bars": "Where extra bottom span bars stop",
    "lap_length": "Lap of the vertical bars",
}
"""Under a column of the schedule, or under the face of span bars, which have no column."""


class Length(NamedTuple):
    section: str
    name: str
    """A key of HEADINGS."""
    limit: float
    """mm: the least length. For span bars it is the greatest distance from the face at which they may stop."""
    provided: float
    status: int
    member: int
    block: Block
    row: int

    @property
    def calculation(self) -> Calculation:
        return self.block.calculation

    @property
    def is_whole_anchorage(self) -> bool:
        """Where the schedule gives a tail, the rule compares the straight part and the tail together."""
        return Tag.TAIL_GIVEN in self.block.tags

    @property
    def limit_text(self) -> str:
        if isinstance(self.block, CheckBlock):
            return f"≥ {limit_text(float(np.ceil(self.limit - 1e-6)), 1)} mm"
        if self.limit < 0:
            return f"≥ {limit_text(float(np.ceil(-self.limit)), 1)} mm into the joint"
        return f"≤ {limit_text(float(np.floor(self.limit)), -1)} mm from the face"


def required_lengths(verification: Verification) -> list[Length]:
    """In the order of the schedule. Where a length is given, the worst case; where it is not, the longest."""
    worst: dict[tuple[str, str, str], tuple[float, Length]] = {}
    for rank, length in (*_checked(verification), *_span_bars(verification)):
        kind = length.calculation.kind
        key = (kind, length.section, length.name)
        if key not in worst or rank > worst[key][0]:
            worst[key] = rank, length
    schedule = verification.reinforced.schedule
    tables = {"beam": schedule.beams, "column": schedule.columns, "wall": schedule.walls}
    sections = {key: place for place, key in enumerate((kind, name) for kind, own in tables.items() for name in own)}
    return sorted(
        (length for _, length in worst.values()),
        key=lambda one: (sections[one.calculation.kind, one.section], list(HEADINGS).index(one.name)),
    )


def is_length_rule(rule: Rule) -> bool:
    return bool(rule.detail) and rule.capacity in ("l_prov", "l_w")


def _checked(verification: Verification) -> Iterator[tuple[float, Length]]:
    for block in verification.checks:
        rule = block.calculation
        if not is_length_rule(rule):
            continue
        ranks = severity(block.status, np.where(block.status == TO_DETAIL, block.demand, block.utilisation))
        for section, row in _worst_per_section_and_note(verification, block, ranks):
            # The note of a row that was not checked does not say which face it is about, so it counts for both.
            for cell in rule.cell(block.note[row]).split(" or "):
                yield ranks.item(row), Length(section, cell, *_figures(block, row), block, row)


def _figures(block: CheckBlock, row: int) -> tuple[float, float, int, int]:
    return block.demand.item(row), block.capacity.item(row), block.status.item(row), block.element.item(row)


def _span_bars(verification: Verification) -> Iterator[tuple[float, Length]]:
    for block in verification.workings:
        if block.calculation not in SPAN_BAR_WORKINGS:
            continue
        stop = block.values["a_stop"]
        for section, row in _worst_per_section_and_note(verification, block, -stop):
            face, member = block.note[row], block.element.item(row)
            yield -stop.item(row), Length(section, face, stop.item(row), np.nan, TO_DETAIL, member, block, row)


def _worst_per_section_and_note(verification: Verification, block: Block, ranks: Floats) -> Iterator[tuple[str, int]]:
    sections = verification.frame.members.section[block.element]
    notes, distinct = pd.factorize(block.note)
    rows = best_per(pd.factorize(sections)[0] * len(distinct) + notes, ranks)
    return zip(sections[rows].tolist(), rows.tolist(), strict=True)

"""For each member, the lengths that its drawings need: how far bars run, their tails, and their laps."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ec8post.checks.beams import rules as beam_rules
from ec8post.checks.columns import rules as column_rules
from ec8post.checks.sheet import EXEMPT, NOT_CHECKED, Block, CheckBlock
from ec8post.checks.verification import Verification
from ec8post.checks.walls import rules as wall_rules
from ec8post.clauses.tags import Tag
from ec8post.report.drawings.beam_elevation import BarLength, Run

_RUNS = {
    beam_rules.BAR_EXTENSION: Run.END,
    beam_rules.PERSISTENT_BAR_EXTENSION: Run.END,
    beam_rules.SPAN_BARS: Run.SPAN,
    beam_rules.PERSISTENT_SPAN_BARS: Run.SPAN,
    beam_rules.ANCHORAGE_LENGTH: Run.TAIL,
    column_rules.LAP_LENGTH: Run.LAP,
    wall_rules.LAP_LENGTH: Run.LAP,
}


class MemberLength(NamedTuple):
    bars: BarLength
    calculation: str
    status: int | None
    """None for span bars, which the schedule has no column for."""

    @property
    def subject(self) -> str:
        run, end, face = self.bars[:3]
        return {
            Run.END: f"Extra {face} bars of end {end}",
            Run.SPAN: f"Extra {face} bars of the span, at end {end}",
            Run.TAIL: f"Tail of the bars at end {end}",
            Run.LAP: "Lap of the vertical bars",
        }[run]

    @property
    def limit(self) -> str:
        run, needed = self.bars.run, self.bars.needed
        if math.isnan(needed):
            return "not known"
        if run is Run.SPAN and needed < 0:
            return f"at least {-needed:.0f} mm into the joint"
        if run is Run.SPAN:
            return f"must reach to within {needed:.0f} mm of the face"
        return f"at least {needed:.0f} mm{' from the face' if run is Run.END else ''}" if needed else "none is needed"


def lengths_per_member(verification: Verification) -> dict[int, list[MemberLength]]:
    found: dict[int, dict[tuple[Run, str, str], MemberLength]] = {}
    blocks = [block for block in (*verification.checks, *verification.workings) if block.calculation in _RUNS]
    # The persistent situation has rows only where it asks for more, so they replace the seismic ones.
    for block in sorted(blocks, key=lambda block: list(_RUNS).index(block.calculation)):
        for member, length in _lengths(block):
            found.setdefault(member, {})[length.bars[:3]] = length
    return {member: [own[key] for key in sorted(own)] for member, own in found.items()}


def _lengths(block: Block) -> Iterator[tuple[int, MemberLength]]:
    """Rounded to the safe side."""
    run, values = _RUNS[block.calculation], block.values
    if not isinstance(block, CheckBlock):
        needed = np.floor(values["a_stop"] + 1e-6)
        given, status = np.full(len(needed), np.nan), np.full(len(needed), None)
    else:
        # Where a tail is given, the rule compares it together with the straight part.
        straight = values["l_in"] if Tag.TAIL_GIVEN in block.tags else 0.0
        needed = np.maximum(np.ceil(values["l_req"] - straight - 1e-6), 0.0) + 0.0
        given, status = values["l_tail" if run is Run.TAIL else "l_prov"], block.status
        needed = np.where(status == NOT_CHECKED, np.nan, needed)
    columns = (block.element, block.location, block.plane, needed, given, status)
    for member, end, face, least, provided, verdict in zip(*(own.tolist() for own in columns), strict=True):
        # A plate or a stub takes the place of a tail.
        if verdict != EXEMPT:
            bars = BarLength(run, end, face, least, None if math.isnan(provided) else provided)
            yield member, MemberLength(bars, block.calculation.id, verdict)

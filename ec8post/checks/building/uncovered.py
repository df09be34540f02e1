"""The members that no rule covers."""

import numpy as np

from ec8post.checks.rows import Rows, text_where
from ec8post.checks.rulebook import RULES
from ec8post.checks.sheet import Sink
from ec8post.clauses.tags import Tag
from ec8post.graph.frame import Frame
from ec8post.model.kinds import MEMBER_KINDS

FLANGED = "This wall is not one plane rectangle. Verify it separately, or give each leg of it its own forces."


def list_uncovered(sink: Sink, frame: Frame) -> None:
    """Each gets one row, so that it is neither dropped nor passed."""
    flanged = frame.model.pieces["outline"].to_numpy(dtype=object)[frame.members.first_piece] != ""
    for kind, record in MEMBER_KINDS.items():
        rule, members = (
            RULES[f"{record.listed_as}.flexure"],
            np.flatnonzero(frame.members.kind.among(kind) & ~frame.checked),
        )
        unknown = dict.fromkeys((*rule.plan(frozenset())[1], *rule.context), np.nan)
        rows = Rows(len(members), unknown).tag({Tag.UNIAXIAL: False}).add(frame.class_tags(), element=members)
        sink.check(rule, rows, undecided=text_where(flanged[members], FLANGED, record.unchecked))

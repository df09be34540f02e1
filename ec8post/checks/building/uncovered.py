"""The members that no rule covers."""

import numpy as np

from ec8post.checks.rows import Rows
from ec8post.checks.rulebook import RULES
from ec8post.checks.sheet import Sink
from ec8post.clauses.tags import Tag
from ec8post.graph.frame import Frame
from ec8post.model.kinds import CHECKED, MEMBER_KINDS


def list_uncovered(sink: Sink, frame: Frame) -> None:
    """Each gets one row, so that it is neither dropped nor passed."""
    for kind, record in MEMBER_KINDS.items():
        if kind in CHECKED:
            continue
        rule, members = RULES[f"{record.listed_as}.flexure"], np.flatnonzero(frame.members.kind.among(kind))
        unknown = dict.fromkeys((*rule.plan(frozenset())[1], *rule.context), np.nan)
        rows = Rows(len(members), unknown).tag({Tag.UNIAXIAL: False}).add(frame.class_tags(), element=members)
        sink.check(rule, rows, undecided=record.unchecked)

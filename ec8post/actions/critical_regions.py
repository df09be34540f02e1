"""The lengths of the critical regions, which follow from the sizes and the ductility class."""

import numpy as np

from ec8post.clauses import beams, columns
from ec8post.clauses.formula import choose
from ec8post.clauses.tags import Tag
from ec8post.graph.frame import Frame
from ec8post.util.arrays import Floats


def beam_critical_lengths(frame: Frame) -> Floats:
    never = np.zeros(len(frame.beams), dtype=bool)
    tags = frame.class_tags(frame.primary[frame.beams]) | {Tag.UNDER_COLUMN: never, Tag.BESIDE_COLUMN: never}
    return choose(beams.CRITICAL_LENGTH, tags, h=frame.members.size[frame.beams, 1])


def column_critical_lengths(frame: Frame) -> Floats:
    return choose(
        columns.CRITICAL_LENGTH,
        frame.class_tags(frame.primary[frame.columns]) | {Tag.LOW_STOREY: frame.in_low_storey},
        h_max=frame.members.size[frame.columns].max(axis=1),
        l_cl=frame.members.over_span(frame.faces.l_cl)[frame.columns],
        k_cr=frame.model.settings.rules.critical_length_divisor,
    )

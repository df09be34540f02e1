"""Sections as arrays: the table of a whole set, and the batches that the solver draws from it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Any, NamedTuple, Self

import numpy as np

from ec8post.sections.section import Circle, Outline, Rectangle, Section
from ec8post.util.arrays import Bools, Floats, Ints


class Shape(IntEnum):
    RECTANGLE = 0
    TEE = 1
    CIRCLE = 2


_CORNER_COUNT = {Shape.RECTANGLE: 5, Shape.TEE: 9, Shape.CIRCLE: 0}  # The first corner is repeated at the end.
_QUARTER_TURN = np.pi / 2
_ON_AXIS = 1e-9  # rad


class Properties(NamedTuple):
    """The scalars of each section. Strains are in units of eps_c2."""

    size: Floats  # The longer side, or the diameter.
    f_cd: Floats
    eps_c2: Floats
    n: Floats
    crushing: Floats  # eps_cu2
    pivot: Floats  # The strain of pure compression.
    yielding: Floats  # eps_yd
    N_min: Floats
    N_max: Floats


@dataclass(frozen=True)
class Batch:
    """Rows of one shape, each with its N. u points along the row's moment, and v a quarter turn on from it."""

    shape: Shape
    parabolic: bool  # n = 2 in every row
    scalars: Floats
    N: Floats
    angle: Floats
    corner_u: Floats
    corner_v: Floats
    bar_u: Floats
    bar_v: Floats
    bar_stiffness: Floats  # E_s A eps_c2

    @property
    def properties(self) -> Properties:
        return Properties(*self.scalars)

    def take(self, rows: Ints) -> Self:
        arrays = {name: value for name, value in vars(self).items() if isinstance(value, np.ndarray)}
        taken: dict[str, Any] = {name: array.take(rows, axis=-1) for name, array in arrays.items()}
        return replace(self, **taken)


class SectionArrays:
    """Every section of a set, along the last axis. Those with fewer bars than others are padded with empty ones."""

    def __init__(self, sections: Sequence[Section]) -> None:
        count = len(sections)
        self.shape = np.zeros(count, dtype=np.intp)
        self.corners = np.zeros((2, max(_CORNER_COUNT.values()), count))
        self.bar_count = np.array([len(section.bars) for section in sections], dtype=np.intp)
        self.bars = np.zeros((3, self.bar_count.max(initial=1), count))  # y, z and stiffness
        self.scalars = np.zeros((len(Properties._fields), count))
        for i, section in enumerate(sections):
            self.shape[i], size, corners = _describe(section.outline)
            self.scalars[:, i] = _scalars(section, size)
            if corners:
                self.corners[:, : len(corners) + 1, i].T[:] = [*corners, corners[0]]
            if section.bars:
                self.bars[:, : len(section.bars), i].T[:] = section.bars
                self.bars[2, :, i] *= section.E_s * section.concrete.eps_c2

        y, z, stiffness = self.bars
        offset = np.hypot((stiffness * y).sum(axis=0), (stiffness * z).sum(axis=0))
        self.eccentric: Bools = offset > 1e-12 * stiffness.sum(axis=0) * self.properties.size
        self.family: Ints = 2 * self.shape + (self.properties.n == 2)  # Rows of one family can share a batch.

    @property
    def properties(self) -> Properties:
        return Properties(*self.scalars)

    def snap_to_axes(self, index: Ints, angle: Floats) -> tuple[Floats, Bools]:
        """The angles, made exact where they lie on an axis of symmetry of the outline, and which of them do."""
        shape = self.shape[index]
        quarters = np.rint(angle / _QUARTER_TURN)
        square_on = np.abs(angle - quarters * _QUARTER_TURN) <= _ON_AXIS
        on_axis = square_on & ((shape != Shape.TEE) | (quarters % 2 == 1))
        return np.where(on_axis, quarters * _QUARTER_TURN, angle), on_axis | (shape == Shape.CIRCLE)

    def batch(self, index: Ints, N: Floats, angle: Floats) -> Batch:
        """The rows for these sections, which must be of one family."""
        shape = Shape(self.shape[index[0]])
        cos, sin = np.cos(angle), np.sin(angle)
        corner_y, corner_z = self.corners[:, : _CORNER_COUNT[shape]].take(index, axis=-1)
        bar_y, bar_z, stiffness = self.bars[:, : self.bar_count[index].max()].take(index, axis=-1)
        return Batch(
            shape,
            bool(self.properties.n[index[0]] == 2),
            self.scalars.take(index, axis=-1),
            N,
            angle,
            *turned(corner_y, corner_z, cos, sin),
            *turned(bar_y, bar_z, cos, sin),
            stiffness,
        )


def turned(u: Floats, v: Floats, cos: Floats, sin: Floats) -> tuple[Floats, Floats]:
    """The coordinates in axes turned from u towards v."""
    return u * cos + v * sin, v * cos - u * sin


def _describe(outline: Outline) -> tuple[Shape, float, list[tuple[float, float]]]:
    """The shape, the size and the corners, anticlockwise from the bottom right."""
    if isinstance(outline, Circle):
        return Shape.CIRCLE, outline.D, []
    top, bottom = outline.z_top, outline.z_top - outline.h
    if isinstance(outline, Rectangle) or outline.b_f == outline.b_w or outline.h_f in (0, outline.h):
        shape, width = Shape.RECTANGLE, outline.area / outline.h
        right = [(width / 2, bottom), (width / 2, top)]
    else:
        shape, width, soffit = Shape.TEE, max(outline.b_f, outline.b_w), top - outline.h_f
        web, flange = outline.b_w / 2, outline.b_f / 2
        right = [(web, bottom), (web, soffit), (flange, soffit), (flange, top)]
    return shape, max(width, outline.h), right + [(-y, z) for y, z in reversed(right)]


def _scalars(section: Section, size: float) -> tuple[float, ...]:
    """One section's values, in the order of Properties."""
    law = section.concrete
    crushing = law.eps_cu2 / law.eps_c2
    pivot = min(crushing, 1.0)
    yielding = section.f_yd / (section.E_s * law.eps_c2)
    A_s = sum(area for _, _, area in section.bars)
    concrete = section.outline.area * law.f_cd * (1 - (1 - pivot) ** law.n)
    steel = A_s * min(section.f_yd, section.E_s * law.eps_c2 * pivot)
    return size, law.f_cd, law.eps_c2, law.n, crushing, pivot, yielding, -A_s * section.f_yd, concrete + steel

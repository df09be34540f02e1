"""Sections as arrays: the table of a whole set, and the batches that the solver draws from it."""

from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Any, NamedTuple, Self

import numpy as np

from ec8post.sections.many import Sections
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
    """Every section of a set, along the last axis, as the solver reads it."""

    def __init__(self, sections: Sections) -> None:
        self.shape, size, self.corners = _outlines(sections)
        self.scalars = np.array(_properties(sections, size))
        self.bar_count, self.bars = sections.bar_count, sections.bars.copy()  # y, z and stiffness
        self.bars[2] *= sections.E_s * self.properties.eps_c2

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


def _outlines(sections: Sections) -> tuple[Ints, Floats, Floats]:
    """The shapes, the sizes and the corners, which go anticlockwise from the bottom right."""
    (b_f, h_f, b_w, h), top = sections.sides, sections.z_top
    is_tee = (b_f != b_w) & (h_f != 0) & (h_f != h)
    width = np.where(is_tee, np.maximum(b_f, b_w), sections.area / h)
    bottom, soffit, web, flange, half = top - h, top - h_f, b_w / 2, b_f / 2, width / 2
    tee = [
        [web, web, flange, flange, -flange, -flange, -web, -web, web],
        [bottom, soffit, soffit, top, top, soffit, soffit, bottom, bottom],
    ]
    corners = np.array(tee)
    rectangle = np.array([[half, half, -half, -half, half], [bottom, top, top, bottom, bottom]])
    corners[:, : _CORNER_COUNT[Shape.RECTANGLE], ~is_tee] = rectangle[..., ~is_tee]
    shape = np.select([sections.is_circle, is_tee], [Shape.CIRCLE, Shape.TEE], Shape.RECTANGLE).astype(np.intp)
    return shape, np.maximum(width, h), corners


def _properties(sections: Sections, size: Floats) -> Properties:
    (f_cd, eps_c2, eps_cu2, n), f_yd, E_s = sections.concrete, sections.f_yd, sections.E_s
    crushing = eps_cu2 / eps_c2
    pivot = np.minimum(crushing, 1.0)
    A_s = sections.bars[2].sum(axis=0)
    concrete = sections.area * f_cd * (1 - (1 - pivot) ** n)
    steel = A_s * np.minimum(f_yd, E_s * eps_c2 * pivot)
    return Properties(size, f_cd, eps_c2, n, crushing, pivot, f_yd / (E_s * eps_c2), -A_s * f_yd, concrete + steel)

"""Many sections, described by arrays."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from ec8post.sections.section import (
    STEEL_MODULUS,
    Circle,
    ConcreteLaw,
    Outline,
    Rectangle,
    Section,
    Tee,
    tee_area,
    tee_top,
)
from ec8post.util.arrays import Bools, Floats, Ints


@dataclass(frozen=True)
class Sections:
    """The last axis runs over the sections. A rectangle is a T whose flange is its web, and a circle has h = D."""

    is_circle: Bools
    sides: Floats
    """b_f, h_f, b_w and h."""
    area: Floats
    z_top: Floats
    bars: Floats
    """y, z and area, each (bars, sections). A section with fewer bars than others is padded with empty ones."""
    bar_count: Ints
    concrete: Floats
    """The fields of `ConcreteLaw`."""
    f_yd: Floats
    E_s: Floats

    @classmethod
    def of(cls, sections: Sequence[Section]) -> Self:
        bar_count = np.array([len(section.bars) for section in sections], dtype=np.intp)
        bars = np.zeros((len(sections), bar_count.max(initial=1), 3))
        bars[np.arange(bars.shape[1]) < bar_count[:, None]] = np.reshape(
            [bar for section in sections for bar in section.bars], (-1, 3)
        )
        outlines = [section.outline for section in sections]
        return cls(
            is_circle=np.array([isinstance(outline, Circle) for outline in outlines], dtype=bool),
            sides=np.array(list(map(_sides, outlines)), dtype=float).reshape(-1, 4).T,
            area=np.array([outline.area for outline in outlines], dtype=float),
            z_top=np.array([outline.z_top for outline in outlines], dtype=float),
            bars=np.ascontiguousarray(bars.T),
            bar_count=bar_count,
            concrete=np.array([[*vars(section.concrete).values()] for section in sections]).reshape(-1, 4).T,
            f_yd=np.array([section.f_yd for section in sections], dtype=float),
            E_s=np.array([section.E_s for section in sections], dtype=float),
        )

    @classmethod
    def of_tees(cls, sides: Floats, depth: Floats, A_s: Floats, concrete: Floats, f_yd: Floats) -> Self:
        """With layers of steel on the axis. `depth` below the top and `A_s` are (layers, sections), padded with 0."""
        first = np.argsort(A_s == 0, axis=0, kind="stable")
        depth, A_s = (np.take_along_axis(values, first, axis=0) for values in (depth, A_s))
        if ((A_s > 0) & ~((depth > 0) & (depth < sides[3]))).any():
            raise ValueError("a layer of bars lies outside its section")
        z_top, count = tee_top(*sides), len(f_yd)
        bars = np.stack([np.zeros_like(depth), np.where(A_s > 0, z_top - depth, 0.0), A_s])
        is_circle, E_s = np.zeros(count, dtype=bool), np.full(count, STEEL_MODULUS)
        return cls(is_circle, sides, tee_area(*sides), z_top, bars, (A_s > 0).sum(axis=0), concrete, f_yd, E_s)

    def first_alike(self) -> Ints:
        """For each section, the first that has the same outline, bars and materials."""
        values = np.vstack([*(np.reshape(own, (-1, len(self))) for own in vars(self).values())]).T.copy()
        _, first, alike = np.unique(
            values.view(f"V{values.strides[0]}").ravel(), return_index=True, return_inverse=True
        )
        return first[alike]

    def signatures(self) -> list[bytes]:
        """Equal for equal sections, in any set."""
        scalars = np.vstack([self.is_circle, self.sides, self.concrete, self.f_yd, self.E_s]).T
        return [
            own.tobytes() + bars[:count].tobytes()
            for own, bars, count in zip(scalars, self.bars.T, self.bar_count.tolist(), strict=True)
        ]

    def __len__(self) -> int:
        return len(self.area)

    def __getitem__(self, index: int) -> Section:
        b_f, h_f, b_w, h = self.sides[:, index].tolist()
        flat = Rectangle(b_w, h) if b_f == b_w and not h_f else Tee(b_f, h_f, b_w, h)
        bars = tuple((y, z, area) for y, z, area in self.bars[:, : self.bar_count[index], index].T.tolist())
        law, f_yd, E_s = ConcreteLaw(*self.concrete[:, index].tolist()), self.f_yd[index], self.E_s[index]
        return Section(Circle(h) if self.is_circle[index] else flat, bars, law, float(f_yd), float(E_s))


def _sides(outline: Outline) -> tuple[float, float, float, float]:
    if isinstance(outline, Tee):
        return outline.b_f, outline.h_f, outline.b_w, outline.h
    b, h = (outline.D, outline.D) if isinstance(outline, Circle) else (outline.b, outline.h)
    return b, 0.0, b, h

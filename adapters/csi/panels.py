"""Upright rectangles, such as piers and spandrels, and the points that lie in them."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ec8post.util.arrays import Floats, Ints

ROUNDED = 15.0
"""mm. Coordinates and sizes are often rounded to the centimetre."""


@dataclass(frozen=True)
class Panels:
    centre: Floats
    """(n, 2): in plan."""
    along: Floats
    """(n, 2): a unit vector in plan."""
    length: Floats
    thickness: Floats
    z: Floats
    """(n, 2): the lower edge and the upper."""

    @classmethod
    def of(cls, rows: pd.DataFrame) -> "Panels":
        def numbers(*columns: str) -> Floats:
            return rows[list(columns)].to_numpy(dtype=float)

        length, thickness = numbers("width", "b").T
        return cls(numbers("x", "y"), numbers("cos", "sin"), length, thickness, numbers("low", "high"))

    @classmethod
    def at(cls, points: Floats) -> "Panels":
        """Panels of no size, to find the points that coincide with these."""
        nothing = np.zeros(len(points))
        return cls(points[:, :2], np.column_stack([nothing + 1, nothing]), nothing, nothing, points[:, [2, 2]])

    def edge(self, upper: int) -> "Panels":
        return replace(self, z=self.z[:, [upper, upper]])

    def offsets(self, panel: Ints, points: Floats) -> tuple[Floats, Floats]:
        """From each panel's centre to its point, in plan: along the panel and across it."""
        gap, along = points[..., :2] - self.centre[panel], self.along[panel]
        return np.sum(gap * along, axis=-1), gap[..., 1] * along[..., 0] - gap[..., 0] * along[..., 1]

    def holding(self, points: Floats, margin: float = ROUNDED) -> tuple[Ints, Ints]:
        """Each pair of a panel and a point within `margin` of it."""
        panels, held = [np.zeros(0, np.intp)], [np.zeros(0, np.intp)]
        bands, band = np.unique(self.z, axis=0, return_inverse=True)
        for number, (low, high) in enumerate(bands.tolist()):
            own = np.flatnonzero(band.ravel() == number)[:, None]
            near = np.flatnonzero((points[:, 2] >= low - margin) & (points[:, 2] <= high + margin))
            along, across = np.abs(self.offsets(own, points[near]))
            panel, point = np.nonzero(
                (along <= self.length[own] / 2 + margin) & (across <= self.thickness[own] / 2 + margin)
            )
            panels.append(own[panel, 0])
            held.append(near[point])
        return np.concatenate(panels), np.concatenate(held)

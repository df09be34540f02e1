"""The elements that walls are made of: upright shells, and the MVLEM family."""

from collections.abc import Sequence
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from ec8post.util.arrays import Floats

PLUMB = 0.005
"""Rise of the normal of an element that counts as upright, or lean of one with two nodes."""
ALIKE = 0.01
"""Thicknesses or lengths within this share of each other are the same."""


class PanelSize(NamedTuple):
    """NaN where the model does not reveal it."""

    thickness: float = np.nan
    length: float = np.nan
    """Of an element with two nodes, whose places do not show it."""
    uneven: bool = False
    """The thickness changes along it, as where a flange is drawn as a thicker fibre."""


class Panel(NamedTuple):
    """`nodes` leaves out the inner ones that SFI_MVLEM makes for itself."""

    tag: int
    nodes: tuple[int, ...]
    size: PanelSize

    @property
    def corners(self) -> tuple[int, ...]:
        """Always four: the last is repeated where there are fewer."""
        return (*self.nodes, self.nodes[-1], self.nodes[-1])[:4]


def is_mvlem(kind: str) -> bool:
    return "mvlem" in kind.lower()


def is_shell(kind: str) -> bool:
    return "shell" in kind.lower()


def stands_upright(points: Floats) -> bool:
    """Whether the element with these nodes lies in a vertical plane, or along a vertical line."""
    offsets = points - points.mean(axis=0)
    directions = np.linalg.svd(offsets)[2]
    if len(points) == 2:
        return bool(offsets.any() and np.hypot(*directions[0, :2]) <= PLUMB)
    return bool(abs(directions[2, 2]) <= PLUMB and np.abs(offsets @ directions[2]).max() <= PLUMB * offsets.max())


def drawn_size(arguments: Sequence[object]) -> PanelSize:
    """From the arguments of an MVLEM's `element` command. No query gives its fibres' sizes afterwards."""

    def listed(flag: str) -> Floats:
        following = arguments[arguments.index(flag) + 1 :] if flag in arguments else ()
        return np.array(list(takewhile(lambda value: not isinstance(value, str), following)), dtype=float)

    thicknesses, widths = listed("-thick"), listed("-width")
    if not len(thicknesses) or not len(widths):
        return PanelSize()
    least = float(thicknesses.min())
    return PanelSize(least, float(widths.sum()), bool(thicknesses.max() > (1 + ALIKE) * least))

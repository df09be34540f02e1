"""Bending resistance of columns and walls, at one axial force or over a range of it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ec8post.checks.sheet import utilisation
from ec8post.model.schedule import ColumnSection, bar_area
from ec8post.sections import Circle, ConcreteLaw, Memory, Rectangle, Section, Sections, SectionSet
from ec8post.sections.layouts import column_bars
from ec8post.util.arrays import Floats, Ints
from ec8post.util.grouping import best_per

_CAGE_TURNS = np.array([0.0, 0.25, 0.5])
"""Nobody fixes how a round cage is turned, so it is tried with a bar at these shares of a pitch from the axis."""


class ColumnResistance:
    """`section` is a position in the schedule given; `angle` the direction in which the moment compresses."""

    def __init__(self, sections: Sequence[Section] | Sections, pitch: Floats, memory: Memory | None = None) -> None:
        """`pitch` is the angle between the bars of a round cage, and 0 for a doubly symmetric rectangle."""
        self.sections, self._pitch = SectionSet(sections, memory), pitch

    @classmethod
    def of_columns(
        cls, schedule: Sequence[ColumnSection], f_cd: Floats, f_yd: Floats, memory: Memory | None
    ) -> "ColumnResistance":
        pitch = np.array([2 * np.pi / section.bars if section.is_round else 0.0 for section in schedule])
        return cls([_cross_section(*each) for each in zip(schedule, f_cd, f_yd, strict=True)], pitch, memory)

    def with_strengths(self, f_cd: Floats, f_yd: Floats) -> "ColumnResistance":
        own = self.sections.sections
        stronger = replace(own, concrete=np.vstack([f_cd, own.concrete[1:]]), f_yd=f_yd)
        return ColumnResistance(stronger, self._pitch, self.sections.memory)

    def governing(
        self, section: Ints, N_min: Floats, N_max: Floats, M_Ed: Floats, angle: Floats
    ) -> tuple[Ints, Floats, Floats]:
        """Of (combinations, rows), each row's most utilised combination, with its N and the angle to solve at.

        The resistance is convex and doubly symmetric, so the largest moments at either end of the range of N govern.
        """
        combination, row, bound = np.nonzero(np.stack([np.ones_like(N_min, dtype=bool), N_max > N_min], axis=2))
        N = np.where(bound == 0, N_min[combination, row], N_max[combination, row])
        M_Rd, solved = self.weakest(section[row], N, angle[combination, row])
        worst = best_per(row, np.where(M_Rd > 0, utilisation(M_Ed[combination, row], M_Rd), np.inf))
        return combination[worst], N[worst], solved[worst]

    def weakest(self, section: Ints, N: Floats, angle: Floats) -> tuple[Floats, Floats]:
        """M_Rd, and the angle at which `sections` gives it."""
        angle = self._as_solved(section, angle, 0.0)
        M_Rd = self.sections.M_Rd(section, N, angle)
        circles = np.flatnonzero(self._pitch[section] > 0)
        for turn in _CAGE_TURNS[1:]:
            turned = self._as_solved(section[circles], angle[circles], turn)
            found = self.sections.M_Rd(section[circles], N[circles], turned)
            weaker = found < M_Rd[circles]
            M_Rd[circles[weaker]], angle[circles[weaker]] = found[weaker], turned[weaker]
        return M_Rd, angle

    def lowest(self, section: Ints, N_min: Floats, N_max: Floats, angle: Floats) -> tuple[Floats, Floats]:
        """The lowest M_Rd over a range of N, and its N. The curve is concave, so that is at an end of the range."""
        at_min, at_max = (self.weakest(section, N, angle)[0] for N in (N_min, N_max))
        return np.minimum(at_min, at_max), np.where(at_min <= at_max, N_min, N_max)

    def highest(self, section: Ints, N_min: Floats, N_max: Floats, angle: Floats) -> tuple[Floats, Floats]:
        """The highest M_Rd over a range of N, and its N, which can lie inside the range."""
        best, best_N = np.full(len(section), -1.0), np.zeros(len(section))
        for turn in _CAGE_TURNS:
            rows = np.flatnonzero((self._pitch[section] > 0) | (turn == 0))
            turned = self._as_solved(section[rows], angle[rows], turn)
            N = np.maximum(self.sections.N_at_peak(section[rows], turned, N_max[rows]), N_min[rows])
            found = self.sections.M_Rd(section[rows], N, turned)
            higher = found > best[rows]
            best[rows[higher]], best_N[rows[higher]] = found[higher], N[higher]
        return best, best_N

    def _as_solved(self, section: Ints, angle: Floats, turn: float) -> Floats:
        """Rectangles are doubly symmetric, so mirrored directions fold into one quadrant and give equal results."""
        folded = np.arctan2(np.round(np.abs(np.sin(angle)), 12), np.round(np.abs(np.cos(angle)), 12))
        pitch = self._pitch[section]
        return np.where(pitch > 0, np.pi / 2 + turn * pitch, folded)


def _cross_section(section: ColumnSection, f_cd: float, f_yd: float) -> Section:
    outline = Circle(section.h) if section.is_round else Rectangle(section.b, section.h)
    bars = tuple((bar.y, bar.z, bar_area(bar.diameter)) for bar in column_bars(section))
    return Section(outline, bars, ConcreteLaw.of(section.concrete.f_ck, float(f_cd)), float(f_yd))

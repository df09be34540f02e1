"""A wall from its foot to its top: its elevation, beside the moments and the shears in its plane."""

import html
from collections.abc import Callable
from functools import lru_cache

import numpy as np

from ec8post.checks.verification import Verification
from ec8post.checks.walls.inputs import IN_PLANE, Walls
from ec8post.clauses.tags import Tag
from ec8post.report.drawings import svg
from ec8post.report.text.numbers import number_text
from ec8post.util.arrays import Floats, Ints

_TOP, _STOREY, _LEAST_HEIGHT, _MOST_HEIGHT = 30, 42, 150, 520
_AXIS, _WIDEST = 88, 76
_PANELS, _PANEL_WIDTH = (250, 520), 190
_LONGEST_LABEL = 10
_ALONG = np.linspace(0, 1, 9)
"""Where, in a member's height, the design moment is drawn."""


class WallElevations:
    """Arrays are over the members of `WallStacks`, in kN and kNm. One that is not checked has its analysis alone."""

    def __init__(self, verification: Verification, walls: Walls, linked: Callable[[int, str], str]) -> None:
        """`linked` makes a member's label a link to its page."""
        designed, demands, lasting = verification.walls, walls.demands, verification.analysis.persistent
        assert designed
        self._stacks, self._members, self._linked = verification.analysis.stacks, verification.frame.members, linked
        stacks, own = self._stacks, designed["in_stack"]

        def spread(values: Floats) -> Floats:
            over_all = np.full((len(stacks.members), *values.shape[1:]), np.nan)
            over_all[own] = values
            return over_all

        foot, top = stacks.y[own, :1], stacks.y[own, 1:]
        heights = np.maximum(foot + (top - foot) * _ALONG - designed["a_l"][:, None], 0.0)
        straight = np.outer(designed["M_foot"], 1 - _ALONG) + np.outer(designed["M_head"], _ALONG)
        M_Ed = np.where(designed["shifted"][:, None], demands.design_moment(stacks.base[own], heights), straight)
        N_range = demands.N_min.min(axis=0)[own].ravel(), demands.N_max.max(axis=0)[own].ravel()
        M_Rd = walls.resistance.lowest(np.repeat(designed.section, 2), *N_range, np.full(2 * len(own), IN_PLANE))[0]
        self._moments: dict[str, Floats] = {
            "demand": spread(M_Ed) / 1e6,
            "analysis": demands.M_an / 1e6,
            "resistance": spread(M_Rd.reshape(-1, 2)) / 1e6,
        }
        shears = {"demand": spread(designed["V_Ed"]), "analysis": demands.shear.value}
        shears["resistance"] = spread(designed["V_Rd"])
        if lasting and lasting.walls:
            self._moments["persistent"], shears["persistent"] = lasting.walls.M_an / 1e6, lasting.walls.shear.value
        self._shears: dict[str, Floats] = {style: np.column_stack([V, V]) / 1e3 for style, V in shears.items()}
        self._is_critical = spread(designed.has(Tag.CRITICAL).astype(float)) > 0
        self._stack = lru_cache(maxsize=64)(self._draw_stack)

    def draw(self, member: int) -> str:
        own = int(np.searchsorted(self._stacks.members, member))
        content, height, levels = self._stack(self._stacks.base.item(own))
        foot, top = levels[own]
        marked = svg.path("this", svg.box(2, top, 756, foot - top))
        return svg.drawing(760, height, "The whole wall, with its moments and shears", marked + content)

    def _draw_stack(self, base: int) -> tuple[str, float, dict[int, list[float]]]:
        """The drawing, its height, and where on it the ends of each member lie."""
        stacks = self._stacks
        own = np.flatnonzero(stacks.base == base)
        own = own[np.argsort(stacks.y[own, 0], kind="stable")]
        y, height = stacks.y[own], min(max(_STOREY * len(own), _LEAST_HEIGHT), _MOST_HEIGHT)
        scale = height / float(np.ptp(y))
        levels = _TOP + (y.max() - y) * scale
        floors = "".join(
            f"M{_PANELS[0]} {level:.0f}H{_PANELS[1] + _PANEL_WIDTH}" for level in np.unique(levels.round())
        )
        parts = [svg.path("grid", floors), self._elevation(own, levels, scale)]
        titles = (f"Moment {svg.symbol('M')}, kNm", f"Shear {svg.symbol('V')}, kN")
        for left, title, curves in zip(_PANELS, titles, (self._moments, self._shears), strict=True):
            parts.append(_panel(left, title, levels, {style: values[own] for style, values in curves.items()}))
        return "".join(parts), _TOP + height + 20, dict(zip(own.tolist(), levels.tolist(), strict=True))

    def _elevation(self, own: Ints, levels: Floats, scale: float) -> str:
        members, stacks = self._members, self._stacks
        lengths = np.nan_to_num(members.size[stacks.members[own]].max(axis=1), nan=1000.0)
        widths = lengths * min(scale, _WIDEST / lengths.max())
        parts = [svg.text(_AXIS, 14, "Height above the base, m", "b")]
        for one, width, (foot, top) in zip(own.tolist(), widths.tolist(), levels.tolist(), strict=True):
            outline, member = svg.box(_AXIS - width / 2, top, width, foot - top), stacks.members.item(one)
            parts.append(
                svg.path("concrete", outline) + (svg.path("critical", outline) if self._is_critical[one] else "")
            )
            if foot - top >= 11:
                name, section = _short(members.id[member]), _short(members.section[member])
                label = self._linked(member, name) + (f" · {section}" if section else "")
                parts.append(svg.text(_AXIS + _WIDEST / 2 + 6, (foot + top) / 2 + 4, label, "l"))
        at, first = np.unique(levels.round(), return_index=True)
        step = int(np.ceil(11 * len(at) / np.ptp(at)))
        for level, y in zip(at[::-step].tolist(), stacks.y[own].ravel()[first][::-step].tolist(), strict=True):
            parts.append(svg.text(_AXIS - _WIDEST / 2 - 8, level + 3, number_text(y / 1e3), "r tick"))
        return "".join(parts)


def _short(name: str) -> str:
    return html.escape(name if len(name) <= _LONGEST_LABEL else f"{name[: _LONGEST_LABEL - 1]}…")


def _panel(left: float, title: str, levels: Floats, curves: dict[str, Floats]) -> str:
    """`curves` are (members, points from the foot to the top), under their styles. NaN is not drawn."""
    reach = max(1.0, *(np.nan_to_num(values).max() for values in curves.values()))
    scale, bottom = _PANEL_WIDTH / reach, levels.max()
    parts = [svg.text(left + _PANEL_WIDTH / 2, 14, title, "b")]
    for style, values in curves.items():
        course, last_top = "", None
        for own, (foot, top) in zip(values.tolist(), levels.tolist(), strict=True):
            if np.isnan(own).any():
                last_top = None
                continue
            y = np.linspace(foot, top, len(own)).tolist()
            points = " ".join(f"{left + value * scale:.1f} {level:.1f}" for value, level in zip(own, y, strict=True))
            if style == "demand":
                course += f"M{left} {foot:.1f} {points} {left} {top:.1f}z"
            else:
                course += f" {points}" if last_top == round(foot) else f"M{points}"
            last_top = round(top)
        parts.append(svg.path(style, course))
    parts.append(svg.path("axis", f"M{left} {levels.min():.0f}V{bottom:.0f}"))
    parts += [svg.text(left + value * scale, bottom + 13, label, "tick") for value, label in svg.ticks(0, reach, 4)]

    # Each member's figures are those at its foot. They stand on two lines, so that they never meet.
    roomy = (levels[:, 0] - levels[:, 1] >= 24) & ~np.isnan(curves["demand"][:, 0])
    for style, group, rise in (("demand", "acting", 4), ("resistance", "resisted", 15)):
        labels = (
            svg.text(left + values.max() * scale + 4, foot - rise, f"{values[0]:.0f}", "l")
            for values, foot in zip(curves[style][roomy], levels[roomy, 0].tolist(), strict=True)
        )
        parts.append(f"<g class={group}>{''.join(labels)}</g>")
    return "".join(parts)

"""An OpenSees model as plain arrays, with Z up and in the model's own units."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ec8post.model.problems import InputError, Problem
from ec8post.util.arrays import Bools, Floats, Ints, Texts

from .panels import Panel
from .sections import PrintedSection


class Tie(NamedTuple):
    """A constraint between two nodes. `moves` says which of ux, uy, uz, rx, ry and rz it holds."""

    retained: int
    constrained: int
    moves: tuple[bool, ...]


class Other(NamedTuple):
    """An element that is neither a beam-column nor a truss."""

    tag: int
    kind: str
    nodes: tuple[int, ...]


@dataclass(frozen=True)
class Domain:
    """Nodes are named by their position in `node_tags`. From `tags` on, arrays have a row per beam-column or truss."""

    ndm: int
    up: str
    node_tags: Ints
    points: Floats
    fixed: Bools
    """(nodes, 3): which translations are held."""
    ties: tuple[Tie, ...]
    others: tuple[Other, ...]
    tags: Ints
    kinds: Texts
    ends: Ints
    axes: Floats
    """(elements, 3, 3): each one's own x, y and z."""
    offsets: Floats
    """(elements, 2, 3): from each node to the end of the flexible length."""
    sections: tuple[PrintedSection, ...]
    second_order: bool
    """Whether any element has a P-Delta or corotational transformation."""
    panels: tuple[Panel, ...] = ()
    """Those of the `others` that walls are made of, by tag, where their forces can be read."""
    with_mass: tuple[int, ...] = ()
    """The nodes of panels that have a mass."""

    @cached_property
    def panel_nodes(self) -> Ints:
        """The nodes of each panel in turn."""
        return np.array([node for panel in self.panels for node in panel.nodes], dtype=np.int64)

    @cached_property
    def panel_tags(self) -> Ints:
        """The element that each of `panel_nodes` belongs to."""
        return np.array([panel.tag for panel in self.panels for _ in panel.nodes], dtype=np.int64)

    @cached_property
    def besides_panels(self) -> tuple[Other, ...]:
        tags = {panel.tag for panel in self.panels}
        return tuple(other for other in self.others if other.tag not in tags)

    @property
    def element_count(self) -> int:
        """Of the elements whose forces are read."""
        return len(self.tags) + len(self.panels)

    @cached_property
    def is_truss(self) -> Bools:
        return np.array([is_truss(kind) for kind in self.kinds], dtype=bool)

    @cached_property
    def faces(self) -> Floats:
        """(elements, 2, 3): the ends of the flexible length."""
        return self.points[self.ends] + self.offsets

    @cached_property
    def lengths(self) -> Floats:
        lengths: Floats = np.linalg.norm(self.faces[:, 1] - self.faces[:, 0], axis=1)
        return lengths

    @cached_property
    def chained_nodes(self) -> Ints:
        """Where constraints follow one another: nodes that are constrained, and also retained or constrained again."""
        times, retained = Counter(tie.constrained for tie in self.ties), {tie.retained for tie in self.ties}
        return np.array(sorted(node for node in times if times[node] > 1 or node in retained), dtype=np.int64)

    def section_values(self, name: str) -> Floats:
        return np.array([getattr(section, name) for section in self.sections], dtype=float)

    def grew_from(self, earlier: "Domain") -> bool:
        """Whether every element of the earlier model is here too, in the same place and turned the same way."""
        if self.ndm != earlier.ndm or not np.isin(earlier.tags, self.tags).all():
            return False
        now = self.points[self.panel_nodes[np.isin(self.panel_tags, earlier.panel_tags)]]
        if len(now) != len(earlier.panel_nodes) or not np.allclose(now, earlier.points[earlier.panel_nodes]):
            return False
        rows = np.searchsorted(self.tags, earlier.tags)
        return np.allclose(self.faces[rows], earlier.faces) and np.allclose(self.axes[rows], earlier.axes, atol=1e-6)


def is_truss(kind: str) -> bool:
    return "truss" in kind.lower()


def is_beam_column(kind: str) -> bool:
    name = kind.lower()
    return "beam" in name and not any(word in name for word in ("joint", "contact"))


def refuse_timoshenko_offsets(domain: Domain) -> None:
    broken = np.array(["ElasticTimoshenko" in kind for kind in domain.kinds], dtype=bool) & domain.offsets.any(
        axis=(1, 2)
    )
    if broken.any():
        message = (
            f"With joint offsets, ElasticTimoshenkoBeam gives forces that break statics: {named(domain.tags[broken])}"
        )
        raise InputError(Problem(message, mend="Use elasticBeamColumn, or rigid stubs in place of the offsets"))


def vertical_axis(coordinates: Floats, supported: Bools, stated: str | None) -> str:
    """The axis that is up, "y" or "z": the one along which the supports lie at the foot of the model."""
    if coordinates.shape[1] == 2:
        return "y"
    found = None
    if supported.any():
        size = np.ptp(coordinates, axis=0)
        rise = coordinates[supported].mean(axis=0) - coordinates.min(axis=0)
        _, y, z = np.divide(rise, size, out=np.ones(3), where=size > 1e-6 * size.max())
        found = "y" if y < 0.1 and z > 0.3 else "z" if z < 0.1 and y > 0.3 else None
    if stated and found and stated != found:
        message = f'The vertical axis is given as "{stated}", but the supports lie at the lowest {found}'
        raise InputError(Problem(message, mend=f'Give up = "{found}"'))
    if not (axis := stated or found):
        raise InputError(Problem("The supports do not show which axis is vertical", mend='Give up = "y" or up = "z"'))
    return axis


def named(tags: Iterable[int], noun: str = "element") -> str:
    """Every tag, with runs shortened: "elements 1-4, 9"."""
    runs: list[list[int]] = []
    ordered = sorted({int(tag) for tag in tags})
    for tag in ordered:
        if runs and tag == runs[-1][1] + 1:
            runs[-1][1] = tag
        else:
            runs.append([tag, tag])
    listed = ", ".join(str(first) if first == last else f"{first}-{last}" for first, last in runs)
    return f"{noun}{'s' * (len(ordered) != 1)} {listed}"


def named_by_kind(elements: Iterable[Other]) -> str:
    tags = defaultdict(list)
    for element in elements:
        tags[element.kind].append(element.tag)
    return "; ".join(f"{kind} {named(tags[kind])}" for kind in sorted(tags))

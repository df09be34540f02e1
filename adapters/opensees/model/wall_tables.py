"""The rows that walls add to the tables of a Source, and what the report must say of them."""

import numpy as np
import pandas as pd

from ec8post.model.axes import is_level, is_upright
from ec8post.util.arrays import Floats
from ec8post.util.grouping import clusters
from ec8post.util.text import first_few

from .domain import named
from .frame import ElementFrame
from .panels import is_shell
from .signs import FORCES
from .wall_pieces import WallPieces
from .walls import LOWEST_STOREY

SAME_LEVEL, TALLEST_STOREY = 0.3, 6.0
"""m"""
HOW_READ = (
    "Wall elements that share nodes were taken as one wall: a member along its axis, named W and the lowest tag of "
    "its elements. Its forces are their nodal forces, summed over each cut."
)


def wall_node_rows(walls: WallPieces) -> pd.DataFrame:
    rows = [(node.name, *node.point, int(node.is_support)) for node in walls.nodes]
    return pd.DataFrame(rows, columns=["node", "x", "y", "z", "support"])


def wall_member_rows(walls: WallPieces) -> pd.DataFrame:
    """Walls of one known size share a label: `wall-1`, `wall-2` and so on."""
    numbers: dict[str, int] = {}
    rows = []
    for piece in walls.pieces:
        _, angle, thickness, length = piece.outline
        size = f"{thickness:.4g} {length:.4g} {piece.wall if np.isnan(thickness + length) else ''}"
        ends = (walls.nodes[cut.node].name for cut in piece.cuts)
        label = f"wall-{numbers.setdefault(size, len(numbers) + 1)}"
        rows.append((piece.name, *ends, label, angle, "wall", "flanged" if piece.is_flanged else ""))
    return pd.DataFrame(rows, columns=["member", "node_i", "node_j", "section", "angle", "role", "outline"])


def wall_property_rows(walls: WallPieces) -> pd.DataFrame:
    rows = [(piece.name, piece.outline.thickness, piece.outline.length) for piece in walls.pieces]
    return pd.DataFrame(rows, columns=["member", "b", "h"])


def wall_force_rows(walls: WallPieces, case: str, forces: Floats) -> pd.DataFrame:
    stations = np.outer(np.linalg.norm(walls.spans, axis=1), (0.0, 1.0)).ravel()
    place = {"member": np.repeat([piece.name for piece in walls.pieces], 2), "case": case, "station": stations}
    return pd.DataFrame(place | dict(zip(FORCES, forces.reshape(-1, 6).T + 0.0, strict=True)))


def wall_floors(frame: ElementFrame) -> list[float]:
    """The levels of the floors, if there are some that only the walls show. Others show where beams meet columns."""
    domain, metres, of_node = frame.domain, frame.scale.metres, frame.joints.of_node
    z, on_wall = domain.points[:, 2], frame.walls.nodes.holder >= 0
    members = frame.members[~frame.walls.embedded[frame.members]]
    beam_ends = frame.ends[members[is_level(frame.span[members])]].ravel()
    framed = beam_ends[np.isin(beam_ends, frame.ends[members[is_upright(frame.span[members])]])]
    tied = [
        node
        for tie in domain.ties
        if not tie.moves[2] and of_node[tie.retained] != of_node[tie.constrained]
        for node in (tie.retained, tie.constrained)
    ]
    shells = (list(other.nodes) for other in domain.others if is_shell(other.kind))
    slabs = [node for nodes in shells if np.ptp(z[nodes]) <= frame.tolerance for node in nodes]
    met = of_node[np.array([*beam_ends, *tied, *slabs], dtype=np.int64)]
    heights = z[np.append(met[on_wall[met]], framed)]
    if not len(heights):  # A wall on its own has its floors where its masses are, unless every row of nodes has some.
        heights = z[[node for node in domain.with_mass if on_wall[node]]]
        gaps = np.diff(np.sort(heights)) * metres
        if ((gaps > SAME_LEVEL) & (gaps < LOWEST_STOREY)).any():
            return []

    number = clusters(heights, SAME_LEVEL / metres)
    levels = [float(z[frame.nodes].min())]
    # Of two levels that are too close for both to be floors, the one that more meets is taken, and then the higher.
    for k in np.argsort(np.bincount(number), kind="stable")[::-1]:
        height = float(np.median(heights[number == k]))
        if np.abs(np.array(levels) - height).min() * metres >= LOWEST_STOREY - 1e-9:
            levels.append(height)
    floors = np.sort(levels[1:])
    shown = np.abs(floors[:, None] - z[framed]).min(axis=1, initial=np.inf) * metres <= SAME_LEVEL
    top = float(z[frame.nodes].max())
    if shown.all():
        return []
    return [*floors.tolist(), top] if (top - floors[-1]) * metres >= LOWEST_STOREY else floors.tolist()


def wall_remarks(frame: ElementFrame, floors: list[float]) -> tuple[list[str], list[str]]:
    """Notes and warnings."""
    domain, walls = frame.domain, frame.walls
    notes, warnings = [HOW_READ], []
    if walls.embedded.any():
        notes.append(f"Beams within a wall are part of it, and not checked: {named(domain.tags[walls.embedded])}.")
    if len(walls.bars):
        notes.append(f"The forces of trusses within a wall were added to its own: {named(domain.tags[walls.bars])}.")
    has_beams = is_level(frame.span[frame.members[~walls.embedded[frame.members]]]).any()
    if floors:
        listed = ", ".join(f"{level:g}" for level in floors)
        notes.append(
            f"What meets the walls shows floors at {listed} {frame.scale.length_unit}. They hold unless "
            "floor_levels is given under [design]."
        )
    elif not has_beams and max(np.ptp(wall.cuts) for wall in walls.each) * frame.scale.metres > TALLEST_STOREY:
        warnings.append("No beam, slab or mass shows the walls' floors. List them as floor_levels under [design].")
    lowest = {piece.wall: piece for piece in reversed(frame.wall_pieces.pieces)}
    bases = [lowest[wall] for wall in sorted(lowest)]
    if flanged := [piece.name for piece in bases if piece.is_flanged]:
        warnings.append(
            f"The walls that stand on {first_few(flanged)} are not one plane, solid rectangle: they have flanges, "
            "openings, columns within them, or more than one thickness. Their forces count in the storeys' shear, "
            "but they are not checked."
        )
    if unsized := [piece.name for piece in bases if not piece.is_flanged and np.isnan(piece.outline.thickness)]:
        warnings.append(
            f"OpenSees does not give the thickness of the walls that stand on {first_few(unsized)}. Confirm that "
            "they are the rectangles of walls.csv. With the script as the source, an MVLEM's fibres are read."
        )
    return notes, warnings

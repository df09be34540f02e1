"""Whether the frame agrees with itself, with the schedule, and with what the analysis model reveals."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from ec8post.model.doubts import Doubt
from ec8post.model.schedule import SectionSize
from ec8post.model.source import Table
from ec8post.reading.cells.cleaning import converted, positions, texts
from ec8post.reading.faults import Faults
from ec8post.reading.geometry.geometry import Geometry
from ec8post.util.arrays import Bools, Floats
from ec8post.util.text import did_you_mean, first_few, names, quoted

_NEAR = 10.0
"""Nodes within this many mm were probably meant to be one."""


def check_section_names(frame: Geometry, tables: Mapping[str, Table], broken: set[str], faults: Faults) -> None:
    """Every beam and column needs a row of the schedule. `broken` tables have been reported already."""
    section = frame.pieces["section"]
    blank = (section == "").to_numpy()
    mend = "Give it one in members.csv, or the role wall or ignore"
    frame.refuse(faults, frame.checked & blank, "section", "No section is given for member", mend)
    listed = {name: list(texts(tables[name], "section")) if name in tables else [] for name in ("beams", "columns")}
    for name, other, kind, lie in (
        ("beams", "columns", frame.level, "level"),
        ("columns", "beams", frame.upright, "upright"),
    ):
        known = listed[name] + (
            list(texts(tables["walls"], "section")) if name == "columns" and "walls" in tables else []
        )
        unknown = frame.checked & kind & ~blank & ~section.isin(known).to_numpy()
        if broken & {name, "walls"} or not unknown.any():
            continue
        if name not in tables:
            mend = f"Add it, with a row for {names(section[unknown].unique())}"
            faults.add("The table is missing", f"{name}.csv", mend=mend)
            continue
        misplaced = unknown & section.isin(listed[other]).to_numpy()
        mend = f"Give it a section from {tables[name].file}, or check its nodes: Z is up"
        frame.refuse(faults, misplaced, "section", f"A section from the {other} is given to the {lie} member", mend)
        unknown &= ~misplaced
        if unknown.any():
            unknown[unknown] = ~section[unknown].duplicated().to_numpy()
            near = did_you_mean(section[unknown].iloc[0], listed[name][:2000], cutoff=0.75)
            mend = f"{near} Add it to {tables[name].file}, or correct it".strip()
            frame.refuse(faults, unknown, "section", "Unknown section", mend, section.array)


def check_overlaps(frame: Geometry, faults: Faults) -> None:
    twice = frame.checked.copy()
    twice[twice] = pd.DataFrame(np.sort(frame.ends[twice], axis=1)).duplicated(keep=False).to_numpy()
    mend = "Its resistance would count twice: remove one, or give it the role ignore"
    frame.refuse(faults, twice, "member", "More than one member joins the same two nodes", mend)

    ends = frame.ends[frame.used & (frame.length >= 0)]
    nodes = np.unique(ends)
    # Along a direction that no grid follows, nodes that are near each other come close together in order.
    along = frame.points[nodes] @ np.array([0.5377, 0.8147, 0.2171])
    nodes, along = nodes[np.argsort(along)], np.sort(along)
    points, pairs = frame.points[nodes], set[tuple[int, int]]()
    for step in range(1, 200):
        if not (along[step:] - along[:-step] <= _NEAR).any():
            break
        near = np.flatnonzero(np.linalg.norm(points[step:] - points[:-step], axis=1) <= _NEAR)
        pairs.update((min(a, b), max(a, b)) for a, b in zip(nodes[near], nodes[near + step], strict=True))
    if pairs and (apart := sorted(pairs - {(a, b) for a, b in np.sort(ends, axis=1)})):
        ids = frame.node_ids
        shown = first_few([f"{quoted(ids[a])} with {quoted(ids[b])}" for a, b in apart[:5]], len(apart))
        faults.warnings.append(f"Nodes coincide but are not connected, so their members form no joint: {shown}.")


def section_sizes(
    frame: Geometry, beams: Mapping[str, SectionSize], columns: Mapping[str, SectionSize]
) -> tuple[Floats, Floats, Floats]:
    """b, h and the area of each piece's section; NaN where it has none."""
    sizes = np.full((len(frame.pieces), 3), np.nan)
    for kind, sections in ((frame.level, beams), (frame.upright, columns)):
        own = [(s.b, s.h, s.area) for s in sections.values()]
        place = positions(frame.pieces["section"][kind], pd.Index(list(sections), dtype=object))
        sizes[kind] = np.array([*own, (np.nan,) * 3])[place]
    return sizes[:, 0], sizes[:, 1], sizes[:, 2]


def compare_properties(
    frame: Geometry, properties: Table, sizes: tuple[Floats, Floats, Floats], faults: Faults
) -> None:
    """Warns where the analysis model has a member turned against its schedule, or of another size."""
    piece = positions(properties.rows["member"], frame.member_ids)
    b, h, area = sizes

    def revealed(column: str) -> Floats:
        values = np.full(len(b) + 1, np.nan)
        values[piece] = converted("properties", properties, column)
        return np.where(values > 0, values, np.nan)[:-1]

    def differ(one: Floats, other: Floats, share: float = 0.02) -> Bools:
        return np.abs(one - other) > share * other

    own_b, own_h, diameter = revealed("b"), revealed("h"), revealed("diameter")
    unlike = differ(own_b, b) | differ(own_h, h) | differ(diameter, b) | differ(diameter, h)
    unsized = np.isnan(own_b) & np.isnan(own_h) & np.isnan(diameter)
    # Cracking scales both stiffnesses alike, so their ratio still shows which side is the longer.
    stiffer, deeper = np.log(revealed("Iy") / revealed("Iz")), 2 * np.log(h / b)
    by_stiffness = (stiffer * deeper < 0) & (np.minimum(np.abs(stiffer), np.abs(deeper)) > 0.1)
    # A beam's Iz is often raised on purpose, for its slab, so only the exact inverse of its ratio tells.
    by_stiffness &= frame.upright | (np.abs(stiffer + deeper) < 0.1)
    turned = np.where(unsized, by_stiffness, unlike & (own_b * own_h > 0) & ~differ(own_b, h) & ~differ(own_h, b))
    unlike |= unsized & frame.upright & differ(revealed("area"), area, 0.1)
    if (wrong := frame.checked & frame.level & turned).any():
        faults.alerts.append(
            Doubt.SECTIONS.alert(
                "The analysis model has beams lying on their side, against the schedule: "
                f"{names(frame.member_ids[wrong])}. Check their local axes, and which side is b and which h."
            )
        )
    if (wrong := frame.standing & turned).any():
        faults.alerts.append(
            Doubt.SECTIONS.alert(
                f"The analysis model has columns turned by 90° against the schedule: {names(frame.member_ids[wrong])}."
                " Check their angle, and which side is b and which h."
            )
        )
    if (wrong := (frame.checked | frame.standing) & unlike & ~turned).any():
        faults.warnings.append(
            f"The analysis model and the schedule give different sizes to {names(frame.member_ids[wrong])}."
            " The schedule's are checked."
        )

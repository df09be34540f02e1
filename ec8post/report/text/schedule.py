"""The sections in use, as the tables of a schedule."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from ec8post.checks.verification import Verification
from ec8post.model.kinds import Kind
from ec8post.model.schedule import AnySection, BeamSection, ColumnSection, WallSection


class ScheduleRow(NamedTuple):
    section: AnySection
    members: int
    cells: dict[str, str]
    """The size and the bars, under their headings."""
    rest: str
    """The materials, and whatever else the schedule gives."""


def schedule_tables(verification: Verification) -> dict[Kind, list[ScheduleRow]]:
    """For each kind that has checked members. Lengths are in mm."""
    frame, schedule = verification.frame, verification.reinforced.schedule
    tables = {}
    for kind, sections, members in (
        (Kind.BEAM, schedule.beams, frame.beams),
        (Kind.COLUMN, schedule.columns, frame.columns),
        (Kind.WALL, schedule.walls, frame.walls),
    ):
        used = Counter(frame.members.section[members].tolist())
        if used:
            tables[kind] = [_row(one, used[name]) for name, one in sections.items() if name in used]
    return tables


def _row(section: AnySection, members: int) -> ScheduleRow:
    hoop_steel = f", hoops {section.hoop_steel.name}" if section.hoop_steel != section.steel else ""
    materials = f"{section.concrete.name}, {section.steel.name}{hoop_steel}, cover {section.cover:g}"
    size = f"Ø{section.h:g}" if section.size.is_round else f"{section.b:g} × {section.h:g}"
    if isinstance(section, BeamSection):
        cells, others = _beam(section)
    else:
        cells, others = _column(section) if isinstance(section, ColumnSection) else _wall(section)
    return ScheduleRow(section, members, {"Size": size, **cells}, _listed([materials, *others]))


def _beam(beam: BeamSection) -> tuple[dict[str, str], list[str]]:
    names = ("end_length", "top_length", "bottom_length", "tail", "first_hoop", "lap_spacing", "anchorage")
    slab = ("slab_h", "slab_sides") if beam.slab_h else ()
    slab_steel = [f"slab_steel {1000 * beam.slab_steel:g} mm²/m"] if beam.slab_steel else []
    return {
        "Top: i, mid, j": _listed(beam.top),
        "Bottom: i, mid, j": _listed(beam.bottom),
        "Hoops: end, mid": _listed((beam.hoops_end, beam.hoops_mid)),
    }, [*_given(beam, *names, *slab), *slab_steel, *_inclined(beam)]


def _column(column: ColumnSection) -> tuple[dict[str, str], list[str]]:
    if column.is_round:
        bars, legs = f"{column.bars}d{column.bar:g}", "spiral" if column.shape == "spiral" else "circular"
    else:
        bars, legs = _bars_around(column), f"{column.legs_b}, {column.legs_h}"
    return {
        "Bars": bars,
        "Hoops: end, mid": _listed((column.hoops_end, column.hoops_mid)),
        "Legs along b, h": legs,
    }, _given(column, "hoops_joint", "end_length", "lap_length", "lap_spacing")


def _wall(wall: WallSection) -> tuple[dict[str, str], list[str]]:
    return {
        "Each boundary element": f"{wall.boundary:g} long, {_bars_around(wall.boundary_element)}",
        "Hoops; legs along b, h": f"{wall.hoops}; {wall.legs_b}, {wall.legs_h}",
        "Web, each face: vertical, horizontal": _listed((wall.web_vertical, wall.web_horizontal)),
    }, [*_given(wall, "lap_length"), *_inclined(wall)]


def _bars_around(column: ColumnSection) -> str:
    count = 2 * (column.bars_b + column.bars_h) - 4
    bars = f"{count}d{column.bar:g}"
    if column.corner_bar != column.bar:
        bars = f"4d{column.corner_bar:g}+{count - 4}d{column.bar:g}" if count > 4 else f"4d{column.corner_bar:g}"
    return f"{bars} ({column.bars_b} along b, {column.bars_h} along h)"


def _inclined(section: BeamSection | WallSection) -> list[str]:
    return [f"inclined {section.inclined} at {section.inclined_angle:g}°"] if section.inclined else []


def _given(section: AnySection, *names: str) -> list[str]:
    values = {name: getattr(section, name) for name in names}
    return [
        f"{name} {value:g}" if isinstance(value, float) else f"{name} {value}"
        for name, value in values.items()
        if value is not None
    ]


def _listed(items: Iterable[object]) -> str:
    return ", ".join(map(str, items))

"""The room between bars. The reader, the checks and the advice all take it from here."""

import math
from typing import NamedTuple

from ec8post.model.schedule import Bars, BeamSection, ColumnSection, WallSection
from ec8post.sections.layouts import beam_hoops, column_inset, corner_distance


class Row(NamedTuple):
    """Bars side by side, evenly spread."""

    column: str
    """The cell of the schedule that counts them."""
    gap: float
    """Clear, between two of them. A lone bar has all the room that is left."""
    diameter: float
    """The largest."""


def in_layer(column: str, width: float, diameters: tuple[float, ...]) -> Row:
    return Row(column, (width - sum(diameters)) / max(len(diameters) - 1, 1), max(diameters))


def beam_width(section: BeamSection, place: int) -> float:
    """Inside the hoops."""
    return section.b - 2 * (section.cover + beam_hoops(section, place).diameter)


def face_rows(section: BeamSection, face: str, place: int) -> list[Row]:
    bars: Bars = getattr(section, face)[place]
    column = f"{face}_{('i', 'mid', 'j')[place]}"
    return [in_layer(column, beam_width(section, place), layer) for layer in bars.layers]


def column_rows(section: ColumnSection) -> list[Row]:
    if section.is_round:
        chord = corner_distance(section, section.h) * math.sin(math.pi / section.bars)
        return [Row("bars", chord - section.bar, section.bar)]
    rows = []
    for column, side, count in (("bars_b", section.b, section.bars_b), ("bars_h", section.h, section.bars_h)):
        bars = (section.corner_bar,) * 2 + (section.bar,) * (count - 2)
        rows.append(in_layer(column, side - 2 * column_inset(section), bars))
    return rows


def wall_rows(section: WallSection) -> list[Row]:
    webs = (("web_vertical", section.web_vertical), ("web_horizontal", section.web_horizontal))
    web_rows = [Row(column, bars.spacing - bars.diameter, bars.diameter) for column, bars in webs]
    return column_rows(section.boundary_element) + web_rows

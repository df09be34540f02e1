"""Columns as rows: sizes, steel and hoops at the bottom, mid and top, and in each principal plane."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ec8post.checks.columns.resistance import ColumnResistance
from ec8post.checks.members import member_rows
from ec8post.checks.rows import Rows
from ec8post.graph.frame import Frame
from ec8post.graph.joints import NONE, quarter_turn
from ec8post.graph.plane_frames import plane_names
from ec8post.model.axes import ALIGNED, unit
from ec8post.model.schedule import ColumnSection, bar_area
from ec8post.sections.layouts import column_bars, corner_distance, restraint
from ec8post.util.arrays import Bools, Floats

LOCATIONS = ("bottom", "mid", "top")
AXIS_ANGLES = np.array([np.pi / 2, 0.0])
"""The direction in which bending along each axis, the depth h and then the width b, compresses the section."""


@dataclass(frozen=True)
class ColumnTable:
    columns: Rows
    """One for each of `Frame.columns`."""
    directions: Floats
    """(columns, axis, 2): the depth h and the width b in plan."""
    resistance: ColumnResistance


def column_table(frame: Frame) -> ColumnTable:
    schedule, columns = member_rows(frame, frame.columns, frame.model.columns, _describe)
    readings, national = frame.model.settings.rules, frame.model.settings.national
    columns = columns.add(
        {
            "two lowest storeys": _in_two_lowest_storeys(frame),
            "alpha_n=legs": readings.alpha_n == "legs",
            "dch_core=centreline": readings.dch_core == "centreline",
            "DCH critical region": columns["DCH"],
        },
        short=~columns["DCL"] & (columns["l_cl"] < 3 * columns["h_max"] * (1 - 1e-9)),
        k_cr=readings.critical_length_divisor,
        d_bL_req=national.column_bar_min,
        k_N=national.column_rho_min_axial,
        rho_0=national.column_rho_min,
        rho_max_EC2=national.column_rho_max,
        k_bL=national.column_spacing_bars,
        s_0=national.column_spacing_max,
    )
    one_of_each = columns.take(np.unique(columns["section"], return_index=True)[1])
    resistance = ColumnResistance(schedule, one_of_each["f_cd"], one_of_each["f_yd"])
    depth = unit(frame.members.axes[frame.columns, 2, :2])
    return ColumnTable(columns, np.stack([depth, -quarter_turn(depth)], axis=1), resistance)


def _in_two_lowest_storeys(frame: Frame) -> Bools:
    """On stepped ground they are also counted from each column's own footing."""
    columns, on_base = frame.columns, frame.at_base[:, 0]
    below = frame.joints.below[frame.members.nodes[columns, 0]]
    near_footing = on_base[columns] | ((below != NONE) & on_base[below])
    return np.asarray(np.isin(frame.storey[columns], (1, 2)) | near_footing)


def at_places(columns: Rows) -> Rows:
    """Three rows for each, with the hoops of that place."""
    rows = columns.each("place", range(3))
    end = rows["place"] != 1
    return rows.add(
        end=end,
        location=np.array(LOCATIONS, dtype=object)[rows["place"]],
        s=np.where(end, rows["s_end"], rows["s_mid"]),
        d_bw=np.where(end, rows["d_bw_end"], rows["d_bw_mid"]),
    )


def in_planes(frame: Frame, table: ColumnTable, rows: Rows) -> Rows:
    """A row for each principal plane that is checked, with the sizes along it (h_c) and across it (b_c)."""
    rows = rows.each("axis", range(2))
    direction = table.directions[rows["rank"], rows["axis"]]

    def pick(along_h: str, along_b: str) -> Floats:
        return np.where(rows["axis"] == 0, rows[along_h], rows[along_b])

    h_c, between = pick("h", "b"), pick("bars_span_h", "bars_span_b")
    d = h_c / 2 + between / np.where(rows["circular"], np.pi, 2.0)
    names = plane_names(direction)
    rows = rows.add(
        plane=names,
        h_c=h_c,
        b_c=pick("b", "h"),
        b_w=pick("b", "h"),
        d=d,
        d_2=h_c - d,
        h_jc=between,
        n_w=pick("n_h", "n_b"),
        A_sv=pick("side_steel_h", "side_steel_b"),
    )
    rows = rows.take(np.lexsort((names == "y", rows["group"])))
    if frame.model.plane is None:
        return rows
    return rows.where(np.abs(table.directions[rows["rank"], rows["axis"]] @ frame.model.plane) > np.sin(ALIGNED))


def _describe(section: ColumnSection) -> dict[str, Any]:
    diameters = [bar.diameter for bar in column_bars(section)]
    distances, free = restraint(section)
    joint, circular = section.hoops_joint, section.is_round
    # A round column has no corners: four bars stand in for them, and half of the rest lie at the sides.
    side_bars = [max(section.bars - 4, 0) / 2 if circular else 2 * (n - 2) for n in (section.bars_h, section.bars_b)]
    return {
        "circular": circular,
        "spiral": section.shape == "spiral",
        "bars over 14 mm": max(diameters) > 14 + 1e-9,
        "D": section.h,
        "A_c": bar_area(section.h) if circular else section.b * section.h,
        "A_s": sum(map(bar_area, diameters)),
        "b_min": min(section.b, section.h),
        "h_max": max(section.b, section.h),
        "d_bL_min": min(diameters),
        "d_bL_max": max(diameters),
        "n_bars": section.bars if circular else min(section.bars_b, section.bars_h),
        "n_b": section.legs_b,
        "n_h": section.legs_h,
        "b_i": max(distances),
        "sum_b_i2": sum(distance**2 for distance in distances),
        "a_free": free,
        "bars_span_b": corner_distance(section, section.b),
        "bars_span_h": corner_distance(section, section.h),
        "side_steel_h": side_bars[0] * bar_area(section.bar),
        "side_steel_b": side_bars[1] * bar_area(section.bar),
        "s_end": section.hoops_end.spacing,
        "s_mid": section.hoops_mid.spacing,
        "s_j": joint.spacing if joint else np.nan,
        "d_bw_end": section.hoops_end.diameter,
        "d_bw_mid": section.hoops_mid.diameter,
        "d_bw_joint": joint.diameter if joint else np.nan,
    }

"""Columns as rows: sizes, steel and hoops at the bottom, mid and top, and in each of their planes."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ec8post.actions.demands import ColumnDemands
from ec8post.actions.shears import ZoneShears
from ec8post.actions.situations import Situation
from ec8post.checks.columns.resistance import ColumnResistance
from ec8post.checks.members import end_zones, given, member_rows, section_strengths, with_strengths
from ec8post.checks.pairs import Pairs
from ec8post.checks.rows import Rows, text_where
from ec8post.checks.sheet import TOLERANCE
from ec8post.clauses import thresholds
from ec8post.clauses.tags import Tag
from ec8post.graph.frame import Frame
from ec8post.graph.joints import NONE
from ec8post.model.kinds import MEMBER_KINDS, Kind, Place
from ec8post.model.schedule import ColumnSection, bar_area
from ec8post.sections import Memory
from ec8post.sections.layouts import column_bars, corner_distance, restraint
from ec8post.util.arrays import Floats, Ints
from ec8post.util.grouping import matches

LOCATIONS = MEMBER_KINDS[Kind.COLUMN].locations
AXIS_ANGLES = np.array([np.pi / 2, 0.0])
"""The direction in which bending along each axis, the depth h and then the width b, compresses the section."""


SHORT = "a short column is critical over its whole height"
INFILLED = "a column beside an infill is critical over its whole height"
TURNED = "The column's pieces lie at right angles, and its reinforcement is not alike both ways. Give them one angle."


@dataclass(frozen=True)
class Columns:
    """The columns' pairs in one design situation."""

    pairs: Pairs[ColumnSection]
    situation: Situation
    demands: ColumnDemands
    whole: Rows
    """One for each pair."""
    shears: ZoneShears
    """Over the pairs."""
    resistance: ColumnResistance
    scheduled: "Columns | None" = None
    """Where these pairs are candidates': the columns around them."""

    def of(self, candidate: Ints, rank: Ints) -> Rows:
        """The row of each column under each candidate."""
        rows = self.whole.followed_by(self.scheduled.whole if self.scheduled else None)
        return rows.take(self.pairs.overlay.find(candidate, rank))


def column_inputs(
    frame: Frame,
    situation: Situation,
    demands: ColumnDemands,
    pairs: Pairs[ColumnSection],
    scheduled: Columns | None = None,
    memory: Memory | None = None,
) -> Columns:
    whole = member_rows(frame, situation, pairs, describe_column)
    readings, national = frame.model.settings.rules, frame.model.settings.national
    short = whole["l_cl"] < thresholds.SHORT_COLUMN * whole["h_max"] * (1 - TOLERANCE)
    infilled = frame.infilled[whole.rank]
    whole = whole.tag(
        {
            Tag.LOW_STOREY: frame.in_low_storey[whole.rank],
            Tag.ALPHA_N_LEGS: readings.alpha_n == "legs",
            Tag.CORE_CENTRELINE: readings.dch_core == "centreline",
        }
    ).add(
        throughout=~whole.has(Tag.DCL) & (short | infilled),
        why_throughout=text_where(~whole.has(Tag.DCL), text_where(short, SHORT, text_where(infilled, INFILLED))),
        turned=text_where(frame.members.turned_on_the_way[whole.element] & ~whole["alike_both_ways"], TURNED),
        k_cr=readings.critical_length_divisor,
        d_bL_req=national.column_bar_min,
        k_N=national.column_rho_min_axial,
        rho_0=national.column_rho_min,
        rho_max_EC2=national.column_rho_max,
        k_bL=national.column_spacing_bars,
        s_0=national.column_spacing_max,
    )
    resistance = ColumnResistance.of_columns(pairs.sections, *section_strengths(whole), memory)
    shears = demands.shear.in_zones(whole.rank, end_zones(whole, demands.l_cr))
    return Columns(pairs, situation, demands, whole, shears, resistance, scheduled)


def columns_in(situation: Situation, demands: ColumnDemands, columns: Columns) -> Columns:
    """The same pairs in another situation, whose rules read no other member."""
    whole = with_strengths(columns.whole, situation)
    shears = demands.shear.in_zones(whole.rank, end_zones(whole, demands.l_cr))
    resistance = columns.resistance.with_strengths(*section_strengths(whole))
    return Columns(columns.pairs, situation, demands, whole, shears, resistance)


def column_ends_at(frame: Frame, columns: Columns, node: Ints, candidate: Ints) -> tuple[Ints, Rows]:
    """The column ends that meet these nodes: the position of each one's node, and its pair's row with its `place`."""
    position, end = matches(node, frame.members.nodes[frame.columns].ravel())
    rank, is_top = np.divmod(end, 2)
    ends = columns.of(candidate[position], rank)
    return position, ends.add(place=np.where(is_top, Place.END, Place.START))


def at_places(columns: Rows) -> Rows:
    """Three rows for each, with the hoops of that place."""
    rows = columns.each("place", range(3))
    end = rows.place != Place.MID
    return rows.add(
        end=end,
        location=np.array(LOCATIONS, dtype=object)[rows.place],
        s=np.where(end, rows["s_end"], rows["s_mid"]),
        d_bw=np.where(end, rows["d_bw_end"], rows["d_bw_mid"]),
    )


def in_planes(frame: Frame, rows: Rows) -> Rows:
    """A row for each plane that is checked, with the sizes along it (h_c) and across it (b_c)."""
    planes = frame.column_planes
    row, plane = matches(rows.rank, np.where(planes.checked, planes.rank, NONE))
    rows = rows.take(row).add(group=row, column_plane=plane, axis=planes.axis[plane])

    def pick(along_h: str, along_b: str) -> Floats:
        return np.where(rows.axis == 0, rows[along_h], rows[along_b])

    h_c, between = pick("h", "b"), pick("bars_span_h", "bars_span_b")
    d = h_c / 2 + between / np.where(rows.has(Tag.CIRCULAR), np.pi, 2.0)
    return rows.add(
        plane=planes.name[plane],
        h_c=h_c,
        b_c=pick("b", "h"),
        b_w=pick("b", "h"),
        d=d,
        d_2=h_c - d,
        h_jc=between,
        n_w=pick("n_h", "n_b"),
        A_sv=pick("side_steel_h", "side_steel_b"),
    )


def describe_column(section: ColumnSection) -> dict[str, Any]:
    diameters = [bar.diameter for bar in column_bars(section)]
    distances, free = restraint(section)
    joint, circular = section.hoops_joint, section.is_round
    # A round column has no corners: four bars stand in for them, and half of the rest lie at the sides.
    side_bars = [max(section.bars - 4, 0) / 2 if circular else 2 * (n - 2) for n in (section.bars_h, section.bars_b)]
    return {
        "alike_both_ways": section.is_alike_both_ways,
        Tag.CIRCULAR: circular,
        Tag.SPIRAL: section.shape == "spiral",
        Tag.LARGE_BARS: max(diameters) > thresholds.LARGE_LAPPED_BAR + 1e-9,
        "l_w": given(section.end_length),
        "s_lap": given(section.lap_spacing),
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

"""Room for bars, and laps, in any kind of member."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ec8post.checks.members import given
from ec8post.checks.rows import Rows
from ec8post.checks.rule import Rule
from ec8post.checks.sheet import Sink, compute
from ec8post.clauses.bond import least_gap
from ec8post.clauses.tags import Tag
from ec8post.graph.frame import Frame
from ec8post.model.schedule import ColumnSection, WallSection
from ec8post.sections.layouts import column_inset, web_inset
from ec8post.sections.room import Row, column_rows, wall_rows
from ec8post.util.arrays import Bools, Ints
from ec8post.util.grouping import best_per


def tightest(rows: Sequence[Row], aggregate: float) -> dict[str, Any]:
    """The inputs of the rule for the row that has least room. No bars have all the room that they need."""
    row = max(rows, key=lambda row: least_gap(row.diameter, aggregate) / row.gap, default=Row("", np.inf, 0.0))
    return {"d_bL": row.diameter, "a_clear": row.gap, "note": row.column}


def check_room_and_laps(
    sink: Sink,
    frame: Frame,
    rules: tuple[Rule, Rule],
    whole: Rows,
    sections: Sequence[ColumnSection | WallSection],
    stretched: Bools | bool,
) -> None:
    """For columns or walls. `stretched` marks the pairs whose laps must be longer."""
    settings, (room, lap) = frame.model.settings, rules
    rows_of = [wall_rows(one) if isinstance(one, WallSection) else column_rows(one) for one in sections]
    sink.check(
        room, with_records(whole, [tightest(own, settings.materials.aggregate) for own in rows_of], whole.section)
    )

    share = settings.design.lapped_share
    laps = whole.tag({Tag.POOR_BOND: False, Tag.BENT: False, Tag.COLUMN_IN_TENSION: stretched})
    # A share of 1 or less was written as a fraction.
    laps = laps.add(rho_lap=100 * share if share <= 1 else share).each("lapped", range(2))
    records = [record for one in sections for record in _lapped_bars(one)]
    laps = with_records(laps, records, 2 * laps.section + laps["lapped"])
    laps = laps.take(best_per(laps.group, compute(lap, laps)[0]))
    sink.check(lap, laps, missing=np.isnan(laps["l_prov"]))


def with_records(rows: Rows, records: Sequence[Mapping[str, Any]], positions: Ints) -> Rows:
    taken = Rows.of_records(records).take(positions)
    return rows.add({name: taken[name] for name in records[0]})


def _lapped_bars(section: ColumnSection | WallSection) -> list[dict[str, Any]]:
    """Two kinds of bar: a column's corner and other bars, or a wall's boundary and web bars."""
    column = section.boundary_element if isinstance(section, WallSection) else section
    gap, cover = min(row.gap for row in column_rows(column)), column_inset(column)
    kinds = [(column.corner_bar, gap, cover), (column.bar if column.bars > 4 else column.corner_bar, gap, cover)]
    if isinstance(section, WallSection):
        web = section.web_vertical
        kinds[1] = (web.diameter, web.spacing - web.diameter, web_inset(section) - web.diameter / 2)
    return [{"d_bL": d, "a_clear": a, "c_bar": c, "l_prov": given(section.lap_length)} for d, a, c in kinds]

"""Drafts of members.csv and the schedule, as text."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from itertools import groupby

import numpy as np

from ec8post.model.kinds import Kind
from ec8post.reading.cells.cleaning import texts
from ec8post.reading.geometry.geometry import Geometry
from ec8post.scaffold.bars import Grades
from ec8post.scaffold.sections import DraftSection
from ec8post.util.text import natural_sorted, spreadsheet_safe

_HEADERS = {
    Kind.BEAM: "section b h cover top_i bottom_i top_mid bottom_mid top_j bottom_j hoops_end hoops_mid end_length "
    "slab_h slab_steel slab_sides first_hoop lap_spacing top_length bottom_length tail",
    Kind.COLUMN: "section shape b h diameter cover bar corner_bar bars_b bars_h bars hoops_end hoops_mid legs_b legs_h "
    "end_length hoops_joint lap_spacing lap_length",
    Kind.WALL: "section b h cover boundary bar bars_b bars_h legs_b legs_h hoops web_vertical web_horizontal "
    "lap_length",
}
_NUMBERED = re.compile(r"([A-Za-z_]*)([1-9][0-9]{0,8})")
_LAST_MONTH = 12


def members_text(sections: list[DraftSection], frame: Geometry) -> str:
    # A frame that the adapter cut into pieces is assigned as the user knows it: whole.
    objects = texts(frame.members, "object")
    ids = np.where(objects != "", objects, texts(frame.members, "member"))
    known = {*ids, *frame.member_ids}
    angles, rows = frame.pieces["angle"].to_numpy(dtype=float), []
    for section in sections:
        by_angle = {"": set(ids[np.setdiff1d(section.pieces, section.turned)])}
        for piece in section.turned:
            by_angle.setdefault(f"{angles[piece] + 90:.10g}", set()).add(ids[piece])
        rows += [
            {
                "member": cell,
                "section": section.name,
                "angle": angle,
                "role": "wall" if section.kind is Kind.WALL else "",
            }
            for angle, members in sorted(by_angle.items())
            for cell in _in_ranges(members, known)
        ]
    return _csv(["member", "section", *["angle"] * any(row["angle"] for row in rows), "role"], rows)


def _in_ranges(ids: Iterable[str], known: set[str]) -> Iterator[str]:
    def run_of(item: tuple[int, str]) -> object:
        match = _NUMBERED.fullmatch(item[1])
        # A spreadsheet would make a date of a range such as 3-20.
        if not match or (not match[1] and int(match[2]) <= _LAST_MONTH):
            return item
        return match[1], int(match[2]) - item[0]

    for _, items in groupby(enumerate(natural_sorted(ids)), run_of):
        run = [name for _, name in items]
        whole = f"{run[0]}-{run[-1]}"
        yield from [whole] if len(run) > 2 and whole not in known else run


def schedule_text(sections: list[DraftSection], kind: Kind, usual: Grades) -> str:
    """A row names a grade only where it is not the `usual` one, which [materials] holds."""
    own = [section for section in sections if section.kind == kind]
    headers = _HEADERS[kind].split()
    if not any(section.size.diameter for section in own):
        headers = [header for header in headers if header not in ("shape", "diameter", "bars")]
    rows = [
        {"section": section.name, "shape": "circle" if section.size.diameter else ""}
        | {name: f"{value:g}" for name, value in section.size._asdict().items() if value}
        | section.cells
        | {name: grade for name, grade in section.grades._asdict().items() if grade and grade not in usual}
        for section in own
    ]
    headers += [name for name in Grades._fields if any(name in row for row in rows)]
    return _csv(headers, rows)


def _csv(headers: list[str], rows: list[dict[str, str]]) -> str:
    text = io.StringIO()
    cells = ([spreadsheet_safe(row.get(header, "")) for header in headers] for row in rows)
    csv.writer(text, lineterminator="\n").writerows([headers, *cells])
    return text.getvalue()

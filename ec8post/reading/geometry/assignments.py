"""The project's members table, laid over the members of a source: by id, range or pattern."""

import re
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ec8post.model.problems import InputError, Problem
from ec8post.model.source import Table
from ec8post.reading import limits
from ec8post.reading.cells.cleaning import factor, texts
from ec8post.reading.cells.schema import SCHEMA
from ec8post.reading.faults import Faults, row_number
from ec8post.util.arrays import Ints, Texts
from ec8post.util.text import did_you_mean, is_pattern, names, pattern_matcher, quoted

_RANGE = re.compile(r"(.*?)([0-9]+) ?(?:-|–|—|\.\.| to ) ?(\1)?([0-9]+)")
_NUMBERED = re.compile(r"(.*?)([0-9]{1,18})")
BY_GROUP, BY_OBJECT, BY_ID = range(3)


@dataclass
class _Names:
    """The ids of the members, or of the objects that they were cut from."""

    ids: Texts

    @cached_property
    def places(self) -> dict[str, list[int]]:
        places: dict[str, list[int]] = {}
        for k, name in enumerate(self.ids):
            places.setdefault(name, []).append(k)
        places.pop("", None)
        return places

    @cached_property
    def numbered(self) -> pd.DataFrame:
        parts = [(k, m[1], int(m[2]), len(m[2])) for k, m in enumerate(map(_NUMBERED.fullmatch, self.ids)) if m]
        table = pd.DataFrame(parts, columns=["place", "prefix", "number", "digits"])
        return table.assign(prefix=table["prefix"].astype("category"), plain=table["number"].astype(str).str.len())

    def matching(self, wanted: str) -> list[int]:
        """The places that a pattern or a range reaches."""
        if is_pattern(wanted):
            return [k for name in filter(pattern_matcher(wanted), self.places) for k in self.places[name]]
        return self._in_range(wanted)

    def _in_range(self, wanted: str) -> list[int]:
        match = _RANGE.fullmatch(wanted)
        if not match:
            return []
        first, last = int(match[2]), int(match[4])
        if not 0 <= last - first < limits.MAX_RANGE:
            mend = f"A range runs upwards, over at most {limits.MAX_RANGE:,} ids; * stands for every member"
            raise InputError(Problem(f"Not a usable range: {quoted(wanted)}", mend=mend))
        ids = self.numbered
        # 007 is not 7: a range takes ids padded as its own first one is.
        digits = ids["plain"].clip(lower=len(match[2]))
        inside = (ids["prefix"] == match[1]) & ids["number"].between(first, last) & (ids["digits"] == digits)
        return ids["place"][inside].tolist()


def assign(members: Table, assignments: Table, faults: Faults) -> tuple[Table, dict[str, Table]]:
    """The members with their assignments, and for each assigned column the rows that its values came from.

    Each cell is settled on its own: a member's id wins over its object's, and that over a range or a pattern. A blank
    cell says nothing. Two rows of one rank that disagree are refused, so the order of the rows does not matter.
    """
    row, piece, rank = _claims(members, assignments, faults)
    columns: dict[str, Any] = {}
    units, origins = dict(members.units), {}
    for column in (str(name) for name in assignments.rows if name != "member"):
        values = assignments.rows[column].to_numpy()
        numeric = SCHEMA["members"][column].kind == "number"
        given = (~np.isnan(values) if numeric else values != "")[row]
        top = np.full(len(members.rows), -1)
        np.maximum.at(top, piece[given], rank[given])
        wins = given & (rank == top[piece])
        chosen = np.full(len(members.rows), -1)
        chosen[piece[wins]] = row[wins]
        clash = wins & (values[row] != values[chosen[piece]])
        if clash.any():
            _report_clash(members, assignments, column, row[clash][0], chosen[piece[clash][0]], piece[clash], faults)
        if numeric:
            units.setdefault(column, assignments.units[column])
            values = values * (
                factor("assignments", assignments, column) / factor("members", Table(members.rows, "", units), column)
            )
        own = members.rows[column].to_numpy() if column in members.rows else np.nan if numeric else ""
        merged = np.where(chosen >= 0, np.append(values, np.nan)[chosen], own)
        columns[column] = pd.Series(merged, members.rows.index, float if numeric else object)
        labels = np.append(assignments.rows.index.to_numpy(dtype=object), [None])[chosen]
        origins[column] = Table(pd.DataFrame(index=pd.Index(labels, dtype=object)), assignments.file)
    return replace(members, rows=members.rows.assign(**columns), units=units), origins


def _claims(members: Table, assignments: Table, faults: Faults) -> tuple[Ints, Ints, Ints]:
    """For each member that a row of the assignments reaches: the row, the member, and the rank of its claim."""
    ids, objects = _Names(texts(members, "member")), _Names(texts(members, "object"))
    claims: list[tuple[int, int, int]] = []
    for row, (label, cell) in enumerate(assignments.rows["member"].items()):
        whole = cell in ids.places or cell in objects.places
        with faults.caught(assignments.file, row_number(label), "member"):
            for wanted in [cell] if whole else filter(None, map(str.strip, re.split("[,;]", cell))):
                found = [(row, k, BY_ID) for k in ids.places.get(wanted, ())]
                found += [(row, k, BY_OBJECT) for k in objects.places.get(wanted, ())]
                if not found:
                    found = [(row, k, BY_GROUP) for k in (*ids.matching(wanted), *objects.matching(wanted))]
                if not found:
                    alike = [name for name in ids.places if name.casefold() == wanted.casefold()]
                    mend = did_you_mean(wanted, alike, f"Its members are {names(ids.ids)}")
                    raise InputError(Problem(f"The source has no such member: {quoted(wanted)}", mend=mend))
                claims += found
        if len(claims) > 10 * limits.MAX_MEMBERS:
            raise InputError(Problem("The ranges and patterns overlap far too often", assignments.file))
    table = np.array(claims, dtype=np.intp).reshape(-1, 3)
    return table[:, 0], table[:, 1], table[:, 2]


def _report_clash(
    members: Table, assignments: Table, column: str, one: int, other: int, pieces: Ints, faults: Faults
) -> None:
    first, second = (row_number(assignments.rows.index[k]) for k in sorted((one, other)))
    who = names(texts(members, "member")[np.unique(pieces)])
    mend = "Give each member one row, or ranges and patterns that do not overlap. A member's own id wins over those"
    faults.add(f"Rows {first} and {second} give a different {column} to {who}", assignments.file, second, column, mend)

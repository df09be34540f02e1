"""The load cases in use, from the clean tables of forces, displacements and shears."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ec8post.model.model import COMPONENTS, Case, ForceRows, Loading
from ec8post.model.source import Table
from ec8post.reading.cells.cleaning import categories, converted, factor, positions
from ec8post.reading.faults import Faults, row_number
from ec8post.reading.geometry.geometry import SAME_POINT, Geometry, look_up
from ec8post.util.arrays import Bools, Floats, Ints
from ec8post.util.text import first_few, fold, names, natural_sorted, quoted

SIGNED, MAX, MIN = 0, 1, 2
_STEPS = pd.Index(["", "Max", "Min"], dtype=object)


def split_step_suffixes(forces: Table) -> Table:
    """Cases `E Max` and `E Min` become the steps of a case `E`, unless the table has steps, or a case `E`, already."""
    cases = forces.rows["case"].cat
    if "step" in forces.rows and (forces.rows["step"] != "").any():
        return forces
    known = set(cases.categories)
    steps = [
        name[-3:].title() if name[-4:].lower() in (" max", " min") and name[:-4].rstrip() not in known else ""
        for name in cases.categories
    ]
    if not any(steps):
        return forces
    stems = [name[:-4].rstrip() if step else name for name, step in zip(cases.categories, steps, strict=True)]
    codes = cases.codes.to_numpy()
    return replace(forces, rows=forces.rows.assign(case=categories(codes, stems), step=categories(codes, steps)))


def _rows_by_case(table: Table) -> dict[str, Ints]:
    cases = table.rows["case"].cat
    codes = cases.codes.to_numpy()
    order = np.argsort(codes, kind="stable").astype(np.int32)
    stops = np.searchsorted(codes[order], np.arange(1, len(cases.categories), dtype=codes.dtype))
    return dict(zip(cases.categories, np.split(order, stops), strict=False))


def _rival_rows(rows: ForceRows, length: Floats) -> Ints:
    """Rows that contradict the one before them. Forces can jump inside a member, but have one value at its node."""
    same_piece = np.concatenate([[False], rows.piece[1:] == rows.piece[:-1], [False]])
    second: Ints = np.flatnonzero(same_piece[1:-1] & (rows.station[1:] == rows.station[:-1])) + 1
    if not len(second):
        return second
    # N, My and Mz: a load that stands on the very end does part the shears.
    values = np.nan_to_num(rows.values[:, [0, 3, 4]])
    scale = np.abs(values).max(axis=0)
    scale[1:] = scale[1:].max()
    second = second[(np.abs(values[second] - values[second - 1]) > 0.01 * scale + 1).any(axis=1)]
    outermost: Ints = second[~same_piece[second - 1] | ~same_piece[second + 1]]
    if len(np.unique(rows.piece[outermost])) > (~same_piece[1:]).sum() / 2:
        return outermost
    at_node: Bools = (rows.station[second] == 0) | (rows.station[second] > length[second] - SAME_POINT)
    return np.compress(at_node, second)


class _Forces:
    """The forces table, from which one case at a time is cut, so that a long table is never copied whole."""

    def __init__(self, table: Table, frame: Geometry, tension_positive: bool, faults: Faults) -> None:
        self.table, self.frame, self.faults = table, frame, faults
        self.piece = look_up(table, "member", frame.member_ids, "member", frame.members.file, faults)
        self.step = positions(table.rows["step"], _STEPS) if "step" in table.rows else None
        self.rows_of = _rows_by_case(table)
        self.scale = {name: factor("forces", table, name) for name in ("station", *COMPONENTS) if name in table.rows}
        self.scale["N"] *= -1 if tension_positive else 1
        self.cells = {name: table.rows[name].to_numpy() for name in self.scale}
        self.outside = np.zeros(len(table.rows), bool)
        self.doubled = np.zeros(len(table.rows), bool)
        self.short: dict[str, dict[str, Bools]] = {}

    def case(self, name: str, unsigned: bool, needed: Bools) -> Case | None:
        rows = self.rows_of[name]
        # An ignored column is not checked, but its weight and shear are part of its storey's.
        rows = rows[np.append(self.frame.used | self.frame.upright, False)[self.piece[rows]]]
        step = np.zeros(len(rows), int) if self.step is None else self.step[rows]
        steps = {kind for kind in (SIGNED, MAX, MIN) if (step == kind).any()} or {SIGNED}
        if steps not in ({SIGNED}, {MAX}, {MAX, MIN}):
            what = "Min rows but no Max rows" if steps == {MIN} else "rows with a step and rows without"
            mend = "A case has no step, Max alone, or both Max and Min"
            self.faults.add(f"Case {quoted(name)} has {what}", self.table.file, column="step", mend=mend)
            return None
        upper = self._sorted(name, rows[step != MIN], needed)
        if MIN in steps:
            return self._envelope(name, upper, self._sorted(name, rows[step == MIN], needed))
        if unsigned or MAX in steps:
            return Case(replace(upper, values=np.abs(upper.values)), unsigned=True)
        return Case(upper)

    def _sorted(self, name: str, rows: Ints, needed: Bools) -> ForceRows:
        piece, station = self.piece[rows].astype(np.intp), self.cells["station"][rows] * self.scale["station"]
        length = self.frame.length[piece]
        # Stations and coordinates are often both rounded to the centimetre.
        slack = np.maximum(10 * SAME_POINT, 0.002 * length)
        self.outside[rows] = ((station < -slack) | (station > length + slack)) & (length >= SAME_POINT)
        order = np.lexsort((station, piece))
        rows, piece, station, length = rows[order], piece[order], station[order], length[order]
        same_piece = piece[1:] == piece[:-1]
        station = np.where(self.outside[rows], station, np.clip(station, 0.0, np.where(length > 0, length, np.inf)))
        present, spread = np.zeros((2, len(needed)), bool)
        present[piece] = True
        spread[piece[1:][same_piece & (station[1:] != station[:-1])]] = True
        for fault, wrong in (
            ("No forces", needed & ~present),
            ("Forces at one station only", needed & present & ~spread),
        ):
            if wrong.any():
                self.short.setdefault(fault, {})[name] = wrong
        values = np.zeros((len(rows), len(COMPONENTS)))
        for k, component in enumerate(COMPONENTS):
            if component in self.cells:
                values[:, k] = self.cells[component][rows] * self.scale[component] + 0.0
        found = ForceRows(piece, station, values)
        self.doubled[rows[_rival_rows(found, length)]] = True
        return found

    def _envelope(self, name: str, upper: ForceRows, lower: ForceRows) -> Case | None:
        if len(upper.piece) != len(lower.piece) or (upper.piece != lower.piece).any():
            size = len(self.frame.used)
            unpaired = np.bincount(upper.piece, minlength=size) != np.bincount(lower.piece, minlength=size)
            pieces = np.flatnonzero(unpaired)
        else:
            pieces = np.unique(upper.piece[np.abs(upper.station - lower.station) > SAME_POINT])
        if len(pieces):
            message = (
                f"The Max and Min rows of case {quoted(name)} do not pair up in {names(self.frame.member_ids[pieces])}"
            )
            self.faults.add(message, self.table.file, column="step", mend="Give both at every station")
            return None
        # Where a sign was reversed on the way in, the Max row holds the least value.
        return Case(
            replace(upper, values=np.maximum(upper.values, lower.values)),
            lower=replace(upper, values=np.minimum(upper.values, lower.values)),
        )

    def report(self) -> None:
        table, members = self.table, self.table.rows["member"].array
        mend = f"A station is the distance from node_i, here read in {table.units['station']}"
        self.faults.in_rows(table, self.outside, "station", "The station lies beyond the member", mend, members)
        mend = "Keep one; mark an envelope as Max and Min in a column step; give each step or mode its own case name"
        self.faults.in_rows(table, self.doubled, "station", "Two different rows at the end of member", mend, members)
        for fault, cases in self.short.items():
            lacking = self.frame.member_ids[np.logical_or.reduce(list(cases.values()))]
            where = f"in case{'s' * (len(cases) > 1)} {first_few([quoted(case) for case in cases])}"
            mend = "Give its forces at both ends at least, or give it the role ignore"
            self.faults.add(
                f"{fault} for member{'s' * (len(lacking) > 1)} {names(lacking)} {where}", table.file, mend=mend
            )


def build_cases(
    tables: dict[str, Table], frame: Geometry, loading: Loading, spectral: bool, tension_positive: bool, faults: Faults
) -> dict[str, Case]:
    forces = _Forces(tables["forces"], frame, tension_positive, faults)
    actions = (*loading.x, *loading.y)
    needs = dict.fromkeys(
        (*loading.gravity, *actions, *loading.combinations, *(case for own in loading.persistent for case in own)),
        frame.used,
    )
    for mode in (mode for modes in loading.modes.values() for mode in modes):
        needs.setdefault(mode.case, frame.used & ~frame.level)
    displacements = _pairs("displacements", tables, frame, list(needs), faults)
    shears = _pairs("shears", tables, frame, list(needs), faults)
    for name in (*actions, *loading.combinations):
        if name in displacements and not np.nan_to_num(displacements[name]).any():
            del displacements[name]  # They would pass for a storey that does not drift.
            faults.warnings.append(f"The displacements of case {quoted(name)} are all zeros, and were not used.")
    cases = {}
    for name, needed in needs.items():
        unsigned = name in loading.modes or (spectral and name in actions)
        if case := forces.case(name, unsigned, needed):
            cases[name] = replace(case, displacements=displacements.get(name), shears=shears.get(name))
    forces.report()
    _check_spellings(forces, list(needs), faults)
    return cases


def _check_spellings(forces: _Forces, used: list[str], faults: Faults) -> None:
    """A few rows under `ex` beside those of `EX` belong to it, and would be lost."""
    spelling = {fold(name).rstrip("."): name for name in used}
    for other in natural_sorted(set(forces.rows_of) - set(used)):
        name = spelling.get(fold(other).rstrip("."))
        if name and len(forces.rows_of[other]) != len(forces.rows_of[name]):
            row = row_number(forces.table.rows.index[forces.rows_of[other][0]])
            message = f"A case is spelt in two ways: {quoted(other)} and {quoted(name)}"
            faults.add(message, forces.table.file, row, "case", "Spell it alike on every row")


def _pairs(name: str, tables: dict[str, Table], frame: Geometry, cases: list[str], faults: Faults) -> dict[str, Floats]:
    """For each case, the two horizontal components of the displacements by node, or of the shears by piece."""
    table = tables.get(name)
    if table is None:
        return {}
    key, known, components = (
        ("node", frame.node_ids, ("ux", "uy"))
        if name == "displacements"
        else ("member", frame.member_ids, ("Hx", "Hy"))
    )
    place = look_up(table, key, known, key, f"the {key}s", faults)
    # Without a uy column, a frame in the x-z plane has none; in any other frame it is unknown.
    flat = np.nanmax(np.abs(frame.span[frame.used, 1]), initial=0.0) < SAME_POINT
    values = np.column_stack([converted(name, table, c, absent=0.0 if flat else np.nan) for c in components])
    rows_of, repeated, found = _rows_by_case(table), np.zeros(len(place), bool), {}
    # Differences of Max or Min rows are not drifts, so such rows are left out.
    usable = (place >= 0) & ((table.rows["step"] == "").to_numpy() if "step" in table.rows else True)
    strangers = set(rows_of) - set(tables["forces"].rows["case"].cat.categories)
    if strangers and not set(cases) <= set(rows_of):
        faults.warnings.append(
            f"The {name} of {names(natural_sorted(strangers))} were not used: no such case has forces."
        )
    for case in (case for case in cases if case in rows_of and usable[rows_of[case]].any()):
        rows = rows_of[case][usable[rows_of[case]]]
        repeated[rows] = pd.Index(place[rows]).duplicated()
        found[case] = np.full((len(known), 2), np.nan)
        found[case][place[rows]] = values[rows]
    mend = f"Give one row for each {key} and case"
    faults.in_rows(table, repeated, key, f"Repeated {key} in one case", mend, table.rows[key].array)
    return found

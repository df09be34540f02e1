"""Whether each member's shears agree with the slope of its moments."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from ec8post.model.model import Case, ForceRows
from ec8post.reading.faults import Faults
from ec8post.reading.geometry.geometry import Geometry
from ec8post.util.arrays import Bools, Floats, Ints
from ec8post.util.text import names, quoted

SHEARS, MOMENTS = [1, 2], [4, 3]
"""Places in ForceRows.values of Vy and Vz, and of the moments whose slopes they are: Mz and My."""
_SECOND_ORDER = 0.35
"""The share by which P-delta effects may part a shear from the slope of the moment."""
_ROUNDED_SHEAR, _ROUNDED_MOMENT = 500.0, 1e6
"""N and Nmm: what rounding to whole kN and kNm can do to a shear, and to the difference of two moments."""


@dataclass
class Balance:
    """For each piece and each of the two planes, (pieces, 2)."""

    misfit: Floats
    """The change in moment that the shear does not account for."""
    misfit_reversed: Floats
    """The same with the sign of the shear reversed."""
    contradicted: Bools
    """No load between the stations could account for it."""
    opposed: Bools
    """Somewhere it is contradicted, and would not be with the sign of the shear reversed."""


def balance(cases: Iterable[ForceRows], count: int) -> Balance:
    total = Balance(*np.zeros((2, count, 2)), *np.zeros((2, count, 2), bool))
    for rows in (rows for rows in cases if len(rows.piece)):
        piece, station, (least, most) = _by_station(rows)
        a = np.flatnonzero(piece[1:] == piece[:-1])
        run = station[a + 1] - station[a]
        negligible = 0.01 * np.abs(np.nan_to_num(rows.values[:, MOMENTS])).max()
        noise = np.maximum(negligible, _ROUNDED_SHEAR * run + _ROUNDED_MOMENT)
        for plane, (V, M) in enumerate(zip(SHEARS, MOMENTS, strict=True)):
            low, high = np.minimum(least[a, V], least[a + 1, V]) * run, np.maximum(most[a, V], most[a + 1, V]) * run
            rise_low, rise_high = least[a + 1, M] - most[a, M], most[a + 1, M] - least[a, M]
            slack = _SECOND_ORDER * np.maximum(np.abs(low), np.abs(high)) + noise
            wrong = (rise_low > high + slack) | (rise_high < low - slack)
            total.contradicted[piece[a][wrong], plane] = True
            total.opposed[piece[a][wrong & (rise_low <= slack - low) & (rise_high >= -high - slack)], plane] = True
            rise, expected = (rise_low + rise_high) / 2, (low + high) / 2
            total.misfit[:, plane] += np.bincount(piece[a], np.abs(rise - expected), count)
            total.misfit_reversed[:, plane] += np.bincount(piece[a], np.abs(rise + expected), count)
    return total


def _by_station(rows: ForceRows) -> tuple[Ints, Floats, tuple[Floats, Floats]]:
    """The least and greatest forces at each station, since the two rows at a point load come in either order."""
    starts = np.flatnonzero((np.diff(rows.piece, prepend=-1) != 0) | (np.diff(rows.station, prepend=0.0) != 0))
    if len(starts) == len(rows.piece):
        return rows.piece, rows.station, (rows.values, rows.values)
    bounds = np.minimum.reduceat(rows.values, starts), np.maximum.reduceat(rows.values, starts)
    return rows.piece[starts], rows.station[starts], bounds


def downward_load(gravity: Iterable[tuple[ForceRows, float]], count: int) -> Floats:
    """What each piece's Vz loses along it under gravity: the load on a beam. 0 where that is negligible."""
    load, largest = np.zeros(count), 1.0
    for rows, share in (entry for entry in gravity if len(entry[0].piece)):
        piece, _, (least, most) = _by_station(rows)
        shear, a = (least[:, 2] + most[:, 2]) / 2, np.flatnonzero(piece[1:] == piece[:-1])
        load += share * np.bincount(piece[a], shear[a] - shear[a + 1], count)
        largest = max(largest, share * float(np.abs(np.nan_to_num(shear)).max()))
    return np.where(np.abs(load) > 0.01 * largest, load, 0.0)


def sagging(gravity: Iterable[tuple[ForceRows, float]], count: int) -> Bools:
    """Whether a piece's moments alone show a downward load: they hang below their chord, or its two ends hog."""
    bulge, ends, has_middle = np.zeros(count), np.zeros(count), np.zeros(count, bool)
    for rows, share in (entry for entry in gravity if len(entry[0].piece)):
        piece, station, (least, most) = _by_station(rows)
        M, a = share * (least[:, 3] + most[:, 3]) / 2, np.flatnonzero(piece[1:] == piece[:-1])
        own, first, stations = np.unique(piece, return_index=True, return_counts=True)
        last = first + stations - 1
        bulge += np.bincount(piece[a], (M[a] + M[a + 1]) * (station[a + 1] - station[a]), count)
        bulge[own] -= (M[first] + M[last]) * (station[last] - station[first])
        ends[own] += M[first] + M[last]
        has_middle[own] |= stations > 2
    return np.where(has_middle, bulge > 0, ends < 0)


def without_lost_signs(cases: dict[str, Case], actions: Iterable[str], count: int, faults: Faults) -> dict[str, Case]:
    """The cases, with any action that cannot have its signs taken as magnitudes, which is on the safe side."""
    cases = dict(cases)
    for name in (name for name in actions if name in cases and cases[name].signed):
        rows = cases[name].rows
        N, bending = rows.values[:, 0], rows.values[:, 1:]
        one_sign = (bending >= 0).all() and ((N >= 0).all() or (N <= 0).all())
        # A lone cantilever can have signs and yet no negative value; its shears then match its moments.
        if one_sign and balance([rows], count).contradicted.any():
            cases[name] = replace(cases[name], rows=replace(rows, values=np.abs(rows.values)), unsigned=True)
            faults.warnings.append(
                f"Case {quoted(name)} has no negative value anywhere, so it was taken as magnitudes, of either sign."
                " If it comes from a response spectrum, add spectral = true under [loads]."
            )
    return cases


def reconcile_shears(
    cases: dict[str, Case], gravity: dict[str, float], frame: Geometry, file: str, faults: Faults
) -> tuple[dict[str, Case], Bools]:
    """The cases with plainly reversed shears put right, and the pieces whose shears are still reversed."""
    count, beams = len(frame.used), frame.level & frame.used
    found = balance((case.rows for case in cases.values() if case.signed), count)
    reversed_ = _reversed(found, (beams, frame.used & ~beams))
    weights = [(cases[name].rows, share) for name, share in gravity.items() if name in cases]
    load = downward_load(weights, count)
    # Where the shear already shows a downward load, it is the moment that has the wrong sign.
    hogging_positive = beams & reversed_[:, 1] & (load > 0)
    lifted = beams & ~reversed_[:, 1] & (load < 0)
    # Where the moments show a downward load, it is gravity's shear that has it.
    shear_alone = lifted & sagging(weights, count) if lifted.any() else lifted
    upside_down = hogging_positive | (lifted & ~shear_alone)
    if upside_down.sum() > (beams & (load != 0)).sum() / 2:
        message = f"Gravity bends most beams upwards, such as {names(frame.member_ids[upside_down])}"
        mend = 'My is positive when sagging, and Vz = dMy/dx. Reverse a sign under [model.columns], as in My = "-My"'
        faults.add(message, file, column="My", mend=mend)
    reversed_[hogging_positive, 1] = False
    for plane, (shear, moment) in enumerate((("Vy", "Mz"), ("Vz", "My"))):
        if (turned := reversed_[:, plane]).any():
            faults.warnings.append(
                f"The shears contradict the moments in {names(frame.member_ids[turned])}: {shear} has the sign"
                f" opposite to the slope of {moment}. Its sign was reversed."
            )
    if reversed_.any():
        cases = {name: _with_shears_reversed(case, reversed_) for name, case in cases.items()}
        found = balance((case.rows for case in cases.values() if case.signed), count)
    if (wrong := frame.checked & (found.contradicted.any(axis=1) | hogging_positive | shear_alone)).any():
        faults.warnings.append(
            f"The shears contradict the moments in {names(frame.member_ids[wrong])}: Vz should be the slope of My,"
            " and Vy that of Mz. Check their signs, units and stations."
        )
    return cases, hogging_positive | shear_alone | found.opposed[:, 1]


def _reversed(found: Balance, groups: Iterable[Bools]) -> Bools:
    """(pieces, 2): the shears that have the wrong sign. The pieces of one group are taken to share a convention."""
    proven = found.contradicted & (found.misfit_reversed < 0.25 * found.misfit)
    telling = np.abs(found.misfit - found.misfit_reversed) > 1e5
    likely = proven | (telling & (found.misfit_reversed < 0.02 * found.misfit))
    sound = telling & (found.misfit < found.misfit_reversed)
    # A symmetric span shows nothing either way. It follows the rest, where they are all of one mind.
    for group in groups:
        convention = likely[group].sum(axis=0) > 9 * sound[group].sum(axis=0)
        proven[group] |= convention & ~sound[group]
    return proven


def _with_shears_reversed(case: Case, reversed_: Bools) -> Case:
    if case.unsigned:
        return case
    turn = np.zeros(case.rows.values.shape, bool)
    turn[:, SHEARS] = reversed_[case.rows.piece]
    upper, lower = case.rows, case.lower or case.rows
    rows = replace(upper, values=np.where(turn, 0.0 - lower.values, upper.values))
    bound = case.lower and replace(lower, values=np.where(turn, 0.0 - upper.values, lower.values))
    return replace(case, rows=rows, lower=bound)

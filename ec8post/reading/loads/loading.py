"""[loads], resolved to the cases that the source holds."""

from collections.abc import Collection, Sequence

import numpy as np

from ec8post.model.model import Loading, Mode
from ec8post.model.settings import Loads
from ec8post.model.source import Table
from ec8post.reading.cells.cleaning import converted, texts
from ec8post.reading.faults import Faults
from ec8post.util.text import did_you_mean, is_pattern, names, natural_sorted, pattern_matcher, quoted, tidy


def cases_meant(wanted: str, cases: Collection[str], passed_over: Collection[str] = ()) -> list[str]:
    """The cases that one name or pattern under [loads] stands for. A pattern never reaches those `passed_over`."""
    if wanted in cases:
        return [wanted]
    if is_pattern(wanted):
        return natural_sorted(filter(pattern_matcher(wanted), set(cases).difference(passed_over)))
    alike = [case for case in cases if case.casefold() == wanted.casefold()]
    return alike if len(alike) == 1 else []


def resolve_loading(loads: Loads, cases: Sequence[str], modes: Table | None, file: str, faults: Faults) -> Loading:
    """`cases` are those of the forces table. What cannot be resolved is reported and left out."""
    all_modes = _read_modes(modes, cases, faults) if modes else {}
    mode_cases = {mode.case for own in all_modes.values() for mode in own}

    def matching(key: str, wanted: str, passed_over: set[str]) -> list[str]:
        wanted = tidy(wanted)
        found = cases_meant(wanted, cases, passed_over)
        if not found:
            listing = f"The cases are {names(natural_sorted(cases))}"
            mend = f"{did_you_mean(wanted, cases)} {listing}".strip()
            faults.add(f"No forces are given for case {quoted(wanted)}", file, column=f"loads.{key}", mend=mend)
        return found

    gravity: dict[str, float] = {}
    for wanted, share in loads.gravity.items():
        for case in matching("gravity", wanted, mode_cases):
            if case in gravity:
                faults.add(f"Case {quoted(case)} is named twice", file, column="loads.gravity", mend="Name it once")
            gravity[case] = share
    x, y, combinations = (
        tuple(dict.fromkeys(case for name in wanted for case in matching(key, name, mode_cases | set(gravity))))
        for key, wanted in (("x", loads.x), ("y", loads.y), ("combinations", loads.combinations))
    )
    for key, chosen, others in (("x", x, gravity), ("y", y, [*gravity, *x]), ("combinations", combinations, gravity)):
        if twice := [case for case in chosen if case in others]:
            mend = "Gravity and each direction need cases of their own"
            faults.add(f"Already used for another load: {names(twice)}", file, column=f"loads.{key}", mend=mend)
    gravity = {case: gravity[case] for case in natural_sorted(gravity)}

    persistent: list[dict[str, float]] = []
    for factors in loads.persistent:
        meant = {wanted: matching("persistent", wanted, mode_cases) for wanted in factors}
        # A pattern on its own stands for ready-made combinations; beside others, for cases that add up.
        if len(factors) == 1 and set(factors.values()) == {1.0}:
            persistent += [{case: 1.0} for cases in meant.values() for case in cases]
        else:
            persistent.append({case: factors[wanted] for wanted, cases in meant.items() for case in cases})
    if seismic := sorted({*x, *y, *combinations}.intersection(case for own in persistent for case in own)):
        mend = "The persistent situation has no earthquake"
        faults.add(f"Already used for another load: {names(seismic)}", file, column="loads.persistent", mend=mend)
    modal = {case: all_modes[case] for case in (*x, *y) if case in all_modes}
    return Loading(gravity, x, y, combinations, modal, tuple(own for own in persistent if own))


def _read_modes(table: Table, cases: Sequence[str], faults: Faults) -> dict[str, tuple[Mode, ...]]:
    period, damping = converted("modes", table, "period"), converted("modes", table, "damping")
    damping = np.where(np.isnan(damping), 0.05, damping)
    case, mode = texts(table, "case"), texts(table, "mode")
    known = table.rows["mode"].isin(cases).to_numpy()
    faults.in_rows(table, ~known, "mode", "No forces are given for the mode", "Add its rows to the forces", mode)
    repeated = table.rows.duplicated(["case", "mode"]).to_numpy()
    faults.in_rows(table, repeated, "mode", "Repeated mode", "Give each one row", mode)
    faults.in_rows(table, period <= 0, "period", "Not a period", "It must be above 0", period)
    faults.in_rows(table, (damping <= 0) | (damping >= 1), "damping", "Not a damping ratio", "5 % is 0.05", damping)
    modes: dict[str, list[Mode]] = {}
    for k in sorted(np.flatnonzero(known), key=lambda k: (-period[k], mode[k])):
        modes.setdefault(case[k], []).append(Mode(mode[k], float(period[k]), float(damping[k])))
    return {name: tuple(own) for name, own in modes.items()}

"""Forces and displacements by case. Steps become cases of their own, except Max and Min."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from ec8post.util.text import fold, names, quoted

from .export import Export
from .geometry import is_yes

FORCES = ["P", "V2", "V3", "M2", "M3"]
_BOUNDS = {"max": "Max", "min": "Min"}
_SINGLE_STATES = ("", "singlevalue", "laststep")


def read_forces(
    export: Export, frames: pd.DataFrame, of_piers: pd.DataFrame, is_wanted: Callable[[str], bool]
) -> pd.DataFrame:
    """Rows with a `step` of Max, Min or nothing. A case that cannot be used is a fault only if it `is_wanted`."""
    rows = export.rows("forces")
    mend = "Export the connectivity of all frames, from the same model as the forces"
    unknown = ~rows["member"].isin(frames.index)
    export.refuse(rows, unknown & ~rows["member"].duplicated(), "member", "Forces of an unknown frame", mend)
    rows = _once(export, with_cases(pd.concat([rows[~unknown], of_piers], ignore_index=True)))

    unusable = _unusable(rows)
    for case, (fault, mend) in unusable.items():
        if is_wanted(case):
            export.faults.add(f"Case {quoted(case)} {fault}", rows["place"][rows["case"] == case].iloc[0], mend=mend)
        else:
            export.faults.notes.append(f"Case {quoted(case)} is left out: it {fault}.")
    return _single_where_bounds_meet(rows[~rows["case"].isin(list(unusable))], ["member", "station"], FORCES)


def read_displacements(export: Export, nodes: "pd.Index[str]") -> pd.DataFrame:
    """Those of the cases that have signs: differences of peak displacements would understate the drift."""
    rows = with_cases(export.rows("displacements"))
    axes = export.rows("joint_axes")
    turned = axes["node"][(axes[["A", "B", "C"]].abs() > 0).any(axis=1) | is_yes(axes["advanced"])]
    if len(rows) and (left_out := list(turned[turned.isin(nodes)])):
        export.faults.warnings.append(f"Displacements in a joint's own local axes are left out: {names(left_out)}.")
    rows = rows[rows["node"].isin(nodes) & ~rows["node"].isin(turned)]
    rows = export.without_copies(rows, ["node", "case", "step"], "node")
    rows = _single_where_bounds_meet(rows, ["node"], ["ux", "uy"])
    if peaks := list(rows["case"][rows["step"] != ""].unique()):
        export.faults.notes.append(f"Peak displacements give no drift, and are left out: cases {names(peaks)}.")
    return rows[~rows["case"].isin(peaks)].drop(columns="step")


def with_cases(rows: pd.DataFrame) -> pd.DataFrame:
    labels = ["case", "case_and_step", "step", "step_number"]
    group = rows.groupby(labels, sort=False).ngroup().to_numpy()
    distinct = rows[labels].drop_duplicates()
    has_steps = distinct.groupby("case")["step_number"].transform("nunique") > 1
    named = [_case_and_step(*row) for row in distinct.assign(has_steps=has_steps).itertuples(index=False)]
    case, step = np.array(named, dtype=object).reshape(-1, 2)[group].T
    return rows.assign(case=pd.Series(case, rows.index, object), step=pd.Series(step, rows.index, object))


def _case_and_step(case: str, joined: str, step: str, number: str, has_steps: bool) -> tuple[str, str]:
    stem, _, suffix = joined.rpartition(" ")
    if stem and not step and suffix.lower() in _BOUNDS:
        case, step = stem.rstrip(), suffix
    if fold(step) in _BOUNDS:
        return case, _BOUNDS[fold(step)]
    if number:
        return f"{case} step {number}" if has_steps else case, ""
    return case, "" if fold(step) in _SINGLE_STATES else step


def _once(export: Export, rows: pd.DataFrame) -> pd.DataFrame:
    """Several files may hold the same forces. Within one, a repeated station is a jump and both rows stay."""
    sheets_per_case = rows[["member", "case", "place"]].drop_duplicates()
    if not sheets_per_case.duplicated(["member", "case"]).any():
        return rows
    keys = ["member", "case", "step"]
    rows = rows.sort_values("station", kind="stable")
    rows = rows.assign(turn=rows.groupby([*keys, "place"], sort=False).cumcount()).sort_index()
    return export.without_copies(rows, [*keys, "turn"], "member").drop(columns="turn")


def _unusable(rows: pd.DataFrame) -> dict[str, tuple[str, str]]:
    """For each such case, what is wrong with it and the mend."""
    bounded = rows[rows["step"] != ""]
    # A spectrum's Max rows are magnitudes. Negative ones belong to an envelope, and are only half of it.
    negative = (bounded[FORCES] < -1.0).any(axis=1) & ~bounded["case_type"].str.contains("spec", case=False)
    halves = set(bounded["case"][negative]) - set(bounded["case"][bounded["step"] == "Min"])
    unusable = dict.fromkeys(sorted(halves), ("is an envelope without its Min rows", "Export both Max and Min"))
    strange = bounded[~bounded["step"].isin(list(_BOUNDS.values()))].drop_duplicates("case")
    for case, step in zip(strange["case"], strange["step"], strict=True):
        unusable[case] = (f"has steps of the kind {quoted(step)}", "Export it as an envelope, or step by step")
    return unusable


def _single_where_bounds_meet(rows: pd.DataFrame, keys: list[str], values: list[str]) -> pd.DataFrame:
    """CSI gives the one state of a nonlinear static case as Max and Min. Such a case has signs like any other."""
    single = []
    for case, part in rows[rows["step"] != ""].groupby("case", sort=False):
        upper, lower = (part[part["step"] == step].sort_values(keys, kind="stable") for step in ("Max", "Min"))
        if np.array_equal(upper[keys + values].to_numpy(), lower[keys + values].to_numpy()):
            single.append(case)
    is_single = rows["case"].isin(single)
    return rows.assign(step=rows["step"].mask(is_single, ""))[~(is_single & (rows["step"] == "Min"))]

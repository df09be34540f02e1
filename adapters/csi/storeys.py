"""ETABS's drifts and forces by storey. For a spectrum case, they alone are combined mode by mode."""

import numpy as np
import pandas as pd

from .export import Export
from .geometry import ends_of
from .results import with_cases

_KEYS = ["case", "storey"]


def read_storeys(export: Export, frames: pd.DataFrame, points: pd.DataFrame, cases: "pd.Series[str]") -> pd.DataFrame:
    """A row for each storey and each of these cases that has results, in the columns of the storeys table."""
    mean, greatest, forces = (with_cases(export.rows(kind)) for kind in ("mean_drifts", "drifts", "storey_forces"))
    listed = pd.concat([rows[[*_KEYS, "place", "row"]] for rows in (mean, greatest, forces)])
    listed = listed[listed["case"].isin(cases.unique())]
    if listed.empty:
        return pd.DataFrame()
    levels = _levels(export, frames, points, greatest)
    if levels.index.intersection(pd.Index(listed["storey"])).empty:
        export.faults.warnings.append("The storey tables were not used: no table says which frames lie in each storey.")
        return pd.DataFrame()

    results = {}
    for axis in "xy":
        # EN 1998-1 asks for the mean drift. The greatest, which is all that Story Drifts has, is on the safe side.
        drifts = (_greatest(rows[rows["direction"].str[-1:].str.lower() == axis], "drift") for rows in (mean, greatest))
        results[f"drift_{axis}"] = pd.Series.combine_first(*drifts)
    feet = forces[forces["location"].str.lower().isin(["", "bottom"])]
    results |= {name: _greatest(feet, name) for name in ("Vx", "Vy", "weight")}
    index = pd.MultiIndex.from_product([listed["case"].unique(), levels.index], names=_KEYS)
    table = pd.DataFrame({name: values.reindex(index) for name, values in results.items()}).reset_index()
    export.faults.notes.append(
        "Where the displacements give no drift or θ, they are taken from the export's storey tables. Those are read "
        "as elastic results of the design spectrum, not yet times q."
    )
    place = " and ".join(listed["place"].unique())
    # Two towers may each have a storey at one level. The worst of each value is kept.
    worst = dict.fromkeys(("drift_x", "drift_y", "weight"), "max") | dict.fromkeys(("Vx", "Vy"), "min")
    table = table.assign(level=table["storey"].map(levels)).groupby(["case", "level"], as_index=False).agg(worst)
    return table.assign(place=place, row=np.arange(1, len(table) + 1))


def _greatest(rows: pd.DataFrame, column: str) -> "pd.Series[float]":
    """Of the Max and Min rows, and of the diaphragms of one storey."""
    return rows[column].abs().groupby([rows[key] for key in _KEYS]).max()


def _levels(export: Export, frames: pd.DataFrame, points: pd.DataFrame, drifts: pd.DataFrame) -> "pd.Series[float]":
    """The top of each storey: where its drift was taken, or else the highest frame, pier or joint that it lists."""
    start, end = ends_of(frames, points)
    top = pd.Series(np.maximum(start[:, 2], end[:, 2]), frames.index)
    members = pd.concat([export.rows(kind)[["member", "storey"]] for kind in ("frames", "assignments", "forces")])
    members = members[members["storey"] != ""].drop_duplicates("member")
    piers = export.rows("piers")[["storey", "z_j"]].rename(columns={"z_j": "z"})
    listed = pd.concat([members.assign(z=members["member"].map(top).astype(float)), export.rows("points"), piers])
    levels = listed[listed["storey"] != ""].groupby("storey")["z"].max().dropna()
    levels = drifts.groupby("storey")["z"].max().dropna().combine_first(levels)
    # The definitions run from the top down, and may be all there is if the Story columns were left out.
    heights = export.rows("storey_heights").drop_duplicates("storey").set_index("storey")["height"]
    if levels.empty and export.rows("storey_heights")["tower"].nunique() == 1:
        levels = (np.append(start[:, 2], end[:, 2]) if len(frames) else points["z"].to_numpy()).min() + heights[
            ::-1
        ].cumsum()
    return levels.round().sort_values()

"""Comparison of results with a reference frame's expected.csv, or with each other."""

import numpy as np
import pandas as pd

KEY = ["check", "id", "plane"]


def worst(checks):
    """The most utilised row per member and check; planes count for the strong-column rule and for storeys."""
    rows = checks[checks.utilisation.notna()].copy()
    by_plane = (rows.check == "joint.strong_column") | (rows.kind == "storey")
    rows["plane"] = rows.plane.where(by_plane, "")
    return rows.sort_values("utilisation", kind="stable").groupby(KEY).tail(1).set_index(KEY).sort_index()


def differences(expected_csv, checks, tolerance=5e-4):
    """A line for each expected result that is missing or differs, and for each unexpected failure."""
    text = dict.fromkeys(["id", "plane", "location", "exemption"], str)
    expected = worst(pd.read_csv(expected_csv, dtype=text).fillna(dict.fromkeys(text, "")))
    found = worst(checks)
    both = expected.join(found.add_suffix("_found"))
    same = np.isclose(both.utilisation_found, both.utilisation, rtol=tolerance, atol=1e-6)
    same &= (both.status == both.status_found) & (both.exemption == both.exemption_found)
    lines = [
        f"{key}: expected {row.demand}/{row.capacity} {row.status}, got {row.demand_found}/{row.capacity_found} "
        f"{row.status_found}"
        for key, row in both[~same].iterrows()
    ]
    covered = found.index.get_level_values("check").isin(expected.index.get_level_values("check"))
    unexpected = found[covered & ~found.index.isin(expected.index) & (found.status == "fail")]
    return lines + [f"{key}: unexpected failure" for key in unexpected.index]

"""Drift and theta of a spectrum case, from ETABS's storey tables."""

import numpy as np
import pytest

import ec8post
from tests.adapters.csi.exports import etabs18
from tests.adapters.csi.test_reference import exported

Q, SHEAR, WEIGHT, GREATEST, MEAN = 3.9, 200.0, 9000.0, 0.0005, 0.0004


@pytest.fixture
def check(frame_copy):
    """Checks the plane reference frame with EX as a spectrum case, and with these storey tables."""

    def check(*titles, leave_out=None, **more):
        folder = frame_copy()
        tables = etabs18(folder)
        for kind in ("Beams", "Columns"):
            for row in tables[f"Element Forces - {kind}"]:
                if row["Output Case"] == "EX":
                    row |= {key: abs(cell) for key, cell in row.items() if "|" in key} | {"Step Type": "Max"}
        del tables["Joint Displacements"]
        z = {row["UniqueName"]: row["Z|m"] for row in tables["Point Object Connectivity"]}
        levels = sorted(set(z.values()))
        frames = tables["Beam Object Connectivity"] + tables["Column Object Connectivity"]
        storey_of = {row["Unique Name"]: f"Story{levels.index(z[row['UniquePtJ']])}" for row in frames}
        for row in (row for rows in tables.values() for row in rows if row.pop("Story", "Base") != "Base"):
            if "Story Definitions" not in titles:
                row["Story"] = storey_of[row.get("Unique Name") or row["UniqueName"]]
        heights = np.diff(levels)
        storeys = sorted(set(storey_of.values()) - {leave_out})
        rows = [{"Story": name, "Output Case": "EX", "Step Type": "Max"} for name in storeys]
        forces = {"P|kN": 0.0, "VX|kN": SHEAR, "VY|kN": 0.0}
        results = {
            "Story Drifts": [
                row | {"Direction": d, "Drift": v} for row in rows for d, v in (("X", GREATEST), ("Y", 0.01))
            ],
            "Diaphragm Max Over Avg Drifts": [row | {"Item": "Diaph D1 X", "Avg Drift": MEAN} for row in rows],
            "Story Forces": [row | forces | {"Location": "Bottom"} for row in rows]
            + [row | forces | {"Location": "Top", "VX|kN": 2 * SHEAR} for row in rows]
            + [
                row | forces | {"Location": "Bottom", "Output Case": "G", "Step Type": "", "P|kN": WEIGHT}
                for row in rows
            ],
        }
        results["Story Definitions"] = [{"Name": f"Story{k}", "Height|m": h} for k, h in enumerate(heights, 1)][::-1]
        checks = ec8post.check(exported(folder, tables | {title: results[title] for title in titles} | more)).checks
        return checks[checks["check"] == "storey.theta"], checks[checks["check"] == "storey.drift"], 1000 * heights

    return check


@pytest.mark.parametrize("walls", [{}, {"Wall Object Connectivity": [{"UniqueName": 1}]}])
def test_theta_and_drift_from_the_mean_drift(check, walls):
    theta, drift, heights = check("Story Drifts", "Diaphragm Max Over Avg Drifts", "Story Forces", **walls)
    assert list(theta["demand"]) == pytest.approx([WEIGHT * Q * MEAN / SHEAR] * len(heights))
    assert list(drift["demand"]) == pytest.approx(0.5 * Q * MEAN * heights)


@pytest.mark.parametrize("levels_from", [(), ("Story Definitions",)])
def test_without_storey_forces_there_is_a_drift_but_no_theta(check, levels_from):
    theta, drift, heights = check("Story Drifts", *levels_from)
    assert set(theta["status"]) == {"not_checked"}
    assert list(drift["demand"]) == pytest.approx(0.5 * Q * GREATEST * heights)


def test_a_storey_that_is_left_out_takes_nothing_from_the_next(check):
    theta, drift, _ = check("Story Drifts", "Story Forces", leave_out="Story1")
    assert theta["status"].iloc[0] == "not_checked" and "1" not in set(drift["id"][drift["status"] == "pass"])

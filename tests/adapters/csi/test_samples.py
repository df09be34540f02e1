"""Real exports."""

import numpy as np
import pandas as pd
import pytest
from python_calamine import CalamineWorkbook

from ec8post.project import read_source
from tests.adapters.csi.exports import on_far_face, own_axes


def test_signs_agree_with_the_joint_forces_of_etabs(samples):
    """The joint forces are global, and act on the element: at the far end they are those on the far face."""
    path = samples / "etabs22_frame.xlsx"
    source = read_source([path], {})
    assert (source.length_unit, source.force_unit) == ("m", "kN")
    nodes = source.tables["nodes"].rows.set_index("node")[["x", "y", "z"]]
    members = source.tables["members"].rows.set_index("member")
    forces = dict(list(source.tables["forces"].rows.groupby(["member", "case"])))
    _, headers, _, *cells = (
        CalamineWorkbook.from_path(path).get_sheet_by_name("Element Joint Forces - Frame").to_python()
    )
    joint_forces = pd.DataFrame(cells, columns=headers).query("`Output Case` != 'Modal'")
    largest, compared = np.zeros(5), 0
    for given in joint_forces.to_dict("records"):
        name, node = (str(int(given[key])) for key in ("Unique Name", "Joint"))
        member = members.loc[name]
        span = (nodes.loc[member["node_j"]] - nodes.loc[member["node_i"]]).to_numpy()
        at_j = node == member["node_j"]
        row = forces[name, given["Output Case"]].sort_values("station").iloc[-1 if at_j else 0]
        # Only where a station lies on the node: elsewhere the load on the end offset comes between.
        if abs(row["station"] - at_j * np.linalg.norm(span)) > 1e-6:
            continue
        axes = own_axes(span, member["angle"])
        force, moment = (vector if at_j else -vector for vector in on_far_face(row, axes))
        expected = np.array([given[key] for key in ("M1", "M2", "M3")])
        assert force == pytest.approx([given[key] for key in ("F1", "F2", "F3")], abs=1e-6)
        assert moment == pytest.approx(expected - axes[0] * (expected @ axes[0]), abs=1e-6)
        largest = np.maximum(largest, row[["N", "Vy", "Vz", "My", "Mz"]].abs().to_numpy(float))
        compared += 1
    assert compared > 100
    assert (largest > 5).all()


def test_the_etabs_workbook(samples):
    tables = read_source([samples / "etabs22_frame.xlsx"], {}).tables
    members = tables["members"].rows.set_index("member")
    assert len(members) == 69
    assert tables["nodes"].rows["support"].sum() == 4
    assert set(tables["forces"].rows["case"]) == {"Dead", "Live"}
    assert members.loc["13", ["section", "offset_i", "offset_j"]].tolist() == ["410UB53.7", 0.1635, 0.1635]
    assert members.loc["25", ["offset_i", "offset_j"]].isna().all()


def test_sap2000_text_without_forces(samples):
    source = read_source([samples / "sap2000_1-024.s2k"], {})
    members = source.tables["members"].rows.set_index("member")
    assert (len(members), source.length_unit, members.loc["1", "angle"]) == (42, "ft", -90)
    assert "no frame forces" in str(source.problems[0])
    assert "right angle" in " ".join(read_source([samples / "sap2000_1-004.s2k"], {}).alerts)

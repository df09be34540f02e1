"""Real exports."""

import numpy as np
import pandas as pd
import pytest
import xlsxwriter
from python_calamine import CalamineWorkbook

import ec8post
from ec8post.project import read_source
from tests.adapters.csi.exports import on_far_face, own_axes
from tests.adapters.csi.test_piers import SETTINGS, WALL_HEADER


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


def test_the_l_shaped_piers_of_etabs_are_not_checked(samples, tmp_path):
    """The sample has no lateral case, so its modes serve."""
    book = with_modes_as_cases(samples / "etabs_piers.xlsx", tmp_path)
    walls = "".join(
        f"{name},305,7315,30,1100,20,2,8,8,2,d10/80,d12/200,d12/200\n" for name in ("P1", "PL", "PL meshed")
    )
    (tmp_path / "walls.csv").write_text(WALL_HEADER + walls)
    (tmp_path / "members.csv").write_text("member,role\n1-3,ignore")
    settings = SETTINGS.replace('"G", x = "EX"', '"Dead", x = "M7", y = "M5"').replace("model.xlsx", book.name)
    (tmp_path / "ec8post.toml").write_text(settings)
    checks = ec8post.check(tmp_path).checks
    statuses = checks.groupby("id")["status"].agg(set)
    assert statuses["PL@Story4"] == statuses["PL meshed@Story4"] == {"not_checked"}
    assert "pass" in statuses["P1@Story4"]


def test_the_signs_of_piers_agree_with_the_joint_forces_of_their_shells(samples, tmp_path):
    source = read_source([with_modes_as_cases(samples / "etabs_piers.xlsx", tmp_path)], {})
    sheets = sheets_of(samples / "etabs_piers.xlsx")
    joints, shells = (
        pd.DataFrame(sheets[name][3:], columns=sheets[name][1])
        for name in ("Objects and Elements - Joints", "Element Joint Forces - Shells")
    )
    where = joints.set_index("Element Name")[["Global X", "Global Y", "Global Z"]]
    forces, nodes, largest = source.tables["forces"].rows, source.tables["nodes"].rows.set_index("node"), np.zeros(5)
    for name, areas in (("P1@Story4", ["W1"]), ("PL@Story4", ["W2", "W3"])):
        foot = nodes.loc[f"{name} bottom", ["x", "y", "z"]].to_numpy(dtype=float)
        for (case, mode), own in shells[shells["Shell Object"].isin(areas)].groupby(["Output Case", "Step Number"]):
            arm = where.loc[own["Joint"]].to_numpy() - foot
            at_foot = np.abs(arm[:, 2]) < 1e-6
            given, couples = (own[[f"{kind}{k}" for k in (1, 2, 3)]].to_numpy(dtype=float)[at_foot] for kind in "FM")
            of_case = forces["case"] == (f"M{mode:g}" if mode else case)
            row = forces[(forces["member"] == name) & of_case & (forces["station"] == 0)].iloc[0]
            force, moment = on_far_face(row, own_axes(np.array([0, 0, 1.0]), 0.0))
            assert -force == pytest.approx(given.sum(axis=0), abs=0.01)
            assert -moment[:2] == pytest.approx((couples + np.cross(arm[at_foot], given)).sum(axis=0)[:2], abs=0.02)
            largest = np.maximum(largest, row[["N", "Vy", "Vz", "My", "Mz"]].abs().to_numpy(float))
    assert (largest > 5).all()


def sheets_of(path):
    book = CalamineWorkbook.from_path(path)
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def with_modes_as_cases(path, folder):
    with xlsxwriter.Workbook(folder / "static.xlsx") as book:
        for name, rows in sheets_of(path).items():
            sheet = book.add_worksheet(name)
            for number, cells in enumerate(rows):
                if "LinModEigen" in cells:
                    k = cells.index("LinModEigen")
                    cells[k - 1 : k + 3] = f"M{cells[k + 2]:g}", "LinStatic", "", ""
                sheet.write_row(number, 0, cells)
    return folder / "static.xlsx"

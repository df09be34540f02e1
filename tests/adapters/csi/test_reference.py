"""The reference frames, exported in each layout and each kind of file, give their expected results."""

import json
from itertools import groupby, permutations

import numpy as np
import pandas as pd
import pytest

import ec8post
from tests.adapters.csi.exports import etabs17, etabs18, sap2000, write_csvs, write_s2k, write_workbook
from tests.reference import differences

FORCES = "Element Forces - Frames"


def in_two_workbooks(folder, tables):
    forces = {title: rows for title, rows in tables.items() if "Forces" in title}
    rest = {title: rows for title, rows in tables.items() if title not in forces}
    return [write_workbook(folder / "forces.xlsx", forces).name, write_workbook(folder / "model.xlsx", rest).name]


def in_one_workbook(folder, tables):
    return write_workbook(folder / "model.xlsx", tables).name


def in_european_csvs(folder, tables):
    return write_csvs(folder / "export", tables, ";", ",", "cp1252").name


def in_csvs_beside_the_schedule(folder, tables):
    write_csvs(folder, tables)
    return "."


def in_s2k(folder, tables):
    return write_s2k(folder / "model.s2k", tables).name


def exported(folder, tables, save=in_one_workbook):
    """The project, with these tables in place of its own analysis."""
    for table in ("nodes", "members", "forces", "displacements"):
        (folder / f"{table}.csv").unlink()
    settings = folder / "ec8post.toml"
    text = settings.read_text().replace('length_unit = "m"', "").replace('force_unit = "kN"', "")
    settings.write_text(text.replace('source = "."', f"source = {json.dumps(save(folder, tables))}"))
    return folder


def checked_as_export(*arguments):
    return ec8post.check(exported(*arguments)).checks


def assert_same_utilisations(found, expected):
    found, expected = (checks.sort_values(["check", "utilisation"]) for checks in (found, expected))
    assert list(found["check"]) == list(expected["check"])
    np.testing.assert_allclose(found["utilisation"], expected["utilisation"], rtol=1e-6)


@pytest.mark.parametrize("name", ["plane_dcm", "space_dch"])
@pytest.mark.parametrize(
    ("layout", "save"),
    [
        (sap2000, in_s2k),
        (sap2000, in_one_workbook),
        (sap2000, in_european_csvs),
        (etabs18, in_two_workbooks),
        (etabs18, in_csvs_beside_the_schedule),
        (etabs17, in_one_workbook),
    ],
)
def test_an_exported_frame_gives_its_expected_results(frame_copy, name, layout, save):
    folder = frame_copy(name)
    assert not differences(folder / "expected.csv", checked_as_export(folder, layout(folder), save))


def test_stations_that_start_at_the_faces_are_not_shortened_twice(frame_copy):
    folder = frame_copy()
    tables = sap2000(folder)
    height = {row["Joint"]: row["Z|m"] for row in tables["Joint Coordinates"]}
    depth = {row["SectionName"]: row["t3|m"] for row in tables["Frame Section Properties 01 - General"]}
    section = {row["Frame"]: row["AnalSect"] for row in tables["Frame Section Assignments"]}
    ends = {row["Frame"]: (row["JointI"], row["JointJ"]) for row in tables["Connectivity - Frame"]}
    beams = [name for name, (i, j) in ends.items() if height[i] == height[j]]
    half = {max(ends[name], key=height.get): depth[section[name]] / 2 for name in ends if name not in beams}
    offsets = {name: [half[joint] for joint in ends[name]] for name in beams}
    tables["Frame Offset Along Length Assignments"] = [
        {"Frame": name, "LengthI|m": i, "LengthJ|m": j} for name, (i, j) in offsets.items()
    ]
    for (name, _), group in groupby(tables[FORCES], lambda row: (row["Frame"], row["OutputCase"])):
        first, *_, last = group
        load = (last["V2|KN"] - first["V2|KN"]) / last["Station|m"]
        for row, step in zip((first, last), np.multiply(offsets.get(name, [0, 0]), [1, -1]), strict=True):
            row["M3|KN-m"] -= row["V2|KN"] * step + load * step**2 / 2
            row["V2|KN"] += load * step
            row["Station|m"] += step
    assert not differences(folder / "expected.csv", checked_as_export(folder, tables))


def test_frames_drawn_through_joints_are_checked_like_separate_ones(frame_copy):
    folder = frame_copy()
    members = pd.read_csv(folder / "members.csv")
    members.assign(section=members["section"].str[0] + "2").to_csv(folder / "members.csv", index=False)
    expected, tables = ec8post.check(folder).checks, sap2000(folder)
    where = {row["Joint"]: np.array([row["XorR|m"], row["Z|m"]]) for row in tables["Joint Coordinates"]}
    frames = tables["Connectivity - Frame"]
    for one, other in permutations(list(frames), 2):
        first, second = (where[row["JointJ"]] - where[row["JointI"]] for row in (one, other))
        if one in frames and one["JointJ"] == other["JointI"] and first @ second > 0:
            frames.remove(other)
            one["JointJ"] = other["JointJ"]
            for row in (row for row in tables[FORCES] if row["Frame"] == other["Frame"]):
                row |= {"Frame": one["Frame"], "Station|m": row["Station|m"] + np.linalg.norm(first)}
    assert len(frames) < len(members) - 5
    tables["Frame Section Assignments"] = [
        row for row in tables["Frame Section Assignments"] if row["Frame"] in {frame["Frame"] for frame in frames}
    ]
    assert_same_utilisations(checked_as_export(folder, tables), expected)


def test_a_bare_spectrum_case_is_a_spectral_action(frame_copy):
    folder = frame_copy("space_dch")
    tables, settings = sap2000(folder), folder / "ec8post.toml"
    for row in (row for row in tables[FORCES] + tables["Joint Displacements"] if row["OutputCase"] != "G"):
        row |= {key: abs(row[key]) for key in row if "|" in key} | {"CaseType": "LinRespSpec", "StepType": "Max"}
    signed = settings.read_text()
    settings.write_text(f"{signed}\nspectral = true\n")
    expected = ec8post.check(folder).checks
    settings.write_text(signed)
    assert_same_utilisations(checked_as_export(folder, tables), expected)


def test_an_envelope_keeps_its_bounds_where_a_sign_is_reversed(frame_copy):
    folder = frame_copy()
    tables = sap2000(folder)
    gravity, sway = ([row for row in tables[FORCES] if row["OutputCase"] == case] for case in ("G", "EX"))
    assert [row["Station|m"] for row in gravity] == [row["Station|m"] for row in sway]
    for step, sign in (("Max", 1), ("Min", -1)):
        tables[FORCES] += [
            g
            | {key: g[key] + sign * abs(e[key]) for key in g if "|KN" in key}
            | {"OutputCase": "ENV", "StepType": step}
            for g, e in zip(gravity, sway, strict=True)
        ]
    G, EX = (ec8post.load(folder).cases[name].rows.values for name in ("G", "EX"))
    settings = folder / "ec8post.toml"
    settings.write_text(settings.read_text().replace('x = "EX"', 'combinations = ["ENV"]'))
    envelope = ec8post.load(exported(folder, tables)).cases["ENV"]
    assert envelope.rows.values == pytest.approx(G + abs(EX))
    assert envelope.lower.values == pytest.approx(G - abs(EX))

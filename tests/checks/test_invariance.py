"""What must not change the results, on irregular frames drawn from seeds."""

import random
import re
from functools import cache

import numpy as np
import pandas as pd
import pytest

import ec8post
from ec8post.checks.rulebook import RULES
from ec8post.checks.sheet import STATUSES
from tests.checks.random_frames import random_frame

KEY = ["kind", "id", "check", "location", "plane"]
SEEDS = range(4)
DETAILS = ("end_length", "lap_spacing", "first_hoop", "top_length", "bottom_length", "tail", "lap_length")


@cache
def checked(seed):
    return random_frame(seed).check()


def original(seed):
    return checked(seed).checks


def assert_same(found, expected):
    found, expected = (checks.sort_values(KEY, ignore_index=True) for checks in (found, expected))
    labels = [*KEY, "status", "exemption"]
    pd.testing.assert_frame_equal(found[labels], expected[labels], check_dtype=False)
    used = [checks.set_index(KEY).utilisation for checks in (found, expected)]
    pd.testing.assert_series_equal(*used, rtol=1e-6, atol=1e-7, check_index=False)


@pytest.mark.parametrize("seed", SEEDS[:2])
def test_row_order(seed):
    def shuffle(tables):
        tables.update(
            {name: rows.sample(frac=1, random_state=seed, ignore_index=True) for name, rows in tables.items()}
        )

    assert random_frame(seed).edit(shuffle).check().checks.equals(original(seed))


@pytest.mark.parametrize(("seed", "length", "per_m"), [(0, "mm", 1000), (1, "cm", 100), (2, "in", 1 / 0.0254)])
def test_units(seed, length, per_m):
    def convert(tables):
        tables["nodes"][["x", "y", "z"]] *= per_m
        tables["displacements"][["ux", "uy"]] *= per_m
        tables["forces"][["station", "My", "Mz"]] *= per_m
        tables["forces"][["N", "Vy", "Vz", "My", "Mz"]] *= 1000

    frame = random_frame(seed).edit(convert).set(model={"length_unit": length, "force_unit": "N"})
    assert_same(frame.check().checks, original(seed))


@pytest.mark.parametrize("seed", SEEDS[2:])
def test_origin(seed):
    def move(tables):
        tables["nodes"][["x", "y", "z"]] += np.array([-4321.7, 987.3, -55.1])

    assert_same(random_frame(seed).edit(move).check().checks, original(seed))


@pytest.mark.parametrize("seed", SEEDS[::3])
def test_ids(seed):
    """Members keep their order, since a merged one is named after its first piece."""
    frame = random_frame(seed)
    nodes = dict(zip(frame.nodes, map(str, random.Random(seed).sample(range(999), len(frame.nodes))), strict=True))

    def rename(tables):
        for rows in tables.values():
            for column in {"node", "node_i", "node_j"} & set(rows):
                rows[column] = rows[column].map(nodes)
            if "member" in rows:
                rows["member"] = rows["member"].map(lambda name: name[0].swapcase() * 2 + name[1:])

    expected = original(seed).copy()
    is_member = expected.kind.isin(["beam", "column", "wall"])
    expected.loc[is_member, "id"] = expected.id[is_member].map(lambda name: name[0].swapcase() * 2 + name[1:])
    expected.loc[expected.kind == "joint", "id"] = expected.id.map(nodes)
    assert_same(frame.edit(rename).check().checks, expected)


@pytest.mark.parametrize("seed", SEEDS)
def test_members_drawn_the_other_way(seed):
    frame = random_frame(seed)
    frame.reverse(*frame.members)
    for cells in frame.beams.values():
        for face in ("top", "bottom"):
            cells[f"{face}_i"], cells[f"{face}_j"] = cells[f"{face}_j"], cells[f"{face}_i"]
    found = frame.check().checks
    assert_same(found.assign(location=found.location.replace({"i": "j", "j": "i"})), original(seed))


@pytest.mark.parametrize("seed", SEEDS)
def test_members_split_into_pieces_of_either_direction(seed):
    frame, draw = random_frame(seed), random.Random(seed)
    for name in list(frame.members):
        frame.split(name, draw.choice([0.03, 0.3, 0.5, 0.98]), f"in {name}", f"{name}z")
        frame.reverse(*[f"{name}z"] * draw.randrange(2))
        if name.startswith("C"):
            frame.members[f"{name}z"]["angle"] += draw.choice([0, 180])
    assert_same(frame.check().checks, original(seed))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_building_turned_by_90_degrees(seed):
    frame = random_frame(seed)
    for name, node in frame.nodes.items():
        frame.node(name, -node["y"], node["x"], node["z"], node["support"])
    for name, cells in frame.members.items():
        cells["angle"] = cells.get("angle", 0) + 90 * name.startswith("C")
    frame.nodal = {case: {at: (-y, x, z) for at, (x, y, z) in loads.items()} for case, loads in frame.nodal.items()}
    loads, design = frame.settings["loads"], frame.settings["design"]
    frame.set(loads={"x": loads.get("y"), "y": loads.get("x")})
    frame.design(**{key: {"x": design[key]["y"], "y": design[key]["x"]} for key in ("q0", "T1")})

    def back(plane):
        if plane.startswith("skew"):
            return f"skew {(int(plane[5:]) - 90) % 180}"
        return {"x": "y", "y": "x"}.get(plane, plane)

    found = frame.check().checks
    assert_same(found.assign(plane=found.plane.map(back)), original(seed))


def worst(checks):
    """Of each member and rule. The names of planes, and so their order, change as a building turns."""
    checks = checks.assign(used=checks.utilisation.fillna(-1).round(5), rank=checks.status.map(STATUSES.index))
    return checks.groupby(["kind", "id", "check", "location"])[["used", "rank"]].max()


@pytest.mark.parametrize(("seed", "degrees"), [(0, 13), (1, 45), (2, 71), (3, 32), (4, 90), (6, 128), (9, 205)])
def test_the_building_turned_by_any_angle_with_its_loads(seed, degrees):
    frame = random_frame(seed).design(q0=3.9, T1=0.45)
    before = frame.check().checks
    turn = np.exp(1j * np.radians(degrees))
    for name, node in frame.nodes.items():
        place = complex(node["x"], node["y"]) * turn
        frame.node(name, place.real, place.imag, node["z"], node["support"])
    for name, cells in frame.members.items():
        cells["angle"] = cells.get("angle", 0) + degrees if name.startswith("C") else 0
    for loads in frame.nodal.values():
        loads |= {at: ((complex(x, y) * turn).real, (complex(x, y) * turn).imag, z) for at, (x, y, z) in loads.items()}
    pd.testing.assert_frame_equal(worst(frame.check().checks), worst(before), atol=2e-5)


@pytest.mark.parametrize("seed", [0, 1, 3, 6])
@pytest.mark.parametrize("biaxial", ["exact", "uniaxial"])
def test_round_columns_turned_by_any_angle(seed, biaxial):
    frame, draw = random_frame(seed).design(biaxial=biaxial, theta=0.12), random.Random(seed)
    before = frame.check().checks
    for name in [name for name, cells in frame.members.items() if cells["section"] == "C2"]:
        frame.split(name, 0.4, f"in {name}", f"{name}z").assign(name, angle=draw.uniform(0, 360))
        frame.assign(f"{name}z", angle=draw.uniform(0, 360))
    assert_same(frame.check().checks, before)


@pytest.mark.parametrize("seed", range(6))
def test_a_limit_that_is_left_to_the_drawings_passes_when_it_is_entered(seed):
    frame = random_frame(seed)
    for cells in (*frame.beams.values(), *frame.columns.values()):
        cells |= {name: None for name in DETAILS if name in cells}
    open_rows = frame.check().checks.query("status == 'to_detail'").copy()
    open_rows["cell"] = [RULES[row.check].cell(row.note) for row in open_rows.itertuples()]
    for (kind, section, cell), own in open_rows.groupby(["kind", "section", "cell"]):
        limit = own.capacity.min() if own.demand.isna().all() else own.demand.max()
        getattr(frame, kind)(section, **{cell: float(f"{limit:.10g}")})
    after = frame.check().checks.merge(open_rows[KEY])
    assert len(after) == len(open_rows) > 0 and set(after.status) == {"pass"}


@pytest.mark.parametrize("seed", SEEDS)
def test_closer_hoops_never_do_worse(seed):
    frame, draw = random_frame(seed), random.Random(seed)
    for cells in (*frame.beams.values(), *frame.columns.values()):
        for name in (name for name in cells if name.startswith("hoops")):
            cells[name] = re.sub(r"(?<=/)\d+", lambda s: str(round(int(s[0]) * draw.uniform(0.45, 1))), cells[name])
    found, before = frame.check().checks, original(seed)
    assert found[KEY].equals(before[KEY])
    assert not (found.utilisation > before.utilisation * (1 + 1e-9)).any()
    assert (found.status[before.status == "pass"] == "pass").all()
    assert (found.utilisation < before.utilisation).any()


@pytest.mark.parametrize("seed", SEEDS)
def test_no_verdict_rests_on_a_nan(seed):
    for block in checked(seed)._verification.checks:
        judged = ~np.isnan(block.utilisation)
        assert all(np.isfinite(values[judged]).all() for values in block.values.values()), block.calculation.id
    checks = original(seed)
    assert (checks.utilisation.isna() == checks.status.isin(["to_detail", "not_checked"])).all()
    assert checks.note[checks.status == "not_checked"].str.contains("wall").all()


@pytest.mark.parametrize("value", [np.nan, np.inf])
def test_a_force_that_is_no_number_is_refused(value):
    with pytest.raises(ec8post.InputError, match="My"):
        random_frame(3).forces("arm", "EX", My=value, Vz=0).check()


def test_a_folder_gives_what_the_model_in_memory_gives(tmp_path):
    assert_same(ec8post.check(random_frame(0).write(tmp_path)).checks, original(0))

"""One dual building, with its walls as line members, as MVLEM_3D and as shells; and walls in scripts."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import ec8post
from ec8post.adapters.opensees import load_opensees
from ec8post.adapters.opensees.script.running import job_of
from ec8post.adapters.opensees.script.stages import Watcher
from ec8post.model.axes import local_axes
from ec8post.model.source import Request
from tests.adapters.opensees.models import analyse, capture, forces, member, pattern, rows, said
from tests.adapters.opensees.script.watching import SPECTRUM, UNITS
from tests.adapters.opensees.wall_models import (
    BEAM_LOAD,
    BEAMS,
    FIBRES,
    HEIGHT,
    PUSH,
    STOREYS,
    WALLS,
    dual_building,
    plane_wall,
    record_cases,
)

KINDS = ("line", "MVLEM_3D", "ShellDKGQ")
SETTINGS = """format = 1
[design]
ductility_class = "DCM"
q0 = 3.0
[materials]
concrete = "C30/37"
steel = "B500C"
[model]
source = "frame.h5"
"""
BEAMS_CSV = """section,b,h,cover,top_i,bottom_i,top_mid,bottom_mid,top_j,bottom_j,hoops_end,hoops_mid
B,300,500,30,4d16,4d16,4d16,4d16,4d16,4d16,d8/100,d8/200
"""
COLUMNS_CSV = (
    "section,b,h,cover,bar,bars_b,bars_h,legs_b,legs_h,hoops_end,hoops_mid\nC,500,500,30,20,4,4,4,4,d8/100,d8/200"
)
WALLS_CSV = """section,b,h,cover,boundary,bar,bars_b,bars_h,legs_b,legs_h,hoops,web_vertical,web_horizontal
W2000,250,2000,30,400,20,2,3,3,2,d8/80,d10/200,d10/200
W2500,250,2500,30,400,20,2,3,3,2,d8/80,d10/200,d10/200
"""


@pytest.fixture(scope="module")
def sources():
    try:
        ops = load_opensees()
    except ec8post.InputError as error:
        pytest.skip(str(error))
    found = {}
    for kind in KINDS:
        beams, floors = dual_building(ops, kind)
        found[kind] = capture(ops)
        record_cases(ops, found[kind], beams, floors)
        found[kind].seismic(q=3.0, a_g=0.2, ground="B", type=1, modes=6)
    ops.wipe()
    return {kind: (recorder, recorder.source()) for kind, recorder in found.items()}


def risers(source):
    """The upright members, with the place of their foot, the length of their section, and their axes."""
    points = source.tables["nodes"].rows.set_index("node")[["x", "y", "z"]]
    members = source.tables["members"].rows
    foot, top = (points.loc[members[end]].to_numpy() for end in ("node_i", "node_j"))
    table = members.assign(x=foot[:, 0], y=foot[:, 1], z=foot[:, 2])
    table["axes"] = list(np.stack(local_axes(top - foot, members.angle.to_numpy()), axis=1))
    return table[top[:, 2] > foot[:, 2]]


def at_feet(source, case, level):
    """What each upright passes down at a level, by its place: Fx, Fy and the weight, and the moments along x and y."""
    found = {}
    for riser in risers(source).query("abs(z - @level) < 1e-6").itertuples():
        N, Vy, Vz, My, Mz = forces(source, riser.member, case)[["N", "Vy", "Vz", "My", "Mz"]].to_numpy()[0]
        _, y, z = riser.axes
        found[round(riser.x, 3), round(riser.y, 3)] = [*-(Vy * y + Vz * z)[:2], N, *(Mz * y + My * z)[:2]]
    return pd.DataFrame(found, index=["Fx", "Fy", "N", "Mx", "My"]).T


@pytest.mark.parametrize("kind", KINDS)
def test_walls_and_columns_carry_each_storeys_shear_and_weight(sources, kind):
    source = sources[kind][1]
    assert not source.alerts
    floor = BEAM_LOAD * sum(np.hypot(*np.subtract(*ends)) for ends in BEAMS)
    for storey in range(STOREYS):
        shear = PUSH * sum(range(storey + 1, STOREYS + 1))
        for case, total in {"G": (0, 0, floor * (STOREYS - storey)), "PX": (shear, 0, 0), "PY": (0, shear, 0)}.items():
            assert at_feet(source, case, HEIGHT * storey).sum()[:3].tolist() == approx(total, abs=1e-4)
    # Overturning about the base: the forces' lever arms and the members' own moments.
    base = at_feet(source, "PX", 0.0)
    resisted = base.Mx.sum() + base.N @ base.index.get_level_values(0)
    assert resisted == approx(sum(PUSH * HEIGHT * floor**2 for floor in range(1, STOREYS + 1)), rel=1e-4)


@pytest.mark.parametrize("kind", KINDS[1:])
def test_the_walls_have_the_forces_of_line_members(sources, kind):
    """Line members have no shear strain, so the models differ by a few per cent."""
    cases = ("G", "PX", "PY", "EX", "EY")
    bases = {(key, name): at_feet(sources[key][1], name, 0.0) for key in (kind, "line") for name in cases}
    for (start, end), case in ((wall, case) for wall in WALLS for case in ("G", "P", "E")):
        way = "x" if start[1] == end[1] else "y"
        name, parts = (case, ["N"]) if case == "G" else (case + way.upper(), [f"F{way}", f"M{way}"])
        centre = tuple(np.mean([start, end], axis=0))
        own, lines = (bases[key, name].loc[centre, parts].to_numpy() for key in (kind, "line"))
        if case == "E":  # Magnitudes, which take the signs of the axes.
            own, lines = np.abs(own), np.abs(lines)
        assert own == approx(lines, rel=0.08)


def project(sources, kind, folder, walls=True):
    recorder, source = sources[kind]
    recorder.save(folder / "frame.h5")
    upright, lines = risers(source).set_index("member"), ["member,section,angle"]
    lengths = {tuple(np.mean(ends, axis=0)): np.abs(np.subtract(*ends)) for ends in WALLS}
    for name in source.tables["members"].rows.member:
        if name not in upright.index:
            lines.append(f"{name},B,")
        elif (side := lengths.get((upright.x[name], upright.y[name]))) is None:
            lines.append(f"{name},C,")
        else:
            lines.append(f"{name},W{1000 * side.max():.0f},{90 if kind == 'line' and side[1] else ''}")
    files = {"ec8post.toml": SETTINGS, "members.csv": "\n".join(lines), "beams.csv": BEAMS_CSV}
    for name, text in (files | {"columns.csv": COLUMNS_CSV} | ({"walls.csv": WALLS_CSV} if walls else {})).items():
        (folder / name).write_text(text)
    return folder


def test_each_model_gets_the_same_checks(sources, tmp_path_factory):
    results = {kind: ec8post.check(project(sources, kind, tmp_path_factory.mktemp(kind))) for kind in KINDS}
    worst = {kind: own.checks.groupby("check").utilisation.max() for kind, own in results.items()}
    for kind, own in results.items():
        checks = own.checks
        assert "not_checked" not in set(checks.status)
        assert checks.query("kind == 'wall'").id.nunique() == len(WALLS) * STOREYS
        assert checks.query("kind == 'beam'").id.nunique() == len(BEAMS) * STOREYS
        assert not said(own.warnings, "meet no member")
        assert not said(own.warnings, "a column at one end only")
        assert worst[kind]["storey.theta"] == approx(worst["line"]["storey.theta"], rel=0.2)
        for check in ("wall.flexure", "wall.shear_web", "wall.axial_ratio", "beam.flexure"):
            assert worst[kind][check] == approx(worst["line"][check], rel=0.1)


def test_without_walls_csv_the_walls_are_not_checked(sources, tmp_path):
    checks = ec8post.check(project(sources, "MVLEM_3D", tmp_path, walls=False)).checks
    assert checks.query("kind == 'wall'").status.tolist() == ["not_checked"] * len(WALLS) * STOREYS


def test_a_schedule_of_another_size_than_the_elements_is_pointed_out(sources, tmp_path):
    (project(sources, "ShellDKGQ", tmp_path) / "walls.csv").write_text(WALLS_CSV.replace("250,2500", "300,2500"))
    assert said(ec8post.load(tmp_path).warnings, "give different sizes")


def watched_wall(ops, settings=None, edition=2, kind="MVLEM", **options):
    """A plane wall of three storeys with a propped beam at its top, built as a script would."""
    job = job_of(Request((), {"model": UNITS} | (settings or {}), edition=edition))
    watcher = Watcher(ops, job, pytest.fail)
    own = SimpleNamespace(**vars(ops) | watcher.commands())
    plane_wall(own, kind, **options)
    for node, x in ((20, 1.0), (21, 6.0)):
        own.node(node, x, 9.0)
    own.fix(21, 0, 1, 0)
    member(own, 20, 7, 20, E=3e8)
    member(own, 21, 20, 21)
    pattern(own, 1)
    for node in (3, 5, 7):
        own.load(node, 0.0, -98.1, 0.0)
    analyse(own)
    return watcher.finish().source("model.py")


@pytest.mark.parametrize("kind", ["MVLEM", "SFI_MVLEM", "E_SFI"])
def test_a_script_shows_the_size_of_its_wall_and_gets_a_spectrum(ops, kind):
    source = watched_wall(ops, SPECTRUM | {"opensees": {"masses": "gravity"}}, kind=kind)
    assert rows(source, "properties", member="W1")[["b", "h"]].to_numpy() == approx(np.array([[0.25, 2.0]]))
    assert rows(source, "members", member=21).node_i.item() == "20"
    assert said(source.notes, "mass 30 t")
    assert said(source.notes, f"base shear {forces(source, 'W1', 'EX').Vz.iloc[0]:.5g} kN")


def test_a_thicker_fibre_is_a_flange(ops):
    source = watched_wall(ops, thicknesses=(0.8,) + (0.25,) * (FIBRES - 1))
    assert set(rows(source, "members", role="wall").outline) == {"flanged"}


def test_the_first_edition_reads_no_wall(ops):
    source = watched_wall(ops, edition=1)
    assert source.tables["members"].rows.member.tolist() == ["21"]
    assert said(source.alerts, "MVLEM2d: 6 in all")


def test_saving_does_not_overwrite_a_schedule_of_walls(sources, tmp_path):
    recorder = sources["MVLEM_3D"][0]
    recorder.save(tmp_path)
    (tmp_path / "walls.csv").write_text(WALLS_CSV)
    with pytest.raises(ec8post.InputError, match="holds a project"):
        recorder.save(tmp_path)

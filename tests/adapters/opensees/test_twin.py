"""One building, modelled plainly and again as awkwardly as can be, through the whole check."""

import numpy as np
import pytest

import ec8post
from tests.adapters.opensees.models import Building, capture, rows

SETTINGS = """
[design]
ductility_class = "DCH"
q0 = 4.5
{design}
[materials]
concrete = "C30/37"
steel = "B500C"
[model]
source = "frame.h5"
{loads}
"""
BEAMS = """section,b,h,cover,top_i,bottom_i,top_mid,bottom_mid,top_j,bottom_j,hoops_end,hoops_mid
beam-1,300,550,30,4d16,3d16,2d16,3d16,3d20,4d14,d8/90,d8/200
"""
COLUMNS = """section,b,h,cover,bar,bars_b,bars_h,hoops_end,hoops_mid,legs_b,legs_h,hoops_joint
column-1,350,550,30,20,3,5,d10/100,d8/200,5,3,d10/80
column-2,400,400,30,20,3,4,d10/100,d8/200,4,3,d10/80
"""


def checks(ops, folder, twin, method):
    ops.wipe()
    building = Building(ops, twin)
    recorder = capture(ops, **building.units)
    building.gravity()
    recorder.record("G")
    if method == "static":
        for tag, (name, direction) in enumerate({"EX": (1, 0, 0), "EY": (0, 1, 0)}.items(), 2):
            building.push(tag, direction)
            recorder.record(name, minus="G")
            building.unload(tag)
        settings = SETTINGS.format(design="T1 = 0.4\nTC = 0.5", loads='[loads]\nx = "EX"\ny = "EY"')
    else:
        recorder.seismic(q=4.5, a_g=0.3, ground="C", type=1, method=method)
        settings = SETTINGS.format(design="", loads="")
    assert len(rows(recorder.source(), "members")) == (78 if twin else 39)
    recorder.save(folder / "frame.h5")
    for name, text in {"ec8post.toml": settings, "beams.csv": BEAMS, "columns.csv": COLUMNS}.items():
        (folder / name).write_text(text)
    sizes = rows(recorder.source(), "properties")
    sizes[sizes.Iz > 2 * sizes.Iy][["member"]].assign(angle=90).to_csv(folder / "members.csv", index=False)
    results = ec8post.check(folder)
    assert not any("turned" in warning for warning in results.warnings)
    return results.checks.set_index(["kind", "id", "check", "location", "plane"]).sort_index()


@pytest.mark.parametrize("method", ["static", "modal", "lateral-force"])
def test_the_twin_gives_the_same_results_to_a_thousandth(ops, tmp_path, method):
    plain, twin = (checks(ops, tmp_path / str(twin), twin, method) for twin in (False, True))
    assert plain.index.equals(twin.index)
    assert {"pass", "fail"} <= set(plain.status)
    assert "not_checked" not in set(plain.status)
    assert plain.status.equals(twin.status)
    for column in ("demand", "capacity", "utilisation"):
        alike = np.isclose(plain[column], twin[column], rtol=1e-3, atol=1e-6, equal_nan=True)
        assert (twin[column] / plain[column])[~alike].to_dict() == {}

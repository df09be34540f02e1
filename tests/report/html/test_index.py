"""The index's walls, lengths, schedule and 3D view."""

import base64
import json
import math
import re

import numpy as np
import pytest

from ec8post.checks.scope import OUT_OF_SCOPE
from ec8post.checks.sheet import STATUSES
from tests.builder import building, rows, walled
from tests.report.reading import part, plain


def index_of(frame, folder, only=()):
    results = frame.check()
    return results, results.write_report(folder, only=only).read_text(encoding="utf-8")


def extent(figure, title):
    """Of a member's shape, in pixels."""
    course = re.search(rf'<title>{title}:.*?d="M([-\d ]+)', figure)[1]
    return np.ptp(np.array(course.split(), dtype=float).reshape(-1, 2), axis=0)


def view_of(index):
    return json.loads(re.search(r'id="view-data">(.*?)</script>', index, re.S)[1])


def unpacked(view, text, first=0):
    """Under each element's kind and name, its status and utilisation."""
    codes = np.frombuffer(base64.b64decode(text), "<u2").tolist()
    named = zip(view["kinds"][first:], view["names"][first:], codes, strict=False)
    return {(kind, name): (STATUSES[code // 8192 - 1], (code % 8192 - 1) / 100) for kind, name, code in named if code}


def test_a_wall_has_its_true_length_and_its_place_in_the_tables(tmp_path):
    results, index = index_of(walled(y=(0, 5), z=(0, 3)), tmp_path)
    elevation, plan = (re.search(rf'id="{name}".*?</figure>', index, re.S)[0] for name in ("frame-X1", "floor-1"))
    # The wall is 300 x 3000 and 3 m high, and the beam is 7 m long.
    for figure, size in ((elevation, (3000, 3000)), (plan, (3000, 300))):
        scale = extent(figure, "beam XA1.1")[0] / 7000
        assert extent(figure, "wall CA1.1") == pytest.approx(scale * np.array(size), abs=1.5)
    view = view_of(index)
    assert np.abs(view["reach"][str(view["names"].index("CA1.1"))]).tolist() == [1500, 0]

    bending = rows(results, "wall.flexure", "CA1.1")["utilisation"].max()
    assert re.search(rf"CA1.1 wall W 1 X1 Y1 {bending:.2f} \d", plain(part(index, "members")))
    schedule = plain(part(index, "schedule"))
    assert "W 2 members 300 × 3000 600 long, 12d16 (3 along b, 5 along h) d10/70; 5, 3 d12/200, d12/200" in schedule


def test_each_section_has_the_longest_length_of_each_face_and_a_link_to_its_working(tmp_path):
    frame = building(x=(0, 5, 12)).beam(top_i="4d16", bottom_j="3d16+1d12", top_length=None, bottom_length=300)
    results, index = index_of(frame.column(lap_length=None), tmp_path, only=None)
    table, ends = part(index, "lengths"), rows(results, "beam.bar_extension")
    top, bottom = (ends[ends["status"] == status].nlargest(1, "demand").iloc[0] for status in ("to_detail", "fail"))
    lap = rows(results, "column.lap_length").nlargest(1, "demand").iloc[0]
    for row, after in ((top, " ≥"), (bottom, " has 300 fail"), (lap, " ")):
        assert f"≥ {math.ceil(row.demand)} mm at {row.id}{after}" in plain(table)
        assert f'href="members/{row.id}.html#{row.check}"' in table
    assert "with the straight part" in plain(table)


def test_the_basis_has_both_situations_and_the_scope_is_the_one_list(tmp_path):
    _, index = index_of(building().persistent({"G": 1.35}, {"G": 1.0}), tmp_path)
    basis = plain(part(index, "basis"))
    assert "persistent G = 1.35; G = 1 given" in basis and "creep 2 default" in basis
    assert re.search(r"Seismic combinations G.*Persistent combinations 1.35 ?G; ", basis)
    assert all(sentence in plain(part(index, "not-checked")) for sentence in OUT_OF_SCOPE)


@pytest.mark.parametrize("name", ["faulty", "mixed"])
def test_the_view_holds_the_worst_row_of_every_element_under_every_rule(report, name):
    results, folder = report(name)
    view = view_of((folder / "index.html").read_text(encoding="utf-8"))
    checks = results.checks.query("kind in ('beam', 'column', 'wall', 'joint')")
    checks = checks.assign(rank=checks["status"].map(STATUSES.index)).sort_values(["rank", "utilisation"])
    found = {one["id"]: unpacked(view, one["results"], one["first"]) for one in view["checks"]}
    assert set(found) == set(checks["check"])
    for row in checks.drop_duplicates(["kind", "id", "check"], keep="last").itertuples():
        status, used = found[row.check]["brace" if row.id == "brace" else row.kind, row.id]
        expected = -0.01 if math.isnan(row.utilisation) else min(row.utilisation, 81.9)
        assert (status, used) == (row.status, pytest.approx(expected, abs=0.0051))
    failing = {key for key, (status, _) in unpacked(view, view["worst"]).items() if status == "fail"}
    assert failing == set(checks.query("status == 'fail'")[["kind", "id"]].itertuples(index=False, name=None))
    if name == "mixed":
        assert found["beam.shear_hoops"]["brace", "brace"][0] == "not_checked"

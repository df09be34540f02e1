"""Small irregular frames, analysed with OpenSees. The right values are model-computed."""

import pytest

import ec8post
from ec8post.checks.sheet import STATUSES
from tests.builder import one
from tests.conftest import DATA

WORST_ROWS = [
    # The frame runs at 45 degrees, so round column C20 takes hypot(113.0, 113.0) = 159.8 kN against 117.2, whatever
    # its angle.
    ("round_skew", "column.shear_hoops", "C20", "fail", (1.33, 1.4)),
    # B1 ties two raking columns and carries 535 kN of tension. Its steel yields at 524 kN, so it has no bending
    # resistance.
    ("beam_tension", "beam.flexure_tension", "B1", "fail", None),
    # The only wall stands in the basement, and earns the frame above no exemption. Joint 11 has 653.3 against 327.2
    # kNm.
    ("basement_walls", "joint.strong_column", "11", "fail", (1.96, 2.04)),
    # The ground floor is held sideways, so the columns hinge at z = 0: alpha omega 0.0270 against 0.0951, as with
    # base_level = 0.
    ("basement", "column.confinement", "C20", "fail", (3.45, 3.6)),
    # No beam limits the hinge at the top of the infill: V >= (1.1 x 229.9 + 62.7)/0.9 = 351 kN against 223.5.
    ("infill", "column.shear_hoops", "C20", "fail", (1.54, 2.6)),
    # The beam hinges beside the column that it carries: 1.2 x 2 x 492.8/3.325 + 20 x 3.325/2 = 389 kN at the face,
    # which an OpenSees pushover confirms, and 365 kN against 295.8 where the mid hoops start.
    ("transfer_shear", "beam.shear_hoops", "T1", "fail", (1.18, 1.35)),
    # Beside the carried column is a critical region: rho 0.01336 against 0.00961.
    ("transfer_steel", "beam.rho_max", "T1", "fail", (1.35, 1.43)),
    # P1 to P3 are pinned to a wall that is not in the tables: their tips carry 47 kN. They hinge at the column: 540.8
    # kNm against 425.7 and 394.8.
    ("pinned_wall", "joint.strong_column", "6", "fail", (1.33, 1.41)),
    # The rafter, at 21.8 degrees, bends the joint like any beam: 540.8 against 371.6 kNm.
    ("rafter", "joint.strong_column", "6", "fail", (1.38, 1.5)),
    # One beam with deeper ends hinges at the columns: (183.8 + 139.3)/5.55 + 20 x 5.55/2 = 114 kN, not 568.
    ("section_change", "beam.shear_.*", "B.*", "pass", None),
    # The sway towards -x is missing, and would fail at 1.31. The verdict is incomplete.
    ("one_sense", "analysis\\..*", ".*", "not_checked", None),
    # Hoops of 4 mm fail in DCL too: 6/4.
    ("thin_hoops", "beam.hoop_diameter", ".*", "fail", (1.49, 1.51)),
    # In sagging the top is the compression face: 628 against 462 mm2.
    ("top_half", "beam.top_half", ".*", "fail", (1.34, 1.38)),
    # Secondary beam 212 still bends joint 13: 375.5 against 341.3 kNm. Under G + 3.9 x 1.15 E it fails itself.
    ("secondary_beam", "joint.strong_column", "13", "fail", (1.08, 1.12)),
    ("secondary_beam", "beam.flexure", "212", "fail", (1.15, 1.6)),
    # Two legs across a 700 x 400 beam stand 632 mm apart, against 0.75 d = 266.
    ("wide_beam", "beam.leg_spacing", ".*", "fail", (2.3, 2.45)),
]


def checked(name):
    return ec8post.check(DATA / "cases" / "frames" / name)


@pytest.mark.parametrize(("name", "check", "ids", "status", "bounds"), WORST_ROWS, ids=[row[0] for row in WORST_ROWS])
def test_the_worst_row(name, check, ids, status, bounds):
    rows = checked(name).checks
    rows = rows[rows.check.str.fullmatch(check) & rows.id.str.fullmatch(ids)]
    assert max(rows.status, key=STATUSES.index) == status
    assert bounds is None or bounds[0] <= rows.utilisation.max() <= bounds[1]


def test_cantilevers_with_an_edge_beam_are_secondary():
    results = checked("balcony")
    assert not results.graph.edges["4", "17"]["primary"] and not results.graph.edges["12", "18"]["primary"]
    assert "fail" not in set(results.checks.query("id in ['K0', 'K4']").status)


def test_the_end_hoops_are_asked_to_reach_a_carried_column():
    row = one(checked("transfer_hoops"), "beam.critical_length", "T1", "mid")
    assert (row.demand, row.status) == (3700, "to_detail")


@pytest.mark.parametrize(("name", "doubt"), [("one_sense", "sway_senses"), ("small_displacements", "period")])
def test_a_doubt_makes_the_verdict_incomplete(name, doubt):
    results = checked(name)
    assert (results.verdict, one(results, f"analysis.{doubt}").status) == ("incomplete", "not_checked")


def test_a_haunched_beam_passes():
    assert checked("section_change").verdict == "pass"

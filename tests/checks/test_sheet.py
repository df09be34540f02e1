"""How two numbers become a verdict."""

import math

import pytest

from ec8post.checks.rows import Rows
from ec8post.checks.rule import ALL, Rule
from ec8post.checks.rulebook import RULES
from ec8post.checks.sheet import STATUSES, Sheet
from ec8post.clauses.materials import mean_tensile_strength

PLAIN = Rule("beam.plain", "", "", ALL, ("s", "s_max"), detail="lap_spacing")


def judged(rule=PLAIN, worst_of_group=False, count=1, flags=None, **values):
    sheet = Sheet()
    rows = Rows(count, {"DCH": False, "DCM": True, "DCL": False, "element": 0} | values)
    sheet.check(rule, rows, worst_of_group=worst_of_group, **flags or {})
    (block,) = sheet.checks
    (status,) = block.status
    return STATUSES[status], block.utilisation[0]


@pytest.mark.parametrize(
    ("demand", "capacity", "extra", "status", "utilisation"),
    [
        (1 + 5e-10, 1, {}, "pass", 1),
        (1 + 2e-9, 1, {}, "fail", 1),
        (-3, 1, {}, "pass", 0),
        (0, 0, {}, "pass", 0),
        (1, 0, {}, "fail", math.inf),
        (1, -2, {}, "fail", math.inf),
        (0, 0, {"failed": True}, "fail", math.inf),
        (1, 2, {"waiver": "a"}, "pass", 0.5),
        (2, 1, {"waiver": "a"}, "exempt", 2),
        (1, 2, {"doubt": "why"}, "not_checked", math.nan),
        (2, 1, {"doubt": "why"}, "fail", 2),
        (2, 1, {"undecided": "why"}, "not_checked", math.nan),
        (math.nan, 1, {"missing": True}, "to_detail", math.nan),
        (math.nan, 1, {}, "not_checked", math.nan),
        (0, math.nan, {}, "not_checked", math.nan),
        (math.nan, 1, {"waiver": "a"}, "not_checked", math.nan),
    ],
)
def test_verdict(demand, capacity, extra, status, utilisation):
    expected = (status, pytest.approx(utilisation, nan_ok=True))
    assert judged(s=[demand], s_max=[capacity], flags=extra) == expected
    assert judged(s=[demand], s_max=[capacity], **extra) == expected, "flags as columns, as first released"


def test_a_tag_that_is_not_supplied_is_an_error():
    misspelt = {"under column": True, "end hoops to reach a column": False}
    with pytest.raises(KeyError, match="under a column"):
        judged(RULES["beam.critical_length"], h=500, l_w=600, **misspelt)


def test_a_misspelt_flag_or_replacement_is_an_error():
    with pytest.raises(TypeError, match="dout"):
        judged(s=1, s_max=2, flags={"dout": "why"})
    with pytest.raises(KeyError, match="l_cll"):
        Rows(1, {"l_cl": 1.0}).replace(l_cll=2.0)


def test_a_nan_input_decides_nothing():
    rule = Rule("beam.strength", "", "", ALL, ("s", "f_ctm"), (mean_tensile_strength,))
    assert judged(rule, s=[0.0], f_ck=[math.nan])[0] == "not_checked"


def test_the_worst_of_a_group_is_never_a_pass_beside_a_nan():
    assert judged(worst_of_group=True, count=2, s=[1, math.nan], s_max=2, group=[0, 0])[0] == "not_checked"

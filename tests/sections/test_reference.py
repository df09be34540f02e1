"""The stored values of structuralcodes in tests/data/sections.json, at the tolerances that the file states."""

import json
import math
from pathlib import Path

import pytest

from ec8post.sections import Circle, ConcreteLaw, Rectangle, Section, SectionSet, Tee

REFERENCE = json.loads((Path(__file__).parents[1] / "data" / "sections.json").read_text())
CASES = REFERENCE["cases"] + REFERENCE["pivot_c_cases"]


def section_of(case):
    dims = case["dims"]
    if case["shape"] == "rect":
        outline = Rectangle(dims["b"], dims["h"])
    elif case["shape"] == "tee":
        outline = Tee(dims["bf"], dims["hf"], dims["bw"], dims["h"])
    else:
        outline = Circle(dims["D"])
    bars = tuple((y, z, math.pi * diameter**2 / 4) for y, z, diameter in case["bars"])
    return Section(outline, bars, ConcreteLaw.of(case["fck"], case["fck"] / 1.5), case["fyk"] / 1.15)


def tolerance_of(case):
    if case["fck"] > 50:
        return 2e-4
    return 1e-4 if case["shape"] == "circle" else 1e-5


@pytest.fixture(scope="module")
def solved():
    return SectionSet([section_of(case) for case in CASES]).ultimate(
        range(len(CASES)), [case["N_kN"] * 1e3 for case in CASES], [math.radians(case["angle_deg"]) for case in CASES]
    )


def test_all_86_values_are_there():
    assert len(CASES) == 86


@pytest.mark.parametrize("row", range(len(CASES)), ids=[case["id"] for case in CASES])
def test_reference_value(solved, row):
    case = CASES[row]
    assert solved.M_Rd[row] / 1e6 == pytest.approx(case["M_Rd_kNm"], rel=tolerance_of(case))
    if "x_mm" in case:
        assert solved.x[row] == pytest.approx(case["x_mm"], rel=1e-3)
        assert math.degrees(solved.na_angle[row]) == pytest.approx(case["na_normal_deg"], abs=0.02)

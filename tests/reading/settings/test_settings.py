from pathlib import Path

import pytest

import ec8post
from ec8post.model.settings import Design, Loads, Materials, ModelSettings, National, Readings
from ec8post.reading.cells.schema import SCHEMA
from ec8post.reading.settings.parsing import validate_group
from tests.reading.editing import append, configure, content, refusal


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("q0 = 3.9", "q0 = 3.9\ndrift_limt = 0.01", "design.drift_limt: Unknown setting. Did you mean 'drift_limit'?"),
        ("[project]", "[projekt]", "projekt: Unknown setting. Did you mean 'project'?"),
        ("[materials]", "[materials]\nq = 3", "materials.q: Unknown setting. It belongs under [design]"),
        ("q0 = 3.9", "", "design.q0: Not given. DCM needs it"),
        ("TC = 0.5", "", "design.TC: Not given"),
        ("T1 = 0.6", "T1 = { y = 0.6 }", "design.T1: Not given for x"),
        ("T1 = 0.6", "T1 = 0", "design.T1: Cannot use 0"),
        ("q0 = 3.9", "q0 = 0.9", "design.q0: Cannot use 0.9"),
        ("q0 = 3.9", "q0 = true", "design.q0: Cannot use 'true'. Give a number"),
        ("q0 = 3.9", "q0 = nan", "design.q0: Cannot use 'nan'. Give a finite number"),
        ("q0 = 3.9", "q0 = [3.9, 3]", "design.q0: Cannot use"),
        ("q0 = 3.9", "q0 = 3.9\nwall_shear_fraction = 50", "a fraction from 0 to 1"),
        ("q0 = 3.9", "q0 = 3.9\ntheta = -0.1", "design.theta"),
        ("q0 = 3.9", "q0 = 3.9\nfloor_levels = [3500]", "design.floor_levels: The level 3500 is outside the frame"),
        ('"DCM"', '"DCX"', "It must be 'DCL', 'DCM' or 'DCH'"),
        ('ductility_class = "DCM"', "", "design.ductility_class: Not given"),
        ('"C30/37"', '"C300"', "materials.concrete: Unknown concrete class"),
        ('"B500B"', '"B500"', "materials.steel: Unknown steel grade"),
        ('length_unit = "m"', "", "model.length_unit: The unit is not given"),
        ('force_unit = "kN"', 'force_unit = "m"', "model.force_unit: 'm' is the wrong kind of unit"),
        ("[model]", '[model]\nencoding = "rot13"', "model.encoding: Unknown encoding"),
        ("format = 1", "format = 2", "format: Cannot use '2'"),
        ('x = "EX"', "", "No seismic action is named"),
        ('x = "EX"', 'y = "EX"', "loads.y: The frame lies in a plane along x"),
        ('x = "EX"', 'x = "EQX"', "Did you mean 'EX'?"),
        ('x = "EX"', 'x = "G"', "loads.x: Already used for another load"),
        ('gravity = "G"', "gravity = {}", "loads.gravity: No case is named"),
        ("[loads]", "[national]\ncot_theta_min = 2.6\n[loads]", "above cot_theta_max"),
    ],
)
def test_a_bad_setting_is_one_problem(plane, old, new, said):
    configure(plane, old, new)
    assert said in refusal(plane)


def test_a_space_frame_needs_both_actions(space):
    configure(space, 'y = "EY"', "")
    assert "loads.y: Not given" in refusal(space)


def test_values_take_any_letter_case(plane):
    before = content(plane)
    for old, new in (("DCM", "dcm"), ("C30/37", "c30/37"), ("B500B", "b500b"), ('"kN"', '"KN"'), ('"EX"', '"ex"')):
        configure(plane, old, new)
    append(plane / "ec8post.toml", '[rules]\nalpha_n = "BARS"\n')
    assert content(plane) == before


def test_dcl_needs_only_a_behaviour_factor(plane):
    configure(plane, '"DCM"\nq0 = 3.9\nT1 = 0.6\nTC = 0.5', '"DCL"')
    assert "design.q: Not given" in refusal(plane)
    configure(plane, '"DCL"', '"DCL"\nq = 1.5')
    assert ec8post.load(plane).warnings == ()


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [("q0 = 3.9", "q0 = 3.9\nq = 4", "above q0"), ("q0 = 3.9", "q0 = 4.6", "above 4.5"), ("DCM", "DCL", "above 1.5")],
)
def test_generous_behaviour_factors_are_warned_of(plane, old, new, said):
    configure(plane, old, new)
    (warning,) = ec8post.load(plane).warnings
    assert said in warning


def test_levels_are_in_the_models_unit(plane):
    configure(plane, "TC = 0.5", "TC = 0.5\nbase_level = 3.5\nfloor_levels = [6.5, 3.5]")
    model = ec8post.load(plane)
    assert (model.base_level, model.floor_levels) == (3500, (3500, 6500))


def test_one_group_is_validated_under_its_key():
    design = validate_group(Design, {"ductility_class": "dch", "q0": 4, "T1": {"X": 1}})
    assert (design.ductility_class, design.q0.y, design.T1.x, design.T1.y) == ("DCH", 4, 1, None)
    with pytest.raises(ec8post.InputError, match=r"other\.toml, design\.ductility_class: Not given"):
        validate_group(Design, {}, "other.toml", "design")


def test_the_manual_names_every_setting_and_column():
    manual = "".join(
        page.read_text("utf-8") for page in (Path(__file__).parents[3] / "docs").glob("*.md") if page.name != "rules.md"
    )
    names = {
        name for group in (Design, Materials, ModelSettings, Loads, Readings, National) for name in group.model_fields
    }
    names |= {name for columns in SCHEMA.values() for name in columns}
    assert [name for name in sorted(names) if f"`{name}`" not in manual] == []

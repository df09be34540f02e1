"""What ec8post solves where a script has no gravity stage, no masses, or G and Q in one stage."""

import pytest
from pytest import approx

from ec8post import InputError
from tests.adapters.opensees.models import forces, said
from tests.adapters.opensees.script.watching import SPECTRUM, G, stages, watched

BEAM = "eleLoad('-ele', 3, '-type', '-beamUniform', {})"
G_AND_Q = f"""
    build(); pattern('Plain', 1, 1); {BEAM.format(-10.0)}; pattern('Plain', 2, 1); {BEAM.format(-5.0)}
    load(3, 0.0, -20.0, 0.0); analyze(4); loadConst('-time', 0.0); push(3)
"""


def options(**keys):
    return SPECTRUM | {"opensees": keys}


def test_patterns_are_solved_with_the_factors_of_their_series(ops):
    lines = f"""
        build(); timeSeries('Constant', 2, '-factor', 4.0); pattern('Plain', 1, 2, '-fact', 0.5); {BEAM.format(-5.0)}
        pattern('Plain', 2, 1); load(3, 50.0, 0.0, 0.0)
    """
    recording = watched(ops, lines)
    assert stages(recording) == [G]
    assert not recording.source("model.py").alerts


def test_a_series_whose_factor_is_unknown_is_an_alert(ops):
    lines = (
        f"build(); timeSeries('Path', 2, '-dt', 9.0, '-values', 0.0, 2.0); pattern('Plain', 1, 2); {BEAM.format(-10.0)}"
    )
    assert said(watched(ops, lines).findings.alerts, "pattern 1 was solved at a factor of 1, whatever its Path series")


@pytest.mark.parametrize("sideways", [3.0, 30.0])
def test_gravity_is_parted_from_the_lateral_loads_of_its_pattern(ops, sideways):
    lines = f"build(); mass(3, 8.0, 0.0, 0.0); pattern('Plain', 1, 1); {BEAM.format(-10.0)}"
    source = watched(ops, f"{lines}; load(3, {sideways}, 0.0, 0.0); analyze(4)", SPECTRUM).source("model.py")
    assert source.settings["loads"]["gravity"] == "gravity"
    assert [forces(source, tag, "gravity").N.iloc[0] for tag in (1, 2)] == approx([30, 30])
    assert forces(source, 1, "stage1").empty


def test_named_patterns_come_apart_and_give_the_masses(ops):
    settings = options(patterns={"G": 1, "Q": [2]}, masses="gravity") | {"loads": {"gravity": {"G": 1, "Q": 0.3}}}
    recording = watched(ops, G_AND_Q, settings)
    assert {name: load[2] for name, load in recording.totals().items()} == approx({"stage1": 110, "G": 60, "Q": 50})
    assert recording.findings.mass == approx((60 + 0.3 * 50) / 9.81)
    assert not said(recording.source("model.py").alerts, "masses weigh")


def test_masses_from_gravity_give_the_period_of_the_same_masses_in_the_script(ops):
    own = watched(ops, "build(); gravity()\nfor n in (3, 4): mass(n, 30 / 9.81, 0.0, 0.0)", SPECTRUM).findings
    made = watched(ops, "build(); mass(3, 99.0, 0.0, 0.0); gravity()", options(masses="gravity")).findings
    assert made.settings["design"]["T1"] == approx(own.settings["design"]["T1"])
    assert said(made.notes, "its share of the gravity load over g")


def test_the_weight_of_a_diaphragm_reaches_its_columns(ops):
    lines = """
        model('basic', '-ndm', 3, '-ndf', 6); geomTransf('Linear', 1, 1.0, 0.0, 0.0)
        for k, (x, y) in enumerate([(0, 0), (4, 0), (4, 4), (0, 4)], 1):
            node(k, x, y, 0); node(10 + k, x, y, 3); fix(k, *[1] * 6)
            element('elasticBeamColumn', k, k, 10 + k, 0.16, 3e7, 1e7, 1e-3, 2e-3, 2e-3, 1)
        node(9, 2, 2, 3, '-mass', 40, 40, 0, 0, 0, 99); fix(9, 0, 0, 1, 1, 1, 0); rigidDiaphragm(3, 9, 11, 12, 13, 14)
    """
    source = watched(ops, lines, options(gravity="masses")).source("model.py")
    assert forces(source, 1, "stage1").N.iloc[0] == approx(40 * 9.81 / 4)
    assert said(source.alerts, "has no gravity load")


def test_weight_that_no_stage_carries_is_an_alert(ops):
    lines = f"build(); gravity(); pattern('Plain', 7, 1); {BEAM.format(-5.0)}"
    assert said(watched(ops, lines).findings.alerts, "pattern 7 act in no static stage")
    assert not watched(ops, lines, {"opensees": {"patterns": {"Q": 7}}}).findings.alerts


@pytest.mark.parametrize(
    ("lines", "settings", "message"),
    [
        (G_AND_Q, options(patterns={"G": 8}), "opensees.patterns.G: .*no Plain load pattern 8. It has patterns 1-3"),
        (G_AND_Q, options(patterns={"G": [1, 1]}), "each of its patterns once"),
        (G_AND_Q, SPECTRUM, 'masses = "gravity"'),
        ("build(); mass(3, 6.0, 0.0, 0.0)", SPECTRUM, 'gravity = "masses"'),
        ("build(); pattern('Plain', 1, 1); load(3, 0.0, -9.0)", {}, "wrong length"),
    ],
)
def test_what_is_missing_is_named_with_its_mend(ops, lines, settings, message):
    with pytest.raises(InputError, match=message):
        watched(ops, lines, settings)


def test_weight_in_a_stage_that_the_spectrum_replaces_is_an_alert(ops):
    lines = "build(); gravity(); mass(3, 6.0, 0.0, 0.0); pattern('Plain', 2, 1); load(3, 50.0, -20.0, 0.0); analyze(4)"
    assert said(watched(ops, lines, SPECTRUM).findings.alerts, "stage2, whose vertical loads are in no other case")

import numpy as np
import pandas as pd
import pytest

import ec8post
from ec8post.model.fingerprint import fingerprints
from tests.reading.editing import FORCES, append, combine, configure, content, edit, refusal, scale, set_cells

BOTH_WAYS = {"EQ1": {"G": 1, "EX": 1}, "EQ2": {"G": 1, "EX": -1}}


def unsigned(forces, case="EX"):
    forces.loc[forces.case == case, FORCES] = forces[FORCES].abs()
    return forces


def envelope(forces):
    """EX as Max and Min rows, which lie 1 above and 2 below it."""
    own = forces[forces.case == "EX"]
    upper, lower = own.assign(**own[FORCES] + 1, step="max"), own.assign(**own[FORCES] - 2, step="MIN")
    return pd.concat([forces[forces.case != "EX"], lower, upper])


def test_tension_positive(plane):
    before = content(plane)
    edit(plane, "forces", lambda f: scale(f, ["N"], -1))
    assert "Gravity puts 12 of the 12 columns in tension" in refusal(plane)
    configure(plane, "[model]", '[model]\naxial = "Tension positive"')
    assert content(plane) == before


def test_gravity_from_several_cases_and_actions_by_pattern(plane):
    edit(plane, "forces", lambda f: pd.concat([f, f.replace({"G": "Q", "EX": "EX[+e]"})]))
    configure(plane, 'gravity = "G"\nx = "EX"', 'gravity = { g = 1, Q = 0.3 }\nx = ["EX[*", "E?"]')
    loading = ec8post.load(plane).loading
    assert (loading.gravity, loading.x) == ({"G": 1, "Q": 0.3}, ("EX[+e]", "EX"))


def test_a_case_without_signs_is_magnitudes_with_a_warning_until_it_is_declared(plane):
    edit(plane, "forces", unsigned)
    guessed = ec8post.load(plane)
    configure(plane, "[loads]", "[loads]\nspectral = true")
    declared = ec8post.load(plane)
    assert declared.cases["EX"].unsigned and declared.cases["G"].signed and declared.warnings == ()
    assert fingerprints(guessed)["forces"] == fingerprints(declared)["forces"]
    assert ["spectral = true" in warning for warning in guessed.warnings] == [True]


def test_max_rows_alone_are_magnitudes(plane):
    edit(plane, "forces", lambda f: f.assign(step=np.where(f.case == "EX", "Max", "")))
    case = ec8post.load(plane).cases["EX"]
    assert case.unsigned and case.rows.values[0, 0] == pytest.approx(76_474.89)


@pytest.mark.parametrize("way", ["step", "name", "tension-positive"])
def test_max_and_min_make_an_envelope(plane, way):
    edit(plane, "forces", envelope)
    if way == "name":
        edit(plane, "forces", lambda f: f.assign(case=(f.case + " " + f.step).fillna(f.case)).drop(columns="step"))
    if way == "tension-positive":
        edit(plane, "forces", lambda f: scale(f, ["N"], -1).replace({"max": "Min", "MIN": "Max"}))
        configure(plane, "[model]", '[model]\naxial = "tension-positive"')
    case = ec8post.load(plane).cases["EX"]
    assert (case.rows.values[0, 0], case.lower.values[0, 0]) == pytest.approx((-75_474.89, -78_474.89))


def test_modes_make_a_case_unsigned_and_need_rows_for_columns_only(plane):
    columns = pd.read_csv(plane / "members.csv", dtype=str).query("section.str.startswith('C')").member
    edit(plane, "forces", lambda f: pd.concat([f, f[(f.case == "EX") & f.member.isin(columns)].assign(case="EX1")]))
    (plane / "modes.csv").write_text("case,mode,period\nEX,EX1,0.6\n")
    configure(plane, 'x = "EX"', 'x = "EX*"')
    model = ec8post.load(plane)
    assert model.loading.x == ("EX",) and model.loading.modes["EX"][0].period == 0.6
    assert model.cases["EX"].unsigned and model.cases["EX1"].signed


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (lambda f: f[f.member != "30"], "No forces for member '30' in cases 'G', 'EX'"),
        (lambda f: f[(f.member != "30") | (f.case == "G")], "No forces for member '30' in case 'EX'"),
        (lambda f: f[(f.member != "30") | (f.station == 0)], "Forces at one station only for member '30'"),
        (lambda f: f[f.case == "G"], "loads.x: No forces are given for case 'EX'"),
        (lambda f: f.iloc[:0], "The table has no rows"),
        (lambda f: pd.concat([f, f.iloc[:1].assign(member="99")]), "Unknown member: '99'"),
        (lambda f: scale(f, FORCES, 0, f.case == "EX"), "The seismic case 'EX' is all zeros"),
        (lambda f: scale(f, ["station"], 1000), "The station lies beyond the member"),
        (lambda f: scale(f, ["My"], -1), "Gravity bends most beams upwards"),
        (lambda f: scale(f, ["My", "Vz"], -1), "Gravity bends most beams upwards"),
        (lambda f: f.assign(step="Max"), "Gravity has no signs in 'G'"),
        (lambda f: f.assign(step=np.where(f.case == "EX", "Min", "")), "Min rows but no Max rows"),
        (lambda f: envelope(f).iloc[:-1], "do not pair up"),
        (lambda f: envelope(f).drop(columns="step"), "Two different rows at the end of member"),
        (lambda f: pd.concat([f, f.iloc[:1].assign(My=500)]), "Two different rows at the end of member: '10'"),
        (lambda f: pd.concat([f, f.iloc[2:3].assign(case="ex", station=1)]), "spelt in two ways: 'ex' and 'EX'"),
        (lambda f: f.drop(columns="Vz"), "Missing column: Vz"),
    ],
)
def test_forces_that_would_give_a_false_verdict(plane, change, said):
    edit(plane, "forces", change)
    assert said in refusal(plane)


def test_components_out_of_the_plane_are_needed_only_where_they_count(plane, space):
    for folder in (plane, space):
        edit(folder, "forces", lambda f: f.drop(columns=["Vy", "T", "Mz"]))
    assert not ec8post.load(plane).cases["G"].rows.values[:, [1, 4]].any()
    assert "Missing columns: Vy, Mz. A space frame" in refusal(space)
    set_cells(plane, "members", 2, angle=90)
    assert "Missing columns: Vy, Mz. A column is turned" in refusal(plane)


def test_a_station_rounded_past_the_end_is_brought_back(plane):
    set_cells(plane, "forces", 3, station=3.504)
    assert ec8post.load(plane).cases["G"].rows.station[1] == 3500


def test_ready_made_combinations(plane):
    combine(plane, BOTH_WAYS)
    model = ec8post.load(plane)
    assert set(model.cases) == {"G", "EQ1", "EQ2"} and model.warnings == model.alerts == ()


@pytest.mark.parametrize(
    ("combinations", "said"),
    [
        (BOTH_WAYS | {"EQ3": {"EX": 1}}, "little or none of the gravity load in 'EQ3'"),
        ({"EQ1": {"G": 1}}, "The seismic part of every combination is all zeros"),
    ],
)
def test_what_is_no_seismic_combination(plane, combinations, said):
    combine(plane, combinations)
    assert said in refusal(plane)


def test_a_bare_spectrum_case_is_no_combination(plane):
    edit(plane, "forces", lambda f: f.assign(step=np.where(f.case == "EX", "Max", "")))
    configure(plane, 'x = "EX"', 'combinations = "EX"')
    assert "Only Max rows" in refusal(plane)


def test_a_sway_that_no_combination_covers_is_an_alert(space):
    combine(space, {"A": {"G": 1, "EX": 1, "EY": 0.3}, "B": {"G": 1, "EX": -1, "EY": -0.3}, "C": {"G": 1, "EY": 1}})
    (alert,) = ec8post.load(space).alerts
    assert "towards −y," in alert


def test_gravity_without_weight_is_an_alert(plane):
    edit(plane, "forces", lambda f: scale(f, FORCES, 0, f.case == "G"))
    assert "next to no weight" in ec8post.load(plane).alerts[0]


def test_an_action_that_includes_gravity_is_warned_of(plane):
    combine(plane, BOTH_WAYS)
    configure(plane, "combinations", "x")
    assert "'EQ1' seems to include gravity" in ec8post.load(plane).warnings[0]


@pytest.mark.parametrize("shear", ["Vy", "Vz"])
def test_reversed_shears_are_put_right_with_a_warning(space, shear):
    before = ec8post.load(space)
    edit(space, "forces", lambda f: scale(f, [shear], -1))
    model = ec8post.load(space)
    assert f"{shear} has the sign opposite" in model.warnings[0]
    for name, case in model.cases.items():
        np.testing.assert_allclose(case.rows.values, before.cases[name].rows.values, atol=1)
    assert not model.pieces.shear_reversed.any()


@pytest.mark.parametrize(
    ("column", "factor", "case", "flagged"), [("Vz", 0, "EX", []), ("Vz", -1, "EX", ["30"]), ("My", -1, "EX|G", ["30"])]
)
def test_other_contradictions_are_only_warned_of(plane, column, factor, case, flagged):
    edit(plane, "forces", lambda f: scale(f, [column], factor, (f.member == "30") & f.case.str.fullmatch(case)))
    model = ec8post.load(plane)
    assert "The shears contradict the moments in '30'" in model.warnings[-1]
    assert model.pieces.member[model.pieces.shear_reversed].tolist() == flagged


def test_a_point_load_between_or_at_stations_is_no_contradiction(plane):
    # 100 kN at 1 m on a simply supported span of 5 m.
    edit(plane, "forces", lambda f: f[(f.member != "30") | (f.case != "G")])
    append(plane / "forces.csv", "30,G,0,0,0,80,0,0,0\n30,G,5,0,0,-20,0,0,0\n")
    assert ec8post.load(plane).warnings == ()
    append(plane / "forces.csv", "30,G,1,0,0,-20,0,80,0\n30,G,1,0,0,80,0,80,0\n")
    assert ec8post.load(plane).warnings == ()


def test_tiny_forces_in_a_small_unit_are_refused_but_light_gravity_is_an_alert(plane):
    configure(plane, '"kN"', '"N"')
    assert "Check force_unit" in refusal(plane)
    edit(plane, "forces", lambda f: scale(f, FORCES, 1000, f.case == "EX"))
    assert "less than its own weight" in ec8post.load(plane).alerts[0]


@pytest.mark.parametrize("ends_only", [False, True])
def test_gravitys_shears_alone_reversed_are_warned_of(plane, ends_only):
    edit(plane, "forces", lambda f: scale(f, ["Vz"], -1, f.case == "G"))
    if ends_only:
        edit(
            plane, "forces", lambda f: f[(f.station == 0) | (f.station == f.groupby("member").station.transform("max"))]
        )
    model = ec8post.load(plane)
    assert "The shears contradict the moments" in model.warnings[-1]
    assert model.pieces.shear_reversed[model.pieces.section.str.startswith("B")].all()


def test_the_action_across_a_plane_frame_may_be_all_zeros(plane):
    edit(plane, "forces", lambda f: pd.concat([f, scale(f[f.case == "EX"], FORCES, 0).assign(case="EY")]))
    append(plane / "ec8post.toml", 'y = "EY"')
    assert ec8post.load(plane).warnings == ()


def test_displacements_that_are_all_zeros_measure_no_drift(plane):
    edit(plane, "displacements", lambda d: scale(d, ["ux"], 0))
    model = ec8post.load(plane)
    assert model.cases["EX"].displacements is None and "'EX' are all zeros" in model.warnings[0]


def test_a_member_with_nothing_but_zeros_is_warned_of(plane):
    edit(plane, "forces", lambda f: scale(f, FORCES, 0, f.member == "30"))
    assert "Every force is zero, in every case, in '30'" in ec8post.load(plane).warnings[0]


def test_a_column_left_wholly_blank_is_absent(plane, space):
    before = content(plane)
    edit(plane, "nodes", lambda n: n.assign(y=""))
    for folder in (plane, space):
        edit(folder, "forces", lambda f: f.assign(Vy="", Mz=""))
    assert content(plane) == before
    assert "Missing columns: Vy, Mz" in refusal(space)


def test_forces_on_the_nodes_are_not_section_forces(plane):
    edit(plane, "forces", lambda f: scale(f, FORCES, -1, f.station == f.groupby("member").station.transform("max")))
    assert "N changes sign from one end to the other" in refusal(plane)


def test_forces_rounded_to_whole_numbers_contradict_nothing(space):
    edit(space, "forces", lambda f: f.round(dict.fromkeys(FORCES, 0)))
    assert ec8post.load(space).warnings == ()

import pytest

from tests.adapters.csi.exports import force, portal

FORCES = "Element Forces - Frames"


def stepped(case, step, number="", case_type="", **values):
    other = {"CaseType": case_type, "StepType": step, "StepNum": number}
    return [force(3, station, case, other, **values) for station in (0, 6)]


def cases(source):
    return set(source.tables["forces"].rows[["case", "step"]].itertuples(index=False, name=None))


def test_signs(read):
    rows = read(portal() | {FORCES: [force(3, 0, P=1, V2=2, V3=3, M2=4, M3=5)]}).tables["forces"].rows
    assert rows[["N", "Vz", "Vy", "Mz", "My"]].iloc[0].tolist() == [-1, -2, 3, -4, 5]


def test_a_project_that_says_tension_positive_is_not_reversed_twice(read):
    assert read(portal(), model={"axial": "tension-positive"}).tables["forces"].rows["N"].iloc[0] == -60


def test_steps(read):
    rows = [
        *stepped("MODAL", "Mode", 1, "LinModal", M3=1),
        *stepped("RS", "Max", case_type="LinRespSpec", M3=2),
        *stepped("ENV", "Max", M3=3),
        *stepped("ENV", "Min", M3=-3),
        *stepped("EX", "Step By Step", 1, M3=4),
        *stepped("EX", "Step By Step", 2, M3=5),
        *stepped("PDELTA", "Max", M3=-6),
        *stepped("PDELTA", "Min", M3=-6),
        *stepped("Wind Max", "", 1, M3=7),
    ]
    source = read(portal() | {FORCES: rows})
    signed = {(case, "") for case in ("EX step 1", "EX step 2", "PDELTA", "Wind Max")}
    assert cases(source) == {("RS", "Max"), ("ENV", "Max"), ("ENV", "Min"), *signed}
    assert len(source.tables["forces"].rows) == 14


def test_etabs_17_ends_the_name_in_the_step(read):
    rows = [force(3, 0, case, M3=M3) for case, M3 in (("EQ 1 Max", 2), ("EQ 1 Min", -2), ("Dead", 1), ("Modal 1", 9))]
    rows = [{"Load Case/Combo": row.pop("OutputCase"), **row} for row in rows]
    assert cases(read(portal() | {FORCES: rows})) == {("EQ 1", "Max"), ("EQ 1", "Min"), ("Dead", "")}


@pytest.mark.parametrize(("step", "fault"), [("Max", "without its Min rows"), ("Max M3", "steps of the kind 'Max M3'")])
def test_a_case_that_cannot_be_used_is_refused_once_it_is_named(read, refusal, step, fault):
    tables = portal()
    tables[FORCES] += stepped("EQ1", step, case_type="Combination", P=-50)
    source = read(tables)
    assert cases(source) == {("G", "")}
    assert fault in " ".join(source.notes)
    assert fault in refusal(tables, loads={"combinations": ["EQ*"]})


def test_only_signed_global_displacements_are_kept(read):
    def moved(joint, case, step=""):
        return {"Joint": joint, "OutputCase": case, "StepType": step, "U1|mm": 12, "U2|mm": 0}

    tables = portal() | {
        "Joint Displacements": [moved(3, "EX"), moved(4, "EX"), moved(99, "EX"), moved(3, "RS", "Max")],
        "Joint Local Axes Assignments 1 - Typical": [{"Joint": 4, "AngleA": 30, "AngleB": 0, "AngleC": 0}],
    }
    source = read(tables)
    assert source.tables["displacements"].rows.to_numpy().tolist() == [["3", "EX", 0.012, 0]]
    assert "own local axes are left out: '4'" in source.warnings[0]
    assert "Peak displacements" in " ".join(source.notes)


def test_bad_cells_are_all_listed_with_their_places(refusal):
    tables = portal()
    tables[FORCES][1]["M3|KN-m"] = ""
    tables[FORCES][2]["P|KN"] = "Infinity"
    tables["Connectivity - Frame"][0]["JointJ"] = ""
    for point in tables["Joint Coordinates"]:
        del point["Z|m"]
    message = refusal(tables)
    assert "model.xlsx, sheet Element Forces - Frames 5, row 5, M3: Blank" in message
    assert "row 6, P: Not a finite number" in message
    assert "row 4, JointJ: Blank" in message
    assert "Missing column: Global Z or Z" in message

import numpy as np
import pytest

import ec8post
from ec8post.model.fingerprint import fingerprints
from ec8post.reading.build import build_model
from tests.reading.editing import FORCES, configure, edit, move_analysis, refusal, replace_in


@pytest.fixture
def assign(space):
    move_analysis(space)

    def write(*lines):
        (space / "members.csv").write_text("\n".join(lines), encoding="utf-8")
        return space

    return write


def pieces(folder):
    return ec8post.load(folder).pieces.set_index("member")


def rows_of(model, case, member):
    rows = model.cases[case].rows
    return rows.values[rows.piece == model.pieces.member.tolist().index(member)]


@pytest.mark.parametrize(
    ("wanted", "members"),
    [
        ("10-35", ["10", "20", "30"]),
        ("10 – 20", ["10", "20"]),
        ("61?", ["610"]),
        ("6*0", ["60", "600", "610", "620", "630"]),
        ('"10, 40-50"', ["10", "40", "50"]),
    ],
)
def test_ranges_and_patterns(assign, wanted, members):
    role = pieces(assign("member,role", f"{wanted},secondary")).role
    assert role.index[role == "secondary"].tolist() == members


def test_a_range_keeps_its_prefix_and_padding(assign, space):
    for table in ("members", "forces"):
        edit(space / "analysis", table, lambda t: t.replace({"member": {"10": "C01", "20": "C02", "40": "C2"}}))
    role = pieces(assign("member,role", "C01-C09,secondary")).role
    assert role.index[role == "secondary"].tolist() == ["C01", "C02"]


@pytest.mark.parametrize("order", [1, -1])
def test_an_id_wins_cell_by_cell_in_any_order(assign, order):
    found = pieces(assign("member,section,role", *["10-20,C1,secondary", "20,C3,"][::order]))
    assert found.loc[["10", "20", "40"], ["section", "role"]].to_numpy().tolist() == [
        ["C1", "secondary"],
        ["C3", "secondary"],
        ["C5", "primary"],
    ]


def test_an_object_reaches_its_pieces_and_their_own_ids_win(assign, space):
    edit(space / "analysis", "members", lambda m: m.assign(object=m.member.replace({"20": "10", "40": "10"})))
    assert pieces(assign("member,section", "40,C3", "10,C1")).section[["10", "20", "40"]].tolist() == ["C1", "C1", "C3"]


def test_lengths_are_in_the_unit_of_their_own_header(assign, space):
    edit(space / "analysis", "members", lambda m: m.assign(clear_length=2.5))
    assert pieces(assign("member,clear_length [cm]", "10,280")).clear_length[:2].tolist() == pytest.approx([2800, 2500])


@pytest.mark.parametrize(
    ("lines", "said"),
    [
        (["10-20,C1,", "2?,C3,"], "members.csv, row 3, section: Rows 2 and 3 give a different section to '20'"),
        (["10,C1,", "10,C3,"], "Rows 2 and 3 give a different section to '10'"),
        (["10,C1,", "11,C1,"], "members.csv, row 3, member: The source has no such member: '11'"),
        (["Z*,C1,"], "no such member: 'Z*'"),
        (["1-999999999,C1,"], "Not a usable range"),
        (["20-10,C1,"], "Not a usable range"),
        (["10,C1,", "20,C7,"], "members.csv, row 3, section: Unknown section: 'C7'"),
        (["30,,90"], "members.csv, row 2, angle: An angle is given for a beam"),
    ],
)
def test_refusals(assign, lines, said):
    assert said in refusal(assign("member,section,angle", *lines))


def test_a_new_angle_turns_the_forces(assign):
    # Column 40 rises with z along +Y, so y is along +X. At angle 0, z is along +X and y along -Y.
    before = ec8post.load(assign("member,angle", "40,90"))
    model = ec8post.load(assign("member,angle", "40,0"))
    N, Vy, Vz, My, Mz = rows_of(before, "EX", "40").T
    assert rows_of(model, "EX", "40").tolist() == np.column_stack([N, -Vz, Vy, Mz, -My]).tolist()
    assert (rows_of(model, "EX", "10") == rows_of(before, "EX", "10")).all()
    assert fingerprints(build_model(model.source)) == fingerprints(model)


def test_an_oblique_angle_on_a_column_that_runs_down(assign):
    # Column 10 runs down with z along +Y, so y is along -X. At 60 degrees z is (cos 60, sin 60).
    *_, My, Mz = rows_of(ec8post.load(assign("member,angle", "10,90")), "EX", "10").T
    model = ec8post.load(assign("member,angle", "10,60"))
    assert rows_of(model, "EX", "10")[:, 3] == pytest.approx(-Mz * 0.5 + My * 0.75**0.5)
    assert model.warnings == ()


def test_unsigned_forces_turn_by_right_angles_only(assign, space):
    configure(space, "[loads]", "[loads]\nspectral = true")
    before = rows_of(ec8post.load(assign("member,angle", "40,90")), "EX", "40")
    assert (rows_of(ec8post.load(assign("member,angle", "40,180")), "EX", "40") == before[:, [0, 2, 1, 4, 3]]).all()
    assert "members.csv, row 2, angle: Forces without signs" in refusal(assign("member,angle", "40,30"))


@pytest.mark.parametrize("revealed", ["b,h\n40,0.55,0.4", "Iy,Iz\n40,0.0015,0.0028"])
def test_a_column_turned_against_its_schedule_is_warned_of(assign, space, revealed):
    # Its section is 400 x 550.
    (space / "analysis" / "properties.csv").write_text(f"member,{revealed}")
    (warning,) = ec8post.load(assign("member,angle", "40,90")).alerts
    assert "turned by 90° against the schedule: '40'" in warning
    assert ec8post.load(assign("member,angle", "40,0")).alerts == ()


def test_a_member_sized_unlike_its_schedule_is_warned_of(assign, space):
    (space / "analysis" / "properties.csv").write_text("member,b,h\n30,0.3,0.5\n")
    assert ec8post.load(space).warnings == ()
    replace_in(space / "analysis" / "properties.csv", "0.5", "0.6")
    assert "different sizes to '30'" in ec8post.load(space).warnings[0]


def test_a_case_without_negative_values_is_still_magnitudes_once_a_column_is_turned(assign, space):
    edit(space / "analysis", "forces", lambda f: f.assign(**f[FORCES].where(f.case != "EX", f[FORCES].abs())))
    before = ec8post.load(assign("member,role", "10,primary"))
    assert before.cases["EX"].unsigned
    angle = before.pieces.set_index("member").angle["10"]

    model = ec8post.load(assign("member,angle", f"10,{angle + 90}"))
    assert model.cases["EX"].unsigned
    assert rows_of(model, "EX", "10") == pytest.approx(rows_of(before, "EX", "10")[:, [0, 2, 1, 4, 3]])
    assert fingerprints(build_model(model.source)) == fingerprints(model)
    assert "multiple of 90 degrees" in refusal(assign("member,angle", f"10,{angle + 30}"))

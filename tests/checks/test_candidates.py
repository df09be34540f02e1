"""The seam: one analysis serves any schedule, and a candidate gets the verdicts that a whole new check would give."""

import random
from dataclasses import replace

import numpy as np
import pytest

from ec8post import InputError
from ec8post.actions.analysis import analyse
from ec8post.checks.pairs import Candidates
from ec8post.checks.reinforced import Schedule, reinforce, try_candidates
from ec8post.checks.sheet import STATUSES
from ec8post.checks.verification import check_schedule
from ec8post.model.schedule import BeamSection, Hoops, WallSection
from ec8post.project import read_model
from ec8post.reading.schedule.notation import parse_bars
from tests.builder import building, one, walled
from tests.checks.random_frames import random_frame


def other_steel(section, draw):
    if isinstance(section, WallSection):
        return replace(
            section, bar=draw.choice([14, 25]), hoops=Hoops(draw.choice([8, 12]), draw.randrange(60, 150, 10))
        )
    hoops = {name: Hoops(draw.choice([8, 10]), draw.randrange(60, 250, 10)) for name in ("hoops_end", "hoops_mid")}
    changed = replace(section, **hoops, end_length=draw.choice([None, 450, 830, 1400]))
    if isinstance(section, BeamSection):
        faces = [tuple(parse_bars(f"{draw.randint(2, 4)}d{draw.choice([12, 25])}") for _ in range(3)) for _ in range(2)]
        return replace(changed, top=faces[0], bottom=faces[1])
    size = draw.choice([12, 28])
    return replace(changed, bar=size, corner_bar=size)


def scheduled(model):
    return Schedule.of(model)


def checked_afresh(model, tried):
    """With a section of its own for each member, as a user would try it."""
    pieces, sections = model.pieces.copy(), {name: dict(getattr(model, name)) for name in ("beams", "columns", "walls")}
    sizes, members = {kind: dict(own) for kind, own in model.sizes.items()}, analyse(model).frame.members
    for member, section in tried.items():
        name = f"tried {member}"
        pieces.loc[members.of_piece == member, "section"] = name
        sections[f"{members.kind.of(member).value}s"][name] = section
        sizes[members.kind.of(member)][name] = section.size
    model = replace(model, pieces=pieces, sizes=sizes, **sections)
    return check_schedule(analyse(model), scheduled(model)).checks


def verdicts(blocks):
    found = {}
    for rule, element, used, status in blocks:
        for row in zip(
            element.tolist(), np.nan_to_num(used, nan=-1, posinf=1e9).round(7).tolist(), status.tolist(), strict=True
        ):
            found.setdefault((rule.kind, row[0]), []).append((rule.id, *row[1:]))
    return {key: sorted(rows) for key, rows in found.items()}


def assert_as_if_checked_afresh(model, groups, draw):
    """Each group of members is a candidate. They are tried in one batch, and the first of them alone too."""
    analysis, sections = analyse(model), model.beams | model.columns | model.walls
    frame, reinforced = analysis.frame, reinforce(analysis, scheduled(model))
    trials = [{member: other_steel(sections[frame.members.section[member]], draw) for member in own} for own in groups]
    afresh = [
        verdicts((b.calculation, b.element, b.utilisation, b.status) for b in checked_afresh(model, tried))
        for tried in trials
    ]
    for batch in (trials, trials[:1]):
        rows = ((k, *row) for k, own in enumerate(batch, 1) for row in own.items())
        number, member, offered = zip(*rows, strict=True)
        outcomes = try_candidates(
            reinforced, Candidates(np.array(number), np.array(member), np.arange(len(offered)), offered)
        )
        for k, (tried, expected) in enumerate(zip(batch, afresh, strict=False), 1):
            own = [(each, each.candidate == k) for each in outcomes]
            found = verdicts((each.rule, each.element[at], each.utilisation[at], each.status[at]) for each, at in own)
            assert found == {key: expected[key] for key in found}
            assert {element for kind, element in found if kind != "joint"} - set(frame.walls) == set(tried) - set(
                frame.walls
            )
            assert {("wall", wall) for wall in frame.walls.tolist() if wall in tried} <= set(found)
            nodes = set(frame.members.nodes[[one for one in tried if one not in frame.walls]].ravel().tolist())
            assert {key for key in expected if key[0] == "joint" and key[1] in nodes} <= set(found)


@pytest.mark.parametrize("seed", range(8))
def test_a_candidate_gets_the_verdicts_of_a_new_check(seed):
    draw = random.Random(seed)
    model = random_frame(seed).set(loads={"persistent": [{"G": 1.4}]} if seed % 2 else {}).model()
    frame = analyse(model).frame
    beams, columns = frame.beams.tolist(), frame.columns.tolist()
    groups = [draw.sample(beams if seed < 4 else columns, 1), draw.sample(beams + columns, 6), beams + columns]
    assert_as_if_checked_afresh(model, groups, draw)


@pytest.mark.parametrize(("ductility", "first"), [("DCH", "CA1.2"), ("DCH", "CA1.3"), ("DCM", "XA1.1")])
def test_so_does_a_wall_without_its_base_and_a_beam_that_ends_in_one(ductility, first):
    model = walled(ductility, x=(0, 6, 11), z=(0, 3, 6, 9, 12)).set(loads={"persistent": [{"G": 1.4}]}).model()
    ids = analyse(model).frame.members.id.tolist()
    groups = [[first], ["CA1.1", "CA1.4", "XA1.4", "CB1.2"]]
    assert_as_if_checked_afresh(model, [[ids.index(name) for name in own] for own in groups], random.Random(1))


def test_a_candidate_takes_exemption_d_from_a_weaker_joint_of_its_line():
    frame = building(x=(0, 5, 10, 15), z=(0, 3, 6, 9)).beam(top="4d25", bottom="4d25")
    results = frame.column(b=400, h=400, bar=16).check()
    assert [one(results, "joint.strong_column", joint).status for joint in ("A1.1", "D1.1")] == ["exempt", "fail"]

    analysis = analyse(model := results.model)
    ids, strong = analysis.frame.members.id.tolist(), replace(model.columns["C"], corner_bar=18)
    # The first is now the nearest to passing. The second is no nearer than A1.1, which it does not name.
    candidates = Candidates(
        np.array([1, 2]), np.full(2, ids.index("CD1.1")), np.arange(2), [strong, model.columns["C"]]
    )
    status = {
        (number, analysis.frame.node_id[node]): STATUSES[code]
        for each in try_candidates(reinforce(analysis, scheduled(model)), candidates)
        if each.rule.id == "joint.strong_column"
        for number, node, code in zip(each.candidate, each.element, each.status, strict=True)
    }
    assert status == {(1, "D1.1"): "exempt", (2, "D1.1"): "fail"}


def test_a_candidate_cannot_change_a_size():
    model = building().model()
    analysis = analyse(model)
    deeper = Candidates(np.array([1]), analysis.frame.beams[:1], np.array([0]), [replace(model.beams["B"], h=600)])
    with pytest.raises(ValueError, match="reinforcement of B, and nothing else"):
        try_candidates(reinforce(analysis, scheduled(model)), deeper)


def test_a_project_without_bars_is_analysed_once_for_any_schedule(tmp_path):
    frame = building(x=(0, 6, 11), z=(0, 3, 6), ductility="DCL")
    folder = frame.write(tmp_path)
    for name, sizes in (("beams", "B,300,500"), ("columns", "C,500,500")):
        header = (folder / f"{name}.csv").read_text().splitlines()[0]
        (folder / f"{name}.csv").write_text(f"{header}\n{sizes}{',' * (header.count(',') - 2)}\n")
    with pytest.raises(InputError, match="Cells to fill"):
        read_model(folder, need_bars=True)
    bare = read_model(folder, need_bars=False)
    assert bare.beams == bare.columns == {}

    analysis = analyse(bare)
    for end_length in (None, 830, 1900):
        fresh = frame.copy().beam(end_length=end_length).check()
        reused = check_schedule(analysis, scheduled(fresh.model)).table.to_frame()
        assert reused.equals(fresh.checks)


@pytest.mark.parametrize("end_length", [500, 830, 1900])
def test_the_mid_hoops_take_the_shear_where_the_end_hoops_stop(end_length):
    # 20 kN/m on 6 m, with end moments that leave 10 kN of seismic shear. The faces are 0.25 m from the nodes.
    frame = building(ductility="DCL").beam(end_length=end_length).forces("XA1.1", "EX", My=(30, -30))
    at_the_border = 20 * (2.75 - end_length / 1000) + 10
    assert one(frame.check(), "beam.shear_hoops", "XA1.1", "mid").demand == pytest.approx(at_the_border)

"""The seam: one analysis serves any schedule, and a candidate gets the verdicts that a whole new check would give."""

import random
from dataclasses import replace

import numpy as np
import pytest

from ec8post import InputError
from ec8post.actions.analysis import analyse
from ec8post.checks.pairs import Candidates
from ec8post.checks.reinforced import Schedule, try_candidates
from ec8post.checks.sheet import STATUSES
from ec8post.checks.verification import check_schedule
from ec8post.model.schedule import BeamSection, Hoops
from ec8post.project import read_model
from ec8post.reading.schedule.notation import parse_bars
from tests.builder import building, one
from tests.checks.random_frames import random_frame


def other_steel(section, draw):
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
    pieces, sections = model.pieces.copy(), {"beams": dict(model.beams), "columns": dict(model.columns)}
    sizes, members = {kind: dict(own) for kind, own in model.sizes.items()}, analyse(model).frame.members
    for member, section in tried.items():
        name = f"tried {member}"
        pieces.loc[members.of_piece == member, "section"] = name
        sections["beams" if isinstance(section, BeamSection) else "columns"][name] = section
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


@pytest.mark.parametrize("seed", range(8))
def test_a_candidate_gets_the_verdicts_of_a_new_check(seed):
    draw, model = random.Random(seed), random_frame(seed).model()
    analysis, sections = analyse(model), model.beams | model.columns
    frame = analysis.frame
    members = [*frame.beams.tolist(), *frame.columns.tolist()]
    groups = [[], draw.sample(members, 1), draw.sample(members, 6), members]
    trials = [{member: other_steel(sections[frame.members.section[member]], draw) for member in own} for own in groups]
    number, member, offered = zip(*((k, *row) for k, own in enumerate(trials) for row in own.items()), strict=True)
    candidates = Candidates(np.array(number), np.array(member), np.arange(len(offered)), offered)
    outcomes = try_candidates(analysis, scheduled(model), candidates)

    for k, tried in enumerate(trials):
        own = [(each, each.candidate == k) for each in outcomes]
        found = verdicts((each.rule, each.element[at], each.utilisation[at], each.status[at]) for each, at in own)
        expected = verdicts((b.calculation, b.element, b.utilisation, b.status) for b in checked_afresh(model, tried))
        assert found == {key: expected[key] for key in found}
        assert {element for kind, element in found if kind != "joint"} == set(tried or members)
        nodes = set(frame.members.nodes[list(tried or members)].ravel().tolist())
        assert {key for key in expected if key[0] == "joint" and key[1] in nodes} <= set(found)


def test_a_candidate_takes_exemption_d_from_a_weaker_joint_of_its_line():
    frame = building(x=(0, 5, 10, 15), z=(0, 3, 6, 9)).beam(top="4d25", bottom="4d25")
    model = frame.column(b=400, h=400, bar=16).model()
    analysis = analyse(model)
    ids, strong = analysis.frame.members.id.tolist(), replace(model.columns["C"], corner_bar=18)
    candidates = Candidates(np.array([1]), np.array([ids.index("CD1.1")]), np.array([0]), [strong])
    status = {
        (number, analysis.frame.node_id[node]): STATUSES[code]
        for each in try_candidates(analysis, scheduled(model), candidates)
        if each.rule.id == "joint.strong_column"
        for number, node, code in zip(each.candidate, each.element, each.status, strict=True)
    }
    assert (status[0, "A1.1"], status[0, "D1.1"], status[1, "D1.1"]) == ("exempt", "fail", "exempt")


def test_a_candidate_cannot_change_a_size():
    model = building().model()
    analysis = analyse(model)
    deeper = Candidates(np.array([1]), analysis.frame.beams[:1], np.array([0]), [replace(model.beams["B"], h=600)])
    with pytest.raises(ValueError, match="reinforcement of B, and nothing else"):
        try_candidates(analysis, scheduled(model), deeper)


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

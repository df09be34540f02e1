"""Frames with no reinforcement, and what any design of them must keep to."""

import random
from collections import Counter
from dataclasses import replace
from itertools import accumulate

import pandas as pd

import ec8post
from ec8post.actions.analysis import analyse
from ec8post.checks.pairs import Candidates
from ec8post.checks.reinforced import Schedule, reinforce, try_candidates
from ec8post.checks.sheet import NOT_CHECKED
from ec8post.model.schedule import Hoops
from ec8post.model.source import Source, Table
from ec8post.reading.build import build_model
from tests.builder import ROUND, building, walled

SIZES = ("b", "h", "diameter", "shape", "slab_h", "slab_steel")


def blank(frame):
    """Keeps each row's size alone."""
    for rows in (frame.beams, frame.columns, frame.walls):
        for name, cells in rows.items():
            rows[name] = {key: value for key, value in cells.items() if key in SIZES}
    return frame


def model_of(frame, shuffle=None):
    tables = frame.tables()
    if shuffle is not None:
        tables = {name: rows.sample(frac=1, random_state=shuffle) for name, rows in tables.items()}
    source = Source({name: Table(rows, f"{name}.csv") for name, rows in tables.items()}, settings=frame.settings)
    return build_model(source, need_bars=False)


def seeded_frame(seed):
    """Every third has each ductility class, every second is plane, and every fourth has round columns."""
    draw = random.Random(seed)

    def lines(count, low, high):
        return [0, *accumulate(round(draw.uniform(low, high), 1) for _ in range(count))]

    x, y, z = lines(2, 4, 6.5), lines(seed % 2, 4, 6), lines(draw.choice([2, 3]), 2.9, 3.6)
    loads = {"load": draw.uniform(15, 35), "weight": draw.uniform(50, 250), "push": draw.uniform(10, 35)}
    frame = building(x, y, z, ["DCM", "DCH", "DCL"][seed % 3], **loads).design(theta=0.05, drift_limit=0.02)
    frame.set(loads={"persistent": [{"G": 1.4}]} if seed % 5 < 2 else {})
    slab = {"slab_h": 150, "slab_steel": 200} if draw.random() < 0.5 else {}
    frame.beam("B", b=300, h=draw.choice([500, 550, 600]), **slab).beam("R", b=300, h=500)
    frame.column("C", b=draw.choice([500, 550]), h=draw.choice([550, 600])).column("U", b=500, h=500)
    if seed % 4 == 2:
        frame.column("C", **ROUND | {"diameter": 600})
    top = f".{len(z) - 1}"
    for name in (name for name in frame.members if name.endswith(top)):
        frame.assign(name, section="U" if name.startswith("C") else "R")
    return blank(frame)


def tight_frame(seed):
    """A seeded frame with members so slight that most have no reinforcement that passes."""
    pick, frame = random.Random(seed + 1000).choice, seeded_frame(seed)
    frame.beam("B", b=pick([250, 300]), h=pick([350, 400, 450, 500]))
    frame.beam("R", b=pick([250, 300]), h=pick([350, 400, 500]))
    if seed % 4 == 2:
        frame.column("C", diameter=pick([350, 400, 450]))
    else:
        frame.column("C", b=pick([300, 350, 400]), h=pick([300, 400, 450]))
    return frame.column("U", b=pick([300, 350]), h=pick([300, 400]))


def walled_frame(seed):
    """Every third has each ductility class, and every second a persistent situation."""
    draw = random.Random(seed)
    z, x = range(0, 3 * draw.choice([2, 3, 4, 5]) + 1, 3), (0, round(draw.uniform(6, 8), 1))
    loads = {"push": draw.uniform(40, 130), "weight": draw.uniform(50, 400), "load": draw.uniform(15, 30)}
    frame = walled(["DCM", "DCH", "DCL"][seed % 3], x=x, z=z, **loads).design(theta=0.05, drift_limit=0.02)
    frame.wall(b=draw.choice([200, 250, 300]), h=draw.choice([1600, 2000, 2500, 3000, 4000]))
    return blank(frame.persistent() if seed % 2 else frame)


def resized(frame, **sizes):
    """With these (b, h) for some rows, under the forces that it had."""
    analysis = {name: rows for name, rows in frame.tables().items() if name in ("forces", "displacements")}
    frame = frame.copy()
    for name, (b, h) in sizes.items():
        row = (frame.beams | frame.columns | frame.walls)[name]
        row |= {"diameter": b} if row.get("diameter") else {"b": b, "h": h}
    return frame.edit(lambda tables: tables.update(analysis))


def assert_buildable(model):
    listed = list(model.settings.detailing.bars)
    for beam in model.beams.values():
        for face in (beam.top, beam.bottom):
            steps = [listed.index(diameter) for bars in face for diameter in bars.diameters]
            assert max(steps) - min(steps) <= 1, beam
            assert any(all(bars.layers[0].count(diameter) >= 2 for bars in face) for diameter in listed), beam
            assert all(len(bars.layers) <= model.settings.detailing.max_layers for bars in face), beam
            for layer in (layer for bars in face for layer in bars.layers):
                assert sum(count % 2 for count in Counter(layer).values()) <= 1, beam
    for column in model.columns.values():
        assert listed.index(column.corner_bar) - listed.index(column.bar) in (0, 1), column
        assert column.legs_b <= column.bars_h and column.legs_h <= column.bars_b, column
    for section in (*model.beams.values(), *model.columns.values(), *model.walls.values()):
        assert all(one.spacing - one.diameter >= 25 for one in vars(section).values() if isinstance(one, Hoops))


def assert_continuous(results):
    """What `--split` adds."""
    model, graph, ends, columns = results.model, results.graph, {}, {}
    for _, _, member in graph.edges(data=True):
        i, j = (graph.nodes[member[end]] for end in ("node_i", "node_j"))
        if member["kind"] == "beam":
            beam, along_x = model.beams[member["section"]], i["y"] == j["y"]
            for node, place in ((member["node_i"], 0), (member["node_j"], 2)):
                ends.setdefault((node, along_x), set()).add((beam.top[place], beam.bottom[place]))
        elif member["kind"] == "column":
            columns[member["node_i"]] = member["node_j"], model.columns[member["section"]].bars
    assert {key: bars for key, bars in ends.items() if len(bars) > 1} == {}
    assert [top for top, bars in columns.values() if top in columns and columns[top][1] > bars] == []


def lighter_steps_that_pass(model):
    """Of all hoops one step wider and all columns' bars one size thinner, each on every member, those that pass."""
    spacings, bars, steps = list(model.settings.detailing.spacings), list(model.settings.detailing.bars), []
    lengths = dict.fromkeys(("top_length", "bottom_length", "tail", "lap_length"))

    def plain(section):
        return replace(section, **{name: None for name in lengths if name in vars(section)})

    schedule = Schedule(
        *({k: plain(one) for k, one in own.items()} for own in (model.beams, model.columns, model.walls))
    )
    for section in (*schedule.beams.values(), *schedule.columns.values(), *schedule.walls.values()):
        for name, hoops in vars(section).items():
            if isinstance(hoops, Hoops) and hoops.spacing < spacings[-1]:
                steps.append(
                    replace(section, **{name: replace(hoops, spacing=spacings[spacings.index(hoops.spacing) + 1])})
                )
    for column in (column for column in schedule.columns.values() if column.bar > bars[0]):
        steps.append(
            replace(column, **{name: bars[bars.index(getattr(column, name)) - 1] for name in ("bar", "corner_bar")})
        )

    analysis = analyse(model)
    own = [*schedule.beams.values(), *schedule.columns.values(), *schedule.walls.values()]
    position = {section.name: len(steps) + k for k, section in enumerate(own)}
    rows = pd.DataFrame(
        (number + 1, member, number if name == step.name else position[name])
        for number, step in enumerate(steps)
        for member, name in enumerate(analysis.frame.members.section)
    )
    outcomes = try_candidates(reinforce(analysis, schedule), Candidates(*rows.to_numpy().T, [*steps, *own]))
    refused = {number for one in outcomes for number in one.candidate[one.status >= NOT_CHECKED].tolist()}
    return [step for number, step in enumerate(steps, 1) if number not in refused]


def assert_passes_whole(design):
    assert design.shortfalls == ()
    assert set(ec8post.check(design.results.model).checks.status) <= {"pass", "exempt"}

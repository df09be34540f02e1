"""Irregular frames drawn from a seed."""

import random
from itertools import accumulate

from tests.builder import ROUND, building


def random_frame(seed):
    """Every third has each ductility class, and every fourth is plane."""
    draw = random.Random(seed)

    def lines(count, low, high):
        return [0, *accumulate(round(draw.uniform(low, high), 2) for _ in range(count))]

    plane = seed % 4 == 3
    x, y, z = lines(draw.choice([2, 3]), 2.5, 7), lines(0 if plane else 1, 3, 6), lines(2, 2.8, 4.2)
    frame = building(x, y, z, ["DCH", "DCM", "DCL"][seed % 3], weight=draw.uniform(50, 400), push=draw.uniform(10, 60))
    frame.design(q0={"x": 3.9, "y": 3.0}, T1={"x": 0.4, "y": 0.7}).set(model={"spacing_unit": "mm"})
    for k in range(3):
        frame.beam(f"B{k}", **_beam(draw)).column(f"C{k}", **_column(draw, is_round=k == 2))
    for name in frame.members:
        if name.startswith("C"):
            frame.assign(name, section=f"C{draw.randrange(3)}", angle=draw.choice([0, 0, 90, 180, 25]))
        else:
            frame.assign(name, section=f"B{draw.randrange(3)}")

    frame.node("tip", -1.7, 0, z[1]).member("arm", "A1.1", "tip", "B0", load=12.0)
    if not plane:
        frame.member("skew", "A1.2", "B2.2", "B1", load=8.0)
    if draw.random() < 0.5:
        frame.split("CA1.1", 0.4, "a", "CA1.1b").split("CB1.1", 0.4, "b", "CB1.1b").member("stair", "a", "b", "B2", 9.0)
    else:
        frame.assign("XB1.1", section=frame.members["XA1.1"]["section"]).remove("CB1.1")
    return frame.assign("CC1.2", role=draw.choice(["primary", "secondary", "wall"]))


def _beam(draw):
    def bars():
        return f"{draw.randint(2, 4)}d{draw.choice([12, 16, 20])}{draw.choice(['', '+1d14', '|2d16'])}"

    return {
        "b": draw.choice([250, 300, 400]),
        "h": draw.choice([450, 500, 650]),
        **{f"{face}_{place}": bars() for face in ("top", "bottom") for place in ("i", "mid", "j")},
        "hoops_end": f"{draw.choice([2, 4])}d8/{draw.randrange(70, 160, 10)}",
        "hoops_mid": f"d8/{draw.randrange(120, 380, 20)}",
        "end_length": draw.choice([None, 600, 1000]),
        **draw.choice([{}, {"slab_h": 150, "slab_steel": 300, "slab_sides": draw.choice([1, 2])}]),
    }


def _column(draw, is_round):
    counts = {name: draw.randint(2, 5) for name in ("bars_b", "bars_h", "legs_b", "legs_h")}
    rectangle = {"b": draw.choice([300, 400, 500]), "h": draw.choice([350, 450, 700])} | counts
    return {
        **(
            ROUND | {"bars": draw.randint(6, 11), "shape": draw.choice(["circle", "spiral"])} if is_round else rectangle
        ),
        "bar": draw.choice([14, 20, 25]),
        **{
            f"hoops_{place}": f"d{draw.choice([8, 10])}/{draw.randrange(70, 260, 10)}"
            for place in ("end", "mid", "joint")
        },
    }

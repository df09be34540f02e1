"""Generates 3D projects of any size, with 60 sections and forces that differ in every member.

The forces come from the portal method with seeded scatter. Each member is in equilibrium, which is all that a check
can see; the joints need not be.
"""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from ec8post.util.arrays import Floats

BAY, HEIGHT, STOREYS, SECTIONS = 5.5, 3.2, 10, 30
SETTINGS = """\
format = 1
[project]
name = "Benchmark of {members} members"
[design]
ductility_class = "{ductility}"
q0 = 3.9
T1 = {{ x = 1.1, y = 1.0 }}
TC = 0.5
[materials]
concrete = "C35/45"
steel = "B500C"
[model]
length_unit = "m"
force_unit = "kN"
[loads]
gravity = "G"
persistent = [{{ G = 1.6 }}]
{seismic}
"""


@dataclass(frozen=True)
class _Members:
    table: pd.DataFrame
    length: Floats
    storey: Floats
    is_column: Floats
    along: Floats
    """(members, 2): 1 where a beam runs along x, or along y."""


def write_building(folder: Path, members: int, combinations: int = 0, ductility: str = "DCM") -> int:
    """Writes a project under G, EX and EY, or ready-made combinations. Returns its members: just over `members`."""
    random = np.random.default_rng(1998)
    plans = (
        (STOREYS * (3 * wide * deep - wide - deep), wide, deep) for wide in range(2, 200) for deep in range(2, wide + 1)
    )
    _, wide, deep = min(plan for plan in plans if plan[0] >= members and plan[1] <= 2 * plan[2])
    level, j, i = (index.ravel() for index in np.indices((STOREYS + 1, deep, wide)))
    node = np.arange(len(level)) + 1
    frame = _members(random, node, level, i, j)

    cases = {"G": _gravity(random, frame), "EX": _seismic(random, frame, 0), "EY": _seismic(random, frame, 1)}
    sway = 0.0015 * level * random.uniform(0.99, 1.01, len(node))
    sways = {"G": np.zeros((len(node), 2)), "EX": np.outer(sway, (1, 0)), "EY": np.outer(sway, (0, 1))}
    if combinations:
        turns = {f"EQ{k + 1}": 2 * np.pi * k / combinations for k in range(combinations)}
        cases, sways = (
            {"G": own["G"]}
            | {name: own["G"] + np.cos(a) * own["EX"] + np.sin(a) * own["EY"] for name, a in turns.items()}
            for own in (cases, sways)
        )

    folder.mkdir(parents=True, exist_ok=True)
    seismic = 'combinations = ["EQ*"]' if combinations else 'x = "EX"\ny = "EY"'
    (folder / "ec8post.toml").write_text(
        SETTINGS.format(members=len(frame.table), ductility=ductility, seismic=seismic)
    )
    nodes = {"node": node, "x": BAY * i, "y": BAY * j, "z": HEIGHT * level, "support": (level == 0).astype(int)}
    tables = {"nodes": pd.DataFrame(nodes), "members": frame.table, **_schedule(random)}
    tables["displacements"] = pd.concat(
        pd.DataFrame({"node": node, "case": case, "ux": u[:, 0], "uy": u[:, 1]}) for case, u in sways.items()
    )
    tables["forces"] = pd.concat(_force_rows(frame, case, forces) for case, forces in cases.items())
    for name, table in tables.items():
        table.round(6 if name == "displacements" else 3).to_csv(folder / f"{name}.csv", index=False)
    return len(frame.table)


def _members(random: np.random.Generator, node: Floats, level: Floats, i: Floats, j: Floats) -> _Members:
    wide, deep = i.max() + 1, j.max() + 1
    starts = [(level > 0, -wide * deep), ((level > 0) & (i < wide - 1), 1), ((level > 0) & (j < deep - 1), wide)]
    kind = np.concatenate([np.full(mask.sum(), number) for number, (mask, _) in enumerate(starts)])
    near = np.concatenate([node[mask] for mask, _ in starts])
    far = np.concatenate([node[mask] + step for mask, step in starts])
    is_column = kind == 0
    table = pd.DataFrame(
        {
            "member": np.arange(len(kind)) + 1,
            "node_i": np.minimum(near, far),
            "node_j": np.maximum(near, far),
            "section": np.char.add(
                np.where(is_column, "C", "B"), random.integers(SECTIONS, size=len(kind)).astype(str)
            ),
            "angle": np.where(is_column, random.choice([0, 90], len(kind)), 0),
        }
    )
    along = np.column_stack([kind == 1, kind == 2]).astype(float)
    return _Members(table, np.where(is_column, HEIGHT, BAY), level[near - 1], is_column.astype(float), along)


def _stations(frame: _Members) -> Floats:
    return frame.length[:, None] * np.linspace(0, 1, 5)


def _gravity(random: np.random.Generator, frame: _Members) -> Floats:
    """(members, 5 stations, 5): N, Vy, Vz, My, Mz."""
    count, x, length = len(frame.length), _stations(frame), frame.length[:, None]
    load = (random.uniform(18, 30, count) * (1 - frame.is_column))[:, None]
    N = (frame.is_column * (STOREYS + 1 - frame.storey) * random.uniform(150, 260, count))[:, None] + 0 * x
    My = load * (x * (length - x) / 2 - length**2 / 12)
    forces = np.stack([N, 0 * x, load * (length / 2 - x), My, 0 * x], axis=2)
    return forces + _bending(frame, *(random.normal(0, 3, (2, count)) * frame.is_column), random)


def _seismic(random: np.random.Generator, frame: _Members, axis: int) -> Floats:
    count = len(frame.length)
    shear = 70 * np.sqrt(1 - (frame.storey - 1) / STOREYS) * random.uniform(0.8, 1.2, count)
    faces_it = (frame.table["angle"].to_numpy() == 90) == (axis == 1)
    across = random.normal(0, 0.05, count)
    Vz = shear * (frame.is_column * np.where(faces_it, -1, across) - 0.5 * frame.along[:, axis])
    Vy = shear * frame.is_column * np.where(faces_it, across, -1 if axis == 0 else 1)
    forces = _bending(frame, Vy, Vz, random)
    forces[:, :, 0] = (frame.is_column * random.normal(0, 1, count) * shear)[:, None]
    return forces


def _bending(frame: _Members, Vy: Floats, Vz: Floats, random: np.random.Generator) -> Floats:
    arm = _stations(frame) - (frame.length * random.uniform(0.45, 0.55, len(Vy)))[:, None]
    Vy, Vz = Vy[:, None] + 0 * arm, Vz[:, None] + 0 * arm
    return np.stack([0 * arm, Vy, Vz, Vz * arm, Vy * arm], axis=2)


def _force_rows(frame: _Members, case: str, forces: Floats) -> pd.DataFrame:
    """Five stations on a beam, and both ends of a column."""
    keep = (frame.is_column[:, None] == 0) | np.array([True, False, False, False, True])
    member = np.broadcast_to(frame.table["member"].to_numpy()[:, None], keep.shape)
    rows = pd.DataFrame({"member": member[keep], "case": case, "station": _stations(frame)[keep]})
    return rows.assign(**dict(zip(("N", "Vy", "Vz", "My", "Mz"), forces[keep].T, strict=True)))


def _schedule(random: np.random.Generator) -> dict[str, pd.DataFrame]:
    """Mostly sound, with some rows that fail, so that advice is written too."""

    def pick(*options: object) -> list[object]:
        return [options[k] for k in random.integers(len(options), size=SECTIONS)]

    numbers = np.arange(SECTIONS)
    beams = {"section": [f"B{k}" for k in numbers], "b": pick(300, 350), "h": 500 + 5 * numbers, "cover": 30}
    beams |= {f"top_{place}": pick("4d16", "3d20", "2d20+2d16") for place in ("i", "j")} | {"top_mid": "3d16"}
    beams |= {f"bottom_{place}": pick("3d16", "4d16", "3d18") for place in ("i", "mid", "j")}
    beams |= {"hoops_end": pick("d8/100", "d8/125"), "hoops_mid": pick("d8/150", "d8/200"), "end_length": 1000}
    beams |= {"slab_h": 160, "slab_steel": 250, "first_hoop": 50, "lap_spacing": 75}
    columns = {"section": [f"C{k}" for k in numbers], "b": pick(500, 550, 600), "h": 550 + 5 * numbers, "cover": 30}
    columns |= {"bar": pick(20, 22, 25), "bars_b": 4, "bars_h": pick(4, 5), "legs_b": 4, "legs_h": 4}
    columns |= {"hoops_end": pick("d10/100", "d10/125"), "hoops_mid": "d10/200", "hoops_joint": "d10/100"}
    columns |= {"end_length": 800, "lap_spacing": 100}
    return {"beams": pd.DataFrame(beams), "columns": pd.DataFrame(columns)}

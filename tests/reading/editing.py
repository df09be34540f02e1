"""Edits to a copy of a reference frame, and what loading it then says."""

import pandas as pd
import pytest

import ec8post
from ec8post.model.fingerprint import fingerprints

TABLES = ("nodes", "members", "forces", "displacements", "beams", "columns")
FORCES = ["N", "Vy", "Vz", "T", "My", "Mz"]


def read(folder, table):
    return pd.read_csv(folder / f"{table}.csv", dtype={"member": str, "node": str, "node_i": str, "node_j": str})


def edit(folder, table, change):
    change(read(folder, table)).to_csv(folder / f"{table}.csv", index=False)


def set_cells(folder, table, row, **cells):
    """`row` counts as a spreadsheet does: the header is row 1."""
    rows = pd.read_csv(folder / f"{table}.csv", dtype=object, keep_default_na=False)
    for column, value in cells.items():
        rows.loc[row - 2, column] = value
    rows.to_csv(folder / f"{table}.csv", index=False)


def scale(rows, columns, factor, where=None):
    rows = rows.astype(dict.fromkeys(columns, float))
    rows.loc[slice(None) if where is None else where, columns] *= factor
    return rows


def replace_in(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


def configure(folder, old, new):
    replace_in(folder / "ec8post.toml", old, new)


def append(path, text):
    path.write_text(path.read_text(encoding="utf-8") + text, encoding="utf-8")


def problems(path):
    with pytest.raises(ec8post.InputError) as caught:
        ec8post.load(path)
    return caught.value.problems


def refusal(path):
    """The one problem that the project has, as the user sees it."""
    found = problems(path)
    assert len(found) == 1, "\n".join(map(str, found))
    return str(found[0])


def content(path):
    return fingerprints(ec8post.load(path))


def combine(folder, combinations):
    """Adds ready-made combinations, each given as factors on the cases, and makes them the project's action."""
    rows = read(folder, "forces")
    cases = {name: own.reset_index(drop=True) for name, own in rows.groupby("case")}
    made = []
    for name, factors in combinations.items():
        made.append(cases["G"].assign(case=name))
        made[-1][FORCES] = sum(factor * cases[case][FORCES] for case, factor in factors.items())
    pd.concat([rows, *made]).to_csv(folder / "forces.csv", index=False)
    toml = folder / "ec8post.toml"
    toml.write_text(toml.read_text().partition('x = "EX"')[0] + f"combinations = {list(combinations)}\n")


def move_analysis(folder):
    """Moves the analysis into a folder of its own, so that a members.csv beside the project file holds assignments."""
    (folder / "analysis").mkdir()
    for table in TABLES[:4]:
        (folder / f"{table}.csv").rename(folder / "analysis" / f"{table}.csv")
    configure(folder, 'source = "."', 'source = "analysis"')
    return folder / "analysis"

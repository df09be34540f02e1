"""Turns a builder frame's cases into the combinations and envelopes that other programs export."""

from itertools import product

import pandas as pd

_KEYS = {"forces": ["member", "station"], "displacements": ["node"]}


def _combined(table, keys):
    cases = {name: rows.drop(columns="case").set_index(keys) for name, rows in table.groupby("case")}
    across = cases.get("EY", 0 * cases["EX"])
    shares = ((1, 0.3), (0.3, 1)) if "EY" in cases else ((1, 0),)
    factors = dict.fromkeys((a * x, b * y + 0) for (x, y), a, b in product(shares, (1, -1), (1, -1)))
    return {f"EQ{k}": cases["G"] + x * cases["EX"] + y * across for k, (x, y) in enumerate(factors)}


def as_combinations(frame):
    def change(tables):
        for name, keys in _KEYS.items():
            made = pd.concat(_combined(tables[name], keys), names=["case"]).reset_index()
            tables[name] = pd.concat([tables[name].query("case == 'G'"), made], ignore_index=True)

    return frame.edit(change).set(loads={"x": None, "y": None, "combinations": ["EQ*"]})


def as_envelope(frame):
    def change(tables):
        keys = _KEYS["forces"]
        stacked = pd.concat(_combined(tables["forces"], keys).values()).groupby(keys)
        made = pd.concat({"Max": stacked.max(), "Min": stacked.min()}, names=["step"]).reset_index().assign(case="ENV")
        tables["forces"] = pd.concat([tables["forces"].query("case == 'G'").assign(step=""), made], ignore_index=True)

    return frame.edit(change).set(loads={"x": None, "y": None, "combinations": ["ENV"]})

"""What the forces show of each load case, and which cases make the persistent situation."""

import re
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ec8post.model.axes import local_axes
from ec8post.model.source import Table
from ec8post.reading.cells.cleaning import converted, positions, texts
from ec8post.reading.cells.units import force_factor
from ec8post.reading.geometry.geometry import SAME_POINT, Geometry
from ec8post.reading.settings.raw import is_tension_positive
from ec8post.util.arrays import Floats
from ec8post.util.text import names

GAMMA_G, GAMMA_Q = 1.35, 1.5
"""The recommended factors of EN 1990, Table A1.2(B)."""
_SIDEWAYS = 0.02
"""A case is vertical if its horizontal load is below this share of its weight."""
_PERMANENT = re.compile(r"(gk?|dl?|sdl?|sidl|sw|(super|superimposed)?(dead|permanent)(load)?|selfweight|finishes)\d*k?")
_VARIABLE = re.compile(r"(qk?|ll?|(roof|reducible)?(live|imposed|variable)(load|roof)?|snow)\d*k?")
_ULTIMATE = re.compile(r"(?<![a-z])(uls|slu|elu|gzt|u?dcons?)(?![a-z])|1[.,]35")
"""Ultimate limit state, also in Italian, French and German; ETABS's and SAP2000's own design combinations; or γ_G."""


@dataclass(frozen=True)
class CaseSurvey:
    descriptions: dict[str, str] = field(default_factory=dict)
    """For each case, something to tell which it is."""
    weights: dict[str, float] = field(default_factory=dict)
    """Of the signed cases that only press down."""


class Persistent(NamedTuple):
    """A value for `[loads] persistent`, and what to say of it. One that is not `sure` is drafted as a comment."""

    value: list[str] | list[dict[str, float]]
    why: str
    sure: bool


def survey_cases(tables: dict[str, Table], frame: Geometry, model: dict[str, Any] | None) -> CaseSurvey:
    """`model` holds the settings, or is None if the units are unknown."""
    if "forces" not in tables:
        return CaseSurvey()
    forces = tables["forces"]
    modes = tables.get("modes")
    spectral, hidden = (set(texts(modes, column)) if modes else set() for column in ("case", "mode"))
    steps = forces.rows.reindex(columns=["case", "step"]).drop_duplicates().astype(object)
    cases = [case for case in steps["case"].unique() if case not in hidden]
    enveloped, unsigned = (set(steps["case"][steps["step"] == step]) for step in ("Min", "Max"))
    totals = _base_forces(forces, tables.get("shears"), frame)
    totals["down"] *= -1 if model and is_tension_positive(model) else 1
    unit = forces.units["N"]

    def describe(case: str) -> str:
        if case in enveloped:
            return "an envelope, Max and Min"
        if case in unsigned | spectral:
            return "magnitudes without signs"
        if case not in totals.index:
            return ""
        loads = totals.loc[[case]].to_numpy()[0] / force_factor(unit)
        down, x, y = (_round(value, np.abs(loads).max()) for value in loads)
        return f"the lowest columns carry {down} down, {x} along x, {y} along y" + (
            "" if model is None else f" [{unit}]"
        )

    signed = totals[~totals.index.isin(enveloped | unsigned | spectral)]
    vertical = signed["down"][np.hypot(signed["x"], signed["y"]) < _SIDEWAYS * signed["down"]]
    weights = {case: float(vertical[case]) for case in cases if case in vertical.index}
    return CaseSurvey({case: describe(case) for case in cases}, weights)


def persistent_cases(weights: dict[str, float]) -> Persistent | None:
    """The analysis's own combinations, or else G and Q with their factors. Cases are told apart by their names."""
    if ready := [case for case in weights if _ULTIMATE.search(case.casefold())]:
        return Persistent(
            ready,
            "These were taken for ready-made gravity combinations. Confirm them, and add any with wind.",
            sure=True,
        )
    permanent, variable = (
        [case for case in weights if words.fullmatch(re.sub(r"[\W_]", "", case.casefold()))]
        for words in (_PERMANENT, _VARIABLE)
    )
    if permanent and variable:
        factors = dict.fromkeys(permanent, GAMMA_G) | dict.fromkeys(variable, GAMMA_Q)
        # A heavier case is a sum of others, such as G + 0.3 Q.
        dead = sum(weights[case] for case in permanent)
        if others := [case for case in weights if case not in factors and weights[case] < 0.999 * dead]:
            return Persistent(
                [factors],
                f"Optional: the persistent situation. Add {names(others)}, unless other cases hold that load.",
                sure=False,
            )
        return Persistent(
            [factors],
            "These cases were taken for G and Q, with EN 1990's recommended factors. Confirm them.",
            sure=True,
        )
    if len(weights) == 2:
        lighter, heavier = sorted(weights, key=weights.__getitem__)
        return Persistent(
            [{heavier: GAMMA_G, lighter: GAMMA_Q}],
            "Optional: the persistent situation, if these cases are G and Q.",
            sure=False,
        )
    return None


def _round(value: float, largest: float) -> str:
    decimals = max(0, 3 - int(np.log10(largest))) if largest > 1e-6 else 0
    return f"{round(value, decimals) + 0.0:.10g}"


def _base_forces(forces: Table, shears: Table | None, frame: Geometry) -> pd.DataFrame:
    """For each case, what the feet of the lowest columns pass to the ground, in N: x, y and down."""
    rising = frame.span[:, 2] > 0
    foot = np.where(rising, *frame.ends.T)
    height = frame.points[foot, 2]
    lowest = height < height[frame.upright].min(initial=np.inf) + SAME_POINT
    standing = frame.upright & (lowest | frame.nodes["support"].to_numpy(dtype=bool)[foot])

    piece = positions(forces.rows["member"], frame.member_ids)
    rows = pd.DataFrame(
        {"case": forces.rows["case"].array, "piece": piece, "from_foot": converted("forces", forces, "station")}
    )
    rows = rows[np.append(standing, False)[piece]]
    rows = rows.assign(from_foot=rows["from_foot"] * np.where(rising, 1, -1)[rows["piece"]])
    rows = rows.sort_values("from_foot", kind="stable").drop_duplicates(["case", "piece"])
    own = rows["piece"].to_numpy()
    axes = local_axes(frame.span[own], frame.pieces["angle"].to_numpy(dtype=float)[own])
    passed: Floats = np.zeros((len(own), 3))
    for name, axis in zip(("N", "Vy", "Vz"), axes, strict=True):
        passed += axis * (converted("forces", forces, name, 0.0)[rows.index] * np.where(rising[own], -1, 1))[:, None]
    totals = pd.DataFrame({"down": -passed[:, 2], "x": passed[:, 0], "y": passed[:, 1]})
    totals = totals.groupby(rows["case"].to_numpy(dtype=object)).sum()
    if shears:  # Under P-Δ, a column's own shear is not its horizontal force.
        level = pd.DataFrame({axis: converted("shears", shears, f"H{axis}") for axis in "xy"})
        lowest = np.append(standing, False)[positions(shears.rows["member"], frame.member_ids)]
        totals.update(level[lowest].groupby(shears.rows["case"].to_numpy(dtype=object)[lowest]).sum())
    return totals

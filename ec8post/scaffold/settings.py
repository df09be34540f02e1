"""The draft of ec8post.toml. Whatever decides a verdict is left for the engineer, as a comment without a value."""

import textwrap
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import tomli_w

from ec8post.model.axes import local_axes
from ec8post.model.source import Source, Table
from ec8post.model.source_settings import SCRIPT_SUFFIXES
from ec8post.reading.cells.cleaning import converted, positions, texts
from ec8post.reading.cells.units import force_factor
from ec8post.reading.geometry.geometry import SAME_POINT, Geometry
from ec8post.reading.settings.raw import is_tension_positive
from ec8post.scaffold.bars import Grades
from ec8post.util.arrays import Floats

_MOST_CASES = 200
_HINTS = {
    "design": {
        "ductility_class": '"DCL", "DCM" or "DCH"',
        "q0": "basic behaviour factor: a number, or { x = .., y = .. }",
        "T1": "fundamental period in s: a number, or { x = .., y = .. }",
        "TC": "corner period of the spectrum in s",
        "q": "optional: the behaviour factor of the analysis, if it is not q0",
        "wall_shear_fraction": "optional: the share of the base shear that walls take",
        "second_order_included": "optional: true if the analysis includes P-Δ effects",
    },
    "materials": {"concrete": 'a class, written like "C30/37"', "steel": 'a grade, written like "B500C"'},
    "loads": {
        "gravity": 'G + ψ2 Q: a case, as in "G", or a sum, as in { G = 1.0, Q = 0.3 }',
        "x": "the case of the design seismic action along x, without gravity; or a list of them",
        "y": "the same along y; not for a plane frame along x",
        "spectral": "optional: true if x and y have no signs",
        "combinations": "in place of x and y: a list of cases that include gravity",
    },
    "model": {"length_unit": '"m", "cm", "mm", "in" or "ft"', "force_unit": '"kN", "N", "tonf" or "kip"'},
    "opensees": {
        "names": 'optional: names for the stages, in order, as in ["G", "EX", "EY"]',
        "patterns": "optional: cases to solve from load patterns alone, by tag, as in { G = 1, Q = 2 }",
        "masses": 'optional: "gravity" makes them from the gravity load, if the script has none',
    },
    "recorders": {"minus": 'optional: the frozen case to take from another, as in { EX = "G" }'},
    "spectrum": {
        "a_g": "reference peak ground acceleration, in g",
        "importance": "the importance class or factor",
        "ground": '"A" to "E"',
        "type": "1 or 2",
        "torsion_factor": "for a plane frame: δ = 1 + 1.2 x/L_e, for accidental torsion",
    },
}
_WHY = {
    "stop": '"gravity" ends the script where its pushover or time history begins; "end" runs it all',
    "gravity": "the script has no gravity load, so the weight of its masses stands in for it",
    "concrete": "from the fibres: confirm it",
    "steel": "from the fibres, which show no ductility class: confirm it",
}


class Known(NamedTuple):
    """The settings that are drafted with a value."""

    model: dict[str, str]
    opensees: dict[str, str]
    grades: Grades


def settings_text(
    paths: Sequence[Path],
    sources: list[str],
    source: Source,
    known: Known,
    lacks_units: bool,
    cases: list[str],
    remarks: list[str],
) -> str:
    """`sources` are the `paths` as seen from the project's folder."""

    def to_fill(group: str, **values: str) -> list[str]:
        carried = source.settings.get(group, {})
        return [f"{_setting(key, value):27} # {_WHY[key]}" for key, value in values.items() if value] + [
            f"# {_setting(key, carried[key])}  # from the source; it holds unless you give another"
            if key in carried
            else f"# {key} =".ljust(28) + f"# {hint}"
            for key, hint in _HINTS[group].items()
            if not values.get(key)
        ]

    is_script, options = paths[0].suffix.lower() in SCRIPT_SUFFIXES, known.model
    caution = "  # check runs this script" if is_script else ""
    model = [_setting("source", sources[0] if len(sources) == 1 else sources) + caution]
    model += [_setting(key, value) for key, value in options.items()]
    if lacks_units:
        model += to_fill("model")
    elif source.length_unit and "length_unit" not in options:
        model += _comments(
            [f"The source carries its units. Levels here and lengths in members.csv are in {source.length_unit}."]
        )
    listing = (
        ["# The cases in the source:", *(f"#   {line}" for line in cases)] if cases else ["# No cases were found."]
    )
    introduction = (
        "Give each setting below that is not optional its value, and remove the # in front. Fill in the reinforcement "
        "in beams.csv and columns.csv, in mm. `ec8post check` lists what is still missing."
    )
    blocks = [
        _comments([introduction, *remarks]),
        ["format = 1"],
        ["[project]", _setting("name", paths[0].resolve().stem)],
        ["[design]", *to_fill("design")],
        ["[materials]", *to_fill("materials", **known.grades._asdict())],
        ["[model]", *model],
        ["[loads]", *listing, *to_fill("loads")],
    ]
    if any(path.suffix.lower() == ".json" for path in paths):
        blocks.append(["[opensees]", *to_fill("recorders")])
    if is_script:
        blocks.append(["[opensees]", *to_fill("opensees", **known.opensees)])
        offer = "# If the script has no seismic case, ec8post can work out x, y, T1 and TC:"
        blocks.append([offer, "# [spectrum]", *to_fill("spectrum")])
    return "\n\n".join("\n".join(block) for block in blocks) + "\n"


def _setting(key: str, value: Any) -> str:
    return f"{key} = {_inline(value)}"


def _inline(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{_inline(key)} = {_inline(item)}" for key, item in value.items()) + " }"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_inline, value))}]"
    return "" if value is None else tomli_w.dumps({"v": value}).removeprefix("v = ").rstrip("\n")


def _comments(paragraphs: Iterable[str]) -> list[str]:
    """A name from the source may hold a line break, which must not end the comment."""
    printable = ("".join(c if c.isprintable() else " " for c in paragraph) for paragraph in paragraphs)
    wrapped = ("\n".join(textwrap.wrap(text, 116, initial_indent="# ", subsequent_indent="# ")) for text in printable)
    return "\n#\n".join(wrapped).split("\n")


def describe_cases(tables: dict[str, Table], frame: Geometry, model: dict[str, Any] | None) -> list[str]:
    """A line for each case, to tell which is which. `model` holds the settings, or is None if the units are unknown."""
    if "forces" not in tables:
        return []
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

    labels = {case: _inline(case) for case in cases[:_MOST_CASES]}
    width = max(map(len, labels.values()), default=0)
    lines = [f"{label:{width}}  {describe(case)}".rstrip() for case, label in labels.items()]
    return lines + [f"and {len(cases) - len(labels):,} more"] * (len(cases) > len(labels))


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

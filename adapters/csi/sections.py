"""The size, shape and material of each frame's section."""

import numpy as np
import pandas as pd

from ec8post.model.doubts import Doubt
from ec8post.util.arrays import Bools
from ec8post.util.text import names

from .export import Export
from .geometry import is_yes

_RECTANGLES = ("", "rectangular", "concrete rectangular")
_CIRCLES = ("circle", "concrete circle")
_FLANGED = ("tee", "concrete tee", "concrete l", "angle")
_UNSHAPED = ("general",)
_METAL_SHAPE = r"steel|cold|alumin|buckling|joist"
_METAL_NAME = r"(?:fe ?|s ?)(?:235|275|355|450|460)\w*|a ?(?:36|992|572|500gr|53gr)\w*|steel"
_STRENGTH_IN_NAME = ((r"\bc ?([0-9]{2}) ?[/_-] ?[0-9]{2,3}\b", 1.0), (r"\b([0-9]{4,5}) ?psi\b", 0.00689476))
"""Patterns, and what takes their number to MPa."""


def read_properties(
    export: Export, frames: pd.DataFrame, sideways: Bools, level: Bools, upright: Bools
) -> pd.DataFrame:
    """A row for each frame, in the columns of the properties table. A `sideways` beam lies on its side."""
    sections = _sections(export).reindex(frames["section"]).set_axis(frames.index)
    shape = sections.pop("shape").fillna("")
    materials = read_materials(export, frames, sections.pop("material").fillna(""), shape)
    sizes = sections.astype(float)
    concrete = (materials["other_material"] == "").to_numpy()
    is_flanged = shape.isin(_FLANGED).to_numpy() | sizes["flange"].notna().to_numpy()
    if export.edition > 1:
        plain = shape.isin([*_RECTANGLES, *_CIRCLES, *_UNSHAPED]).to_numpy() & ~is_flanged
        # The second moments of any other shape say nothing of a rectangle's sides.
        sizes.loc[~plain | ~concrete, ["Iy", "Iz"]] = np.nan
        sizes.loc[(is_flanged & ~level) | ~concrete, ["b", "h", "diameter", "flange"]] = np.nan
        odd = concrete & (level | upright) & ~plain & ~(level & sizes["flange"].notna().to_numpy())
        _remark(export, frames["section"][odd], frames["section"][~concrete & (level | upright)])
    sizes.loc[sideways, ["b", "h", "Iy", "Iz"]] = sizes.loc[sideways, ["h", "b", "Iz", "Iy"]].to_numpy()
    # Braces are listed as not checked, whatever they are made of.
    return pd.concat([sizes.where(sizes > 0), materials[level | upright]], axis=1)


def _sections(export: Export) -> pd.DataFrame:
    """By name: shape, material, b, h, diameter, flange, area, Iy and Iz. A flanged section's b is its web's."""
    shapes = export.keyed("shapes", "section")
    shapes = shapes.assign(shape=shapes["shape"].str.lower()).rename(columns={"I33": "Iy", "I22": "Iz"})
    tees = export.keyed("tees", "section")
    tables = [
        export.keyed("rectangles", "section")[["b", "h", "material"]],
        export.keyed("circles", "section")[["diameter", "material"]],
        tees.assign(b=tees[["b", "b_tip"]].min(axis=1))[["b", "h", "flange", "material"]],
        shapes.loc[shapes["shape"].isin(_RECTANGLES), ["t2", "t3"]].set_axis(["b", "h"], axis=1),
        shapes.loc[shapes["shape"].isin(_CIRCLES), ["t3"]].set_axis(["diameter"], axis=1),
        shapes.loc[shapes["shape"].isin(_FLANGED) & shapes["tw"].notna(), ["tw", "t3", "tf"]].set_axis(
            ["b", "h", "flange"], axis=1
        ),
        shapes[["shape", "material", "area", "Iy", "Iz"]],
    ]
    assigned = export.rows("assignments")
    assigned = assigned[assigned["shape"] != ""]
    tables.append(assigned[["shape"]].map(str.lower).set_axis(assigned["section"]))
    whole = pd.concat([table.astype(object) for table in tables])
    return whole.mask(whole == "").groupby(level=0).first()


def read_materials(
    export: Export, frames: pd.DataFrame, material: "pd.Series[str]", shape: "pd.Series[str]"
) -> pd.DataFrame:
    """f_c, and the name of the material where it is not concrete. Without their tables, names and shapes tell."""
    for kind in ("assignments", "overwrites"):
        own = export.keyed(kind, "member")["material"].reindex(frames.index, fill_value="")
        material = material.where(own.str.lower().isin(["", "default", "none"]), own)
    material = material.astype(object)
    concretes = export.keyed("concretes", "material")
    f_c = pd.Series(concretes["f_c"].reindex(material).to_numpy(dtype=float), frames.index)
    for pattern, to_mpa in _STRENGTH_IN_NAME:
        f_c = f_c.fillna(material.str.lower().str.extract(pattern, expand=False).astype(float) * to_mpa)
    # A material of the type Other may stand for anything, cracked concrete included.
    types = export.keyed("materials", "material")["type"].str.lower().replace("other", "")
    kinds = types.reindex(material, fill_value="").to_numpy()
    foreign = ~np.isin(kinds, ["", "concrete"]) | material.isin(export.rows("steels")["material"]).to_numpy()
    unknown = (kinds == "") & f_c.isna().to_numpy() & (export.edition > 1)
    looks_metal = shape.astype(object).str.match(_METAL_SHAPE) | material.str.fullmatch(_METAL_NAME, case=False)
    foreign |= unknown & looks_metal.to_numpy(dtype=bool)
    if light := sorted(set(concretes.index[is_yes(concretes["lightweight"])]) & set(material)):
        text = f"Lightweight concrete is checked as if it were of normal weight: {names(light)}."
        export.faults.alerts.append(Doubt.MATERIALS.alert(text))
    other = material.mask(material == "", shape).where(foreign, "")
    return pd.DataFrame({"f_c": f_c.where(~foreign & (f_c > 0)), "other_material": other})


def _remark(export: Export, odd: "pd.Series[str]", foreign: "pd.Series[str]") -> None:
    if len(odd):
        text = f"Sections {names(odd.unique())} are neither rectangles nor circles, but are checked as scheduled."
        export.faults.alerts.append(Doubt.SECTIONS.alert(text))
    if len(foreign):
        text = f"Sections {names(foreign.unique())} are not concrete. Leave their reinforcement blank in the schedule."
        export.faults.warnings.append(text)

"""The schedule against what the analysis model says of each section's material and flange."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ec8post.model.doubts import Doubt
from ec8post.model.grades import STRENGTHS, concrete_of
from ec8post.model.source import Table
from ec8post.reading.cells.cleaning import converted, texts
from ec8post.reading.faults import Faults
from ec8post.reading.geometry.geometry import Geometry
from ec8post.reading.schedule.parsing import Scheduled, SectionT
from ec8post.util.arrays import Bools
from ec8post.util.text import first_few, names, quoted

_SAME_STRENGTH = 0.5
_ONE_CLASS = 5.0
"""MPa. Concrete that is stronger by more than this needs noticeably more steel as a minimum."""
_BLANK = ("", "-", "–", "—")


def without_other_materials(members: Table, tables: dict[str, Table], faults: Faults) -> Table:
    """Gives the role ignore to members that are not concrete, unless the schedule reinforces them."""
    if "properties" not in tables:
        return members
    properties = tables["properties"]
    ids, role = members.rows["member"], texts(members, "role")
    foreign = ids.isin(texts(properties, "member")[texts(properties, "other_material") != ""]).to_numpy()
    if not foreign.any():
        return members
    schedule = [tables[name] for name in ("beams", "columns") if name in tables]
    reinforced = [name for table in schedule for name in texts(table, "section")[texts(table, "hoops_end") != ""]]
    reinforced += list(texts(tables["walls"], "section")) if "walls" in tables else []
    left_out = foreign & ((role == "ignore") | ((role == "") & ~np.isin(texts(members, "section"), reinforced)))
    if left_out.all():
        faults.add("No beam or column is of concrete", properties.file, mend="ec8post checks reinforced concrete alone")
        return members
    if left_out.any():
        text = f"Members that are not concrete are not checked, and count in no joint: {names(ids.array[left_out])}."
        faults.alerts.append(Doubt.ELEMENTS.alert(text))
    if (kept := foreign & ~left_out).any():
        text = f"Members {names(ids.array[kept])} are not concrete in the analysis model, but are checked as concrete."
        faults.alerts.append(Doubt.MATERIALS.alert(text))
    roles = pd.Series(np.where(left_out, "ignore", role), members.rows.index, object)
    return replace(members, rows=members.rows.assign(role=roles))


def with_model_concrete(
    scheduled: Scheduled[SectionT], table: Table, frame: Geometry, kind: Bools, properties: Table, faults: Faults
) -> Scheduled[SectionT]:
    """A row that names no concrete takes the model's, where that is weaker than the project's."""
    sections = scheduled.sections | scheduled.drafts
    stated = set(texts(table, "section")[~np.isin(texts(table, "concrete"), _BLANK)])
    taken, overruled, unsettled = [], [], []
    for name, f_c in _least_by_section(frame, kind, properties, "f_c").items():
        section = sections.get(str(name))
        if section is None or abs(f_c - section.concrete.f_ck) <= _SAME_STRENGTH:
            continue
        both = f"{quoted(name)} ({f_c:.3g} MPa against {section.concrete.name})"
        if name in stated or 0 < f_c - section.concrete.f_ck <= _ONE_CLASS:
            overruled.append(both)
        elif STRENGTHS[0] <= f_c < section.concrete.f_ck:
            sections[section.name] = replace(section, concrete=concrete_of(f_c))
            taken.append(both)
        else:
            unsettled.append(both)
    settle = f"To settle it, give the concrete in {table.file}."
    if taken:
        text = f"The analysis model's concrete is weaker than [materials], and was used for {first_few(taken)}."
        faults.warnings.append(f"{text} {settle}")
    if overruled:
        faults.warnings.append(f"The analysis model has other concrete, which was not used: {first_few(overruled)}.")
    if unsettled:
        text = f"The analysis model's concrete is far from [materials], and was not used: {first_few(unsettled)}."
        faults.alerts.append(Doubt.MATERIALS.alert(f"{text} {settle}"))
    finished, drafts = ({name: sections[name] for name in own} for own in (scheduled.sections, scheduled.drafts))
    return replace(scheduled, sections=finished, drafts=drafts)


def check_flanges(beams: Table, frame: Geometry, properties: Table, faults: Faults) -> None:
    """A flange and its steel make a beam stronger, and so ask more of its shear and of the columns."""
    flanges = _least_by_section(frame, frame.level, properties, "flange")
    unstated = texts(beams, "section")[np.isnan(converted("beams", beams, "slab_h"))]
    if bare := [f"{quoted(name)} ({h:.0f} mm)" for name, h in flanges[flanges.index.isin(unstated)].items()]:
        text = f"Beams have a flange in the analysis model, but were checked without: {first_few(bare)}."
        faults.alerts.append(Doubt.SECTIONS.alert(f"{text} Give slab_h and slab_steel in {beams.file}."))


def _least_by_section(frame: Geometry, kind: Bools, properties: Table, column: str) -> "pd.Series[Any]":
    values = pd.Series(converted("properties", properties, column), texts(properties, "member")).dropna()
    chosen = frame.used & kind
    own = values.groupby(level=0).min().reindex(frame.member_ids[chosen])
    return own.groupby(frame.pieces["section"].to_numpy()[chosen]).min().dropna()

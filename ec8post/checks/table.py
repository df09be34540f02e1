"""The blocks of checks, as one table in the order of the results."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ec8post.checks.advice.advisers import advise
from ec8post.checks.advice.wording import worded
from ec8post.checks.building.behaviour import BUILDING_ID
from ec8post.checks.reinforced import Reinforced
from ec8post.checks.rows import Array
from ec8post.checks.rulebook import ROW_RULES
from ec8post.checks.sheet import STATUSES, CheckBlock
from ec8post.clauses.symbols import reported
from ec8post.model.doubts import Doubt
from ec8post.model.kinds import Subject
from ec8post.util.arrays import Ints, Texts

KINDS = tuple(Subject)


@dataclass(frozen=True)
class CheckTable:
    """Sorted by kind, element, rule, location and plane."""

    columns: dict[str, Array]
    """Those of checks.csv."""
    kind: Ints
    element: Ints
    status: Ints
    block: Ints
    row: Ints
    """Where each row's working is: `blocks[block]`, at position `row`."""

    def __len__(self) -> int:
        return len(self.kind)

    def to_frame(self) -> pd.DataFrame:
        return pd.DataFrame(self.columns)


def tabulate(reinforced: Reinforced, blocks: list[CheckBlock], materials: list[str]) -> CheckTable:
    frame, planes = reinforced.analysis.frame, reinforced.analysis.planes
    rules = [block.calculation for block in blocks]
    block = np.repeat(np.arange(len(blocks)), [len(one.element) for one in blocks])
    kind = np.array([KINDS.index(rule.kind) for rule in rules])[block]
    rule_number = np.array([list(ROW_RULES).index(rule.id) for rule in rules])[block]
    element, within = (np.concatenate([getattr(one, name) for one in blocks]) for name in ("element", "order"))
    order = np.lexsort((within, rule_number, element, kind))
    row = order - np.searchsorted(block, np.arange(len(blocks)))[block[order]]
    block, kind, element = block[order], kind[order], element[order]

    def joined(name: str) -> Array:
        return np.concatenate([getattr(one, name) for one in blocks])[order]

    def of_rules(values: list[str]) -> Texts:
        return np.array(values, dtype=object)[block]

    units = [reported(rule.demand) if rule.results else ("", 1.0) for rule in rules]
    scale, status = np.array([factor for _, factor in units])[block], joined("status")
    members = frame.members
    storeys = [str(number + 1) for number in range(len(frame.storeys))]
    # A joint takes its hoops from its primary column, even where a wall or a secondary column stands below.
    joint_section = members.section[planes.column_at]
    ids: dict[Subject, Texts | list[str]] = {
        Subject.BEAM: members.id,
        Subject.COLUMN: members.id,
        Subject.WALL: members.id,
        Subject.JOINT: frame.node_id,
        Subject.STOREY: storeys,
        Subject.MATERIAL: materials,
        Subject.BUILDING: [BUILDING_ID],
        Subject.ANALYSIS: [doubt.value for doubt in Doubt],
    }
    sections = {subject: [""] * len(own) for subject, own in ids.items()} | {
        Subject.BEAM: members.section,
        Subject.COLUMN: members.section,
        Subject.WALL: members.section,
        Subject.JOINT: joint_section,
    }
    columns = {
        "kind": np.array([subject.value for subject in KINDS], dtype=object)[kind],
        "id": _look_up(ids, kind, element),
        "check": of_rules([rule.id for rule in rules]),
        "location": joined("location"),
        "plane": joined("plane"),
        "demand": joined("demand") * scale,
        "capacity": joined("capacity") * scale,
        "unit": of_rules([unit for unit, _ in units]),
        "utilisation": joined("utilisation"),
        "status": np.array(STATUSES, dtype=object)[status],
        "exemption": joined("exemption"),
        "combination": joined("combination"),
        "clause": of_rules([rule.clause for rule in rules]),
        "note": joined("note"),
        "advice": np.concatenate([worded(advise(reinforced, one), len(one.element)) for one in blocks])[order],
        "section": _look_up(sections, kind, element),
    }
    return CheckTable(columns, kind, element, status, block, row)


def _look_up(names_of: Mapping[Subject, Texts | list[str]], kind: Ints, element: Ints) -> Texts:
    per_kind = [names_of[subject] for subject in KINDS]
    starts = np.cumsum([0, *map(len, per_kind)])
    names: Texts = np.concatenate([np.array(names, dtype=object) for names in per_kind])[starts[kind] + element]
    return names

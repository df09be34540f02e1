"""Which design situation governs a member's bending, and which its shear."""

import math
from typing import NamedTuple

from ec8post.report.html.records import SummaryRow

_TOPICS = {
    "flexure": "Bending",
    "flexure_tension": "Bending",
    "shear_hoops": "Shear",
    "shear_strut": "Shear",
}
_RULES = {
    f"{kind}.{prefix}{name}": (topic, situation)
    for kind in ("beam", "column", "wall")
    for name, topic in _TOPICS.items()
    for situation, prefix in enumerate(("", "persistent_"))
}


class Comparison(NamedTuple):
    """The highest utilisation in each situation; NaN where a check has no verdict."""

    topic: str
    seismic: float
    persistent: float

    @property
    def governing(self) -> str:
        if math.isnan(self.seismic + self.persistent):
            return ""
        return "persistent" if self.persistent > self.seismic else "seismic"


def compare_situations(summary: list[SummaryRow]) -> list[Comparison]:
    """For what is checked in both."""
    used: dict[tuple[str, int], float] = {}
    for row in summary:
        if key := _RULES.get(row.title.id):
            earlier, own = used.get(key, 0.0), row.verdict.used
            used[key] = math.nan if math.isnan(earlier + own) else max(earlier, own)
    return [Comparison(topic, used[topic, 0], own) for (topic, lasting), own in used.items() if lasting]

"""The stages that a script has analysed on its latest frame, each with its name and the loads that were acting."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ec8post.reading.loads.loading import cases_meant

from ..live.capture import read_record
from ..live.queries import OpenSees, load_factors
from ..model.domain import Domain
from ..model.recording import Recording
from .job import Job
from .weights import nodal_weights

Loading = frozenset[tuple[object, ...]]
"""Each pattern that is acting, by its loads and its factor."""


class StageHistory:
    def __init__(self, job: Job, domain: Domain) -> None:
        self._job = job
        self.recording = Recording(job.scale, domain, gravity=job.gravity)
        self.left_out: list[str] = []
        """Stages that were not recorded. They keep their names, so that those of later ones do not shift."""
        self.weights: dict[str, pd.Series[float]] = {}
        self._loadings: dict[str, Loading] = {}
        self._sections: dict[str, dict[int, str]] = {}

    @property
    def count(self) -> int:
        return len(self._loadings) + len(self.left_out)

    @property
    def next_name(self) -> str:
        names = self._job.names
        return names[self.count] if self.count < len(names) else f"stage{self.count + 1}"

    def has(self, wanted: str) -> bool:
        """Whether a name or a pattern of names under [loads] stands for a recorded stage."""
        return any(name in self.recording.records for name in cases_meant(wanted, self.recording.records))

    @property
    def has_gravity(self) -> bool:
        named = self._job.gravity
        return bool(self.recording.gravity_cases()) or (bool(named) and all(map(self.has, named)))

    def record(self, ops: OpenSees) -> str | None:
        """Keep the present state as a stage, unless it repeats one. Returns its name, or None if it has no loads."""
        recording, domain, name = self.recording, self.recording.domain, self.next_name
        loading, record = _loading(ops), read_record(ops, domain, name, static=True)
        if not loading or not record.state.forces.any():
            return None
        for twin, kept in recording.records.items():
            if loading == self._loadings[twin] and np.allclose(record.state.forces, kept.state.forces):
                # Of stages with the same loads, this is now the latest, and the one to subtract.
                self._loadings[twin], self._sections[twin] = self._loadings.pop(twin), _sections_of(domain)
                return twin
        frozen = [other for other, earlier in reversed(self._loadings.items()) if earlier < loading]
        if frozen and not self._job.keep_frozen:
            record = replace(record, minus=max(frozen, key=lambda other: len(self._loadings[other])))
        recording.add(name, record)
        self._loadings[name], self._sections[name] = loading, _sections_of(domain)
        if self._job.options.masses == "gravity":
            self.weights[name] = nodal_weights(ops, domain, record.state)
        return name

    def own_weights(self) -> dict[str, "pd.Series[float]"]:
        """The weights of each stage, less those of the stage that it is measured from."""
        return {
            name: self.weights[name].sub(self.weights[record.minus], fill_value=0.0)
            if record.minus
            else self.weights[name]
            for name, record in self.recording.records.items()
        }

    def with_other_sections(self) -> list[str]:
        """The stages whose model had other sections than the last."""
        last = _sections_of(self.recording.domain).items()
        kept = self.recording.records
        return [name for name, sections in self._sections.items() if name in kept and not sections.items() <= last]


def _loading(ops: OpenSees) -> Loading:
    lists = (ops.getNodeLoadTags, ops.getNodeLoadData, ops.getEleLoadTags, ops.getEleLoadData)
    acting = [(*(tuple(read(tag)) for read in lists), f"{factor:.8g}") for tag, factor in load_factors(ops).items()]
    # Two patterns may hold the same loads.
    return frozenset((*pattern, acting[:k].count(pattern)) for k, pattern in enumerate(acting))


def _sections_of(domain: Domain) -> dict[int, str]:
    """Something to compare for each element. It is text, since NaN does not equal itself."""
    return {
        tag: repr(replace(section, tag="")) for tag, section in zip(domain.tags.tolist(), domain.sections, strict=True)
    }

"""The load cases of one model, however they were read."""

from collections.abc import Mapping
from copy import deepcopy
from dataclasses import dataclass, field, replace

import numpy as np

from ec8post.model.axes import is_level, is_upright
from ec8post.model.doubts import Doubt
from ec8post.model.problems import InputError, Problem
from ec8post.model.source import Source
from ec8post.reading.loads.loading import cases_meant
from ec8post.util.arrays import Floats

from .cases import Findings, add_signed_case, to_source
from .domain import Domain
from .frame import ElementFrame, element_frame
from .scale import Scale, figure
from .state import State

NEGLIGIBLE = 1e-5
"""A total load below this share of the case's largest is rounding."""
BARE_BEAMS = 0.25
"""Beams that carry less than this share of the gravity load have probably not been loaded."""


@dataclass(frozen=True)
class Record:
    """A whole state of the model, and the earlier record, if any, that the case is measured from.

    The alerts are sentences that lack only their subject, the case.
    """

    state: State
    minus: str | None = None
    alerts: tuple[str, ...] = ()


@dataclass
class Recording:
    scale: Scale
    domain: Domain
    records: dict[str, Record] = field(default_factory=dict)
    findings: Findings = field(default_factory=Findings)
    """Whatever else is to be handed on: the seismic analysis, and remarks on the whole."""
    gravity: Mapping[str, float] = field(default_factory=dict)
    """The cases that the project names as gravity, with their factors, where that is known."""

    @property
    def is_empty(self) -> bool:
        return not self.records and not self.findings.rows

    def move_to(self, domain: Domain) -> None:
        """Carry on with the model as it is now. It may have been built again, or have gained elements."""
        grown = domain.element_count != self.domain.element_count
        if not domain.grew_from(self.domain) or (grown and self.findings.rows):
            message = "Elements were removed, moved, turned or added since the last record"
            raise InputError(Problem(message, mend="Use a new Capture for each model"))
        for name, record in self.records.items():
            self.records[name] = replace(record, state=record.state.widened(self.domain, domain))
        self.domain = replace(domain, second_order=domain.second_order or self.domain.second_order)

    def add(self, name: str, record: Record) -> None:
        if not isinstance(name, str) or not name.strip():
            raise InputError(Problem(f"{name!r} cannot name a case", mend='Give some text, such as "G"'))
        if name in self.records or name in self.findings.cases():
            raise InputError(Problem(f'There is already a case "{name}"', mend="Give each case a name of its own"))
        if record.minus is not None and record.minus not in self.records:
            known = ", ".join(self.records) or "nothing"
            raise InputError(Problem(f'minus = "{record.minus}" names no case', mend=f"Recorded so far: {known}"))
        mend = "Record after an analysis that converged: analyze() returns 0 when it does"
        if not np.isfinite(record.state.forces).all():
            raise InputError(Problem(f'Case "{name}" has forces that are not numbers', mend=mend))
        change = record.state.forces - (self.records[record.minus].state.forces if record.minus else 0.0)
        if np.abs(change).max() <= 1e-12 * np.abs(record.state.forces).max():
            raise InputError(Problem(f'Case "{name}" has no forces', mend=mend))
        self.records[name] = record

    def add_seismic(self, findings: Findings) -> None:
        if self.findings.rows:
            raise InputError(Problem("The seismic action has been analysed already", mend="Use a new Capture"))
        if taken := sorted(findings.cases() & set(self.records)):
            message = f'The seismic analysis makes a case "{taken[0]}", and there is one already'
            raise InputError(Problem(message, mend="Give the recorded case another name"))
        self.findings = findings

    def drop(self, names: list[str]) -> None:
        """Removes cases. Those that were measured from them, directly or through others, keep their forces."""
        kept, no_longer_whole = {}, set(names)
        for name, record in self.records.items():
            if record.minus in no_longer_whole:
                no_longer_whole.add(name)
                record = replace(record, state=self.case(name), minus=None)
            if name not in names:
                kept[name] = record
        self.records = kept

    def case(self, name: str) -> State:
        record = self.records[name]
        return record.state.plus(self.records[record.minus].state, -1.0) if record.minus else record.state

    def totals(self) -> dict[str, Floats]:
        """Each case's total load along x and y, and downwards."""
        totals = {name: self.case(name).total_load(self.domain) * (1, 1, -1) for name in self.records}
        return {name: np.where(abs(load) > NEGLIGIBLE * abs(load).max(), load, 0.0) for name, load in totals.items()}

    def gravity_cases(self) -> dict[str, float]:
        """The cases that only press down, with their total loads."""
        return {name: float(down) for name, (x, y, down) in self.totals().items() if np.hypot(x, y) < 0.01 * down}

    def implied_gravity(self) -> list[str]:
        """The case that is gravity unless the project names another: the only one, if any, that only presses down."""
        found = list(self.gravity_cases())
        return found if len(found) == 1 else []

    def _named_gravity(self) -> dict[str, float]:
        meant = (
            (name, factor) for wanted, factor in self.gravity.items() for name in cases_meant(wanted, self.records)
        )
        return {name: factor for name, factor in meant if name in self.records}

    def _weight_cases(self) -> dict[str, float]:
        """The cases that stand for gravity, with their factors. A sideways load in them must hide no other doubt."""
        heavy = [name for name, (x, y, down) in self.totals().items() if down > np.hypot(x, y)]
        return self._named_gravity() or dict.fromkeys(self.gravity_cases() or heavy, 1.0)

    def describe_totals(self) -> str:
        totals = self.totals().items()
        listed = "; ".join(
            f"{name}: {figure(down)} down, {figure(x)} along x, {figure(y)} along y" for name, (x, y, down) in totals
        )
        return f"Total loads in {self.scale.force_unit}: {listed}."

    def refuse_gravity_in(self, lateral: list[str], mend: str) -> None:
        """A case that is named as the seismic action alone must not hold the weight too."""
        totals = self.totals()
        weight = max((abs(down) for _, _, down in totals.values()), default=0.0)
        for name in lateral:
            if name in totals and abs(totals[name][2]) > 0.05 * max(weight, np.hypot(*totals[name][:2])):
                load = f"{figure(totals[name][2])} {self.scale.force_unit}"
                message = f"Case {name} is named as a seismic action, but has a vertical load of {load}"
                raise InputError(Problem(message, column="loads", mend=f"{mend}, or name it under combinations"))

    def source(self, file: str) -> Source:
        frame = element_frame(self.domain, self.scale)
        findings = deepcopy(self.findings)
        for name, record in self.records.items():
            add_signed_case(findings, frame, name, self.case(name))
            findings.alerts += [f"Case {name} {text}" for text in record.alerts]
            if record.minus:
                findings.notes.append(f"Case {name} is the change since {record.minus}, which it does not include.")
        self._remark_on_gravity(findings)
        self._remark_on_bare_beams(findings, frame)
        return to_source(frame, findings, file)

    def _remark_on_gravity(self, findings: Findings) -> None:
        gravity = self.gravity_cases()
        if implied := self.implied_gravity():
            findings.settings.setdefault("loads", {})["gravity"] = implied[0]
        if not gravity and any(down > np.hypot(x, y) for x, y, down in self.totals().values()):
            findings.alerts.append(
                Doubt.GRAVITY.alert("No case is gravity alone: each that has a vertical load has a horizontal one too.")
            )
        totals, named = self.totals(), self._named_gravity()
        pushed = [name for name in named if np.hypot(*totals[name][:2]) > 0.01 * abs(totals[name][2])]
        if gravity and pushed:
            findings.alerts.append(Doubt.GRAVITY.alert(f"The gravity case {pushed[0]} has a horizontal load too."))
        loads = [factor * totals[name][2] for name, factor in self._weight_cases().items()]
        if loads and findings.mass is not None:
            self._compare_weights(findings, findings.mass * self.scale.g, [sum(loads)] if named else loads)
        for name, (_, _, down) in totals.items():
            if name in gravity or not gravity or abs(down) < 0.01 * max(gravity.values()):
                continue
            load = f"Case {name} has a vertical load of {figure(down)} {self.scale.force_unit}"
            if minus := self.records[name].minus:
                findings.alerts.append(
                    Doubt.GRAVITY.alert(f"{load} once {minus} is taken from it, so it is not a lateral load alone.")
                )
            else:
                findings.warnings.append(f"{load}. That suits [loads] combinations; for x or y, take gravity from it.")

    def _remark_on_bare_beams(self, findings: Findings, frame: ElementFrame) -> None:
        """Many models put the weight straight on the joints. That serves for a period, but not for a beam."""
        cases, totals, span = self._weight_cases(), self.totals(), frame.span[frame.members]
        beams = frame.members[is_level(span)]
        on_column = np.isin(frame.ends[beams], np.append(frame.ends[frame.members[is_upright(span)]], frame.wall_nodes))
        bearing = on_column | frame.joints.supported[frame.ends[beams]]
        carried = sum(share * np.nansum(self.case(name).pushes[beams, :, 2][bearing]) for name, share in cases.items())
        weight = sum(share * totals[name][2] for name, share in cases.items())
        if not frame.walls.embedded[beams].all() and weight > 0 and carried < BARE_BEAMS * weight:
            findings.alerts.append(
                Doubt.MEMBER_LOADS.alert(
                    f"The beams carry only {100 * max(carried, 0) / weight:.0f} % of the gravity load: "
                    "the model puts the rest on joints or slabs. Their gravity moments and shears may be far too small."
                )
            )

    def _compare_weights(self, findings: Findings, weight: float, loads: list[float]) -> None:
        """Masses in the wrong unit, or on too few nodes, show against the gravity load."""
        unit = self.scale.force_unit
        text = (
            f"The model's masses weigh {figure(weight)} {unit}, against a gravity load of {figure(max(loads))} {unit}. "
            f"Both should be about G + ψ Q (3.2.4), with masses in {unit}·s²/{self.scale.length_unit}."
        )
        if weight < 0.85 * max(loads):
            findings.alerts.append(Doubt.MASSES.alert(f"{text} The seismic forces may be too small."))
        elif weight > 1.25 * sum(loads):
            findings.warnings.append(text)

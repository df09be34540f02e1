"""The static cases that ec8post solves on a script's model: named patterns, and gravity where the script has none."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from ec8post.model.doubts import Doubt
from ec8post.model.problems import InputError, Problem
from ec8post.reading.loads.loading import cases_meant

from ..live.capture import read_record
from ..live.queries import OpenSees
from ..model.cases import Findings
from ..model.domain import named
from ..model.frame import ElementFrame
from ..model.recording import Record
from .job import Job
from .patterns import CONSTANT_PART, Call, Pattern, holds_weight, solve_alone, vertical_part, with_constant_parts
from .weights import nodal_weights, weight_of_masses

UNNAMED = ""
"""Stands for the gravity case that was solved, until the script has ended and its stages are known."""

Loads = list[tuple[Sequence[Call], float]]


@dataclass
class Solved:
    records: dict[str, Record] = field(default_factory=dict)
    weights: dict[str, "pd.Series[float]"] = field(default_factory=dict)
    remarks: Findings = field(default_factory=Findings)


class CaseSolver:
    """`applied` holds the factor that each pattern had in the script's own static stages.

    If anything is solved, the model is left under its gravity load, and without the script's patterns.
    """

    def __init__(
        self,
        ops: OpenSees,
        frame: ElementFrame,
        job: Job,
        patterns: Mapping[int, Pattern],
        applied: Mapping[int, float],
    ) -> None:
        self._ops, self._frame, self._job, self._patterns, self._applied = ops, frame, job, patterns, applied
        self._heavy = [tag for tag in ops.getPatterns() if tag in patterns and holds_weight(ops, frame.domain, tag)]
        self._solved = Solved()

    def named_patterns(self) -> Solved:
        cases, remarks = self._job.options.patterns, self._solved.remarks
        loads: dict[str, Loads] = {}
        for name, tags in cases.items():
            if absent := [tag for tag in tags if tag not in self._patterns]:
                known = sorted(tag for tag in self._patterns if tag < CONSTANT_PART)
                mend = f"It has {named(known, 'pattern')}" if known else "It has none"
                message = f"The script has no Plain load {named(absent, 'pattern')}"
                raise InputError(Problem(message, column=f"opensees.patterns.{name}", mend=mend))
            parts = with_constant_parts(tags, self._patterns)
            loads[name] = [(self._patterns[tag].calls, self._factor(tag)) for tag in parts]
            self._solve(name, loads[name], _listed(tags))
            remarks.notes.append(f"Case {name} is the script's {_listed(tags)}, which ec8post solved alone.")
            if scaled := [f"{self._factor(tag):g}" for tag in parts if not np.isclose(self._factor(tag), 1.0)]:
                remarks.warnings.append(
                    f"Case {name} already has the script's load factor of {', '.join(scaled)}. A factor under [loads] "
                    "multiplies that."
                )
        covered = {tag for tags in cases.values() for tag in with_constant_parts(tags, self._patterns)}
        if left := [tag for tag in self._heavy if tag not in covered]:
            remarks.warnings.append(f"The vertical loads of {_listed(left)} are in no case of [opensees] patterns.")
        domain = self._frame.domain
        if len(cases) > 1 and (domain.second_order or not all(section.elastic for section in domain.sections)):
            remarks.warnings.append("The model is nonlinear, so a sum of patterns that were solved apart is not exact.")
        gravity = [
            (calls, factor * share)
            for wanted, share in self._job.gravity.items()
            for name in cases_meant(wanted, loads)
            for calls, factor in loads.get(name, ())
        ]
        solve_alone(self._ops, domain, self._job.scale, gravity or self._vertical_loads(), "the gravity load")
        return self._solved

    def gravity(self) -> Solved:
        """Nothing, if the model has no vertical load and none is to be made from its masses."""
        remarks = self._solved.remarks
        if self._heavy:
            self._solve(UNNAMED, self._vertical_loads(), f"the vertical loads of {_listed(self._heavy)}")
            remarks.notes.append(
                "The script has no static stage of gravity alone. ec8post solved the vertical loads of its "
                f"{_listed(self._heavy)} statically, without any horizontal loads on nodes."
            )
        elif self._job.options.gravity == "masses" and (calls := weight_of_masses(self._ops, self._frame)):
            self._solve(UNNAMED, [(calls, 1.0)], "the weight of the masses")
            remarks.settings["opensees"] = {"gravity": "masses"}
            remarks.alerts.append(
                Doubt.GRAVITY.alert(
                    "The script has no gravity load, so the weight of its masses was put on their nodes, and that of a "
                    "diaphragm on its joints in equal shares. Masses hold less than G + ψ2 Q, and may be lumped far "
                    "from where the load acts."
                )
            )
        return self._solved

    def _vertical_loads(self) -> Loads:
        domain = self._frame.domain
        return [(vertical_part(self._patterns[tag].calls, domain), self._factor(tag)) for tag in self._heavy]

    def _factor(self, tag: int) -> float:
        pattern = self._patterns[tag]
        factor = self._applied.get(tag, pattern.factor)
        if not (np.isclose(factor, pattern.factor) and (pattern.has_plain_factor or tag in self._applied)):
            why = (
                "as in the script's analysis" if tag in self._applied else f"whatever its {pattern.series} series does"
            )
            alert = Doubt.LOAD_FACTOR.alert(f"Load {_listed([tag])} was solved at a factor of {factor:.4g}, {why}.")
            self._solved.remarks.alerts = list(dict.fromkeys([*self._solved.remarks.alerts, alert]))
        return factor

    def _solve(self, name: str, loads: Loads, what: str) -> None:
        domain = self._frame.domain
        solve_alone(self._ops, domain, self._job.scale, loads, what)
        record = self._solved.records[name] = read_record(self._ops, domain, name or "gravity", static=True)
        self._solved.weights[name] = nodal_weights(self._ops, domain, record.state)


def _listed(tags: Sequence[int]) -> str:
    return named([tag % CONSTANT_PART for tag in tags], "pattern")

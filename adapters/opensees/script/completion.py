"""What ec8post adds to a script's own stages: solved cases, masses, and the seismic action."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from ec8post.model.doubts import Doubt
from ec8post.model.problems import InputError, Problem
from ec8post.reading.loads.loading import cases_meant

from ..live.queries import OpenSees
from ..model.cases import Findings
from ..model.frame import element_frame
from ..model.recording import Recording
from ..spectrum.seismic import SeismicAnalysis
from .history import StageHistory
from .job import Job
from .patterns import LATERAL, Pattern, is_lateral
from .solving import UNNAMED, CaseSolver, Solved
from .weights import set_masses

FROM_MASSES = 'If it has masses but no gravity load, give gravity = "masses" under [opensees]'


class Completion:
    """Any model may be the script's last, so each is analysed before it goes. The last that could be, counts."""

    def __init__(self, job: Job, history: StageHistory) -> None:
        self._job, self._history = job, history
        self._solved: Solved | InputError = Solved()
        self._seismic: Findings | InputError | None = None

    def analyse(
        self, ops: OpenSees, patterns: Mapping[int, Pattern], applied: Mapping[int, float], undo_to: float | None
    ) -> None:
        """`undo_to` is the time at which gravity ended, if the model has left that state."""
        job, domain = self._job, self._history.recording.domain
        frame = element_frame(domain, job.scale)
        ops.remove("recorders")  # The script's files must not take in ec8post's steps.
        solved = Solved()
        try:
            if job.options.patterns:
                solved = CaseSolver(ops, frame, job, patterns, applied).named_patterns()
            elif not self._history.has_gravity:
                solved = CaseSolver(ops, frame, job, patterns, applied).gravity()
        except InputError as error:
            if isinstance(self._solved, InputError) or not self._solved.records:
                self._solved = error
            return
        if solved.records:
            self._solved = solved
        if not job.action:
            return
        if not solved.records:
            self._back_to_gravity(ops, applied, undo_to)
        try:
            if job.options.masses == "gravity":
                set_masses(ops, domain, self._weights(), job.scale.g)
            self._seismic = SeismicAnalysis(ops, frame, job.action).run(may_reset=True)
        except InputError as error:
            self._seismic = self._seismic if isinstance(self._seismic, Findings) else error

    def _back_to_gravity(self, ops: OpenSees, applied: Mapping[int, float], undo_to: float | None) -> None:
        """Undo a pushover or a time history, whose damage would otherwise set the periods."""
        domain = self._history.recording.domain
        for tag in ops.getPatterns():
            lateral = is_lateral(ops, domain, tag)
            # Before its first step a pattern has no factor, but the next analysis would give it one.
            if (lateral and undo_to is not None) or (tag not in applied and (lateral or applied)):
                ops.remove("loadPattern", tag)
        if undo_to is not None:
            ops.reset()
            ops.setTime(undo_to)

    def _weights(self) -> "pd.Series[float]":
        """Those of the gravity load as the project names it."""
        solved = self._solved.weights if isinstance(self._solved, Solved) else {}
        if UNNAMED in solved and not self._history.has_gravity:
            return solved[UNNAMED] * sum(self._job.gravity.values() or [1.0])
        cases = self._history.own_weights() | solved
        shares = self._job.gravity or dict.fromkeys(
            [*self._history.recording.gravity_cases(), *self._job.options.patterns], 1.0
        )
        parts = [
            cases[name] * share
            for wanted, share in shares.items()
            for name in cases_meant(wanted, cases)
            if name in cases
        ]
        if not parts:
            mend = f"Name it as gravity under [loads]. The cases are: {', '.join(cases) or 'none'}"
            raise InputError(
                Problem("There is no gravity load to make masses from", column="opensees.masses", mend=mend)
            )
        return pd.concat(parts).groupby(level=0).sum()

    def recording(self) -> Recording:
        """The script's stages with all that was added, once the script has ended. It may hold no case."""
        job, history, recording = self._job, self._history, self._history.recording
        stages = list(recording.records)
        remarks = self._add_solved()
        if job.action and recording.records:
            totals = recording.totals()
            # Where gravity was solved apart, a stage is lateral however small its horizontal load.
            least = LATERAL if len(totals) == len(stages) or history.count == 0 or job.options.patterns else 0.01
            lateral = [name for name in stages if np.hypot(*totals[name][:2]) >= least * totals[name][2]]
            if len(lateral) == len(totals):
                message = f"The script has no gravity stage for [spectrum] to go with. {recording.describe_totals()}"
                mend = f"Analyse G + ψ2 Q alone, or name no case as gravity, so that ec8post solves it. {FROM_MASSES}"
                raise InputError(Problem(message, mend=mend))
            if not isinstance(self._seismic, Findings):
                raise self._seismic or InputError(Problem("The script leaves no model for the seismic analysis"))
            remarks.alerts += self._lost_weight(lateral)
            recording.drop(lateral)
            recording.add_seismic(self._seismic)
            if replaced := [*lateral, *history.left_out]:
                remarks.notes.append(f"[spectrum] takes the place of the script's {', '.join(replaced)}.")
            if job.options.masses == "gravity":
                remarks.notes.append(
                    'As masses = "gravity" asks, the mass of each node is its share of the gravity load over g, in '
                    "place of the script's. So φ = 1 in ψE = φ ψ2 (4.2.4). Any mass of the elements comes on top."
                )
        recording.findings.take_remarks(remarks)
        return recording

    def _lost_weight(self, dropped: list[str]) -> list[str]:
        """An alert for each dropped stage that has more vertical load than the cases that stay."""
        recording = self._history.recording
        down = {name: load[2] for name, load in recording.totals().items()}
        kept = sum(load for name, load in down.items() if name not in dropped)
        return [
            Doubt.GRAVITY.alert(
                f"[spectrum] takes the place of {name}, whose vertical loads are in no other case. To solve them, give "
                "patterns under [opensees]."
            )
            for name in dropped
            if down[name] > (0.01 if recording.records[name].minus else 1.01) * kept and not self._job.options.patterns
        ]

    def _add_solved(self) -> Findings:
        job, history, recording, solved = self._job, self._history, self._history.recording, self._solved
        if not job.options.patterns and history.has_gravity:
            return Findings()
        if isinstance(solved, InputError):
            if job.action or job.options.patterns or not recording.records:
                raise solved
            return Findings(warnings=[f"The script's vertical loads could not be solved alone. {solved}"])
        weights = [down for _, _, down in recording.totals().values() if down]
        for name, record in solved.records.items():
            recording.add(name or ("gravity" if history.count else history.next_name), record)
        if UNNAMED in solved.records and not np.allclose(weights, [*recording.totals().values()][-1][2], rtol=0.01):
            solved.remarks.alerts.append(
                Doubt.GRAVITY.alert(
                    "The script's stages hold different vertical loads, and the last were taken for gravity. To "
                    "choose, give patterns under [opensees]."
                )
            )
        return solved.remarks

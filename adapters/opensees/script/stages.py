"""Watching a script's calls to openseespy, and recording each stage of its analysis."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import wraps
from types import ModuleType, SimpleNamespace
from typing import Any, NoReturn

import numpy as np

from ec8post.model.doubts import Doubt
from ec8post.model.problems import InputError, Problem

from ..live.capture import read_record
from ..live.queries import NoFrame, load_factors, pattern_loads, read_domain
from ..model.cases import Findings
from ..model.domain import Domain
from ..model.frame import element_frame
from ..model.recording import Recording
from ..model.scale import Scale
from ..spectrum.seismic import Action, SeismicAnalysis
from ..spectrum.solver import OWN_TAG

ENDS_A_STAGE = (
    *("reset", "remove", "restore", "loadConst", "setTime", "pattern", "load", "eleLoad", "sp"),
    *("node", "element", "fix", "equalDOF", "rigidLink", "rigidDiaphragm", "setNodeCoord", "setNodeDisp"),
)
"""Commands after which the model no longer shows the analysis that came before."""

Loading = frozenset[tuple[object, ...]]
"""Each pattern that is acting, by its loads and its factor."""


@dataclass(frozen=True)
class Job:
    scale: Scale
    up: str | None = None
    names: tuple[str, ...] = ()
    action: Action | None = None
    keep_frozen: bool = False
    """Whether a stage keeps the loads of earlier ones, as ready-made combinations do."""


class Watcher:
    """A stage is a run of static `analyze` calls. It is read just before the first command that would spoil it.

    `stop` is called with what is wrong, in place of raising it inside a script that might catch it.
    """

    def __init__(self, ops: ModuleType, job: Job, stop: Callable[[InputError], NoReturn]) -> None:
        self._ops = SimpleNamespace(**vars(ops))
        self._job, self._stop = job, stop
        self._recording: Recording | None = None
        self._loadings: dict[str, Loading] = {}
        self._sections: dict[str, dict[int, str]] = {}
        self._warnings: list[str] = []
        self._seismic: Findings | InputError | None = None
        self._transient = False
        self._unread = False  # A static analysis has run, and its stage has not been recorded yet.
        self._failed = False  # Its last step did not converge.
        self._disturbed = False  # The model is no longer as gravity left it.
        self._probing = False  # The script's own Capture.seismic is at work.
        self._gravity_time = 0.0

    def commands(self) -> dict[str, Callable[..., Any]]:
        """What is to stand in for openseespy's own functions."""
        before: dict[str, Callable[..., None]] = dict.fromkeys(ENDS_A_STAGE, self.end_stage)
        before |= {"wipe": self._end_model, "analysis": self._note_analysis, "remove": self._note_removal}
        before |= {"responseSpectrumAnalysis": self._note_own_spectrum, "timeSeries": self._note_series}
        watched = {name: self._preceded(getattr(self._ops, name), hook) for name, hook in before.items()}
        return watched | {"analyze": self._analyze}

    def _preceded(self, command: Callable[..., Any], hook: Callable[..., None]) -> Callable[..., Any]:
        @wraps(command)
        def watched(*arguments: Any) -> Any:
            try:
                hook(*arguments)
            except InputError as error:
                self._stop(error)
            return command(*arguments)

        return watched

    def _analyze(self, *arguments: Any) -> Any:
        if self._probing:
            return self._ops.analyze(*arguments)
        if self._transient:
            # A step of no time only assembles a matrix, as with the GimmeMCK integrator.
            hook = self._note_disturbance if arguments[1:] == (0,) else self._note_time_history
            return self._preceded(self._ops.analyze, hook)(*arguments)
        status = self._ops.analyze(*arguments)
        self._unread, self._failed = True, status != 0
        return status

    def _note_analysis(self, kind: object = "", *_: object) -> None:
        self._transient = "Transient" in str(kind)

    def _note_series(self, *arguments: object) -> None:
        """A script may call Capture.seismic itself, whose trial loads last as long as its time series."""
        if arguments == ("Constant", OWN_TAG):
            self.end_stage()
            self._probing = True

    def _note_disturbance(self, *_: object) -> None:
        """The model is about to leave its gravity state, to which a seismic analysis must bring it back."""
        self.end_stage()
        self._disturbed = True

    def _note_removal(self, *arguments: object) -> None:
        self._note_disturbance()
        self._probing &= arguments != ("timeSeries", OWN_TAG)

    def _note_time_history(self, *_: object) -> None:
        self._note_disturbance()
        self._warnings.append("The script's time-history analysis was not recorded: ec8post reads static stages.")

    def _note_own_spectrum(self, *_: object) -> None:
        self._note_disturbance()
        self._warnings.append(
            "The script's responseSpectrumAnalysis was not recorded, since it combines no modes. With a [spectrum], "
            "ec8post runs that analysis itself."
        )

    def end_stage(self, *_: object) -> None:
        if not self._unread:
            return
        self._unread = False
        try:
            domain = read_domain(self._ops, self._job.up)
        except NoFrame:  # a section analysis, say
            return
        recording = self._follow(domain)
        number = len(recording.records) + 1
        if self._failed:
            message = f"The analysis of stage {number} failed, at a load factor of {self._ops.getTime():g}"
            mend = "Make it converge: analyze() returns 0 when it does"
            raise InputError(
                Problem(message, mend=mend + ". A pushover can be left out: use [spectrum]" * (number > 1))
            )
        name = self._job.names[number - 1] if number <= len(self._job.names) else f"stage{number}"
        loading, record = self._loading(), read_record(self._ops, domain, name, static=True)
        if not loading or not record.state.ends.any():
            return
        for twin, kept in recording.records.items():
            if loading == self._loadings[twin] and np.allclose(record.state.ends, kept.state.ends):
                # Of stages with the same loads, this is now the latest, and the one to subtract.
                self._loadings[twin], self._sections[twin] = self._loadings.pop(twin), _sections_of(domain)
                return
        frozen = [other for other, earlier in reversed(self._loadings.items()) if earlier < loading]
        if frozen and not self._job.keep_frozen:
            record = replace(record, minus=max(frozen, key=lambda other: len(self._loadings[other])))
        recording.add(name, record)
        self._loadings[name], self._sections[name] = loading, _sections_of(domain)
        if name in recording.gravity_cases():
            self._gravity_time = self._ops.getTime()
        else:
            self._disturbed = True

    def _loading(self) -> Loading:
        ops = self._ops
        lists = (ops.getNodeLoadTags, ops.getNodeLoadData, ops.getEleLoadTags, ops.getEleLoadData)
        acting = [(*(tuple(read(tag)) for read in lists), f"{factor:.8g}") for tag, factor in load_factors(ops).items()]
        # Two patterns may hold the same loads.
        return frozenset((*pattern, acting[:k].count(pattern)) for k, pattern in enumerate(acting))

    def _follow(self, domain: Domain) -> Recording:
        """The recording, moved on to the model as it is now; or a new one, if this is another frame."""
        if self._recording is None or len(domain.tags) != len(self._recording.domain.tags):
            self._seismic = None
        if self._recording is not None and domain.grew_from(self._recording.domain):
            self._recording.move_to(domain)
            return self._recording
        if self._loadings:
            self._warnings.append("The script analyses more than one frame. Only the last was recorded.")
        self._recording, self._loadings, self._seismic = Recording(self._job.scale, domain), {}, None
        return self._recording

    def _end_model(self, *_: object) -> None:
        self.end_stage()
        if self._job.action and self._ops.getEleTags():
            self._analyse(self._job.action)
        self._transient = self._disturbed = False

    def _analyse(self, action: Action) -> None:
        """Any model may be the script's last, so each is analysed before it goes; the last with masses counts."""
        ops = self._ops
        if self._disturbed:
            ops.reset()  # before anything is read: an element may still point to a load that was removed
        try:
            domain = read_domain(ops, self._job.up)
        except NoFrame:
            return
        if self._loadings and self._recording and not domain.grew_from(self._recording.domain):
            return
        if self._disturbed:
            self._back_to_gravity(domain)
        self._follow(domain)
        try:
            self._seismic = SeismicAnalysis(ops, element_frame(domain, self._job.scale), action).run()
        except InputError as error:
            self._seismic = self._seismic if isinstance(self._seismic, Findings) else error

    def _back_to_gravity(self, domain: Domain) -> None:
        """Undo a pushover or a time history, whose damage would otherwise set the periods."""
        for pattern in self._ops.getPatterns():
            loads, (x, y, z) = pattern_loads(self._ops, domain, pattern)
            if np.hypot(x, y) > 0.1 * abs(z) or not (z or len(loads.a)):
                self._ops.remove("loadPattern", pattern)
        self._ops.reset()
        self._ops.setTime(self._gravity_time)

    def finish(self) -> Recording:
        """Call this when the script has ended."""
        self._end_model()
        recording, names = self._recording, self._job.names
        if recording is None or not recording.records:
            mend = "It must build a frame of beam-column elements, load it and call analyze(), when run as __main__"
            if self._warnings:
                mend = f"{self._warnings[0]} Add a static analysis of the gravity load before it"
            raise InputError(Problem("The script ended without a static analysis of a loaded frame", mend=mend))
        if names and len(names) != len(recording.records):
            message = f"There are {len(recording.records)} stages, but names are given for {len(names)}"
            raise InputError(Problem(message, mend="Run ec8post capture without names, to list the stages"))
        if self._job.action:
            if not isinstance(self._seismic, Findings):
                raise self._seismic or InputError(Problem("The script leaves no model for the seismic analysis"))
            lateral = [name for name, (x, y, down) in recording.totals().items() if np.hypot(x, y) >= 0.1 * down]
            if len(lateral) == len(recording.records):
                message = f"The script has no gravity stage for [spectrum] to go with. {recording.describe_totals()}"
                raise InputError(Problem(message, mend="Analyse G + ψ2 Q alone, before any lateral load is added"))
            recording.drop(lateral)
            recording.add_seismic(self._seismic)
            if lateral:
                recording.findings.notes.append(f"[spectrum] takes the place of the script's {', '.join(lateral)}.")
        last = _sections_of(recording.domain)
        if others := [name for name in recording.records if not self._sections[name].items() <= last.items()]:
            recording.findings.alerts.append(
                Doubt.SECTIONS.alert(
                    f"The script changes the sections after it has analysed {', '.join(others)}, whose forces are "
                    "those of an earlier model."
                )
            )
        recording.findings.warnings += dict.fromkeys(self._warnings)
        return recording


def _sections_of(domain: Domain) -> dict[int, str]:
    """Something to compare for each element. It is text, since NaN does not equal itself."""
    return {
        tag: repr(replace(section, tag="")) for tag, section in zip(domain.tags.tolist(), domain.sections, strict=True)
    }

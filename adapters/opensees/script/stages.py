"""Watching a script's calls to openseespy: where each stage of its analysis ends, and where the script may."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial, wraps
from types import ModuleType, SimpleNamespace
from typing import Any, NoReturn

from ec8post.model.doubts import Doubt
from ec8post.model.problems import InputError, Problem
from ec8post.reading.loads.loading import cases_meant

from ..live.queries import NoFrame, load_factors, read_domain
from ..model.cases import Findings
from ..model.domain import Domain, is_beam_column, named
from ..model.panels import PanelSize, drawn_size, is_mvlem
from ..model.recording import Recording
from ..spectrum.solver import OWN_TAG
from .completion import Completion
from .ending import Progress, finished
from .history import StageHistory
from .job import Failure, Job
from .patterns import CONSTANT_PART, PatternLog, holds_weight, is_lateral, with_constant_parts

ENDS_A_STAGE = (
    *("reset", "restore", "loadConst", "setTime", "node", "fix", "equalDOF", "rigidLink", "rigidDiaphragm"),
    *("setNodeCoord", "setNodeDisp"),
)
"""Commands after which the model no longer shows the analysis before them. So are elements, loads and removals."""
HARMLESS_REMOVALS = ("recorder", "recorders", "parameter", "timeSeries")
PUSHING = ("DisplacementControl", "ArcLength", "MinUnbalDispNorm", "HSConstraint", "EQPath")
"""Integrators that seek the load factor, instead of applying a given one."""
MOST_STACKED = 8
"""More lateral patterns than this, each on top of the last, are the steps of a pushover and no design cases."""
FEW_ELEMENTS = 5
"""A model with no more than these, and no beam-column, is the test of a section or a spring."""


@dataclass
class _Run:
    """The static `analyze` calls of a stage that has not been recorded yet."""

    steps: int = 0
    failed: bool = False
    """Whether the last of them did."""
    pushover: bool = False
    lateral: set[int] | None = None
    """The lateral patterns, once they have been looked for."""


@dataclass
class _Model:
    """What has happened since the last `wipe`."""

    log: PatternLog = field(default_factory=PatternLog)
    applied: dict[int, float] = field(default_factory=dict)
    """The factor of each pattern, in the first stage in which it acted."""
    drawn: dict[object, PanelSize] = field(default_factory=dict)
    """The sizes of its MVLEM elements, by tag."""
    transient: bool = False
    pushing: bool = False
    disturbed: bool = False
    """It is no longer as gravity left it."""
    gravity_time: float = 0.0


class Watcher:
    """A stage is a run of static `analyze` calls. It is read just before the first command that would spoil it.

    `stop` ends the script with an error or an early result, in place of raising inside a script that might catch it.
    """

    def __init__(self, ops: ModuleType, job: Job, stop: Callable[[Recording | InputError], NoReturn]) -> None:
        self._ops = SimpleNamespace(**vars(ops))
        self._job, self._stop = job, stop
        self._frame: tuple[StageHistory, Completion] | None = None
        self._model, self._run, self._progress = _Model(), _Run(), Progress()
        self._probing = False  # The script's own Capture.seismic is at work.

    @property
    def remarks(self) -> Findings:
        """What the report is to say of how the script ran."""
        return self._progress.remarks

    def commands(self) -> dict[str, Callable[..., Any]]:
        """What is to stand in for openseespy's own functions."""
        before: dict[str, Callable[..., None]] = dict.fromkeys(ENDS_A_STAGE, self.end_stage)
        before |= {name: partial(self._note_load, name) for name in ("load", "eleLoad", "sp")}
        before |= {"wipe": self._end_model, "model": self._note_model, "remove": self._note_removal}
        before |= {"analysis": self._note_analysis, "integrator": self._note_integrator}
        before |= {"wipeAnalysis": self._note_integrator, "responseSpectrumAnalysis": self._note_own_spectrum}
        before |= {"timeSeries": self._note_series, "pattern": self._note_pattern, "element": self._note_element}
        watched = {name: self._preceded(getattr(self._ops, name), hook) for name, hook in before.items()}
        return watched | {"analyze": self._analyze}

    def _preceded(self, command: Callable[..., Any], hook: Callable[..., None]) -> Callable[..., Any]:
        @wraps(command)
        def watched(*arguments: Any) -> Any:
            self._guarded(hook, *arguments)
            return command(*arguments)

        return watched

    def _guarded(self, hook: Callable[..., None], *arguments: Any) -> None:
        try:
            hook(*arguments)
        except InputError as error:
            self._stop(error)

    def _analyze(self, *arguments: Any) -> Any:
        if self._probing or not arguments:
            return self._ops.analyze(*arguments)
        if self._model.transient:
            # A step of no time only assembles a matrix, as with the GimmeMCK integrator.
            self._guarded(self._note_disturbance if arguments[1:] == (0,) else self._note_time_history)
            return self._ops.analyze(*arguments)
        if self._model.pushing and not self._run.pushover:
            self._guarded(self._note_pushover)
        steps, run = arguments[0], self._run
        # Under load control, a pushover shows only as it passes a load factor of 1.
        for count in [1] * steps if self._job.stops_early and isinstance(steps, int) and steps > 0 else [steps]:
            status = self._ops.analyze(count, *arguments[1:])
            run.steps, run.failed = run.steps + count, status != 0
            if self._job.stops_early:
                self._guarded(self._look_for_pushover)
            if run.failed:
                break
        return status

    def _note_analysis(self, kind: object = "", *_: object) -> None:
        self._model.transient = "Transient" in str(kind)

    def _note_integrator(self, kind: object = "", *_: object) -> None:
        self._model.pushing = any(name in str(kind) for name in PUSHING)

    def _note_model(self, *_: object) -> None:
        self._progress.past_gravity = False

    def _note_series(self, *arguments: Any) -> None:
        """A script may call Capture.seismic itself, whose trial loads last as long as its time series."""
        self._model.log.note_series(*arguments)
        if arguments == ("Constant", OWN_TAG):
            self.end_stage()
            self._probing = True

    def _note_pattern(self, *arguments: Any) -> None:
        self.end_stage()
        self._model.log.note_pattern(*arguments)
        if len(arguments) > 1:
            self._model.applied.pop(arguments[1], None)

    def _note_element(self, kind: object = "", tag: object = None, *arguments: object) -> None:
        self.end_stage()
        if is_mvlem(str(kind)) or str(kind).startswith("E_SFI"):
            self._model.drawn[tag] = drawn_size(arguments)

    def _note_load(self, command: str, *arguments: Any) -> None:
        self.end_stage()
        self._model.log.note_load(command, *arguments)

    def _note_disturbance(self, *_: object) -> None:
        """The model is about to leave its gravity state, to which a seismic analysis must bring it back."""
        self.end_stage()
        self._model.disturbed = True

    def _note_removal(self, kind: object = "", *tags: object) -> None:
        if kind not in HARMLESS_REMOVALS:
            self._note_disturbance()
        self._probing &= (kind, *tags) != ("timeSeries", OWN_TAG)

    def _note_time_history(self) -> None:
        self._note_dynamics("time history", "time-history analysis was not recorded: ec8post reads static stages.")

    def _note_own_spectrum(self, *_: object) -> None:
        instead = "With a [spectrum], ec8post runs that analysis itself."
        what = "responseSpectrumAnalysis"
        self._note_dynamics(what, f"{what} was not recorded, since it combines no modes. {instead}")

    def _note_dynamics(self, analysis: str, warning: str) -> None:
        self.end_stage()
        self._begin(analysis)
        self._model.disturbed = True
        if (text := f"The script's {warning}") not in self.remarks.warnings:
            self.remarks.warnings.append(text)

    def _note_pushover(self) -> None:
        self._run.pushover = True
        self._begin("pushover")

    def _begin(self, analysis: str) -> None:
        """An analysis begins that ec8post has no use for. That of a section alone may still feed the frame."""
        if self._progress.past_gravity and not self._job.stops_early:
            return
        tags = self._ops.getEleTags()
        kinds = map(self._ops.eleType, tags)
        if len(tags) <= FEW_ELEMENTS and not any(is_beam_column(kind) or is_mvlem(kind) for kind in kinds):
            return
        self._progress.past_gravity = True
        if self._job.stops_early:
            self._model.disturbed |= self._run.steps > 0
            self._run, self._progress.stopped_at = _Run(), analysis
            self._stop(self.finish())

    def _look_for_pushover(self) -> None:
        """Under load control, a lateral pattern that has been stepped past a factor of 1."""
        ops, run, model = self._ops, self._run, self._model
        if run.pushover or run.steps < 2 or ops.getTime() < 1 + 1e-6:
            return
        if run.lateral is None:
            domain = self._domain()
            run.lateral = {tag for tag in ops.getPatterns() if domain and is_lateral(ops, domain, tag)}
        growing = (
            tag for tag in run.lateral & model.log.patterns.keys() if model.log.patterns[tag].series != "Constant"
        )
        if any(
            abs(factor := ops.getLoadFactor(tag)) > 1 + 1e-6 and factor != model.applied.get(tag) for tag in growing
        ):
            self._note_pushover()

    def _domain(self) -> Domain | None:
        try:
            return read_domain(self._ops, self._job.up, self._model.drawn, walls=self._job.reads_walls)
        except NoFrame:  # a section analysis, say
            return None

    def end_stage(self, *_: object) -> None:
        if not self._run.steps:
            return
        self._look_for_pushover()
        run, model, self._run = self._run, self._model, _Run()
        if not (domain := self._domain()):
            return
        history = self._follow(domain)[0]
        if run.failed:
            self._leave_out_failed(history, run)
        if run.failed or (run.pushover and self._job.action):
            history.left_out.append(history.next_name)
            model.disturbed = True
        elif name := history.record(self._ops):
            model.applied = load_factors(self._ops) | model.applied
            if name in history.recording.gravity_cases():
                model.gravity_time = self._ops.getTime()
            else:
                model.disturbed = True
                if sum(is_lateral(self._ops, domain, tag) for tag in load_factors(self._ops)) > MOST_STACKED:
                    self._begin("cyclic pushover")

    def _leave_out_failed(self, history: StageHistory, run: _Run) -> None:
        """A stage that failed is an error, unless it is a lateral one that the project can do without."""
        ops, job, name = self._ops, self._job, history.next_name
        added = [tag for tag in ops.getPatterns() if tag not in self._model.applied]
        lateral = bool(added) and all(is_lateral(ops, history.recording.domain, tag) for tag in added)
        spare = run.pushover or (lateral and history.has_gravity and (job.action is not None or job.stops_early))
        wanted = any(name in cases_meant(case, [name]) for case in (*job.gravity, *job.lateral))
        message = f"The analysis of stage {history.count + 1} failed, at a load factor of {ops.getTime():g}"
        if wanted or not spare:
            hint = '. To leave out a pushover, give stop = "gravity" under [opensees]' if history.count else ""
            raise InputError(Problem(message, mend=f"Make it converge: analyze() returns 0 when it does{hint}"))
        self._progress.past_gravity = True
        self.remarks.warnings.append(f"{message}. It was taken for a pushover, and left out.")

    def _follow(self, domain: Domain) -> tuple[StageHistory, Completion]:
        """What is known of the frame, moved on to the model as it is now; or a new start, if this is another frame."""
        if self._frame and domain.grew_from((history := self._frame[0]).recording.domain):
            grown = domain.element_count != history.recording.domain.element_count
            history.recording.move_to(domain)
            self._frame = (history, Completion(self._job, history) if grown else self._frame[1])
            return self._frame
        if self._frame and self._frame[0].count:
            self.remarks.warnings.append("The script analyses more than one frame. Only the last was recorded.")
        history = StageHistory(self._job, domain)
        self._frame = (history, Completion(self._job, history))
        return self._frame

    def _end_model(self, *_: object) -> None:
        self.end_stage()
        ops, job, model = self._ops, self._job, self._model
        history = self._frame[0] if self._frame else None
        if history and model.applied:
            self._look_for_unanalysed_weight(history)
        if ops.getEleTags() and (job.action or job.options.patterns or not (history and history.has_gravity)):
            if model.disturbed:
                ops.reset()  # before anything is read: an element may still point to a load that was removed
            domain = self._domain()
            if domain and not (history and history.count and not domain.grew_from(history.recording.domain)):
                undo_to = model.gravity_time if model.disturbed else None
                self._follow(domain)[1].analyse(ops, model.log.patterns, model.applied, undo_to)
        self._model = _Model()

    def _look_for_unanalysed_weight(self, history: StageHistory) -> None:
        ops, model = self._ops, self._model
        listed = [tag for tags in self._job.options.patterns.values() for tag in tags]
        known = {*model.applied, *with_constant_parts(listed, model.log.patterns)}
        idle = [tag for tag in ops.getPatterns() if tag not in known and tag in model.log.patterns]
        heavy = [tag % CONSTANT_PART for tag in idle if holds_weight(ops, history.recording.domain, tag)]
        if heavy and history.has_gravity:
            self.remarks.alerts.append(
                Doubt.GRAVITY.alert(
                    f"The vertical loads of {named(heavy, 'pattern')} act in no static stage, so they are in no case. "
                    "To solve them, give patterns under [opensees]."
                )
            )

    def finish(self, failure: Failure | None = None) -> Recording:
        """Call this when the script has ended, with the error that ended it, if any."""
        self.end_stage()  # A failed analysis is the likelier cause of an error.
        if failure:
            self._progress.weigh(failure, self._job, self._frame[0] if self._frame else None)
        self._end_model()
        return finished(self._job, self._frame, self._progress)

"""The end of a script: whether what it did is enough, and what the report must say of the rest."""

from dataclasses import dataclass, field, replace

from ec8post.model.doubts import Doubt
from ec8post.model.problems import InputError, Problem

from ..model.cases import Findings
from ..model.recording import Recording
from .completion import FROM_MASSES, Completion
from .history import StageHistory
from .job import Failure, Job


@dataclass
class Progress:
    """How far a script came."""

    past_gravity: bool = False
    """A pushover, a time history or the like has begun on its latest model."""
    stopped_at: str = ""
    """The analysis at which ec8post ended it."""
    error: Problem | None = None
    """The error that ended it, where that came late enough to go on."""
    remarks: Findings = field(default_factory=Findings)

    def weigh(self, failure: Failure, job: Job, history: StageHistory | None) -> None:
        """Raises the script's error, unless the analyses that the project needs came before it."""
        own = [name for name in job.gravity if name not in job.options.patterns]
        wanted = own if job.action else [*own, *job.lateral]
        recorded = history is not None and bool(history.recording.records)
        complete = history is not None and all(map(history.has, wanted)) and history.count >= len(job.names)
        if not (self.past_gravity or (recorded and complete and not failure.untranslated)):
            raise InputError(failure.problem)
        self.error = failure.problem
        text = str(replace(failure.problem, mend=""))
        # Only a list of plain names says that no more cases were to come.
        listed = bool(job.names) or (bool(job.gravity) and not any(set(name) & set("*?[") for name in wanted))
        if self.past_gravity or listed or not failure.more_to_do:
            self.remarks.warnings.append(f"{text} That came after the last analysis that ec8post needs.")
        else:
            self.remarks.alerts.append(
                Doubt.SOURCE.alert(
                    f"{text} The rest of the script did not run, and may add loads or masses. If the cases so far are "
                    "all, name them under [loads]."
                )
            )


def finished(job: Job, frame: tuple[StageHistory, Completion] | None, progress: Progress) -> Recording:
    try:
        return _finished(job, frame, progress)
    except InputError as error:
        raise InputError([*filter(None, [progress.error]), *error.problems]) from None


def _finished(job: Job, frame: tuple[StageHistory, Completion] | None, progress: Progress) -> Recording:
    remarks = progress.remarks
    if frame is None:
        raise _nothing_analysed(remarks)
    history, completion = frame
    count, names = history.count, job.names
    cut_short = bool(progress.stopped_at or progress.error) and len(names) > count
    # The one name of a script without stages is that of the gravity case that ec8post solves.
    if names and len(names) != max(count, 1) and not cut_short:
        message = f"There are {count} stages, but names are given for {len(names)}"
        raise InputError(Problem(message, mend="Run ec8post capture without names, to list the stages"))
    recording = completion.recording()
    if not recording.records:
        raise _nothing_analysed(remarks)
    if progress.stopped_at:
        remarks.warnings.append(
            f'The script was ended where its {progress.stopped_at} begins, as stop = "gravity" asks. Nothing after '
            "that was run."
        )
    if others := history.with_other_sections():
        remarks.alerts.append(
            Doubt.SECTIONS.alert(
                f"The script changes the sections after it has analysed {', '.join(others)}, whose forces are "
                "those of an earlier model."
            )
        )
    recording.findings.take_remarks(remarks)
    return recording


def _nothing_analysed(remarks: Findings) -> InputError:
    mend = "It must build a frame of beam-column elements and load it, when run as __main__"
    if skipped := [text for text in remarks.warnings if "was not recorded" in text]:
        mend = f"{skipped[0]} Add a static analysis of the gravity load before it"
    message = "The script ended without a static analysis of a loaded frame"
    return InputError(Problem(message, mend=f"{mend}. {FROM_MASSES}"))

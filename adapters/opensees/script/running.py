"""Running a script that knows nothing of ec8post, in a child process."""

import os
import pickle
import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from ec8post.model.adapter import Stage
from ec8post.model.problems import InputError, Problem
from ec8post.model.source import Request, Source
from ec8post.reading.settings.raw import named_cases

from ..model.recording import Recording
from ..settings import gravity_factors, lateral_cases, options_of, scale_of, seismic_action, up_of
from .job import Job

LOG_LINES = 6
STOP_EARLY = 'To leave out a pushover or time history, give --stop gravity, or stop = "gravity" under [opensees]'


def read_script(request: Request) -> tuple[Source, list[Stage]]:
    if len(request.paths) != 1:
        raise InputError(Problem("A script is a source on its own", request.settings_file, column="model.source"))
    script, job = request.paths[0], job_of(request)
    if not script.is_file():
        raise InputError(Problem("No such file", str(script)))
    print(f"Running the script {script}", file=sys.stderr)
    recording = run_script(script, job, job.options.timeout)

    mend = "Analyse gravity as a stage of its own, and freeze it with loadConst"
    recording.refuse_gravity_in(lateral_cases(request, recording), mend)
    stages = [
        Stage(name, down, x, y, recording.records[name].minus) for name, (x, y, down) in recording.totals().items()
    ]
    recording.findings.notes.insert(0, f"ec8post ran the script {script.name}. {recording.describe_totals()}")
    return recording.source(script.name), stages


def job_of(request: Request) -> Job:
    options = options_of(request)
    combinations = bool(request.settings.get("loads", {}).get("combinations"))
    return Job(
        scale_of(request),
        up_of(request),
        options.names,
        seismic_action(request),
        keep_frozen=combinations,
        options=options,
        gravity=gravity_factors(request),
        lateral=tuple(named_cases(request.settings, "x", "y", "combinations")),
        reads_walls=request.edition > 1,
    )


def run_script(script: Path, job: Job, timeout: float) -> Recording:
    with TemporaryDirectory(prefix="ec8post-", ignore_cleanup_errors=True) as folder:
        job_file, result, log = (Path(folder, name) for name in ("job", "result", "log"))
        job_file.write_bytes(pickle.dumps(job))
        # -P keeps the script's neighbours from hiding the modules that ec8post imports.
        command = [sys.executable, "-P", "-u", "-m", f"{__package__}.child", script.absolute(), job_file, result]
        status = _run_guarded([str(part) for part in command], script.parent, log, timeout)
        outcome = pickle.loads(result.read_bytes()) if result.exists() else InputError(_cut_short(status, timeout))
        if isinstance(outcome, Recording):
            return outcome
        first, *others = (
            replace(problem, file=str(script.parent / (problem.file or script.name))) for problem in outcome.problems
        )
        if ending := _last_words(log):
            mend = f"{first.mend}. " if first.mend else ""
            first = replace(first, mend=f"{mend}Its output ends:{ending}")
        raise InputError([first, *others])


def _run_guarded(command: list[str], folder: Path, log: Path, timeout: float) -> int | None:
    """The command's exit status, or None if it ran out of time. Neither it nor its children outlive this call."""
    status, guard = log.with_name("status"), Path(__file__).with_name("guard.py")
    with (
        log.open("wb") as output,
        subprocess.Popen(
            [sys.executable, "-I", "-S", str(guard), str(status), *command],
            cwd=folder,
            env=os.environ | {"MPLBACKEND": "Agg"},  # no plot waits to be closed
            stdin=subprocess.PIPE,  # Leaving this block closes it, which tells the guard to end the command.
            stdout=output,
            stderr=subprocess.STDOUT,
            start_new_session=True,
        ) as process,
    ):
        try:
            process.wait(timeout)
        except subprocess.TimeoutExpired:
            return None
    return int(status.read_text()) if status.exists() else process.returncode


def _cut_short(status: int | None, timeout: float) -> Problem:
    if status is None:
        mend = f"Allow more with --timeout, or timeout under [opensees]. {STOP_EARLY}"
        return Problem(f"The script was stopped after {timeout:g} s", mend=mend)
    how = f"crashed (signal {-status})" if status < 0 else f"exited with status {status}"
    mend = f"OpenSees does so on some mistakes. {STOP_EARLY}"
    return Problem(f"The script {how} before it had finished, so nothing was recorded", mend=mend)


def _last_words(log: Path) -> str:
    with log.open("rb") as file:
        file.seek(max(0, log.stat().st_size - 20_000))
        output, _, crash = file.read().decode(errors="replace").partition("Fatal Python error")
    lines = [line for line in output.splitlines() if line.strip() and "Process 0 Terminating" not in line]
    place = [line for line in crash.splitlines() if "File " in line and str(Path(__file__).parents[1]) not in line][:1]
    printable = ("".join(filter(str.isprintable, line.strip()))[:200] for line in lines[-LOG_LINES:] + place)
    return "".join(f"\n    {line}" for line in printable)

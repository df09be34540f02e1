"""Pages come out the same from any number of processes."""

import multiprocessing
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from ec8post.report.html import pages, workers
from tests.conftest import DATA
from tests.report.test_publish import contents


@pytest.fixture(scope="module")
def mixed(report):
    """Written in one process, before anything is patched."""
    return report("mixed")


@pytest.fixture
def started(monkeypatch):
    """Makes a small frame worth sharing out, and gives the workers that are alive."""
    monkeypatch.setattr(workers, "PAGES_PER_PROCESS", 1)
    monkeypatch.setattr(pages, "PAGES_AT_ONCE", 9)
    return lambda: [child for child in multiprocessing.active_children() if "Loky" in child.name]


@pytest.fixture
def idle_caller(monkeypatch):
    """The calling process only waits, as it would otherwise finish before a worker has started."""
    monkeypatch.setattr(workers.PageQueue, "_next", lambda queue: queue._outcomes.get(timeout=120))


def test_a_worker_writes_the_same_pages(mixed, tmp_path, started, idle_caller, monkeypatch):
    results, alone = mixed
    monkeypatch.setattr(pages.Renderer, "write", lambda *_: pytest.fail("the worker gave a batch back"))
    calls = []
    results.write_report(tmp_path, jobs=2, progress=lambda *counts: calls.append(counts))
    assert contents(tmp_path) == contents(alone)
    total = len(list(alone.glob("*/*.html")))
    assert (calls[0], calls[-1]) == ((0, total), (total, total)) and calls == sorted(calls)
    assert started() == []


def test_a_worker_copes_with_walls_the_persistent_situation_and_a_doubt(
    report, tmp_path, started, idle_caller, monkeypatch
):
    results, alone = report("walls")
    assert {"column.persistent_flexure", "wall.persistent_flexure", "analysis.period"} <= set(results.checks["check"])
    monkeypatch.setattr(pages.Renderer, "write", lambda *_: pytest.fail("the worker gave a batch back"))
    results.write_report(tmp_path, jobs=2)
    assert contents(tmp_path) == contents(alone)


def test_the_caller_makes_up_for_a_worker_that_dies(mixed, tmp_path, started, monkeypatch):
    killed, usual = [], workers.PageQueue._next
    # The caller waits for the worker's first batch, so the worker dies in the middle of the work.
    monkeypatch.setattr(
        workers.PageQueue, "_next", lambda queue: usual(queue) if killed else queue._outcomes.get(timeout=120)
    )

    def kill(done, total):
        for child in started() if done and not killed else ():
            killed.append(child.terminate())

    results, alone = mixed
    results.write_report(tmp_path, jobs=2, progress=kill)
    assert killed and contents(tmp_path) == contents(alone)


def test_a_script_without_a_main_guard_runs_once(tmp_path):
    script = tmp_path / "unguarded.py"
    script.write_text(
        "import sys, ec8post\nfrom ec8post.report.html import workers\nprint('started')\n"
        "workers.PAGES_PER_PROCESS = 1\nworkers.PageQueue._next = lambda queue: queue._outcomes.get(timeout=120)\n"
        "ec8post.check(sys.argv[1]).write_report(sys.argv[2], jobs=2)\n"
    )
    command = [sys.executable, script, DATA / "frames" / "plane_dcm", tmp_path / "report"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, "started\n", "")


def test_ctrl_c_stops_the_workers_and_leaves_nothing(mixed, tmp_path, started, idle_caller):
    def interrupt(done, total):
        if done:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        mixed[0].write_report(tmp_path, jobs=2, progress=interrupt)
    assert started() == []
    assert contents(tmp_path) == {}


def test_small_reports_and_workers_of_other_pools_take_one_process(monkeypatch):
    assert (workers.process_count(500, 8), workers.process_count(7000, 3)) == (1, 3)
    assert workers.process_count(500_000, 128) == 61
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(workers.process_count, 7000, None).result() == 1
    monkeypatch.setattr("multiprocessing.parent_process", object)
    assert workers.process_count(7000, None) == 1
    monkeypatch.setattr(sys, "executable", "/opt/host/application")
    assert workers.process_count(7000, 3) == 1

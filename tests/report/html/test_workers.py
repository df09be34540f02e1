"""Pages come out the same from any number of processes."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from ec8post.report.html import pages, workers
from tests.report.test_publish import contents


@pytest.fixture(scope="module")
def mixed(report):
    """Written in one process, before anything is patched."""
    return report("mixed")


@pytest.fixture
def started(monkeypatch):
    """Makes a small frame worth sharing out, and lists the workers started."""
    processes, start = [], workers._start_worker
    monkeypatch.setattr(workers, "PAGES_PER_PROCESS", 1)
    monkeypatch.setattr(pages, "PAGES_AT_ONCE", 9)
    monkeypatch.setattr(workers, "_start_worker", lambda: processes.append(start()) or processes[-1])
    return processes


@pytest.fixture
def idle_caller(monkeypatch):
    """The calling process only waits, as it would otherwise finish before a worker has started."""
    monkeypatch.setattr(workers.Crew, "_next", lambda crew: crew._outcomes.get(timeout=120))


def test_a_worker_writes_the_same_pages(mixed, tmp_path, started, idle_caller, monkeypatch):
    results, alone = mixed
    monkeypatch.setattr(pages.Renderer, "write", lambda *_: pytest.fail("the worker gave a batch back"))
    calls = []
    results.write_report(tmp_path, jobs=2, progress=lambda *counts: calls.append(counts))
    assert contents(tmp_path) == contents(alone)
    total = len(list(alone.glob("*/*.html")))
    assert (calls[0], calls[-1]) == ((0, total), (total, total)) and calls == sorted(calls)
    assert len(started) == 1 and started[0].poll() is not None


@pytest.mark.parametrize("script", ["pass", "import sys; print('ec8post: done', flush=True); sys.stdin.buffer.read(9)"])
def test_the_caller_makes_up_for_a_worker_that_dies(mixed, tmp_path, started, monkeypatch, script):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    monkeypatch.setattr(workers, "_start_worker", lambda: subprocess.Popen([sys.executable, "-c", script], **pipes))
    results, alone = mixed
    results.write_report(tmp_path, jobs=2)
    assert contents(tmp_path) == contents(alone)


def test_ctrl_c_stops_the_workers_and_leaves_nothing(mixed, tmp_path, started, idle_caller):
    def interrupt(done, total):
        if done:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        mixed[0].write_report(tmp_path, jobs=2, progress=interrupt)
    assert started[0].poll() is not None
    assert contents(tmp_path) == {}


def test_small_reports_and_workers_of_other_pools_take_one_process(monkeypatch):
    assert (workers.process_count(500, 8), workers.process_count(7000, 3)) == (1, 3)
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(workers.process_count, 7000, None).result() == 1
    monkeypatch.setattr("multiprocessing.parent_process", object)
    assert workers.process_count(7000, None) == 1
    monkeypatch.setattr(sys, "executable", "/opt/host/application")
    assert workers.process_count(7000, 3) == 1

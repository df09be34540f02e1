"""`ec8post.check_many`, on each kind of executor."""

from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import pandas as pd
import pytest

import ec8post
from tests.builder import building


@pytest.fixture
def projects(tmp_path):
    broken = building().write(tmp_path / "broken")
    (broken / "forces.csv").unlink()
    weak = building().beam(first_hoop=100).design(q=4.5).write(tmp_path / "weak")
    return [building().write(tmp_path / "sound"), broken, weak]


def assert_summarises(summary, projects):
    assert summary.project.tolist() == [str(project) for project in projects]
    assert summary.verdict.tolist() == ["pass", "error", "fail"]
    assert "forces.csv" in summary.error[1]
    assert pd.isna(summary.fail[1])
    # Both have a T1 that their displacements do not bear out, and q above q0 is warned of too.
    assert summary.warnings[[0, 2]].tolist() == [1, 2]
    # The first hoop is at 100 mm against a limit of 50.
    assert summary.loc[2, ["fail", "governing_check", "utilisation"]].tolist() == [1, "beam.first_hoop", 2.0]


def test_in_this_process_and_writing_nothing(projects):
    assert_summarises(ec8post.check_many(projects), projects)
    assert not (projects[0] / "report").exists()


@pytest.mark.parametrize("pool", [ThreadPoolExecutor, lambda n: ProcessPoolExecutor(n, get_context("spawn"))])
def test_on_a_pool_with_reports(projects, pool):
    with pool(2) as executor:
        summary = ec8post.check_many(projects, executor=executor, write_reports=True)
    assert_summarises(summary, projects)
    assert summary.report[2] == str(projects[2] / "report" / "index.html")
    assert (projects[2] / "report" / "index.html").is_file()


def test_on_a_dask_cluster(projects):
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    cluster = distributed.LocalCluster(**options, scheduler_kwargs={"dashboard_address": "127.0.0.1:0"})
    with cluster, distributed.Client(cluster) as client:
        summary = ec8post.check_many(projects, executor=client.get_executor(), write_reports=True)
    assert_summarises(summary, projects)
    assert (projects[0] / "report" / "index.html").is_file()


def test_no_projects_give_an_empty_table():
    assert ec8post.check_many([]).empty


def test_one_path_is_not_taken_for_a_list_of_letters():
    with pytest.raises(TypeError, match="list of projects"):
        ec8post.check_many("project")

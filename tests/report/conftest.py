from functools import cache
from pathlib import Path

import pytest

import ec8post
from tests.report.frames import FRAMES

EXAMPLES = Path(__file__).parents[2] / "example_models"


@pytest.fixture(scope="session")
def report(tmp_path_factory):
    """The results and the report's folder for one of FRAMES, or for an example. Neither may be changed."""

    @cache
    def written(name):
        results = FRAMES[name]().check() if name in FRAMES else ec8post.check(EXAMPLES / name)
        return results, results.write_report(tmp_path_factory.mktemp(name)).parent

    return written

import shutil

import pytest

from tests.archive.projects import attach, make_project


@pytest.fixture(scope="session")
def attached_originals(tmp_path_factory):
    return tmp_path_factory.mktemp("attached"), {}


@pytest.fixture
def attached(attached_originals, tmp_path):
    """Gives a copy of a project of some kind, and the file to which its report is attached."""
    store, made = attached_originals

    def copy(kind):
        if kind not in made:
            project = make_project(kind, store / kind)
            made[kind] = project, attach(project, store / kind / "report")
        shutil.copytree(store / kind, tmp_path / kind)
        return tuple(tmp_path / path.relative_to(store) for path in made[kind])

    return copy

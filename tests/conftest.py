import os
import shutil
from pathlib import Path

import pytest

from ec8post.cli import main

DATA = Path(__file__).parent / "data"


@pytest.fixture
def frame_copy(tmp_path):
    """Copies a reference frame into a scratch folder, to be edited."""

    def copy(name="plane_dcm"):
        return Path(shutil.copytree(DATA / "frames" / name, tmp_path / name))

    return copy


@pytest.fixture
def samples():
    """Other people's files, which are not part of the project: the folder that EC8POST_SAMPLES names."""
    folder = Path(os.environ.get("EC8POST_SAMPLES", ""))
    if not folder.name or not folder.is_dir():
        pytest.skip("EC8POST_SAMPLES does not name a folder of sample files")
    return folder


@pytest.fixture
def run(capsys, monkeypatch):
    """Runs the command line in this process, and returns its exit status and all that it printed."""

    def invoke(*arguments):
        monkeypatch.setattr("sys.argv", ["ec8post", *map(str, arguments)])
        with pytest.raises(SystemExit) as stopped:
            main()
        return stopped.value.code or 0, "".join(capsys.readouterr())

    return invoke

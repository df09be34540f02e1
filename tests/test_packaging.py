"""The wheel holds the whole product under one top-level name, and runs away from the checkout."""

import os
import shutil
import subprocess
import sys
import sysconfig
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
FOLDERS = {"ec8post": "ec8post"} | {name: f"ec8post/{name}" for name in ("adapters", "templates", "example_models")}
LITTER = shutil.ignore_patterns("__pycache__")


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """The wheel, built from a copy of the sources by way of an sdist, and unpacked."""
    scratch = tmp_path_factory.mktemp("wheel")
    for folder in FOLDERS:
        shutil.copytree(ROOT / folder, scratch / "source" / folder, ignore=LITTER)
    for file in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / file, scratch / "source")
    build = [sys.executable, "-m", "build", "--no-isolation", "--outdir", scratch, scratch / "source"]
    subprocess.run(build, check=True, capture_output=True, cwd=scratch)
    with zipfile.ZipFile(next(scratch.glob("*.whl"))) as wheel:
        wheel.extractall(scratch / "site")
    return scratch / "site"


def test_every_file_is_there_under_one_name(site):
    assert {path.name for path in site.iterdir() if path.suffix != ".dist-info"} == {"ec8post"}
    for folder, installed in FOLDERS.items():
        files = [path.relative_to(ROOT / folder) for path in (ROOT / folder).rglob("*") if path.is_file()]
        wanted = [file for file in files if "__pycache__" not in file.parts and file.parts[1:2] != ("report",)]
        assert [file for file in wanted if not (site / installed / file).is_file()] == []


def test_it_checks_an_example_outside_the_checkout(site, tmp_path):
    # Without `site`, an editable install of the checkout cannot answer for a file that the wheel lacks.
    libraries = {sysconfig.get_path("purelib"), sysconfig.get_path("platlib")}
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(site), *libraries])}

    def ec8post(*arguments):
        command = [sys.executable, "-S", "-m", "ec8post", *arguments]
        return subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)

    assert ec8post("example", "demo", "--name", "weak_columns").returncode == 0
    checked = ec8post("check", "demo")
    assert (checked.returncode, checked.stderr) == (1, "")
    assert (tmp_path / "demo" / "report" / "joints" / "24.html").is_file()

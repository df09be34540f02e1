import json

import pytest

import ec8post
from ec8post.archive.scripts import script_digests
from ec8post.project import Project


def digests(script):
    return script_digests(Project(script.with_name("ec8post.toml"), {}, (script,)))


def test_a_tcl_script_brings_the_files_that_it_sources(tmp_path):
    files = {
        "job/main.tcl": "source ../lib/units.inc; source [file join parts frame.tcl]",
        "lib/units.inc": 'source "../lib/more units.tcl"',
        "lib/more units.tcl": "set m 1",
        "job/parts/frame.tcl": "open loads.txt",
        "job/loads.txt": "10",
        "job/unused.tcl": "set a 1",
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert set(digests(tmp_path / "job/main.tcl")) == {
        "main.tcl",
        "../lib/units.inc",
        "../lib/more units.tcl",
        "parts/frame.tcl",
        "loads.txt",
    }


def test_only_the_code_of_a_notebook_counts(tmp_path):
    def digests_of(code, output):
        cells = [{"cell_type": "code", "source": ["x = 1\n", code], "outputs": [output]}]
        (tmp_path / "model.ipynb").write_text(json.dumps({"cells": cells}))
        return digests(tmp_path / "model.ipynb")

    (tmp_path / "sizes.py").write_text("b = 300")
    first = digests_of("import sizes", "1")
    assert set(first) == {"model.ipynb", "sizes.py"}
    assert digests_of("import sizes", "2") == first != digests_of("import sizes as s", "1")


@pytest.mark.parametrize("name", ["model.py", "model.tcl", "model.ipynb"])
def test_a_script_without_a_project_is_refused_unrun(tmp_path, name):
    (tmp_path / name).write_text("exit 1")
    with pytest.raises(ec8post.InputError, match="does not carry a project's settings"):
        ec8post.load(tmp_path / name)

"""The shipped projects, designed."""

import shutil
from pathlib import Path

import pandas as pd
import pytest

import ec8post
from tests.design import frames

EXAMPLES = Path(__file__).parents[2] / "example_models"
PLAIN_DESCENT = 21_206
"""kg: the office with one diameter to a face, lightened one cell at a time with runs of `check`."""


def copy_of(name, tmp_path):
    return Path(shutil.copytree(EXAMPLES / name, tmp_path / name))


@pytest.mark.parametrize("split", [False, True])
def test_the_office_gets_lighter(split, tmp_path):
    settings = copy_of("office", tmp_path) / "ec8post.toml"
    lines = settings.read_text("utf-8").splitlines(keepends=True)
    settings.write_text("".join(line for line in lines if not line.startswith("persistent")), "utf-8")
    design = ec8post.design(settings, redo=True, split=split)
    assert set(design.results.checks.status) <= {"pass", "exempt"}
    assert design.steel_kg_before == pytest.approx(24_834, abs=0.5)
    assert design.quantities.steel_kg <= PLAIN_DESCENT
    frames.assert_buildable(design.results.model)
    if split:
        frames.assert_continuous(design.results)
        assert design.quantities.steel_kg < ec8post.design(settings, redo=True).quantities.steel_kg


@pytest.mark.parametrize("name", ["round_columns", "dual"])
def test_an_example_passes_from_its_sizes_alone(name, tmp_path):
    project = copy_of(name, tmp_path)
    for file in (file for file in project.glob("*.csv") if file.stem in ("beams", "columns", "walls")):
        pd.read_csv(file).filter(["section", *frames.SIZES, "slab_sides"]).to_csv(file, index=False)
    design = ec8post.design(project, out=tmp_path / "out")
    assert design.steel_kg_before is None
    frames.assert_buildable(design.results.model)
    assert set(ec8post.check(tmp_path / "out").checks.status) <= {"pass", "exempt"}
    assert frames.lighter_steps_that_pass(design.results.model) == []

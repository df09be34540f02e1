"""Runs whose last step is not the design state: the modes of a spectrum analysis, and runs that were stopped."""

import h5py
import pytest

import ec8post
from tests.archive.projects import edit
from tests.file_cases import copy_of, doubts

FORCES = "MODEL_STAGE[{}]/RESULTS/ON_ELEMENTS/localForce/3-ElasticBeam2d[1:0:0]/DATA"


@pytest.fixture
def spectrum(tmp_path):
    return copy_of("stko_spectrum_last_mode", tmp_path)


def test_a_spectrum_stage_is_refused_and_one_of_its_modes_is_a_doubt(spectrum):
    with pytest.raises(ec8post.InputError, match="stage2 ends on a mode"):
        ec8post.load(spectrum)
    edit(spectrum / "ec8post.toml", '"stage2"', '"stage2.step1"')
    assert "modal_mass" in doubts(ec8post.load(spectrum))


@pytest.mark.parametrize("time", [0.0, 1.0])
def test_modes_that_were_added_to_the_gravity_stage(spectrum, time):
    with h5py.File(spectrum / "frame.mpco", "r+") as file:
        file[f"{FORCES.format(1)}/STEP_1"] = file[f"{FORCES.format(2)}/STEP_1"][:]
        file[f"{FORCES.format(1)}/STEP_1"].attrs["TIME"] = [time]
        for step in (1, 2):
            file[f"{FORCES.format(2)}/STEP_{step}"].attrs["TIME"] = [step / 2]
    with pytest.raises(ec8post.InputError, match=r"loads\.gravity: stage1 ends on a mode"):
        ec8post.load(spectrum)
    edit(spectrum / "ec8post.toml", '"stage1"', '"stage1.step0"')
    assert "modal_mass" not in doubts(ec8post.load(spectrum))


def test_a_step_that_only_repeats_the_one_before_is_no_mode(spectrum):
    with h5py.File(spectrum / "frame.mpco", "r+") as file:
        steps = file[FORCES.format(2)]
        steps["STEP_2"][:] = steps["STEP_1"][:]
        steps["STEP_1"].attrs["TIME"] = steps["STEP_2"].attrs["TIME"] = [1.0]
    assert "modal_mass" not in doubts(ec8post.load(spectrum))


def test_a_stopped_run_is_read_with_a_doubt_and_left_as_it_is(tmp_path, run):
    folder = copy_of("stko_never_closed", tmp_path)
    before = (folder / "frame.mpco").read_bytes()
    assert "load_factor" in doubts(ec8post.load(folder))
    status, said = run("check", folder, "--attach", "--no-html")
    assert (status, "h5clear" in said, "out of date" in said) == (2, True, False)
    assert (folder / "frame.mpco").read_bytes() == before

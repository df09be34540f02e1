"""The kept file of the first release."""

import hashlib
import shutil
from dataclasses import dataclass, replace

import pytest

import ec8post
from ec8post.archive import storing
from ec8post.archive.provenance import trace_provenance
from ec8post.model.fingerprint import fingerprint
from ec8post.model.schedule import BeamSection
from ec8post.model.settings import Design, Settings
from tests.archive.projects import attach
from tests.conftest import DATA

KEPT = DATA / "format1" / "portal.h5"
INDEX_SHA256 = "b6f02e5c7e475496eb618324a44e6f731ed08d27e6d88ad1ba230a7bd88e1751"


def test_its_report_still_belongs():
    found = trace_provenance(KEPT)
    assert (found.changed, found.version, found.verdict) == ({}, "0.1.0", "pass")


def test_its_pages_come_out_as_they_went_in(tmp_path):
    storing.extract(KEPT, tmp_path)
    assert hashlib.sha256((tmp_path / "index.html").read_bytes()).hexdigest() == INDEX_SHA256
    assert sorted(page.name for page in (tmp_path / "members").iterdir()) == ["1.html", "2.html", "3.html"]


def test_its_model_and_schedule_are_read():
    model = ec8post.load(KEPT)
    assert model.pieces["section"].tolist() == ["C1", "C1", "B1"]
    assert (model.settings.project.name, model.beams["B1"].h) == ("Portal", 500)
    # Each column takes half of 30 kN/m over 5 m, and half of 40 kN.
    assert model.cases["G"].rows.values[0, 0] == pytest.approx(75e3)
    assert abs(model.cases["EX"].rows.values[0, 2]) == pytest.approx(20e3)


def test_it_takes_a_new_revision(tmp_path):
    file = attach(shutil.copyfile(KEPT, tmp_path / "portal.h5"), tmp_path / "report")
    assert [trace_provenance(file, number).belongs for number in (1, 2)] == [True, True]


def test_its_model_has_the_same_fingerprint_today():
    assert fingerprint(ec8post.load(KEPT)) == trace_provenance(KEPT).fingerprint


def test_a_new_setting_or_column_counts_only_once_it_is_given():
    class LaterDesign(Design):
        importance: float = 1.0

    class LaterSettings(Settings):
        design: LaterDesign

    @dataclass(frozen=True)
    class LaterBeam(BeamSection):
        haunch: float = 0.0

    model = ec8post.load(KEPT)

    def later(importance=1.0, haunch=0.0, camber=float("nan")):
        design = LaterDesign(**dict(model.settings.design), importance=importance)
        settings = LaterSettings(**dict(model.settings) | {"design": design})
        beams = {name: LaterBeam(**vars(beam), haunch=haunch) for name, beam in model.beams.items()}
        return fingerprint(replace(model, settings=settings, beams=beams, pieces=model.pieces.assign(camber=camber)))

    assert later() == fingerprint(model)
    assert len({later(), later(importance=1.2), later(haunch=200.0), later(camber=10.0)}) == 4

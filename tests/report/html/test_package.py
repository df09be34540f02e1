"""package.html."""

import base64
import re
import shutil
from dataclasses import replace
from functools import cache

import pytest

import ec8post
from ec8post.archive.provenance import trace_provenance
from ec8post.archive.storing import attach, extract
from ec8post.model.fingerprint import fingerprints
from ec8post.report.logo import MOST_BYTES
from ec8post.report.text.notation import place_text
from ec8post.report.text.numbers import utilisation_text
from tests.builder import building, walled
from tests.report.frames import FRAMES, HOSTILE_IDS
from tests.report.reading import Page, broken_links, figure, part, plain

PNG = base64.b64decode("iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGNgAAAAAgABSK+kcQAAAABJRU5ErkJggg==")
CASES = FRAMES | {"thin_wall": lambda: walled("DCH").wall(web_horizontal="d8/400", lap_length=None).persistent()}


@pytest.fixture(scope="module")
def package(tmp_path_factory):
    @cache
    def written(name):
        results = CASES[name]().check()
        return results, results.write_report(tmp_path_factory.mktemp(name), html=False, package=True)

    return written


def chapters(path):
    """Under each section's name, its markup."""
    found = re.findall(r'<div class="chapter".*?(?=<div class="chapter"|<h2 id="symbols")', Page(path).source, re.S)
    return {plain(re.search(r"section (.*?) <small>", markup)[1]): markup for markup in found}


@pytest.mark.parametrize("name", ["faulty", "mixed", "thin_wall", "lone_column", "crushed", "hostile"])
def test_it_stands_alone(package, name):
    page = Page(package(name)[1])
    assert package(name)[1].name == "package.html" and broken_links(package(name)[1].parent) == []
    assert all(link.startswith("#") for link in page.links) and not {"script", "details"} & page.tags
    assert not re.search(r"\b(nan|inf|None)\b(?!\.)", page.source)
    if name == "hostile":
        assert all(member in page.text for member in HOSTILE_IDS)


@pytest.mark.parametrize("name", ["faulty", "thin_wall"])
def test_each_section_has_the_working_of_the_most_utilised_case_of_each_rule(package, name):
    results, path = package(name)
    judged, markups = results.checks.query("status in ('pass', 'fail') and section != ''"), chapters(path)
    for (section, check), rows in judged.groupby(["section", "check"]):
        worked = "".join(re.findall(rf'<section id="\w+-{check}">.*?</section>', markups[section], re.S))
        shown = re.findall(r"<p class=(?:pass|fail)>.*?--u:[^>]*>(.*?)<", worked)
        assert max(map(figure, shown)) == figure(utilisation_text(rows["utilisation"].max())), (section, check)
    for row in results.checks.query("status == 'to_detail'").itertuples():
        assert re.search(rf'-{row.check}">((?!</section>).)*<p class=to_detail>', markups[row.section], re.S)
    for derived in ("beam.strengths", "beam.capacity_shear", *(["beam.flange"] if name == "faulty" else [])):
        assert f'-{derived}"' in markups["B"]
    assert "Bending resistance" in markups["B"] and "The sums in plane" in markups["C"]
    if name == "thin_wall":
        assert all(f'-wall.{one}"' in markups["W"] for one in ("design_shear", "tension_shift", "persistent_moments"))


@pytest.mark.parametrize("name", ["faulty", "mixed", "thin_wall"])
def test_every_member_every_failure_and_all_that_was_not_checked_appear(package, name):
    results, path = package(name)
    source, checks = Page(path).source, results.checks
    tables = "".join(re.findall(r'<table class="lines">.*?</table>', source, re.S))
    lines = {plain(line).split()[0]: plain(line) for line in re.split(r"<tr[^>]*><td>(?!<td)", tables)[1:]}
    uncovered = {"CA1.1", "CA1.2", "brace"} if name == "mixed" else set()
    assert set(checks.query("kind in ('beam', 'column', 'wall')")["id"]) - set(lines) == uncovered
    open_rows = checks.query("status in ('fail', 'not_checked')")
    assert len(open_rows)
    listed = {"fail": plain(part(source, "failures")), "not_checked": plain(part(source, "not-checked"))}
    for row in open_rows.itertuples():
        assert row.id in listed[row.status]
        if row.status == "fail" and row.section:
            places = re.search(rf"fail {row.check}\b(.*?)(?= fail| not checked| exempt|$)", lines[row.id])[1]
            assert f"{place_text(row.location, row.plane)} {utilisation_text(row.utilisation)}" in places


def titled(folder, **details):
    project = building().set(project=details).write(folder)
    (folder / "logo.png").write_bytes(PNG)
    return project


def test_the_title_block_and_an_accepted_doubt(tmp_path):
    details = {"number": 2417, "client": "<b>City", "engineer": "AE", "checker": "BC", "revision": "B"}
    frame = building().set(project=details | {"logo": "logo.png"}, accept={"source": "Added to the forces"})
    frame.write(tmp_path)
    (tmp_path / "logo.png").write_bytes(PNG)
    settings = tmp_path / "ec8post.toml"
    settings.write_text(settings.read_text().replace("[project]", "[project]\ndate = 2026-03-02"))
    model = replace(ec8post.load(tmp_path), alerts=("No accidental torsion.",))
    page = Page(ec8post.check(model).write_report(tmp_path / "out", html=False, package=True))
    cover = plain(page.source[page.source.index("<article") : page.source.index("Contents")])
    for text in ("Job number 2417 Client <b>City Revision B Date 2026-03-02", "Prepared AE Checked BC", "1 accepted"):
        assert text in cover
    assert f"data:image/png;base64,{base64.b64encode(PNG).decode()}" in page.links
    assert re.search(
        "Accepted doubt analysis.source. No accidental torsion.*Added to the forces", plain(part(page.source, "doubts"))
    )


@pytest.mark.parametrize(
    ("name", "fault"),
    [
        ("logo.pgn", "is not there. Did you mean 'logo.png'"),
        (".", "is not there"),
        ("../outside.png", "outside the project's folder"),
        ("link.png", "outside the project's folder"),
        ("beams.csv", "not a PNG, JPEG or SVG"),
        ("large.png", "larger than 2 MiB"),
        ("a\0b", "cannot be read"),
    ],
)
def test_a_logo_that_cannot_be_used_stops_the_package_alone(tmp_path, name, fault):
    folder = tmp_path / "project"
    results = ec8post.check(titled(folder, logo=name))
    shutil.copy(folder / "logo.png", tmp_path / "outside.png")
    (folder / "link.png").symlink_to(tmp_path / "outside.png")
    (folder / "large.png").write_bytes(PNG + bytes(MOST_BYTES))
    with pytest.raises(ec8post.InputError, match=f"ec8post.toml, project.logo: .*{fault}"):
        results.write_report(tmp_path / "out", html=False, package=True)
    assert not (tmp_path / "out").exists()
    assert results.write_report(tmp_path / "out", html=False).is_file()


def test_blank_details_leave_the_fingerprints_as_they_were():
    plain_frame, blank = building(), building().set(project={"client": "", "logo": ""})
    assert fingerprints(plain_frame.model()) == fingerprints(blank.model())
    assert fingerprints(building().set(project={"revision": "B"}).model()) != fingerprints(blank.model())


def test_it_is_attached_with_the_rest_and_removed_when_stale(tmp_path):
    project, out = titled(tmp_path / "project", logo="logo.png", revision="A"), tmp_path / "out"
    settings = tmp_path / "project" / "ec8post.toml"
    settings.write_text(settings.read_text().replace("[project]", "[project]\ndate = 2026-03-02"))
    results = ec8post.check(project)
    written = results.write_report(out, html=False, package=True).read_bytes()
    archive = attach(results, out)
    assert trace_provenance(archive).belongs
    extract(archive, tmp_path / "again")
    assert (tmp_path / "again" / "package.html").read_bytes() == written
    results.write_report(out, html=False)
    assert not (out / "package.html").exists()

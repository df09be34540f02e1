import re
from dataclasses import replace

import numpy as np
import pytest

import ec8post
from ec8post.report.html.site import file_stems
from ec8post.report.html.workings import Workings
from tests.builder import building, one
from tests.report.frames import FRAMES, HOSTILE_IDS
from tests.report.reading import Page, broken_links, figure, part, plain, sections

_LINE = re.compile(r"<dt>((?:(?!<dd>).)*)<dd>((?:(?!<d[dt]>).)*?) ?= <b>(.*?)</b>")


def source(folder, name):
    return (folder / name).read_text(encoding="utf-8")


@pytest.mark.parametrize("name", FRAMES)
def test_every_page_stands_alone_and_its_links_work(report, name):
    results, folder = report(name)
    assert broken_links(folder) == []
    fingerprint = re.search(r'"fingerprint": "(\w{16})', source(folder, "summary.json"))[1]
    for path in folder.rglob("*.html"):
        text = path.read_text(encoding="utf-8")
        assert fingerprint in text and f"ec8post {ec8post.__version__}" in text
        assert not re.search(
            r"\b(nan|inf|None)\b|\de[-+]\d\d\b|https?:",
            re.sub("<script>.*?</script>", "", text, flags=re.S).replace("<p>None.", ""),
        ), path
    kinds = results.checks.drop_duplicates(["kind", "id"])["kind"]
    assert len(list(folder.glob("members/*"))) == kinds.isin(["beam", "column", "wall"]).sum()
    assert len(list(folder.glob("joints/*"))) == (kinds == "joint").sum()


@pytest.mark.parametrize("name", ["faulty", "walls", "gravity", "other_readings", "crushed"])
def test_every_row_of_the_table_is_on_its_page(report, name):
    results, folder = report(name)
    checks = results.checks[results.checks["kind"].isin(["beam", "column", "wall", "joint"])]
    for (kind, element), rows in checks.groupby(["kind", "id"]):
        markups = dict(sections(source(folder, f"{'joints' if kind == 'joint' else 'members'}/{element}.html")))
        for row in rows.itertuples():
            place = f"{row.location} {row.plane}".strip() if row.location or not row.plane else f"plane {row.plane}"
            cases = re.findall(
                r"<h4>(.*?)</h4>.*?<p class=(pass|exempt|to_detail|not_checked|fail)>(.*?)</div>", markups[row.check]
            )
            ((status, verdict),) = [rest for places, *rest in cases if place in places.split(", ")]
            assert status == row.status and row.combination in plain(verdict)
            sides = re.findall(r"= ([\d.∞]+)", plain(verdict.partition("</span>")[0]))
            known = [value for value in (row.demand, row.capacity) if value == value]
            assert list(map(figure, sides)) == pytest.approx(known, rel=5.1e-4, abs=1e-6)
            if row.utilisation == row.utilisation:
                shown = figure(re.search(r"--u:[\d.]+>(.*?)<", verdict)[1])
                assert shown == pytest.approx(row.utilisation, abs=0.0051, rel=0.005)
            assert ("class=advice" in verdict) == (status == "fail")


@pytest.mark.parametrize("name", ["faulty", "mixed", "walls", "other_readings"])
def test_the_forces_on_a_section_add_up_to_its_resistance(report, name):
    tables = [
        table
        for path in report(name)[1].glob("members/*")
        for table in re.findall(
            r"<table class='figures forces'>.*?<tbody>(.*?)</table>", source(path.parent, path.name)
        )
    ]
    assert tables
    for table in tables:
        *rows, total = ([figure(cell) for cell in re.findall(r"<td>([^<]+)", row)] for row in table.split("<tr>")[1:])
        x, top = figure(re.search(r"</i> = ([\d.]+) mm", table)[1]), rows[0][2]
        for area, depth, strain, stress, force, arm, moment in rows:
            assert strain == pytest.approx(top * (1 - depth / x), abs=0.02, rel=2e-3)
            assert force == pytest.approx(area * stress / 1e3, abs=0.1, rel=4e-3)
            assert moment == pytest.approx(force * arm / 1e3, abs=0.15, rel=1e-3)
        assert [sum(row[4] for row in rows), sum(row[6] for row in rows)] == pytest.approx(total, abs=0.05 * len(rows))


def test_a_beam_shows_the_stress_block_and_the_resistance_that_was_checked(tmp_path):
    results = building().check()
    results.write_report(tmp_path)
    table = dict(sections(source(tmp_path, "members/XA1.1.html")))["beam.resistance"]
    assert f"{one(results, 'beam.flexure', 'XA1.1', 'i').capacity:.2f}" in table
    # The parabola-rectangle's mean stress is 17/21 of f_cd = 20.
    assert re.search(r"concrete<td>\d+<td>0<td>3.500<td>16.19<", table)


def test_a_column_lays_open_its_governing_row(report):
    for name in ("mixed", "other_readings"):
        results, folder = report(name)
        rows = results.checks.query("check == 'column.flexure' and status == 'pass'")
        for row in rows.loc[rows.groupby("id")["utilisation"].idxmax()].itertuples():
            table = dict(sections(source(folder, f"members/{row.id}.html")))["column.resistance"]
            reduction = 0.7 if name == "other_readings" else 1
            total = figure(re.search(r"<td>([\d.]+)</table>", table)[1])
            assert reduction * total == pytest.approx(row.capacity, abs=0.01)


def test_a_page_works_each_line_once_and_loses_none(report):
    results, folder = report("gravity")
    verification, pages = results._verification, {}
    workings, table = Workings(verification), verification.table

    def lines(markup):
        """The symbol, the numbers and the result."""
        return [(symbol, *forms.split("= ")[-1:], result) for symbol, forms, result in _LINE.findall(markup)]

    for row in np.flatnonzero(np.isin(table.columns["id"], ["XA1.1", "CB1.1"])).tolist():
        name = table.columns["id"][row]
        page = pages.setdefault(name, source(folder, f"members/{name}.html"))
        assert set(lines(workings.of_row(row))) <= set(lines(page))
    assert pages["XA1.1"].count("= 0.9 × 45") == len(set(re.findall(r"= 0.9 × 45[\d.]*", pages["XA1.1"]))) > 0


def test_a_row_on_its_own_explains_its_inputs_and_a_page_links_to_the_symbols(report):
    results, folder = report("gravity")
    row = results.checks.query("check == 'beam.rho_w_min'").index[0]
    assert "kw = 0.08 factor of the least hoop ratio" in plain(Workings(results._verification).of_row(row))
    assert "building.html#symbols" in source(folder, "members/XA1.1.html")
    assert "kw factor of the least hoop ratio" in plain(part(source(folder, "building.html"), "symbols"))


def test_a_page_cites_the_clause_of_its_member_s_class(report):
    def cited(frame, member):
        markup = dict(sections(source(report(frame)[1], f"members/{member}.html")))["column.hoop_spacing_critical"]
        return re.search("<cite>(.*?)</cite>", markup)[1]

    assert cited("faulty", "CB1.1") == "EC8 5.5.3.2.2(12)b, EC2 9.5.3(4)"
    assert cited("mixed", "CB1.1") == "EC8 5.4.3.2.2(11)a, EC2 9.5.3(4)"
    assert cited("mixed", "CC2.2") == "EC2 9.5.3(4)"
    for path in report("office")[1].glob("*/*.html"):
        assert not re.search(r"(EC8|[.,]) 5\.5\.\d", path.read_text(encoding="utf-8")), path.name


def test_a_narrow_failure_reads_as_one(tmp_path):
    # The limit is min(8 x 16, 500/4, 24 x 8, 225) = 125.
    building().beam(hoops_end="d8/125.5").check().write_report(tmp_path)
    page = plain(dict(sections(source(tmp_path, "members/XA1.1.html")))["beam.hoop_spacing_critical"])
    assert "s = 125.5 mm > smax = 125 mm1.004fail hoops_end d8/125.5: use 125 or less" in page
    assert "1.004" in plain(part(source(tmp_path, "index.html"), "failures"))


def test_a_joint_shows_each_term_both_sums_and_all_four_exemptions(report):
    results, folder = report("weak_columns")
    row = results.joints.query("exemption == 'd'").iloc[0]
    page = plain(source(folder, f"joints/{row.joint}.html"))
    assert f"= {row.sum_M_Rc:.1f} / {row.sum_M_Rb:.1f} = {row.ratio:.2f} < 1.3" in page
    assert "Sway +x" in page and "Sway −x" in page and page.count("(governs)") == 1
    assert len(re.findall(r"MRc = [\d.]+at N = [\d.]+ kN", page)) == 4
    assert re.findall(r"\(([abcd])\) [\w ]+? (applies|does not apply)", page)[-4:] == [
        *((letter, "does not apply") for letter in "abc"),
        ("d", "applies"),
    ]
    assert row.why in page


def test_walls_and_braces_say_that_they_were_not_checked(report):
    folder = report("mixed")[1]
    for name, kind in (("CA1.1", "wall"), ("brace", "brace")):
        page = plain(source(folder, f"members/{name}.html"))
        assert f"{kind.capitalize()} {name} not checked" in page and "pass" not in page
        assert name in plain(part(source(folder, "index.html"), "not-checked"))


def test_the_first_screen_has_the_verdict_the_alerts_and_what_is_left_to_detail(tmp_path):
    model = building().beam(first_hoop=None).set(rules={"lever_arm": "bars"}).model()
    ec8post.check(replace(model, alerts=("No accidental torsion.",))).write_report(tmp_path)
    index = source(tmp_path, "index.html")
    top = plain(index[index.index("<h1") : index.index("<h2")])
    for text in (
        "incomplete Nothing fails",
        "analysis.source. No accidental torsion.",
        "1 check left to the drawings",
        "lever_arm = bars",
    ):
        assert text in top
    assert "first_hoop s1 ≤ 50 mm XA1.1" in plain(part(index, "to-detail"))


def test_members_with_one_cause_read_as_one_thing_to_fix(tmp_path):
    building(x=range(0, 30, 5), z=(0, 3, 6, 9)).beam(hoops_end="d8/140").check().write_report(tmp_path)
    failures = plain(part(source(tmp_path, "index.html"), "failures"))
    assert failures.count("use 125 or less") == 1
    assert "B 15 beams 1.12" in failures and "and 9 more" in failures and "XE1.3" in failures


def test_the_design_basis_says_where_each_value_came_from(tmp_path):
    model = building().set(rules={"lever_arm": "bars", "alpha_n": "bars"}).model()
    ec8post.check(replace(model, derived_settings=frozenset({"design.T1"}))).write_report(tmp_path)
    basis = plain(part(source(tmp_path, "index.html"), "basis"))
    for text in ("q0 3.9 given", "T1 0.6 from the source", "gamma_c 1.5 default", "lever_arm bars given, changed"):
        assert text in basis
    assert "alpha_n bars given α" in basis


def test_drawings_link_every_element_and_mark_its_status_in_words(report):
    results, folder = report("weak_columns")
    drawings = part(source(folder, "index.html"), "frames")
    assert set(re.findall(r'href="(members/.*?)"', drawings)) == {f"members/{p.name}" for p in folder.glob("members/*")}
    for row in results.joints.itertuples():
        mark = re.search(rf'<a href="joints/{row.joint}.html".*?</a>', drawings)[0]
        assert f"joint {row.joint}: {row.status}" in mark
        assert re.findall(r">(\w)</text>", mark) == list(row.exemption)


def test_users_text_stays_text(report):
    folder = report("hostile")[1]
    pages = [Page(path) for path in folder.rglob("*.html")]
    for name in HOSTILE_IDS:
        assert any(f"Beam {name} " in page.text or f"Column {name} " in page.text for page in pages), name
    for page in pages:
        assert "<script>alert" not in page.source and "</style><script>alert(1)</script>" in page.text
    assert {path.parent.name for path in folder.rglob("*.html")} == {folder.name, "members", "joints"}


def test_file_names_are_safe_and_distinct():
    names = [*HOSTILE_IDS, "nul.txt", "com¹", ".", "..", "a b", "a_b", "é", "e\u0301", "ß", "SS"]
    stems = file_stems(names)
    assert len({stem.casefold() for stem in stems}) == len(names)
    for stem in stems:
        assert re.fullmatch(r"\w[\w.~+-]{0,79}", stem) and stem.split(".")[0].lower() not in ("con", "nul", "com¹")
    assert file_stems(["B1", "101", "C-2.a", "Δ1"]) == ["B1", "101", "C-2.a", "Δ1"]


def test_a_single_file_holds_every_page_and_keeps_its_links(report, tmp_path):
    results, folder = report("hostile")
    assert results.write_report(tmp_path, single_file=True) == tmp_path / "index.html"
    assert {path.name for path in tmp_path.glob("[!.]*")} == {"index.html", "checks.csv", "summary.json"}
    page = Page(tmp_path / "index.html")
    assert broken_links(tmp_path) == [] and all(link.startswith("#") for link in page.links)
    assert page.source.count("<article") == len(list(folder.rglob("*.html")))


@pytest.mark.parametrize(
    ("only", "expected"),
    [
        ("failing", {"XB1.1"}),
        ("CA1.1", {"CA1.1"}),
        (["XA1.1b", "B1.1"], {"XA1.1", "B1.1"}),
        (["C?1.1", "failing"], {"CA1.1", "CB1.1", "CC1.1", "XB1.1"}),
        ([], set()),
    ],
)
def test_only_limits_the_pages(tmp_path, only, expected):
    frame = building(x=(0, 6, 12)).beam("W", hoops_end="d8/140").assign("XB1.1", section="W")
    frame.split("XA1.1", 0.5, "middle", "XA1.1b").check().write_report(tmp_path, only=only)
    assert {path.stem for path in tmp_path.glob("*/*.html")} == expected
    assert broken_links(tmp_path) == []
    assert "CC1.1" in plain(part(source(tmp_path, "index.html"), "members"))


def test_only_refuses_an_unknown_id(tmp_path):
    with pytest.raises(ec8post.InputError, match=r"'XA1\.2'.*Did you mean 'XA1\.1'"):
        building().check().write_report(tmp_path / "out", only="XA1.2")
    assert not (tmp_path / "out").exists()


def test_jupyter_shows_the_verdict_and_what_to_change(report):
    markup = report("hostile")[0]._repr_html_()
    assert "FAIL" in markup and "hoops_end d8/300: use" in markup
    assert "<script>" not in markup and "<i>" not in markup
    assert "PASS" in building().check()._repr_html_()

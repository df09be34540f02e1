"""The drawings and the first tables of beams, columns and walls."""

import math
import re

import pytest

from tests.builder import building, one, rows, walled
from tests.report.reading import figure, plain, sections


def page(folder, name):
    return (folder / "members" / f"{name}.html").read_text(encoding="utf-8")


def drawing(markup, label):
    return re.search(rf'<svg[^>]*aria-label="{label}.*?</svg>', markup)[0]


def courses(markup, style):
    return re.findall(rf'<path class={style} [^>]*?d="([^"]*)"', markup)


def labels(markup, group):
    """The figures in each group of that class."""
    groups = re.findall(rf"<g class={group}>(.*?)</g>", markup)
    return [list(map(figure, re.findall(r">([\d.]+)</text>", own))) for own in groups]


def test_the_office_takes_at_most_50_kB_a_member(report):
    sizes = [path.stat().st_size for path in report("office")[1].glob("members/*")]
    assert sum(sizes) / len(sizes) <= 50_000


def test_a_wall_s_section_has_every_bar(report):
    section = drawing(page(report("walls")[1], "CA1.1"), "Section")
    whole = section[: section.index("<text")]
    dots = re.findall(r'class=bars stroke-width=(\d+) d="([^"]*)"', whole)
    # Each element has 3 x 5 bars round its edge. The web's 1800 mm hold nine bars at 200 on each face.
    assert sorted((int(size), course.count("M")) for size, course in dots) == [(12, 18), (16, 12), (16, 12)]


def test_a_wall_s_elevation_gives_the_whole_stack_s_actions_and_resistances(report):
    results, folder = report("walls")
    names = ["CA1.1", "CA1.2", "CA1.3"]
    stack = drawing(page(folder, "CA1.2"), "The whole wall")
    assert re.findall(r'href="../members/(.*?).html"', stack) == names
    (M_Ed, V_Ed), (M_Rd, V_Rd) = labels(stack, "acting"), labels(stack, "resisted")
    bending = [one(results, "wall.flexure", name, "bottom") for name in names]
    shears = [[one(results, f"wall.shear_{part}", name) for part in ("web", "strut")] for name in names]
    assert M_Ed == pytest.approx([row.demand for row in bending], abs=0.51)
    assert M_Rd == pytest.approx([row.capacity for row in bending], abs=0.51)
    assert V_Ed == pytest.approx([web.demand for web, _ in shears], abs=0.51)
    assert V_Rd == pytest.approx([min(web.capacity, strut.capacity) for web, strut in shears], abs=0.51)
    assert len(courses(stack, "analysis")) == len(courses(stack, "persistent")) == 2
    assert len(courses(stack, "critical")) == rows(results, "wall.sliding").query("id in @names").shape[0] == 1


def test_a_wall_lays_open_its_governing_row(report):
    results, folder = report("walls")
    worst = max(rows(results, "wall.flexure", "CA1.1").itertuples(), key=lambda row: row.utilisation)
    table = dict(sections(page(folder, "CA1.1")))["wall.resistance"]
    assert figure(re.search(r"<td>([\d.]+)</table>", table)[1]) == pytest.approx(worst.capacity, abs=0.01)


@pytest.mark.parametrize(("only", "drawn"), [(None, True), ("CA1.3", False)])
def test_a_storey_without_a_section_leaves_the_rest_of_its_wall_drawn(tmp_path, only, drawn):
    walled().assign("CA1.3", section="C", role="wall").check().write_report(tmp_path, only=only)
    assert "Nothing in this report shows" in page(tmp_path, "CA1.3")
    if drawn:
        assert [len(own) for own in labels(drawing(page(tmp_path, "CA1.1"), "The whole wall"), "acting")] == [2, 2]


def test_a_page_says_which_situation_governs(report):
    results, folder = report("gravity")
    seismic, persistent = (
        rows(results, f"column.{rule}", "CA1.1")["utilisation"].max() for rule in ("flexure", "persistent_flexure")
    )
    assert persistent > seismic
    markup = page(folder, "CA1.1")
    assert f"the persistent situation governs (seismic {seismic:.2f}, persistent {persistent:.2f})" in plain(markup)
    assert markup.count("<g class=lasting>") == 2
    assert "Bending: the seismic situation governs" in plain(page(report("walls")[1], "CA1.1"))
    assert "situation governs" not in page(report("faulty")[1], "CA1.1")


def test_a_beam_draws_the_persistent_envelope_to_the_scale_of_its_resistance(report):
    results, folder = report("gravity")
    diagrams, row = drawing(page(folder, "XB1.1"), "Envelopes"), one(results, "beam.persistent_flexure", "XB1.1", "i")
    zero, resistance, acting = (
        float(re.match(r"M84 (-?\d+)", courses(diagrams, style)[-1])[1])
        for style in ("axis", "resistance", "persistent")
    )
    assert (zero - acting) / (zero - resistance) == pytest.approx(row.utilisation, abs=0.03)


def test_a_beam_states_its_lengths_and_draws_its_bars_to_them(report):
    results, folder = report("gravity")
    extensions = results.checks[results.checks["check"].str.endswith("bar_extension")]
    needed = math.ceil(extensions.query("id == 'XB1.1' and location == 'i'")["demand"].max())
    tail = math.ceil(one(results, "beam.anchorage_length", "XB1.1", "j").demand)
    text = plain(page(folder, "XB1.1"))
    assert f"Extra top bars of end i at least {needed} mm from the face – to detail" in text
    assert f"Tail of the bars at end j at least {tail} mm – to detail" in text
    # Both spans are alike, so the tail that one is given needs what the other's is left to need.
    assert f"Tail of the bars at end i at least {tail} mm 1200 mm pass" in plain(page(folder, "XA1.1"))
    for name, length in (("XB1.1", needed), ("XA1.1", 2800)):
        stopped = re.search(r"<g class=stopped>.*?H(\d+)", drawing(page(folder, name), "Elevation"))
        # The 5500 mm between the faces run from 84 to 704.
        assert float(stopped[1]) == pytest.approx(84 + 620 * length / 5500, abs=0.51)


def test_a_column_states_its_lap(tmp_path):
    results = building().column(lap_length=300).check()
    results.write_report(tmp_path)
    needed = math.ceil(one(results, "column.lap_length", "CA1.1").demand)
    assert f"Lap of the vertical bars at least {needed} mm 300 mm fail" in plain(page(tmp_path, "CA1.1"))

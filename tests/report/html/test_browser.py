"""The pages in a real Chromium: the one on PATH, or else the one that Playwright installed."""

import re
import shutil
from pathlib import Path

import pytest

import ec8post
from tests.builder import building
from tests.report.conftest import EXAMPLES

playwright = pytest.importorskip("playwright.sync_api")
OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
A4_TEXT_WIDTH = 676


@pytest.fixture(scope="module")
def browser():
    with playwright.sync_playwright() as driver:
        found = [*map(shutil.which, ("chromium", "chromium-browser", "google-chrome")), driver.chromium.executable_path]
        executable = next((path for path in found if path and Path(path).exists()), None)
        if executable is None:
            pytest.skip("Chromium is not installed")
        launched = driver.chromium.launch(executable_path=executable, args=OFFLINE)
        yield launched
        launched.close()


@pytest.fixture
def page(browser):
    """Fails the test on a console error, a file that is missing, or a request to the network."""
    opened, faults = browser.new_page(viewport={"width": 1280, "height": 800}), []
    opened.on("console", lambda message: faults.append(message.text) if message.type == "error" else None)
    opened.on("pageerror", lambda error: faults.append(str(error)))
    opened.on("requestfailed", lambda request: faults.append(request.url))
    opened.on("request", lambda request: None if request.url.startswith("file:") else faults.append(request.url))
    yield opened
    opened.close()
    assert faults == []


def shown(page, column=1):
    return page.locator(f"#member-table tbody tr:visible td:nth-child({column})").all_inner_texts()


@pytest.mark.parametrize("single_file", [False, True])
def test_from_the_index_to_a_failing_joint_to_its_column(page, report, tmp_path, single_file):
    results = report("weak_columns")[0]
    page.goto(results.write_report(tmp_path, single_file=single_file).as_uri())
    heading = page.locator("h1:visible")
    playwright.expect(page.locator(".outcome strong")).to_be_in_viewport()
    playwright.expect(page.locator(".governs")).to_be_in_viewport()

    page.locator(".frames").first.scroll_into_view_if_needed()
    page.locator(".frames a.joint.fail:visible").first.click()
    playwright.expect(heading).to_have_text(re.compile(r"Joint \S+ fail"))
    joint = heading.inner_text().split()[1]
    assert joint in set(results.joints.query("status == 'fail'")["joint"])

    page.locator("tr:visible", has_text="below").first.locator("a").click()
    playwright.expect(heading).to_contain_text("Column")
    assert heading.inner_text().split()[1] in {edge["id"] for edge in results.graph[joint].values()}
    page.locator(".summary:visible a", has_text="Shear: hoops").click()
    playwright.expect(page.locator("h3:visible", has_text="column.shear_hoops")).to_be_in_viewport()
    page.locator(".imprint a:visible").click()
    playwright.expect(heading).to_contain_text("Seismic verification")


def test_the_member_table_filters_and_sorts(page, browser, tmp_path):
    frame = building(x=range(0, 55, 5), z=range(0, 33, 3), push=1).beam("Weak", hoops_end="d8/140")
    index = frame.assign("XB1.2", "XB1.10", section="Weak").check().write_report(tmp_path, only="XB1.2")
    page.goto(index.as_uri())
    assert len(shown(page)) == 15 and {"XB1.2", "XB1.10"} == set(shown(page)[:2])
    page.get_by_label("Filter members").fill("weak BEAM")
    assert set(shown(page)) == {"XB1.2", "XB1.10"}
    for expected in (["XB1.2", "XB1.10"], ["XB1.10", "XB1.2"]):
        page.locator("#member-table th", has_text="Member").click()
        assert shown(page) == expected
    page.get_by_label("Filter members").fill("")
    page.locator("[data-table=member-table] button").click()
    page.locator("#member-table th", has_text="Bending").click()
    bending = list(map(float, shown(page, 6)))
    assert len(bending) == 210 and bending == sorted(bending)
    page.get_by_label("Status of members").select_option("fail")
    assert set(shown(page, 10)) == {"fail"}

    without_scripts = browser.new_page(java_script_enabled=False)
    without_scripts.goto(index.as_uri())
    assert len(shown(without_scripts)) == 210
    assert not without_scripts.get_by_label("Filter members").is_visible()
    without_scripts.close()


@pytest.mark.parametrize("name", ["index", "building", "members/XA1.1", "members/CB1.1", "joints/B1.1"])
def test_nothing_runs_off_an_a4_sheet(page, report, name):
    page.set_viewport_size({"width": A4_TEXT_WIDTH, "height": 1000})
    page.emulate_media(media="print")
    page.goto((report("faulty")[1] / f"{name}.html").as_uri())
    assert page.evaluate("document.documentElement.scrollWidth") <= A4_TEXT_WIDTH
    assert page.evaluate("[...document.querySelectorAll('.case dd')].every(e => e.scrollWidth <= e.clientWidth + 1)")
    assert re.search(rb"/MediaBox \[0 0 59[45][\d.]* 84[12]", page.pdf(prefer_css_page_size=True))


def picture(page):
    page.evaluate("new Promise(requestAnimationFrame)")
    return page.evaluate("document.querySelector('canvas').toDataURL()")


def test_the_view_turns_filters_and_opens_the_chosen_check(page, report):
    results, folder = report("weak_columns")
    page.goto((folder / "index.html").as_uri())
    canvas, key, first = page.locator("canvas"), page.locator("#view .key"), picture(page)
    assert not page.locator(".still").is_visible()
    for action in ("ArrowLeft", "+"):
        canvas.press(action)
        assert picture(page) != first
        page.get_by_role("button", name="Reset").click()
        assert picture(page) == first

    page.get_by_label("Colour by").select_option("joint.strong_column")
    failing = results.joints.query("status == 'fail'").drop_duplicates("joint")
    assert f"fail ({len(failing)})" in key.inner_text()
    storey = failing["storey"].iloc[0]
    page.locator("#view").get_by_label("Show").select_option(str(storey))
    assert f"fail ({(failing['storey'] == storey).sum()})" in key.inner_text()

    picture(page)
    red = canvas.evaluate(
        """canvas => {
            const pixels = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data;
            const at = pixels.findIndex((red, k) => k % 4 === 0 && red === 0xb9 && pixels[k + 3] === 255) / 4;
            return { x: (at % canvas.width) + 3, y: Math.floor(at / canvas.width) + 3 };
        }"""
    )
    canvas.hover(position=red)
    joint = re.fullmatch(r"joint (\S+): fail, \d\.\d\d", page.locator(".hint").inner_text())[1]
    assert joint in set(failing["joint"])
    canvas.click(position=red)
    playwright.expect(page).to_have_url(re.compile(rf"joints/{joint}.html#joint.strong_column$"))


def test_one_drawing_is_chosen_and_nothing_is_hidden_from_print_or_without_scripts(page, browser, report):
    results, folder = report("faulty")
    address, figures = (folder / "index.html").as_uri(), ".frames figure:visible"
    page.goto(f"{address}#frame-Y2")
    assert page.locator(figures).count() == 2 and page.locator("#frame-Y2").is_visible()
    page.get_by_role("button", name="X2").click()
    assert page.locator("#frame-X2").is_visible() and not page.locator("#frame-Y2").is_visible()
    assert not page.locator("table.basis").is_visible()
    page.locator("nav").get_by_text("Basis").click()
    playwright.expect(page.locator("table.basis")).to_be_visible()

    page.emulate_media(media="print")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    without_scripts = browser.new_page(java_script_enabled=False)
    without_scripts.goto(address)
    for whole in (page, without_scripts):
        assert whole.locator(figures).count() == 7
        assert whole.locator(".still").is_visible() and not whole.locator("canvas").is_visible()
        text = whole.locator("body").inner_text()
        assert results.assumptions[-1] in text and whole.locator("table:not(.signatures):not(:visible)").count() == 0
    without_scripts.close()


def test_the_package_of_the_office_fits_on_120_sheets(page, tmp_path):
    results = ec8post.check(EXAMPLES / "office")
    page.set_viewport_size({"width": A4_TEXT_WIDTH, "height": 1000})
    page.emulate_media(media="print")
    page.goto(results.write_report(tmp_path, html=False, package=True).as_uri())
    assert page.evaluate("document.documentElement.scrollWidth") <= A4_TEXT_WIDTH
    sheets = re.findall(rb"/MediaBox \[0 0 59[45][\d.]* 84[12]", page.pdf(prefer_css_page_size=True))
    assert 20 < len(sheets) <= 120


def test_a_wall_s_page_fits_an_a4_sheet(page, report):
    page.set_viewport_size({"width": A4_TEXT_WIDTH, "height": 1000})
    page.emulate_media(media="print")
    page.goto((report("walls")[1] / "members/CA1.1.html").as_uri())
    assert page.evaluate("document.documentElement.scrollWidth") <= A4_TEXT_WIDTH

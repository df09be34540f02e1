"""The pages in a real Chromium: the one on PATH, or else the one that Playwright installed."""

import re
import shutil
from pathlib import Path

import pytest

from tests.builder import building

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
    page.locator(".frames a.joint.fail").first.click()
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
    assert len(shown(page)) == 200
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

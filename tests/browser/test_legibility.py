"""From 1024 px up nothing is cut off or scrolls sideways, and all text has contrast in both themes."""

from contextlib import closing

import pytest

from engine.files.week.samples import sample_week
from engine.model import SearchOptions
from engine.search import solve
from tests.browser.driver import App
from tests.browser.legibility import cut_off, too_faint

PAGES = "Runs", "Requests", "Settings", "Optimise", "Compare", "Studies", "Timeline", "Map"
EDITORS = "Request list", "Fleet", "Locations"  # spreadsheets of dozens of columns, which do scroll


@pytest.fixture(scope="module")
def planned():
    week = sample_week("everyday")
    return week, solve(week, SearchOptions(iterations=200, threads=1))


def views(app, title):
    """Opens each of the page's tabs or views in turn, and gives its name."""
    app.go(title)
    is_board = title == "Timeline"
    board_views = app.page.locator(".st-key-timeline_view").get_by_role("radio")
    switches = board_views if is_board else app.page.get_by_role("tab")
    names = switches.all_inner_texts()
    yield names[0] if names else title
    for index, name in enumerate(names[1:], 1):
        switches.nth(index).click()
        app.settle()
        yield name


@pytest.mark.parametrize("title", PAGES)
@pytest.mark.parametrize(("theme", "width"), [("light", 1024), ("dark", 1366)])
def test_every_page_can_be_read(browser, server, planned, theme, width, title):
    faults = {}
    with closing(App(browser, server, width, 768, theme)) as app:
        app.open_result(*planned, "runs")
        for view in views(app, title):
            app.page.mouse.move(0, 0)
            app.page.wait_for_timeout(700)  # charts and tables are drawn a moment later
            cut = [
                each for each in cut_off(app.page) if not (view in EDITORS and each.startswith("table of"))
            ]
            faults[view] = [*cut, *too_faint(app.page).items()]

    assert {view: found for view, found in faults.items() if found} == {}


def test_the_measures_find_what_is_faint_or_cut_off(page):
    page.set_content(
        '<div data-testid="stApp"><p style="color:#767676">Enough</p><p style="opacity:0.5">Faint</p>'
        '<p style="width:30px;overflow:hidden">Unabridged</p></div>'
    )

    assert list(too_faint(page)) == ["Faint"]
    assert [each.split(":")[0] for each in cut_off(page)] == ["Unabridged"]
